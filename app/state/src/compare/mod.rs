//! Several strategies, side by side on one problem or in a batch of many.
//!
//! A [`Comparison`] says what is compared, and is the part that links keep. The papers' [`setups`] fill it with
//! strategies. The runs on its own problem are drawn by [`history`] and tabulated by [`usage`], and those of its batch
//! by [`batch`].

pub mod batch;
mod chart;
mod comparison;
pub mod history;
mod kinds;
pub mod setups;
pub mod usage;

pub use chart::{bars, key};
pub use comparison::{Comparison, Entry, MAX_MODELS, MAX_STRATEGIES, MIN_STRATEGIES, Strategy, Tab};
pub use kinds::{ComparedKind, Quantity, compared};

//! What the explorer knows and draws of a container bay.
//!
//! The solver's events fold into a [`Trace`]. The [`BayView`] says which moves are on the timeline: the best plan, an
//! earlier one, a beam's candidate or the user's own [`Hand`]. Those become a [`Replay`], which [`Picture`] draws at any
//! moment.

pub mod charts;
pub mod edit;
pub mod export;
mod geometry;
mod hand;
mod picture;
mod replay;
mod trace;
mod view;
pub mod words;

pub use geometry::{Geometry, Slot};
pub use hand::{Advice, Hand};
pub use picture::{Crane, Picture, bay_legend, miniature, thumbnail};
pub use replay::{MoveList, Replay};
pub use trace::{Pass, Trace};
pub use view::{BayView, Mode, Pick, Tab};

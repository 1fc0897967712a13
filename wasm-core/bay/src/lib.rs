//! Container pre-marshalling: bay files, plans and solvers.
//!
//! [`read`] makes a [`Bay`] of a file. A [`Solver`] works on it a few nodes at a time, reports [`trace::Event`]s, and
//! has an [`Answer`] at any moment. Its plans pass [`Bay::check`] before they are shown, and [`explain`] says what each
//! move is for.
//!
//! Inside, every algorithm plays on a compact `Layout`. Those in `greedy` finish a layout without
//! search; `beam` searches with one of them as its guide; `shorten` improves a finished plan; `exact` raises the lower
//! bound of `bound`.

mod answer;
mod bay;
mod beam;
mod bound;
mod error;
mod exact;
mod explain;
mod files;
mod generate;
mod greedy;
mod layout;
mod options;
mod shorten;
mod solver;
pub mod trace;

pub use answer::{Answer, Status};
pub use bay::{Bay, Illegal, MAX_HEIGHT, MAX_STACKS, Move};
pub use error::{Error, Span};
pub use explain::{Step, explain};
pub use files::{BayFile, Format, MAX_BYTES, file_name, read, write};
pub use generate::{Shape, generate};
pub use greedy::Greedy;
pub use options::{Method, Options};
pub use solver::{Saved, Solver};

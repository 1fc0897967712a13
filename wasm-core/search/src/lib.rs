//! Interval branch and bound for equation systems, global optima and, in [`pareto`], fronts of several objectives.
//!
//! A [`Search`] keeps a queue of boxes. For each one it makes three independent choices, all named in the
//! [`registry`]: *contractors* shrink it, a *bisector* splits what is left, and the *queue* picks the next. A system's
//! search also tries to prove what a box holds (`proof`, `solve`); an optimisation looks in it for feasible points
//! (`bounding`, `optimize`).
//!
//! Floats may guide any of these. Only rigorously rounded arithmetic discards a point or certifies one.

mod answer;
mod asymptotic;
mod bisectors;
mod bits;
mod bounding;
mod contractors;
mod echelon;
mod enclosures;
mod engine;
mod front;
mod function;
// Shared with the page, and no part of the library's interface.
#[doc(hidden)]
pub mod hand;
// Likewise.
#[doc(hidden)]
pub mod inside;
mod optimize;
mod options;
pub mod pareto;
mod preconditioners;
mod problem;
mod proof;
mod queues;
mod random;
mod ranges;
mod ration;
pub mod registry;
mod relaxation;
mod rounding;
mod solve;
mod standalone;
pub mod trace;
mod usage;
mod workspace;

pub use answer::{Answer, Optimum, Solution, Solutions, Status, Verdict};
pub use engine::checkpoint::Checkpoint;
pub use engine::search::Search;
pub use options::{Goal, OptimizeOptions, Options, SetupError, SolveOptions};
pub use preconditioners::Preconditioned;
pub use standalone::{Enclosed, enclose, precondition};
pub use usage::Usage;

//! The server solves in child processes, one for each run.
//!
//! That way solving never blocks the async runtime, a run's memory goes back to the system when it ends, and a job that
//! crashes its solver takes nothing else with it. `process` is the parent's end, `child` the solver's, and `wire` what
//! passes between them.

mod child;
mod process;
mod wire;

pub use child::main;
pub use process::{Process, check};
pub use wire::{News, Order, Report, Signal};

/// The hidden subcommand that a child is started with.
pub const COMMAND: &str = "solver-process";

//! The branch and bound loop, which knows its operators only by their traits.
//!
//! `search` sets it up. `driver`, or `parallel` on several threads, takes nodes from the `frontier` and gives them to an
//! `explorer`. `recorder`, `usage` and `checkpoint` tell the world outside what has happened.

pub(crate) mod checkpoint;
pub(crate) mod driver;
pub(crate) mod explorer;
pub(crate) mod frontier;
#[cfg(feature = "threads")]
pub(crate) mod parallel;
pub(crate) mod recorder;
pub(crate) mod search;
pub(crate) mod usage;

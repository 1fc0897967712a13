//! The branch and bound loop, which knows its operators only by their traits.
//!
//! `search` sets it up. `driver`, or `parallel` on several threads, takes nodes from the `frontier` and gives them to an
//! `explorer`, which applies its `operators`. `sharpen` has a last go at the bounds. `recorder`, `advice` and
//! `checkpoint` tell the world outside what has happened.
//! The search for a front shares `setup`, `driver`, `operators` and `recorder`.

mod advice;
pub(crate) mod checkpoint;
pub(crate) mod driver;
pub(crate) mod explorer;
pub(crate) mod frontier;
pub(crate) mod operators;
#[cfg(feature = "threads")]
pub(crate) mod parallel;
pub(crate) mod recorder;
pub(crate) mod search;
pub(crate) mod setup;
mod sharpen;

//! The features. Each exports one static of entry points, which only the shell's table names.
//!
//! [`front`], [`hand`] and [`inside`] show an interval search too, and so build on [`search`]. No other feature imports
//! another.

pub mod bay;
pub mod compare;
pub mod front;
pub mod gallery;
pub mod hand;
pub mod help;
pub mod inside;
pub mod labs;
pub mod lesson;
pub mod search;

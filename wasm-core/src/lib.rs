//! The one path through Boxwise: a [`Job`] becomes a run, which emits [`Event`]s and always has an [`Outcome`].
//!
//! docs/library.md has examples, and says which items later releases keep.

// Shared by `boxwise bench` and the page, and no part of the library's interface.
#[doc(hidden)]
pub mod bench;
mod command;
mod enclose;
mod error;
mod guess;
mod job;
// This, `table` and `words` are shared by the drivers, and no part of the library's interface.
#[doc(hidden)]
pub mod kind;
mod outcome;
mod pace;
// Shared by the page and its worker, and no part of the library's interface.
#[doc(hidden)]
pub mod question;
mod run;
mod settings;
mod solver;
#[doc(hidden)]
pub mod table;
pub mod text;
mod update;
#[doc(hidden)]
pub mod words;

/// The examples of the manual's page on the library are doctests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Manual;

pub use boxwise_bay as bay;
pub use boxwise_interval::Interval;
pub use boxwise_model as model;
pub use boxwise_search as search;
pub use command::Command;
pub use enclose::{Enclosures, enclose};
pub use error::{InputError, Place};
pub use job::{Job, Kind};
pub use outcome::{Answer, ENGINE, Outcome};
pub use pace::Pacer;
pub use run::{Checkpoint, Run};
pub use search::trace::Progress;
pub use settings::Settings;
pub use update::{Event, Update};

//! What a kind of problem is, to the command line, the server and the worker. Nothing here names a kind.
//!
//! A kind is a [`Description`], which is data, and a type that implements [`Solver`]. [`entry!`](crate::entry) joins
//! the two into an [`Entry`], a line of the [table](crate::table). An entry hides the solver's types: a driver gives it
//! a [`Job`] whose settings are JSON, and gets a [`LiveRun`] or a [`FullRun`] that writes JSON.
//!
//! docs/contributing.md walks through adding one.

mod declare;
mod description;
mod entry;
mod full;
mod job;
mod live;
pub mod schema;
mod setting;
mod solver;

pub use declare::{Declared, SettingType};
pub use description::{Description, Words};
pub use entry::{Entry, Table};
pub use full::{AnyOutcome, FullRun, start_full};
pub use job::{Job, RawSettings, Values};
pub use live::{LiveRun, Start, Totals, start_live};
pub use setting::{Change, Choice, Form, Group, Infinity, Rule, Setting};
pub use solver::{Solver, Summary};

//! What the explorer knows and draws, free of the DOM so that it is tested natively.
//!
//! A driver's updates fold into one [`Recording`]. Views are pure functions from a recording, a [`Moment`] and a
//! [`Selection`] to a [`figure::Figure`] or to [`Words`]. A [`run::Controller`] decides how runs start, stop and
//! reconnect. The formats that outlive a page are in [`stored`].

mod axes;
pub mod bay;
pub mod compare;
pub mod csv;
pub mod editor;
pub mod examples;
pub mod figure;
pub mod front;
pub mod gallery;
pub mod hand;
pub mod help;
mod inbox;
pub mod inside;
pub mod labels;
pub mod labs;
pub mod lesson;
pub mod numbers;
#[doc(hidden)]
pub mod order;
mod provenance;
pub mod raster;
mod recording;
pub mod route;
pub mod run;
pub mod search;
pub mod sheet;
pub mod stored;
mod svg;
mod timeline;
pub mod viewport;
mod words;

pub use inbox::{Inbox, read_update};
pub use provenance::{Source, Stored};
pub use recording::{Phase, Recording};
pub use search::Selection;
pub use timeline::{Moment, Series, Track};
pub use words::{Tone, Words, sentence, sentences};

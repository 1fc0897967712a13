//! What the page asks the worker besides runs, so that the page carries no solver of its own.
//!
//! A question holds all that its answer depends on: the worker remembers nothing between two of them.

mod enclosures;
mod hand;
mod hull;
mod inside;
mod linear;
mod read;
mod sampler;
mod survey;

pub use enclosures::Enclose;
pub use hand::{Play, Played};
pub use hull::Row;
pub use inside::LookInside;
pub use linear::{Contest, Entrant, Precondition};
pub use read::{ParsedModel, ReadModel, Recognise};
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use survey::{Order, Rung, Survey, Surveyed};

use crate::InputError;

/// Something that the solver can work out at once.
pub trait Question: Serialize + DeserializeOwned {
    /// Tells it from the others in a message.
    const NAME: &'static str;
    /// What it yields.
    type Reply: Serialize + DeserializeOwned;

    /// Works it out.
    fn answer(self) -> Result<Self::Reply, InputError>;
}

/// Answers a question given as JSON. The reply is the JSON of a `Result`.
pub fn reply<Q: Question>(json: &str) -> String {
    let reply = serde_json::from_str(json).map_err(InputError::unreadable).and_then(Q::answer);
    serde_json::to_string(&reply).expect("a reply is plain data")
}

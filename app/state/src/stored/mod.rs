//! The formats that outlive a page: views, result files, self-contained links, labs, drafts and the list of runs.
//!
//! Each carries a version, and every version must open in every later release: `tests/state/fixtures` holds a frozen
//! sample of each. A new field needs a default; any other change needs a new version. See docs/explorer.md.

mod lab;
mod link;
mod local;
mod result;
mod view;

pub use lab::Lab;
pub use link::{Link, SAFE_LINK_LENGTH};
pub(crate) use link::{pack, unpack};
pub use local::{Draft, RunRecord, Venue};
pub use result::ResultFile;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
pub use view::View;

/// The version that this release writes, of every format.
const VERSION: u64 = 1;

fn too_new(what: &str, version: u64) -> String {
    format!("This {what} has format {version}, and this Boxwise reads formats up to {VERSION}. Open it in a newer one.")
}

/// A value as JSON, with the current version.
fn write<T: Serialize>(value: &T) -> String {
    #[derive(Serialize)]
    struct Versioned<'a, T> {
        version: u64,
        #[serde(flatten)]
        value: &'a T,
    }
    serde_json::to_string(&Versioned { version: VERSION, value }).expect("the formats have only string keys")
}

/// Reads versioned JSON. `what` names it in errors.
fn read<T: DeserializeOwned>(what: &str, json: &str) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Head {
        version: u64,
    }
    let damaged = |error| format!("This {what} is damaged: {error}.");
    let Head { version } = serde_json::from_str(json).map_err(damaged)?;
    if version > VERSION {
        return Err(too_new(what, version));
    }
    serde_json::from_str(json).map_err(damaged)
}

/// As `serde_json::from_value`, but by way of text: a second reader for each type would add to the page's download.
pub(crate) fn from_value<T: DeserializeOwned>(value: &serde_json::Value) -> Result<T, String> {
    serde_json::from_str(&value.to_string()).map_err(|error| {
        let place = format!(" at line {} column {}", error.line(), error.column());
        error.to_string().trim_end_matches(&place).to_owned()
    })
}

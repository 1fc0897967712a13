//! A self-contained link's payload: a version, a full stop, then JSON that is deflated and written in base64url.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use boxwise_core::Job;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use serde::{Deserialize, Serialize};

use super::{VERSION, View, too_new};

/// Mail and chat programs may cut a link with more characters than this.
pub const SAFE_LINK_LENGTH: usize = 2000;
/// A payload may not inflate beyond this many bytes.
const MAX_BYTES: usize = 32 << 20;

/// What a self-contained link carries.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    /// What to solve.
    pub job: Job,
    /// How to look at it.
    #[serde(default, deserialize_with = "View::leniently")]
    pub view: View,
}

impl Link {
    /// The payload.
    pub fn encode(&self) -> String {
        pack(&serde_json::to_vec(self).expect("a link has only string keys"))
    }

    /// Reads a payload.
    pub fn decode(payload: &str) -> Result<Self, String> {
        serde_json::from_str(&unpack(payload)?).map_err(|error| format!("This link is damaged: {error}."))
    }
}

/// The payload that carries some bytes.
pub(crate) fn pack(bytes: &[u8]) -> String {
    format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(compress_to_vec(bytes, 9)))
}

/// The text that a payload carries.
pub(crate) fn unpack(payload: &str) -> Result<String, String> {
    let cut = || "This link is incomplete: it was probably cut short when it was pasted. Ask for it again.".to_owned();
    let (version, data) = payload.split_once('.').ok_or_else(cut)?;
    let version = version.parse().map_err(|_| cut())?;
    if version > VERSION {
        return Err(too_new("link", version));
    }
    // Punctuation of the sentence around a link often sticks to its end.
    let data = data.trim_end_matches(['=', '.', ',', ';', ')']);
    let deflated = URL_SAFE_NO_PAD.decode(data).map_err(|_| cut())?;
    let bytes = decompress_to_vec_with_limit(&deflated, MAX_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => format!("This link holds more than the limit of {} MB.", MAX_BYTES >> 20),
        _ => cut(),
    })?;
    String::from_utf8(bytes).map_err(|_| "This link is damaged: what it holds is not UTF-8.".to_owned())
}

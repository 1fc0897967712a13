//! A lab's state in its address: `#/lab/NAME/PAYLOAD`, with a payload that is written as a self-contained link's.

use serde::Deserialize;

use super::link::{pack, unpack};
use crate::labs::{EnclosureLab, LinearLab};
use crate::route::Route;

/// One of the labs, as the user has set it. In a data file it is `{"enclosures": {...}}` or `{"linear": {...}}`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lab {
    /// That of enclosures.
    Enclosures(EnclosureLab),
    /// That of linear systems.
    Linear(LinearLab),
}

impl Lab {
    /// Where it is found. Ranges of variables that the function no longer has are left out.
    pub fn route(&self) -> Route {
        let (name, json) = match self {
            Self::Enclosures(lab) => {
                let (mut lab, names) = (lab.clone(), lab.variables());
                lab.ranges.retain(|name, _| names.contains(name));
                ("enclosures", serde_json::to_vec(&lab))
            }
            Self::Linear(lab) => ("linear", serde_json::to_vec(lab)),
        };
        Route::Lab(format!("{name}/{}", pack(&json.expect("a lab has only string keys"))))
    }

    /// Reads what follows `#/lab/`. Without a payload, a lab is as it starts.
    pub fn read(path: &str) -> Result<Self, String> {
        let (name, payload) = path.split_once('/').unwrap_or((path, ""));
        let json = if payload.is_empty() { "{}".to_owned() } else { unpack(payload)? };
        let lab = match name {
            "enclosures" => serde_json::from_str(&json).map(Self::Enclosures),
            "linear" => serde_json::from_str(&json).map(Self::Linear),
            _ => return Err("There is no such lab.".to_owned()),
        };
        match lab.map_err(|error| format!("This link is damaged: {error}."))? {
            Self::Linear(lab) if !lab.question().is_well_formed() => {
                Err("This link is damaged: its A, b and box do not fit each other, or are too large.".to_owned())
            }
            lab => Ok(lab),
        }
    }
}

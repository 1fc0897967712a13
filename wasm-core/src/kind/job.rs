//! A job of any kind in the table. Its JSON is that of the typed [`Job`](crate::Job).

use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::Declared;
use crate::InputError;

/// A problem with its settings. Drivers hold the settings as JSON, and a solver gets them as its own struct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Job<S = RawSettings> {
    /// The kind's name.
    pub kind: String,
    /// The text of the problem.
    pub input: String,
    /// The name of the file that the input came from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Whatever is left out takes its default.
    #[serde(default)]
    pub settings: S,
}

/// Settings by name, for a driver that reads or changes some.
pub type Values = serde_json::Map<String, serde_json::Value>;

/// Settings as JSON text. Equal settings have equal text once [`Entry::admit`](super::Entry::admit) has seen them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct RawSettings(Box<RawValue>);

impl RawSettings {
    /// From a solver's struct, or from [`Values`].
    pub fn of(settings: &impl Serialize) -> Self {
        Self(to_raw_value(settings).expect("settings are plain data"))
    }

    /// Empty if the text is no object, which no kind admits.
    pub fn values(&self) -> Values {
        serde_json::from_str(self.0.get()).unwrap_or_default()
    }

    /// As a solver's struct. The error says which setting is unknown or of the wrong type.
    pub(super) fn read<S: Declared>(&self) -> Result<S, InputError> {
        serde_json::from_str(self.0.get()).map_err(|error| {
            // The place would be in a text that the user has not seen by itself.
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            InputError::new(format!("in the settings, {cause}"), "Change it, or leave it out for the default.")
        })
    }
}

impl Default for RawSettings {
    fn default() -> Self {
        Self(RawValue::from_string("{}".into()).expect("an empty object is JSON"))
    }
}

impl PartialEq for RawSettings {
    fn eq(&self, other: &Self) -> bool {
        self.0.get() == other.0.get()
    }
}

impl Job {
    pub(super) fn typed<S: Declared>(&self) -> Result<Job<S>, InputError> {
        let Self { kind, input, name, settings } = self;
        Ok(Job { settings: settings.read()?, kind: kind.clone(), input: input.clone(), name: name.clone() })
    }
}

//! A result saved as a JSON file.

use boxwise_core::{Job, Outcome};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::View;

/// A job with its answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ResultFile {
    /// What was solved.
    pub job: Job,
    /// The answer, as `--json` prints it.
    #[serde(default)]
    pub outcome: Option<Outcome>,
    /// How it was being looked at.
    #[serde(default, deserialize_with = "View::leniently")]
    pub view: View,
}

impl ResultFile {
    /// How the warning starts that marks the outcome of a resumed run.
    pub const RESUMED: &str = "Resumed at node";

    /// Whether a file's text is meant as JSON. No model or bay begins with a brace.
    pub fn is_json(text: &str) -> bool {
        text.trim_start().starts_with('{')
    }

    /// The file's text.
    pub fn write(&self) -> String {
        super::write(self) + "\n"
    }

    /// The text of a file that ends with the fields of `more`, which [`ResultFile::read`] passes over.
    pub fn write_with(&self, more: &impl Serialize) -> String {
        #[derive(Serialize)]
        struct Both<'a, T> {
            #[serde(flatten)]
            result: &'a ResultFile,
            #[serde(flatten)]
            more: &'a T,
        }
        super::write(&Both { result: self, more }) + "\n"
    }

    /// Reads a result file, or a bare job as the API takes it.
    pub fn read(text: &str) -> Result<Self, String> {
        #[derive(Default, Deserialize)]
        struct Keys {
            version: Option<IgnoredAny>,
            input: Option<IgnoredAny>,
        }
        let keys = match serde_json::from_str::<Keys>(text) {
            Err(error) if !error.is_data() => return Err(format!("This file is not valid JSON: {error}.")),
            keys => keys.unwrap_or_default(),
        };
        if keys.version.is_some() {
            super::read("result file", text)
        } else if keys.input.is_some() {
            let job = serde_json::from_str(text).map_err(|error| format!("This job is damaged: {error}."))?;
            Ok(Self { job, outcome: None, view: View::default() })
        } else {
            Err("This JSON file holds no model. Open the model itself, or a result saved with Export.".to_owned())
        }
    }
}

//! The list of what an export wrote, which it leaves in its folder: `{"version": 1, "files": {PATH: SHA-256}}`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::checksum::sha256;

const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    version: u64,
    #[serde(default)]
    files: BTreeMap<String, String>,
}

impl Default for Record {
    fn default() -> Self {
        Self { version: VERSION, files: BTreeMap::new() }
    }
}

impl Record {
    pub const FILE: &str = ".boxwise-export.json";

    /// An error continues a sentence that begins with the file's name.
    pub fn read(json: &str) -> Result<Self, &'static str> {
        let record: Self = serde_json::from_str(json).map_err(|_| "is damaged")?;
        if record.version > VERSION { Err("was written by a newer Boxwise") } else { Ok(record) }
    }

    pub fn write(&self) -> String {
        serde_json::to_string_pretty(self).expect("a record has only string keys") + "\n"
    }

    pub fn lists(&self, name: &str) -> bool {
        self.files.contains_key(name)
    }

    /// Whether an export wrote just this content under this name.
    pub fn vouches_for(&self, name: &str, content: &[u8]) -> bool {
        self.files.get(name) == Some(&sha256(content))
    }

    pub fn note(&mut self, name: &str, content: &[u8]) {
        self.files.insert(name.to_owned(), sha256(content));
    }
}

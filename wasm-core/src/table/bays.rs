//! Container bays.

use crate::kind::{Declared, Description, Words};
use crate::{Interval, Kind, Progress, Settings};

pub const BAY: Description = Description {
    name: Kind::Bay.name(),
    extensions: &["bay", "dat"],
    recognises: |text| Kind::guess(text) == Kind::Bay,
    settings: Settings::GROUPS,
    // Its beams and tables are sized by its memory.
    default_megabytes: Some(512),
    words: Words {
        about: "Put a container bay in order with few moves",
        input: "a bay file, whose name may give its height limit",
        problem: "bay or height limit",
        list_all: None,
        has_operators: false,
        defaults: &[("timeout", "5 for the method auto, unless --max-nodes is given"), ("max_memory", "512")],
        unused: &[],
        progress: |Progress { lower, upper, .. }| format!("moves in {}", Interval::new(lower, upper)),
    },
};

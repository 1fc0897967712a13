//! What to solve, and how.

use serde::{Deserialize, Serialize};

use crate::kind::Declared;
use crate::{InputError, Settings};

/// A problem with its settings. On one thread, equal jobs give equal bits wherever they run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Job {
    /// The question asked of the input.
    pub kind: Kind,
    /// A model, in Minibex or AMPL's `.nl` text format, or a bay file.
    pub input: String,
    /// The name of the file that the input came from. A bay's height limit may be read from it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Whatever is left out takes its default.
    #[serde(default)]
    pub settings: Settings,
}

/// The question asked of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// Enclose every solution of a system.
    Solve,
    /// Enclose the global optimum.
    Optimize,
    /// Enclose the best trade-offs between several objectives.
    Pareto,
    /// Put a container bay in order.
    Bay,
}

impl Kind {
    pub(crate) const ALL: [Self; 4] = [Self::Solve, Self::Optimize, Self::Pareto, Self::Bay];

    /// Its command, and its `kind` in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Solve => "solve",
            Self::Optimize => "optimize",
            Self::Pareto => "pareto",
            Self::Bay => "bay",
        }
    }
}

impl Settings {
    /// Refuses the first setting of this kind of job whose value is out of range.
    pub(crate) fn validate(&self, kind: Kind) -> Result<(), InputError> {
        self.check(kind.name())
    }
}

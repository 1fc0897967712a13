//! Presets of contractors, and operators as settings name them: `tec`, or `tec:nodes=50` with a parameter.

use boxwise_core::search::registry::{CONTRACTORS, Operator};
use boxwise_core::{Kind, Settings};

/// A named choice of contractors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preset {
    /// Its name in the menu.
    pub title: &'static str,
    /// What to expect of it.
    pub about: &'static str,
    /// None leaves the choice to the solver.
    pub contractors: Option<&'static [&'static str]>,
}

const AUTOMATIC: Preset =
    Preset { title: "Automatic", about: "The strongest choice for this model's structure.", contractors: None };
const PROPAGATION: Preset = Preset {
    title: "Propagation",
    about: "One constraint at a time, forward and backward. Cheap nodes, but many.",
    contractors: Some(&["hc4"]),
};

const FOR_SYSTEMS: &[Preset] = &[
    AUTOMATIC,
    Preset {
        title: "Bisection + Newton",
        about: "The plainest proof: discard a box that misses zero, and let Newton finish.",
        contractors: Some(&["eval", "newton"]),
    },
    PROPAGATION,
    Preset {
        title: "Propagation + Newton",
        about: "Propagation gets near a root, and Newton proves it.",
        contractors: Some(&["hc4", "newton"]),
    },
    Preset {
        title: "Shaving + Newton",
        about: "Also tries to refute thin slices at each side of the box.",
        contractors: Some(&["hc4", "acid", "newton"]),
    },
    Preset {
        title: "Linear relaxation",
        about: "Adds a polytope around all constraints at once. Costly nodes, but few.",
        contractors: Some(&["hc4", "xtaylor", "newton"]),
    },
];

const FOR_OPTIMA: &[Preset] = &[
    AUTOMATIC,
    Preset {
        title: "Bounds alone",
        about: "Plain branch and bound: boxes are discarded whole, and never shrunk.",
        contractors: Some(&["eval"]),
    },
    PROPAGATION,
    Preset {
        title: "Shaving",
        about: "Also tries to refute thin slices at each side of the box.",
        contractors: Some(&["hc4", "acid"]),
    },
    Preset {
        title: "Linear relaxation",
        about: "Adds a polytope around all constraints at once. Costly nodes, but few.",
        contractors: Some(&["hc4", "xtaylor"]),
    },
];

/// The presets for a kind of job.
pub fn presets(kind: Kind) -> &'static [Preset] {
    if kind == Kind::Optimize { FOR_OPTIMA } else { FOR_SYSTEMS }
}

impl Preset {
    /// Whether the settings make this choice.
    pub fn matches(&self, settings: &Settings) -> bool {
        match (self.contractors, &settings.contractors) {
            (Some(ours), Some(theirs)) => ours == theirs,
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        }
    }

    /// Makes this choice.
    pub fn apply(&self, settings: &mut Settings) {
        settings.contractors = self.contractors.map(|names| names.iter().map(|&name| name.to_owned()).collect());
    }
}

/// Adds a name to the end of a list of operators, or takes it out. An emptied list leaves the choice to the solver.
pub fn toggle(list: &mut Option<Vec<String>>, name: &str) {
    let mut names = list.take().unwrap_or_default();
    match names.iter().position(|other| bare(other) == name) {
        Some(position) => drop(names.remove(position)),
        None => names.push(name.to_owned()),
    }
    *list = (!names.is_empty()).then_some(names);
}

/// An operator's name without its parameters.
pub fn bare(text: &str) -> &str {
    text.split_once(':').map_or(text, |(name, _)| name)
}

/// The position in a registry of the operator that a text names.
pub fn position(operators: &[Operator], text: &str) -> Option<usize> {
    operators.iter().position(|operator| operator.name == bare(text))
}

/// The title of the contractor that a text names.
pub fn title(text: &str) -> &str {
    position(CONTRACTORS, text).map_or(text, |index| CONTRACTORS[index].title)
}

/// The value that a text gives a parameter.
pub fn argument<'a>(text: &'a str, parameter: &str) -> Option<&'a str> {
    text.split(':').skip(1).find_map(|part| part.strip_prefix(parameter)?.strip_prefix('='))
}

/// The text with a parameter set or, if the value is blank, left at its default.
pub fn with_argument(text: &str, parameter: &str, value: &str) -> String {
    let others = text.split(':').filter(|part| part.split_once('=').is_none_or(|(name, _)| name != parameter));
    let given = (!value.trim().is_empty()).then(|| format!("{parameter}={}", value.trim()));
    others.chain(given.as_deref()).collect::<Vec<_>>().join(":")
}

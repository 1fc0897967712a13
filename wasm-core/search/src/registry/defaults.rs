//! The operators of a search: those that its options name, and for the rest a choice from the model's structure.

use crate::contractors::{Limits, Symmetry};
use crate::problem::{Problem, is_vast};
use crate::proof::Subsystem;
use crate::ranges::Ranges;
use crate::relaxation::{Lifted, MAX_DEFAULT_COLUMNS};
use crate::{Goal, Options};

/// Operators by name.
pub(crate) struct Strategy {
    /// The first is `hc4` or `eval`.
    pub contractors: Vec<String>,
    pub bisector: String,
    pub bounders: Vec<String>,
    pub selection: String,
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| (*name).to_owned()).collect()
}

impl Strategy {
    pub fn new(problem: &Problem, options: &Options) -> Self {
        let mut contractors = options.contractors.clone().unwrap_or_else(|| owned(&contractors(problem)));
        evaluate_first(&mut contractors);
        let bisector = options.bisector.as_deref().unwrap_or(match problem.cost {
            Some(_) if contractors.iter().any(|name| name == "lifted") => "violation",
            None if problem.equations.len() >= problem.size() => "curvature",
            _ => "smear-sum-rel",
        });
        let optimize = if let Goal::Optimize(optimize) = &options.goal { Some(optimize) } else { None };
        Self {
            contractors,
            bisector: bisector.to_owned(),
            bounders: optimize
                .and_then(|given| given.bounders.clone())
                .unwrap_or_else(|| owned(&["midpoint", "local"])),
            selection: optimize.and_then(|given| given.select.clone()).unwrap_or_else(|| "min-lb".to_owned()),
        }
    }
}

/// Puts `hc4` or `eval` first, since every other contractor needs the tape evaluated.
pub(crate) fn evaluate_first(contractors: &mut Vec<String>) {
    let place = |wanted: &str| contractors.iter().position(|name| name == wanted);
    let first = place("hc4").or(place("eval")).map_or_else(|| "eval".to_owned(), |at| contractors.remove(at));
    contractors.insert(0, first);
}

/// A pivot costs the square of the columns, so the relaxation is chosen by their number.
fn contractors(problem: &Problem) -> Vec<&'static str> {
    let (size, columns) = (problem.size(), Lifted::size(problem));
    // A system needs two programs for each variable, where an optimisation gains most from the first.
    let lifted = columns <= MAX_DEFAULT_COLUMNS && (problem.cost.is_some() || columns <= 55.max(4 * size));
    let relaxation = if lifted { ("lifted", true) } else { ("art", size <= MAX_DEFAULT_COLUMNS / 3) };
    let root = Ranges::at_root(problem);
    let is_unbounded = root[..size].iter().any(|&range| is_vast(range));
    let first = [
        ("hc4", true),
        ("symmetry", Symmetry::new(problem).is_found()),
        ("rational", is_unbounded),
        ("recession", is_unbounded),
        ("limits", Limits::suits(problem, &root)),
    ];
    let rest = match problem.cost {
        Some(_) => vec![("monotonicity", true), ("acid", !lifted), relaxation],
        None if problem.equations.is_empty() => Vec::new(),
        None => vec![("acid", true), ("newton", Subsystem::square(problem).is_some()), relaxation],
    };
    first.into_iter().chain(rest).filter_map(|(name, used)| used.then_some(name)).collect()
}

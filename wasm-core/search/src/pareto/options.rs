//! What a search for a front is asked, at its start and while it runs.

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

use crate::SetupError;

/// How to search for a front. An operator left unset is chosen from the model's structure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The gap that is enough.
    pub precision: Precision,
    /// Steering to apply in turn, each after its count of nodes, or sooner if there is nothing else to do.
    pub steering: Vec<Steering>,
    /// How far an equation may be missed.
    pub eps_h: f64,
    /// How much to make of the slanted cuts.
    pub cy: Cy,
    /// How to fill the front between two feasible points.
    pub ub: Ub,
    /// Names from [`CONTRACTORS`](crate::registry::CONTRACTORS), in the order to apply them.
    pub contractors: Option<Vec<String>>,
    /// Any of `midpoint`, `local` and `xtaylor`.
    pub bounders: Option<Vec<String>>,
    /// A name from [`BISECTORS`](crate::registry::BISECTORS).
    pub bisector: Option<String>,
    /// A name from [`FRONT_SELECTIONS`](crate::registry::FRONT_SELECTIONS).
    pub select: Option<String>,
    /// A name from [`SCHEDULES`](crate::registry::SCHEDULES).
    pub schedule: Option<String>,
    /// Seeds every random choice.
    pub random_seed: u64,
    /// Threads to search with.
    pub threads: usize,
    /// Bytes of open nodes and points at which the search stops.
    pub max_memory: u64,
    /// Whether to report events.
    pub traced: bool,
}

impl Default for Options {
    fn default() -> Self {
        let shared = crate::OptimizeOptions::default();
        let eps_h = shared.eps_h;
        let crate::Options { random_seed, threads, max_memory, traced, .. } =
            crate::Options::new(crate::Goal::Optimize(shared));
        Self {
            precision: Precision::Relative(0.01),
            steering: Vec::new(),
            eps_h,
            cy: Cy::Full,
            ub: Ub::Ub2,
            contractors: None,
            bounders: None,
            bisector: None,
            select: None,
            schedule: None,
            random_seed,
            threads,
            max_memory,
            traced,
        }
    }
}

/// The gap that is enough.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    /// In the objectives' own units.
    Absolute(f64),
    /// As a share of the front's extent in each objective.
    Relative(f64),
}

/// The cy contractor, which cuts a node's corner off along a slanted line. It needs two objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cy {
    /// Nodes keep their corners.
    Off,
    /// It cuts from below.
    Cut,
    /// It also cuts off what lies over the front, and shrinks the box to what is left.
    Full,
}

/// How the front is filled between two feasible points. Segments need two objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ub {
    /// With more points.
    Points,
    /// With one line over the image of the segment between them.
    Ub1,
    /// With lines over its halves, their halves and so on, until they lie close to its image.
    Ub2,
}

/// Where a search should spend its effort. It replaces all earlier steering, so the default undoes it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Steering {
    /// The nodes explored before it applies. A running search ignores this, and is steered at once.
    pub after: u64,
    /// A range for each objective. Only the gap within them is worked on, and it is measured against their widths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focus: Option<Vec<Interval>>,
    /// A wished value for each objective. The solution that misses them least is sought first, and more precisely.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<Vec<f64>>,
    /// Replaces the job's precision, and is absolute or relative as that is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub eps: Option<f64>,
}

impl Steering {
    /// Whether the two ask for the same, whenever they apply.
    pub fn agrees(&self, other: &Self) -> bool {
        (&self.focus, &self.reference, self.eps) == (&other.focus, &other.reference, other.eps)
    }

    /// Refuses steering that makes no sense for this many objectives.
    pub(super) fn check(&self, objectives: usize) -> Result<(), SetupError> {
        let lengths =
            [("focus", self.focus.as_ref().map(Vec::len)), ("reference", self.reference.as_ref().map(Vec::len))];
        if let Some((name, Some(length))) = lengths.into_iter().find(|(_, has)| has.is_some_and(|n| n != objectives)) {
            let message = format!("the {name} is for {length} objectives, but the model has {objectives}");
            return Err(SetupError::new(message, "Give one entry for each objective, in the model's order."));
        }
        if self.focus.iter().flatten().any(|range| range.width() == 0.0) {
            return Err(SetupError::new(
                "a range of the focus is empty",
                "Give each as its lower end, then its upper.",
            ));
        }
        if self.reference.iter().flatten().any(|value| value.is_nan() || value.abs() > super::witness::LARGEST) {
            return Err(SetupError::new("the reference point is not finite", "Give a number for each objective."));
        }
        match self.eps {
            Some(eps) if !(eps > 0.0 && eps.is_finite()) => Err(SetupError::new(
                format!("the precision is {eps}, but must be a finite number above zero"),
                "Change it, or leave it out for the job's own.",
            )),
            _ => Ok(()),
        }
    }
}

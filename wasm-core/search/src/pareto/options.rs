//! What a search for a front is asked, at its start and while it runs.

use serde::{Deserialize, Serialize};

use super::Steering;

/// How to search for a front. An operator left unset is chosen from the model's structure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The gap that is enough.
    pub precision: Precision,
    /// Steering to apply in turn, each after its count of nodes, or sooner if there is nothing else to do.
    pub steering: Vec<Steering>,
    /// How far an equation may be missed. At its default, one whose terms are small is held to less.
    pub eps_h: f64,
    /// Whether `eps_h` is meant as it stands even at its default.
    pub fixed_eps_h: bool,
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
            fixed_eps_h: false,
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

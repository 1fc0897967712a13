//! What to solve, and how.

use boxwise_search::pareto::{Cy, Steering, Ub};
use serde::{Deserialize, Serialize};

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

/// Declares [`Settings`], whose fields are all optional and are left out of JSON when unset.
macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {
        /// A job's settings, named as the command line's flags are. Those of another kind of job are ignored.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Settings {
            $($(#[$doc])* #[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<$type>,)*
        }
    };
}

settings! {
    /// Seconds of solving after which the driver stops the run.
    timeout: f64,
    /// Nodes after which the run stops.
    max_nodes: u64,
    /// Megabytes of open nodes and kept boxes at which the run stops.
    max_memory: u64,
    /// Threads to search with (1). The browser always uses one.
    threads: usize,
    /// Seeds every random choice (1).
    random_seed: u64,

    /// Contractors by name, in order. By default they are chosen from the model's structure.
    contractors: Vec<String>,
    /// Ways to find feasible points, by name.
    bounders: Vec<String>,
    /// The rule that picks the variable to split.
    bisector: String,
    /// The rule that picks the next node of an optimisation or a front.
    select: String,
    /// The rule that decides which contractors run at a node.
    schedule: String,

    /// Solve: the width at which an undecided box is no longer split (1e-3).
    eps_min: f64,
    /// Solve: the largest width of a box in the answer (none).
    eps_max: f64,
    /// Solve: stop at the first box of the answer.
    stop_at_first: bool,
    /// Solve: search breadth first.
    bfs: bool,

    /// Optimize: the relative gap that is enough (1e-3).
    rel_eps_f: f64,
    /// Optimize: the absolute gap that is enough (1e-7).
    abs_eps_f: f64,
    /// Optimize and pareto: how far an equation may be missed (1e-8).
    eps_h: f64,
    /// Optimize: a cost known to be attainable. Only better points are sought.
    initial_loup: f64,
    /// Optimize: keep equations exact, and prove a feasible point within a small box.
    rigor: bool,

    /// Pareto: the gap that is enough, in the objectives' own units. It overrides `eps_rel`.
    eps: f64,
    /// Pareto: the gap that is enough, as a share of the front's extent (0.01).
    eps_rel: f64,
    /// Pareto: how much to make of slanted cuts (full).
    cy: Cy,
    /// Pareto: how to fill the front between two points (ub2).
    ub: Ub,
    /// Pareto: where to work, and from which node on.
    steering: Vec<Steering>,

    /// Bay: the height limit, in place of the one that the file states or its name implies.
    height: usize,
    /// Bay: the solver, by name.
    method: String,
    /// Bay: the beam's width.
    width: usize,
    /// Bay: the destinations that the beam tries for each move.
    destinations: usize,
}

//! What a search is asked, and why it may refuse.

/// The defaults of `eps_min` and `eps_h`, which are Ibex's. They suit a model whose values are near 1.
pub(crate) const DEFAULT_EPS_MIN: f64 = 1e-3;
pub(crate) const DEFAULT_EPS_H: f64 = 1e-8;

/// How to search. An operator left unset is chosen from the model's structure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The question.
    pub goal: Goal,
    /// Names from [`CONTRACTORS`](crate::registry::CONTRACTORS), in the order to apply them.
    pub contractors: Option<Vec<String>>,
    /// A name from [`BISECTORS`](crate::registry::BISECTORS).
    pub bisector: Option<String>,
    /// A name from [`SCHEDULES`](crate::registry::SCHEDULES).
    pub schedule: Option<String>,
    /// Seeds every random choice.
    pub random_seed: u64,
    /// Threads to search with. With more than one, the order of nodes varies from run to run.
    pub threads: usize,
    /// Bytes of open nodes and kept boxes at which the search stops.
    pub max_memory: u64,
    /// Whether to report events.
    pub traced: bool,
}

impl Options {
    /// The defaults for a goal.
    pub fn new(goal: Goal) -> Self {
        let max_memory = if cfg!(target_pointer_width = "64") { 2048 << 20 } else { 256 << 20 };
        Self {
            goal,
            contractors: None,
            bisector: None,
            schedule: None,
            random_seed: 1,
            threads: 1,
            max_memory,
            traced: false,
        }
    }
}

/// The question asked of a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Goal {
    /// Enclose every point that meets the constraints.
    Solve(SolveOptions),
    /// Enclose the objective's optimum.
    Optimize(OptimizeOptions),
}

/// How to solve a system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The width at which an undecided box is no longer split. At its default it follows the model's scale instead.
    pub eps_min: f64,
    /// Whether `eps_min` is meant as it stands even at its default.
    pub fixed_eps_min: bool,
    /// The width above which an inner box is split all the same.
    pub eps_max: f64,
    /// Whether to stop at the first box of the answer.
    pub stop_at_first: bool,
    /// Whether to search breadth first.
    pub bfs: bool,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            eps_min: DEFAULT_EPS_MIN,
            fixed_eps_min: false,
            eps_max: f64::INFINITY,
            stop_at_first: false,
            bfs: false,
        }
    }
}

/// How to optimise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OptimizeOptions {
    /// The relative gap that is enough.
    pub rel_eps_f: f64,
    /// The absolute gap that is enough.
    pub abs_eps_f: f64,
    /// How far an equation may be missed. At its default the answer is about the exact equations instead.
    pub eps_h: f64,
    /// Whether `eps_h` is meant as it stands even at its default.
    pub fixed_eps_h: bool,
    /// Only points at least this good are sought.
    pub initial_loup: Option<f64>,
    /// Whether equations stay exact.
    pub rigor: bool,
    /// Names from [`BOUNDERS`](crate::registry::BOUNDERS).
    pub bounders: Option<Vec<String>>,
    /// A name from [`SELECTIONS`](crate::registry::SELECTIONS).
    pub select: Option<String>,
}

impl Default for OptimizeOptions {
    fn default() -> Self {
        let (rel_eps_f, abs_eps_f, eps_h) = (1e-3, 1e-7, DEFAULT_EPS_H);
        Self {
            rel_eps_f,
            abs_eps_f,
            eps_h,
            fixed_eps_h: false,
            initial_loup: None,
            rigor: false,
            bounders: None,
            select: None,
        }
    }
}

/// Why a search cannot start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetupError {
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
}

impl SetupError {
    pub(crate) fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { message: message.into(), remedy: remedy.into() }
    }
}

impl std::fmt::Display for SetupError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}. {}", self.message, self.remedy)
    }
}

impl std::error::Error for SetupError {}

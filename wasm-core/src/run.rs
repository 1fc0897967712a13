//! A model or a bay being solved: the library's typed way to its four kinds.

use boxwise_search::pareto::Steering;
use serde::{Deserialize, Serialize};

use crate::solver::{self, Construct, Family, Saved};
use crate::{ENGINE, Event, InputError, Job, Outcome, Pacer, Progress};

/// A job being solved. It has no clock: its driver measures time and keeps [`Run::time_limit`], with a
/// [`Pacer`].
///
/// Making a run only reads the input; all solving is done in [`Run::step`]. Events and outcome never depend on how
/// the work is cut into steps.
pub struct Run {
    solver: Box<dyn Family>,
    traced: bool,
    max_nodes: u64,
    time_limit: Option<f64>,
    threads: usize,
}

/// What a [`Run`] needs, besides its job, to go on in another process.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    version: u32,
    traced: bool,
    solver: Saved,
}

impl Checkpoint {
    const VERSION: u32 = 1;
}

impl Run {
    /// Starts a run that emits no events.
    pub fn new(job: &Job) -> Result<Self, InputError> {
        Self::start_with(solver::any, job, false, None)
    }

    /// Starts a run that reports what it does.
    pub fn traced(job: &Job) -> Result<Self, InputError> {
        Self::start_with(solver::any, job, true, None)
    }

    /// Goes on from a checkpoint of the same job. If that run was traced, the events carry on from there.
    pub fn resume(job: &Job, checkpoint: Checkpoint) -> Result<Self, InputError> {
        Self::start_with(solver::any, job, checkpoint.traced, Some(checkpoint))
    }

    pub(crate) fn start_with(
        construct: Construct,
        job: &Job,
        traced: bool,
        checkpoint: Option<Checkpoint>,
    ) -> Result<Self, InputError> {
        if let Some(Checkpoint { version, .. }) = checkpoint.as_ref().filter(|own| own.version > Checkpoint::VERSION) {
            let message = format!("the checkpoint has format {version}, newer than this Boxwise");
            return Err(InputError::new(message, "Update Boxwise, or run the job again from its start."));
        }
        let settings = &job.settings;
        settings.validate(job.kind)?;
        let traced = checkpoint.as_ref().map_or(traced, |checkpoint| checkpoint.traced);
        let solver = construct(job, traced, checkpoint.map(|checkpoint| checkpoint.solver))?;
        Ok(Self {
            time_limit: settings.timeout.or(solver.default_seconds()),
            solver,
            traced,
            max_nodes: settings.max_nodes.unwrap_or(u64::MAX),
            threads: if cfg!(feature = "threads") { settings.threads.unwrap_or(1) } else { 1 },
        })
    }

    /// Explores up to `budget` nodes and, if the run is traced, appends what happened to `events`.
    pub fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        if budget > 0 && !self.is_finished() {
            self.solver.step(budget.min(self.max_nodes - self.nodes()), events);
        }
    }

    /// Changes where a search for a front works. One that had finished may then have more to do.
    pub fn steer(&mut self, steering: Steering, events: &mut Vec<Event>) -> Result<(), InputError> {
        self.solver.steer(steering, events)
    }

    /// Whether it can be steered, and so is worth keeping when it has finished.
    pub fn is_steerable(&self) -> bool {
        self.solver.is_steerable()
    }

    /// Whether the search has ended, or has reached its limit on nodes or memory.
    pub fn is_finished(&self) -> bool {
        self.solver.is_finished() || self.nodes() >= self.max_nodes
    }

    /// Nodes explored so far.
    pub fn nodes(&self) -> u64 {
        self.solver.nodes()
    }

    /// The totals so far, cheaply. For a bay, `lower` and `upper` bound the number of moves.
    pub fn progress(&self) -> Progress {
        self.solver.progress()
    }

    /// The seconds of solving after which the driver should stop.
    pub fn time_limit(&self) -> Option<f64> {
        self.time_limit
    }

    pub(crate) fn family(&self) -> &dyn Family {
        &*self.solver
    }

    /// The rigorous answer so far, stamped with the time that the driver has spent in [`Run::step`].
    pub fn outcome(&self, seconds: f64) -> Outcome {
        let (answer, warnings) = (self.solver.answer(), self.solver.warnings());
        Outcome {
            answer,
            nodes: self.nodes(),
            seconds,
            engine: ENGINE.into(),
            warnings,
            operators: self.solver.operators(),
        }
    }

    /// Saves the run for [`Run::resume`].
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { version: Checkpoint::VERSION, traced: self.traced, solver: self.solver.save() }
    }
}

impl Pacer {
    /// Paces a run on which `seconds` have been spent already.
    pub fn new(run: &Run, seconds: f64) -> Self {
        Self::with_limit(run.time_limit, run.threads > 1, seconds)
    }

    /// Advances the run by one step. `clock` gives seconds since any fixed moment.
    pub fn step(&mut self, run: &mut Run, events: &mut Vec<Event>, clock: impl Fn() -> f64) {
        self.time(|budget| run.step(budget, events), clock);
    }

    /// Advances the run by a single node.
    pub fn step_one(&mut self, run: &mut Run, events: &mut Vec<Event>, clock: impl Fn() -> f64) {
        self.slow_to_one_node();
        self.step(run, events, clock);
    }

    /// Whether the run has finished or used up its time.
    pub fn is_over(&self, run: &Run) -> bool {
        run.is_finished() || self.is_out_of_time()
    }
}

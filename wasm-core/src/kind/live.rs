//! A run with its solver's types hidden, as far as the browser's worker needs it.
//!
//! Every method of a trait object is linked, and so downloaded. What only native drivers need is in `full.rs`.

use serde::{Deserialize, Serialize};

use super::{Declared, Job, Solver};
use crate::search::Usage;
use crate::{ENGINE, InputError};

/// Starts a traced run of one kind. It reaches no other kind's solver, so a browser can fetch each when it is needed.
pub type Start = fn(&Job) -> Result<Box<dyn LiveRun>, InputError>;

/// A run of any kind. A [`Pacer`](crate::Pacer) steps it.
pub trait LiveRun {
    /// Explores up to `budget` nodes, and keeps the events for [`LiveRun::take_events`].
    fn step(&mut self, budget: u64);
    /// See [`Solver::steer`].
    fn steer(&mut self, steering: &str) -> Result<(), InputError>;
    /// See [`Solver::is_steerable`].
    fn is_steerable(&self) -> bool;
    /// Whether it has ended, or has reached its limit on nodes or memory.
    fn is_finished(&self) -> bool;
    /// The seconds of solving after which its driver stops it.
    fn time_limit(&self) -> Option<f64>;
    /// Whether its steps use several threads.
    fn is_parallel(&self) -> bool;
    /// The events that wait to be taken.
    fn event_count(&self) -> usize;
    /// Those events, as the JSON of an [`Update::Events`](crate::Update::Events).
    fn take_events(&mut self, seconds: f64) -> String;
    /// The outcome so far, as JSON. With `post_bulk`, see [`Solver::post_bulk`].
    fn outcome_json(&self, seconds: f64, post_bulk: Option<&dyn Fn(&str)>) -> String;
}

/// The fields that every outcome has besides its answer. They are those of the typed [`Outcome`](crate::Outcome).
#[derive(Serialize, Deserialize)]
pub struct Totals {
    /// Nodes explored.
    pub nodes: u64,
    /// Time spent solving, by the driver's clock.
    pub seconds: f64,
    engine: String,
    /// What the user should know about the input or the answer.
    pub warnings: Vec<String>,
    /// What each operator has cost and achieved.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub operators: Vec<Usage>,
}

#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub(super) struct Outcome<S: Solver> {
    #[serde(flatten)]
    pub answer: S::Answer,
    #[serde(flatten)]
    pub totals: Totals,
}

/// A solver, with the limits that are kept for it and the events that it has not yet handed over.
pub(super) struct Driven<S: Solver> {
    pub solver: S,
    events: Vec<S::Event>,
    timeout: Option<f64>,
    max_nodes: u64,
    threads: usize,
}

/// Starts a traced run with `construct`, and hides its types. For [`entry!`](crate::entry).
pub fn start_live<S: Solver>(
    construct: impl FnOnce(Job<S::Settings>, bool, Option<S::Checkpoint>) -> Result<S, InputError>,
    job: &Job,
) -> Result<Box<dyn LiveRun>, InputError> {
    Ok(Box::new(Driven::start(construct, job, true, None)?))
}

impl<S: Solver> Driven<S> {
    pub fn start(
        construct: impl FnOnce(Job<S::Settings>, bool, Option<S::Checkpoint>) -> Result<S, InputError>,
        job: &Job,
        traced: bool,
        saved: Option<S::Checkpoint>,
    ) -> Result<Self, InputError> {
        let job = job.typed::<S::Settings>()?;
        job.settings.check(&job.kind)?;
        let (timeout, max_nodes, threads) = job.settings.effort();
        Ok(Self {
            solver: construct(job, traced, saved)?,
            events: Vec::new(),
            timeout,
            max_nodes: max_nodes.unwrap_or(u64::MAX),
            threads: threads.unwrap_or(1),
        })
    }

    pub fn typed_outcome(&self, seconds: f64) -> Outcome<S> {
        let (nodes, warnings, operators) = (self.solver.nodes(), self.solver.warnings(), self.solver.operators());
        let totals = Totals { nodes, seconds, engine: ENGINE.into(), warnings, operators };
        Outcome { answer: self.solver.answer(), totals }
    }
}

impl<S: Solver> LiveRun for Driven<S> {
    fn step(&mut self, budget: u64) {
        if budget > 0 && !self.is_finished() {
            self.solver.step(budget.min(self.max_nodes - self.solver.nodes()), &mut self.events);
        }
    }

    fn steer(&mut self, steering: &str) -> Result<(), InputError> {
        self.solver.steer(steering, &mut self.events)
    }

    fn is_steerable(&self) -> bool {
        self.solver.is_steerable()
    }

    fn is_finished(&self) -> bool {
        self.solver.is_finished() || self.solver.nodes() >= self.max_nodes
    }

    fn time_limit(&self) -> Option<f64> {
        self.timeout.or_else(|| self.solver.default_seconds())
    }

    fn is_parallel(&self) -> bool {
        cfg!(feature = "threads") && self.threads > 1
    }

    fn event_count(&self) -> usize {
        self.events.len()
    }

    fn take_events(&mut self, seconds: f64) -> String {
        let events = json(&std::mem::take(&mut self.events));
        [r#"{"events":{"seconds":"#, &json(&seconds), r#","events":"#, &events, "}}"].concat()
    }

    fn outcome_json(&self, seconds: f64, post_bulk: Option<&dyn Fn(&str)>) -> String {
        let mut outcome = self.typed_outcome(seconds);
        if let Some(post) = post_bulk {
            S::post_bulk(&mut outcome.answer, post);
        }
        json(&outcome)
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("events and answers are plain data")
}

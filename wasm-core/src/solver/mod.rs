//! The solvers behind a [`Run`](crate::Run), under one set of methods.

pub(crate) mod bay_job;
pub(crate) mod pareto_job;
pub(crate) mod search_job;

use serde::{Deserialize, Serialize};

use crate::{Answer, Event, InputError, Job, Kind, Progress, bay, search};

/// One arm for each family of solvers.
pub(crate) enum Solver {
    Bay(Box<bay::Solver>),
    Search(Box<search_job::SearchJob>),
    Pareto(Box<pareto_job::ParetoJob>),
}

/// A solver's state in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Saved {
    Bay(bay::Saved),
    Search(Box<search::Checkpoint>),
    Pareto(Box<search::pareto::Checkpoint>),
}

impl Solver {
    /// Reads the job's input, and starts from `saved` if there is one. It solves nothing yet.
    pub fn new(job: &Job, traced: bool, saved: Option<Saved>) -> Result<Self, InputError> {
        match (job.kind, saved) {
            (Kind::Bay, None) => Ok(Self::Bay(bay_job::start(job, traced, None)?)),
            (Kind::Bay, Some(Saved::Bay(saved))) => Ok(Self::Bay(bay_job::start(job, traced, Some(saved))?)),
            (Kind::Solve | Kind::Optimize, None) => Ok(Self::Search(search_job::start(job, traced, None)?)),
            (Kind::Solve | Kind::Optimize, Some(Saved::Search(saved))) => {
                Ok(Self::Search(search_job::start(job, traced, Some(*saved))?))
            }
            (Kind::Pareto, None) => Ok(Self::Pareto(pareto_job::start(job, traced, None)?)),
            (Kind::Pareto, Some(Saved::Pareto(saved))) => {
                Ok(Self::Pareto(pareto_job::start(job, traced, Some(*saved))?))
            }
            _ => Err(InputError {
                message: "the checkpoint belongs to another kind of job".into(),
                remedy: Some("Run the job from its start.".into()),
                place: None,
            }),
        }
    }

    /// Explores up to `budget` nodes.
    pub fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        match self {
            Self::Bay(solver) => bay_job::step(solver, budget, events),
            Self::Search(job) => job.step(budget, events),
            Self::Pareto(job) => job.step(budget, events),
        }
    }

    pub fn is_finished(&self) -> bool {
        match self {
            Self::Bay(solver) => solver.is_finished(),
            Self::Search(job) => job.search.is_finished(),
            Self::Pareto(job) => job.search.is_finished(),
        }
    }

    pub fn nodes(&self) -> u64 {
        match self {
            Self::Bay(solver) => solver.nodes(),
            Self::Search(job) => job.search.nodes(),
            Self::Pareto(job) => job.search.nodes(),
        }
    }

    pub fn progress(&self) -> Progress {
        match self {
            Self::Bay(solver) => bay_job::progress(solver),
            Self::Search(job) => job.search.progress(),
            Self::Pareto(job) => job.search.progress(),
        }
    }

    pub fn answer(&self) -> Answer {
        match self {
            Self::Bay(solver) => Answer::Bay(solver.answer()),
            Self::Search(job) => search_job::answer(&job.search),
            Self::Pareto(job) => Answer::Pareto(Box::new(job.search.answer())),
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        match self {
            Self::Bay(solver) => solver.warnings(),
            Self::Search(job) => job.warnings(),
            Self::Pareto(job) => job.warnings(),
        }
    }

    pub fn usage(&self) -> Vec<search::Usage> {
        if let Self::Search(job) = self { job.search.usage() } else { Vec::new() }
    }

    pub fn save(&self) -> Saved {
        match self {
            Self::Bay(solver) => Saved::Bay(solver.save()),
            Self::Search(job) => Saved::Search(Box::new(job.search.checkpoint())),
            Self::Pareto(job) => Saved::Pareto(Box::new(job.search.checkpoint())),
        }
    }
}

//! The three families of solvers behind a [`Run`](crate::Run), under one set of methods.
//!
//! A run holds its solver as a trait object, and each family has a constructor of its own. So code that starts one
//! family links no other, and the browser can fetch each when it is first needed.

pub(crate) mod bay_job;
pub(crate) mod pareto_job;
pub(crate) mod search_job;

use serde::{Deserialize, Serialize};

use crate::search::Usage;
use crate::search::pareto::Steering;
use crate::{Answer, Event, InputError, Job, Kind, Progress};

/// What a [`Run`](crate::Run) needs of its solver. The methods are those of [`Solver`](crate::kind::Solver).
pub(crate) trait Family: Send {
    fn step(&mut self, budget: u64, events: &mut Vec<Event>);
    fn is_finished(&self) -> bool;
    fn nodes(&self) -> u64;
    fn progress(&self) -> Progress;
    fn answer(&self) -> Answer;
    fn warnings(&self) -> Vec<String>;
    fn save(&self) -> Saved;

    fn operators(&self) -> Vec<Usage> {
        Vec::new()
    }

    fn default_seconds(&self) -> Option<f64> {
        None
    }

    fn is_steerable(&self) -> bool {
        false
    }

    fn steer(&mut self, _steering: Steering, _events: &mut Vec<Event>) -> Result<(), InputError> {
        Err(InputError::new("only a run of kind pareto can be steered", "Start a run with other settings instead."))
    }
}

/// A solver's state in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Saved {
    Bay(crate::bay::Saved),
    Search(Box<crate::search::Checkpoint>),
    Pareto(Box<crate::search::pareto::Checkpoint>),
}

/// Reads a job's input, and takes up the saved state if there is one. It solves nothing yet.
pub(crate) type Construct = fn(&Job, bool, Option<Saved>) -> Constructed;
type Constructed = Result<Box<dyn Family>, InputError>;

pub(crate) fn any(job: &Job, traced: bool, saved: Option<Saved>) -> Constructed {
    match job.kind {
        Kind::Solve | Kind::Optimize => search(job, traced, saved),
        Kind::Pareto => front(job, traced, saved),
        Kind::Bay => bay(job, traced, saved),
    }
}

pub(crate) fn search(job: &Job, traced: bool, saved: Option<Saved>) -> Constructed {
    let saved = saved.map(|saved| if let Saved::Search(own) = saved { Ok(*own) } else { Err(foreign()) });
    Ok(search_job::start(job, traced, saved.transpose()?)?)
}

pub(crate) fn front(job: &Job, traced: bool, saved: Option<Saved>) -> Constructed {
    let saved = saved.map(|saved| if let Saved::Pareto(own) = saved { Ok(*own) } else { Err(foreign()) });
    Ok(pareto_job::start(job, traced, saved.transpose()?)?)
}

pub(crate) fn bay(job: &Job, traced: bool, saved: Option<Saved>) -> Constructed {
    let saved = saved.map(|saved| if let Saved::Bay(own) = saved { Ok(own) } else { Err(foreign()) });
    Ok(bay_job::start(job, traced, saved.transpose()?)?)
}

fn foreign() -> InputError {
    InputError::new("the checkpoint belongs to another kind of job", "Run the job from its start.")
}

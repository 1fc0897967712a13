//! Hands a bay's [`Job`] to its solver, and puts the solver's reports in the facade's terms.

use crate::bay::{self, Options, Saved, Solver};
use crate::{Event, InputError, Job, Place, Progress};

impl From<bay::Error> for InputError {
    fn from(error: bay::Error) -> Self {
        let place = error.span.map(|span| Place { line: span.line, column: span.column, length: span.length });
        Self { message: error.message, remedy: Some(error.remedy), place }
    }
}

pub(crate) fn start(job: &Job, traced: bool, saved: Option<Saved>) -> Result<Box<Solver>, InputError> {
    let (settings, default) = (&job.settings, Options::default());
    let options = Options {
        method: settings.method.as_deref().map_or(Ok(default.method), str::parse)?,
        width: settings.width,
        destinations: settings.destinations,
        seed: settings.random_seed.unwrap_or(default.seed),
        threads: settings.threads.unwrap_or(default.threads),
        megabytes: settings.max_memory.unwrap_or(default.megabytes),
        traced,
    };
    let file = bay::read(&job.input, job.name.as_deref(), settings.height)?;
    Ok(Box::new(match saved {
        Some(saved) => Solver::resume(file, options, saved)?,
        None => Solver::new(file, options),
    }))
}

pub(crate) fn step(solver: &mut Solver, budget: u64, events: &mut Vec<Event>) {
    let mut own = Vec::new();
    solver.step(budget, &mut own);
    events.extend(own.into_iter().map(Event::Bay));
}

pub(crate) fn progress(solver: &Solver) -> Progress {
    let (lower, upper) = solver.bounds();
    let upper = upper.map_or(f64::INFINITY, |moves| moves as f64);
    Progress { nodes: solver.nodes(), open: 0, found: 0, lower: lower as f64, upper }
}

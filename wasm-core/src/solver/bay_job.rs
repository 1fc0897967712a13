//! Hands a bay's [`Job`] to its solver, and puts the solver's reports in the facade's terms.

use super::Family;
use crate::bay::{self, Method, Options, Saved, Solver};
use crate::{Answer, Event, InputError, Job, Place, Progress};

/// Seconds for the method `auto`, which would otherwise go on improving its plan until it is proved optimal.
const AUTO_SECONDS: f64 = 5.0;

pub(crate) struct BayJob {
    solver: Solver,
    default_seconds: Option<f64>,
}

impl From<bay::Error> for InputError {
    fn from(error: bay::Error) -> Self {
        let place = error.span.map(|span| Place { line: span.line, column: span.column, length: span.length });
        Self { message: error.message, remedy: Some(error.remedy), place }
    }
}

pub(crate) fn start(job: &Job, traced: bool, saved: Option<Saved>) -> Result<Box<BayJob>, InputError> {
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
    let is_endless = options.method == Method::Auto && settings.max_nodes.is_none();
    let solver = match saved {
        Some(saved) => Solver::resume(file, options, saved)?,
        None => Solver::new(file, options),
    };
    Ok(Box::new(BayJob { solver, default_seconds: is_endless.then_some(AUTO_SECONDS) }))
}

impl Family for BayJob {
    fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        let mut own = Vec::new();
        self.solver.step(budget, &mut own);
        events.extend(own.into_iter().map(Event::Bay));
    }

    fn is_finished(&self) -> bool {
        self.solver.is_finished()
    }

    fn nodes(&self) -> u64 {
        self.solver.nodes()
    }

    fn progress(&self) -> Progress {
        let (lower, upper) = self.solver.bounds();
        let upper = upper.map_or(f64::INFINITY, |moves| moves as f64);
        Progress { nodes: self.nodes(), open: 0, found: 0, lower: lower as f64, upper }
    }

    fn answer(&self) -> Answer {
        Answer::Bay(self.solver.answer())
    }

    fn warnings(&self) -> Vec<String> {
        self.solver.warnings()
    }

    fn save(&self) -> super::Saved {
        super::Saved::Bay(self.solver.save())
    }

    fn default_seconds(&self) -> Option<f64> {
        self.default_seconds
    }
}

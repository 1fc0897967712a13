//! A job of kind `pareto`, as a search for a front.

use super::{Family, Saved};
use crate::search::pareto::{Checkpoint, Options, Precision, Search, Steering};
use crate::{Answer, Event, InputError, Job, Progress, Settings, model};

pub(crate) struct ParetoJob {
    pub search: Search,
    /// About the model's text.
    warnings: Vec<String>,
}

pub(crate) fn start(job: &Job, traced: bool, saved: Option<Checkpoint>) -> Result<Box<ParetoJob>, InputError> {
    let (model, options) = (model::parse(&job.input)?, options(job.settings.clone(), traced));
    let search = match saved {
        Some(saved) => Search::resume(&model, &options, saved)?,
        None => Search::new(&model, &options)?,
    };
    Ok(Box::new(ParetoJob { search, warnings: model.warnings }))
}

fn options(settings: Settings, traced: bool) -> Options {
    let mut options = Options::default();
    let precision = settings.eps.map(Precision::Absolute).or(settings.eps_rel.map(Precision::Relative));
    options.precision = precision.unwrap_or(options.precision);
    options.steering = settings.steering.unwrap_or_default();
    options.eps_h = settings.eps_h.unwrap_or(options.eps_h);
    options.fixed_eps_h = settings.eps_h.is_some();
    (options.cy, options.ub) = (settings.cy.unwrap_or(options.cy), settings.ub.unwrap_or(options.ub));
    (options.contractors, options.bounders, options.bisector) =
        (settings.contractors, settings.bounders, settings.bisector);
    (options.select, options.schedule) = (settings.select, settings.schedule);
    options.random_seed = settings.random_seed.unwrap_or(options.random_seed);
    options.threads = settings.threads.unwrap_or(options.threads);
    options.max_memory = settings.max_memory.map_or(options.max_memory, |megabytes| megabytes.saturating_mul(1 << 20));
    options.traced = traced;
    options
}

impl Family for ParetoJob {
    fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        let mut own = Vec::new();
        self.search.step(budget, &mut own);
        events.extend(own.into_iter().map(Event::Search));
    }

    fn is_steerable(&self) -> bool {
        true
    }

    fn steer(&mut self, steering: Steering, events: &mut Vec<Event>) -> Result<(), InputError> {
        let mut own = Vec::new();
        self.search.steer(steering, &mut own)?;
        events.extend(own.into_iter().map(Event::Search));
        Ok(())
    }

    fn is_finished(&self) -> bool {
        self.search.is_finished()
    }

    fn nodes(&self) -> u64 {
        self.search.nodes()
    }

    fn progress(&self) -> Progress {
        self.search.progress()
    }

    fn answer(&self) -> Answer {
        Answer::Pareto(Box::new(self.search.answer()))
    }

    fn save(&self) -> Saved {
        Saved::Pareto(Box::new(self.search.checkpoint()))
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.iter().cloned().chain(self.search.warnings()).collect()
    }
}

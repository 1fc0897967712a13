//! A job of kind `solve` or `optimize`, as an interval search.

use super::{Family, Saved};
use crate::search::{self, Goal, OptimizeOptions, Options, Search, SetupError, SolveOptions, Usage};
use crate::{Answer, Event, InputError, Job, Kind, Progress, Settings, model};

pub(crate) struct SearchJob {
    pub search: Search,
    /// About the model's text.
    pub warnings: Vec<String>,
}

pub(crate) fn start(job: &Job, traced: bool, saved: Option<search::Checkpoint>) -> Result<Box<SearchJob>, InputError> {
    let mut model = model::parse(&job.input)?;
    let settings = &job.settings;
    let mut options = Options::new(if job.kind == Kind::Solve { solve(settings) } else { optimize(settings) });
    options.contractors.clone_from(&settings.contractors);
    options.bisector.clone_from(&settings.bisector);
    options.schedule.clone_from(&settings.schedule);
    options.random_seed = settings.random_seed.unwrap_or(options.random_seed);
    options.threads = settings.threads.unwrap_or(options.threads);
    options.max_memory = settings.max_memory.map_or(options.max_memory, |megabytes| megabytes.saturating_mul(1 << 20));
    options.traced = traced;
    let search = match saved {
        Some(saved) => Search::resume(&model, &options, saved)?,
        None => Search::new(&model, &options)?,
    };
    if job.kind == Kind::Solve && !model.objectives.is_empty() {
        model.warnings.push("The objective is ignored: solve finds every point that meets the constraints.".into());
    }
    Ok(Box::new(SearchJob { search, warnings: model.warnings }))
}

fn solve(settings: &Settings) -> Goal {
    let mut options = SolveOptions::default();
    options.eps_min = settings.eps_min.unwrap_or(options.eps_min);
    options.fixed_eps_min = settings.eps_min.is_some();
    options.eps_max = settings.eps_max.unwrap_or(options.eps_max);
    options.stop_at_first = settings.stop_at_first.unwrap_or(options.stop_at_first);
    options.bfs = settings.bfs.unwrap_or(options.bfs);
    Goal::Solve(options)
}

fn optimize(settings: &Settings) -> Goal {
    let mut options = OptimizeOptions::default();
    options.rel_eps_f = settings.rel_eps_f.unwrap_or(options.rel_eps_f);
    options.abs_eps_f = settings.abs_eps_f.unwrap_or(options.abs_eps_f);
    options.eps_h = settings.eps_h.unwrap_or(options.eps_h);
    options.fixed_eps_h = settings.eps_h.is_some();
    options.rigor = settings.rigor.unwrap_or(options.rigor);
    options.initial_loup = settings.initial_loup;
    options.bounders.clone_from(&settings.bounders);
    options.select.clone_from(&settings.select);
    Goal::Optimize(options)
}

pub(crate) fn answer(search: &Search) -> Answer {
    match search.answer() {
        search::Answer::Solutions(solutions) => Answer::Solve(solutions),
        search::Answer::Optimum(optimum) => Answer::Optimize(optimum),
    }
}

impl Family for SearchJob {
    fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        let mut own = Vec::new();
        self.search.step(budget, &mut own);
        events.extend(own.into_iter().map(Event::Search));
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
        answer(&self.search)
    }

    fn save(&self) -> Saved {
        Saved::Search(Box::new(self.search.checkpoint()))
    }

    fn operators(&self) -> Vec<Usage> {
        self.search.usage()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.iter().cloned().chain(self.search.warnings()).collect()
    }
}

impl From<SetupError> for InputError {
    fn from(SetupError { message, remedy }: SetupError) -> Self {
        Self { message, remedy: Some(remedy), place: None }
    }
}

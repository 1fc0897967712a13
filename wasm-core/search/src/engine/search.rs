//! The search itself: set-up, the main loop, and the answer.

use boxwise_interval::Interval;
use boxwise_model::{Model, Sense};

use crate::engine::driver::{self, Nodes};
use crate::engine::explorer::{Explorer, Purpose, Splitting};
use crate::engine::frontier::{Frontier, Tally};
use crate::engine::operators::Operators;
use crate::engine::setup::{capacity, foreign_checkpoint, seeds};
use crate::engine::sharpen;
use crate::inside::{Inside, Request};
use crate::optimize::{Incumbent, Target, UpperBounding};
use crate::problem::Problem;
use crate::queues::{Cell, Order, Queue, Tails};
use crate::registry::defaults::Strategy;
use crate::solve::{Certifier, Cover, Resolution};
use crate::trace::{Event, Progress, Start};
use crate::{
    Answer, Checkpoint, Goal, OptimizeOptions, Options, SetupError, Solution, Solutions, Status, Usage, Verdict,
    registry,
};

/// What an open node takes besides its box: its cell, and the allocator's share.
const CELL_BYTES: u64 = 80;

/// A branch-and-bound search that can be advanced node by node, and always has a rigorous answer.
pub struct Search {
    pub(crate) problem: Problem,
    pub(crate) frontier: Frontier,
    /// One for each thread.
    pub(crate) explorers: Vec<Explorer>,
    pub(crate) start: Start,
    pub(super) max_memory: u64,
    pub(super) has_initial_loup: bool,
    /// The options of the search that narrows an optimum's bounds after this one, if there is to be one.
    pub(super) sharpening: Option<Options>,
    /// What the operators did before the checkpoint that it went on from.
    earlier: Vec<Usage>,
}

impl Search {
    /// Sets a search up. It does no solving.
    pub fn new(model: &Model, options: &Options) -> Result<Self, SetupError> {
        let domain: Vec<_> = model.variables.iter().map(|variable| variable.domain).collect();
        Self::resume(model, options, Checkpoint::start(&domain))
    }

    /// Goes on from a checkpoint of the same model and options.
    pub fn resume(model: &Model, options: &Options, saved: Checkpoint) -> Result<Self, SetupError> {
        let mut problem = Problem::new(model, &options.goal)?;
        if let Goal::Optimize(optimize) = &options.goal
            && !saved.keeps_exact_optima
            && problem.has_slack()
        {
            problem = Problem::new(model, &Goal::Optimize(OptimizeOptions { fixed_eps_h: true, ..optimize.clone() }))?;
        }
        let misfit = if problem.cost.is_some() { saved.cover.is_some() } else { saved.record.is_some() };
        if misfit || !saved.fits(problem.size()) {
            return Err(foreign_checkpoint());
        }
        let strategy = Strategy::new(&problem, options);
        let maximize =
            problem.cost.is_some() && model.objectives.iter().any(|objective| objective.sense == Sense::Maximize);
        let mut tails = Tails::new(&problem);
        let (order, max_fine, tally) = match &options.goal {
            Goal::Solve(solve) => {
                let resolution = Box::new(Resolution::new(&problem, solve));
                let cover = Box::new(Cover::new(saved.cover.unwrap_or_default(), resolution.coarse.clone()));
                let order = if solve.bfs { Order::BreadthFirst } else { Order::DepthFirst };
                tails.is_undecided = cover.nearest_tail().is_some();
                (order, resolution.max_fine, Tally::Solve { cover, resolution, stop_at_first: solve.stop_at_first })
            }
            Goal::Optimize(optimize) => {
                let mut incumbent = Incumbent::new(Target::new(&problem, optimize), maximize);
                incumbent.target.ceiling = optimize.initial_loup.map_or(f64::INFINITY, |loup| incumbent.signed(loup));
                saved.record.into_iter().for_each(|saved| incumbent.restore(saved));
                if incumbent.needs_exact_equations && problem.wants_exact_points {
                    problem.remove_slack();
                }
                tails.is_undecided = incumbent.tail.is_some();
                (registry::selection(&strategy.selection)?.1, 0, Tally::Optimize(Box::new(incumbent)))
            }
        };
        let seeds = seeds(options.threads, options.random_seed);
        let explorers = seeds.map(|seed| explorer(&problem, options, &strategy, seed)).collect::<Result<_, _>>()?;
        let mut frontier = Frontier::new(Queue::new(order, saved.open, tails, max_fine), tally);
        (frontier.nodes, frontier.next_id) = (saved.nodes, saved.next_id);
        frontier.recorder = options.traced.then(|| saved.recorder.unwrap_or_default());
        frontier.capacity = capacity(options.max_memory, problem.size(), CELL_BYTES);
        frontier.newton = strategy.contractors.iter().position(|name| name == "newton").unwrap_or(0);
        let Strategy { contractors, bisector, .. } = strategy;
        let start =
            Start { variables: problem.names.clone(), domain: problem.domain.clone(), contractors, bisector, maximize };
        Ok(Self {
            problem,
            frontier,
            explorers,
            start,
            max_memory: options.max_memory,
            has_initial_loup: matches!(&options.goal, Goal::Optimize(optimize) if optimize.initial_loup.is_some()),
            sharpening: sharpen::options(options),
            earlier: saved.usage,
        })
    }

    /// Explores up to `budget` nodes and, if the search is traced, appends what happened to `events`.
    pub fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        self.frontier.recorder.iter_mut().for_each(|recorder| recorder.announce(&self.start, events));
        let end = self.frontier.nodes.saturating_add(budget);
        loop {
            let left = end - self.frontier.nodes;
            driver::step(&self.problem, &mut self.frontier, &mut self.explorers, left, events);
            if !self.mind_the_pause() {
                return self.sharpen(events);
            }
        }
    }

    /// Makes the equations exact, if the frontier has paused for that. What was discarded under their slack stays so.
    pub(crate) fn mind_the_pause(&mut self) -> bool {
        let is_paused = std::mem::take(&mut self.frontier.is_paused);
        if is_paused {
            self.problem.remove_slack();
        }
        is_paused
    }

    /// Takes a new search to a node, and reports on one part of the work there. None if it does not lead to that node.
    #[doc(hidden)]
    pub fn look_inside(mut self, request: &Request) -> Option<Inside> {
        self.step(request.turn.unwrap_or(0), &mut Vec::new());
        let Self { problem, frontier, explorers, .. } = &mut self;
        let (mut cell, _) = frontier.take(problem, &mut explorers[0])?;
        if let (None, Some(best), Purpose::Optimize(upper_bounding)) =
            (request.turn, request.best, &mut explorers[0].purpose)
        {
            upper_bounding.target.improve(Interval::point(best));
        }
        request.admits(cell.id, &mut cell.bounds, &mut cell.last).then(|| Inside {
            replayed: request.turn.is_some(),
            ..explorers[0].look_inside(problem, &mut cell, request)
        })
    }

    /// Whether the search has ended, or has reached its limit on memory.
    pub fn is_finished(&self) -> bool {
        self.frontier.is_finished()
    }

    /// The totals so far.
    pub fn progress(&self) -> Progress {
        self.frontier.progress()
    }

    /// Nodes explored so far.
    pub fn nodes(&self) -> u64 {
        self.frontier.nodes
    }

    /// What is proved so far.
    pub fn answer(&self) -> Answer {
        let (queue, variables) = (&self.frontier.queue, self.problem.names.clone());
        match &self.frontier.tally {
            Tally::Optimize(incumbent) => {
                Answer::Optimum(incumbent.optimum((queue.len() > 0).then(|| queue.lower()), variables))
            }
            Tally::Solve { cover, .. } => {
                let pending =
                    |cell: &Cell| Solution { verdict: Verdict::Pending, bounds: cell.bounds.to_vec(), node: cell.id };
                let mut boxes = cover.solutions();
                boxes.extend(queue.cells().map(pending));
                let status = if queue.len() == 0 { Status::Complete } else { Status::Limit };
                Answer::Solutions(Solutions { status, variables, boxes })
            }
        }
    }

    /// Each operator's totals so far: the contractors in order, the bisector, then the bounders.
    pub fn usage(&self) -> Vec<Usage> {
        let mut totals = Vec::new();
        self.explorers.iter().for_each(|explorer| Usage::merge(&mut totals, explorer.usage()));
        Usage::merge(&mut totals, self.earlier.iter());
        totals
    }

    /// Saves the search for [`Search::resume`].
    pub fn checkpoint(&self) -> Checkpoint {
        let Frontier { nodes, next_id, queue, tally, recorder, .. } = &self.frontier;
        let (cover, incumbent) = match tally {
            Tally::Solve { cover, .. } => (Some(cover.save()), None),
            Tally::Optimize(incumbent) => (None, Some(incumbent.save())),
        };
        let open = queue.cells().cloned().collect();
        Checkpoint {
            nodes: *nodes,
            next_id: *next_id,
            open,
            cover,
            record: incumbent,
            recorder: recorder.clone(),
            usage: self.usage(),
            keeps_exact_optima: self.problem.wants_exact_points && !self.problem.is_rigorous(),
        }
    }
}

pub(super) fn explorer(
    problem: &Problem,
    options: &Options,
    strategy: &Strategy,
    seed: u64,
) -> Result<Explorer, SetupError> {
    let operators =
        Operators::new(problem, &strategy.contractors, options.schedule.as_deref(), &strategy.bisector, seed)?;
    let purpose = match &options.goal {
        Goal::Solve(solve) => Purpose::Solve(Box::new(Certifier::new(problem, solve))),
        Goal::Optimize(optimize) => {
            let bounders = strategy.bounders.iter().map(|name| registry::bounder(name, problem, optimize));
            Purpose::Optimize(Box::new(UpperBounding::new(
                problem,
                Target::new(problem, optimize),
                bounders.collect::<Result<_, _>>()?,
            )))
        }
    };
    Ok(Explorer { purpose, operators, splitting: Splitting::Ordinary })
}

//! The search itself: set-up, the main loop, and the answer.

use boxwise_interval::Interval;
use boxwise_model::{Model, Sense};

use crate::bounding::Feasible;
use crate::engine::driver::{self, Nodes};
use crate::engine::explorer::{Explorer, Purpose};
use crate::engine::frontier::{Frontier, Tally};
use crate::engine::operators::Operators;
use crate::engine::setup::{capacity, foreign_checkpoint, memory_warning, seeds};
use crate::inside::{Inside, Request};
use crate::optimize::{Incumbent, UpperBounding};
use crate::problem::Problem;
use crate::queues::{Cell, Order, Queue};
use crate::registry::defaults::Strategy;
use crate::solve::{Certifier, Cover};
use crate::trace::{Event, Progress, Start};
use crate::{Answer, Checkpoint, Goal, Options, SetupError, Solution, Solutions, Status, Usage, Verdict, registry};

/// What an open node takes besides its box: its cell, and the allocator's share.
const CELL_BYTES: u64 = 80;

/// A branch-and-bound search that can be advanced node by node, and always has a rigorous answer.
pub struct Search {
    pub(crate) problem: Problem,
    pub(crate) frontier: Frontier,
    /// One for each thread.
    pub(crate) explorers: Vec<Explorer>,
    pub(crate) start: Start,
    max_memory: u64,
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
        let problem = Problem::new(model, &options.goal)?;
        let misfit = if problem.cost.is_some() { saved.cover.is_some() } else { saved.record.is_some() };
        if misfit || !saved.fits(problem.size()) {
            return Err(foreign_checkpoint());
        }
        let strategy = Strategy::new(&problem, options);
        let maximize =
            problem.cost.is_some() && model.objectives.iter().any(|objective| objective.sense == Sense::Maximize);
        let (order, tally) = match &options.goal {
            Goal::Solve(solve) => {
                let cover = Cover::new(saved.cover.unwrap_or_default(), solve.eps_min);
                let order = if solve.bfs { Order::BreadthFirst } else { Order::DepthFirst };
                (order, Tally::Solve { cover, stop_at_first: solve.stop_at_first })
            }
            Goal::Optimize(optimize) => (
                registry::selection(&strategy.selection)?.1,
                Tally::Optimize(Incumbent::new(optimize, maximize, saved.record)),
            ),
        };
        let seeds = seeds(options.threads, options.random_seed);
        let explorers = seeds.map(|seed| explorer(&problem, options, &strategy, seed)).collect::<Result<_, _>>()?;
        let frontier = Frontier {
            queue: Queue::new(order, saved.open),
            tally,
            nodes: saved.nodes,
            next_id: saved.next_id,
            recorder: options.traced.then(|| saved.recorder.unwrap_or_default()),
            capacity: capacity(options.max_memory, problem.size(), CELL_BYTES),
            newton: strategy.contractors.iter().position(|name| name == "newton").unwrap_or(0),
            in_hand: Vec::new(),
            spare: Vec::new(),
        };
        let Strategy { contractors, bisector, .. } = strategy;
        let start =
            Start { variables: problem.names.clone(), domain: problem.domain.clone(), contractors, bisector, maximize };
        Ok(Self { problem, frontier, explorers, start, max_memory: options.max_memory, earlier: saved.usage })
    }

    /// Explores up to `budget` nodes and, if the search is traced, appends what happened to `events`.
    pub fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        let Self { problem, frontier, explorers, .. } = self;
        frontier.recorder.iter_mut().for_each(|recorder| recorder.announce(&self.start, events));
        driver::step(problem, frontier, explorers, budget, events);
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
            upper_bounding.target.improve(&Feasible { point: Vec::new(), bounds: None, cost: Interval::point(best) });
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

    /// What a user should know about the answer, each as a sentence.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.frontier.is_full() {
            warnings.push(memory_warning(self.max_memory));
        }
        if let Tally::Optimize(incumbent) = &self.frontier.tally
            && incumbent.best.is_none()
            && incumbent.target.ceiling.is_finite()
            && self.frontier.queue.len() == 0
        {
            warnings.push("No point as good as initial-loup was found. Leave it out to search all points.".to_owned());
        }
        warnings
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
        }
    }
}

fn explorer(problem: &Problem, options: &Options, strategy: &Strategy, seed: u64) -> Result<Explorer, SetupError> {
    let operators =
        Operators::new(problem, &strategy.contractors, options.schedule.as_deref(), &strategy.bisector, seed)?;
    let purpose = match &options.goal {
        Goal::Solve(solve) => Purpose::Solve(Box::new(Certifier::new(problem, solve))),
        Goal::Optimize(optimize) => {
            let bounders = strategy.bounders.iter().map(|name| registry::bounder(name, problem, optimize));
            Purpose::Optimize(Box::new(UpperBounding::new(problem, optimize, bounders.collect::<Result<_, _>>()?)))
        }
    };
    Ok(Explorer { purpose, operators })
}

//! Narrows the bounds of a small optimisation beyond the gap that was asked for.
//!
//! A search cuts every node at the ceiling, so it proves no more than that gap, even where one linear program gives the
//! optimum to the last digit. Once a small search has ended, a second one without any gap gets a few milliseconds'
//! work. It starts from the incumbent, which it often polishes. It is no part of the trace or the operators' totals.

use crate::contractors::RationalHull;
use crate::engine::checkpoint::Checkpoint;
use crate::engine::driver::{self, Nodes};
use crate::engine::frontier::{Frontier, Tally};
use crate::engine::search::{Search, explorer};
use crate::optimize::{Incumbent, Target};
use crate::problem::Problem;
use crate::queues::{Order, Queue, Tails};
use crate::registry::defaults::Strategy;
use crate::trace::Event;
use crate::{Goal, OptimizeOptions, Options, Status};

/// The work of a search that is still small, and that which the second one may do.
const SMALL_WORK: u64 = 100_000_000;
const MAX_WORK: u64 = 10_000_000;
const MAX_NODES: u64 = 200;

/// The options of the second search. There is none if the user has chosen the gap or the operators, and so wants to see
/// what those achieve.
pub(super) fn options(given: &Options) -> Option<Options> {
    let (Goal::Optimize(optimize), usual) = (&given.goal, OptimizeOptions::default()) else { return None };
    let is_usual = (optimize.rel_eps_f, optimize.abs_eps_f) == (usual.rel_eps_f, usual.abs_eps_f)
        && given.contractors.is_none()
        && optimize.bounders.is_none();
    let goal = Goal::Optimize(OptimizeOptions { rel_eps_f: 0.0, abs_eps_f: 0.0, ..optimize.clone() });
    is_usual.then(|| Options { goal, ..given.clone() })
}

/// The default operators, and exact linear programs for a linear model, whose bound then has no rounding error.
fn strategy(problem: &Problem, options: &Options) -> Strategy {
    let mut strategy = Strategy::new(problem, options);
    if RationalHull::new(problem).is_linear && !strategy.contractors.iter().any(|name| name == "rational") {
        strategy.contractors.insert(1, "rational".to_owned());
    }
    strategy
}

impl Search {
    /// Runs the second search, if the first has just ended at an optimum.
    pub(super) fn sharpen(&mut self, events: &mut Vec<Event>) {
        let Tally::Optimize(first) = &self.frontier.tally else { return };
        let work: u64 = self.explorers.iter().map(|explorer| explorer.operators.node.ranges.work).sum();
        let is_due =
            first.sharpened.is_none() && self.frontier.queue.len() == 0 && first.status(None) == Status::Optimal;
        let Some(options) = self.sharpening.as_ref().filter(|_| is_due) else { return };
        let (problem, mut lower) = (&self.problem, first.lower(f64::INFINITY));
        let mut point = None;
        if let (Goal::Optimize(optimize), Some(best)) = (&options.goal, &first.best)
            && work <= SMALL_WORK
            && lower < best.cost.lo()
            && let Ok(explorer) = explorer(problem, options, &strategy(problem, options), options.random_seed)
        {
            let mut incumbent = Incumbent::new(Target::new(problem, optimize), false);
            incumbent.improve(best.clone());
            let queue = Queue::new(Order::BestFirst, Checkpoint::start(&problem.domain).open, Tails::default(), 0);
            let (mut second, mut explorers) = (Frontier::new(queue, Tally::Optimize(Box::new(incumbent))), [explorer]);
            while !second.is_finished()
                && second.nodes < MAX_NODES
                && explorers[0].operators.node.ranges.work < MAX_WORK
            {
                // The slack stays as the first search has left it.
                second.is_paused = false;
                driver::step(problem, &mut second, &mut explorers, 1, &mut Vec::new());
            }
            let open = second.lower();
            if let Tally::Optimize(incumbent) = second.tally {
                lower = lower.max(incumbent.lower(open));
                // A last digit is not worth a point that is harder to use.
                point = incumbent
                    .best
                    .filter(|new| (new.exact || !best.exact) && (new.bounds.is_none() || best.bounds.is_some()));
            }
        }
        self.frontier.conclude(point, lower, events);
    }
}

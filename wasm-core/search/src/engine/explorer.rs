//! The work on one node: contract it, learn what can be learnt from it, and choose its split. Each thread has its own.

use boxwise_interval::Interval;

use crate::bisectors::{Bisector, Split, choose};
use crate::bounding::Feasible;
use crate::contractors::Chain;
use crate::inside::{Inside, Note, Part, Request, Watch};
use crate::optimize::Prospector;
use crate::problem::Problem;
use crate::queues::Cell;
use crate::solve::{Examiner, Root};
use crate::trace::Detail;
use crate::workspace::Workspace;
use crate::{Usage, Verdict};

/// What became of a node.
pub(crate) enum Finding {
    /// This contractor left nothing.
    Empty(usize),
    /// Its only possible root is proved to lie outside it, or to break a constraint.
    Refuted,
    /// It cannot beat the incumbent.
    Pruned,
    Split(Split),
    Kept(Verdict, Vec<Interval>),
    Root(Root),
    /// It may hold the optimum, but is too small to split.
    Stuck,
}

/// All that the search needs to know of an explored node, besides its contracted cell.
pub(crate) struct Report {
    pub finding: Finding,
    /// A new incumbent, and its bounder.
    pub point: Option<(&'static str, Feasible)>,
    /// The least ceiling that the node was cut with.
    pub ceiling: f64,
    pub detail: Option<Detail>,
}

/// What a node is explored for.
pub(crate) enum Purpose {
    Solve(Box<Examiner>),
    Optimize(Box<Prospector>),
}

impl Purpose {
    /// Takes the node's new incumbent, and gives the ceiling that it was cut with.
    #[inline]
    pub fn harvest(&mut self) -> (Option<(&'static str, Feasible)>, f64) {
        match self {
            Self::Solve(_) => (None, f64::INFINITY),
            Self::Optimize(prospector) => (prospector.found.take(), prospector.target.ceiling),
        }
    }
}

pub(crate) struct Explorer {
    pub purpose: Purpose,
    pub bench: Bench,
}

/// The operators that every purpose uses, and the node that they work on.
pub(crate) struct Bench {
    pub node: Workspace,
    chain: Chain,
    bisector: Box<dyn Bisector>,
    splits: Usage,
    scores: Vec<f64>,
}

impl Explorer {
    pub fn new(node: Workspace, purpose: Purpose, chain: Chain, (name, bisector): (&str, Box<dyn Bisector>)) -> Self {
        Self {
            purpose,
            bench: Bench { node, chain, bisector, splits: Usage::new("bisector", name), scores: Vec::new() },
        }
    }

    /// Each operator's totals.
    pub fn usage(&self) -> impl Iterator<Item = &Usage> {
        let bounders = if let Purpose::Optimize(prospector) = &self.purpose { &prospector.meters[..] } else { &[] };
        self.bench.chain.meters.iter().chain([&self.bench.splits]).chain(bounders)
    }

    /// Explores a cell, and leaves its contracted box and improved bound in it.
    pub fn explore(&mut self, problem: &Problem, cell: &mut Cell, detailed: bool) -> Report {
        let mut detail = detailed.then(|| Detail { before: cell.bounds.to_vec(), ..Detail::default() });
        let bench = &mut self.bench;
        bench.node.load(problem, &cell.bounds);
        let finding = match &mut self.purpose {
            _ if cell.bounds.iter().any(|bound| bound.is_empty()) => Finding::Empty(0),
            Purpose::Solve(examiner) => bench.solve(problem, examiner, cell, detail.as_mut()),
            Purpose::Optimize(prospector) => bench.optimize(problem, prospector, cell, detail.as_mut()),
        };
        if let Finding::Split(_) = finding {
            cell.bounds.copy_from_slice(bench.node.ranges.bounds());
            detail.iter_mut().for_each(|detail| detail.scores.clone_from(&bench.scores));
        }
        let (point, ceiling) = self.purpose.harvest();
        Report { finding, point, ceiling, detail }
    }

    /// Explores a cell, and reports on one part of that.
    pub fn look_inside(&mut self, problem: &Problem, cell: &mut Cell, request: &Request) -> Inside {
        self.bench.node.watch = Watch::new(problem, request);
        let Report { finding, detail, .. } = self.explore(problem, cell, true);
        let node = &mut self.bench.node;
        let grounds = match &mut self.purpose {
            Purpose::Solve(examiner) => examiner.grounds(problem, &finding, node.ranges.bounds()),
            Purpose::Optimize(prospector) => {
                node.watch.aim(prospector.target.ceiling, prospector.target.upper);
                let cost = problem.cost.filter(|_| matches!(finding, Finding::Pruned));
                let least = |cost: usize| node.ranges.all()[cost].lo().max(cell.lower);
                Vec::from_iter(cost.map(|cost| Note::Pruned(Interval::new(least(cost), f64::INFINITY))))
            }
        };
        node.watch.begin(Part::Verdict, problem, &node.ranges);
        if request.part == Part::Verdict {
            grounds.into_iter().for_each(|note| node.note(problem, |_| note));
        }
        node.watch.finish(problem, detail, if let Finding::Split(split) = finding { Some(split) } else { None })
    }
}

impl Bench {
    fn split(&mut self, problem: &Problem, cell: &Cell, least: f64) -> Option<Split> {
        let work = self.node.ranges.work;
        self.node.watch.begin(Part::Split, problem, &self.node.ranges);
        self.bisector.score(problem, &mut self.node, cell.last as usize, &mut self.scores);
        self.node.watch.end(problem, &self.node.ranges, false);
        self.splits.count(self.node.ranges.work - work, false);
        choose(problem, &self.node, &mut self.scores, least)
    }

    fn solve(
        &mut self,
        problem: &Problem,
        examiner: &mut Examiner,
        cell: &Cell,
        detail: Option<&mut Detail>,
    ) -> Finding {
        if let Err(contractor) = self.chain.contract(problem, &mut self.node, detail) {
            return Finding::Empty(contractor);
        }
        let split = self.split(problem, cell, examiner.eps_min);
        let finding = examiner.examine(problem, &mut self.node, split.is_none());
        finding.or(split.map(Finding::Split)).unwrap_or(Finding::Stuck)
    }

    fn optimize(
        &mut self,
        problem: &Problem,
        prospector: &mut Prospector,
        cell: &mut Cell,
        mut detail: Option<&mut Detail>,
    ) -> Finding {
        let Some(cost) = problem.cost else { return Finding::Stuck };
        let node = &mut self.node;
        // A much better incumbent makes the node worth contracting again.
        for _ in 0..4 {
            let ceiling = prospector.target.ceiling;
            node.watch.aim(ceiling, prospector.target.upper);
            let allowed = Interval::new(f64::NEG_INFINITY, ceiling);
            if cell.lower > ceiling || node.ranges.narrow(problem, cost, allowed).is_err() {
                return Finding::Pruned;
            }
            if let Err(contractor) = self.chain.contract(problem, node, detail.as_deref_mut()) {
                return Finding::Empty(contractor);
            }
            let range = node.ranges.all()[cost];
            cell.lower = cell.lower.max(range.lo());
            detail.iter_mut().for_each(|detail| {
                detail.cost = Some(Interval::new(cell.lower, range.hi()).hull(Interval::point(range.hi())))
            });
            prospector.search(problem, node);
            if cell.lower >= prospector.target.ceiling {
                return Finding::Pruned;
            }
            if prospector.target.ceiling >= ceiling
                || prospector.target.ceiling > 0.9 * range.hi() + 0.1 * cell.lower.max(f64::MIN)
            {
                break;
            }
        }
        self.split(problem, cell, 1e-280).map_or(Finding::Stuck, Finding::Split)
    }
}

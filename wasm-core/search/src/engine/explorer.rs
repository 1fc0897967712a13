//! The work on one node: contract it, learn what can be learnt from it, and choose its split. Each thread has its own.

use boxwise_interval::Interval;

use crate::bisectors::{ANY_WIDTH, Split, is_beyond_reach};
use crate::contractors::EmptiedBy;
use crate::engine::operators::Operators;
use crate::inside::{Inside, Note, Part, Request, Watch};
use crate::optimize::{Harvest, Target, UpperBounding};
use crate::problem::Problem;
use crate::queues::Cell;
use crate::ranges::Empty;
use crate::solve::{Certificate, Certifier};
use crate::trace::Detail;
use crate::{Usage, Verdict};

/// The most times that a node is contracted, as better incumbents are found in it.
const MAX_CONTRACTIONS: usize = 4;
/// The share of a node's range of cost that a new incumbent must cut off for another contraction to be likely to pay.
const WORTHWHILE_CUT: f64 = 0.1;

/// What became of a node.
pub(crate) enum Finding {
    /// This contractor left nothing.
    Empty(usize),
    /// It cannot beat the incumbent.
    Pruned,
    Split(Split),
    /// It is split beyond the coarse width.
    Refined(Split),
    Certified(Certificate),
    /// It may hold the optimum, but is too small to split.
    Stuck,
    /// It lies far out in an unbounded domain, and is left undecided.
    Abandoned,
}

/// All that the search needs to know of an explored node, besides its contracted cell.
pub(crate) struct Report {
    pub finding: Finding,
    pub harvest: Harvest,
    pub detail: Option<Detail>,
}

/// What a node is explored for.
pub(crate) enum Purpose {
    Solve(Box<Certifier>),
    Optimize(Box<UpperBounding>),
}

impl Purpose {
    /// Takes what the node has added to an optimisation.
    #[inline]
    pub fn harvest(&mut self) -> Harvest {
        if let Self::Optimize(upper_bounding) = self { upper_bounding.harvest() } else { Harvest::default() }
    }
}

/// How much more splitting the search can afford.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splitting {
    /// Beyond the coarse width, if that may decide a box.
    Fine,
    Ordinary,
    /// None: the node is far out, and the far ones have had their share.
    Over,
}

/// All that one thread needs to explore nodes.
pub(crate) struct Explorer {
    pub purpose: Purpose,
    pub operators: Operators,
    /// For the node in hand.
    pub splitting: Splitting,
}

impl Explorer {
    /// Each operator's totals.
    pub fn usage(&self) -> impl Iterator<Item = &Usage> {
        let bounders =
            if let Purpose::Optimize(upper_bounding) = &self.purpose { &upper_bounding.meters[..] } else { &[] };
        self.operators.usage().chain(bounders)
    }

    /// Explores a cell, and leaves its contracted box and improved bound in it.
    pub fn explore(&mut self, problem: &Problem, cell: &mut Cell, detailed: bool) -> Report {
        let mut detail = detailed.then(|| Detail { before: cell.bounds.to_vec(), ..Detail::default() });
        let operators = &mut self.operators;
        operators.node.load(problem, &cell.bounds);
        let finding = match &mut self.purpose {
            _ if cell.bounds.iter().any(|bound| bound.is_empty()) => Finding::Empty(0),
            Purpose::Solve(certifier) => operators.solve(problem, certifier, cell, self.splitting, detail.as_mut()),
            Purpose::Optimize(upper_bounding) => {
                operators.optimize(problem, upper_bounding, cell, self.splitting, detail.as_mut())
            }
        };
        if let Finding::Split(_) | Finding::Refined(_) | Finding::Abandoned = finding {
            cell.bounds.copy_from_slice(operators.node.ranges.bounds());
            detail.iter_mut().for_each(|detail| detail.scores.clone_from(&operators.scores));
        }
        Report { finding, harvest: self.purpose.harvest(), detail }
    }

    /// Explores a cell, and reports on one part of that.
    pub fn look_inside(&mut self, problem: &Problem, cell: &mut Cell, request: &Request) -> Inside {
        self.operators.node.watch = Watch::new(problem, request);
        let Report { finding, detail, .. } = self.explore(problem, cell, true);
        let node = &mut self.operators.node;
        let grounds = match &mut self.purpose {
            Purpose::Solve(certifier) => match &finding {
                Finding::Certified(certificate) => certifier.grounds(problem, certificate, node.ranges.bounds()),
                _ => Vec::new(),
            },
            Purpose::Optimize(upper_bounding) => {
                node.watch.aim(upper_bounding.target.ceiling, upper_bounding.target.upper);
                let cost = problem.cost.filter(|_| matches!(finding, Finding::Pruned));
                let least = |cost: usize| node.ranges.all()[cost].lo().max(cell.lower);
                Vec::from_iter(cost.map(|cost| Note::Pruned(Interval::new(least(cost), f64::INFINITY))))
            }
        };
        node.watch.begin(Part::Verdict, problem, &node.ranges);
        if request.part == Part::Verdict {
            grounds.into_iter().for_each(|note| node.note(problem, |_| note));
        }
        node.watch.finish(
            problem,
            detail,
            if let Finding::Split(split) | Finding::Refined(split) = finding { Some(split.place()) } else { None },
        )
    }
}

impl Operators {
    /// Keeps only the node's points that cost at most the ceiling.
    pub fn cut_cost(
        &mut self,
        problem: &Problem,
        cell: &Cell,
        upper_bounding: &mut UpperBounding,
    ) -> Result<(), Empty> {
        let (Some(cost), Target { ceiling, upper, .. }) = (problem.cost, upper_bounding.target) else { return Ok(()) };
        self.node.watch.aim(ceiling, upper);
        upper_bounding.discard(ceiling.max(cell.lower));
        if cell.lower > ceiling {
            return Err(Empty);
        }
        self.node.ranges.narrow(problem, cost, Interval::new(f64::NEG_INFINITY, ceiling))
    }

    /// Raises a cell's bound to what contraction has left of the cost.
    pub fn raise_bound(&self, problem: &Problem, cell: &mut Cell, detail: Option<&mut Detail>) {
        let Some(range) = problem.cost.map(|cost| self.node.ranges.all()[cost]) else { return };
        cell.lower = cell.lower.max(range.lo());
        if let Some(detail) = detail {
            detail.cost = Some(Interval::new(cell.lower, range.hi()).hull(Interval::point(range.hi())));
        }
    }

    fn solve(
        &mut self,
        problem: &Problem,
        certifier: &mut Certifier,
        cell: &Cell,
        splitting: Splitting,
        detail: Option<&mut Detail>,
    ) -> Finding {
        if let Err(EmptiedBy(contractor)) = self.chain.contract(problem, &mut self.node, detail) {
            return Finding::Empty(contractor);
        }
        let is_over = splitting == Splitting::Over || is_beyond_reach(problem, self.node.ranges.bounds());
        let is_split = !is_over && !certifier.is_blurred_by_constants(problem, self.node.ranges.bounds());
        let resolution = &certifier.resolution;
        let split =
            is_split.then(|| self.split(problem, cell.last, &|at, bound| resolution.coarse_width(at, bound))).flatten();
        let Some(certificate) = certifier.examine(problem, &mut self.node, split.is_none()) else {
            return split.map_or(Finding::Stuck, Finding::Split);
        };
        let is_undecided =
            split.is_none() && matches!(certificate, Certificate::Kept(Verdict::Unknown | Verdict::Boundary, _));
        if is_undecided && is_over {
            return Finding::Abandoned;
        }
        if is_undecided
            && is_split
            && splitting == Splitting::Fine
            && !certifier.is_blurred(problem, self.node.ranges.bounds())
        {
            let resolution = &certifier.resolution;
            if let Some(split) = self.split(problem, cell.last, &|variable, _| resolution.finest_width(variable)) {
                return Finding::Refined(split);
            }
        }
        Finding::Certified(certificate)
    }

    fn optimize(
        &mut self,
        problem: &Problem,
        upper_bounding: &mut UpperBounding,
        cell: &mut Cell,
        splitting: Splitting,
        mut detail: Option<&mut Detail>,
    ) -> Finding {
        let Some(cost) = problem.cost else { return Finding::Stuck };
        for _ in 0..MAX_CONTRACTIONS {
            let ceiling = upper_bounding.target.ceiling;
            if self.cut_cost(problem, cell, upper_bounding).is_err() {
                return Finding::Pruned;
            }
            if let Err(EmptiedBy(contractor)) = self.chain.contract(problem, &mut self.node, detail.as_deref_mut()) {
                return Finding::Empty(contractor);
            }
            let highest = self.node.ranges.all()[cost].hi();
            self.raise_bound(problem, cell, detail.as_deref_mut());
            upper_bounding.search(problem, &mut self.node);
            let now = upper_bounding.target.ceiling;
            if cell.lower >= now {
                upper_bounding.discard(cell.lower);
                return Finding::Pruned;
            }
            // Contract again only if a new incumbent has cut a good share off the node's range of cost.
            if now >= ceiling || now > (1.0 - WORTHWHILE_CUT) * highest + WORTHWHILE_CUT * cell.lower.max(f64::MIN) {
                break;
            }
        }
        if splitting == Splitting::Over || is_beyond_reach(problem, self.node.ranges.bounds()) {
            return Finding::Abandoned;
        }
        self.split(problem, cell.last, ANY_WIDTH)
            .map_or_else(|| self.decide(problem, upper_bounding, cell), Finding::Split)
    }

    /// The end of a node of an optimisation that cannot be split. If it is one point, exact arithmetic may settle it.
    pub fn decide(&mut self, problem: &Problem, upper_bounding: &mut UpperBounding, cell: &mut Cell) -> Finding {
        match upper_bounding.decide(problem, &mut self.node) {
            Some(cost) if cost.is_empty() => return Finding::Certified(Certificate::Refuted),
            Some(cost) => cell.lower = cell.lower.max(cost.lo()),
            None => {}
        }
        if cell.lower < upper_bounding.target.ceiling {
            return Finding::Stuck;
        }
        upper_bounding.discard(cell.lower);
        Finding::Pruned
    }
}

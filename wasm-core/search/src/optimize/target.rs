//! The precision asked for, and the cost to beat. All costs here are to be minimised.

use boxwise_interval::{Interval, round};
use boxwise_model::{Node, Unary};

use crate::OptimizeOptions;
use crate::problem::Problem;

/// The share of a gap that the ceiling is put under the incumbent, so that rounding cannot leave the gap just too wide.
const SAFE_SHARE: f64 = 0.999;

/// The values that a cost can take where it is a polynomial in whole numbers: an offset plus multiples of a step.
#[derive(Clone, Copy, Debug)]
struct Lattice {
    offset: Interval,
    step: Interval,
}

impl Lattice {
    fn of(problem: &Problem) -> Option<Self> {
        let root = problem.cost_root()?;
        let graph = &problem.model.graph;
        let is_stepped = |node: &Node| matches!(node, Node::Unary(Unary::Floor | Unary::Ceil | Unary::Sign, _));
        let columns = problem.tape.columns(root);
        if !(columns.iter().all(|&variable| problem.roles[variable].integer) || graph.nodes().iter().any(is_stepped)) {
            return None;
        }
        let cost = &problem.polynomials()?[root];
        let is_whole =
            |atom| problem.variable_at(atom).map_or(is_stepped(&graph.node(atom)), |at| problem.roles[at].integer);
        let step = cost.step(is_whole)?.enclosure();
        (step.lo() > 0.0).then(|| Self { offset: cost.constant().enclosure(), step })
    }
}

/// The gap that is enough, and the ceiling that follows from it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    absolute: f64,
    relative: f64,
    lattice: Option<Lattice>,
    /// The incumbent's cost.
    pub upper: f64,
    /// Points that cost more than this are of no interest.
    pub ceiling: f64,
}

impl Target {
    pub fn new(problem: &Problem, options: &OptimizeOptions) -> Self {
        let (absolute, relative, lattice) = (options.abs_eps_f, options.rel_eps_f, Lattice::of(problem));
        Self { absolute, relative, lattice, upper: f64::INFINITY, ceiling: f64::INFINITY }
    }

    /// The gap that is enough at this cost, relative to whichever bound is nearer zero.
    pub fn gap(&self, upper: f64) -> f64 {
        self.absolute.max(self.relative * upper.abs() / (1.0 + self.relative))
    }

    /// Whether both gaps are finer than this.
    pub fn is_finer_than(&self, precision: f64) -> bool {
        self.absolute.max(self.relative) < precision
    }

    /// Takes the cost of a better point into account.
    pub fn improve(&mut self, cost: Interval) {
        self.upper = cost.hi();
        // Where the cost of one point is itself too vague, as with a thick constant, no split can close the gap.
        let is_vague = cost.width() > 0.5 * SAFE_SHARE * self.gap(self.upper);
        self.lower_ceiling(if is_vague { cost.lo() } else { self.upper }, self.gap(self.upper));
        if let Some(lattice) = self.lattice {
            self.lower_ceiling(self.upper, lattice.step.lo());
        }
    }

    /// Stops seeking points that cost this much, although none is proved to. The answer may then be less precise.
    pub fn concede(&mut self, cost: f64) {
        self.lower_ceiling(cost, self.gap(cost));
    }

    fn lower_ceiling(&mut self, cost: f64, gap: f64) {
        self.ceiling = self.ceiling.min(round::sub_up(cost.max(f64::MIN), SAFE_SHARE * gap));
    }

    /// A lower bound, raised to the next value that the cost can take.
    pub fn round_up(&self, lower: f64) -> f64 {
        let Some(Lattice { offset, step }) = self.lattice.filter(|_| lower.is_finite()) else { return lower };
        let steps = (Interval::point(lower) - offset).div_tight(step).lo().ceil();
        if steps.is_finite() { (offset + step.mul_tight(Interval::point(steps))).lo().max(lower) } else { lower }
    }
}

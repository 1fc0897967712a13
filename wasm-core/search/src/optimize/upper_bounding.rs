//! Runs the bounders on a node, and draws the consequences of what they find.

use boxwise_interval::Interval;
use boxwise_model::tape::Sample;

use super::Target;
use crate::Usage;
use crate::bounding::{Bounder, Feasible, Verifier};
use crate::problem::{Decision, Problem};
use crate::workspace::Workspace;

/// A gap under this is finer than the equations' slack lets any bound be. The slack is then kept, and the answer says
/// so, as long as it moves the cost by less than the next share of it: more means that it has erased an equation.
pub(crate) const FINER_THAN_SLACK: f64 = 1e-9;
const HARMLESS_SHIFT: f64 = 1e-5;
/// The share of a cost, or of 1, by which the evaluation of a vertex may err.
const ROUNDING_NOISE: f64 = 2e-13;
/// The nodes in which to seek points that are feasible for all values of the thick constants, before those that may be
/// feasible for some are allowed to lower the ceiling.
const THICK_PATIENCE: u64 = 60;

/// What a node has added to an optimisation.
#[derive(Default)]
pub(crate) struct Harvest {
    /// A new incumbent, and its bounder.
    pub point: Option<(&'static str, Feasible)>,
    /// The ceiling after the node.
    pub ceiling: Option<f64>,
    /// No point that was discarded for its cost costs less.
    pub discarded: Option<f64>,
    /// Whether a point within the equations' slack is better than any exact one near it, by more than the gap allows.
    pub needs_exact_equations: bool,
}

/// One thread's search for feasible points.
pub(crate) struct UpperBounding {
    bounders: Vec<(&'static str, Box<dyn Bounder>)>,
    /// Each bounder's totals.
    pub meters: Vec<Usage>,
    verifier: Verifier,
    sample: Sample,
    pub target: Target,
    harvest: Harvest,
}

impl UpperBounding {
    pub fn new(problem: &Problem, target: Target, bounders: Vec<(&'static str, Box<dyn Bounder>)>) -> Self {
        let meters = bounders.iter().map(|(name, _)| Usage::new("bounder", name)).collect();
        let (verifier, sample) = (Verifier::new(problem), Sample::new(&problem.tape));
        Self { bounders, meters, verifier, sample, target, harvest: Harvest::default() }
    }

    /// Learns of the search's incumbent, wherever it was found.
    pub fn catch_up(&mut self, problem: &Problem, node: &mut Workspace, target: Target, best: Option<&Feasible>) {
        if let Some(best) = best.filter(|_| target.upper < self.verifier.to_beat) {
            self.adopt(problem, node, best);
        }
        self.target = target;
    }

    fn adopt(&mut self, problem: &Problem, node: &mut Workspace, best: &Feasible) {
        self.verifier.to_beat = best.cost.hi();
        self.sample.evaluate(&problem.tape, &best.point);
        node.incumbent.clear();
        node.incumbent.extend_from_slice(self.sample.values());
    }

    /// Notes that the node loses points which cost this much or more.
    pub fn discard(&mut self, lower: f64) {
        self.harvest.discarded = Some(lower.min(self.harvest.discarded.unwrap_or(f64::INFINITY)));
    }

    /// Takes what the node has added.
    pub fn harvest(&mut self) -> Harvest {
        Harvest { ceiling: Some(self.target.ceiling), ..std::mem::take(&mut self.harvest) }
    }

    /// The cost under which a point within the slack leaves the lower bound too little room to close the gap.
    fn blocking_cost(&self, problem: &Problem) -> f64 {
        let Target { upper, ceiling, .. } = self.target;
        match problem.has_slack() {
            true if upper.is_finite() => ceiling + 0.5 * self.target.gap(upper),
            true => ceiling,
            false => f64::NEG_INFINITY,
        }
    }

    pub fn search(&mut self, problem: &Problem, node: &mut Workspace) {
        (self.verifier.clock, self.verifier.urgent) = (node.ranges.work, self.blocking_cost(problem));
        let mut last = self.bounders.last().map(|bounder| bounder.0);
        if let Some((name, point)) = node.hints.proposal.take() {
            self.verifier.offer(problem, point);
            self.collect(name, problem, node);
            last = last.or(Some(name));
        }
        for at in 0..self.bounders.len() {
            let work = node.ranges.work;
            self.bounders[at].1.search(problem, node, &mut self.verifier);
            self.meters[at].count(node.ranges.work - work, self.verifier.found.is_some());
            self.collect(self.bounders[at].0, problem, node);
        }
        // Without any gap, a vertex that is better by a rounding error is no reason to give up a plain point.
        let noise = ROUNDING_NOISE * self.target.upper.abs().clamp(1.0, f64::MAX);
        self.verifier.repair_candidate(problem, self.target.ceiling.min(self.target.upper - noise));
        self.collect(last.unwrap_or_default(), problem, node);
        self.mind_the_slack(problem);
        if let Some(cost) = self.verifier.possible_cost.take_if(|_| node.visits > THICK_PATIENCE) {
            self.target.concede(cost);
        }
    }

    /// Acts if a point within the equations' slack is still better than the gap allows, after its repair.
    fn mind_the_slack(&mut self, problem: &Problem) {
        let Some(cost) = self.verifier.relaxed_cost.take().filter(|&cost| cost < self.blocking_cost(problem)) else {
            return;
        };
        let is_harmless = self.target.upper - cost <= HARMLESS_SHIFT * cost.abs().max(1.0);
        match is_harmless && self.target.is_finer_than(FINER_THAN_SLACK) {
            true => self.target.concede(cost),
            false => self.harvest.needs_exact_equations = true,
        }
    }

    /// Decides a node that cannot be split, if it is one point. Gives its cost, or an empty range if it is infeasible.
    pub fn decide(&mut self, problem: &Problem, node: &mut Workspace) -> Option<Interval> {
        let decision = self.verifier.decide_box(problem, node.ranges.bounds());
        self.collect(self.bounders.first().map_or("", |bounder| bounder.0), problem, node);
        match decision {
            Decision::Feasible(cost) => Some(cost),
            Decision::Infeasible => Some(Interval::EMPTY),
            Decision::Open => None,
        }
    }

    /// Takes the point that the verifier has just proved, if it has, and credits it to an operator.
    fn collect(&mut self, name: &'static str, problem: &Problem, node: &mut Workspace) {
        self.verifier.round_found(problem);
        node.ranges.work += std::mem::take(&mut self.verifier.work);
        if let Some(point) = self.verifier.found.take() {
            self.target.improve(point.cost);
            self.adopt(problem, node, &point);
            self.harvest.point = Some((name, point));
        }
        (self.verifier.clock, self.verifier.urgent) = (node.ranges.work, self.blocking_cost(problem));
    }
}

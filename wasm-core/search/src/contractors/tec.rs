//! TEC and its extensions (Sans, Coletta and Trombettoni, 2016).
//!
//! TEC grows a small tree inside the node, breadth first, with HC4 alone. Every solution lies in one of its leaves, so
//! the node shrinks to their hull. TEC-UB also looks for a feasible point in the smallest leaf. Graham-TEC also hands the
//! relaxations that follow it the edges of the leaves' convex hull. LGT switches between the two.

use std::collections::VecDeque;

use boxwise_interval::Interval;
use boxwise_model::Sense;

use super::graham::learn;
use super::{Contractor, Tier};
use crate::bisectors::{Smear, choose, smear};
use crate::bounding::{Bounder, InnerPolytope, Verifier};
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::trace::{Plane, Subtree, Twig};
use crate::workspace::Workspace;

/// The share of a width that must go for HC4 to follow it up.
const THRESHOLD: f64 = 0.1;
/// A box this narrow is not split.
const ATOMIC: f64 = 1e-10;

/// What is done with the leaves besides taking their hull.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Extra {
    Nothing,
    Probe,
    /// Learn the cuts that take at least this share off both sides of the hull.
    Learn(f64),
    /// Probe until the incumbent has stood for `patience` nodes, then learn until it changes.
    Lazy {
        gamma: f64,
        patience: u64,
    },
}

/// A box of the subtree that HC4 left alive.
pub(super) struct Leaf {
    /// Its place among the subtree's nodes.
    number: usize,
    /// Every slot's range.
    pub ranges: Vec<Interval>,
}

/// The contractor `tec` and its extensions.
pub(crate) struct Tec {
    nodes: usize,
    extra: Extra,
    bounder: InnerPolytope,
    verifier: Verifier,
    /// The incumbent's cost, and the node at which it was first seen.
    record: (Option<f64>, u64),
    scores: Vec<f64>,
}

impl Tec {
    pub fn new(problem: &Problem, nodes: usize, extra: Extra) -> Self {
        let (bounder, mut verifier) = (InnerPolytope::new(problem), Verifier::new(problem));
        // Its point is only a proposal, which the search's own verifier then makes exact.
        verifier.accepts_relaxed = true;
        Self { nodes, extra, bounder, verifier, record: (None, 0), scores: Vec::new() }
    }

    /// Grows the subtree under the node's ranges, and leaves them at any of its boxes.
    fn grow(&mut self, problem: &Problem, node: &mut Workspace, twigs: &mut Option<Vec<Twig>>) -> Vec<Leaf> {
        let mut open = VecDeque::from([Leaf { number: 0, ranges: node.ranges.all().to_vec() }]);
        let (mut atomic, mut count) = (Vec::new(), 1);
        while count <= self.nodes
            && !node.is_overdue()
            && let Some(parent) = open.pop_front()
        {
            node.ranges.restore(&parent.ranges);
            smear(Smear::RelativeSum, problem, node, &mut self.scores);
            let Some(split) = choose(problem, node, &mut self.scores, &|_, _| ATOMIC) else {
                atomic.push(parent);
                continue;
            };
            for side in [Interval::NON_POSITIVE, Interval::NON_NEGATIVE] {
                let ranges = &mut node.ranges;
                ranges.restore(&parent.ranges);
                let half = ranges.narrow(problem, split.variable, side + split.at);
                let alive = half.and_then(|()| ranges.propagate(problem, THRESHOLD)).is_ok();
                open.extend(alive.then(|| Leaf { number: count, ranges: ranges.all().to_vec() }));
                if let Some(twigs) = twigs {
                    twigs[parent.number].split = Some((split.variable, split.at));
                    twigs.push(Twig::new(Some(parent.number), alive.then(|| ranges.bounds())));
                }
                count += 1;
            }
        }
        atomic.extend(open);
        atomic
    }

    fn extra_now(&mut self, problem: &Problem, node: &Workspace) -> Extra {
        let Extra::Lazy { gamma, patience } = self.extra else { return self.extra };
        let cost = problem.cost.and_then(|cost| node.incumbent.get(cost).copied());
        if cost.map(f64::to_bits) != self.record.0.map(f64::to_bits) {
            self.record = (cost, node.visits);
        }
        if problem.cost.is_some() && node.visits - self.record.1 <= patience {
            Extra::Probe
        } else {
            Extra::Learn(gamma)
        }
    }

    /// Runs the inner polytope on the smallest leaf, and proposes the point that it finds.
    fn probe(&mut self, problem: &Problem, node: &mut Workspace, leaves: &[Leaf]) -> Option<usize> {
        let cost = problem.cost?;
        let width = |leaf: &Leaf| leaf.ranges[..problem.size()].iter().fold(0.0, |most, bound| bound.width().max(most));
        let cheaper = |a: &Leaf, b: &Leaf| a.ranges[cost].lo().total_cmp(&b.ranges[cost].lo());
        let leaf = leaves.iter().min_by(|a, b| width(a).total_cmp(&width(b)).then(cheaper(a, b)))?;
        node.ranges.restore(&leaf.ranges);
        self.verifier.to_beat = node.incumbent.get(cost).copied().unwrap_or(f64::INFINITY);
        self.bounder.search(problem, node, &mut self.verifier);
        if let Some(found) = self.verifier.found.take() {
            node.hints.proposal = Some(("tec-ub", found.point));
        }
        Some(leaf.number)
    }
}

impl Contractor for Tec {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        node.ranges.propagate(problem, THRESHOLD)?;
        let start = node.ranges.all().to_vec();
        let mut twigs = node.detailed.then(|| vec![Twig::new(None, Some(node.ranges.bounds()))]);
        let leaves = self.grow(problem, node, &mut twigs);
        let mut hull = vec![Interval::EMPTY; start.len()];
        for leaf in &leaves {
            hull.iter_mut().zip(&leaf.ranges).for_each(|(hull, range)| *hull = hull.hull(*range));
        }
        let mut probed = None;
        node.learned.clear();
        match self.extra_now(problem, node) {
            Extra::Probe => probed = self.probe(problem, node, &leaves),
            Extra::Learn(gamma) => node.ranges.work += learn(problem, &leaves, &hull, gamma, &mut node.learned),
            Extra::Nothing | Extra::Lazy { .. } => {}
        }
        if let Some(nodes) = twigs {
            let planes = node.learned.iter().map(|plane| in_model_terms(problem, *plane)).collect();
            node.subtree = Some(Box::new(Subtree { nodes, probed, planes }));
        }
        node.ranges.restore(&start);
        if leaves.is_empty() {
            return Err(Empty);
        }
        hull.into_iter().enumerate().try_for_each(|(slot, hull)| node.ranges.narrow(problem, slot, hull))
    }

    fn tier(&self) -> Tier {
        Tier::Shaving
    }
}

/// A cut over slots as the trace gives it, with the cost in its own sense and numbered after the variables.
fn in_model_terms(problem: &Problem, mut plane: Plane) -> Plane {
    let maximize = problem.model.objectives.iter().any(|objective| objective.sense == Sense::Maximize);
    for (slot, factor) in plane.terms.iter_mut().filter(|(slot, _)| *slot >= problem.size()) {
        (*slot, *factor) = (problem.size(), if maximize { -*factor } else { *factor });
    }
    plane
}

//! The two cheapest contractors: evaluation, and constraint propagation.

use boxwise_interval::Interval;

use super::Contractor;
use crate::problem::Problem;
use crate::ranges::{Empty, Visit};
use crate::workspace::Workspace;

/// The share of a width that must go for HC4 to follow it up.
const THRESHOLD: f64 = 0.02;

/// Discards a box on which the natural enclosure of a constraint misses its range. It never shrinks one.
pub(crate) struct Evaluation;

impl Contractor for Evaluation {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let Some(probe) = node.watch.on() else { return node.ranges.evaluate(problem) };
        let see: &mut dyn FnMut(&[Interval], Visit) = &mut |ranges, visit| probe.visit(problem, ranges, visit);
        node.ranges.evaluate_with(problem, see)
    }
}

/// Removes the values of an operand that cannot give an allowed result, operation by operation, to a fixed point.
/// The work is done by [`Ranges`](crate::ranges::Ranges).
pub(crate) struct Hc4;

impl Contractor for Hc4 {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let Some(probe) = node.watch.on() else { return node.ranges.propagate(problem, THRESHOLD) };
        node.ranges.propagate_seen(problem, THRESHOLD, &mut |ranges, visit| probe.visit(problem, ranges, visit))
    }
}

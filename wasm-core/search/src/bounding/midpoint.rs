//! Tries the middle of the box, and the minimiser of its relaxation if a contractor has found one.

use boxwise_interval::Interval;

use super::{Bounder, Verifier};
use crate::problem::Problem;
use crate::workspace::Workspace;

/// A range that is this many times wider than its distance from zero is tried near zero: its middle is no typical value.
const HUGE: f64 = 1e4;
/// From here on the middle of an unbounded range is tried after all, which is the largest float. It shows that even a
/// slowly falling cost has no bound.
const OUTERMOST: f64 = 1e15;

/// The bounder `midpoint`.
pub(crate) struct Midpoint;

/// The middle of a range, or a point near zero in a huge one.
pub(crate) fn middle(bound: Interval) -> f64 {
    let near = 0f64.max(bound.lo()).min(bound.hi());
    let reach = 1.0 + near.abs();
    if bound.width() > HUGE * reach { bound.intersect(Interval::point(near).inflate(reach)).mid() } else { bound.mid() }
}

impl Bounder for Midpoint {
    fn search(&mut self, problem: &Problem, node: &mut Workspace, verifier: &mut Verifier) {
        let coordinate =
            |&bound: &Interval| if bound.is_bounded() || bound.mig() > OUTERMOST { bound.mid() } else { middle(bound) };
        verifier.offer(problem, node.ranges.bounds().iter().map(coordinate));
        verifier.offer(problem, node.hints.point.iter().copied());
        node.ranges.work += 10 * problem.tape.ops().len() as u64;
    }
}

//! InHC4 (Araya, Trombettoni, Neveu and Chabert, 2014): an inner box, by projecting each constraint inwards.
//!
//! Where HC4 keeps every operand value that *may* give an allowed result, this keeps a random part in which *all* do.
//! The constraints are taken in turn, each on the box that the last one left. Within the final box, the cost's gradient
//! picks the point to offer.

use boxwise_interval::{Interval, reverse};
use boxwise_model::tape::{Op, Slot, Sum};

use super::{Bounder, Verifier};
use crate::problem::Problem;
use crate::random::Random;
use crate::workspace::Workspace;

/// The bounder `inhc4`.
#[derive(Default)]
pub(crate) struct InHc4 {
    ranges: Vec<Interval>,
    schedule: Vec<Slot>,
}

impl InHc4 {
    /// Shrinks the variables until a row holds on all of them, rounding errors apart.
    fn fit_row(&mut self, problem: &Problem, root: usize, random: &mut Random) -> Option<()> {
        self.schedule.clear();
        self.schedule.extend(problem.tape.schedule(root));
        for &slot in self.schedule.iter().rev() {
            self.ranges[slot] = problem.tape.ops()[slot].range(&self.ranges);
        }
        let row = problem.rows[root];
        let ranges = &mut self.ranges;
        // Aim a little inside, so that rounding does not undo the work.
        let margin = (1e-14 * (1.0 + ranges[row.slot].mag())).min(0.25 * row.range.width());
        restrict(ranges, row.slot, Interval::new(row.range.lo() + margin, row.range.hi() - margin))?;
        for &slot in &self.schedule {
            let (op, target) = (&problem.tape.ops()[slot], ranges[slot]);
            if op.range(ranges).is_subset(target) {
                continue;
            }
            match *op {
                Op::Sum(ref sum) => fit_sum(sum, target, ranges)?,
                Op::Mul(a, b) => {
                    let (a, b) = if random.coin() { (a, b) } else { (b, a) };
                    ranges[a] = Interval::point(random.within(reverse::mul(target, ranges[b], ranges[a])));
                    let other = reverse::mul(target, ranges[a], ranges[b]);
                    restrict(ranges, b, other)?;
                }
                Op::Div(a, b) => {
                    ranges[b] = Interval::point(random.within(reverse::mul(ranges[a], target, ranges[b])));
                    let dividend = target * ranges[b];
                    restrict(ranges, a, dividend)?;
                }
                Op::Curve(curve, a) => {
                    // The preimage may have several pieces: halve its hull until one is left.
                    for _ in 0..12 {
                        let preimage = curve.reverse(target, ranges[a]);
                        restrict(ranges, a, preimage)?;
                        let (hull, image) = (ranges[a], curve.range(ranges[a]));
                        if image.is_subset(target.inflate(1e-12 * image.mag())) {
                            break;
                        }
                        let side = if random.coin() { Interval::NON_NEGATIVE } else { Interval::NON_POSITIVE };
                        restrict(ranges, a, side + hull.mid())?;
                    }
                }
                Op::Binary(_, a, b) | Op::Chi(_, a, b) => {
                    restrict(ranges, a, target)?;
                    restrict(ranges, b, target)?;
                }
                Op::Var | Op::Const(_) => {}
            }
        }
        Some(())
    }
}

fn restrict(ranges: &mut [Interval], slot: Slot, to: Interval) -> Option<()> {
    ranges[slot] = ranges[slot].intersect(to);
    (!ranges[slot].is_empty()).then_some(())
}

/// Takes the same share off each term, on each side where the sum sticks out.
fn fit_sum(sum: &Sum, target: Interval, ranges: &mut [Interval]) -> Option<()> {
    let whole = sum.range(ranges);
    let (from, to) = ((target.lo() - whole.lo()) / whole.width(), (target.hi() - whole.lo()) / whole.width());
    let (from, to) = (from.max(0.0), to.min(1.0));
    sum.terms().iter().try_for_each(|term| {
        let range = ranges[term.slot];
        let (from, to) = if term.factor > 0.0 { (from, to) } else { (1.0 - to, 1.0 - from) };
        restrict(ranges, term.slot, Interval::new(range.lo() + from * range.width(), range.lo() + to * range.width()))
    })
}

impl Bounder for InHc4 {
    fn search(&mut self, problem: &Problem, node: &mut Workspace, verifier: &mut Verifier) {
        let Some(cost_root) = problem.cost_root() else { return };
        self.ranges.clear();
        self.ranges.extend_from_slice(node.ranges.all());
        node.ranges.work += 60 * self.ranges.len() as u64;
        if (0..problem.rows.len()).try_for_each(|root| self.fit_row(problem, root, &mut node.random)).is_none() {
            return;
        }
        for (variable, slope) in node.slopes.over(problem, &mut node.ranges).jacobian().row(&problem.tape, cost_root) {
            let range = self.ranges[variable];
            let end = if slope.lo() > 0.0 { range.lo() } else { range.hi() };
            if !slope.contains(0.0) && end.is_finite() {
                self.ranges[variable] = Interval::point(end);
            }
        }
        verifier.offer(problem, self.ranges[..problem.size()].iter().map(|range| node.random.within(*range)));
    }
}

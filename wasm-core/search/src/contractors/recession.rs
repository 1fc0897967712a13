//! Bounds the unbounded variables that the model's sums together keep from going to infinity.
//!
//! Let `M` be the largest magnitude among some variables at a solution, and suppose that it is at least `B`. Dividing each
//! sum by `M` gives a row in `u = x/M`, which lies in the unit cube and has a coordinate of 1 or -1. The row's bounds are
//! its old ones times `[0, 1/B]`, so nearly those of the recession cone. If linear programs over the cube prove that no
//! coordinate reaches 1 or -1, then no solution has `M ≥ B`. Unlike `rational`, this takes any coefficients and any size.

use boxwise_interval::Interval;
use boxwise_model::tape::{Op, Slot};

use super::Occasional;
use crate::problem::{Problem, is_vast};
use crate::ranges::Empty;
use crate::relaxation::{MAX_DEFAULT_COLUMNS, Origin, Polytope};
use crate::workspace::Workspace;

/// `B` over the largest of the rows' bounds. It allows for that much amplification by ill-conditioned rows, and leaves
/// the scaled bounds well above the simplex's tolerance.
const HEADROOM: f64 = 1e6;
/// The most times that variables which can escape are set aside, and the rest tried again.
const ROUNDS: usize = 4;

/// The terms of a sum in the variables to bound, and the range of their total.
type Row = (Vec<(Slot, Interval)>, Interval);

/// The contractor `recession`.
#[derive(Default)]
pub(crate) struct Recession {
    polytope: Polytope,
}

/// A row for each sum that restricts the chosen variables.
fn rows(problem: &Problem, ranges: &[Interval], is_chosen: impl Fn(Slot) -> bool) -> Vec<Row> {
    let row = |(slot, op): (Slot, &Op)| {
        let Op::Sum(sum) = op else { return None };
        let (mut terms, mut range) = (Vec::new(), ranges[slot] - sum.constant());
        for (term, &coefficient) in sum.terms().iter().zip(sum.coefficients()) {
            match is_chosen(term.slot) {
                true => terms.push((term.slot, coefficient)),
                false => range -= coefficient * ranges[term.slot],
            }
        }
        (problem.roles[slot].required && !terms.is_empty() && range != Interval::ENTIRE).then_some((terms, range))
    };
    problem.tape.ops().iter().enumerate().filter_map(row).collect()
}

/// The largest finite end of a range; zero without one.
fn finite_size(range: Interval) -> f64 {
    [range.lo(), range.hi()].into_iter().filter(|end| end.is_finite()).fold(0.0, |size, end| end.abs().max(size))
}

impl Recession {
    /// The chosen variables that may be the largest at a solution beyond `bound`. It fails if there is no solution there.
    fn escaping(
        &mut self,
        bounds: &[Interval],
        chosen: &[usize],
        rows: &[Row],
        bound: f64,
    ) -> Result<Vec<usize>, Empty> {
        let shrink = Interval::ONE / Interval::new(bound, f64::INFINITY);
        let cube: Vec<Interval> =
            bounds.iter().map(|&range| (range * shrink).intersect(Interval::new(-1.0, 1.0))).collect();
        self.polytope.begin(&cube, chosen);
        for (terms, range) in rows {
            // No coordinate is beyond 1, so a coefficient's radius bounds the error of taking its middle.
            let widened = terms.iter().fold(*range * shrink, |range, term| range.inflate(term.1.rad()));
            self.polytope.add_row(terms.iter().map(|&(slot, by)| (slot, by.mid())), widened, Origin::Other);
        }
        let mut escaping = Vec::new();
        for &variable in chosen {
            for sign in [1.0, -1.0].into_iter().filter(|&sign| (cube[variable] * sign).lo() <= -1.0) {
                if !self.polytope.minimize(variable, sign)?.is_some_and(|least| least > -1.0) {
                    escaping.push(variable);
                    break;
                }
            }
        }
        Ok(escaping)
    }
}

impl Occasional for Recession {
    const NEEDS: &str = "it needs an unbounded range";

    fn applies(&self, node: &Workspace) -> bool {
        node.ranges.is_vast()
    }

    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let mut chosen: Vec<usize> = (0..problem.size()).filter(|&at| !node.ranges.bounds()[at].is_bounded()).collect();
        for _ in 0..ROUNDS {
            let rows = rows(problem, node.ranges.all(), |slot| chosen.binary_search(&slot).is_ok());
            node.ranges.work += 50 * problem.tape.ops().len() as u64;
            if rows.is_empty() || chosen.len() > MAX_DEFAULT_COLUMNS {
                break;
            }
            let bounds = node.ranges.bounds();
            let of_row =
                |(terms, range): &Row| finite_size(*range) / terms.iter().map(|term| term.1.mag()).fold(0.0, f64::max);
            let size =
                rows.iter().map(of_row).chain(chosen.iter().map(|&at| finite_size(bounds[at]))).fold(1.0, f64::max);
            let bound = HEADROOM * size;
            if is_vast(Interval::point(size / HEADROOM)) {
                break;
            }
            let escaping = self.escaping(bounds, &chosen, &rows, bound).unwrap_or_default();
            node.ranges.work += self.polytope.take_work();
            if escaping.is_empty() {
                return chosen.iter().try_for_each(|&at| node.ranges.narrow(problem, at, Interval::new(-bound, bound)));
            }
            chosen.retain(|variable| !escaping.contains(variable));
        }
        Ok(())
    }
}

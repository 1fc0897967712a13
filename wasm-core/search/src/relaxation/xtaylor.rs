//! X-Taylor (Araya, Trombettoni and Neveu, 2012): first-order Taylor forms at two opposite corners of the box.
//!
//! At a corner `c` each `xᵢ - cᵢ` keeps one sign, so one end of the interval gradient bounds `f(x) - f(c)` from below and
//! the other from above, both linearly. The function must be smooth on the whole box.

use boxwise_interval::Interval;
use boxwise_model::tape::{Enclosure, Slot};

use super::{Linearizer, Origin, Polytope};
use crate::problem::Problem;
use crate::workspace::{Workspace, is_idle, is_smooth};

/// A corner of a box, and the tape's values there.
pub(crate) struct Corner {
    /// Whether each variable is at its upper bound.
    pub upper: Vec<bool>,
    values: Enclosure,
    /// The last linear function.
    pub terms: Vec<(Slot, f64)>,
}

impl Corner {
    pub fn new(problem: &Problem) -> Self {
        Self { upper: vec![false; problem.size()], values: Enclosure::new(&problem.tape), terms: Vec::new() }
    }

    /// Evaluates the tape at the corner that `upper` names, or at a finite one next to it.
    pub fn place(&mut self, problem: &Problem, bounds: &[Interval]) {
        let coordinates = bounds.iter().zip(&mut self.upper).map(|(bound, upper)| {
            *upper = bound.hi().is_finite() && (*upper || bound.lo().is_infinite());
            let end = if *upper { bound.hi() } else { bound.lo() };
            Interval::point(if end.is_finite() { end } else { 0.0 })
        });
        self.values.evaluate(&problem.tape, coordinates);
    }

    /// Fills `terms` with a linear function that, plus some member of the result, lies under (or else over) a root.
    pub fn plane(&mut self, problem: &Problem, slopes: &Enclosure, root: usize, under: bool) -> Interval {
        self.terms.clear();
        let mut constant = self.values.ranges()[problem.tape.roots()[root]];
        for (variable, slope) in slopes.jacobian().row(&problem.tape, root) {
            let factor = if self.upper[variable] == under { slope.hi() } else { slope.lo() };
            if !factor.is_finite() || slopes.ranges()[variable] == Interval::ENTIRE {
                return Interval::ENTIRE;
            }
            constant -= self.values.ranges()[variable] * factor;
            self.terms.push((variable, factor));
        }
        constant
    }
}

/// Adds the Taylor planes at two opposite corners.
pub(crate) struct XTaylor(Corner);

impl XTaylor {
    pub fn new(problem: &Problem) -> Self {
        Self(Corner::new(problem))
    }
}

impl Linearizer for XTaylor {
    fn add_rows(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) {
        let corner = &mut self.0;
        let slopes = node.slopes.over(problem, &mut node.ranges);
        corner.upper.iter_mut().for_each(|upper| *upper = node.random.coin());
        for _ in 0..2 {
            corner.place(problem, node.ranges.bounds());
            node.ranges.work += 30 * problem.tape.ops().len() as u64;
            for (root, &slot) in problem.tape.roots().iter().enumerate() {
                let row = problem.rows.get(root);
                if slot < problem.size() || !is_smooth(problem, slopes, root) {
                    continue;
                }
                let Some(row) = row else {
                    let constant = corner.plane(problem, slopes, root, true);
                    let terms = corner.terms.iter().copied().chain([(slot, -1.0)]);
                    polytope.add_row(terms, Interval::NON_POSITIVE - constant, Origin::Root(root));
                    continue;
                };
                for (under, side) in [(true, Interval::NON_POSITIVE), (false, Interval::NON_NEGATIVE)] {
                    let allowed = row.range + side;
                    if allowed != Interval::ENTIRE && !is_idle(problem, slopes, root) {
                        let constant = corner.plane(problem, slopes, root, under);
                        polytope.add_row(corner.terms.iter().copied(), allowed - constant, Origin::Root(root));
                    }
                }
            }
            corner.upper.iter_mut().for_each(|upper| *upper = !*upper);
        }
    }
}

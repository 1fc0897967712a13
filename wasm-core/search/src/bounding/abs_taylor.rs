//! AbsTaylor: an inner polytope from a Taylor form at any point `c` of the box, not only at a corner.
//!
//! With `[m ± r]` the interval gradient, `g(x) ≤ g(c) + m·(x - c) + r·|x - c|`. The right side is convex, and linear in
//! columns `u ≥ |x - c|`, so the points where it is at most zero form a polytope of feasible points. It holds `c` if `c`
//! is feasible. The cost's linearisation is minimised over it, and the minimiser is offered.

use boxwise_interval::Interval;
use boxwise_model::tape::{Enclosure, Slot};

use super::{Bounder, Verifier};
use crate::problem::Problem;
use crate::relaxation::{MAX_COLUMNS, Origin, Polytope};
use crate::workspace::{Workspace, is_idle, is_smooth};

/// Where the Taylor form is expanded. Without a relaxation's minimiser or an incumbent, it is at the middle.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expansion {
    Middle,
    Random,
    Relaxation,
    Incumbent,
}

/// The bounder `abs-taylor`.
pub(crate) struct AbsTaylor {
    expansion: Expansion,
    center: Vec<f64>,
    values: Enclosure,
    polytope: Polytope,
    /// The ranges of the polytope's own slots: the variables, their distances from the centre, and the cost.
    ranges: Vec<Interval>,
    columns: Vec<Slot>,
    terms: Vec<(Slot, f64)>,
}

impl AbsTaylor {
    pub fn new(problem: &Problem, expansion: Expansion) -> Self {
        Self {
            expansion,
            center: Vec::new(),
            values: Enclosure::new(&problem.tape),
            polytope: Polytope::default(),
            ranges: Vec::new(),
            columns: (0..2 * problem.size()).collect(),
            terms: Vec::new(),
        }
    }

    /// Picks the centre, and starts the polytope with the rows that define the distances.
    fn begin(&mut self, problem: &Problem, node: &mut Workspace) {
        let bounds = node.ranges.bounds();
        self.center.clear();
        self.center.extend(bounds.iter().enumerate().map(|(variable, bound)| {
            let wish = match self.expansion {
                Expansion::Middle => None,
                Expansion::Random => Some(node.random.within(*bound)),
                Expansion::Relaxation => node.hints.point.get(variable).copied(),
                Expansion::Incumbent => node.incumbent.get(variable).copied(),
            };
            wish.map_or(bound.mid(), |at| at.max(bound.lo()).min(bound.hi()))
        }));
        self.values.evaluate(&problem.tape, self.center.iter().map(|&at| Interval::point(at)));
        self.ranges.clear();
        self.ranges.extend_from_slice(bounds);
        self.ranges.extend(bounds.iter().zip(&self.center).map(|(bound, &at)| (*bound - at).abs()));
        self.ranges.push(Interval::ENTIRE);
        self.polytope.begin(&self.ranges, &self.columns);
        for (variable, &at) in self.center.iter().enumerate() {
            for sign in [1.0, -1.0] {
                let terms = [(variable, sign), (bounds.len() + variable, -1.0)];
                self.polytope.add_row(terms, Interval::NON_POSITIVE + sign * at, Origin::Other);
            }
        }
    }
}

impl Bounder for AbsTaylor {
    fn search(&mut self, problem: &Problem, node: &mut Workspace, verifier: &mut Verifier) {
        let (size, Some(cost_root)) = (problem.size(), problem.cost_root()) else { return };
        if 2 * size > MAX_COLUMNS || !node.ranges.bounds().iter().all(|bound| bound.is_bounded()) {
            return;
        }
        self.begin(problem, node);
        let slopes = node.slopes.over(problem, &mut node.ranges);
        for (root, row) in problem.rows.iter().enumerate().filter(|(root, _)| !is_idle(problem, slopes, *root)) {
            if !is_smooth(problem, slopes, root) {
                return;
            }
            // Each side of the row as `sign·g ≤ limit`.
            for (sign, limit) in [(1.0, row.range.hi()), (-1.0, -row.range.lo())] {
                let value = self.values.ranges()[row.slot] * sign;
                let (mut edge, mut scale) = (limit - value.mid(), 0.0);
                self.terms.clear();
                for (variable, slope) in slopes.jacobian().row(&problem.tape, root) {
                    self.terms.extend([(variable, sign * slope.mid()), (size + variable, slope.rad())]);
                    edge += sign * slope.mid() * self.center[variable];
                    scale += slope.mag() * self.ranges[variable].mag();
                }
                // A margin keeps rounding, ours and the simplex's, from pushing the vertex outside.
                edge -= (1e-13 * scale + value.width()).min(0.25 * row.range.width());
                self.polytope.add_row(self.terms.iter().copied(), Interval::NON_POSITIVE + edge, Origin::Root(root));
            }
        }
        self.terms.clear();
        self.terms.extend(slopes.jacobian().row(&problem.tape, cost_root).map(|(at, slope)| (at, slope.mid())));
        self.polytope.define_guide(2 * size, &self.terms);
        if self.polytope.minimize(2 * size, 1.0).is_ok() && self.polytope.has_vertex() {
            verifier.offer(problem, (0..size).map(|variable| self.polytope.value(variable)));
        }
        verifier.offer(problem, self.center.iter().copied());
        node.ranges.work += self.polytope.take_work() + 30 * problem.tape.ops().len() as u64;
    }
}

//! The inner X-Taylor polytope (Araya, Trombettoni, Neveu and Chabert, 2014).
//!
//! A Taylor plane at a corner that lies *over* an inequality's function cuts out only feasible points. The cost's
//! linearisation is minimised over all such planes, and the minimiser is offered.

use boxwise_interval::Interval;
use boxwise_model::tape::Slot;

use super::{Bounder, Verifier};
use crate::problem::Problem;
use crate::relaxation::{Corner, MAX_COLUMNS, Origin, Polytope};
use crate::workspace::{Workspace, is_idle, is_smooth};

/// The bounder `xtaylor`, whose polytope fronts use too.
pub(crate) struct InnerPolytope {
    corner: Corner,
    polytope: Polytope,
    columns: Vec<Slot>,
}

impl InnerPolytope {
    pub fn new(problem: &Problem) -> Self {
        let mut polytope = Polytope::default();
        polytope.spare = 1;
        Self { corner: Corner::new(problem), polytope, columns: (0..problem.size()).collect() }
    }

    /// Starts the polytope afresh for this node. Says whether it could.
    pub fn build(&mut self, problem: &Problem, node: &mut Workspace) -> bool {
        let slopes = node.slopes.over(problem, &mut node.ranges);
        let bounds = node.ranges.bounds();
        if bounds.len() > MAX_COLUMNS || !bounds.iter().all(|bound| bound.is_bounded()) {
            return false;
        }
        self.corner.upper.iter_mut().for_each(|upper| *upper = node.random.coin());
        self.corner.place(problem, bounds);
        self.polytope.begin(node.ranges.all(), &self.columns);
        for (root, row) in problem.rows.iter().enumerate().filter(|(root, _)| !is_idle(problem, slopes, *root)) {
            if !is_smooth(problem, slopes, root) {
                return false;
            }
            for (under, limit) in [(true, row.range.lo()), (false, row.range.hi())] {
                if limit.is_finite() {
                    let constant = self.corner.plane(problem, slopes, root, under);
                    // A margin keeps rounding, ours and the simplex's, from pushing the vertex outside.
                    let size: f64 = self.corner.terms.iter().map(|&(at, by)| by.abs() * bounds[at].mag()).sum();
                    let margin = (1e-13 * size + constant.width()).min(0.25 * row.range.width());
                    let edge = limit - constant.mid() + if under { margin } else { -margin };
                    let side = if under { Interval::NON_NEGATIVE } else { Interval::NON_POSITIVE };
                    self.polytope.add_row(self.corner.terms.iter().copied(), side + edge, Origin::Root(root));
                }
            }
        }
        true
    }

    /// The vertex that minimises a linear function.
    pub fn vertex(&mut self, problem: &Problem, terms: &[(Slot, f64)]) -> Option<Vec<f64>> {
        let slot = problem.tape.ops().len();
        self.polytope.define_guide(slot, terms);
        let found = self.polytope.minimize(slot, 1.0).is_ok() && self.polytope.has_vertex();
        found.then(|| self.columns.iter().map(|&variable| self.polytope.value(variable)).collect())
    }
}

impl Bounder for InnerPolytope {
    fn search(&mut self, problem: &Problem, node: &mut Workspace, verifier: &mut Verifier) {
        let Some(cost_root) = problem.cost_root() else { return };
        if !self.build(problem, node) {
            return;
        }
        let slopes = node.slopes.over(problem, &mut node.ranges).jacobian().row(&problem.tape, cost_root);
        let terms: Vec<_> = slopes.map(|(at, slope)| (at, slope.mid())).collect();
        if let Some(vertex) = self.vertex(problem, &terms) {
            verifier.offer(problem, vertex);
        }
        node.ranges.work += self.polytope.take_work() + 30 * problem.tape.ops().len() as u64;
    }
}

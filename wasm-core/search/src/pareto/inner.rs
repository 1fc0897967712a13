//! Feasible points from the inner X-Taylor polytope, as ibexMop finds them: for each objective, the vertex that is best
//! for it with a little weight on the others. The polytope is convex, so the segment between two vertices is feasible.

use boxwise_interval::Interval;

use super::aim::{Aim, Gap};
use super::explorer::Setting;
use super::point_finder::PointFinder;
use crate::bounding::InnerPolytope;
use crate::workspace::Workspace;

/// The weight of the other objectives, which breaks ties.
const OTHERS: f64 = 0.01;

/// The bounder `xtaylor`, for a front.
pub(super) struct Inner {
    polytope: InnerPolytope,
    /// The node's box without its objectives.
    node: Workspace,
}

impl Inner {
    pub fn new(setting: &Setting, seed: u64) -> Self {
        Self { polytope: InnerPolytope::new(&setting.points), node: Workspace::new(&setting.points, seed) }
    }

    pub fn search(&mut self, setting: &Setting, aim: &Aim, gap: &Gap, bounds: &[Interval], finder: &mut PointFinder) {
        let (problem, node) = (&setting.points, &mut self.node);
        node.load(problem, bounds);
        if !self.polytope.build(problem, node) {
            return;
        }
        let jacobian = node.slopes.over(problem, &mut node.ranges).jacobian();
        let mut ends = Vec::new();
        for best in 0..gap.unit.len() {
            let mut terms = Vec::new();
            for (axis, unit) in gap.unit.iter().enumerate() {
                let weight = if axis == best { 1.0 } else { OTHERS } / unit;
                let slopes = jacobian.row(&problem.tape, problem.rows.len() + axis);
                terms.extend(slopes.map(|(variable, slope)| (variable, weight * slope.mid())));
            }
            let Some(mut point) = self.polytope.vertex(problem, &terms) else { continue };
            finder.try_point(setting, aim, gap, &mut point);
            ends.extend(finder.settle(setting, &mut point, |_| gap.unit.len() == 2));
        }
        if let [a, b] = &ends[..] {
            let (a, b) = if a.vector[0] <= b.vector[0] { (a, b) } else { (b, a) };
            finder.join(setting, aim, gap, a, b);
        }
    }
}

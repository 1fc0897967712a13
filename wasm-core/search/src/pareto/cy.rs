//! The cy contractor (Araya, Campusano and Aliquintui, 2019): a slanted cut under a node's two objectives.
//!
//! A linear program over the lifted relaxation finds how far any point of the node could get past the target where
//! the gap is widest. Its multipliers give the slope, and a second program proves the level. Since the cut only bounds
//! a weighted sum over a relaxation, it loses nothing. In full, the same sum is also held under its greatest value on
//! the front, which removes only dominated points, and the box shrinks to what is left.

use boxwise_interval::Interval;
use boxwise_model::tape::Slot;

use super::aim::{Gap, signed};
use super::explorer::Setting;
use super::lower_set::Cut;
use crate::contractors::Hull;
use crate::ranges::Empty;
use crate::relaxation::{Lifted, Origin, Relaxation};
use crate::workspace::Workspace;

/// The most rounds of tangents for one target.
const ROUNDS: usize = 20;
/// The most targets for one polytope.
const TARGETS: usize = 3;
/// Tangents are added until the depth is this share of the precision, or a round gains too little of it.
const ENOUGH: f64 = 0.3;
/// The largest objective and slope for which a cut is made, so that their products stay finite.
const MAX_MAGNITUDE: f64 = 1e100;
/// A cut that is steeper or flatter than this, in the gap's units, is as good as a bound on one objective.
const MAX_STEEPNESS: f64 = 1e9;

/// Cuts a node's corner off along a slanted line, on the lifted relaxation.
pub(super) struct CyContractor {
    hull: Hull<Lifted>,
    /// The targets left for this polytope. Each takes a column, since rows cannot be taken back.
    pub targets: usize,
}

impl CyContractor {
    pub fn new(setting: &Setting) -> Self {
        let mut hull = Hull::new(Lifted::new(&setting.boxes));
        hull.polytope.spare = TARGETS + 1;
        Self { hull, targets: 0 }
    }

    /// Starts on a node. Says whether it could.
    pub fn begin(&mut self, setting: &Setting, node: &mut Workspace) -> bool {
        let Hull { relaxation, polytope, .. } = &mut self.hull;
        self.targets = polytope.spare - 1;
        setting.image(node.ranges.bounds()).all(|range| range.mag() < MAX_MAGNITUDE)
            && relaxation.build(&setting.boxes, node, polytope)
    }

    /// The weighted sum of the objectives, in a slot of its own.
    fn define_sum(&mut self, setting: &Setting, weights: [f64; 2]) -> Slot {
        let slot = setting.boxes.tape.ops().len() + self.hull.polytope.spare - 1;
        let terms = [0, 1].map(|axis| (setting.points.size() + axis, setting.signs[axis] * weights[axis]));
        self.hull.polytope.define_guide(slot, &terms);
        slot
    }

    /// Raises the node's lower set under a target, by a cut or else by a bound. It leaves its minimiser in the hints.
    pub fn raise(
        &mut self,
        setting: &Setting,
        node: &mut Workspace,
        gap: &Gap,
        eps: f64,
    ) -> Result<Option<Cut>, Empty> {
        let (problem, first) = (&setting.boxes, setting.points.size());
        let Hull { relaxation, polytope, .. } = &mut self.hull;
        self.targets -= 1;
        let level = problem.tape.ops().len() + self.targets;
        let image: Vec<Interval> = setting.image(node.ranges.bounds()).collect();
        let target = |axis: usize| match gap.target[..] {
            [f64::INFINITY, f64::INFINITY] => image[axis].lo(),
            _ => gap.target[axis],
        };
        // With this reach, some level in [-1, 1] lets any point of the node meet the new rows.
        let bound = || (0..2).filter(|&axis| target(axis).is_finite());
        let reach = 2.0 * bound().map(|axis| (image[axis] - target(axis)).mag() / gap.unit[axis]).fold(eps, f64::max);
        if reach > crate::front::MAX_OBJECTIVE {
            return Ok(None);
        }
        for axis in bound() {
            let terms = [(first + axis, setting.signs[axis]), (level, -reach * gap.unit[axis])];
            polytope.add_row(terms, Interval::new(f64::NEG_INFINITY, target(axis)), Origin::Target(axis));
        }
        let mut last = f64::INFINITY;
        for round in 1..=ROUNDS {
            let Some(least) = polytope.minimize(level, 1.0)? else { return Ok(None) };
            let depth = -least * reach;
            let is_enough = depth < ENOUGH * eps || last - depth < 0.05 * depth;
            if is_enough || round == ROUNDS || !relaxation.cut(problem, polytope) {
                break;
            }
            last = depth;
        }
        polytope.write_hints(problem, &mut node.hints);
        relaxation.blame(problem, polytope, &mut node.hints);
        let mut weights = [0.0; 2];
        for (origin, dual) in polytope.multipliers() {
            if let Origin::Target(axis) = origin {
                weights[axis] += dual.abs();
            }
        }
        let slope = weights[0] / weights[1];
        let is_within = |value: f64, most: f64| (1.0 / most..most).contains(&value);
        // The multipliers only choose the slope. The cut's level is proved by a program of its own.
        if is_within(slope * gap.unit[0] / gap.unit[1], MAX_STEEPNESS) && is_within(slope, MAX_MAGNITUDE) {
            let sum = self.define_sum(setting, [slope, 1.0]);
            let level = self.hull.polytope.minimize(sum, 1.0)?;
            return Ok(level.filter(|level| level.is_finite()).map(|level| Cut { slope, level }));
        }
        let axis = usize::from(weights[1] * gap.unit[1] > weights[0] * gap.unit[0]);
        if let Some(least) = polytope.minimize(first + axis, setting.signs[axis])? {
            let range = signed(Interval::new(least, f64::INFINITY), setting.signs[axis]);
            node.ranges.narrow(problem, first + axis, range)?;
        }
        Ok(None)
    }

    /// Holds `slope·f1 + f2` under a ceiling.
    pub fn cap(&mut self, setting: &Setting, slope: f64, ceiling: f64) {
        let sum = self.define_sum(setting, [slope, 1.0]);
        self.hull.polytope.add_row([(sum, 1.0)], Interval::new(f64::NEG_INFINITY, ceiling), Origin::Other);
    }

    /// Shrinks the box to the polytope, whose objectives are first held within the node's present ranges.
    pub fn shrink(&mut self, setting: &Setting, node: &mut Workspace) -> Result<(), Empty> {
        for slot in setting.points.size()..setting.boxes.size() {
            self.hull.polytope.add_row([(slot, 1.0)], node.ranges.all()[slot], Origin::Other);
        }
        self.hull.bound_variables(&setting.boxes, node)
    }
}

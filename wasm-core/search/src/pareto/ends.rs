//! Polishes the ends of a front by local search, so that each is nearly a lexicographic optimum.
//!
//! The gap cannot see a poor end: a point that is best in one objective is within the precision however much it wastes
//! of the others. Nor can such a point be removed later, as its better rival may be worse in that objective by a
//! rounding error. So a point is polished before it joins the archive.

use super::archive::Archive;
use super::explorer::Setting;
use super::local::Descent;
use super::point_finder::PointFinder;
use super::verifier::Found;

/// A descent ends at steps of this share of an objective's unit: about as fine as BFGS resolves in floats.
const PRECISION: f64 = 1e-10;
/// While the other objectives fall, the end's own may rise by this share of its unit. With no room at all, the cap and
/// the constraints would leave a set without an interior.
const ROOM: f64 = 1e-7;
/// A descent meets its cap only roughly, so its result may have used this many times the room.
const OVERSHOOT: f64 = 10.0;

impl PointFinder {
    /// The polished end for each objective in which a point beats the whole archive.
    pub(super) fn ends_from(&mut self, setting: &Setting, point: &Found) -> Vec<Found> {
        let (axes, units) = {
            let archive = setting.archive();
            let is_best = |&axis: &usize| point.vector[axis] < archive.ideal[axis];
            let axes: Vec<usize> = (0..point.vector.len()).filter(is_best).collect();
            if axes.is_empty() || !self.projects() {
                return Vec::new();
            }
            (axes, units(&archive, &point.vector))
        };
        let descent = Descent::new(&setting.objectives, units.clone(), &setting.points.slacks);
        let Some(mut descent) = descent else { return Vec::new() };
        axes.into_iter().map(|axis| self.polish(setting, &mut descent, &units, axis, point)).collect()
    }

    /// Lowers one objective, then the others with that one capped, then the one again to win back what the cap let go.
    fn polish(&mut self, setting: &Setting, descent: &mut Descent, units: &[f64], axis: usize, start: &Found) -> Found {
        let precision: Vec<f64> = units.iter().map(|unit| PRECISION * unit).collect();
        let (mut end, room) = (start.clone(), ROOM * units[axis]);
        for lowers_others in [false, true, false] {
            let mut caps = vec![f64::INFINITY; units.len()];
            let mut target = if lowers_others { end.vector.clone() } else { caps.clone() };
            match lowers_others {
                true => (target[axis], caps[axis]) = (f64::INFINITY, end.vector[axis] + room),
                false => target[axis] = end.vector[axis],
            }
            let mut point = end.point.clone();
            descent.run(&mut point, &end.vector, &target, &caps, &precision);
            let is_better = |vector: &[f64]| {
                vector[axis] <= caps[axis] + OVERSHOOT * room && vector.iter().zip(&target).all(|(new, old)| new < old)
            };
            let better = self.settle(setting, &mut point, |_| true).filter(|found| is_better(&found.vector));
            end = better.unwrap_or(end);
        }
        end
    }
}

/// A unit for each objective: its spread over the archive and one more vector, or else its size.
fn units(archive: &Archive, vector: &[f64]) -> Vec<f64> {
    let points = archive.points();
    let unit = |(axis, &value): (usize, &f64)| {
        let spread = points.iter().map(|point| (point.vector[axis] - value).abs()).fold(0.0, f64::max);
        [spread, value.abs()].into_iter().find(|unit| unit.is_normal()).unwrap_or(1.0)
    };
    vector.iter().enumerate().map(unit).collect()
}

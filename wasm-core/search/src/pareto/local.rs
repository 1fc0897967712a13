//! A local search for a point that beats a target vector by as much as possible in every objective. It only proposes.

use super::Objectives;
use crate::bounding::Sqp;
use crate::problem::Problem;

/// A local search on the objectives joined into one.
pub(super) struct Descent {
    /// The units of the objectives in `problem`.
    units: Vec<f64>,
    problem: Problem,
    pub sqp: Sqp,
}

impl Descent {
    pub fn new(objectives: &Objectives, units: Vec<f64>, slacks: &[f64]) -> Option<Self> {
        let problem = Problem::compile(objectives.scalarized(&units), slacks).ok()?;
        Some(Self { units, sqp: Sqp::new(&problem), problem })
    }

    /// Whether these units are near enough to its own. They only set the direction of the search.
    pub fn suits(&self, units: &[f64]) -> bool {
        self.units.iter().zip(units).all(|(own, wanted)| (0.7..1.4).contains(&(own / wanted)))
    }

    /// Descends from a point with these objectives, and says whether it ended near feasibility. An objective whose
    /// target is infinite is free, and one with a finite cap stays under it. `precision` is a step in each.
    pub fn run(&mut self, point: &mut [f64], vector: &[f64], target: &[f64], caps: &[f64], precision: &[f64]) -> bool {
        let first = self.problem.rows.len() - 2 * self.units.len();
        for (axis, unit) in self.units.iter().enumerate() {
            self.sqp.shifts[first + 2 * axis] = -target[axis] / unit;
            self.sqp.shifts[first + 2 * axis + 1] = -caps[axis] / unit;
        }
        self.sqp.point[..point.len()].copy_from_slice(point);
        self.sqp.point[point.len()] = crate::front::lead(vector, target, &self.units);
        let enough = precision.iter().zip(&self.units).map(|(step, unit)| step / unit).fold(1e-4, f64::min);
        let converged = self.sqp.minimize(&self.problem, |_| enough, 40 + 4 * point.len());
        point.copy_from_slice(&self.sqp.point[..point.len()]);
        converged
    }
}

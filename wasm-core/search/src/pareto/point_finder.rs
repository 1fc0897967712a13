//! Looks for feasible points that improve the front: at given points, and by local search.

use boxwise_interval::Interval;

use super::aim::{Aim, Gap};
use super::explorer::Setting;
use super::local::Descent;
use super::verifier::{Found, FrontVerifier};
use crate::bounding::{MAX_VARIABLES, Sqp};

/// A point joins the archive if it gains this share of the precision. Smaller gains would only fill it.
const WORTH: f64 = 0.05;
/// The most steps towards the constraints from a point that misses them.
const PROJECTIONS: usize = 5;
/// Local search is skipped more often as it keeps failing, but never more than this many times in a row.
const PATIENCE: u32 = 20;
/// A coordinate within this share of a multiple of the next number is tried there. The share is about the simplex's
/// accuracy, and sums of such multiples are exact in floats.
const SNAP: f64 = 1e-8;
const GRID: f64 = 1.0 / 1024.0;

/// One thread's search for points of the front.
pub(super) struct PointFinder {
    pub verifier: FrontVerifier,
    /// Steps towards the constraints; none for a model that is too large.
    projector: Option<Sqp>,
    /// How far inside each inequality to step; empty for no farther than a proof needs.
    pub retreat: Vec<f64>,
    descent: Option<Descent>,
    /// The objectives at the last point looked at, in plain floats.
    vector: Vec<f64>,
    /// Local searches since the last one that paid, and the times that one has been skipped in a row.
    fruitless: u32,
    passed: u32,
    /// Whether a point has been proved only on the grid, which suggests a feasible set without an interior.
    has_snapped: bool,
}

impl PointFinder {
    pub fn new(setting: &Setting, projects: bool) -> Self {
        let problem = &setting.points;
        let projector = (projects && (1..=MAX_VARIABLES).contains(&problem.size())).then(|| Sqp::new(problem));
        Self {
            verifier: FrontVerifier::new(problem),
            projector,
            retreat: Vec::new(),
            descent: None,
            vector: Vec::new(),
            fruitless: 0,
            passed: 0,
            has_snapped: false,
        }
    }

    /// Whether it moves points onto the constraints.
    pub fn projects(&self) -> bool {
        self.projector.is_some()
    }

    /// Proves a point feasible, after moving it onto the constraints if it misses them. It gives up once `wanted`
    /// refuses the objectives in plain floats.
    pub fn settle(&mut self, setting: &Setting, point: &mut [f64], wanted: impl Fn(&[f64]) -> bool) -> Option<Found> {
        let problem = &setting.points;
        let (mut caution, snapped) = (1.0, snapped(point));
        for step in 0..=PROJECTIONS {
            let is_near = self.verifier.glance(problem, point, &mut self.vector);
            if !self.vector.iter().all(|value| value.is_finite()) || !wanted(&self.vector) {
                break;
            }
            if is_near {
                let found = self.verifier.prove(problem, point);
                if found.is_some() {
                    return found;
                }
                caution *= 4.0;
            }
            if step == PROJECTIONS || !self.project(setting, point, caution) {
                break;
            }
        }
        // Without an interior no step leads inside, but a vertex of round numbers may meet the constraints exactly.
        let mut snapped = snapped?;
        let is_near = self.verifier.glance(problem, &mut snapped, &mut self.vector);
        let found = (is_near && wanted(&self.vector)).then(|| self.verifier.prove(problem, &snapped)).flatten()?;
        point.copy_from_slice(&snapped);
        self.has_snapped = true;
        Some(found)
    }

    /// One step towards the constraints. Says whether there was one.
    pub fn project(&mut self, setting: &Setting, point: &mut [f64], caution: f64) -> bool {
        let Some(projector) = &mut self.projector else { return false };
        projector.shifts.clone_from(&self.verifier.blurs);
        projector.shifts.iter_mut().zip(&self.retreat).for_each(|(shift, more)| *shift += more);
        projector.point.copy_from_slice(point);
        let stepped = projector.project(&setting.points, caution);
        point.copy_from_slice(&projector.point);
        stepped
    }

    /// Tries a point, and says how much it gained.
    pub fn try_point(&mut self, setting: &Setting, aim: &Aim, gap: &Gap, point: &mut [f64]) -> f64 {
        let gain = |vector: &[f64]| setting.archive().gain(vector, &gap.unit);
        let Some(found) = self.settle(setting, point, |vector| gain(vector) > WORTH * aim.eps) else {
            // Between round vertices few floats are feasible, but the segment that joins them may be.
            if self.has_snapped && setting.signs.len() == 2 {
                let neighbours = setting.archive().neighbours(&self.vector);
                if let [Some(left), Some(right)] = neighbours {
                    self.join(setting, aim, gap, &left, &right);
                }
            }
            return 0.0;
        };
        let gained = gain(&found.vector);
        let mut added = self.ends_from(setting, &found);
        added.iter().for_each(|end| setting.archive_mut().add_point(end));
        if added.is_empty() || gain(&found.vector) > WORTH * aim.eps {
            setting.archive_mut().add_point(&found);
            added.push(found);
        }
        if setting.signs.len() == 2 {
            added.iter().for_each(|point| self.join_neighbours(setting, aim, gap, point));
        }
        gained
    }

    /// Searches locally from a point, if that has lately been worth it.
    pub fn descend(&mut self, setting: &Setting, aim: &Aim, gap: &Gap, point: &mut [f64]) {
        self.passed += 1;
        if self.projector.is_none() || self.passed <= (self.fruitless / 2).min(PATIENCE) {
            return;
        }
        self.passed = 0;
        let gained = match gap.target.iter().filter(|value| value.is_finite()).count() {
            0 => (0..gap.target.len()).map(|axis| self.anchor(setting, aim, gap, axis, point)).fold(0.0, f64::max),
            1 => self.anchor(setting, aim, gap, usize::from(gap.target[0].is_infinite()), point),
            _ => {
                let free = vec![f64::INFINITY; gap.target.len()];
                let converged = self.run(setting, aim, gap, point, &gap.target, &free);
                if converged { self.try_point(setting, aim, gap, point) } else { 0.0 }
            }
        };
        let paid = gained > (0.1 * gap.size).min(1e6 * aim.eps).max(0.3 * aim.eps);
        self.fruitless = if paid { self.fruitless / 2 } else { self.fruitless + 1 };
    }

    /// Looks for an end of the front: the least of one objective, and then the least of the others at that.
    fn anchor(&mut self, setting: &Setting, aim: &Aim, gap: &Gap, axis: usize, start: &[f64]) -> f64 {
        let (mut point, free) = (start.to_vec(), vec![f64::INFINITY; gap.target.len()]);
        self.verifier.glance(&setting.points, &mut point, &mut self.vector);
        let mut target = free.clone();
        target[axis] = self.vector[axis];
        let converged = self.run(setting, aim, gap, &mut point, &target, &free);
        let Some(first) = converged.then(|| self.settle(setting, &mut point, |_| true)).flatten() else { return 0.0 };
        let (mut caps, slack) = (free, WORTH * aim.eps * gap.unit[axis].min(first.vector[axis].abs().max(1e-3)));
        target.clone_from(&first.vector);
        (target[axis], caps[axis]) = (f64::INFINITY, first.vector[axis] + 1e-3 * slack);
        let converged = self.run(setting, aim, gap, &mut point, &target, &caps);
        let is_as_good = |vector: &[f64]| vector[axis] <= first.vector[axis] + slack;
        let best = converged.then(|| self.settle(setting, &mut point, is_as_good)).flatten().unwrap_or(first);
        self.try_point(setting, aim, gap, &mut best.point.clone())
    }

    fn run(
        &mut self,
        setting: &Setting,
        aim: &Aim,
        gap: &Gap,
        point: &mut [f64],
        target: &[f64],
        caps: &[f64],
    ) -> bool {
        self.verifier.glance(&setting.points, point, &mut self.vector);
        if !self.vector.iter().all(|value| value.is_finite()) {
            return false;
        }
        // The units follow the gap's, and make the front about one across.
        let across = aim.extent.iter().zip(&gap.unit).map(|(extent, unit)| extent / unit).fold(0.0, f64::max);
        let units: Vec<f64> = match setting.archive().len() {
            0 | 1 => self.vector.iter().map(|value| 1.0 + value.abs()).collect(),
            _ => gap.unit.iter().map(|unit| unit * across).collect(),
        };
        if !self.descent.as_ref().is_some_and(|descent| descent.suits(&units)) {
            self.descent = Descent::new(&setting.objectives, units, &setting.points.slacks);
        }
        let precision: Vec<f64> = gap.unit.iter().map(|unit| 0.01 * aim.eps * unit).collect();
        self.descent.as_mut().is_some_and(|descent| descent.run(point, &self.vector, target, caps, &precision))
    }
}

/// The point on the grid next to this one, if there is one.
fn snapped(point: &[f64]) -> Option<Vec<f64>> {
    let snap =
        |&at: &f64| Some((at / GRID).round() * GRID + 0.0).filter(|to| (to - at).abs() <= SNAP * (1.0 + at.abs()));
    point.iter().map(snap).collect()
}

/// The middle of a box. A huge range is taken near zero instead.
pub(super) fn middle(bounds: &[Interval]) -> Vec<f64> {
    bounds.iter().copied().map(crate::bounding::middle).collect()
}

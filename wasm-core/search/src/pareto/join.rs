//! Fills the front of two objectives between two feasible points: ibexMop's upper bounds *ub1* and *ub2*.
//!
//! The segment between the points is proved feasible, and a line is laid over its image. Ub2 halves the segment while
//! that line is far from the image. Each new middle is moved onto the constraints, so the halves follow a curved edge.

use super::Ub;
use super::aim::{Aim, Gap};
use super::explorer::Setting;
use super::point_finder::PointFinder;
use super::verifier::{Found, ProvedSegment};

/// The most halvings.
const DEEPEST: u32 = 7;
/// The share of the precision that the upper bound may take. The rest is for the lower one.
const SHARE: f64 = 0.4;
/// The share of a node's gap to which the front is filled at least: ibexMop's `rh`.
const ROUGH: f64 = 0.1;

/// How closely to follow the front.
struct Fit<'a> {
    aim: &'a Aim,
    tolerance: f64,
}

impl PointFinder {
    pub fn join_neighbours(&mut self, setting: &Setting, aim: &Aim, gap: &Gap, point: &Found) {
        let [left, right] = setting.archive().neighbours(&point.vector);
        left.inspect(|left| self.join(setting, aim, gap, left, point));
        right.inspect(|right| self.join(setting, aim, gap, point, right));
    }

    /// `a` is the better in the first objective, and `b` in the second. While the gap is wide, a rough fit will do.
    pub fn join(&mut self, setting: &Setting, aim: &Aim, gap: &Gap, a: &Found, b: &Found) {
        let tolerance = (SHARE * aim.eps).max(ROUGH * gap.size);
        self.fill(setting, &Fit { aim, tolerance }, a, b, 0);
    }

    fn fill(&mut self, setting: &Setting, fit: &Fit, a: &Found, b: &Found, depth: u32) {
        let scale = &fit.aim.zoomed;
        let ([left, top], [right, bottom]) = (a.pair(), b.pair());
        let (across, down) = ((right - left) / scale[0], (top - bottom) / scale[1]);
        let is_aside = fit.aim.focus.as_ref().is_some_and(|focus| {
            right < focus[0].lo() || left > focus[0].hi() || top < focus[1].lo() || bottom > focus[1].hi()
        });
        // This is how far the step between the two lies from their chord.
        if across <= 0.0 || down <= 0.0 || across * down / (across + down) <= fit.tolerance || is_aside {
            return;
        }
        if setting.ub == Ub::Ub1 {
            let bridge = self.bridge(setting, fit, a, b, f64::INFINITY);
            return bridge.into_iter().for_each(|bridge| setting.archive_mut().add_segment(bridge));
        }
        let mut point: Vec<f64> = a.point.iter().zip(&b.point).map(|(a, b)| 0.5 * a + 0.5 * b).collect();
        let is_between = |vector: &[f64]| vector[0] < right && vector[1] < top;
        let Some(middle) = self.settle(setting, &mut point, is_between) else { return };
        let [x, y] = middle.pair();
        let sag = (down * (x - left) / scale[0] + across * (y - top) / scale[1]) / (across + down);
        let gain = setting.archive().gain(&middle.vector, scale);
        if setting.ub == Ub::Ub2
            && sag.abs() <= fit.tolerance
            && let Some(bridge) = self.bridge(setting, fit, a, b, fit.tolerance + sag.min(0.0))
        {
            return setting.archive_mut().add_segment(bridge);
        }
        if gain > 0.2 * fit.tolerance {
            setting.archive_mut().add_point(&middle);
            if depth < DEEPEST {
                self.fill(setting, fit, a, &middle, depth + 1);
                self.fill(setting, fit, &middle, b, depth + 1);
            }
        }
    }

    /// A proved segment whose line is at most `loss` over the chord of two points. If theirs would cut through a
    /// constraint, both ends first retreat from it.
    fn bridge(&mut self, setting: &Setting, fit: &Fit, a: &Found, b: &Found, loss: f64) -> Option<ProvedSegment> {
        let problem = &setting.points;
        let bridge = self.verifier.bridge(problem, a, b).or_else(|| {
            if self.verifier.bulges.contains(&f64::INFINITY) {
                return None;
            }
            self.retreat.extend(self.verifier.bulges.iter().map(|bulge| 1.15 * bulge));
            let [a, b] = [a, b].map(|end| {
                let mut point = end.point.clone();
                self.project(setting, &mut point, 4.0).then(|| self.settle(setting, &mut point, |_| true))?
            });
            self.retreat.clear();
            self.verifier.bridge(problem, &a?, &b?)
        })?;
        let is_close = bridge.line.iter().zip([a, b]).all(|(line, end)| {
            // Only the part of a shift that crosses the chord is lost.
            let normal = [a.vector[1] - b.vector[1], b.vector[0] - a.vector[0]];
            let rise = normal[0] * (line[0] - end.vector[0]) + normal[1] * (line[1] - end.vector[1]);
            rise <= loss * (normal[0] * fit.aim.zoomed[0] + normal[1] * fit.aim.zoomed[1])
        });
        is_close.then_some(bridge)
    }
}

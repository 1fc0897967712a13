//! What a search for a front has proved so far. Every value is in the model's own sense: for a maximised objective,
//! "lower" and "dominates" point towards greater values.

mod steering;

use boxwise_interval::{Interval, json};
use serde::{Deserialize, Serialize};

pub use steering::Steering;

use crate::Status;

/// The largest magnitude of an objective that is followed, so that products of two do not overflow.
pub(crate) const MAX_OBJECTIVE: f64 = 1e150;

/// A value for each objective, which may be infinite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Number>", into = "Vec<Number>")]
pub struct Vector(pub Vec<f64>);

#[derive(Serialize, Deserialize)]
struct Number(#[serde(with = "json")] f64);

impl From<Vec<Number>> for Vector {
    fn from(numbers: Vec<Number>) -> Self {
        Self(numbers.into_iter().map(|number| number.0).collect())
    }
}

impl From<Vector> for Vec<Number> {
    fn from(vector: Vector) -> Self {
        vector.0.into_iter().map(Number).collect()
    }
}

/// One objective of a front.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Objective {
    /// The variable that stood for it, or else `f1`, `f2` and so on.
    pub name: String,
    /// Whether greater is better.
    pub maximize: bool,
}

/// A point proved feasible, with equations relaxed by `eps_h`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// Its objectives are at least this good.
    pub objectives: Vec<f64>,
    /// Its variables.
    pub point: Vec<f64>,
    /// The node of the search tree in which it was found.
    pub node: u64,
}

/// A straight segment of points proved feasible. The point at any share of the way has objectives at least as good as
/// those at the same share of the way between the two vectors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// The objectives at its two ends.
    pub objectives: [[f64; 2]; 2],
    /// The variables at its two ends.
    pub points: [Vec<f64>; 2],
    /// The node of the search tree in which it was proved.
    pub node: u64,
}

/// The gap within a focus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    /// As [`Front::scale`], but shrunk with the focus.
    pub scale: Vec<f64>,
    /// As [`Front::gap`], for the vectors within the focus.
    #[serde(with = "json")]
    pub gap: f64,
}

/// Encloses the least number of steps of [`Front::scale`] by which a reference point must be worsened to be attained.
/// It is negative if a feasible point is better in every objective.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reference {
    /// The enclosure; empty if no point is feasible.
    pub miss: Interval,
    /// A solution that attains its upper end.
    pub best: Option<Point>,
}

/// An enclosure of a Pareto front: it lies between `lower` and what the points and segments attain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Front {
    /// [`Status::Optimal`] once `gap` is at most `eps`; else infeasible, imprecise, or at a limit.
    pub status: Status,
    /// The names of the decision variables.
    pub variables: Vec<String>,
    /// In the model's order.
    pub objectives: Vec<Objective>,
    /// None of them dominates another.
    pub points: Vec<Point>,
    /// For two objectives, the segments that `upper` runs along.
    pub segments: Vec<Segment>,
    /// Every feasible vector is weakly dominated by a point of this: for two objectives a polyline with the first
    /// rising, for more a set of corners.
    pub lower: Vec<Vector>,
    /// For two objectives a polyline, each point of which is weakly dominated by a feasible vector.
    pub upper: Vec<[f64; 2]>,
    /// The steps of `scale` by which `lower` must be worsened for the front to dominate it.
    #[serde(with = "json")]
    pub gap: f64,
    /// The gap that was asked for.
    pub eps: f64,
    /// All ones for an absolute precision. For a relative one, at most the front's extent in each objective.
    pub scale: Vec<f64>,
    /// How the search was steered. As a job's setting, this repeats the run.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steering: Vec<Steering>,
    /// With a focus, the gap there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub focus: Option<Focus>,
    /// With a reference point, how near the front comes to it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reference: Option<Reference>,
}

impl Segment {
    /// The solution at a share of the way. Its coordinates are rounded, so it may miss a constraint by as much.
    pub fn at(&self, share: f64) -> Point {
        let between = |a: &[f64], b: &[f64]| {
            let mix = |(&a, &b): (&f64, &f64)| (a + share * (b - a)).max(a.min(b)).min(a.max(b));
            a.iter().zip(b).map(mix).collect()
        };
        let objectives = between(&self.objectives[0], &self.objectives[1]);
        Point { objectives, point: between(&self.points[0], &self.points[1]), node: self.node }
    }
}

impl Front {
    /// Whether the search has done all that it was last asked.
    pub fn is_settled(&self) -> bool {
        self.status != Status::Limit || self.focus.as_ref().is_some_and(|focus| focus.gap <= self.eps)
    }

    /// 1 for each minimised objective, and -1 for each maximised one.
    pub fn signs(&self) -> Vec<f64> {
        self.objectives.iter().map(|objective| if objective.maximize { -1.0 } else { 1.0 }).collect()
    }

    /// The solution, also within a segment, whose worst miss of a wished vector is least in steps of `scale`.
    pub fn nearest(&self, wish: &[f64], scale: &[f64]) -> Option<Point> {
        let steps: Vec<f64> = self.signs().iter().zip(scale).map(|(sign, step)| sign * step).collect();
        let miss = |vector: &[f64]| lead(vector, wish, &steps);
        let within = |segment: &Segment| {
            // The two misses are equal where the segment crosses the line through the wish.
            let [from, to] = segment.objectives.map(|[x, y]| (x - wish[0]) / steps[0] - (y - wish[1]) / steps[1]);
            (from * to < 0.0).then(|| segment.at(from / (from - to)))
        };
        let by_miss = |a: &Point, b: &Point| miss(&a.objectives).total_cmp(&miss(&b.objectives));
        let point = self.points.iter().min_by(|a, b| by_miss(a, b)).cloned();
        let is_plane = wish.len() == 2 && steps.len() == 2;
        point.into_iter().chain(self.segments.iter().filter(|_| is_plane).filter_map(within)).min_by(by_miss)
    }
}

/// How far `b` must move along `scale` for `a` to dominate it.
#[inline]
pub(crate) fn lead(a: &[f64], b: &[f64], scale: &[f64]) -> f64 {
    a.iter().zip(b).zip(scale).map(|((a, b), step)| (a - b) / step).fold(f64::NEG_INFINITY, f64::max)
}

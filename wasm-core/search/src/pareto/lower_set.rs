//! What is proved to lie under a node's objective values: a corner and, for two objectives, slanted cuts.

use crate::front::{MAX_OBJECTIVE, lead};
use boxwise_interval::{Interval, round};
use serde::{Deserialize, Serialize};

/// A vector of two objectives.
pub(super) type Pair = [f64; 2];

/// Covers underflow in two products.
const UNDERFLOW: f64 = 1e-300;

/// `slope·f1 + f2 ≥ level`, with a positive slope.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Cut {
    pub slope: f64,
    pub level: f64,
}

/// What lies under all of a node's vectors: its corner, less what cuts have taken off.
#[derive(Clone, Debug, Default)]
pub(super) struct LowerSet {
    pub corner: Vec<f64>,
    /// The steepest first. There are none unless the corner is finite.
    pub cuts: Vec<Cut>,
    /// At or under the points where the corner's sides and the cuts meet in turn; none without cuts.
    vertices: Vec<Pair>,
}

/// At least `a·b + c·d + e`, whatever is infinite.
pub(super) fn dot_up(a: f64, b: f64, c: f64, d: f64, e: f64) -> f64 {
    let (first, second) = (a * b, c * d);
    // Four roundings, each under ε/2 of the magnitudes' sum, and as much again for those of this bound.
    let sum = first + second + e + (4.0 * f64::EPSILON * (first.abs() + second.abs() + e.abs()) + UNDERFLOW);
    if sum.is_nan() { f64::INFINITY } else { sum }
}

impl LowerSet {
    /// The lower set of one vector.
    pub fn at(vector: &[f64]) -> Self {
        Self { corner: vector.to_vec(), ..Self::default() }
    }

    /// The lower set of the vectors in a box that meet some cuts, if there are any such.
    pub fn new(image: &[Interval], cuts: &[Cut]) -> Option<Self> {
        let corner = image.iter().map(|range| range.lo()).collect();
        let mut lower_set = Self { corner, cuts: Vec::new(), vertices: Vec::new() };
        if let [first, second] = *image
            && lower_set.corner.iter().all(|value| value.abs() < MAX_OBJECTIVE)
        {
            for cut in cuts {
                let of_first = round::div_down(round::sub_down(cut.level, second.hi()), cut.slope);
                let of_second = round::sub_down(cut.level, round::mul_up(cut.slope, first.hi()));
                (lower_set.corner[0], lower_set.corner[1]) =
                    (lower_set.corner[0].max(of_first), lower_set.corner[1].max(of_second));
            }
            lower_set.trace(cuts);
        }
        image.iter().zip(&lower_set.corner).all(|(range, &least)| least <= range.hi()).then_some(lower_set)
    }

    /// Keeps the cuts that matter. Leaving one out only lowers the lower set, so rounding does no harm.
    fn trace(&mut self, cuts: &[Cut]) {
        let (left, bottom) = (self.corner[0], Cut { slope: 0.0, level: self.corner[1] });
        let mut sorted = cuts.to_vec();
        sorted.sort_by(|a, b| b.slope.total_cmp(&a.slope).then(b.level.total_cmp(&a.level)));
        sorted.dedup_by_key(|cut| cut.slope);
        let meet = |a: Cut, b: Cut| (Interval::point(a.level) - b.level) / (Interval::point(a.slope) - b.slope);
        let mut starts: Vec<Interval> = Vec::new();
        for cut in sorted.into_iter().chain([bottom]) {
            while self.cuts.last().zip(starts.last()).is_some_and(|(&last, start)| meet(last, cut).hi() <= start.hi()) {
                self.cuts.pop();
                starts.pop();
            }
            starts.push(self.cuts.last().map_or(Interval::point(left), |&last| meet(last, cut)));
            self.cuts.push(cut);
        }
        if self.cuts.len() > 1 {
            let vertex = |(cut, &start): (&Cut, &Interval)| [start.lo(), (start * -cut.slope + cut.level).lo()];
            self.vertices.extend(self.cuts.iter().zip(&starts).map(vertex));
        }
        self.cuts.pop();
    }

    /// The path that the lower set of two objectives takes between its two sides.
    pub fn path(&self) -> &[Pair] {
        if self.vertices.is_empty() { self.corner.as_chunks().0 } else { &self.vertices }
    }

    /// For each side and each cut, at least how far a vector lies over it, in steps of `scale`.
    pub fn heights(&self, [x, y]: Pair, [across, up]: Pair) -> impl Iterator<Item = f64> {
        let sides = [(x - self.corner[0]) / across, (y - self.corner[1]) / up];
        let cuts =
            self.cuts.iter().map(move |cut| dot_up(cut.slope, x, 1.0, y, -cut.level) / (cut.slope * across + up));
        sides.into_iter().chain(cuts)
    }

    /// How far a vector lies over the lower set.
    pub fn height(&self, vector: &[f64], scale: &[f64]) -> f64 {
        match (vector, scale) {
            (&[x, y], &[across, up]) => self.heights([x, y], [across, up]).fold(f64::INFINITY, f64::min),
            _ => -lead(&self.corner, vector, scale),
        }
    }
}

/// Covers the last few roundings of a distance. It keeps the sign.
pub(super) fn widen(distance: f64) -> f64 {
    distance * (1.0 + (8.0 * f64::EPSILON).copysign(distance))
}

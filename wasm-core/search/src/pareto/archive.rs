//! What is proved attainable: a skyline of points and segments for two objectives, an index of points for more.

use std::sync::Arc;

use boxwise_interval::Interval;

use super::index::Index;
use super::lower_set::{LowerSet, widen};
use super::skyline::Skyline;
use super::verifier::{Found, ProvedSegment};

/// What attains a span of the skyline.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Point(Found),
    Segment(Arc<ProvedSegment>),
}

impl Source {
    /// Its left end for 0, and its right end for 1.
    fn end(&self, side: usize) -> &Found {
        match self {
            Self::Point(point) => point,
            Self::Segment(bridge) => &bridge.ends[side],
        }
    }
}

/// The structure that suits the number of objectives.
pub(super) enum Store {
    Two(Skyline<Source>),
    Many(Index<Found>),
}

/// All that is proved attainable and is not dominated.
pub(super) struct Archive {
    pub store: Store,
    /// Counts its changes. A distance that was measured since the last one is still exact.
    pub version: u64,
    /// The least value of each objective among its points.
    pub ideal: Vec<f64>,
}

impl Archive {
    pub fn new(objectives: usize) -> Self {
        let store = if objectives == 2 { Store::Two(Skyline::new(true)) } else { Store::Many(Index::new(objectives)) };
        Self { store, version: 1, ideal: vec![f64::INFINITY; objectives] }
    }

    /// Its spans or its points.
    pub fn len(&self) -> usize {
        match &self.store {
            Store::Two(skyline) => skyline.len(),
            Store::Many(index) => index.len(),
        }
    }

    pub fn add_point(&mut self, point: &Found) {
        self.version += 1;
        self.ideal.iter_mut().zip(&point.vector).for_each(|(least, &value)| *least = least.min(value));
        match &mut self.store {
            Store::Two(skyline) => skyline.add_point(point.pair(), Source::Point(point.clone())),
            Store::Many(index) => index.insert(point.clone()),
        }
    }

    pub fn add_segment(&mut self, bridge: ProvedSegment) {
        bridge.ends.iter().for_each(|end| self.add_point(end));
        if let Store::Two(skyline) = &mut self.store {
            skyline.add_line(bridge.line[0], bridge.line[1], Source::Segment(Arc::new(bridge)));
        }
    }

    /// At least how far a lower set must move along `scale` to be dominated; negative only if it is so strictly. `target`
    /// becomes a vector that a better point there would have to beat.
    pub fn distance(&self, lower_set: &LowerSet, scale: &[f64], target: &mut Vec<f64>) -> f64 {
        target.clear();
        widen(match &self.store {
            Store::Two(skyline) => {
                let (distance, at) = skyline.distance(lower_set, [scale[0], scale[1]]);
                target.extend(at);
                distance
            }
            Store::Many(index) => {
                let distance = index.distance(&lower_set.corner, scale).0;
                let moved =
                    |(at, step): (&f64, &f64)| if distance.is_finite() { at + distance * step } else { distance };
                target.extend(lower_set.corner.iter().zip(scale).map(moved));
                distance
            }
        })
    }

    /// How far a vector must move along `scale` to be dominated.
    pub fn gain(&self, vector: &[f64], scale: &[f64]) -> f64 {
        match &self.store {
            Store::Two(skyline) => skyline.distance(&LowerSet::at(vector), [scale[0], scale[1]]).0,
            Store::Many(index) => index.distance(vector, scale).0,
        }
    }

    /// Dominance peeling: lowers each upper bound of a box to where all that lies beyond is strictly dominated. A
    /// range becomes empty if all of the box is.
    pub fn peel(&self, image: &mut [Interval]) {
        let corner: Vec<f64> = image.iter().map(|range| range.lo()).collect();
        match &self.store {
            Store::Two(skyline) => {
                let caps = skyline.peel([corner[0], corner[1]], image[0].hi());
                image.iter_mut().zip(caps).for_each(|(range, most)| *range = at_most(*range, most));
            }
            Store::Many(index) => {
                for (axis, range) in image.iter_mut().enumerate() {
                    let most = index.least(range.hi(), |vector| {
                        let mut others = vector.iter().zip(&corner).enumerate().filter(|(other, _)| *other != axis);
                        if others.all(|(_, (value, least))| value <= least) { vector[axis] } else { f64::INFINITY }
                    });
                    *range = at_most(*range, most.0);
                }
            }
        }
    }

    /// A proved point that is about the first to dominate a vector as it moves along `scale`.
    pub fn nearest(&self, vector: &[f64], scale: &[f64]) -> Option<&Found> {
        match &self.store {
            Store::Two(skyline) => skyline.onward(vector[0]).next().map(|span| span.source.end(0)),
            Store::Many(index) => index.distance(vector, scale).1,
        }
    }

    /// For two objectives, the nearest proved points on either side of a vector that may trade off with it.
    pub fn neighbours(&self, vector: &[f64]) -> [Option<Found>; 2] {
        const LOOKS: usize = 4;
        let (Store::Two(skyline), &[x, y]) = (&self.store, vector) else { return [None, None] };
        let mut left = skyline.before(x).take(LOOKS).flat_map(|span| [1, 0].map(|side| span.source.end(side)));
        let mut right = skyline.onward(x).take(LOOKS).flat_map(|span| [0, 1].map(|side| span.source.end(side)));
        [
            left.find(|point| point.vector[0] < x && point.vector[1] > y).cloned(),
            right.find(|point| point.vector[0] > x && point.vector[1] < y).cloned(),
        ]
    }

    /// The segments that are part of the front, each once.
    pub fn segments(&self) -> Vec<&ProvedSegment> {
        let Store::Two(skyline) = &self.store else { return Vec::new() };
        let sources = skyline.spans().filter_map(|span| match &span.source {
            Source::Segment(bridge) => Some(&**bridge),
            Source::Point(_) => None,
        });
        let mut segments: Vec<&ProvedSegment> = sources.collect();
        let key = |bridge: &ProvedSegment| [bridge.line[0][0], bridge.line[0][1], bridge.line[1][0], bridge.line[1][1]];
        segments.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        segments.dedup_by_key(|bridge| key(bridge));
        segments
    }

    /// The points that are part of the front or end one of its segments, but for those that another of them dominates.
    pub fn points(&self) -> Vec<&Found> {
        match &self.store {
            Store::Many(index) => index.items(),
            Store::Two(skyline) => {
                let mut points: Vec<_> =
                    skyline.spans().flat_map(|span| [0, 1].map(|side| span.source.end(side))).collect();
                points.sort_by(|a, b| a.vector[0].total_cmp(&b.vector[0]).then(a.vector[1].total_cmp(&b.vector[1])));
                points.dedup_by(|later, kept| later.vector[1] >= kept.vector[1]);
                points
            }
        }
    }
}

fn at_most(range: Interval, most: f64) -> Interval {
    range.intersect(Interval::new(f64::NEG_INFINITY, most))
}

//! Looks for the least and greatest values of a function on a box, in plain floats. It proves nothing.
//!
//! It tries the box's corners and Halton's evenly spread points, then improves the best of them by compass search.

use crate::Interval;
use crate::model::Evaluator;

/// The base of each variable in Halton's sequence.
pub(super) const BASES: [usize; 8] = [2, 3, 5, 7, 11, 13, 17, 19];
/// The points tried besides the corners, and how many of the best are improved.
const POINTS: usize = 255;
const STARTS: usize = 3;
/// Compass search ends at a step of this share of the box, or after this many rounds.
const FINEST: f64 = 1e-13;
const ROUNDS: usize = 120;

/// A function that is being sampled.
pub(super) struct Sampler {
    function: Evaluator,
    point: Vec<f64>,
    /// Whether it has had no value at some point.
    pub has_gaps: bool,
}

/// The digits of `index`, mirrored about the point.
fn halton(mut index: usize, base: usize) -> f64 {
    let (mut share, mut unit) = (0.0, 1.0);
    while index > 0 {
        unit /= base as f64;
        share += unit * (index % base) as f64;
        index /= base;
    }
    share
}

/// Places in a box, as shares of each side: its corners, its middle and `inner` more. Sides of no width are passed over.
pub(super) fn spread(bounds: &[Interval], inner: usize) -> Vec<Vec<f64>> {
    let free: Vec<usize> = (0..bounds.len()).filter(|&side| !bounds[side].is_point()).collect();
    let place = |share: &dyn Fn(usize) -> f64| {
        let mut shares = vec![0.0; bounds.len()];
        free.iter().enumerate().for_each(|(rank, &side)| shares[side] = share(rank));
        shares
    };
    let mut places: Vec<_> = (0..1_u32 << free.len()).map(|bits| place(&|rank| f64::from(bits >> rank & 1))).collect();
    if !free.is_empty() {
        places.push(place(&|_| 0.5));
        places.extend((1..=inner).map(|index| place(&|rank| halton(index, BASES[rank]))));
    }
    places
}

impl Sampler {
    pub fn new(function: Evaluator) -> Self {
        Self { function, point: Vec::new(), has_gaps: false }
    }

    /// The value at a place in a box, if it is a finite one.
    pub fn at(&mut self, bounds: &[Interval], shares: &[f64]) -> Option<f64> {
        let coordinate = |(side, share): (&Interval, &f64)| {
            ((1.0 - share) * side.lo() + share * side.hi()).max(side.lo()).min(side.hi())
        };
        self.point.clear();
        self.point.extend(bounds.iter().zip(shares).map(coordinate));
        let value = self.function.at(&self.point);
        self.has_gaps |= value.is_nan();
        value.is_finite().then_some(value)
    }

    /// From the least value found to the greatest, if there is any.
    pub fn range(&mut self, bounds: &[Interval]) -> Option<Interval> {
        let places = spread(bounds, POINTS);
        let mut found: Vec<_> = places.iter().filter_map(|place| Some((self.at(bounds, place)?, place))).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut least, mut greatest) = (found.first()?.0, found.last()?.0);
        for (&(low, from), &(high, to)) in found.iter().zip(found.iter().rev()).take(STARTS) {
            least = least.min(self.descend(bounds, from.clone(), low, 1.0));
            greatest = greatest.max(-self.descend(bounds, to.clone(), -high, -1.0));
        }
        Some(Interval::new(least, greatest))
    }

    /// The least value of `sign` times the function that steps along the axes reach from a place where it is `best`.
    fn descend(&mut self, bounds: &[Interval], mut place: Vec<f64>, mut best: f64, sign: f64) -> f64 {
        let mut step = 1.0 / 32.0;
        for _ in 0..ROUNDS {
            let before = best;
            for (side, stride) in (0..place.len()).flat_map(|side| [(side, step), (side, -step)]) {
                let from = place[side];
                place[side] = (from + stride).clamp(0.0, 1.0);
                match self.at(bounds, &place) {
                    Some(value) if sign * value < best => best = sign * value,
                    _ => place[side] = from,
                }
            }
            step /= if best < before { 1.0 } else { 2.0 };
            if step < FINEST {
                break;
            }
        }
        best
    }
}

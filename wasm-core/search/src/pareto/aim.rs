//! What the search is working towards: the units of its distances, and the focus and reference point that steer it.

use boxwise_interval::Interval;

use super::archive::Archive;
use super::lower_set::{LowerSet, widen};
use super::{Precision, Steering};

/// The solution nearest to a reference point is enclosed this many times more precisely than the rest of the front.
const FINER: f64 = 100.0;
/// An objective's extent counts as at least this share of its size, or of one. A front may be a single point.
const LEAST_EXTENT: f64 = 1e-5;

/// The precision and the steering that hold at the moment.
#[derive(Clone, Debug)]
pub(super) struct Aim {
    /// The gap that is enough.
    pub eps: f64,
    /// The front's extent in each objective, as last measured.
    pub extent: Vec<f64>,
    /// The unit of the whole front's gap in each objective.
    pub scale: Vec<f64>,
    /// The same within the focus. Without one, it is `scale`.
    pub zoomed: Vec<f64>,
    pub focus: Option<Vec<Interval>>,
    pub reference: Option<Vec<f64>>,
}

/// Where a node is farthest from what is asked.
#[derive(Clone, Debug, Default)]
pub(super) struct Gap {
    /// Compares with [`Aim::eps`].
    pub size: f64,
    /// The vector that a better point would have to beat there.
    pub target: Vec<f64>,
    /// The step in each objective that adds one to the size.
    pub unit: Vec<f64>,
}

/// A range of values, as the range of the objective to minimise, or back.
pub(super) fn signed(range: Interval, sign: f64) -> Interval {
    if sign > 0.0 { range } else { -range }
}

impl Aim {
    pub fn new(precision: Precision, steering: Option<&Steering>, signs: &[f64], extent: Vec<f64>) -> Self {
        let steering = steering.cloned().unwrap_or_default();
        let (eps, scale) = match precision {
            Precision::Absolute(eps) => (eps, vec![1.0; signs.len()]),
            Precision::Relative(eps) => (eps, extent.clone()),
        };
        let focus: Option<Vec<Interval>> = steering
            .focus
            .as_ref()
            .map(|focus| focus.iter().zip(signs).map(|(&range, &by)| signed(range, by)).collect());
        let zoom = |axis: usize| {
            let Some(focus) = &focus else { return scale[axis] };
            // Rounding errors are all that there is to see beyond this.
            let width = focus[axis].width().max(1e-9 * focus[axis].mig()).max(1e-12 * extent[axis]);
            scale[axis] * (width / extent[axis]).min(1.0)
        };
        let zoomed = (0..signs.len()).map(zoom).collect();
        let reference =
            steering.reference.as_ref().map(|point| point.iter().zip(signs).map(|(at, by)| at * by).collect());
        Self { eps: steering.eps.unwrap_or(eps), extent, scale, zoomed, focus, reference }
    }

    /// The gap of a node within the focus, or its whole gap without one. It is `-inf` for a node that cannot matter.
    pub fn focused(&self, archive: &Archive, lower_set: &LowerSet, target: &mut Vec<f64>) -> f64 {
        let Some(focus) = &self.focus else { return archive.distance(lower_set, &self.scale, target) };
        let over = |(range, &least): (&Interval, &f64)| range.intersect(Interval::new(least, f64::INFINITY));
        let seen: Vec<Interval> = focus.iter().zip(&lower_set.corner).map(over).collect();
        LowerSet::new(&seen, &lower_set.cuts)
            .map_or(f64::NEG_INFINITY, |seen| archive.distance(&seen, &self.zoomed, target))
    }

    /// At most how little a node's points can miss the reference by.
    pub fn least_miss(&self, reference: &[f64], lower_set: &LowerSet) -> f64 {
        -widen(lower_set.height(reference, &self.scale))
    }

    pub fn measure(&self, archive: &Archive, lower_set: &LowerSet, gap: &mut Gap) {
        gap.size = self.focused(archive, lower_set, &mut gap.target);
        gap.unit.clone_from(&self.zoomed);
        let Some(reference) = &self.reference else { return };
        let miss = archive.gain(reference, &self.scale);
        let size = FINER * (miss - self.least_miss(reference, lower_set));
        if size > gap.size && miss.is_finite() {
            gap.size = size;
            gap.target = reference.iter().zip(&self.scale).map(|(at, step)| at + miss * step).collect();
            gap.unit = self.scale.iter().map(|step| step / FINER).collect();
        }
    }
}

/// The extent of the archive's points in each objective, if it has any. `ranges` holds all that each can take.
///
/// A few points far out may be dominated in truth, and would loosen a relative precision. So an extent counts as at
/// most twice that of the best nine tenths of the points, or `kept` if that is more.
pub(super) fn extent(archive: &Archive, ranges: &[Interval], kept: &[f64]) -> Option<Vec<f64>> {
    let points = archive.points();
    let last = points.len().checked_sub(1)?;
    let along = |(axis, range): (usize, &Interval)| {
        let mut values: Vec<f64> = points.iter().map(|point| point.vector[axis]).collect();
        values.sort_unstable_by(f64::total_cmp);
        let bulk = 2.0 * (values[last - last / 10] - values[0]);
        let extent = (values[last] - values[0]).min(bulk.max(kept[axis]));
        extent.max(LEAST_EXTENT * values[0].abs().max(range.width().clamp(1e-100, 1.0)))
    };
    Some(ranges.iter().enumerate().map(along).collect())
}

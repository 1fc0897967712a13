//! Which of the nodes that are wider than the precision goes next. Any order is safe: it discards nothing.
//!
//! The orders by a node's corner are those that ibexMop compares its own with (OC, OC3 and OC4).

use boxwise_interval::Interval;

/// The rule that picks a front's next node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrontOrder {
    Widest,
    Diving,
    KWidest,
    WeightedSum,
    Sum,
    Volume,
}

impl FrontOrder {
    /// The greatest rank goes first, and the widest gap among equals. `extent` is the front's, and `ranges` holds all
    /// that each objective can take.
    pub fn rank(self, corner: &[f64], extent: &[f64], ranges: &[Interval]) -> f64 {
        let rank: f64 = match self {
            Self::Widest | Self::Diving | Self::KWidest => 0.0,
            Self::WeightedSum => corner.iter().zip(extent).map(|(least, extent)| -least / extent).sum(),
            Self::Sum => corner.iter().map(|least| -least).sum(),
            Self::Volume => {
                let share = |(least, range): (&f64, &Interval)| ((range.hi() - least) / range.width()).clamp(0.0, 1.0);
                // An objective without bounds, or a constant one, tells no nodes apart.
                corner.iter().zip(ranges).filter(|(_, range)| range.width().is_normal()).map(share).product()
            }
        };
        rank.max(f64::MIN)
    }
}

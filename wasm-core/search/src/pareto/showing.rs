//! The part of the front that a box is up against, for one who looks inside a node.

use boxwise_interval::Interval;

use super::archive::Store;
use super::explorer::Setting;
use super::lower_set::LowerSet;
use crate::inside::{Note, Rivals, tame};

/// What has been found that may beat some of a box.
#[cold]
pub(super) fn rivals(setting: &Setting, bounds: &[Interval], lower_set: Option<&LowerSet>) -> Note {
    let image: Vec<Interval> = setting.image(bounds).collect();
    let tamed = |vector: &[f64]| vector.iter().copied().map(tame).collect();
    let vectors = match &setting.archive().store {
        Store::Two(skyline) => {
            let (edge, near) = (skyline.vertices(), image[0].inflate(4.0 * image[0].width()));
            let first = edge.partition_point(|at| at[0] < near.lo()).saturating_sub(1);
            let end = (edge.partition_point(|at| at[0] <= near.hi()) + 1).min(edge.len());
            edge[first.min(end)..end].iter().map(|at| tamed(at)).collect()
        }
        Store::Many(index) => {
            let worse = |vector: &[f64]| vector.iter().zip(&image).filter(|(at, range)| **at > range.lo()).count();
            let vectors = index.items().into_iter().map(|found| &found.vector[..]);
            vectors.filter(|vector| worse(vector) <= 1).map(tamed).collect()
        }
    };
    let lower_set = lower_set.filter(|lower_set| !lower_set.cuts.is_empty()).map_or(&[][..], LowerSet::path);
    let lower_set = lower_set.iter().map(|at| at.map(tame)).collect();
    Note::Beaten(Box::new(Rivals { signs: setting.signs.clone(), vectors, floor: lower_set }))
}

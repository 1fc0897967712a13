//! Scores a node's variables for a split, where no bisector is named.

use boxwise_interval::Interval;
use boxwise_model::tape::Enclosure;

use super::aim::Gap;
use super::explorer::Setting;
use crate::workspace::{NODE_WORK, Workspace};

/// The weight of the ordinary bisector's scores beside those of probing. It gives every variable its turn.
const MIX: f64 = 0.1;
/// The work of enclosing one operation. Probing encloses them all for each variable, which a huge model cannot afford.
const PROBE_WORK: u64 = 15;

/// Scores the objectives alone, by their widths in the gap's units. That suits a node whose bounds are tight wherever
/// they were worked on: its halves will each get cuts of their own.
pub(super) fn by_objectives(setting: &Setting, node: &Workspace, gap: &Gap, scores: &mut Vec<f64>) {
    scores.clear();
    scores.resize(setting.points.size(), 0.0);
    let widths = setting.image(node.ranges.bounds()).zip(&gap.unit).map(|(range, unit)| range.width() / unit);
    scores.extend(widths.map(|width| width.min(f64::MAX)));
}

/// Scores each variable by how far the objectives can fall from a point when it alone is let go. A variable that can only
/// make them worse scores nothing: it plays no part in the trade-off. The ordinary `scores` keep a small weight.
pub(super) fn by_probing(setting: &Setting, node: &Workspace, gap: &Gap, point: &[f64], scores: &mut [f64]) {
    let (tape, bounds) = (&setting.points.tape, node.ranges.bounds());
    if (point.len() as u64).saturating_mul(PROBE_WORK * tape.ops().len() as u64) > NODE_WORK {
        return;
    }
    let mut enclosure = Enclosure::new(tape);
    let mut least = |free: Option<usize>| -> Vec<f64> {
        let range = |(variable, &at)| if Some(variable) == free { bounds[variable] } else { Interval::point(at) };
        enclosure.evaluate(tape, point.iter().enumerate().map(range));
        let objectives = tape.roots()[setting.points.rows.len()..].iter().zip(setting.image(bounds));
        objectives.map(|(&slot, range)| enclosure.ranges()[slot].lo().max(range.lo())).collect()
    };
    let fixed = least(None);
    scores[point.len()..].fill(0.0);
    let most = scores.iter().fold(f64::MIN_POSITIVE, |most, score| score.max(most));
    for (variable, score) in scores[..point.len()].iter_mut().enumerate() {
        let falls = least(Some(variable)).into_iter().zip(&fixed).zip(&gap.unit);
        let shares = falls.map(|((free, fixed), unit)| (fixed - free) / unit / gap.size);
        *score = MIX * (*score / most) + shares.filter(|share| *share > 0.0).map(|share| share.min(1e100)).sum::<f64>();
    }
}

//! Where to split a range: the slider's positions, and the number that is typed.

use boxwise_core::Interval;

use crate::numbers::as_typed;
use crate::numbers::{digits_for, interval};

/// The part of a range that the slider covers. An infinite end is replaced by a point about as far
/// from the finite end as that is from zero.
fn reach(range: Interval) -> [f64; 2] {
    let stretch = |from: f64| 2.0 * from.abs().clamp(1.0, 1e300);
    match [range.lo(), range.hi()] {
        [lo, hi] if lo.is_finite() && hi.is_finite() => [lo, hi],
        [lo, _] if lo.is_finite() => [lo, lo + stretch(lo)],
        [_, hi] if hi.is_finite() => [hi - stretch(hi), hi],
        _ => [-1.0, 1.0],
    }
}

fn is_inside(range: Interval, at: f64) -> bool {
    range.lo() < at && at < range.hi()
}

/// The point at some share of the way across a range, with no more digits than it takes to be that point.
pub fn point_at(range: Interval, share: f64) -> String {
    let [lo, hi] = reach(range);
    let exact = lo * (1.0 - share) + hi * share;
    let is_near = |at: &f64| (at - exact).abs() <= 0.002 * hi - 0.002 * lo && is_inside(range, *at);
    let rounded = (0..17).filter_map(|digits| format!("{exact:.digits$e}").parse().ok());
    let at = std::iter::once(0.0).chain(rounded).find(is_near).unwrap_or(exact);
    as_typed(at)
}

/// How far across a range a point lies, from 0 to 1.
pub fn share_of(range: Interval, at: f64) -> f64 {
    let [lo, hi] = reach(range).map(|bound| bound / 2.0);
    if lo < hi { ((at / 2.0 - lo) / (hi - lo)).clamp(0.0, 1.0) } else { 0.5 }
}

/// The point that a text names, or why the range cannot be split there.
pub fn read_point(text: &str, range: Interval) -> Result<f64, String> {
    match text.trim().replace('−', "-").parse() {
        Ok(at) if is_inside(range, at) => Ok(at),
        _ if !is_inside(range, range.lo().next_up()) => Err("This range is too narrow to split.".to_owned()),
        _ => Err(format!("Write a number strictly inside {}.", interval(range, digits_for(range, 4, 17)))),
    }
}

/// The first of the variables with the widest range.
pub fn widest(bounds: &[Interval]) -> usize {
    (0..bounds.len()).rev().max_by(|&a, &b| bounds[a].width().total_cmp(&bounds[b].width())).unwrap_or(0)
}

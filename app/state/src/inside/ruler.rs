//! One term on a number line: over it the values that it can take, and under it those that it must take.

use boxwise_core::Interval;

use super::words::{digits, digits_apart, span};
use crate::figure::{Align, Brush, Figure, Ink, Rect, Shape};
use crate::words::shortened;

/// The room that it needs.
pub const HEIGHT: f64 = 70.0;
/// The width of a letter, about.
const LETTER: f64 = 6.2;

/// Draws a term's name, and its two ranges in their colours.
pub fn paint(figure: &mut Figure, area: Rect, name: &str, ranges: [Option<Interval>; 2], inks: [Ink; 2]) {
    let ranges = ranges.map(|range| range.filter(|range| !range.is_empty()));
    let ends = ranges.iter().flatten().flat_map(|range| [range.lo(), range.hi()]).filter(|end| end.abs() < 1e150);
    let all = ends.fold(Interval::EMPTY, |all, end| all.hull(Interval::point(end)));
    let (middle, width) = if all.is_empty() { (0.0, 1.0) } else { (all.mid(), all.width().max(1e-300)) };
    let x = |value: f64| area.centre()[0] + area.width() * (0.76 * (value - middle) / width).clamp(-0.5, 0.5);
    let axis = area.top + 40.0;
    let title = shortened(&format!("{name}, on a number line"), (area.width() / LETTER) as usize);
    figure.paint(Ink::MUTED, 1.0, Brush::Text(11.0), [Shape::Text([area.left, area.top + 8.0], Align::Left, title)]);
    if let [Some(can), Some(must)] = ranges
        && !can.intersect(must).is_empty()
    {
        let both = can.intersect(must);
        let band = Rect::new(x(both.lo()), axis - 10.0, x(both.hi()), axis + 10.0);
        figure.paint(Ink::EDGE, 0.5, Brush::Fill, [Shape::Rect(band)]);
    }
    figure.paint(Ink::MUTED, 1.0, Brush::Stroke(1.0), [Shape::Segment([area.left, axis], [area.right, axis])]);
    for (side, (sign, way)) in [("↑ can take", -1.0), ("↓ must take", 1.0)].into_iter().enumerate() {
        let Some(range) = ranges[side] else { continue };
        let (left, right, y) = (x(range.lo()), x(range.hi()), axis + 6.0 * way);
        let pad = (4.0 - (right - left)).max(0.0) / 2.0;
        let bar = Rect::new(left - pad, y - 4.0, right + pad, y + 4.0);
        figure.paint(inks[side], 0.85, Brush::Fill, [Shape::Rect(bar)]);
        let digits = ranges[1 - side].map_or(digits(range), |other| digits_apart(range, other));
        let label = format!("{sign} {}", span(range, digits));
        let half = (label.chars().count() as f64 * LETTER).min(area.width()) / 2.0;
        let at = [bar.centre()[0].min(area.right - half).max(area.left + half), axis + 18.5 * way];
        figure.paint(inks[side], 1.0, Brush::Text(11.0), [Shape::Text(at, Align::Centre, label)]);
    }
}

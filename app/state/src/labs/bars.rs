//! A bar for each method, over the band that it must cover.

use boxwise_core::Interval;
use boxwise_core::search::registry::Operator;

use super::{TRUTH, look};
use crate::figure::{Align, Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch};
use crate::order::Order;
use crate::viewport::{Frame, Window, range_around, ticks};

/// The room for the methods' names, and for the notes after their bars.
const NAMES: f64 = 152.0;
const NOTES: f64 = 70.0;

/// A chart with a bar for each method's range, over a band for the true range.
pub(super) struct Bars {
    pub registry: &'static [Operator],
    /// Each method's position in the registry, its range and a short note.
    pub bars: Vec<(usize, Option<Interval>, String)>,
    pub focus: usize,
    pub truth: Option<Interval>,
    /// What is in view, if not the bars themselves.
    pub view: Option<[f64; 2]>,
}

impl Bars {
    /// All the bars, unless a few are so long that the rest could not be told apart.
    fn fitted(&self) -> [f64; 2] {
        let ranges = self.bars.iter().filter_map(|(_, range, _)| *range);
        let mut bounded: Vec<Interval> = ranges.filter(|range| range.is_bounded()).collect();
        bounded.order_by(|a, b| a.width().total_cmp(&b.width()));
        let all = bounded.iter().fold(self.truth.unwrap_or(Interval::EMPTY), |all, range| all.hull(*range));
        let typical = bounded.get(bounded.len() / 2).filter(|range| range.width() > 1e-6 * all.width());
        let near = typical.map_or(all, |range| all.intersect(range.inflate(2.0 * range.width())));
        let is_point = near.width() <= 1e-9 * near.mag();
        range_around(if is_point { near.inflate(near.mag().max(1.0) / 2.0) } else { near }, 0.06)
    }

    /// Each row's target is its method's position.
    pub fn figure(&self, [width, height]: Point) -> Figure<usize> {
        let pitch = ((height - 26.0) / self.bars.len().max(1) as f64).min(36.0);
        let area = Rect::new(NAMES, 4.0, (width - NOTES).max(NAMES + 20.0), 4.0 + pitch * self.bars.len() as f64);
        let frame = Frame { window: Window { x: self.view.unwrap_or_else(|| self.fitted()), y: [0.0, 1.0] }, area };
        let mut figure = Figure::default();
        for (value, label) in ticks(frame.window.x, area.width() / 44.0) {
            let x = frame.x(value);
            figure.paint(Ink::GRID, 1.0, Brush::Stroke(1.0), [Shape::Segment([x, area.top], [x, area.bottom + 4.0])]);
            figure.paint(
                Ink::MUTED,
                1.0,
                Brush::Text(10.0),
                [Shape::Text([x, area.bottom + 13.0], Align::Centre, label)],
            );
        }
        let column = |value: f64| frame.x(value).max(area.left).min(area.right);
        let span = |range: Interval, top: f64, bottom: f64| {
            let (left, right) = (column(range.lo()), column(range.hi()));
            let spare = (2.0 - (right - left)).max(0.0) / 2.0;
            Shape::Rect(Rect::new(left - spare, top, right + spare, bottom))
        };
        let band = self.truth.map(|truth| span(truth, area.top, area.bottom));
        figure.paint(TRUTH, 0.16, Brush::Fill, band.clone());
        figure.paint(TRUTH, 0.8, Brush::Stroke(1.0), band);

        for (row, (method, range, note)) in self.bars.iter().enumerate() {
            let (y, half, ink) = (area.top + pitch * (row as f64 + 0.5), (pitch * 0.25).min(7.0), look(*method).0);
            let whole = Rect::new(4.0, y - pitch / 2.0, width - 4.0, y + pitch / 2.0);
            let is_focus = *method == self.focus;
            figure.paint(Ink::ACCENT, 0.09, Brush::Fill, is_focus.then_some(Shape::Rect(whole)));
            if let Some(range) = *range {
                figure.paint(ink, 0.4, Brush::Fill, [span(range, y - half, y + half)]);
                let needed = self.truth.map(|truth| truth.intersect(range)).filter(|part| !part.is_empty());
                figure.paint(ink, 1.0, Brush::Fill, needed.map(|part| span(part, y - half, y + half)));
                for (value, edge, way) in [(range.lo(), area.left, -1.0), (range.hi(), area.right, 1.0)] {
                    let head = vec![[edge, y - half], [edge + 6.0 * way, y], [edge, y + half]];
                    figure.paint(
                        ink,
                        1.0,
                        Brush::Fill,
                        (way * (frame.x(value) - edge) > 0.0).then_some(Shape::Polygon(head)),
                    );
                }
            }
            let name = Shape::Text([12.0, y], Align::Left, self.registry[*method].title.to_owned());
            let note = Shape::Text([width - 12.0, y], Align::Right, note.clone());
            figure.paint(if is_focus { Ink::TEXT } else { Ink::MUTED }, 1.0, Brush::Text(11.0), [name, note]);
            figure.targets.push((whole, *method));
        }
        figure
    }
}

/// The legend, given what the band is.
pub(super) fn legend(truth: &str) -> Vec<Key> {
    vec![Key::new(Swatch::Area, TRUTH, truth), Key::new(Swatch::Area, Ink::PRUNED, "a bar's pale part is its excess")]
}

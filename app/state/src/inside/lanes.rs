//! Intervals on number lines, one under the other: slices, the sides of a box, or stacked scores.

use boxwise_core::Interval;

use super::slide::Pen;
use super::words::digits;
use crate::figure::{Align, Brush, Figure, Ink, Key, Rect, Shape, Symbol};
use crate::numbers::about;
use crate::viewport::{Frame, Window, range_around};
use crate::words::shortened;

/// The height of a lane, from cramped to roomy.
const HEIGHTS: [f64; 2] = [40.0, 76.0];

/// One number line.
#[derive(Clone, Debug, PartialEq)]
pub struct Lane {
    pub label: String,
    /// The numbers, at its right.
    pub text: String,
    /// The part of the line in view.
    pub window: Interval,
    pub marks: Vec<(Pen, Interval)>,
    /// Where to put a cross.
    pub crosses: Vec<Interval>,
}

impl Lane {
    pub fn new(label: &str, text: String, window: Interval, marks: Vec<(Pen, Interval)>) -> Self {
        Self { label: label.to_owned(), text, window, marks, crosses: Vec::new() }
    }
}

/// Lanes under a title. If they are too many, those around the active one are shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Lanes {
    pub title: String,
    pub lanes: Vec<Lane>,
    pub active: Option<usize>,
    /// Whether the ends of each line are numbered.
    pub has_ends: bool,
}

impl Lanes {
    pub fn new(title: &str, lanes: Vec<Lane>, active: Option<usize>) -> Self {
        Self { title: title.to_owned(), lanes, active, has_ends: true }
    }

    pub fn keys(&self) -> Vec<Key> {
        self.lanes.iter().flat_map(|lane| &lane.marks).map(|(pen, _)| pen.key()).collect()
    }

    pub fn paint(&self, figure: &mut Figure, area: Rect) {
        let area = Rect::new(area.left + 14.0, area.top + 24.0, area.right - 14.0, area.bottom);
        let shown = self.lanes.len().min((area.height() / HEIGHTS[0]) as usize).max(1);
        let first = self.active.unwrap_or(0).saturating_sub(shown / 2).min(self.lanes.len().saturating_sub(shown));
        let height = (area.height() / shown as f64).min(HEIGHTS[1]);
        let part = match shown < self.lanes.len() {
            true => format!(" ({} to {} of {})", first + 1, first + shown, self.lanes.len()),
            false => String::new(),
        };
        let letters = (area.width() / 5.9) as usize;
        let title = shortened(&self.title, letters.saturating_sub(part.len())) + &part;
        figure.paint(
            Ink::MUTED,
            1.0,
            Brush::Text(11.0),
            [Shape::Text([area.left, area.top - 14.0], Align::Left, title)],
        );
        for (place, lane) in self.lanes.iter().enumerate().skip(first).take(shown) {
            let top = area.top + (place - first) as f64 * height;
            let has_ends = self.has_ends && height > 54.0;
            let bar = Rect::new(area.left, top + 18.0, area.right, top + 18.0 + (height * 0.32).min(22.0));
            let ink = if self.active.is_none_or(|active| active == place) { Ink::TEXT } else { Ink::MUTED };
            let label = shortened(&lane.label, letters / 2);
            let text = shortened(&lane.text, letters.saturating_sub(label.chars().count() + 2));
            figure.paint(ink, 1.0, Brush::Text(12.0), [Shape::Text([bar.left, top + 8.0], Align::Left, label)]);
            figure.paint(ink, 1.0, Brush::Text(11.0), [Shape::Text([bar.right, top + 8.0], Align::Right, text)]);
            lane.paint(figure, bar, has_ends);
        }
    }
}

impl Lane {
    fn paint(&self, figure: &mut Figure, bar: Rect, has_ends: bool) {
        let ends = range_around(self.window, 0.0);
        let frame = Frame { window: Window { x: ends, y: [0.0, 1.0] }, area: bar };
        let place = |range: Interval| {
            let rect = frame.rect(range, Interval::ENTIRE)?.within(bar.grown(0.5))?;
            let pad = (2.0 - rect.width()).max(0.0) / 2.0;
            Some(Rect::new(rect.left - pad, bar.top, rect.right + pad, bar.bottom))
        };
        figure.paint(Ink::GRID, 1.0, Brush::Fill, [Shape::Rect(bar)]);
        for (pen, rect) in self.marks.iter().filter_map(|(pen, range)| Some((pen, place(*range)?))) {
            if rect.width() > 6.0 {
                let edges = [rect.left, rect.right].map(|x| Shape::Segment([x, bar.top], [x, bar.bottom]));
                figure.paint(Ink::PAPER, 1.0, Brush::Stroke(1.0), edges);
            }
            pen.draw(figure, vec![Shape::Rect(rect)]);
        }
        let wide = self.crosses.iter().filter_map(|&range| place(range)).filter(|rect| rect.width() > 9.0);
        figure.paint(Ink::TEXT, 0.7, Brush::Fill, wide.map(|rect| Symbol::Cross.at(rect.centre(), 3.5)));
        if has_ends {
            let end =
                |x: f64, align, value| Shape::Text([x, bar.bottom + 9.0], align, about(value, digits(self.window)));
            let ends = [end(bar.left, Align::Left, ends[0]), end(bar.right, Align::Right, ends[1])];
            figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), ends);
        }
    }
}

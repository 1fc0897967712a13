//! The timeline, which counts a search's nodes or a plan's moves: a position on it, and the chart behind it.

use crate::figure::{Align, Brush, Figure, Ink, Point, Rect, Shape};
use crate::viewport::ticks;

/// How much of a run is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// Steps that are complete.
    pub done: usize,
    /// How far the next step has come, from 0 up to 1.
    pub part: f64,
    /// Whether everything known is shown.
    pub at_end: bool,
}

impl Moment {
    /// The moment at a cursor, on a timeline of `length` steps. No cursor means the end.
    pub fn new(cursor: Option<f64>, length: usize) -> Self {
        match cursor.map(|cursor| cursor.max(0.0)) {
            Some(cursor) if cursor < length as f64 => {
                Self { done: cursor as usize, part: cursor.fract(), at_end: false }
            }
            _ => Self { done: length, part: 0.0, at_end: true },
        }
    }

    /// The step under way, or else the one just completed.
    pub fn current(self) -> Option<usize> {
        if self.part > 0.0 { Some(self.done) } else { self.done.checked_sub(1) }
    }

    /// The cursor `steps` whole steps away. A step under way counts as the first, in either direction.
    pub fn stepped(self, steps: isize, length: usize) -> Option<f64> {
        let from = if steps < 0 && self.part > 0.0 { self.done + 1 } else { self.done };
        let to = from.saturating_add_signed(steps);
        (to < length).then_some(to as f64)
    }
}

/// One line of a [`Track`].
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its name.
    pub label: &'static str,
    /// Its colour.
    pub ink: Ink,
    /// Its value at the cursor.
    pub value: String,
    /// Positions on the timeline, each with the value that holds from there on.
    pub points: Vec<(f64, f64)>,
}

/// The chart behind the timeline.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    /// Its lines.
    pub series: Vec<Series>,
    /// The values at its bottom and top. Those beyond are drawn at the edge.
    pub range: [f64; 2],
    /// Whether the area between the first two lines is shaded, and not the area under each.
    pub is_band: bool,
}

impl Track {
    /// The corners of a series' staircase, with values scaled from 0 at the bottom to 1 at the top.
    pub fn stairs(&self, series: &Series) -> Vec<(f64, f64)> {
        let scaled = |value: f64| ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(0.0, 1.0);
        let mut corners: Vec<(f64, f64)> = Vec::new();
        for &(at, value) in &series.points {
            corners.extend(corners.last().map(|&(_, before)| (at, before)));
            corners.push((at, scaled(value)));
        }
        corners
    }

    /// The areas to shade, each as its colour and its corners, on a timeline of `length` steps.
    pub fn shades(&self, length: f64) -> Vec<(Ink, Vec<(f64, f64)>)> {
        let lines: Vec<_> = self.series.iter().map(|series| (series.ink, self.stairs(series))).collect();
        match &lines[..] {
            [(_, upper), (_, lower), ..] if self.is_band => {
                vec![(Ink::ACCENT, upper.iter().chain(lower.iter().rev()).copied().collect())]
            }
            _ => lines.iter().map(|(ink, line)| (*ink, [line, &[(length, 0.0), (0.0, 0.0)][..]].concat())).collect(),
        }
    }

    /// The chart as it is saved: without the slider that tells the steps, so over an axis that does.
    pub fn figure(&self, length: f64, [width, height]: Point) -> Figure {
        let (mut figure, area) = (Figure::default(), Rect::new(16.0, 12.0, width - 24.0, height - 22.0));
        let place = |(at, share): (f64, f64)| {
            [area.left + area.width() * at / length.max(1.0), area.bottom - area.height() * share]
        };
        for (step, label) in ticks([0.0, length], length.min(width / 80.0)) {
            let [x, y] = place((step, 0.0));
            figure.paint(Ink::GRID, 1.0, Brush::Stroke(1.0), [Shape::Segment([x, area.top], [x, y + 4.0])]);
            figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), [Shape::Text([x, y + 13.0], Align::Centre, label)]);
        }
        for (ink, corners) in self.shades(length) {
            figure.paint(ink, 0.12, Brush::Fill, [Shape::Polygon(corners.into_iter().map(place).collect())]);
        }
        for series in &self.series {
            let line = Shape::Line(self.stairs(series).into_iter().map(place).collect());
            figure.paint(series.ink, 1.0, Brush::Stroke(1.5), [line]);
        }
        figure
    }
}

//! What the charts of a comparison share: each strategy's colour and marker, axes, and lines.

use crate::figure::{Align, Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch, Symbol};
use crate::viewport::{Frame, Window, ticks};

/// The colours are in `style/compare.css`.
const LOOKS: [(Ink, Symbol); super::MAX_STRATEGIES] = [
    (Ink("strategy-1"), Symbol::Dot),
    (Ink("strategy-2"), Symbol::Square),
    (Ink("strategy-3"), Symbol::Diamond),
    (Ink("strategy-4"), Symbol::Triangle),
];

fn look(strategy: usize) -> (Ink, Symbol) {
    LOOKS[strategy % LOOKS.len()]
}

/// A strategy's entry in a legend.
pub fn key(strategy: usize, label: impl Into<String>) -> Key {
    let (ink, symbol) = look(strategy);
    Key::new(Swatch::Symbol(symbol), ink, label)
}

/// The chart behind the timeline: for each strategy, a bar as long as its run.
pub fn bars(lengths: &[usize], [width, height]: Point) -> Figure {
    let (mut figure, pitch) = (Figure::default(), height / lengths.len().max(1) as f64);
    let longest = lengths.iter().copied().max().unwrap_or(0);
    for (strategy, &length) in lengths.iter().enumerate().filter(|&(_, &length)| length > 0) {
        let ((ink, symbol), y) = (look(strategy), pitch * (strategy as f64 + 0.5));
        let end = width * length as f64 / longest as f64;
        figure.paint(ink, 0.7, Brush::Stroke(2.5), [Shape::Segment([0.0, y], [end, y])]);
        figure.mark(ink, vec![symbol.at([end.min(width - 5.0).max(5.0), y], 3.5)]);
    }
    figure
}

/// A range and its labels. A logarithmic axis counts in exponents.
pub(super) struct Axis {
    range: [f64; 2],
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An even axis, with at most about `count` labels.
    pub fn linear(range: [f64; 2], count: f64) -> Self {
        Self { range, ticks: ticks(range, count) }
    }

    /// The same axis with other labels.
    pub fn labelled(self, label: impl Fn(f64) -> String) -> Self {
        Self { ticks: self.ticks.iter().map(|&(at, _)| (at, label(at))).collect(), ..self }
    }

    /// An axis that is labelled at whole numbers only, and starts at one.
    pub fn whole([lo, hi]: [f64; 2], count: f64, label: impl Fn(f64) -> String) -> Self {
        let lo = lo.floor();
        let hi = hi.max(lo + 1.0);
        Self::linear([lo, hi], count.max(2.0).min(hi - lo)).labelled(label)
    }
}

/// Axes on a canvas, and what has been drawn in them. Each target is its own tooltip.
pub(super) struct Chart {
    frame: Frame,
    pub figure: Figure<String>,
}

impl Chart {
    /// Empty axes.
    pub fn new(across: Axis, up: Axis, [width, height]: Point) -> Self {
        let longest = up.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0).max(4);
        let area = Rect::new(18.0 + 6.2 * longest as f64, 10.0, width - 24.0, height - 22.0);
        let frame = Frame { window: Window { x: across.range, y: [up.range[1], up.range[0]] }, area };
        let (mut figure, mut rules, mut labels) = (Figure::default(), Vec::new(), Vec::new());
        for (value, label) in across.ticks {
            let x = frame.x(value);
            rules.push(Shape::Segment([x, area.top], [x, area.bottom + 4.0]));
            labels.push(Shape::Text([x, area.bottom + 13.0], Align::Centre, label));
        }
        for (value, label) in up.ticks {
            let y = frame.y(value);
            rules.push(Shape::Segment([area.left - 4.0, y], [area.right, y]));
            labels.push(Shape::Text([area.left - 8.0, y], Align::Right, label));
        }
        figure.paint(Ink::GRID, 1.0, Brush::Stroke(1.0), rules);
        figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), labels);
        Self { frame, figure }
    }

    /// A point's pixel. One that is off the chart, or infinite, is put just outside it.
    fn place(&self, [x, y]: Point) -> Point {
        let Rect { left, top, right, bottom } = self.frame.area;
        [self.frame.x(x).max(left).min(right), self.frame.y(y).max(top - 6.0).min(bottom + 6.0)]
    }

    /// Draws a strategy's line.
    pub fn line(&mut self, strategy: usize, brush: Brush, points: impl IntoIterator<Item = Point>) {
        let line = Shape::Line(points.into_iter().map(|point| self.place(point)).collect());
        self.figure.clip = Some(self.frame.area.grown(2.0));
        self.figure.paint(look(strategy).0, 0.85, brush, [line]);
        self.figure.clip = None;
    }

    /// Draws a strategy's marker, at the edge if the point is off the chart.
    pub fn mark(&mut self, strategy: usize, point: Point, tooltip: String) {
        let ((ink, symbol), [x, y]) = (look(strategy), self.place(point));
        let at = [x, y.max(self.frame.area.top).min(self.frame.area.bottom)];
        self.figure.mark(ink, vec![symbol.at(at, 4.0)]);
        self.figure.targets.push((Rect::around(at, 8.0), tooltip));
    }
}

//! Parallel coordinates: an axis for each objective, and a line for each point. A brush on an axis is its filter.

use boxwise_core::Interval;
use boxwise_core::search::pareto::Point as Solution;

use super::scene::PIN;
use super::{Scene, Target};
use crate::figure::{Align, Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch};
use crate::numbers::about;
use crate::viewport::range_around;

/// The most lines that pass the filters, and the most that do not.
const MAX_LINES: usize = 700;
/// The least pixels between axes at which the variables get some too.
const ROOM: f64 = 64.0;
/// Pixels from an axis within which a press brushes it.
const REACH: f64 = 12.0;

/// The axes, placed on a canvas.
pub struct Parallel<'a> {
    scene: &'a Scene<'a>,
    area: Rect,
    /// Each column's values at the bottom and at the top.
    ranges: Vec<[f64; 2]>,
}

impl<'a> Parallel<'a> {
    /// The axes on a canvas of this size.
    pub fn new(scene: &'a Scene<'a>, [width, height]: Point) -> Self {
        let area = Rect::new(34.0, 40.0, width - 34.0, height - 22.0);
        let has_room = area.width() >= ROOM * (scene.columns() - 1) as f64;
        let columns = 0..if has_room { scene.columns() } else { scene.objectives() };
        Self { scene, area, ranges: columns.map(|column| range_around(scene.extent(column), 0.0)).collect() }
    }

    fn x(&self, column: usize) -> f64 {
        self.area.left + self.area.width() * column as f64 / (self.ranges.len() - 1) as f64
    }

    fn y(&self, column: usize, value: f64) -> f64 {
        let [bottom, top] = self.ranges[column];
        self.area.bottom - self.area.height() * ((value - bottom) / (top - bottom)).clamp(-0.02, 1.02)
    }

    fn line(&self, solution: &Solution) -> Vec<Point> {
        let vertex = |column| [self.x(column), self.y(column, self.scene.value(solution, column))];
        (0..self.ranges.len()).map(vertex).collect()
    }

    /// The column whose axis is at a pixel.
    pub fn axis_at(&self, [x, _]: Point) -> Option<usize> {
        (0..self.ranges.len()).find(|&column| (self.x(column) - x).abs() <= REACH)
    }

    /// The range of a column between two heights. Past an end of the axis it is open.
    pub fn brushed(&self, column: usize, from: f64, to: f64) -> Interval {
        let [bottom, top] = self.ranges[column];
        let value = |y: f64| match (self.area.bottom - y) / self.area.height() {
            ..0.0 => f64::NEG_INFINITY,
            share if share > 1.0 => f64::INFINITY,
            share => bottom + share * (top - bottom),
        };
        let range = Interval::new(value(from.max(to)), value(from.min(to)));
        if range.width() > 0.0 { range } else { Interval::ENTIRE }
    }

    /// The solution whose line passes nearest to a pixel.
    pub fn pick(&self, [x, y]: Point) -> Option<Solution> {
        let last = self.ranges.len() - 1;
        let place = ((x - self.area.left) / self.area.width() * last as f64).clamp(0.0, last as f64);
        let left = (place as usize).min(last - 1);
        let distance = |solution: &Solution| {
            let [a, b] = [left, left + 1].map(|column| self.y(column, self.scene.value(solution, column)));
            (a + (place - left as f64) * (b - a) - y).abs()
        };
        self.scene.closest(distance, |_, _| 0.5)
    }

    /// The picture.
    pub fn figure(&self) -> Figure<Target> {
        let (scene, area, mut figure) = (self.scene, self.area, Figure::default());
        if area.width() < 8.0 || area.height() < 8.0 {
            return figure;
        }
        let (passing, others): (Vec<_>, Vec<_>) = scene.front.points.iter().partition(|point| scene.passes(point));
        for (points, ink, strength) in [(others, Ink::PRUNED, 0.4), (passing, Ink::PROVED, 1.0)] {
            let shown: Vec<_> = points.iter().step_by(points.len().div_ceil(MAX_LINES).max(1)).collect();
            let opacity = strength * (4.0 / (shown.len() as f64).sqrt()).min(0.7);
            // Lines within one layer do not darken each other, so they are spread over several to show their density.
            for layer in shown.chunks(12) {
                figure.paint(ink, opacity, Brush::Stroke(1.0), layer.iter().map(|point| Shape::Line(self.line(point))));
            }
        }
        for (column, &[bottom, top]) in self.ranges.iter().enumerate() {
            let x = self.x(column);
            let text = |y: f64, text: String| Shape::Text([x, y], Align::Centre, text);
            figure.paint(Ink::MUTED, 1.0, Brush::Stroke(1.0), [Shape::Segment([x, area.top], [x, area.bottom])]);
            figure.paint(Ink::TEXT, 1.0, Brush::Text(11.0), [text(area.top - 27.0, scene.name(column).to_owned())]);
            let ends = [text(area.top - 11.0, about(top, 3)), text(area.bottom + 12.0, about(bottom, 3))];
            figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), ends);
            let brush = scene.view.ranges.get(&column).filter(|range| !range.is_empty()).map(|range| {
                Shape::Rect(Rect::new(x - 7.0, self.y(column, range.hi()), x + 7.0, self.y(column, range.lo())))
            });
            figure.paint(Ink::ACCENT, 0.2, Brush::Fill, brush.clone());
            figure.paint(Ink::ACCENT, 1.0, Brush::Stroke(1.25), brush);
        }
        let picked = scene.picked();
        for (solution, ink) in
            scene.pins().map(|(.., pin)| (pin, PIN)).chain(picked.iter().map(|picked| (picked, Ink::TEXT)))
        {
            figure.paint(Ink::PAPER, 0.8, Brush::Stroke(4.0), [Shape::Line(self.line(solution))]);
            figure.paint(ink, 1.0, Brush::Stroke(2.0), [Shape::Line(self.line(solution))]);
        }
        scene.marks(&mut figure, area.grown(12.0), |solution| self.line(solution)[0]);
        figure
    }

    /// The legend.
    pub fn legend(scene: &Scene) -> Vec<Key> {
        let own = [
            Key::new(Swatch::Line, Ink::PROVED, "feasible point"),
            Key::new(Swatch::Area, Ink::ACCENT, "filter: drag along an axis"),
        ];
        own.into_iter().chain(scene.common_keys()).collect()
    }
}

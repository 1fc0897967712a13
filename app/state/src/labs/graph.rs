//! The function's graph, with the interval, the sampled range and the enclosure in focus.

use boxwise_core::Interval;
use boxwise_core::search::registry::ENCLOSURES;

use super::{Study, TRUTH, look};
use crate::figure::{Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch, Symbol};
use crate::viewport::{Frame, Window, range_around};

/// The share of the graph's columns that may leave the view at either end, as those beside a pole do.
const OUTLIERS: usize = 16;

impl Study<'_> {
    /// The values worth seeing: most of the graph, the sampled range, and as much of the enclosure as leaves them legible.
    pub fn heights(&self) -> Interval {
        let mut values: Vec<f64> = self.found.graph.iter().flatten().flat_map(|&[_, lo, hi]| [lo, hi]).collect();
        values.sort_unstable_by(f64::total_cmp);
        let inner = &values[values.len() / OUTLIERS..values.len() - values.len() / OUTLIERS];
        let most = inner.first().zip(inner.last()).map_or(Interval::EMPTY, |(&lo, &hi)| Interval::new(lo, hi));
        let sampled = self.rung().sampled.filter(|_| self.rung().common().is_bounded());
        let seen = most.hull(sampled.unwrap_or(Interval::EMPTY));
        let enclosure = self.range(self.lab.focus()).filter(|range| range.is_bounded()).unwrap_or(seen);
        if seen.width() > 1e-9 * seen.mag() {
            return seen.hull(enclosure.intersect(seen.inflate(3.0 * seen.width())));
        }
        let all = seen.hull(enclosure);
        if all.width() > 1e-9 * all.mag() { all } else { all.inflate(all.mag().max(1.0)) }
    }

    /// The graph's axes, for a stretch of its variable and some [`heights`](Self::heights).
    pub fn frame(across: [f64; 2], heights: Interval, size: Point, labelled: bool) -> Frame {
        let [bottom, top] = range_around(heights, 0.14);
        Frame::new(Window { x: across, y: [top, bottom] }, size, labelled)
    }

    /// The figure. In a drag, the interval is a moment ahead of the numbers.
    pub fn graph(&self, frame: &Frame, labelled: bool) -> Figure<usize> {
        let (mut figure, area, ink) = (Figure::default(), frame.area, look(self.lab.focus()).0);
        if labelled {
            frame.paint_grid(&mut figure);
        }
        figure.clip = Some(area);
        let [lo, hi] = self.lab.interval();
        let side = Interval::new(lo, hi);
        figure.paint(Ink::MUTED, 0.07, Brush::Fill, frame.rect(side, Interval::ENTIRE).map(Shape::Rect));
        for (ink, range, tint) in [(ink, self.range(self.lab.focus()), 0.16), (TRUTH, self.rung().sampled, 0.24)] {
            let shape = range.and_then(|range| frame.rect(side, range)).map(Shape::Rect);
            figure.paint(ink, tint, Brush::Fill, shape.clone());
            figure.paint(ink, 1.0, if ink == TRUTH { Brush::Dashes(1.5) } else { Brush::Stroke(1.5) }, shape);
        }

        let place = |at: f64, value: f64| [frame.x(at), frame.y(value).max(area.top - 1e4).min(area.bottom + 1e4)];
        for piece in &self.found.graph {
            let [below, above] =
                [1, 2].map(|end| piece.iter().map(|column| place(column[0], column[end])).collect::<Vec<_>>());
            if below != above {
                let band = Shape::Polygon(below.iter().chain(above.iter().rev()).copied().collect());
                figure.paint(Ink::TEXT, 0.12, Brush::Fill, [band]);
                figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.6), [Shape::Line(above)]);
            }
            figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.6), [Shape::Line(below)]);
        }

        let [left, right] = [lo, hi].map(|end| frame.x(end).max(area.left - 20.0).min(area.right + 20.0));
        let range = self.range(self.lab.focus()).unwrap_or(Interval::EMPTY);
        for (value, edge, way) in [(range.hi(), area.top, -1.0), (range.lo(), area.bottom - 14.0, 1.0)] {
            let (x, base) = ((left + right) / 2.0, edge - 10.0 * way);
            if !range.is_empty() && way * (frame.y(value) - edge) > 14.0 {
                figure.mark(ink, vec![Shape::Polygon(vec![[x - 6.0, base], [x, edge - 2.0 * way], [x + 6.0, base]])]);
            }
        }
        figure.paint(
            Ink::MUTED,
            0.7,
            Brush::Stroke(1.0),
            [left, right].map(|x| Shape::Segment([x, area.top], [x, area.bottom])),
        );
        if labelled {
            frame.paint_names(&mut figure, [&self.lab.abscissa(), "f"]);
        }
        figure.clip = Some(Rect { bottom: area.bottom + 8.0, ..area });
        figure.paint(Ink::TEXT, 1.0, Brush::Stroke(3.0), [Shape::Segment([left, area.bottom], [right, area.bottom])]);
        figure.mark(Ink::TEXT, [left, right].map(|x| Shape::Circle([x, area.bottom], 5.0)).into());
        figure
    }

    /// The graph's legend.
    pub fn graph_legend(&self) -> Vec<Key> {
        let (focus, abscissa) = (self.lab.focus(), self.lab.abscissa());
        let others: Vec<String> = self.lab.variables().into_iter().filter(|name| *name != abscissa).collect();
        vec![
            match others.is_empty() {
                true => Key::new(Swatch::Line, Ink::TEXT, "f"),
                false => Key::new(Swatch::Area, Ink::PRUNED, format!("f, over all {}", others.join(", "))),
            },
            Key::new(Swatch::Symbol(Symbol::Dot), Ink::TEXT, "the interval"),
            Key::new(Swatch::Dashes, TRUTH, "sampled range"),
            Key::new(Swatch::Area, look(focus).0, ENCLOSURES[focus].title),
        ]
    }
}

//! Each method's excess against the box's width, on logarithmic axes, where its order is its slope.

use boxwise_core::search::registry::ENCLOSURES;

use super::{Study, key, look};
use crate::figure::{Align, Brush, Figure, Ink, Key, Point, Rect, Shape};
use crate::numbers::about;
use crate::order::Order;
use crate::viewport::{Frame, Window, ticks};

/// The height of the lanes for what no logarithm shows: an excess that is zero, or infinite.
const LANE: f64 = 16.0;

/// The whole powers of ten in a range of exponents, with their labels.
fn decades([a, b]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let whole = ticks([a, b], count.min((b - a).abs())).into_iter();
    whole
        .map(|(power, _)| {
            (
                power,
                if power.abs() < 4.0 { about(10f64.powf(power), 1) } else { format!("1e{power}").replace('-', "−") },
            )
        })
        .collect()
}

impl Study<'_> {
    /// A method's widths and excesses, as exponents.
    fn exponents(&self, method: usize) -> Vec<Point> {
        let rungs = self.found.rungs.iter().filter(|rung| rung.width > 0.0);
        rungs.filter_map(|rung| Some([rung.width.log10(), rung.excess(method)?.log10()])).collect()
    }

    /// Whether the chart has anything to show.
    pub fn converges(&self) -> bool {
        self.exponents(self.lab.focus()).len() > 1
    }

    /// The chart. Each marker's target is its method.
    pub fn convergence(&self, [width, height]: Point) -> Figure<usize> {
        let (mut figure, focus, mut methods) = (Figure::default(), self.lab.focus(), self.lab.shown());
        if !self.converges() {
            return figure;
        }
        methods.order_by_key(|&method| method == focus);
        let points: Vec<Point> = methods.iter().flat_map(|&method| self.exponents(method)).collect();
        let extent = |axis: usize| {
            let finite = points.iter().map(|point| point[axis]).filter(|value| value.is_finite());
            let [lo, hi] = finite.fold([f64::MAX, f64::MIN], |[lo, hi], value| [lo.min(value), hi.max(value)]);
            if lo <= hi { [lo, hi] } else { [-3.0, 0.0] }
        };
        let ([narrow, wide], [least, most]) = (extent(0), extent(1));
        let has_poles = points.iter().any(|point| point[1] == f64::INFINITY);
        let area = Rect::new(50.0, if has_poles { 8.0 + LANE } else { 8.0 }, width - 16.0, height - 28.0 - LANE);
        let window = Window { x: [narrow - 0.1, wide + 0.1], y: [most.max(least + 1.0) + 0.3, least - 0.3] };
        let frame = Frame { window, area };

        let (mut rules, mut labels) = (Vec::new(), Vec::new());
        for (power, label) in decades(window.x, area.width() / 56.0) {
            let x = frame.x(power);
            rules.push(Shape::Segment([x, area.top], [x, area.bottom + LANE + 6.0]));
            labels.push(Shape::Text([x, area.bottom + LANE + 17.0], Align::Centre, label));
        }
        let levels = decades(window.y, area.height() / 28.0).into_iter().map(|(power, label)| (frame.y(power), label));
        let lanes = [(area.bottom + LANE, "none".to_owned()), (area.top - LANE, "∞".to_owned())];
        for (y, label) in levels.chain(lanes.into_iter().take(1 + usize::from(has_poles))) {
            rules.push(Shape::Segment([area.left - 4.0, y], [area.right, y]));
            labels.push(Shape::Text([area.left - 7.0, y], Align::Right, label));
        }
        figure.paint(Ink::GRID, 1.0, Brush::Stroke(1.0), rules);
        figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), labels);

        let place = |[x, y]: Point| [frame.x(x), frame.y(y).max(area.top - LANE).min(area.bottom + LANE)];
        for method in methods {
            let ((ink, symbol), line) = (look(method), self.exponents(method).into_iter().map(place));
            let (line, is_focus): (Vec<Point>, _) = (line.collect(), method == focus);
            let (opacity, thickness, radius) = if is_focus { (1.0, 2.4, 4.0) } else { (0.75, 1.2, 2.8) };
            figure.paint(ink, opacity, Brush::Stroke(thickness), [Shape::Line(line.clone())]);
            // Methods often coincide, so those out of focus mark different points of their lines.
            let marked = line.iter().enumerate().filter(|(rung, _)| is_focus || rung % 3 == method % 3);
            figure.mark(ink, marked.map(|(_, &point)| symbol.at(point, radius)).collect());
            figure.targets.extend(line.iter().map(|&point| (Rect::around(point, 7.0), method)));
        }
        frame.paint_names(&mut figure, ["width", "excess"]);
        figure
    }

    /// The chart's legend.
    pub fn convergence_legend(&self) -> Vec<Key> {
        self.lab.shown().into_iter().map(|method| key(ENCLOSURES, method)).collect()
    }
}

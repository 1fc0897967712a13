//! Two unknowns of a linear system: each preconditioner's box, the hull and, if there are no others, the solutions.

use boxwise_core::Interval;
use boxwise_core::question::Row;
use boxwise_core::search::registry::PRECONDITIONERS;

use super::trial::unknown;
use super::{TRUTH, Trial, look};
use crate::figure::{Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch, Symbol};
use crate::order::Order;
use crate::viewport::{Frame, Window, range_around};

/// The part of a convex polygon where `level` is not positive.
fn clipped(polygon: &[Point], level: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (here, there) = (level(from), level(to));
        kept.extend((here <= 0.0).then_some(from));
        if (here <= 0.0) != (there <= 0.0) {
            kept.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * here / (here - there)));
        }
    }
    kept
}

/// The solutions in a box of some equations in two unknowns: a polygon for each quadrant that has any. It is computed in
/// floats, with a little slack so that a line or a point is not lost.
fn solution_set(rows: &[Row], bounds: [Interval; 2]) -> Vec<Vec<Point>> {
    let quadrant = |signs: usize| {
        let is_negative = |axis: usize| signs >> axis & 1 == 1;
        let half = |axis| if is_negative(axis) { Interval::NON_POSITIVE } else { Interval::NON_NEGATIVE };
        let [x, y] = [0, 1].map(|axis| bounds[axis].intersect(half(axis)));
        let mut polygon = vec![[x.lo(), y.lo()], [x.hi(), y.lo()], [x.hi(), y.hi()], [x.lo(), y.hi()]];
        polygon.retain(|_| !x.is_empty() && !y.is_empty());
        for (half, sign) in rows.iter().flat_map(|row| row.halves(is_negative).into_iter().zip([1.0, -1.0])) {
            let ([a, b], right) = ([0, 1].map(|axis| half.entries[axis].mid()), half.right);
            let limit = if sign > 0.0 { right.hi() } else { right.lo() };
            let slack = 1e-7 * (a.abs() * bounds[0].width() + b.abs() * bounds[1].width());
            polygon = clipped(&polygon, |[x, y]| sign * (a * x + b * y - limit) - slack);
        }
        polygon
    };
    (0..4).map(quadrant).filter(|polygon| !polygon.is_empty()).collect()
}

/// Paints a set of solutions, without the seams between its quadrants.
fn paint_set(figure: &mut Figure<usize>, frame: &Frame, set: &[Vec<Point>], ink: Ink, [tint, rim]: [f64; 2]) {
    let place = |&[x, y]: &Point| [frame.x(x), frame.y(y)];
    figure.paint(ink, tint, Brush::Fill, set.iter().map(|polygon| Shape::Polygon(polygon.iter().map(place).collect())));
    let edges = set.iter().flat_map(|polygon| polygon.iter().zip(polygon.iter().cycle().skip(1)));
    let outer = edges.filter(|(from, to)| (0..2).all(|axis| from[axis] != 0.0 || to[axis] != 0.0));
    figure.paint(ink, rim, Brush::Stroke(1.2), outer.map(|(from, to)| Shape::Segment(place(from), place(to))));
}

impl Trial<'_> {
    fn sides(&self, bounds: &[Interval]) -> [Interval; 2] {
        self.axes().map(|axis| bounds[axis])
    }

    /// The box in focus with some room, or the whole box if that one is gone or is a mere point.
    pub fn window(&self) -> Window {
        let whole = self.sides(&self.found.bounds);
        let own = self.bounds(self.lab.focus()).map_or(whole, |bounds| self.sides(bounds));
        let [x, [bottom, top]] = [0, 1].map(|axis| match own[axis].width() > 1e-6 * whole[axis].width() {
            true => range_around(own[axis], 0.22),
            false => range_around(whole[axis].inflate(if whole[axis].is_point() { 1.0 } else { 0.0 }), 0.08),
        });
        Window { x, y: [top, bottom] }
    }

    /// The figure. The target on a box's edge is its preconditioner.
    pub fn plane(&self, frame: &Frame, labelled: bool) -> Figure<usize> {
        let (mut figure, focus, axes) = (Figure::default(), self.lab.focus(), self.axes());
        if labelled {
            frame.paint_grid(&mut figure);
        }
        figure.clip = Some(frame.area);
        let rect = |bounds: &[Interval]| {
            let [x, y] = self.sides(bounds);
            frame.rect(x, y)
        };
        let is_tiny = |rect: &Rect| rect.width().max(rect.height()) < 4.0;
        let set = |rows: &[Row], within: &[Interval]| {
            let Window { x: [left, right], y: [top, bottom] } = frame.window;
            let view =
                [Interval::new(left, right), Interval::new(bottom, top)].map(|side| side.inflate(side.width() / 20.0));
            let turned = |row: &Row| Row { entries: self.sides(&row.entries).into(), right: row.right };
            let within = self.sides(within);
            solution_set(
                &rows.iter().map(turned).collect::<Vec<_>>(),
                [0, 1].map(|axis| view[axis].intersect(within[axis])),
            )
        };
        let is_plane = self.found.bounds.len() == 2;
        for row in self.found.entrants[focus].rows.chunks(1).filter(|_| is_plane) {
            paint_set(&mut figure, frame, &set(row, &[Interval::ENTIRE; 2]), Ink::PRUNED, [0.13, 0.55]);
        }
        figure.paint(Ink::TEXT, 0.6, Brush::Dashes(1.0), rect(&self.found.bounds).map(Shape::Rect));

        let mut methods: Vec<usize> = (0..PRECONDITIONERS.len()).collect();
        methods.order_by_key(|&method| method == focus);
        for method in methods {
            let Some(rect) = self.bounds(method).and_then(rect) else { continue };
            let (ink, outline) = (look(method).0, if is_tiny(&rect) { Rect::around(rect.centre(), 8.0) } else { rect });
            let (opacity, thickness) = if method == focus { (1.0, 2.4) } else { (0.7, 1.0) };
            figure.paint(ink, 0.08, Brush::Fill, (method == focus).then_some(Shape::Rect(outline)));
            figure.paint(ink, opacity, Brush::Stroke(thickness), [Shape::Rect(outline)]);
            figure.targets.extend(outline.grown(4.0).without(outline.grown(-4.0)).map(|edge| (edge, method)));
        }
        if let Some(hull) = self.found.hull.as_deref().and_then(rect) {
            if is_plane {
                paint_set(&mut figure, frame, &set(&self.found.rows, &self.found.bounds), TRUTH, [0.4, 1.0]);
            }
            figure.paint(TRUTH, 0.14, Brush::Fill, (!is_plane).then_some(Shape::Rect(hull)));
            figure.paint(TRUTH, 1.0, Brush::Dashes(1.6), [Shape::Rect(hull)]);
            figure.mark(TRUTH, is_tiny(&hull).then(|| Symbol::Diamond.at(hull.centre(), 4.0)).into_iter().collect());
        }
        if labelled {
            frame.paint_names(&mut figure, [&unknown(axes[0]), &unknown(axes[1])]);
        }
        figure
    }

    /// The plane's legend.
    pub fn plane_legend(&self) -> Vec<Key> {
        let focus = self.lab.focus();
        let mut keys = vec![
            Key::new(Swatch::Dashes, TRUTH, "exact hull"),
            Key::new(Swatch::Hollow(Symbol::Square), look(focus).0, PRECONDITIONERS[focus].title),
            Key::new(Swatch::Line, Ink::PRUNED, "thin boxes: the others"),
            Key::new(Swatch::Dashes, Ink::TEXT, "starting box"),
        ];
        if self.found.bounds.len() == 2 {
            keys.insert(0, Key::new(Swatch::Area, TRUTH, "solutions"));
            keys.push(Key::new(Swatch::Area, Ink::PRUNED, "each row of P·A·x = P·b"));
        }
        keys
    }
}

//! Boxes, polygons and points in a plane, over the model's own curves.

use boxwise_core::Interval;
use boxwise_core::model::Model;

use super::slide::Pen;
use crate::figure::{Figure, Key, Point, Rect, Shape};
use crate::search::{Curves, curves_legend};
use crate::viewport::{Frame, Window, range_around};

/// The share of its width that is shown on each side of a box.
const MARGIN: f64 = 0.14;

/// Something in the plane, in the plane's own coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Box([Interval; 2]),
    /// What is left of the first box without the second.
    Rim([Interval; 2], [Interval; 2]),
    Polygon(Vec<Point>),
    Path(Vec<Point>),
    Dot(Point),
}

/// A picture in the plane of two terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    /// What runs across and up.
    pub names: [String; 2],
    /// What must be in view.
    pub sides: [Interval; 2],
    /// If the model's curves are drawn, the variables across and up.
    pub curves: Option<[usize; 2]>,
    pub marks: Vec<(Pen, Mark)>,
}

impl Sketch {
    /// The corners of a rectangle somewhat larger than what is in view.
    pub fn corners(&self) -> Vec<Point> {
        let [[left, right], [bottom, top]] = self.sides.map(|side| range_around(side, 2.0 * MARGIN));
        vec![[left, bottom], [right, bottom], [right, top], [left, top]]
    }

    pub fn keys(&self, model: &Model) -> Vec<Key> {
        let curves = self.curves.map(|_| curves_legend(model)).unwrap_or_default();
        self.marks.iter().map(|(pen, _)| pen.key()).chain(curves).collect()
    }

    pub fn paint(&self, figure: &mut Figure, model: &Model, area: Rect) {
        let [x, [bottom, top]] = self.sides.map(|side| range_around(side, MARGIN));
        let mut frame = Frame::new(Window { x, y: [top, bottom] }, [area.width(), area.height()], true);
        let Rect { left, top, right, bottom } = frame.area;
        frame.area = Rect::new(area.left + left, area.top + top, area.left + right, area.top + bottom);
        if frame.area.width() < 8.0 || frame.area.height() < 8.0 {
            return;
        }
        frame.paint_grid(figure);
        figure.clip = Some(frame.area);
        let pixel = |&[x, y]: &Point| [frame.x(x), frame.y(y)].map(|at| at.clamp(-1e6, 1e6));
        let rect = |&[x, y]: &[Interval; 2]| frame.rect(x, y);
        let mut on_top = Vec::new();
        for (pen, mark) in &self.marks {
            let shapes = match mark {
                Mark::Box(sides) => match rect(sides) {
                    Some(rect) if rect.width().max(rect.height()) < 5.0 => vec![Shape::Circle(rect.centre(), 6.0)],
                    rect => rect.map(Shape::Rect).into_iter().collect(),
                },
                Mark::Rim(outer, inner) => match (rect(outer), rect(inner)) {
                    (Some(outer), Some(inner)) => outer.without(inner).map(Shape::Rect).collect(),
                    (outer, _) => outer.map(Shape::Rect).into_iter().collect(),
                },
                Mark::Polygon(corners) => vec![Shape::Polygon(corners.iter().map(pixel).collect())],
                Mark::Path(points) => vec![Shape::Line(points.iter().map(pixel).collect())],
                Mark::Dot(point) => {
                    on_top.push((pen, Shape::Circle(pixel(point), 3.5)));
                    continue;
                }
            };
            pen.draw(figure, shapes);
        }
        if let Some(axes) = self.curves {
            Curves::trace(model, axes, frame).paint(figure, false);
        }
        on_top.into_iter().for_each(|(pen, dot)| pen.draw(figure, vec![dot]));
        frame.paint_names(figure, [&self.names[0], &self.names[1]]);
    }
}

/// The part of a convex polygon in which `a·x + b·y ≤ c`.
pub fn clip(corners: &[Point], [a, b, c]: [f64; 3]) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [here, there] = [from, to].map(|[x, y]| a * x + b * y - c);
        if here <= 0.0 {
            kept.push(from);
        }
        if (here <= 0.0) != (there <= 0.0) && (here - there).is_finite() {
            kept.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * (here / (here - there))));
        }
    }
    kept
}

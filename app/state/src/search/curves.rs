//! Constraint curves and objective contours of a model with two variables, by marching squares.
//!
//! They are sampled in floats to guide the eye, and prove nothing.

use boxwise_core::model::{Model, Relation};

use super::graph::graph;
use crate::figure::{Brush, Figure, Ink, Point, Rect, Shape};
use crate::viewport::Frame;

/// The side of a sampled cell, in pixels.
const CELL: f64 = 3.0;
/// Cells grow so that a frame takes at most about this many operations.
const MAX_OPERATIONS: f64 = 4e6;
const CONTOURS: usize = 9;
/// The colours of the first equation and the second, and so on in turn.
pub const EQUATION_INKS: [Ink; 2] = [Ink::TEXT, Ink::ACCENT];

/// The curves in one frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curves {
    /// Alternate equations have alternate colours, which tells a crossing of two curves from a curve that crosses itself.
    equations: [Vec<Shape>; 2],
    inequalities: Vec<Shape>,
    contours: Vec<Shape>,
}

impl Curves {
    /// Traces a model's curves, with these variables across and up. With one variable they are graphs; with more
    /// than two there are none.
    pub fn trace(model: &Model, axes: [usize; 2], frame: Frame) -> Self {
        let mut curves = Self::default();
        let area = frame.area;
        let is_flat = model.variables.len() == 2 && axes[0] != axes[1];
        if !(is_flat || model.variables.len() == 1) || area.width() < CELL || area.height() < CELL {
            return curves;
        }
        let operations = area.width() * area.height() * model.graph.nodes().len() as f64;
        let grid = Grid::new(area, CELL.max((operations / MAX_OPERATIONS).sqrt()));
        let constraints = model.constraints.iter().map(|constraint| (constraint.expression, Some(constraint.relation)));
        // The graph of an objective takes the first colour.
        let mut equations = usize::from(!is_flat && !model.objectives.is_empty());
        for (expression, relation) in constraints.chain(model.objectives.iter().map(|goal| (goal.expression, None))) {
            let shapes = match relation {
                Some(Relation::Zero) => {
                    equations += 1;
                    &mut curves.equations[(equations - 1) % 2]
                }
                Some(Relation::NonPositive) => &mut curves.inequalities,
                Some(Relation::Integer) => continue,
                None if is_flat => &mut curves.contours,
                None => &mut curves.equations[0],
            };
            if !is_flat {
                shapes.extend(graph(model, expression, frame).into_iter().map(Shape::Line));
                continue;
            }
            let mut evaluator = model.graph.evaluator(expression);
            let mut function = |pixel| {
                let [x, y] = frame.value(pixel);
                evaluator.at(&if axes[0] == 0 { [x, y] } else { [y, x] })
            };
            let field: Vec<_> = grid.points().map(&mut function).collect();
            for level in if relation.is_some() { vec![0.0] } else { levels(&field, model) } {
                shapes.extend(grid.lines(&field, level, &mut function).into_iter().map(Shape::Line));
            }
        }
        curves
    }

    /// Adds the curves to a figure; faintly, where a paving already shows them.
    pub fn paint<T>(&self, figure: &mut Figure<T>, faintly: bool) {
        let opacity = if faintly { 0.3 } else { 0.85 };
        figure.paint(Ink::MUTED, 0.55, Brush::Stroke(0.8), self.contours.iter().cloned());
        figure.paint(Ink::TEXT, opacity, Brush::Dashes(1.25), self.inequalities.iter().cloned());
        for (ink, lines) in EQUATION_INKS.into_iter().zip(&self.equations) {
            figure.paint(ink, opacity, Brush::Stroke(1.4), lines.iter().cloned());
        }
    }
}

/// Quantiles of an objective's samples, closer together toward its good end.
fn levels(field: &[f64], model: &Model) -> Vec<f64> {
    let mut sorted: Vec<_> = field.iter().step_by(3).copied().filter(|value| value.is_finite()).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    if super::words::maximizes(model) {
        sorted.reverse();
    }
    let quantile = |index: usize| (index as f64 / (CONTOURS + 1) as f64).powf(1.8) * sorted.len() as f64;
    let mut levels: Vec<_> = (1..=CONTOURS).filter_map(|index| sorted.get(quantile(index) as usize).copied()).collect();
    levels.dedup();
    levels
}

/// Sample points, row by row. The edge to the right of point `i` is numbered `2i`, and the one below it `2i + 1`.
struct Grid {
    area: Rect,
    columns: usize,
    rows: usize,
}

impl Grid {
    fn new(area: Rect, cell: f64) -> Self {
        Self { area, columns: (area.width() / cell) as usize + 2, rows: (area.height() / cell) as usize + 2 }
    }

    fn point(&self, index: usize) -> Point {
        let (column, row) = ((index % self.columns) as f64, (index / self.columns) as f64);
        [
            self.area.left + self.area.width() * column / (self.columns - 1) as f64,
            self.area.top + self.area.height() * row / (self.rows - 1) as f64,
        ]
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        (0..self.columns * self.rows).map(|index| self.point(index))
    }

    fn lines(&self, field: &[f64], level: f64, mut function: impl FnMut(Point) -> f64) -> Vec<Vec<Point>> {
        let mut crossings: Vec<Crossing> = Vec::new();
        let mut on_edge = vec![None; 2 * field.len()];
        for (from, &a) in field.iter().enumerate() {
            let right = (from % self.columns + 1 < self.columns).then_some(from + 1);
            for (side, to) in [right, Some(from + self.columns)].into_iter().enumerate() {
                let Some((to, &b)) = to.and_then(|to| Some((to, field.get(to)?))) else { continue };
                let (a, b) = (a - level, b - level);
                if (a < 0.0) == (b < 0.0) || !(a - b).is_finite() {
                    continue;
                }
                let ([x0, y0], [x1, y1]) = (self.point(from), self.point(to));
                let along = |share: f64| [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
                // Across a pole the sign changes too, but the value grows on the way in.
                let middle = function(along(0.5)) - level;
                let near = if (middle < 0.0) == (a < 0.0) { a } else { b };
                if middle.abs() <= near.abs() {
                    on_edge[2 * from + side] = Some(crossings.len());
                    crossings.push(Crossing { at: along(a / (a - b)), links: Vec::new() });
                }
            }
        }
        for corner in (0..field.len() - self.columns).filter(|corner| (corner + 1) % self.columns != 0) {
            let sides = [2 * corner, 2 * corner + 3, 2 * (corner + self.columns), 2 * corner + 1];
            let mut crossed = sides.into_iter().filter_map(|edge| on_edge[edge]);
            while let (Some(a), Some(b)) = (crossed.next(), crossed.next()) {
                crossings[a].links.push(b);
                crossings[b].links.push(a);
            }
        }
        chain(crossings)
    }
}

/// Where a curve crosses an edge of the grid, and the crossings next to it along the curve.
struct Crossing {
    at: Point,
    links: Vec<usize>,
}

/// Joins crossings into long lines, along which dashes run evenly: open lines from an end first, then loops.
fn chain(mut crossings: Vec<Crossing>) -> Vec<Vec<Point>> {
    let mut lines = Vec::new();
    for links in [1, 2] {
        for mut here in 0..crossings.len() {
            if crossings[here].links.len() != links {
                continue;
            }
            let mut line = vec![crossings[here].at];
            while let Some(next) = crossings[here].links.pop() {
                crossings[next].links.retain(|&link| link != here);
                line.push(crossings[next].at);
                here = next;
            }
            lines.push(line);
        }
    }
    lines
}

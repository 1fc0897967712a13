//! A figure as SVG to stand inside the page: short, in the theme's colours, and with no id that could meet another's.

use std::fmt::Write;

use crate::editor::escape;
use crate::figure::{Brush, Figure, Layer, Point, Rect, Shape};

/// Units to a CSS pixel. Positions are whole numbers of them, which are short, and still sharp on a dense screen.
const UNITS: f64 = 4.0;

fn units(length: f64) -> i64 {
    // A shape may reach far out of the picture, and the difference of two positions must not overflow.
    i64::from((length * UNITS).round() as i32)
}

/// The `svg` element, which takes the size of its parent.
pub fn compact(figure: &Figure, size: Point) -> String {
    let [width, height] = size.map(units);
    let mut svg = format!(r#"<svg viewBox="0 0 {width} {height}" aria-hidden="true">"#);
    for layers in figure.layers.chunk_by(|a, b| a.clip == b.clip) {
        // An inner `svg` clips what it holds.
        let clip = layers[0].clip.unwrap_or(Rect::new(0.0, 0.0, size[0], size[1]));
        let [x, y, width, height] = [clip.left, clip.top, clip.width(), clip.height()].map(units);
        let place = format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#);
        let content: String = layers.iter().map(layer).collect();
        let _ = write!(svg, r#"<svg {place} viewBox="{x} {y} {width} {height}">{content}</svg>"#);
    }
    svg + "</svg>"
}

fn layer(layer: &Layer) -> String {
    let (ink, opacity) = (layer.ink.0, layer.opacity);
    let stroke = |width: f64| format!("fill:none;stroke:var(--{ink});stroke-width:{:.1}", width * UNITS);
    let style = match layer.brush {
        Brush::Fill => format!("fill:var(--{ink})"),
        Brush::Stroke(width) => stroke(width),
        Brush::Dashes(width) => format!("{};stroke-dasharray:{} {}", stroke(width), units(4.0), units(3.0)),
        Brush::Text(size) => format!("fill:var(--{ink});font-size:{}px", units(size)),
    };
    let (mut path, mut others) = (Path::default(), String::new());
    for shape in &layer.shapes {
        match shape {
            Shape::Rect(rect) => path.rect(*rect),
            Shape::Segment(from, to) => path.line(&[*from, *to]),
            Shape::Line(points) => path.line(points),
            Shape::Polygon(points) => path.polygon(points),
            Shape::Circle(centre, radius) => path.circle(*centre, *radius),
            Shape::Text([x, y], align, text) => {
                let ([x, y], anchor, text) = ([*x, *y].map(units), align.anchor(), escape(text));
                let _ = write!(others, r#"<text x="{x}" y="{y}" dy=".35em" text-anchor="{anchor}">{text}</text>"#);
            }
            Shape::Shade(shade) => _ = write!(others, r#"<g transform="scale({UNITS})">{}</g>"#, shade.svg()),
        }
    }
    let path = if path.data.is_empty() { String::new() } else { format!(r#"<path d="{}"/>"#, path.data) };
    format!(r#"<g style="{style};fill-opacity:{opacity:.2};stroke-opacity:{opacity:.2}">{path}{others}</g>"#)
}

/// The data of a path in relative steps, which repeat, and so compress well.
#[derive(Default)]
struct Path {
    data: String,
    pen: [i64; 2],
}

impl Path {
    /// Moves the pen with a command. A line of no length is left out.
    fn step(&mut self, command: char, to: Point) {
        let to = to.map(units);
        let [right, down] = [to[0] - self.pen[0], to[1] - self.pen[1]];
        if [right, down] != [0, 0] || command == 'm' {
            let _ = write!(self.data, "{command}{right} {down}");
        }
        self.pen = to;
    }

    fn line(&mut self, points: &[Point]) {
        for (index, point) in points.iter().enumerate() {
            self.step(if index == 0 { 'm' } else { 'l' }, *point);
        }
    }

    fn polygon(&mut self, points: &[Point]) {
        let Some(first) = points.first() else { return };
        self.line(points);
        self.data.push('z');
        self.pen = first.map(units);
    }

    fn rect(&mut self, rect: Rect) {
        self.step('m', [rect.left, rect.top]);
        let [width, height] = [units(rect.right) - self.pen[0], units(rect.bottom) - self.pen[1]];
        let _ = write!(self.data, "h{width}v{height}h{}z", -width);
    }

    fn circle(&mut self, [x, y]: Point, radius: f64) {
        self.step('m', [x - radius, y]);
        let r = units(radius);
        let _ = write!(self.data, "a{r} {r} 0 1 0 {} 0a{r} {r} 0 1 0 {} 0z", 2 * r, -2 * r);
    }
}

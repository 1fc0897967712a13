//! A figure as it is saved: of a definite size, with its legend under it.

use crate::figure::{Align, Brush, Figure, Ink, Key, Layer, Point, Rect, Shape, Swatch};

/// The margin around a legend or a tile, and the height of a line of text.
const MARGIN: f64 = 12.0;
const LINE: f64 = 18.0;
/// The size of a label, and a generous width for one of its letters.
const FONT: f64 = 11.0;
const LETTER: f64 = 6.1;

/// A picture and its size.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// Its width and height.
    pub size: Point,
    /// What is on it.
    pub figure: Figure,
}

impl Swatch {
    /// The sample, within a square of 12 pixels at the origin.
    pub fn shape(self) -> Shape {
        match self {
            Self::Symbol(symbol) => symbol.at([6.0; 2], 4.2),
            Self::Hollow(symbol) => symbol.at([6.0; 2], 4.0),
            Self::Area => Shape::Rect(Rect::around([6.0; 2], 5.0)),
            Self::Wedge => Shape::Polygon(vec![[6.0, 0.0], [9.5, 12.0], [2.5, 12.0]]),
            Self::Line | Self::Dashes => Shape::Segment([0.0, 6.0], [12.0, 6.0]),
        }
    }
}

fn moved_rect(rect: Rect, [dx, dy]: Point) -> Rect {
    Rect::new(rect.left + dx, rect.top + dy, rect.right + dx, rect.bottom + dy)
}

fn moved(mut shape: Shape, by: Point) -> Shape {
    let shift = |point: &mut Point| *point = [point[0] + by[0], point[1] + by[1]];
    match &mut shape {
        Shape::Rect(rect) => *rect = moved_rect(*rect, by),
        Shape::Segment(from, to) => [from, to].into_iter().for_each(shift),
        Shape::Line(points) | Shape::Polygon(points) => points.iter_mut().for_each(shift),
        Shape::Circle(point, _) | Shape::Text(point, ..) => shift(point),
        Shape::Shade(shade) => shift(&mut shade.corner),
    }
    shape
}

impl Sheet {
    /// What a figure shows at a size.
    pub fn of<T>(figure: &Figure<T>, size: Point) -> Self {
        Self { size, figure: Figure { layers: figure.layers.clone(), ..Figure::default() } }
    }

    /// Figures of one size in rows, each over its caption.
    pub fn tiles(tiles: Vec<(Figure, String)>, [width, height]: Point, columns: usize) -> Self {
        let columns = columns.min(tiles.len()).max(1);
        let pitch = [width + MARGIN, height + LINE + MARGIN];
        let size = [MARGIN + pitch[0] * columns as f64, MARGIN + pitch[1] * tiles.len().div_ceil(columns) as f64];
        let mut figure = Figure::default();
        for (index, (tile, caption)) in tiles.into_iter().enumerate() {
            let corner = [MARGIN + pitch[0] * (index % columns) as f64, MARGIN + pitch[1] * (index / columns) as f64];
            figure.layers.extend(tile.layers.into_iter().map(|layer| Layer {
                clip: layer.clip.map(|clip| moved_rect(clip, corner)),
                shapes: layer.shapes.into_iter().map(|shape| moved(shape, corner)).collect(),
                ..layer
            }));
            let caption = Shape::Text([width / 2.0, height + LINE / 2.0], Align::Centre, caption);
            figure.paint(Ink::TEXT, 1.0, Brush::Text(FONT), [moved(caption, corner)]);
        }
        Self { size, figure }
    }

    /// The sheet with a legend under it, in as many lines as that takes.
    pub fn with_legend(self, keys: &[Key]) -> Self {
        let Self { size: [drawn, top], mut figure } = self;
        let length = |key: &Key| 17.0 + LETTER * key.label.chars().count() as f64 + MARGIN;
        let width = keys.iter().map(|key| (MARGIN + length(key)).ceil()).fold(drawn, f64::max);
        // A figure may overrun its edges, where the screen cuts it off.
        let whole = Rect::new(0.0, 0.0, drawn, top);
        for layer in &mut figure.layers {
            layer.clip = Some(layer.clip.map_or(whole, |clip| clip.within(whole).unwrap_or_default()));
        }
        figure.clip = None;
        let mut at = [MARGIN, top + 6.0];
        for key in keys {
            if at[0] + length(key) > width {
                at = [MARGIN, at[1] + LINE];
            }
            let (opacity, brush) = match key.swatch {
                Swatch::Symbol(_) => (1.0, Brush::Fill),
                Swatch::Area | Swatch::Wedge => (0.5, Brush::Fill),
                Swatch::Hollow(_) | Swatch::Line => (1.0, Brush::Stroke(1.4)),
                Swatch::Dashes => (1.0, Brush::Dashes(1.4)),
            };
            figure.paint(key.ink, opacity, brush, [moved(key.swatch.shape(), at)]);
            let label = Shape::Text([17.0, 6.0], Align::Left, key.label.clone());
            figure.paint(Ink::MUTED, 1.0, Brush::Text(FONT), [moved(label, at)]);
            at[0] += length(key);
        }
        Self { size: [width, if keys.is_empty() { top } else { at[1] + LINE + 2.0 }], figure }
    }
}

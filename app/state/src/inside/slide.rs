//! One step as it is shown, and how its pictures share a canvas.

use boxwise_core::model::Model;

use super::forest::Forest;
use super::lanes::Lanes;
use super::sketch::Sketch;
use super::table::Table;
use crate::figure::{Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch};

/// A narrower canvas puts its two pictures one over the other.
const NARROW: f64 = 560.0;
/// The colour of a contradiction.
pub const CONTRADICTION: Ink = Ink("failed");

/// How something is drawn, and what the legend calls it.
#[derive(Clone, Debug, PartialEq)]
pub struct Pen {
    ink: Ink,
    /// The opacity of its inside.
    fill: f64,
    outline: Option<Brush>,
    label: String,
}

impl Pen {
    /// A tint.
    pub fn area(ink: Ink, fill: f64, label: &str) -> Self {
        Self { ink, fill, outline: None, label: label.to_owned() }
    }

    /// A line, or an outline.
    pub fn line(ink: Ink, label: &str) -> Self {
        Self::area(ink, 0.0, label).outlined()
    }

    /// The same in dashes.
    pub fn dashes(ink: Ink, label: &str) -> Self {
        Self { outline: Some(Brush::Dashes(1.5)), ..Self::line(ink, label) }
    }

    /// With an outline too.
    pub fn outlined(self) -> Self {
        Self { outline: Some(Brush::Stroke(1.5)), ..self }
    }

    pub fn draw(&self, figure: &mut Figure, shapes: Vec<Shape>) {
        if self.fill > 0.0 {
            figure.paint(self.ink, self.fill, Brush::Fill, shapes.clone());
        }
        if let Some(brush) = self.outline {
            figure.paint(self.ink, 1.0, brush, shapes);
        }
    }

    pub fn key(&self) -> Key {
        let swatch = match self.outline {
            _ if self.fill == 1.0 => Swatch::Symbol(crate::figure::Symbol::Dot),
            _ if self.fill > 0.0 => Swatch::Area,
            Some(Brush::Dashes(_)) => Swatch::Dashes,
            _ => Swatch::Line,
        };
        Key::new(swatch, self.ink, self.label.clone())
    }
}

/// One picture.
#[derive(Clone, Debug, PartialEq)]
pub enum Chart {
    Forest(Forest),
    Lanes(Lanes),
    Sketch(Sketch),
}

/// One step of a [`Story`](super::Story).
#[derive(Clone, Debug, PartialEq)]
pub struct Slide {
    /// What happens, with the numbers. Those and the formulas stand between backticks.
    pub sentence: String,
    /// The picture's numbers.
    pub table: Table,
    /// The operator's own picture.
    pub(super) main: Option<Chart>,
    /// The box.
    pub(super) side: Chart,
}

impl Slide {
    /// The pictures on a canvas of this size.
    pub fn figure(&self, model: &Model, [width, height]: Point) -> Figure {
        let mut figure = Figure::default();
        let whole = Rect::new(0.0, 0.0, width, height);
        let share = if matches!(self.main, Some(Chart::Forest(_))) { 0.64 } else { 0.5 };
        let areas = match self.main {
            None => [whole; 2],
            Some(_) if width < NARROW => {
                [Rect { bottom: height * 0.55, ..whole }, Rect { top: height * 0.55 + 8.0, ..whole }]
            }
            Some(_) => [Rect { right: width * share, ..whole }, Rect { left: width * share, ..whole }],
        };
        for (chart, area) in [self.main.as_ref(), Some(&self.side)].into_iter().zip(areas) {
            figure.clip = None;
            match chart.filter(|_| area.width() > 80.0 && area.height() > 60.0) {
                Some(Chart::Forest(forest)) => forest.paint(&mut figure, area),
                Some(Chart::Lanes(lanes)) => lanes.paint(&mut figure, area),
                Some(Chart::Sketch(sketch)) => sketch.paint(&mut figure, model, area),
                None => {}
            }
        }
        figure
    }

    /// The keys of what the pictures show.
    pub(super) fn legend(&self, model: &Model) -> Vec<Key> {
        let mut keys: Vec<Key> = Vec::new();
        for chart in self.main.iter().chain([&self.side]) {
            let own = match chart {
                Chart::Forest(forest) => forest.keys(),
                Chart::Lanes(lanes) => lanes.keys(),
                Chart::Sketch(sketch) => sketch.keys(model),
            };
            for key in own {
                if !key.label.is_empty() && keys.iter().all(|other| other.label != key.label) {
                    keys.push(key);
                }
            }
        }
        keys
    }
}

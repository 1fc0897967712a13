//! A picture as a list of shapes in CSS pixels, which the page paints on a canvas or writes as SVG.

use crate::raster::Shade;

/// A position: x to the right, y downward.
pub type Point = [f64; 2];

/// A colour, named by its custom property in `style/tokens.css`, so that figures follow the theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ink(pub &'static str);

#[allow(missing_docs)]
impl Ink {
    pub const PAPER: Self = Self("paper");
    pub const GRID: Self = Self("grid");
    pub const EDGE: Self = Self("edge");
    pub const MUTED: Self = Self("muted");
    pub const TEXT: Self = Self("text");
    pub const ACCENT: Self = Self("accent");
    pub const PROVED: Self = Self("proved");
    pub const UNDECIDED: Self = Self("undecided");
    pub const PRUNED: Self = Self("pruned");

    /// The colour of the n-th member of a series, such as a run's contractors, of which the default strategy has up
    /// to eight. Beyond that the colours repeat.
    pub fn series(index: usize) -> Self {
        const INKS: [&str; 8] =
            ["series-1", "series-2", "series-3", "series-4", "series-5", "series-6", "series-7", "series-8"];
        Self(INKS[index % INKS.len()])
    }
}

/// A rectangle by its edges.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    /// The rectangle with these edges.
    pub const fn new(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self { left, top, right, bottom }
    }

    /// The square that reaches `radius` from `centre`.
    pub fn around([x, y]: Point, radius: f64) -> Self {
        Self::new(x - radius, y - radius, x + radius, y + radius)
    }

    /// From left to right.
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    /// From top to bottom.
    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// The middle.
    pub fn centre(self) -> Point {
        [(self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0]
    }

    /// Larger by `margin` on every side.
    pub fn grown(self, margin: f64) -> Self {
        Self::new(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)
    }

    /// Whether the point is inside or on an edge.
    pub fn contains(self, [x, y]: Point) -> bool {
        self.left <= x && x <= self.right && self.top <= y && y <= self.bottom
    }

    /// The part inside `other`, if they meet.
    pub fn within(self, other: Self) -> Option<Self> {
        // WebAssembly has no instruction for `f64::max`, and a frame may come here for each of 100,000 boxes.
        let part = Self::new(
            if self.left > other.left { self.left } else { other.left },
            if self.top > other.top { self.top } else { other.top },
            if self.right < other.right { self.right } else { other.right },
            if self.bottom < other.bottom { self.bottom } else { other.bottom },
        );
        (part.left <= part.right && part.top <= part.bottom).then_some(part)
    }

    /// The part of a segment that is inside, if any.
    pub fn clipped(self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (axis, near, far) in [(0, self.left, self.right), (1, self.top, self.bottom)] {
            let [start, end] = [from[axis], to[axis]];
            if (start < near && end < near) || (start > far && end > far) {
                return None;
            }
            let share = |edge: f64| (edge - start) / (end - start);
            if start < near || start > far {
                enters = enters.max(share(if start < near { near } else { far }));
            }
            if end < near || end > far {
                leaves = leaves.min(share(if end < near { near } else { far }));
            }
        }
        let along = |share: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
        (enters <= leaves).then(|| [along(enters), along(leaves)])
    }

    /// What is left of this rectangle without `inner`: up to four slivers that do not overlap.
    pub fn without(self, inner: Self) -> impl Iterator<Item = Self> {
        let inner = inner.within(self).unwrap_or(Self { left: self.right, ..self });
        [
            Self { right: inner.left, ..self },
            Self { left: inner.right, ..self },
            Self { top: self.top, bottom: inner.top, ..inner },
            Self { top: inner.bottom, bottom: self.bottom, ..inner },
        ]
        .into_iter()
        .filter(|sliver| sliver.width() > 0.0 && sliver.height() > 0.0)
    }
}

/// A marker. Meanings differ in shape as well as in colour.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Dot,
    Square,
    Diamond,
    Triangle,
    Cross,
    Bar,
    Star,
}

impl Symbol {
    /// The marker as a shape of about this radius.
    pub fn at(self, [x, y]: Point, radius: f64) -> Shape {
        #[rustfmt::skip]
        let corners: &[Point] = match self {
            Self::Dot => return Shape::Circle([x, y], radius * 0.85),
            Self::Square => &[[-0.85, -0.85], [0.85, -0.85], [0.85, 0.85], [-0.85, 0.85]],
            Self::Diamond => &[[0.0, -1.25], [1.25, 0.0], [0.0, 1.25], [-1.25, 0.0]],
            Self::Triangle => &[[0.0, -1.1], [1.1, 0.85], [-1.1, 0.85]],
            Self::Bar => &[[-1.0, -0.35], [1.0, -0.35], [1.0, 0.35], [-1.0, 0.35]],
            Self::Cross => &[
                [0.0, -0.4], [0.6, -1.0], [1.0, -0.6], [0.4, 0.0], [1.0, 0.6], [0.6, 1.0],
                [0.0, 0.4], [-0.6, 1.0], [-1.0, 0.6], [-0.4, 0.0], [-1.0, -0.6], [-0.6, -1.0],
            ],
            Self::Star => &[
                [0.0, -1.4], [0.38, -0.53], [1.33, -0.43], [0.62, 0.2], [0.82, 1.13],
                [0.0, 0.65], [-0.82, 1.13], [-0.62, 0.2], [-1.33, -0.43], [-0.38, -0.53],
            ],
        };
        Shape::Polygon(corners.iter().map(|[dx, dy]| [x + dx * radius, y + dy * radius]).collect())
    }
}

/// Which part of a text lies at its position. Texts are centred vertically.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// One thing to paint.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A rectangle.
    Rect(Rect),
    /// A straight line between two points.
    Segment(Point, Point),
    /// An open path.
    Line(Vec<Point>),
    /// A closed path.
    Polygon(Vec<Point>),
    /// A centre and a radius.
    Circle(Point, f64),
    /// A label, in a layer whose brush is [`Brush::Text`].
    Text(Point, Align, String),
    /// A bitmap, in a layer whose brush is [`Brush::Fill`].
    Shade(Box<Shade>),
}

/// How a layer's shapes are painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Brush {
    /// Their inside.
    Fill,
    /// Their outline, this wide.
    Stroke(f64),
    /// Their outline, this wide, in dashes.
    Dashes(f64),
    /// As text of this size.
    Text(f64),
}

/// Shapes that are painted alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// The colour.
    pub ink: Ink,
    /// From 0, invisible, to 1.
    pub opacity: f64,
    /// Filled, outlined or written.
    pub brush: Brush,
    /// Nothing is painted outside this.
    pub clip: Option<Rect>,
    /// What to paint.
    pub shapes: Vec<Shape>,
}

/// A picture, and what a click on it picks.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure<T = ()> {
    /// From the bottom up.
    pub layers: Vec<Layer>,
    /// The clip of the layers added from now on.
    pub clip: Option<Rect>,
    /// Later targets lie over earlier ones.
    pub targets: Vec<(Rect, T)>,
}

impl<T> Default for Figure<T> {
    fn default() -> Self {
        Self { layers: Vec::new(), clip: None, targets: Vec::new() }
    }
}

impl<T> Figure<T> {
    /// Adds a layer on top.
    pub fn paint(&mut self, ink: Ink, opacity: f64, brush: Brush, shapes: impl IntoIterator<Item = Shape>) {
        let shapes: Vec<_> = shapes.into_iter().collect();
        if !shapes.is_empty() {
            self.layers.push(Layer { ink, opacity, brush, clip: self.clip, shapes });
        }
    }

    /// Adds markers with a rim of paper, which keeps them legible over anything.
    pub fn mark(&mut self, ink: Ink, shapes: Vec<Shape>) {
        self.paint(Ink::PAPER, 1.0, Brush::Stroke(3.0), shapes.clone());
        self.paint(ink, 1.0, Brush::Fill, shapes);
    }

    /// The topmost target at a point.
    pub fn pick(&self, point: Point) -> Option<&T> {
        self.targets.iter().rev().find(|(rect, _)| rect.contains(point)).map(|(_, target)| target)
    }

    /// The picture alone.
    pub fn inert(self) -> Figure {
        Figure { layers: self.layers, clip: None, targets: Vec::new() }
    }
}

/// Shapes gathered by colour, to be painted as one layer for each.
#[derive(Debug, Default)]
pub struct Batches(Vec<(Ink, Vec<Shape>)>);

impl Batches {
    /// Adds a shape to its colour's batch.
    pub fn add(&mut self, ink: Ink, shape: Shape) {
        match self.0.iter_mut().find(|(other, _)| *other == ink) {
            Some((_, shapes)) => shapes.push(shape),
            None => self.0.push((ink, vec![shape])),
        }
    }

    /// The rectangles among the shapes.
    pub fn rects(&self) -> impl Iterator<Item = Rect> {
        let shapes = self.0.iter().flat_map(|(_, shapes)| shapes);
        shapes.filter_map(|shape| if let Shape::Rect(rect) = shape { Some(*rect) } else { None })
    }

    /// Paints every batch once with each opacity and brush.
    pub fn paint<T>(self, figure: &mut Figure<T>, passes: &[(f64, Brush)]) {
        for &(opacity, brush) in passes {
            for (ink, shapes) in &self.0 {
                figure.paint(*ink, opacity, brush, shapes.iter().cloned());
            }
        }
    }

    /// Paints every batch as markers.
    pub fn mark<T>(self, figure: &mut Figure<T>) {
        for (ink, shapes) in self.0 {
            figure.mark(ink, shapes);
        }
    }
}

/// The sample that stands beside a legend's label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Swatch {
    /// A filled marker.
    Symbol(Symbol),
    /// A marker's outline.
    Hollow(Symbol),
    /// A tinted area.
    Area,
    /// A folded subtree.
    Wedge,
    /// A line.
    Line,
    /// A dashed line.
    Dashes,
}

/// One entry of a legend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    /// The sample's shape.
    pub swatch: Swatch,
    /// The sample's colour.
    pub ink: Ink,
    /// What it stands for.
    pub label: String,
}

impl Key {
    /// An entry.
    pub fn new(swatch: Swatch, ink: Ink, label: impl Into<String>) -> Self {
        Self { swatch, ink, label: label.into() }
    }
}

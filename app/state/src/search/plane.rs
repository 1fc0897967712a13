//! The picture of the boxes in the plane of two variables.
//!
//! With two variables it is a map of the domain, on which each sliver has the colour of the contractor that cut it
//! away. With more, boxes overlap in projection, so they are only outlined and the focus alone shows its cuts. With
//! one, they are bands under the graphs of the model's functions.

use boxwise_core::Interval;
use boxwise_core::search::Solution;
use boxwise_core::search::trace::Fate;
use serde::{Deserialize, Serialize};

use super::graph::value_range;
use super::patches::{FEW, PatchStyle};
use super::{Curves, Look, Patch, Paving, Scene, Selection, TecSubtree};
use crate::figure::{Batches, Brush, Figure, Ink, Point, Rect, Shape};
use crate::viewport::{Frame, Window, range_around};

/// How strongly slivers are tinted: more as the search goes deeper, which leads the eye to where the work was.
const TINTS: [f64; 4] = [0.16, 0.27, 0.39, 0.52];

/// The user's choices for the boxes' view.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct BoxesView {
    /// A bar for each variable, or a plane; by default whichever suits the number of variables.
    pub bars: Option<bool>,
    /// The variables across and up.
    pub axes: [usize; 2],
    /// The part in view, once the user has panned or zoomed.
    pub window: Option<Window>,
    /// Whether a unit is equally long on both axes.
    pub equal_scales: bool,
    /// Whether the view is fitted to the node in focus.
    pub follow: bool,
}

impl Default for BoxesView {
    fn default() -> Self {
        Self { bars: None, axes: [0, 1], window: None, equal_scales: false, follow: false }
    }
}

impl BoxesView {
    /// Whether a model with so many variables is shown as bars.
    pub fn shows_bars(&self, dimension: usize) -> bool {
        self.bars.unwrap_or(dimension > 3)
    }

    /// The axes, if the model has those variables; else its first two.
    pub fn axes_within(&self, dimension: usize) -> [usize; 2] {
        if dimension > 1 && self.axes.iter().all(|&axis| axis < dimension) { self.axes } else { [0, 1] }
    }
}

/// The plane of two variables, placed on a canvas.
pub struct Plane<'a> {
    scene: &'a Scene<'a>,
    /// The variables across and up.
    pub axes: [usize; 2],
    /// From their values to pixels.
    pub frame: Frame,
    labelled: bool,
    paving: Option<&'a Paving>,
}

impl<'a> Plane<'a> {
    /// The plane on a canvas of this size, with labelled axes or, for a thumbnail, without.
    pub fn new(scene: &'a Scene<'a>, view: &BoxesView, size: Point, labelled: bool) -> Self {
        let axes = view.axes_within(scene.dimension());
        let fitted = |sides: [Interval; 2], margin| {
            let x = range_around(sides[0], margin);
            let values = scene.model.filter(|_| scene.dimension() == 1).map(|model| value_range(model, x));
            let [bottom, top] = range_around(values.unwrap_or(sides[1]), margin);
            Window { x, y: [top, bottom] }
        };
        let followed = view.follow.then(|| scene.focus_box()).flatten().and_then(|bounds| project(&bounds, axes));
        let window = (view.window.filter(|window| window.is_usable()))
            .or(followed.map(|sides| fitted(sides, 0.15)))
            .unwrap_or_else(|| fitted(axes.map(|axis| scene.extent(axis)), if labelled { 0.02 } else { 0.0 }));
        let mut frame = Frame::new(window, size, labelled);
        if view.equal_scales {
            frame.window = frame.equalised();
        }
        Self { scene, axes, frame, labelled, paving: None }
    }

    /// The plane with an index of the answer on its axes, which each picture would otherwise make anew.
    pub fn indexed(self, paving: &'a Paving) -> Self {
        Self { paving: Some(paving), ..self }
    }

    fn rect(&self, bounds: &[Interval]) -> Option<Rect> {
        let [x, y] = project(bounds, self.axes)?;
        self.frame.rect(x, y)
    }

    /// A box of the answer. With one variable, a narrow one lies where the graphs cross zero.
    fn found(&self, bounds: &[Interval]) -> Option<Rect> {
        match (bounds, self.rect(bounds)?) {
            (&[x], rect) if rect.width() < 8.0 && self.scene.answer().len() <= FEW => {
                self.frame.rect(x, Interval::point(0.0))
            }
            (_, rect) => Some(rect),
        }
    }

    fn point(&self, point: &[f64]) -> Option<Point> {
        let y = match (point, self.scene.model?) {
            ([_], model) if model.variables.len() == 1 => {
                model.graph.evaluator(model.objectives.first()?.expression).at(point)
            }
            _ => *point.get(self.axes[1])?,
        };
        let at = [self.frame.x(*point.get(self.axes[0])?), self.frame.y(y)];
        self.frame.area.grown(8.0).contains(at).then_some(at)
    }

    /// The picture, with curves made for this frame.
    pub fn figure(&self, curves: &Curves) -> Figure<Selection> {
        let mut figure = Figure::default();
        if self.scene.dimension() == 0 || self.frame.area.width() < 8.0 || self.frame.area.height() < 8.0 {
            return figure;
        }
        if self.labelled {
            self.frame.paint_grid(&mut figure);
        }
        figure.clip = Some(self.frame.area);
        let domain = self.frame.rect(self.scene.domain(self.axes[0]), self.scene.domain(self.axes[1]));
        figure.paint(Ink::EDGE, 1.0, Brush::Stroke(1.0), domain.map(Shape::Rect));
        self.nodes(&mut figure);
        if self.scene.dimension() == 1 && !self.scene.optimizes() {
            let zero = self.frame.rect(Interval::ENTIRE, Interval::point(0.0));
            figure.paint(
                Ink::MUTED,
                1.0,
                Brush::Stroke(0.75),
                zero.map(|r| Shape::Segment([r.left, r.top], [r.right, r.top])),
            );
        }
        let markers = self.answer(&mut figure);
        figure.clip = domain.and_then(|domain| domain.within(self.frame.area)).or(figure.clip);
        curves.paint(&mut figure, self.scene.answer().len() > FEW);
        figure.clip = Some(self.frame.area.grown(4.0));
        self.focus(&mut figure);
        markers.mark(&mut figure);
        self.points(&mut figure);
        if self.labelled {
            let name = |axis| if axis < self.scene.dimension() { self.scene.name(axis) } else { "value" };
            self.frame.paint_names(&mut figure, self.axes.map(name));
        }
        figure
    }

    /// Adds the slivers that a node has lost by now, and returns what is left of it in view.
    fn slivers(&self, place: usize, mut left: Rect, tints: &mut Batches) -> Option<Rect> {
        for cut in self.scene.cuts(place) {
            let ink = Ink::series(cut.contractor);
            let Some(after) = cut.after.as_ref().and_then(|after| self.rect(after)) else {
                tints.add(ink, Shape::Rect(left));
                return None;
            };
            left.without(after).for_each(|sliver| tints.add(ink, Shape::Rect(sliver)));
            left = after;
        }
        Some(left)
    }

    /// Walks down from the root through the boxes that are in view and large enough to see.
    fn nodes(&self, figure: &mut Figure<Selection>) {
        let (scene, flat) = (self.scene, self.scene.dimension() <= 2);
        let (mut levels, mut kept) = (TINTS.map(|_| Batches::default()), Batches::default());
        let (mut outlines, mut waiting) = (Vec::new(), Vec::new());
        let mut stack = Vec::from_iter((!scene.tree.nodes.is_empty()).then_some(0));
        while let Some(place) = stack.pop() {
            let node = &scene.tree.nodes[place];
            let Some(rect) = self.rect(&scene.tree.received(place)) else { continue };
            figure.targets.push((rect, Selection::Node(node.id)));
            let tints = &mut levels[node.depth.div_ceil(2).min(TINTS.len() - 1)];
            let left = if flat { self.slivers(place, rect, tints) } else { Some(rect) };
            if rect.width().min(rect.height()) > 2.5 {
                outlines.push(Shape::Rect(rect));
            }
            let Some(left) = left else { continue };
            match scene.fate(place) {
                None => waiting.push(Shape::Rect(left)),
                Some(Fate::Split { .. }) if node.detail.is_some() && left.width().max(left.height()) > 1.0 => {
                    stack.extend(node.children.into_iter().flatten());
                }
                Some(Fate::Pruned) if flat => tints.add(Ink::PRUNED, Shape::Rect(left)),
                Some(Fate::Empty { contractor }) if flat => tints.add(Ink::series(*contractor), Shape::Rect(left)),
                // Until there is an outcome, the trace is all that is known of the answer.
                Some(Fate::Kept(verdict)) if scene.answer().is_empty() => {
                    let bounds = node.contracted().and_then(|bounds| self.rect(bounds));
                    if let Some(rect) = bounds {
                        kept.add(Look::of_verdict(*verdict).ink, Shape::Rect(at_least(rect, 2.0)));
                    }
                }
                Some(_) => {}
            }
        }
        for (tints, tint) in levels.into_iter().zip(TINTS) {
            outlines.extend(tints.rects().filter(|rect| rect.width().min(rect.height()) > 2.5).map(Shape::Rect));
            tints.paint(figure, &[(tint, Brush::Fill)]);
        }
        let (ink, opacity) = if flat { (Ink::PAPER, 0.85) } else { (Ink::MUTED, 0.25) };
        figure.paint(ink, opacity, Brush::Stroke(0.75), outlines);
        kept.paint(figure, &[(0.7, Brush::Fill)]);
        figure.paint(Ink::ACCENT, 0.6, Brush::Stroke(0.9), waiting);
    }

    /// Paints the answer's boxes, and returns markers for those that are too small to see.
    fn answer(&self, figure: &mut Figure<Selection>) -> Batches {
        let (scene, are_few) = (self.scene, self.scene.answer().len() <= FEW);
        let patch = |(index, found): (usize, &Solution)| {
            Some(Patch { rect: self.found(&found.bounds)?, verdict: found.verdict, index: index as u32 })
        };
        let patches = match self.paving {
            _ if are_few => scene.found().filter_map(patch).collect(),
            Some(paving) => paving.patches(scene, self.frame).0,
            None => Paving::of(scene, self.axes).patches(scene, self.frame).0,
        };
        let tint = if scene.dimension() <= 2 { 0.42 } else { 0.15 };
        let radius = if self.labelled && are_few { 5.0 } else { 3.5 };
        PatchStyle { area: self.frame.area, tint, radius, are_few }.paint(patches, figure)
    }

    fn focus(&self, figure: &mut Figure<Selection>) {
        let scene = self.scene;
        let ink = Ink::TEXT;
        let outline = |figure: &mut Figure<Selection>, rect: Rect| {
            let tiny = rect.width().max(rect.height()) < 8.0;
            let shape = if tiny { Shape::Circle(rect.centre(), 11.0) } else { Shape::Rect(rect) };
            figure.paint(Ink::PAPER, 0.8, Brush::Stroke(4.0), [shape.clone()]);
            figure.paint(ink, 1.0, Brush::Stroke(1.75), [shape]);
        };
        if let Some(place) = scene.focus()
            && let Some(rect) = self.rect(&scene.tree.received(place))
        {
            let mut tints = Batches::default();
            let left = self.slivers(place, rect, &mut tints);
            tints.paint(figure, &[(0.45, Brush::Fill)]);
            if let Some(subtree) = TecSubtree::all(scene).last() {
                subtree.overlay(figure, self.axes, &self.frame);
            }
            figure.paint(ink, 0.9, Brush::Stroke(1.0), left.map(Shape::Rect));
            if let (Some(left), Some(&Fate::Split { variable, at, .. })) = (left, scene.fate(place)) {
                let (x, y) = (self.frame.x(at), self.frame.y(at));
                let cuts =
                    [Shape::Segment([x, left.top], [x, left.bottom]), Shape::Segment([left.left, y], [left.right, y])];
                let cut = cuts.into_iter().zip(self.axes).filter(|(_, axis)| *axis == variable).map(|(cut, _)| cut);
                figure.paint(ink, 1.0, Brush::Dashes(1.25), cut);
            }
            outline(figure, rect);
            // A node that was shrunk by hand to almost nothing still waits, and must not look emptied.
            let speck = left.filter(|left| left.width().max(left.height()) < 8.0 && !scene.cuts(place).is_empty());
            if let Some(speck) = speck.filter(|_| scene.tree.nodes[place].fate.is_none()) {
                outline(figure, speck);
            }
        }
        if let Some(rect) = scene.selected_box().and_then(|index| self.found(&scene.answer()[index].bounds)) {
            outline(figure, rect);
        }
    }

    fn points(&self, figure: &mut Figure<Selection>) {
        let earlier = self.scene.incumbents().iter().rev().skip(1).filter_map(|(_, found)| self.point(&found.point));
        figure.mark(Ink::PROVED, earlier.map(|at| Shape::Circle(at, 2.25)).collect());
        if let Some(at) = self.scene.best().and_then(|point| self.point(point)) {
            figure.mark(Look::BEST.ink, vec![Look::BEST.symbol.at(at, if self.labelled { 6.5 } else { 5.0 })]);
            figure.targets.push((Rect::around(at, 9.0), Selection::Best));
        }
    }
}

pub(super) fn project(bounds: &[Interval], [x, y]: [usize; 2]) -> Option<[Interval; 2]> {
    Some([*bounds.get(x)?, if bounds.len() == 1 { Interval::ENTIRE } else { *bounds.get(y)? }])
}

/// A rectangle grown about its centre until both its sides are this long.
pub fn at_least(rect: Rect, side: f64) -> Rect {
    let [dx, dy] = [rect.width(), rect.height()].map(|length| if length < side { (side - length) / 2.0 } else { 0.0 });
    Rect::new(rect.left - dx, rect.top - dy, rect.right + dx, rect.bottom + dy)
}

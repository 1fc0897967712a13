//! The picture of the search tree.
//!
//! It shows what a [`Culling`] leaves: nodes, and wedges for the subtrees that are too narrow. Zooming in unfolds
//! the wedges. Where levels are so close that marks would lie on one another, only the first on a spot is drawn.

use boxwise_core::search::Verdict;
use boxwise_core::search::trace::Fate;

use super::culling::{Culling, VisibleNode};
use super::layout::{Layout, Summary};
use super::plane::at_least;
use super::{ContractorMarks, Look, Scene, Selection, tree_view};
use crate::figure::{Align, Batches, Brush, Figure, Ink, Point, Rect, Shape};
use crate::raster::Spots;
use crate::viewport::{Frame, Window};
use crate::words::shortened;

/// A subtree narrower than this many pixels is folded.
pub(super) const FOLD_BELOW: f64 = 9.0;
/// The height of the overview.
const OVERVIEW: f64 = 26.0;
/// Where levels are closer than this many pixels, the picture is cut into square spots of this side, with one mark each.
const SPOT: f64 = 4.0;
/// The width of a letter of a label.
const LETTER: f64 = 6.0;

/// A tree, placed on a canvas.
pub struct TreeChart<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) layout: &'a Layout,
    /// From the layout's abscissae and the nodes' depths to pixels.
    pub frame: Frame,
    /// Where the icicle of the whole tree is drawn, if the tree is large enough to need one.
    pub overview: Option<Rect>,
    contractor_marks: Option<ContractorMarks>,
}

/// The shapes of a picture, gathered by the way in which they are painted.
#[derive(Default)]
struct Marks {
    edges: Vec<Shape>,
    wedges: Batches,
    solid: Batches,
    hollow: Batches,
    stars: Vec<Shape>,
    labels: Vec<Shape>,
    /// The pixels that the labels take.
    labelled: Vec<Rect>,
    targets: Vec<(Rect, Selection)>,
}

impl<'a> TreeChart<'a> {
    /// The chart on a canvas of this size. Without a window it shows the whole tree.
    pub fn new(scene: &'a Scene<'a>, layout: &'a Layout, [width, height]: Point, window: Option<Window>) -> Self {
        let crowded = layout.slots.len() as f64 > width / 2.0 && height > 200.0;
        let overview = crowded.then(|| Rect::new(12.0, height - OVERVIEW - 4.0, width - 12.0, height - 4.0));
        let area = Rect::new(12.0, 14.0, width - 12.0, overview.map_or(height, |strip| strip.top) - 14.0);
        let window = window.filter(|window| window.is_usable()).unwrap_or_else(|| tree_view::whole(layout, area));
        Self { scene, layout, frame: Frame { window, area }, overview, contractor_marks: None }
    }

    /// The chart with each node marked by what a contractor did in it, and not by its fate.
    pub fn marked_by(self, contractor: Option<usize>) -> Self {
        Self { contractor_marks: contractor.map(|contractor| ContractorMarks::new(self.scene, contractor)), ..self }
    }

    /// The pixels from one level to the next.
    pub(super) fn row(&self) -> f64 {
        self.frame.y(1.0) - self.frame.y(0.0)
    }

    /// The points from the root down to a node.
    fn path(&self, place: usize) -> impl Iterator<Item = Point> {
        let (tree, frame) = (self.scene.tree, self.frame);
        let path = self.layout.path(tree, place).enumerate();
        path.map(move |(depth, (place, span))| [frame.x(self.layout.x(tree, place, span)), frame.y(depth as f64)])
    }

    /// Where a node stands.
    pub fn point(&self, place: usize) -> Point {
        self.path(place).last().unwrap_or_default()
    }

    fn culling(&self) -> Culling<'a> {
        let Self { scene, layout, frame, .. } = *self;
        Culling { scene, layout, frame, view: frame.area.grown(12.0), narrowest: FOLD_BELOW }
    }

    /// The nodes and folds that are looked at to draw the tree, which is a measure of the work.
    pub fn visits(&self) -> usize {
        let mut visits = 0;
        self.culling().walk(&mut |_| visits += 1);
        visits
    }

    /// The first node of a subtree that had kept a box or found a better point by now.
    fn finder(&self, summary: Summary) -> Option<usize> {
        let turn = summary.first_find as usize;
        self.scene.tree.order.get(turn).copied().filter(|_| turn < self.scene.moment.done)
    }

    /// The colour of a whole subtree: of what it has found, or else of whether it is still open.
    fn ink(&self, place: usize, summary: Summary) -> Ink {
        if let Some(contractor_marks) = &self.contractor_marks {
            contractor_marks.under(place).look().ink
        } else if let Some(finder) = self.finder(summary).map(|finder| &self.scene.tree.nodes[finder]) {
            if finder.improved { Ink::PROVED } else { Look::of_fate(finder.fate.as_ref()).ink }
        } else if summary.turns as usize > self.scene.moment.done {
            Look::WAITING.ink
        } else if summary.waits {
            Look::of_unexplored(self.scene).ink
        } else {
            Ink::PRUNED
        }
    }

    /// The picture.
    pub fn figure(&self) -> Figure<Selection> {
        let mut figure = Figure::default();
        if !self.layout.fits(self.scene.tree) || self.frame.area.width() < 1.0 || self.frame.area.height() < 1.0 {
            return figure;
        }
        let view = self.culling().view;
        let Marks { edges, wedges, solid, hollow, stars, labels, targets, .. } = self.marks();
        (figure.clip, figure.targets) = (Some(view), targets);
        figure.paint(Ink::EDGE, 1.0, Brush::Stroke(1.0), edges);
        let path = self.scene.focus().map(|place| trail(self.path(place), view));
        figure.paint(Ink::TEXT, 0.8, Brush::Stroke(1.5), path.unwrap_or_default());
        wedges.paint(&mut figure, &[(0.5, Brush::Fill), (0.3, Brush::Stroke(0.75))]);
        solid.paint(&mut figure, &[(1.0, Brush::Fill)]);
        hollow.paint(&mut figure, &[(1.0, Brush::Stroke(1.25))]);
        figure.mark(Look::BEST.ink, stars);
        figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), labels);
        for (ink, place) in [(Ink::ACCENT, self.scene.current_node()), (Ink::TEXT, self.scene.selected_node())] {
            let at = place.map(|place| self.point(place)).filter(|&at| view.grown(12.0).contains(at));
            figure.paint(ink, 1.0, Brush::Stroke(1.75), at.map(|at| Shape::Circle(at, 10.0)));
        }
        figure.clip = None;
        if let Some(strip) = self.overview {
            self.icicle(&mut figure, strip);
        }
        figure
    }

    fn marks(&self) -> Marks {
        let (culling, focus, mut marks) = (self.culling(), self.scene.focus(), Marks::default());
        let (view, is_crowded) = (culling.view, self.row() < SPOT);
        // Nodes that found something have spots of their own, so that other nodes never hide them.
        let [mut ends, mut without_find, mut with_find] = [(); 3].map(|()| Spots::new(view, SPOT));
        culling.walk(&mut |visible| {
            let VisibleNode { place, at, from, extent, folded, is_open } = visible;
            let edge = from.and_then(|from| view.clipped(from, at));
            let edge = edge.filter(|&[_, end]| !is_crowded || ends.take(end));
            marks.edges.extend(edge.map(|[from, to]| Shape::Segment(from, to)));
            let summary = folded.unwrap_or(self.layout.slots[place].summary);
            let spots = if !is_open && self.finder(summary).is_some() { &mut with_find } else { &mut without_find };
            let Some(seen) = if folded.is_some() { extent } else { Rect::around(at, 0.0) }.within(view) else { return };
            let [top, bottom] = [seen.top, seen.bottom].map(|y| [seen.left, y]);
            if is_crowded && !(spots.take(top) | spots.take(bottom)) {
                return;
            }
            match folded {
                Some(summary) => self.wedge(&visible, summary, &mut marks),
                None => self.node(&visible, focus == Some(place), &mut marks),
            }
        });
        marks
    }

    fn wedge(&self, &VisibleNode { place, at, extent, .. }: &VisibleNode, summary: Summary, marks: &mut Marks) {
        let tree = self.scene.tree;
        // A wedge that reaches far out of view is cut short, as a canvas counts in single precision.
        let near = self.frame.area.grown(1e4);
        let Rect { left, top, right, bottom } = at_least(extent.within(near).unwrap_or(extent), 1.0);
        let inset = (right - left) * 0.1;
        let wedge = vec![[at[0], top], [right - inset, bottom], [left + inset, bottom]];
        marks.wedges.add(self.ink(place, summary), Shape::Polygon(wedge));
        marks.targets.push((at_least(extent, 3.0), Selection::Node(tree.nodes[place].id)));
        if let Some(finder) = self.finder(summary).filter(|_| self.contractor_marks.is_none() && self.scene.optimizes())
        {
            marks.stars.push(Look::BEST.symbol.at([at[0], self.frame.y(tree.nodes[finder].depth as f64)], 3.5));
        }
    }

    fn node(&self, &VisibleNode { place, at, extent, is_open, .. }: &VisibleNode, has_focus: bool, marks: &mut Marks) {
        let (scene, row) = (self.scene, self.row());
        let (node, fate) = (&scene.tree.nodes[place], scene.fate(place));
        if let Some(&Fate::Split { variable, .. }) = fate
            && row >= 22.0
            && extent.width() >= 36.0
            && scene.dimension() > 1
        {
            self.label(
                place,
                at,
                extent.width() / 2.0,
                scene.name(variable),
                if has_focus { 13.0 } else { 7.0 },
                marks,
            );
        }
        let room = extent.width().min(row * 1.4);
        let look = self
            .contractor_marks
            .as_ref()
            .map_or_else(|| Look::of_node(scene, place), |marked_by| marked_by.at(place).look());
        let least = if fate == Some(&Fate::Kept(Verdict::Unique)) { 3.2 } else { 1.3 };
        let radius = (room * 0.36).clamp(least, 5.5) * if is_open { 0.7 } else { 1.0 };
        if self.contractor_marks.is_none() && node.improved && fate.is_some() {
            marks.stars.push(Look::BEST.symbol.at(at, radius.max(4.0)));
        } else if look.hollow {
            marks.solid.add(Ink::PAPER, look.symbol.at(at, radius));
            marks.hollow.add(look.ink, look.symbol.at(at, radius));
        } else {
            marks.solid.add(look.ink, look.symbol.at(at, radius));
        }
        marks.targets.push((Rect::around(at, (room / 2.0).clamp(3.0, 12.0)), Selection::Node(node.id)));
    }

    /// Writes a name `clear` pixels beside a node, on the side from which no edge comes. A name that is longer than
    /// `most` pixels, or would leave the view, is shortened; one that would meet another is left out.
    fn label(&self, place: usize, at: Point, most: f64, name: &str, clear: f64, marks: &mut Marks) {
        let is_lower = self.scene.tree.branch(place).is_some_and(|(_, _, upper)| !upper);
        let (view, [x, y]) = (self.culling().view, [at[0] + if is_lower { -clear } else { clear }, at[1] - 5.0]);
        let fitting = (most.min(if is_lower { x - view.left } else { view.right - x }) / LETTER) as usize;
        // A name that is cut to fewer than five letters says nothing.
        if fitting < name.chars().count().min(5) {
            return;
        }
        let text = shortened(name, fitting);
        let length = LETTER * text.chars().count() as f64;
        let (left, align) = if is_lower { (x - length, Align::Right) } else { (x, Align::Left) };
        let room = Rect::new(left, y - 5.0, left + length, y + 5.0);
        if marks.labelled.iter().all(|other| other.within(room).is_none()) {
            marks.labelled.push(room);
            marks.labels.push(Shape::Text([x, y], align, text));
        }
    }

    /// The whole tree in a strip, each subtree a bar down to its deepest node, with the part in view outlined.
    fn icicle(&self, figure: &mut Figure<Selection>, strip: Rect) {
        let whole = Frame { window: Window { x: [0.0, 1.0], y: [-1.0, self.layout.depth()] }, area: strip };
        // For each column of pixels: how far down it reaches, whether it has found anything, and its colour.
        let mut columns = vec![(strip.top, false, Ink::PRUNED); strip.width() as usize];
        let culling = Culling { frame: whole, view: strip.grown(1.0), narrowest: 2.0, ..self.culling() };
        culling.walk(&mut |VisibleNode { place, extent, folded, is_open, .. }| {
            if is_open {
                return;
            }
            let summary = folded.unwrap_or(self.layout.slots[place].summary);
            let (has_found, ink) = (self.finder(summary).is_some(), self.ink(place, summary));
            let [first, last] = [extent.left, extent.right].map(|x| (x - strip.left) as usize);
            for column in columns.iter_mut().take(last.max(first + 1)).skip(first) {
                *column = (column.0.max(extent.bottom), column.1 || has_found, if column.1 { column.2 } else { ink });
            }
        });
        let (mut bars, mut left) = (Batches::default(), strip.left);
        for alike in columns.chunk_by(|a, b| a == b) {
            let ((bottom, _, ink), right) = (alike[0], left + alike.len() as f64);
            bars.add(ink, Shape::Rect(Rect::new(left, strip.top, right, bottom)));
            left = right;
        }
        figure.paint(Ink::GRID, 0.6, Brush::Fill, [Shape::Rect(strip)]);
        bars.paint(figure, &[(0.6, Brush::Fill)]);
        let Window { x, y } = self.frame.window;
        if x[1] - x[0] < 1.0 || y[1] - y[0] < self.layout.depth() {
            let seen = Rect::new(whole.x(x[0]), whole.y(y[0] - 1.0), whole.x(x[1]), whole.y(y[1]));
            let seen = seen.within(strip).map(|seen| Shape::Rect(at_least(seen, 3.0)));
            figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.25), seen);
        }
    }
}

/// The part of a path that is in view, in steps of at least a pixel.
fn trail(mut points: impl Iterator<Item = Point>, view: Rect) -> Vec<Shape> {
    let (mut from, mut steps) = (points.next().unwrap_or_default(), Vec::new());
    for to in points {
        if (to[0] - from[0]).abs() + (to[1] - from[1]).abs() >= 1.0 {
            steps.extend(view.clipped(from, to).map(|[from, to]| Shape::Segment(from, to)));
            from = to;
        }
    }
    steps
}

//! The small tree that TEC grew inside a node: the tree above, and below it the leaves, their hull and the cuts.

use boxwise_core::Interval;
use boxwise_core::search::trace::{Cut, Plane, Subtree, Twig};

use super::plane::{at_least, project};
use super::{Look, Scene, Tree, contractor_title};
use crate::figure::{Align, Batches, Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch, Symbol};
use crate::numbers::{about, counted};
use crate::viewport::{Frame, Window, range_around};

/// The tree's share of the picture's height.
const TREE_SHARE: f64 = 0.3;

/// One call of TEC, or of one of its extensions.
#[derive(Clone, Copy)]
pub struct TecSubtree<'a> {
    scene: &'a Scene<'a>,
    cut: &'a Cut,
    subtree: &'a Subtree,
}

fn is_leaf(twig: &Twig) -> bool {
    twig.bounds.is_some() && twig.split.is_none()
}

impl<'a> TecSubtree<'a> {
    /// The calls that the node in focus had seen by now.
    pub fn all(scene: &'a Scene<'a>) -> Vec<Self> {
        let cuts = scene.focus().map_or(&[][..], |place| scene.cuts(place));
        cuts.iter().filter_map(|cut| Some(Self { scene, cut, subtree: cut.subtree.as_deref()? })).collect()
    }

    /// Its heading.
    pub fn title(&self) -> String {
        format!("{}’s subtree", contractor_title(self.scene.tree, self.cut.contractor))
    }

    /// The picture in words.
    pub fn note(&self) -> String {
        let twigs = &self.subtree.nodes;
        let grown = counted(twigs.len() as u64, "node", "nodes");
        match twigs.iter().filter(|twig| is_leaf(twig)).count() as u64 {
            0 => format!("{grown}. HC4 emptied every branch, and so the box."),
            leaves => format!("{grown}. The box shrinks to the hull of {}.", counted(leaves, "leaf", "leaves")),
        }
    }

    /// The cuts learned, with rounded coefficients.
    pub fn cuts(&self) -> Vec<String> {
        let name = |index| if index < self.scene.dimension() { self.scene.name(index) } else { "cost" };
        let text = |plane: &Plane| {
            let [(u, a), (v, b)] = plane.terms;
            let (scale, sign) = (a.abs().max(b.abs()).max(f64::MIN_POSITIVE), if b < 0.0 { '−' } else { '+' });
            let [a, b, bound] = [a, b.abs(), plane.bound].map(|number| about(number / scale, 4));
            format!("{a} {} {sign} {b} {} ≤ {bound}", name(u), name(v))
        };
        self.subtree.planes.iter().map(text).collect()
    }

    /// The pairs of variables that are worth drawing: those with cuts, then the two that were split most often.
    pub fn pairs(&self) -> Vec<[usize; 2]> {
        let dimension = self.scene.dimension();
        let splits = |variable| self.subtree.nodes.iter().filter(|t| t.split.is_some_and(|s| s.0 == variable)).count();
        let mut busiest: Vec<_> = (0..dimension.max(2)).collect();
        busiest.sort_by_cached_key(|&variable| std::cmp::Reverse(splits(variable)));
        let cut = self.subtree.planes.iter().map(|plane| plane.terms.map(|(variable, _)| variable));
        let mut pairs = Vec::new();
        for [u, v] in cut.filter(|pair| pair.iter().all(|&v| v < dimension)).chain([[busiest[0], busiest[1]]]) {
            if !pairs.contains(&[u.min(v), u.max(v)]) {
                pairs.push([u.min(v), u.max(v)]);
            }
        }
        pairs
    }

    /// The picture, with the boxes in the plane of two variables.
    pub fn figure(&self, axes: [usize; 2], [width, height]: Point) -> Figure {
        let mut figure = Figure::default();
        self.tree(&mut figure, Rect::new(6.0, 6.0, width - 6.0, height * TREE_SHARE));
        self.boxes(&mut figure, axes, Rect::new(1.0, height * TREE_SHARE + 12.0, width - 1.0, height - 16.0));
        figure
    }

    fn look(&self, index: usize) -> (Symbol, Ink) {
        match &self.subtree.nodes[index] {
            _ if self.subtree.probed == Some(index) => (Look::BEST.symbol, Look::BEST.ink),
            twig if is_leaf(twig) => (Symbol::Square, Ink::ACCENT),
            twig if twig.bounds.is_none() => (Symbol::Cross, Ink::PRUNED),
            _ => (Symbol::Dot, Ink::MUTED),
        }
    }

    fn tree(&self, figure: &mut Figure, area: Rect) {
        let twigs = &self.subtree.nodes;
        let parent = |index: usize| twigs[index].parent.filter(|&parent| parent < index);
        // Each end of a branch gets a column, and each node stands over the middle of its own.
        let mut columns = vec![0.0_f64; twigs.len()];
        for index in (0..twigs.len()).rev() {
            columns[index] = columns[index].max(1.0);
            if let Some(parent) = parent(index) {
                columns[parent] += columns[index];
            }
        }
        let (mut free, mut places) = (vec![0.0; twigs.len()], Vec::<Point>::new());
        for index in 0..twigs.len() {
            let [left, depth] = parent(index).map_or([0.0; 2], |parent| [free[parent], places[parent][1] + 1.0]);
            if let Some(parent) = parent(index) {
                free[parent] += columns[index];
            }
            free[index] = left;
            places.push([left + columns[index] / 2.0, depth]);
        }
        let (across, deepest) = (columns.first().map_or(1.0, |&all| all), places.last().map_or(1.0, |at| at[1]));
        let frame = Frame { window: Window { x: [0.0, across], y: [0.0, deepest.max(1.0)] }, area };
        let point = |index: usize| [frame.x(places[index][0]), frame.y(places[index][1])];
        let edges = (0..twigs.len()).filter_map(|index| Some(Shape::Segment(point(parent(index)?), point(index))));
        figure.paint(Ink::EDGE, 1.0, Brush::Stroke(1.0), edges);
        let (mut markers, radius) = (Batches::default(), (area.width() / across * 0.35).clamp(1.2, 3.8));
        for index in 0..twigs.len() {
            let (symbol, ink) = self.look(index);
            markers.add(ink, symbol.at(point(index), if symbol == Symbol::Dot { 0.7 * radius } else { radius }));
        }
        markers.paint(figure, &[(1.0, Brush::Fill)]);
    }

    fn boxes(&self, figure: &mut Figure, axes: [usize; 2], area: Rect) {
        let Some(root) = self.subtree.nodes.first().and_then(|root| root.bounds.as_deref()) else { return };
        // A model of one variable has its boxes drawn as bands.
        let sides = |bounds: &[Interval]| axes.map(|axis| bounds.get(axis).copied().unwrap_or(Interval::new(0.0, 1.0)));
        let [x, [bottom, top]] = sides(root).map(|side| range_around(side, 0.04));
        let frame = Frame { window: Window { x, y: [top, bottom] }, area };
        let rect = |bounds: &[Interval]| frame.rect(sides(bounds)[0], sides(bounds)[1]);
        figure.clip = Some(area);
        figure.paint(Ink::GRID, 0.7, Brush::Fill, rect(root).map(Shape::Rect));
        let mut leaves = Batches::default();
        for (index, twig) in self.subtree.nodes.iter().enumerate().filter(|(_, twig)| is_leaf(twig)) {
            if let Some(leaf) = twig.bounds.as_deref().and_then(rect) {
                let is_speck = leaf.width().max(leaf.height()) < 3.0;
                leaves.add(self.look(index).1, Shape::Rect(if is_speck { leaf.grown(1.5) } else { leaf }));
            }
        }
        leaves.paint(figure, &[(0.22, Brush::Fill), (0.9, Brush::Stroke(1.0))]);
        let hull = self.cut.after.as_deref().and_then(rect);
        figure.paint(Ink::TEXT, 1.0, Brush::Dashes(1.25), hull.map(|hull| Shape::Rect(hull.grown(1.5))));
        let cuts = self.subtree.planes.iter().filter_map(|plane| edge(plane, axes, &frame));
        figure.paint(Ink::UNDECIDED, 1.0, Brush::Stroke(1.5), cuts.map(|[from, to]| Shape::Segment(from, to)));
        figure.clip = None;
        let name = |side: usize| (axes[side] < self.scene.dimension()).then(|| self.scene.name(axes[side]));
        let y = area.bottom + 8.0;
        let across = name(0).map(|name| Shape::Text([area.right - 8.0, y], Align::Right, format!("{name} →")));
        let up = name(1).map(|name| Shape::Text([area.left + 8.0, y], Align::Left, format!("↑ {name}")));
        figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), across.into_iter().chain(up));
    }

    /// Adds the leaves and the cuts to the plane of the boxes.
    pub(super) fn overlay<T>(&self, figure: &mut Figure<T>, axes: [usize; 2], frame: &Frame) {
        let leaves = self.subtree.nodes.iter().filter(|twig| is_leaf(twig));
        let leaves = leaves.filter_map(|leaf| project(leaf.bounds.as_deref()?, axes));
        let leaves: Vec<_> = leaves.filter_map(|[x, y]| Some(Shape::Rect(at_least(frame.rect(x, y)?, 2.0)))).collect();
        figure.paint(Ink::ACCENT, 0.22, Brush::Fill, leaves.clone());
        figure.paint(Ink::ACCENT, 0.9, Brush::Stroke(1.0), leaves);
        let edges = self.subtree.planes.iter().filter_map(|plane| edge(plane, axes, frame));
        let root = self.subtree.nodes.first().and_then(|root| project(root.bounds.as_deref()?, axes));
        let near = root.and_then(|[x, y]| frame.rect(x, y)).map(|root| root.grown(6.0));
        let cuts = edges.filter_map(|[from, to]| near?.clipped(from, to));
        figure.paint(Ink::UNDECIDED, 1.0, Brush::Stroke(1.5), cuts.map(|[from, to]| Shape::Segment(from, to)));
    }

    /// The keys of what a search's subtrees may add to the plane of the boxes.
    pub(super) fn overlay_legend(tree: &Tree) -> impl Iterator<Item = Key> {
        let details = tree.order[..tree.detailed].iter().filter_map(|&place| tree.nodes[place].detail.as_ref());
        let mut subtrees = details.flat_map(|detail| &detail.cuts).filter_map(|cut| cut.subtree.as_ref()).peekable();
        let leaf = subtrees.peek().map(|_| Key::new(Swatch::Hollow(Symbol::Square), Ink::ACCENT, "TEC’s leaf"));
        let learns = subtrees.any(|subtree| !subtree.planes.is_empty());
        leaf.into_iter().chain(learns.then(|| Key::new(Swatch::Line, Ink::UNDECIDED, "learned cut")))
    }

    /// The keys of what the picture shows.
    pub fn legend(&self) -> Vec<Key> {
        let mut keys = vec![
            Key::new(Swatch::Area, Ink::EDGE, "box before"),
            Key::new(Swatch::Symbol(Symbol::Square), Ink::ACCENT, "leaf"),
            Key::new(Swatch::Symbol(Symbol::Cross), Ink::PRUNED, "emptied"),
            Key::new(Swatch::Dashes, Ink::TEXT, "hull"),
        ];
        keys.extend(self.subtree.probed.map(|_| Key { label: "searched for a point".to_owned(), ..Look::BEST.key() }));
        keys.extend(self.subtree.planes.first().map(|_| Key::new(Swatch::Line, Ink::UNDECIDED, "cut")));
        keys
    }
}

/// The edge of a half-plane across the frame, if it is over the frame's two variables.
fn edge(plane: &Plane, axes: [usize; 2], frame: &Frame) -> Option<[Point; 2]> {
    let factor = |axis| plane.terms.iter().find(|&&(variable, _)| variable == axis).map(|&(_, factor)| factor);
    let (a, b, Window { x, y }) = (factor(axes[0])?, factor(axes[1])?, frame.window);
    // Solving for the variable along which the line is flatter keeps its ends near the frame.
    let ends = match (b * (y[1] - y[0])).abs() > (a * (x[1] - x[0])).abs() {
        true => x.map(|x| [x, (plane.bound - a * x) / b]),
        false => y.map(|y| [(plane.bound - b * y) / a, y]),
    };
    let [from, to] = ends.map(|[x, y]| [frame.x(x), frame.y(y)]);
    from.iter().chain(&to).all(|pixel| pixel.abs() < 1e5).then_some([from, to])
}

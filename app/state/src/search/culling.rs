//! Finding the nodes of a tree that are visible in one frame.
//!
//! The walk from the root leaves out what is not in view, folds what is too narrow, and takes shortcuts down a long
//! path whose levels are too close to tell apart. So its cost grows with the number of pixels, and not of nodes.

use super::Scene;
use super::layout::{Layout, SHORTCUT_LEVELS, Span, Summary};
use crate::figure::{Point, Rect};
use crate::viewport::Frame;

/// A shortcut is taken if its levels span at most this many pixels.
const SHORT: f64 = 16.0;

/// A node, or subtrees that are shown as one.
pub(super) struct VisibleNode {
    /// The node, or the one from which the subtrees hang.
    pub place: usize,
    /// Where it stands.
    pub at: Point,
    /// Where the edge to it begins.
    pub from: Option<Point>,
    /// The pixels of all that it stands for.
    pub extent: Rect,
    /// What it holds, if it is folded.
    pub folded: Option<Summary>,
    /// Whether its children are reported too.
    pub is_open: bool,
}

/// A tree with the frame in which it is to be drawn.
pub(super) struct Culling<'a> {
    pub scene: &'a Scene<'a>,
    pub layout: &'a Layout,
    pub frame: Frame,
    /// The pixels in view.
    pub view: Rect,
    /// A subtree narrower than this many pixels is folded.
    pub narrowest: f64,
}

impl Culling<'_> {
    fn extent(&self, [left, right]: Span, top: f64, summary: Summary) -> Rect {
        Rect::new(left, top, right, self.frame.y(f64::from(summary.bottom)))
    }

    fn shows(&self, extent: Rect) -> bool {
        let view = self.view;
        extent.right >= view.left && extent.left <= view.right && extent.top <= view.bottom && extent.bottom >= view.top
    }

    /// Reports parents before their children, and those just out of view too, as their edges may be in it.
    pub fn walk(&self, see: &mut dyn FnMut(VisibleNode)) {
        let (scene, layout, tree) = (self.scene, self.layout, self.scene.tree);
        let mut stack = vec![(0, [self.frame.x(0.0), self.frame.x(1.0)], None)];
        while let Some((place, span, from)) = stack.pop() {
            let (node, summary) = (&tree.nodes[place], layout.slots[place].summary);
            let at = [layout.x(tree, place, span), self.frame.y(node.depth as f64)];
            let is_split = node.children.is_some() && scene.fate(place).is_some();
            let extent =
                if is_split { self.extent(span, at[1], summary) } else { Rect::new(span[0], at[1], span[1], at[1]) };
            let folded = (is_split && extent.width() < self.narrowest).then_some(summary);
            let is_open = is_split && folded.is_none() && self.shows(extent);
            see(VisibleNode { place, at, from, extent, folded, is_open });
            if !is_open {
                continue;
            }
            match self.skip(place, span, at, see) {
                Some((to, span)) => stack.push((to, span, Some(at))),
                None => {
                    let halves = layout.halves(tree, place, span).into_iter().flatten();
                    stack.extend(halves.map(|(child, span)| (child, span, Some(at))));
                }
            }
        }
    }

    /// Takes the shortcut from a node if that skips nothing visible, and gives its end. The subtrees that branch off on
    /// the way are reported as one fold on each side.
    fn skip(
        &self,
        place: usize,
        [left, right]: Span,
        at: Point,
        see: &mut dyn FnMut(VisibleNode),
    ) -> Option<(usize, Span)> {
        let depth = self.scene.tree.nodes[place].depth;
        let shortcut = depth.is_multiple_of(SHORTCUT_LEVELS).then(|| self.layout.shortcuts.get(&place))??;
        self.scene.fate(self.scene.tree.nodes[shortcut.to].parent?)?;
        let inner = shortcut.span.map(|share| left + (right - left) * share);
        let end = self.frame.y((depth + SHORTCUT_LEVELS) as f64);
        let (is_short, is_above) = (end - at[1] <= SHORT, end < self.view.top);
        let sides = [(shortcut.sides[0], [left, inner[0]]), (shortcut.sides[1], [inner[1], right])];
        let sides = sides.map(|(summary, span)| summary.map(|summary| (summary, self.extent(span, at[1], summary))));
        let is_plain = |&(_, extent): &(Summary, Rect)| extent.width() < self.narrowest || !self.shows(extent);
        if !((is_short || is_above) && sides.iter().flatten().all(is_plain)) {
            return None;
        }
        for (summary, extent) in sides.into_iter().flatten() {
            let top = [extent.centre()[0], at[1]];
            see(VisibleNode { place, at: top, from: Some(at), extent, folded: Some(summary), is_open: false });
        }
        Some((shortcut.to, inner))
    }
}

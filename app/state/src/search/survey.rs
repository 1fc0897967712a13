//! What can be made out of a tree in one frame.
//!
//! The walk from the root leaves out what is not in view, folds what is too narrow, and takes a long path a stretch at
//! a time where its levels are too close to tell apart. So its cost follows the pixels, and not the nodes.

use super::Scene;
use super::layout::{Layout, STRETCH, Span, Summary};
use crate::figure::{Point, Rect};
use crate::viewport::Frame;

/// A stretch that is no taller than this many pixels is taken in one step.
const SHORT: f64 = 16.0;

/// A node, or subtrees that are shown as one.
pub(super) struct Sighting {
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
    /// Whether its children are sighted too.
    pub is_open: bool,
}

/// A frame's view of a tree.
pub(super) struct Survey<'a> {
    pub scene: &'a Scene<'a>,
    pub layout: &'a Layout,
    pub frame: Frame,
    /// The pixels in view.
    pub view: Rect,
    /// A subtree narrower than this many pixels is folded.
    pub narrowest: f64,
}

impl Survey<'_> {
    fn extent(&self, [left, right]: Span, top: f64, summary: Summary) -> Rect {
        Rect::new(left, top, right, self.frame.y(f64::from(summary.bottom)))
    }

    fn shows(&self, extent: Rect) -> bool {
        let view = self.view;
        extent.right >= view.left && extent.left <= view.right && extent.top <= view.bottom && extent.bottom >= view.top
    }

    /// Reports parents before their children, and those just out of view too, as their edges may be in it.
    pub fn walk(&self, see: &mut dyn FnMut(Sighting)) {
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
            see(Sighting { place, at, from, extent, folded, is_open });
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

    /// The end of the stretch that begins at a node, if nothing along it can be made out. Its sides are then sighted.
    fn skip(
        &self,
        place: usize,
        [left, right]: Span,
        at: Point,
        see: &mut dyn FnMut(Sighting),
    ) -> Option<(usize, Span)> {
        let depth = self.scene.tree.nodes[place].depth;
        let stretch = depth.is_multiple_of(STRETCH).then(|| self.layout.stretches.get(&place))??;
        self.scene.fate(self.scene.tree.nodes[stretch.to].parent?)?;
        let inner = stretch.span.map(|share| left + (right - left) * share);
        let end = self.frame.y((depth + STRETCH) as f64);
        let (is_short, is_above) = (end - at[1] <= SHORT, end < self.view.top);
        let sides = [(stretch.sides[0], [left, inner[0]]), (stretch.sides[1], [inner[1], right])];
        let sides = sides.map(|(summary, span)| summary.map(|summary| (summary, self.extent(span, at[1], summary))));
        let is_plain = |&(_, extent): &(Summary, Rect)| extent.width() < self.narrowest || !self.shows(extent);
        if !((is_short || is_above) && sides.iter().flatten().all(is_plain)) {
            return None;
        }
        for (summary, extent) in sides.into_iter().flatten() {
            let top = [extent.centre()[0], at[1]];
            see(Sighting { place, at: top, from: Some(at), extent, folded: Some(summary), is_open: false });
        }
        Some((stretch.to, inner))
    }
}

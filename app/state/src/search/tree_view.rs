//! How the view of a tree moves: zooming, panning, and going to a node.
//!
//! A large tree is mostly empty space, and may be far wider than deep or the reverse. So zooming magnifies more along
//! the axis that is more crowded, and shifts the view to keep visible nodes under the pointer.

use super::layout::{Layout, Span};
use super::tree_chart::{FOLD_BELOW, TreeChart};
use crate::figure::{Point, Rect};
use crate::viewport::{Frame, Window};

/// The most pixels that a leaf and a level get when the whole tree is shown.
const MAX_SPACING: Point = [130.0, 160.0];
/// The pixels of a leaf and of a level at which zooming in ends.
const ZOOM_LIMIT: Point = [160.0, 30.0];
/// Levels closer than this many pixels cannot be told apart.
const MIN_ROW: f64 = 6.0;

/// The window that shows a whole tree in an area.
pub(super) fn whole(layout: &Layout, area: Rect) -> Window {
    let beside = ((area.width() / MAX_SPACING[0] / layout.columns()).max(1.0) - 1.0) / 2.0;
    let spare = (area.height() / MAX_SPACING[1] - layout.depth()).max(0.0);
    // A lone root leaves the middle to the words that explain it.
    let above = if layout.depth() > 0.0 { spare / 2.0 } else { spare / 6.0 };
    Window { x: [-beside, 1.0 + beside], y: [-above, layout.depth() + spare - above] }
}

fn length([from, to]: Span) -> f64 {
    to - from
}

/// A range moved the least way that puts it within another, or else about the same middle.
fn confined(range: Span, within: Span) -> Span {
    let spare = length(within) - length(range);
    let from = if spare > 0.0 { range[0].max(within[0]).min(within[0] + spare) } else { within[0] + spare / 2.0 };
    [from, from + length(range)]
}

impl TreeChart<'_> {
    fn whole(&self) -> Window {
        whole(self.layout, self.frame.area)
    }

    fn confined(&self, window: Window) -> Window {
        let whole = self.whole();
        Window { x: confined(window.x, whole.x), y: confined(window.y, whole.y) }
    }

    /// The window after a drag by so many pixels. The tree cannot be dragged out of sight.
    pub fn panned(&self, by: Point) -> Window {
        let (Window { x, y }, whole) = (self.frame.panned(by), self.whole());
        let loosely = |range, [from, to]: Span| confined(range, [from - length(range) / 2.0, to + length(range) / 2.0]);
        Window { x: loosely(x, whole.x), y: loosely(y, whole.y) }
    }

    /// The window magnified about a pixel; none once that would show the whole tree anyway.
    pub fn zoomed(&self, about: Point, factor: f64) -> Option<Window> {
        let (frame, whole, tree) = (self.frame, self.whole(), self.scene.tree);
        let column: Vec<_> =
            self.layout.fits(tree).then(|| self.layout.column(tree, frame.value(about)[0]).collect())?;
        // The logarithm of the magnification that is left on each axis. Both run out together.
        let left = if factor > 1.0 {
            let leaf = length(column.last()?.1.map(|x| frame.x(x)));
            [ZOOM_LIMIT[0] / leaf, ZOOM_LIMIT[1] / self.row()].map(|ratio| ratio.ln().max(0.0))
        } else {
            let shown = [length(frame.window.x) / length(whole.x), length(frame.window.y) / length(whole.y)];
            shown.map(|ratio| ratio.ln().min(0.0))
        };
        let share = (factor.ln().abs() / left[0].abs().max(left[1].abs())).min(1.0);
        if factor <= 1.0 && share == 1.0 {
            return None;
        }
        let frame = Frame { window: frame.zoomed(about, left.map(|left| (left * share).exp())), ..frame };
        // The column ends at a leaf or a fold. Above that, its nodes may stand far to one side of the pointer.
        let unfolded = column.partition_point(|(_, span)| length(span.map(|x| frame.x(x))) >= FOLD_BELOW);
        let (end, above) = column[..column.len().min(unfolded + 1)].split_last()?;
        let is_near =
            |&&(place, span): &&(usize, Span)| (frame.x(self.layout.x(tree, place, span)) - about[0]).abs() < 40.0;
        let near = above.iter().filter(is_near).chain([end]);
        let offsets = near.map(|&(place, _)| about[1] - frame.y(tree.nodes[place].depth as f64));
        let offset = offsets.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
        let slack = self.row().min(ZOOM_LIMIT[1]);
        Some(self.confined(frame.panned([0.0, offset - offset.max(-slack).min(slack)])))
    }

    /// The window moved to where the overview was clicked, if it was.
    pub fn jumped(&self, point: Point) -> Option<Window> {
        let strip = self.overview.filter(|strip| strip.contains(point))?;
        let whole = Frame { window: Window { x: [0.0, 1.0], y: [0.0, self.layout.depth()] }, area: strip };
        let ([x, y], [cx, cy]) = (whole.value(point), self.frame.area.centre());
        Some(self.confined(self.frame.panned([cx - self.frame.x(x), cy - self.frame.y(y)])))
    }

    fn span(&self, place: usize) -> Option<Span> {
        let tree = self.scene.tree;
        (self.layout.fits(tree) && place < tree.nodes.len()).then(|| Some(self.layout.path(tree, place).last()?.1))?
    }

    /// The window that opens a node's subtree, if that is folded or its levels are too close to tell apart.
    pub fn unfolding(&self, place: usize) -> Option<Window> {
        let (span, area, node) = (self.span(place)?, self.frame.area, &self.scene.tree.nodes[place]);
        let (slot, width) = (self.layout.slots[place], length(span.map(|x| self.frame.x(x))));
        if self.row() >= MIN_ROW && (width >= FOLD_BELOW || node.children.is_none()) {
            return None;
        }
        let wanted = (0.8 * area.width()).min(f64::from(slot.leaves) * 32.0).max(width);
        let levels = f64::from(slot.summary.bottom) - node.depth as f64;
        let row = (0.7 * area.height() / levels).clamp(2.0 * MIN_ROW, ZOOM_LIMIT[1]).max(self.row());
        let (across, down) = (length(span) * area.width() / wanted, area.height() / row);
        let (left, top) = ((span[0] + span[1] - across) / 2.0, node.depth as f64 - 0.2 * down);
        Some(self.confined(Window { x: [left, left + across], y: [top, top + down] }))
    }

    /// The window that brings a node into view, if it is out of it or within a fold.
    pub fn revealing(&self, place: usize) -> Option<Window> {
        let (tree, span) = (self.scene.tree, self.span(place)?);
        let unfolded = tree.nodes[place].parent.and_then(|parent| self.unfolding(parent));
        let frame = Frame { window: unfolded.unwrap_or(self.frame.window), ..self.frame };
        let [x, y] = [frame.x(self.layout.x(tree, place, span)), frame.y(tree.nodes[place].depth as f64)];
        let [cx, cy] = frame.area.centre();
        if frame.area.grown(1.0).contains([x, y]) {
            unfolded
        } else {
            Some(self.confined(frame.panned([cx - x, cy - y])))
        }
    }
}

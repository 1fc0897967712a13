//! How a tree's width is shared out, and what each subtree holds.
//!
//! A subtree's share of its parent's width is proportional to its number of leaves. In a large tree, a subtree that
//! found nothing counts only the logarithm of that number, so the paths to solutions stay legible. The whole trace is
//! laid out at once, so that nodes keep their positions while the timeline moves.
//!
//! Only shares are kept, and positions follow from them on the way down from the root. So as the tree grows, only the
//! new nodes and their ancestors are worked on.

use std::collections::BTreeMap;

use boxwise_core::search::trace::Fate;

use super::tree::{NEVER, Tree};

/// Trees up to this many nodes are laid out evenly.
pub const SMALL: usize = 80;
/// The levels that a [`Shortcut`] covers.
pub(super) const SHORTCUT_LEVELS: usize = 32;

/// Where a subtree begins and ends, across the picture.
pub(super) type Span = [f64; 2];

/// What some subtrees hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Summary {
    /// The depth of the deepest node.
    pub bottom: u32,
    /// The number of turns after which nothing more happened in them.
    pub turns: u32,
    /// The first turn that kept a box or found a better point; [`u32::MAX`] if none did.
    pub first_find: u32,
    /// Whether any node has not had its turn.
    pub waits: bool,
}

impl Summary {
    const NOTHING: Self = Self { bottom: 0, turns: 0, first_find: u32::MAX, waits: false };

    fn with(self, other: Self) -> Self {
        Self {
            bottom: self.bottom.max(other.bottom),
            turns: self.turns.max(other.turns),
            first_find: self.first_find.min(other.first_find),
            waits: self.waits || other.waits,
        }
    }

    fn is_dead(self) -> bool {
        self.first_find == u32::MAX && !self.waits
    }
}

/// The layout's data on one node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Slot {
    pub summary: Summary,
    /// The leaves of its subtree; zero while the slot is out of date.
    pub leaves: u32,
    /// What its subtree counts for when a width is shared out.
    weight: f32,
}

/// A jump over many levels of a long path, so that a deep tree can be drawn without visiting each level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shortcut {
    /// The node [`SHORTCUT_LEVELS`] levels down, by the deeper child each time.
    pub to: usize,
    /// Its span, if the shortcut's first node has the span from 0 to 1.
    pub span: Span,
    /// What branches off on the way, to the left and to the right.
    pub sides: [Option<Summary>; 2],
}

/// The shares and summaries of a tree's nodes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// In the order of [`Tree::nodes`].
    pub(super) slots: Vec<Slot>,
    /// By their first nodes, whose depths are multiples of [`SHORTCUT_LEVELS`].
    pub(super) shortcuts: BTreeMap<usize, Shortcut>,
    /// How far the layout has followed the tree: the tree's edition, and its numbers of turns and of incumbents.
    followed: (u32, usize, usize),
}

impl Layout {
    /// Lays a tree out.
    pub fn of(tree: &Tree) -> Self {
        let mut layout = Self::default();
        layout.follow(tree);
        layout
    }

    /// Catches up with a tree that has grown or been replaced, and returns the number of nodes that it worked on.
    pub fn follow(&mut self, tree: &Tree) -> usize {
        if self.followed.0 != tree.edition || self.is_small() {
            *self = Self::default();
        }
        let (_, turns, incumbents) = self.followed;
        let mut stale = Vec::from_iter(self.slots.len()..tree.nodes.len());
        self.slots.resize(tree.nodes.len(), Slot { summary: Summary::NOTHING, leaves: 0, weight: 0.0 });
        let improved = tree.incumbents[incumbents..].iter().filter_map(|(_, found)| tree.place(found.node));
        for changed in tree.order[turns..].iter().copied().chain(improved) {
            stale.extend(tree.lineage(changed).take_while(|&place| std::mem::take(&mut self.slots[place].leaves) > 0));
        }
        stale.sort_unstable();
        stale.iter().rev().for_each(|&place| self.summarise(tree, place));
        self.followed = (tree.edition, tree.order.len(), tree.incumbents.len());
        stale.len()
    }

    /// Whether it has caught up with a tree that has nodes.
    pub(super) fn fits(&self, tree: &Tree) -> bool {
        !self.slots.is_empty() && self.followed.0 == tree.edition && self.slots.len() == tree.nodes.len()
    }

    fn is_small(&self) -> bool {
        self.slots.len() <= SMALL
    }

    /// Works a node out from its children.
    fn summarise(&mut self, tree: &Tree, place: usize) {
        let node = &tree.nodes[place];
        let (waits, finds) = (node.turn == NEVER, node.improved || matches!(node.fate, Some(Fate::Kept(_))));
        let own = Summary {
            bottom: node.depth as u32,
            turns: if waits { 0 } else { node.turn as u32 + 1 },
            first_find: if finds && !waits { node.turn as u32 } else { u32::MAX },
            waits,
        };
        let Some([low, high]) = node.children.map(|children| children.map(|child| self.slots[child])) else {
            self.slots[place] = Slot { summary: own, leaves: 1, weight: 1.0 };
            return;
        };
        let (summary, leaves) = (own.with(low.summary).with(high.summary), low.leaves + high.leaves);
        let is_narrowed = summary.is_dead() && !self.is_small();
        let weight = if is_narrowed { 1.0 + (leaves as f32).log2() } else { low.weight + high.weight };
        self.slots[place] = Slot { summary, leaves, weight };
        if node.depth.is_multiple_of(SHORTCUT_LEVELS) && summary.bottom as usize >= node.depth + SHORTCUT_LEVELS {
            self.shortcuts.insert(place, self.shortcut(tree, place));
        }
    }

    fn shortcut(&self, tree: &Tree, from: usize) -> Shortcut {
        let mut shortcut = Shortcut { to: from, span: [0.0, 1.0], sides: [None; 2] };
        for _ in 0..SHORTCUT_LEVELS {
            let Some(halves) = self.halves(tree, shortcut.to, shortcut.span) else { break };
            let summaries = halves.map(|(child, _)| self.slots[child].summary);
            let deeper = usize::from(summaries[1].bottom > summaries[0].bottom);
            let side = &mut shortcut.sides[1 - deeper];
            *side = Some(side.unwrap_or(Summary::NOTHING).with(summaries[1 - deeper]));
            (shortcut.to, shortcut.span) = halves[deeper];
        }
        shortcut
    }

    /// How many leaves would fill the width.
    pub(super) fn columns(&self) -> f64 {
        self.slots.first().map_or(1.0, |root| f64::from(root.weight))
    }

    /// The depth of the deepest node.
    pub(super) fn depth(&self) -> f64 {
        self.slots.first().map_or(0.0, |root| f64::from(root.summary.bottom))
    }

    /// The number of nodes in a node's subtree, itself included.
    pub fn size(&self, place: usize) -> u64 {
        self.slots.get(place).map_or(1, |slot| 2 * u64::from(slot.leaves) - 1)
    }

    /// A node's children with their spans, given the node's own span.
    pub(super) fn halves(&self, tree: &Tree, place: usize, [left, right]: Span) -> Option<[(usize, Span); 2]> {
        let [low, high] = tree.nodes[place].children?;
        let is_dead = self.slots[place].summary.is_dead();
        let measure = |slot: &Slot| if is_dead { f64::from(slot.leaves) } else { f64::from(slot.weight) };
        let (lower, upper) = (measure(&self.slots[low]), measure(&self.slots[high]));
        let middle = left + (right - left) * lower / (lower + upper);
        Some([(low, [left, middle]), (high, [middle, right])])
    }

    /// Where a node with this span stands.
    pub(super) fn x(&self, tree: &Tree, place: usize, span: Span) -> f64 {
        // In a small tree a node stands midway between its children. In a deep one that would make paths zigzag.
        match self.is_small().then(|| self.halves(tree, place, span)).flatten() {
            Some(halves) => halves.into_iter().map(|(child, span)| self.x(tree, child, span)).sum::<f64>() / 2.0,
            None => (span[0] + span[1]) / 2.0,
        }
    }

    /// The nodes from the root down to this one, with their spans if the root's is from 0 to 1.
    pub(super) fn path(&self, tree: &Tree, place: usize) -> impl Iterator<Item = (usize, Span)> {
        let mut lineage: Vec<_> = tree.lineage(place).collect();
        std::iter::successors(lineage.pop().map(|root| (root, [0.0, 1.0])), move |&(place, span)| {
            let next = lineage.pop()?;
            self.halves(tree, place, span)?.into_iter().find(|&(child, _)| child == next)
        })
    }

    /// The nodes and spans from the root down to the leaf whose span holds `x`.
    pub(super) fn column(&self, tree: &Tree, x: f64) -> impl Iterator<Item = (usize, Span)> {
        std::iter::successors(Some((0, [0.0, 1.0])), move |&(place, span)| {
            let [low, high] = self.halves(tree, place, span)?;
            Some(if x < low.1[1] { low } else { high })
        })
    }
}

//! A search's trace, folded into a tree and a history.
//!
//! Two words recur in all views of a search. A node's *place* is its index in [`Tree::nodes`]. Its *turn* is the number
//! of nodes that the search explored before it, and so its position on the timeline.

use std::sync::atomic::{AtomicU32, Ordering};

use boxwise_core::Interval;
use boxwise_core::search::pareto::Front;
use boxwise_core::search::trace::{Detail, Event, Fate, Incumbent, Node, Progress, Start};

use super::fate_counts::FateCounts;

/// The turn of a node that has not had one.
pub const NEVER: usize = usize::MAX;
/// The totals are kept at least once in this many turns. Those between are worked out from the nodes.
const SAMPLED: usize = 16;

/// A node, linked to its relatives by their places in [`Tree::nodes`].
#[derive(Debug)]
pub struct TreeNode {
    /// Its number in the trace, which is also its place.
    pub id: u64,
    /// None for the root.
    pub parent: Option<usize>,
    /// The lower half, then the upper.
    pub children: Option<[usize; 2]>,
    /// Splits between it and the root.
    pub depth: usize,
    /// How many nodes were dealt with before it.
    pub turn: usize,
    /// None while it waits.
    pub fate: Option<Fate>,
    /// Its inside, if that was recorded.
    pub detail: Option<Box<Detail>>,
    /// Whether a better point was found in it.
    pub improved: bool,
}

impl TreeNode {
    fn waiting(id: u64, parent: Option<usize>, depth: usize) -> Self {
        Self { id, parent, children: None, depth, turn: NEVER, fate: None, detail: None, improved: false }
    }

    /// The last box that its contractors left, if recorded.
    pub fn contracted(&self) -> Option<&[Interval]> {
        let detail = self.detail.as_ref()?;
        Some(detail.cuts.iter().rev().find_map(|cut| cut.after.as_deref()).unwrap_or(&detail.before))
    }
}

/// The totals at one position of the timeline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// The position.
    pub at: usize,
    /// The totals there.
    pub totals: Progress,
}

/// A move of the selection by keyboard.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    Up,
    Down,
    Left,
    Right,
}

/// What a search has reported.
#[derive(Debug, Default)]
pub struct Tree {
    /// The problem as the search sees it.
    pub start: Option<Start>,
    /// The root first, and every node after its parent.
    pub nodes: Vec<TreeNode>,
    /// The nodes in the order of their turns.
    pub order: Vec<usize>,
    /// Each better point, with the turn in which it was found.
    pub incumbents: Vec<(usize, Incumbent)>,
    /// With several objectives, each report of the front, with its position on the timeline.
    pub fronts: Vec<(usize, Front)>,
    /// The totals at some positions of the timeline, the latest among them. [`Tree::totals`] has the rest.
    pub history: Vec<Sample>,
    /// The number of turns whose nodes may be recorded in full. Later nodes have no detail.
    pub detailed: usize,
    /// A number that no other tree has, by which a cache notices that the tree has been replaced.
    pub edition: u32,
    pub(super) fate_counts: FateCounts,
    /// The totals that the solver last reported itself.
    last_report: Option<Sample>,
    /// Whether the last sample can be worked out from the one before it.
    is_last_implied: bool,
}

impl Tree {
    /// Takes in the next event.
    pub fn fold(&mut self, event: Event) {
        match event {
            Event::Started(start) => {
                static EDITIONS: AtomicU32 = AtomicU32::new(1);
                let totals = Progress { nodes: 0, open: 1, found: 0, lower: f64::NEG_INFINITY, upper: f64::INFINITY };
                *self = Self {
                    start: Some(start),
                    nodes: vec![TreeNode::waiting(0, None, 0)],
                    history: vec![Sample { at: 0, totals }],
                    edition: EDITIONS.fetch_add(1, Ordering::Relaxed),
                    ..Self::default()
                };
            }
            Event::Node(node) => self.deal(node),
            Event::Incumbent(incumbent) => self.improve(incumbent),
            Event::Front(front) => self.fronts.push((self.length(), *front)),
            Event::Progress(totals) => {
                // Past the trace's cap only these reports move the timeline.
                let reported = self
                    .last_report
                    .map_or(totals.nodes, |last| last.at as u64 + totals.nodes.saturating_sub(last.totals.nodes));
                let sample = Sample { at: self.length().max(usize::try_from(reported).unwrap_or(NEVER - 1)), totals };
                self.history.pop_if(|last| last.at == sample.at);
                self.history.push(sample);
                (self.last_report, self.is_last_implied) = (Some(sample), false);
            }
        }
    }

    /// Records an explored node. It is ignored unless it is the next that the trace allows, so a gap ends the tree.
    fn deal(&mut self, Node { id, fate, detail }: Node) {
        let Some(place) = self.place(id).filter(|&place| self.nodes[place].fate.is_none()) else { return };
        let (turn, next) = (self.order.len(), self.nodes.len());
        let Some(before) = self.history.last().filter(|last| last.at == turn).map(|last| last.totals) else { return };
        if let Fate::Split { children, .. } = fate {
            if children != [next as u64, next as u64 + 1] {
                return;
            }
            let depth = self.nodes[place].depth + 1;
            self.nodes.extend(children.map(|id| TreeNode::waiting(id, Some(place), depth)));
            self.nodes[place].children = Some([next, next + 1]);
        }
        let mut totals = counted(before, &fate);
        if let Some((_, best)) = self.incumbents.last() {
            *(if self.maximizes() { &mut totals.lower } else { &mut totals.upper }) = best.cost;
        }
        self.history.pop_if(|_| self.is_last_implied);
        self.history.push(Sample { at: turn + 1, totals });
        self.is_last_implied =
            !turn.is_multiple_of(SAMPLED) && (totals.lower, totals.upper) == (before.lower, before.upper);
        self.fate_counts.count(turn, &fate);
        self.order.push(place);
        if detail.is_some() {
            self.detailed = turn + 1;
        }
        let node = &mut self.nodes[place];
        (node.turn, node.fate, node.detail) = (turn, Some(fate), detail.map(Box::new));
    }

    fn improve(&mut self, incumbent: Incumbent) {
        let mut turn = self.length();
        if let Some(place) = self.place(incumbent.node) {
            self.nodes[place].improved = true;
            turn = turn.min(self.nodes[place].turn);
        }
        self.incumbents.push((turn, incumbent));
    }

    /// Notes what has been done by hand to a node that still waits.
    pub fn begin(&mut self, id: u64, detail: Detail) {
        if let Some(place) = self.place(id) {
            self.nodes[place].detail = Some(Box::new(detail));
        }
    }

    /// Whether the objective is maximised.
    pub fn maximizes(&self) -> bool {
        self.start.as_ref().is_some_and(|start| start.maximize)
    }

    /// The timeline's length: the nodes dealt with, traced or not.
    pub fn length(&self) -> usize {
        self.history.last().map_or(0, |sample| sample.at)
    }

    /// The totals once `done` nodes had been dealt with.
    pub fn totals(&self, done: usize) -> Option<Progress> {
        let after = self.history.partition_point(|sample| sample.at <= done);
        let Sample { at, totals } = *self.history.get(after.checked_sub(1)?)?;
        let since = self.order.get(at..done.min(self.order.len())).unwrap_or_default();
        Some(since.iter().filter_map(|&place| self.nodes[place].fate.as_ref()).fold(totals, counted))
    }

    /// The totals at even steps along the timeline, at most about `columns` of them.
    pub fn samples(&self, columns: usize) -> Vec<(f64, Progress)> {
        let columns = columns.clamp(1, self.length().max(1));
        let at = |column: usize| (column as f64 / columns as f64 * self.length() as f64).round() as usize;
        (0..=columns).filter_map(|column| Some((at(column) as f64, self.totals(at(column))?))).collect()
    }

    /// The place in [`Tree::nodes`] of the node with this id.
    pub fn place(&self, id: u64) -> Option<usize> {
        usize::try_from(id).ok().filter(|&place| place < self.nodes.len())
    }

    /// A node, then its parent, and so on to the root.
    pub fn lineage(&self, place: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(place), |&place| self.nodes[place].parent)
    }

    /// The split that made a node: the variable, where it was cut, and whether the node is the upper half.
    pub fn branch(&self, place: usize) -> Option<(usize, f64, bool)> {
        let parent = &self.nodes[self.nodes[place].parent?];
        let Some(Fate::Split { variable, at, .. }) = parent.fate else { return None };
        Some((variable, at, parent.children?[1] == place))
    }

    /// Encloses the box that a node received. This is exact if the node or its parent is recorded in full.
    pub fn received(&self, place: usize) -> Vec<Interval> {
        if let Some(detail) = &self.nodes[place].detail {
            return detail.before.clone();
        }
        let known = self.lineage(place).find_map(|place| self.nodes[place].contracted());
        let mut bounds = known.or(self.start.as_ref().map(|start| &start.domain[..])).unwrap_or_default().to_vec();
        for place in self.lineage(place).take_while(|&place| self.nodes[place].detail.is_none()) {
            let Some((variable, at, upper)) = self.branch(place) else { continue };
            if let Some(side) = bounds.get_mut(variable) {
                let (lo, hi) = if upper { (side.lo().max(at), side.hi()) } else { (side.lo(), side.hi().min(at)) };
                *side = Interval::new(lo, hi);
            }
        }
        bounds
    }

    /// The neighbour of a node in the tree as it was after `done` turns. Sideways, a leaf above stands in for a
    /// missing node of the same depth.
    pub fn walk(&self, place: usize, walk: Walk, done: usize) -> Option<usize> {
        let children = |place: usize| self.nodes[place].children.filter(|_| self.nodes[place].turn < done);
        let toward = match walk {
            Walk::Up => return self.nodes[place].parent,
            Walk::Down => return Some(children(place)?[0]),
            Walk::Left => 0,
            Walk::Right => 1,
        };
        let mut beside = self.lineage(place).find_map(|place| {
            let siblings = children(self.nodes[place].parent?)?;
            (siblings[toward] != place).then_some(siblings[toward])
        })?;
        while let Some(below) = children(beside).filter(|_| self.nodes[beside].depth < self.nodes[place].depth) {
            beside = below[1 - toward];
        }
        Some(beside)
    }
}

/// The totals after one more node.
fn counted(totals: Progress, fate: &Fate) -> Progress {
    Progress {
        nodes: totals.nodes + 1,
        open: totals.open.saturating_sub(1) + if matches!(fate, Fate::Split { .. }) { 2 } else { 0 },
        found: totals.found + u64::from(matches!(fate, Fate::Kept(_))),
        ..totals
    }
}

//! The open nodes, and the order in which they are taken.

mod front_order;
mod tails;

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use boxwise_interval::{Interval, json};
use serde::{Deserialize, Serialize};

pub(crate) use front_order::FrontOrder;
pub(crate) use tails::{Tail, Tails};

/// The nodes that k-best-first search takes at a time.
pub(crate) const BATCH: usize = 8;

/// An open node.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub id: u64,
    pub depth: u32,
    /// The variable that its parent was split on.
    pub last: u32,
    /// No solution in it costs less.
    #[serde(with = "json")]
    pub lower: f64,
    pub bounds: Box<[Interval]>,
}

/// The greatest is the most promising: the lowest bound, then the oldest.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.lower.total_cmp(&self.lower).then(other.id.cmp(&self.id))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Cell {}

/// The rule that picks the next ordinary node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    DepthFirst,
    BreadthFirst,
    /// The lowest bound.
    BestFirst,
    /// From the lowest bound, down the more promising children to a leaf (Neveu, Trombettoni and Araya, 2016).
    Diving,
    /// The few lowest bounds, all before any of their children (Felner, Kraus and Korf, 2003).
    KBestFirst,
}

/// A dive towards a pole would never end, so every dive stops at a multiple of this depth.
const MAX_DIVE: u32 = 256;
/// The fine boxes that may wait, and the further ones for each ordinary box that they come from. Close roots keep a few
/// boxes alive until they part, where those around a multiple root multiply without end.
const FINE_ALLOWANCE: usize = 64;
const FINE_PER_ORIGIN: usize = 32;

/// The open nodes. Ordinary ones go in their order, then the fine ones, and then the far ones.
pub(crate) struct Queue {
    order: Order,
    /// Taken first, from the front.
    line: VecDeque<Cell>,
    heap: BinaryHeap<Cell>,
    /// The boxes of a system that are split beyond the coarse width, breadth first.
    fine: VecDeque<Cell>,
    /// The most of those. It becomes zero once they have been too many.
    max_fine: usize,
    /// How many ordinary nodes have led to fine ones, and whether the last node taken was itself fine.
    origins: usize,
    took_fine: bool,
    pub tails: Tails,
}

impl Queue {
    pub fn new(order: Order, cells: Vec<Cell>, mut tails: Tails, max_fine: usize) -> Self {
        cells.iter().for_each(|cell| tails.count(cell));
        let near: Vec<Cell> = cells.into_iter().filter_map(|cell| tails.admit(cell)).collect();
        let (line, heap) = match order {
            Order::DepthFirst | Order::BreadthFirst => (near.into(), BinaryHeap::new()),
            _ => (VecDeque::new(), near.into()),
        };
        Self { order, line, heap, fine: VecDeque::new(), max_fine, origins: 0, took_fine: false, tails }
    }

    /// Adds two siblings, the more promising first.
    pub fn push(&mut self, siblings: [Cell; 2]) {
        siblings.iter().for_each(|cell| self.tails.count(cell));
        let [first, second] = siblings.map(|cell| self.tails.admit(cell));
        match self.order {
            Order::DepthFirst => second.into_iter().chain(first).for_each(|cell| self.line.push_front(cell)),
            Order::BreadthFirst => self.line.extend(first.into_iter().chain(second)),
            Order::Diving if first.as_ref().is_some_and(|first| !first.depth.is_multiple_of(MAX_DIVE)) => {
                first.into_iter().for_each(|cell| self.line.push_front(cell));
                self.heap.extend(second);
            }
            _ => self.heap.extend(first.into_iter().chain(second)),
        }
    }

    /// Adds two siblings that are narrower than the coarse width.
    pub fn push_fine(&mut self, siblings: [Cell; 2]) {
        siblings.iter().for_each(|cell| self.tails.count(cell));
        self.fine.extend(siblings);
        self.origins += usize::from(!self.took_fine);
        if self.fine.len() > self.max_fine.min(FINE_ALLOWANCE + FINE_PER_ORIGIN * self.origins) {
            self.max_fine = 0;
        }
    }

    /// Whether boxes may still be split beyond the coarse width.
    pub fn takes_fine(&self) -> bool {
        self.max_fine > 0
    }

    /// Whether the next node is a far one.
    fn is_tail_due(&self) -> bool {
        self.line.is_empty() && self.tails.is_due(!self.heap.is_empty() || !self.fine.is_empty())
    }

    /// Whether the next node is a far one that is to be given up, unless contraction settles it.
    pub fn is_giving_up(&self) -> bool {
        self.is_tail_due() && self.tails.is_spent()
    }

    pub fn pop(&mut self) -> Option<Cell> {
        let cell = if self.is_tail_due() {
            self.took_fine = false;
            self.tails.pop()?
        } else {
            if self.order == Order::KBestFirst && self.line.is_empty() {
                self.line.extend(std::iter::from_fn(|| self.heap.pop()).take(BATCH));
            }
            let ordinary = self.line.pop_front().or_else(|| self.heap.pop()).inspect(|_| self.tails.pass());
            self.took_fine = ordinary.is_none();
            ordinary.or_else(|| self.fine.pop_front())?
        };
        self.tails.discount(&cell);
        Some(cell)
    }

    /// The node that [`Queue::pop`] would give.
    pub fn peek(&self) -> Option<&Cell> {
        if self.is_tail_due() {
            self.tails.peek()
        } else {
            self.line.front().or(self.heap.peek()).or(self.fine.front())
        }
    }

    /// Makes a node the next.
    pub fn put_back(&mut self, cell: Cell) {
        self.tails.count(&cell);
        self.line.push_front(cell);
    }

    /// Makes the open node with this id the next, if it is not yet.
    pub fn promote(&mut self, id: u64) {
        if self.peek().is_some_and(|next| next.id == id) {
            return;
        }
        let mut heap = std::mem::take(&mut self.heap).into_vec();
        let remove = |line: &mut VecDeque<Cell>| line.remove(line.iter().position(|cell| cell.id == id)?);
        let cell = remove(&mut self.line).or_else(|| remove(&mut self.fine)).or_else(|| self.tails.remove(id));
        let cell = cell.or_else(|| Some(heap.swap_remove(heap.iter().position(|cell| cell.id == id)?)));
        self.heap = heap.into();
        cell.into_iter().for_each(|cell| self.line.push_front(cell));
    }

    pub fn len(&self) -> usize {
        self.line.len() + self.heap.len() + self.fine.len() + self.tails.len()
    }

    /// The lowest bound of any node of an optimisation.
    pub fn lower(&self) -> f64 {
        let cells = self.line.iter().chain(self.heap.peek()).chain(self.tails.cells());
        cells.fold(f64::INFINITY, |lower, cell| lower.min(cell.lower))
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.line.iter().chain(&self.heap).chain(&self.fine).chain(self.tails.cells())
    }
}

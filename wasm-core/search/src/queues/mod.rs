//! The open nodes, and the order in which they are taken.

mod front_order;

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use boxwise_interval::{Interval, json};
use serde::{Deserialize, Serialize};

pub(crate) use front_order::FrontOrder;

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

pub(crate) struct Queue {
    order: Order,
    /// Taken first, from the front.
    line: VecDeque<Cell>,
    heap: BinaryHeap<Cell>,
}

impl Queue {
    pub fn new(order: Order, cells: Vec<Cell>) -> Self {
        match order {
            Order::DepthFirst | Order::BreadthFirst => Self { order, line: cells.into(), heap: BinaryHeap::new() },
            _ => Self { order, line: VecDeque::new(), heap: cells.into() },
        }
    }

    /// Adds two siblings, the more promising first.
    pub fn push(&mut self, first: Cell, second: Cell) {
        match self.order {
            Order::DepthFirst => [second, first].into_iter().for_each(|cell| self.line.push_front(cell)),
            Order::BreadthFirst => self.line.extend([first, second]),
            // A dive towards a pole would never end.
            Order::Diving if !first.depth.is_multiple_of(256) => {
                self.line.push_front(first);
                self.heap.push(second);
            }
            _ => self.heap.extend([first, second]),
        }
    }

    pub fn pop(&mut self) -> Option<Cell> {
        if self.order == Order::KBestFirst && self.line.is_empty() {
            self.line.extend(std::iter::from_fn(|| self.heap.pop()).take(BATCH));
        }
        self.line.pop_front().or_else(|| self.heap.pop())
    }

    /// Makes a node the next.
    pub fn put_back(&mut self, cell: Cell) {
        self.line.push_front(cell);
    }

    /// Makes the open node with this id the next, if it is not yet.
    pub fn promote(&mut self, id: u64) {
        if self.peek().is_some_and(|next| next.id == id) {
            return;
        }
        let mut heap = std::mem::take(&mut self.heap).into_vec();
        let in_line = self.line.iter().position(|cell| cell.id == id).and_then(|at| self.line.remove(at));
        let cell = in_line.or_else(|| Some(heap.swap_remove(heap.iter().position(|cell| cell.id == id)?)));
        self.heap = heap.into();
        cell.into_iter().for_each(|cell| self.put_back(cell));
    }

    pub fn len(&self) -> usize {
        self.line.len() + self.heap.len()
    }

    /// The lowest bound of any node.
    pub fn lower(&self) -> f64 {
        self.line.iter().chain(self.heap.peek()).fold(f64::INFINITY, |lower, cell| lower.min(cell.lower))
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.line.iter().chain(&self.heap)
    }

    /// The node that [`Queue::pop`] would give.
    pub fn peek(&self) -> Option<&Cell> {
        self.line.front().or(self.heap.peek())
    }
}

//! The nodes that lie far out in an unbounded domain. They wait for the near ones, and go from the nearest on.
//!
//! If they do not come to an end, as with `sin(x) = 0`, they are given up after a number of nodes. All that is nearer
//! than the first of them has then been searched.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

use super::Cell;
use crate::problem::Problem;

/// The magnitude from which a node is far: that of the first cut through an unbounded range.
const FAR: f64 = 16.0;
/// The same for a node of an optimisation that has a bound on its cost, which is a better guide than its distance: that of
/// the second cut. A variable that only occurs linearly often just holds a large cost, so it may go much farther.
const FAR_WITH_BOUND: f64 = 4096.0;
const FAR_IF_LINEAR: f64 = 1e9;
/// The far nodes that are explored for each unbounded variable, besides as many as there were near ones.
const NODES_PER_VARIABLE: u64 = 1000;
/// In an optimisation one node in this many is a far one, since the optimum may lie there.
const TURN: u64 = 4;

/// Where a far box begins: an unbounded variable, and its end that is nearest to zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tail {
    pub variable: usize,
    pub start: f64,
}

impl Tail {
    /// Of those variables, the one in which a box is farthest from zero.
    pub fn of(unbounded: &[usize], bounds: &[Interval]) -> Option<Self> {
        let variable = *unbounded.iter().max_by(|&&a, &&b| bounds[a].mig().total_cmp(&bounds[b].mig()))?;
        let start = bounds[variable].mig().copysign(bounds[variable].hi());
        (start.abs() >= FAR && start.is_finite()).then_some(Self { variable, start })
    }

    pub fn nearer(self, other: Self) -> Self {
        if self.start.abs() <= other.start.abs() { self } else { other }
    }
}

/// The greatest is the nearest, and then the newest.
struct Far(f64, Cell);

impl Ord for Far {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0).then(self.1.id.cmp(&other.1.id))
    }
}

impl PartialOrd for Far {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Far {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Far {}

/// The far nodes, and the counts that decide their turn.
#[derive(Default)]
pub(crate) struct Tails {
    /// The variables whose declared domain is unbounded.
    pub variables: Vec<usize>,
    /// Whether a far node has been given up, so that the search cannot be complete.
    pub is_undecided: bool,
    has_cost: bool,
    /// Those of the variables on which a nonlinear operation depends.
    nonlinear: Vec<usize>,
    /// The far nodes that are bounded, and those that are not. They take turns, as refuting the latter ends all doubt.
    heaps: [BinaryHeap<Far>; 2],
    /// The open nodes, near or far, that are unbounded.
    unbounded: usize,
    /// The nodes taken so far that were near, and far.
    taken: [u64; 2],
}

impl Tails {
    pub fn new(problem: &Problem) -> Self {
        let variables: Vec<usize> =
            (0..problem.size()).filter(|&variable| !problem.domain[variable].is_bounded()).collect();
        let nonlinear =
            variables.iter().copied().filter(|&at| problem.roles[at].nonlinear && !problem.roles[at].integer).collect();
        Self { variables, nonlinear, has_cost: problem.cost.is_some(), ..Self::default() }
    }

    fn is_unbounded(&self, cell: &Cell) -> bool {
        self.variables.iter().any(|&variable| !cell.bounds[variable].is_bounded())
    }

    /// Counts a node that joins the queue, in any part of it.
    pub fn count(&mut self, cell: &Cell) {
        self.unbounded += usize::from(self.is_unbounded(cell));
    }

    /// Counts a node that leaves the queue.
    pub fn discount(&mut self, cell: &Cell) {
        self.unbounded -= usize::from(self.is_unbounded(cell));
    }

    /// Takes a node in if it is far, and else gives it back. Once all open nodes are bounded, none is far.
    pub fn admit(&mut self, cell: Cell) -> Option<Cell> {
        let tail = (self.unbounded > 0 || self.is_undecided).then(|| Tail::of(&self.variables, &cell.bounds)).flatten();
        let distance = tail.map_or(0.0, |tail| tail.start.abs());
        let is_far = match cell.lower.is_finite() && distance < FAR_IF_LINEAR {
            true => {
                distance >= FAR_WITH_BOUND && self.nonlinear.iter().any(|&at| cell.bounds[at].mig() >= FAR_WITH_BOUND)
            }
            false => distance >= FAR,
        };
        if !is_far {
            return Some(cell);
        }
        self.heaps[usize::from(self.is_unbounded(&cell))].push(Far(distance, cell));
        None
    }

    pub fn len(&self) -> usize {
        self.heaps[0].len() + self.heaps[1].len()
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.heaps.iter().flatten().map(|far| &far.1)
    }

    /// Whether the next node is a far one.
    pub fn is_due(&self, has_near: bool) -> bool {
        let has_turn = self.has_cost && (self.taken[0] + self.taken[1] + 1).is_multiple_of(TURN) && !self.is_spent();
        self.len() > 0 && (has_turn || !has_near)
    }

    /// Whether the far nodes have had their share, and are no longer split.
    pub fn is_spent(&self) -> bool {
        let share = NODES_PER_VARIABLE * self.variables.len().min(10) as u64 + self.taken[0];
        self.taken[1] > share && (self.unbounded > 0 || self.is_undecided)
    }

    fn next_heap(&self) -> usize {
        let turn = (self.taken[1] % 2) as usize;
        if self.heaps[turn].is_empty() { 1 - turn } else { turn }
    }

    pub fn peek(&self) -> Option<&Cell> {
        self.heaps[self.next_heap()].peek().map(|far| &far.1)
    }

    pub fn pop(&mut self) -> Option<Cell> {
        let cell = self.heaps[self.next_heap()].pop()?.1;
        self.taken[1] += 1;
        Some(cell)
    }

    /// Counts a near node that has been taken.
    pub fn pass(&mut self) {
        self.taken[0] += 1;
    }

    pub fn remove(&mut self, id: u64) -> Option<Cell> {
        let cell = self.cells().find(|cell| cell.id == id)?.clone();
        self.heaps.iter_mut().for_each(|heap| heap.retain(|far| far.1.id != id));
        Some(cell)
    }
}

//! The solvers' compact layout of a bay.
//!
//! Priorities become ranks from 1, and each stack stands on a floor that outranks them all, so an empty stack needs
//! no special case. Sets of stacks are bit masks. A move updates every count and mask in constant time.

use crate::generate::mix;
use crate::{Bay, MAX_STACKS, Move};

/// A priority's place among the bay's distinct priorities, from 1.
pub type Rank = u16;
/// A set of stacks.
pub type StackSet = u64;

/// The set of one stack.
#[inline]
pub fn only(stack: usize) -> StackSet {
    1 << (stack % MAX_STACKS)
}

/// The stacks of a set, in order.
#[inline]
pub fn each(mut set: StackSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let stack = (set != 0).then(|| set.trailing_zeros() as usize % MAX_STACKS);
        set &= set.wrapping_sub(1);
        stack
    })
}

/// A bay in the form that the solvers change millions of times a second.
#[derive(Clone)]
pub struct Layout {
    /// For each stack its floor, then `height` slots. Those above its top hold stale ranks.
    cells: Vec<Rank>,
    tops: [Rank; MAX_STACKS],
    lens: [u8; MAX_STACKS],
    goods: [u8; MAX_STACKS],
    pub stacks: usize,
    pub height: usize,
    pub containers: usize,
    /// The rank of the ground.
    pub floor: Rank,
    /// How many containers are badly placed.
    pub bad: usize,
    pub all: StackSet,
    /// The stacks that hold a badly placed container.
    pub unordered: StackSet,
    /// The stacks that are not full.
    pub open: StackSet,
}

impl Layout {
    pub fn new(bay: &Bay) -> Self {
        let mut priorities = bay.stacks().concat();
        priorities.sort_unstable();
        priorities.dedup();
        let (stacks, height, floor) = (bay.stacks().len(), bay.height(), priorities.len() as Rank + 1);
        let all = StackSet::MAX >> (MAX_STACKS - stacks);
        let mut layout = Self {
            cells: vec![floor; stacks * (height + 1)],
            tops: [floor; MAX_STACKS],
            lens: [0; MAX_STACKS],
            goods: [0; MAX_STACKS],
            stacks,
            height,
            containers: bay.containers(),
            floor,
            bad: 0,
            all,
            unordered: 0,
            open: all,
        };
        for (s, stack) in bay.stacks().iter().enumerate() {
            for priority in stack {
                layout.put(s, priorities.partition_point(|other| other <= priority) as Rank);
            }
        }
        layout
    }

    /// Becomes a copy of another layout of the same bay, without allocating.
    #[inline]
    pub fn copy(&mut self, other: &Self) {
        self.cells.copy_from_slice(&other.cells);
        (self.tops, self.lens, self.goods) = (other.tops, other.lens, other.goods);
        (self.bad, self.unordered, self.open) = (other.bad, other.unordered, other.open);
    }

    /// Roughly the bytes that a copy takes.
    pub fn bytes(&self) -> usize {
        384 + 2 * self.cells.len()
    }

    /// The rank on top of a stack, or the floor's.
    #[inline]
    pub fn top(&self, s: usize) -> Rank {
        self.tops[s % MAX_STACKS]
    }

    #[inline]
    pub fn len(&self, s: usize) -> usize {
        self.lens[s % MAX_STACKS].into()
    }

    /// How many containers of a stack are well placed.
    #[inline]
    pub fn good(&self, s: usize) -> usize {
        self.goods[s % MAX_STACKS].into()
    }

    /// The free slots of a stack.
    #[inline]
    pub fn room(&self, s: usize) -> usize {
        self.height - self.len(s)
    }

    /// The free slots of the bay.
    pub fn free(&self) -> usize {
        self.stacks * self.height - self.containers
    }

    /// The rank at a tier, counted from 1. Tier 0 is the floor.
    #[inline]
    pub fn at(&self, s: usize, tier: usize) -> Rank {
        self.cells[s * (self.height + 1) + tier]
    }

    /// A stack's containers from the bottom up.
    #[inline]
    pub fn stack(&self, s: usize) -> &[Rank] {
        &self.cells[s * (self.height + 1) + 1..][..self.len(s)]
    }

    /// A stack's badly placed containers from the bottom up.
    #[inline]
    pub fn badly_placed(&self, s: usize) -> &[Rank] {
        &self.stack(s)[self.good(s)..]
    }

    #[inline]
    pub fn is_ordered(&self, s: usize) -> bool {
        self.unordered & only(s) == 0
    }

    /// Whether a container would be well placed on a stack.
    #[inline]
    pub fn suits(&self, rank: Rank, s: usize) -> bool {
        self.is_ordered(s) & (rank <= self.top(s))
    }

    #[inline]
    fn put(&mut self, s: usize, rank: Rank) {
        let s = s % MAX_STACKS;
        let well = self.suits(rank, s);
        self.lens[s] += 1;
        self.goods[s] += u8::from(well);
        self.tops[s] = rank;
        let len = self.len(s);
        self.cells[s * (self.height + 1) + len] = rank;
        self.bad += usize::from(!well);
        self.unordered |= StackSet::from(!well) << s;
        self.open &= !(StackSet::from(len == self.height) << s);
    }

    /// Makes a legal move.
    #[inline]
    pub fn shift(&mut self, from: usize, to: usize) {
        let s = from % MAX_STACKS;
        let (rank, well) = (self.top(s), self.is_ordered(s));
        self.lens[s] -= 1;
        self.goods[s] -= u8::from(well);
        self.tops[s] = self.at(s, self.len(s));
        self.bad -= usize::from(!well);
        self.unordered &= !(StackSet::from(self.lens[s] == self.goods[s]) << s);
        self.open |= only(s);
        self.put(to, rank);
    }

    /// Makes a legal move and notes it.
    #[inline]
    pub fn play(&mut self, from: usize, to: usize, plan: &mut Vec<Move>) {
        self.shift(from, to);
        plan.push(Move { from: from as u8, to: to as u8 });
    }

    /// A hash of one stack's containers.
    #[inline]
    pub fn stack_hash(&self, s: usize) -> u64 {
        mix(self.stack(s).iter().fold(0, |hash: u64, &rank| hash.wrapping_mul(0x1_0000_01b3).wrapping_add(rank.into())))
    }

    /// A hash of some stacks that ignores their order. It is a sum, so a move can update it stack by stack.
    #[inline]
    pub fn hash(&self, stacks: StackSet) -> u64 {
        each(stacks).fold(0, |sum, s| sum.wrapping_add(self.stack_hash(s)))
    }
}

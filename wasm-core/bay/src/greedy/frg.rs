//! FRG, the fill-and-reduce greedy algorithm of "FRG: A Fill-and-Reduce Greedy Algorithm for the Container
//! Pre-Marshalling Problem".
//!
//! It fills ordered stacks with badly placed containers while it can, then reduces a low stack to make room. FRG⁻
//! lacks the two advanced features: keeping stacks from filling up, and the [`unblock`] assignment. Ties are broken by
//! fixed rules, where the authors draw lots.

use crate::explain::Reason;
use crate::greedy::unblock;
use crate::layout::{Layout, Rank, StackSet, each, only};
use crate::{MAX_STACKS, Move};

/// The algorithm's memory between moves.
#[derive(Clone)]
pub struct Frg {
    advanced: bool,
    reducing: Option<usize>,
    /// The stacks reduced in this round.
    reduced: StackSet,
    /// Reorders destinations that tie. It changes with each round, so that a tie cannot keep FRG in a cycle.
    lot: u32,
    assignment: unblock::Assignment,
}

impl Frg {
    pub fn new(advanced: bool) -> Self {
        Self { advanced, reducing: None, reduced: 0, lot: 0, assignment: unblock::Assignment::NONE }
    }

    /// Plays until the bay is in order, and says whether that took at most `limit` moves in all.
    pub fn finish(&mut self, layout: &mut Layout, plan: &mut Vec<Move>, limit: usize) -> bool {
        while layout.bad > 0 && plan.len() + layout.bad <= limit {
            let Some((from, to, _)) = self.choose(layout) else { return false };
            layout.play(from, to, plan);
            self.moved(layout);
        }
        layout.bad == 0 && plan.len() <= limit
    }

    /// Reduces one stack until the stopping criterion holds: the beam's compound move.
    pub fn reduce(&mut self, layout: &mut Layout, stack: usize, plan: &mut Vec<Move>) {
        self.begin(layout, stack);
        while self.reducing.is_some() && layout.bad > 0 && layout.open & !only(stack) != 0 {
            let (to, _) = self.relocate(layout, stack);
            layout.play(stack, to, plan);
            self.moved(layout);
        }
    }

    /// The next move and its reason, unless none is possible. [`Self::moved`] must follow the move.
    #[inline]
    pub fn choose(&mut self, layout: &Layout) -> Option<(usize, usize, Reason)> {
        let from = match self.reducing.filter(|&s| layout.open & !only(s) != 0) {
            Some(stack) => stack,
            None => {
                self.reducing = None;
                if let Some((from, to)) = self.fill(layout) {
                    return Some((
                        from,
                        to,
                        if layout.is_ordered(from) { Reason::Reopen } else { Reason::TightestFit },
                    ));
                }
                let stack = self.stack_to_reduce(layout)?;
                self.begin(layout, stack);
                stack
            }
        };
        let (to, reason) = self.relocate(layout, from);
        Some((from, to, reason))
    }

    /// Ends the reduction under way if it has made enough room.
    #[inline]
    pub fn moved(&mut self, layout: &Layout) {
        self.reducing = self.reducing.filter(|&s| !is_reduced(layout, s));
    }

    /// Starts to reduce a stack that holds a container.
    pub fn begin(&mut self, layout: &Layout, stack: usize) {
        self.reducing = Some(stack);
        self.reduced |= only(stack);
        self.assignment.clear();
        if self.advanced {
            self.assignment.plan(layout, stack);
        }
    }

    #[inline]
    fn relocate(&self, layout: &Layout, from: usize) -> (usize, Reason) {
        match self.assignment.destinations(layout, from) {
            unblock::Choice::Assigned(to) => (to, Reason::Assigned),
            unblock::Choice::Among(stacks) => destination(layout, layout.top(from), stacks, self.lot >> 26),
        }
    }

    /// The move that places a container well with the least gap to the one below it.
    #[inline]
    fn fill(&self, layout: &Layout) -> Option<(usize, usize)> {
        let (mut origins, mut targets) = (layout.unordered, layout.open & !layout.unordered);
        if targets == 0 {
            return None;
        }
        // With few open stacks left, none may be filled up; with very few, a full one may be opened again. The
        // factors 1.2 and 0.6 of the mean height are those of the authors' solver: the paper's 1 and 0.5 cycle.
        // There, as here, FRG⁻ still guards its last two open stacks.
        let open = layout.open.count_ones() as usize;
        let mean_height = if self.advanced { (layout.containers as u32 / layout.stacks as u32) as usize } else { 0 };
        if 5 * open <= 6 * mean_height || open < 3 {
            targets = each(targets).fold(0, |set, s| set | StackSet::from(layout.room(s) > 1) << s);
            if 5 * open <= 3 * mean_height || open < 3 {
                origins |= layout.all & !layout.open;
            }
        }
        // A key holds the gap, then the origin, then the target. A negative gap wraps round to a huge key.
        let mut keys = [0u32; MAX_STACKS];
        let mut count = 0;
        for to in each(targets) {
            keys[count % MAX_STACKS] = u32::from(layout.top(to)) << 12 | to as u32;
            count += 1;
        }
        let mut best = u32::MAX;
        for from in each(origins) {
            let origin = ((from as u32) << 6).wrapping_sub(u32::from(layout.top(from)) << 12);
            best = keys[..count].iter().fold(best, |best, key| best.min(key.wrapping_add(origin)));
        }
        (best < 1 << 31).then_some((best as usize >> 6 & 63, best as usize & 63))
    }

    /// The lowest stack not yet reduced in this round. Of equals, an unordered one with large containers, or else an
    /// ordered one with small containers.
    fn stack_to_reduce(&mut self, layout: &Layout) -> Option<usize> {
        let movable = each(layout.all).filter(|&s| layout.len(s) > 0 && layout.open & !only(s) != 0);
        let movable = movable.fold(0, |set, s| set | only(s));
        if movable & !self.reduced == 0 {
            self.reduced = 0;
            self.lot = self.lot.wrapping_add(0x9e37_79b9);
        }
        let lowest = each(movable & !self.reduced).map(|s| layout.len(s)).min()?;
        each(movable & !self.reduced).filter(|&s| layout.len(s) == lowest).min_by_key(|&s| {
            let sum: i32 = layout.stack(s).iter().map(|&rank| i32::from(rank)).sum();
            if layout.is_ordered(s) { sum } else { -sum }
        })
    }
}

/// How much FRG likes a destination for a container: the smaller the better. The low six bits are the stack.
#[inline]
pub fn preference(layout: &Layout, rank: Rank, to: usize) -> u32 {
    let (rank, top, len) = (u32::from(rank), u32::from(layout.top(to)), layout.len(to) as u32);
    let key = match (layout.is_ordered(to), top >= rank, top <= rank) {
        (true, true, _) => top - rank,
        (false, _, true) => 1 << 16 | (rank - top),
        (true, ..) => 2 << 16 | len,
        (false, ..) => 3 << 16 | len,
    };
    key << 6 | to as u32
}

/// The best of some open stacks for a container. `lot`, below 64, breaks ties.
#[inline]
pub fn destination(layout: &Layout, rank: Rank, stacks: StackSet, lot: u32) -> (usize, Reason) {
    let best = each(stacks).map(|to| preference(layout, rank, to) ^ lot).min().unwrap_or(0) ^ lot;
    let reasons = [Reason::WellPlaced, Reason::BlocksNothing, Reason::LowestOrdered, Reason::Lowest];
    (best as usize & 63, reasons[best as usize >> 22 & 3])
}

/// The stopping criterion: the stack is in order, and it can take every unordered stack's top container, or enough
/// unblocked containers to leave at most one slot free.
#[inline]
fn is_reduced(layout: &Layout, stack: usize) -> bool {
    if !layout.is_ordered(stack) {
        return false;
    }
    let top = layout.top(stack);
    if each(layout.unordered).all(|s| layout.top(s) <= top) {
        return true;
    }
    let unblocked: usize = each(layout.unordered).map(|s| run_under(layout, s, top)).sum();
    unblocked + 1 >= layout.room(stack)
}

/// How many badly placed containers can go straight from a stack onto a container of rank `top`.
#[inline]
pub fn run_under(layout: &Layout, stack: usize, mut top: Rank) -> usize {
    let fits = |&&rank: &&Rank| std::mem::replace(&mut top, rank) >= rank;
    layout.badly_placed(stack).iter().rev().take_while(fits).count()
}

//! A keener relative of FRG, which guides the searches of `auto`.
//!
//! It fills and reduces too, but prices each choice where FRG follows a list of preferences. A fill is charged for the
//! gap that it leaves under every slot above it. When that is dear, a better container is fetched first: one from
//! another ordered stack, or one that is covered by a single other.
//!
//! Prices are in hundredths, of a count ([`ONE`]) or of a rank's share of all ranks, so they hold for any size. They
//! are in [`weights`](super::weights).

use crate::Move;
use crate::greedy::frg::run_under;
use crate::greedy::unblock::{Assignment, Choice};
use crate::greedy::weights::*;
use crate::layout::{Layout, Rank, StackSet, each, only};

/// The fixed-point unit of prices. It stands for one container or slot, and for the whole range of ranks.
const ONE: i64 = 1 << 16;

/// The algorithm at work on one layout.
pub struct Keen<'a> {
    layout: &'a mut Layout,
    plan: &'a mut Vec<Move>,
    /// The share of one rank.
    unit: i64,
    /// The stacks reduced in this round.
    reduced: StackSet,
}

/// The stacks of a set that pass a test.
#[inline]
fn those(set: StackSet, test: impl Fn(usize) -> bool) -> StackSet {
    each(set).fold(0, |passed, s| passed | StackSet::from(test(s)) << s)
}

/// The stack of a set with the lowest price, and that price.
#[inline]
fn cheapest(set: StackSet, price: impl Fn(usize) -> i64) -> Option<(usize, i64)> {
    each(set).map(|s| price(s) << 6 | s as i64).min().map(|key| (key as usize & 63, key >> 6))
}

impl<'a> Keen<'a> {
    #[inline]
    pub fn new(layout: &'a mut Layout, plan: &'a mut Vec<Move>) -> Self {
        Self { unit: i64::from(ONE as u32 / u32::from(layout.floor)), layout, plan, reduced: 0 }
    }

    /// Plays until the bay is in order, and says whether that took at most `limit` moves in all.
    pub fn finish(&mut self, limit: usize) -> bool {
        while self.layout.bad > 0 && self.plan.len() + self.layout.bad <= limit && self.advance() {}
        self.layout.bad == 0 && self.plan.len() <= limit
    }

    /// Makes one fill or one whole reduction, unless no move is possible.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let targets = self.layout.open & !self.layout.unordered;
        let gate = each(targets).map(|s| self.layout.top(s)).max().unwrap_or(0);
        if let Some((from, to)) = self.best_fill(targets, gate) {
            let from = self.better_origin(from, to).unwrap_or(from);
            self.layout.play(from, to, self.plan);
        } else if let Some(stack) = self.stack_to_reduce(gate) {
            self.reduce(stack);
        } else {
            return false;
        }
        true
    }

    #[inline]
    fn share(&self, rank: Rank) -> i64 {
        i64::from(rank) * self.unit
    }

    /// The rank under a stack's top container.
    #[inline]
    fn under(&self, s: usize) -> Rank {
        self.layout.at(s, self.layout.len(s) - 1)
    }

    /// The cheapest move that places a container well. `gate` is the highest top of the `targets`.
    #[inline]
    fn best_fill(&self, mut targets: StackSet, gate: Rank) -> Option<(usize, usize)> {
        let layout = &*self.layout;
        let (open, mut origins) = (layout.open.count_ones() as usize, layout.unordered);
        if open < 3 {
            // As in FRG, the last open stacks are not filled up, and full ones are opened again.
            targets = those(targets, |s| layout.room(s) > 1);
            origins |= layout.all & !layout.open;
        }
        let filling_up = if 2 * open * layout.stacks <= 5 * layout.containers { FILL_UP * ONE } else { 0 };
        let mut best = i64::MAX;
        for from in each(those(origins, |s| layout.top(s) <= gate)) {
            let (rank, under, bad) =
                (layout.top(from), self.under(from), (layout.len(from) - layout.good(from)) as i64);
            // A container that covers a larger one should go first.
            let uncovering = if bad <= 1 {
                LAST_BAD * ONE - LAST_BAD_UNCOVERS * self.share(under)
            } else {
                i64::from(under <= rank) * COVERS_SMALLER * ONE
            };
            let origin = uncovering + BAD_AT_ORIGIN * ONE * bad;
            for to in each(targets) {
                let (gap, above) = (self.share(layout.top(to)) - self.share(rank), layout.room(to) as i64 - 1);
                let price = origin + gap * (100 + GAP_UNDER_SLOT * above) + i64::from(above == 0) * filling_up;
                best = best.min(if gap < 0 { i64::MAX } else { price << 12 | (from << 6 | to) as i64 });
            }
        }
        (best < i64::MAX).then_some((best as usize >> 6 & 63, best as usize & 63))
    }

    /// A stack whose top fits `to` so much better than that of `from` that it is worth an extra move.
    #[inline]
    fn better_origin(&mut self, from: usize, to: usize) -> Option<usize> {
        let layout = &*self.layout;
        let (rank, top, room) = (layout.top(from), layout.top(to), layout.room(to) as i64);
        if room < 2 {
            return None;
        }
        let gap = self.share(top - rank);
        let fitting = those(layout.all & !layout.unordered & !only(to), |s| {
            (rank <= layout.top(s)) & (layout.top(s) <= top) & (layout.len(s) > 0)
        });
        let raising =
            |s: usize| self.share(self.under(s) - layout.top(s)) * (100 + SHIFT_RAISES_SLOT * layout.room(s) as i64);
        let shifted = cheapest(fitting, |s| SHIFT * ONE - SHIFT_CLOSES_GAP * gap - raising(s));
        if let Some((s, _)) = shifted.filter(|&(_, price)| price < 0) {
            return Some(s);
        }
        let digging = |gain: i64| DIG * ONE - gain * (100 + DIG_GAINS_SLOT * room);
        if digging(gap) >= 0 {
            return None;
        }
        let covered = those(layout.unordered, |s| (layout.len(s) > layout.good(s) + 1) & (self.under(s) <= top));
        let dug = cheapest(covered, |s| digging(self.share(self.under(s)) - self.share(rank)));
        let (s, _) = dug.filter(|&(_, price)| price < 0)?;
        let aside = self.destination(layout.top(s), layout.open & !only(s) & !only(to))?;
        self.layout.play(s, aside, self.plan);
        Some(s)
    }

    /// The cheapest stack to reduce, of those not yet reduced in this round.
    fn stack_to_reduce(&mut self, gate: Rank) -> Option<usize> {
        let layout = &*self.layout;
        let movable = those(layout.all, |s| (layout.len(s) > 0) & (layout.open & !only(s) != 0));
        if movable & !self.reduced == 0 {
            self.reduced = 0;
        }
        let price = |s: usize| {
            let (good, bad) = layout.stack(s).split_at(layout.good(s));
            let mut price = REDUCE_GOOD_TOP * self.share(layout.at(s, good.len()))
                - i64::from(bad.is_empty()) * REDUCE_ORDERED * ONE;
            price += good.iter().map(|&rank| REDUCE_GOOD * ONE - REDUCE_GOOD_RANK * self.share(rank)).sum::<i64>();
            // A container is cheap if it can settle at once, and dear if it is larger than the one under it.
            let mut under = Rank::MAX;
            for &rank in bad {
                price += (REDUCE_BAD - REDUCE_SETTLES * i64::from(rank <= gate)
                    + REDUCE_BLOCKS * i64::from(under < rank))
                    * ONE
                    - REDUCE_BAD_RANK * self.share(rank);
                under = rank;
            }
            price
        };
        cheapest(movable & !self.reduced, price).map(|(s, _)| s)
    }

    /// Reduces a stack that holds a container, until it is worth filling.
    pub fn reduce(&mut self, stack: usize) {
        self.reduced |= only(stack);
        let mut assignment = Assignment::NONE;
        assignment.plan(self.layout, stack);
        while self.layout.bad > 0 {
            let to = match assignment.destinations(self.layout, stack) {
                Choice::Assigned(to) => Some(to),
                Choice::Among(stacks) => self.destination(self.layout.top(stack), stacks),
            };
            let Some(to) = to else { return };
            self.layout.play(stack, to, self.plan);
            if self.layout.is_ordered(stack) && self.is_worth_filling(stack) {
                return;
            }
        }
    }

    #[inline]
    fn is_worth_filling(&self, stack: usize) -> bool {
        let layout = &*self.layout;
        let (top, room) = (layout.top(stack), layout.room(stack));
        if top == layout.floor {
            return true;
        }
        let fitting = those(layout.unordered, |s| layout.top(s) <= top);
        let unblocked = each(fitting).map(|s| run_under(layout, s, top)).sum::<usize>().min(room + 1) as i64;
        let counts = (STOP + STOP_FITTING * unblocked - STOP_ROOM * room as i64) * ONE;
        fitting == layout.unordered || counts + STOP_TOP * self.share(top) >= STOP_UNDER * self.share(self.under(stack))
    }

    /// The cheapest of some open stacks for a container that is in the way.
    #[inline]
    fn destination(&self, rank: Rank, stacks: StackSet) -> Option<usize> {
        let (layout, share) = (&*self.layout, self.share(rank));
        let ordered = cheapest(stacks & !layout.unordered, |s| {
            let top = self.share(layout.top(s));
            if top >= share { SETTLE_GAP * (top - share) - SETTLE * ONE } else { SPOIL * ONE + SPOIL_TOP * top }
        });
        // Tall stacks on small containers are the last to be dug out, so they take what is set aside.
        let unordered = cheapest(stacks & layout.unordered, |s| {
            let top = self.share(layout.top(s));
            let blocking = if top <= share {
                ON_SMALLER_GAP * (share - top) - ON_SMALLER * ONE
            } else {
                ON_LARGER_GAP * (top - share) + ON_LARGER * ONE
            };
            blocking
                + ASIDE_ROOM * ONE * layout.room(s) as i64
                + ASIDE_GOOD_TOP * self.share(layout.at(s, layout.good(s)))
        });
        ordered.into_iter().chain(unordered).min_by_key(|&(_, price)| price).map(|(s, _)| s)
    }
}

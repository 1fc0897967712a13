//! FRG's unblocking assignment: where the containers of a stack go when there are more of them than open stacks.
//!
//! Containers whose ranks fall from the bottom up share a destination. They arrive there in reverse, so they can
//! come back in order without blocking each other.

use crate::greedy::frg::preference;
use crate::layout::{Layout, Rank, StackSet, each, only};
use crate::{MAX_HEIGHT, MAX_STACKS};

/// A set of positions in one stack, counted from 0 at the bottom.
type Tiers = u64;

/// Destinations for some containers of the stack under reduction.
#[derive(Clone)]
pub struct Assignment {
    assigned: Tiers,
    targets: [u8; MAX_HEIGHT],
    /// The stacks that are kept for assigned containers.
    reserved: StackSet,
}

/// Where a container may go.
pub enum Choice {
    Assigned(usize),
    Among(StackSet),
}

impl Assignment {
    pub const NONE: Self = Self { assigned: 0, targets: [0; MAX_HEIGHT], reserved: 0 };

    #[inline]
    pub fn clear(&mut self) {
        (self.assigned, self.reserved) = (0, 0);
    }

    /// Assigns sequences until no more containers are left than open stacks.
    pub fn plan(&mut self, layout: &Layout, from: usize) {
        let ranks = layout.stack(from);
        let mut left: Tiers = Tiers::MAX >> (MAX_HEIGHT - ranks.len());
        let mut open = layout.open & !only(from);
        while open != 0 && left.count_ones() > open.count_ones() {
            let (room, least) =
                each(open).fold((0, usize::MAX), |(a, b), s| (a + layout.room(s), b.min(layout.room(s))));
            let waiting = left.count_ones() as usize;
            let mut tiers = [0; MAX_HEIGHT];
            let length = sequence(ranks, left, (waiting + least).saturating_sub(room), &mut tiers);
            if length == 0 {
                return;
            }
            // The other stacks must have room for the rest. A stack that the sequence fills exactly comes first.
            let key = |s: usize| {
                let first_down = ranks[usize::from(tiers[length.min(layout.room(s)) - 1])];
                u32::from(layout.room(s) != length) << 30 | preference(layout, first_down, s)
            };
            let possible = each(open).filter(|&s| waiting + layout.room(s) <= length + room);
            let Some(to) = possible.map(key).min().map(|key| key as usize % MAX_STACKS) else { return };
            for &tier in &tiers[..length.min(layout.room(to))] {
                self.targets[usize::from(tier)] = to as u8;
                self.assigned |= 1 << tier;
            }
            left &= !self.assigned;
            open &= !only(to);
            self.reserved |= only(to);
        }
    }

    /// The choice for the top container of the stack.
    #[inline]
    pub fn destinations(&self, layout: &Layout, from: usize) -> Choice {
        let (tier, open) = ((layout.len(from) - 1) % MAX_HEIGHT, layout.open & !only(from));
        let target = usize::from(self.targets[tier]);
        if self.assigned >> tier & 1 == 1 && open & only(target) != 0 {
            return Choice::Assigned(target);
        }
        Choice::Among(if open & !self.reserved == 0 { open } else { open & !self.reserved })
    }
}

/// Among the tiers `left`, the lexicographically largest sequence of at least `least` ranks that never rise from the
/// bottom up. Writes its tiers and returns its length, which is 0 if there is none.
fn sequence(ranks: &[Rank], left: Tiers, least: usize, tiers: &mut [u8; MAX_HEIGHT]) -> usize {
    let above = |tier: usize| left & (!1 << tier);
    // The longest such sequence that starts at each tier. It only matters when a length is demanded.
    let mut longest = [1u8; MAX_HEIGHT];
    if least > 1 {
        for tier in (0..ranks.len()).rev() {
            let next = each(above(tier)).filter(|&t| ranks[t] <= ranks[tier]).map(|t| longest[t]).max();
            longest[tier] = 1 + next.unwrap_or(0);
        }
    }
    let (mut length, mut ceiling, mut candidates) = (0, Rank::MAX, left);
    loop {
        let possible = each(candidates).filter(|&t| ranks[t] <= ceiling && usize::from(longest[t]) + length >= least);
        let Some(tier) = possible.min_by_key(|&t| !ranks[t]) else { return length };
        tiers[length] = tier as u8;
        (length, ceiling, candidates) = (length + 1, ranks[tier], above(tier));
    }
}

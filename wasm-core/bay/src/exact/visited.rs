//! The layouts that the exact search has been through.
//!
//! Proofs rest on this table, so it holds whole keys: two that share a hash are never mistaken for each other. A new
//! layout evicts the one in its slot, which costs time but never a plan.

use crate::layout::{Layout, Rank};

#[derive(Clone, Copy, Default)]
struct Visit {
    hash: u64,
    moves: u32,
    /// The plan length that was being tried, or 0 in a free slot.
    budget: u32,
}

/// A transposition table: the layouts that the exact search has reached, and in how many moves.
pub struct Visited {
    visits: Vec<Visit>,
    /// A layout for each visit: its stacks in the order of their hashes, each ended by 0.
    keys: Vec<Rank>,
    max_slots: usize,
    stored: usize,
    order: Vec<(u64, usize)>,
    key: Vec<Rank>,
}

impl Visited {
    pub fn new(layout: &Layout, bytes: u64) -> Self {
        let slots = bytes / (16 + 2 * (layout.containers + layout.stacks) as u64);
        let max_slots = 1 << slots.clamp(1, 1 << 22).ilog2();
        Self { visits: vec![], keys: vec![], max_slots, stored: 0, order: vec![], key: vec![] }
    }

    /// Notes a visit. Says whether these stacks, in any order, have been reached in fewer moves, or in as many earlier
    /// in the round for this `budget`.
    pub fn repeats(&mut self, layout: &Layout, moves: usize, budget: usize) -> bool {
        self.order.clear();
        self.order.extend((0..layout.stacks).map(|s| (layout.stack_hash(s), s)));
        self.order.sort_unstable();
        self.key.clear();
        for &(_, s) in &self.order {
            self.key.extend_from_slice(layout.stack(s));
            self.key.push(0);
        }
        if 2 * self.stored >= self.visits.len() && self.visits.len() < self.max_slots {
            self.grow();
        }
        let hash = self.order.iter().fold(0, |sum: u64, &(hash, _)| sum.wrapping_add(hash));
        let (slot, size) = (hash as usize & (self.visits.len() - 1), self.key.len());
        let (old, new) = (self.visits[slot], Visit { hash, moves: moves as u32, budget: budget as u32 });
        let kept = &mut self.keys[slot * size..][..size];
        if old.hash == hash && *kept == *self.key {
            if old.moves < new.moves || (old.moves, old.budget) == (new.moves, new.budget) {
                return true;
            }
        } else {
            kept.copy_from_slice(&self.key);
            self.stored = self.stored.saturating_add(1);
        }
        self.visits[slot] = new;
        false
    }

    /// Doubles the table. Each entry is then in both halves, and is found in the one that its hash names.
    fn grow(&mut self) {
        if self.visits.is_empty() {
            self.visits.push(Visit::default());
            self.keys.resize(self.key.len(), 0);
        } else {
            self.visits.extend_from_within(..);
            self.keys.extend_from_within(..);
        }
    }
}

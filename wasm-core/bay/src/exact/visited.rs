//! The layouts that the exact search has been through.
//!
//! Proofs rest on this table, so it holds whole layouts: two that share a hash are never mistaken for each other. A new
//! layout evicts the one in its slot, which costs time but never a plan.

use crate::yard::{Rank, Yard};

#[derive(Clone, Copy, Default)]
struct Visit {
    hash: u64,
    moves: u32,
    /// The plan length that was being tried, or 0 in a free slot.
    budget: u32,
}

pub struct Visited {
    visits: Vec<Visit>,
    /// A layout for each visit: its stacks in the order of their hashes, each ended by 0.
    layouts: Vec<Rank>,
    most_slots: usize,
    stored: usize,
    order: Vec<(u64, usize)>,
    layout: Vec<Rank>,
}

impl Visited {
    pub fn new(yard: &Yard, bytes: u64) -> Self {
        let slots = bytes / (16 + 2 * (yard.containers + yard.stacks) as u64);
        let most_slots = 1 << slots.clamp(1, 1 << 22).ilog2();
        Self { visits: vec![], layouts: vec![], most_slots, stored: 0, order: vec![], layout: vec![] }
    }

    /// Notes a visit. Says whether these stacks, in any order, have been reached in fewer moves, or in as many earlier
    /// in the round for this `budget`.
    pub fn repeats(&mut self, yard: &Yard, moves: usize, budget: usize) -> bool {
        self.order.clear();
        self.order.extend((0..yard.stacks).map(|s| (yard.stack_hash(s), s)));
        self.order.sort_unstable();
        self.layout.clear();
        for &(_, s) in &self.order {
            self.layout.extend_from_slice(yard.stack(s));
            self.layout.push(0);
        }
        if 2 * self.stored >= self.visits.len() && self.visits.len() < self.most_slots {
            self.grow();
        }
        let hash = self.order.iter().fold(0, |sum: u64, &(hash, _)| sum.wrapping_add(hash));
        let (slot, size) = (hash as usize & (self.visits.len() - 1), self.layout.len());
        let (old, new) = (self.visits[slot], Visit { hash, moves: moves as u32, budget: budget as u32 });
        let kept = &mut self.layouts[slot * size..][..size];
        if old.hash == hash && *kept == *self.layout {
            if old.moves < new.moves || (old.moves, old.budget) == (new.moves, new.budget) {
                return true;
            }
        } else {
            kept.copy_from_slice(&self.layout);
            self.stored = self.stored.saturating_add(1);
        }
        self.visits[slot] = new;
        false
    }

    /// Doubles the table. Each entry is then in both halves, and is found in the one that its hash names.
    fn grow(&mut self) {
        if self.visits.is_empty() {
            self.visits.push(Visit::default());
            self.layouts.resize(self.layout.len(), 0);
        } else {
            self.visits.extend_from_within(..);
            self.layouts.extend_from_within(..);
        }
    }
}

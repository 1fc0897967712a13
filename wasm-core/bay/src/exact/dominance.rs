//! Moves that the exact search need not try (after Tanaka & Tierney, 2018, and Jin & Yu, 2021).
//!
//! Rules that are each safe can be unsafe together, if each discards the plan that the other relies on. So all of them
//! serve one order: plans by length, then move by move by origin and destination. A move is discarded only if other
//! moves, earlier in that order, reach the same stacks. The first optimal plan is therefore never discarded.

use crate::layout::{Layout, Rank, StackSet, each, only};
use crate::{MAX_STACKS, Move};

/// The moves made so far, as the rules need them.
pub struct History {
    pub moves: Vec<Move>,
    /// For each move: the rank moved, and the previous values of `touched` for its two stacks.
    notes: Vec<(Rank, usize, usize)>,
    /// For each stack, the number of the last move from or to it, counted from 1.
    touched: [usize; MAX_STACKS],
    /// Whether some containers share a rank.
    has_twins: bool,
}

impl History {
    pub fn new(layout: &Layout) -> Self {
        let has_twins = usize::from(layout.floor) <= layout.containers;
        Self { moves: Vec::new(), notes: Vec::new(), touched: [0; MAX_STACKS], has_twins }
    }

    pub fn push(&mut self, from: usize, to: usize, rank: Rank) {
        self.moves.push(Move::new(from, to));
        self.notes.push((rank, self.touched[from], self.touched[to]));
        (self.touched[from], self.touched[to]) = (self.moves.len(), self.moves.len());
    }

    pub fn pop(&mut self) -> Option<(usize, usize)> {
        let (from, to) = self.moves.pop()?.ends();
        (_, self.touched[from], self.touched[to]) = self.notes.pop()?;
        Some((from, to))
    }

    /// The stacks that move number `time` and all later ones have left alone.
    #[inline]
    fn untouched_since(&self, layout: &Layout, time: usize) -> StackSet {
        self.touched[..layout.stacks]
            .iter()
            .enumerate()
            .fold(0, |set, (s, &last)| set | StackSet::from(last < time) << s)
    }

    /// The destinations worth trying for the top container of a stack. `empty` is the set of empty stacks.
    pub fn destinations(&self, layout: &Layout, from: usize, empty: StackSet) -> StackSet {
        let (last, before) = (self.touched[from], only(from) - 1);
        // Empty stacks are alike, and no better than the ground that a lone container already stands on.
        let spare = if layout.len(from) == 1 { empty } else { empty & empty.wrapping_sub(1) };
        let mut allowed = layout.open & !only(from) & !spare;

        if let Some((source, _)) = self.moves[..last].last().map(|step| step.ends()).filter(|&(_, to)| to == from) {
            // This container has moved before. It could have waited where it was, or on an earlier stack, or have
            // gone straight to any stack that has stood still since.
            let idle = self.untouched_since(layout, last) & layout.open;
            if self.touched[source] == last || idle & before != 0 {
                return 0;
            }
            allowed &= !idle;
        }
        // Moves that share no stack are made in the order of their origins.
        if let Some(later) = self.moves[last..].iter().rposition(|step| usize::from(step.from) > from) {
            allowed &= !self.untouched_since(layout, last + later + 1);
        }
        if self.has_twins && allowed != 0 { allowed & !self.twin_moves(layout, from) } else { allowed }
    }

    /// The destinations ruled out because an equal container has moved, and the two could swap roles.
    fn twin_moves(&self, layout: &Layout, from: usize) -> StackSet {
        let mut barred = 0;
        for s in each(layout.all & !only(from)) {
            let time = self.touched[s];
            if time == 0 || self.notes[time - 1].0 != layout.top(from) {
                continue;
            }
            let (landing, was_ready) = (usize::from(self.moves[time - 1].to), self.touched[from] < time);
            if landing == s {
                // The twin could have taken this move's destination, and left its own to this container.
                barred |= self.untouched_since(layout, time) & (only(s) - 1);
            } else if was_ready && from < s {
                // This container could have gone first, in the twin's place.
                return StackSet::MAX;
            } else if was_ready || self.touched[landing] == time {
                // Filling the twin's old slot takes two moves to do the work of one.
                barred |= only(s);
            }
        }
        barred
    }
}

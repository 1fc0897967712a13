//! The exact search: iterative deepening.
//!
//! Each round is a depth-first search for a plan of exactly the lower bound's length. If it fails, the bound rises by
//! one. Moves are tried in the order that [`dominance`] relies on, and a greedy algorithm tries to finish every
//! layout that the bound lets through.

pub(crate) mod dominance;
pub(crate) mod visited;

use crate::bound::Bounder;
use crate::exact::dominance::History;
use crate::exact::visited::Visited;
use crate::layout::{Layout, StackSet, each, only};
use crate::trace::Round;
use crate::{Greedy, Move};

/// A layout on the current path, and the moves from it that are left to try.
struct Frame {
    from: usize,
    targets: StackSet,
    /// The origins after `from`.
    origins: StackSet,
    empty: StackSet,
    /// How many well-placed containers must still move.
    evicted: usize,
}

/// What a node of the search led to.
pub enum Finding {
    Nothing,
    /// A plan shorter than the best.
    Plan(Vec<Move>),
    /// No plan is as short as the budget.
    Exhausted,
}

pub struct Exact {
    layout: Layout,
    history: History,
    frames: Vec<Frame>,
    bounder: Bounder,
    visited: Visited,
    greedy: Greedy,
    probe: (Layout, Vec<Move>),
    pub round: Round,
}

impl Exact {
    pub fn new(start: &Layout, greedy: Greedy, bytes: u64) -> Self {
        Self {
            layout: start.clone(),
            history: History::new(start),
            frames: Vec::new(),
            bounder: Bounder::new(start),
            visited: Visited::new(start, bytes),
            greedy,
            probe: (start.clone(), Vec::new()),
            round: Round::default(),
        }
    }

    /// Starts the search for a plan of `budget` moves. Any round before must be exhausted.
    pub fn begin(&mut self, budget: usize) {
        self.round = Round { budget, ..Round::default() };
        self.enter(0);
    }

    fn enter(&mut self, evicted: usize) {
        let empty = each(self.layout.all).fold(0, |set, s| set | StackSet::from(self.layout.len(s) == 0) << s);
        self.frames.push(Frame { from: 0, targets: 0, origins: self.layout.all & !empty, empty, evicted });
    }

    /// Tries one move. `best` is the length of the best plan known.
    pub fn step(&mut self, best: usize) -> Finding {
        let Some((from, to)) = self.next_move() else {
            self.round.exhausted = true;
            return Finding::Exhausted;
        };
        let (depth, budget) = (self.frames.len(), self.round.budget);
        self.layout.shift(from, to);
        match self.bounder.within(&self.layout, budget - depth) {
            None => self.round.bounded += 1,
            Some(_) if self.visited.repeats(&self.layout, depth, budget) => self.round.duplicates += 1,
            Some(evicted) => {
                self.history.push(from, to, self.layout.top(to));
                self.enter(evicted);
                self.round.expanded.resize(self.round.expanded.len().max(depth), 0);
                self.round.expanded[depth - 1] += 1;
                return self.probe(best);
            }
        }
        self.layout.shift(to, from);
        Finding::Nothing
    }

    fn probe(&mut self, best: usize) -> Finding {
        let (layout, plan) = &mut self.probe;
        layout.copy(&self.layout);
        plan.clone_from(&self.history.moves);
        if self.greedy.finish(layout, plan, best - 1) { Finding::Plan(plan.clone()) } else { Finding::Nothing }
    }

    /// The next move to try, going back up the path as far as needed.
    fn next_move(&mut self) -> Option<(usize, usize)> {
        loop {
            let left = self.round.budget + 1 - self.frames.len();
            let (frame, layout) = (self.frames.last_mut()?, &self.layout);
            if let Some(to) = each(frame.targets).next() {
                frame.targets &= !only(to);
                return Some((frame.from, to));
            }
            let Some(from) = each(frame.origins).next().filter(|_| left > 0) else {
                self.frames.pop();
                let (from, to) = self.history.pop()?;
                self.layout.shift(to, from);
                continue;
            };
            frame.origins &= !only(from);
            let mut legal = layout.open & !only(from);
            if layout.bad + frame.evicted >= left {
                // No move is to spare, so none may leave a container badly placed.
                let suited = each(legal & !layout.unordered).filter(|&to| layout.top(from) <= layout.top(to));
                let suited = suited.fold(0, |set, to| set | only(to));
                self.round.bounded += u64::from((legal & !suited).count_ones());
                legal = suited;
            }
            if legal != 0 {
                (frame.from, frame.targets) = (from, legal & self.history.destinations(layout, from, frame.empty));
                self.round.dominated += u64::from((legal & !frame.targets).count_ones());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{Bay, Shape, generate};

    /// The fewest moves, by breadth-first search.
    fn fewest(bay: &Bay) -> usize {
        let (mut level, mut seen) = (vec![bay.clone()], BTreeSet::new());
        let stacks = bay.stacks().len();
        for moves in 0.. {
            if level.iter().any(|bay| bay.badly_placed() == 0) {
                return moves;
            }
            let steps = (0..stacks * stacks).map(|pair| Move::new(pair / stacks, pair % stacks));
            let next = level.iter().flat_map(|bay| steps.clone().filter_map(|step| bay.after(&[step]).ok()));
            let is_new = |bay: &Bay| {
                let mut stacks = bay.stacks().to_vec();
                stacks.sort();
                seen.insert(stacks)
            };
            level = next.filter(is_new).collect();
        }
        unreachable!("the loop only ends by returning")
    }

    /// A greedy plan could hide a rule that discards too much, so here the rounds must get there unaided.
    #[test]
    fn the_rules_together_leave_an_optimal_plan() {
        let shapes = [[3, 3, 6, 6], [3, 4, 8, 3], [3, 5, 9, 2], [4, 3, 8, 3], [4, 3, 9, 4], [4, 4, 9, 2], [5, 2, 8, 3]];
        for (seed, [stacks, height, containers, priorities]) in (0..).zip(shapes.repeat(150)) {
            let bay = generate(Shape { stacks, height, containers, priorities }, seed).unwrap();
            let mut exact = Exact::new(&Layout::new(&bay), Greedy::Frg, 1 << 16);
            let fewest = fewest(&bay);
            for budget in 1..=fewest {
                exact.begin(budget);
                while !matches!(exact.step(1), Finding::Exhausted) {}
                // The bound lets a layout through on the last move only if it is in order.
                assert_eq!(exact.round.expanded.len() == budget, budget == fewest, "{budget} moves for {bay:?}");
            }
        }
    }
}

//! Whether a bay can be put in order at all, and a plan whenever it can. Neither needs a search.
//!
//! With E free slots under a height limit H, no stack can ever hold fewer than H − E containers, so those bottom tiers
//! are frozen. Above them there is a whole stack's worth of free slots. With three stacks or more, that is enough to
//! bring any container to any stack and leave the settled ones as they were, which [`Builder::bring`] does. So a plan
//! exists exactly when the frozen tiers are in order and the other containers can be shared out over them. With two
//! stacks, containers can only be poured from one to the other, and every state is tried.

use crate::layout::{Layout, each, only};
use crate::{MAX_STACKS, Move};

fn frozen_tiers(layout: &Layout) -> usize {
    layout.height.saturating_sub(layout.free())
}

/// Why no plan exists, or `None` if one does.
pub fn obstacle(layout: &Layout) -> Option<String> {
    if layout.bad == 0 {
        return None;
    }
    let (free, frozen) = (layout.free(), frozen_tiers(layout));
    let slots = if free == 1 { "only 1 free slot".to_owned() } else { format!("only {free} free slots") };
    let tiers = if frozen == 1 { "the bottom tier".to_owned() } else { format!("the bottom {frozen} tiers") };
    if free == 0 {
        Some("Every slot is full, so no container can move.".into())
    } else if layout.stacks == 1 {
        Some("There is only one stack, so no container can move.".into())
    } else if let Some(s) = each(layout.all).find(|&s| layout.good(s) < frozen) {
        Some(format!("With {slots}, {tiers} can never move, and stack {} is out of order there.", s + 1))
    } else if finish(&mut layout.clone(), &mut Vec::new(), usize::MAX) {
        None
    } else if layout.stacks == 2 {
        Some("With two stacks, containers can only be poured from one to the other, and no split is in order.".into())
    } else {
        Some(format!("With {slots}, {tiers} can never move, and too few of the other containers may stand there."))
    }
}

/// Puts the bay in order, and says whether that was possible within `limit` moves in all.
pub fn finish(layout: &mut Layout, plan: &mut Vec<Move>, limit: usize) -> bool {
    let frozen = frozen_tiers(layout);
    if layout.stacks == 2 {
        pour(layout, plan);
    } else if layout.stacks > 2 && each(layout.all).all(|s| layout.good(s) >= frozen) {
        let mut builder = Builder { layout, plan, settled: [frozen; MAX_STACKS] };
        while builder.layout.bad > 0 && builder.plan.len() + builder.layout.bad <= limit && builder.settle_largest() {}
    }
    layout.bad == 0 && plan.len() <= limit
}

/// Pours one of two stacks onto the other until they are in order, if they ever are.
fn pour(layout: &mut Layout, plan: &mut Vec<Move>) {
    let start = plan.len();
    for (from, to) in [(0, 1), (1, 0)] {
        while layout.bad > 0 && layout.len(from) > 0 && layout.room(to) > 0 {
            layout.play(from, to, plan);
        }
        if layout.bad == 0 {
            return;
        }
        plan.drain(start..).for_each(|_| layout.shift(to, from));
    }
}

/// Settles containers for good, the largest first.
struct Builder<'a> {
    layout: &'a mut Layout,
    plan: &'a mut Vec<Move>,
    /// How many containers at the bottom of each stack are in their last place.
    settled: [usize; MAX_STACKS],
}

impl Builder<'_> {
    /// Settles one of the largest loose containers where that takes the least digging. A stack that can take it can
    /// take all the later ones, so no choice here can spoil the end.
    fn settle_largest(&mut self) -> bool {
        let (layout, settled) = (&*self.layout, &self.settled);
        let loose = |s: usize| &layout.stack(s)[settled[s]..];
        let Some(&rank) = each(layout.all).flat_map(loose).max() else { return false };
        if let Some(s) = each(layout.all).find(|&s| loose(s).first() == Some(&rank) && layout.good(s) > settled[s]) {
            self.settled[s] += 1;
            return true;
        }
        let depths = each(layout.all).filter_map(|s| Some((loose(s).iter().rev().position(|&r| r == rank)?, s)));
        let Some((depth, from)) = depths.min() else { return false };
        let targets = each(layout.all).filter(|&s| settled[s] < layout.height && layout.at(s, settled[s]) >= rank);
        let digging = |&s: &usize| if s == from { loose(s).len() } else { loose(s).len() + depth };
        let Some(to) = targets.min_by_key(|s| (digging(s), settled[*s])) else { return false };
        self.bring(from, depth, to);
        self.settled[to] += 1;
        true
    }

    /// Moves the top of `from` to the best open stack other than `avoid`, if there is one.
    fn set_aside(&mut self, from: usize, avoid: usize) -> bool {
        let open = self.layout.open & !only(from) & !only(avoid);
        if open != 0 {
            let (to, _) = crate::greedy::frg::destination(self.layout, self.layout.top(from), open, 0);
            self.shift(from, to);
        }
        open != 0
    }

    fn shift(&mut self, from: usize, to: usize) {
        self.layout.play(from, to, self.plan);
    }

    /// Brings the container under `depth` others in `from` onto the settled part of `to`.
    fn bring(&mut self, mut from: usize, depth: usize, to: usize) {
        // The other stacks always have room for all that is loose in one stack.
        for _ in 0..depth {
            if !self.set_aside(from, to) {
                self.shift(from, to);
            }
        }
        if from == to {
            let Some(spot) = each(self.layout.open & !only(to)).min_by_key(|&s| self.layout.room(s)) else { return };
            self.shift(to, spot);
            from = spot;
        }
        while self.layout.len(to) > self.settled[to] && self.set_aside(to, from) {}
        let rest = self.layout.len(to) - self.settled[to];
        if rest == 0 {
            return self.shift(from, to);
        }
        // All the free slots are in these two stacks. The container waits on a third, in place of that one's top.
        let others = each(self.layout.all & !only(from) & !only(to));
        let Some(perch) = others.min_by_key(|&s| self.settled[s]) else { return };
        if self.settled[perch] < self.layout.height {
            self.shift(perch, to);
            self.shift(from, perch);
            (0..=rest).for_each(|_| self.shift(to, from));
            self.shift(perch, to);
        } else {
            // That top was settled, so it is dug out again and put back.
            self.shift(from, to);
            self.shift(perch, from);
            self.shift(to, perch);
            (0..rest).for_each(|_| self.shift(to, from));
            self.shift(perch, to);
            (0..rest).for_each(|_| self.shift(from, to));
            self.shift(from, perch);
        }
    }
}

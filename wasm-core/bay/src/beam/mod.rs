//! The beam searches BSs-FRG and BS*-FRG.
//!
//! Each level steps every kept layout forward in a few promising ways, scores each [`Child`] by letting a greedy
//! algorithm finish it, and keeps the best. Beyond the paper, a layout that has been reached before is dropped, as is
//! one whose lower bound reaches the best plan, and a greedy run is abandoned once it cannot make the beam.

mod child;
mod record;

use std::collections::BinaryHeap;

use crate::Move;
use crate::bound::Bounder;
use crate::generate::mix;
use crate::greedy::frg::preference;
use crate::layout::{Layout, each, only};
use crate::trace::{self, Fate, Level};
pub use child::Workers;
use child::{Action, Child, Entry};
use record::Recorder;

/// A layout, and the moves that led to it.
#[derive(Clone)]
struct Node {
    layout: Layout,
    path: Vec<Move>,
}

/// What some work on a beam led to.
#[derive(Default)]
pub struct Findings {
    /// A plan shorter than the best.
    pub plan: Option<Vec<Move>>,
    /// A level that has ended.
    pub level: Option<Level>,
    pub nodes: u64,
    /// The moves that were played, which is what takes time.
    pub effort: u64,
}

/// A beam search under way, which can pause after any candidate.
pub struct Beam {
    pub settings: trace::Beam,
    /// Whether some candidate has been dropped for want of width.
    pub overflowed: bool,
    salt: u64,
    parents: Vec<Node>,
    /// How many parents have had their children.
    expanded: usize,
    /// Reusable children, of which `pending` wait for their score.
    children: Vec<Child>,
    pending: std::ops::Range<usize>,
    /// The best of this level so far, the worst on top.
    kept: BinaryHeap<Entry>,
    /// The next level's parents, while they are built from the sorted entries in `chosen`.
    next: Vec<Node>,
    chosen: Option<Vec<Entry>>,
    /// Hashes of layouts, with the fewest moves that reached them in the low bits. A clash only loses a candidate.
    seen: Vec<u64>,
    bounder: Bounder,
    recorder: Recorder,
}

/// The low bits of an entry of [`Beam::seen`], which hold its count of moves.
const MOVE_BITS: u64 = (1 << 20) - 1;

impl Beam {
    /// `detailed` asks for a sample of each level's candidates.
    pub fn new(start: &Layout, settings: trace::Beam, seed: u64, detailed: bool) -> Self {
        let per_level = settings.width as u64 * (start.stacks * (settings.destinations + 1)) as u64;
        Self {
            settings,
            overflowed: false,
            salt: mix(seed),
            parents: vec![Node { layout: start.clone(), path: Vec::new() }],
            expanded: 0,
            children: Vec::new(),
            pending: 0..0,
            kept: BinaryHeap::new(),
            next: Vec::new(),
            chosen: None,
            seen: vec![0; (8 * per_level).next_power_of_two().min(1 << 22) as usize],
            bounder: Bounder::new(start),
            recorder: Recorder::new(detailed),
        }
    }

    /// The widest beam that fits in so many bytes, for plans of about `moves`.
    pub fn widest(start: &Layout, moves: usize, bytes: u64) -> usize {
        (bytes / (2 * (start.bytes() + 4 * moves) as u64 + 2048)).clamp(1, 1 << 20) as usize
    }

    pub fn is_finished(&self) -> bool {
        self.parents.is_empty()
    }

    /// Stops sampling candidates.
    pub fn summarise(&mut self) {
        self.recorder.detailed = false;
    }

    /// Does one node of work or, with several workers, up to `budget`. `best` is the length of the best plan known.
    pub fn step(&mut self, best: usize, budget: u64, workers: &Workers) -> Findings {
        let mut findings = Findings { nodes: 1, ..Findings::default() };
        if !self.pending.is_empty() {
            let count = if workers.count() > 1 { budget.min(self.pending.len() as u64) as usize } else { 1 };
            self.score(count, best, workers, &mut findings);
        } else if self.expanded < self.parents.len() {
            self.pending = 0..0;
            let batch = if workers.count() > 1 { 16 * workers.count() } else { 1 };
            for _ in 0..batch.min(self.parents.len() - self.expanded) {
                self.expand(best);
            }
            findings.effort = 4 * self.pending.len() as u64;
        } else {
            findings.level = self.promote(best);
        }
        findings
    }

    /// Queues the children of the next parent.
    fn expand(&mut self, best: usize) {
        let parent = self.expanded;
        self.expanded += 1;
        let Node { layout, path } = &self.parents[parent];
        if path.len() + layout.bad >= best {
            return;
        }
        // Far from the best plan's length, the full bound would prune nothing.
        let is_close = best.checked_sub(path.len() + 3).is_none_or(|left| self.bounder.within(layout, left).is_none());
        let hash = layout.hash(layout.all);
        for from in each(layout.all) {
            let layout = &self.parents[parent].layout;
            let mut open = layout.open & !only(from);
            if layout.len(from) == 0 || open == 0 {
                continue;
            }
            for _ in 0..self.settings.destinations {
                let layout = &self.parents[parent].layout;
                let Some(key) = each(open).map(|to| preference(layout, layout.top(from), to)).min() else { break };
                let to = key as usize & 63;
                open &= !only(to);
                self.queue(parent, Action::Single(Move::new(from, to)), hash, best, is_close);
            }
            if self.settings.compound {
                self.queue(parent, Action::Reduce(from as u8), hash, best, is_close);
            }
        }
        self.queue(parent, Action::Follow, hash, best, is_close);
    }

    /// Queues one child, unless it is a duplicate or cannot beat the best plan.
    fn queue(&mut self, parent: usize, action: Action, parent_hash: u64, best: usize, is_close: bool) {
        let node = &self.parents[parent];
        if self.children.len() == self.pending.end {
            self.children.push(Child::new(node));
        }
        let child = &mut self.children[self.pending.end];
        child.reset(node, parent, action, self.settings.greedy);
        let Node { layout, path } = &child.node;
        if path.len() == node.path.len() {
            return;
        }
        let changed = path[node.path.len()..].iter().fold(0, |set, m| set | only(m.from.into()) | only(m.to.into()));
        let hash = parent_hash.wrapping_sub(node.layout.hash(changed)).wrapping_add(layout.hash(changed));
        let slot = hash as usize & (self.seen.len() - 1);
        let stamp = hash & !MOVE_BITS | (path.len() as u64).min(MOVE_BITS);
        if (hash & !MOVE_BITS..=stamp).contains(&self.seen[slot]) {
            return self.recorder.note(child.entry, Fate::Duplicate);
        }
        self.seen[slot] = stamp;
        if path.len() + layout.bad >= best || (is_close && self.bounder.within(layout, best - 1 - path.len()).is_none())
        {
            return self.recorder.note(child.entry, Fate::Bounded);
        }
        child.entry.tie = ((path.len() + layout.bad) as u64) << 40 | mix(hash ^ self.salt) >> 24;
        self.pending.end += 1;
    }

    /// Scores the next `count` children, and keeps those that are among the best so far.
    fn score(&mut self, count: usize, mut best: usize, workers: &Workers, findings: &mut Findings) {
        let (width, greedy) = (self.settings.width, self.settings.greedy);
        let worst = self.kept.peek().filter(|_| self.kept.len() >= width).map(|entry| entry.score);
        let limit = worst.unwrap_or(usize::MAX).min(2 * best + 10);
        let batch = &mut self.children[self.pending.start..][..count];
        workers.each(batch, |child| child.score(greedy, limit));
        self.pending.start += count;
        findings.nodes = count as u64;
        for child in batch {
            findings.effort += child.played as u64;
            if child.entry.score < best {
                best = child.entry.score;
                findings.plan = Some(child.node.path.clone());
            }
            if self.kept.len() < width {
                self.kept.push(child.entry);
            } else if let Some(mut worst) = self.kept.peek_mut() {
                let loser =
                    if child.entry < *worst { std::mem::replace(&mut *worst, child.entry) } else { child.entry };
                self.recorder.note(loser, Fate::Outranked);
                self.overflowed = true;
            }
        }
    }

    /// Builds some of the next level's parents. When all are there, ends the level and reports it.
    fn promote(&mut self, best: usize) -> Option<Level> {
        let chosen = self.chosen.get_or_insert_with(|| std::mem::take(&mut self.kept).into_sorted_vec());
        let build = |entry: &Entry| entry.node(&self.parents, self.settings.greedy);
        self.next.extend(chosen[self.next.len()..].iter().take(8).map(build));
        if self.next.len() < chosen.len() {
            return None;
        }
        let level = self.recorder.level(chosen, &self.parents, self.settings.greedy, best);
        (self.parents, self.chosen, self.expanded) = (std::mem::take(&mut self.next), None, 0);
        Some(level)
    }
}

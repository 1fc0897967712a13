//! A search whose decisions are made by a person, one [`Move`] at a time.
//!
//! A move only chooses which operator meets which box. The contractors, certifier, upper_bounding and frontier of the
//! ordinary search do the work, so no sequence of moves can lose a solution or certify a false one. A node may be
//! contracted, left waiting and taken up again; it enters the trace when it is settled, with all its cuts.

mod moves;
mod turn;

use std::collections::BTreeMap;

pub use moves::{Effect, Move, Waiting};

use crate::contractors::Chain;
use crate::engine::driver::Nodes;
use crate::engine::explorer::Report;
use crate::engine::frontier::Tally;
use crate::queues::Cell;
use crate::trace::{Detail, Event};
use crate::{Search, SetupError, Usage};

/// The solver takes no further node once the tree has this many, or has cost this much work, which is a few seconds'.
/// The page replays all moves after each new one.
pub const MOST_NODES: u64 = 20_000;
const MAX_WORK: u64 = 4_000_000_000;

/// A search that has been taken over.
pub struct Hand {
    search: Search,
    /// The trace, without its first event: that lists the contractors, which moves add to.
    events: Vec<Event>,
    /// What has been done to the nodes that still wait.
    begun: BTreeMap<u64, Detail>,
    /// The node that the workspace holds, with the ranges and hints that its last move left.
    loaded: Option<u64>,
    /// Each contractor that has been called by hand, behind an evaluation.
    tools: BTreeMap<String, Chain>,
}

impl Hand {
    /// Takes over a traced search that has not begun. It goes on with one thread.
    pub fn new(mut search: Search) -> Self {
        search.explorers.truncate(1);
        Self { search, events: Vec::new(), begun: BTreeMap::new(), loaded: None, tools: BTreeMap::new() }
    }

    /// The search as it stands, for its answer.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// Makes a move. One that is refused changes nothing.
    pub fn play(&mut self, step: &Move) -> Result<Effect, SetupError> {
        let (nodes, first_event) = (self.search.nodes(), self.events.len());
        let before = match step.node() {
            Some(node) => self.cell(node)?.bounds.to_vec(),
            None => Vec::new(),
        };
        let mut effect = match *step {
            Move::Contract { node, ref contractor } => self.contract(node, contractor)?,
            Move::Examine { node } => self.examine(node)?,
            Move::Split { node, variable, at } => self.split(node, variable, at)?,
            Move::Delegate { node } => self.delegate(Some(node)),
            Move::Branch { node } => self.branch(node),
            Move::Run { nodes } => self.run(nodes.unwrap_or(u64::MAX)),
        };
        if let Tally::Optimize(incumbent) = &self.search.frontier.tally
            && self.events[first_event..].iter().any(|event| matches!(event, Event::Incumbent(_)))
        {
            effect.point = incumbent.best.as_ref().map(|best| best.cost * incumbent.signed(1.0));
        }
        Ok(Effect { before, nodes: self.search.nodes() - nodes, ..effect })
    }

    /// The trace so far.
    pub fn events(&self) -> Vec<Event> {
        let (start, totals) = (Event::Started(self.search.start.clone()), Event::Progress(self.search.progress()));
        std::iter::once(start).chain(self.events.iter().cloned()).chain([totals]).collect()
    }

    /// The nodes that a move may name, by their numbers.
    pub fn waiting(&self) -> Vec<Waiting> {
        let describe = |cell: &Cell| Waiting {
            id: cell.id,
            bounds: cell.bounds.to_vec(),
            bound: if let Tally::Optimize(incumbent) = &self.search.frontier.tally {
                incumbent.signed(cell.lower)
            } else {
                cell.lower
            },
            detail: self.begun.get(&cell.id).map(|detail| Detail { cost: None, ..detail.clone() }),
        };
        let mut waiting: Vec<_> = self.open().map(describe).collect();
        waiting.sort_by_key(|node| node.id);
        waiting
    }

    /// The node that the solver would take next.
    pub fn due(&self) -> Option<u64> {
        self.search.frontier.queue.peek().filter(|_| !self.search.is_finished()).map(|cell| cell.id)
    }

    /// Whether the tree has become too large or too costly for the solver to go on with it here.
    pub fn is_spent(&self) -> bool {
        self.search.nodes() >= MOST_NODES || self.search.explorers[0].operators.node.ranges.work >= MAX_WORK
    }

    /// Each operator's totals: the solver's own, then those of the calls made by hand.
    pub fn usage(&self) -> Vec<Usage> {
        let by_hand = self.tools.values().flat_map(|chain| &chain.meters).filter(|usage| usage.calls > 0);
        self.search.usage().into_iter().chain(by_hand.cloned()).collect()
    }

    /// The waiting nodes. A search that has ended early has none.
    fn open(&self) -> impl Iterator<Item = &Cell> {
        (!self.search.is_finished()).then(|| self.search.frontier.queue.cells()).into_iter().flatten()
    }

    fn cell(&self, node: u64) -> Result<&Cell, SetupError> {
        let missing = || SetupError::new(format!("node {node} is not waiting"), "Choose a node that is.");
        self.open().find(|cell| cell.id == node).ok_or_else(missing)
    }

    /// Takes a waiting node off the queue, or else the next. It also says whether the trace has room for its detail.
    fn take(&mut self, node: Option<u64>) -> (Cell, bool) {
        let Search { problem, frontier, explorers, .. } = &mut self.search;
        node.into_iter().for_each(|node| frontier.queue.promote(node));
        frontier.take(problem, &mut explorers[0]).expect("a node is known to wait")
    }

    /// Settles a node, whose detail goes after what had been done to it by hand.
    fn settle(&mut self, cell: Cell, mut report: Report) -> Effect {
        let cuts = report.detail.as_ref().map(|detail| detail.cuts.clone()).unwrap_or_default();
        if let (Some(earlier), Some(detail)) = (self.begun.remove(&cell.id), &mut report.detail) {
            detail.before = earlier.before;
            detail.cost = detail.cost.or(earlier.cost);
            detail.cuts.splice(..0, earlier.cuts);
        }
        let first = self.events.len();
        self.loaded = None;
        self.search.frontier.settle((cell, true), report, &mut self.events);
        self.search.mind_the_pause();
        let fate = |event: &Event| if let Event::Node(node) = event { Some(node.fate.clone()) } else { None };
        Effect { cuts, fate: self.events[first..].iter().find_map(fate), ..Effect::default() }
    }

    fn delegate(&mut self, node: Option<u64>) -> Effect {
        let (mut cell, has_room) = self.take(node);
        let detailed = has_room || self.begun.contains_key(&cell.id);
        let report = self.search.explorers[0].explore(&self.search.problem, &mut cell, detailed);
        self.settle(cell, report)
    }

    fn run(&mut self, nodes: u64) -> Effect {
        for _ in 0..nodes {
            if self.search.is_finished() || self.is_spent() {
                break;
            }
            self.delegate(None);
        }
        Effect::default()
    }

    /// Takes a system's nodes in the queue's order, and an optimisation's by their bounds.
    fn branch(&mut self, root: u64) -> Effect {
        let first_child = self.search.frontier.next_id;
        let next = |hand: &Self| {
            let mut within = hand.open().filter(|cell| cell.id == root || cell.id >= first_child);
            if hand.search.problem.cost.is_some() { within.max() } else { within.next() }.map(|cell| cell.id)
        };
        while let Some(node) = next(self).filter(|_| !self.is_spent()) {
            self.delegate(Some(node));
        }
        Effect::default()
    }
}

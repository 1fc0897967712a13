//! The open nodes of a search for a front, in their [`FrontOrder`]. A node within the precision stays among them, last.
//!
//! Gaps only narrow as the archive grows, so a key may be stale: it is measured again when it reaches the top.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use boxwise_interval::Interval;

use super::aim::{self, Aim, Gap};
use super::explorer::{Cell, Explorer, Finding, Setting};
use super::{Precision, Steering, report};
use crate::Verdict;
use crate::bisectors::Split;
use crate::engine::driver::Nodes;
use crate::engine::recorder::Recorder;
use crate::queues::BATCH;
use crate::queues::FrontOrder;
use crate::trace::{Detail, Event, Fate, Node, Progress};

/// A feasible value below this ends the search: the front appears to have no end.
const BOTTOMLESS: f64 = -1e100;
/// Units are kept this far under the front's extent, so that they need not follow its every change.
const MARGIN: f64 = 0.98;
/// The rank of a node that is within the precision.
const PARKED: f64 = f64::NEG_INFINITY;
/// The rank of a node of the dive or the batch that is under way.
const CHOSEN: f64 = 1.0;

/// An open node, with its place in the order.
pub(super) struct Entry {
    rank: f64,
    /// At least the cell's gap.
    pub key: f64,
    /// The archive's version when that was measured.
    version: u64,
    pub cell: Cell,
}

impl Entry {
    /// With this rank, unless it is parked.
    fn ranked(self, rank: f64) -> Self {
        if self.rank == PARKED { self } else { Self { rank, ..self } }
    }
}

/// The greatest has the highest rank, then the widest gap, and is the oldest of those.
impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank.total_cmp(&other.rank).then(self.key.total_cmp(&other.key)).then(other.cell.id.cmp(&self.cell.id))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Entry {}

/// A front's open nodes, which its threads share.
pub(super) struct Pool {
    pub setting: Arc<Setting>,
    pub precision: Precision,
    pub order: FrontOrder,
    /// All steering so far. The last holds.
    pub steering: Vec<Steering>,
    pub aim: Arc<Aim>,
    pub heap: BinaryHeap<Entry>,
    /// The nodes that are being explored, as they were taken. An answer in mid-step needs them.
    pub in_hand: Vec<Entry>,
    /// The nodes that are too small to split.
    pub stuck: Vec<Cell>,
    pub nodes: u64,
    pub next_id: u64,
    /// None unless the search is traced.
    pub recorder: Option<Recorder>,
    /// The most nodes and points that fit in the memory allowed.
    pub capacity: usize,
    /// All that each objective can take.
    pub ranges: Vec<Interval>,
    pub is_bottomless: bool,
    pub schedule: Schedule,
}

/// The counts of nodes at which things were done, or are due.
#[derive(Default)]
pub(super) struct Schedule {
    steered: u64,
    review: u64,
    snapshot: u64,
}

impl Pool {
    pub fn is_full(&self) -> bool {
        self.heap.len() + self.stuck.len() + self.setting.archive().len() > self.capacity
    }

    /// Whether any waiting node is farther from the front than is asked.
    pub fn has_work(&self) -> bool {
        self.heap.peek().is_some_and(|top| top.key > self.aim.eps)
    }

    /// Starts on the last steering, with some more nodes.
    pub fn turn(&mut self, cells: Vec<Cell>) {
        self.schedule = Schedule { steered: self.nodes, ..Schedule::default() };
        self.aim_at(self.aim.extent.clone(), cells);
        self.review();
    }

    /// Measures all nodes anew, and some more. Those that have come to be dominated go.
    fn aim_at(&mut self, extent: Vec<f64>, more: Vec<Cell>) {
        self.aim = Arc::new(Aim::new(self.precision, self.steering.last(), &self.setting.signs, extent));
        let cells = std::mem::take(&mut self.heap).into_iter().map(|entry| entry.cell).chain(more);
        let mut gap = Gap::default();
        self.heap = cells.filter_map(|cell| self.entry(cell, &mut gap)).collect();
    }

    fn entry(&self, cell: Cell, gap: &mut Gap) -> Option<Entry> {
        let archive = self.setting.archive();
        self.aim.measure(&archive, &cell.lower_set, gap);
        let is_dominated = gap.size < 0.0 && archive.distance(&cell.lower_set, &self.aim.scale, &mut gap.target) < 0.0;
        let is_wide = gap.size > self.aim.eps;
        let rank =
            if is_wide { self.order.rank(&cell.lower_set.corner, &self.aim.extent, &self.ranges) } else { PARKED };
        (!is_dominated).then_some(Entry { rank, key: gap.size, version: archive.version, cell })
    }

    /// Follows the front's extent: at once if it has shrunk, and otherwise if it has grown much.
    fn review(&mut self) {
        self.schedule.review = self.nodes + 1 + self.nodes / 4;
        // A focus crowds the points, after which most of them say little of the extent.
        let is_crowded = self.steering.iter().any(|steering| steering.focus.is_some());
        let kept: Vec<f64> = self.aim.extent.iter().map(|&used| if is_crowded { used } else { 0.0 }).collect();
        let (extent, is_bottomless) = {
            let archive = self.setting.archive();
            let mut values = archive.points().into_iter().flat_map(|point| &point.vector);
            (aim::extent(&archive, &self.ranges, &kept), values.any(|&value| value < BOTTOMLESS))
        };
        self.is_bottomless = is_bottomless;
        let Some(extent) = extent else { return };
        let growth = if self.has_work() { 1.1 } else { f64::INFINITY };
        if extent.iter().zip(&self.aim.extent).any(|(&now, &used)| now < used || now > growth * used) {
            self.aim_at(extent.iter().map(|extent| MARGIN * extent).collect(), Vec::new());
        }
    }

    /// Makes the key at the top exact.
    fn refresh(&mut self) {
        let (version, mut gap) = (self.setting.archive().version, Gap::default());
        while self.has_work() && self.heap.peek().is_some_and(|top| top.version < version) {
            let entry = self.heap.pop().and_then(|top| Some(self.entry(top.cell, &mut gap)?.ranked(top.rank)));
            self.heap.extend(entry);
        }
    }

    fn pop(&mut self) -> Option<Entry> {
        self.has_work().then(|| self.heap.pop())?
    }

    /// Puts the nodes with the widest gaps before whatever they will be split into.
    fn choose_batch(&mut self) {
        let widest = |_| {
            self.refresh();
            Some(self.pop()?.ranked(CHOSEN))
        };
        let batch: Vec<Entry> = (0..BATCH).map_while(widest).collect();
        self.heap.extend(batch);
    }

    fn branch(&mut self, parent: Cell, split: Split) -> Fate {
        let children = [self.next_id, self.next_id + 1];
        self.next_id += 2;
        let ((variable, at), halves, mut gap) = (split.place(), split.halves(&parent.bounds), Gap::default());
        let [mut first, mut second] = [0, 1].map(|side| {
            let (id, mut bounds) = (children[side], parent.bounds.clone());
            bounds[variable] = halves[side];
            let lower_set = self.setting.lower_set(&bounds, &parent.lower_set.cuts)?;
            self.entry(Cell { id, depth: parent.depth + 1, last: variable as u32, bounds, lower_set }, &mut gap)
        });
        if self.order == FrontOrder::Diving {
            let wider = if first >= second { &mut first } else { &mut second };
            *wider = wider.take().map(|child| child.ranked(CHOSEN));
        }
        first.into_iter().chain(second).for_each(|child| self.heap.push(child));
        Fate::Split { variable, at, children }
    }

    pub fn progress(&self) -> Progress {
        // In any other order, the widest gap may be anywhere in the heap.
        let others = self.heap.iter().take(if self.order == FrontOrder::Widest { 0 } else { usize::MAX });
        let widest =
            self.in_hand.iter().chain(self.heap.peek()).chain(others).fold(0.0, |widest, entry| entry.key.max(widest));
        let (open, found) = ((self.heap.len() + self.in_hand.len()) as u64, self.setting.archive().len() as u64);
        Progress { nodes: self.nodes, open, found, lower: 0.0, upper: widest }
    }

    /// Reports the answer so far. It is due often after each steering, then ever more rarely.
    pub fn snapshot(&mut self, events: &mut Vec<Event>) {
        let pause = ((self.nodes - self.schedule.steered) / 6).max(self.heap.len() as u64 / 100);
        self.schedule.snapshot = self.nodes + 1 + pause;
        if self.recorder.is_some() {
            events.push(Event::Front(Box::new(report::front(self, true))));
        }
    }
}

impl Nodes for Pool {
    type Problem = Setting;
    type Explorer = Explorer;
    /// A node, what is asked of it, and whether to detail it.
    type Task = (Cell, Arc<Aim>, bool);
    type Report = (Finding, Option<Detail>);

    fn is_finished(&self) -> bool {
        (!self.has_work() && self.in_hand.is_empty()) || self.is_bottomless || self.is_full()
    }

    fn take(&mut self, _: &Setting, _: &mut Explorer) -> Option<Self::Task> {
        if self.order == FrontOrder::KWidest && self.heap.peek().is_some_and(|top| top.rank < CHOSEN) {
            self.choose_batch();
        }
        let entry = self.pop()?;
        let detailed = self.recorder.as_ref().is_some_and(|recorder| recorder.wants_detail(self.nodes));
        let cell = entry.cell.clone();
        self.in_hand.push(entry);
        Some((cell, Arc::clone(&self.aim), detailed))
    }

    fn explore(setting: &Setting, explorer: &mut Explorer, (cell, aim, detailed): &mut Self::Task) -> Self::Report {
        explorer.explore(setting, aim, cell, *detailed)
    }

    fn settle(&mut self, (cell, ..): Self::Task, (finding, detail): Self::Report, events: &mut Vec<Event>) {
        let id = cell.id;
        self.in_hand.retain(|held| held.cell.id != id);
        self.nodes += 1;
        let fate = match finding {
            Finding::Split(split) => self.branch(cell, split),
            Finding::Empty(contractor) => Fate::Empty { contractor },
            Finding::Dominated => Fate::Pruned,
            Finding::Stuck => {
                self.stuck.push(cell);
                Fate::Kept(Verdict::Unknown)
            }
        };
        self.refresh();
        if self.nodes >= self.schedule.review || self.is_finished() {
            self.review();
        }
        let is_shown = self.is_finished() || self.nodes >= self.schedule.snapshot;
        let is_due = self.recorder.as_ref().is_some_and(|recorder| is_shown || recorder.is_due(self.nodes));
        let progress = is_due.then(|| self.progress());
        let Some(recorder) = &mut self.recorder else { return };
        recorder.node(Node { id, fate, detail }, self.next_id, events);
        if let Some(progress) = progress {
            recorder.progress(progress, events);
        }
        if is_shown {
            self.snapshot(events);
        }
    }
}

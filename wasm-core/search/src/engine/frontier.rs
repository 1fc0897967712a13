//! What all threads of a search share: the open nodes, and the answer so far. Nodes leave through [`Nodes::take`], and
//! come back as reports.

use boxwise_interval::Interval;

use crate::Verdict;
use crate::bisectors::Split;
use crate::bounding::Feasible;
use crate::engine::driver::Nodes;
use crate::engine::explorer::{Explorer, Finding, Purpose, Report, Splitting};
use crate::engine::recorder::Recorder;
use crate::optimize::{Harvest, Incumbent};
use crate::problem::Problem;
use crate::queues::{Cell, Queue, Tail};
use crate::solve::{Certificate, Cover, Resolution};
use crate::trace::{self, Event, Fate, Node, Progress};

/// The answer so far.
pub(crate) enum Tally {
    Solve { cover: Box<Cover>, resolution: Box<Resolution>, stop_at_first: bool },
    Optimize(Box<Incumbent>),
}

/// The most boxes of dead nodes that are kept for reuse. A search seldom frees more than that in a row.
const MAX_SPARE: usize = 1024;

/// The open nodes, and the answer so far.
pub(crate) struct Frontier {
    pub queue: Queue,
    pub tally: Tally,
    pub nodes: u64,
    pub next_id: u64,
    /// None unless the search is traced.
    pub recorder: Option<Recorder>,
    /// The most boxes that fit in the memory allowed.
    pub capacity: usize,
    /// The contractor that a refuted root is credited to.
    pub newton: usize,
    /// The id and bound of each node that is being explored.
    pub in_hand: Vec<(u64, f64)>,
    /// The boxes of dead nodes, for new ones to reuse.
    spare: Vec<Box<[Interval]>>,
    /// Whether the problem has to change before another node is taken.
    pub is_paused: bool,
}

impl Nodes for Frontier {
    type Problem = Problem;
    type Explorer = Explorer;
    /// A node, and whether to detail it.
    type Task = (Cell, bool);
    type Report = Report;

    fn is_finished(&self) -> bool {
        let decided = match &self.tally {
            Tally::Solve { cover, stop_at_first, .. } => *stop_at_first && cover.len() > 0,
            Tally::Optimize(incumbent) => incumbent.is_vast() && incumbent.is_bottomless(self.lower()),
        };
        decided || self.queue.len() + self.in_hand.len() == 0 || self.is_full()
    }

    fn is_paused(&self) -> bool {
        self.is_paused
    }

    fn take(&mut self, problem: &Problem, explorer: &mut Explorer) -> Option<(Cell, bool)> {
        explorer.splitting = match () {
            () if self.queue.is_giving_up() => Splitting::Over,
            () if self.queue.takes_fine() => Splitting::Fine,
            () => Splitting::Ordinary,
        };
        let cell = self.queue.pop()?;
        if let (Tally::Optimize(incumbent), Purpose::Optimize(upper_bounding)) = (&self.tally, &mut explorer.purpose) {
            upper_bounding.catch_up(problem, &mut explorer.operators.node, incumbent.target, incumbent.best.as_ref());
        }
        self.in_hand.push((cell.id, cell.lower));
        Some((cell, self.recorder.as_ref().is_some_and(|recorder| recorder.wants_detail(self.nodes))))
    }

    fn explore(problem: &Problem, explorer: &mut Explorer, (cell, detailed): &mut (Cell, bool)) -> Report {
        explorer.explore(problem, cell, *detailed)
    }

    fn settle(&mut self, (cell, _): (Cell, bool), report: Report, events: &mut Vec<Event>) {
        let (id, mut detail) = (cell.id, report.detail);
        self.in_hand.retain(|held| held.0 != id);
        self.nodes += 1;
        self.learn(id, report.harvest, events);
        if let Tally::Optimize(incumbent) = &self.tally
            && let Some(cost) = detail.as_mut().and_then(|detail| detail.cost.as_mut())
        {
            *cost = *cost * incumbent.signed(1.0);
        }
        let fate = self.apply(cell, report.finding);
        let Some(recorder) = &mut self.recorder else { return };
        recorder.node(Node { id, fate, detail }, self.next_id, events);
        if recorder.is_due(self.nodes) || self.is_finished() {
            let progress = self.progress();
            self.recorder.iter_mut().for_each(|recorder| recorder.progress(progress, events));
        }
    }
}

impl Frontier {
    /// One that is not traced, and has no limit on its memory.
    pub fn new(queue: Queue, tally: Tally) -> Self {
        let (in_hand, spare) = (Vec::new(), Vec::new());
        Self {
            queue,
            tally,
            nodes: 0,
            next_id: 1,
            recorder: None,
            capacity: usize::MAX,
            newton: 0,
            in_hand,
            spare,
            is_paused: false,
        }
    }

    /// In an optimisation, notes what a node has added.
    #[inline]
    pub fn learn(&mut self, node: u64, harvest: Harvest, events: &mut Vec<Event>) {
        let Tally::Optimize(incumbent) = &mut self.tally else { return };
        incumbent.target.ceiling = incumbent.target.ceiling.min(harvest.ceiling.unwrap_or(f64::INFINITY));
        incumbent.discard(harvest.discarded.unwrap_or(f64::INFINITY));
        incumbent.needs_exact_equations |= harvest.needs_exact_equations;
        self.is_paused |= harvest.needs_exact_equations;
        if let Some((bounder, point)) = harvest.point.filter(|(_, point)| point.cost.hi() < incumbent.target.upper) {
            if let Some(recorder) = &mut self.recorder {
                let (bounder, cost) = (bounder.to_owned(), incumbent.signed(point.cost.hi()));
                recorder.incumbent(trace::Incumbent { node, bounder, cost, point: point.point.clone() }, events);
            }
            incumbent.improve(point);
        }
    }

    /// Takes the point and the bound of a second search, after the last node. The point is credited to the root.
    pub fn conclude(&mut self, point: Option<Feasible>, lower: f64, events: &mut Vec<Event>) {
        self.learn(0, Harvest { point: point.map(|point| ("local", point)), ..Harvest::default() }, events);
        if let Tally::Optimize(incumbent) = &mut self.tally {
            incumbent.sharpened = Some(lower);
        }
        let progress = self.progress();
        self.recorder.iter_mut().for_each(|recorder| recorder.progress(progress, events));
    }

    fn apply(&mut self, cell: Cell, finding: Finding) -> Fate {
        let tail = matches!(finding, Finding::Abandoned)
            .then(|| Tail::of(&self.queue.tails.variables, &cell.bounds))
            .flatten();
        self.queue.tails.is_undecided |= tail.is_some();
        let fate = match (finding, &mut self.tally) {
            (Finding::Split(split), _) => return self.branch(cell, split, Queue::push),
            (Finding::Refined(split), _) => return self.branch(cell, split, Queue::push_fine),
            (Finding::Empty(contractor), _) => Fate::Empty { contractor },
            (Finding::Certified(Certificate::Refuted), _) => Fate::Empty { contractor: self.newton },
            (Finding::Pruned, _) => Fate::Pruned,
            (Finding::Certified(Certificate::Kept(verdict, bounds)), Tally::Solve { cover, .. }) => {
                cover.keep(verdict, bounds, cell.id)
            }
            (Finding::Certified(Certificate::Root(root)), Tally::Solve { cover, .. }) => cover.add_root(root, cell.id),
            (Finding::Stuck | Finding::Abandoned, Tally::Solve { cover, .. }) => match tail {
                Some(tail) => cover.keep_far(tail, cell.bounds.to_vec(), cell.id),
                None => cover.keep(Verdict::Unknown, cell.bounds.to_vec(), cell.id),
            },
            (_, Tally::Optimize(incumbent)) => {
                incumbent.give_up(cell.lower, tail);
                Fate::Kept(Verdict::Unknown)
            }
        };
        if self.spare.len() < MAX_SPARE {
            self.spare.push(cell.bounds);
        }
        fate
    }

    fn branch(&mut self, parent: Cell, split: Split, push: impl Fn(&mut Queue, [Cell; 2])) -> Fate {
        let Split { variable, at, upper_first } = split;
        let children = [self.next_id, self.next_id + 1];
        self.next_id += 2;
        let mut copy = self.spare.pop().unwrap_or_else(|| parent.bounds.clone());
        copy.copy_from_slice(&parent.bounds);
        let mut lower = Cell { id: children[0], depth: parent.depth + 1, last: variable as u32, ..parent };
        let mut upper = Cell { id: children[1], bounds: copy, ..lower };
        [lower.bounds[variable], upper.bounds[variable]] = split.halves(&lower.bounds);
        push(&mut self.queue, if upper_first { [upper, lower] } else { [lower, upper] });
        Fate::Split { variable, at, children }
    }

    /// The least bound of the nodes not yet settled.
    pub fn lower(&self) -> f64 {
        self.in_hand.iter().fold(self.queue.lower(), |lower, held| lower.min(held.1))
    }

    pub fn is_full(&self) -> bool {
        let kept = if let Tally::Solve { cover, .. } = &self.tally { cover.weight() } else { 0 };
        self.queue.len() + kept > self.capacity
    }

    pub fn progress(&self) -> Progress {
        let (found, (lower, upper)) = match &self.tally {
            Tally::Solve { cover, .. } => (cover.len(), (f64::NEG_INFINITY, f64::INFINITY)),
            Tally::Optimize(incumbent) => (0, incumbent.bounds(self.lower())),
        };
        let open = (self.queue.len() + self.in_hand.len()) as u64;
        Progress { nodes: self.nodes, open, found: found as u64, lower, upper }
    }
}

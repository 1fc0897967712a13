//! What the operators share while they work on one node.

use boxwise_interval::Interval;
use boxwise_model::tape::{Enclosure, Regularity};

use crate::inside::{Note, Watch};
use crate::problem::Problem;
use crate::random::Random;
use crate::ranges::Ranges;
use crate::trace::{Plane, Subtree};

/// The work after which a node is split rather than contracted further: about a quarter of a second. A search can only
/// be stopped between nodes.
pub(crate) const NODE_WORK: u64 = 400_000_000;

/// The node that one thread has in hand.
pub(crate) struct Workspace {
    pub ranges: Ranges,
    pub slopes: IntervalJacobian,
    pub hints: Hints,
    pub random: Random,
    /// The work at which this node has had its share.
    deadline: u64,
    /// Each slot's value at the incumbent; empty without one.
    pub incumbent: Vec<f64>,
    /// The nodes loaded so far.
    pub visits: u64,
    /// Rows over slots that are proved to hold at every solution in this node, for relaxations to add.
    pub learned: Vec<Plane>,
    /// Whether this node is traced in detail, and what the last contractor has to show if so.
    pub detailed: bool,
    pub subtree: Option<Box<Subtree>>,
    pub watch: Watch,
}

/// What one operator has learnt that may guide another. Nothing here is relied on for a proof.
#[derive(Default)]
pub(crate) struct Hints {
    /// The minimiser of the last linear relaxation; empty without one, like the next three.
    pub point: Vec<f64>,
    /// That relaxation's multiplier for each row.
    pub multipliers: Vec<f64>,
    /// For each variable, the sum of its terms' magnitudes in that relaxation's Lagrangian.
    pub impacts: Vec<f64>,
    /// For each slot, how much of that relaxation's error comes from its own operation.
    pub errors: Vec<f64>,
    /// Whether Newton's method found that the box holds at most one root.
    pub regular: bool,
    /// A promising point that a contractor has come across, with that contractor's name.
    pub proposal: Option<(&'static str, Vec<f64>)>,
}

impl Workspace {
    pub fn new(problem: &Problem, seed: u64) -> Self {
        Self {
            ranges: Ranges::new(problem),
            slopes: IntervalJacobian { enclosure: Enclosure::new(&problem.tape), fresh: false },
            hints: Hints::default(),
            random: Random::new(seed),
            deadline: 0,
            incumbent: Vec::new(),
            visits: 0,
            learned: Vec::new(),
            detailed: false,
            subtree: None,
            watch: Watch::default(),
        }
    }

    /// Starts on a new node.
    pub fn load(&mut self, problem: &Problem, bounds: &[Interval]) {
        self.ranges.load(problem, bounds);
        self.slopes.fresh = false;
        self.hints.forget_relaxation();
        self.hints.regular = false;
        self.visits += 1;
        self.learned.clear();
        self.deadline = self.ranges.work + NODE_WORK;
    }

    /// Announces an act, if this part of the node is being watched.
    #[inline]
    pub fn note(&mut self, problem: &Problem, note: impl FnOnce(&IntervalJacobian) -> Note) {
        if let Some(probe) = self.watch.on() {
            probe.note(problem, self.ranges.all(), note(&self.slopes));
        }
    }

    /// Whether costly contractors should leave this node as it is.
    pub fn is_overdue(&self) -> bool {
        self.ranges.work > self.deadline
    }
}

impl Hints {
    pub fn forget_relaxation(&mut self) {
        [&mut self.point, &mut self.multipliers, &mut self.impacts, &mut self.errors].into_iter().for_each(Vec::clear);
    }
}

/// The interval Jacobian. One that was taken on a slightly larger box still holds, and is kept.
pub(crate) struct IntervalJacobian {
    enclosure: Enclosure,
    fresh: bool,
}

impl IntervalJacobian {
    /// Natural enclosures and gradients that hold on the node's whole box.
    pub fn over(&mut self, problem: &Problem, ranges: &mut Ranges) -> &Enclosure {
        let mut pairs = self.enclosure.ranges().iter().zip(ranges.bounds());
        if !(self.fresh && pairs.all(|(then, now)| now.is_subset(*then) && now.width() >= 0.9 * then.width())) {
            self.enclosure.differentiate(&problem.tape, ranges.bounds().iter().copied());
            ranges.work += 60 * problem.tape.ops().len() as u64;
            self.fresh = true;
        }
        &self.enclosure
    }

    /// Those that were last asked for.
    pub fn last(&self) -> &Enclosure {
        &self.enclosure
    }
}

/// Whether the mean value theorem holds for a root of the rewritten tape on the enclosure's box.
pub(crate) fn is_smooth(problem: &Problem, enclosure: &Enclosure, root: usize) -> bool {
    enclosure.regularity(problem.tape.roots()[root]) == Regularity::Lipschitz
}

/// Whether a row is defined on all of the enclosure's box, and met there unless it is implied.
pub(crate) fn is_idle(problem: &Problem, enclosure: &Enclosure, row: usize) -> bool {
    let slot = problem.rows[row].slot;
    enclosure.regularity(slot) >= Regularity::Defined
        && (problem.rows[row].is_implied || problem.satisfies(row, enclosure.ranges()[slot]))
}

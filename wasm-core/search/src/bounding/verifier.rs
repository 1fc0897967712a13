//! Proves that a proposed point is feasible, and encloses its cost.
//!
//! The proof evaluates the model as it was written, in intervals: every function is defined, and every constraint met.
//! A float seldom meets an equation exactly. Where the user has set a tolerance, that will do. Otherwise, and for a point
//! that only just fails, [`repair`](super::repair) looks for an exactly feasible one nearby.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::tape::{Enclosure, Op, Regularity, Sample};
use serde::{Deserialize, Serialize};

use super::Sqp;
use crate::problem::Problem;
use crate::proof::Prover;
use crate::ration::Ration;

/// A row is nearly met if it is missed by less than this, or by less than the next share of its terms. Those are about
/// the accuracies of the simplex and of a local search.
const NEAR: f64 = 1e-7;
const NEAR_SHARE: f64 = 1e-6;

/// A point proved feasible.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Feasible {
    pub point: Vec<f64>,
    /// Where the point itself may miss a constraint: a box around it that holds a feasible one.
    pub bounds: Option<Vec<Interval>>,
    /// Encloses the cost to minimise.
    pub cost: Interval,
    /// Whether the proof needs no tolerance.
    #[serde(default)]
    pub exact: bool,
}

/// A point that is worth repairing.
pub(super) struct Candidate {
    pub point: Vec<f64>,
    pub cost: f64,
    /// Whether it is proved feasible with each equation's slack.
    pub is_relaxed: bool,
}

/// What intervals say of a float point, with its cost.
pub(super) enum Check {
    Exact(Interval),
    Relaxed(Interval),
    Failed,
}

/// The one judge of what the bounders propose.
pub(crate) struct Verifier {
    /// Only a point that costs less than this is of interest.
    pub to_beat: f64,
    /// The best point since this was last taken.
    pub found: Option<Feasible>,
    /// Whether a point within the equations' slack counts as it is.
    pub accepts_relaxed: bool,
    /// A point within the slack that costs less than this keeps the search from ending, so it is always repaired.
    pub urgent: f64,
    /// The least cost of a point within the slack, since this was last taken.
    pub relaxed_cost: Option<f64>,
    /// The least cost of a point that thick constants may allow, since this was last taken.
    pub possible_cost: Option<f64>,
    /// How far each row's enclosure reached over its float value, at the last point that thick constants kept out.
    pub blurs: Vec<f64>,
    /// The search's work so far, to which repairs are kept in proportion, and theirs since it was last taken.
    pub clock: u64,
    pub work: u64,
    /// Whether some float has counted by meeting the equations within their slack.
    pub(super) has_relaxed_point: bool,
    pub(super) ration: Ration,
    pub(super) candidate: Option<Candidate>,
    pub(super) point: Vec<f64>,
    pub(super) sample: Sample,
    pub(super) values: Enclosure,
    pub(super) prover: Prover,
    pub(super) projector: Sqp,
}

impl Verifier {
    pub fn new(problem: &Problem) -> Self {
        Self {
            to_beat: f64::INFINITY,
            found: None,
            accepts_relaxed: !problem.wants_exact_points,
            urgent: f64::NEG_INFINITY,
            relaxed_cost: None,
            possible_cost: None,
            blurs: vec![0.0; problem.rows.len()],
            clock: 0,
            work: 0,
            has_relaxed_point: false,
            ration: Ration::default(),
            candidate: None,
            point: Vec::new(),
            sample: Sample::new(&problem.tape),
            values: Enclosure::new(&problem.literal),
            prover: Prover::new(problem),
            projector: Sqp::new(problem),
        }
    }

    /// Moves a point into the domain, rounds its integers, and keeps it if it is proved feasible and better. Says
    /// whether it was as near to feasible as a bounder needs to bring it.
    pub fn offer(&mut self, problem: &Problem, point: impl IntoIterator<Item = f64>) -> bool {
        self.point.clear();
        self.point.extend(point.into_iter().enumerate().map(|(variable, at)| problem.admit(variable, at)));
        let Some(cost) = (self.point.len() == problem.size()).then(|| self.glance(problem)) else { return false };
        let is_near = cost < self.to_beat && self.is_near(problem, NEAR, NEAR_SHARE);
        if !(is_near || (problem.is_thick && cost < self.to_beat)) {
            return false;
        }
        match self.check(problem) {
            Check::Exact(cost) => self.keep_point(problem, cost, true),
            Check::Relaxed(cost) if self.accepts_relaxed => self.keep_point(problem, cost, false),
            Check::Relaxed(cost) => {
                self.relaxed_cost = Some(cost.hi().min(self.relaxed_cost.unwrap_or(f64::INFINITY)));
                self.note(cost.hi(), true);
                self.repair_candidate(problem, f64::NEG_INFINITY);
                true
            }
            Check::Failed => {
                if problem.is_thick {
                    self.note_possible(problem);
                }
                // Without any slack a float that fails is the rule, and needs a box around it.
                let is_boxed = is_near && problem.is_rigorous() && self.enclose_equations(problem);
                if is_near && !is_boxed {
                    self.note(cost, false);
                }
                is_boxed
            }
        }
    }

    /// Evaluates the point in plain floats, and gives its cost.
    pub(super) fn glance(&mut self, problem: &Problem) -> f64 {
        self.sample.evaluate(&problem.tape, &self.point);
        problem.cost.map_or(0.0, |cost| self.sample.values()[cost])
    }

    /// By how much the last glance missed a row, and the sum of the magnitudes of that row's terms.
    pub(super) fn miss(&self, problem: &Problem, row: usize) -> (f64, f64) {
        let (row, values) = (problem.rows[row], self.sample.values());
        let value = values[row.slot];
        let size = match &problem.tape.ops()[row.slot] {
            Op::Sum(sum) => sum.terms().iter().map(|term| (term.factor * values[term.slot]).abs()).sum(),
            _ => value.abs(),
        };
        match row.relation {
            Relation::Zero => (value.abs(), size),
            Relation::NonPositive => (value, size),
            Relation::Integer => ((value - value.round()).abs(), size),
        }
    }

    /// Whether the last glance met each row within its slack, an absolute margin and a share of its terms.
    pub(super) fn is_near(&self, problem: &Problem, margin: f64, share: f64) -> bool {
        (0..problem.rows.len()).all(|row| {
            let (miss, size) = self.miss(problem, row);
            miss <= problem.slacks[row] + margin + share * size
        })
    }

    /// The point as a box. A domain without a float, such as `[0.1, 0.1]`, is taken whole.
    fn bounds<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = Interval> + 'a {
        let place = |((&at, inner), domain): ((&f64, &Interval), &Interval)| {
            if inner.is_empty() { *domain } else { Interval::point(at) }
        };
        self.point.iter().zip(&problem.inner).zip(&problem.domain).map(place)
    }

    /// The cost on the box that `values` last took, if it is defined there.
    pub(super) fn enclosed_cost(&self, problem: &Problem) -> Option<Interval> {
        let slot = *problem.literal.roots().get(problem.rows.len())?;
        (self.values.regularity(slot) >= Regularity::Defined).then(|| self.values.ranges()[slot])
    }

    pub(super) fn check(&mut self, problem: &Problem) -> Check {
        let bounds: Vec<Interval> = self.bounds(problem).collect();
        self.values.evaluate(&problem.literal, bounds.iter().copied());
        let rows = || problem.literal.roots().iter().take(problem.rows.len()).enumerate();
        let is_defined = bounds.iter().all(|bound| !bound.is_empty())
            && rows().all(|(_, &slot)| self.values.regularity(slot) >= Regularity::Defined);
        let ranges = self.values.ranges();
        match self.enclosed_cost(problem).filter(|_| is_defined) {
            Some(cost) if rows().all(|(row, &slot)| problem.meets_exactly(row, ranges[slot])) => Check::Exact(cost),
            Some(cost) if rows().all(|(row, &slot)| problem.meets_within(row, ranges[slot], problem.slacks[row])) => {
                Check::Relaxed(cost)
            }
            _ => Check::Failed,
        }
    }

    /// Keeps the float point if it is better, and says whether it is.
    pub(super) fn keep_point(&mut self, problem: &Problem, cost: Interval, exact: bool) -> bool {
        self.has_relaxed_point |= !exact;
        let bounds = problem.inner.iter().any(|inner| inner.is_empty()).then(|| self.bounds(problem).collect());
        self.keep(Feasible { point: self.point.clone(), bounds, cost, exact })
    }

    pub(super) fn keep(&mut self, feasible: Feasible) -> bool {
        let is_better = feasible.cost.hi() < self.to_beat;
        if is_better {
            self.to_beat = feasible.cost.hi();
            self.found = Some(feasible);
        }
        is_better
    }

    /// Remembers the point for a repair, unless a more promising one waits.
    fn note(&mut self, cost: f64, is_relaxed: bool) {
        let is_better = |old: &Candidate| old.cost >= self.to_beat || (is_relaxed, -cost) > (old.is_relaxed, -old.cost);
        if self.candidate.as_ref().is_none_or(is_better) {
            self.candidate = Some(Candidate { point: self.point.clone(), cost, is_relaxed });
        }
    }

    /// After a failed check: notes by how much, and the cost if some values of the thick constants may allow the point.
    fn note_possible(&mut self, problem: &Problem) {
        let (mut is_possible, mut is_vague) = (true, false);
        for (index, row) in problem.rows.iter().enumerate() {
            let (range, size) = (self.values.ranges()[problem.literal.roots()[index]], self.miss(problem, index).1);
            let is_thick = range.width() > (NEAR_SHARE * NEAR_SHARE * size).min(f64::MAX);
            let blur = range.hi() - self.sample.values()[row.slot];
            self.blurs[index] = if is_thick && blur.is_finite() { blur } else { 0.0 };
            is_vague |= is_thick && !problem.satisfies(index, range);
            is_possible &= problem.satisfies(index, range) || (is_thick && !range.intersect(row.range).is_empty());
        }
        if let Some(cost) = self.enclosed_cost(problem).filter(|_| is_possible && is_vague) {
            self.possible_cost = Some(cost.lo().min(self.possible_cost.unwrap_or(f64::INFINITY)));
        }
    }
}

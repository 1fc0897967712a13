//! From a point that is nearly feasible to one that is so exactly. The ways are tried from the plainest answer on:
//!
//! 1. round numbers, checked in fractions;
//! 2. a step into the inequalities and onto the equations, which are then solved exactly or within a box;
//! 3. the same with the tight inequalities taken as equations, for a feasible set without an interior;
//! 4. failing all that, the point itself, if it meets each equation to a small share of that equation's own terms.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::exact::{Rational, Value};

use super::MAX_VARIABLES;
use super::verifier::{Candidate, Check, Feasible, Verifier};
use crate::problem::{Decision, Problem};
use crate::proof::ActiveSet;
use crate::rounding::roundest;

/// The share of its size by which a coordinate may move to become round: about the simplex's accuracy.
const ROUNDING: f64 = 1e-9;
/// The same for an incumbent. Where the cost is smooth, floats locate its minimum only to the root of their precision.
const COARSE_ROUNDING: f64 = 1e-6;
/// The same as a last resort. Where constraints only touch, the points that nearly meet them reach that far.
const ROUGH_ROUNDING: f64 = 1e-3;
/// A float evaluation is within this share of a row's terms, so a point that misses by more is not worth a proof.
const FLOAT_ERROR: f64 = 1e-13;
/// An inequality is tight if it is met with less than this share of its terms to spare.
const TIGHT: f64 = 1e-7;
/// The multiples of the rounding error by which the steps aim inside each inequality. A proof's box must fit there.
const CAUTIONS: [f64; 4] = [4.0, 4.0, 256.0, 65536.0];
/// The most variables of a model whose incumbents are rounded, and whose equations are first tried in fractions.
const FEW_VARIABLES: usize = 60;
/// The most multiplications for choosing the equations to solve, which is dense elimination.
const MAX_ELIMINATION: usize = 300_000_000;
/// The share of its terms by which an unproved point may miss an equation: what projection reaches, or in a model too
/// large for that, what the simplex does. Where all terms vanish, it is the last share of the equation's slack.
const RESIDUAL: f64 = 1e-12;
const UNPROJECTED_RESIDUAL: f64 = 1e-8;
const RESIDUAL_OF_SLACK: f64 = 1e-6;

/// The size against which a coordinate's accuracy is judged: near zero, that of the variable's domain.
fn reach(problem: &Problem, variable: usize, at: f64, share: f64) -> f64 {
    let is_zero = at.abs() <= share * problem.domain[variable].width().min(1.0);
    if is_zero { at.abs() } else { share * at.abs() }
}

fn rounded(problem: &Problem, point: &[f64], share: f64) -> Vec<Value> {
    let round = |(variable, &at): (usize, &f64)| match problem.roles[variable].integer {
        true => problem.place(variable, roundest(at, 0.0)),
        false => problem.place(variable, roundest(at, reach(problem, variable, at, share))),
    };
    point.iter().enumerate().map(round).collect()
}

fn nearest_float(value: &Value) -> f64 {
    value.exact().map_or_else(|| value.enclosure().mid(), |number| number.nearest_float())
}

impl Verifier {
    /// Repairs the waiting point, if that is urgent or within the ration. One that is not even within the slack must
    /// cost less than `worthwhile`, and waits for this call so that the bounders can first find a plain point.
    pub fn repair_candidate(&mut self, problem: &Problem, worthwhile: f64) {
        let (to_beat, is_allowed) = (self.to_beat, self.ration.allows(self.clock + self.work));
        let is_due = |own: &mut Candidate| {
            own.cost < self.urgent && own.is_relaxed || is_allowed && (own.is_relaxed || own.cost < worthwhile)
        };
        let Some(candidate) = self.candidate.take_if(is_due).filter(|candidate| candidate.cost < to_beat) else {
            return;
        };
        let work = self.work;
        self.repair(problem, &candidate.point);
        self.ration.record(self.work - work, self.to_beat < to_beat.min(self.urgent.max(worthwhile)));
    }

    /// Says whether an exactly feasible point was found nearby, be it better than the incumbent or not.
    pub fn repair(&mut self, problem: &Problem, start: &[f64]) -> bool {
        let is_few = problem.size() <= FEW_VARIABLES;
        if self.try_round(problem, start, ROUNDING) || (is_few && self.solve_equations(problem)) {
            return true;
        }
        let mut best = start.to_vec();
        self.point.clone_from(&best);
        if self.enclose_equations(problem) {
            return true;
        }
        self.projector.point.clone_from(&best);
        self.projector.aims_exactly = !self.accepts_relaxed;
        self.projector.shifts.clone_from(&self.blurs);
        for caution in CAUTIONS.into_iter().filter(|_| problem.size() <= MAX_VARIABLES) {
            let has_stepped = self.projector.project(problem, caution);
            self.work += self.projector.take_work();
            self.point.clone_from(&self.projector.point);
            if !has_stepped {
                break;
            }
            match self.check(problem) {
                Check::Exact(cost) => return self.keep_point(problem, cost, true) | true,
                Check::Relaxed(cost) if self.accepts_relaxed => return self.keep_point(problem, cost, false) | true,
                Check::Relaxed(_) if caution == CAUTIONS[0] => best.clone_from(&self.point),
                _ => {}
            }
            if self.enclose_equations(problem) || (is_few && self.solve_equations(problem)) {
                return true;
            }
        }
        if self.solve_tight(problem, &best)
            || [COARSE_ROUNDING, ROUGH_ROUNDING].into_iter().any(|share| self.try_round(problem, &best, share))
        {
            return true;
        }
        [&best, start].into_iter().any(|point| self.settle_for(problem, point));
        false
    }

    /// Replaces the point just found by round numbers, if those are feasible and no worse.
    pub fn round_found(&mut self, problem: &Problem) {
        let Some(found) = self.found.take_if(|_| problem.size() <= FEW_VARIABLES) else { return };
        // A point of the same cost is taken too, but no dearer one.
        self.to_beat = found.cost.hi().next_up();
        let _ = self.try_round(problem, &found.point, COARSE_ROUNDING) && self.found.is_some()
            || self.try_round(problem, &found.point, ROUNDING);
        let best = self.found.get_or_insert(found);
        self.to_beat = best.cost.hi();
    }

    /// Decides a box that holds one point, and keeps that if it is feasible.
    pub fn decide_box(&mut self, problem: &Problem, bounds: &[Interval]) -> Decision {
        problem.only_point(bounds).map_or(Decision::Open, |point| self.decide(problem, &point))
    }

    fn decide(&mut self, problem: &Problem, point: &[Value]) -> Decision {
        self.work += problem.decision_work();
        let exactly = problem.decide(point, false);
        let may_relax = self.accepts_relaxed && !problem.is_rigorous() && !matches!(exactly, Decision::Feasible(_));
        let decision = if may_relax { problem.decide(point, true) } else { exactly };
        if let Decision::Feasible(cost) = decision {
            let bounds: Vec<Interval> = point.iter().map(Value::enclosure).collect();
            let bounds = bounds.iter().any(|bound| !bound.is_point()).then_some(bounds);
            self.keep(Feasible { point: point.iter().map(nearest_float).collect(), bounds, cost, exact: !may_relax });
        }
        decision
    }

    /// The float point in fractions.
    fn placed(&self, problem: &Problem) -> Vec<Value> {
        let place = |(variable, &at): (usize, &f64)| {
            problem.place(variable, Rational::from_float(at).unwrap_or(Rational::ZERO))
        };
        self.point.iter().enumerate().map(place).collect()
    }

    /// Tries the floats nearest to round numbers, and leaves them as the point.
    fn try_round(&mut self, problem: &Problem, start: &[f64], share: f64) -> bool {
        let round = rounded(problem, start, share);
        self.point.clear();
        self.point.extend(round.iter().enumerate().map(|(variable, at)| problem.admit(variable, nearest_float(at))));
        self.work += 1000 * problem.size() as u64 + 20 * problem.tape.ops().len() as u64;
        let cost = self.glance(problem);
        if cost - FLOAT_ERROR * (1.0 + cost.abs()) > self.to_beat || !self.is_near(problem, 0.0, FLOAT_ERROR) {
            return false;
        }
        match self.check(problem) {
            Check::Exact(cost) if cost.is_point() => self.keep_point(problem, cost, true) | true,
            _ => matches!(self.decide(problem, &self.placed(problem)), Decision::Feasible(_)),
        }
    }

    /// The equations at the float point; with `tight`, also the inequalities and bounds that it nearly meets.
    fn active_set(&mut self, problem: &Problem, point: Vec<Value>, tight: bool) -> ActiveSet {
        self.glance(problem);
        let is_solved =
            |&row: &usize| problem.rows[row].relation == Relation::Zero || problem.rows[row].slot >= problem.size();
        let mut rows: Vec<usize> = problem.equations.iter().copied().filter(is_solved).collect();
        let is_tight = |&row: &usize| {
            let (miss, size) = self.miss(problem, row);
            tight && problem.rows[row].relation == Relation::NonPositive && miss >= -TIGHT * size
        };
        rows.extend((0..problem.rows.len()).filter(is_tight));
        let room = |(variable, &at): (usize, &f64)| {
            let inner = problem.inner[variable];
            let room = (at - inner.lo()).min(inner.hi() - at).clamp(0.0, 1.0 + at.abs());
            if problem.roles[variable].integer || room <= FLOAT_ERROR * at.abs() { 0.0 } else { room }
        };
        ActiveSet { point, rows, room: self.point.iter().enumerate().map(room).collect(), work: 0 }
    }

    fn solve_linear(&mut self, problem: &Problem, active: &mut ActiveSet) -> bool {
        let point = active.solve_linear(problem);
        self.work += std::mem::take(&mut active.work);
        point.is_some_and(|point| matches!(self.decide(problem, &point), Decision::Feasible(_)))
    }

    fn enclose(&mut self, problem: &Problem, active: &mut ActiveSet) -> bool {
        let elimination = active.rows.len().saturating_pow(2).saturating_mul(problem.size());
        if elimination > MAX_ELIMINATION {
            return false;
        }
        let bounds = active.enclose(problem, &mut self.prover, &mut self.values);
        self.work += std::mem::take(&mut active.work) + elimination as u64 + 200 * problem.tape.ops().len() as u64;
        let Some((bounds, cost)) = bounds.zip(self.enclosed_cost(problem)) else { return false };
        let mut point = bounds.iter().map(|bound| bound.mid()).collect();
        // A tolerance that the user has set holds for the point too, unless no float is known to meet it.
        if self.accepts_relaxed && self.has_relaxed_point {
            std::mem::swap(&mut self.point, &mut point);
            let check = self.check(problem);
            std::mem::swap(&mut self.point, &mut point);
            if matches!(check, Check::Failed) {
                return false;
            }
        }
        let bounds = bounds.iter().any(|bound| !bound.is_point()).then_some(bounds);
        self.keep(Feasible { point, bounds, cost, exact: true });
        true
    }

    /// Solves the equations exactly from the float point, if they are linear in enough variables.
    fn solve_equations(&mut self, problem: &Problem) -> bool {
        let mut active = self.active_set(problem, self.placed(problem), false);
        !active.rows.is_empty() && self.solve_linear(problem, &mut active)
    }

    /// Proves a root of the equations in a box around the float point, on all of which the inequalities hold.
    pub(super) fn enclose_equations(&mut self, problem: &Problem) -> bool {
        let mut active = self.active_set(problem, self.placed(problem), false);
        !active.rows.is_empty() && self.enclose(problem, &mut active)
    }

    fn solve_tight(&mut self, problem: &Problem, start: &[f64]) -> bool {
        let round = rounded(problem, start, ROUNDING);
        self.point.clear();
        self.point.extend(round.iter().map(nearest_float));
        let mut active = self.active_set(problem, round, true);
        self.solve_linear(problem, &mut active) || self.enclose(problem, &mut active)
    }

    /// Keeps a point that is only within the slack, unless that is large beside an equation's own terms there.
    fn settle_for(&mut self, problem: &Problem, point: &[f64]) -> bool {
        self.point = point.to_vec();
        self.glance(problem);
        let share = if problem.size() <= MAX_VARIABLES { RESIDUAL } else { UNPROJECTED_RESIDUAL };
        let is_accurate = problem.equations.iter().all(|&row| {
            let (miss, size) = self.miss(problem, row);
            miss <= (share * size).max(RESIDUAL_OF_SLACK * problem.slacks[row])
        });
        matches!(self.check(problem), Check::Relaxed(cost) if is_accurate && self.keep_point(problem, cost, false))
    }
}

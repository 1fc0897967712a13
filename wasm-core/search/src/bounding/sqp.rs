//! Sequential quadratic programming with damped BFGS updates and an exact penalty (Powell, 1978), in plain floats.
//!
//! It aims a little inside each constraint, so that the point it ends on survives an evaluation in intervals.

use boxwise_model::Relation;
use boxwise_model::tape::Sample;

use super::qp::{Qp, add_multiple, dot};
use crate::problem::Problem;

/// The margin that is kept inside each row, as a share of its terms: about ten roundings.
const MARGIN: f64 = 2e-15;
/// Where the feasible set has no interior, no step keeps every margin. Each row may then be missed by this many times its
/// tolerance, which is a hundred margins, or by what a step of the next length changes it.
const LOOSENING: f64 = 400.0;
const LOOSE_STEP: f64 = 1e-12;
/// The violations at which a point is as good as feasible, and is still worth projecting. Either also allows a row that
/// many of its own margins over 1e-9, so that large rows can be met.
const FEASIBLE: f64 = 1e-7;
const NEARLY_FEASIBLE: f64 = 1e-2;

/// A local search, and the space that it reuses.
pub(crate) struct Sqp {
    /// The current point.
    pub point: Vec<f64>,
    /// How far under zero to aim in each inequality.
    pub shifts: Vec<f64>,
    /// Whether to aim at each equation itself, rather than anywhere within its slack.
    pub aims_exactly: bool,
    /// The margin for rounding in each row.
    margins: Vec<f64>,
    sample: Sample,
    qp: Qp,
    /// A step of one moves each variable by this much. Zero fixes it.
    scales: Vec<f64>,
    hessian: Vec<f64>,
    gradient: Vec<f64>,
    /// The range to aim for in each row.
    targets: Vec<(f64, f64)>,
    penalties: Vec<f64>,
    trial: Vec<f64>,
    step: Vec<f64>,
    change: Vec<f64>,
    product: Vec<f64>,
}

impl Sqp {
    pub fn new(problem: &Problem) -> Self {
        let size = problem.size();
        Self {
            point: vec![0.0; size],
            shifts: vec![0.0; problem.rows.len()],
            aims_exactly: false,
            margins: vec![0.0; problem.rows.len()],
            sample: Sample::new(&problem.tape),
            qp: Qp::default(),
            scales: vec![0.0; size],
            hessian: Vec::new(),
            gradient: vec![0.0; size],
            targets: vec![(0.0, 0.0); problem.rows.len()],
            penalties: vec![0.0; problem.rows.len()],
            trial: vec![0.0; size],
            step: vec![0.0; size],
            change: vec![0.0; size],
            product: vec![0.0; size],
        }
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.qp.work)
    }

    /// The cost at the last point evaluated.
    pub fn cost(&self, problem: &Problem) -> f64 {
        problem.cost.map_or(0.0, |cost| self.sample.values()[cost])
    }

    /// How far each row is from its target, at the last point evaluated.
    fn violations<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = f64> + 'a {
        problem.rows.iter().zip(&self.targets).map(|(row, &(lo, hi))| {
            let value = self.sample.values()[row.slot];
            if value.is_finite() { (lo - value).max(value - hi).max(0.0) } else { f64::INFINITY }
        })
    }

    fn is_within(&self, problem: &Problem, limit: f64) -> bool {
        self.violations(problem).zip(&self.margins).all(|(violation, margin)| violation < limit * (1.0 + margin / 1e-9))
    }

    fn merit(&self, problem: &Problem) -> f64 {
        let penalty: f64 = self.violations(problem).zip(&self.penalties).map(|(violation, by)| violation * by).sum();
        self.cost(problem) + penalty
    }

    /// Evaluates the point, scales the variables by its size, and forgets all curvature.
    fn restart(&mut self, problem: &Problem) -> bool {
        for (variable, at) in self.point.iter_mut().enumerate() {
            *at = problem.admit(variable, *at);
            let scale = problem.inner[variable].width().min(1.0 + at.abs());
            self.scales[variable] = if problem.roles[variable].integer || scale.is_nan() { 0.0 } else { scale };
        }
        self.sample.evaluate(&problem.tape, &self.point);
        self.sample.differentiate(&problem.tape);
        self.set_hessian(1.0);
        problem.tape.roots().iter().all(|&slot| self.sample.values()[slot].is_finite())
    }

    fn set_hessian(&mut self, diagonal: f64) {
        let size = self.point.len();
        self.hessian.clear();
        self.hessian.resize(size * size, 0.0);
        self.hessian.iter_mut().step_by(size + 1).for_each(|entry| *entry = diagonal);
    }

    /// Solves the quadratic model at the point. `caution` multiplies the margin kept for rounding. Gives the share of
    /// the violations that the step removes.
    fn plan(&mut self, problem: &Problem, caution: f64) -> Option<f64> {
        self.qp.work += 40 * problem.tape.ops().len() as u64;
        if !self.qp.begin(&self.hessian, self.point.len()) {
            return None;
        }
        for (root, row) in problem.rows.iter().enumerate() {
            let (value, slopes) = (self.sample.values()[row.slot], self.sample.jacobian().row(&problem.tape, root));
            let size: f64 = slopes.clone().map(|(at, slope)| (slope * self.point[at]).abs()).sum();
            // Where all its terms vanish, a row's margin comes from its scale on the domain.
            let margin = caution * MARGIN * (size + (0.1 * problem.scales[root]).min(1e-3));
            let reach = if self.aims_exactly { 0.0 } else { (0.999 * problem.slack_in_boxes(root) - margin).max(0.0) };
            self.margins[root] = margin;
            let (lo, hi) = match row.relation {
                Relation::NonPositive => (f64::NEG_INFINITY, -margin - self.shifts[root]),
                Relation::Zero => (-reach, reach),
                Relation::Integer => (value.round() - reach, value.round() + reach),
            };
            self.targets[root] = (lo, hi);
            let entries = slopes.map(|(at, slope)| (at, slope * self.scales[at])).filter(|(_, slope)| *slope != 0.0);
            // A row that no step can change is left to the verifier.
            let tolerance = if entries.clone().next().is_some() { 0.25 * margin } else { f64::INFINITY };
            self.qp.add_row(entries, lo - value, hi - value, tolerance);
        }
        for (variable, &scale) in self.scales.iter().enumerate().filter(|(_, scale)| **scale > 0.0) {
            let (inner, at) = (problem.inner[variable], self.point[variable]);
            self.qp.add_row(
                [(variable, scale)].into_iter(),
                inner.lo() - at,
                inner.hi() - at,
                1e-16 * at.abs() + 1e-20,
            );
        }
        if self.qp.solve(&self.gradient) {
            return Some(1.0);
        }
        self.qp.loosen(LOOSENING, LOOSE_STEP);
        // The linearised rows may have no common point. Then ask for ever less of the way to them.
        let mut share = 1.0;
        while !self.qp.solve(&self.gradient) {
            share *= 0.25;
            if share < 1e-3 {
                return None;
            }
            self.qp.relax(0.25);
        }
        Some(share)
    }

    /// Evaluates the point that a share of the planned step leads to.
    fn try_step(&mut self, problem: &Problem, length: f64) {
        self.qp.work += 10 * problem.tape.ops().len() as u64;
        for (variable, trial) in self.trial.iter_mut().enumerate() {
            let moved = self.point[variable] + length * self.scales[variable] * self.qp.solution[variable];
            *trial = problem.admit(variable, moved);
        }
        self.sample.evaluate(&problem.tape, &self.trial);
    }

    /// Adds a multiple of the Lagrangian's gradient, with the last multipliers, to `change`.
    fn add_lagrangian(&mut self, problem: &Problem, sign: f64) {
        let rows = self.qp.multipliers().filter(|(row, _)| *row < problem.rows.len());
        for (root, weight) in rows.chain([(problem.rows.len(), -1.0)]) {
            for (at, slope) in self.sample.jacobian().row(&problem.tape, root) {
                self.change[at] -= sign * weight * slope * self.scales[at];
            }
        }
    }

    fn load_gradient(&mut self, problem: &Problem) {
        self.gradient.fill(0.0);
        let slopes = self.sample.jacobian().row(&problem.tape, problem.rows.len());
        slopes.for_each(|(at, slope)| self.gradient[at] = slope * self.scales[at]);
    }

    /// Descends from the point until a step would gain less than `precision`. Says whether it ended near feasibility.
    pub fn minimize(&mut self, problem: &Problem, precision: impl Fn(f64) -> f64, iterations: usize) -> bool {
        if !self.restart(problem) {
            return false;
        }
        self.load_gradient(problem);
        self.set_hessian(dot(&self.gradient, &self.gradient).sqrt().max(1e-8));
        self.penalties.fill(0.0);
        let mut setbacks = 0;
        for iteration in 0..iterations {
            let Some(share) = self.plan(problem, 1.0) else { break };
            // Each row's penalty must exceed its multiplier for the step to lower the merit. Old ones fade by half.
            let floor = 1e-9 * (1.0 + self.cost(problem).abs());
            self.penalties.iter_mut().for_each(|penalty| *penalty = (0.5 * *penalty).max(floor));
            for (row, multiplier) in self.qp.multipliers().filter(|(row, _)| *row < problem.rows.len()) {
                self.penalties[row] = (self.penalties[row] + 0.6 * multiplier.abs()).max(1.2 * multiplier.abs());
            }
            let (cost, merit) = (self.cost(problem), self.merit(problem));
            let slope = dot(&self.gradient, &self.qp.solution) - share * (merit - cost);
            if -slope < precision(cost) && self.is_within(problem, FEASIBLE) {
                return true;
            }
            // Armijo's line search, which backs off to the minimum of a parabola through what it has seen.
            let mut length = 1.0;
            let accepted = (0..14).any(|_| {
                self.try_step(problem, length);
                let rise = self.merit(problem) - merit;
                let enough = rise.is_finite() && rise <= 1e-3 * length * slope.min(0.0);
                if !enough {
                    let parabola = 0.5 * length * slope / (length * slope - rise);
                    length *= if parabola > 0.1 { parabola.min(0.5) } else { 0.1 };
                }
                enough
            });
            setbacks += usize::from(!accepted || share < 1.0);
            if !accepted || setbacks > 10 {
                self.sample.evaluate(&problem.tape, &self.point);
                break;
            }
            self.change.fill(0.0);
            self.add_lagrangian(problem, -1.0);
            std::mem::swap(&mut self.point, &mut self.trial);
            self.sample.differentiate(&problem.tape);
            self.add_lagrangian(problem, 1.0);
            self.load_gradient(problem);
            self.step.iter_mut().zip(&self.qp.solution).for_each(|(step, planned)| *step = length * planned);
            self.update_hessian(iteration == 0);
        }
        self.is_within(problem, NEARLY_FEASIBLE)
    }

    fn update_hessian(&mut self, first: bool) {
        let size = self.point.len();
        let mut seen = dot(&self.step, &self.change);
        if first && seen > 0.0 {
            self.set_hessian(seen / dot(&self.step, &self.step));
        }
        self.product
            .iter_mut()
            .zip(self.hessian.chunks_exact(size))
            .for_each(|(sum, line)| *sum = dot(line, &self.step));
        let expected = dot(&self.step, &self.product);
        // Powell's damping: where the curvature seen is too small, mixing in the expected keeps the matrix positive definite.
        if seen < 0.2 * expected {
            let trust = 0.8 * expected / (expected - seen);
            self.change
                .iter_mut()
                .zip(&self.product)
                .for_each(|(change, old)| *change = trust * *change + (1.0 - trust) * old);
            seen = 0.2 * expected;
        }
        if expected > 0.0 && seen.is_finite() {
            for (row, line) in self.hessian.chunks_exact_mut(size).enumerate() {
                add_multiple(line, self.change[row] / seen, &self.change);
                add_multiple(line, -self.product[row] / expected, &self.product);
            }
        }
    }

    /// One shortest step towards the constraints, whatever it costs. Says whether there was one.
    pub fn project(&mut self, problem: &Problem, caution: f64) -> bool {
        self.gradient.fill(0.0);
        let planned = self.restart(problem) && self.plan(problem, caution).is_some();
        if planned {
            self.try_step(problem, 1.0);
            std::mem::swap(&mut self.point, &mut self.trial);
        }
        planned
    }
}

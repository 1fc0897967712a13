//! Existence and uniqueness by Newton's method with inflation (Rump, 1980; Hansen and Sengupta, 1981).
//!
//! If the Newton image of a box lies strictly inside it, then for each value of the parameters the equations have
//! exactly one root in that box, and it lies in the image. The box tried is grown around a float root rather than taken
//! from the search, so a root on the border between two nodes is proved just as well.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::tape::{Enclosure, Sample};

use super::{Linearization, Subsystem};
use crate::problem::Problem;

/// Float Newton converges quadratically or not at all, so a few steps are enough to tell.
const NEWTON_STEPS: usize = 12;
/// It has converged once each step is under this share of its coordinate: the error left is about the square of that.
const SETTLED_SHARE: f64 = 1e-10;
/// The boxes that are tried, each grown from the last one's image. None of the next constants bears on the proof, which
/// holds for whatever box passes the test.
const INFLATIONS: usize = 10;
/// A box grows by this multiple of its radius. With parameters it is wide already, and too much would lose regularity.
const GROWTH: f64 = 2.0;
const GROWTH_WITH_PARAMETERS: f64 = 0.2;
/// It also grows by a few floats, and by the first of these widths, so that a point has an interior however small the root.
/// Zeros that depend on one another can take many rounds to grow from there, so later rounds use the second.
const EARLY_INFLATIONS: usize = 3;
const LEAST_GROWTH: f64 = 1e-150;
const LATE_GROWTH: f64 = 1e-30;

/// Proves roots of some equations, which it always takes as exact.
pub(crate) struct Prover {
    pub system: Subsystem,
    /// The float root, once refined.
    pub center: Vec<f64>,
    /// After a proof: a box with exactly one root for each value of the parameters.
    pub outer: Vec<Interval>,
    /// After a proof: the part of `outer` that holds those roots.
    pub image: Vec<Interval>,
    linear: Linearization,
    slopes: Enclosure,
    sample: Sample,
    scratch: Vec<f64>,
    steps: Vec<Interval>,
}

impl Prover {
    pub fn new(problem: &Problem) -> Self {
        Self {
            system: Subsystem::default(),
            center: Vec::new(),
            outer: Vec::new(),
            image: Vec::new(),
            linear: Linearization::new(problem, false),
            slopes: Enclosure::new(&problem.tape),
            sample: Sample::new(&problem.tape),
            scratch: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// Picks equations among these rows, and unknowns, at the centre, preferring variables of large weight. Gives their number.
    pub fn choose_system(&mut self, problem: &Problem, rows: &[usize], weight: impl Fn(usize) -> f64) -> usize {
        self.sample.evaluate(&problem.tape, &self.center);
        self.sample.differentiate(&problem.tape);
        self.system.choose(problem, rows, self.sample.jacobian(), weight, &mut self.scratch);
        self.system.equations.len()
    }

    /// Proves a root near the centre, for every value of the parameters within `bounds`.
    pub fn prove(&mut self, problem: &Problem, bounds: &[Interval]) -> bool {
        if self.system.equations.is_empty() || !self.refine(problem) {
            return false;
        }
        self.outer.clear();
        self.outer.extend_from_slice(bounds);
        self.system.unknowns.iter().for_each(|&variable| self.outer[variable] = Interval::point(self.center[variable]));
        for inflation in 0..INFLATIONS {
            self.slopes.differentiate(&problem.tape, self.outer.iter().copied());
            if !self.expand(problem) {
                return false;
            }
            self.steps.clear();
            self.steps.extend(self.outer.iter().zip(&self.center).map(|(bound, &center)| *bound - center));
            self.linear.set_steps(&self.steps);
            self.image.clone_from(&self.outer);
            // The Hansen-Sengupta image: each preconditioned equation, solved for its own unknown.
            let mut inside = true;
            for (row, &variable) in self.system.unknowns.iter().enumerate() {
                let (diagonal, target) = self.linear.isolate(row, variable);
                self.image[variable] = target / diagonal + self.center[variable];
                if diagonal.contains(0.0) || !self.image[variable].is_bounded() {
                    return false;
                }
                inside &= self.image[variable].is_interior(self.outer[variable]);
            }
            if inside {
                return true;
            }
            for &variable in &self.system.unknowns {
                let hull = self.image[variable].hull(Interval::point(self.center[variable]));
                let share = if self.system.unknowns.len() == bounds.len() { GROWTH } else { GROWTH_WITH_PARAMETERS };
                let least = if inflation < EARLY_INFLATIONS { LEAST_GROWTH } else { LATE_GROWTH };
                self.outer[variable] = hull.inflate(share * hull.rad() + 4.0 * f64::EPSILON * hull.mag() + least);
            }
        }
        false
    }

    fn expand(&mut self, problem: &Problem) -> bool {
        self.linear.precondition(problem, &self.slopes, &self.system)
            && self.linear.expand_at(problem, &self.slopes, &self.system, &self.center)
    }

    /// Moves the centre to a float root, by Newton's method. Says whether its steps became small.
    fn refine(&mut self, problem: &Problem) -> bool {
        let integers = || problem.rows.iter().filter(|row| row.relation == Relation::Integer);
        let mut last = f64::INFINITY;
        for step in 0..NEWTON_STEPS {
            integers().filter(|row| row.slot < problem.size()).for_each(|row| {
                self.center[row.slot] = self.center[row.slot].round();
            });
            self.slopes.differentiate(&problem.tape, self.center.iter().map(|&at| Interval::point(at)));
            if !self.expand(problem) {
                return false;
            }
            let (mut size, mut settled) = (0.0, true);
            for (place, &variable) in self.system.unknowns.iter().enumerate() {
                let correction = self.linear.correction(place);
                self.center[variable] += correction;
                size += correction.abs();
                settled &= correction.abs() <= SETTLED_SHARE * self.center[variable].abs();
            }
            if !self.center.iter().all(|coordinate| coordinate.is_finite()) {
                return false;
            }
            if settled || (step > 1 && size >= last) {
                break;
            }
            last = size;
        }
        true
    }

    /// Whether the equations have at most one root in this box, for each value of the parameters.
    pub fn is_injective(&mut self, problem: &Problem, bounds: &[Interval]) -> bool {
        self.slopes.differentiate(&problem.tape, bounds.iter().copied());
        let has_one_target = |&row: &usize| {
            let row = problem.rows[row];
            row.relation != Relation::Integer || self.slopes.ranges()[row.slot].integers().is_point()
        };
        self.system.equations.iter().all(has_one_target)
            && self.linear.precondition(problem, &self.slopes, &self.system)
            && self.linear.is_regular(&self.system, bounds)
    }

    /// Narrows the integer variables of the image, which its roots take exactly.
    pub fn round_integers(&mut self, problem: &Problem) {
        for row in self.system.equations.iter().map(|&row| problem.rows[row]) {
            if row.relation == Relation::Integer && row.slot < problem.size() {
                self.image[row.slot] = self.image[row.slot].integers();
                self.outer[row.slot] = self.image[row.slot];
            }
        }
    }

    /// Whether every row is defined on the box of `values`, and each that the proof left out is met on all of it.
    pub fn meets_the_rest(&self, problem: &Problem, values: &Enclosure) -> bool {
        let all = self.system.equations.len() == problem.equations.len();
        let is_equation = |row: usize| problem.rows[row].relation != Relation::NonPositive;
        problem.holds(values, |row| if all { is_equation(row) } else { self.system.equations.contains(&row) })
    }

    pub fn take_work(&mut self) -> u64 {
        self.linear.take_work()
    }
}

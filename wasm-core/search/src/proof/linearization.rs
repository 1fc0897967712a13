//! The preconditioned mean value form `C·f(c) + C·J·(x - c)` of some equations.
//!
//! `C` is a float inverse of the Jacobian's midpoint, and may be anything. The products are enclosed in midpoint-radius
//! arithmetic (Rump, 1999), which is a few float matrix products and one bound on their rounding.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::tape::{Enclosure, Regularity};

use super::Subsystem;
use super::inverse::invert;
use crate::problem::Problem;
use crate::workspace::is_smooth;

/// Covers underflow in a sum of products: each loses under 1e-323, and there are far fewer than 1e23 of them.
const UNDERFLOW: f64 = 1e-300;
/// The least width that weights are taken relative to, the least weight, and the guesses at them that are tried.
const LEAST_SCALE: f64 = 1e-100;
const LEAST_WEIGHT: f64 = 1e-12;
const WEIGHT_ROUNDS: usize = 8;

/// The form of one box and centre. Its space is reused.
pub(crate) struct Linearization {
    /// Whether it is to hold at every solution in the box, slack included, rather than at one exact root.
    covers_all: bool,
    /// The number of equations.
    size: usize,
    /// Each variable's place among the unknowns.
    places: Vec<Option<usize>>,
    matrix: Vec<f64>,
    /// `C`, column by column.
    inverse: Vec<f64>,
    /// `C·J`, column by column, for all variables.
    mid: Vec<f64>,
    rad: Vec<f64>,
    /// `C·f(c)`, as midpoints and radii.
    residual: [Vec<f64>; 2],
    /// `x - c`, as midpoints and radii.
    steps: Vec<(f64, f64)>,
    weights: [Vec<f64>; 2],
    at_center: Enclosure,
    work: u64,
}

/// Adds a column of `C`, times an interval, to a midpoint-radius vector. `rounding` is that of the whole sum.
#[inline]
fn accumulate(mid: &mut [f64], rad: &mut [f64], column: &[f64], factor: Interval, rounding: f64) {
    let center = factor.mid();
    let radius = (factor.rad() + rounding * center.abs()) * (1.0 + rounding);
    for ((mid, rad), entry) in mid.iter_mut().zip(rad).zip(column) {
        *mid += entry * center;
        *rad += entry.abs() * radius;
    }
}

/// The interval of a midpoint and radius that may have overflowed.
fn ball(mid: f64, rad: f64) -> Interval {
    if (mid.abs() + rad).is_finite() { Interval::point(mid).inflate(rad) } else { Interval::ENTIRE }
}

impl Linearization {
    pub fn new(problem: &Problem, covers_all: bool) -> Self {
        Self {
            covers_all,
            size: 0,
            places: vec![None; problem.size()],
            matrix: Vec::new(),
            inverse: Vec::new(),
            mid: Vec::new(),
            rad: Vec::new(),
            residual: Default::default(),
            steps: Vec::new(),
            weights: Default::default(),
            at_center: Enclosure::new(&problem.literal),
            work: 0,
        }
    }

    /// A float sum of `k` products errs by at most `k·ε/2` of their magnitudes' sum (Higham, §3.1). This is twice that
    /// for the longest sum here, and eight more `ε` for the few operations that combine the sums and this bound itself.
    fn rounding(&self) -> f64 {
        (self.places.len().max(self.size) + 8) as f64 * f64::EPSILON
    }

    /// Computes `C` and `C·J`. Fails where an equation is not smooth, or the midpoint is singular.
    pub fn precondition(&mut self, problem: &Problem, slopes: &Enclosure, system: &Subsystem) -> bool {
        if !system.equations.iter().all(|&row| is_smooth(problem, slopes, row)) {
            return false;
        }
        let size = system.equations.len();
        self.size = size;
        self.places.fill(None);
        system.unknowns.iter().enumerate().for_each(|(place, &variable)| self.places[variable] = Some(place));
        self.matrix.clear();
        self.matrix.resize(size * size, 0.0);
        for (line, &row) in system.equations.iter().enumerate() {
            for (variable, slope) in slopes.jacobian().row(&problem.tape, row) {
                if !slope.is_bounded() {
                    return false;
                }
                if let Some(place) = self.places[variable] {
                    self.matrix[place * size + line] = slope.mid();
                }
            }
        }
        let Some(work) = invert(&mut self.matrix, size, &mut self.inverse) else { return false };
        self.work += work + 4 * (size * self.places.len()) as u64;
        self.mid.clear();
        self.mid.resize(size * self.places.len(), 0.0);
        self.rad.clear();
        self.rad.resize(size * self.places.len(), UNDERFLOW);
        let rounding = self.rounding();
        for (column, &row) in self.inverse.chunks_exact(size).zip(&system.equations) {
            for (variable, slope) in slopes.jacobian().row(&problem.tape, row) {
                let span = variable * size..(variable + 1) * size;
                accumulate(&mut self.mid[span.clone()], &mut self.rad[span], column, slope, rounding);
                self.work += size as u64 + 8;
            }
        }
        true
    }

    /// Computes `C·f(c)`, for a centre within the box of `slopes`. An integer constraint is the equation with the
    /// nearest whole number. To cover all solutions, that must be the only one in its range on the box.
    pub fn expand_at(&mut self, problem: &Problem, slopes: &Enclosure, system: &Subsystem, center: &[f64]) -> bool {
        self.at_center.evaluate(&problem.literal, center.iter().map(|&coordinate| Interval::point(coordinate)));
        self.work += 15 * problem.literal.ops().len() as u64;
        let rounding = self.rounding();
        let [mid, rad] = &mut self.residual;
        mid.clear();
        mid.resize(self.size, 0.0);
        rad.clear();
        rad.resize(self.size, UNDERFLOW);
        for (column, &index) in self.inverse.chunks_exact(self.size).zip(&system.equations) {
            let (row, slot) = (problem.rows[index], problem.literal.roots()[index]);
            let slack = if self.covers_all { problem.slack_in_boxes(index) } else { 0.0 };
            let target = match row.relation {
                Relation::Integer if self.covers_all => slopes.ranges()[row.slot].inflate(slack).integers(),
                Relation::Integer => Interval::point(self.at_center.ranges()[slot].mid().round()),
                _ => Interval::ZERO,
            };
            let value = (self.at_center.ranges()[slot] - target).inflate(slack);
            if self.at_center.regularity(slot) < Regularity::Defined || !target.is_point() || !value.is_bounded() {
                return false;
            }
            accumulate(mid, rad, column, value, rounding);
        }
        true
    }

    /// Sets `x - c` for every variable.
    pub fn set_steps(&mut self, steps: &[Interval]) {
        self.steps.clear();
        self.steps.extend(steps.iter().map(|step| (step.mid(), step.rad())));
    }

    pub fn set_step(&mut self, variable: usize, step: Interval) {
        self.steps[variable] = (step.mid(), step.rad());
    }

    /// One equation as `diagonal·(x - c) ∈ target`, for one variable.
    pub fn isolate(&self, row: usize, variable: usize) -> (Interval, Interval) {
        let (mut mid, mut rad) = (self.residual[0][row], self.residual[1][row]);
        let mut size = mid.abs();
        for (other, &(step, reach)) in self.steps.iter().enumerate().filter(|(other, _)| *other != variable) {
            let at = other * self.size + row;
            mid += self.mid[at] * step;
            size += (self.mid[at] * step).abs();
            rad += self.mid[at].abs() * reach + self.rad[at] * (step.abs() + reach);
        }
        // The float sums of the midpoints and of the radii both err, each by its share of their magnitudes.
        let rad = (rad + self.rounding() * size) * (1.0 + self.rounding()) + UNDERFLOW;
        (self.entry(row, variable), -ball(mid, rad))
    }

    fn entry(&self, row: usize, variable: usize) -> Interval {
        ball(self.mid[variable * self.size + row], self.rad[variable * self.size + row])
    }

    /// Whether `C·J` is proved to be an H-matrix, so that the equations have at most one root in the box for each
    /// value of the parameters. That is so if some positive weights make it diagonally dominant; `scales` is a guess.
    pub fn is_regular(&mut self, system: &Subsystem, scales: &[Interval]) -> bool {
        if (0..self.size).any(|row| self.entry(row, system.unknowns[row]).contains(0.0)) {
            return false;
        }
        let [mut weights, mut pull] = std::mem::take(&mut self.weights);
        // Any positive weights will do for the proof. These guesses only have to stay clear of zero.
        let widest = system.unknowns.iter().fold(LEAST_SCALE, |widest, &variable| scales[variable].width().max(widest));
        weights.clear();
        weights.extend(system.unknowns.iter().map(|&variable| scales[variable].width() / widest + LEAST_WEIGHT));
        let mut regular = false;
        for _ in 0..WEIGHT_ROUNDS {
            // Each row's weighted entries off the diagonal, rounded up, and then divided by its diagonal.
            pull.clear();
            pull.resize(self.size, UNDERFLOW);
            for (place, (&variable, weight)) in system.unknowns.iter().zip(&weights).enumerate() {
                let (own, span) = (pull[place], variable * self.size..(variable + 1) * self.size);
                for ((pull, mid), rad) in pull.iter_mut().zip(&self.mid[span.clone()]).zip(&self.rad[span]) {
                    *pull += (mid.abs() + rad) * weight;
                }
                pull[place] = own;
            }
            for (row, pull) in pull.iter_mut().enumerate() {
                *pull *= (1.0 + 2.0 * self.rounding()) / self.entry(row, system.unknowns[row]).mig();
            }
            let dominant = pull.iter().zip(&weights).filter(|(pull, weight)| pull < weight).count();
            regular = dominant == self.size;
            if regular || dominant == 0 {
                break;
            }
            // A step of the power method, towards the weights that work if any do.
            weights.iter_mut().zip(&pull).for_each(|(weight, pull)| *weight = 0.2 * *weight + pull);
        }
        self.weights = [weights, pull];
        regular
    }

    /// The float Newton step for an unknown, by its place.
    pub fn correction(&self, place: usize) -> f64 {
        -self.residual[0][place]
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

//! Preconditioners for linear systems `A·x = 0` with more unknowns than equations (Reyes and Araya).
//!
//! Projecting each equation on each variable gains little on `A` itself, and much on `P·A` for a good `P`. Any `P` keeps
//! every solution, so floats choose it, and only the product and the projections are in interval arithmetic.

mod cycles;
mod elimination;
mod kernel;
mod programs;

use boxwise_interval::{Interval, reverse};
pub(crate) use cycles::cycle_free;
pub(crate) use elimination::{gauss_max, gauss_max_diam, identity, inverse};
pub(crate) use kernel::kernel;
pub(crate) use programs::{lp_min_size, lp_opt};
use serde::{Deserialize, Serialize};

use crate::ranges::{Empty, is_notable};

/// The largest system that is preconditioned as one.
pub(crate) const MAX_ROWS: usize = 40;
pub(crate) const MAX_COLUMNS: usize = 100;
/// The most Gauss-Seidel sweeps.
const SWEEPS: usize = 20;

/// Row by row.
pub(crate) type Matrix = Vec<Vec<f64>>;
/// Makes the rows of `P`.
pub(crate) type Preconditioner = fn(&Sketch) -> Matrix;

/// A system in floats.
pub(crate) struct Sketch {
    matrix: Matrix,
    /// Each variable's middle and radius, both finite. The radius of one that is as good as fixed is zero.
    centers: Vec<f64>,
    radii: Vec<f64>,
}

impl Sketch {
    fn new(matrix: &[Vec<Interval>], bounds: &[Interval]) -> Self {
        let widest = bounds.iter().map(|bound| bound.rad()).filter(|&rad| rad < 1e100).fold(0.0, f64::max);
        let size = |bound: &Interval| match bound.rad() {
            rad if rad >= 1e100 => (0f64.max(bound.lo()).min(bound.hi()), 1e6 * widest.max(1.0)),
            rad if rad <= 1e-7 * widest.min(1.0) || rad < 1e-100 => (bound.mid(), 0.0),
            rad => (bound.mid(), rad),
        };
        let (centers, radii) = bounds.iter().map(size).unzip();
        Self {
            matrix: matrix.iter().map(|row| row.iter().map(|entry| entry.mid()).collect()).collect(),
            centers,
            radii,
        }
    }

    /// The columns of the variables that are not fixed.
    fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.radii.len()).filter(|&column| self.radii[column] > 0.0)
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(entry, other)| *entry += factor * other);
}

/// A preconditioned system, and what it does to a box.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preconditioned {
    /// The rows of `P`.
    pub preconditioner: Vec<Vec<f64>>,
    /// Encloses the rows of `P·A`.
    pub product: Vec<Vec<Interval>>,
    /// Holds every solution in the box. None proves that there is none.
    pub bounds: Option<Vec<Interval>>,
}

impl Preconditioned {
    /// Chooses `P` for this box, and contracts nothing yet.
    pub(crate) fn new(method: Preconditioner, matrix: &[Vec<Interval>], bounds: &[Interval]) -> Self {
        let mut preconditioner = method(&Sketch::new(matrix, bounds));
        preconditioner.retain(|row| row.iter().all(|entry| entry.is_finite()) && row.iter().any(|&entry| entry != 0.0));
        let combine = |weights: &Vec<f64>| {
            let mut sum = vec![Interval::ZERO; bounds.len()];
            for (row, &weight) in matrix.iter().zip(weights).filter(|(_, weight)| **weight != 0.0) {
                sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += *entry * weight);
            }
            sum
        };
        Self { product: preconditioner.iter().map(combine).collect(), preconditioner, bounds: None }
    }

    /// Interval Gauss-Seidel: projects every row on every variable until the box stops shrinking. Adds to `work`.
    pub(crate) fn contract(&self, bounds: &mut [Interval], work: &mut u64) -> Result<(), Empty> {
        let mut later = vec![Interval::ZERO; bounds.len() + 1];
        for _ in 0..SWEEPS {
            let mut changed = false;
            for row in &self.product {
                *work += 30 * row.len() as u64;
                (0..row.len())
                    .rev()
                    .for_each(|column| later[column] = later[column + 1] + row[column] * bounds[column]);
                let mut earlier = Interval::ZERO;
                for ((&entry, bound), &later) in row.iter().zip(bounds.iter_mut()).zip(&later[1..]) {
                    let left = reverse::mul(-(earlier + later), entry, *bound);
                    if left.is_empty() {
                        return Err(Empty);
                    }
                    changed |= is_notable(std::mem::replace(bound, left), left, 0.01);
                    earlier += entry * left;
                }
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }
}

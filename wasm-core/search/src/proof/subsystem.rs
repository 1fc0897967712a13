//! A square part of a system: some equations, solved for as many variables. The other variables are parameters.

use boxwise_model::tape::Jacobian;

use super::MAX_EQUATIONS;
use crate::problem::Problem;

/// Rows are scaled to a largest entry of 1, so a smaller pivot is what rounding has left of a dependent row.
const LEAST_PIVOT: f64 = 1e-13;

/// The equations of a proof, and the variables that they are solved for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Subsystem {
    /// Rows of the problem.
    pub equations: Vec<usize>,
    pub unknowns: Vec<usize>,
}

impl Subsystem {
    /// The whole system, if it is square, perhaps once the variables with a one-point domain are left out.
    pub fn square(problem: &Problem) -> Option<Self> {
        let count = problem.equations.len();
        let is_unknown = |&variable: &usize| count == problem.size() || !problem.domain[variable].is_point();
        let unknowns: Vec<usize> = (0..problem.size()).filter(is_unknown).collect();
        let fits = unknowns.len() == count && (1..=MAX_EQUATIONS).contains(&count);
        fits.then(|| Self { equations: problem.equations.clone(), unknowns })
    }

    /// Takes the largest well-conditioned square part of some rows, by complete pivoting on the Jacobian with weighted columns.
    pub fn choose(
        &mut self,
        problem: &Problem,
        rows: &[usize],
        jacobian: &Jacobian<f64>,
        weight: impl Fn(usize) -> f64,
        matrix: &mut Vec<f64>,
    ) {
        self.equations.clear();
        self.unknowns.clear();
        let size = problem.size();
        if rows.len() > MAX_EQUATIONS || size > MAX_EQUATIONS || size == 0 {
            return;
        }
        matrix.clear();
        matrix.resize(rows.len() * size, 0.0);
        for (line, &row) in matrix.chunks_exact_mut(size).zip(rows) {
            jacobian.row(&problem.tape, row).for_each(|(variable, slope)| line[variable] = slope * weight(variable));
            let largest = line.iter().fold(f64::MIN_POSITIVE, |largest, entry| largest.max(entry.abs()));
            line.iter_mut().for_each(|entry| *entry /= largest);
        }
        while let Some((at, &pivot)) = matrix.iter().enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
            && pivot.abs() > LEAST_PIVOT
        {
            let (row, column) = (at / size, at % size);
            self.equations.push(rows[row]);
            self.unknowns.push(column);
            for other in (0..rows.len()).filter(|&other| other != row) {
                let factor = matrix[other * size + column] / pivot;
                if factor != 0.0 {
                    (0..size).for_each(|at| matrix[other * size + at] -= factor * matrix[row * size + at]);
                    matrix[other * size + column] = 0.0;
                }
            }
            matrix[row * size..][..size].fill(0.0);
        }
    }
}

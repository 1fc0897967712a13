//! Preconditioners that are the row operations of a Gauss-Jordan elimination.

use super::{Matrix, Sketch, add_multiple, dot};

/// An entry that cancels to less than this share of what was subtracted is taken for zero.
const CANCELLED: f64 = 1e-10;

/// A matrix under row operations, which `weights` records: `rows` is always `weights·A`.
pub(super) struct Tableau {
    pub rows: Matrix,
    pub weights: Matrix,
}

/// No preconditioning.
pub(crate) fn identity(system: &Sketch) -> Matrix {
    let size = system.matrix.len();
    (0..size).map(|row| (0..size).map(|column| f64::from(u8::from(row == column))).collect()).collect()
}

/// What is left of `entry` without `part`.
pub(super) fn remainder(entry: f64, part: f64) -> f64 {
    if (entry - part).abs() <= CANCELLED * part.abs() { 0.0 } else { entry - part }
}

impl Tableau {
    pub fn new(system: &Sketch) -> Self {
        Self { rows: system.matrix.clone(), weights: identity(system) }
    }

    /// Takes a multiple of one row from another.
    pub fn subtract(&mut self, target: usize, factor: f64, source: usize) {
        let Ok([row, other]) = self.rows.get_disjoint_mut([target, source]) else { return };
        row.iter_mut().zip(other).for_each(|(entry, other)| *entry = remainder(*entry, factor * *other));
        let Ok([row, other]) = self.weights.get_disjoint_mut([target, source]) else { return };
        add_multiple(row, -factor, other);
    }

    fn divide(&mut self, row: usize, by: f64) {
        self.rows[row].iter_mut().chain(&mut self.weights[row]).for_each(|entry| *entry /= by);
    }

    /// Pivots on the entry of greatest `merit`, by its column and magnitude, until none is left. Gives each pivot's row
    /// and column.
    pub fn eliminate(&mut self, system: &Sketch, merit: impl Fn(usize, f64) -> (f64, f64)) -> Vec<(usize, usize)> {
        let mut pivots: Vec<(usize, usize)> = Vec::new();
        loop {
            let mut best = None;
            for row in (0..self.rows.len()).filter(|&row| pivots.iter().all(|pivot| pivot.0 != row)) {
                for column in system.free().filter(|&column| self.rows[row][column].is_normal()) {
                    let merit = merit(column, self.rows[row][column].abs());
                    if best.is_none_or(|(most, _)| merit > most) {
                        best = Some((merit, (row, column)));
                    }
                }
            }
            let Some((_, (row, column))) = best else { return pivots };
            self.divide(row, self.rows[row][column]);
            (0..self.rows.len()).for_each(|other| self.subtract(other, self.rows[other][column], row));
            pivots.push((row, column));
        }
    }

    /// The elimination that pivots on the largest entry times its variable's width.
    pub fn by_diameter(system: &Sketch) -> (Self, Vec<(usize, usize)>) {
        let mut tableau = Self::new(system);
        let pivots = tableau.eliminate(system, |column, size| (size * system.radii[column], 0.0));
        (tableau, pivots)
    }

    /// Replaces the two rows that are most nearly parallel on these columns by their mean. Says whether there were two.
    fn merge_nearest(&mut self, columns: &[usize], radii: &[f64]) -> bool {
        let part = |row: &Vec<f64>| columns.iter().map(|&column| row[column] * radii[column]).collect();
        let parts: Matrix = self.rows.iter().map(part).collect();
        let norms: Vec<f64> = parts.iter().map(|part| dot(part, part).sqrt()).collect();
        let pairs = (0..parts.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let cosines = pairs.map(|(a, b)| (a, b, dot(&parts[a], &parts[b]) / (norms[a] * norms[b])));
        let nearest = cosines.filter(|pair| pair.2.is_finite()).max_by(|p, q| p.2.abs().total_cmp(&q.2.abs()));
        let Some((first, second, cosine)) = nearest else { return false };
        self.subtract(first, -(norms[first] / norms[second]).copysign(cosine), second);
        self.divide(first, 2.0);
        self.rows.remove(second);
        self.weights.remove(second);
        true
    }
}

/// Pivots on the largest entry.
pub(crate) fn gauss_max(system: &Sketch) -> Matrix {
    let mut tableau = Tableau::new(system);
    tableau.eliminate(system, |_, size| (size, 0.0));
    tableau.weights
}

/// Pivots on the largest entry times its variable's width.
pub(crate) fn gauss_max_diam(system: &Sketch) -> Matrix {
    Tableau::by_diameter(system).0.weights
}

/// Forces the system to be square, and inverts it. A row's slack is the last variable that it alone has. While there are
/// more rows than other variables, similar rows are merged; then as many variables as rows are kept, those of most impact
/// first.
pub(crate) fn inverse(system: &Sketch) -> Matrix {
    let entries = |column: usize| system.matrix.iter().map(move |row| row[column].abs());
    let rows_with = |column: usize| entries(column).filter(|&size| size > 0.0).count();
    let slack = |row: &Vec<f64>| (0..row.len()).rfind(|&column| row[column] != 0.0 && rows_with(column) == 1);
    let slacks: Vec<usize> = system.matrix.iter().filter_map(slack).collect();
    let unknowns: Vec<usize> =
        system.free().filter(|column| rows_with(*column) > 0 && !slacks.contains(column)).collect();
    let mut impacts = vec![0.0; system.radii.len()];
    unknowns.iter().for_each(|&column| impacts[column] = entries(column).sum::<f64>() * system.radii[column]);
    let mut tableau = Tableau::new(system);
    while tableau.rows.len() > unknowns.len() && tableau.merge_nearest(&unknowns, &system.radii) {}
    tableau.eliminate(system, |column, size| (impacts[column], size));
    tableau.weights
}

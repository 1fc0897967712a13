//! Towards a matrix without cycles: one in which no two rows share two variables.
//!
//! Projections give the hull of the solutions where the graph of rows and variables is a forest. This counts its
//! shortest cycles, the 2 × 2 submatrices without a zero, and makes row operations that lower that count. The descent
//! can get stuck, so it is tried again after a few operations at random, and the best matrix is kept. Not every matrix
//! has a form with none.

use super::elimination::{Tableau, remainder};
use super::{MAX_COLUMNS, Matrix, Sketch};
use crate::random::Random;

/// The most sweeps over the pairs of rows in one descent.
const SWEEPS: usize = 10;
/// The most descents. A large matrix gets fewer, so that they times its entries squared stay within the budget.
const DESCENTS: usize = 64;
const BUDGET: usize = 1_000_000;
/// No row takes more than this multiple of another, measured by their largest entries.
const STEEPEST: f64 = 1e6;

/// A set of columns.
type Pattern = u128;
const _: () = assert!(MAX_COLUMNS <= Pattern::BITS as usize);

pub(crate) fn cycle_free(system: &Sketch) -> Matrix {
    let entries = system.matrix.len() * system.radii.len();
    let descents = (BUDGET / (entries * entries).max(1)).clamp(2, DESCENTS);
    let results = (0..descents as u64).map(|seed| {
        // Single operations soon undo each other on a dense matrix, so every other descent starts from its elimination.
        let start = if seed % 2 == 0 { Tableau::new(system) } else { Tableau::by_diameter(system).0 };
        descend(system, start, if seed < 2 { 0 } else { 2 }, &mut Random::new(seed))
    });
    results.min_by_key(|(cycles, _)| *cycles).map(|(_, weights)| weights).unwrap_or_default()
}

/// The cycles through one row if it had the pattern `own`, and then its entries: of equals, the sparser is better.
fn badness(patterns: &[Pattern], row: usize, own: Pattern) -> (u32, u32) {
    let others = patterns.iter().enumerate().filter(|(other, _)| *other != row);
    let shared = others.map(|(_, other)| (own & other).count_ones());
    (shared.map(|count| count * count.saturating_sub(1) / 2).sum(), own.count_ones())
}

/// Gives twice the number of cycles left, and the row operations. The first `shaken` sweeps make a few at random.
fn descend(system: &Sketch, mut tableau: Tableau, shaken: usize, random: &mut Random) -> (u32, Matrix) {
    let pattern = |entry: &dyn Fn(usize) -> f64| -> Pattern {
        system.free().filter(|&column| entry(column) != 0.0).map(|column| 1 << column).sum()
    };
    let largest = |row: &[f64]| row.iter().fold(0.0, |most, entry| entry.abs().max(most));
    let mut patterns: Vec<Pattern> = tableau.rows.iter().map(|row| pattern(&|column| row[column])).collect();
    let size = patterns.len();
    let mut pairs: Vec<_> = (0..size * size).map(|pair| (pair / size, pair % size)).filter(|(a, b)| a != b).collect();
    pairs.sort_by_cached_key(|_| random.unit().to_bits());
    for sweep in 0..SWEEPS {
        let mut changed = sweep < shaken;
        for &(target, source) in &pairs {
            let (row, other) = (&tableau.rows[target], &tableau.rows[source]);
            let (shared, limit) = (patterns[target] & patterns[source], STEEPEST * largest(row) / largest(other));
            let factors = system.free().filter(|column| (shared >> column) & 1 == 1).map(|at| row[at] / other[at]);
            let outcomes = factors.filter(|factor| factor.abs() <= limit).map(|factor| {
                let left = pattern(&|column| remainder(row[column], factor * other[column]));
                (badness(&patterns, target, left), factor, left)
            });
            let shake = sweep < shaken && random.unit() * (pairs.len() as f64) < 2.0;
            let best = outcomes.min_by_key(|outcome| ((!shake).then_some(outcome.0), random.unit().to_bits()));
            if let Some((_, factor, left)) =
                best.filter(|best| shake || best.0 < badness(&patterns, target, patterns[target]))
            {
                tableau.subtract(target, factor, source);
                patterns[target] = left;
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    ((0..size).map(|row| badness(&patterns, row, patterns[row]).0).sum(), tableau.weights)
}

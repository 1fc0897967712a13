//! The solutions of an interval linear system: every `x` that solves `A·x = b` for some matrix in `A` and vector in `b`.
//!
//! By the theorem of Oettli and Prager they make a polytope in each orthant, since there the least and the greatest value
//! of a row are linear in `x`. The preconditioner `lp-opt` gives a polytope's hull, in interval arithmetic.

use serde::{Deserialize, Serialize};

use super::linear::Entrant;
use crate::Interval;
use crate::search::{SetupError, precondition};

/// The linear programs' tolerances are relative to the box. So a box that has shrunk a lot is contracted again, with
/// finer tolerances, up to this many times in all.
const PASSES: usize = 4;

/// One equation.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    /// Its coefficients.
    pub entries: Vec<Interval>,
    /// Its right-hand side.
    pub right: Interval,
}

/// Whether an entry is wider than rounding makes one.
fn is_thick(entry: Interval) -> bool {
    entry.width() > 1e-13 * entry.mag()
}

fn dot(entries: &[Interval], bounds: &[Interval]) -> Interval {
    entries.iter().zip(bounds).fold(Interval::ZERO, |sum, (&entry, &side)| sum + entry * side)
}

impl Row {
    /// Whether a coefficient is an interval, and not just a rounded number.
    pub fn is_thick(&self) -> bool {
        self.entries.iter().any(|&entry| is_thick(entry))
    }

    /// The row as two linear inequalities, valid where the unknowns have the given signs: its least value is at most the
    /// top of the right-hand side, and its greatest at least the bottom. A coefficient that is only a rounded number
    /// stays an interval.
    pub fn halves(&self, is_negative: impl Fn(usize) -> bool) -> [Self; 2] {
        let rights = [Interval::new(f64::NEG_INFINITY, self.right.hi()), Interval::new(self.right.lo(), f64::INFINITY)];
        [false, true].map(|greatest| {
            let end = |(column, &entry): (usize, &Interval)| match is_negative(column) == greatest {
                _ if !is_thick(entry) => entry,
                true => Interval::point(entry.lo()),
                false => Interval::point(entry.hi()),
            };
            Self { entries: self.entries.iter().enumerate().map(end).collect(), right: rights[usize::from(greatest)] }
        })
    }
}

/// Contracts a box with a preconditioner. As in Reyes and Araya's paper, the system is `A·x - y = 0` with `y` in `b`.
pub(super) fn contract(method: &str, rows: &[Row], bounds: &[Interval]) -> Result<Entrant, SetupError> {
    let augmented = |(index, row): (usize, &Row)| {
        let slacks = (0..rows.len()).map(|slack| if slack == index { -Interval::ONE } else { Interval::ZERO });
        row.entries.iter().copied().chain(slacks).collect()
    };
    let matrix: Vec<Vec<Interval>> = rows.iter().enumerate().map(augmented).collect();
    let rights: Vec<Interval> = rows.iter().map(|row| row.right).collect();
    let found = precondition(method, &matrix, &[bounds, &rights].concat())?;
    let row = |product: &Vec<Interval>| {
        let (entries, slacks) = product.split_at(bounds.len());
        Row { entries: entries.to_vec(), right: -dot(slacks, &rights) }
    };
    Ok(Entrant {
        rows: found.product.iter().map(row).collect(),
        preconditioner: found.preconditioner,
        bounds: found.bounds.map(|all| all[..bounds.len()].to_vec()),
    })
}

/// The hull of the solutions in a box in which no unknown with a thick coefficient changes its sign.
fn in_orthant(rows: &[Row], mut bounds: Vec<Interval>) -> Result<Option<Vec<Interval>>, SetupError> {
    let linear = |row: &Row| match row.is_thick() {
        true => row.halves(|column| bounds[column].lo() < 0.0).to_vec(),
        false => vec![row.clone()],
    };
    let mut polytope: Vec<Row> = rows.iter().flat_map(linear).collect();
    for _ in 0..PASSES {
        polytope.iter_mut().for_each(|row| row.right = row.right.intersect(dot(&row.entries, &bounds)));
        if polytope.iter().any(|row| row.right.is_empty()) {
            return Ok(None);
        }
        let Some(left) = contract("lp-opt", &polytope, &bounds)?.bounds else { return Ok(None) };
        let has_shrunk = left.iter().zip(&bounds).any(|(after, before)| after.width() < 0.5 * before.width());
        bounds = left;
        if !has_shrunk {
            break;
        }
    }
    Ok(Some(bounds))
}

/// The hull of the solutions in a box, or none if there is no solution.
pub(super) fn hull(rows: &[Row], bounds: &[Interval]) -> Result<Option<Vec<Interval>>, SetupError> {
    let straddles = |&column: &usize| {
        bounds[column].lo() < 0.0 && bounds[column].hi() > 0.0 && rows.iter().any(|row| is_thick(row.entries[column]))
    };
    let (split, mut all): (Vec<usize>, Option<Vec<Interval>>) = ((0..bounds.len()).filter(straddles).collect(), None);
    for signs in 0..1_u32 << split.len() {
        let mut orthant = bounds.to_vec();
        for (rank, &column) in split.iter().enumerate() {
            let half = if signs >> rank & 1 == 0 { Interval::NON_NEGATIVE } else { Interval::NON_POSITIVE };
            orthant[column] = orthant[column].intersect(half);
        }
        if let Some(part) = in_orthant(rows, orthant)?.filter(|part| part.iter().all(|side| !side.is_empty())) {
            all = Some(all.as_ref().unwrap_or(&part).iter().zip(&part).map(|(a, b)| a.hull(*b)).collect());
        }
    }
    Ok(all)
}

/// Whether a determinant is positive, by elimination; none if it may be zero.
fn is_positive(mut matrix: Vec<Vec<Interval>>) -> Option<bool> {
    let mut is_positive = true;
    for column in 0..matrix.len() {
        let size = |row: &usize| matrix[*row][column].mig();
        let best = (column..matrix.len()).filter(|row| size(row) > 0.0).max_by(|a, b| size(a).total_cmp(&size(b)))?;
        matrix.swap(column, best);
        let (above, below) = matrix.split_at_mut(column + 1);
        let pivot = &above[column];
        is_positive ^= (best != column) ^ (pivot[column].hi() < 0.0);
        for row in below {
            let factor = row[column] / pivot[column];
            row.iter_mut().zip(pivot).skip(column + 1).for_each(|(entry, &other)| *entry -= factor * other);
        }
    }
    Some(is_positive)
}

/// Whether every matrix in a square `A` is proved regular. By Baumann's theorem it is enough that the determinant has one
/// sign at those vertices of `A` whose choice of ends is a sign of the row times a sign of the column.
pub(super) fn is_regular(rows: &[Row]) -> bool {
    let size = rows.len();
    let vertex = |signs: u32| {
        let entries = |(index, row): (usize, &Row)| {
            let [least, _] = row.halves(|column| (signs >> index ^ signs >> (size + column)) & 1 == 1);
            least.entries
        };
        is_positive(rows.iter().enumerate().map(entries).collect())
    };
    // Turning every sign gives the same vertex, so the last column's stays as it is.
    let vertices = if rows.iter().any(Row::is_thick) { 1 << (2 * size - 1) } else { 1 };
    vertex(0).is_some_and(|first| (1..vertices).all(|signs| vertex(signs) == Some(first)))
}

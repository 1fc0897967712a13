//! An approximate inverse in plain floats, for preconditioning. It skips zeros, so a banded matrix costs `n²`.

/// Inverts a square matrix, given row by row, and destroys it. Gives the work done, or none if it seems singular.
pub(super) fn invert(matrix: &mut [f64], size: usize, inverse: &mut Vec<f64>) -> Option<u64> {
    inverse.clear();
    inverse.resize(size * size, 0.0);
    inverse.iter_mut().step_by(size + 1).for_each(|diagonal| *diagonal = 1.0);
    let mut updates = size;
    for column in 0..size {
        let magnitude = |row: &usize| matrix[row * size + column].abs();
        let best = (column..size).fold(column, |best, row| if magnitude(&row) > magnitude(&best) { row } else { best });
        let reciprocal = 1.0 / matrix[best * size + column];
        if !reciprocal.is_finite() {
            return None;
        }
        for side in [&mut *matrix, &mut inverse[..]] {
            if best != column {
                let (upper, lower) = side.split_at_mut(best * size);
                upper[column * size..][..size].swap_with_slice(&mut lower[..size]);
            }
            side[column * size..][..size].iter_mut().for_each(|entry| *entry = flush(*entry * reciprocal));
        }
        for row in column + 1..size {
            let factor = matrix[row * size + column];
            if factor != 0.0 {
                subtract_row(matrix, size, row, factor, column);
                subtract_row(inverse, size, row, factor, column);
                updates += 2;
            }
        }
    }
    for row in (0..size).rev() {
        for column in row + 1..size {
            let factor = matrix[row * size + column];
            if factor != 0.0 {
                subtract_row(inverse, size, row, factor, column);
                updates += 1;
            }
        }
        inverse[row * size..][..size].iter_mut().for_each(|entry| *entry = flush(*entry));
    }
    inverse.iter().all(|entry| entry.is_finite()).then_some((updates * (size + 8) / 2) as u64)
}

/// Entries of an inverse may decay towards the subnormal numbers, on which processors are slow.
#[inline]
fn flush(entry: f64) -> f64 {
    /// The product of two entries above this is still a normal number. The inverse may be anything, so zero will do.
    const NEGLIGIBLE: f64 = 1e-140;
    if entry.abs() < NEGLIGIBLE { 0.0 } else { entry }
}

#[inline]
fn subtract_row(matrix: &mut [f64], size: usize, target: usize, factor: f64, source: usize) {
    let (upper, lower) = matrix.split_at_mut(target.max(source) * size);
    let (first, second) = (&mut upper[target.min(source) * size..][..size], &mut lower[..size]);
    let (target, source) = if target < source { (first, second) } else { (second, first) };
    target.iter_mut().zip(source).for_each(|(entry, other)| *entry -= factor * *other);
}

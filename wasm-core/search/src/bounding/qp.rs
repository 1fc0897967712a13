//! A strictly convex quadratic program, by the dual method of Goldfarb and Idnani (1983), in plain floats.

use std::ops::Range;

/// `lo ≤ entries·x ≤ hi`, to within `tolerance`.
struct Constraint {
    entries: Range<usize>,
    lo: f64,
    hi: f64,
    tolerance: f64,
    /// One over the entries' norm.
    weight: f64,
}

/// Minimises `g·x + xᵀHx/2` subject to sparse rows.
#[derive(Default)]
pub(super) struct Qp {
    size: usize,
    entries: Vec<(usize, f64)>,
    constraints: Vec<Constraint>,
    /// `L⁻¹` for `H = LLᵀ`, row by row.
    factor: Vec<f64>,
    /// `factor` after the rotations that turn its first rows towards the active normals.
    frame: Vec<f64>,
    /// The active normals in that frame: the columns of an upper triangle.
    triangle: Vec<f64>,
    /// Each active constraint, its side (1 for the lower bound) and its multiplier.
    active: Vec<(usize, f64, f64)>,
    normal: Vec<f64>,
    shift: Vec<f64>,
    pub solution: Vec<f64>,
    pub work: u64,
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

/// The cosine and sine that rotate `(a, b)` to `(r, 0)`, and `r`.
fn givens(a: f64, b: f64) -> (f64, f64, f64) {
    let length = (a * a + b * b).sqrt();
    if length > 0.0 { (a / length, b / length, length) } else { (1.0, 0.0, 0.0) }
}

impl Qp {
    /// Starts a program with this Hessian and no rows. Fails if it is not positive definite.
    pub fn begin(&mut self, hessian: &[f64], size: usize) -> bool {
        self.size = size;
        self.entries.clear();
        self.constraints.clear();
        self.work += (size * size * (size + 12) / 4) as u64;
        // Cholesky's factor and its inverse are built together, a row at a time.
        let lower = &mut self.frame;
        lower.clear();
        lower.resize(size * size, 0.0);
        self.factor.clear();
        self.factor.resize(size * size, 0.0);
        for row in 0..size {
            for column in 0..=row {
                let rest = hessian[row * size + column]
                    - dot(&lower[row * size..][..column], &lower[column * size..][..column]);
                lower[row * size + column] =
                    if column < row { rest / lower[column * size + column] } else { rest.sqrt() };
            }
            let reciprocal = 1.0 / lower[row * size + row];
            if !reciprocal.is_finite() {
                return false;
            }
            let (done, line) = self.factor.split_at_mut(row * size);
            for column in 0..row {
                add_multiple(line, -lower[row * size + column] * reciprocal, &done[column * size..][..=column]);
            }
            line[row] = reciprocal;
        }
        true
    }

    pub fn add_row(&mut self, entries: impl Iterator<Item = (usize, f64)>, lo: f64, hi: f64, tolerance: f64) {
        let start = self.entries.len();
        self.entries.extend(entries);
        let norm = self.entries[start..].iter().map(|(_, value)| value * value).sum::<f64>().sqrt();
        self.constraints.push(Constraint { entries: start..self.entries.len(), lo, hi, tolerance, weight: 1.0 / norm });
    }

    /// Lets each row be missed by this many times its tolerance, or by what a step of this length changes it.
    pub fn loosen(&mut self, factor: f64, step: f64) {
        self.constraints.iter_mut().for_each(|row| row.tolerance = (factor * row.tolerance).max(step / row.weight));
    }

    /// Asks of each row that zero violates only this share of the way.
    pub fn relax(&mut self, share: f64) {
        for constraint in &mut self.constraints {
            constraint.lo = constraint.lo.min(share * constraint.lo);
            constraint.hi = constraint.hi.max(share * constraint.hi);
        }
    }

    /// The active rows and their multipliers: positive on a lower bound.
    pub fn multipliers(&self) -> impl Iterator<Item = (usize, f64)> {
        self.active.iter().map(|&(row, side, multiplier)| (row, side * multiplier))
    }

    /// Says whether it found the minimiser.
    pub fn solve(&mut self, gradient: &[f64]) -> bool {
        let size = self.size;
        self.frame.clone_from(&self.factor);
        self.triangle.resize(size * size, 0.0);
        self.active.clear();
        self.solution.clear();
        self.solution.resize(size, 0.0);
        for line in self.factor.chunks_exact(size) {
            add_multiple(&mut self.solution, -dot(line, gradient), line);
        }
        for _ in 0..20 + 4 * size + self.constraints.len() {
            let Some((row, side, violation)) = self.most_violated() else {
                return self.solution.iter().all(|value| value.is_finite());
            };
            if !self.activate(row, side, violation) {
                break;
            }
        }
        false
    }

    fn most_violated(&mut self) -> Option<(usize, f64, f64)> {
        self.work += 2 * self.entries.len() as u64;
        let mut worst = (None, 0.0);
        for (row, constraint) in self.constraints.iter().enumerate() {
            let value: f64 =
                self.entries[constraint.entries.clone()].iter().map(|&(at, by)| by * self.solution[at]).sum();
            let (side, violation) =
                if value < constraint.lo { (1.0, constraint.lo - value) } else { (-1.0, value - constraint.hi) };
            if violation > constraint.tolerance
                && violation * constraint.weight > worst.1
                && self.active.iter().all(|active| active.0 != row)
            {
                worst = (Some((row, side, violation)), violation * constraint.weight);
            }
        }
        worst.0
    }

    /// Moves until a row is met, dropping the active rows whose multipliers reach zero on the way.
    fn activate(&mut self, row: usize, side: f64, mut violation: f64) -> bool {
        let size = self.size;
        let mut multiplier = 0.0;
        loop {
            let count = self.active.len();
            let entries = &self.entries[self.constraints[row].entries.clone()];
            self.work += (size * (entries.len() + 2 * size + 20)) as u64;
            self.normal.clear();
            self.normal.extend(
                self.frame
                    .chunks_exact(size)
                    .map(|line| side * entries.iter().map(|&(at, by)| by * line[at]).sum::<f64>()),
            );
            self.shift.clear();
            self.shift.extend_from_slice(&self.normal[..count]);
            for column in (0..count).rev() {
                let shift = self.shift[column] / self.triangle[column * size + column];
                add_multiple(&mut self.shift[..column], -shift, &self.triangle[column * size..]);
                self.shift[column] = shift;
            }
            let curvature = dot(&self.normal[count..], &self.normal[count..]);
            // The full step meets the row. There is none if its normal lies in the span of the active ones.
            let independent = curvature > 1e-22 * dot(&self.normal, &self.normal);
            let full = if independent { violation / curvature } else { f64::INFINITY };
            // The step is cut short where an active row's multiplier would turn negative.
            let ratios = self.shift.iter().zip(&self.active).enumerate().filter(|(_, (shift, _))| **shift > 0.0);
            let blocking =
                ratios.map(|(at, (shift, active))| (at, active.2 / shift)).min_by(|a, b| a.1.total_cmp(&b.1));
            let step = blocking.map_or(full, |(_, partial)| partial.min(full));
            if !step.is_finite() {
                return false;
            }
            if independent {
                for (line, along) in self.frame.chunks_exact(size).zip(&self.normal).skip(count) {
                    add_multiple(&mut self.solution, step * along, line);
                }
                violation -= step * curvature;
            }
            self.active.iter_mut().zip(&self.shift).for_each(|(active, shift)| active.2 -= step * shift);
            multiplier += step;
            match blocking {
                Some((at, partial)) if partial < full => self.deactivate(at),
                _ => {
                    for line in (count + 1..size).rev() {
                        let (cosine, sine, length) = givens(self.normal[line - 1], self.normal[line]);
                        self.normal[line - 1] = length;
                        self.rotate(line - 1, cosine, sine);
                    }
                    self.triangle[count * size..][..=count].copy_from_slice(&self.normal[..=count]);
                    self.active.push((row, side, multiplier));
                    return true;
                }
            }
        }
    }

    fn deactivate(&mut self, at: usize) {
        let size = self.size;
        self.active.remove(at);
        let count = self.active.len();
        self.triangle.copy_within((at + 1) * size..(count + 1) * size, at * size);
        for line in at..count {
            let (cosine, sine, _) = givens(self.triangle[line * size + line], self.triangle[line * size + line + 1]);
            for column in line..count {
                let pair = &mut self.triangle[column * size + line..][..2];
                (pair[0], pair[1]) = (cosine * pair[0] + sine * pair[1], cosine * pair[1] - sine * pair[0]);
            }
            self.rotate(line, cosine, sine);
        }
    }

    /// Rotates one row of the frame with the next.
    fn rotate(&mut self, line: usize, cosine: f64, sine: f64) {
        if cosine == 1.0 && sine == 0.0 {
            return;
        }
        let (first, second) = self.frame[line * self.size..][..2 * self.size].split_at_mut(self.size);
        for (a, b) in first.iter_mut().zip(second) {
            (*a, *b) = (cosine * *a + sine * *b, cosine * *b - sine * *a);
        }
    }
}

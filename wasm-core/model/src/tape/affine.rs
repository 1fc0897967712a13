//! Affine arithmetic with one error term (Messine's AF1) and Chebyshev's lines, rigorously rounded.
//!
//! Variable `i` is `mid + rad·εᵢ` with `εᵢ` in `[-1, 1]`. A slot is a linear function of the `εᵢ`, in floats, plus an
//! interval that takes up its constant, all that is not linear, and every rounding error.

use boxwise_interval::{Interval, round};

use super::{Envelope, Op, Slot, Tape};

/// Covers underflow in the products of one row of coefficients: each loses under 1e-323.
const UNDERFLOW: f64 = 1e-300;

/// A slot's value at each point where it is defined: `noise·ε` plus a member of `rest`.
#[derive(Clone, Copy, Debug)]
pub struct AffineForm<'a> {
    /// A coefficient for each variable.
    pub noise: &'a [f64],
    /// The remainder.
    pub rest: Interval,
}

/// Reusable space for the affine form of every slot of a tape.
#[derive(Clone, Debug, Default)]
pub struct AffineForms {
    variables: usize,
    noise: Vec<f64>,
    rests: Vec<Interval>,
    /// For each slot, at least the sum of its coefficients' magnitudes.
    norms: Vec<f64>,
    ranges: Vec<Interval>,
}

impl AffineForms {
    /// Evaluates a tape over a box. An unbounded variable has no noise, and stays in the remainder.
    pub fn evaluate(&mut self, tape: &Tape, bounds: &[Interval]) {
        let (variables, slots) = (tape.variables, tape.ops.len());
        self.variables = variables;
        self.noise.clear();
        self.noise.resize(slots * variables, 0.0);
        self.rests.resize(slots, Interval::ENTIRE);
        self.norms.resize(slots, 0.0);
        self.ranges.resize(slots, Interval::ENTIRE);
        for (slot, &bound) in bounds.iter().enumerate() {
            let (rest, rad) =
                if bound.is_bounded() { (Interval::point(bound.mid()), bound.rad()) } else { (bound, 0.0) };
            self.noise[slot * variables + slot] = rad;
            (self.rests[slot], self.norms[slot], self.ranges[slot]) = (rest, rad, bound);
        }
        for (slot, op) in tape.ops.iter().enumerate().skip(variables) {
            let natural = op.range(&self.ranges);
            let rest = self.linearize(op, slot, natural).filter(|rest| !rest.is_empty() && rest.is_bounded());
            let row = &mut self.noise[slot * variables..][..variables];
            let norm = row.iter().map(|noise| noise.abs()).sum::<f64>() * (1.0 + (variables + 2) as f64 * f64::EPSILON);
            (self.rests[slot], self.norms[slot]) = match rest {
                Some(rest) if norm.is_finite() && rest.width() <= natural.width() => (rest, norm),
                _ => {
                    row.fill(0.0);
                    (natural, 0.0)
                }
            };
            self.ranges[slot] = natural.intersect(self.rests[slot].inflate(self.norms[slot]));
        }
    }

    /// Fills a slot's coefficients and gives its remainder, if the operation has a linear form here.
    fn linearize(&mut self, op: &Op, slot: Slot, natural: Interval) -> Option<Interval> {
        Some(match *op {
            Op::Sum(ref sum) => {
                let mut rest = sum.constant();
                for (term, &coefficient) in sum.terms().iter().zip(sum.coefficients()) {
                    self.accumulate(slot, term.factor, term.slot);
                    let error = sum.error() * term.factor.abs() * self.norms[term.slot];
                    rest += (coefficient * self.rests[term.slot]).inflate(error + UNDERFLOW);
                }
                rest
            }
            Op::Mul(a, b) => {
                // a·b = q·a + p·b - p·q + (a - p)(b - q)
                let (p, q) = (self.ranges[a].mid(), self.ranges[b].mid());
                let bend = (self.ranges[a] - p) * (self.ranges[b] - q) - Interval::point(p) * q;
                self.add(slot, q, a) + self.add(slot, p, b) + bend
            }
            Op::Div(a, b) if self.ranges[b].mig() > 0.0 && natural.is_bounded() => {
                // With w = a/b: w = (a - p·b)/q + p - (w - p)(b - q)/q, for any p and q.
                let (p, q) = (natural.mid(), self.ranges[b].mid());
                let (of_a, of_b) = (1.0 / q, -p / q);
                let unrounded =
                    (Interval::ONE / q - of_a) * self.ranges[a] - (Interval::point(p) / q + of_b) * self.ranges[b];
                let bend = (natural - p) * (self.ranges[b] - q) / q;
                self.add(slot, of_a, a) + self.add(slot, of_b, b) + (unrounded + p - bend)
            }
            Op::Curve(curve, a) => {
                let (slope, offset) = Envelope::new(curve, self.ranges[a])?.band();
                self.add(slot, slope, a) + offset
            }
            _ => return None,
        })
    }

    /// Adds a multiple of an operand, one of at most two, and gives its share of the remainder.
    fn add(&mut self, slot: Slot, factor: f64, operand: Slot) -> Interval {
        self.accumulate(slot, factor, operand);
        let error = round::mul_up(2.0 * f64::EPSILON, round::mul_up(factor.abs(), self.norms[operand]));
        (self.rests[operand] * factor).inflate(error + UNDERFLOW)
    }

    fn accumulate(&mut self, slot: Slot, factor: f64, operand: Slot) {
        let size = self.variables;
        let (earlier, row) = self.noise.split_at_mut(slot * size);
        if operand < size {
            row[operand] += factor * earlier[operand * size + operand];
        } else {
            row.iter_mut().zip(&earlier[operand * size..][..size]).for_each(|(sum, noise)| *sum += factor * noise);
        }
    }

    /// A slot's last form.
    pub fn form(&self, slot: Slot) -> AffineForm<'_> {
        AffineForm { noise: &self.noise[slot * self.variables..][..self.variables], rest: self.rests[slot] }
    }

    /// A slot's last range: its form's, within the natural enclosure.
    pub fn range(&self, slot: Slot) -> Interval {
        self.ranges[slot]
    }
}

//! Linear combinations, the commonest operation of a tape.
//!
//! Propagation adds in plain floats and bounds the rounding error once, at the end: a sum of `k` rounded products is
//! within `(k + 1) ε` of the sum of their magnitudes (Higham, *Accuracy and Stability of Numerical Algorithms*, §3.1).

use boxwise_interval::Interval;

use super::Slot;

/// Covers any underflow in a sum's products.
const UNDERFLOW: f64 = 1e-290;
/// Past this rounding error, the other terms of a sum would be lost beside a huge one.
const COARSE: f64 = 1e-4;
/// A coefficient is stored as one float if it lies between these, so that the product of two is a normal number.
const LEAST_FACTOR: f64 = 1e-150;
const MAX_FACTOR: f64 = 1e150;
/// Its relative width must be under this too. The width joins the sum's error bound, so any value is safe, but the bound
/// is of first order and is raised by the next factor to cover the products of two errors.
const MAX_DOUBT: f64 = 1e-12;
const SECOND_ORDER: f64 = 1.01;

/// One term of a [`Sum`].
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// The operand.
    pub slot: Slot,
    /// Its coefficient, within the sum's relative [`Sum::error`].
    pub factor: f64,
}

/// A constant plus multiples of slots. No coefficient is zero or wide.
#[derive(Clone, Debug)]
pub struct Sum {
    constant: Interval,
    terms: Vec<Term>,
    coefficients: Vec<Interval>,
    error: f64,
}

/// A sum's bounds rounded to nearest, and how far out the true ones may be.
struct Estimate {
    lo: f64,
    hi: f64,
    below: f64,
    above: f64,
}

impl Term {
    /// The term's bounds, rounded to nearest.
    #[inline]
    fn ends(self, range: Interval) -> (f64, f64) {
        let (a, b) = (self.factor * range.lo(), self.factor * range.hi());
        (if a < b { a } else { b }, if a > b { a } else { b })
    }
}

impl Sum {
    /// Whether a coefficient is known well enough to be stored as one float.
    pub(super) fn accepts(coefficient: Interval) -> bool {
        let size = coefficient.mig();
        !coefficient.is_empty() && (LEAST_FACTOR..MAX_FACTOR).contains(&size) && coefficient.width() <= MAX_DOUBT * size
    }

    pub(super) fn new(constant: Interval, terms: &[(Slot, Interval)]) -> Self {
        let doubt = terms.iter().map(|(_, coefficient)| coefficient.rad() / coefficient.mig()).fold(0.0, f64::max);
        Self {
            constant,
            terms: terms.iter().map(|&(slot, coefficient)| Term { slot, factor: coefficient.mid() }).collect(),
            coefficients: terms.iter().map(|&(_, coefficient)| coefficient).collect(),
            error: SECOND_ORDER * (doubt + (terms.len() + 4) as f64 * f64::EPSILON / 2.0),
        }
    }

    /// The constant term.
    #[inline]
    pub fn constant(&self) -> Interval {
        self.constant
    }

    /// The other terms.
    #[inline]
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// An enclosure of each term's coefficient.
    #[inline]
    pub fn coefficients(&self) -> &[Interval] {
        &self.coefficients
    }

    /// The error of a float evaluation, relative to the sum of the terms' magnitudes.
    #[inline]
    pub fn error(&self) -> f64 {
        self.error
    }

    #[inline]
    pub(super) fn value(&self, values: &[f64]) -> f64 {
        self.terms.iter().fold(self.constant.mid(), |sum, term| sum + term.factor * values[term.slot])
    }

    #[inline]
    fn estimate(&self, ranges: &[Interval]) -> Estimate {
        let (mut lo, mut hi) = (self.constant.lo(), self.constant.hi());
        let (mut below, mut above) = (lo.abs(), hi.abs());
        for term in &self.terms {
            let (least, most) = term.ends(ranges[term.slot]);
            (lo, hi) = (lo + least, hi + most);
            (below, above) = (below + least.abs(), above + most.abs());
        }
        Estimate { lo, hi, below: below * self.error, above: above * self.error }
    }

    /// Encloses the sum, quickly.
    #[inline]
    pub fn range(&self, ranges: &[Interval]) -> Interval {
        let sum = self.estimate(ranges);
        let (lo, hi) = (sum.lo - sum.below, sum.hi + sum.above);
        if sum.below > UNDERFLOW && sum.above > UNDERFLOW && lo <= hi {
            Interval::new(lo, hi)
        } else {
            self.range_near_zero(ranges, sum)
        }
    }

    /// A bound that is a sum of exact zeros stays zero. Underflow and overflow take the slow way.
    fn range_near_zero(&self, ranges: &[Interval], sum: Estimate) -> Interval {
        let is_zero = |lower: bool| {
            let end = |term: &Term| match (term.factor > 0.0) == lower {
                true => ranges[term.slot].lo(),
                false => ranges[term.slot].hi(),
            };
            let constant = if lower { self.constant.lo() } else { self.constant.hi() };
            constant == 0.0 && self.terms.iter().all(|term| end(term) == 0.0)
        };
        let (lo, hi) = (sum.lo - sum.below, sum.hi + sum.above);
        if (sum.below > UNDERFLOW || is_zero(true)) && (sum.above > UNDERFLOW || is_zero(false)) && lo <= hi {
            Interval::new(lo, hi)
        } else {
            self.exact_range(ranges)
        }
    }

    /// Encloses the sum term by term, so that an exact result stays exact.
    pub fn exact_range(&self, ranges: &[Interval]) -> Interval {
        (0..self.terms.len()).fold(self.constant, |sum, index| sum + self.exact_term(index, ranges))
    }

    fn exact_term(&self, index: usize, ranges: &[Interval]) -> Interval {
        self.coefficients[index] * ranges[self.terms[index].slot]
    }

    /// Appends to `narrowed` a range for each operand that is restricted by the sum lying in `result`.
    #[inline]
    pub fn project(&self, result: Interval, ranges: &[Interval], narrowed: &mut Vec<(Slot, Interval)>) {
        let sum = self.estimate(ranges);
        let is_fine = |bound: f64, error: f64| bound.is_infinite() || error < COARSE;
        if !(is_fine(result.hi(), sum.below) && is_fine(result.lo(), sum.above)) {
            return self.project_exactly(result, ranges, narrowed);
        }
        // No term can rise above its least value by more than `rise`, nor fall below its largest by more than `fall`.
        let slack = |gap: f64, error: f64, bound: f64| gap + (4.0 * (error + self.error * bound.abs()) + UNDERFLOW);
        let rise = slack(result.hi() - sum.lo, sum.below, result.hi());
        let fall = slack(sum.hi - result.lo(), sum.above, result.lo());
        for term in &self.terms {
            let (least, most) = term.ends(ranges[term.slot]);
            if most - least > rise || most - least > fall {
                let lo = if fall < f64::INFINITY { most - fall } else { f64::NEG_INFINITY };
                let hi = if rise < f64::INFINITY { least + rise } else { f64::INFINITY };
                narrowed.push((term.slot, Interval::new(lo, hi) / term.factor));
            }
        }
    }

    /// Projects through sums of the terms before and after each one, which nothing cancels in.
    #[cold]
    fn project_exactly(&self, result: Interval, ranges: &[Interval], narrowed: &mut Vec<(Slot, Interval)>) {
        let first = narrowed.len();
        let mut before = self.constant;
        for (index, term) in self.terms.iter().enumerate() {
            narrowed.push((term.slot, before));
            before += self.exact_term(index, ranges);
        }
        let mut after = Interval::ZERO;
        for (index, (_, range)) in narrowed[first..].iter_mut().enumerate().rev() {
            *range = (result - (*range + after)) / self.coefficients[index];
            after += self.exact_term(index, ranges);
        }
    }
}

//! Gaussian elimination on polynomials, in exact fractions, with a column for each monomial.

use boxwise_model::exact::{Monomial, Polynomial, Rational};

/// The work, about ten milliseconds', after which an elimination is given up.
const MAX_WORK: u64 = 20_000_000;

/// Polynomials that are zero. Each has the coefficient 1 for its pivot, and lacks the pivots of those before it.
#[derive(Default)]
pub(crate) struct Echelon {
    pub rows: Vec<(Monomial, Polynomial)>,
    pub work: u64,
}

impl Echelon {
    /// A polynomial without any pivot that equals this one wherever the rows are zero. None once the work is used up.
    pub fn reduce(&mut self, mut polynomial: Polynomial) -> Option<Polynomial> {
        for (pivot, row) in &self.rows {
            let factor = polynomial.coefficient(pivot);
            self.work += 30;
            if !factor.is_zero() {
                polynomial.add_multiple(&-&factor, row);
                self.work += 2 * row.work() + factor.work();
            }
            if self.work > MAX_WORK {
                return None;
            }
        }
        Some(polynomial)
    }

    /// Adds a reduced polynomial, with the monomial of highest `merit` as its pivot. If it is a constant, it gives that.
    pub fn insert(&mut self, reduced: &Polynomial, merit: impl Fn(&Monomial) -> f64) -> Result<(), Rational> {
        let best = reduced.terms().max_by(|a, b| merit(a.0).total_cmp(&merit(b.0)));
        let (pivot, coefficient) = best.ok_or_else(|| reduced.constant())?;
        let mut row = Polynomial::default();
        row.add_multiple(&(&Rational::ONE / coefficient), reduced);
        self.work += row.work();
        self.rows.push((pivot.clone(), row));
        Ok(())
    }
}

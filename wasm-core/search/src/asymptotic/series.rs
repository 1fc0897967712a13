//! Sums of a few orders of growth, with interval coefficients.
//!
//! A series encloses a function in this sense: at each point where the function is defined, its value is the series' for
//! some choice of each coefficient and exponent within its interval. Every method takes the range of `t`.

use std::cmp::Ordering;

use boxwise_interval::Interval;
use boxwise_model::Unary;
use boxwise_model::tape::{Curve, Regularity};

use super::Growth;

/// The most terms. Lesser ones are folded into the last, which only matters if all before it cancel.
const MAX_TERMS: usize = 6;
/// The highest power of a sum that is multiplied out, so that its terms can cancel against others.
const MAX_EXPANDED_POWER: i32 = 6;

type Term = (Growth, Interval);

/// Its terms go from the fastest growing to the fastest decaying. No coefficient is exactly zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series(Vec<Term>);

/// Encloses a sum of terms divided by the first one's growth.
fn relative_to_first(terms: &[Term], t: Interval) -> Interval {
    let last = terms.last().map_or(Interval::ZERO, |term| term.1);
    terms.windows(2).rev().fold(last, |rest, pair| pair[0].1 + rest * pair[1].0.over(pair[0].0).range(t))
}

/// Encloses a sum of terms divided by the last one's growth: Horner's rule.
fn relative_to_last(terms: &[Term], t: Interval) -> Interval {
    let first = terms.first().map_or(Interval::ZERO, |term| term.1);
    terms.windows(2).fold(first, |sum, pair| sum * pair[0].0.over(pair[1].0).range(t) + pair[1].1)
}

impl Series {
    pub fn term(growth: Growth, coefficient: Interval) -> Self {
        Self(if coefficient == Interval::ZERO { Vec::new() } else { vec![(growth, coefficient)] })
    }

    pub fn constant(value: Interval) -> Self {
        Self::term(Growth::CONSTANT, value)
    }

    fn insert(&mut self, growth: Growth, coefficient: Interval) {
        let at = self.0.partition_point(|term| term.0.compare(growth).is_gt());
        match self.0.get_mut(at) {
            Some(term) if term.0.is(growth) => term.1 += coefficient,
            _ => self.0.insert(at, (growth, coefficient)),
        }
        if self.0[at].1 == Interval::ZERO {
            self.0.remove(at);
        }
    }

    fn truncated(mut self, t: Interval) -> Self {
        if self.0.len() > MAX_TERMS {
            self.0[MAX_TERMS - 1].1 = relative_to_first(&self.0[MAX_TERMS - 1..], t);
            self.0.truncate(MAX_TERMS);
        }
        self
    }

    /// Itself plus a multiple of another.
    pub fn plus(mut self, factor: Interval, other: &Self, t: Interval) -> Self {
        other.0.iter().for_each(|&(growth, coefficient)| self.insert(growth, factor.mul_tight(coefficient)));
        self.truncated(t)
    }

    pub fn scaled(&self, factor: Interval, t: Interval) -> Self {
        Self::default().plus(factor, self, t)
    }

    pub fn times(&self, other: &Self, t: Interval) -> Self {
        let mut product = Self::default();
        for &(left, a) in &self.0 {
            other.0.iter().for_each(|&(right, b)| product.insert(left.times(right), a.mul_tight(b)));
        }
        product.truncated(t)
    }

    /// The same function as one term.
    fn collapsed(&self, t: Interval) -> Term {
        (self.0.first().map_or(Growth::CONSTANT, |term| term.0), relative_to_first(&self.0, t))
    }

    /// Whether its leading term may vanish, so that it does not tell how the function grows.
    pub fn is_vague(&self) -> bool {
        self.0.first().is_none_or(|term| term.1.contains(0.0))
    }

    /// Whether it says more than an interval could: it depends on `t`, and has bounds for each.
    pub fn is_informative(&self) -> bool {
        self.0.iter().all(|term| term.1.is_bounded()) && self.0.iter().any(|term| !term.0.is(Growth::CONSTANT))
    }

    /// Its sign, if it is nowhere zero. Its range cannot show that where it only tends to zero.
    pub fn strict_sign(&self, t: Interval) -> Option<Ordering> {
        let shares = [relative_to_first(&self.0, t), relative_to_last(&self.0, t)];
        shares.into_iter().find(|share| !share.contains(0.0)).map(|share| share.lo().total_cmp(&0.0))
    }

    pub fn range(&self, t: Interval) -> Interval {
        let (growing, decaying) =
            self.0.split_at(self.0.partition_point(|term| term.0.compare(Growth::CONSTANT).is_ge()));
        let size = |term: Option<&Term>| term.map_or(Interval::ZERO, |term| term.0.range(t));
        let apart = relative_to_last(growing, t) * size(growing.last())
            + relative_to_first(decaying, t) * size(decaying.first());
        if self.0.len() < 2 { apart } else { apart.intersect(relative_to_first(&self.0, t) * size(self.0.first())) }
    }

    pub fn powi(&self, n: i32, t: Interval) -> Self {
        if (1..=MAX_EXPANDED_POWER).contains(&n) && self.0.len() > 1 && !self.is_vague() {
            return (1..n).fold(self.clone(), |power, _| power.times(self, t));
        }
        self.power(Interval::point(f64::from(n)), |base, less| base.powi_tight(n.saturating_sub(less)), t)
    }

    pub fn powf(&self, exponent: Interval, t: Interval) -> Self {
        self.power(exponent, |base, less| base.powf(exponent - f64::from(less)), t)
    }

    /// `raise` takes a base to the exponent less a whole number.
    fn power(&self, exponent: Interval, raise: impl Fn(Interval, i32) -> Interval, t: Interval) -> Self {
        let (growth, whole) = self.collapsed(t);
        let leading = self.0.first().map_or(Interval::ZERO, |term| term.1);
        let between = leading.hull(whole);
        if self.0.len() < 2 || between.contains(0.0) {
            return Self::term(growth.raised(exponent), raise(whole, 0));
        }
        // The mean value theorem, from the leading term to the whole, keeps that term exact: √(t² + 1) - t cancels.
        let slope = Self::term(growth.raised(exponent - 1.0), exponent * raise(between, 1));
        let change = slope.times(&Self(self.0[1..].to_vec()), t);
        Self::term(growth.raised(exponent), raise(leading, 0)).plus(Interval::ONE, &change, t)
    }

    /// A function of it, if that has a series.
    pub fn apply(&self, curve: Curve, t: Interval) -> Option<Self> {
        let half = Interval::point(0.5);
        Some(match curve {
            Curve::Powi(n) => self.powi(n, t),
            Curve::Powf(exponent) => self.powf(exponent, t),
            Curve::Unary(Unary::Sqr) => self.powi(2, t),
            Curve::Unary(Unary::Sqrt) => self.powf(half, t),
            Curve::Unary(Unary::Abs) => match self.strict_sign(t) {
                Some(sign) => self.scaled(Interval::point(f64::from(sign as i8)), t),
                None => Self::term(self.collapsed(t).0, self.collapsed(t).1.abs()),
            },
            Curve::XLnX => self.times(&self.apply(Curve::Unary(Unary::Ln), t)?, t),
            Curve::Unary(Unary::Exp) => self.exp(t),
            Curve::Unary(Unary::Ln) => self.near_limit(curve, t).or_else(|| self.ln(t))?,
            Curve::Unary(op @ (Unary::Sinh | Unary::Cosh)) if !self.range(t).is_bounded() => {
                let falling = self.scaled(-Interval::ONE, t).exp(t);
                self.exp(t).scaled(half, t).plus(if op == Unary::Cosh { half } else { -half }, &falling, t)
            }
            Curve::Unary(Unary::Floor | Unary::Ceil) if !self.range(t).is_bounded() => {
                self.clone().plus(Interval::ONE, &Self::constant(Interval::new(-1.0, 1.0)), t)
            }
            Curve::Unary(_) => self.near_limit(curve, t)?,
        })
    }

    /// For a series that tends to a limit, a function's value there plus its slope times the rest.
    fn near_limit(&self, curve: Curve, t: Interval) -> Option<Self> {
        let (limit, rest) = match self.0.split_first() {
            Some((&(growth, limit), rest)) if growth.is(Growth::CONSTANT) => (limit, rest),
            _ => (Interval::ZERO, &self.0[..]),
        };
        let between = limit.hull(self.range(t));
        let image = curve.range(between);
        let is_smooth = between.is_bounded() && curve.regularity(between, image) >= Regularity::Continuous;
        let slope = (is_smooth && limit.is_point()).then(|| curve.slope(between, image))?;
        slope.is_bounded().then(|| Self::constant(curve.range(limit)).plus(slope, &Self(rest.to_vec()), t))
    }

    /// Terms that grow like `t` or faster give the rate, a multiple of `ln t` the power, and the rest the coefficient.
    fn exp(&self, t: Interval) -> Self {
        let is_fast = self.0.first().is_some_and(|term| term.0.compare(Growth::LINEAR).is_ge());
        let (mut growth, mut over_t, mut rest) = (Growth::CONSTANT, Self::default(), Self::default());
        for &(own, coefficient) in &self.0 {
            if own.is(Growth::LOGARITHM) {
                growth.power += coefficient;
            } else if is_fast && own.compare(Growth::CONSTANT).is_gt() {
                over_t.insert(own.over(Growth::LINEAR), coefficient);
            } else {
                rest.insert(own, coefficient);
            }
        }
        growth.rate = over_t.range(t);
        let factor =
            rest.near_limit(Curve::Unary(Unary::Exp), t).unwrap_or_else(|| Self::constant(rest.range(t).exp()));
        Self::term(growth, Interval::ONE).times(&factor, t)
    }

    fn ln(&self, t: Interval) -> Option<Self> {
        let (growth, coefficient) = self.collapsed(t);
        let mut logarithm = Self::constant(coefficient.ln() + growth.log * t.ln().ln());
        logarithm.insert(Growth::LINEAR, growth.rate);
        logarithm.insert(Growth::LOGARITHM, growth.power);
        (coefficient.lo() > 0.0).then_some(logarithm)
    }
}

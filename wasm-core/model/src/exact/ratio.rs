//! Small fractions, the quick form of a [`Rational`](super::Rational). An operation whose result is not small gives `None`.

use boxwise_interval::Interval;

/// In lowest terms, with a positive denominator. Both parts are exact as floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: i64,
    denominator: i64,
}

const LARGEST: u128 = 1 << 53;

impl Ratio {
    /// At most 2^53 in magnitude.
    pub const fn whole(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }

    pub fn new(numerator: i128, denominator: i128) -> Option<Self> {
        if denominator == 0 {
            return None;
        }
        if denominator == 1 {
            return (numerator.unsigned_abs() <= LARGEST).then_some(Self::whole(numerator as i64));
        }
        let divisor =
            i128::try_from(gcd(numerator.unsigned_abs(), denominator.unsigned_abs())).ok()? * denominator.signum();
        let small = |part: i128| part.checked_div(divisor).filter(|part| part.unsigned_abs() <= LARGEST);
        Some(Self { numerator: small(numerator)? as i64, denominator: small(denominator)? as i64 })
    }

    pub fn from_float(x: f64) -> Option<Self> {
        let scaled = x * LARGEST as f64;
        if x.abs() <= LARGEST as f64 && scaled.fract() == 0.0 {
            Self::new(scaled as i128, LARGEST as i128)
        } else {
            None
        }
    }

    /// `digits` times ten to the power of `exponent`.
    pub fn from_decimal(digits: &str, exponent: i64) -> Option<Self> {
        let digits: i128 = digits.parse().ok()?;
        let scale = 10_i128.checked_pow(exponent.unsigned_abs().try_into().ok()?)?;
        if exponent < 0 { Self::new(digits, scale) } else { Self::new(digits.checked_mul(scale)?, 1) }
    }

    /// The tightest one.
    pub fn enclosure(self) -> Interval {
        Interval::point(self.numerator as f64).div_tight(Interval::point(self.denominator as f64))
    }

    pub fn parts(self) -> (i128, i128) {
        (self.numerator.into(), self.denominator.into())
    }

    pub fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(a * d + c * b, b * d)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(a * c, b * d)
    }

    pub fn power(self, n: i32) -> Option<Self> {
        let (a, b) = self.parts();
        let (a, b) = (a.checked_pow(n.unsigned_abs())?, b.checked_pow(n.unsigned_abs())?);
        if n < 0 { Self::new(b, a) } else { Self::new(a, b) }
    }
}

/// By Stein's method, as division of such long integers is slow. `b` is not zero.
fn gcd(mut a: u128, mut b: u128) -> u128 {
    let twos = (a | b).trailing_zeros();
    b >>= b.trailing_zeros();
    while a != 0 && b != 1 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    b << twos
}

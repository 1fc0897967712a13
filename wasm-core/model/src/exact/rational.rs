//! Fractions of any size. Most of a model's are small, and those need no allocation.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use boxwise_interval::Interval;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Ratio;

/// A rational number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A number is big only if it cannot be small, so equal numbers have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    Small(Ratio),
    Big(Box<BigRational>),
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(Ratio::whole(0)));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(Ratio::whole(1)));
    /// The size beyond which a number is not worth computing with. It holds the product of any three floats.
    pub const MAX_BITS: u64 = 4096;

    fn from_big(value: BigRational) -> Self {
        let parts = value.numer().to_i64().zip(value.denom().to_i64());
        match parts.and_then(|(numerator, denominator)| Ratio::new(numerator.into(), denominator.into())) {
            Some(ratio) => ratio.into(),
            None => Self(Repr::Big(Box::new(value))),
        }
    }

    fn big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(ratio) => BigRational::new_raw(ratio.parts().0.into(), ratio.parts().1.into()),
            Repr::Big(value) => (**value).clone(),
        }
    }

    pub(crate) fn small(&self) -> Option<Ratio> {
        if let Repr::Small(ratio) = self.0 { Some(ratio) } else { None }
    }

    /// None for an infinity or NaN.
    pub fn from_float(x: f64) -> Option<Self> {
        Ratio::from_float(x).map(Self::from).or_else(|| BigRational::from_float(x).map(Self::from_big))
    }

    /// `digits` times ten to the power of `exponent`, unless that is too large to work with.
    pub fn from_decimal(digits: &str, exponent: i64) -> Option<Self> {
        if let Some(ratio) = Ratio::from_decimal(digits, exponent) {
            return Some(ratio.into());
        }
        // A decimal digit takes less than four bits.
        if (digits.len() as u64).saturating_add(exponent.unsigned_abs()) > Self::MAX_BITS / 4 {
            return None;
        }
        let whole = digits.bytes().fold(BigInt::zero(), |whole, digit| whole * 10_u32 + u32::from(digit - b'0'));
        let scale = BigInt::from(10).pow(exponent.unsigned_abs() as u32);
        Some(Self::from_big(if exponent < 0 { BigRational::new(whole, scale) } else { (whole * scale).into() }))
    }

    /// The float nearest to it, which is finite.
    pub fn nearest_float(&self) -> f64 {
        match &self.0 {
            Repr::Small(ratio) => ratio.parts().0 as f64 / ratio.parts().1 as f64,
            Repr::Big(value) => value.to_f64().unwrap_or(0.0).clamp(f64::MIN, f64::MAX),
        }
    }

    /// The tightest interval of floats around it.
    pub fn enclosure(&self) -> Interval {
        if let Some(ratio) = self.small() {
            return ratio.enclosure();
        }
        let near = self.nearest_float();
        // The library rounds to nearest, but the enclosure rests on these comparisons alone.
        let (mut lo, mut hi) = (near, near);
        while Self::from_float(lo).is_some_and(|end| end > *self) {
            lo = lo.next_down();
        }
        while Self::from_float(hi).is_some_and(|end| end < *self) {
            hi = hi.next_up();
        }
        Interval::new(lo, hi)
    }

    /// The length of its numerator and denominator together, if they are not small. Arithmetic costs about its square.
    pub fn bits(&self) -> u64 {
        if let Repr::Big(value) = &self.0 { value.numer().bits() + value.denom().bits() } else { 0 }
    }

    /// Roughly the float multiplications that one operation on it costs, most of them in a greatest common divisor.
    pub fn work(&self) -> u64 {
        100 + self.bits() * (60 + self.bits() / 32)
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(ratio) => ratio.parts().0.cmp(&0),
            Repr::Big(value) if value.is_negative() => Ordering::Less,
            Repr::Big(_) => Ordering::Greater,
        }
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    /// Whether it is a whole number.
    pub fn is_whole(&self) -> bool {
        match &self.0 {
            Repr::Small(ratio) => ratio.parts().1 == 1,
            Repr::Big(value) => value.is_integer(),
        }
    }

    /// Its magnitude.
    pub fn abs(&self) -> Self {
        if self.sign().is_lt() { -self } else { self.clone() }
    }

    /// The greatest whole number that is not above it.
    pub fn floor(&self) -> Self {
        match self.small().map(Ratio::parts) {
            Some((numerator, denominator)) => Ratio::whole(numerator.div_euclid(denominator) as i64).into(),
            None => Self::from_big(self.big().floor()),
        }
    }

    /// The least whole number that is not below it.
    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    /// The greatest number of which both are whole multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if other.is_zero() {
            return self.abs();
        }
        // If self/other is p/q in lowest terms, they are p and q times other/q.
        &other.abs() / &Self::from_big((self / other).big().denom().clone().into())
    }

    /// None for a negative power of zero, and for a result that is too large to work with.
    pub fn powi(&self, n: i32) -> Option<Self> {
        if let Some(ratio) = self.small().and_then(|ratio| ratio.power(n)) {
            return Some(ratio.into());
        }
        let value = self.big();
        let bits = (value.numer().bits() + value.denom().bits()).saturating_mul(n.unsigned_abs().into());
        (bits <= Self::MAX_BITS && !(n < 0 && self.is_zero())).then(|| Self::from_big(value.pow(n)))
    }

    /// Its power with a fractional exponent, if it is positive and that is a small fraction.
    pub fn powf(&self, exponent: &Self) -> Option<Self> {
        let ((numerator, denominator), (power, degree)) = (self.small()?.parts(), exponent.small()?.parts());
        let degree = i32::try_from(degree).ok().filter(|_| numerator > 0)?;
        let guess = |part: i128| boxwise_interval::float::pow(part as f64, 1.0 / f64::from(degree)).round() as i128;
        let root = Self::from(Ratio::new(guess(numerator), guess(denominator))?);
        (root.powi(degree)? == *self).then(|| root.powi(power.try_into().ok()?))?
    }

    fn combine(
        &self,
        other: &Self,
        small: fn(Ratio, Ratio) -> Option<Ratio>,
        big: fn(BigRational, BigRational) -> BigRational,
    ) -> Self {
        let quick = self.small().zip(other.small()).and_then(|(a, b)| small(a, b));
        quick.map_or_else(|| Self::from_big(big(self.big(), other.big())), Self::from)
    }
}

impl From<Ratio> for Rational {
    fn from(ratio: Ratio) -> Self {
        Self(Repr::Small(ratio))
    }
}

impl From<i32> for Rational {
    fn from(whole: i32) -> Self {
        Ratio::whole(whole.into()).into()
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        self.small().map_or_else(|| Rational::from_big(-self.big()), |ratio| ratio.negated().into())
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        self.combine(other, Ratio::plus, |a, b| a + b)
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self.combine(other, |a, b| a.plus(b.negated()), |a, b| a + -b)
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        self.combine(other, Ratio::times, |a, b| a * b)
    }
}

/// The divisor must not be zero.
impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: Self) -> Rational {
        self.combine(other, |a, b| a.times(b.power(-1)?), |a, b| a * b.recip())
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.small().map(Ratio::parts), other.small().map(Ratio::parts)) {
            return (a * d).cmp(&(c * b));
        }
        let (a, b) = (self.big(), other.big());
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

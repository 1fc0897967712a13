//! The four operations.
//!
//! They have one straight path for ordinary operands, and fall back on a table of sign cases for the empty
//! set, infinities and the edges of the float range.
//!
//! A float on the right that is infinite or NaN is taken for an unknown number: a guess that overflowed widens the
//! result, and never empties it.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use crate::Interval;
use crate::round::{self, directed_sum, lost_in_product, low_half, max, min, power_of_two, step_for};

/// The least magnitude of an operand on the straight path. A product of two is at least 2⁻⁹⁶⁰, which is above
/// [`round::TINY`], so a relative step still reaches the neighbouring float.
const MIN_OPERAND: f64 = power_of_two(-480);

/// The bound on a divisor on the straight path. It keeps the quotient above 2⁻⁹⁶⁰, for the same reason.
const MAX_DIVISOR: f64 = power_of_two(480);

/// Whether `x` is zero or larger than [`MIN_OPERAND`] in magnitude. The shift drops the sign, and zero wraps to the top.
#[inline]
fn cannot_underflow(x: f64) -> bool {
    (x.to_bits() << 1).wrapping_sub(1) >= MIN_OPERAND.to_bits() << 1
}

impl Interval {
    #[inline]
    fn bits(self) -> u64 {
        self.lo().to_bits() | self.hi().to_bits()
    }

    #[inline]
    fn cannot_underflow(self) -> bool {
        cannot_underflow(self.lo()) && cannot_underflow(self.hi())
    }

    /// Steps rounded products or quotients outward, unless no bit was lost. Zeros stay.
    #[inline]
    fn stepped(lo: f64, hi: f64, lost: u64) -> Self {
        let step = step_for(lost);
        Self::ordered(lo - lo.abs() * step, hi + hi.abs() * step)
    }

    #[inline]
    fn operand(x: f64) -> Self {
        if x.is_finite() { Self::ordered(x, x) } else { Self::ENTIRE }
    }

    /// The square.
    #[inline]
    pub fn sqr(self) -> Self {
        let (near, far) = (self.mig(), self.mag());
        let (lo, hi) = (near * near, far * far);
        if cannot_underflow(near) && cannot_underflow(far) && lo + hi < f64::INFINITY {
            Self::stepped(lo, hi, low_half(near.to_bits() | far.to_bits()))
        } else {
            exceptional_product(self.abs(), self.abs())
        }
    }

    /// One over it.
    #[inline]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// Extended division: every `x` with `x * b = a` for some `a` in `self` and `b` in `other`.
    ///
    /// The pieces are in rising order, and the second is empty if one is enough. Unlike `/`, it gives the whole line
    /// when both operands hold zero, as Newton's method needs.
    #[inline]
    pub fn div_split(self, other: Self) -> [Self; 2] {
        if self.contains(0.0) && other.contains(0.0) {
            [Self::ENTIRE, Self::EMPTY]
        } else if other.lo() < 0.0 && other.hi() > 0.0 {
            let by_negative = self / Self::ordered(other.lo(), 0.0);
            let by_positive = self / Self::ordered(0.0, other.hi());
            if self.lo() > 0.0 { [by_negative, by_positive] } else { [by_positive, by_negative] }
        } else {
            [self / other, Self::EMPTY]
        }
    }
}

#[cold]
fn exceptional_sum(a: Interval, b: Interval) -> Interval {
    if a.is_empty() || b.is_empty() {
        return Interval::EMPTY;
    }
    Interval::ordered(round::add_down(a.lo(), b.lo()), round::add_up(a.hi(), b.hi()))
}

#[cold]
fn exceptional_product(a: Interval, b: Interval) -> Interval {
    product_by_cases(a, b, round::mul_up)
}

#[cold]
fn exceptional_quotient(a: Interval, b: Interval) -> Interval {
    quotient_by_cases(a, b, round::div_up)
}

/// Any product, from a multiplication that rounds up and takes zero times infinity for zero.
pub(crate) fn product_by_cases(a: Interval, b: Interval, up: impl Fn(f64, f64) -> f64) -> Interval {
    if a.is_empty() || b.is_empty() {
        return Interval::EMPTY;
    }
    // A bound's product is greatest with the upper bound of b if it is positive, else with the lower.
    let greatest = |x: f64| up(x, if x > 0.0 { b.hi() } else { b.lo() });
    Interval::ordered(0.0 - max(greatest(-a.lo()), greatest(-a.hi())), max(greatest(a.lo()), greatest(a.hi())))
}

/// Any quotient, from a division that rounds up.
#[inline]
pub(crate) fn quotient_by_cases(a: Interval, b: Interval, up: impl Fn(f64, f64) -> f64) -> Interval {
    if a.is_empty() || b.mag() == 0.0 {
        return Interval::EMPTY;
    }
    if b.lo() < 0.0 && b.hi() > 0.0 {
        return if a == Interval::ZERO { a } else { Interval::ENTIRE };
    }
    let a = if b.hi() > 0.0 { a } else { -a };
    let (near, far) = (b.mig(), b.mag());
    let greatest = |x: f64| up(x, if x > 0.0 { near } else { far });
    Interval::ordered(0.0 - greatest(-a.lo()), greatest(a.hi()))
}

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::ordered(-self.hi(), -self.lo())
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (lo, hi) = (directed_sum(self.lo(), other.lo(), -1.0), directed_sum(self.hi(), other.hi(), 1.0));
        // The difference is NaN where both bounds overflowed to the same side.
        if hi - lo >= 0.0 { Self::ordered(lo, hi) } else { exceptional_sum(self, other) }
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (p, q) = (self.lo() * other.lo(), self.lo() * other.hi());
        let (r, s) = (self.hi() * other.lo(), self.hi() * other.hi());
        if ((p + r) + (q + s)).abs() < f64::INFINITY && self.cannot_underflow() && other.cannot_underflow() {
            let (lo, hi) = (min(min(p, r), min(q, s)), max(max(p, r), max(q, s)));
            Self::stepped(lo, hi, lost_in_product(self.bits(), other.bits()))
        } else {
            exceptional_product(self, other)
        }
    }
}

impl Div for Interval {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let (p, q) = (self.lo() / other.lo(), self.lo() / other.hi());
        let (r, s) = (self.hi() / other.lo(), self.hi() / other.hi());
        let moderate_divisor = other.lo() * other.hi() > 0.0 && (other.lo() + other.hi()).abs() < MAX_DIVISOR;
        // Short operands take the slower path, which sees that 6/3 is exact.
        let long = low_half(self.bits() | other.bits()) != 0;
        if moderate_divisor && long && ((p + r) + (q + s)).abs() < f64::INFINITY && self.cannot_underflow() {
            // The shift keeps the divisor's significand: only a power of two, which has none, divides exactly.
            Self::stepped(min(min(p, r), min(q, s)), max(max(p, r), max(q, s)), other.bits() << 12)
        } else {
            exceptional_quotient(self, other)
        }
    }
}

impl Add<f64> for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: f64) -> Self {
        self + Self::operand(other)
    }
}

impl Sub<f64> for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: f64) -> Self {
        self - Self::operand(other)
    }
}

impl Mul<f64> for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: f64) -> Self {
        let (p, q) = (self.lo() * other, self.hi() * other);
        if (p + q).abs() < f64::INFINITY && self.cannot_underflow() && cannot_underflow(other) {
            Self::stepped(min(p, q), max(p, q), lost_in_product(self.bits(), other.to_bits()))
        } else {
            exceptional_product(self, Self::operand(other))
        }
    }
}

impl Div<f64> for Interval {
    type Output = Self;

    #[inline]
    fn div(self, other: f64) -> Self {
        self / Self::operand(other)
    }
}

impl AddAssign for Interval {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Interval {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

//! Directed rounding of single floats, without changing the processor's rounding mode.
//!
//! Sums are correctly rounded. Products and quotients are at most one float further out, keep their sign, and are exact
//! when a bit test shows that they can be. Zero times infinity is zero, as it is for the bounds of intervals.
//!
//! The outward step is that of Rump, Zimmermann, Boldo and Melquiond, "Computing predecessor and successor in rounding
//! to nearest" (2009). Near zero it is 2⁻¹⁰²² instead, since processors are slow on subnormal numbers.

use crate::tight;

/// A little over half the relative spacing of floats, so that `x + STEP * |x|` rounds to the successor of `x`.
pub(crate) const STEP: f64 = f64::EPSILON / 2.0 * (1.0 + f64::EPSILON);

/// The least magnitude whose product with [`STEP`] is a normal number.
pub(crate) const TINY: f64 = power_of_two(-969);

#[inline]
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The lesser, in one instruction, unlike `f64::min`. Gives `b` if either is NaN.
#[inline]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The greater, in one instruction, unlike `f64::max`. Gives `b` if either is NaN.
#[inline]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// An amount that, added to `x` or taken from it, rounds to at least the neighbouring float.
#[inline]
fn gap(x: f64) -> f64 {
    max(x.abs(), TINY) * STEP
}

/// [`STEP`], or zero if no bit was `lost`. Arithmetic, since the compiler would turn a choice into a branch.
#[inline]
pub(crate) fn step_for(lost: u64) -> f64 {
    min((lost as i64 as f64).abs(), STEP)
}

/// Whether `x` is far enough from underflow and overflow for a relative step.
#[inline]
pub(crate) fn is_ordinary(x: f64) -> bool {
    (TINY..=f64::MAX).contains(&x.abs())
}

/// The bits of a float after its first 26 significant ones. If they are all zero, its square is exact.
///
/// Here and in [`lost_in_product`], the bits of several floats may be or-ed together to ask for all at once.
#[inline]
pub(crate) fn low_half(bits: u64) -> u64 {
    bits << 37
}

/// Zero if the product of floats with these bits is sure to fit: one is a power of two, or both are short.
#[inline]
pub(crate) fn lost_in_product(a: u64, b: u64) -> u64 {
    (a << 12).min(b << 12).min(low_half(a | b))
}

/// The next float above `x`, or about `x + 2⁻¹⁰²²` if that is more. An overflow to -∞ becomes finite.
#[inline]
pub fn up(x: f64) -> f64 {
    let x = max(f64::MIN, x);
    x + gap(x)
}

/// The next float below `x`, or about `x - 2⁻¹⁰²²` if that is less. An overflow to +∞ becomes finite.
#[inline]
pub fn down(x: f64) -> f64 {
    let x = min(f64::MAX, x);
    x - gap(x)
}

/// `a + b` rounded in the `direction` 1 or -1, except that an overflow stays infinite.
///
/// Taking the larger operand from the rounded sum is exact (Dekker), so one of the two differences has the sign of the
/// rounding error. The other cannot have the opposite sign, because rounding is monotone. That sign is a coin toss, so
/// it must not become a branch: a product with infinity makes it a mask for `min`, and `max` drops the NaN of a zero.
#[inline]
pub(crate) fn directed_sum(a: f64, b: f64, direction: f64) -> f64 {
    let sum = a + b;
    let outward = direction * f64::INFINITY;
    let mask = max((b - (sum - a)) * outward, max((a - (sum - b)) * outward, 0.0));
    sum + min(mask, min(max(sum.abs(), TINY), f64::MAX)) * (direction * STEP)
}

/// At least `a + b`.
#[inline]
pub fn add_up(a: f64, b: f64) -> f64 {
    let sum = directed_sum(a, b, 1.0);
    if sum > f64::NEG_INFINITY { sum } else { exceptional_sum_up(a, b) }
}

#[cold]
fn exceptional_sum_up(a: f64, b: f64) -> f64 {
    // Opposite infinities give NaN, for which `min` picks the infinity.
    if a.is_finite() && b.is_finite() { f64::MIN } else { min(a + b, f64::INFINITY) }
}

/// At most `a + b`.
#[inline]
pub fn add_down(a: f64, b: f64) -> f64 {
    0.0 - add_up(-a, -b)
}

/// At least `a - b`.
#[inline]
pub fn sub_up(a: f64, b: f64) -> f64 {
    add_up(a, -b)
}

/// At most `a - b`.
#[inline]
pub fn sub_down(a: f64, b: f64) -> f64 {
    add_down(a, -b)
}

/// At least `a * b`.
#[inline]
pub fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if is_ordinary(product) {
        product + product.abs() * step_for(lost_in_product(a.to_bits(), b.to_bits()))
    } else if a == 0.0 || b == 0.0 {
        0.0
    } else {
        tight::mul_up(a, b)
    }
}

/// At most `a * b`.
#[inline]
pub fn mul_down(a: f64, b: f64) -> f64 {
    0.0 - mul_up(-a, b)
}

/// At least `a / b`.
#[inline]
pub fn div_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if is_ordinary(quotient) {
        let unproved = (quotient * b != a) | (a.abs() < TINY);
        quotient + quotient.abs() * step_for(lost_in_product(quotient.to_bits(), b.to_bits()) | u64::from(unproved))
    } else if a == 0.0 {
        0.0
    } else {
        tight::div_up(a, b)
    }
}

/// At most `a / b`.
#[inline]
pub fn div_down(a: f64, b: f64) -> f64 {
    0.0 - div_up(-a, b)
}

//! Round numbers near a float. The solutions of people's models often are such numbers, and can be checked exactly.

use boxwise_interval::float;
use boxwise_model::exact::Rational;

/// The magnitudes that are taken as they are. Any other is first scaled by a power of ten, so that 2.5e-12 is round.
const PLAIN: std::ops::Range<f64> = 1e-3..1e9;
/// Beyond this denominator a fraction is no rounder than the float itself.
const MAX_DENOMINATOR: f64 = 1e8;

/// A fraction with a small denominator that is within about `reach` of a finite float; else that float.
pub(crate) fn roundest(x: f64, reach: f64) -> Rational {
    let exactly = |x: f64| Rational::from_float(x).unwrap_or(Rational::ZERO);
    if x.abs() <= reach {
        return Rational::ZERO;
    }
    let exponent =
        if PLAIN.contains(&x.abs()) { 0 } else { (float::ln(x.abs()) / std::f64::consts::LN_10).floor() as i32 };
    let unit = float::powi(10.0, exponent);
    let (target, reach) = (x / unit, reach / unit);
    // The convergents of the continued fraction by nearest whole numbers.
    let (mut rest, mut last, mut fraction) = (target, (0.0, 1.0), (1.0, 0.0));
    while rest.is_finite() && f64::abs(fraction.1) <= MAX_DENOMINATOR {
        let whole = rest.round();
        (last, fraction) = (fraction, (whole * fraction.0 + last.0, whole * fraction.1 + last.1));
        if (fraction.0 / fraction.1 - target).abs() <= reach {
            let scale = Rational::from(10).powi(exponent).unwrap_or(Rational::ONE);
            return &(&exactly(fraction.0) / &exactly(fraction.1)) * &scale;
        }
        rest = 1.0 / (rest - whole);
    }
    exactly(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_near_a_fraction_is_taken_for_it() {
        let fraction = |numerator: i32, denominator: i32| &Rational::from(numerator) / &Rational::from(denominator);
        assert_eq!(roundest(1.599_999_999_999_7, 1e-9), fraction(8, 5));
        assert_eq!(roundest(-7.0 / 13.0 + 1e-12, 1e-9), fraction(-7, 13));
        assert_eq!(roundest(123.4567, 1e-12), fraction(1_234_567, 10_000));
        assert_eq!(Some(roundest(2.500_000_000_1e-12, 1e-20)), Rational::from_decimal("25", -13));
        assert_eq!(roundest(-3e-13, 1e-12), Rational::ZERO);
    }
}

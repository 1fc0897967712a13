//! Functions with a removable singularity at zero, where their defining formulas would give wide intervals.

use crate::Interval;
use crate::elementary::FROM_ONE;

/// Encloses 1/e, where `x ln x` has its minimum of -1/e.
pub(crate) const INVERSE_E: Interval = Interval::new(0.367_879_441_171_442_3, 0.367_879_441_171_442_33);

/// `sinc` falls from zero to here, just short of its first minimum.
const SINC_FALLS_UNTIL: f64 = 4.4934;

/// Holds `sinc` from [`SINC_FALLS_UNTIL`] on: its first minimum and the maximum after that, rounded outward.
const SINC_TAIL: Interval = Interval::new(-0.217_233_628_211_222, 0.128_374_553_525_9);

/// Under this, `sinc` and `atanhc` differ from 1 by less than x²/2, or 5e-17. The floats next to 1 are at least 1.1e-16
/// away, so they enclose the value.
const NEGLIGIBLE: f64 = 1e-8;

/// Up to here `atanhccc` is summed as a series, since its formula cancels. Each term is under a quarter of the last.
const SERIES_UNTIL: f64 = 0.5;

/// The tail after this many terms is under 4⁻²⁸, less than a rounding error. It is enclosed, not dropped.
const SERIES_TERMS: i32 = 28;

/// `x ln x` at a finite `x >= 0`.
pub(crate) fn xlnx_at(x: f64) -> Interval {
    if x == 0.0 { Interval::ZERO } else { Interval::point(x).ln() * x }
}

/// `sinc` at a finite `x >= 0`.
fn sinc_at(x: f64) -> Interval {
    match x {
        0.0 => Interval::ONE,
        ..NEGLIGIBLE => Interval::new(1.0_f64.next_down(), 1.0),
        _ => (Interval::point(x).sin() / x).min(Interval::ONE),
    }
}

/// `atanhc` at `0 <= x < 1`.
fn atanhc_at(x: f64) -> Interval {
    match x {
        0.0 => Interval::ONE,
        ..NEGLIGIBLE => Interval::new(1.0, 1.0_f64.next_up()),
        _ => (Interval::point(x).atanh() / x).intersect(FROM_ONE),
    }
}

/// `atanhccc` at `0 <= x < 1`.
fn atanhccc_at(x: f64) -> Interval {
    let x = Interval::point(x);
    if x.lo() > SERIES_UNTIL {
        return (x.atanh() - x) / x.powi(3);
    }
    // The series 1/3 + x²/5 + x⁴/7 + ..., whose tail, divided by its first power of x, is below 1.
    let square = x.sqr();
    (0..SERIES_TERMS)
        .rev()
        .fold(Interval::new(0.0, 1.0), |tail, k| tail * square + Interval::ONE / f64::from(2 * k + 3))
}

impl Interval {
    /// `x ln x`, defined from zero upward and 0 at zero.
    pub fn xlnx(self) -> Self {
        let x = self.intersect(Self::NON_NEGATIVE);
        if x.is_empty() {
            return x;
        }
        let left = xlnx_at(x.lo());
        if x.is_point() {
            return left;
        }
        let right = if x.hi().is_finite() { xlnx_at(x.hi()) } else { Self::new(f64::MAX, f64::INFINITY) };
        let ends = left.hull(right);
        if x.intersect(INVERSE_E).is_empty() { ends } else { Self::new(-INVERSE_E.hi(), ends.hi()) }
    }

    /// `sin(x) / x`, and 1 at zero.
    pub fn sinc(self) -> Self {
        let ends = |x: Self| if x.is_empty() { x } else { sinc_at(x.lo()).hull(sinc_at(x.hi())) };
        let head = self.abs().intersect(Self::new(0.0, SINC_FALLS_UNTIL));
        let tail = self.abs().intersect(Self::new(SINC_FALLS_UNTIL, f64::INFINITY));
        let sin = tail.sin();
        let may_turn = (tail * tail.cos() - sin).contains(0.0);
        ends(head).hull(if may_turn { (sin / tail).intersect(SINC_TAIL) } else { ends(tail) })
    }

    /// `atanh(x) / x`, and 1 at zero. Defined strictly between -1 and 1.
    pub fn atanhc(self) -> Self {
        self.rising_to_poles(atanhc_at)
    }

    /// `(atanh(x) - x) / x³`, and 1/3 at zero. Defined strictly between -1 and 1.
    pub fn atanhccc(self) -> Self {
        self.rising_to_poles(atanhccc_at)
    }

    /// The image under an even function that rises from zero to a pole at 1.
    fn rising_to_poles(self, at: fn(f64) -> Self) -> Self {
        if self.mig() >= 1.0 {
            return Self::EMPTY;
        }
        Self::new(at(self.mig()).lo(), if self.mag() < 1.0 { at(self.mag()).hi() } else { f64::INFINITY })
    }
}

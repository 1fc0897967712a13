//! Reverses of the functions that have no inverse in closed form. Floats guess each cut, and intervals prove it.

use std::f64::consts::E;

use crate::special::{INVERSE_E, xlnx_at};
use crate::{Interval, float};

/// Narrows `x` in `sinc(x) = result`.
pub fn sinc(result: Interval, x: Interval) -> Interval {
    shave_even(Interval::sinc, result, x)
}

/// Narrows `x` in `atanhc(x) = result`.
pub fn atanhc(result: Interval, x: Interval) -> Interval {
    shave_even(Interval::atanhc, result, x.within_open_unit())
}

/// Narrows `x` in `atanhccc(x) = result`.
pub fn atanhccc(result: Interval, x: Interval) -> Interval {
    shave_even(Interval::atanhccc, result, x.within_open_unit())
}

/// Cuts from each end of `|x|` the longest slice on which the even function `f` misses `result`.
fn shave_even(f: fn(Interval) -> Interval, result: Interval, x: Interval) -> Interval {
    let misses = |lo: f64, hi: f64| f(Interval::new(lo, hi)).intersect(result).is_empty();
    let (near, far) = (x.mig(), x.mag());
    if misses(near, far) {
        return Interval::EMPTY;
    }
    let near = furthest(near, far, |cut| misses(near, cut));
    let far = furthest(far, near, |cut| misses(cut, far));
    super::abs(Interval::new(near, far), x)
}

/// A float between `from` and `to` that passes, as far from `from` as bisection finds; or else `from`. Neither may be
/// negative, so that their bits are in the order of their values.
fn furthest(from: f64, to: f64, passes: impl Fn(f64) -> bool) -> f64 {
    if !passes(from) {
        return from;
    }
    let (mut good, mut bad) = (from.to_bits(), to.to_bits());
    while good.abs_diff(bad) > 1 {
        let middle = good.midpoint(bad);
        if passes(f64::from_bits(middle)) { good = middle } else { bad = middle }
    }
    f64::from_bits(good)
}

/// Narrows `x` in `x ln x = result`.
///
/// The function is convex. So it exceeds `result` outside one interval, and falls short of it inside another.
pub fn xlnx(result: Interval, x: Interval) -> Interval {
    let x = x.intersect(Interval::NON_NEGATIVE);
    if x.is_empty() || result.hi() < -INVERSE_E.hi() {
        return Interval::EMPTY;
    }
    let (floor, ceiling) = (result.lo(), result.hi());
    let (mut lo, mut hi) = (x.lo(), x.hi());
    let left = xlnx_at(lo);
    let right = if hi.is_finite() { xlnx_at(hi) } else { Interval::new(f64::MAX, f64::INFINITY) };
    if left.lo() > ceiling {
        if lo >= INVERSE_E.hi() {
            return Interval::EMPTY;
        }
        let proved = |t: f64| t <= INVERSE_E.lo() && xlnx_at(t).lo() >= ceiling;
        lo = nudge(falling_root(ceiling), -1.0, proved).unwrap_or(lo);
    } else if left.hi() < floor {
        lo = nudge(rising_root(floor), -1.0, |t| xlnx_at(t).hi() <= floor).unwrap_or(lo);
    }
    if right.lo() > ceiling {
        if hi <= INVERSE_E.lo() {
            return Interval::EMPTY;
        }
        let proved = |t: f64| t >= INVERSE_E.hi() && xlnx_at(t).lo() >= ceiling;
        hi = nudge(rising_root(ceiling), 1.0, proved).unwrap_or(hi);
    } else if right.hi() < floor {
        if left.hi() < floor {
            return Interval::EMPTY;
        }
        hi = nudge(falling_root(floor), 1.0, |t| xlnx_at(t).hi() <= floor).unwrap_or(hi);
    }
    x.intersect(Interval::new(lo, hi))
}

/// Moves `guess` in `direction` by ever larger steps until it is proved. The steps, like the tolerances of the root
/// finders below, only decide how tight the cut is: `proved` checks it in intervals.
fn nudge(guess: f64, direction: f64, proved: impl Fn(f64) -> bool) -> Option<f64> {
    [1e-15, 1e-13, 1e-10, 1e-7, 1e-3]
        .into_iter()
        .map(|step| guess + guess * step * direction)
        .find(|&t| (0.0..f64::INFINITY).contains(&t) && proved(t))
}

/// About the solution of `t ln t = value` below 1/e.
fn falling_root(value: f64) -> f64 {
    if value >= 0.0 {
        0.0
    } else if value > -0.25 {
        let log = -float::ln(-value);
        newton(-value / (log + float::ln(log)), value)
    } else {
        root_near_minimum(value, -1.0)
    }
}

/// About the solution of `t ln t = value` above 1/e.
fn rising_root(value: f64) -> f64 {
    if value > 3.0 { newton(value / float::ln(value), value) } else { root_near_minimum(value, 1.0) }
}

/// Starts from the series at the minimum, which is better than Newton's method where the slope nearly vanishes.
fn root_near_minimum(value: f64, side: f64) -> f64 {
    let s = side * (2.0 * (1.0 + E * value)).max(0.0).sqrt();
    let guess = (1.0 + s + s * s / 6.0) / E;
    if s.abs() < 1e-4 { guess } else { newton(guess, value) }
}

fn newton(mut t: f64, value: f64) -> f64 {
    for _ in 0..8 {
        let previous = t;
        t = (t + value) / (1.0 + float::ln(t));
        if (t - previous).abs() < 1e-9 * t {
            break;
        }
    }
    t
}

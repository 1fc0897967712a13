//! The circular functions and their inverses.
//!
//! The quadrants of an interval's bounds tell which extrema and poles lie between them, for arguments of any size.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI, TAU};

use crate::elementary::{UNIT, bracket};
use crate::round::{max, min};
use crate::{Interval, float};

/// The two floats around π/2.
pub(crate) const HALF_PI: Interval = Interval::new(FRAC_PI_2, FRAC_PI_2.next_up());

/// The range of `asin` and `atan`.
pub(crate) const RIGHT_HALF_TURN: Interval = Interval::new(-HALF_PI.hi(), HALF_PI.hi());

/// The range of `acos`.
pub(crate) const UPPER_HALF_TURN: Interval = Interval::new(0.0, Interval::PI.hi());

/// Up to this many quarter turns, a float product tells the quadrant. Its two roundings, of 2/π and of the product, err
/// by at most 2⁻⁵² of it, which is under 2.3e-7.
const MAX_QUARTER_TURNS: f64 = 1e9;

/// A count of quarter turns that is further than this from a whole number is on the right side of it, as that is four
/// times its error. Any nearer, and the signs of the sine and cosine decide.
const QUADRANT_MARGIN: f64 = 1e-6;

/// `floor(x / (π/2))` modulo 4, for a finite `x`.
#[inline]
fn quadrant(x: f64) -> u32 {
    let turns = x.abs() * FRAC_2_PI;
    if turns < MAX_QUARTER_TURNS {
        let whole = turns as u32;
        let fraction = turns - f64::from(whole);
        if (whole == 0 || fraction > QUADRANT_MARGIN) && fraction < 1.0 - QUADRANT_MARGIN {
            return if x < 0.0 { !whole & 3 } else { whole & 3 };
        }
    }
    match float::sin_cos(x) {
        (sin, cos) if sin >= 0.0 => u32::from(cos < 0.0),
        (_, cos) => 2 + u32::from(cos > 0.0),
    }
}

impl Interval {
    /// The quadrant of the lower bound, and how many quadrants begin within the interval. A count of 4 means 4 or more.
    #[inline]
    fn quadrants(self) -> (u32, u32) {
        let width = self.hi() - self.lo();
        if width >= TAU {
            return (0, 4);
        }
        let first = quadrant(self.lo());
        let entered = quadrant(self.hi()).wrapping_sub(first) & 3;
        (first, if entered == 0 && width > PI { 4 } else { entered })
    }

    /// The image under a sine or cosine, whose maximum begins the quadrant `peak`.
    #[inline]
    fn wave(self, f: impl Fn(f64) -> f64, peak: u32) -> Self {
        if self.is_empty() {
            return self;
        }
        let at = |x: f64| bracket(f(x), x == 0.0);
        let (lo, hi) = if self.is_point() {
            at(self.lo())
        } else {
            let (first, entered) = self.quadrants();
            let enters = |quadrant: u32| (quadrant + 3 - first) & 3 < entered;
            if enters(peak) && enters(peak + 2) {
                return UNIT;
            }
            let (a, b) = (at(self.lo()), at(self.hi()));
            (if enters(peak + 2) { -1.0 } else { min(a.0, b.0) }, if enters(peak) { 1.0 } else { max(a.1, b.1) })
        };
        Self::ordered(max(lo, -1.0), min(hi, 1.0))
    }

    /// The sine.
    pub fn sin(self) -> Self {
        self.wave(float::sin, 1)
    }

    /// The cosine.
    pub fn cos(self) -> Self {
        self.wave(float::cos, 0)
    }

    /// The tangent; the whole line across a pole.
    pub fn tan(self) -> Self {
        if self.is_empty() {
            return self;
        }
        match self.quadrants() {
            (_, 0) | (1 | 3, 1) => self.increasing(float::tan, 0.0),
            _ => Self::ENTIRE,
        }
    }

    /// The inverse sine, defined from -1 to 1.
    pub fn asin(self) -> Self {
        self.intersect(UNIT).increasing(float::asin, 0.0)
    }

    /// The inverse cosine, defined from -1 to 1.
    pub fn acos(self) -> Self {
        (-self).intersect(UNIT).increasing(|x| float::acos(-x), -1.0)
    }

    /// The inverse tangent.
    pub fn atan(self) -> Self {
        self.increasing(float::atan, 0.0)
    }

    /// The angle of the point (`x`, `self`), above -π and at most π. The origin has none.
    pub fn atan2(self, x: Self) -> Self {
        let above = upper_angle(self.intersect(Self::NON_NEGATIVE), x);
        if self.lo() < 0.0 { above.hull(-upper_angle((-self).intersect(Self::NON_NEGATIVE), x)) } else { above }
    }
}

/// `atan2` for a `y` that is not negative.
fn upper_angle(y: Interval, x: Interval) -> Interval {
    if y.is_empty() || x.is_empty() {
        return Interval::EMPTY;
    }
    if y.hi() == 0.0 {
        let right = if x.hi() > 0.0 { Interval::ZERO } else { Interval::EMPTY };
        return if x.lo() < 0.0 { right.hull(Interval::PI) } else { right };
    }
    let at = |y: f64, x: f64| bracket(float::atan2(y, x), y == 0.0 && x > 0.0);
    let least = at(if x.hi() > 0.0 { y.mig() } else { y.hi() }, x.hi());
    let greatest = at(if x.lo() < 0.0 { y.mig() } else { y.hi() }, x.lo());
    Interval::ordered(max(least.0, 0.0), greatest.1)
}

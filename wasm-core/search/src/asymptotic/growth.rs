//! Orders of growth: the functions `e^(rate·t) · t^power · (ln t)^log`.

use std::cmp::Ordering;

use boxwise_interval::Interval;

/// The least `t`. It is above 1, so that `ln t` and with it every order of growth is positive.
pub(crate) const LEAST_SCALE: f64 = 2.0;

/// An exponent that is not a point stands for some number in it, which may differ from one point of a box to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Growth {
    pub rate: Interval,
    pub power: Interval,
    pub log: Interval,
}

impl Growth {
    pub const CONSTANT: Self = Self { rate: Interval::ZERO, power: Interval::ZERO, log: Interval::ZERO };
    pub const LINEAR: Self = Self { power: Interval::ONE, ..Self::CONSTANT };
    pub const RECIPROCAL: Self = Self { power: Interval::point(-1.0), ..Self::CONSTANT };
    pub const LOGARITHM: Self = Self { log: Interval::ONE, ..Self::CONSTANT };

    pub fn times(self, other: Self) -> Self {
        Self { rate: self.rate + other.rate, power: self.power + other.power, log: self.log + other.log }
    }

    pub fn over(self, other: Self) -> Self {
        Self { rate: self.rate - other.rate, power: self.power - other.power, log: self.log - other.log }
    }

    pub fn raised(self, exponent: Interval) -> Self {
        let [rate, power, log] = [self.rate, self.power, self.log].map(|own| own.mul_tight(exponent));
        Self { rate, power, log }
    }

    /// Whether the two are surely the same function. Equal enclosures of an exponent do not show that.
    pub fn is(self, other: Self) -> bool {
        self == other && self.rate.is_point() && self.power.is_point() && self.log.is_point()
    }

    /// Which grows faster, as far as can be told. A wrong order makes an enclosure wide, never false.
    pub fn compare(self, other: Self) -> Ordering {
        let by = |a: Interval, b: Interval| (a.mid() + 0.0).total_cmp(&(b.mid() + 0.0));
        by(self.rate, other.rate).then(by(self.power, other.power)).then(by(self.log, other.log))
    }

    /// Encloses its values for all `t` in a range, which starts at [`LEAST_SCALE`] or later.
    pub fn range(self, t: Interval) -> Interval {
        if self.rate == Interval::ZERO && self.log == Interval::ZERO {
            let whole = self.power.is_point() && self.power.lo() == f64::from(self.power.lo() as i8);
            return if whole { t.powi(self.power.lo() as i32) } else { t.powf(self.power) };
        }
        let logarithm = |t: Interval| self.rate * t + self.power * t.ln() + self.log * t.ln().ln();
        // The factors may pull opposite ways. This derivative of the logarithm, by ln t, tells which one wins.
        let slope = self.rate * t + self.power + self.log / t.ln();
        let start = logarithm(Interval::point(t.lo()));
        let least = if slope.lo() >= 0.0 { start.lo() } else { f64::NEG_INFINITY };
        let most = if slope.hi() <= 0.0 { start.hi() } else { f64::INFINITY };
        logarithm(t).intersect(Interval::new(least, most)).exp()
    }
}

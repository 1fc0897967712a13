//! Decimal text in and out, rounded outward.
//!
//! Every float has a finite decimal expansion, which the standard library prints exactly. Comparing or cutting those
//! digits decides each rounding.

use std::cmp::Ordering;
use std::fmt;

use crate::Interval;

/// No float has more significant decimal digits.
const MAX_DIGITS: usize = 767;

/// This many digits tell any two floats apart, so more would not move a rounded bound past another float.
const ROUND_TRIP_DIGITS: usize = 17;

/// A positive number `d.ddd * 10^exponent`. The derived order is that of the numbers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Decimal {
    exponent: i64,
    /// Neither the first nor the last is 0. There are none for the number zero, which is never compared.
    digits: String,
}

impl Decimal {
    /// Reads an unsigned literal such as `12`, `.5`, `5.` or `1.5E-3`.
    fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let (negative, exponent) = split_sign(exponent);
        let all = [whole, fraction].concat();
        if [&all, exponent].iter().any(|part| part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit())) {
            return None;
        }
        let exponent = exponent.bytes().fold(0, |sum: i64, digit| (sum * 10 + i64::from(digit - b'0')).min(1 << 50));
        let significant = all.trim_start_matches('0');
        let shift = significant.len() as i64 - fraction.len() as i64 - 1;
        let mut digits = significant.trim_end_matches('0').to_owned();
        if digits.len() > MAX_DIGITS + 1 {
            // No float lies between the number and this stand-in.
            digits.truncate(MAX_DIGITS + 1);
            digits.push('1');
        }
        Some(Self { exponent: shift + if negative { -exponent } else { exponent }, digits })
    }

    /// The magnitude of a finite float, exactly.
    fn exact(x: f64) -> Self {
        Self::printed(&format!("{:.*e}", MAX_DIGITS, x.abs()))
    }

    /// The shortest digits that read back as the magnitude of a finite float.
    fn shortest(x: f64) -> Self {
        Self::printed(&format!("{:e}", x.abs()))
    }

    fn printed(text: &str) -> Self {
        Self::parse(text).expect("a finite float prints as a literal")
    }

    fn enclose(&self) -> Interval {
        if self.digits.is_empty() {
            return Interval::ZERO;
        }
        let scale = self.exponent + 1 - self.digits.len() as i64;
        if let (..=15, -22..=22, Ok(whole)) = (self.digits.len(), scale, self.digits.parse::<u64>()) {
            // Both operands are floats, so one tight operation gives the tightest enclosure.
            let whole = Interval::point(whole as f64);
            let power = Interval::point((0..scale.abs()).fold(1.0, |power, _| power * 10.0));
            return if scale < 0 { whole.div_tight(power) } else { whole.mul_tight(power) };
        }
        let literal = format!("0.{}e{}", self.digits, (self.exponent + 1).clamp(-400, 400));
        let nearest = literal.parse::<f64>().expect("digits and an exponent are a float");
        let nearest = nearest.clamp(0.0_f64.next_up(), f64::MAX);
        // Rounding to more digits than this number has cannot carry the float past it. All digits take far longer.
        let rounded = Self::printed(&format!("{nearest:.*e}", self.digits.len() + 12));
        match self.cmp(&rounded).then_with(|| self.cmp(&Self::exact(nearest))) {
            Ordering::Less => Interval::new(nearest.next_down(), nearest),
            Ordering::Equal => Interval::point(nearest),
            Ordering::Greater => Interval::new(nearest, nearest.next_up()),
        }
    }

    /// Keeps `count` digits, rounding toward zero or away from it.
    fn cut(mut self, count: usize, away: bool) -> Self {
        if self.digits.len() <= count {
            return self;
        }
        self.digits.truncate(count);
        self.digits.truncate(self.digits.trim_end_matches(if away { '9' } else { '0' }).len());
        if away {
            let last = self.digits.pop();
            self.digits.push(last.map_or('1', |digit| char::from(digit as u8 + 1)));
            self.exponent += i64::from(last.is_none());
        }
        self
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { digits, exponent } = self;
        let (whole, fraction, suffix) = match *exponent {
            -4..0 => ("0".to_owned(), "0".repeat((-exponent - 1) as usize) + digits, String::new()),
            0..10 => {
                let places = *exponent as usize + 1;
                let (whole, fraction) = digits.split_at(places.min(digits.len()));
                (format!("{whole:0<places$}"), fraction.to_owned(), String::new())
            }
            _ => (digits[..1].to_owned(), digits[1..].to_owned(), format!("e{exponent}")),
        };
        write!(formatter, "{whole}{}{fraction}{suffix}", if fraction.is_empty() { "" } else { "." })
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

fn format_with(x: f64, magnitude: impl Fn(f64) -> Decimal) -> String {
    if x == 0.0 {
        "0".to_owned()
    } else if x.is_finite() {
        format!("{}{}", if x < 0.0 { "-" } else { "" }, magnitude(x))
    } else {
        x.to_string()
    }
}

/// The greatest number of at most `digits` significant digits (at least one) that is not above `x`.
pub fn format_down(x: f64, digits: usize) -> String {
    format_with(x, |x| Decimal::exact(x).cut(digits.max(1), x < 0.0))
}

/// The least number of at most `digits` significant digits (at least one) that is not below `x`.
pub fn format_up(x: f64, digits: usize) -> String {
    format_with(x, |x| Decimal::exact(x).cut(digits.max(1), x > 0.0))
}

impl Interval {
    /// The tightest enclosure of a decimal number such as `-12`, `.5`, `5.` or `1.5E-3`; `None` for any other text.
    pub fn from_decimal(text: &str) -> Option<Self> {
        let (negative, text) = split_sign(text);
        let magnitude = Decimal::parse(text)?.enclose();
        Some(if negative { -magnitude } else { magnitude })
    }

    /// The fewest digits, from `least` on, with which a box can be rounded outward and still meet none of the `others`.
    /// If it meets one as it is, they are enough to write it exactly.
    ///
    /// Where the boxes together hold every solution, the rounded box then holds no solution that the box lacks.
    #[doc(hidden)]
    pub fn digits_apart<'a>(sides: &[Self], others: impl Iterator<Item = &'a [Self]>, least: usize) -> usize {
        let rounded = |digits: usize| -> Vec<Self> {
            let end = |text: String| Self::from_decimal(&text).unwrap_or(Self::ENTIRE);
            let side = |side: &Self| {
                Self::new(end(format_down(side.lo(), digits)).lo(), end(format_up(side.hi(), digits)).hi())
            };
            sides.iter().map(side).collect()
        };
        let (mut digits, mut printed) = (least, rounded(least));
        for other in others {
            while printed.iter().zip(other).all(|(side, other)| !side.intersect(*other).is_empty()) {
                if digits >= ROUND_TRIP_DIGITS {
                    return MAX_DIGITS;
                }
                digits += 1;
                printed = rounded(digits);
            }
        }
        digits
    }
}

/// Writes `[lo, hi]` or `[empty]`. A precision counts significant digits and rounds outward; without one, each bound
/// has the shortest digits that read back as the same float.
impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return formatter.write_str("[empty]");
        }
        let (lo, hi) = match formatter.precision() {
            Some(digits) => (format_down(self.lo(), digits), format_up(self.hi(), digits)),
            None => (format_with(self.lo(), Decimal::shortest), format_with(self.hi(), Decimal::shortest)),
        };
        write!(formatter, "[{lo}, {hi}]")
    }
}

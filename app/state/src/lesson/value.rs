//! What a fact comes to, and how that is written.

use boxwise_core::Interval;

use crate::numbers::{about, count, digits_for, down, interval, percent, up};

/// The digits of a number, unless a lesson asks for others. The inspector shows as many.
const DIGITS: usize = 4;

/// The value of a fact.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A whole number.
    Whole(i64),
    /// A number that is no bound, and is rounded to the nearest.
    Number(f64),
    /// A lower bound, which is rounded down.
    Lower(f64),
    /// An upper bound, which is rounded up.
    Upper(f64),
    /// A share from 0 to 1, which is written and predicted in percent.
    Share(f64),
    /// An interval, which is rounded outward.
    Interval(Interval),
    /// A word or a sentence.
    Words(String),
}

impl Value {
    pub(super) fn count(count: usize) -> Self {
        Self::Whole(count as i64)
    }

    /// The number that a prediction is set against, if it is one.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Whole(whole) => Some(whole as f64),
            Self::Number(number) | Self::Lower(number) | Self::Upper(number) => Some(number),
            Self::Share(share) => Some(100.0 * share),
            Self::Interval(range) => range.is_point().then(|| range.lo()),
            Self::Words(_) => None,
        }
    }

    /// As a text has it, but rounded to the nearest even if it is a bound. That hides the rounding errors by which a
    /// solver's result differs from a student's.
    pub(super) fn rounded(&self, digits: Option<usize>) -> String {
        let chosen = digits.unwrap_or(DIGITS);
        match *self {
            Self::Lower(bound) | Self::Upper(bound) => about(bound, chosen),
            Self::Interval(range) if !range.is_empty() && !range.is_point() => {
                let is_noise = |end: f64| range.is_bounded() && end.abs() < range.mag() * 0.1f64.powi(chosen as i32);
                let [lo, hi] = [range.lo(), range.hi()].map(|end| about(if is_noise(end) { 0.0 } else { end }, chosen));
                format!("[{lo}, {hi}]")
            }
            _ => self.written(digits),
        }
    }

    /// As a text has it.
    pub(super) fn written(&self, digits: Option<usize>) -> String {
        let chosen = digits.unwrap_or(DIGITS);
        match *self {
            Self::Whole(whole) => format!("{}{}", if whole < 0 { "−" } else { "" }, count(whole.unsigned_abs())),
            Self::Number(number) => about(number, chosen),
            Self::Lower(bound) => down(bound, chosen),
            Self::Upper(bound) => up(bound, chosen),
            Self::Share(share) if digits.is_none() => percent(share),
            Self::Share(share) => format!("{}%", about(100.0 * share, chosen)),
            Self::Interval(range) if range.is_point() => about(range.lo(), chosen),
            Self::Interval(range) => interval(range, digits.unwrap_or_else(|| digits_for(range, DIGITS, 10))),
            Self::Words(ref words) => words.clone(),
        }
    }
}

/// A number as a person types it: also with a typographic minus, a decimal comma or a percent sign, or as a fraction.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    let text =
        text.trim().trim_end_matches('%').replace(' ', "").replace('−', "-").replace(',', ".").replace('∞', "inf");
    let number = match text.split_once('/') {
        Some((above, below)) => above.parse::<f64>().ok()? / below.parse::<f64>().ok()?,
        None => text.parse().ok()?,
    };
    Some(number).filter(|number| !number.is_nan())
}

//! Numbers and lists as they stand in a sentence. What is between backticks is set off from the prose.

use boxwise_core::Interval;

use crate::numbers::{about, digits_for, down, interval, up};

/// A list names this many things, and counts the rest.
const MAX_NAMED: usize = 3;

/// The digits that show an interval's width.
pub fn digits(range: Interval) -> usize {
    if range.is_bounded() && !range.is_point() { digits_for(range, 4, 17) } else { 6 }
}

/// The digits that tell two numbers apart.
pub fn digits_between(a: f64, b: f64) -> usize {
    digits(Interval::new(a.min(b), a.max(b)))
}

/// An interval rounded outward, or the one number in it.
pub fn span(range: Interval, digits: usize) -> String {
    let lo = down(range.lo(), digits);
    if range.is_point() && lo == up(range.hi(), digits) { lo } else { interval(range, digits) }
}

/// An interval, with the digits that suit it.
pub fn bare(range: Interval) -> String {
    span(range, digits(range))
}

/// An interval in a sentence.
pub fn range(range: Interval) -> String {
    format!("`{}`", bare(range))
}

/// An interval in a sentence whose width is beside the point, such as a slope that is constant but for rounding.
pub fn factor(range: Interval) -> String {
    format!("`{}`", span(range, digits(range).min(5)))
}

/// A number rounded to the nearest, which is therefore not to be used as a bound.
pub fn number(value: f64) -> String {
    about(value, 4)
}

/// "be 0", "be at most 3" or "lie in [1, 2]".
pub fn be(allowed: Interval, digits: usize) -> String {
    match (allowed.lo().is_finite(), allowed.hi().is_finite()) {
        (false, true) => format!("be at most `{}`", up(allowed.hi(), digits)),
        (true, false) => format!("be at least `{}`", down(allowed.lo(), digits)),
        _ if allowed.is_point() => format!("be `{}`", span(allowed, digits)),
        _ => format!("lie in `{}`", span(allowed, digits)),
    }
}

/// The digits that show two intervals to be apart, if they are.
pub fn digits_apart(a: Interval, b: Interval) -> usize {
    let (left, right) = if a.hi() < b.lo() { (a, b) } else { (b, a) };
    digits(a).max(if left.hi() < right.lo() { digits_between(left.hi(), right.lo()) } else { 0 })
}

/// "from [0, 2] to [1, 2]", with the digits that show the difference.
pub fn shrinking(old: Interval, new: Interval) -> String {
    let least = digits(old).max(digits(new));
    let digits = (least..17).find(|&digits| span(old, digits) != span(new, digits)).unwrap_or(17);
    format!("from `{}` to `{}`", span(old, digits), span(new, digits))
}

/// "a, b and c", or "a, b, c and 5 more".
pub fn list(items: &mut dyn Iterator<Item = String>) -> String {
    let mut named: Vec<_> = items.take(MAX_NAMED + 1).collect();
    let more = items.count();
    match named.pop() {
        Some(_) if more > 0 => format!("{} and {} more", named.join(", "), more + 1),
        Some(last) if !named.is_empty() => format!("{} and {last}", named.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A text with its first letter in upper case.
pub fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

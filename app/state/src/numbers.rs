//! Numbers for display. Bounds are rounded outward, so that what is shown still encloses the truth.

use boxwise_core::Interval;
use boxwise_core::search::{Solution, Verdict};
use boxwise_interval::{format_down, format_up};

fn typeset(number: &str) -> String {
    number.replace("inf", "∞").replace('-', "−")
}

/// A number of at most `digits` digits that is not above `value`.
pub fn down(value: f64, digits: usize) -> String {
    typeset(&format_down(value, digits))
}

/// A number of at most `digits` digits that is not below `value`.
pub fn up(value: f64, digits: usize) -> String {
    typeset(&format_up(value, digits))
}

/// An enclosure of an interval, with `digits` digits.
pub fn interval(interval: Interval, digits: usize) -> String {
    if interval.is_empty() {
        return "empty".to_owned();
    }
    format!("[{}, {}]", down(interval.lo(), digits), up(interval.hi(), digits))
}

/// The digits that show an interval's width to about two figures, from `least` to `most`.
pub fn digits_for(interval: Interval, least: usize, most: usize) -> usize {
    let shared = (interval.mag() / interval.width()).log10();
    if shared.is_finite() { ((shared.ceil() + 2.0) as usize).clamp(least, most) } else { most }
}

/// The digits, from `least` on, with which one of an answer's boxes keeps its verdict. Rounded too far, a `unique` box
/// could take in another's solution.
pub fn digits_for_box(boxes: &[Solution], index: usize, least: usize) -> usize {
    let others = boxes.iter().enumerate().filter(|&(at, _)| at != index).map(|(_, other)| &other.bounds[..]);
    match &boxes[index] {
        Solution { verdict: Verdict::Unique, bounds, .. } => Interval::digits_apart(bounds, others, least),
        _ => least,
    }
}

/// A value that is no bound, such as a point's coordinate, rounded to the nearest.
pub fn about(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits.max(1) - 1).parse().unwrap_or(value);
    let plain = is_plain(rounded);
    typeset(&if plain { format!("{}", rounded + 0.0) } else { format!("{rounded:e}") })
}

/// Whether a number reads better without an exponent: it has at most three zeros after the point, or seven digits before.
fn is_plain(value: f64) -> bool {
    value == 0.0 || (1e-4..1e7).contains(&value.abs())
}

/// A number for a field or a model, in the shortest text that reads back as the same float.
pub fn as_typed(value: f64) -> String {
    if is_plain(value) { value.to_string() } else { format!("{value:e}") }
}

/// A whole number with its thousands set apart.
pub fn count(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

/// A count in at most three figures, as in "12.5k".
pub fn compact(value: u64) -> String {
    let rounded: f64 = format!("{:.2e}", value as f64).parse().unwrap_or(0.0);
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (unit, prefix) = units.into_iter().find(|&(unit, _)| rounded >= unit).unwrap_or((1.0, ""));
    format!("{}{prefix}", about(rounded / unit, 3))
}

/// A count and its noun, as in "1 box" and "2 boxes".
pub fn counted(value: u64, one: &str, many: &str) -> String {
    format!("{} {}", count(value), if value == 1 { one } else { many })
}

/// A length of time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-4 => "< 0.1 ms".to_owned(),
        ..0.01 => format!("{:.1} ms", seconds * 1e3),
        ..0.9995 => format!("{:.0} ms", seconds * 1e3),
        ..60.0 => format!("{seconds:.1} s"),
        ..3600.0 => format!("{} min {} s", seconds as u64 / 60, seconds as u64 % 60),
        _ => format!("{} h {} min", seconds as u64 / 3600, seconds as u64 % 3600 / 60),
    }
}

/// How long ago something was.
pub fn ago(seconds: f64) -> String {
    match seconds {
        ..60.0 => "just now".to_owned(),
        ..3600.0 => format!("{} min ago", seconds as u64 / 60),
        ..86400.0 => format!("{} h ago", seconds as u64 / 3600),
        _ => format!("{} ago", counted(seconds as u64 / 86400, "day", "days")),
    }
}

/// A share in whole percent that says 0 and 100 only when they are exact.
pub fn percent(share: f64) -> String {
    match share {
        _ if share > 0.0 && share < 0.01 => "< 1%".to_owned(),
        _ if share > 0.99 && share < 1.0 => "> 99%".to_owned(),
        _ => format!("{:.0}%", share * 100.0),
    }
}

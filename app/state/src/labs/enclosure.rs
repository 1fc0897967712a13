//! What the user has set in the lab of enclosures, and how gestures change its box.

use std::collections::BTreeMap;

use boxwise_core::Interval;
use boxwise_core::model::{Class, highlight, parse};
use boxwise_core::question::Survey;
use boxwise_core::search::registry::ENCLOSURES;
use serde::{Deserialize, Serialize};

use crate::numbers::about;
use crate::numbers::as_typed;
use crate::viewport::{Frame, range_around};

/// A bound may not be larger, so that it can be drawn.
const LARGEST: f64 = 1e100;
/// A press within so many pixels of an end takes hold of it.
const REACH: f64 = 12.0;

/// A function, a box, and the methods in view.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct EnclosureLab {
    /// A Minibex expression. Its names are its variables.
    pub function: String,
    /// The variables' ranges. One that is not here ranges over [0, 1].
    #[serde(rename = "box")]
    pub ranges: BTreeMap<String, [f64; 2]>,
    /// The method in focus.
    pub method: String,
    /// The methods that are shown; all, if this names none.
    pub only: Vec<String>,
    /// The variable along which the graph is drawn; the first, if this names none.
    pub along: String,
}

impl Default for EnclosureLab {
    fn default() -> Self {
        let (function, method) = ("x*(1 - x)".to_owned(), "natural".to_owned());
        Self { function, ranges: BTreeMap::new(), method, only: Vec::new(), along: String::new() }
    }
}

/// Reads a range as it is typed: `[0, 2]`, `0, 2`, `[-pi, pi]` or one number. It holds the range that is meant.
pub fn read_range(text: &str) -> Option<[f64; 2]> {
    let text = text.replace('−', "-");
    let inner = text.trim().trim_start_matches('[').trim_end_matches(']');
    let (lo, hi) = inner.split_once([',', ';']).unwrap_or((inner, inner));
    let constant = |text: &str| {
        let model = parse(&format!("variables x in [{text},{text}];")).ok()?;
        Some(model.variables.first()?.domain).filter(|value| value.is_bounded())
    };
    // A plain decimal needs no outward step, since it is handed to the solver as a decimal again.
    let bound = |text: &str, end: fn(Interval) -> f64| {
        text.trim().parse().ok().or_else(|| constant(text).map(end)).filter(|at: &f64| at.abs() <= LARGEST)
    };
    Some([bound(lo, Interval::lo)?, bound(hi, Interval::hi)?]).filter(|[lo, hi]| lo <= hi)
}

/// A value rounded to a multiple of the largest power of ten that is at most `step`, so that it is short to read.
fn snapped(value: f64, step: f64) -> f64 {
    let power = step.log10().floor();
    let multiple = (value / 10f64.powf(power)).round();
    format!("{multiple}e{power}").parse().map_or(value, |snapped: f64| snapped + 0.0)
}

impl EnclosureLab {
    /// Each occurrence of a variable. The counters of sums are left out, and so is `e`, which the parser explains.
    fn occurrences(&self) -> Vec<&str> {
        let tokens = highlight(&self.function);
        let text = |index: usize| tokens.get(index).map_or("", |token| &self.function[token.span.clone()]);
        let counters: Vec<&str> =
            (1..tokens.len()).filter(|&at| matches!(text(at + 1), "=" | "in")).map(text).collect();
        let names = (0..tokens.len()).filter(|&at| tokens[at].class == Class::Name && text(at + 1) != "(").map(text);
        names.filter(|name| *name != "e" && !counters.contains(name)).collect()
    }

    /// The variables, in the order in which they first occur. A constant is taken as a function of `x`. The list is cut
    /// off one past the solver's limit, so that the solver still refuses it.
    pub fn variables(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for name in self.occurrences() {
            if names.len() <= Survey::MOST_VARIABLES && !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
        }
        if names.is_empty() { vec!["x".to_owned()] } else { names }
    }

    /// The variable that occurs most often, and how often.
    pub(super) fn most_repeated(&self) -> (String, usize) {
        let all = self.occurrences();
        let count = |name: String| {
            let count = all.iter().filter(|&&other| other == name).count();
            (name, count)
        };
        self.variables().into_iter().rev().map(count).max_by_key(|(_, count)| *count).unwrap_or_default()
    }

    /// The graph's variable.
    pub fn abscissa(&self) -> String {
        let mut names = self.variables();
        names.swap_remove(names.iter().position(|name| *name == self.along).unwrap_or(0))
    }

    /// A variable's range.
    pub fn range(&self, name: &str) -> [f64; 2] {
        let [a, b] = self.ranges.get(name).map_or([0.0, 1.0], |range| range.map(|at| at.clamp(-LARGEST, LARGEST)));
        [a.min(b), a.max(b)]
    }

    /// A variable's range as it is typed, and as the solver reads it.
    pub fn range_text(&self, name: &str) -> String {
        let [lo, hi] = self.range(name).map(as_typed);
        format!("[{lo}, {hi}]")
    }

    /// The range of the graph's variable.
    pub fn interval(&self) -> [f64; 2] {
        self.range(&self.abscissa())
    }

    /// Sets the range of the graph's variable.
    pub fn set_interval(&mut self, range: [f64; 2]) {
        self.ranges.insert(self.abscissa(), range);
    }

    /// The positions in the registry of the methods that are shown.
    pub fn shown(&self) -> Vec<usize> {
        let is_named = |method: &usize| self.only.iter().any(|name| name == ENCLOSURES[*method].name);
        let named: Vec<usize> = (0..ENCLOSURES.len()).filter(is_named).collect();
        if named.is_empty() { (0..ENCLOSURES.len()).collect() } else { named }
    }

    /// The position in the registry of the method in focus, which is one of those shown.
    pub fn focus(&self) -> usize {
        let shown = self.shown();
        shown.iter().copied().find(|&method| ENCLOSURES[method].name == self.method).unwrap_or(shown[0])
    }

    /// A stretch of the graph with the interval in its middle.
    pub fn window(&self) -> [f64; 2] {
        let [lo, hi] = self.interval();
        let spare = if lo == hi { lo.abs().max(1.0) / 2.0 } else { 0.0 };
        range_around(Interval::new(lo - spare, hi + spare), 0.4)
    }

    /// What to ask the solver.
    pub fn question(&self) -> Survey {
        let (names, abscissa) = (self.variables(), self.abscissa());
        Survey {
            expression: self.function.clone(),
            variables: names.iter().map(|name| format!("{name}={}", self.range_text(name))).collect(),
            along: names.iter().position(|name| *name == abscissa).unwrap_or(0),
            window: self.window(),
        }
    }

    /// Multiplies every side of the box by a factor, about its middle.
    pub fn scale(&mut self, factor: f64) {
        for name in self.variables() {
            let [lo, hi] = self.range(&name);
            let (middle, radius) = ((lo + hi) / 2.0, factor * (hi - lo) / 2.0);
            self.ranges.insert(name, [middle - radius, middle + radius].map(|at| snapped(at, radius * 1e-9)));
        }
    }

    /// What an arrow key does to the interval in a window: right moves it, and up widens it.
    pub fn nudge(&mut self, [right, down]: [i8; 2], [from, to]: [f64; 2]) {
        let step = about((to - from) / 40.0, 1).replace('−', "-").parse().unwrap_or(0.0);
        let ([lo, hi], shift, growth) = (self.interval(), step * f64::from(right), -step * f64::from(down));
        // Narrowing never turns the interval inside out: it goes on by halves.
        let growth = growth.max((lo - hi) / 4.0);
        let grain = if growth == 0.0 { step } else { growth.abs() } * 1e-6;
        self.set_interval([lo + shift - growth, hi + shift + growth].map(|at| snapped(at, grain)));
    }
}

/// A hold on the interval, for as long as a drag lasts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grab {
    /// One end follows the pointer, and the other stays here.
    Pivot(f64),
    /// The whole of this interval moves, having been taken at this value.
    Whole([f64; 2], f64),
}

impl Grab {
    /// What a press in some column takes hold of: an end, the interval, or else the start of a new one.
    pub fn at(column: f64, [lo, hi]: [f64; 2], frame: &Frame) -> Self {
        let (left, right, value) = (frame.x(lo), frame.x(hi), frame.value([column, 0.0])[0]);
        let inward = REACH.min((right - left) / 3.0);
        match column {
            _ if column < left - REACH || column > right + REACH => Self::Pivot(snapped(value, grain(frame))),
            _ if column <= left + inward => Self::Pivot(hi),
            _ if column >= right - inward => Self::Pivot(lo),
            _ => Self::Whole([lo, hi], value),
        }
    }

    /// The interval when the pointer is in some column. It stays within the frame.
    pub fn dragged(self, column: f64, frame: &Frame) -> [f64; 2] {
        let (step, [from, to]) = (grain(frame), frame.window.x);
        let value = frame.value([column, 0.0])[0];
        match self {
            Self::Pivot(other) => {
                let end = snapped(value.min(to - step).max(from + step), step);
                [other.min(end), other.max(end)]
            }
            Self::Whole([lo, hi], start) => {
                let shift = (value - start).min((to - hi - step).max(0.0)).max((from - lo + step).min(0.0));
                [lo, hi].map(|end| snapped(end + snapped(shift, step), step.min(hi - lo) * 1e-6))
            }
        }
    }
}

/// The stretch of values that four pixels stand for.
fn grain(frame: &Frame) -> f64 {
    4.0 * (frame.window.x[1] - frame.window.x[0]) / frame.area.width()
}

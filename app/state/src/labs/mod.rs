//! The labs, in which every method is tried on one small problem and set against the best that can be had.
//!
//! An [`EnclosureLab`] or a [`LinearLab`] is what the user has set. Each makes a question for the solver, and its reply
//! is drawn and worded as a [`Study`] or a [`Trial`].

mod bars;
mod convergence;
mod enclosure;
mod graph;
mod linear;
mod plane;
mod study;
mod trial;

use boxwise_core::search::registry::Operator;
pub use enclosure::{EnclosureLab, Grab, read_range};
pub use linear::LinearLab;
use serde::Deserialize;
pub use study::Study;
pub use trial::{Trial, unknown};

use crate::figure::{Ink, Key, Swatch, Symbol};
use crate::numbers::about;
use crate::stored::Lab;

/// Significant digits of a bound.
const DIGITS: usize = 5;
/// The colour of what the methods are set against: the sampled range, or the solutions and their hull.
const TRUTH: Ink = Ink::PROVED;

/// An entry of `assets/labs/presets.json`.
#[derive(Clone, Deserialize)]
pub struct Preset {
    /// Its name.
    pub title: String,
    /// What to look for in it.
    pub about: String,
    /// The title and the line of its card on the home page, if it has one.
    pub card: Option<[String; 2]>,
    /// What it sets.
    pub lab: Lab,
}

/// A table with a row for each method, or for each row of a matrix.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Listing {
    /// The headings, the first of them over the rows' names, each with the number of columns that it spans.
    pub columns: Vec<(String, usize)>,
    /// The rows.
    pub lines: Vec<Line>,
}

/// A row of a [`Listing`].
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The name of the method that a click on it picks, and what that method does.
    pub method: Option<[&'static str; 2]>,
    /// Its name.
    pub key: Key,
    /// Its values.
    pub cells: Vec<String>,
}

/// The colour and marker of the method at some position in its registry.
fn look(method: usize) -> (Ink, Symbol) {
    const LOOKS: [(Ink, Symbol); 9] = [
        (Ink::ACCENT, Symbol::Dot),
        (Ink::UNDECIDED, Symbol::Square),
        (Ink("series-2"), Symbol::Diamond),
        (Ink("series-3"), Symbol::Triangle),
        (Ink("series-4"), Symbol::Cross),
        (Ink("series-1"), Symbol::Star),
        (Ink("series-6"), Symbol::Diamond),
        (Ink("series-5"), Symbol::Square),
        (Ink::PRUNED, Symbol::Triangle),
    ];
    LOOKS[method % LOOKS.len()]
}

fn key(registry: &[Operator], method: usize) -> Key {
    let (ink, symbol) = look(method);
    Key::new(Swatch::Symbol(symbol), ink, registry[method].title)
}

impl Line {
    fn of_method(registry: &[Operator], method: usize, cells: Vec<String>) -> Self {
        Self { method: Some([registry[method].name, registry[method].description]), key: key(registry, method), cells }
    }

    fn of_truth(label: &str, cells: Vec<String>) -> Self {
        Self { method: None, key: Key::new(Swatch::Area, TRUTH, label), cells }
    }
}

/// The ratio `(least + excess) / least`, with enough digits to tell it from 1.
/// None if `least` is next to nothing.
fn times(excess: f64, least: f64) -> Option<String> {
    let share = excess / least;
    (share < 1e6).then(|| about(1.0 + share, (2.0 - share.log10().floor()).clamp(3.0, 8.0) as usize))
}

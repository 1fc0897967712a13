//! The lab of linear systems in words, in bars and as tables.

use boxwise_core::Interval;
use boxwise_core::question::{Contest, Row};
use boxwise_core::search::registry::PRECONDITIONERS;

use super::bars::{self, Bars};
use super::{DIGITS, Line, LinearLab, Listing, key, times};
use crate::csv::Csv;
use crate::figure::{Figure, Key, Point};
use crate::numbers::{about, interval};
use crate::{Tone, Words};

/// The lab of linear systems with the solver's reply to it, from which its figures, words and tables are read.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    /// What was set.
    pub lab: &'a LinearLab,
    /// What was found.
    pub found: &'a Contest,
}

/// The name of an unknown.
pub fn unknown(column: usize) -> String {
    format!("x{}", column + 1)
}

fn perimeter(bounds: &[Interval]) -> f64 {
    bounds.iter().map(|side| side.width()).sum()
}

/// By how much some sides exceed the hull's: zero if by no more than the programs' tolerance and rounding.
fn excess(own: &[Interval], hull: &[Interval]) -> f64 {
    let noise = 1e-6 * perimeter(hull) + 1e-9 * hull.iter().map(|side| side.mag()).sum::<f64>() + 1e-13;
    Some(perimeter(own) - perimeter(hull)).filter(|&excess| excess > noise).unwrap_or(0.0)
}

/// Some sides against the hull's, in a few letters.
fn note(own: Option<&[Interval]>, hull: Option<&[Interval]>) -> String {
    match (own, hull) {
        (None, _) => "empty".to_owned(),
        (Some(_), None) => "not empty".to_owned(),
        (Some(own), Some(hull)) => match excess(own, hull) {
            0.0 => "optimal".to_owned(),
            excess => times(excess, perimeter(hull))
                .map_or_else(|| format!("+{}", about(excess, 2)), |times| format!("×{times}")),
        },
    }
}

/// An entry of a product. One that is a number but for rounding is shown as that number.
fn entry_text(entry: Interval, scale: f64) -> String {
    let tidy = |value: f64| if value.abs() < 1e-12 * scale { 0.0 } else { value };
    match entry.width() <= 1e-12 * scale {
        true => about(tidy(entry.mid()), 3),
        false => format!("[{}, {}]", about(tidy(entry.lo()), 3), about(tidy(entry.hi()), 3)),
    }
}

impl Trial<'_> {
    pub(super) fn bounds(&self, method: usize) -> Option<&[Interval]> {
        self.found.entrants.get(method)?.bounds.as_deref()
    }

    /// The numbers of equations and of unknowns. The lab's own may be ahead of the reply.
    fn size(&self) -> [usize; 2] {
        [self.found.rows.len(), self.found.bounds.len()]
    }

    pub(super) fn axes(&self) -> [usize; 2] {
        self.lab.plane(self.found.bounds.len())
    }

    fn hull(&self) -> Option<&[Interval]> {
        self.found.hull.as_deref()
    }

    /// A preconditioner's box against the hull, as a tooltip.
    pub fn caption(&self, method: usize) -> String {
        format!("{}: {}", PRECONDITIONERS[method].title, note(self.bounds(method), self.hull()))
    }

    /// What the system's shape means for its solutions.
    fn nature(&self) -> &'static str {
        let ([rows, columns], is_thick) = (self.size(), self.found.rows.iter().any(Row::is_thick));
        match self.found.is_regular {
            Some(false) if is_thick => {
                "A holds a singular matrix, or one within rounding of it, so the solutions may run off without end: only the box bounds them."
            }
            Some(false) => "A is singular, or within rounding of it: the equations repeat or contradict each other.",
            Some(true) if is_thick => "Every matrix in A has an inverse, so the solutions are bounded.",
            Some(true) => "",
            None if rows < columns => "There are more unknowns than equations, so only the box bounds the solutions.",
            None => "There are more equations than unknowns.",
        }
    }

    /// What the preconditioner in focus leaves, and how good that is.
    pub fn words(&self) -> Words {
        let (focus, methods) = (self.lab.focus(), 0..PRECONDITIONERS.len());
        let (title, before) = (PRECONDITIONERS[focus].title, perimeter(&self.found.bounds));
        let title = if PRECONDITIONERS[focus].name == "none" { "No preconditioner" } else { title };
        let joined = |sentences: &[&str]| sentences.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
        let (Some(own), Some(hull)) = (self.bounds(focus), self.hull()) else {
            let provers = methods.filter(|&method| self.bounds(method).is_none()).count();
            let count = format!("{provers} of the {} preconditioners empty the box.", PRECONDITIONERS.len());
            let own = if self.bounds(focus).is_none() { "is one of them" } else { "does not" };
            let detail = joined(&[&count, &format!("{title} {own}."), self.nature()]);
            return Words::new(Tone::Proved, "Proved", "no solution lies in this box.", detail);
        };
        let (over, least) = (excess(own, hull), perimeter(hull));
        let claim = match times(over, least) {
            _ if over == 0.0 => "its box is the optimal one, the exact hull of the solutions.".to_owned(),
            Some(times) => format!("its box has {times} times the perimeter of the optimal one."),
            None => "it leaves a box, where the optimal one is a point.".to_owned(),
        };
        let shown = |sum: f64| about(if sum < 1e-9 * before { 0.0 } else { sum }, 4);
        let sums = format!(
            "The sides add up to {} at the start, {} after Gauss-Seidel, and {} in the exact hull.",
            shown(before),
            shown(perimeter(own)),
            shown(least)
        );
        let excess_of = |method: usize| self.bounds(method).map_or(0.0, |bounds| excess(bounds, hull));
        let best = methods.min_by(|&a, &b| excess_of(a).total_cmp(&excess_of(b))).unwrap_or(focus);
        let rival = match excess_of(best) {
            _ if over == 0.0 => String::new(),
            0.0 => format!("{} reaches the hull.", PRECONDITIONERS[best].title),
            nearest if nearest < 0.999 * over => {
                format!("None reaches the hull; {} comes nearest.", PRECONDITIONERS[best].title)
            }
            _ => "No other does better: each P is chosen for the middle of A.".to_owned(),
        };
        Words::new(Tone::Proved, title, claim, joined(&[&sums, &rival, self.nature()]))
    }

    /// A bar for each preconditioner, on the unknown that runs across the plane.
    pub fn bars(&self, size: Point) -> Figure<usize> {
        let [axis, _] = self.axes();
        let hull = self.hull().map(|hull| &hull[axis..=axis]);
        let bar = |method: usize| {
            let own = self.bounds(method).map(|own| &own[axis..=axis]);
            (method, own.map(|own| own[0]), note(own, hull))
        };
        let (bars, truth) = ((0..PRECONDITIONERS.len()).map(bar).collect(), hull.map(|hull| hull[0]));
        Bars { registry: PRECONDITIONERS, bars, focus: self.lab.focus(), truth, view: None }.figure(size)
    }

    /// The bars' legend.
    pub fn bars_legend(&self) -> Vec<Key> {
        bars::legend(&format!("{} in the exact hull", unknown(self.axes()[0])))
    }

    /// The table of boxes.
    pub fn listing(&self) -> Listing {
        let unknowns = 0..self.found.bounds.len();
        let cells = |first: String, bounds: Option<&[Interval]>| {
            let side = |axis: usize| bounds.map_or("–".to_owned(), |bounds| interval(bounds[axis], DIGITS - 1));
            std::iter::once(first).chain(unknowns.clone().map(side)).collect()
        };
        let line = |method| {
            let own = self.bounds(method);
            Line::of_method(PRECONDITIONERS, method, cells(note(own, self.hull()), own))
        };
        let hull = Line::of_truth("Exact hull", cells(note(self.hull(), self.hull()), self.hull()));
        Listing {
            columns: ["Preconditioner", "Perimeter"]
                .map(str::to_owned)
                .into_iter()
                .chain(unknowns.clone().map(unknown))
                .map(|name| (name, 1))
                .collect(),
            lines: std::iter::once(hull).chain((0..PRECONDITIONERS.len()).map(line)).collect(),
        }
    }

    /// The table of boxes as CSV.
    pub fn csv(&self) -> String {
        let (mut csv, unknowns) = (Csv::default(), 0..self.found.bounds.len());
        unknowns
            .clone()
            .fold(csv.word("method").word("perimeter"), |row, axis| row.bounds_of(&unknown(axis)))
            .end_row();
        let methods = PRECONDITIONERS.iter().enumerate().map(|(index, method)| (method.name, self.bounds(index)));
        for (name, bounds) in std::iter::once(("hull", self.hull())).chain(methods) {
            let sides = unknowns.clone().map(|axis| bounds.map_or(Interval::EMPTY, |bounds| bounds[axis]));
            sides.fold(csv.word(name).number(bounds.map(perimeter)), Csv::interval).end_row();
        }
        csv.finish()
    }

    /// Each row of `P` with the equation that it makes.
    fn equations(&self) -> impl Iterator<Item = (&Vec<f64>, &Row)> {
        let own = &self.found.entrants[self.lab.focus()];
        own.preconditioner.iter().zip(&own.rows)
    }

    /// The matrices of the preconditioner in focus, rounded to the nearest.
    pub fn matrices(&self) -> Listing {
        let line = |(index, (weights, row)): (usize, (&Vec<f64>, &Row))| {
            let largest = weights.iter().fold(0.0, |most, weight| weight.abs().max(most));
            let scale = row.entries.iter().fold(row.right.mag(), |most, entry| entry.mag().max(most));
            let weights = weights.iter().map(|&weight| entry_text(Interval::point(weight), largest));
            let entries = row.entries.iter().chain([&row.right]).map(|&entry| entry_text(entry, scale));
            let key = Key { label: (index + 1).to_string(), ..key(PRECONDITIONERS, self.lab.focus()) };
            Line { method: None, key, cells: weights.chain(entries).collect() }
        };
        let [rows, columns] = self.size();
        let columns =
            [("Row", 1), ("P", rows), ("P·A", columns), ("P·b", 1)].map(|(name, span)| (name.to_owned(), span));
        Listing { columns: columns.into(), lines: self.equations().enumerate().map(line).collect() }
    }

    /// The same matrices as CSV.
    pub fn matrices_csv(&self) -> String {
        let (mut csv, [rows, columns]) = (Csv::default(), self.size());
        (1..=rows).for_each(|column| _ = csv.word(&format!("P{column}")));
        (1..=columns).fold(&mut csv, |row, column| row.bounds_of(&format!("PA{column}"))).bounds_of("Pb").end_row();
        for (weights, row) in self.equations() {
            let line = weights.iter().fold(&mut csv, |line, &weight| line.number(weight));
            row.entries.iter().fold(line, |line, &entry| line.interval(entry)).interval(row.right).end_row();
        }
        csv.finish()
    }
}

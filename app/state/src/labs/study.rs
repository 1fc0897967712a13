//! The lab of enclosures in words, in bars and as tables.

use boxwise_core::Interval;
use boxwise_core::question::{Order, Rung, Surveyed};
use boxwise_core::search::registry::ENCLOSURES;

use super::bars::{self, Bars};
use super::{DIGITS, EnclosureLab, Line, Listing, times};
use crate::csv::Csv;
use crate::figure::{Figure, Key, Point};
use crate::numbers::{about, digits_for, down, up};
use crate::viewport::range_around;
use crate::{Tone, Words};

/// The lab of enclosures with the solver's reply to it, from which its figures, words and tables are read.
#[derive(Clone, Copy)]
pub struct Study<'a> {
    /// What was set.
    pub lab: &'a EnclosureLab,
    /// What was found.
    pub found: &'a Surveyed,
}

impl Study<'_> {
    pub(super) fn rung(&self) -> &Rung {
        &self.found.rungs[0]
    }

    pub(super) fn range(&self, method: usize) -> Option<Interval> {
        self.rung().enclosures.get(method)?.range
    }

    fn digits(&self) -> usize {
        let common = self.rung().common();
        if common.width() > 1e-9 * common.mag() && common.is_bounded() {
            digits_for(common, DIGITS, 12)
        } else {
            DIGITS
        }
    }

    fn enclosure_text(&self, method: usize) -> String {
        let Some(range) = self.range(method) else { return "no value".to_owned() };
        // An end that is zero but for rounding has no digits worth reading.
        let digits = |end: f64| if range.is_bounded() && end.abs() < 1e-12 * range.width() { 1 } else { self.digits() };
        format!("[{}, {}]", down(range.lo(), digits(range.lo())), up(range.hi(), digits(range.hi())))
    }

    /// The sampled range is no enclosure, so it is rounded to the nearest.
    fn sampled_text(&self) -> String {
        let Some(range) = self.rung().sampled else { return "no value".to_owned() };
        let shown = |end: f64| about(if end.abs() < 1e-12 * range.width().min(1.0) { 0.0 } else { end }, self.digits());
        format!("[{}, {}]", shown(range.lo()), shown(range.hi()))
    }

    fn times(&self, method: usize) -> Option<String> {
        times(self.rung().excess(method)?, self.rung().sampled?.width())
    }

    /// A method's width against the sampled range's, in a few letters.
    fn note(&self, method: usize) -> String {
        match self.rung().excess(method) {
            None => String::new(),
            Some(0.0) => "exact".to_owned(),
            Some(f64::INFINITY) => "∞".to_owned(),
            Some(excess) => {
                self.times(method).map_or_else(|| format!("+{}", about(excess, 2)), |times| format!("×{times}"))
            }
        }
    }

    fn order_text(&self, method: usize) -> String {
        match self.found.order(method) {
            Order::Power(power) => format!("{:.1}", power.max(0.0)),
            Order::Exact(width) if width == self.rung().width => "exact".to_owned(),
            Order::Exact(width) => format!("exact from {}", about(width, 2)),
            Order::Unbounded | Order::Unknown => "–".to_owned(),
        }
    }

    /// A method's enclosure, as a tooltip.
    pub fn caption(&self, method: usize) -> String {
        format!("{}: {}", ENCLOSURES[method].title, self.enclosure_text(method))
    }

    /// Why the enclosure in focus is as wide as it is.
    fn cause(&self, focus: usize, excess: f64) -> Option<String> {
        let (name, count) = self.lab.most_repeated();
        Some(match () {
            () if excess.is_infinite() && !self.rung().common().is_bounded() => {
                "No method bounds it here: the box may hold a pole, or the values may overflow.".to_owned()
            }
            () if excess.is_infinite() => "Another method bounds it, so the pole is only apparent.".to_owned(),
            () if !self.rung().enclosures[focus].applies => {
                "This method needs a function that is smooth on the whole box, so it gives the natural enclosure."
                    .to_owned()
            }
            () if ENCLOSURES[focus].name != "natural" => return None,
            () if excess > 0.0 && count > 1 => {
                let often = if count == 2 { "twice".to_owned() } else { format!("{count} times") };
                format!("{name} occurs {often}, and each occurrence ranges over its interval by itself.")
            }
            () if excess == 0.0 && count == 1 => "No variable occurs twice, so nothing is lost.".to_owned(),
            () => return None,
        })
    }

    fn trend(&self, focus: usize) -> Option<String> {
        Some(match self.found.order(focus) {
            Order::Power(power) if power < 0.3 => "A narrower box does not make the excess fall.".to_owned(),
            Order::Power(power) => {
                format!(
                    "On narrow boxes, half the width divides the excess by {}: order {power:.1}.",
                    about(power.exp2(), 2)
                )
            }
            Order::Exact(width) if width < self.rung().width => {
                format!("Shrunk about its middle to a width of {}, the box has no excess.", about(width, 2))
            }
            _ => return None,
        })
    }

    /// What the method in focus proves, and how good that is.
    pub fn words(&self) -> Words {
        let (focus, sampled) = (self.lab.focus(), self.sampled_text());
        if self.rung().common().is_empty() {
            return Words::new(
                Tone::Proved,
                "Proved",
                "the function is defined nowhere on this box.",
                "Move the interval to where it has a graph.",
            );
        }
        let (title, claim) = (ENCLOSURES[focus].title, format!("every value lies in {}", self.enclosure_text(focus)));
        let Some(excess) = self.rung().excess(focus) else {
            let detail = "The function has no finite value at any sampled point, so there is no range to compare with.";
            return Words::new(Tone::Partial, title, claim + ".", detail);
        };
        let verdict = match (excess, self.times(focus)) {
            (0.0, _) => ", with no excess.".to_owned(),
            (f64::INFINITY, _) => ", which is unbounded.".to_owned(),
            (_, Some(times)) => format!(", {times} times the sampled range."),
            (_, None) => format!(", an excess of {}.", about(excess, 3)),
        };
        let excess_of = |method: usize| self.rung().excess(method).unwrap_or(f64::INFINITY);
        let best = self.lab.shown().into_iter().min_by(|&a, &b| excess_of(a).total_cmp(&excess_of(b)));
        let best = best.filter(|&best| excess_of(best) < 0.999 * excess);
        let sentences = [
            self.rung().common().is_bounded().then(|| format!("Sampled values fill {sampled}.")),
            self.found
                .has_gaps
                .then(|| "Part of the box is outside the function's domain, and is left out.".to_owned()),
            self.cause(focus, excess),
            self.trend(focus),
            best.map(|best| format!("The tightest is {}, with {}.", ENCLOSURES[best].title, self.enclosure_text(best))),
        ];
        let tone = if excess.is_finite() { Tone::Proved } else { Tone::Partial };
        Words::new(tone, title, claim + &verdict, sentences.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    /// A bar for each method.
    pub fn bars(&self, size: Point) -> Figure<usize> {
        let bars = self.lab.shown().into_iter().map(|method| (method, self.range(method), self.note(method))).collect();
        // Beside a pole the samples are as large as floats allow, and the graph is the better guide.
        let view = (!self.rung().common().is_bounded()).then(|| range_around(self.heights(), 0.14));
        Bars { registry: ENCLOSURES, bars, focus: self.lab.focus(), truth: self.rung().sampled, view }.figure(size)
    }

    /// The bars' legend.
    pub fn bars_legend() -> Vec<Key> {
        bars::legend("sampled range")
    }

    /// The table.
    pub fn listing(&self) -> Listing {
        let line = |method: usize| {
            let mark = if self.rung().enclosures[method].applies { "" } else { " (natural)" };
            let excess = self.rung().excess(method).map_or("–".to_owned(), |excess| match excess {
                f64::INFINITY => "∞".to_owned(),
                _ => about(excess, 3),
            });
            Line::of_method(
                ENCLOSURES,
                method,
                vec![self.enclosure_text(method) + mark, excess, self.order_text(method)],
            )
        };
        let sampled = Line::of_truth("Sampled range", vec![self.sampled_text(), String::new(), String::new()]);
        let lines = std::iter::once(sampled).chain(self.lab.shown().into_iter().map(line)).collect();
        Listing { columns: ["Method", "Enclosure", "Excess", "Order"].map(|name| (name.to_owned(), 1)).into(), lines }
    }

    /// The table as CSV, for the box and for each smaller one of the chart.
    pub fn csv(&self) -> String {
        let mut csv = Csv::headed("function,width,method,applies,lower,upper,sampled_lower,sampled_upper,excess,order");
        for (rung, method) in
            self.found.rungs.iter().flat_map(|rung| self.lab.shown().into_iter().map(move |at| (rung, at)))
        {
            let own = &rung.enclosures[method];
            let order = if let Order::Power(power) = self.found.order(method) { Some(power) } else { None };
            csv.text(&self.lab.function).number(rung.width).word(&own.name).word(&own.applies.to_string());
            csv.interval(own.range.unwrap_or(Interval::EMPTY)).interval(rung.sampled.unwrap_or(Interval::EMPTY));
            csv.number(rung.excess(method)).number(order).end_row();
        }
        csv.finish()
    }
}

//! Each strategy's bounds against nodes or time. A system has no bounds, and shows its kept and waiting boxes.

use boxwise_core::Kind;

use super::chart::{Axis, Chart};
use super::kinds::{Quantity, compared};
use crate::Recording;
use crate::figure::{Brush, Figure, Ink, Key, Point, Swatch};
use crate::numbers::{about, compact, count, counted, down, duration, up};

/// Browsers' clocks are no finer than this many seconds.
const TICK: f64 = 1e-4;

/// What a chart's abscissa counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// Nodes explored.
    Nodes,
    /// Seconds spent solving.
    Seconds,
}

/// How a run stood after some nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// The nodes explored.
    pub nodes: u64,
    /// When that was: exact at the solver's reports, and in proportion to the nodes between them.
    pub seconds: f64,
    /// The lower bound, or a system's waiting nodes.
    pub lower: f64,
    /// The upper bound, or a system's kept boxes.
    pub upper: f64,
}

fn seconds_at(clock: &[(u64, f64)], nodes: u64) -> f64 {
    let next = clock.partition_point(|&(reached, _)| reached < nodes);
    let (from, start) = next.checked_sub(1).map_or((0, 0.0), |index| clock[index]);
    clock
        .get(next)
        .map_or(start, |&(to, end)| start + (end - start) * (nodes - from) as f64 / (to - from).max(1) as f64)
}

/// A run's readings, ever further apart, as suits a logarithmic axis. The last is the latest.
pub fn readings(recording: &Recording, kind: Kind) -> Vec<Reading> {
    let last = recording.clock.last().map_or(0, |&(nodes, _)| nodes);
    let read = |nodes: u64| {
        let [lower, upper] = (compared(kind).values)(recording, Some(nodes).filter(|&nodes| nodes != last))?;
        let seconds = if nodes == last { recording.seconds } else { seconds_at(&recording.clock, nodes) };
        Some(Reading { nodes, seconds, lower, upper })
    };
    let earlier =
        std::iter::successors(Some(1), |&nodes| Some(nodes + 1 + nodes / 40)).take_while(|&nodes| nodes < last);
    earlier.chain([last]).filter_map(read).collect()
}

/// Runs, to be drawn in one chart.
pub struct History<'a> {
    /// The kind of their problem.
    pub kind: Kind,
    /// Each strategy's name and [`readings`].
    pub runs: &'a [(String, Vec<Reading>)],
    /// Whether to draw the gap between the bounds, on a logarithmic scale. A system has none, and a front nothing else.
    pub gap: bool,
    /// The node at which the markers stand; none for each run's last.
    pub cursor: Option<u64>,
}

impl History<'_> {
    fn quantity(&self) -> Quantity {
        compared(self.kind).quantity
    }

    fn shows_gap(&self) -> bool {
        self.quantity() == Quantity::Gap || (self.gap && self.quantity() != Quantity::Boxes)
    }

    /// The heights of the solid line and of the dashed one.
    fn heights(&self, reading: &Reading) -> [f64; 2] {
        if self.shows_gap() { [(reading.upper - reading.lower).log10(); 2] } else { [reading.upper, reading.lower] }
    }

    fn ordinate(&self, labels: f64) -> Axis {
        let finite = |reading: &Reading| self.heights(reading).into_iter().filter(|height| height.abs() < 1e150);
        let mut all: Vec<_> = self.runs.iter().flat_map(|(_, readings)| readings).flat_map(finite).collect();
        all.sort_unstable_by(f64::total_cmp);
        // The first bounds on an optimum are often so loose that they would flatten all the rest.
        let is_whole = self.shows_gap() || self.quantity() != Quantity::Bounds;
        let trimmed = if is_whole { 0 } else { all.len() / 6 };
        let ends = self.runs.iter().filter_map(|(_, readings)| readings.last()).flat_map(finite);
        let shown = all[trimmed..all.len() - trimmed].iter().copied().chain(ends);
        let (lo, hi) =
            shown.map(|height| (height, height)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        match self.quantity() {
            _ if self.shows_gap() => Axis::whole([lo, hi.ceil()], labels, |power| about(10f64.powf(power), 1)),
            Quantity::Boxes => Axis::whole([0.0, hi], labels, |boxes| compact(boxes as u64)),
            Quantity::Moves => Axis::whole([(lo - 1.0).max(0.0), hi + 1.0], labels, |moves| count(moves as u64)),
            _ => {
                let margin = ((hi - lo) * 0.15).max(hi.abs() * 1e-6).max(1e-9);
                Axis::linear([lo - margin, hi + margin], labels)
            }
        }
    }

    fn tooltip(&self, name: &str, reading: &Reading, clock: Clock) -> String {
        let when = match clock {
            Clock::Nodes => counted(reading.nodes, "node", "nodes"),
            Clock::Seconds => duration(reading.seconds),
        };
        match self.quantity() {
            Quantity::Boxes => format!("{name}: {} kept, {when}", count(reading.upper as u64)),
            Quantity::Gap => format!("{name}: a gap of {}, {when}", up(reading.upper, 3)),
            _ => format!("{name}: [{}, {}], {when}", down(reading.lower, 5), up(reading.upper, 5)),
        }
    }

    /// The picture, on a logarithmic abscissa.
    pub fn figure(&self, clock: Clock, size: Point) -> Figure<String> {
        let abscissa = |reading: &Reading| match clock {
            Clock::Nodes => (reading.nodes.max(1) as f64).log10(),
            Clock::Seconds => reading.seconds.max(TICK).log10(),
        };
        let all = || self.runs.iter().flat_map(|(_, readings)| readings).map(abscissa);
        let Some((first, last)) = all().reduce(f64::min).zip(all().reduce(f64::max)) else { return Figure::default() };
        let across = Axis::whole([first, last], size[0] / 60.0, |power| match clock {
            Clock::Nodes => compact(10f64.powf(power).round() as u64),
            Clock::Seconds if power < 0.0 => format!("{} ms", about(10f64.powf(power + 3.0), 1)),
            Clock::Seconds => format!("{} s", about(10f64.powf(power), 1)),
        });
        let mut chart = Chart::new(across, self.ordinate(size[1] / 32.0), size);
        let brushes = [Brush::Stroke(1.6), Brush::Dashes(1.4)];
        let lines = self.legend().len();
        for (strategy, (_, readings)) in self.runs.iter().enumerate() {
            for (line, brush) in brushes.into_iter().enumerate().take(lines) {
                let step = |pair: &[Reading]| [0, 1].map(|side| [abscissa(&pair[1]), self.heights(&pair[side])[line]]);
                let start = readings.first().map(|reading| [abscissa(reading), self.heights(reading)[line]]);
                chart.line(strategy, brush, start.into_iter().chain(readings.windows(2).flat_map(step)));
            }
        }
        for (strategy, (name, readings)) in self.runs.iter().enumerate() {
            if let Some(now) = readings.iter().rfind(|reading| self.cursor.is_none_or(|nodes| reading.nodes <= nodes)) {
                chart.mark(strategy, [abscissa(now), self.heights(now)[0]], self.tooltip(name, now, clock));
            }
        }
        chart.figure
    }

    /// What the lines stand for.
    pub fn legend(&self) -> Vec<Key> {
        let labels: &[&str] = match self.quantity() {
            _ if self.shows_gap() => &["upper bound less lower bound"],
            Quantity::Boxes => &["boxes kept", "nodes waiting"],
            Quantity::Moves => &["moves of the best plan", "lower bound"],
            _ => &["upper bound", "lower bound"],
        };
        labels
            .iter()
            .zip([Swatch::Line, Swatch::Dashes])
            .map(|(&label, line)| Key::new(line, Ink::MUTED, label))
            .collect()
    }
}

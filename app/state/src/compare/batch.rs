//! A batch's runs as a table, as CSV and as a performance profile. The arithmetic is that of `boxwise bench`.

use std::collections::BTreeMap;

use boxwise_core::bench::{Measure, Results, Trial};
use boxwise_core::{InputError, Interval, Job, Outcome};
use serde::Deserialize;

use super::Comparison;
use super::chart::{Axis, Chart};
use crate::csv::Csv;
use crate::figure::{Brush, Figure, Point};
use crate::numbers::{about, compact, count, counted, digits_for, duration, interval, percent};
use crate::sentences;

/// The state of a run whose solver has failed.
const FAILED: &str = "failed";

/// A run as the server gives it.
#[derive(Debug, Deserialize)]
pub struct Report {
    /// Its state in the queue.
    pub state: String,
    /// What it solves.
    pub job: Job,
    /// Its answer.
    pub outcome: Option<Outcome>,
    /// Why it failed.
    pub error: Option<InputError>,
}

/// What is known of one run.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// It has not ended, and is in this state.
    Open(String),
    /// It has given an answer.
    Ended(Trial),
    /// It has given none: a word for that, and the cause.
    Lost(&'static str, String),
}

impl Cell {
    /// Whether a run in some state will stay as it is.
    pub fn is_final(state: &str) -> bool {
        matches!(state, "done" | "cancelled" | FAILED)
    }

    /// Whether it has ended without an answer that could be compared.
    pub fn is_void(&self) -> bool {
        matches!(self, Self::Lost(..))
    }

    /// The cell of a run that has ended. A link may name any run, so it counts only if it solved the `expected` job.
    pub fn of(report: &Report, expected: &Job) -> Self {
        match (&report.error, &report.outcome) {
            _ if report.job != *expected => Self::Lost("another job", "This run solved something else.".to_owned()),
            (Some(error), _) if report.state == FAILED => Self::Lost(FAILED, sentences(error)),
            (_, Some(outcome)) if report.state == "done" => {
                let is_in_time = expected.settings.timeout.is_none_or(|limit| outcome.seconds < limit);
                Self::Ended(Trial::of(outcome, is_in_time))
            }
            _ => Self::Lost("cancelled", String::new()),
        }
    }
}

/// The cells, by their runs' ids.
pub type Cells = BTreeMap<String, Cell>;

/// The rows on which every strategy has had its chance. A failure counts against it, but a run that was lost does not.
pub fn results(comparison: &Comparison, cells: &Cells) -> Results {
    let trial = |run: &Option<String>| match cells.get(run.as_ref()?)? {
        Cell::Ended(trial) => Some(trial.clone()),
        Cell::Lost(FAILED, _) => Some(Trial { status: FAILED.to_owned(), ..Trial::refused() }),
        Cell::Open(_) | Cell::Lost(..) => None,
    };
    let rows = comparison.batch.iter();
    Results {
        strategies: (0..comparison.strategies.len()).map(|index| comparison.title(index)).collect(),
        rows: rows
            .filter_map(|row| Some((row.title.clone(), row.runs.iter().map(trial).collect::<Option<_>>()?)))
            .collect(),
    }
}

fn amount(cost: f64, measure: Measure) -> String {
    match measure {
        Measure::Seconds => duration(cost),
        Measure::Work => compact((cost * 1e3).round() as u64),
        _ if cost >= 100.0 => count(cost.round() as u64),
        _ => about(cost, 3),
    }
}

/// A cell as the table shows it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shown {
    /// The cost, or a word for why there is none.
    pub value: String,
    /// The answer, or the cause of a failure.
    pub detail: String,
    /// Whether it has a cost.
    pub has_cost: bool,
    /// Whether no run of its row has a lower one.
    pub is_best: bool,
}

/// A row of the table.
pub fn row(runs: &[Option<String>], cells: &Cells, measure: Measure) -> Vec<Shown> {
    let cost = |run: &Option<String>| match cells.get(run.as_ref()?)? {
        Cell::Ended(trial) => trial.cost(measure),
        _ => None,
    };
    let least = runs.iter().filter_map(cost).reduce(f64::min);
    let show = |run: &Option<String>| {
        let (word, detail) = match run.as_ref().map(|id| cells.get(id)) {
            None => ("not run", String::new()),
            Some(None) => ("queued", String::new()),
            Some(Some(Cell::Open(state))) => (state.as_str(), String::new()),
            Some(Some(Cell::Lost(word, cause))) => (*word, cause.clone()),
            Some(Some(Cell::Ended(trial))) => (if trial.is_finished { "–" } else { "unfinished" }, answer(trial)),
        };
        let value = cost(run).map_or(word.to_owned(), |cost| amount(cost, measure));
        Shown { value, detail, has_cost: cost(run).is_some(), is_best: least.is_some() && cost(run) == least }
    };
    runs.iter().map(show).collect()
}

fn answer(trial: &Trial) -> String {
    match (trial.bounds, trial.boxes) {
        _ if trial.status == "infeasible" => trial.status.clone(),
        (Some((lower, moves)), _) if trial.kind == "bay" && lower == moves => format!("{moves} moves, optimal"),
        (Some((lower, moves)), _) if trial.kind == "bay" && moves.is_finite() => {
            format!("{moves} moves, bound {lower}")
        }
        (Some((lower, upper)), _) => {
            let range = Interval::new(lower, upper);
            interval(range, digits_for(range, 3, 6))
        }
        (_, Some(boxes)) => counted(boxes as u64, "box", "boxes"),
        _ => trial.status.clone(),
    }
}

/// The lines under the table: a heading, its meaning, and a value for each strategy.
pub fn summary(results: &Results, measure: Measure) -> [(&'static str, &'static str, Vec<String>); 3] {
    let each = |value: &dyn Fn(usize) -> String| (0..results.strategies.len()).map(value).collect();
    let mean = |index| results.mean(index, measure).map_or("–".to_owned(), |mean| amount(mean, measure));
    [
        (
            "Finished",
            "Runs that ended by themselves, and not at a limit",
            each(&|index| format!("{} of {}", results.finished(index), results.rows.len())),
        ),
        ("Best on", "Rows on which no strategy did better", each(&|index| results.wins(index, measure).to_string())),
        ("Geometric mean", "Over the rows on which every strategy has a result", each(&mean)),
    ]
}

/// A row for each run, with the columns of `boxwise bench --csv` and the work. Floats read back to the bit.
pub fn csv(results: &Results) -> String {
    let mut csv = Csv::headed("file,strategy,kind,status,nodes,seconds,lower,upper,boxes,work");
    for (file, trials) in &results.rows {
        for (strategy, trial) in results.strategies.iter().zip(trials) {
            let (lower, upper) = trial.bounds.unzip();
            csv.text(file).text(strategy).word(trial.kind).word(&trial.status).count(trial.nodes);
            csv.number(trial.seconds).number(lower).number(upper);
            csv.word(&trial.boxes.map(|boxes| boxes.to_string()).unwrap_or_default()).count(trial.work).end_row();
        }
    }
    csv.finish()
}

/// For each factor, the share of the rows on which each strategy is within that factor of the best.
pub fn profile(results: &Results, measure: Measure, size: Point) -> Figure<String> {
    if results.rows.is_empty() {
        return Figure::default();
    }
    let (end, curves) = results.profile(measure);
    let factor = |doublings: f64| format!("×{}", about(doublings.exp2(), 3));
    let across = Axis::whole([0.0, end], size[0] / 60.0, |doublings| format!("×{}", compact(doublings.exp2() as u64)));
    // Plans differ by a few percent, and an axis of whole doublings would hide that.
    let across = if end < 1.0 { Axis::linear([0.0, end], size[0] / 70.0).labelled(factor) } else { across };
    let mut chart = Chart::new(across, Axis::whole([0.0, 100.0], 5.0, |share| format!("{share}%")), size);
    for (strategy, curve) in curves.iter().enumerate() {
        // Later lines are thinner, so that those under them show where they coincide.
        chart.line(strategy, Brush::Stroke(3.2 - 0.6 * strategy as f64), curve.iter().map(|&(x, y)| [x, y]));
    }
    for (strategy, (curve, name)) in curves.iter().zip(&results.strategies).enumerate() {
        let at = end * (strategy + 1) as f64 / (curves.len() + 1) as f64;
        if let Some(&(_, share)) = curve.iter().rfind(|&&(x, _)| x <= at) {
            chart.mark(strategy, [at, share], format!("{name}: {} within {}", percent(share / 100.0), factor(at)));
        }
    }
    chart.figure
}

//! What is kept of each run of a benchmark, and how runs compare.
//!
//! This only reports on runs and feeds none, so it may use the platform's logarithm.

use serde::{Deserialize, Serialize};

use crate::Outcome;
use crate::kind::Summary;
use crate::search::Usage;

/// Shorter runs count as this long, so that the clock's noise makes no winner.
const MIN_SECONDS: f64 = 1e-4;

/// What makes one run better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Seconds,
    Nodes,
    Work,
    Moves,
}

impl Measure {
    pub const ALL: [Self; 4] = [Self::Seconds, Self::Nodes, Self::Work, Self::Moves];

    pub fn description(self) -> &'static str {
        match self {
            Self::Seconds => "Time to finish",
            Self::Nodes => "Nodes to finish",
            Self::Work => "An interval search's arithmetic to finish: a clock that is the same on every machine",
            Self::Moves => "The length of a bay's plan",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Nodes => "nodes",
            Self::Work => "work",
            Self::Moves => "moves",
        }
    }
}

/// One strategy's run on one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trial {
    pub kind: &'static str,
    pub status: String,
    /// It ended by itself with what was asked, not at a limit.
    pub is_finished: bool,
    pub nodes: u64,
    pub seconds: f64,
    /// Of all operators; zero for a bay.
    pub work: u64,
    /// On the optimum, or on a bay's moves.
    pub bounds: Option<(f64, f64)>,
    /// In a system's answer.
    pub boxes: Option<usize>,
    /// In a plan.
    pub moves: Option<usize>,
}

impl Trial {
    /// `has_ended` tells a heuristic that ran to its end from a search that ran out of time.
    pub fn of(outcome: &Outcome, has_ended: bool) -> Self {
        let Outcome { answer, nodes, seconds, operators, .. } = outcome;
        Self::new(answer.kind().name(), answer.summary(), *nodes, *seconds, operators, has_ended)
    }

    /// The same for a run of any kind.
    pub fn new(
        kind: &'static str,
        summary: Summary,
        nodes: u64,
        seconds: f64,
        operators: &[Usage],
        has_ended: bool,
    ) -> Self {
        let Summary { status, is_complete, is_heuristic, bounds, boxes, moves, .. } = summary;
        let is_finished = is_complete && (has_ended || !is_heuristic);
        let work = operators.iter().map(|operator| operator.work).sum();
        Self { kind, status, is_finished, nodes, seconds, work, bounds, boxes, moves }
    }

    /// A run that could not start.
    pub fn refused() -> Self {
        Self { status: "refused".into(), ..Self::default() }
    }

    pub fn is_refused(&self) -> bool {
        self.kind.is_empty()
    }

    /// Above zero, and none for a run that did not get there. Work is in thousands.
    pub fn cost(&self, measure: Measure) -> Option<f64> {
        match measure {
            Measure::Seconds => self.is_finished.then_some(self.seconds.max(MIN_SECONDS)),
            Measure::Nodes => self.is_finished.then_some(self.nodes.max(1) as f64),
            Measure::Work => (self.is_finished && self.work > 0).then_some(self.work as f64 / 1000.0),
            Measure::Moves => self.moves.map(|moves| moves.max(1) as f64),
        }
    }
}

/// A whole benchmark.
#[derive(Debug, PartialEq)]
pub struct Results {
    pub strategies: Vec<String>,
    /// Each file, with a trial for each strategy.
    pub rows: Vec<(String, Vec<Trial>)>,
}

impl Results {
    /// For each file on which a strategy has a cost, that cost over the least of any strategy. In rising order.
    pub fn ratios(&self, strategy: usize, measure: Measure) -> Vec<f64> {
        let ratio = |trials: &[Trial]| {
            let least = trials.iter().filter_map(|trial| trial.cost(measure)).fold(f64::INFINITY, f64::min);
            Some(trials[strategy].cost(measure)? / least)
        };
        let mut ratios: Vec<_> = self.rows.iter().filter_map(|(_, trials)| ratio(trials)).collect();
        ratios.sort_by(f64::total_cmp);
        ratios
    }

    /// The files on which a strategy has finished.
    pub fn finished(&self, strategy: usize) -> usize {
        self.rows.iter().filter(|(_, trials)| trials[strategy].is_finished).count()
    }

    /// The files on which no strategy has a lower cost than this one.
    pub fn wins(&self, strategy: usize, measure: Measure) -> usize {
        self.ratios(strategy, measure).iter().filter(|&&ratio| ratio == 1.0).count()
    }

    /// The performance profile of Dolan and Moré (Benchmarking optimization software with performance profiles, 2002):
    /// the end of its axis, and the corners of each strategy's curve, as doublings and percentages.
    pub fn profile(&self, measure: Measure) -> (f64, Vec<Vec<(f64, f64)>>) {
        let ratios: Vec<_> = (0..self.strategies.len()).map(|strategy| self.ratios(strategy, measure)).collect();
        // The axis runs a little past the worst ratio, so that its step shows.
        let end = 1.05 * ratios.iter().flatten().fold(1.1, |most: f64, &ratio| most.max(ratio)).log2();
        (end, ratios.iter().map(|ratios| staircase(ratios, self.rows.len(), end)).collect())
    }

    /// The geometric mean of a strategy's costs over the files on which every strategy has one.
    pub fn mean(&self, strategy: usize, measure: Measure) -> Option<f64> {
        let common = self.rows.iter().filter(|(_, trials)| trials.iter().all(|trial| trial.cost(measure).is_some()));
        let logarithms: Vec<_> = common.filter_map(|(_, trials)| trials[strategy].cost(measure)).map(f64::ln).collect();
        (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
    }
}

fn staircase(ratios: &[f64], files: usize, end: f64) -> Vec<(f64, f64)> {
    let share = |count: usize| 100.0 * count as f64 / files.max(1) as f64;
    let wins = ratios.partition_point(|&ratio| ratio <= 1.0);
    let mut corners = vec![(0.0, share(wins))];
    for (count, ratio) in ratios.iter().enumerate().skip(wins) {
        corners.extend([(ratio.log2(), share(count)), (ratio.log2(), share(count + 1))]);
    }
    corners.push((end, share(ratios.len())));
    corners
}

/// Text that a spreadsheet will not take for a formula. A strategy named by its flags starts with `-`.
///
/// Where lists are written with `;`, a spreadsheet starts a new cell there even within quotes, so each part is guarded.
pub fn inert(text: &str) -> String {
    let guard = |part: &str| {
        let first = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula =
            first.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || part.starts_with(['\t', '\r']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    text.split_inclusive([';', '\t', '\r', '\n']).map(guard).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_starts_at_its_wins_and_ends_at_its_finishes() {
        let corners = staircase(&[1.0, 1.0, 4.0], 4, 3.0);
        assert_eq!(corners, [(0.0, 50.0), (2.0, 50.0), (2.0, 75.0), (3.0, 75.0)]);
    }

    #[test]
    fn unfinished_runs_have_no_ratio_and_stay_out_of_the_mean() {
        let trial = |nodes: u64| Trial { kind: "solve", is_finished: nodes > 0, nodes, ..Trial::default() };
        let rows = [[10, 40], [90, 10], [5, 0], [0, 0]].map(|row| (String::new(), row.map(trial).to_vec()));
        let results = Results { strategies: vec![String::new(); 2], rows: rows.to_vec() };
        assert_eq!(results.ratios(0, Measure::Nodes), [1.0, 1.0, 9.0]);
        assert_eq!(results.ratios(1, Measure::Nodes), [1.0, 4.0]);
        assert!((results.mean(0, Measure::Nodes).unwrap() - 30.0).abs() < 1e-9);
        assert_eq!(results.mean(0, Measure::Moves), None);
    }
}

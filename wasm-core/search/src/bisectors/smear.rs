//! Smear bisectors (Kearfott and Novoa, 1990; Araya, Reyes and Oreallana, 2013).
//!
//! A variable's smear in a function is its width times the magnitude of the function's derivative: how much of the
//! function's range it accounts for.

use boxwise_interval::Interval;

use super::{Bisector, spread};
use crate::inside::Rule;
use crate::problem::Problem;
use crate::workspace::{Workspace, is_idle, is_smooth};

/// How a variable's smears are combined.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Smear {
    Max,
    Sum,
    /// The sum of its shares in each function's total, so that no function's units matter.
    RelativeSum,
}

impl Bisector for Smear {
    fn score(&mut self, problem: &Problem, node: &mut Workspace, _: usize, scores: &mut Vec<f64>) {
        smear(*self, problem, node, scores);
    }
}

pub(crate) fn smear(kind: Smear, problem: &Problem, node: &mut Workspace, scores: &mut Vec<f64>) {
    scores.clear();
    scores.resize(problem.size(), 0.0);
    let slopes = node.slopes.over(problem, &mut node.ranges);
    let bounds = node.ranges.bounds();
    for root in 0..problem.tape.roots().len() {
        if root < problem.rows.len() && is_idle(problem, slopes, root) {
            continue;
        }
        let row = slopes.jacobian().row(&problem.tape, root);
        let exact =
            |(variable, slope): (usize, Interval)| slope.mag() * (bounds[variable].hi() - bounds[variable].lo());
        let mut total: f64 = row.clone().map(exact).sum();
        // Across a pole or a jump, and on an unbounded box, derivatives say nothing.
        let usable = total < 1e300 && is_smooth(problem, slopes, root);
        if !usable {
            total = row.clone().map(|(variable, _)| spread(bounds[variable])).sum();
        }
        let part = move |entry @ (variable, _): (usize, Interval)| {
            let smear = if usable { exact(entry) } else { spread(bounds[variable]) };
            match kind {
                Smear::Max | Smear::Sum => smear,
                Smear::RelativeSum if total > 0.0 => smear / total,
                Smear::RelativeSum => 0.0,
            }
        };
        if let Some(probe) = node.watch.splitting() {
            let slope = |slope| if usable { slope } else { Interval::ENTIRE };
            probe.weigh(root, 1.0, &mut row.clone().map(|entry| (entry.0, slope(entry.1), part(entry))));
        }
        for entry @ (variable, _) in row {
            scores[variable] = match kind {
                Smear::Max => scores[variable].max(part(entry)),
                Smear::Sum | Smear::RelativeSum => scores[variable] + part(entry),
            }
            .min(f64::MAX);
        }
    }
    let rule = match kind {
        Smear::Max => Rule::Max,
        Smear::Sum => Rule::Sum,
        Smear::RelativeSum => Rule::Shares,
    };
    node.watch.score(rule, scores);
}

//! SmearSumRel, with each function weighted by how far it is from linear on the box.
//!
//! Newton's method and linear relaxations finish a box once its functions are nearly linear there. A function's bend is
//! the part of its variation that comes from the *spread* of its derivatives. One that is already flat no longer draws
//! splits, where under SmearSumRel it would for ever.

use super::{Bisector, Smear, blend, smear};
use crate::inside::Rule;
use crate::problem::Problem;
use crate::workspace::{Workspace, is_idle, is_smooth};

/// The bisector `curvature`.
#[derive(Default)]
pub(crate) struct Curvature {
    smears: Vec<f64>,
}

impl Bisector for Curvature {
    fn score(&mut self, problem: &Problem, node: &mut Workspace, _: usize, scores: &mut Vec<f64>) {
        smear(Smear::RelativeSum, problem, node, &mut self.smears);
        let slopes = node.slopes.over(problem, &mut node.ranges);
        let bounds = node.ranges.bounds();
        scores.clear();
        scores.resize(problem.size(), 0.0);
        for root in (0..problem.tape.roots().len())
            .filter(|&root| root >= problem.rows.len() || !is_idle(problem, slopes, root))
        {
            let row = slopes.jacobian().row(&problem.tape, root);
            let variation: f64 = row.clone().map(|(variable, slope)| slope.mag() * bounds[variable].width()).sum();
            if !(variation.is_finite() && is_smooth(problem, slopes, root)) {
                return scores.clone_from(&self.smears);
            }
            if variation > 0.0 {
                let bend: f64 = row.clone().map(|(variable, slope)| slope.rad() * bounds[variable].width()).sum();
                let weight = bend / variation;
                let parts = row.map(|(at, slope)| (at, slope, weight * (slope.mag() * bounds[at].width() / variation)));
                if let Some(probe) = node.watch.on() {
                    probe.weigh(root, weight, &mut parts.clone());
                }
                parts.for_each(|(at, _, part)| scores[at] += part);
            }
        }
        node.watch.score(Rule::Bend, scores);
        blend(scores, &self.smears, 0.1);
    }
}

//! lsmear (Araya and Neveu, 2018) and its variants: smear in the Lagrangian, with multipliers from a linear program.
//!
//! The multipliers of the variables' own bounds cancel the Lagrangian's linearised gradient. What is left of its interval
//! gradient is what the linearisation misses. Without a cost or without multipliers, the sum of smears decides.

use boxwise_interval::Interval;
use boxwise_model::tape::{Sample, Slot};

use super::{Bisector, Smear, smear};
use crate::inside::Rule;
use crate::problem::Problem;
use crate::relaxation::{MAX_COLUMNS, Origin, Polytope};
use crate::workspace::{Hints, Workspace, is_smooth};

/// Where the multipliers come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Multipliers {
    /// A linearisation with the interval Jacobian's midpoint.
    MidJacobian,
    /// A linearisation with the gradients at the box's midpoint.
    MidGradient,
    /// The relaxation that a contractor has solved.
    Relaxation,
}

/// Which Lagrangian the smear is taken in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Impact {
    /// The problem's.
    Nonlinear,
    /// The linear program's, term by term.
    Linear,
}

/// The bisector `lsmear` and its variants.
pub(crate) struct Lsmear {
    source: Multipliers,
    impact: Impact,
    sample: Sample,
    polytope: Polytope,
    columns: Vec<Slot>,
    /// The answer of our own linear program.
    own: Hints,
    center: Vec<f64>,
    terms: Vec<(Slot, f64)>,
    gradient: Vec<Interval>,
}

impl Lsmear {
    pub fn new(problem: &Problem, source: Multipliers, impact: Impact) -> Self {
        Self {
            source,
            impact,
            sample: Sample::new(&problem.tape),
            polytope: Polytope::default(),
            columns: (0..problem.size()).collect(),
            own: Hints::default(),
            center: Vec::new(),
            terms: Vec::new(),
            gradient: Vec::new(),
        }
    }

    /// Minimises the cost's linearisation subject to the rows'.
    fn linearize(&mut self, problem: &Problem, node: &mut Workspace, cost: Slot) {
        self.own.forget_relaxation();
        if self.columns.len() > MAX_COLUMNS {
            return;
        }
        let slopes = node.slopes.over(problem, &mut node.ranges);
        self.center.clear();
        self.center.extend(node.ranges.bounds().iter().map(|bound| bound.mid()));
        self.sample.evaluate(&problem.tape, &self.center);
        if self.source == Multipliers::MidGradient {
            self.sample.differentiate(&problem.tape);
        }
        self.polytope.begin(node.ranges.all(), &self.columns);
        for (root, &slot) in problem.tape.roots().iter().enumerate() {
            self.terms.clear();
            match self.source {
                Multipliers::MidGradient => self.terms.extend(self.sample.jacobian().row(&problem.tape, root)),
                _ => self.terms.extend(slopes.jacobian().row(&problem.tape, root).map(|(at, slope)| (at, slope.mid()))),
            }
            let at_center: f64 = self.terms.iter().map(|&(variable, slope)| slope * self.center[variable]).sum();
            match problem.rows.get(root) {
                Some(row) => {
                    let range = row.range + (at_center - self.sample.values()[slot]);
                    self.polytope.add_row(self.terms.iter().copied(), range, Origin::Root(root));
                }
                None if cost >= problem.size() => self.polytope.define_guide(cost, &self.terms),
                None => {}
            }
        }
        if let Ok(Some(_)) = self.polytope.minimize(cost, 1.0) {
            self.polytope.write_hints(problem, &mut self.own);
        }
        node.ranges.work += self.polytope.take_work();
    }

    /// Fills the scores, and says whether they mean anything.
    pub(super) fn weigh(&mut self, problem: &Problem, node: &mut Workspace, scores: &mut Vec<f64>) -> bool {
        let Some(cost) = problem.cost else { return false };
        if self.source != Multipliers::Relaxation {
            self.linearize(problem, node, cost);
        }
        let hints = if self.source == Multipliers::Relaxation { &node.hints } else { &self.own };
        scores.clear();
        if self.impact == Impact::Linear || hints.multipliers.is_empty() {
            scores.extend_from_slice(&hints.impacts);
        } else {
            let slopes = node.slopes.over(problem, &mut node.ranges);
            self.gradient.clear();
            self.gradient.resize(problem.size(), Interval::ZERO);
            for (root, &multiplier) in hints.multipliers.iter().enumerate() {
                let weight = weight(problem, root, multiplier);
                if weight != 0.0 && !is_smooth(problem, slopes, root) {
                    return false;
                }
                slopes.jacobian().row(&problem.tape, root).for_each(|(at, slope)| self.gradient[at] += slope * weight);
            }
            scores.extend(
                self.gradient.iter().zip(node.ranges.bounds()).map(|(slope, bound)| slope.rad() * bound.width()),
            );
        }
        let is_usable = scores.iter().all(|score| score.is_finite()) && scores.iter().any(|score| *score > 0.0);
        if let Some(probe) = node.watch.on().filter(|_| is_usable) {
            let (is_linear, bounds) = (self.impact == Impact::Linear, node.ranges.bounds());
            for (root, &multiplier) in hints.multipliers.iter().enumerate() {
                // The radius of a sum of intervals is the sum of their radii, so each function has its own part.
                let weight = weight(problem, root, multiplier);
                let row = node.slopes.last().jacobian().row(&problem.tape, root).filter(|_| !is_linear);
                if weight != 0.0 {
                    probe.weigh(
                        root,
                        weight,
                        &mut row.map(|(at, by)| (at, by, (by * weight).rad() * bounds[at].width())),
                    );
                }
            }
            node.watch.score(if is_linear { Rule::Linear } else { Rule::Lagrangian }, scores);
        }
        is_usable
    }
}

/// A function's factor in the Lagrangian.
fn weight(problem: &Problem, root: usize, multiplier: f64) -> f64 {
    if root == problem.rows.len() { 1.0 } else { -multiplier }
}

impl Bisector for Lsmear {
    fn score(&mut self, problem: &Problem, node: &mut Workspace, _: usize, scores: &mut Vec<f64>) {
        if !self.weigh(problem, node, scores) {
            smear(Smear::Sum, problem, node, scores);
        }
    }
}

//! Splits the variable behind the lifted relaxation's error, after Tawarmalani and Sahinidis's violation transfer (2004).
//!
//! At the relaxation's minimiser each operation misses its true value by some amount, and its multiplier prices that in
//! units of cost. The prices are passed down the tape, each to the operands in proportion to what they add to the width.
//! The result is averaged with lsmear's on the same multipliers, since each fails where the other does not.

use boxwise_model::tape::Op;

use super::{Bisector, Impact, Lsmear, Multipliers, Smear, blend, smear};
use crate::inside::Rule;
use crate::problem::Problem;
use crate::workspace::Workspace;

/// The bisector `violation`.
pub(crate) struct Violation {
    blame: Vec<f64>,
    shares: Vec<(usize, f64)>,
    lagrangian: Lsmear,
    others: Vec<f64>,
}

impl Violation {
    pub fn new(problem: &Problem) -> Self {
        let lagrangian = Lsmear::new(problem, Multipliers::Relaxation, Impact::Nonlinear);
        Self { blame: Vec::new(), shares: Vec::new(), lagrangian, others: Vec::new() }
    }
}

impl Bisector for Violation {
    fn score(&mut self, problem: &Problem, node: &mut Workspace, _: usize, scores: &mut Vec<f64>) {
        smear(Smear::RelativeSum, problem, node, scores);
        let ranges = node.ranges.all();
        let total: f64 = node.hints.errors.iter().sum();
        if !(total > 0.0 && total.is_finite()) {
            return;
        }
        self.blame.clone_from(&node.hints.errors);
        for (slot, op) in problem.tape.ops().iter().enumerate().skip(problem.size()).rev() {
            let blame = self.blame[slot];
            if blame == 0.0 {
                continue;
            }
            let width = |slot: usize| ranges[slot].width();
            self.shares.clear();
            match *op {
                Op::Sum(ref sum) => {
                    self.shares.extend(sum.terms().iter().map(|term| (term.slot, term.factor.abs() * width(term.slot))))
                }
                _ => op.for_each_operand(|operand| {
                    self.shares.push((operand, (width(operand) / ranges[operand].mag()).sqrt()))
                }),
            }
            self.shares.iter_mut().for_each(|(_, share)| *share = if share.is_nan() { 0.0 } else { share.min(1e150) });
            let sum: f64 = self.shares.iter().map(|(_, share)| share).sum();
            if sum > 0.0 {
                self.shares.iter().for_each(|&(operand, share)| self.blame[operand] += blame * (share / sum));
            }
        }
        // An error that the relaxation cannot see, such as a fractional integer, still gets its turn through the smear.
        self.others.clone_from(scores);
        scores.copy_from_slice(&self.blame[..problem.size()]);
        node.watch.score(Rule::Violation, scores);
        blend(scores, &self.others, 0.2);
        if self.lagrangian.weigh(problem, node, &mut self.others) {
            blend(scores, &self.others, 1.0);
        }
    }
}

//! Runs the bounders on a node.

use boxwise_model::tape::Sample;

use super::Target;
use crate::bounding::{Bounder, Feasible, Verifier};
use crate::problem::Problem;
use crate::workspace::Workspace;
use crate::{OptimizeOptions, Usage};

pub(crate) struct UpperBounding {
    bounders: Vec<(&'static str, Box<dyn Bounder>)>,
    /// Each bounder's totals.
    pub meters: Vec<Usage>,
    verifier: Verifier,
    sample: Sample,
    pub target: Target,
    /// The best point of this node, and the bounder that found it.
    pub found: Option<(&'static str, Feasible)>,
}

impl UpperBounding {
    pub fn new(problem: &Problem, options: &OptimizeOptions, bounders: Vec<(&'static str, Box<dyn Bounder>)>) -> Self {
        let target = Target::new(options);
        let meters = bounders.iter().map(|(name, _)| Usage::new("bounder", name)).collect();
        Self {
            bounders,
            meters,
            verifier: Verifier::new(problem),
            sample: Sample::new(&problem.tape),
            target,
            found: None,
        }
    }

    /// Learns of the search's incumbent, wherever it was found.
    pub fn catch_up(&mut self, problem: &Problem, node: &mut Workspace, target: Target, best: Option<&Feasible>) {
        if let Some(best) = best.filter(|_| target.upper < self.verifier.to_beat) {
            self.adopt(problem, node, best);
        }
        self.target = target;
    }

    fn adopt(&mut self, problem: &Problem, node: &mut Workspace, best: &Feasible) {
        self.verifier.to_beat = best.cost.hi();
        self.sample.evaluate(&problem.tape, &best.point);
        node.incumbent.clear();
        node.incumbent.extend_from_slice(self.sample.values());
    }

    pub fn search(&mut self, problem: &Problem, node: &mut Workspace) {
        if !node.hints.proposal.is_empty() {
            self.verifier.offer(problem, node.hints.proposal.drain(..));
            self.collect("tec-ub", problem, node);
        }
        for at in 0..self.bounders.len() {
            let work = node.ranges.work;
            self.bounders[at].1.search(problem, node, &mut self.verifier);
            self.meters[at].count(node.ranges.work - work, self.verifier.found.is_some());
            self.collect(self.bounders[at].0, problem, node);
        }
    }

    /// Takes the point that the verifier has just proved, if it has, and credits it to an operator.
    fn collect(&mut self, name: &'static str, problem: &Problem, node: &mut Workspace) {
        if let Some(point) = self.verifier.found.take() {
            self.target.improve(&point);
            self.adopt(problem, node, &point);
            self.found = Some((name, point));
        }
    }
}

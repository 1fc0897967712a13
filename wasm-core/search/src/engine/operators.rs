//! The operators that every search applies to a node, whatever it is searching for.

use crate::bisectors::{Bisector, LeastWidth, Split, choose};
use crate::contractors::Chain;
use crate::inside::Part;
use crate::problem::Problem;
use crate::workspace::Workspace;
use crate::{SetupError, Usage, registry};

/// One thread's contractors and bisector, and the node that they work on.
pub(crate) struct Operators {
    pub node: Workspace,
    pub chain: Chain,
    bisector: Box<dyn Bisector>,
    splits: Usage,
    /// The last score of each variable.
    pub scores: Vec<f64>,
}

impl Operators {
    /// Makes them by their names in the registry.
    pub fn new(
        problem: &Problem,
        contractors: &[String],
        schedule: Option<&str>,
        bisector: &str,
        seed: u64,
    ) -> Result<Self, SetupError> {
        let chain = registry::chain(problem, contractors, schedule)?;
        let (name, bisector) = registry::bisector(bisector, problem)?;
        let (node, splits) = (Workspace::new(problem, seed), Usage::new("bisector", name));
        Ok(Self { node, chain, bisector, splits, scores: Vec::new() })
    }

    /// The contractors' totals in order, then the bisector's.
    pub fn usage(&self) -> impl Iterator<Item = &Usage> {
        self.chain.meters.iter().chain([&self.splits])
    }

    /// Has the bisector fill `scores`. `last` is the variable that the node's parent was split on.
    pub fn score(&mut self, problem: &Problem, last: u32) {
        let work = self.node.ranges.work;
        self.bisector.score(problem, &mut self.node, last as usize, &mut self.scores);
        self.splits.count(self.node.ranges.work - work, false);
    }

    /// The bisector's cut, unless no variable is wider than `least`.
    pub fn split(&mut self, problem: &Problem, last: u32, least: LeastWidth) -> Option<Split> {
        self.node.watch.begin(Part::Split, problem, &self.node.ranges);
        self.score(problem, last);
        self.node.watch.end(problem, &self.node.ranges, false);
        choose(problem, &self.node, &mut self.scores, least)
    }
}

//! The moves that a person makes within one node: the steps of [`Explorer::explore`](crate::engine::explorer::Explorer::explore),
//! one at a time.

use super::{Effect, Hand};
use crate::bisectors::{ANY_WIDTH, LeastWidth, Split, choose};
use crate::engine::explorer::{Explorer, Finding, Purpose, Report};
use crate::problem::Problem;
use crate::queues::Cell;
use crate::solve::Certificate;
use crate::trace::Detail;
use crate::workspace::Workspace;
use crate::{Search, SetupError, registry};

/// The contractor that only evaluates the tape, which every other operator needs done first.
const EVALUATION: &str = "eval";

/// A node that has been taken off the queue, and what this move has done to it.
struct Turn {
    cell: Cell,
    detail: Detail,
}

/// Whether no variable can be split any more.
fn is_atomic(problem: &Problem, node: &Workspace, least: LeastWidth) -> bool {
    choose(problem, node, &mut vec![0.0; problem.size()], least).is_none()
}

impl Hand {
    pub(super) fn contract(&mut self, node: u64, contractor: &str) -> Result<Effect, SetupError> {
        self.equip(contractor)?;
        let mut turn = self.begin(node);
        let finding = self.apply(&mut turn, contractor, true).err();
        Ok(self.end(turn, finding))
    }

    pub(super) fn examine(&mut self, node: u64) -> Result<Effect, SetupError> {
        self.equip(EVALUATION)?;
        let mut turn = self.begin(node);
        let finding = match self.apply(&mut turn, EVALUATION, false).err().or_else(|| self.look(&mut turn.cell)) {
            Some(Finding::Certified(Certificate::Refuted)) => Some(Finding::Empty(self.position("newton"))),
            finding => finding,
        };
        Ok(self.end(turn, finding))
    }

    pub(super) fn split(&mut self, node: u64, variable: usize, at: f64) -> Result<Effect, SetupError> {
        let problem = &self.search.problem;
        let Some(&range) = self.cell(node)?.bounds.get(variable) else {
            let message = format!("the model has no variable at position {variable}");
            return Err(SetupError::new(message, "Count its variables from 0."));
        };
        let split @ Split { at, .. } = Split::new(problem, variable, at);
        if !(range.lo() < at && at < range.hi()) {
            let message = format!("{} cannot be split at {at}, as it lies in {range}", problem.names[variable]);
            return Err(SetupError::new(message, "Choose a point strictly between its bounds."));
        }
        let turn = self.begin(node);
        Ok(self.end(turn, Some(Finding::Split(split))))
    }

    /// Makes a contractor, unless it has been used before. Its chain evaluates the tape before and after it.
    fn equip(&mut self, contractor: &str) -> Result<(), SetupError> {
        if !self.tools.contains_key(contractor) {
            let mut names = vec![EVALUATION.to_owned(), contractor.to_owned()];
            // These two evaluate the tape themselves.
            names.drain(..usize::from([EVALUATION, "hc4"].contains(&contractor)));
            self.tools.insert(contractor.to_owned(), registry::chain(&self.search.problem, &names, Some("every"))?);
        }
        Ok(())
    }

    /// A contractor's place in the trace's list, which it joins if it is new.
    fn position(&mut self, contractor: &str) -> usize {
        let names = &mut self.search.start.contractors;
        names.iter().position(|name| name == contractor).unwrap_or_else(|| {
            names.push(contractor.to_owned());
            names.len() - 1
        })
    }

    fn begin(&mut self, node: u64) -> Turn {
        let (cell, _) = self.take(Some(node));
        Turn { detail: Detail { before: cell.bounds.to_vec(), ..Detail::default() }, cell }
    }

    /// Calls a contractor, and fails with the node's end if that leaves nothing. A call that changes nothing is
    /// recorded only if it was `asked` for.
    fn apply(&mut self, turn: &mut Turn, contractor: &str, asked: bool) -> Result<(), Finding> {
        let Turn { cell, detail } = turn;
        if cell.bounds.iter().any(|bound| bound.is_empty()) {
            return Err(Finding::Empty(0));
        }
        let Search { problem, explorers, .. } = &mut self.search;
        let Explorer { purpose, operators, .. } = &mut explorers[0];
        let node = &mut operators.node;
        if self.loaded.replace(cell.id) != Some(cell.id) || node.is_overdue() {
            node.load(problem, &cell.bounds);
        }
        // A chain would pass the contractor over on a box that Newton has found regular.
        node.hints.regular = false;
        if let Purpose::Optimize(upper_bounding) = purpose {
            operators.cut_cost(problem, cell, upper_bounding).map_err(|_| Finding::Pruned)?;
        }
        let chain = self.tools.get_mut(contractor).expect("the contractor has been equipped");
        let (mut calls, last) = (Detail::default(), chain.meters.len() - 1);
        let result = chain.contract(problem, &mut operators.node, Some(&mut calls));
        if result.is_ok() {
            cell.bounds.copy_from_slice(operators.node.ranges.bounds());
            operators.raise_bound(problem, cell, Some(detail));
        }
        let name = |link: usize| if link == last { contractor } else { EVALUATION };
        let mut left = Some(detail.before.clone());
        for mut cut in calls.cuts {
            if (asked && cut.contractor == last) || cut.after != left {
                left.clone_from(&cut.after);
                cut.contractor = self.position(name(cut.contractor));
                detail.cuts.push(cut);
            }
        }
        result.map_err(|by| Finding::Empty(self.position(name(by.0))))
    }

    /// Tries a proof on the evaluated node, or runs the bounders on it.
    fn look(&mut self, cell: &mut Cell) -> Option<Finding> {
        let Search { problem, explorers, .. } = &mut self.search;
        let Explorer { purpose, operators, .. } = &mut explorers[0];
        let node = &mut operators.node;
        match purpose {
            Purpose::Solve(certifier) => {
                let last_chance = is_atomic(problem, node, &|at, bound| certifier.resolution.coarse_width(at, bound));
                // The hint only says that a proof is worth trying: the proof checks the box itself.
                node.hints.regular = true;
                certifier.examine(problem, node, last_chance).map(Finding::Certified)
            }
            Purpose::Optimize(upper_bounding) => {
                upper_bounding.search(problem, node);
                let is_over = cell.lower >= upper_bounding.target.ceiling || is_atomic(problem, node, ANY_WIDTH);
                is_over.then(|| operators.decide(problem, upper_bounding, cell))
            }
        }
    }

    /// Settles the node if something has been found, and else lets it wait at the head of the queue.
    fn end(&mut self, Turn { cell, detail }: Turn, finding: Option<Finding>) -> Effect {
        let harvest = self.search.explorers[0].purpose.harvest();
        if let Some(finding) = finding {
            return self.settle(cell, Report { finding, harvest, detail: Some(detail) });
        }
        let effect = Effect { cuts: detail.cuts.clone(), ..Effect::default() };
        let earlier = self.begun.entry(cell.id).or_insert(Detail { before: detail.before, ..Detail::default() });
        earlier.cuts.extend(detail.cuts);
        earlier.cost = detail.cost;
        let frontier = &mut self.search.frontier;
        frontier.learn(cell.id, harvest, &mut self.events);
        frontier.in_hand.clear();
        frontier.queue.put_back(cell);
        self.search.mind_the_pause();
        effect
    }
}

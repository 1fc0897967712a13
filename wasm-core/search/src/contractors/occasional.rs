//! Contractors for boxes of a special kind, such as unbounded ones. They are costly, and may fail on box after box.

use boxwise_interval::Interval;

use super::Contractor;
use crate::inside::Note;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::ration::Ration;
use crate::usage::has_paid;
use crate::workspace::Workspace;

/// The work, a few milliseconds', within which a search is never held back: small problems get every call.
const FREE_WORK: u64 = 20_000_000;

/// A contractor that only applies to some boxes.
pub(crate) trait Occasional: Send {
    /// Why it passes a box over, for one who looks inside.
    const NEEDS: &str;

    fn applies(&self, node: &Workspace) -> bool;

    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty>;
}

/// Runs such a contractor where it applies, for as long as it pays or has not had its share of the work.
pub(crate) struct Rationed<C> {
    contractor: C,
    ration: Ration,
    before: Vec<Interval>,
}

impl<C> Rationed<C> {
    pub fn new(contractor: C) -> Self {
        Self { contractor, ration: Ration::default(), before: Vec::new() }
    }
}

impl<C: Occasional> Contractor for Rationed<C> {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let start = node.ranges.work;
        let applies = self.contractor.applies(node);
        if !applies || node.is_overdue() || !(start < FREE_WORK || self.ration.allows(start)) {
            let reason = if applies { "it has lately gained too little to be worth its cost" } else { C::NEEDS };
            node.note(problem, |_| Note::Unfit(reason.into()));
            return Ok(());
        }
        self.before.clear();
        self.before.extend_from_slice(node.ranges.bounds());
        let result = self.contractor.contract(problem, node);
        let has_shrunk = self.before.iter().zip(node.ranges.bounds()).any(|(old, new)| has_paid(*old, *new));
        self.ration.record(node.ranges.work - start, result.is_err() || has_shrunk);
        result
    }
}

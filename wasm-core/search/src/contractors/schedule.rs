//! Schedules that decide, node by node, which costly contractors run (Araya, Soto and Crawford, 2015).
//!
//! Contraction comes in clusters: where a contractor has just paid off, it is likely to pay off again. Contractors are
//! black boxes here, so a cluster covers all constraints. Skipping a contractor never loses a solution.

use super::{Chain, EmptiedBy, Gain};
use crate::problem::Problem;
use crate::trace::Detail;
use crate::workspace::Workspace;

/// How costly a contractor is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    /// It runs at every node, whatever the schedule.
    Cheap,
    /// It evaluates or propagates many times over.
    Shaving,
    /// It solves linear programs.
    Relaxation,
}

/// When the costly contractors run. A cluster lasts for `cluster` nodes after its last success.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Schedule {
    Every,
    /// Each runs once in its tier's period, and throughout the clusters that it finds itself.
    Adaptive {
        shaving: u64,
        relaxation: u64,
        cluster: u64,
    },
    /// All run in the cluster that follows an emptied box.
    H1 {
        cluster: u64,
    },
    /// All run as soon as the first contractor pays off, and in the cluster that follows any success.
    H2 {
        cluster: u64,
    },
}

/// A schedule, and where it stands.
pub(super) struct Planner {
    schedule: Schedule,
    /// The passes made so far.
    clock: u64,
    /// For each contractor, the first pass after its cluster.
    ends: Vec<u64>,
}

impl Planner {
    pub fn new(schedule: Schedule, links: usize) -> Self {
        Self { schedule, clock: 0, ends: vec![0; links] }
    }

    fn is_due(&self, link: usize, tier: Tier) -> bool {
        match (self.schedule, tier) {
            (Schedule::Every, _) | (_, Tier::Cheap) => true,
            _ if self.clock < self.ends[link] => true,
            (Schedule::Adaptive { shaving, .. }, Tier::Shaving) => self.clock.is_multiple_of(shaving),
            (Schedule::Adaptive { relaxation, .. }, Tier::Relaxation) => self.clock.is_multiple_of(relaxation),
            (Schedule::H1 { .. } | Schedule::H2 { .. }, _) => false,
        }
    }

    /// Learns from a call: whether it paid off, unless it emptied the box.
    fn observe(&mut self, link: usize, result: Result<Gain, EmptiedBy>) {
        let next = self.clock + 1;
        match (self.schedule, result) {
            (_, Ok(Gain::Slight)) | (Schedule::Every, _) | (Schedule::H1 { .. }, Ok(Gain::Paid)) => {}
            (Schedule::Adaptive { cluster, .. }, _) => self.ends[link] = next + cluster,
            (Schedule::H1 { cluster } | Schedule::H2 { cluster }, _) => self.ends.fill(next + cluster),
        }
    }
}

impl Chain {
    /// One pass over the contractors that are due.
    pub(super) fn contract_by(
        &mut self,
        planner: &mut Planner,
        problem: &Problem,
        node: &mut Workspace,
        detail: &mut Option<&mut Detail>,
    ) -> Result<(), EmptiedBy> {
        let result = (0..self.links.len()).try_for_each(|link| {
            if node.hints.regular && link > 0 {
                return Ok(());
            }
            if !planner.is_due(link, self.links[link].tier()) {
                self.meters[link].skipped += 1;
                detail.iter_mut().for_each(|detail| detail.skipped.push(link));
                return Ok(());
            }
            let result = self.call(link, problem, node, detail, true);
            planner.observe(link, result);
            if result.is_ok() && link > 0 { self.call(0, problem, node, detail, false) } else { result }.map(drop)
        });
        planner.clock += 1;
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The passes, of twelve, in which a relaxation runs, if the contractor `link` has `result` in the pass `at`.
    fn runs(schedule: Schedule, link: usize, at: u64, result: Result<Gain, EmptiedBy>) -> Vec<u64> {
        let mut planner = Planner::new(schedule, 2);
        let is_run = |&clock: &u64| {
            planner.clock = clock;
            planner.observe(0, if (link, clock) == (0, at) { result } else { Ok(Gain::Slight) });
            let due = planner.is_due(1, Tier::Relaxation);
            planner.observe(1, if (link, clock) == (1, at) { result } else { Ok(Gain::Slight) });
            due
        };
        (0..12).filter(is_run).collect()
    }

    #[test]
    fn a_contractor_finds_its_own_clusters() {
        let schedule = Schedule::Adaptive { shaving: 1, relaxation: 4, cluster: 2 };
        assert_eq!(runs(schedule, 0, 4, Ok(Gain::Paid)), [0, 4, 8]);
        assert_eq!(runs(schedule, 1, 4, Ok(Gain::Paid)), [0, 4, 5, 6, 8]);
    }

    #[test]
    fn the_baselines_follow_the_weak_contractor() {
        assert_eq!(runs(Schedule::H2 { cluster: 2 }, 0, 3, Ok(Gain::Paid)), [3, 4, 5]);
        assert!(runs(Schedule::H1 { cluster: 2 }, 0, 3, Ok(Gain::Paid)).is_empty());
        assert_eq!(runs(Schedule::H1 { cluster: 2 }, 0, 3, Err(EmptiedBy(0))), [3, 4, 5]);
    }
}

//! Contractors shrink a node's box without losing a solution. A [`Chain`] applies several in turn.

mod acid;
mod cse;
mod graham;
mod hc4;
mod hull;
mod limits;
mod monotonicity;
mod newton;
mod occasional;
mod precondition;
mod rational;
mod recession;
mod revising;
mod schedule;
mod shaving;
mod symmetry;
mod tec;
mod trimming;

pub(crate) use acid::Acid;
use boxwise_interval::Interval;
pub(crate) use cse::Cse;
pub(crate) use hc4::{Evaluation, Hc4};
pub(crate) use hull::Hull;
pub(crate) use limits::Limits;
pub(crate) use monotonicity::Monotonicity;
pub(crate) use newton::Newton;
use occasional::Occasional;
pub(crate) use occasional::Rationed;
pub(crate) use precondition::Precondition;
pub(crate) use rational::RationalHull;
pub(crate) use recession::Recession;
pub(crate) use revising::{Bc3, Mohc, Revising};
use schedule::Planner;
pub(crate) use schedule::{Schedule, Tier};
pub(crate) use shaving::ThreeBcid;
pub(crate) use symmetry::Symmetry;
pub(crate) use tec::{Extra, Tec};
pub(crate) use trimming::ThreeB;

use crate::inside::Part;
use crate::problem::Problem;
use crate::ranges::{Empty, is_notable};
use crate::trace::{Cut, Detail};
use crate::usage::{Usage, has_paid};
use crate::workspace::Workspace;

/// Removes from a box points that are not solutions. In an optimisation it may remove any point, as long as one that
/// is no worse stays in the search.
pub(crate) trait Contractor: Send {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty>;

    /// How a [`Schedule`] treats it.
    fn tier(&self) -> Tier {
        Tier::Cheap
    }
}

/// The place in its chain of the contractor that has left nothing of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EmptiedBy(pub usize);

/// What a call that left something has achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Gain {
    /// It took a tenth off some range.
    Paid,
    Slight,
}

/// Two contractors, one after the other.
pub(crate) struct Both<A, B>(pub A, pub B);

impl<A: Contractor, B: Contractor> Contractor for Both<A, B> {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        self.0.contract(problem, node)?;
        self.1.contract(problem, node)
    }

    fn tier(&self) -> Tier {
        self.1.tier()
    }
}

/// The most times that a chain is run on one node.
const ROUNDS: usize = 40;

/// Contractors in order. The first is a cheap one that evaluates the tape, and runs again after each of the others.
pub(crate) struct Chain {
    links: Vec<Box<dyn Contractor>>,
    /// Each link's totals.
    pub meters: Vec<Usage>,
    /// Without one, every link runs at every node, and again while that pays.
    planner: Option<Planner>,
    before_round: Vec<Interval>,
    before_link: Vec<Interval>,
}

impl Chain {
    pub fn new(links: Vec<Box<dyn Contractor>>, names: &[String], schedule: Option<Schedule>) -> Self {
        let meters = names.iter().map(|name| Usage::new("contractor", name)).collect();
        let planner = schedule.map(|schedule| Planner::new(schedule, links.len()));
        Self { links, meters, planner, before_round: Vec::new(), before_link: Vec::new() }
    }

    /// Repeats the chain while that pays more than a split would. Fails with the contractor that emptied the box.
    pub fn contract(
        &mut self,
        problem: &Problem,
        node: &mut Workspace,
        mut detail: Option<&mut Detail>,
    ) -> Result<(), EmptiedBy> {
        node.detailed = detail.is_some();
        if let Some(mut planner) = self.planner.take() {
            let result = self.contract_by(&mut planner, problem, node, &mut detail);
            self.planner = Some(planner);
            return result;
        }
        self.call(0, problem, node, &mut detail, true)?;
        for round in 0..ROUNDS {
            self.before_round.clear();
            self.before_round.extend_from_slice(node.ranges.bounds());
            for link in 1..self.links.len() {
                self.call(link, problem, node, &mut detail, round == 0)?;
                self.call(0, problem, node, &mut detail, false)?;
                if node.hints.regular {
                    return Ok(());
                }
            }
            if node.is_overdue() || !is_worth_repeating(&self.before_round, node.ranges.bounds()) {
                break;
            }
        }
        Ok(())
    }

    /// Runs one contractor, and says whether it paid off. A call that changes nothing is recorded only the first time.
    fn call(
        &mut self,
        contractor: usize,
        problem: &Problem,
        node: &mut Workspace,
        detail: &mut Option<&mut Detail>,
        first: bool,
    ) -> Result<Gain, EmptiedBy> {
        self.before_link.clear();
        self.before_link.extend_from_slice(node.ranges.bounds());
        let (cost, start) = (problem.cost.map(|slot| (slot, node.ranges.all()[slot])), node.ranges.work);
        if let Some(detail) = detail {
            node.watch.begin(Part::Call(detail.cuts.len()), problem, &node.ranges);
        }
        let result = self.links[contractor].contract(problem, node);
        let work = node.ranges.work - start;
        // The first link is what evaluates the cost, so it always seems to narrow that.
        let paid = result.is_err()
            || (contractor > 0 && cost.is_some_and(|(slot, old)| has_paid(old, node.ranges.all()[slot])))
            || self.before_link.iter().zip(node.ranges.bounds()).any(|(old, new)| has_paid(*old, *new));
        self.meters[contractor].count(work, paid);
        self.meters[contractor].emptied += u64::from(result.is_err());
        if let Some(detail) = detail {
            node.watch.end(problem, &node.ranges, result.is_err());
            let subtree = node.subtree.take();
            if first || paid || self.before_link != node.ranges.bounds() {
                let after = result.ok().map(|()| node.ranges.bounds().to_vec());
                detail.cuts.push(Cut { contractor, after, paid, work, subtree });
            } else {
                node.watch.discard(Part::Call(detail.cuts.len()));
            }
        }
        result.map(|()| if paid { Gain::Paid } else { Gain::Slight }).map_err(|Empty| EmptiedBy(contractor))
    }
}

/// Whether a round shrank the box enough for another to be likely to shrink it further.
fn is_worth_repeating(before: &[Interval], after: &[Interval]) -> bool {
    let mut volume = 1.0;
    for (old, new) in before.iter().zip(after).filter(|(old, new)| is_notable(**old, **new, 0.01)) {
        let share = new.width() / old.width();
        volume *= if share < 0.1 || (share.is_nan() && old != new) { 0.1 } else { share };
    }
    // A split halves the box, and its halves get their own rounds. So a round must do well better than that.
    volume < 0.2
}

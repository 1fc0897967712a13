//! Gauss-Seidel on the model's linear part, preconditioned.
//!
//! Each sum of the tape is a linear equation between its own slot and its terms, whether those are variables or
//! nonlinear operations. A preconditioner holds on every box, so it is kept for many nodes.

use std::collections::BTreeSet;

use boxwise_interval::Interval;
use boxwise_model::tape::{Op, Slot, Sum};

use super::{Contractor, Tier};
use crate::preconditioners::{MAX_COLUMNS, MAX_ROWS, Preconditioned, Preconditioner};
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::workspace::Workspace;

/// A sum, and its own slot.
type Equation<'a> = (Slot, &'a Sum);

/// Some sums as `matrix·x = 0`, where `x` is these slots and then the number one.
struct Block {
    slots: Vec<Slot>,
    matrix: Vec<Vec<Interval>>,
    system: Preconditioned,
    /// The node from which `system` is stale.
    due: u64,
}

impl Block {
    fn new(sums: &[Equation], slots: BTreeSet<Slot>) -> Self {
        let slots: Vec<Slot> = slots.into_iter().collect();
        let column = |slot: Slot| slots.partition_point(|&other| other < slot);
        let equation = |&(slot, sum): &Equation| {
            let mut row = vec![Interval::ZERO; slots.len()];
            sum.terms().iter().zip(sum.coefficients()).for_each(|(term, &by)| row[column(term.slot)] += by);
            row[column(slot)] = -Interval::ONE;
            row.push(sum.constant());
            row
        };
        Self { matrix: sums.iter().map(equation).collect(), slots, system: Preconditioned::default(), due: 0 }
    }
}

/// The contractor `precondition`.
pub(crate) struct Precondition {
    method: Preconditioner,
    /// The nodes for which a preconditioner is kept; zero is for ever.
    refresh: u64,
    blocks: Vec<Block>,
    bounds: Vec<Interval>,
}

impl Precondition {
    pub fn new(problem: &Problem, method: Preconditioner, refresh: u64) -> Self {
        let slots_of =
            |&(slot, sum): &Equation| sum.terms().iter().map(|term| term.slot).chain([slot]).collect::<Vec<_>>();
        let ops = problem.tape.ops().iter().enumerate().filter(|(slot, _)| problem.roles[*slot].required);
        let sums = ops.filter_map(|(slot, op)| if let Op::Sum(sum) = op { Some((slot, &**sum)) } else { None });
        let sums: Vec<_> = sums.filter(|(_, sum)| (2..MAX_COLUMNS - 1).contains(&sum.terms().len())).collect();
        let mut uses = vec![0; problem.tape.ops().len()];
        sums.iter().flat_map(slots_of).for_each(|slot| uses[slot] += 1);

        // A sum that shares fewer than two slots is on no cycle, so propagation already gets all that it says.
        let mut groups: Vec<(Vec<Equation>, BTreeSet<Slot>)> = Vec::new();
        for sum in sums.iter().filter(|sum| slots_of(sum).iter().filter(|&&slot| uses[slot] > 1).count() > 1) {
            let own = slots_of(sum);
            let width = |slots: &BTreeSet<Slot>| slots.len() + own.iter().filter(|slot| !slots.contains(slot)).count();
            match groups.last_mut().filter(|(rows, slots)| rows.len() < MAX_ROWS && width(slots) < MAX_COLUMNS) {
                Some((rows, slots)) => {
                    rows.push(*sum);
                    slots.extend(own);
                }
                None => groups.push((vec![*sum], own.into_iter().collect())),
            }
        }
        let blocks = groups.into_iter().map(|(rows, slots)| Block::new(&rows, slots)).collect();
        Self { method, refresh, blocks, bounds: Vec::new() }
    }
}

impl Contractor for Precondition {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        for Block { slots, matrix, system, due } in &mut self.blocks {
            self.bounds.clear();
            self.bounds.extend(slots.iter().map(|&slot| node.ranges.all()[slot]).chain([Interval::ONE]));
            if node.visits >= *due && !node.is_overdue() {
                *due = if self.refresh == 0 { u64::MAX } else { node.visits + self.refresh };
                *system = Preconditioned::new(self.method, matrix, &self.bounds);
                node.ranges.work += (50 * system.product.len() * matrix.len() * slots.len()) as u64;
            }
            system.contract(&mut self.bounds, &mut node.ranges.work)?;
            slots.iter().zip(&self.bounds).try_for_each(|(&slot, &range)| node.ranges.narrow(problem, slot, range))?;
        }
        Ok(())
    }

    fn tier(&self) -> Tier {
        Tier::Shaving
    }
}

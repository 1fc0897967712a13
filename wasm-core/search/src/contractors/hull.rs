//! Polytope hull: bounds the cost and each variable by linear programs over a relaxation.
//!
//! Every solution in the box lies in the relaxation's polytope, so whatever bounds the polytope bounds them. The simplex
//! stays warm from one bound to the next, skips a bound that some vertex has already reached, and goes next to the bound
//! nearest its vertex (Baharev, Achterberg and Rév, 2009).

use boxwise_interval::Interval;
use boxwise_model::tape::Slot;

use super::{Contractor, Tier};
use crate::inside::Note;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::relaxation::{Origin, Polytope, Relaxation};
use crate::workspace::Workspace;

/// The most rounds of cuts at the relaxation's minimiser.
const CUT_ROUNDS: usize = 30;
/// A bound that can move by less than this share of the width is not worth a linear program.
const NEGLIGIBLE: f64 = 0.05;

/// A contractor made from a relaxation.
pub(crate) struct Hull<R> {
    pub relaxation: R,
    pub polytope: Polytope,
    /// The bounds still to improve: a slot, and 1 for its lower bound or -1 for its upper.
    open: Vec<(Slot, f64)>,
}

impl<R: Relaxation> Hull<R> {
    pub fn new(relaxation: R) -> Self {
        Self { relaxation, polytope: Polytope::default(), open: Vec::new() }
    }

    /// A proved lower bound on `sign` times a slot, unless it cannot be above `enough`.
    fn minimize(
        &mut self,
        problem: &Problem,
        node: &mut Workspace,
        (slot, sign): (Slot, f64),
        enough: f64,
    ) -> Result<Option<f64>, Empty> {
        let lower = self.polytope.minimize_above(slot, sign, enough);
        if let Some(probe) = node.watch.on().filter(|_| lower != Ok(None)) {
            self.polytope.show_bound(problem, node.ranges.all(), probe, (slot, sign), lower.unwrap_or_default());
        }
        lower
    }

    fn bound_cost(&mut self, problem: &Problem, node: &mut Workspace, cost: Slot) -> Result<(), Empty> {
        let mut last = f64::NEG_INFINITY;
        for _ in 0..CUT_ROUNDS {
            let Some(lower) = self.minimize(problem, node, (cost, 1.0), f64::NEG_INFINITY)? else { return Ok(()) };
            node.ranges.narrow(problem, cost, Interval::new(lower, f64::INFINITY))?;
            let ceiling = node.ranges.all()[cost].hi();
            self.polytope.reduce(ceiling, |slot, range| node.ranges.narrow(problem, slot, range))?;
            self.polytope.write_hints(problem, &mut node.hints);
            self.relaxation.blame(problem, &self.polytope, &mut node.hints);
            let stalled = lower - last < 0.25 * (ceiling - lower);
            if stalled || !self.relaxation.cut(problem, &mut self.polytope) {
                break;
            }
            if let Some(probe) = node.watch.on() {
                self.polytope.show(problem, node.ranges.all(), probe, false);
            }
            last = lower;
        }
        Ok(())
    }

    pub fn bound_variables(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        self.open.clear();
        let targets = self.relaxation.targets().iter().filter(|&&slot| self.polytope.is_free(slot));
        self.open.extend(targets.flat_map(|&slot| [(slot, 1.0), (slot, -1.0)]));
        let mut next = self.open.len().checked_sub(1);
        loop {
            if self.polytope.has_vertex() {
                let (polytope, ranges) = (&self.polytope, node.ranges.all());
                let distance = |&(slot, sign): &(Slot, f64)| {
                    let (range, value) = (ranges[slot], polytope.value(slot));
                    let room = if sign > 0.0 { value - range.lo() } else { range.hi() - value };
                    room / (range.hi() - range.lo())
                };
                self.open.retain(|bound| distance(bound) > NEGLIGIBLE);
                next =
                    (0..self.open.len()).min_by(|&a, &b| distance(&self.open[a]).total_cmp(&distance(&self.open[b])));
            }
            node.ranges.work += self.polytope.take_work();
            let Some(index) = next.filter(|_| !node.is_overdue()) else { return Ok(()) };
            let (slot, sign) = self.open.swap_remove(index);
            let range = node.ranges.all()[slot] * sign;
            if let Some(lower) = self.minimize(problem, node, (slot, sign), range.lo() + NEGLIGIBLE * range.width())? {
                let side = Interval::new(lower, f64::INFINITY);
                node.ranges.narrow(problem, slot, if sign > 0.0 { side } else { -side })?;
            }
            next = self.open.len().checked_sub(1);
        }
    }

    fn run(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        node.note(problem, |_| Note::Followed);
        node.ranges.evaluate(problem)?;
        self.polytope.log = node.watch.on().map(|_| Vec::new());
        if node.is_overdue() || !self.relaxation.build(problem, node, &mut self.polytope) {
            node.note(problem, |_| {
                Note::Unfit("the polytope is too large, or the node has had its share of work".into())
            });
            return Ok(());
        }
        for plane in &node.learned {
            self.polytope.add_row(plane.terms, Interval::NON_POSITIVE + plane.bound, Origin::Other);
        }
        if let Some(probe) = node.watch.on() {
            self.polytope.show(problem, node.ranges.all(), probe, true);
        }
        if let Some(cost) = problem.cost {
            self.bound_cost(problem, node, cost)?;
        }
        self.bound_variables(problem, node)
    }
}

impl<R: Relaxation> Contractor for Hull<R> {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let result = self.run(problem, node);
        node.ranges.work += self.polytope.take_work();
        result
    }

    fn tier(&self) -> Tier {
        Tier::Relaxation
    }
}

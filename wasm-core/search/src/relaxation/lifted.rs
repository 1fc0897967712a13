//! The lifted relaxation (McCormick, 1976; Smith and Pantelides, 1999): a column for every nonlinear operation.
//!
//! Each operation is enclosed by itself: a product by McCormick's four planes, a curve by its chord and tangents.
//! Constraints are then linear in the columns, and those that share a term share its column. Rows need only hold at
//! solutions, so they use the ranges that propagation has narrowed, and need no smoothness across operations.

use boxwise_interval::Interval;
use boxwise_model::Binary;
use boxwise_model::tape::{Envelope, Op, Slot};

use super::{MAX_COLUMNS, Origin, Polytope, Relaxation};
use crate::problem::Problem;
use crate::workspace::{Hints, Workspace};

/// The layout of the lifted relaxation, which is the same at every node.
pub(crate) struct Lifted {
    /// The slots with a column. Any other is a sum of these.
    columns: Vec<Slot>,
    has_column: Vec<bool>,
    /// The root that each slot is, if any.
    origins: Vec<Origin>,
    targets: Vec<Slot>,
    /// The curves of this node: slot, operand and envelope.
    curves: Vec<(Slot, Slot, Envelope)>,
}

impl Lifted {
    pub fn new(problem: &Problem) -> Self {
        let ops = problem.tape.ops();
        let has_column = has_column(ops);
        let mut origins = vec![Origin::Other; ops.len()];
        problem.tape.roots().iter().enumerate().for_each(|(root, &slot)| origins[slot] = Origin::Root(root));
        // In an optimisation, nothing gains from the bounds of a variable that only occurs linearly.
        let is_target = |&variable: &Slot| problem.roles[variable].nonlinear || problem.cost.is_none();
        Self {
            columns: columns(problem, &has_column).collect(),
            targets: (0..problem.size()).filter(is_target).collect(),
            has_column,
            origins,
            curves: Vec::new(),
        }
    }

    /// The size that its linear programs would have.
    pub fn size(problem: &Problem) -> usize {
        columns(problem, &has_column(problem.tape.ops())).count()
    }

    fn enclose_curve(&mut self, polytope: &mut Polytope, slot: Slot, a: Slot, envelope: Envelope, best: Option<f64>) {
        let x = envelope.domain();
        let (slope, offset) = envelope.chord();
        add_line(polytope, slot, a, (slope, offset));
        for at in [x.lo(), x.hi(), envelope.parallel_point(slope)].into_iter().chain(best.filter(|at| x.contains(*at)))
        {
            add_line(polytope, slot, a, envelope.tangent(at));
        }
        self.curves.push((slot, a, envelope));
    }
}

/// A sum needs a column only as a term of another.
fn has_column(ops: &[Op]) -> Vec<bool> {
    let mut has_column: Vec<bool> = ops.iter().map(|op| !matches!(op, Op::Sum(_))).collect();
    for op in ops.iter().filter(|op| matches!(op, Op::Sum(_))) {
        op.for_each_operand(|operand| has_column[operand] = true);
    }
    has_column
}

fn columns(problem: &Problem, has_column: &[bool]) -> impl Iterator<Item = Slot> {
    (0..has_column.len()).filter(|&slot| has_column[slot] && problem.roles[slot].required)
}

fn add_line(polytope: &mut Polytope, slot: Slot, operand: Slot, (slope, offset): (f64, Interval)) {
    polytope.add_row([(slot, 1.0), (operand, -slope)], offset, Origin::Operation(slot));
}

/// Encloses `product = a·b`: at each corner `(p, q)`, the sign of `(a - p)(b - q)` is known.
fn enclose_product(polytope: &mut Polytope, ranges: &[Interval], [product, a, b]: [Slot; 3], origin: Slot) {
    for (p, p_is_lower) in [(ranges[a].lo(), true), (ranges[a].hi(), false)] {
        for (q, q_is_lower) in [(ranges[b].lo(), true), (ranges[b].hi(), false)] {
            if p.is_finite() && q.is_finite() {
                let sign = if p_is_lower == q_is_lower { Interval::NON_NEGATIVE } else { Interval::NON_POSITIVE };
                let range = sign - Interval::point(p) * q;
                polytope.add_row([(product, 1.0), (a, -q), (b, -p)], range, Origin::Operation(origin));
            }
        }
    }
}

impl Relaxation for Lifted {
    fn build(&mut self, problem: &Problem, node: &mut Workspace, polytope: &mut Polytope) -> bool {
        if self.columns.len() > MAX_COLUMNS {
            return false;
        }
        let ranges = node.ranges.all();
        polytope.begin(ranges, &self.columns);
        self.curves.clear();
        for (slot, op) in problem.tape.ops().iter().enumerate().filter(|(slot, _)| problem.roles[*slot].required) {
            match *op {
                Op::Sum(ref sum) if self.has_column[slot] => {
                    let terms = sum.terms().iter().map(|term| (term.slot, -term.factor));
                    let doubts = sum.terms().iter().zip(sum.coefficients());
                    let range = doubts.fold(sum.constant(), |range, (term, &exact)| {
                        range + (exact - term.factor) * ranges[term.slot]
                    });
                    polytope.add_row(terms.chain([(slot, 1.0)]), range, Origin::Other);
                }
                Op::Sum(ref sum) => {
                    polytope.define(slot, sum);
                    // The cost's own lower bound would only hide the multipliers.
                    let floor = if Some(slot) == problem.cost { Interval::NON_POSITIVE } else { Interval::ZERO };
                    let range = match self.origins[slot] {
                        Origin::Root(root) if root < problem.rows.len() && !problem.roles[slot].integer => {
                            problem.allowed[slot]
                        }
                        _ => ranges[slot] + floor,
                    };
                    if sum.terms().len() > 1 {
                        polytope.add_row([(slot, 1.0)], range, self.origins[slot]);
                    }
                }
                Op::Mul(a, b) => enclose_product(polytope, ranges, [slot, a, b], slot),
                Op::Div(a, b) => enclose_product(polytope, ranges, [a, slot, b], slot),
                Op::Curve(curve, a) => {
                    if let Some(envelope) = Envelope::new(curve, ranges[a]) {
                        self.enclose_curve(polytope, slot, a, envelope, node.incumbent.get(a).copied());
                    }
                }
                Op::Binary(op @ (Binary::Min | Binary::Max), a, b) => {
                    for (own, other) in [(a, b), (b, a)] {
                        let lead = ranges[other] - ranges[own];
                        let excess = op.interval(lead, Interval::ZERO);
                        polytope.add_row([(slot, 1.0), (own, -1.0)], excess, Origin::Operation(slot));
                    }
                }
                Op::Var | Op::Const(_) | Op::Binary(..) | Op::Chi(..) => {}
            }
        }
        node.ranges.work += 300 * self.curves.len() as u64;
        true
    }

    fn targets(&self) -> &[Slot] {
        &self.targets
    }

    fn cut(&mut self, problem: &Problem, polytope: &mut Polytope) -> bool {
        let mut added = false;
        for &(slot, a, envelope) in &self.curves {
            let Op::Curve(curve, _) = problem.tape.ops()[slot] else { continue };
            let x = envelope.domain();
            let at = polytope.value(a).clamp(x.lo(), x.hi());
            let error = curve.value(at) - polytope.value(slot);
            let helps = if error > 0.0 { !envelope.is_concave() } else { !envelope.is_convex() };
            if helps && error.abs() > 1e-9 * polytope.value(slot).abs().min(1.0) {
                let (slope, offset) = envelope.tangent(at);
                if !offset.contains(polytope.value(slot) - slope * at) {
                    add_line(polytope, slot, a, (slope, offset));
                    added = true;
                }
            }
        }
        added
    }

    fn blame(&self, problem: &Problem, polytope: &Polytope, hints: &mut Hints) {
        if !polytope.has_vertex() {
            return;
        }
        hints.errors.resize(problem.tape.ops().len(), 0.0);
        for (origin, dual) in polytope.multipliers() {
            let Origin::Operation(slot) = origin else { continue };
            let value = |slot: Slot| polytope.value(slot);
            let error = match problem.tape.ops()[slot] {
                Op::Mul(a, b) => value(slot) - value(a) * value(b),
                Op::Div(a, b) => value(a) - value(slot) * value(b),
                Op::Curve(curve, a) => value(slot) - curve.value(value(a)),
                Op::Binary(op, a, b) => value(slot) - op.float(value(a), value(b)),
                _ => 0.0,
            };
            hints.errors[slot] += if error.is_finite() { (dual * error).abs() } else { 0.0 };
        }
    }
}

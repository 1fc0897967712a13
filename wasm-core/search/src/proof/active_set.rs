//! Exactly feasible points where no float is one, or where the feasible set has no interior.
//!
//! Near such a point some rows are *active*: the equations, and the inequalities that are tight. Taken as equations they
//! are often dependent, as supplies and demands that balance are. So a part of them is solved, exactly if it is linear and
//! else by Newton's method within a box, and exact elimination shows that the others follow.

use boxwise_interval::Interval;
use boxwise_model::exact::{Monomial, Polynomial, Rational, Value, evaluate};
use boxwise_model::tape::{Enclosure, Regularity};
use boxwise_model::{Id, Relation};

use super::Prover;
use crate::echelon::Echelon;
use crate::problem::Problem;

/// The work, some tens of milliseconds', after which exact elimination is given up.
const MAX_WORK: u64 = 100_000_000;

/// A point near feasibility, and what is tight there.
pub(crate) struct ActiveSet {
    /// Each coordinate, within the declared domain.
    pub point: Vec<Value>,
    /// The rows to solve, the equations first.
    pub rows: Vec<usize>,
    /// How far each variable may move. It is zero for one that should not: an integer, or one at a bound.
    pub room: Vec<f64>,
    pub work: u64,
}

impl ActiveSet {
    /// A row's polynomial with some atoms replaced by numbers, less the whole number that it is to equal, if any.
    fn row(
        &mut self,
        problem: &Problem,
        row: usize,
        values: &[Value],
        is_fixed: impl Fn(Id) -> bool,
    ) -> Option<Polynomial> {
        let fixed = |atom: Id| if is_fixed(atom) { values[atom.index()].exact() } else { None };
        let mut polynomial = problem.polynomials()?[row].substitute(fixed)?;
        if problem.rows[row].relation == Relation::Integer {
            let value = values[problem.model.constraints[row].expression.index()].enclosure();
            polynomial.add_term(Monomial::new(), Rational::from_float(-value.mid().round())?);
        }
        self.work += 3 * polynomial.work();
        Some(polynomial)
    }

    /// A point that meets the active rows exactly, found by moving only variables in which they are linear.
    pub fn solve_linear(&mut self, problem: &Problem) -> Option<Vec<Value>> {
        let (graph, polynomials) = (&problem.model.graph, problem.polynomials()?);
        // Whatever a product or a function depends on stays where it is.
        let mut is_fixed = vec![false; graph.nodes().len()];
        for (monomial, _) in self.rows.iter().flat_map(|&row| polynomials[row].terms()) {
            let is_whole = |atom: Id| problem.variable_at(atom).is_none_or(|variable| problem.roles[variable].integer);
            let moving = monomial.iter().filter(|factor| !is_whole(factor.0)).map(|factor| factor.1.abs()).sum::<i32>();
            for &(atom, exponent) in monomial {
                is_fixed[atom.index()] |= is_whole(atom) || moving > 1 || exponent < 0;
            }
        }
        for (index, node) in graph.nodes().iter().enumerate().rev() {
            if is_fixed[index] {
                node.operands().for_each(|operand| is_fixed[operand.index()] = true);
            }
        }
        let values = evaluate(graph, &self.point);
        self.work += problem.decision_work();
        let variable =
            |monomial: &Monomial| if let [(atom, 1)] = monomial[..] { problem.variable_at(atom) } else { None };
        let mut echelon = Echelon::default();
        for row in self.rows.clone() {
            let polynomial = self.row(problem, row, &values, |atom| is_fixed[atom.index()])?;
            if polynomial.terms().all(|(monomial, _)| variable(monomial).is_some()) {
                let reduced = echelon.reduce(polynomial);
                self.work += std::mem::take(&mut echelon.work);
                // A row that has become a constant is left for the final check to judge.
                let _ = echelon.insert(&reduced.filter(|_| self.work < MAX_WORK)?, |own| {
                    variable(own).map_or(0.0, |at| self.room[at])
                });
            }
        }
        let mut point = self.point.clone();
        for (pivot, row) in echelon.rows.iter().rev() {
            let others =
                |atom: Id| problem.variable_at(atom).filter(|_| atom != pivot[0].0).and_then(|at| point[at].exact());
            let rest = row.substitute(others).filter(|rest| rest.terms().count() == 1)?;
            let unknown = variable(pivot)?;
            point[unknown] = problem.place(unknown, -&rest.constant());
            self.work += 2 * row.work();
        }
        Some(point)
    }

    /// A box that is proved to hold a feasible point. `values` is left with the literal tape's enclosure on it.
    pub fn enclose(&mut self, problem: &Problem, prover: &mut Prover, values: &mut Enclosure) -> Option<Vec<Interval>> {
        let mut bounds: Vec<Interval> = self.point.iter().map(Value::enclosure).collect();
        prover.center.clear();
        prover.center.extend(bounds.iter().map(|bound| bound.mid()));
        let chosen = prover.choose_system(problem, &self.rows, |variable| self.room[variable]);
        let is_proved = chosen == 0 || prover.prove(problem, &bounds);
        self.work += prover.take_work();
        if !is_proved {
            return None;
        }
        for &unknown in &prover.system.unknowns {
            bounds[unknown] = Some(prover.image[unknown]).filter(|image| image.is_subset(problem.inner[unknown]))?;
        }
        values.evaluate(&problem.literal, bounds.iter().copied());
        let roots = &problem.literal.roots()[..problem.rows.len()];
        if roots.iter().any(|&slot| values.regularity(slot) < Regularity::Defined) {
            return None;
        }
        let is_met = |row: usize| {
            problem.meets_exactly(row, values.ranges()[roots[row]]) || prover.system.equations.contains(&row)
        };
        let open: Vec<usize> = (0..roots.len()).filter(|&row| !is_met(row)).collect();
        let is_close =
            |&row: &usize| problem.rows[row].relation == Relation::Integer || values.ranges()[roots[row]].contains(0.0);
        let follows =
            open.is_empty() || (open.iter().all(is_close) && self.implies(problem, prover, &open) == Some(true));
        follows.then_some(bounds)
    }

    /// Whether these rows hold wherever the solved ones are zero and the other variables have their values.
    fn implies(&mut self, problem: &Problem, prover: &Prover, rows: &[usize]) -> Option<bool> {
        let graph = &problem.model.graph;
        let mut moves: Vec<bool> = Vec::new();
        for (id, node) in graph.ids().zip(graph.nodes()) {
            let is_unknown = problem.variable_at(id).is_some_and(|variable| prover.system.unknowns.contains(&variable));
            moves.push(is_unknown || node.operands().any(|operand| moves[operand.index()]));
        }
        let (values, mut echelon) = (evaluate(graph, &self.point), Echelon::default());
        self.work += problem.decision_work();
        // Which whole number the prover took for an integer row is not known here, so such a row implies nothing.
        let solved = prover.system.equations.iter().filter(|&&row| problem.rows[row].relation != Relation::Integer);
        for (&row, is_solved) in solved.map(|row| (row, true)).chain(rows.iter().map(|row| (row, false))) {
            let reduced = echelon.reduce(self.row(problem, row, &values, |atom| !moves[atom.index()])?);
            self.work += std::mem::take(&mut echelon.work);
            let reduced = reduced.filter(|_| self.work < MAX_WORK)?;
            let (is_constant, sign) = (reduced.terms().next().is_none(), reduced.constant().sign());
            if is_solved {
                let _ = echelon.insert(&reduced, |_| 0.0);
            } else if !is_constant
                || sign.is_gt()
                || (sign.is_lt() && problem.rows[row].relation != Relation::NonPositive)
            {
                return Some(false);
            }
        }
        Some(true)
    }
}

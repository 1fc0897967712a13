//! Equations solved for a variable that occurs in them once, so that its series follows from the others'.
//!
//! With `r²h = 1` and `h = t`, the range of `r` only says that it is small. Its series `1/√t` says how small.

use boxwise_interval::Interval;
use boxwise_model::tape::{Curve, Op, Slot};
use boxwise_model::{Relation, Unary};

use super::{Expander, Series};
use crate::problem::Problem;
use crate::ranges::Empty;

/// The most equations that are solved in one expansion. Each takes a pass over the tape.
const MAX_SOLVED: usize = 6;
/// The longest equation that is searched for such variables.
const MAX_OPERATIONS: usize = 200;

/// An equation's row, and the slots from its root down to a variable that occurs nowhere else in it.
struct Definition {
    row: usize,
    path: Vec<Slot>,
}

/// Every way to solve an equation for a variable that occurs in it once.
pub(crate) struct Definitions(Vec<Definition>);

impl Definitions {
    pub fn new(problem: &Problem) -> Self {
        let (tape, mut definitions) = (&problem.tape, Vec::new());
        let mut users: Vec<Vec<Slot>> = vec![Vec::new(); tape.ops().len()];
        for (row, own) in problem.rows.iter().enumerate() {
            if own.relation != Relation::Zero || tape.schedule(row).count() > MAX_OPERATIONS {
                continue;
            }
            tape.schedule(row).for_each(|slot| tape.ops()[slot].for_each_operand(|operand| users[operand].push(slot)));
            for &variable in tape.columns(row) {
                let mut path = vec![variable];
                while let [user] = users[path[path.len() - 1]][..] {
                    path.push(user);
                }
                path.reverse();
                definitions.extend((path[0] == own.slot).then_some(Definition { row, path }));
            }
            tape.schedule(row).chain(tape.columns(row).iter().copied()).for_each(|slot| users[slot].clear());
        }
        Self(definitions)
    }

    /// Expands the tape, and again after each equation that gives a variable without a series its own. It fails as
    /// [`Expander::expand`] does.
    pub fn expand(&self, problem: &Problem, expander: &mut Expander, known: &[Interval]) -> Result<(), Empty> {
        expander.expand(problem, known)?;
        let (first, mut used) = (expander.given.len(), Vec::new());
        let mut result = Ok(());
        while result.is_ok() && used.len() < MAX_SOLVED {
            let has_series = |variable: Slot| expander.given.iter().any(|given| given.0 == variable);
            let solve = |Definition { row, path }: &Definition| {
                let variable = path[path.len() - 1];
                // Nothing is gained for a variable that stays away from both zero and infinity.
                let is_open = !known[variable].is_bounded() || known[variable].contains(0.0);
                let is_wanted = is_open && !has_series(variable) && !used.contains(row);
                let series = is_wanted.then(|| invert(problem, expander, *row, path)).flatten()?;
                series.is_informative().then_some((*row, variable, series))
            };
            let Some((row, variable, series)) = self.0.iter().find_map(solve) else { break };
            used.push(row);
            expander.given.push((variable, series));
            result = expander.expand(problem, known);
        }
        expander.given.truncate(first);
        result
    }
}

/// The series of the variable at the end of a path, given the equation at its start.
fn invert(problem: &Problem, expander: &Expander, row: usize, path: &[Slot]) -> Option<Series> {
    let (t, series) = (expander.t, &expander.series);
    let mut value = Series::constant(problem.rows[row].range);
    for step in path.windows(2) {
        let (slot, operand) = (step[0], step[1]);
        let is_nonzero = |series: &Series| series.strict_sign(t).is_some();
        value = match problem.tape.ops()[slot] {
            Op::Sum(ref sum) => {
                let (mut rest, mut factor) = (value.plus(-Interval::ONE, &Series::constant(sum.constant()), t), None);
                for (term, &by) in sum.terms().iter().zip(sum.coefficients()) {
                    match term.slot == operand {
                        true => factor = Some(by),
                        false => rest = rest.plus(-by, &series[term.slot], t),
                    }
                }
                rest.scaled(Interval::ONE.div_tight(factor?), t)
            }
            Op::Mul(a, b) => {
                let other = if a == operand { b } else { a };
                // The other factor is not zero if the product is not.
                (is_nonzero(&value) || is_nonzero(&series[other]))
                    .then(|| value.times(&expander.reciprocal(other), t))?
            }
            Op::Div(a, b) if a == operand => value.times(&series[b], t),
            Op::Div(a, _) => is_nonzero(&value).then(|| series[a].times(&value.powi(-1, t), t))?,
            Op::Curve(Curve::Unary(Unary::Exp), _) => value.apply(Curve::Unary(Unary::Ln), t)?,
            Op::Curve(Curve::Unary(Unary::Ln), _) => value.apply(Curve::Unary(Unary::Exp), t)?,
            Op::Curve(curve, _) => root(&value, curve, expander.ranges[operand], t)?,
            _ => return None,
        };
    }
    Some(value)
}

/// The base of a power with this value, given a range for it.
fn root(power: &Series, curve: Curve, base: Interval, t: Interval) -> Option<Series> {
    let exponent = match curve {
        Curve::Unary(Unary::Sqr) => Interval::point(2.0),
        Curve::Unary(Unary::Sqrt) => Interval::point(0.5),
        Curve::Powi(n) => Interval::point(f64::from(n)),
        Curve::Powf(exponent) => exponent,
        _ => return None,
    };
    let magnitude = power.apply(Curve::Unary(Unary::Abs), t).filter(|_| !exponent.contains(0.0))?;
    let sign = Interval::new(if base.lo() < 0.0 { -1.0 } else { 1.0 }, if base.hi() > 0.0 { 1.0 } else { -1.0 });
    (!sign.is_empty()).then(|| magnitude.powf(Interval::ONE.div_tight(exponent), t).scaled(sign, t))
}

//! A problem in exact fractions: its domain's ends, its rows multiplied out, and whether a point meets it.

use boxwise_interval::Interval;
use boxwise_model::exact::{Polynomial, Rational, Value, evaluate, expand};
use boxwise_model::{Id, Node, Relation, Sense};

use super::Problem;

/// The work, some tens of milliseconds', that multiplying a model out may take.
const MAX_EXPANSION_WORK: u64 = 50_000_000;

/// What exact arithmetic says of a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Decision {
    /// It is a solution, and its cost to minimise lies in this range.
    Feasible(Interval),
    Infeasible,
    /// A value that is not rational is too near its limit.
    Open,
}

/// Whether a value is allowed, if that is known.
fn meets(value: &Value, relation: Relation, slack: f64) -> Option<bool> {
    let allowed = Interval::new(if relation == Relation::NonPositive { f64::NEG_INFINITY } else { -slack }, slack);
    let half = &Rational::ONE / &Rational::from(2);
    let miss = match value {
        Value::Undefined => return Some(false),
        Value::Doubtful => return None,
        // A fraction's enclosure lies on its side of any float.
        Value::Exact(number) if relation == Relation::Integer => {
            return Some((number - &(number + &half).floor()).enclosure().is_subset(allowed));
        }
        Value::Exact(number) => return Some(number.enclosure().is_subset(allowed)),
        Value::Within(range) if relation == Relation::Integer => {
            if range.inflate(slack).integers().is_empty() {
                return Some(false);
            }
            return (*range - range.mid().round()).is_subset(allowed).then_some(true);
        }
        Value::Within(range) => *range,
    };
    if miss.is_subset(allowed) { Some(true) } else { miss.intersect(allowed).is_empty().then_some(false) }
}

impl Problem {
    /// The rows and then the objectives to minimise, multiplied out; none if the model is too large for that.
    pub fn polynomials(&self) -> Option<&[Polynomial]> {
        let expand_all = || {
            let (constraints, objectives) = (&self.model.constraints, &self.model.objectives);
            let roots =
                constraints.iter().map(|row| row.expression).chain(objectives.iter().map(|cost| cost.expression));
            let mut polynomials = expand(&self.model.graph, &roots.collect::<Vec<_>>(), MAX_EXPANSION_WORK)?;
            for (cost, objective) in polynomials[constraints.len()..].iter_mut().zip(objectives) {
                let written = std::mem::take(cost);
                cost.add_multiple(&Rational::from(if objective.sense == Sense::Maximize { -1 } else { 1 }), &written);
            }
            Some(polynomials)
        };
        self.polynomials.get_or_init(expand_all).as_deref()
    }

    /// The variable that an atom of a polynomial is, if it is one.
    pub fn variable_at(&self, atom: Id) -> Option<usize> {
        if let Node::Var(variable) = self.model.graph.node(atom) { Some(variable as usize) } else { None }
    }

    /// The declared ends of a variable that are fractions but no floats.
    fn declared_ends(&self, variable: usize) -> [Option<Rational>; 2] {
        let ([low, high], domain) = (self.model.graph.exact_ends(variable as u32), self.domain[variable]);
        // A program may have changed the domain since the model was read.
        [low.filter(|end| end.enclosure().lo() == domain.lo()), high.filter(|end| end.enclosure().hi() == domain.hi())]
    }

    /// Finite ends between which the declared domain lies: its own, if they are fractions.
    pub fn outer_ends(&self, variable: usize) -> [Option<Rational>; 2] {
        let ([low, high], domain) = (self.declared_ends(variable), self.domain[variable]);
        [low.or_else(|| Rational::from_float(domain.lo())), high.or_else(|| Rational::from_float(domain.hi()))]
    }

    /// Finite ends between which all lies in the declared domain. None if no fraction is known to, as with `[pi, pi]`.
    pub fn inner_ends(&self, variable: usize) -> Option<[Option<Rational>; 2]> {
        let ([low, high], inner) = (self.declared_ends(variable), self.inner[variable]);
        if inner.is_empty() {
            return (low.is_some() && high.is_some()).then_some([low, high]);
        }
        Some([low.or_else(|| Rational::from_float(inner.lo())), high.or_else(|| Rational::from_float(inner.hi()))])
    }

    /// The value of a variable's declared domain that is nearest to a number, as far as that is known.
    pub fn place(&self, variable: usize, at: Rational) -> Value {
        let Some([low, high]) = self.inner_ends(variable) else { return Value::Within(self.domain[variable]) };
        Value::Exact(high.into_iter().fold(low.into_iter().fold(at, Rational::max), Rational::min))
    }

    /// Whether a point, whose coordinates come from [`Problem::place`], is a solution. With `relaxed`, each equation may
    /// be missed by its slack.
    pub fn decide(&self, point: &[Value], relaxed: bool) -> Decision {
        let values = evaluate(&self.model.graph, point);
        let mut is_open = false;
        for (constraint, &slack) in self.model.constraints.iter().zip(&self.slacks) {
            match meets(&values[constraint.expression.index()], constraint.relation, if relaxed { slack } else { 0.0 })
            {
                Some(false) => return Decision::Infeasible,
                met => is_open |= met.is_none(),
            }
        }
        let cost = self.model.objectives.first().map(|cost| (&values[cost.expression.index()], cost.sense));
        match cost {
            Some((Value::Undefined, _)) => Decision::Infeasible,
            Some((Value::Doubtful, _)) => Decision::Open,
            _ if is_open => Decision::Open,
            Some((value, Sense::Minimize)) => Decision::Feasible(value.enclosure()),
            Some((value, Sense::Maximize)) => Decision::Feasible(-value.enclosure()),
            None => Decision::Feasible(Interval::ZERO),
        }
    }

    /// The one point that the declared domain may have in a box, if each range is one float or a domain without any.
    pub fn only_point(&self, bounds: &[Interval]) -> Option<Vec<Value>> {
        let coordinate = |(variable, bound): (usize, &Interval)| {
            let [low, high] = self.outer_ends(variable);
            match low.filter(|low| Some(low) == high.as_ref()) {
                Some(only) => Some(Value::Exact(only)),
                None if bound.is_point() && bound.is_subset(self.inner[variable]) => {
                    Rational::from_float(bound.lo()).map(Value::Exact)
                }
                None => None,
            }
        };
        bounds.iter().zip(&self.inner).all(|(bound, inner)| bound.is_point() || inner.is_empty()).then_some(())?;
        bounds.iter().enumerate().map(coordinate).collect()
    }

    /// Roughly what [`Problem::decide`] costs, with coordinates of a float's length.
    pub fn decision_work(&self) -> u64 {
        3000 * self.model.graph.nodes().len() as u64
    }
}

//! In an optimisation, keeps one copy of what a symmetry repeats without end.
//!
//! A variable that only occurs in whole turns of `sin`, `cos` and `tan` is kept to one period. If scaling all variables
//! keeps the constraints and the cost, as with `x/y + y/x`, the largest magnitude is kept at one value. Either way each
//! point that is removed has a twin of the same cost in a part of the domain that no node loses for this reason.

use boxwise_interval::Interval;
use boxwise_model::exact::{Monomial, Rational, Value, evaluate, expand};
use boxwise_model::{Binary, Graph, Id, Node, Relation, Unary};

use super::Contractor;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::workspace::Workspace;

/// The largest graph that is looked at, since each unbounded variable takes a pass over it.
const MAX_NODES: usize = 2000;
/// The work, under a millisecond's, that multiplying out an angle may take.
const MAX_WORK: u64 = 1_000_000;

/// The contractor `symmetry`.
pub(crate) struct Symmetry {
    /// Each periodic variable, with a range that holds a whole period of its declared domain.
    windows: Vec<(usize, Interval)>,
    /// If the problem is the same at every scale, the largest magnitude that is kept.
    radius: Option<f64>,
}

/// Encloses a period of all the model's functions in a variable, if there is one.
fn period(problem: &Problem, variable: usize) -> Option<Interval> {
    let graph = &problem.model.graph;
    // Whether a node depends on the variable other than through an angle.
    let (mut is_exposed, mut angles) = (Vec::new(), Vec::new());
    for (id, &node) in graph.ids().zip(graph.nodes()) {
        is_exposed.push(match node {
            Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, angle) => {
                angles.extend(Some(angle).filter(|angle| is_exposed[angle.index()]));
                false
            }
            _ => {
                problem.variable_at(id) == Some(variable) || node.operands().any(|operand| is_exposed[operand.index()])
            }
        });
    }
    if roots(problem).any(|root| is_exposed[root.index()]) || !angles.iter().all(|&angle| graph.is_total(angle)) {
        return None;
    }
    // Each angle must hold the variable as a fraction times one and the same constant, such as pi.
    let (mut frequency, mut unit) = (Rational::ZERO, None::<Monomial>);
    for angle in expand(graph, &angles, MAX_WORK)? {
        for (monomial, coefficient) in
            angle.terms().filter(|term| term.0.iter().any(|factor| is_exposed[factor.0.index()]))
        {
            let (own, rest): (Monomial, Monomial) = monomial.iter().partition(|factor| graph.value(factor.0).is_none());
            let is_linear = matches!(own[..], [(atom, 1)] if problem.variable_at(atom) == Some(variable));
            if !is_linear || *unit.get_or_insert_with(|| rest.clone()) != rest {
                return None;
            }
            frequency = frequency.gcd(coefficient);
        }
    }
    let factor = |&(atom, exponent): &(Id, i32)| graph.value(atom).unwrap_or(Interval::ENTIRE).powi(exponent);
    let speed = unit?.iter().map(factor).fold(frequency.enclosure(), |product, factor| product * factor).abs();
    Some(Interval::PI * 2.0 / speed).filter(|period| period.is_bounded())
}

fn window(problem: &Problem, variable: usize) -> Option<Interval> {
    let (domain, inner) = (problem.domain[variable], problem.inner[variable]);
    let period = (!domain.is_bounded()).then(|| period(problem, variable))??;
    let start = match (domain.lo().is_finite(), domain.hi().is_finite()) {
        (true, _) => Interval::new(domain.lo(), inner.lo()),
        (_, true) => Interval::new(inner.hi(), domain.hi()) - period,
        _ => period * -0.5,
    };
    Some(start.hull(start + period)).filter(|window| window.is_bounded() && window.mag() < inner.mag())
}

fn roots(problem: &Problem) -> impl Iterator<Item = Id> {
    let constraints = problem.model.constraints.iter().map(|constraint| constraint.expression);
    constraints.chain(problem.model.objectives.iter().map(|objective| objective.expression))
}

/// For each node that is homogeneous in all variables together, its degree: `f(s·x) = s^degree · f(x)` for `s > 0`.
fn degrees(graph: &Graph) -> Vec<Option<Rational>> {
    let mut degrees: Vec<Option<Rational>> = Vec::new();
    for &node in graph.nodes() {
        let of = |id: Id| degrees[id.index()].clone();
        let times = |id: Id, factor: Option<Rational>| Some(&of(id)? * &factor?).filter(|degree| degree.bits() == 0);
        degrees.push(match node {
            Node::Var(_) => Some(Rational::ONE),
            _ if node.operands().all(|id| of(id).is_some_and(|degree| degree.is_zero())) => Some(Rational::ZERO),
            Node::Unary(Unary::Neg | Unary::Abs, a) => of(a),
            Node::Unary(Unary::Sqr, a) => times(a, Some(2.into())),
            Node::Unary(Unary::Sqrt, a) => times(a, Rational::from(2).powi(-1)),
            Node::Powi(a, n) => times(a, Some(n.into())),
            Node::Powf(a, exponent) => times(a, graph.exact(exponent)),
            Node::Binary(Binary::Add | Binary::Sub | Binary::Min | Binary::Max, a, b) => {
                of(a).filter(|_| of(a) == of(b))
            }
            Node::Binary(Binary::Mul, a, b) => of(a).zip(of(b)).map(|(a, b)| &a + &b),
            Node::Binary(Binary::Div, a, b) => of(a).zip(of(b)).map(|(a, b)| &a - &b),
            _ => None,
        });
    }
    degrees
}

/// A magnitude to which every solution can be scaled within the domain, if that changes neither rows nor cost.
fn radius(problem: &Problem) -> Option<f64> {
    let (graph, cost) = (&problem.model.graph, problem.model.objectives.first()?.expression);
    // A slack that the user has set is no part of a cone.
    let is_cone = problem.inner.iter().all(|inner| inner.contains(0.0))
        && problem.rows.iter().all(|row| row.relation != Relation::Integer)
        && (problem.wants_exact_points || problem.is_rigorous());
    let degrees = is_cone.then(|| degrees(graph))?;
    let is_invariant =
        degrees[cost.index()] == Some(Rational::ZERO) && roots(problem).all(|root| degrees[root.index()].is_some());
    // The origin has no twin, so it must not be a solution.
    let origin = vec![Value::Exact(Rational::ZERO); problem.size()];
    let is_sound = is_invariant && evaluate(graph, &origin)[cost.index()] == Value::Undefined;
    let sides = problem
        .domain
        .iter()
        .zip(&problem.inner)
        .flat_map(|(outer, inner)| [(outer.lo(), inner.lo()), (outer.hi(), inner.hi())]);
    let radius = sides.filter(|side| side.0 != 0.0).fold(1.0, |radius, side| side.1.abs().min(radius));
    (is_sound && radius > 0.0).then_some(radius)
}

impl Symmetry {
    pub fn new(problem: &Problem) -> Self {
        if problem.cost.is_none() || problem.model.graph.nodes().len() > MAX_NODES {
            return Self { windows: Vec::new(), radius: None };
        }
        let windows = (0..problem.size()).filter_map(|variable| Some((variable, window(problem, variable)?))).collect();
        Self { windows, radius: radius(problem) }
    }

    pub fn is_found(&self) -> bool {
        !self.windows.is_empty() || self.radius.is_some()
    }
}

impl Contractor for Symmetry {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        self.windows.iter().try_for_each(|&(variable, window)| node.ranges.narrow(problem, variable, window))?;
        let Some(radius) = self.radius else { return Ok(()) };
        (0..problem.size())
            .try_for_each(|variable| node.ranges.narrow(problem, variable, Interval::new(-radius, radius)))?;
        let bounds = node.ranges.bounds();
        let mut faces = (0..bounds.len())
            .flat_map(|at| [(at, -radius), (at, radius)])
            .filter(|&(at, end)| bounds[at].contains(end));
        match (faces.next(), faces.next()) {
            (None, _) => Err(Empty),
            (Some((variable, end)), None) => node.ranges.narrow(problem, variable, Interval::point(end)),
            _ => Ok(()),
        }
    }
}

//! Completes the squares of a convex function that was written multiplied out.
//!
//! `x² - 2xy + y²` seems to go below zero on every box along its valley, and without bound on an unbounded one. As
//! `(x - y)²` it cannot, and propagation passes a bound on it down to the variables. This is Cholesky's method in exact
//! fractions, on the monomials whose squares occur. Each square is subtracted exactly, so the function stays the same.

use boxwise_interval::Interval;
use boxwise_model::exact::{Monomial, Polynomial, Rational, expand};
use boxwise_model::{Binary, Graph, Id, Model, Node, Relation, Sense, Unary};

use super::is_vast;

/// The most squares. Each may have a term for all the others.
const MAX_SQUARES: usize = 40;
/// The largest graph that is looked at, and the work, a few milliseconds', that multiplying it out may take.
const MAX_NODES: usize = 20_000;
const MAX_WORK: u64 = 10_000_000;

/// `Σ weight·base² + rest`, with positive weights.
struct Squares {
    squares: Vec<(Rational, Polynomial)>,
    rest: Polynomial,
}

fn square_root(monomial: &Monomial) -> Option<Monomial> {
    monomial
        .iter()
        .map(|&(atom, exponent)| (exponent > 0 && exponent % 2 == 0).then_some((atom, exponent / 2)))
        .collect()
}

/// None unless that takes up some product of different monomials, and leaves none.
fn complete(polynomial: &Polynomial) -> Option<Squares> {
    let positive = polynomial.terms().filter(|(_, coefficient)| coefficient.sign().is_gt());
    let mut basis: Vec<Monomial> =
        positive.filter_map(|(monomial, _)| square_root(monomial)).take(MAX_SQUARES + 1).collect();
    basis.reverse();
    if basis.len() > MAX_SQUARES {
        return None;
    }
    let (mut squares, mut rest, mut is_mixed) = (Vec::new(), polynomial.clone(), false);
    for (place, pivot) in basis.iter().enumerate() {
        let weight = rest.coefficient(&Polynomial::multiply(pivot, pivot)?);
        if weight.sign().is_le() {
            continue;
        }
        let mut base = Polynomial::term(pivot.clone(), Rational::ONE);
        for other in basis[place + 1..].iter().chain([&Monomial::new()]) {
            let product = Polynomial::multiply(pivot, other)?;
            // In x⁴ + x², the second term is better kept for a square of its own than taken for x²·1.
            if square_root(&product).is_none_or(|root| !basis.contains(&root)) {
                let coefficient = rest.coefficient(&product);
                is_mixed |= !coefficient.is_zero() && pivot.len() + other.len() > 1;
                base.add_term(other.clone(), &coefficient / &(&weight + &weight));
            }
        }
        rest.add_multiple(&-&weight, &base.times(&base)?);
        squares.push((weight, base));
    }
    let is_squared = |atom: Id| basis.iter().flatten().any(|factor| factor.0 == atom);
    let is_harmless = |monomial: &Monomial| {
        matches!(monomial[..], [(_, 1)])
            || basis.contains(monomial)
            || !monomial.iter().any(|factor| is_squared(factor.0))
    };
    (is_mixed && rest.terms().all(|(monomial, _)| is_harmless(monomial))).then_some(Squares { squares, rest })
}

fn build(graph: &mut Graph, polynomial: &Polynomial) -> Id {
    let constant = graph.rational(polynomial.constant());
    polynomial.terms().fold(constant, |sum, (monomial, coefficient)| {
        let coefficient = graph.rational(coefficient.clone());
        let term = monomial.iter().fold(coefficient, |product, &(atom, exponent)| {
            let power = graph.powi(atom, exponent);
            graph.binary(Binary::Mul, product, power)
        });
        graph.binary(Binary::Add, sum, term)
    })
}

/// The expression as squares, if that raises its natural lower bound where the search needs it: along a valley, or on
/// an unbounded domain. `sign` is -1 for one that is to be large.
fn rewrite(graph: &mut Graph, domain: &[Interval], root: Id, polynomial: &Polynomial, sign: i32) -> Option<Id> {
    let mut signed = Polynomial::default();
    signed.add_multiple(&sign.into(), polynomial);
    let Squares { squares, rest } = complete(&signed)?;
    let mut atoms: Vec<Id> =
        squares.iter().flat_map(|(_, base)| base.terms()).flat_map(|term| term.0).map(|at| at.0).collect();
    atoms.sort_unstable();
    atoms.dedup();
    let is_far = |&atom: &Id| matches!(graph.node(atom), Node::Var(variable) if is_vast(domain[variable as usize]));
    if squares.len() >= atoms.len() && !atoms.iter().any(is_far) {
        return None;
    }
    let mut sum = build(graph, &rest);
    for (weight, base) in squares {
        let (weight, base) = (graph.rational(weight), build(graph, &base));
        let square = graph.unary(Unary::Sqr, base);
        let term = graph.binary(Binary::Mul, weight, square);
        sum = graph.binary(Binary::Add, sum, term);
    }
    let [old, new] = [graph.enclose(root, domain) * f64::from(sign), graph.enclose(sum, domain)];
    let is_tighter = new.lo() > old.lo() || old.lo() == f64::NEG_INFINITY;
    is_tighter.then(|| if sign < 0 { graph.unary(Unary::Neg, sum) } else { sum })
}

/// The model with its objectives and inequalities as sums of squares, where any of them gains by it.
pub(super) fn completed(model: &Model) -> Option<Model> {
    let rows =
        model.constraints.iter().map(|row| (row.relation == Relation::NonPositive).then_some((row.expression, 1)));
    let costs =
        model.objectives.iter().map(|cost| Some((cost.expression, if cost.sense == Sense::Minimize { 1 } else { -1 })));
    // A polynomial may be defined where its expression is not, so only those that are defined everywhere will do.
    let candidates: Vec<(usize, (Id, i32))> = rows
        .chain(costs)
        .enumerate()
        .filter_map(|(at, root)| Some((at, root.filter(|root| model.graph.is_total(root.0))?)))
        .collect();
    let roots: Vec<Id> = candidates.iter().map(|(_, (root, _))| *root).collect();
    let polynomials = (model.graph.nodes().len() <= MAX_NODES).then(|| expand(&model.graph, &roots, MAX_WORK))??;
    let domain: Vec<Interval> = model.variables.iter().map(|variable| variable.domain).collect();
    let (mut model, mut is_changed) = (model.clone(), false);
    for ((at, (root, sign)), polynomial) in candidates.into_iter().zip(&polynomials) {
        let Some(new) = rewrite(&mut model.graph, &domain, root, polynomial, sign) else { continue };
        match at.checked_sub(model.constraints.len()) {
            Some(cost) => model.objectives[cost].expression = new,
            None => model.constraints[at].expression = new,
        }
        is_changed = true;
    }
    is_changed.then_some(model)
}

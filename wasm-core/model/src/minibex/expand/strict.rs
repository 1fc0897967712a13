//! Strict inequalities. The solver knows only closed sets, so in general `<` is solved as `<=`, with a warning.
//!
//! But if both sides take only multiples of some spacing `s`, as sums and products of whole numbers do, then `a < b` holds
//! exactly where `a <= b - s` does.

use std::collections::BTreeMap;

use super::Expander;
use crate::exact::Rational;
use crate::minibex::source::Span;
use crate::{Binary, Graph, Id, Model, Node, Relation, Unary};

/// A spacing with more bits than this is given up. It would be far finer than floats resolve, and slow to work with.
const MAX_BITS: u64 = 256;

/// `less < more`, which is in the model as `less <= more`.
pub struct Strict {
    pub row: usize,
    pub less: Id,
    pub more: Id,
    /// The `<` or `>`.
    pub sign: Span,
}

impl Expander<'_> {
    /// Makes each strict inequality exact or warns of it. This comes last, as `integer(...)` may be written anywhere.
    pub(super) fn settle_strict_inequalities(&mut self) {
        let strict = std::mem::take(&mut self.strict);
        if strict.is_empty() {
            return;
        }
        let spacings = spacings(&self.model, strict.iter().flat_map(|strict| [strict.less, strict.more]));
        let graph = &mut self.model.graph;
        for Strict { row, less, more, sign } in strict {
            let misses = |spacing: &Rational, side: Id| {
                graph
                    .value(side)
                    .is_some_and(|value| !spacing.is_zero() && (value / spacing.enclosure()).integers().is_empty())
            };
            match (spacings.get(&less), spacings.get(&more)) {
                (Some(a), Some(b)) => self.model.constraints[row].expression = tighten(graph, less, more, &a.gcd(b)),
                // The sides are never equal, as in `k < pi`.
                (Some(spacing), None) if misses(spacing, more) => {}
                (None, Some(spacing)) if misses(spacing, less) => {}
                _ => {
                    let text = self.source.slice(sign);
                    self.warnings.add(sign, || format!("the strict inequality `{text}` is solved as `{text}=`"));
                }
            }
        }
    }
}

/// An expression that is at most zero exactly where `less < more`, if both are multiples of `spacing`.
fn tighten(graph: &mut Graph, less: Id, more: Id, spacing: &Rational) -> Id {
    // Any margin up to the spacing is exact. With fractions it is half, so that no point lies within rounding of the bound.
    let margin = graph.rational(match spacing {
        _ if spacing.is_zero() => Rational::ONE,
        _ if spacing.is_whole() => spacing.clone(),
        _ => spacing / &Rational::from(2),
    });
    let (less, more) = match graph.value(less) {
        Some(_) => (graph.binary(Binary::Add, less, margin), more),
        None => (less, graph.binary(Binary::Sub, more, margin)),
    };
    graph.binary(Binary::Sub, less, more)
}

/// For the nodes under these roots that have one, a number of which all their feasible values are whole multiples.
fn spacings(model: &Model, roots: impl Iterator<Item = Id>) -> BTreeMap<Id, Rational> {
    let graph = &model.graph;
    let mut spacings = BTreeMap::new();
    for constraint in model.constraints.iter().filter(|constraint| constraint.relation == Relation::Integer) {
        let id = constraint.expression;
        spacings.insert(id, Rational::ONE);
        // `integer(2*x)` puts x on halves.
        let factor = |id: Id| graph.exact(id).filter(|number| !number.is_zero()).map(|number| number.abs());
        spacings.extend(match graph.node(id) {
            Node::Binary(Binary::Mul, a, b) => {
                [(a, b), (b, a)].into_iter().find_map(|(a, b)| Some((a, &Rational::ONE / &factor(b)?)))
            }
            Node::Binary(Binary::Div, a, b) => factor(b).map(|divisor| (a, divisor)),
            _ => None,
        });
    }
    for &id in graph.subgraph(roots).ids() {
        let own = spacing_of(graph, id, |operand| spacings.get(&operand)).filter(|own| own.bits() <= MAX_BITS);
        if let Some(own) = own.filter(|own| spacings.get(&id).is_none_or(|declared| own > declared)) {
            spacings.insert(id, own);
        }
    }
    spacings
}

/// A node's spacing, from those of its operands.
fn spacing_of<'a>(graph: &Graph, id: Id, of: impl Fn(Id) -> Option<&'a Rational>) -> Option<Rational> {
    match graph.node(id) {
        Node::Const(_) => graph.exact(id).map(|number| number.abs()),
        Node::Unary(Unary::Floor | Unary::Ceil | Unary::Sign, _) => Some(Rational::ONE),
        Node::Unary(Unary::Neg | Unary::Abs, a) => of(a).cloned(),
        Node::Unary(Unary::Sqr, a) => of(a)?.powi(2),
        Node::Powi(a, n) if n >= 0 => of(a)?.powi(n),
        Node::Binary(Binary::Add | Binary::Sub | Binary::Min | Binary::Max, a, b) | Node::Chi(_, a, b) => {
            Some(of(a)?.gcd(of(b)?))
        }
        Node::Binary(Binary::Mul, a, b) => Some(of(a)? * of(b)?),
        Node::Binary(Binary::Div, a, b) => Some(of(a)? / &graph.exact(b).filter(|number| !number.is_zero())?.abs()),
        _ => None,
    }
}

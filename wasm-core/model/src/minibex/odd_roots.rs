//! Finds powers such as `x^(1/3)` whose base may be negative. They are undefined there, but look like odd roots.

use std::collections::BTreeMap;

use boxwise_interval::Interval;

use crate::minibex::error::Warnings;
use crate::minibex::source::Span;
use crate::{Binary, Id, Model, Node, Relation, Unary};

/// No one takes an exponent for a root whose index is larger than this.
const MAX_INDEX: i32 = 99;
/// An exponent this near to some thirds, as 0.33 and 0.667 are, was meant as them.
const NEAR_THIRDS: f64 = 0.004;
/// The relative error of a fraction that another program has written as a float, with room to spare.
const FLOAT_ERROR: f64 = 1e-14;

/// Warns of each of these [`Node::Powf`]s that has an odd root's exponent, and a base that may be negative.
pub fn warn(model: &Model, powers: &BTreeMap<Id, Span>, warnings: &mut Warnings) {
    let Some((&last, _)) = powers.last_key_value() else { return };
    let ranges = ranges(model, last);
    for (&id, &span) in powers {
        let Node::Powf(base, exponent) = model.graph.node(id) else { continue };
        let exponent = ranges[exponent.index()];
        if let Some((numerator, index)) = odd_fraction(exponent).filter(|_| ranges[base.index()].lo() < 0.0) {
            let sign = if numerator % 2.0 == 0.0 { "" } else { "sign(u)*" };
            let root = match index {
                3 if numerator == 1.0 => "cbrt(u)".into(),
                3 => format!("cbrt(u)^({numerator})"),
                _ => format!("{sign}abs(u)^({numerator}/{index})"),
            };
            let remedy = format!("for the real root of a base u, write {root}");
            warnings
                .add(span, || format!("this power is undefined where its base is negative, as it may be; {remedy}"));
        }
    }
}

/// The exponent as a fraction in lowest terms, if its denominator is odd and not 1.
fn odd_fraction(exponent: Interval) -> Option<(f64, i32)> {
    let (value, is_thin) = (exponent.mid(), exponent.width() <= FLOAT_ERROR * exponent.mag());
    let fraction = |index: i32| {
        let numerator = (value * f64::from(index)).round();
        let tolerance = if index == 3 { NEAR_THIRDS } else { FLOAT_ERROR * value.abs() };
        let is_near = (value - numerator / f64::from(index)).abs() <= tolerance;
        (is_thin && is_near && numerator % f64::from(index) != 0.0).then_some((numerator, index))
    };
    (3..=MAX_INDEX).step_by(2).find_map(fraction)
}

/// Encloses the nodes up to `last` on the domain. A constraint such as `u >= 0` counts too, as it answers the warning.
fn ranges(model: &Model, last: Id) -> Vec<Interval> {
    let graph = &model.graph;
    let mut allowed = vec![Interval::ENTIRE; graph.nodes().len()];
    for constraint in model.constraints.iter().filter(|constraint| constraint.relation == Relation::NonPositive) {
        let (least, id) = match graph.node(constraint.expression) {
            Node::Unary(Unary::Neg, id) => (0.0, id),
            Node::Binary(Binary::Sub, low, id) => (graph.value(low).map_or(f64::NEG_INFINITY, Interval::lo), id),
            _ => continue,
        };
        allowed[id.index()] = allowed[id.index()].intersect(Interval::new(least, f64::INFINITY));
    }
    let mut ranges: Vec<Interval> = Vec::with_capacity(last.index() + 1);
    for (&node, allowed) in graph.nodes()[..=last.index()].iter().zip(allowed) {
        let range = match node {
            // A function's placeholder is no variable of the model. Its calls are judged instead.
            Node::Var(index) => model.variables.get(index as usize).map_or(Interval::EMPTY, |variable| variable.domain),
            _ => node.interval(&[], |operand| ranges[operand.index()]),
        };
        ranges.push(range.intersect(allowed));
    }
    ranges
}

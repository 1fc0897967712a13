//! How far each equation of an optimisation may be missed.

use boxwise_interval::Interval;
use boxwise_model::{Binary, Model, Node, Relation, Unary};

use crate::options::DEFAULT_EPS_H;

/// The share of its scale by which a small equation may be missed. With it, one whose terms are 0.01 or more has the
/// default tolerance.
const RELATIVE: f64 = 1e-6;

/// The rule for the equations' slacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tolerance {
    /// The same for all, as the user has set it.
    Fixed(f64),
    /// The default, or less for an equation whose terms are small.
    Scaled,
}

impl Tolerance {
    /// `eps_h` is taken as set if it is said to be, or differs from its default.
    pub fn new(eps_h: f64, is_fixed: bool) -> Self {
        if is_fixed || eps_h != DEFAULT_EPS_H { Self::Fixed(eps_h) } else { Self::Scaled }
    }

    /// One for each constraint. An inequality and an integer variable have none.
    pub fn slacks(self, model: &Model) -> Vec<f64> {
        let scales = if self == Self::Scaled { scales(model) } else { Vec::new() };
        let slack = |(row, constraint): (usize, &boxwise_model::Constraint)| match (constraint.relation, self) {
            (Relation::NonPositive, _) => 0.0,
            (Relation::Integer, _) if matches!(model.graph.node(constraint.expression), Node::Var(_)) => 0.0,
            (_, Self::Fixed(slack)) => slack,
            (Relation::Integer, Self::Scaled) => DEFAULT_EPS_H,
            (Relation::Zero, Self::Scaled) => DEFAULT_EPS_H.min(RELATIVE * scales[row]),
        };
        model.constraints.iter().enumerate().map(slack).collect()
    }
}

/// The size at which each constraint's terms can balance: the second largest of their magnitudes on the domain. For
/// `L*C = 2.5e-12` that is the right side, however large `L` and `C` may be.
pub(super) fn scales(model: &Model) -> Vec<f64> {
    let domain: Vec<Interval> = model.variables.iter().map(|variable| variable.domain).collect();
    let mut largest: Vec<[f64; 2]> = Vec::new();
    for (&node, range) in model.graph.nodes().iter().zip(super::node_ranges(&model.graph, &domain)) {
        let two_largest = match node {
            Node::Unary(Unary::Neg, a) => largest[a.index()],
            Node::Binary(Binary::Add | Binary::Sub, a, b) => {
                let ([first, second], [third, fourth]) = (largest[a.index()], largest[b.index()]);
                [first.max(third), first.min(third).max(second).max(fourth)]
            }
            _ => [range.mag(), 0.0],
        };
        largest.push(two_largest);
    }
    let scale = |[first, second]: [f64; 2]| if second > 0.0 { second } else { first };
    model.constraints.iter().map(|constraint| scale(largest[constraint.expression.index()])).collect()
}

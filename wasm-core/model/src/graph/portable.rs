//! A model as plain data, so that the page can take one from the worker that has parsed it.
//!
//! The copy has the same operations and the same enclosures of constants. It lacks what only the parser and the
//! simplifier use, such as the exact fractions behind those enclosures, so it serves to draw and not to prove.

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

use super::{Binary, Graph, Id, Node, Unary};
use crate::{Constraint, Model, Objective, Relation, Sense, Variable};

/// The functions of one argument, each at the position that is its code.
const UNARY: [Unary; 24] = {
    use Unary::*;
    [
        Neg, Sqr, Sqrt, Exp, Ln, Abs, Sign, Floor, Ceil, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh,
        Acosh, Atanh, Sinc, Atanhc, Atanhccc,
    ]
};
/// The functions of two arguments, likewise.
const BINARY: [Binary; 8] = {
    use Binary::*;
    [Add, Sub, Mul, Div, Pow, Atan2, Min, Max]
};
/// The relations, likewise.
const RELATIONS: [Relation; 3] = [Relation::Zero, Relation::NonPositive, Relation::Integer];

// The first number of each node's row. The rows are numbers, and not named fields, because there may be a million.
const CONSTANT: u32 = 0;
const VARIABLE: u32 = 1;
const UNARY_CALL: u32 = 2;
const BINARY_CALL: u32 = 3;
const INTEGER_POWER: u32 = 4;
const REAL_POWER: u32 = 5;
const CHI: u32 = 6;

/// A [`Model`] that serde can write and read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PortableModel {
    /// For each node its sort and three arguments, of which those that it does not need are 0.
    nodes: Vec<[u32; 4]>,
    /// The values of the constant nodes, in order.
    constants: Vec<Interval>,
    /// Each variable's name, domain and inner domain.
    variables: Vec<(String, Interval, Interval)>,
    /// Each objective's node, and whether it is maximised.
    objectives: Vec<(u32, bool)>,
    /// Each constraint's node, relation and line.
    constraints: Vec<[u32; 3]>,
    warnings: Vec<String>,
}

impl From<&Model> for PortableModel {
    fn from(model: &Model) -> Self {
        let mut constants = Vec::new();
        let row = |node: &Node| match *node {
            Node::Const(value) => {
                constants.push(value);
                [CONSTANT, 0, 0, 0]
            }
            Node::Var(index) => [VARIABLE, index, 0, 0],
            Node::Unary(op, a) => [UNARY_CALL, op as u32, a.0, 0],
            Node::Binary(op, a, b) => [BINARY_CALL, op as u32, a.0, b.0],
            Node::Powi(a, exponent) => [INTEGER_POWER, a.0, exponent.cast_unsigned(), 0],
            Node::Powf(a, exponent) => [REAL_POWER, a.0, exponent.0, 0],
            Node::Chi(test, a, b) => [CHI, test.0, a.0, b.0],
        };
        let nodes = model.graph.nodes().iter().map(row).collect();
        Self {
            nodes,
            constants,
            variables: model.variables.iter().map(|it| (it.name.clone(), it.domain, it.inner)).collect(),
            objectives: model.objectives.iter().map(|it| (it.expression.0, it.sense == Sense::Maximize)).collect(),
            constraints: model.constraints.iter().map(|it| [it.expression.0, it.relation as u32, it.line]).collect(),
            warnings: model.warnings.clone(),
        }
    }
}

impl PortableModel {
    /// The model; none if the data is damaged, as when a node refers to a later one.
    pub fn into_model(self) -> Option<Model> {
        let (mut graph, mut constants) = (Graph::default(), self.constants.into_iter());
        let mut ids: Vec<Id> = Vec::with_capacity(self.nodes.len());
        for [sort, a, b, c] in self.nodes {
            let id = |row: u32| ids.get(row as usize).copied();
            let node = match sort {
                CONSTANT => Node::Const(constants.next()?),
                VARIABLE => Node::Var(a),
                UNARY_CALL => Node::Unary(*UNARY.get(a as usize)?, id(b)?),
                BINARY_CALL => Node::Binary(*BINARY.get(a as usize)?, id(b)?, id(c)?),
                INTEGER_POWER => Node::Powi(id(a)?, b.cast_signed()),
                REAL_POWER => Node::Powf(id(a)?, id(b)?),
                CHI => Node::Chi(id(a)?, id(b)?, id(c)?),
                _ => return None,
            };
            ids.push(graph.intern(node));
        }
        let id = |row: u32| ids.get(row as usize).copied();
        let objective = |(row, is_maximised)| {
            Some(Objective {
                expression: id(row)?,
                sense: if is_maximised { Sense::Maximize } else { Sense::Minimize },
            })
        };
        let constraint = |[row, relation, line]: [u32; 3]| {
            Some(Constraint { expression: id(row)?, relation: *RELATIONS.get(relation as usize)?, line })
        };
        let variable = |(name, domain, inner)| Variable { name, domain, inner };
        Some(Model {
            graph,
            variables: self.variables.into_iter().map(variable).collect(),
            objectives: self.objectives.into_iter().map(objective).collect::<Option<_>>()?,
            constraints: self.constraints.into_iter().map(constraint).collect::<Option<_>>()?,
            warnings: self.warnings,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_code_is_its_position() {
        assert!(UNARY.iter().enumerate().all(|(code, &op)| op as usize == code));
        assert!(BINARY.iter().enumerate().all(|(code, &op)| op as usize == code));
        assert!(RELATIONS.iter().enumerate().all(|(code, &relation)| relation as usize == code));
    }

    #[test]
    fn a_node_that_refers_ahead_is_refused() {
        let mut portable = PortableModel::from(&crate::parse("variables x; constraints sin(x) = 0; end").unwrap());
        assert!(portable.clone().into_model().is_some());
        portable.nodes.reverse();
        assert!(portable.into_model().is_none());
    }
}

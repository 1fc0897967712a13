//! A model with its vectors, loops and functions expanded to scalars.

use boxwise_interval::Interval;

use crate::graph::Subgraph;
use crate::{Graph, Id};

/// A problem over real variables.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The expressions that the objectives and constraints point into.
    pub graph: Graph,
    /// In declaration order, vectors and matrices flattened.
    pub variables: Vec<Variable>,
    /// None for a system, several for a multi-objective model.
    pub objectives: Vec<Objective>,
    /// In the order written.
    pub constraints: Vec<Constraint>,
    /// Traps in the text that do not stop it from being read, each as a sentence that names its line.
    pub warnings: Vec<String>,
}

impl Model {
    /// Drops the nodes that served only to build others. Gives the graph as it was, and the part of it that stays.
    pub(crate) fn drop_unused_nodes(&mut self) -> (Graph, Subgraph) {
        let objectives = self.objectives.iter_mut().map(|objective| &mut objective.expression);
        let roots: Vec<&mut Id> =
            objectives.chain(self.constraints.iter_mut().map(|constraint| &mut constraint.expression)).collect();
        let used = self.graph.subgraph(roots.iter().map(|root| **root));
        roots.into_iter().for_each(|root| *root = used.renumber(*root));
        let kept = self.graph.extract(&used);
        (std::mem::replace(&mut self.graph, kept), used)
    }
}

/// A scalar variable.
#[derive(Clone, Debug)]
pub struct Variable {
    /// As the model would write it: `x`, `v(2)` or `A(1,2)`.
    pub name: String,
    /// Contains the declared domain.
    pub domain: Interval,
    /// Lies within the declared domain. Empty where that holds no float, as `[0.1,0.1]` does.
    pub inner: Interval,
}

/// Whether an objective should be small or large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// Small.
    Minimize,
    /// Large.
    Maximize,
}

/// An expression to optimise.
#[derive(Clone, Copy, Debug)]
pub struct Objective {
    /// The expression, as written.
    pub expression: Id,
    /// Its direction.
    pub sense: Sense,
}

/// What a constraint asks of its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// It equals zero.
    Zero,
    /// It is at most zero.
    NonPositive,
    /// It is a whole number.
    Integer,
}

/// A scalar constraint.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    /// `a - b` for `a = b` and `a <= b`; `b - a` for `a >= b`.
    pub expression: Id,
    /// What is asked of it.
    pub relation: Relation,
    /// Where it is written, counted from 1.
    pub line: u32,
}

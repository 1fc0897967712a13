//! The expression graph: an arena in which equal subexpressions are one node.

mod build;
mod constants;
mod derivative;
mod display;
mod evaluate;
mod operations;
mod portable;
mod range;
mod set;
mod subgraph;
mod thick;

use std::collections::HashMap;

use boxwise_interval::Interval;

use crate::exact::Rational;

pub(crate) use display::constant as constant_text;
pub use evaluate::Evaluator;
pub use portable::PortableModel;
pub(crate) use set::{Members, Set};
pub(crate) use subgraph::Subgraph;

/// A node's place in its [`Graph`]. Operands always come before the nodes that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    /// The position in [`Graph::nodes`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A function of one argument, by its name in Minibex.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Neg,
    Sqr,
    Sqrt,
    Exp,
    Ln,
    Abs,
    Sign,
    Floor,
    Ceil,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Sinc,
    Atanhc,
    Atanhccc,
}

/// A function of two arguments. `Pow` has a variable exponent and needs a positive base; `Atan2` takes y, then x.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Atan2,
    Min,
    Max,
}

/// One scalar operation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// One real number, known to lie in the interval. Empty if it is undefined, as `1/0` is.
    Const(Interval),
    /// The variable with this index in [`Model::variables`](crate::Model::variables).
    Var(u32),
    /// A function of one argument.
    Unary(Unary, Id),
    /// A function of two arguments.
    Binary(Binary, Id, Id),
    /// A power with an integer exponent other than 1 and 2.
    Powi(Id, i32),
    /// A power with a constant exponent that is not known to be an integer. The base is positive, or zero under a
    /// positive exponent. The second operand is a [`Node::Const`].
    Powf(Id, Id),
    /// The second operand where the first is at most zero, else the third. The one not taken need not be defined.
    Chi(Id, Id, Id),
}

impl Node {
    /// Its operands, from left to right.
    #[inline]
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (operands, count) = match self {
            Self::Const(_) | Self::Var(_) => ([Id(0); 3], 0),
            Self::Unary(_, a) | Self::Powi(a, _) => ([a; 3], 1),
            Self::Binary(_, a, b) | Self::Powf(a, b) => ([a, b, b], 2),
            Self::Chi(c, a, b) => ([c, a, b], 3),
        };
        operands.into_iter().take(count)
    }

    /// The same operation on other operands.
    pub fn map(self, mut f: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Const(_) | Self::Var(_) => self,
            Self::Unary(op, a) => Self::Unary(op, f(a)),
            Self::Binary(op, a, b) => Self::Binary(op, f(a), f(b)),
            Self::Powi(a, n) => Self::Powi(f(a), n),
            Self::Powf(a, p) => Self::Powf(f(a), f(p)),
            Self::Chi(c, a, b) => Self::Chi(f(c), f(a), f(b)),
        }
    }
}

/// Every expression of a model.
///
/// Its hash maps are only ever looked up, so their order cannot show in a result.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    /// Whether each node is defined at every point.
    total: Vec<bool>,
    /// For each node, the first operation that has it as its newest operand other than a constant. Most have only one,
    /// which is found here much sooner than in a large map.
    first_users: Vec<Option<Id>>,
    /// Every other node that has a key.
    known: HashMap<build::Key, Id>,
    /// The exact values of the constants that are rational but no floats.
    rationals: HashMap<Id, Rational>,
    /// The work that folding has spent on large fractions.
    folding_work: u64,
    /// By variable, the exact ends of its declared domain, where they are rational but no floats.
    exact_ends: HashMap<u32, [Option<Rational>; 2]>,
    thick: HashMap<Id, thick::Thick>,
    /// Whether `a - a` and `a*a` stay as they are written.
    keeps_repeats: bool,
}

impl Graph {
    pub(crate) fn keeping_repeats() -> Self {
        Self { keeps_repeats: true, ..Self::default() }
    }

    /// All nodes, operands first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The ids of [`Graph::nodes`].
    #[doc(hidden)]
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len() as u32).map(Id)
    }

    /// Whether an expression is defined at every point.
    #[doc(hidden)]
    pub fn is_total(&self, id: Id) -> bool {
        self.total[id.index()]
    }

    /// Notes the low and the high end of a variable's declared domain, each if it is rational.
    #[doc(hidden)]
    pub fn set_exact_ends(&mut self, variable: u32, ends: [Option<Rational>; 2]) {
        let ends = ends.map(|end| end.filter(|end| !end.enclosure().is_point()));
        if ends.iter().any(Option::is_some) {
            self.exact_ends.insert(variable, ends);
        }
    }

    /// The low and the high end of a variable's declared domain, each if it is rational but no float.
    #[doc(hidden)]
    pub fn exact_ends(&self, variable: u32) -> [Option<Rational>; 2] {
        self.exact_ends.get(&variable).cloned().unwrap_or_default()
    }

    /// The node with this id.
    #[inline]
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }
}

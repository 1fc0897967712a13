//! A graph's values at a rational point: exact as long as they are rational, and enclosed after that.

use boxwise_interval::Interval;

use super::Rational;
use crate::{Binary, Graph, Id, Node, Unary};

/// What is known of one expression at one point.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// It is this number.
    Exact(Rational),
    /// It is defined, and lies in this interval.
    Within(Interval),
    /// It may be undefined.
    Doubtful,
    /// It is undefined.
    Undefined,
}

impl Value {
    /// Encloses it, if it is defined.
    pub fn enclosure(&self) -> Interval {
        match self {
            Self::Exact(number) => number.enclosure(),
            Self::Within(range) => *range,
            Self::Doubtful => Interval::ENTIRE,
            Self::Undefined => Interval::EMPTY,
        }
    }

    /// The number, if it is known exactly.
    pub fn exact(&self) -> Option<Rational> {
        if let Self::Exact(number) = self { Some(number.clone()) } else { None }
    }

    fn within(range: Interval) -> Self {
        let exact = range.is_point().then(|| Rational::from_float(range.lo())).flatten();
        exact.map_or(if range.is_empty() { Self::Undefined } else { Self::Within(range) }, Self::Exact)
    }
}

/// The value of each node of a graph, by its index. A graph may have nodes of variables that its model has dropped.
pub fn evaluate(graph: &Graph, point: &[Value]) -> Vec<Value> {
    let mut values: Vec<Value> = Vec::with_capacity(graph.nodes().len());
    for (id, &node) in graph.ids().zip(graph.nodes()) {
        let of = |operand: Id| &values[operand.index()];
        let value = match node {
            Node::Var(index) => point.get(index as usize).cloned().unwrap_or(Value::Doubtful),
            Node::Const(range) => graph.exact(id).map_or_else(|| Value::within(range), Value::Exact),
            Node::Chi(condition, a, b) => match of(condition).enclosure() {
                range if range.is_empty() => Value::Undefined,
                range if range.hi() <= 0.0 => of(a).clone(),
                range if range.lo() > 0.0 => of(b).clone(),
                _ => Value::Doubtful,
            },
            _ if node.operands().any(|operand| *of(operand) == Value::Undefined) => Value::Undefined,
            _ if node.operands().any(|operand| *of(operand) == Value::Doubtful) => Value::Doubtful,
            _ => rational_result(node, |operand| of(operand).exact()).map_or_else(|| enclosed(node, of), Value::Exact),
        };
        values.push(value);
    }
    values
}

/// An operation in intervals, whose operands are all defined.
fn enclosed<'a>(node: Node, value: impl Fn(Id) -> &'a Value) -> Value {
    let operand = |id: Id| value(id).enclosure();
    let range = node.interval(&[], operand);
    if range.is_empty() || node.is_defined_on(operand) { Value::within(range) } else { Value::Doubtful }
}

/// An operation's result, if its operands are rational, it is defined, and it is known to be a rational of fair size.
pub(crate) fn rational_result(node: Node, operand: impl Fn(Id) -> Option<Rational>) -> Option<Rational> {
    let result = match node {
        Node::Unary(op, a) => unary(op, operand(a)?)?,
        Node::Powi(a, n) => operand(a)?.powi(n)?,
        Node::Powf(a, p) => operand(a)?.powf(&operand(p)?)?,
        Node::Binary(op, a, b) => {
            let (a, b) = (operand(a)?, operand(b)?);
            match op {
                Binary::Add => &a + &b,
                Binary::Sub => &a - &b,
                Binary::Mul => &a * &b,
                Binary::Div if !b.is_zero() => &a / &b,
                Binary::Pow => a.powf(&b)?,
                Binary::Min => a.min(b),
                Binary::Max => a.max(b),
                Binary::Div | Binary::Atan2 => return None,
            }
        }
        Node::Const(_) | Node::Var(_) | Node::Chi(..) => return None,
    };
    (result.bits() <= Rational::MAX_BITS).then_some(result)
}

fn unary(op: Unary, x: Rational) -> Option<Rational> {
    use Unary::*;
    Some(match op {
        Neg => -&x,
        Sqr => &x * &x,
        Abs => x.abs(),
        Sign => Rational::from(x.sign() as i32),
        Floor => x.floor(),
        Ceil => x.ceil(),
        Sqrt | Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh if x.is_zero() => x,
        Exp | Cos | Cosh | Sinc | Atanhc if x.is_zero() => Rational::ONE,
        Ln | Acos | Acosh if x == Rational::ONE => Rational::ZERO,
        Sqrt => x.powf(&(&Rational::ONE / &Rational::from(2)))?,
        _ => return None,
    })
}

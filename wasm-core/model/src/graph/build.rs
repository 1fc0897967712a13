//! Adds nodes to a graph.
//!
//! Equal expressions get one id, and operations on constants are folded. A simplification must keep both the value and
//! the domain: `x*x` becomes `sqr(x)`, but `0*ln(x)` stays, since it rules out every `x` up to zero.

use std::collections::hash_map::Entry;

use boxwise_interval::Interval;

use super::{Binary, Graph, Id, Node, Unary};
use crate::exact::Rational;

/// What makes two nodes the same function, or two constants the same real number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// A float's bits.
    Float(u64),
    Rational(Rational),
    /// A very long decimal's significant digits, and the power of ten that scales them.
    Decimal(Box<(String, i64)>),
    Pi,
    Var(u32),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    Powi(Id, i32),
    Powf(Id, Id),
    Chi(Id, Id, Id),
}

impl Key {
    /// An inexact constant has none: its enclosure does not tell which real it is.
    fn of(node: Node) -> Option<Self> {
        Some(match node {
            Node::Const(value) => return value.is_point().then(|| Self::Float((value.lo() + 0.0).to_bits())),
            Node::Var(index) => Self::Var(index),
            Node::Unary(op, a) => Self::Unary(op, a),
            Node::Binary(op, a, b) => Self::Binary(op, a, b),
            Node::Powi(a, n) => Self::Powi(a, n),
            Node::Powf(a, p) => Self::Powf(a, p),
            Node::Chi(c, a, b) => Self::Chi(c, a, b),
        })
    }
}

impl Graph {
    /// The variable with this index.
    pub fn variable(&mut self, index: u32) -> Id {
        self.intern(Node::Var(index))
    }

    /// A variable that some expression will replace, so that it may turn out to be undefined.
    pub(crate) fn placeholder(&mut self, index: u32) -> Id {
        let id = self.variable(index);
        self.total[id.index()] = false;
        id
    }

    /// A function of one argument.
    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        match (op, self.node(a)) {
            (Unary::Neg, Node::Unary(Unary::Neg, inner)) => inner,
            (Unary::Sqr | Unary::Abs, Node::Unary(Unary::Neg | Unary::Abs, inner)) => self.unary(op, inner),
            _ => self.operation(Node::Unary(op, a)),
        }
    }

    /// A function of two arguments. [`Binary::Pow`] with a constant exponent is [`Graph::powf`].
    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let commutes = matches!(op, Binary::Add | Binary::Mul | Binary::Min | Binary::Max);
        let simpler = match self.simplify(op, a, b) {
            None if commutes => self.simplify(op, b, a),
            simpler => simpler,
        };
        let (a, b) = if commutes && b < a { (b, a) } else { (a, b) };
        simpler.unwrap_or_else(|| self.operation(Node::Binary(op, a, b)))
    }

    fn simplify(&mut self, op: Binary, a: Id, b: Id) -> Option<Id> {
        Some(match op {
            Binary::Sub | Binary::Mul if a == b && self.keeps_repeats && self.value(a).is_none() => return None,
            Binary::Add | Binary::Sub if self.is_number(b, 0.0) => a,
            Binary::Sub if self.is_number(a, 0.0) => self.unary(Unary::Neg, b),
            Binary::Sub if a == b && self.total[a.index()] && !self.is_thick(a) => self.number(0.0),
            Binary::Mul if self.is_number(b, 0.0) && self.total[a.index()] => b,
            Binary::Mul | Binary::Div if self.is_number(b, 1.0) => a,
            Binary::Mul | Binary::Div if self.is_number(b, -1.0) => self.unary(Unary::Neg, a),
            Binary::Mul if a == b => self.unary(Unary::Sqr, a),
            Binary::Min | Binary::Max if a == b => a,
            Binary::Pow if self.value(b).is_some() => self.powf(a, b),
            _ => return None,
        })
    }

    /// A whole power. `a^0` is 1 wherever `a` is defined.
    pub fn powi(&mut self, a: Id, n: i32) -> Id {
        match n {
            0 if self.total[a.index()] => self.number(1.0),
            1 => a,
            2 => self.unary(Unary::Sqr, a),
            _ => self.operation(Node::Powi(a, n)),
        }
    }

    /// A power with a constant exponent. If that is exactly a whole number, the base may be negative. If it is no
    /// constant after all, this is [`Binary::Pow`].
    pub fn powf(&mut self, a: Id, p: Id) -> Id {
        let Some(exponent) = self.value(p) else { return self.operation(Node::Binary(Binary::Pow, a, p)) };
        let n = exponent.lo();
        if !exponent.is_point() || n.fract() != 0.0 {
            return self.operation(Node::Powf(a, p));
        }
        if n.abs() < f64::from(i32::MAX) {
            return self.powi(a, n as i32);
        }
        // Too large for `Powi`: a power of the magnitude, with the base's sign if the exponent is odd.
        let magnitude = self.unary(Unary::Abs, a);
        if (n / 2.0).fract() == 0.0 {
            return self.operation(Node::Powf(magnitude, p));
        }
        let even = self.number(n - 1.0);
        let power = self.operation(Node::Powf(magnitude, even));
        self.binary(Binary::Mul, a, power)
    }

    /// `a` where `c` is at most zero, else `b`.
    pub fn chi(&mut self, c: Id, a: Id, b: Id) -> Id {
        match self.value(c).filter(|value| !value.is_empty()) {
            Some(value) if value.hi() <= 0.0 => a,
            Some(value) if value.lo() > 0.0 => b,
            _ if a == b && self.total[c.index()] => a,
            _ => self.operation(Node::Chi(c, a, b)),
        }
    }

    /// Adds any node, by the builder of its kind. With [`Node::map`] it rewrites expressions.
    pub fn build(&mut self, node: Node) -> Id {
        match node {
            Node::Const(value) => self.constant(value),
            Node::Var(index) => self.variable(index),
            Node::Unary(op, a) => self.unary(op, a),
            Node::Binary(op, a, b) => self.binary(op, a, b),
            Node::Powi(a, n) => self.powi(a, n),
            Node::Powf(a, p) => self.powf(a, p),
            Node::Chi(c, a, b) => self.chi(c, a, b),
        }
    }

    /// An operation that cannot be simplified, but may be folded.
    fn operation(&mut self, node: Node) -> Id {
        let constant = node.operands().all(|id| self.value(id).is_some());
        let Some(key) = Key::of(node).filter(|_| constant) else { return self.intern(node) };
        if let Some(&id) = self.known.get(&key) {
            return id;
        }
        let id = self.fold(node).unwrap_or_else(|| self.push(node));
        // Exact sums and products are soon found again by their value. Loops make many, which would only fill the map.
        let arithmetic = matches!(node, Node::Binary(Binary::Add | Binary::Sub | Binary::Mul, ..));
        if !(arithmetic && self.value(id).is_some_and(Interval::is_point)) {
            self.known.insert(key, id);
        }
        id
    }

    /// The node as it is.
    pub(super) fn intern(&mut self, node: Node) -> Id {
        if let Some(newest) = node.operands().filter(|&id| self.value(id).is_none()).max() {
            match self.first_users[newest.index()] {
                Some(user) if self.node(user) == node => return user,
                Some(_) => {}
                None => {
                    let user = self.push(node);
                    self.first_users[newest.index()] = Some(user);
                    return user;
                }
            }
        }
        match Key::of(node) {
            Some(key) => self.intern_as(key, node),
            None => self.push(node),
        }
    }

    pub(super) fn intern_as(&mut self, key: Key, node: Node) -> Id {
        match self.known.entry(key) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(place) => place.insert(Id(self.nodes.len() as u32)),
        };
        self.push(node)
    }

    fn push(&mut self, node: Node) -> Id {
        let operands_total = node.operands().all(|id| self.total[id.index()]);
        self.total.push(operands_total && node.is_defined_on(|id| self.value(id).unwrap_or(Interval::ENTIRE)));
        self.nodes.push(node);
        self.first_users.push(None);
        Id(self.nodes.len() as u32 - 1)
    }
}

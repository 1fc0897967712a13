//! Constants, and the folding of operations on them.
//!
//! The solver narrows shared nodes, so two constants share an id only if they are provably the same real number: the
//! same float, fraction or decimal, pi, or the same operation on the same operands. Equal enclosures prove nothing.

use boxwise_interval::Interval;

use super::build::Key;
use super::{Binary, Graph, Id, Node, Unary};
use crate::exact::{Rational, rational_result};

/// The work, a tenth of a second's, after which large fractions are only enclosed. A loop may make millions of them.
const MAX_FOLDING_WORK: u64 = 200_000_000;

impl Graph {
    /// A real number that is known to lie in `value`. Unless that is a point, the node is always a new one.
    pub fn constant(&mut self, value: Interval) -> Id {
        self.intern(Node::Const(value))
    }

    /// Exactly this float.
    pub fn number(&mut self, x: f64) -> Id {
        self.constant(Interval::point(x + 0.0))
    }

    /// The node's enclosure, if it is a constant.
    #[inline]
    pub fn value(&self, id: Id) -> Option<Interval> {
        match self.node(id) {
            Node::Const(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn is_number(&self, id: Id, x: f64) -> bool {
        self.value(id) == Some(Interval::point(x))
    }

    pub(crate) fn pi(&mut self) -> Id {
        self.intern_as(Key::Pi, Node::Const(Interval::PI))
    }

    /// The real number that an unsigned decimal literal spells.
    pub(crate) fn decimal(&mut self, text: &str) -> Option<Id> {
        let value = Interval::from_decimal(text)?;
        let Some((digits, exponent)) = normalize(text).filter(|_| !value.is_point()) else {
            return Some(self.constant(value));
        };
        let is_affordable = self.folding_work < MAX_FOLDING_WORK || digits.len() as u64 + exponent.unsigned_abs() < 16;
        Some(match is_affordable.then(|| Rational::from_decimal(&digits, exponent)).flatten() {
            Some(number) => self.intern_rational(number, value),
            None => self.intern_as(Key::Decimal(Box::new((digits, exponent))), Node::Const(value)),
        })
    }

    /// Exactly this number.
    #[doc(hidden)]
    pub fn rational(&mut self, number: Rational) -> Id {
        match number.enclosure() {
            value if value.is_point() => self.number(value.lo()),
            value => self.intern_rational(number, value),
        }
    }

    /// A number that is no float, with its enclosure.
    pub(super) fn intern_rational(&mut self, number: Rational, value: Interval) -> Id {
        self.folding_work += if number.bits() > 0 { number.work() } else { 0 };
        let id = self.intern_as(Key::Rational(number.clone()), Node::Const(value));
        self.rationals.insert(id, number);
        id
    }

    /// The node's value, if it is a constant that is known to be rational.
    #[doc(hidden)]
    pub fn exact(&self, id: Id) -> Option<Rational> {
        match self.value(id)? {
            value if value.is_point() => Rational::from_float(value.lo()),
            _ => self.rationals.get(&id).cloned(),
        }
    }

    /// The constant that an operation on constants gives. `None` if rounding leaves open whether it is defined, as in
    /// `sqrt(sin(pi))`: a constant would claim that it is.
    pub(super) fn fold(&mut self, node: Node) -> Option<Id> {
        let operand = |id: Id| self.value(id).unwrap_or(Interval::ENTIRE);
        let value = tight(node, operand);
        if value.is_empty() {
            return Some(self.constant(value));
        }
        if !node.is_defined_on(operand) {
            return None;
        }
        Some(if value.is_point() {
            self.number(value.lo())
        } else if let Some(number) = self.fold_exactly(node) {
            self.rational(number)
        } else {
            self.fold_thick(node, value).unwrap_or_else(|| self.constant(value))
        })
    }

    /// Fractions are folded without rounding, so that `x^(0.1*20)` is known to be a square.
    fn fold_exactly(&mut self, node: Node) -> Option<Rational> {
        let may_be_large = self.folding_work < MAX_FOLDING_WORK;
        let operand = |id: Id| self.exact(id).filter(|number| may_be_large || number.bits() == 0);
        let large: u64 = node.operands().filter_map(operand).filter(|at| at.bits() > 0).map(|at| at.work()).sum();
        let is_power = matches!(node, Node::Powi(..) | Node::Powf(..));
        let result = (may_be_large || !is_power).then(|| rational_result(node, operand)).flatten();
        self.folding_work += large;
        result.filter(|number| may_be_large || number.bits() == 0)
    }
}

/// Like [`Node::interval`], but slower, so that a result that is a float stays a point.
pub(super) fn tight(node: Node, operand: impl Fn(Id) -> Interval) -> Interval {
    match node {
        Node::Binary(Binary::Mul, a, b) => operand(a).mul_tight(operand(b)),
        Node::Binary(Binary::Div, a, b) => operand(a).div_tight(operand(b)),
        Node::Unary(Unary::Sqr, a) => operand(a).powi_tight(2),
        Node::Powi(a, n) => operand(a).powi_tight(n),
        _ => node.interval(&[], operand),
    }
}

/// A decimal as its significant digits and the power of ten that scales them; `None` if that overflows.
fn normalize(text: &str) -> Option<(String, i64)> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let trimmed = digits.trim_end_matches('0');
    let shift = (digits.len() - trimmed.len()) as i64 - fraction.len() as i64;
    Some((trimmed.trim_start_matches('0').to_owned(), exponent.parse::<i64>().ok()?.checked_add(shift)?))
}

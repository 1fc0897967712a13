//! Expressions as Minibex text, for people to read.

use boxwise_interval::Interval;

use super::{Binary, Graph, Id, Node, Unary};
use crate::minibex::builtins::Builtin;

/// Shared nodes are written out each time, so the whole text could be exponentially long.
const MAX_CHARACTERS: usize = 400;

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

enum Piece {
    Text(String),
    /// A node, in parentheses if it is looser than the level.
    Node(Id, Level),
}

impl Graph {
    /// An expression as Minibex text, cut off with `…` after 400 characters. `names` are those of the variables.
    /// An inexact constant is shown as a short decimal beside it.
    pub fn display(&self, id: Id, names: &[impl AsRef<str>]) -> String {
        self.display_up_to(id, names, MAX_CHARACTERS)
    }

    pub(crate) fn display_up_to(&self, id: Id, names: &[impl AsRef<str>], most: usize) -> String {
        let (mut text, mut length) = (String::new(), 0);
        let mut waiting = vec![Piece::Node(id, Level::Sum)];
        while let Some(piece) = waiting.pop() {
            match piece {
                Piece::Text(piece) => {
                    length += piece.chars().count();
                    text += &piece;
                    if length > most {
                        return text.chars().take(most).chain(['…']).collect();
                    }
                }
                Piece::Node(id, needed) => {
                    let (level, mut pieces) = self.pieces(id, names);
                    if level < needed {
                        pieces.insert(0, Piece::Text("(".into()));
                        pieces.push(Piece::Text(")".into()));
                    }
                    waiting.extend(pieces.into_iter().rev());
                }
            }
        }
        text
    }

    fn pieces(&self, id: Id, names: &[impl AsRef<str>]) -> (Level, Vec<Piece>) {
        let infix = |a: Id, left: Level, sign: &str, b: Id, right: Level| {
            (left, vec![Piece::Node(a, left), Piece::Text(sign.into()), Piece::Node(b, right)])
        };
        let power = |a: Id, exponent: Piece| {
            (Level::Power, vec![Piece::Node(a, Level::Atom), Piece::Text("^".into()), exponent])
        };
        let call = |builtin: Builtin| {
            let mut pieces = vec![Piece::Text(builtin.name().into())];
            for (i, operand) in self.node(id).operands().enumerate() {
                pieces.extend([Piece::Text(if i == 0 { "(" } else { ", " }.into()), Piece::Node(operand, Level::Sum)]);
            }
            pieces.push(Piece::Text(")".into()));
            (Level::Atom, pieces)
        };
        let is_constant = |id: Id| self.value(id).is_some();
        match self.node(id) {
            Node::Const(value) => {
                let text = constant(value);
                (if text.starts_with('-') { Level::Sign } else { Level::Atom }, vec![Piece::Text(text)])
            }
            Node::Var(index) => {
                let name =
                    names.get(index as usize).map_or_else(|| format!("x{}", index + 1), |name| name.as_ref().into());
                (Level::Atom, vec![Piece::Text(name)])
            }
            Node::Unary(Unary::Neg, a) => (Level::Sign, vec![Piece::Text("-".into()), Piece::Node(a, Level::Power)]),
            Node::Unary(Unary::Sqr, a) => power(a, Piece::Text("2".into())),
            Node::Unary(op, _) => call(Builtin::Unary(op)),
            Node::Binary(Binary::Add, a, b) => {
                // The graph orders operands by age. People put the longer sum first and the constant last.
                let (a, b) = if is_constant(a) || (self.is_sum(b) && !self.is_sum(a)) { (b, a) } else { (a, b) };
                infix(a, Level::Sum, " + ", b, Level::Product)
            }
            Node::Binary(Binary::Sub, a, b) => infix(a, Level::Sum, " - ", b, Level::Product),
            Node::Binary(Binary::Mul, a, b) => {
                let is_product = matches!(self.node(b), Node::Binary(Binary::Mul | Binary::Div, ..));
                let (a, b) = if is_constant(b) || (is_product && !is_constant(a)) { (b, a) } else { (a, b) };
                infix(a, Level::Product, "*", b, Level::Power)
            }
            Node::Binary(Binary::Div, a, b) => infix(a, Level::Product, "/", b, Level::Power),
            Node::Binary(Binary::Pow, a, p) | Node::Powf(a, p) => power(a, Piece::Node(p, Level::Atom)),
            Node::Binary(op, ..) => call(Builtin::Binary(op)),
            Node::Powi(a, n) => power(a, Piece::Text(if n < 0 { format!("({n})") } else { n.to_string() })),
            Node::Chi(..) => call(Builtin::Chi),
        }
    }

    fn is_sum(&self, id: Id) -> bool {
        matches!(self.node(id), Node::Binary(Binary::Add | Binary::Sub, ..))
    }
}

pub fn constant(value: Interval) -> String {
    if value == Interval::PI {
        "pi".into()
    } else if value.is_empty() {
        "(1/0)".into()
    } else if value.is_bounded() && value.width() <= 1e-14 * value.mag() {
        // The float nearest to a short decimal is a bound of its enclosure, and prints as that decimal.
        [value.lo(), value.hi()].map(number).into_iter().min_by_key(String::len).unwrap_or_default()
    } else {
        format!("[{},{}]", number(value.lo()), number(value.hi()))
    }
}

fn number(x: f64) -> String {
    match x.abs() {
        f64::INFINITY => if x < 0.0 { "-oo" } else { "oo" }.into(),
        0.0 => "0".into(),
        1e-5..1e16 => x.to_string(),
        _ => format!("{x:e}"),
    }
}

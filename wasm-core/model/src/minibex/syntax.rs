//! A model as it is written: statements whose expressions are postfix code. No name has a meaning yet.

mod blocks;
mod cursor;
mod expression;
mod pasted;

pub use blocks::parse;
pub use cursor::stray;

use super::source::Span;
use crate::{Binary, Sense};

/// A name or a literal, by its place in [`Program::words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(pub usize);

/// A name where it is declared.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub word: Word,
    pub span: Span,
}

pub struct Program<'a> {
    /// Each distinct name and literal.
    pub words: Vec<&'a str>,
    pub items: Vec<Item>,
}

pub enum Item {
    Constant(Declaration, Expression),
    /// With its domain, if it has one.
    Variable(Declaration, Option<Expression>, Option<Whole>),
    Function(Function),
    Objective(Sense, Expression),
    Statement(Statement),
}

/// The word that makes a declared variable a whole number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Whole {
    Integer,
    Binary,
}

/// `x`, `v[n]` or `M[m][n]`.
pub struct Declaration {
    pub name: Name,
    pub sizes: Vec<Expression>,
}

pub struct Function {
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub locals: Vec<(Name, Expression)>,
    pub result: Expression,
}

/// What the constraints block holds.
pub enum Statement {
    Constraint(Expression),
    /// `name = ...`: an equation if the name is declared, else a macro. The code is that of the whole equation.
    Equate(Name, Expression),
    For {
        counter: Name,
        first: Expression,
        last: Expression,
        body: Vec<Statement>,
    },
}

/// Postfix code that leaves one value on a stack.
pub type Expression = Box<[Step]>;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub op: Op,
    /// The token or the brackets that it comes from.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Number(Word),
    Name(Word),
    Negate,
    Transpose,
    Binary(Binary),
    Compare(Comparison),
    /// Parentheses around one value. They only widen its span.
    Group,
    /// `[a,b]`
    Interval,
    /// `<c,r>`
    Ball,
    /// Joins this many values side by side.
    Row(usize),
    /// Stacks this many values.
    Column(usize),
    /// `f(...)` with this many arguments: a call, or indexing from 1.
    Apply(usize),
    /// `v[...]` with this many indices, which count from 0.
    Subscript(usize),
    /// The index `a:b`.
    Range,
    /// The index `:`.
    All,
    /// Takes the two bounds of a `sum` or `prod` with this counter. The code up to the matching [`Op::EndSum`] is one term.
    Sum(Word),
    /// With the operation that joins the terms.
    EndSum(Binary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    /// `<=`, or `<` if it is strict.
    AtMost {
        is_strict: bool,
    },
    AtLeast {
        is_strict: bool,
    },
    In,
}

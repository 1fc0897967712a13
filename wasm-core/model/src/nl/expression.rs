//! Expressions: one operator, number or variable on each line, in prefix order. They are read with a stack of open
//! operators, so their depth costs no call stack.
//!
//! A condition is a number, 1 or 0, and is built from `chi`. So a branch that is not taken need not be defined.

use std::collections::BTreeMap;

use boxwise_interval::Interval;

use super::lines::{DAMAGED, Line, Lines, Word};
use crate::minibex::error::{Fault, Result};
use crate::minibex::limits;
use crate::minibex::source::{Span, shorten};
use crate::{Binary, Graph, Id, Node, Unary};

#[derive(Clone, Copy)]
enum Operator {
    Unary(Unary),
    Binary(Binary),
    /// Over as many operands as the next line says.
    List(Binary),
    Log10,
    /// `max(a - b, 0)`
    Less,
    /// `a / b`, rounded towards zero.
    Quotient,
    Remainder,
    /// Slopes with the breakpoints between them, then the argument. The next line counts the slopes.
    Piecewise,
    /// Whether `a <= b`, `a >= b` or `a = b` has this truth.
    AtMost(bool),
    AtLeast(bool),
    Equal(bool),
    Not,
    And,
    Or,
    If,
}

/// The operator with this code. One that we lack has its name in AMPL, if the code is known at all.
fn operator(code: usize) -> std::result::Result<Operator, Option<&'static str>> {
    use Unary::*;
    const FROM_13: [Unary; 4] = [Floor, Ceil, Abs, Neg];
    const FROM_37: [Unary; 5] = [Tanh, Tan, Sqrt, Sinh, Sin];
    const FROM_43: [Unary; 5] = [Ln, Exp, Cosh, Cos, Atanh];
    const FROM_49: [Unary; 5] = [Atan, Asinh, Asin, Acosh, Acos];
    const FROM_56: &str = "precision,round,trunc,count,numberof,numberof,atleast,atmost,,if with strings,exactly,\
                           !atleast,!atmost,!exactly,forall,exists,==>,<==>,alldiff,!alldiff";
    Ok(match code {
        0..=3 => Operator::Binary([Binary::Add, Binary::Sub, Binary::Mul, Binary::Div][code]),
        4 => Operator::Remainder,
        5 | 76 | 78 => Operator::Binary(Binary::Pow),
        6 => Operator::Less,
        11 => Operator::List(Binary::Min),
        12 => Operator::List(Binary::Max),
        13..=16 => Operator::Unary(FROM_13[code - 13]),
        20 => Operator::Or,
        21 => Operator::And,
        22 | 28 => Operator::AtLeast(code == 28),
        23 | 29 => Operator::AtMost(code == 23),
        24 | 30 => Operator::Equal(code == 24),
        34 => Operator::Not,
        35 => Operator::If,
        37..=41 => Operator::Unary(FROM_37[code - 37]),
        42 => Operator::Log10,
        43..=47 => Operator::Unary(FROM_43[code - 43]),
        48 => Operator::Binary(Binary::Atan2),
        49..=53 => Operator::Unary(FROM_49[code - 49]),
        54 => Operator::List(Binary::Add),
        55 => Operator::Quotient,
        64 => Operator::Piecewise,
        77 => Operator::Unary(Sqr),
        _ => return Err(code.checked_sub(56).and_then(|at| FROM_56.split(',').nth(at))),
    })
}

/// An operator that waits for operands.
struct Open {
    operator: Operator,
    span: Span,
    /// Where its operands start on the stack.
    first: usize,
    count: usize,
}

/// The graph so far, and what the variables stand for.
pub struct Builder<'a> {
    pub graph: Graph,
    /// Each variable's name, or nothing while no comment has given one.
    pub names: Vec<&'a str>,
    /// The defined variables, which are numbered after the others.
    pub defined: Vec<Option<Id>>,
    /// The base of each power whose exponent varies.
    pub bases: Vec<(Id, Span)>,
    /// The powers with a fractional exponent, each where it is first written.
    pub powers: BTreeMap<Id, Span>,
}

impl<'a> Builder<'a> {
    /// Reads an expression. `owner` is the name of its constraint or objective, if that has one.
    pub fn expression(&mut self, lines: &mut Lines<'a>, owner: &str) -> Result<Id> {
        let (mut open, mut stack) = (Vec::<Open>::new(), Vec::new());
        loop {
            let mut line = lines.expect("the rest of an expression")?;
            let whole = line.peek();
            match line.letter() {
                'n' | 's' | 'l' => stack.push(self.number(line.word())?),
                'v' => stack.push(self.variable(&mut line, true)?),
                'o' if open.len() == limits::NESTING => {
                    return Err(Fault::limit(line.span, limits::NESTING, "operators open at one place"));
                }
                'o' => {
                    let operator = operator(line.count()?).map_err(|name| lacking(whole, name, owner))?;
                    let count = operands(operator, lines)?;
                    open.push(Open { operator, span: line.span, first: stack.len(), count });
                }
                'f' | 'h' => return Err(imported(line.span, "")),
                _ => return Err(whole.is_not("an operator (o), a number (n) or a variable (v)")),
            }
            line.finish()?;
            while let Some(Open { operator, span, first, .. }) = open.pop_if(|top| stack.len() - top.first == top.count)
            {
                let value = self.apply(operator, &stack[first..]);
                if let (Operator::Binary(_), Node::Binary(Binary::Pow, base, _)) = (operator, self.graph.node(value)) {
                    self.bases.push((base, span));
                }
                if matches!(self.graph.node(value), Node::Powf(..)) {
                    self.powers.entry(value).or_insert(span);
                }
                stack.truncate(first);
                stack.push(value);
            }
            self.check_size(line.span)?;
            if let ([], &[value]) = (&open[..], &stack[..]) {
                return Ok(value);
            }
        }
    }

    /// Reads `count` lines, each with a variable and its coefficient, as their sum.
    pub fn linear(&mut self, lines: &mut Lines<'a>, count: usize) -> Result<Id> {
        let mut sum = self.graph.number(0.0);
        for _ in 0..count {
            let mut line = lines.expect("all the linear terms that it announces")?;
            let (variable, coefficient) = (self.variable(&mut line, false)?, self.number(line.word())?);
            line.finish()?;
            let term = self.graph.binary(Binary::Mul, coefficient, variable);
            sum = self.graph.binary(Binary::Add, sum, term);
            self.check_size(line.span)?;
        }
        Ok(sum)
    }

    pub fn check_size(&self, span: Span) -> Result<()> {
        match self.graph.nodes().len() > limits::NODES {
            true => Err(Fault::limit(span, limits::NODES, "distinct subexpressions")),
            false => Ok(()),
        }
    }

    /// The real number that a decimal spells.
    pub fn number(&mut self, word: Word) -> Result<Id> {
        let digits = word.text.strip_prefix(['-', '+']).unwrap_or(word.text);
        let magnitude = if digits.starts_with(['-', '+']) { None } else { self.graph.decimal(digits) };
        let magnitude = magnitude.filter(|&id| self.graph.value(id).is_some_and(Interval::is_bounded));
        let magnitude = magnitude.ok_or_else(|| word.is_not("a finite decimal number"))?;
        Ok(if word.text.starts_with('-') { self.graph.unary(Unary::Neg, magnitude) } else { magnitude })
    }

    fn variable(&mut self, line: &mut Line<'a>, is_named: bool) -> Result<Id> {
        let index = line.index(self.names.len() + self.defined.len(), "variable")?;
        match self.names.get_mut(index) {
            Some(name) => {
                if is_named && name.is_empty() {
                    *name = line.comment;
                }
                Ok(self.graph.variable(index as u32))
            }
            None => self.defined[index - self.names.len()].ok_or_else(|| {
                Fault::new(line.span, format!("the defined variable {index} is used before its V segment"))
                    .remedy(DAMAGED)
            }),
        }
    }

    fn apply(&mut self, operator: Operator, operands: &[Id]) -> Id {
        let graph = &mut self.graph;
        let (zero, one) = (graph.number(0.0), graph.number(1.0));
        let [a, b, c] = [0, 1, 2].map(|at| operands.get(at).copied().unwrap_or(zero));
        let test = |graph: &mut Graph, excess: Id, truth: bool| match truth {
            true => graph.chi(excess, one, zero),
            false => graph.chi(excess, zero, one),
        };
        match operator {
            Operator::Unary(op) => graph.unary(op, a),
            Operator::Binary(op) => graph.binary(op, a, b),
            Operator::List(op) => operands.iter().skip(1).fold(a, |all, &next| graph.binary(op, all, next)),
            Operator::Log10 => {
                let ten = graph.number(10.0);
                let [above, below] = [a, ten].map(|id| graph.unary(Unary::Ln, id));
                graph.binary(Binary::Div, above, below)
            }
            Operator::Less => excess(graph, a, b),
            Operator::Quotient => quotient(graph, a, b),
            Operator::Remainder => {
                let times = quotient(graph, a, b);
                let whole = graph.binary(Binary::Mul, b, times);
                graph.binary(Binary::Sub, a, whole)
            }
            Operator::Piecewise => piecewise(graph, operands),
            Operator::AtMost(truth) | Operator::AtLeast(truth) => {
                let (less, more) = if matches!(operator, Operator::AtMost(_)) { (a, b) } else { (b, a) };
                let difference = graph.binary(Binary::Sub, less, more);
                test(graph, difference, truth)
            }
            Operator::Equal(truth) => {
                let difference = graph.binary(Binary::Sub, a, b);
                let distance = graph.unary(Unary::Abs, difference);
                test(graph, distance, truth)
            }
            Operator::Not => choose(graph, a, zero, one),
            Operator::And | Operator::Or => {
                let second = choose(graph, b, one, zero);
                let (then, other) = if matches!(operator, Operator::And) { (second, zero) } else { (one, second) };
                choose(graph, a, then, other)
            }
            Operator::If => choose(graph, a, b, c),
        }
    }
}

/// How many operands follow, which for some operators takes a line to say.
fn operands(operator: Operator, lines: &mut Lines) -> Result<usize> {
    Ok(match operator {
        Operator::Unary(_) | Operator::Log10 | Operator::Not => 1,
        Operator::If => 3,
        Operator::List(_) | Operator::Piecewise => {
            let mut line = lines.expect("the rest of an expression")?;
            let (word, count) = (line.peek(), line.count()?);
            line.finish()?;
            match operator {
                Operator::List(Binary::Add) => count,
                _ if count == 0 => return Err(word.is_not("a count of at least 1")),
                Operator::Piecewise => count.saturating_mul(2),
                _ => count,
            }
        }
        _ => 2,
    })
}

/// `then` where `condition` is not zero, else `other`.
fn choose(graph: &mut Graph, condition: Id, then: Id, other: Id) -> Id {
    if let Node::Chi(test, a, b) = graph.node(condition) {
        if graph.is_number(a, 1.0) && graph.is_number(b, 0.0) {
            return graph.chi(test, then, other);
        }
        if graph.is_number(a, 0.0) && graph.is_number(b, 1.0) {
            return graph.chi(test, other, then);
        }
    }
    let magnitude = graph.unary(Unary::Abs, condition);
    graph.chi(magnitude, other, then)
}

/// `max(a - b, 0)`
fn excess(graph: &mut Graph, a: Id, b: Id) -> Id {
    let (difference, zero) = (graph.binary(Binary::Sub, a, b), graph.number(0.0));
    graph.binary(Binary::Max, difference, zero)
}

fn quotient(graph: &mut Graph, a: Id, b: Id) -> Id {
    let ratio = graph.binary(Binary::Div, a, b);
    let [up, down] = [Unary::Ceil, Unary::Floor].map(|op| graph.unary(op, ratio));
    graph.chi(ratio, up, down)
}

/// The function with these slopes that is 0 at 0: the first slope's line, bent at each breakpoint.
fn piecewise(graph: &mut Graph, operands: &[Id]) -> Id {
    let (argument, zero) = (operands[operands.len() - 1], graph.number(0.0));
    let mut sum = graph.binary(Binary::Mul, operands[0], argument);
    for piece in operands.windows(3).step_by(2) {
        let [here, at_zero] = [argument, zero].map(|at| excess(graph, at, piece[1]));
        let (bend, run) = (graph.binary(Binary::Sub, piece[2], piece[0]), graph.binary(Binary::Sub, here, at_zero));
        let rise = graph.binary(Binary::Mul, bend, run);
        sum = graph.binary(Binary::Add, sum, rise);
    }
    sum
}

fn lacking(code: Word, name: Option<&str>, owner: &str) -> Fault {
    let Some(name) = name else { return code.is_not("one of AMPL's operators") };
    let place = if owner.is_empty() { String::new() } else { format!(", in `{}`,", shorten(owner)) };
    let remedy = match name {
        "precision" | "round" | "trunc" => "write it with floor or ceil: floor(x + 0.5) is the nearest whole number",
        _ => "write it with if-then-else, or with binary variables and linear constraints",
    };
    Fault::new(code.span, format!("the operator `{name}` ({}){place} is not supported", shorten(code.text)))
        .remedy(remedy)
}

/// Refuses a function from a library, whose code no interval can enclose.
pub fn imported(span: Span, name: &str) -> Fault {
    let name = if name.is_empty() { String::new() } else { format!(", such as `{}`,", shorten(name)) };
    Fault::new(span, format!("imported functions{name} are not supported"))
        .remedy("write the function out as an expression")
}

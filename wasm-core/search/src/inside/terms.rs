//! A tape and its roots in words, with the model's own names.

use boxwise_interval::Interval;
use boxwise_model::tape::{Curve, Op, Slot, Sum};
use boxwise_model::{Binary, Node, Relation, Sense, Unary};

use super::{Function, Term};
use crate::problem::Problem;

/// A text is cut off after this many characters.
const LONGEST: usize = 72;

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

/// Each slot, and each root.
pub(crate) fn describe(problem: &Problem) -> (Vec<Term>, Vec<Function>) {
    let (mut terms, mut levels) = (Vec::<Term>::new(), Vec::new());
    for (slot, op) in problem.tape.ops().iter().enumerate() {
        let name = problem.names.get(slot).map_or("", String::as_str);
        let (level, text) = write(op, name, &|operand, needed| match levels[operand] < needed {
            true => format!("({})", terms[operand].text),
            false => terms[operand].text.clone(),
        });
        let mut operands = Vec::new();
        op.for_each_operand(|operand| operands.push(operand));
        let shape = shorten(write(op, name, &|_, _| "□".to_owned()).1);
        terms.push(Term { text: shorten(text), shape, operands });
        levels.push(level);
    }
    (terms, problem.tape.roots().iter().enumerate().map(|(root, &slot)| function(problem, root, slot)).collect())
}

fn function(problem: &Problem, root: usize, slot: Slot) -> Function {
    let (model, show) = (&problem.model, |id| problem.model.graph.display(id, &problem.names));
    let Some(constraint) = model.constraints.get(root) else {
        let objective = model.objectives[root - model.constraints.len()];
        let verb = if objective.sense == Sense::Maximize { "maximize" } else { "minimize" };
        let text = shorten(format!("{verb} {}", show(objective.expression)));
        return Function { slot, allowed: Interval::ENTIRE, name: "the cost".to_owned(), text };
    };
    let sign = if constraint.relation == Relation::Zero { "=" } else { "<=" };
    let text = match model.graph.node(constraint.expression) {
        _ if constraint.relation == Relation::Integer => format!("integer({})", show(constraint.expression)),
        Node::Binary(Binary::Sub, left, right) => format!("{} {sign} {}", show(left), show(right)),
        _ => format!("{} {sign} 0", show(constraint.expression)),
    };
    let shares_line = |other: usize| model.constraints.get(other).is_some_and(|other| other.line == constraint.line);
    let name = match constraint.line {
        // A front's objectives are defined by the first constraints.
        0 => format!("objective {}", root + 1),
        line if shares_line(root + 1) || shares_line(root.wrapping_sub(1)) => format!("line {line} (#{})", root + 1),
        line => format!("line {line}"),
    };
    Function { slot, allowed: problem.rows[root].range, name, text: shorten(text) }
}

fn shorten(text: String) -> String {
    if text.chars().count() > LONGEST { text.chars().take(LONGEST - 1).chain(['…']).collect() } else { text }
}

/// A constant to six digits.
fn number(value: Interval) -> String {
    let short = |value: f64| {
        let value = format!("{value:.5e}").parse().unwrap_or(value) + 0.0;
        if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
    };
    let (lo, hi) = (short(value.lo()), short(value.hi()));
    if lo == hi { lo } else { format!("[{lo}, {hi}]") }.replace('-', "−")
}

/// An operation, given a way to write its operands at least as tightly as some level.
fn write(op: &Op, name: &str, operand: &dyn Fn(Slot, Level) -> String) -> (Level, String) {
    let call = |name: String| {
        let mut arguments = Vec::new();
        op.for_each_operand(|slot| arguments.push(operand(slot, Level::Sum)));
        (Level::Atom, format!("{}({})", name.to_lowercase(), arguments.join(", ")))
    };
    let power = |base: Slot, exponent: &str| (Level::Power, operand(base, Level::Atom) + exponent);
    let raised = |digit: char| digit.to_digit(10).and_then(|at| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(at as usize)).unwrap_or('⁻');
    match *op {
        Op::Var => (Level::Atom, name.to_owned()),
        Op::Const(value) => (if value.lo() < 0.0 { Level::Sum } else { Level::Atom }, number(value)),
        Op::Sum(ref sum) => write_sum(sum, operand),
        Op::Mul(a, b) => (Level::Product, format!("{}·{}", operand(a, Level::Product), operand(b, Level::Product))),
        Op::Div(a, b) => (Level::Product, format!("{}/{}", operand(a, Level::Product), operand(b, Level::Power))),
        Op::Curve(Curve::Unary(Unary::Sqr), a) => power(a, "²"),
        Op::Curve(Curve::Powi(n), a) => power(a, &n.to_string().chars().map(raised).collect::<String>()),
        Op::Curve(Curve::Powf(p), a) => power(a, &format!("^{}", number(p))),
        Op::Curve(Curve::XLnX, a) => {
            (Level::Product, format!("{}·ln({})", operand(a, Level::Product), operand(a, Level::Sum)))
        }
        Op::Curve(Curve::Unary(function), _) => call(format!("{function:?}")),
        Op::Binary(function, ..) => call(format!("{function:?}")),
        Op::Chi(..) => call("chi".to_owned()),
    }
}

fn write_sum(sum: &Sum, operand: &dyn Fn(Slot, Level) -> String) -> (Level, String) {
    let mut parts = Vec::new();
    for term in sum.terms().iter().take(LONGEST) {
        let factor = number(Interval::point(term.factor.abs()));
        let factor = if factor == "1" { String::new() } else { factor + "·" };
        parts.push((term.factor < 0.0, factor + &operand(term.slot, Level::Product)));
    }
    let constant = sum.constant();
    if constant != Interval::ZERO || parts.is_empty() {
        let is_negative = constant.hi() < 0.0;
        parts.push((is_negative, number(if is_negative { -constant } else { constant })));
    }
    let mut text = String::new();
    for (is_negative, part) in &parts {
        text += [["", "−"], [" + ", " − "]][usize::from(!text.is_empty())][usize::from(*is_negative)];
        text += part;
    }
    (if matches!(parts[..], [(false, _)]) { Level::Product } else { Level::Sum }, text)
}

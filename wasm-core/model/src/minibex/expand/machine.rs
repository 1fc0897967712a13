//! The stack machine that runs an expression's postfix code.

use std::rc::Rc;

use super::Expander;
use super::array::Array;
use super::calls::Template;
use super::scope::Shadowed;
use crate::minibex::builtins::Builtin;
use crate::minibex::error::{Fault, Result};
use crate::minibex::source::Span;
use crate::minibex::syntax::{Comparison, Name, Op, Step};
use crate::{Id, Unary};

#[derive(Clone)]
pub enum Value {
    Array(Array),
    /// `oo`, which is no number but may bound an interval.
    Infinity {
        negative: bool,
    },
    Builtin(Builtin),
    Function(Rc<Template>),
    /// The index `a:b`.
    Range(i64, i64),
    /// The index `:`.
    All,
    /// An inequality that has been added to the model. A second one may go on from its right side.
    Inequality {
        comparison: Comparison,
        line: u32,
        right: Array,
    },
    /// Any other constraint that has been added to the model.
    Constraint,
}

/// A value, and the text that it comes from.
#[derive(Clone)]
pub struct Operand {
    pub value: Value,
    pub span: Span,
}

/// A `sum` or `prod` that is under way.
struct Sum {
    counter: Name,
    shadowed: Shadowed,
    current: i64,
    last: i64,
    /// Where the code of its term starts.
    term: usize,
    total: Option<Operand>,
}

const WELL_FORMED: &str = "the parser emits well-formed postfix code";

impl Expander<'_> {
    pub(super) fn evaluate(&mut self, code: &[Step]) -> Result<Operand> {
        let (mut stack, mut sums) = (Vec::new(), Vec::new());
        let mut next = 0;
        while let Some(&Step { op, span }) = code.get(next) {
            self.spend(1, span)?;
            next += 1;
            match op {
                Op::Sum(word) => {
                    let (last, first) = (stack.pop().expect(WELL_FORMED), stack.pop().expect(WELL_FORMED));
                    sums.push(self.start_sum(Name { word, span }, first, last, next)?);
                }
                Op::EndSum(op) => {
                    let (mut sum, term): (Sum, _) = (sums.pop().expect(WELL_FORMED), stack.pop().expect(WELL_FORMED));
                    let total = match sum.total {
                        Some(total) => self.binary(op, total, term, span)?,
                        None => self.array(term)?,
                    };
                    let total = Operand { value: Value::Array(total), span };
                    self.restore(sum.shadowed);
                    if sum.current == sum.last {
                        stack.push(total);
                    } else {
                        self.foresee(sum.last - sum.current, next - sum.term, span)?;
                        sum.current += 1;
                        let shadowed = self.shadow_counter(sum.counter, sum.current)?;
                        next = sum.term;
                        sums.push(Sum { shadowed, total: Some(total), ..sum });
                    }
                }
                _ => {
                    let taken = stack.len() - arity(op);
                    let whole = stack[taken..].iter().fold(span, |whole, operand: &Operand| whole.join(operand.span));
                    let value = self.step(op, span, &stack[taken..])?;
                    stack.truncate(taken);
                    stack.push(Operand { value, span: whole });
                }
            }
        }
        Ok(stack.pop().expect(WELL_FORMED))
    }

    fn start_sum(&mut self, counter: Name, first: Operand, last: Operand, term: usize) -> Result<Sum> {
        let range = first.span.join(last.span);
        let (first, last) = (self.whole_number(first, "a sum's bound")?, self.whole_number(last, "a sum's bound")?);
        if first > last {
            return Err(Fault::new(range, format!("the range {first}:{last} is empty")));
        }
        self.reserve_loop(first, last, range)?;
        Ok(Sum { counter, shadowed: self.shadow_counter(counter, first)?, current: first, last, term, total: None })
    }

    fn step(&mut self, op: Op, span: Span, operands: &[Operand]) -> Result<Value> {
        let operand = |i: usize| operands[i].clone();
        Ok(match op {
            Op::Number(word) => self.literal(word, span)?,
            Op::Name(word) => self.lookup(word, span)?,
            Op::Group => operand(0).value,
            Op::Negate => match operands[0].value {
                Value::Infinity { negative } => Value::Infinity { negative: !negative },
                _ => {
                    let array = self.array(operand(0))?;
                    self.reserve(array.shape, span)?;
                    Value::Array(array.map(|id| self.model.graph.unary(Unary::Neg, id)))
                }
            },
            Op::Transpose => {
                let array = self.array(operand(0))?;
                self.reserve(array.shape, span)?;
                Value::Array(array.transposed())
            }
            Op::Binary(op) => Value::Array(self.binary(op, operand(0), operand(1), span)?),
            Op::Compare(comparison) => self.compare(comparison, operand(0), operand(1), span)?,
            Op::Interval => Value::Array(Array::scalar(self.interval(operand(0), operand(1), span)?)),
            Op::Ball => Value::Array(Array::scalar(self.ball(operand(0), operand(1), span)?)),
            Op::Row(_) => Value::Array(self.join(operands, true, span)?),
            Op::Column(_) => Value::Array(self.join(operands, false, span)?),
            Op::Apply(_) => match &operands[0].value {
                Value::Builtin(builtin) => self.call_builtin(*builtin, &operands[1..], operands[0].span)?,
                Value::Function(template) => Value::Array(self.call(template, &operands[1..], operands[0].span)?),
                _ => Value::Array(self.index(operand(0), &operands[1..], 1)?),
            },
            Op::Subscript(_) => Value::Array(self.index(operand(0), &operands[1..], 0)?),
            Op::Range => {
                Value::Range(self.whole_number(operand(0), "an index")?, self.whole_number(operand(1), "an index")?)
            }
            Op::All => Value::All,
            Op::Sum(_) | Op::EndSum(_) => unreachable!("sums are run by `evaluate`"),
        })
    }

    pub(super) fn array(&self, operand: Operand) -> Result<Array> {
        let fault = |what: &str| Fault::new(operand.span, format!("`{}` {what}", self.source.excerpt(operand.span)));
        match operand.value {
            Value::Array(array) => Ok(array),
            Value::Infinity { .. } => {
                Err(fault("is not a number").remedy("infinity can only be the bound of an interval, as in [0,oo]"))
            }
            Value::Builtin(Builtin::Inf) => Err(fault("is a function, not a value").remedy("infinity is written oo")),
            Value::Builtin(_) | Value::Function(_) => {
                Err(fault("is a function, not a value").remedy("put its arguments after it, in parentheses"))
            }
            Value::Range(..) | Value::All => Err(fault("is a range, which can only be an index")),
            Value::Inequality { .. } | Value::Constraint => Err(fault("is a constraint, not a value")),
        }
    }

    pub(super) fn scalar(&self, operand: Operand, what: &str) -> Result<Id> {
        let span = operand.span;
        let array = self.array(operand)?;
        array.as_scalar().ok_or_else(|| {
            Fault::new(span, format!("{what} must be a scalar, but this is {}", array.shape))
                .remedy("pick an entry with an index, as in v(1); decimals are written with a point, as in 1.5")
        })
    }

    pub(super) fn whole_number(&self, operand: Operand, what: &str) -> Result<i64> {
        /// Counters and indices up to this are exact floats, and their differences do not overflow.
        const LARGEST: usize = 1 << 31;
        let span = operand.span;
        let value = self.model.graph.value(self.scalar(operand, what)?);
        let whole = value.filter(|value| value.lo() == value.hi() && value.lo().fract() == 0.0);
        let fault = |fault: &str| {
            Fault::new(span, format!("{what} must be {fault}, but `{}` is not", self.source.excerpt(span)))
        };
        match (value, whole) {
            (Some(value), _) if !value.is_empty() && value.lo().max(-value.hi()) > LARGEST as f64 => {
                Err(Fault::limit(span, LARGEST, &format!("for {what}")))
            }
            (_, Some(whole)) => Ok(whole.lo() as i64),
            (Some(_), None) => Err(fault("a whole number")),
            (None, _) => Err(fault("a constant")),
        }
    }
}

/// How many values an operation takes from the stack.
fn arity(op: Op) -> usize {
    match op {
        Op::Number(_) | Op::Name(_) | Op::All => 0,
        Op::Group | Op::Negate | Op::Transpose | Op::EndSum(_) => 1,
        Op::Binary(_) | Op::Compare(_) | Op::Interval | Op::Ball | Op::Range | Op::Sum(_) => 2,
        Op::Row(count) | Op::Column(count) => count,
        Op::Apply(count) | Op::Subscript(count) => count + 1,
    }
}

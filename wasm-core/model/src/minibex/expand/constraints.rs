//! The constraints block: comparisons, macros and loops.

use std::collections::{BTreeSet, HashMap};
use std::mem::discriminant;

use super::Expander;
use super::algebra::same_shape_remedy;
use super::array::Array;
use super::machine::{Operand, Value};
use super::scope::{Binding, Role, Shadowed};
use super::strict::Strict;
use crate::minibex::error::{Fault, Result, factors};
use crate::minibex::limits;
use crate::minibex::source::{Span, shorten};
use crate::minibex::syntax::{Comparison, Name, Op, Statement, Step};
use crate::{Binary, Constraint, Id, Relation};

impl Expander<'_> {
    /// Adds a statement's constraints to the model. If it is a macro, what that hides goes to `macros`.
    pub(super) fn statement(&mut self, statement: &Statement, macros: &mut Vec<Shadowed>) -> Result<()> {
        match statement {
            Statement::Equate(name, code) if self.is_free(*name) => {
                macros.push(self.define_macro(*name, code)?);
                Ok(())
            }
            Statement::Constraint(code) | Statement::Equate(_, code) => match self.evaluate(code)? {
                Operand { value: Value::Inequality { .. } | Value::Constraint, .. } => Ok(()),
                Operand { span, .. } => {
                    let message = format!("`{}` is not a constraint", self.source.excerpt(span));
                    Err(Fault::new(span, message).remedy("compare it with something, using =, <= or >="))
                }
            },
            Statement::For { counter, first, last, body } => {
                let (first, last) = (self.evaluate(first)?, self.evaluate(last)?);
                let (range, what) = (first.span.join(last.span), "a loop's bound");
                let (first, last) = (self.whole_number(first, what)?, self.whole_number(last, what)?);
                self.reserve_loop(first, last, range)?;
                if first < last {
                    self.foresee(last - first + 1, body.iter().map(least_steps).sum(), range)?;
                }
                for number in first..=last {
                    let mut locals = vec![self.shadow_counter(*counter, number)?];
                    body.iter().try_for_each(|statement| self.statement(statement, &mut locals))?;
                    locals.into_iter().rev().for_each(|shadowed| self.restore(shadowed));
                }
                Ok(())
            }
        }
    }

    fn is_free(&self, name: Name) -> bool {
        let binding = self.bindings[name.word.0].as_ref();
        binding.is_none_or(|binding| binding.role == Role::Builtin && matches!(binding.value, Value::Builtin(_)))
    }

    /// `equation` is the code of `name = ...`.
    fn define_macro(&mut self, name: Name, equation: &[Step]) -> Result<Shadowed> {
        let definition = &equation[1..equation.len() - 1];
        if definition.iter().any(|step| matches!(step.op, Op::Compare(_))) {
            return Err(chained(equation[equation.len() - 1].span));
        }
        let value = self.evaluate(definition)?;
        let value = Value::Array(self.array(value)?);
        self.warnings.add(name.span, || {
            let name = self.source.excerpt(name.span);
            format!("`{name}` is not a variable, so this defines a macro and is no constraint")
        });
        self.macros.entry(name.word.0).or_insert(name.span);
        self.shadow(name, value)
    }

    /// An unused macro named `xy` or `X`, beside the variables `x` and `y`, was meant as an equation.
    pub(super) fn refuse_mistyped_macros(&self) -> Result<()> {
        let is_variable = |binding: &Option<Binding>| binding.as_ref().is_some_and(|it| it.role == Role::Variable);
        let names = self.words.iter().zip(&self.bindings).filter(|(_, binding)| is_variable(binding));
        let exact: BTreeSet<&str> = names.map(|(name, _)| *name).collect();
        let variables: HashMap<String, &str> = exact.iter().map(|name| (name.to_lowercase(), *name)).collect();
        for (&word, &span) in self.macros.iter().filter(|(word, _)| !self.is_used[**word]) {
            let variable = |name: &str| variables.get(&name.to_lowercase()).copied();
            let name = self.words[word];
            let parts = variable(name).map(|meant| vec![meant]).or_else(|| factors(name, &|part| exact.contains(part)));
            if let Some(parts) = parts {
                let meant = shorten(&parts.join("*"));
                let message =
                    format!("`{}` is not a variable, so this would define a macro that is never used", shorten(name));
                return Err(Fault::new(span, message).remedy(format!("did you mean `{meant}`?")));
            }
        }
        Ok(())
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> Result<Value> {
        let (line, start) = (self.source.line(span.start), left.span);
        let left = match left.value {
            Value::Inequality { comparison: earlier, line: earlier_line, right }
                if discriminant(&earlier) == discriminant(&comparison) =>
            {
                if earlier_line != line {
                    self.warnings.add(span, || "this goes on from the inequality above; is a `;` missing?".into());
                }
                right
            }
            Value::Inequality { .. } | Value::Constraint => return Err(chained(span)),
            _ => self.array(left)?,
        };
        if comparison == Comparison::In {
            return self.membership(&left, right, start).map(|()| Value::Constraint);
        }
        let right = self.array(right)?;
        let is_zero = |array: &Array| array.as_scalar().is_some_and(|id| self.model.graph.is_number(id, 0.0));
        if left.shape != right.shape && !is_zero(&left) && !is_zero(&right) {
            let message = format!("cannot compare {} with {}", left.shape, right.shape);
            return Err(Fault::new(span, message).remedy(same_shape_remedy(left.shape, right.shape)));
        }
        let count = left.cells.len().max(right.cells.len());
        for (&a, &b) in left.cells.iter().cycle().zip(right.cells.iter().cycle()).take(count) {
            let ([less, more], is_strict) = match comparison {
                Comparison::AtMost { is_strict } => ([a, b], is_strict),
                Comparison::AtLeast { is_strict } => ([b, a], is_strict),
                Comparison::Equal | Comparison::In => {
                    self.equate(a, b, start)?;
                    continue;
                }
            };
            if is_strict {
                self.strict.push(Strict { row: self.model.constraints.len(), less, more, sign: span });
            }
            self.add_difference(less, more, Relation::NonPositive, start)?;
        }
        Ok(if comparison == Comparison::Equal {
            Value::Constraint
        } else {
            Value::Inequality { comparison, line, right }
        })
    }

    fn equate(&mut self, a: Id, b: Id, span: Span) -> Result<()> {
        match [a, b].map(|side| self.model.graph.is_thick(side)) {
            [_, true] => self.equate_with_set(a, b, span),
            [true, _] => self.equate_with_set(b, a, span),
            _ => self.add_difference(a, b, Relation::Zero, span),
        }
    }

    /// `members in sets`. A set that holds one number gives an equation.
    fn membership(&mut self, members: &Array, sets: Operand, span: Span) -> Result<()> {
        let sets_span = sets.span;
        let ids = self.fitting(sets, members.shape)?;
        self.reserve(members.shape, span)?;
        let sets = ids.cells.iter().map(|&id| Ok((id, self.set(id, sets_span, "what follows `in`")?)));
        let sets = sets.collect::<Result<Vec<_>>>()?;
        for (&member, &(id, set)) in members.cells.iter().zip(sets.iter().cycle()) {
            match self.model.graph.is_thick(id) {
                true => self.confine(member, set, span),
                false => self.add_difference(member, id, Relation::Zero, span),
            }?;
        }
        Ok(())
    }

    fn add_difference(&mut self, a: Id, b: Id, relation: Relation, span: Span) -> Result<()> {
        let expression = self.model.graph.binary(Binary::Sub, a, b);
        self.add_constraint(expression, relation, span)
    }

    pub(super) fn add_constraint(&mut self, expression: Id, relation: Relation, span: Span) -> Result<()> {
        if self.model.constraints.len() == limits::CONSTRAINTS {
            return Err(Fault::limit(span, limits::CONSTRAINTS, "constraints"));
        }
        self.model.constraints.push(Constraint { expression, relation, line: self.source.line(span.start) });
        self.spend(1, span)
    }
}

/// A statement takes at least this many operations. A macro does not run its name and its `=`.
fn least_steps(statement: &Statement) -> usize {
    match statement {
        Statement::Constraint(code) | Statement::Equate(_, code) => code.len().saturating_sub(2),
        Statement::For { .. } => 0,
    }
}

fn chained(span: Span) -> Fault {
    Fault::new(span, "this constraint already has a comparison")
        .remedy("end each constraint with ;. Only inequalities that point the same way chain, as in 0 <= x <= 1")
}

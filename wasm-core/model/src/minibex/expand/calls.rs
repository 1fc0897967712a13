//! Calls of built-in functions and of the model's own.
//!
//! A function's body is expanded once, over placeholders, and a call substitutes its arguments for them. So a mistake
//! in a body is found even if nothing calls it, and `diff` in a body differentiates by the function's own arguments.

use std::rc::Rc;

use super::Expander;
use super::algebra::same_shape_remedy;
use super::array::{Array, Shape};
use super::machine::{Operand, Value};
use super::scope::Role;
use crate::graph::Subgraph;
use crate::minibex::builtins::Builtin;
use crate::minibex::error::{Fault, Result};
use crate::minibex::limits;
use crate::minibex::source::Span;
use crate::minibex::syntax::Function;
use crate::{Binary, Graph, Id, Node, Relation, Unary};

/// The index of the variable that stands for a function's first scalar argument. No variable of the model has it.
const FIRST_PLACEHOLDER: usize = limits::VARIABLES;

/// About how many operations a rule of differentiation builds.
const RULE_STEPS: usize = 8;

/// One of the model's own functions.
pub struct Template {
    parameters: Vec<Shape>,
    body: Subgraph,
    result: Array,
}

/// `ln(x)/ln(base)`, but exact at the whole powers of the base, so that `floor(log10(1000))` is 3.
fn logarithm(graph: &mut Graph, x: Id, base: u8) -> Id {
    let base = graph.number(base.into());
    let [above, below] = [x, base].map(|id| graph.unary(Unary::Ln, id));
    let quotient = graph.binary(Binary::Div, above, below);
    let exponent = graph.exact(x).and(graph.value(quotient)).map(|value| value.mid().round());
    match exponent.filter(|&n| n.abs() <= f64::from(f64::MAX_EXP) && graph.powi(base, n as i32) == x) {
        Some(n) => graph.number(n),
        None => quotient,
    }
}

impl Expander<'_> {
    pub(super) fn define(&mut self, function: &Function) -> Result<()> {
        self.in_function = true;
        let (mut parameters, mut locals, mut placeholder) = (Vec::new(), Vec::new(), FIRST_PLACEHOLDER as u32);
        for parameter in &function.parameters {
            let shape = self.shape(parameter)?;
            let cells = Array::from_fn(shape, |_, _| {
                placeholder += 1;
                self.model.graph.placeholder(placeholder - 1)
            });
            parameters.push(shape);
            locals.push(self.shadow(parameter.name, Value::Array(cells))?);
        }
        for (name, code) in &function.locals {
            let value = self.evaluate(code)?;
            let value = Value::Array(self.array(value)?);
            locals.push(self.shadow(*name, value)?);
        }
        let result = self.evaluate(&function.result)?;
        let result = self.array(result)?;
        locals.into_iter().rev().for_each(|shadowed| self.restore(shadowed));
        self.in_function = false;
        let body = self.model.graph.subgraph(result.cells.iter().copied());
        self.spend(body.ids().len() + result.cells.len(), function.name.span)?;
        self.declare(function.name, Role::Function, Value::Function(Rc::new(Template { parameters, body, result })))
    }

    pub(super) fn call(&mut self, template: &Template, arguments: &[Operand], span: Span) -> Result<Array> {
        self.count_arguments(arguments, template.parameters.len(), false, span)?;
        let mut given = Vec::new();
        for (argument, &shape) in arguments.iter().zip(&template.parameters) {
            let array = self.array(argument.clone())?;
            if array.shape != shape {
                let message =
                    format!("`{}` takes {shape} here, but this is {}", self.source.excerpt(span), array.shape);
                return Err(Fault::new(argument.span, message).remedy(same_shape_remedy(shape, array.shape)));
            }
            given.extend_from_slice(&array.cells);
        }
        self.spend(given.len() + template.body.ids().len() + template.result.cells.len(), span)?;
        // An interval that a body spells out is a new unknown in each call; a named constant is not.
        let is_local = |id: &Id| self.model.graph.origin(*id).is_some_and(|at| at.index() >= self.constants_end);
        let thick = self.model.graph.derivation(template.body.ids().iter().copied().filter(is_local));
        self.spend(thick.ids.len(), span)?;
        let graph = &mut self.model.graph;
        let renewed = graph.renew(&thick, self.constants_end);
        let mut copies: Vec<Id> = Vec::with_capacity(template.body.ids().len());
        for &id in template.body.ids() {
            copies.push(match graph.node(id) {
                Node::Const(_) => renewed.get(&id).copied().unwrap_or(id),
                Node::Var(placeholder) => given[placeholder as usize - FIRST_PLACEHOLDER],
                node => graph.build(node.map(|operand| copies[template.body.position(operand)])),
            });
        }
        copies.iter().for_each(|&id| self.note_power(id, span));
        Ok(template.result.map(|id| copies[template.body.position(id)]))
    }

    fn count_arguments(&self, arguments: &[Operand], wanted: usize, or_more: bool, span: Span) -> Result<()> {
        if arguments.len() == wanted || (or_more && arguments.len() > wanted) {
            return Ok(());
        }
        let (name, least) = (self.source.excerpt(span), if or_more { "at least " } else { "" });
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        Err(Fault::new(span, format!("`{name}` takes {least}{wanted} {noun}, but is given {}", arguments.len())))
    }

    pub(super) fn call_builtin(&mut self, builtin: Builtin, arguments: &[Operand], span: Span) -> Result<Value> {
        let (wanted, or_more) = match builtin {
            Builtin::Fold(op) => return self.fold(op, arguments, span).map(|id| Value::Array(Array::scalar(id))),
            Builtin::Binary(Binary::Min | Binary::Max) | Builtin::Diff => (2, true),
            Builtin::Binary(_) | Builtin::Cross | Builtin::Mod => (2, false),
            Builtin::Chi => (3, false),
            _ => (1, false),
        };
        self.count_arguments(arguments, wanted, or_more, span)?;
        Ok(Value::Array(match builtin {
            Builtin::Diff => self.diff(arguments[0].clone(), &arguments[1..], span)?,
            Builtin::Cross => self.cross(arguments, span)?,
            Builtin::Trace => self.diagonal(arguments[0].clone())?,
            Builtin::Binary(Binary::Pow) => {
                self.binary(Binary::Pow, arguments[0].clone(), arguments[1].clone(), span)?
            }
            Builtin::Integer => {
                for &id in self.array(arguments[0].clone())?.cells.iter() {
                    self.add_constraint(id, Relation::Integer, span)?;
                }
                return Ok(Value::Constraint);
            }
            _ => Array::scalar(self.scalar_function(builtin, arguments, span)?),
        }))
    }

    fn scalar_function(&mut self, builtin: Builtin, arguments: &[Operand], span: Span) -> Result<Id> {
        let what = "this function's argument";
        let ids = arguments.iter().map(|argument| self.scalar(argument.clone(), what)).collect::<Result<Vec<Id>>>()?;
        if matches!(builtin, Builtin::Binary(_)) && arguments.len() > 2 {
            self.warn_of_decimal_commas(arguments);
        }
        let graph = &mut self.model.graph;
        let id = match builtin {
            Builtin::Unary(op) => graph.unary(op, ids[0]),
            Builtin::Binary(op) => ids[1..].iter().fold(ids[0], |a, &b| graph.binary(op, a, b)),
            Builtin::Chi => graph.chi(ids[0], ids[1], ids[2]),
            Builtin::Log(base) => logarithm(graph, ids[0], base),
            Builtin::Cbrt => {
                let [one, three] = [1.0, 3.0].map(|x| graph.number(x));
                let third = graph.binary(Binary::Div, one, three);
                let [sign, magnitude] = [Unary::Sign, Unary::Abs].map(|op| graph.unary(op, ids[0]));
                let root = graph.powf(magnitude, third);
                graph.binary(Binary::Mul, sign, root)
            }
            Builtin::Mod => {
                let quotient = graph.binary(Binary::Div, ids[0], ids[1]);
                let times = graph.unary(Unary::Floor, quotient);
                let multiple = graph.binary(Binary::Mul, ids[1], times);
                graph.binary(Binary::Sub, ids[0], multiple)
            }
            _ => self.point_of(builtin, ids[0], arguments[0].span)?,
        };
        self.warn_if_undefined(id, &ids, span);
        Ok(id)
    }

    /// The sum or product of a vector's entries.
    fn fold(&mut self, op: Binary, arguments: &[Operand], span: Span) -> Result<Id> {
        let vector = self.array(arguments[0].clone())?;
        if arguments.len() > 1 || (vector.shape.rows > 1) == (vector.shape.columns > 1) {
            let name = self.source.excerpt(span);
            let fault = Fault::new(span, format!("this `{name}` has no counter, and is not given one vector"));
            return Err(fault.remedy(format!("write {name}(term for i in 1:n)")));
        }
        self.reserve(vector.shape, span)?;
        Ok(vector.cells[1..].iter().fold(vector.cells[0], |total, &id| self.model.graph.binary(op, total, id)))
    }

    /// `min` and `max` take any number of arguments, so nothing else would show the slip in `max(x, 0,5)`.
    fn warn_of_decimal_commas(&mut self, arguments: &[Operand]) {
        for [a, b] in arguments.array_windows().map(|[a, b]| [a.span, b.span]) {
            let is_number = |span: Span| self.source.slice(span).bytes().take(20).all(|byte| byte.is_ascii_digit());
            if a.end + 1 == b.start && is_number(a) && is_number(b) {
                let both = || self.source.excerpt(a.join(b));
                self.warnings.add(a, || format!("`{}` is read as two numbers; a decimal point is written .", both()));
            }
        }
    }

    /// `inf`, `mid` or `sup` of a constant.
    fn point_of(&mut self, builtin: Builtin, id: Id, span: Span) -> Result<Id> {
        let set = self.set(id, span, "this function's argument")?;
        let graph = &mut self.model.graph;
        if !graph.is_thick(id) {
            return Ok(id);
        }
        match (builtin, [set.low, set.high].map(|end| end.map(|end| end.id))) {
            (Builtin::Inf, [Some(end), _]) | (Builtin::Sup, [_, Some(end)]) => Ok(end),
            (Builtin::Mid, [Some(low), Some(high)]) => {
                let (sum, two) = (graph.binary(Binary::Add, low, high), graph.number(2.0));
                Ok(graph.binary(Binary::Div, sum, two))
            }
            _ => Err(Fault::new(span, format!("`{}` of this unbounded interval is not a number", builtin.name()))),
        }
    }

    /// One row for each entry of `function`, and one column for each variable.
    fn diff(&mut self, function: Operand, by: &[Operand], span: Span) -> Result<Array> {
        let function_span = function.span;
        let function = self.array(function)?;
        if function.shape.rows > 1 && function.shape.columns > 1 {
            return Err(Fault::new(
                function_span,
                format!("`diff` takes a scalar or a vector, not {}", function.shape),
            ));
        }
        let mut variables = Vec::new();
        for operand in by {
            let array = self.array(operand.clone())?;
            self.reserve(array.shape, span)?;
            for &id in array.cells.iter() {
                let Node::Var(variable) = self.model.graph.node(id) else {
                    let message = format!("`diff` needs variables here, not `{}`", self.source.excerpt(operand.span));
                    return Err(Fault::new(operand.span, message));
                };
                variables.push(variable);
            }
        }
        let shape = self.reserve(Shape { rows: variables.len(), columns: function.cells.len() }, span)?;
        let subgraph = self.model.graph.subgraph(function.cells.iter().copied());
        self.spend(subgraph.ids().len().saturating_mul(variables.len()), span)?;
        let mut cells = Vec::with_capacity(shape.len());
        for variable in variables {
            let mut derivatives = Vec::with_capacity(subgraph.ids().len());
            for &id in subgraph.ids() {
                let derivative = self.model.graph.chain_rule(id, variable, |id| derivatives[subgraph.position(id)]);
                self.spend(derivative.map_or(0, |_| RULE_STEPS), span)?;
                derivatives.push(derivative);
            }
            let zero = self.model.graph.number(0.0);
            cells.extend(function.cells.iter().map(|&id| derivatives[subgraph.position(id)].unwrap_or(zero)));
        }
        Ok(Array::new(shape, cells).transposed())
    }

    fn cross(&mut self, arguments: &[Operand], span: Span) -> Result<Array> {
        let (u, v) = (self.array(arguments[0].clone())?, self.array(arguments[1].clone())?);
        if u.cells.len() != 3 || v.cells.len() != 3 {
            return Err(Fault::new(span, format!("`cross` takes two vectors of 3, not {} and {}", u.shape, v.shape)));
        }
        let graph = &mut self.model.graph;
        let entries = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
            let [a, b] = [(i, j), (j, i)].map(|(i, j)| graph.binary(Binary::Mul, u.cells[i], v.cells[j]));
            graph.binary(Binary::Sub, a, b)
        });
        Ok(Array::new(u.shape, entries))
    }

    /// Ibex's `trace` is the diagonal, not its sum.
    fn diagonal(&mut self, matrix: Operand) -> Result<Array> {
        let span = matrix.span;
        let matrix = self.array(matrix)?;
        if matrix.shape.rows != matrix.shape.columns {
            return Err(Fault::new(span, format!("`trace` takes a square matrix, not {}", matrix.shape)));
        }
        let shape = self.reserve(Shape { columns: 1, ..matrix.shape }, span)?;
        Ok(Array::from_fn(shape, |i, _| matrix.at(i, i)))
    }
}

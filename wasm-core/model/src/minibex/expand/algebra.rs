//! Arithmetic on scalars, vectors and matrices.

use super::Expander;
use super::array::{Array, Shape};
use super::machine::Operand;
use crate::minibex::error::{Fault, Result};
use crate::minibex::limits;
use crate::minibex::source::Span;
use crate::{Binary, Id, Node};

impl Expander<'_> {
    pub(super) fn binary(&mut self, op: Binary, left: Operand, right: Operand, span: Span) -> Result<Array> {
        let right_span = right.span;
        let (a, b) = (self.array(left)?, self.array(right)?);
        let mismatch =
            |verb: &str, link: &str| Fault::new(span, format!("cannot {verb} {} {link} {}", a.shape, b.shape));
        match (op, a.as_scalar(), b.as_scalar()) {
            (_, Some(a), Some(b)) => {
                if op == Binary::Pow {
                    self.warn_of_doubtful_exponent(b, right_span);
                    let base = self.model.graph.value(a);
                    if self.source.is_translated()
                        && self.model.graph.value(b).is_none()
                        && base.is_none_or(|base| base.lo() <= 0.0)
                    {
                        self.warnings.add(span, || {
                            "a power with a variable exponent is defined only where its base is positive".into()
                        });
                    }
                }
                let id = self.model.graph.binary(op, a, b);
                self.warn_if_undefined(id, &[a, b], span);
                self.note_power(id, span);
                Ok(Array::scalar(id))
            }
            (Binary::Add | Binary::Sub, ..) if a.shape == b.shape => {
                let shape = self.reserve(a.shape, span)?;
                Ok(Array::from_fn(shape, |i, j| self.model.graph.binary(op, a.at(i, j), b.at(i, j))))
            }
            (Binary::Add | Binary::Sub, ..) => {
                let verb = if op == Binary::Add { "add" } else { "take the difference of" };
                Err(mismatch(verb, "and").remedy(same_shape_remedy(a.shape, b.shape)))
            }
            (Binary::Mul, Some(factor), _) => self.scaled(op, &b, factor, span),
            (Binary::Mul | Binary::Div, _, Some(factor)) => self.scaled(op, &a, factor, span),
            (Binary::Mul, ..) if a.shape.columns == b.shape.rows => self.product(&a, &b, span),
            (Binary::Mul, ..) => Err(mismatch("multiply", "by")
                .remedy("the left needs as many columns as the right has rows; the dot product of columns is u'*v")),
            (Binary::Div, ..) => Err(mismatch("divide", "by")),
            _ => Err(mismatch("raise", "to the power of").remedy("`^` takes scalars; the sum of v's squares is v'*v")),
        }
    }

    fn scaled(&mut self, op: Binary, array: &Array, factor: Id, span: Span) -> Result<Array> {
        self.reserve(array.shape, span)?;
        Ok(array.map(|id| self.model.graph.binary(op, id, factor)))
    }

    fn product(&mut self, a: &Array, b: &Array, span: Span) -> Result<Array> {
        let shape = self.reserve(Shape { rows: a.shape.rows, columns: b.shape.columns }, span)?;
        let mut cells = Vec::with_capacity(shape.len());
        self.spend(shape.len().saturating_mul(2 * a.shape.columns), span)?;
        for (row, column) in (0..shape.len()).map(|i| (i / shape.columns, i % shape.columns)) {
            let graph = &mut self.model.graph;
            let zero = graph.number(0.0);
            cells.push((0..a.shape.columns).fold(zero, |total, k| {
                let term = graph.binary(Binary::Mul, a.at(row, k), b.at(k, column));
                graph.binary(Binary::Add, total, term)
            }));
            self.spend(0, span)?;
        }
        Ok(Array::new(shape, cells))
    }

    /// Puts arrays side by side, or one above the other.
    pub(super) fn join(&mut self, parts: &[Operand], beside: bool, span: Span) -> Result<Array> {
        // Joining side by side is stacking the transposes.
        let upright = |shape: Shape| if beside { shape.transposed() } else { shape };
        let first = self.array(parts[0].clone())?.shape;
        let (mut shape, mut cells) = (Shape { rows: 0, ..upright(first) }, Vec::new());
        for part in parts {
            let array = self.array(part.clone())?;
            if upright(array.shape).columns != shape.columns {
                let message = format!("cannot put {} {} {first}", array.shape, if beside { "beside" } else { "below" });
                return Err(Fault::new(part.span, message).remedy("`,` joins side by side, and `;` stacks"));
            }
            shape.rows += upright(array.shape).rows;
            if shape.len() > limits::ENTRIES {
                break;
            }
            cells.extend_from_slice(&if beside { array.transposed() } else { array }.cells);
        }
        let stacked = Array::new(self.reserve(shape, span)?, cells);
        Ok(if beside { stacked.transposed() } else { stacked })
    }

    /// A constant that is not defined, such as `1/0`, makes every point infeasible without a word from the solver.
    pub(super) fn warn_if_undefined(&mut self, result: Id, operands: &[Id], span: Span) {
        let undefined = |id: &Id| self.model.graph.value(*id).is_some_and(|value| value.is_empty());
        if undefined(&result) && !operands.iter().any(undefined) {
            let message =
                || format!("`{}` is undefined here, so nothing that uses it can hold", self.source.excerpt(span));
            self.warnings.add(span, message);
        }
    }

    /// Keeps a fractional power for [`odd_roots`](crate::minibex::odd_roots), which needs the whole model.
    pub(super) fn note_power(&mut self, id: Id, span: Span) {
        if matches!(self.model.graph.node(id), Node::Powf(..)) {
            self.powers.entry(id).or_insert(span);
        }
    }

    fn warn_of_doubtful_exponent(&mut self, exponent: Id, span: Span) {
        if self.model.graph.value(exponent).is_some_and(|p| p.lo() < p.hi() && p.lo().ceil() <= p.hi()) {
            let exponent = self.source.excerpt(span);
            let message =
                || format!("the exponent `{exponent}` is not known to be whole, so its base may not be negative");
            self.warnings.add(span, message);
        }
    }
}

/// How to make two shapes that must be equal so.
pub fn same_shape_remedy(a: Shape, b: Shape) -> &'static str {
    if a == b.transposed() {
        "transpose one with '; (a,b) is a row and (a;b) a column"
    } else if [[a, b], [b, a]].contains(&[Shape::SCALAR, Shape { rows: 1, columns: 2 }]) {
        "the two must have the same shape; decimals are written with a point, as in 1.5"
    } else {
        "the two must have the same shape"
    }
}

//! Numbers, the intervals that the text writes, and the domains that they give.

use boxwise_interval::Interval;

use super::Expander;
use super::algebra::same_shape_remedy;
use super::array::{Array, Shape};
use super::machine::{Operand, Value};
use crate::graph::{Ends, Subgraph};
use crate::minibex::error::{Fault, Result};
use crate::minibex::lexer::lowered;
use crate::minibex::source::Span;
use crate::minibex::syntax::Expression;
use crate::{Binary, Graph, Id, Node, Unary};

impl Expander<'_> {
    pub(super) fn number(&mut self, text: &str, span: Span) -> Result<Value> {
        let id = match text.strip_prefix('#').map(|hex| u64::from_str_radix(hex, 16).map(f64::from_bits)) {
            Some(Ok(x)) if x.is_infinite() => return Ok(Value::Infinity { negative: x < 0.0 }),
            Some(Ok(x)) if x.is_finite() => Some(self.model.graph.number(x)),
            Some(_) => None,
            None => {
                let (digits, graph) = (text.trim_start_matches('⁻'), &mut self.model.graph);
                let plain: String =
                    digits.chars().map(|c| if c == '−' { '-' } else { lowered(c).unwrap_or(c) }).collect();
                graph.decimal(&plain).map(|id| if digits.len() < text.len() { graph.unary(Unary::Neg, id) } else { id })
            }
        };
        let id = id.ok_or_else(|| Fault::new(span, format!("`{}` is not a number", self.source.excerpt(span))))?;
        Ok(Value::Array(Array::scalar(id)))
    }

    /// Where the set that a constant expression stands for begins and ends.
    pub(super) fn ends(&mut self, id: Id, span: Span, what: &str) -> Result<Ends> {
        let graph = &self.model.graph;
        if let Some(ends) = graph.ends(id) {
            return Ok(ends);
        }
        if let Some(value) = graph.value(id) {
            return Ok(Ends::thin(value));
        }
        // Left unfolded, because rounding leaves open whether it is defined, as in `sqrt(sin(pi))`.
        let subgraph = graph.subgraph([id]);
        if subgraph.ids().iter().any(|&id| matches!(graph.node(id), Node::Var(_))) {
            return Err(Fault::new(
                span,
                format!("{what} must be a constant, but `{}` is not", self.source.excerpt(span)),
            )
            .remedy("a bound that depends on variables is a constraint, as in x <= y"));
        }
        let value = graph.enclose(id, &[]);
        self.spend(2 * subgraph.ids().len(), span).map(|()| Ends::thin(value))
    }

    /// `[low,high]`
    pub(super) fn interval(&mut self, low: Operand, high: Operand, span: Span) -> Result<Id> {
        let mut bound = |bound: Operand| match bound.value {
            Value::Infinity { negative } => Ok((None, Ends::infinite(negative))),
            _ => {
                let (span, what) = (bound.span, "an interval's bound");
                let id = self.scalar(bound, what)?;
                Ok((Some(id), self.ends(id, span, what)?))
            }
        };
        let ((low_id, low), (high_id, high)) = (bound(low)?, bound(high)?);
        let ends = Ends { low: low.low, high: high.high };
        let infinities_alone = low_id.is_none() && high_id.is_none() && low == high;
        Ok(match low_id {
            Some(id) if low_id == high_id => id,
            _ if ends.outer().is_empty() || infinities_alone => {
                let message =
                    || format!("the interval `{}` is empty, so nothing lies in it", self.source.excerpt(span));
                self.warnings.add(span, message);
                self.model.graph.constant(Interval::EMPTY)
            }
            _ => {
                let id = self.model.graph.thick(ends);
                self.written_intervals.push((id, span));
                id
            }
        })
    }

    /// `<centre,radius>`
    pub(super) fn ball(&mut self, centre: Operand, radius: Operand, span: Span) -> Result<Id> {
        let (centre, radius) = (self.scalar(centre, "a centre")?, self.scalar(radius, "a radius")?);
        let [low, high] = [Binary::Sub, Binary::Add].map(|op| Operand {
            value: Value::Array(Array::scalar(self.model.graph.binary(op, centre, radius))),
            span,
        });
        self.interval(low, high, span)
    }

    /// The value as an array of this shape. A scalar fills it, and if it is thick each entry varies on its own.
    pub(super) fn fitted(&mut self, given: Operand, shape: Shape) -> Result<Array> {
        let span = given.span;
        let array = self.fitting(given, shape)?;
        self.reserve(shape, span)?;
        Ok(match array.as_scalar() {
            Some(id) => Array::from_fn(shape, |_, _| self.model.graph.independent(id)),
            None => array,
        })
    }

    /// The value, which must be a scalar or have this shape.
    pub(super) fn fitting(&self, given: Operand, shape: Shape) -> Result<Array> {
        let span = given.span;
        let array = self.array(given)?;
        if array.shape == shape || array.shape == Shape::SCALAR {
            return Ok(array);
        }
        let remedy = match shape {
            Shape::SCALAR => "an interval is written in square brackets, as in [0,1]",
            _ => same_shape_remedy(shape, array.shape),
        };
        Err(Fault::new(span, format!("expected {shape}, but this is {}", array.shape)).remedy(remedy))
    }

    /// The outer and the inner domain of each entry of a variable.
    pub(super) fn domains(&mut self, domain: Option<&Expression>, shape: Shape) -> Result<Vec<(Interval, Interval)>> {
        let Some(domain) = domain else { return Ok(vec![(Interval::ENTIRE, Interval::ENTIRE); shape.len()]) };
        let given = self.evaluate(domain)?;
        let span = given.span;
        let array = self.fitting(given, shape)?;
        let ends = array.cells.iter().map(|&id| self.ends(id, span, "a domain")).collect::<Result<Vec<Ends>>>()?;
        Ok(ends.iter().cycle().take(shape.len()).map(|ends| (ends.outer(), ends.inner())).collect())
    }

    /// Warns of each written interval that the solver will meet as a number it does not know.
    pub(super) fn warn_of_thick_constants(&mut self, graph: &Graph, used: &Subgraph) {
        for origin in used.ids().iter().filter_map(|&id| graph.origin(id)) {
            if let Ok(i) = self.written_intervals.binary_search_by_key(&origin, |&(id, _)| id) {
                let span = self.written_intervals[i].1;
                self.warnings.add(span, || {
                    let interval = self.source.excerpt(span);
                    format!("`{interval}` stands for one unknown number, and the results hold for every value in it")
                });
            }
        }
    }
}

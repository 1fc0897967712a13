//! The intervals that the text writes, and the sets and domains that constants stand for.

use std::collections::BTreeMap;

use boxwise_interval::Interval;

use super::Expander;
use super::algebra::same_shape_remedy;
use super::array::{Array, Shape};
use super::machine::{Operand, Value};
use crate::graph::{Members, Set, Subgraph};
use crate::minibex::error::{Fault, Result};
use crate::minibex::source::Span;
use crate::minibex::syntax::Expression;
use crate::{Binary, Graph, Id, Node};

/// The operations that one model may spend on narrowing the ends of sets: a fraction of a second. Ends that are met
/// later stay wide, which costs only precision.
pub const RANGE_EFFORT: usize = 4_000_000;

/// What one constant of a derivation counts against the limit on operations. Gathering it, and finding its ends from its
/// corners, takes about as long as this many.
const CORNER_STEPS: usize = 24;

impl Expander<'_> {
    /// The set that a constant expression stands for.
    pub(super) fn set(&mut self, id: Id, span: Span, what: &str) -> Result<Set> {
        let graph = &self.model.graph;
        if graph.is_thick(id) {
            let derivation = graph.derivation([id]);
            self.spend(CORNER_STEPS * (derivation.ids.len() - 1), span)?;
            return Ok(self.model.graph.range(&derivation, &mut self.range_effort));
        }
        if graph.value(id).is_none() {
            // Left unfolded, because rounding leaves open whether it is defined, as in `sqrt(sin(pi))`.
            let subgraph = graph.subgraph([id]);
            if subgraph.ids().iter().any(|&id| matches!(graph.node(id), Node::Var(_))) {
                let message = format!("{what} must be a constant, but `{}` is not", self.source.excerpt(span));
                let remedy = "a bound that depends on variables is a constraint, as in x <= y";
                return Err(Fault::new(span, message).remedy(remedy));
            }
            self.spend(2 * subgraph.ids().len(), span)?;
        }
        let end = Some(self.model.graph.end(id));
        Ok(Set::between(end, end))
    }

    /// `[low,high]`, from the least value of `low` to the greatest of `high`.
    pub(super) fn interval(&mut self, low: Operand, high: Operand, span: Span) -> Result<Id> {
        let is_reversed = matches!(low.value, Value::Infinity { negative: false })
            || matches!(high.value, Value::Infinity { negative: true });
        let mut bound = |bound: Operand| match bound.value {
            Value::Infinity { .. } => Ok((None, Set::ENTIRE)),
            _ => {
                let (span, what) = (bound.span, "an interval's bound");
                let id = self.scalar(bound, what)?;
                Ok((Some(id), self.set(id, span, what)?))
            }
        };
        let ((low_id, low), (high_id, high)) = (bound(low)?, bound(high)?);
        if let Some(id) = low_id.filter(|_| low_id == high_id) {
            return Ok(id);
        }
        let (set, graph) = (Set::between(low.low, high.high), &mut self.model.graph);
        if is_reversed || graph.is_empty(set) == Some(true) {
            let message = || format!("the interval `{}` is empty, so nothing lies in it", self.source.excerpt(span));
            self.warnings.add(span, message);
            return Ok(graph.constant(Interval::EMPTY));
        }
        if let Some((low, _)) = set.low.zip(set.high).filter(|(low, high)| low.id == high.id) {
            return Ok(low.id);
        }
        if low_id.into_iter().chain(high_id).any(|id| graph.is_thick(id)) {
            // At its closing bracket, since a place has one warning and the interval may get another.
            self.warnings.add(Span { start: span.end - 1, ..span }, || {
                format!(
                    "a bound of `{}` is an interval itself, and its widest value is taken; \
                     a bound that must hold for every value is written with <= or >=",
                    self.source.excerpt(span)
                )
            });
        }
        let id = graph.thick(set);
        self.written_intervals.push((id, span));
        Ok(id)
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
            Some(id) if self.model.graph.is_thick(id) => {
                let set = self.set(id, span, "an entry")?;
                Array::from_fn(shape, |_, _| self.model.graph.independent(id, set))
            }
            Some(id) => Array::from_fn(shape, |_, _| id),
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

    /// The declared domain of a variable: one set for all its entries, or one for each.
    pub(super) fn domains(&mut self, domain: Option<&Expression>, shape: Shape) -> Result<Vec<Set>> {
        let Some(domain) = domain else { return Ok(vec![Set::ENTIRE]) };
        let given = self.evaluate(domain)?;
        let span = given.span;
        let array = self.fitting(given, shape)?;
        array.cells.iter().map(|&id| self.set(id, span, "a domain")).collect()
    }

    /// Adds the constraints that keep an expression in a set.
    pub(super) fn confine(&mut self, id: Id, set: Set, span: Span) -> Result<()> {
        if set.members == Members::Uncertain {
            self.warnings.add(span, || {
                "this set may have gaps, so no point can be proved to lie in it; declare its constants as variables"
                    .into()
            });
        }
        let rows = self.model.graph.membership(id, set);
        rows.into_iter().try_for_each(|(expression, relation)| self.add_constraint(expression, relation, span))
    }

    /// `id = side`, where the side is a thick constant and so means any of its values.
    pub(super) fn equate_with_set(&mut self, id: Id, side: Id, span: Span) -> Result<()> {
        let set = self.set(side, span, "this side")?;
        let graph = &self.model.graph;
        self.equated_unknowns.extend(graph.unknowns(&graph.derivation([side])).map(|(unknown, _)| (unknown, span)));
        self.confine(id, set, span)
    }

    /// Warns of each written interval that the solver will meet as a number it does not know, and of each equation that
    /// makes a set of a constant which is used elsewhere too.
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
        let mut uses: BTreeMap<Id, usize> = BTreeMap::new();
        let as_numbers = graph.derivation(used.ids().iter().copied()).ids;
        for unknown in as_numbers.into_iter().chain(self.equated_unknowns.iter().map(|&(unknown, _)| unknown)) {
            *uses.entry(unknown).or_default() += 1;
        }
        for &(_, span) in self.equated_unknowns.iter().filter(|(unknown, _)| uses[unknown] > 1) {
            self.warnings.add(span, || {
                "this equation holds for any value of its thick constant, whichever that has elsewhere; \
                 for one value throughout, declare it as a variable"
                    .into()
            });
        }
    }
}

//! The sets that constants stand for as a domain, after `in`, or as a side of an equation.
//!
//! A set's ends are real numbers that floats can only enclose. One beyond the largest float is still finite, and two with
//! overlapping enclosures may be in either order.

use boxwise_interval::Interval;

use super::{Binary, Graph, Id};
use crate::Relation;

/// A finite end of a set.
#[derive(Clone, Copy, Debug)]
pub struct End {
    /// An expression without variables. It is a constant, unless rounding leaves open whether it is defined.
    pub id: Id,
    pub value: Interval,
}

/// Which of the numbers between its ends a set holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Members {
    All,
    /// The whole ones, as of `floor(c)`.
    Whole,
    /// Perhaps not all, as of `floor(c)/2`. No number is known to be in it.
    Uncertain,
}

/// A set of real numbers. An end that is `None` is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Set {
    pub low: Option<End>,
    pub high: Option<End>,
    pub members: Members,
}

/// A set as the domain of a [`Variable`](crate::Variable).
#[derive(Clone, Copy)]
pub struct Domain {
    pub outer: Interval,
    pub inner: Interval,
    /// Whether these are only a box around the set, so that [`Graph::membership`] must say the rest.
    pub needs_constraints: bool,
}

impl Set {
    pub const ENTIRE: Self = Self::between(None, None);

    pub const fn between(low: Option<End>, high: Option<End>) -> Self {
        Self { low, high, members: Members::All }
    }

    /// Contains the set.
    pub fn hull(self) -> Interval {
        let low = self.low.map_or(f64::NEG_INFINITY, |end| end.value.lo());
        Interval::new(low, self.high.map_or(f64::INFINITY, |end| end.value.hi()))
    }

    /// The floats that are surely between its ends.
    pub(super) fn inner(self) -> Interval {
        let low = self.low.map_or(f64::NEG_INFINITY, |end| end.value.hi());
        Interval::new(low, self.high.map_or(f64::INFINITY, |end| end.value.lo())).intersect(self.hull())
    }
}

impl Graph {
    /// The end that an expression without variables gives.
    pub(crate) fn end(&self, id: Id) -> End {
        End { id, value: self.value(id).unwrap_or_else(|| self.enclose(id, &[])) }
    }

    /// Whether no number lies between a set's ends; `None` if that cannot be decided.
    pub(crate) fn is_empty(&self, set: Set) -> Option<bool> {
        if set.hull().is_empty() {
            return Some(true);
        }
        if set.low.iter().chain(&set.high).any(|end| self.value(end.id).is_none()) {
            return None;
        }
        match (set.low, set.high) {
            (Some(low), Some(high)) if low.id != high.id && low.value.hi() > high.value.lo() => {
                Some(self.exact(low.id)? > self.exact(high.id)?)
            }
            _ => Some(false),
        }
    }

    /// The search takes a domain without an inner float to hold a number all the same. So a set that may be empty, or
    /// may have gaps, is no domain: it becomes a box around it, and constraints.
    pub(crate) fn domain(&self, set: Set) -> Domain {
        let (outer, inner, needs_constraints) = match self.is_empty(set) {
            Some(true) => (Interval::EMPTY, Interval::EMPTY, false),
            Some(false) if set.members == Members::All => (set.hull(), set.inner(), false),
            _ => (set.hull(), set.hull(), true),
        };
        Domain { outer, inner, needs_constraints }
    }

    /// Notes the exact ends of a variable's domain, if that is this set.
    pub(crate) fn declare(&mut self, variable: u32, set: Set, domain: Domain) {
        if !domain.needs_constraints && !domain.outer.is_empty() && domain.inner != domain.outer {
            self.set_exact_ends(variable, [set.low, set.high].map(|end| self.exact(end?.id)));
        }
    }

    /// The constraints that keep an expression in a set.
    pub(crate) fn membership(&mut self, id: Id, set: Set) -> Vec<(Id, Relation)> {
        let [low, high] = match set.members {
            // Each end becomes an unknown number in the hull. That discards only what is outside it, and admits nothing.
            Members::Uncertain => [(); 2].map(|()| Some(self.constant(set.hull()))),
            _ => [set.low, set.high].map(|end| end.map(|end| end.id)),
        };
        let sides = low.map(|low| (low, id)).into_iter().chain(high.map(|high| (id, high)));
        let mut rows: Vec<_> = sides.map(|(a, b)| (self.binary(Binary::Sub, a, b), Relation::NonPositive)).collect();
        if set.members == Members::Whole {
            rows.push((id, Relation::Integer));
        }
        if rows.is_empty() {
            // All that is left to ask is that the expression be defined.
            let zero = self.number(0.0);
            let defined = self.binary(Binary::Mul, zero, id);
            rows.extend((defined != zero).then_some((defined, Relation::NonPositive)));
        }
        rows
    }
}

//! Real constants with an identity.
//!
//! Equal enclosures do not make two constants equal, and merging terms on such evidence could lose a solution. So an
//! inexact constant remembers how it was made, and two are the same only if they were made alike.

use std::collections::BTreeMap;

use boxwise_interval::Interval;

/// One real number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coefficient {
    pub value: Interval,
    pub identity: Identity,
}

/// Equal only for equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Identity {
    source: Source,
    negated: bool,
}

/// Where a number comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// The bits of a float's magnitude.
    Float(u64),
    /// A node of the graph.
    Written(usize),
    /// An entry of the [`Ledger`].
    Derived(usize),
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Recipe {
    Add,
    Mul,
    Div,
}

impl Coefficient {
    pub const ZERO: Self = Self::float(0.0);
    pub const ONE: Self = Self::float(1.0);

    pub const fn float(value: f64) -> Self {
        let identity = Identity { source: Source::Float(value.abs().to_bits()), negated: value < 0.0 };
        Self { value: Interval::new(value, value), identity }
    }

    /// The constant at this index of the graph.
    pub fn written(node: usize, value: Interval) -> Self {
        Self::exact_or(value, || Source::Written(node))
    }

    fn exact_or(value: Interval, source: impl FnOnce() -> Source) -> Self {
        match value.is_point() {
            true => Self::float(value.lo()),
            false => Self { value, identity: Identity { source: source(), negated: false } },
        }
    }

    pub fn is(self, other: Self) -> bool {
        self.identity == other.identity
    }

    pub fn negated(self) -> Self {
        let negated = !self.identity.negated && !self.is(Self::ZERO);
        Self { value: -self.value, identity: Identity { negated, ..self.identity } }
    }

    fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    fn unsigned(self) -> Self {
        self.negated_if(self.identity.negated)
    }
}

/// Arithmetic on coefficients. It gives the same identity to the same operation on the same numbers.
#[derive(Default)]
pub(crate) struct Ledger {
    made: BTreeMap<(Recipe, Identity, Identity), usize>,
}

impl Ledger {
    fn derive(&mut self, recipe: Recipe, a: Coefficient, b: Coefficient, value: Interval) -> Coefficient {
        Coefficient::exact_or(value, || {
            let fresh = self.made.len();
            Source::Derived(*self.made.entry((recipe, a.identity, b.identity)).or_insert(fresh))
        })
    }

    pub fn add(&mut self, a: Coefficient, b: Coefficient) -> Coefficient {
        let (a, b) = if a.identity <= b.identity { (a, b) } else { (b, a) };
        if a.is(Coefficient::ZERO) {
            return b;
        }
        if a.is(b.negated()) && !a.value.is_empty() {
            return Coefficient::ZERO;
        }
        let flip = a.identity.negated;
        let (a, b) = (a.negated_if(flip), b.negated_if(flip));
        self.derive(Recipe::Add, a, b, a.value + b.value).negated_if(flip)
    }

    pub fn mul(&mut self, a: Coefficient, b: Coefficient) -> Coefficient {
        let flip = a.identity.negated != b.identity.negated;
        let (a, b) = (a.unsigned(), b.unsigned());
        let (a, b) = if a.identity <= b.identity { (a, b) } else { (b, a) };
        let product = match () {
            () if a.is(Coefficient::ONE) => b,
            () if b.is(Coefficient::ONE) => a,
            () => self.derive(Recipe::Mul, a, b, a.value.mul_tight(b.value)),
        };
        product.negated_if(flip)
    }

    /// The divisor must not enclose zero.
    pub fn div(&mut self, a: Coefficient, b: Coefficient) -> Coefficient {
        let flip = a.identity.negated != b.identity.negated;
        let (a, b) = (a.unsigned(), b.unsigned());
        let quotient = match () {
            () if b.is(Coefficient::ONE) => a,
            () if a.is(b) => Coefficient::ONE,
            () => self.derive(Recipe::Div, a, b, a.value.div_tight(b.value)),
        };
        quotient.negated_if(flip)
    }
}

//! The operations of a tape in the making, each stored once, and the linear forms that are built over them.

use std::collections::BTreeMap;

use boxwise_interval::Interval;

use super::coefficient::{Coefficient, Identity, Ledger};
use super::{Curve, Op, Slot, Sum};
use crate::{Binary, Unary};

/// A constant plus multiples of slots. Until it is collected, a slot may repeat.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub constant: Coefficient,
    pub terms: Vec<(Slot, Coefficient)>,
}

impl Form {
    pub fn constant(constant: Coefficient) -> Self {
        Self { constant, terms: Vec::new() }
    }

    pub fn term(slot: Slot, coefficient: Coefficient) -> Self {
        Self { constant: Coefficient::ZERO, terms: vec![(slot, coefficient)] }
    }

    pub fn slot(slot: Slot) -> Self {
        Self::term(slot, Coefficient::ONE)
    }

    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient = coefficient.negated());
        Self { constant: self.constant.negated(), terms: self.terms }
    }

    /// Its one term, if it is nothing else.
    pub fn monomial(&self) -> Option<(Slot, Coefficient)> {
        (self.terms.len() == 1 && self.constant.is(Coefficient::ZERO)).then(|| self.terms[0])
    }
}

/// Equal only for operations that compute the same function.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Const(Identity),
    Sum(Identity, Vec<(Slot, Identity)>),
    Unary(u8, Slot),
    Powi(i32, Slot),
    Powf(Identity, Slot),
    XLnX(Slot),
    Binary(u8, Slot, Slot),
    Chi(Slot, Slot, Slot),
}

/// A tape in the making.
pub(super) struct Builder {
    pub ops: Vec<Op>,
    /// Each slot's range over the model's domain.
    pub ranges: Vec<Interval>,
    /// Whether a slot may be undefined somewhere, so that it must stay even where its value does not matter.
    pub partial: Vec<bool>,
    /// The forms that sums were made from.
    sums: BTreeMap<Slot, Form>,
    /// The exponent of each real power.
    pub exponents: BTreeMap<Slot, Coefficient>,
    known: BTreeMap<Key, Slot>,
    pub ledger: Ledger,
    /// How many more terms may be copied or scaled.
    allowance: usize,
}

impl Builder {
    /// For a graph with this many nodes.
    pub fn new(domain: Vec<Interval>, nodes: usize) -> Self {
        Self {
            ops: vec![Op::Var; domain.len()],
            partial: vec![false; domain.len()],
            ranges: domain,
            sums: BTreeMap::new(),
            exponents: BTreeMap::new(),
            known: BTreeMap::new(),
            ledger: Ledger::default(),
            allowance: 50_000 + 2 * nodes,
        }
    }

    /// Whether a form with this many terms may be gone through this many times. Multiplying a long sum out again and
    /// again would take quadratic time, so all but short ones draw on an allowance that grows with the graph. Once that
    /// is spent, a sum keeps a slot of its own, which is as exact but may enclose less tightly.
    pub fn afford(&mut self, terms: usize, times: usize) -> bool {
        let cost = if terms > 4 { terms.saturating_mul(times) } else { 0 };
        self.allowance.checked_sub(cost).inspect(|&left| self.allowance = left).is_some()
    }

    fn intern(&mut self, key: Key, op: Op) -> Slot {
        *self.known.entry(key).or_insert_with(|| {
            let mut partial = match op {
                Op::Const(value) => value.is_empty(),
                Op::Curve(curve, _) => curve.is_partial(),
                Op::Div(..) | Op::Binary(Binary::Atan2, ..) => true,
                _ => false,
            };
            op.for_each_operand(|operand| partial |= self.partial[operand]);
            self.partial.push(partial);
            self.ranges.push(op.range(&self.ranges));
            self.ops.push(op);
            self.ops.len() - 1
        })
    }

    pub fn constant(&mut self, constant: Coefficient) -> Slot {
        self.intern(Key::Const(constant.identity), Op::Const(constant.value))
    }

    pub fn unary(&mut self, op: Unary, a: Slot) -> Slot {
        self.intern(Key::Unary(op as u8, a), Op::Curve(Curve::Unary(op), a))
    }

    pub fn powi(&mut self, a: Slot, n: i32) -> Slot {
        match n {
            1 => a,
            2 => self.unary(Unary::Sqr, a),
            _ => self.intern(Key::Powi(n, a), Op::Curve(Curve::Powi(n), a)),
        }
    }

    pub fn powf(&mut self, a: Slot, p: Coefficient) -> Slot {
        let slot = self.intern(Key::Powf(p.identity, a), Op::Curve(Curve::Powf(p.value), a));
        self.exponents.insert(slot, p);
        slot
    }

    pub fn xlnx(&mut self, a: Slot) -> Slot {
        self.intern(Key::XLnX(a), Op::Curve(Curve::XLnX, a))
    }

    pub fn mul(&mut self, a: Slot, b: Slot) -> Slot {
        let (a, b) = (a.min(b), a.max(b));
        if a == b { self.powi(a, 2) } else { self.intern(Key::Binary(Binary::Mul as u8, a, b), Op::Mul(a, b)) }
    }

    pub fn div(&mut self, a: Slot, b: Slot) -> Slot {
        self.intern(Key::Binary(Binary::Div as u8, a, b), Op::Div(a, b))
    }

    /// `atan2`, `min` or `max`.
    pub fn binary(&mut self, op: Binary, a: Slot, b: Slot) -> Slot {
        self.intern(Key::Binary(op as u8, a, b), Op::Binary(op, a, b))
    }

    pub fn chi(&mut self, c: Slot, a: Slot, b: Slot) -> Slot {
        self.intern(Key::Chi(c, a, b), Op::Chi(c, a, b))
    }

    /// A form's slot, with its terms as they stand. What a [`Sum`] cannot hold becomes a product or a constant.
    pub fn sum(&mut self, mut form: Form) -> Slot {
        if form.terms.is_empty() {
            return self.constant(form.constant);
        }
        if form.constant.value.is_empty() || !form.constant.value.is_bounded() {
            let constant = std::mem::replace(&mut form.constant, Coefficient::ZERO);
            form.terms.push((self.constant(constant), Coefficient::ONE));
        }
        for (slot, coefficient) in &mut form.terms {
            if !Sum::accepts(coefficient.value) {
                let factor = self.constant(*coefficient);
                (*slot, *coefficient) = (self.mul(factor, *slot), Coefficient::ONE);
            }
        }
        if let Some((slot, _)) = form.monomial().filter(|(_, coefficient)| coefficient.is(Coefficient::ONE)) {
            return slot;
        }
        let key = Key::Sum(form.constant.identity, form.terms.iter().map(|(at, by)| (*at, by.identity)).collect());
        let terms: Vec<_> = form.terms.iter().map(|(slot, coefficient)| (*slot, coefficient.value)).collect();
        let slot = self.intern(key, Op::Sum(Box::new(Sum::new(form.constant.value, &terms))));
        self.sums.insert(slot, form);
        slot
    }

    /// The form that a slot stands for.
    pub fn open(&mut self, slot: Slot) -> Form {
        let is_affordable = self.afford(self.sums.get(&slot).map_or(0, |form| form.terms.len()), 1);
        self.sums.get(&slot).filter(|_| is_affordable).cloned().unwrap_or_else(|| Form::slot(slot))
    }

    pub fn add(&mut self, a: Form, b: Form) -> Form {
        let constant = self.ledger.add(a.constant, b.constant);
        let (mut long, short) = if a.terms.len() >= b.terms.len() { (a.terms, b.terms) } else { (b.terms, a.terms) };
        long.extend(short);
        Form { constant, terms: long }
    }

    pub fn scale(&mut self, mut form: Form, by: Coefficient) -> Form {
        form.terms.iter_mut().for_each(|(_, coefficient)| *coefficient = self.ledger.mul(*coefficient, by));
        Form { constant: self.ledger.mul(form.constant, by), terms: form.terms }
    }

    /// Sorts the terms, adds up like ones, and drops those that vanish and are defined everywhere.
    pub fn collect(&mut self, mut form: Form) -> Form {
        form.terms.sort_by_key(|(slot, coefficient)| (*slot, coefficient.identity));
        form.terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 = self.ledger.add(kept.1, later.1);
            }
            alike
        });
        let vanishes = |(slot, by): &(Slot, Coefficient)| by.is(Coefficient::ZERO) && !self.partial[*slot];
        form.terms.retain(|term| !vanishes(term));
        form
    }
}

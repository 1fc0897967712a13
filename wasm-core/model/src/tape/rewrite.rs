//! Tighter forms of the same expression.
//!
//! An enclosure is wide where a variable occurs twice, so each rule here removes an occurrence. Every rule keeps the
//! value, and within the model's domain also the set where the expression is defined.

use std::collections::BTreeMap;

use super::builder::{Builder, Form};
use super::coefficient::Coefficient;
use super::{Curve, Op, Slot, Sum};
use crate::Unary;

/// The longest product that is searched for repeated factors, and the longest sum that is multiplied out.
const FEW: usize = 8;
/// The farthest root or vertex of a parabola that is rewritten. Its square cancels, which then costs at most six digits.
const MAX_SHIFT: f64 = 1e3;

/// A term with a common factor: its slot, its other factor, and its coefficient.
type Member = (Slot, Slot, Coefficient);

impl Builder {
    /// A form's slot, once its terms have been gathered as tightly as possible.
    pub fn close(&mut self, form: Form) -> Slot {
        let form = self.collect(form);
        let form = self.factor_out(form);
        let form = self.complete_squares(form);
        let form = self.take_logarithms(form);
        self.sum(form)
    }

    /// A collected form as a multiple of a slot, with a sign that makes `a - b` and `b - a` share theirs.
    fn split(&mut self, form: Form) -> (Slot, Coefficient) {
        match form.monomial() {
            Some((slot, coefficient)) if Sum::accepts(coefficient.value) => (slot, coefficient),
            _ if form.terms.first().is_some_and(|(_, coefficient)| coefficient.value.hi() < 0.0) => {
                (self.close(form.negated()), Coefficient::ONE.negated())
            }
            _ => (self.close(form), Coefficient::ONE),
        }
    }

    /// The value of a constant form, if it is fit to be multiplied into other coefficients.
    fn plain_constant(form: &Form) -> Option<Coefficient> {
        let plain = form.constant.is(Coefficient::ZERO) || Sum::accepts(form.constant.value);
        (form.terms.is_empty() && plain).then_some(form.constant)
    }

    pub fn product(&mut self, a: Form, b: Form) -> Form {
        match (Self::plain_constant(&a), Self::plain_constant(&b)) {
            (Some(by), _) => return self.scale(b, by),
            (_, Some(by)) => return self.scale(a, by),
            _ => {}
        }
        let (a, b) = (self.collect(a), self.collect(b));
        let (a, b) = if a.monomial().is_some() { (a, b) } else { (b, a) };
        // (αx + β)(γx + δ) is a parabola, and x(ln x + ...) holds x·ln x.
        let parabola = matches!((&a.terms[..], &b.terms[..]), ([p], [q]) if p.0 == q.0)
            && (a.monomial().is_none() || b.monomial().is_none())
            && [&a, &b].iter().all(|line| self.is_mild(line));
        let entropy = a.monomial().is_some_and(|(x, _)| {
            let is_log =
                |(slot, _): &(Slot, Coefficient)| matches!(self.ops[*slot], Op::Curve(Curve::LN, of) if of == x);
            b.monomial().is_none() && b.terms.len() <= FEW && b.terms.iter().any(is_log)
        });
        if parabola || entropy {
            let (x, alpha) = a.terms[0];
            let mut sum = self.scale(b.clone(), a.constant);
            sum.terms.push((x, self.ledger.mul(alpha, b.constant)));
            for (slot, coefficient) in b.terms {
                sum.terms.push((self.slot_product(x, slot), self.ledger.mul(alpha, coefficient)));
            }
            return sum;
        }
        let ((a, alpha), (b, beta)) = (self.split(a), self.split(b));
        Form::term(self.slot_product(a, b), self.ledger.mul(alpha, beta))
    }

    /// Whether a line's root is near enough to zero for its products to be multiplied out without much cancellation.
    fn is_mild(&self, line: &Form) -> bool {
        let slope = line.terms[0].1.value;
        Sum::accepts(slope) && line.constant.value.mag() <= MAX_SHIFT * slope.mig()
    }

    /// A product of slots, with repeated factors as powers.
    fn slot_product(&mut self, a: Slot, b: Slot) -> Slot {
        for (x, log) in [(a, b), (b, a)] {
            if matches!(self.ops[log], Op::Curve(Curve::LN, of) if of == x) {
                return self.xlnx(x);
            }
        }
        let mut powers: BTreeMap<Slot, i32> = BTreeMap::new();
        let (mut open, mut factors) = (vec![a, b], 0);
        while let Some(slot) = open.pop() {
            let (base, power) = match self.ops[slot] {
                _ if factors + open.len() > FEW => return self.mul(a, b),
                Op::Mul(left, right) => {
                    open.extend([left, right]);
                    continue;
                }
                Op::Curve(Curve::SQR, base) => (base, 2),
                Op::Curve(Curve::Powi(power @ 1..1000), base) => (base, power),
                _ => (slot, 1),
            };
            *powers.entry(base).or_default() += power;
            factors += 1;
        }
        if powers.len() == factors {
            return self.mul(a, b);
        }
        let powers: Vec<Slot> = powers.into_iter().map(|(base, power)| self.powi(base, power)).collect();
        powers.into_iter().reduce(|product, factor| self.mul(product, factor)).unwrap_or(a)
    }

    pub fn quotient(&mut self, a: Form, b: Form) -> Form {
        if let Some(by) = Self::plain_constant(&b).filter(|by| !by.is(Coefficient::ZERO)) {
            let reciprocal = self.ledger.div(Coefficient::ONE, by);
            return self.scale(a, reciprocal);
        }
        let (a, b) = (self.collect(a), self.collect(b));
        let (b, beta) = self.split(b);
        let (slot, alpha) = match Self::plain_constant(&a) {
            Some(alpha) => (self.reciprocal(b), alpha),
            None => {
                let (a, alpha) = self.split(a);
                (self.div(a, b), alpha)
            }
        };
        Form::term(slot, self.ledger.div(alpha, beta))
    }

    fn reciprocal(&mut self, slot: Slot) -> Slot {
        match self.ops[slot] {
            Op::Curve(Curve::SQR, base) => self.powi(base, -2),
            Op::Curve(Curve::Powi(power @ 1..), base) => self.powi(base, -power),
            _ => self.powi(slot, -1),
        }
    }

    pub fn power(&mut self, base: Form, exponent: i32) -> Form {
        if !(2..=FEW as i32).contains(&exponent) {
            let base = self.close(base);
            return Form::slot(self.powi(base, exponent));
        }
        let base = self.collect(base);
        let (slot, factor) = self.split(base);
        let factor = (1..exponent).fold(factor, |power, _| self.ledger.mul(power, factor));
        Form::term(self.powi(slot, exponent), factor)
    }

    pub fn function(&mut self, op: Unary, argument: Form) -> Form {
        let argument = self.collect(argument);
        match (op, argument.monomial().map(|(slot, by)| (&self.ops[slot], by))) {
            // ln(a/b) is ln a - ln b where neither is negative.
            (Unary::Ln, Some((&Op::Div(a, b), by)))
                if by.is(Coefficient::ONE) && self.ranges[a].lo() >= 0.0 && self.ranges[b].lo() >= 0.0 =>
            {
                let (a, b) = (self.unary(op, a), self.unary(op, b));
                self.add(Form::slot(a), Form::slot(b).negated())
            }
            // exp(p·ln x) is x^p where x is positive.
            (Unary::Exp, Some((&Op::Curve(Curve::LN, x), p))) if self.ranges[x].lo() > 0.0 && Sum::accepts(p.value) => {
                Form::slot(self.powf(x, p))
            }
            _ => {
                let argument = self.close(argument);
                Form::slot(self.unary(op, argument))
            }
        }
    }

    /// `a·x·g + b·y·g` is `(a·x + b·y)·g`, for a logarithm or a divisor `g` and linear `x` and `y`.
    fn factor_out(&mut self, form: Form) -> Form {
        let mut groups: BTreeMap<(bool, Slot), Vec<Member>> = BTreeMap::new();
        let mut rest = Form::constant(form.constant);
        for (slot, by) in form.terms {
            let is_linear = |slot: Slot| matches!(self.ops[slot], Op::Var | Op::Sum(_));
            let is_log = |slot: Slot| matches!(self.ops[slot], Op::Curve(Curve::LN, _));
            let (key, cofactor) = match self.ops[slot] {
                Op::Mul(x, log) | Op::Mul(log, x) if is_log(log) && is_linear(x) => ((false, log), x),
                Op::Div(x, divisor) if is_linear(x) => ((true, divisor), x),
                _ => {
                    rest.terms.push((slot, by));
                    continue;
                }
            };
            groups.entry(key).or_default().push((slot, cofactor, by));
        }
        for ((divides, common), members) in groups {
            if let [(slot, _, by)] = members[..] {
                rest.terms.push((slot, by));
                continue;
            }
            let mut cofactors = Form::constant(Coefficient::ZERO);
            for (_, cofactor, by) in members {
                let opened = self.open(cofactor);
                let scaled = self.scale(opened, by);
                cofactors = self.add(cofactors, scaled);
            }
            let mut cofactors = self.collect(cofactors);
            // Sign apart, a sum that was already closed keeps its shape.
            let negate = cofactors.terms.first().is_some_and(|(_, by)| by.value.hi() < 0.0);
            cofactors = if negate { cofactors.negated() } else { cofactors };
            let (cofactor, by) = cofactors.monomial().unwrap_or_else(|| (self.sum(cofactors), Coefficient::ONE));
            let slot = if divides { self.div(cofactor, common) } else { self.slot_product(cofactor, common) };
            rest.terms.push((slot, if negate { by.negated() } else { by }));
        }
        self.collect(rest)
    }

    /// A product of powers of three or more positive variables is `exp(Σ pᵢ·ln xᵢ)`: one convex curve, not a chain of products.
    fn take_logarithms(&mut self, mut form: Form) -> Form {
        for (slot, _) in &mut form.terms {
            if let Some(mut powers) = self.powers_of_positives(*slot).filter(|powers| powers.terms.len() >= 3) {
                powers.terms.iter_mut().for_each(|(variable, _)| *variable = self.unary(Unary::Ln, *variable));
                let exponent = self.sum(powers);
                *slot = self.unary(Unary::Exp, exponent);
            }
        }
        self.collect(form)
    }

    /// Each variable's exponent, if a slot is a short product of powers of positive variables.
    fn powers_of_positives(&mut self, slot: Slot) -> Option<Form> {
        let mut powers = Form::constant(Coefficient::ZERO);
        let mut open = vec![(slot, Coefficient::ONE)];
        for _ in 0..6 * FEW {
            let Some((slot, power)) = open.pop() else { return Some(self.collect(powers)) };
            let (base, exponent) = match self.ops[slot] {
                Op::Var if self.ranges[slot].lo() > 0.0 => {
                    powers.terms.push((slot, power));
                    continue;
                }
                Op::Mul(a, b) | Op::Div(a, b) => {
                    open.push((a, power));
                    (b, Coefficient::float(if matches!(self.ops[slot], Op::Mul(..)) { 1.0 } else { -1.0 }))
                }
                Op::Curve(Curve::SQR, base) => (base, Coefficient::float(2.0)),
                Op::Curve(Curve::Unary(Unary::Sqrt), base) => (base, Coefficient::float(0.5)),
                Op::Curve(Curve::Powi(n), base) => (base, Coefficient::float(f64::from(n))),
                Op::Curve(Curve::Powf(_), base) => (base, *self.exponents.get(&slot)?),
                _ => return None,
            };
            open.push((base, self.ledger.mul(power, exponent)));
        }
        None
    }

    /// `a·x² + b·x` is `a·(x + h)² - a·h²` with `h = b/2a`. It pays if the vertex is within reach of `x`.
    fn complete_squares(&mut self, mut form: Form) -> Form {
        let sorted: Vec<Slot> = form.terms.iter().map(|(slot, _)| *slot).collect();
        let mut absorbed = vec![false; sorted.len()];
        for index in 0..sorted.len() {
            let (square, a) = form.terms[index];
            let Op::Curve(Curve::SQR, x) = self.ops[square] else { continue };
            let Ok(linear) = sorted.binary_search(&x) else { continue };
            if !Sum::accepts(a.value) || !matches!(self.ops[x], Op::Var) {
                continue;
            }
            let twice = self.ledger.mul(Coefficient::float(2.0), a);
            let shift = self.ledger.div(form.terms[linear].1, twice);
            if !Sum::accepts(shift.value)
                || shift.value.mag() > MAX_SHIFT
                || !self.ranges[x].contains(-shift.value.mid())
            {
                continue;
            }
            let shifted = self.sum(Form { constant: shift, terms: vec![(x, Coefficient::ONE)] });
            form.terms[index].0 = self.powi(shifted, 2);
            absorbed[linear] = true;
            let squared = self.ledger.mul(shift, shift);
            let excess = self.ledger.mul(a, squared);
            form.constant = self.ledger.add(form.constant, excess.negated());
        }
        let mut absorbed = absorbed.into_iter();
        form.terms.retain(|_| absorbed.next() == Some(false));
        self.collect(form)
    }
}

//! Expressions multiplied out, with exact coefficients.
//!
//! The unknowns of a polynomial are *atoms*: the nodes that are not multiplied out. Those are the variables, constants
//! that are not rational, functions such as `sin`, and products that would be too long. A polynomial equals its
//! expression wherever that is defined, but may be defined where it is not, as `x/x` is 1.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::Rational;
use crate::{Binary, Graph, Id, Node, Unary};

/// The most terms that one product is multiplied out to: enough for the square of a sum of thirty.
const MAX_PRODUCT_TERMS: usize = 1000;
/// The highest power of an atom. It keeps sums of exponents far from overflow.
const MAX_EXPONENT: i32 = 1000;

/// A product of powers of atoms, in the order of their ids. No exponent is zero.
pub type Monomial = Vec<(Id, i32)>;

/// A sum of multiples of monomials.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    /// No coefficient is zero. The constant is that of the empty monomial.
    terms: BTreeMap<Monomial, Rational>,
}

impl Polynomial {
    /// One multiple of a monomial.
    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(monomial, coefficient);
        polynomial
    }

    /// The terms besides the constant, in the order of their monomials.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        self.terms.iter().filter(|(monomial, _)| !monomial.is_empty())
    }

    /// Zero for a monomial that it lacks.
    pub fn coefficient(&self, monomial: &[(Id, i32)]) -> Rational {
        self.terms.get(monomial).cloned().unwrap_or(Rational::ZERO)
    }

    /// The constant term.
    pub fn constant(&self) -> Rational {
        self.coefficient(&[])
    }

    /// Roughly the float multiplications that one operation on each of its terms costs.
    pub fn work(&self) -> u64 {
        self.terms.values().map(|coefficient| 200 + coefficient.work()).sum()
    }

    /// Adds a multiple of a monomial.
    pub fn add_term(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.terms.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(place) => drop(place.insert(coefficient)),
            Entry::Occupied(mut own) => match own.get() + &coefficient {
                sum if sum.is_zero() => drop(own.remove()),
                sum => drop(own.insert(sum)),
            },
        }
    }

    /// Adds a multiple of another polynomial.
    pub fn add_multiple(&mut self, factor: &Rational, other: &Self) {
        other.terms.iter().for_each(|(monomial, coefficient)| self.add_term(monomial.clone(), factor * coefficient));
    }

    /// The product, unless it would be too long.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let (own, others) = (self.terms.len(), other.terms.len());
        if own.min(others) > 1 && own * others > MAX_PRODUCT_TERMS {
            return None;
        }
        let mut product = Self::default();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let coefficient = Some(a * b).filter(|coefficient| coefficient.bits() <= Rational::MAX_BITS)?;
                product.add_term(Self::multiply(left, right)?, coefficient);
            }
        }
        Some(product)
    }

    /// The product of two monomials, unless an exponent would be too large.
    pub fn multiply(left: &[(Id, i32)], right: &[(Id, i32)]) -> Option<Monomial> {
        let mut product = left.to_vec();
        for &(atom, exponent) in right {
            match product.binary_search_by_key(&atom, |factor| factor.0) {
                Ok(at) => product[at].1 += exponent,
                Err(at) => product.insert(at, (atom, exponent)),
            }
        }
        product.retain(|factor| factor.1 != 0);
        product.iter().all(|factor| factor.1.abs() <= MAX_EXPONENT).then_some(product)
    }

    /// The polynomial with some atoms replaced by numbers. None where that divides by zero.
    pub fn substitute(&self, value: impl Fn(Id) -> Option<Rational>) -> Option<Self> {
        let mut result = Self::default();
        for (monomial, coefficient) in &self.terms {
            let (mut rest, mut coefficient) = (Monomial::new(), coefficient.clone());
            for &(atom, exponent) in monomial {
                match value(atom) {
                    Some(number) => coefficient = &coefficient * &number.powi(exponent)?,
                    None => rest.push((atom, exponent)),
                }
            }
            result.add_term(rest, coefficient);
        }
        Some(result)
    }

    /// If it is a polynomial in atoms that are whole numbers, the step between its values: each is the constant plus a
    /// whole multiple of this. It is zero for a constant.
    pub fn step(&self, is_whole: impl Fn(Id) -> bool) -> Option<Rational> {
        self.terms().try_fold(Rational::ZERO, |step, (monomial, coefficient)| {
            let whole = monomial.iter().all(|&(atom, exponent)| exponent > 0 && is_whole(atom));
            whole.then(|| step.gcd(coefficient)).filter(|step| step.bits() <= Rational::MAX_BITS)
        })
    }

    fn power(&self, n: i32) -> Option<Self> {
        if let (1, Some((monomial, coefficient))) = (self.terms.len(), self.terms.first_key_value()) {
            let raise = |&(atom, exponent): &(Id, i32)| Some((atom, exponent.checked_mul(n)?));
            let raised = monomial.iter().map(raise).collect::<Option<Monomial>>()?;
            return Some(Self::term(Self::multiply(&[], &raised)?, coefficient.powi(n)?));
        }
        // Each factor of a sum lengthens the product, so a higher power would soon be too long.
        (1..=12).contains(&n).then(|| (1..n).try_fold(self.clone(), |power, _| power.times(self)))?
    }
}

/// Multiplies expressions out. None if that would take more than `allowance`, in the units of [`Polynomial::work`].
pub fn expand(graph: &Graph, roots: &[Id], mut allowance: u64) -> Option<Vec<Polynomial>> {
    let subgraph = graph.subgraph(roots.iter().copied());
    let mut uses = vec![0_u32; subgraph.ids().len()];
    let operands = subgraph.ids().iter().flat_map(|&id| graph.node(id).operands());
    operands.chain(roots.iter().copied()).for_each(|id| uses[subgraph.position(id)] += 1);
    let mut made: Vec<Polynomial> = Vec::with_capacity(uses.len());
    // The last user of a polynomial takes it, so that a long sum grows in place.
    let mut take = |made: &mut [Polynomial], id: Id, work: &mut u64| {
        let at = subgraph.position(id);
        uses[at] -= 1;
        *work += if uses[at] == 0 { 0 } else { made[at].work() };
        if uses[at] == 0 { std::mem::take(&mut made[at]) } else { made[at].clone() }
    };
    for &id in subgraph.ids() {
        let (node, mut work) = (graph.node(id), 0);
        let operands: Vec<Polynomial> = node.operands().map(|operand| take(&mut made, operand, &mut work)).collect();
        let constant = graph.exact(id).map(|number| Polynomial::term(Monomial::new(), number));
        let expanded = constant.or_else(|| combine(node, operands, &mut work));
        made.push(expanded.unwrap_or_else(|| Polynomial::term(vec![(id, 1)], Rational::ONE)));
        allowance = allowance.checked_sub(work + 200)?;
    }
    Some(roots.iter().map(|&root| take(&mut made, root, &mut 0)).collect())
}

/// One operation on polynomials, if it gives one.
fn combine(node: Node, mut operands: Vec<Polynomial>, work: &mut u64) -> Option<Polynomial> {
    let minus_one = -&Rational::ONE;
    let last = operands.pop()?;
    let mut first = operands.pop().unwrap_or_default();
    let product = match node {
        Node::Binary(Binary::Add, ..) | Node::Binary(Binary::Sub, ..) | Node::Unary(Unary::Neg, _) => {
            let adds = matches!(node, Node::Binary(Binary::Add, ..));
            let mut last = last;
            if adds && first.terms.len() < last.terms.len() {
                std::mem::swap(&mut first, &mut last);
            }
            *work += last.work();
            first.add_multiple(if adds { &Rational::ONE } else { &minus_one }, &last);
            let fits = |monomial: &Monomial| first.coefficient(monomial).bits() <= Rational::MAX_BITS;
            return last.terms.keys().all(fits).then_some(first);
        }
        Node::Binary(Binary::Mul, ..) => first.times(&last),
        Node::Binary(Binary::Div, ..) => first.times(&last.power(-1)?),
        Node::Unary(Unary::Sqr, _) => last.power(2),
        Node::Powi(_, n) => last.power(n),
        _ => return None,
    };
    // A product that was given up may have cost as much as the longest.
    *work += product.as_ref().map_or(300 * MAX_PRODUCT_TERMS as u64, |product| 2 * product.work());
    product
}

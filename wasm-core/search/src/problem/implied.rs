//! Finds the equations that a system states as two inequalities, and the rows that follow from its equations.
//!
//! Newton's method can only prove a root of independent equations. Both steps here compare polynomials exactly, so they
//! keep the set of solutions as it is.

use boxwise_model::exact::{Polynomial, Rational, expand};
use boxwise_model::{Model, Relation};

use crate::echelon::Echelon;

/// The most constraints that are looked at, and the work, a few milliseconds', that multiplying them out may take.
const MAX_ROWS: usize = 200;
const MAX_WORK: u64 = 5_000_000;

/// A polynomial divided by the magnitude of its first coefficient, times a sign.
fn normalized(polynomial: &Polynomial, sign: i32) -> Option<Polynomial> {
    let mut scaled = Polynomial::default();
    scaled.add_multiple(&(&Rational::from(sign) / &polynomial.terms().next()?.1.abs()), polynomial);
    Some(scaled)
}

/// Turns the first of two opposite inequalities into an equation. Gives the rows that hold wherever they are defined
/// and the other equations hold.
pub(super) fn find(model: &mut Model) -> Vec<usize> {
    let Model { graph, constraints, .. } = model;
    let roots: Vec<_> = constraints.iter().map(|constraint| constraint.expression).collect();
    let Some(polynomials) = (roots.len() <= MAX_ROWS).then(|| expand(graph, &roots, MAX_WORK)).flatten() else {
        return Vec::new();
    };
    let mut seen: Vec<(usize, Polynomial)> = Vec::new();
    for (row, polynomial) in polynomials.iter().enumerate() {
        if constraints[row].relation != Relation::NonPositive {
            continue;
        }
        let opposite = normalized(polynomial, -1);
        match seen.iter().find(|earlier| Some(&earlier.1) == opposite.as_ref()) {
            Some(&(earlier, _)) => constraints[earlier].relation = Relation::Zero,
            None => seen.extend(normalized(polynomial, 1).map(|own| (row, own))),
        }
    }
    let (mut echelon, mut implied) = (Echelon::default(), Vec::new());
    for relation in [Relation::Zero, Relation::NonPositive] {
        for row in (0..roots.len()).filter(|&row| constraints[row].relation == relation) {
            let Some(rest) = echelon.reduce(polynomials[row].clone()) else { return implied };
            let is_implied = match relation {
                Relation::Zero => echelon.insert(&rest, |_| 0.0) == Err(Rational::ZERO),
                _ => rest.terms().next().is_none() && rest.constant().sign().is_le(),
            };
            implied.extend(is_implied.then_some(row));
        }
    }
    implied
}

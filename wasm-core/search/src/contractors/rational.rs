//! Linear programs in exact fractions, for small models that are linear or unbounded.
//!
//! Multiplied out, each constraint is linear in its monomials, so a program with a column for each holds every solution.
//! Exact arithmetic needs no bounds on the columns, and sees terms cancel: `a + b = 1` contradicts `a + b = 2`, and the
//! difference of two circles is a line. A second program is linear in the logarithms of the magnitudes, where a monomial
//! is a sum. It finds that `r·h ≤ 40` and `r²·h = 100` keep `h` under 16.

use boxwise_interval::Interval;
use boxwise_model::exact::{Monomial, Polynomial, Rational};
use boxwise_model::{Id, Relation};

use super::Occasional;
use crate::problem::{Problem, Row, is_vast, node_ranges};
use crate::ranges::Empty;
use crate::relaxation::{Extremum, GivenUp, Limits, Tableau};
use crate::workspace::Workspace;

/// The most entries of a tableau.
const MAX_ENTRIES: usize = 5000;
/// How far along a ray a point is proposed: so far that its cost shows the problem to be unbounded.
const RAY_COST: f64 = 2e100;

/// The contractor `rational`.
pub(crate) struct RationalHull {
    /// The monomials of all rows and the cost; none if the model is too large.
    columns: Option<Vec<Monomial>>,
    /// Whether each is a variable, so that the first program is the model itself but for its integers.
    pub is_linear: bool,
    /// Whether an equation in whole numbers has none, as `2a + 4b = 3`.
    is_indivisible: bool,
}

/// Why a program has no more to say.
enum Stop {
    Empty,
    GivenUp,
}

impl From<Empty> for Stop {
    fn from(_: Empty) -> Self {
        Self::Empty
    }
}

impl From<GivenUp> for Stop {
    fn from(_: GivenUp) -> Self {
        Self::GivenUp
    }
}

/// A range's ends, moved outward to 24 significant bits, with which fractions stay short.
fn limits(range: Interval) -> Limits {
    const DROPPED: u64 = (1 << 29) - 1;
    let outward = |end: f64, is_upper: bool| {
        let carry = if (end > 0.0) == is_upper { DROPPED } else { 0 };
        Rational::from_float(f64::from_bits((end.to_bits() + carry) & !DROPPED)).filter(|_| end.is_finite())
    };
    let shorten = |end: f64, is_upper: bool| if end == 0.0 { Some(Rational::ZERO) } else { outward(end, is_upper) };
    [shorten(range.lo(), false), shorten(range.hi(), true)]
}

fn enclosure([low, high]: &Limits) -> Interval {
    let low = low.as_ref().map_or(f64::NEG_INFINITY, |low| low.enclosure().lo());
    Interval::new(low, high.as_ref().map_or(f64::INFINITY, |high| high.enclosure().hi()))
}

fn variable_of(problem: &Problem, monomial: &[(Id, i32)]) -> Option<usize> {
    let &[(atom, 1)] = monomial else { return None };
    problem.variable_at(atom)
}

/// Runs programs on a tableau if it is feasible, and counts their work.
fn solve<T>(
    mut tableau: Tableau,
    node: &mut Workspace,
    programs: impl FnOnce(&mut Tableau, &mut Workspace) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let is_feasible = tableau.make_feasible().map_err(Stop::from);
    let result = is_feasible.and_then(|is| if is { programs(&mut tableau, node) } else { Err(Stop::Empty) });
    node.ranges.work += tableau.work;
    result
}

impl RationalHull {
    pub fn new(problem: &Problem) -> Self {
        let roots = problem.tape.roots().len();
        let polynomials = (roots * problem.size() <= MAX_ENTRIES).then(|| problem.polynomials()).flatten();
        let columns = polynomials.map(|polynomials| {
            let mut columns: Vec<Monomial> =
                polynomials.iter().flat_map(Polynomial::terms).map(|term| term.0.clone()).collect();
            columns.sort_unstable();
            columns.dedup();
            columns
        });
        let columns = columns.filter(|columns| columns.len() * roots <= MAX_ENTRIES);
        let is_whole = |atom: Id| problem.variable_at(atom).is_some_and(|variable| problem.roles[variable].integer);
        let is_indivisible = |((row, polynomial), &slack): ((&Row, &Polynomial), &f64)| {
            let step = polynomial.step(is_whole).filter(|step| row.relation == Relation::Zero && !step.is_zero());
            step.is_some_and(|step| {
                let under = &polynomial.constant() - &(&(&polynomial.constant() / &step).floor() * &step);
                (&step - &under).min(under).enclosure().lo() > slack
            })
        };
        Self {
            is_linear: columns.iter().flatten().all(|monomial| variable_of(problem, monomial).is_some()),
            is_indivisible: problem
                .rows
                .iter()
                .zip(polynomials.unwrap_or_default())
                .zip(&problem.slacks)
                .any(is_indivisible),
            columns,
        }
    }
}

/// The program over the monomials, given each graph node's range. The cost, less its constant, is its last variable.
fn linear_program(
    problem: &Problem,
    node: &Workspace,
    columns: &[Monomial],
    atoms: &[Interval],
) -> Result<Tableau, Stop> {
    let column = |monomial: &Monomial| {
        let range = monomial.iter().fold(Interval::ONE, |product, &(atom, n)| product * atoms[atom.index()].powi(n));
        let [mut low, mut high] = limits(range);
        // A declared end is kept as it is, so that a vertex on it is exact.
        if let Some([least, most]) = variable_of(problem, monomial).map(|variable| problem.outer_ends(variable)) {
            low = low.max(least);
            high = high.into_iter().chain(most).min();
        }
        let is_crossed = low.as_ref().zip(high.as_ref()).is_some_and(|(low, high)| low > high);
        if range.is_empty() || is_crossed { Err(Stop::Empty) } else { Ok([low, high]) }
    };
    let row = |(root, polynomial): (usize, &Polynomial)| {
        let allowed = match problem.rows.get(root) {
            Some(row) if row.relation != Relation::Integer => row.range,
            _ => node.ranges.all()[problem.tape.roots()[root]].hull(Interval::new(f64::NEG_INFINITY, f64::MIN)),
        };
        let coefficients = columns.iter().map(|monomial| polynomial.coefficient(monomial)).collect();
        (coefficients, limits(allowed).map(|limit| Some(&limit? - &polynomial.constant())))
    };
    let rows = problem.polynomials().into_iter().flatten().enumerate().map(row).collect();
    Ok(Tableau::new(columns.iter().map(column).collect::<Result<_, _>>()?, rows))
}

/// Bounds the cost, and proposes the vertex that does so or a far point of a ray.
fn bound_cost(
    problem: &Problem,
    node: &mut Workspace,
    columns: &[Monomial],
    tableau: &mut Tableau,
) -> Result<(), Stop> {
    let (Some(slot), Some(cost)) = (problem.cost, problem.polynomials().and_then(<[_]>::last)) else { return Ok(()) };
    let extremum = tableau.optimize(tableau.values.len() - 1, false)?;
    let mut values: Vec<f64> = tableau.values.iter().map(|value| value.nearest_float()).collect();
    match extremum {
        Extremum::Attained(least) => {
            node.ranges.narrow(problem, slot, enclosure(&[Some(&least + &cost.constant()), None]))?
        }
        Extremum::Ray(ray) => {
            let rates: Vec<f64> = ray.iter().map(|rate| rate.nearest_float()).collect();
            let fall: f64 =
                columns.iter().zip(&rates).map(|(at, rate)| cost.coefficient(at).nearest_float() * rate).sum();
            values.iter_mut().zip(rates).for_each(|(value, rate)| *value -= rate * (RAY_COST / fall));
        }
    }
    let mut point: Vec<f64> = node.ranges.bounds().iter().map(|bound| 0f64.max(bound.lo()).min(bound.hi())).collect();
    for (monomial, value) in columns.iter().zip(values) {
        variable_of(problem, monomial).into_iter().for_each(|variable| point[variable] = value);
    }
    node.hints.proposal = Some(("rational", point));
    Ok(())
}

/// Bounds each variable's magnitude by a program in logarithms, given each monomial's range.
fn bound_by_logarithms(
    problem: &Problem,
    node: &mut Workspace,
    monomials: &[(&Monomial, Interval)],
    atoms: &[Interval],
) -> Result<(), Stop> {
    // Only an atom that is never zero has a logarithm: one in a monomial that is not, or one that divides.
    let factors = monomials.iter().flat_map(|(monomial, range)| monomial.iter().map(move |factor| (factor, range)));
    let is_nonzero = |&(&(atom, n), range): &(&(Id, i32), &Interval)| {
        n < 0 || !range.contains(0.0) || !atoms[atom.index()].contains(0.0)
    };
    let mut nonzero: Vec<Id> = factors.filter(is_nonzero).map(|(factor, _)| factor.0).collect();
    nonzero.sort_unstable();
    nonzero.dedup();
    let logarithm =
        |range: Interval| Some(range.abs().ln()).filter(|range| !range.is_empty()).map(limits).ok_or(Stop::Empty);
    let mut rows = Vec::new();
    for &(monomial, range) in monomials.iter().filter(|(monomial, _)| monomial.iter().all(|at| nonzero.contains(&at.0)))
    {
        let exponent = |atom: &Id| monomial.iter().find(|factor| factor.0 == *atom).map_or(0, |factor| factor.1).into();
        rows.push((nonzero.iter().map(exponent).collect(), logarithm(range)?));
    }
    let columns = nonzero.iter().map(|atom| logarithm(atoms[atom.index()])).collect::<Result<_, _>>()?;
    solve(Tableau::new(columns, rows), node, |tableau, node| {
        for (place, &atom) in nonzero.iter().enumerate() {
            let Some(variable) = variable_of(problem, &[(atom, 1)]) else { continue };
            let (magnitude, range) = (enclosure(&tableau.range(place)?).exp(), node.ranges.bounds()[variable]);
            node.ranges.narrow(problem, variable, range.intersect(magnitude).hull(range.intersect(-magnitude)))?;
        }
        Ok(())
    })
}

fn contract(problem: &Problem, node: &mut Workspace, columns: &[Monomial]) -> Result<(), Stop> {
    let atoms = node_ranges(&problem.model.graph, node.ranges.bounds());
    node.ranges.work += 30 * atoms.len() as u64;
    let has_product = columns.iter().any(|monomial| monomial.len() > 1);
    let monomials = solve(linear_program(problem, node, columns, &atoms)?, node, |tableau, node| {
        bound_cost(problem, node, columns, tableau)?;
        let mut monomials = Vec::new();
        for (place, monomial) in columns.iter().enumerate() {
            let variable = variable_of(problem, monomial).filter(|&variable| is_vast(node.ranges.bounds()[variable]));
            if variable.is_some() || has_product {
                let range = enclosure(&tableau.range(place)?);
                variable.into_iter().try_for_each(|variable| node.ranges.narrow(problem, variable, range))?;
                monomials.push((monomial, range));
            }
        }
        Ok(monomials)
    })?;
    if has_product && node.ranges.is_vast() { bound_by_logarithms(problem, node, &monomials, &atoms) } else { Ok(()) }
}

impl Occasional for RationalHull {
    const NEEDS: &str = "it needs a small model that is linear or has an unbounded range";

    fn applies(&self, node: &Workspace) -> bool {
        self.columns.is_some() && (self.is_linear || node.ranges.is_vast())
    }

    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        if self.is_indivisible {
            return Err(Empty);
        }
        match contract(problem, node, self.columns.as_deref().unwrap_or_default()) {
            Err(Stop::Empty) => Err(Empty),
            Ok(()) | Err(Stop::GivenUp) => Ok(()),
        }
    }
}

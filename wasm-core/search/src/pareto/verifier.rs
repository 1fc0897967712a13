//! Proves points and segments feasible, and bounds their objectives from above.
//!
//! A point's proof evaluates the model as it was written, in intervals. A segment's adds how far each function can stray
//! from its chord between two proved points.

use std::sync::Arc;

use boxwise_interval::{Interval, round};
use boxwise_model::Relation;
use boxwise_model::tape::{Along, Enclosure, Regularity, Sample};

use super::lower_set::Pair;
use crate::front::MAX_OBJECTIVE;
use crate::problem::Problem;

/// A point proved feasible.
#[derive(Debug)]
pub(super) struct Proved {
    pub point: Vec<f64>,
    /// Its objectives are at most these.
    pub vector: Vec<f64>,
    /// Encloses each constraint's value.
    rows: Vec<Interval>,
    /// The node in which it was found.
    pub node: u64,
}

/// A handle on a proved point, which segments and the archive share.
#[derive(Clone, Debug)]
pub(super) struct Found(pub Arc<Proved>);

impl std::ops::Deref for Found {
    type Target = Proved;

    fn deref(&self) -> &Proved {
        &self.0
    }
}

impl AsRef<[f64]> for Found {
    fn as_ref(&self) -> &[f64] {
        &self.0.vector
    }
}

impl Proved {
    pub fn pair(&self) -> Pair {
        [self.vector[0], self.vector[1]]
    }
}

/// A segment of feasible points, whose image is at or under a line: each share of the way, at that share of the line.
#[derive(Debug)]
pub(super) struct ProvedSegment {
    pub ends: [Found; 2],
    pub line: [Pair; 2],
    pub node: u64,
}

/// Proves points and segments, and keeps what it learns from those that it refuses.
pub(super) struct FrontVerifier {
    sample: Sample,
    values: Enclosure,
    along: Along,
    /// After a segment has been refused: how far each constraint may bulge on it, if it does so too much.
    pub bulges: Vec<f64>,
    /// The width of each constraint's enclosure at the last point that was refused: a point must be that far inside.
    pub blurs: Vec<f64>,
    /// The node being explored.
    pub node: u64,
}

impl FrontVerifier {
    pub fn new(problem: &Problem) -> Self {
        let (sample, along) = (Sample::new(&problem.tape), Along::new(&problem.tape));
        let (bulges, blurs) = (vec![0.0; problem.rows.len()], vec![0.0; problem.rows.len()]);
        Self { sample, values: Enclosure::new(&problem.literal), along, bulges, blurs, node: 0 }
    }

    /// Moves a point into the domain and rounds its integers. Gives its objectives in plain floats, and says whether it
    /// is nearly enough feasible to be worth a proof.
    pub fn glance(&mut self, problem: &Problem, point: &mut [f64], vector: &mut Vec<f64>) -> bool {
        point.iter_mut().enumerate().for_each(|(variable, at)| *at = problem.admit(variable, *at));
        self.sample.evaluate(&problem.tape, point);
        let values = self.sample.values();
        vector.clear();
        vector.extend(problem.tape.roots()[problem.rows.len()..].iter().map(|&slot| values[slot]));
        problem.rows.iter().all(|row| row.range.inflate(1e-11).contains(values[row.slot]))
    }

    pub fn prove(&mut self, problem: &Problem, point: &[f64]) -> Option<Found> {
        let bounds = (0..problem.size()).map(|variable| place(problem, variable, point[variable]));
        if !bounds.clone().zip(&problem.domain).all(|(bound, domain)| !bound.is_empty() && bound.is_subset(*domain)) {
            return None;
        }
        self.values.evaluate(&problem.literal, bounds);
        let (rows, objectives) = problem.literal.roots().split_at(problem.rows.len());
        let ranges = self.values.ranges();
        let is_known =
            |&slot: &usize| self.values.regularity(slot) >= Regularity::Defined && ranges[slot].mag() <= MAX_OBJECTIVE;
        if !problem.holds(&self.values, |_| false) {
            let blur = |&slot: &usize| if ranges[slot].is_bounded() { ranges[slot].width() } else { 0.0 };
            self.blurs = rows.iter().map(blur).collect();
            return None;
        }
        objectives.iter().all(is_known).then(|| {
            Found(Arc::new(Proved {
                point: point.to_vec(),
                vector: objectives.iter().map(|&slot| ranges[slot].hi() + 0.0).collect(),
                rows: rows.iter().map(|&slot| ranges[slot]).collect(),
                node: self.node,
            }))
        })
    }

    /// Proves the segment between two points of two objectives.
    pub fn bridge(&mut self, problem: &Problem, a: &Found, b: &Found) -> Option<ProvedSegment> {
        let variables = a.point.iter().zip(&b.point).enumerate().map(|(variable, (&from, &to))| {
            let step = if from == to { Interval::ZERO } else { Interval::point(to) - from };
            (place(problem, variable, from).hull(place(problem, variable, to)), step)
        });
        self.along.follow(&problem.tape, variables);
        let (along, roots) = (&self.along, problem.tape.roots());
        let mut holds = true;
        for (index, row) in problem.rows.iter().enumerate() {
            let is_continuous = along.is_continuous(row.slot);
            let range = along.range(row.slot, [a.rows[index], b.rows[index]]);
            let is_met = is_continuous && !range.is_empty() && problem.satisfies(index, range);
            self.bulges[index] = match row.relation {
                _ if is_met => 0.0,
                Relation::NonPositive if is_continuous => along.bulge(row.slot, 1.0),
                _ => f64::INFINITY,
            };
            holds &= is_met;
        }
        let objectives = [roots[problem.rows.len()], roots[problem.rows.len() + 1]];
        let bulges =
            objectives.map(|slot| if along.is_continuous(slot) { along.bulge(slot, 1.0) } else { f64::INFINITY });
        let line = [a, b].map(|end| [0, 1].map(|axis| round::add_up(end.vector[axis], bulges[axis])));
        holds &= line.as_flattened().iter().all(|value| value.abs() <= MAX_OBJECTIVE);
        holds.then(|| ProvedSegment { ends: [a.clone(), b.clone()], line, node: self.node })
    }
}

/// A domain without a float, such as `[0.1, 0.1]`, is taken whole.
fn place(problem: &Problem, variable: usize, at: f64) -> Interval {
    match problem.inner[variable] {
        inner if inner.is_empty() => problem.domain[variable],
        inner => inner.intersect(Interval::point(at)),
    }
}

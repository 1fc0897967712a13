//! What can be proved about a box that contraction has left alive.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::tape::Enclosure;

use super::Root;
use crate::inside::Note;
use crate::problem::Problem;
use crate::proof::{Prover, Subsystem};
use crate::workspace::{Workspace, is_idle};
use crate::{SolveOptions, Verdict};

/// What has been settled about a box.
pub(crate) enum Certificate {
    /// Its only possible root is proved to lie outside it, or to break a constraint.
    Refuted,
    /// It goes into the answer, perhaps grown to hold what was proved.
    Kept(Verdict, Vec<Interval>),
    /// It holds no solution but this one.
    Root(Root),
}

/// Proves what the boxes of a system hold.
pub(crate) struct Certifier {
    pub eps_min: f64,
    eps_max: f64,
    square: Option<Subsystem>,
    prover: Prover,
    /// The model as written, on a box.
    values: Enclosure,
    /// The rewritten model, on a box.
    tighter: Enclosure,
}

/// Whether a box lies in the declared domain.
fn is_within(problem: &Problem, bounds: &[Interval]) -> bool {
    bounds.iter().zip(&problem.inner).all(|(bound, inner)| bound.is_subset(*inner))
}

fn hull(a: &[Interval], b: &[Interval]) -> Vec<Interval> {
    a.iter().zip(b).map(|(a, b)| a.hull(*b)).collect()
}

pub(super) fn overlap(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| !a.intersect(*b).is_empty())
}

impl Certifier {
    pub fn new(problem: &Problem, options: &SolveOptions) -> Self {
        Self {
            eps_min: options.eps_min.min(options.eps_max),
            eps_max: options.eps_max,
            square: Subsystem::square(problem),
            prover: Prover::new(problem),
            values: Enclosure::new(&problem.literal),
            tighter: Enclosure::new(&problem.tape),
        }
    }

    /// Settles the box if it can. With `last_chance` it is too small to split, and always gets a verdict.
    pub fn examine(&mut self, problem: &Problem, node: &mut Workspace, last_chance: bool) -> Option<Certificate> {
        let bounds = node.ranges.bounds();
        let may_keep = last_chance || bounds.iter().all(|bound| bound.width() <= self.eps_max);
        let is_point = last_chance && bounds.iter().all(|bound| bound.is_point());
        let certificate = if is_point && self.holds_on(problem, bounds) {
            let verdict = if problem.equations.is_empty() { Verdict::Inner } else { Verdict::Unique };
            Some(Certificate::Root(Root::at_point(verdict, bounds)))
        } else if problem.equations.is_empty() {
            may_keep.then(|| self.examine_region(problem, bounds, last_chance)).flatten()
        } else if self.square.is_none() && problem.equations.len() < problem.size() {
            may_keep.then(|| self.examine_manifold(problem, bounds, last_chance)).flatten()
        } else {
            (node.hints.regular || last_chance).then(|| self.examine_root(problem, bounds)).flatten()
        };
        let certificate =
            certificate.or_else(|| last_chance.then(|| Certificate::Kept(Verdict::Unknown, bounds.to_vec())));
        node.ranges.work += self.prover.take_work();
        certificate
    }

    /// The grounds for the certificate that it has just made about this box.
    pub fn grounds(&mut self, problem: &Problem, certificate: &Certificate, bounds: &[Interval]) -> Vec<Note> {
        let Prover { center, outer, image, system, .. } = &self.prover;
        let mut notes =
            vec![Note::Guessed(center.clone()), Note::Mapped(system.unknowns.clone(), [outer.clone(), image.clone()])];
        let is_point = |bounds: &[Interval]| bounds.iter().all(|bound| bound.is_point());
        match certificate {
            Certificate::Root(root) if is_point(&root.region) => return vec![Note::Exact(root.region.clone())],
            Certificate::Root(root) => {
                notes.push(Note::Alone(root.region.clone()));
                notes.extend((root.bounds != *outer).then(|| Note::Exact(root.bounds.clone())));
            }
            Certificate::Refuted => {}
            Certificate::Kept(Verdict::Inner | Verdict::Boundary, _) if !problem.equations.is_empty() => {}
            Certificate::Kept(..) => {
                self.tighter.evaluate(&problem.tape, bounds.iter().copied());
                self.values.evaluate(&problem.literal, bounds.iter().copied());
                let roots = problem.tape.roots().iter().zip(problem.literal.roots());
                let ranges = roots.map(|(&a, &b)| self.tighter.ranges()[a].intersect(self.values.ranges()[b]));
                return vec![Note::Enclosed(ranges.collect())];
            }
        }
        notes
    }

    /// Whether every point of a box is a solution, by the model as written.
    fn holds_on(&mut self, problem: &Problem, bounds: &[Interval]) -> bool {
        self.values.evaluate(&problem.literal, bounds.iter().copied());
        is_within(problem, bounds) && problem.holds(&self.values, |_| false)
    }

    /// Without equations, a box is inner if every inequality holds on it.
    fn examine_region(&mut self, problem: &Problem, bounds: &[Interval], last_chance: bool) -> Option<Certificate> {
        // A declared bound that is not a float is rounded outward, so the verdict is about the box within the domain.
        self.tighter.evaluate(&problem.tape, bounds.iter().copied());
        let mut inner = (0..problem.rows.len()).all(|row| is_idle(problem, &self.tighter, row));
        if !inner && last_chance {
            self.values.evaluate(&problem.literal, bounds.iter().copied());
            inner = problem.holds(&self.values, |_| false);
        }
        let inner = inner && overlap(bounds, &problem.inner);
        let verdict = if inner { Verdict::Inner } else { Verdict::Boundary };
        (inner || last_chance).then(|| Certificate::Kept(verdict, bounds.to_vec()))
    }

    /// With fewer equations than variables: proves a root for every value of the variables left over.
    fn examine_manifold(&mut self, problem: &Problem, bounds: &[Interval], last_chance: bool) -> Option<Certificate> {
        let widest = bounds.iter().fold(0.0, |widest, bound| bound.width().max(widest));
        self.prover.center.clear();
        self.prover.center.extend(bounds.iter().map(|bound| bound.mid()));
        let weight = |variable: usize| if problem.domain[variable].is_point() { 0.0 } else { 1.0 };
        if !widest.is_finite()
            || self.prover.choose_system(problem, weight) < problem.equations.len()
            || !self.prover.prove(problem, bounds)
        {
            return None;
        }
        self.prover.round_integers(problem);
        // The box grows to hold the roots that were proved, but not by much.
        let grown = hull(bounds, &self.prover.image);
        if !last_chance && grown.iter().any(|bound| bound.width() > (1.25 * widest).min(self.eps_max)) {
            return None;
        }
        self.values.evaluate(&problem.literal, grown.iter().copied());
        let is_inside = |&variable: &usize| self.prover.image[variable].is_subset(problem.inner[variable]);
        let inner = self.prover.meets_the_rest(problem, &self.values)
            && self.prover.system.unknowns.iter().all(is_inside)
            && overlap(bounds, &problem.inner);
        (inner || last_chance)
            .then_some(Certificate::Kept(if inner { Verdict::Inner } else { Verdict::Boundary }, grown))
    }

    /// With enough equations for isolated roots: proves one nearby, and that the box can hold no other.
    fn examine_root(&mut self, problem: &Problem, bounds: &[Interval]) -> Option<Certificate> {
        let prover = &mut self.prover;
        prover.center.clear();
        prover.center.extend(bounds.iter().map(|bound| bound.mid()));
        match &self.square {
            Some(square) => prover.system.clone_from(square),
            None if prover.choose_system(problem, |_| 1.0) < problem.size() => return None,
            None => {}
        }
        if !prover.prove(problem, bounds) {
            return None;
        }
        // A region wider than the root's own box lets the same root be recognised when a neighbour proves it.
        let roomy: Vec<Interval> = prover.outer.iter().map(|bound| bound.inflate(8.0 * bound.rad())).collect();
        let regions = [hull(bounds, &roomy), hull(bounds, &prover.outer)];
        let region = regions.into_iter().find(|region| prover.is_injective(problem, region))?;
        prover.round_integers(problem);
        if !overlap(&prover.image, bounds) {
            return Some(Certificate::Refuted);
        }
        let (mut image, mut outer) = (prover.image.clone(), prover.outer.clone());
        self.values.evaluate(&problem.literal, image.iter().copied());
        let ranges = problem.literal.roots().iter().map(|&slot| self.values.ranges()[slot]);
        if problem.rows.iter().zip(ranges).any(|(row, range)| match row.relation {
            Relation::Integer => range.integers().is_empty(),
            _ => range.intersect(row.range).is_empty(),
        }) {
            return Some(Certificate::Refuted);
        }
        let mut verdict = Verdict::Unique;
        if !(is_within(problem, &image) && self.prover.meets_the_rest(problem, &self.values)) {
            let point = simplest_point(problem, &image);
            if self.holds_on(problem, &point) {
                (image, outer) = (point.clone(), point);
            } else if self.square.is_some() {
                verdict = Verdict::Boundary;
            } else {
                verdict = Verdict::Unknown;
            }
        }
        Some(Certificate::Root(Root { verdict, bounds: outer, image, region }))
    }
}

/// The point of a tiny box that is most likely to be an exact root: on the domain's edge, or with few digits.
fn simplest_point(problem: &Problem, bounds: &[Interval]) -> Vec<Interval> {
    let simplest = |(bound, inner): (&Interval, &Interval)| {
        let short = (bound.mid() * 1024.0).round() / 1024.0;
        let at = [inner.lo(), inner.hi(), short].into_iter().find(|at| at.is_finite() && bound.contains(*at));
        Interval::point(at.unwrap_or(bound.mid()))
    };
    bounds.iter().zip(&problem.inner).map(simplest).collect()
}

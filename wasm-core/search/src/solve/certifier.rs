//! What can be proved about a box that contraction has left alive.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::exact::Value;
use boxwise_model::tape::{Enclosure, Regularity};

use super::{Resolution, Root};
use crate::asymptotic::Expander;
use crate::inside::Note;
use crate::problem::{Decision, Problem};
use crate::proof::{Prover, Subsystem};
use crate::rounding::roundest;
use crate::workspace::{Workspace, is_idle};
use crate::{SolveOptions, Verdict};

/// A box of a manifold may grow to this multiple of its largest width for each parameter, to hold the roots that were proved.
const MAX_GROWTH: f64 = 1.25;
/// The radii by which a root's box is widened to a region without other roots, so that the same root is recognised when a
/// neighbouring node proves it.
const REGION_RADII: f64 = 8.0;
/// The share of each variable's extent under which a box that thick constants blur is no longer split.
const BLURRED_SHARE: f64 = 1.0 / 64.0;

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
    pub resolution: Resolution,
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
            resolution: Resolution::new(problem, options),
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
        let only = last_chance.then(|| problem.only_point(bounds)).flatten();
        let decision = only.map_or(Decision::Open, |point| self.decide(problem, &point));
        let certificate = if decision == Decision::Infeasible {
            Some(Certificate::Refuted)
        } else if decision != Decision::Open {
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

    /// Whether a point of the domain is a solution. Intervals are asked first, as they are quicker than fractions.
    fn decide(&mut self, problem: &Problem, point: &[Value]) -> Decision {
        self.values.evaluate(&problem.literal, point.iter().map(Value::enclosure));
        if problem.holds(&self.values, |_| false) {
            Decision::Feasible(Interval::ZERO)
        } else {
            problem.decide(point, false)
        }
    }

    /// Whether splitting a box is unlikely to decide anything, as not even its middle and corners can be: they lie within
    /// the rounding noise of a multiple root, or within the reach of thick constants. This only saves work.
    pub fn is_blurred(&mut self, problem: &Problem, bounds: &[Interval]) -> bool {
        let is_blurred_at = |corner: usize| {
            let coordinate = |(variable, bound): (usize, &Interval)| match corner {
                0 => bound.mid(),
                _ if (corner >> (variable % 2)) & 1 == 0 => bound.lo(),
                _ => bound.hi(),
            };
            self.tighter.evaluate(&problem.tape, bounds.iter().enumerate().map(coordinate).map(Interval::point));
            let mut rows = problem.rows.iter().zip(problem.tape.roots());
            rows.all(|(row, &slot)| !self.tighter.ranges()[slot].intersect(row.range).is_empty())
                && !(problem.equations.is_empty()
                    && (0..problem.rows.len()).all(|row| is_idle(problem, &self.tighter, row)))
        };
        (0..=4).all(is_blurred_at)
    }

    pub fn is_blurred_by_constants(&mut self, problem: &Problem, bounds: &[Interval]) -> bool {
        let has_whole_choice =
            || bounds.iter().zip(&problem.roles).any(|(bound, role)| role.integer && !bound.is_point());
        problem.is_thick
            && self.resolution.is_within(bounds, BLURRED_SHARE)
            && !has_whole_choice()
            && self.is_blurred(problem, bounds)
    }

    /// Without equations, a box is inner if every inequality holds on it.
    fn examine_region(&mut self, problem: &Problem, bounds: &[Interval], last_chance: bool) -> Option<Certificate> {
        // A declared bound that is not a float is rounded outward, so the verdict is about the box within the domain.
        self.tighter.evaluate(&problem.tape, bounds.iter().copied());
        let mut inner = (0..problem.rows.len()).all(|row| is_idle(problem, &self.tighter, row));
        let is_defined = |row: &crate::problem::Row| self.tighter.regularity(row.slot) >= Regularity::Defined;
        inner = inner || (problem.rows.iter().all(is_defined) && Expander::holds_far_out(problem, bounds));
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
        let freedom = self.resolution.freedom;
        // On a surface the unknowns vary with several parameters, so they should be the variables with most room for it.
        let weight = |variable: usize| match problem.domain[variable].is_point() {
            true => 0.0,
            false if freedom > 1 && !problem.roles[variable].integer => {
                bounds[variable].width().max(f64::EPSILON * widest) / widest
            }
            false => 1.0,
        };
        if !widest.is_finite()
            || self.prover.choose_system(problem, &problem.equations, weight) < problem.equations.len()
            || !self.prover.prove(problem, bounds)
        {
            return None;
        }
        self.prover.round_integers(problem);
        // The edge of a surface is itself a curve or more, which would take as many boxes as `eps_min` is small.
        let is_narrow = self.resolution.is_within(bounds, self.resolution.edge_share);
        // The box grows to hold the roots that were proved, but not by much.
        let grown = hull(bounds, &self.prover.image);
        let allowed =
            if is_narrow { self.eps_max } else { self.eps_max.min(MAX_GROWTH * freedom.max(1) as f64 * widest) };
        if !last_chance && grown.iter().any(|bound| bound.width() > allowed) {
            return None;
        }
        self.values.evaluate(&problem.literal, grown.iter().copied());
        let is_inside = |&variable: &usize| self.prover.image[variable].is_subset(problem.inner[variable]);
        let inner = self.prover.meets_the_rest(problem, &self.values)
            && self.prover.system.unknowns.iter().all(is_inside)
            && overlap(bounds, &problem.inner);
        // Where the model has no equations, `inner` would say that every point of the box is a solution.
        let verdict = if inner && !problem.is_written_as_region { Verdict::Inner } else { Verdict::Boundary };
        (inner || last_chance || is_narrow).then_some(Certificate::Kept(verdict, grown))
    }

    /// With enough equations for isolated roots: proves one nearby, and that the box can hold no other.
    fn examine_root(&mut self, problem: &Problem, bounds: &[Interval]) -> Option<Certificate> {
        let prover = &mut self.prover;
        prover.center.clear();
        prover.center.extend(bounds.iter().map(|bound| bound.mid()));
        match &self.square {
            Some(square) => prover.system.clone_from(square),
            None if prover.choose_system(problem, &problem.equations, |_| 1.0) < problem.size() => return None,
            None => {}
        }
        if !prover.prove(problem, bounds) {
            return None;
        }
        // A region wider than the root's own box lets the same root be recognised when a neighbour proves it.
        let roomy: Vec<Interval> = prover.outer.iter().map(|bound| bound.inflate(REGION_RADII * bound.rad())).collect();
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
            let point = roundest_point(problem, &image);
            let tight: Vec<Interval> = point.iter().map(Value::enclosure).collect();
            let is_inside = tight.iter().zip(&region).all(|(own, region)| own.is_subset(*region));
            // The region has only one root, so a solution in it is that root.
            if is_inside && matches!(self.decide(problem, &point), Decision::Feasible(_)) {
                (image, outer) = (tight.clone(), tight);
            } else if self.square.is_some() {
                verdict = Verdict::Boundary;
            } else {
                verdict = Verdict::Unknown;
            }
        }
        Some(Certificate::Root(Root { verdict, bounds: outer, image, region }))
    }
}

/// The point of a tiny box that is most likely to be an exact root: on the domain's edge, or a round number.
fn roundest_point(problem: &Problem, bounds: &[Interval]) -> Vec<Value> {
    let coordinate = |(variable, bound): (usize, &Interval)| {
        let edge = problem
            .outer_ends(variable)
            .into_iter()
            .flatten()
            .find(|end| !end.enclosure().intersect(*bound).is_empty());
        // Finding the fraction rounds too, by a few floats.
        let reach = bound.rad() + 4.0 * f64::EPSILON * bound.mag();
        problem.place(variable, edge.unwrap_or_else(|| roundest(bound.mid(), reach)))
    };
    bounds.iter().enumerate().map(coordinate).collect()
}

//! Bisectors score the variables of a box; the best one that can still be split is cut in two.

mod curvature;
mod lsmear;
mod simple;
mod smear;
mod violation;

use boxwise_interval::Interval;
pub(crate) use curvature::Curvature;
pub(crate) use lsmear::{Impact, Lsmear, Multipliers};
pub(crate) use simple::{LargestFirst, RoundRobin};
pub(crate) use smear::{Smear, smear};
pub(crate) use violation::Violation;

use crate::problem::Problem;
use crate::workspace::Workspace;

/// A range beyond this is not split. Squares overflow there, so enclosures would not improve however small it got.
const FARTHEST: f64 = 1e150;

/// The width under which nothing is split, whatever is asked: its half would soon be a subnormal number.
const LEAST_WIDTH: f64 = 1e-280;
/// Up to here floats have a value halfway between any two whole numbers.
const LARGEST_HALVED: f64 = 1e15;

/// Chooses where to split. No choice can lose a solution.
pub(crate) trait Bisector: Send {
    /// Gives each variable a finite score, zero or more. `last` is the variable that the parent was split on.
    fn score(&mut self, problem: &Problem, node: &mut Workspace, last: usize, scores: &mut Vec<f64>);
}

/// A cut through a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub variable: usize,
    pub at: f64,
    /// Whether the upper half is the more promising.
    pub upper_first: bool,
}

impl Split {
    /// A cut near `at`. That of an integer variable falls halfway to the next whole number.
    pub fn new(problem: &Problem, variable: usize, at: f64) -> Self {
        let at = if problem.roles[variable].integer && at.abs() < LARGEST_HALVED { at.floor() + 0.5 } else { at };
        Self { variable, at, upper_first: false }
    }

    pub fn place(self) -> (usize, f64) {
        (self.variable, self.at)
    }

    /// The two parts of the variable's range, the lower first.
    pub fn halves(self, bounds: &[Interval]) -> [Interval; 2] {
        [Interval::new(bounds[self.variable].lo(), self.at), Interval::new(self.at, bounds[self.variable].hi())]
    }
}

/// A width that compares across scales: absolute near zero, relative far from it, and always finite.
pub(crate) fn spread(bound: Interval) -> f64 {
    (bound.width() / (1.0 + bound.mig())).min(1e300)
}

/// Scales scores to a total of one, and adds others scaled to a total of `weight`.
fn blend(scores: &mut [f64], others: &[f64], weight: f64) {
    let total = |scores: &[f64]| scores.iter().sum::<f64>().clamp(f64::MIN_POSITIVE, f64::MAX);
    let (own, other) = (total(scores), total(others));
    scores.iter_mut().zip(others).for_each(|(score, extra)| *score = *score / own + weight * (extra / other));
}

/// For a variable and its range, the width at which that is no longer split.
pub(crate) type LeastWidth<'a> = &'a dyn Fn(usize, Interval) -> f64;

/// Splits as far as floats allow.
pub(crate) const ANY_WIDTH: LeastWidth = &|_, _| 0.0;

/// Whether a box lies so far out in an unbounded domain that nothing more can be learnt of it.
pub(crate) fn is_beyond_reach(problem: &Problem, bounds: &[Interval]) -> bool {
    let reach = |variable: usize| if problem.roles[variable].integer { LARGEST_HALVED } else { FARTHEST };
    (0..bounds.len()).any(|at| bounds[at].mig() >= reach(at) && !problem.domain[at].is_bounded())
}

/// The cut on the best-scored variable that is wider than `least`, if any is. Ties go to the widest.
pub(crate) fn choose(problem: &Problem, node: &Workspace, scores: &mut [f64], least: LeastWidth) -> Option<Split> {
    let bounds = node.ranges.bounds();
    // Splitting the other variables of a box out there would only make a pile of such boxes.
    if is_beyond_reach(problem, bounds) {
        return None;
    }
    let point = |variable: usize| {
        let (bound, integer) = (bounds[variable], problem.roles[variable].integer);
        let at = Split::new(problem, variable, split_point(bound, node.hints.point.get(variable).copied())).at;
        let wide =
            integer || bound.width() > least(variable, bound).max(LEAST_WIDTH).max(8.0 * f64::EPSILON * bound.mig());
        (wide && bound.mig() < FARTHEST && bound.lo() < at && at < bound.hi()).then_some(at)
    };
    let mut best: Option<(usize, f64)> = None;
    for variable in 0..bounds.len() {
        let key = |variable: usize| (scores[variable], spread(bounds[variable]));
        if best.is_none_or(|(best, _)| key(variable) > key(best)) {
            match point(variable) {
                Some(at) => best = Some((variable, at)),
                None => scores[variable] = 0.0,
            }
        }
    }
    let (variable, at) = best?;
    let upper_first =
        node.hints.point.get(variable).map_or(at < 0.0 && !bounds[variable].is_bounded(), |&hint| hint > at);
    Some(Split { variable, at, upper_first })
}

/// The middle, drawn towards the relaxation's minimiser. A range that spans many orders of magnitude is cut at their
/// middle instead, so that `[0, 1e8]` and `[0, ∞)` come down to size in a few steps.
fn split_point(bound: Interval, hint: Option<f64>) -> f64 {
    let (near, far) = (bound.mig().max(1.0), bound.mag());
    if far > 1e4 * near {
        let reach = if far.is_finite() {
            near.sqrt() * far.sqrt()
        } else {
            (16.0 * near * near).min(0.5 * near + 0.5 * f64::MAX)
        };
        return match () {
            () if bound.lo() < -reach && bound.hi() > reach || bound == Interval::ENTIRE => 0.0,
            () if bound.hi() >= far => reach,
            () => -reach,
        };
    }
    let mid = bound.mid();
    hint.filter(|hint| bound.contains(*hint)).map_or(mid, |hint| mid + 0.4 * (hint - mid))
}

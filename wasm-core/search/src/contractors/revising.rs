//! Contractors that revise one constraint at a time, with more than its natural enclosure, and propagate what they find.
//!
//! Each function is revised against the range that its root still has, so the cost counts as one more constraint.

use boxwise_interval::{Interval, reverse};

use super::trimming::trim;
use super::{Contractor, Tier};
use crate::SetupError;
use crate::enclosures::{Extension, Grouping, extreme_face};
use crate::function::Function;
use crate::inside::{Note, Slice};
use crate::problem::Problem;
use crate::ranges::{Empty, is_notable};
use crate::workspace::Workspace;

/// The most sweeps over the constraints, and the share of a width that must go for a constraint to be revised again.
const SWEEPS: usize = 20;
const THRESHOLD: f64 = 0.1;

/// Narrows a box, or the values that one function may take, without losing a point where it takes such a value.
pub(crate) trait Revise: Send {
    fn revise(&mut self, function: &mut Function, bounds: &mut [Interval], target: &mut Interval) -> Result<(), Empty>;
}

/// One function, with the method that revises it.
struct Constraint<R> {
    function: Function,
    reviser: R,
    /// Its variables after its last revision.
    bounds: Vec<Interval>,
}

/// A contractor that revises one function at a time.
pub(crate) struct Revising<R>(Vec<Constraint<R>>);

impl<R> Revising<R> {
    pub fn new(problem: &Problem, make: impl Fn(&Function) -> Result<R, SetupError>) -> Result<Self, SetupError> {
        // A constraint takes kilobytes, and collecting through `Result` would hold several copies of it on the stack.
        let mut constraints = Vec::new();
        for function in Function::of_roots(problem)? {
            constraints.push(Constraint { reviser: make(&function)?, function, bounds: Vec::new() });
        }
        Ok(Self(constraints))
    }
}

impl<R: Revise> Contractor for Revising<R> {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        for sweep in 0..SWEEPS {
            let mut revised = false;
            for (root, Constraint { function, reviser, bounds }) in self.0.iter_mut().enumerate() {
                let slot = problem.tape.roots()[root];
                if node.is_overdue() {
                    return Ok(());
                }
                let ranges = &mut node.ranges;
                let mut pairs = function.sources.iter().zip(bounds.iter());
                if sweep > 0 && !pairs.any(|(&variable, &then)| is_notable(then, ranges.bounds()[variable], THRESHOLD))
                {
                    continue;
                }
                revised = true;
                function.gather(ranges.bounds(), bounds);
                let mut target = ranges.all()[slot];
                function.slices = node.watch.on().map(|_| Vec::new());
                let result = reviser.revise(function, bounds, &mut target);
                if let Some(probe) = node.watch.on() {
                    for (variable, range, left) in function.slices.take().unwrap_or_default() {
                        let (variable, function) = (function.sources[variable], Some(root));
                        let slice = Slice { variable, range, left, bounds: Vec::new(), function, clash: None };
                        probe.note(problem, ranges.all(), Note::Slice(Box::new(slice)));
                    }
                    probe.note(problem, ranges.all(), Note::Revised(root, result.map_or(Interval::EMPTY, |()| target)));
                }
                ranges.work += function.take_work();
                result?;
                ranges.narrow(problem, slot, target)?;
                for (&variable, &bound) in function.sources.iter().zip(bounds.iter()) {
                    ranges.narrow(problem, variable, bound)?;
                }
            }
            if !revised {
                break;
            }
        }
        Ok(())
    }

    fn tier(&self) -> Tier {
        Tier::Shaving
    }
}

fn restrict(range: &mut Interval, to: Interval) -> Result<(), Empty> {
    *range = range.intersect(to);
    if range.is_empty() { Err(Empty) } else { Ok(()) }
}

/// Narrows the function's own range to its enclosure.
impl Revise for Box<dyn Extension> {
    fn revise(&mut self, function: &mut Function, bounds: &mut [Interval], target: &mut Interval) -> Result<(), Empty> {
        self.enclose(function, bounds).map_or(Ok(()), |range| restrict(target, range))
    }
}

/// What is left of one variable once the slices at its ends on which the function misses `target` are gone. Each slice
/// is evaluated, then narrowed by a step of Newton's method in that variable alone.
fn narrow(function: &mut Function, bounds: &mut [Interval], variable: usize, target: Interval, share: f64) -> Interval {
    let whole = bounds[variable];
    if function.is_overdue() {
        return whole;
    }
    let mut slices = function.slices.take();
    let mut test = |slice: Interval| {
        bounds[variable] = slice;
        let smooth = function.differentiate(bounds).is_some();
        if function.image().intersect(target).is_empty() {
            return Interval::EMPTY;
        }
        if !smooth || !slice.is_bounded() {
            return slice;
        }
        let center = Interval::point(slice.mid());
        bounds[variable] = center;
        let change = target - function.natural(bounds);
        slice.intersect(center + reverse::mul(change, function.gradient[variable], slice - center))
    };
    let left = trim(whole, share, |slice| {
        let left = test(slice);
        slices.iter_mut().for_each(|slices| slices.push((variable, slice, left)));
        left
    });
    function.slices = slices;
    bounds[variable] = whole;
    left
}

/// BC3-Revise (Benhamou, Goualard, Granvilliers and Puget, 1999): box consistency, to a share of each width.
pub(crate) struct Bc3 {
    pub precision: f64,
}

impl Revise for Bc3 {
    fn revise(&mut self, function: &mut Function, bounds: &mut [Interval], target: &mut Interval) -> Result<(), Empty> {
        (0..bounds.len()).try_for_each(|variable| {
            let left = narrow(function, bounds, variable, *target, self.precision);
            restrict(&mut bounds[variable], left)
        })
    }
}

/// Mohc-Revise (Araya, Trombettoni and Neveu, 2010): HC4, then more where monotonicity makes the enclosure narrower.
pub(crate) struct Mohc {
    grouping: Grouping,
    /// The grouped enclosure must be narrower than this share of the natural one.
    tau: f64,
    precision: f64,
    gradient: Vec<Interval>,
    face: Vec<Interval>,
}

impl Mohc {
    pub fn new(function: &Function, tau: f64, precision: f64) -> Result<Self, SetupError> {
        Ok(Self { grouping: Grouping::new(function)?, tau, precision, gradient: Vec::new(), face: Vec::new() })
    }

    /// Narrows each monotonic variable with the others at the ends where the function is least, then greatest.
    fn narrow_monotonic(
        &mut self,
        function: &mut Function,
        bounds: &mut [Interval],
        target: Interval,
    ) -> Result<(), Empty> {
        if function.differentiate(bounds).is_none() {
            return Ok(());
        }
        self.gradient.clone_from(&function.gradient);
        for (greatest, side) in [(false, Interval::NON_POSITIVE), (true, Interval::NON_NEGATIVE)] {
            self.face.clear();
            self.face.extend(bounds.iter().zip(&self.gradient).map(|(&bound, &by)| extreme_face(bound, by, greatest)));
            for (variable, bound) in bounds.iter_mut().enumerate() {
                if self.face[variable] != *bound {
                    let fixed = std::mem::replace(&mut self.face[variable], *bound);
                    restrict(bound, narrow(function, &mut self.face, variable, target + side, self.precision))?;
                    self.face[variable] = fixed;
                }
            }
        }
        Ok(())
    }
}

impl Revise for Mohc {
    fn revise(&mut self, function: &mut Function, bounds: &mut [Interval], target: &mut Interval) -> Result<(), Empty> {
        function.revise(bounds, *target)?;
        let Some(grouped) = self.grouping.enclose(function, bounds) else { return Ok(()) };
        restrict(target, grouped)?;
        if grouped.width() >= self.tau * function.natural(bounds).width() || grouped.is_subset(*target) {
            return Ok(());
        }
        self.grouping.revise(function, bounds, *target)?;
        self.narrow_monotonic(function, bounds, *target)
    }
}

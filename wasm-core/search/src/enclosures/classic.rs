//! The extensions of Araya and Reyes's survey (2016, §2) that need no more than a gradient or an affine form.

use boxwise_interval::Interval;
use boxwise_model::tape::AffineForms;

use super::Extension;
use crate::function::Function;

/// The most coefficients that the affine forms of one function may have.
const MAX_COEFFICIENTS: usize = 20_000_000;

/// Each operation in interval arithmetic.
pub(crate) struct Natural;

impl Extension for Natural {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        Some(function.natural(bounds))
    }
}

/// Puts the middle of a bounded box in `point`, and encloses the function there.
fn at_center(function: &mut Function, bounds: &[Interval], point: &mut Vec<Interval>) -> Option<Interval> {
    point.clear();
    point.extend(bounds.iter().map(|bound| Interval::point(bound.mid())));
    bounds.iter().all(|bound| bound.is_bounded()).then(|| function.natural(point))
}

/// The mean value form around the box's middle.
#[derive(Default)]
pub(crate) struct Taylor {
    center: Vec<Interval>,
}

impl Extension for Taylor {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        function.differentiate(bounds)?;
        let value = at_center(function, bounds, &mut self.center)?;
        let steps = bounds.iter().zip(&self.center).map(|(bound, center)| *bound - *center);
        Some(steps.zip(&function.gradient).fold(value, |sum, (step, slope)| sum + step * *slope))
    }
}

/// The mean value form one variable at a time: each derivative is taken with the later variables still at the middle.
#[derive(Default)]
pub(crate) struct Hansen {
    growing: Vec<Interval>,
}

impl Extension for Hansen {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        function.differentiate(bounds)?;
        let mut sum = at_center(function, bounds, &mut self.growing)?;
        for (variable, &bound) in bounds.iter().enumerate().filter(|(_, bound)| !bound.is_point()) {
            let center = std::mem::replace(&mut self.growing[variable], bound);
            function.differentiate(&self.growing).filter(|()| !function.is_overdue())?;
            sum += function.gradient[variable] * (bound - center);
        }
        Some(sum)
    }
}

/// One end of a range, or the whole range if that end is infinite.
pub(super) fn end(bound: Interval, upper: bool) -> Interval {
    let end = Interval::point(if upper { bound.hi() } else { bound.lo() });
    if end.is_empty() { bound } else { end }
}

/// The part of a variable's range where a function with this slope is greatest, or else least.
pub(crate) fn extreme_face(bound: Interval, slope: Interval, greatest: bool) -> Interval {
    match () {
        () if slope.lo() >= 0.0 => end(bound, greatest),
        () if slope.hi() <= 0.0 => end(bound, !greatest),
        () => bound,
    }
}

/// Fixes each variable in which the function is monotonic at the end that gives the bound.
#[derive(Default)]
pub(crate) struct Monotonic {
    face: Vec<Interval>,
}

impl Extension for Monotonic {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        function.differentiate(bounds)?;
        let [least, greatest] = [false, true].map(|greatest| {
            let pairs = bounds.iter().zip(&function.gradient);
            self.face.clear();
            self.face.extend(pairs.map(|(bound, slope)| extreme_face(*bound, *slope, greatest)));
            function.natural(&self.face)
        });
        Some(Interval::new(least.lo(), greatest.hi()))
    }
}

/// Affine arithmetic, in which each operation's range is also kept within its natural enclosure.
#[derive(Default)]
pub(crate) struct Affine(AffineForms);

impl Extension for Affine {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        if function.tape().ops().len().saturating_mul(bounds.len()) > MAX_COEFFICIENTS {
            return None;
        }
        function.spend(4 + bounds.len() / 25);
        self.0.evaluate(function.tape(), bounds);
        Some(self.0.range(function.tape().roots()[0]))
    }
}

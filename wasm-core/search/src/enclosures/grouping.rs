//! Occurrence grouping (Araya, Neveu and Trombettoni, 2012).
//!
//! Each occurrence of a variable `x` becomes a weighted mean of three copies of `x`, such that the function rises with
//! the first copy and falls with the second. Those two can then be fixed at an end, and only the third stays a range.
//! Any weights that add up to one give the same function where the copies agree, so floats choose them, and interval
//! arithmetic only checks the two monotonicities.

use boxwise_interval::Interval;

use super::Extension;
use super::classic::{end, extreme_face};
use crate::SetupError;
use crate::function::Function;
use crate::ranges::Empty;

/// Weights are multiples of this, so that they add up exactly.
const GRAIN: f64 = 1.0 / (1u64 << 30) as f64;

/// The weights of the rising and the falling copy in one occurrence. The free copy has the rest.
#[derive(Clone, Copy, Debug, Default)]
struct Shares {
    rising: f64,
    falling: f64,
}

impl Shares {
    const RISING: Self = Self { rising: 1.0, falling: 0.0 };
    const FALLING: Self = Self { rising: 0.0, falling: 1.0 };

    fn free(self) -> f64 {
        1.0 - self.rising - self.falling
    }

    /// What the two fixed copies add to the occurrence, where the function is greatest or else least.
    fn fixed_part(self, bound: Interval, greatest: bool) -> Interval {
        end(bound, greatest) * self.rising + end(bound, !greatest) * self.falling
    }
}

/// Occurrence grouping, prepared for one function.
pub(crate) struct Grouping {
    /// The function with a variable for each occurrence.
    apart: Function,
    /// The occurrences of each variable.
    members: Vec<Vec<usize>>,
    shares: Vec<Shares>,
    occurrences: Vec<Interval>,
}

impl Grouping {
    pub fn new(function: &Function) -> Result<Self, SetupError> {
        let apart = function.occurrences()?;
        let mut members = vec![Vec::new(); function.sources.len()];
        apart.sources.iter().enumerate().for_each(|(occurrence, &variable)| members[variable].push(occurrence));
        Ok(Self { shares: vec![Shares::default(); apart.sources.len()], apart, members, occurrences: Vec::new() })
    }

    fn group(&mut self, bounds: &[Interval]) -> Option<()> {
        self.apart.gather(bounds, &mut self.occurrences);
        self.apart.differentiate(&self.occurrences)?;
        self.shares.fill(Shares::default());
        let slopes = &self.apart.gradient;
        for members in &mut self.members {
            choose_shares(members, slopes, &mut self.shares);
            let slope = |weight: fn(Shares) -> f64| total(members, |at| slopes[at] * weight(self.shares[at]));
            if !(slope(|shares| shares.rising).lo() >= 0.0 && slope(|shares| shares.falling).hi() <= 0.0) {
                members.iter().for_each(|&at| self.shares[at] = Shares::default());
            }
        }
        Some(())
    }

    /// Gives each occurrence the range that it has where the grouped function is greatest, or else least.
    fn place(&mut self, bounds: &[Interval], greatest: bool) {
        for ((occurrence, shares), &variable) in self.occurrences.iter_mut().zip(&self.shares).zip(&self.apart.sources)
        {
            let bound = bounds[variable];
            *occurrence = match (shares.rising, shares.falling) {
                (1.0, _) | (_, 1.0) => extreme_face(bound, Interval::point(shares.rising - shares.falling), greatest),
                _ => bound.intersect(shares.fixed_part(bound, greatest) + bound * shares.free()),
            };
        }
    }

    /// Mohc's MinMaxRevise, after an `enclose` that applied to this box: at a solution, the least of the grouped
    /// function is not above the target and its greatest not below, and HC4 on each narrows the free copies.
    pub fn revise(&mut self, function: &mut Function, bounds: &mut [Interval], target: Interval) -> Result<(), Empty> {
        for (greatest, side) in [(false, Interval::NON_POSITIVE), (true, Interval::NON_NEGATIVE)] {
            let start = bounds.to_vec();
            self.place(&start, greatest);
            let result = self.apart.revise(&mut self.occurrences, target + side);
            function.absorb_work(&mut self.apart);
            result?;
            for ((occurrence, shares), &variable) in self.occurrences.iter().zip(&self.shares).zip(&self.apart.sources)
            {
                if shares.free() > 0.0 {
                    let free = (*occurrence - shares.fixed_part(start[variable], greatest)) / shares.free();
                    bounds[variable] = Some(bounds[variable].intersect(free)).filter(|b| !b.is_empty()).ok_or(Empty)?;
                }
            }
        }
        Ok(())
    }
}

impl Extension for Grouping {
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval> {
        let range = self.group(bounds).map(|()| {
            let [least, greatest] = [false, true].map(|greatest| {
                self.place(bounds, greatest);
                self.apart.natural(&self.occurrences)
            });
            Interval::new(least.lo(), greatest.hi())
        });
        function.absorb_work(&mut self.apart);
        range
    }
}

fn total(members: &[usize], term: impl Fn(usize) -> Interval) -> Interval {
    members.iter().fold(Interval::ZERO, |sum, &at| sum + term(at))
}

/// A weight that works against a monotonicity, rounded so that the check passes.
fn cautious(weight: f64) -> f64 {
    let weight = ((weight / GRAIN).floor() - 1.0) * GRAIN;
    if weight > 0.0 { weight.min(1.0) } else { 0.0 }
}

/// The weights that make a Taylor estimate of the enclosure narrowest. That linear program has a closed form.
fn choose_shares(members: &mut [usize], slopes: &[Interval], shares: &mut [Shares]) {
    let rises = |at: usize| slopes[at].lo() >= 0.0;
    let falls = |at: usize| slopes[at].hi() <= 0.0 && !rises(at);
    let up = total(members, |at| if rises(at) { slopes[at] } else { Interval::ZERO });
    let down = total(members, |at| if falls(at) { slopes[at] } else { Interval::ZERO });
    let monotonic = up + down;
    if monotonic.lo() < 0.0 && monotonic.hi() > 0.0 {
        // Each copy takes as much of the contrary occurrences as leaves it just monotonic.
        let determinant = up.lo() * down.hi() - down.lo() * up.hi();
        let of_up = cautious(down.hi() * monotonic.lo() / determinant);
        let of_down = cautious(up.lo() * monotonic.hi() / determinant);
        for &at in members.iter().filter(|&&at| rises(at) || falls(at)) {
            let rising = if rises(at) { 1.0 - of_up } else { of_down };
            shares[at] = Shares { rising, falling: 1.0 - rising };
        }
        return;
    }
    // One copy takes the monotonic occurrences, and spends its spare slope on the others, the most rewarding first.
    let (sign, whole) = if monotonic.lo() >= 0.0 { (1.0, Shares::RISING) } else { (-1.0, Shares::FALLING) };
    let oriented = |at: usize| if sign > 0.0 { slopes[at] } else { -slopes[at] };
    let reward = |at: usize| (slopes[at].mag() - oriented(at).hi()) / oriented(at).lo().abs().max(f64::MIN_POSITIVE);
    members.sort_by(|&a, &b| reward(b).total_cmp(&reward(a)).then(a.cmp(&b)));
    let fits_whole = total(members, oriented).lo() >= 0.0;
    let mut spare = monotonic.mig();
    for &at in members.iter() {
        let mut weight = 1.0;
        if !(fits_whole || rises(at) || falls(at)) {
            weight = cautious(spare / -oriented(at).lo());
            spare += weight * oriented(at).lo();
        }
        shares[at] = Shares { rising: weight * whole.rising, falling: weight * whole.falling };
    }
}

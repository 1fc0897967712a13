//! Trimming the ends of a range by halving, and 3B consistency (Lhomme, 1993), which trims with HC4.

use boxwise_interval::Interval;

use super::{Contractor, Tier};
use crate::inside::Note;
use crate::problem::Problem;
use crate::ranges::{Empty, is_notable};
use crate::workspace::Workspace;

/// The most passes over the variables.
const PASSES: usize = 10;
/// The share of a width that must go for HC4 to follow it up.
const THRESHOLD: f64 = 0.1;

/// Removes both ends of a range up to the first slices, at most `share` of its width, that `test` cannot refute. `test`
/// gives the part of a slice that may hold a solution.
pub(super) fn trim(whole: Interval, share: f64, mut test: impl FnMut(Interval) -> Interval) -> Interval {
    let width = share * whole.width();
    if !(width.is_finite() && width > 4.0 * f64::EPSILON * whole.mag()) {
        return test(whole);
    }
    let left = trim_below(whole, width, &mut test);
    if left.is_empty() { left } else { -trim_below(-left, width, &mut |slice| -test(-slice)) }
}

fn trim_below(whole: Interval, width: f64, test: &mut dyn FnMut(Interval) -> Interval) -> Interval {
    // Most often the very first slice survives, so it is tried before any halving.
    let edge = (whole.lo() + 0.99 * width).min(whole.hi());
    let mut waiting = vec![Interval::new(edge, whole.hi()), Interval::new(whole.lo(), edge)];
    while let Some(slice) = waiting.pop() {
        let left = test(slice);
        let mid = left.mid();
        if left.is_empty() {
            continue;
        }
        if left.width() <= width || mid <= left.lo() || mid >= left.hi() {
            return Interval::new(left.lo(), whole.hi());
        }
        waiting.extend([Interval::new(mid, left.hi()), Interval::new(left.lo(), mid)]);
    }
    Interval::EMPTY
}

/// Removes the slices at the ends of each variable that HC4 refutes, until none goes. Unlike 3BCID, it forgets what HC4
/// did to the other variables.
pub(crate) struct ThreeB {
    share: f64,
    start: Vec<Interval>,
}

impl ThreeB {
    pub fn new(slices: usize) -> Self {
        Self { share: 1.0 / slices as f64, start: Vec::new() }
    }
}

impl Contractor for ThreeB {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        for _ in 0..PASSES {
            let mut changed = false;
            for variable in 0..problem.size() {
                if node.is_overdue() {
                    return Ok(());
                }
                node.note(problem, |_| Note::Followed);
                let ranges = &mut node.ranges;
                ranges.propagate(problem, THRESHOLD)?;
                self.start.clear();
                self.start.extend_from_slice(ranges.all());
                let left = trim(self.start[variable], self.share, |slice| {
                    let alive =
                        ranges.narrow(problem, variable, slice).and_then(|()| ranges.propagate(problem, THRESHOLD));
                    let left = alive.map_or(Interval::EMPTY, |()| ranges.bounds()[variable]);
                    if let Some(probe) = node.watch.on() {
                        let left = alive.map(|()| ranges.bounds()).map_err(|Empty| &*ranges);
                        probe.slice(problem, (&self.start, left), (variable, slice), THRESHOLD);
                    }
                    ranges.restore(&self.start);
                    left
                });
                node.note(problem, |_| Note::Shaved(variable));
                node.ranges.narrow(problem, variable, left)?;
                changed |= is_notable(self.start[variable], left, self.share);
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }

    fn tier(&self) -> Tier {
        Tier::Shaving
    }
}

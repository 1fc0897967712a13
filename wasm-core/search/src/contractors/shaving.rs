//! Shaving and constructive disjunction: 3BCID (Trombettoni and Chabert, 2007).
//!
//! A variable's range is cut into slices, and HC4 runs on each. Slices that it empties are removed from both ends. Every
//! solution lies in one of the others, so the hull of what HC4 left of them keeps all solutions, and often narrows the
//! other variables too.

use boxwise_interval::Interval;

use super::{Contractor, Tier};
use crate::inside::Note;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::workspace::Workspace;

const SLICES: usize = 10;
/// The narrowest slice, as a share of its magnitude. Well above rounding, so the slices' edges are sure to rise in order.
const LEAST_SLICE: f64 = 1e-11;
/// Propagation within a slice only has to be rough.
const THRESHOLD: f64 = 0.2;

/// Space for shaving one variable at a time.
#[derive(Default)]
pub(super) struct Shaver {
    start: Vec<Interval>,
    hull: Vec<Interval>,
}

impl Shaver {
    pub fn shave(&mut self, problem: &Problem, node: &mut Workspace, variable: usize) -> Result<(), Empty> {
        if node.is_overdue() {
            return Ok(());
        }
        node.note(problem, |_| Note::Followed);
        let ranges = &mut node.ranges;
        ranges.propagate(problem, THRESHOLD)?;
        let whole = ranges.bounds()[variable];
        let step = (whole.hi() - whole.lo()) / SLICES as f64;
        if !(step.is_finite() && step > LEAST_SLICE * whole.mag()) {
            return Ok(());
        }
        self.start.clear();
        self.start.extend_from_slice(ranges.all());
        self.hull.clear();
        let edge = |index: usize| if index == SLICES { whole.hi() } else { whole.lo() + step * index as f64 };
        let mut survives = |from: usize, to: usize| {
            ranges.restore(&self.start);
            let slice = Interval::new(edge(from), edge(to));
            let alive = ranges.narrow(problem, variable, slice).and_then(|()| ranges.propagate(problem, THRESHOLD));
            if let Some(probe) = node.watch.on() {
                let left = alive.map(|()| ranges.bounds()).map_err(|Empty| &*ranges);
                probe.slice(problem, (&self.start, left), (variable, slice), THRESHOLD);
            }
            if alive.is_ok() && self.hull.is_empty() {
                self.hull.extend_from_slice(ranges.all());
            } else if alive.is_ok() {
                self.hull.iter_mut().zip(ranges.all()).for_each(|(hull, range)| *hull = hull.hull(*range));
            }
            alive.is_ok()
        };
        let first = (0..SLICES).find(|&slice| survives(slice, slice + 1)).ok_or(Empty)?;
        if let Some(last) = (first + 1..SLICES).rfind(|&slice| survives(slice, slice + 1))
            && last > first + 1
        {
            survives(first + 1, last);
        }
        ranges.restore(&self.start);
        node.note(problem, |_| Note::Shaved(variable));
        self.hull.iter().enumerate().try_for_each(|(slot, &hull)| node.ranges.narrow(problem, slot, hull))
    }
}

/// Shaves every variable once.
#[derive(Default)]
pub(crate) struct ThreeBcid(Shaver);

impl Contractor for ThreeBcid {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        (0..problem.size()).try_for_each(|variable| self.0.shave(problem, node, variable))
    }

    fn tier(&self) -> Tier {
        Tier::Shaving
    }
}

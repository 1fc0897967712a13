//! The state of a node: a range for every slot of the tape, and the propagation that keeps them consistent.
//!
//! A slot's range holds its value at every *solution* in the box, not at every point: it may have been narrowed from
//! above, by a constraint. Taylor forms and Newton's method must not use these ranges.
//!
//! Propagation is HC4 (Benhamou, Goualard, Granvilliers and Puget, 1999) on the whole graph at once, and incremental:
//! only the operations next to a range that has shrunk notably are visited.

use boxwise_interval::{Interval, reverse};
use boxwise_model::Binary;
use boxwise_model::tape::{Op, Slot};

use crate::bits::Bits;
use crate::problem::{Problem, is_vast};

/// The box is proved to hold no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Empty;

/// An operation that is about to be dealt with: going up, with the range that its operands give, or else going down.
pub(crate) type Visit = (Slot, Option<Interval>);

/// Takes no notice of a visit, at no cost.
#[inline(always)]
fn unseen(_: &[Interval], _: Visit) {}

/// The longest tape that is propagated during set-up, which no time limit covers.
const MAX_SETUP_SLOTS: usize = 5000;

/// The work of visiting one operation, in the simplex's units.
const VISIT: u64 = 25;

/// Each slot's range, and the operations that are due for a visit.
#[derive(Clone, Debug)]
pub(crate) struct Ranges {
    values: Vec<Interval>,
    variables: usize,
    /// Operations whose operands have shrunk.
    forward: Bits,
    /// Operations whose range is narrower than their operands imply.
    backward: Bits,
    /// Whether the box is new, so that the constraints on lone variables are still to be applied.
    loaded: bool,
    projections: Vec<(Slot, Interval)>,
    /// The share of its width by which a range must shrink to wake its neighbours.
    threshold: f64,
    /// Arithmetic done so far: a clock that is the same on every machine.
    pub work: u64,
}

/// Whether going from `old` to `new` is worth following up. A bound near zero counts by its own size, since
/// `[0, 1e8]` and `[1, 1e8]` are very different divisors.
#[inline]
pub(crate) fn is_notable(old: Interval, new: Interval, threshold: f64) -> bool {
    let width = old.hi() - old.lo();
    let moved = |from: f64, to: f64| {
        let size = 1.0 + to.abs();
        (to - from).abs() > threshold * if size < width { size } else { width }
    };
    moved(old.lo(), new.lo()) | moved(old.hi(), new.hi())
}

impl Ranges {
    pub fn new(problem: &Problem) -> Self {
        let slots = problem.allowed.len();
        Self {
            values: problem.allowed.clone(),
            variables: problem.size(),
            forward: Bits::new(slots),
            backward: Bits::new(slots),
            loaded: false,
            projections: Vec::new(),
            threshold: 0.05,
            work: 0,
        }
    }

    /// Each slot's range after propagation on the whole domain, to choose operators and widths by.
    pub fn at_root(problem: &Problem) -> Vec<Interval> {
        let mut ranges = Self::new(problem);
        ranges.load(problem, &problem.domain);
        let is_sound = problem.allowed.len() <= MAX_SETUP_SLOTS && problem.domain.iter().all(|bound| !bound.is_empty());
        if !is_sound || ranges.propagate(problem, ranges.threshold).is_err() {
            ranges.load(problem, &problem.domain);
        }
        ranges.values
    }

    /// Whether some variable is as good as unbounded.
    pub fn is_vast(&self) -> bool {
        self.bounds().iter().any(|&bound| is_vast(bound))
    }

    /// Starts on a new box. Nothing is evaluated yet.
    pub fn load(&mut self, problem: &Problem, bounds: &[Interval]) {
        self.values.copy_from_slice(&problem.allowed);
        self.values[..bounds.len()].copy_from_slice(bounds);
        self.loaded = true;
        self.forward.copy_from(&problem.operations);
        self.backward.clear();
    }

    /// Goes back to ranges on which propagation had ended.
    pub fn restore(&mut self, values: &[Interval]) {
        self.values.copy_from_slice(values);
        self.forward.clear();
        self.backward.clear();
        self.work += 4 * values.len() as u64;
    }

    /// Every slot's range.
    #[inline]
    pub fn all(&self) -> &[Interval] {
        &self.values
    }

    /// The variables' ranges.
    #[inline]
    pub fn bounds(&self) -> &[Interval] {
        &self.values[..self.variables]
    }

    /// Restricts a slot, and leaves the consequences to the next propagation.
    #[inline]
    pub fn narrow(&mut self, problem: &Problem, slot: Slot, to: Interval) -> Result<(), Empty> {
        let old = self.values[slot];
        let role = problem.roles[slot];
        if (to.lo() <= old.lo() && old.hi() <= to.hi() && !role.integer) || !role.required {
            return Ok(());
        }
        let new = if role.integer { problem.whole_part(slot, old.intersect(to)) } else { old.intersect(to) };
        if new.is_empty() {
            return Err(Empty);
        }
        self.values[slot] = new;
        if is_notable(old, new, self.threshold) {
            self.wake_users(problem, slot);
            if slot >= self.variables {
                self.backward.insert(slot);
            }
        }
        Ok(())
    }

    #[inline]
    fn wake_users(&mut self, problem: &Problem, slot: Slot) {
        problem.users(slot).iter().for_each(|&(word, mask)| self.forward.insert_mask(word as usize, mask));
    }

    /// Sweeps up and down the tape until no range shrinks by more than `threshold` of its width.
    pub fn propagate(&mut self, problem: &Problem, threshold: f64) -> Result<(), Empty> {
        self.propagate_with(problem, threshold, &mut unseen)
    }

    /// The same, showing each visit to `see`.
    pub fn propagate_seen(
        &mut self,
        problem: &Problem,
        threshold: f64,
        see: &mut dyn FnMut(&[Interval], Visit),
    ) -> Result<(), Empty> {
        self.propagate_with(problem, threshold, see)
    }

    fn propagate_with<See: FnMut(&[Interval], Visit) + ?Sized>(
        &mut self,
        problem: &Problem,
        threshold: f64,
        see: &mut See,
    ) -> Result<(), Empty> {
        self.threshold = threshold;
        // A change may need a sweep for each link of a chain. Beyond that, propagation is only creeping.
        for _ in 0..30 + 2 * self.variables {
            self.evaluate_with(problem, see)?;
            if self.backward.is_empty() {
                break;
            }
            for word in (0..self.backward.word_count()).rev() {
                while let Some(slot) = self.backward.take_last(word) {
                    see(&self.values, (slot, None));
                    self.project(problem, slot)?;
                }
            }
        }
        Ok(())
    }

    /// One sweep up the tape.
    pub fn evaluate(&mut self, problem: &Problem) -> Result<(), Empty> {
        self.evaluate_with(problem, &mut unseen)
    }

    /// The same, showing each visit to `see`.
    pub fn evaluate_with<See: FnMut(&[Interval], Visit) + ?Sized>(
        &mut self,
        problem: &Problem,
        see: &mut See,
    ) -> Result<(), Empty> {
        if std::mem::take(&mut self.loaded) {
            (0..self.variables).try_for_each(|variable| self.narrow(problem, variable, problem.allowed[variable]))?;
        }
        let ops = problem.tape.ops();
        for word in 0..self.forward.word_count() {
            while let Some(slot) = self.forward.take_first(word) {
                self.work += VISIT;
                let (old, role) = (self.values[slot], problem.roles[slot]);
                let image = ops[slot].range(&self.values);
                see(&self.values, (slot, Some(image)));
                let mut new = old.intersect(image);
                if role.integer {
                    new = problem.whole_part(slot, new);
                }
                if new.is_empty() && role.required {
                    return Err(Empty);
                }
                self.values[slot] = new;
                if role.required && (role.partial || new != image) {
                    self.backward.insert(slot);
                }
                if is_notable(old, new, self.threshold) {
                    self.wake_users(problem, slot);
                }
            }
        }
        Ok(())
    }

    /// Narrows an operation's operands to what can give a value in its range.
    #[inline(always)]
    fn project(&mut self, problem: &Problem, slot: Slot) -> Result<(), Empty> {
        self.work += VISIT;
        let result = self.values[slot];
        match problem.tape.ops()[slot] {
            Op::Var | Op::Const(_) => Ok(()),
            Op::Sum(ref sum) => {
                self.work += 4 * sum.terms().len() as u64;
                self.projections.clear();
                sum.project(result, &self.values, &mut self.projections);
                (0..self.projections.len()).try_for_each(|index| {
                    let (operand, range) = self.projections[index];
                    self.narrow(problem, operand, range)
                })
            }
            Op::Mul(a, b) => {
                self.narrow(problem, a, reverse::mul(result, self.values[b], self.values[a]))?;
                self.narrow(problem, b, reverse::mul(result, self.values[a], self.values[b]))
            }
            Op::Div(a, b) => {
                self.narrow(problem, a, result * self.values[b])?;
                self.narrow(problem, b, reverse::mul(self.values[a], result, self.values[b]))
            }
            Op::Curve(curve, a) => self.narrow(problem, a, curve.reverse(result, self.values[a])),
            Op::Binary(op, a, b) => {
                let reverse = match op {
                    Binary::Min => reverse::min,
                    Binary::Max => reverse::max,
                    _ => reverse::atan2,
                };
                let (left, right) = reverse(result, self.values[a], self.values[b]);
                self.narrow(problem, a, left)?;
                self.narrow(problem, b, right)
            }
            Op::Chi(c, a, b) => {
                let reaches = |branch: Slot| !self.values[branch].intersect(result).is_empty();
                let first = reaches(a) && self.values[c].lo() <= 0.0;
                let second = reaches(b) && self.values[c].hi() > 0.0;
                let (side, branch) = match (first, second) {
                    (true, true) => return Ok(()),
                    (false, false) => return Err(Empty),
                    (true, false) => (Interval::NON_POSITIVE, a),
                    (false, true) => (Interval::NON_NEGATIVE, b),
                };
                self.narrow(problem, c, side)?;
                self.narrow(problem, branch, result)
            }
        }
    }
}

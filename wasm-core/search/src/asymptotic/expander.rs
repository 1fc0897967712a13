//! Gives each slot of a tape its series, and finds where that contradicts what is known of the slot.

use boxwise_interval::Interval;
use boxwise_model::tape::{Curve, Op, Slot, Sum};
use boxwise_model::{Binary, Unary};

use super::{Growth, LEAST_SCALE, Series};
use crate::problem::Problem;
use crate::ranges::Empty;

/// The work of giving one operation its series, in the simplex's units.
const EXPANSION_WORK: u64 = 1000;

/// The series of a tape's slots, and the space that finding them reuses.
pub(crate) struct Expander {
    /// The range of the quantity that grows.
    pub t: Interval,
    /// The slots whose series is given rather than computed.
    pub given: Vec<(Slot, Series)>,
    /// Whether a series is kept even where it has no bounds and the slot's range has.
    pub prefers_growth: bool,
    pub series: Vec<Series>,
    /// What the series and what was known allow each slot.
    pub ranges: Vec<Interval>,
    pub work: u64,
}

impl Expander {
    pub fn new(problem: &Problem) -> Self {
        let slots = problem.tape.ops().len();
        let (series, ranges) = (vec![Series::default(); slots], vec![Interval::ENTIRE; slots]);
        Self { t: Interval::ENTIRE, given: Vec::new(), prefers_growth: false, series, ranges, work: 0 }
    }

    /// Whether every row is met wherever it is defined on a box, by the series in one variable that goes to infinity.
    pub fn holds_far_out(problem: &Problem, bounds: &[Interval]) -> bool {
        let is_far = |&variable: &usize| !bounds[variable].is_bounded() && bounds[variable].mig() >= LEAST_SCALE;
        (0..bounds.len()).filter(is_far).any(|variable| {
            let (mut expander, sign) = (Self::new(problem), 1f64.copysign(bounds[variable].hi()));
            expander.t = bounds[variable].abs();
            expander.given.push((variable, Series::term(Growth::LINEAR, Interval::point(sign))));
            let mut known = expander.ranges.clone();
            known[..bounds.len()].copy_from_slice(bounds);
            expander.expand(problem, &known).is_ok()
                && problem.rows.iter().enumerate().all(|(at, row)| problem.satisfies(at, expander.ranges[row.slot]))
        })
    }

    /// Expands every slot. It fails if no point with the given series has each slot defined and within `known`.
    pub fn expand(&mut self, problem: &Problem, known: &[Interval]) -> Result<(), Empty> {
        for (slot, op) in problem.tape.ops().iter().enumerate() {
            self.work += EXPANSION_WORK;
            let natural = op.range(&self.ranges).intersect(known[slot]);
            let given = self.given.iter().find(|given| given.0 == slot).map(|given| given.1.clone());
            let is_given = given.is_some();
            let series = given.or_else(|| self.operation(problem, op)).unwrap_or_else(|| Series::constant(natural));
            let own = series.range(self.t);
            let mut range = own.intersect(natural);
            if range == Interval::ZERO && series.strict_sign(self.t).is_some() {
                range = Interval::EMPTY;
            }
            if range.is_empty() && problem.roles[slot].required {
                return Err(Empty);
            }
            // A series without bounds, of a slot that has them, has lost track of something.
            let is_lost =
                range.is_empty() || (range.is_bounded() && !own.is_bounded() && !is_given && !self.prefers_growth);
            self.series[slot] = if is_lost { Series::constant(range) } else { series };
            self.ranges[slot] = range;
        }
        Ok(())
    }

    fn operation(&self, problem: &Problem, op: &Op) -> Option<Series> {
        let (t, series) = (self.t, &self.series);
        let mut is_defined = true;
        op.for_each_operand(|operand| is_defined &= !self.ranges[operand].is_empty());
        match *op {
            Op::Chi(condition, a, _) if self.ranges[condition].hi() <= 0.0 => Some(series[a].clone()),
            Op::Chi(condition, _, b) if self.ranges[condition].lo() > 0.0 => Some(series[b].clone()),
            _ if !is_defined => None,
            Op::Sum(ref sum) => Some(self.sum(problem, sum)),
            Op::Mul(a, b) => Some(series[a].times(&series[b], t)),
            Op::Div(a, b) => Some(series[a].times(&self.reciprocal(b), t)),
            Op::Curve(curve, a) => series[a].apply(curve, t),
            Op::Binary(op @ (Binary::Min | Binary::Max), a, b) => {
                let order = series[a].clone().plus(-Interval::ONE, &series[b], t).strict_sign(t)?;
                Some(series[if order.is_gt() == (op == Binary::Max) { a } else { b }].clone())
            }
            Op::Var | Op::Const(_) | Op::Binary(..) | Op::Chi(..) => None,
        }
    }

    /// One over a slot, wherever that is not zero.
    pub fn reciprocal(&self, slot: Slot) -> Series {
        match self.series[slot].is_vague() && !self.prefers_growth {
            true => Series::constant(self.ranges[slot].recip()),
            false => self.series[slot].powi(-1, self.t),
        }
    }

    /// Where `x` is large but may be small beside `t`, the series of `x⁴` does not outweigh that of `x³`. So each power
    /// of such a base is taken as a multiple of its highest.
    fn sum(&self, problem: &Problem, sum: &Sum) -> Series {
        let as_power = |slot: Slot| match problem.tape.ops()[slot] {
            Op::Curve(Curve::Powi(n), base) => (base, n),
            Op::Curve(Curve::Unary(Unary::Sqr), base) => (base, 2),
            _ => (slot, 1),
        };
        let mut factors = sum.coefficients().to_vec();
        for (index, term) in sum.terms().iter().enumerate() {
            let (base, exponent) = as_power(term.slot);
            if !self.series[base].is_vague() || self.ranges[base].contains(0.0) {
                continue;
            }
            let powers = sum.terms().iter().map(|term| as_power(term.slot)).enumerate();
            let highest = powers.filter(|(_, power)| power.0 == base).max_by_key(|(_, power)| power.1);
            if let Some((other, (_, top))) = highest.filter(|&(other, _)| other != index) {
                let moved = std::mem::replace(&mut factors[index], Interval::ZERO);
                factors[other] += moved * self.ranges[base].powi(exponent.saturating_sub(top));
            }
        }
        let terms = sum.terms().iter().zip(factors);
        terms
            .fold(Series::constant(sum.constant()), |total, (term, by)| total.plus(by, &self.series[term.slot], self.t))
    }
}

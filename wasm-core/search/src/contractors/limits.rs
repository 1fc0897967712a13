//! Cuts off the far part of an unbounded range, and the part next to a pole, by the limits of the functions there.
//!
//! For a scale `T`, the points of a box with some `|x| ≥ T`, or with a divisor under `1/T`, are described by series in a
//! quantity `t ≥ T`. If a constraint or the ceiling on the cost fails for every such `t`, none of those points is a
//! solution. Where several variables are unbounded, `t` is the largest magnitude among them, and each other one is `u·t`
//! for some `u` in `[-1, 1]`. The cube of those directions is bisected until each part is refuted. The same goes for
//! several variables that reach a pole together, with `u/t`.

use boxwise_interval::{Interval, round};
use boxwise_model::Unary;
use boxwise_model::tape::{Curve, Op, Slot};

use super::Occasional;
use crate::asymptotic::{Definitions, Expander, Growth, LEAST_SCALE, Series};
use crate::problem::{Problem, is_vast};
use crate::ranges::Empty;
use crate::workspace::Workspace;

/// The scales that are tried, besides that at which the box begins. The last is not vast, so a range is cut only once.
const SCALES: [f64; 6] = [LEAST_SCALE, 16.0, 256.0, 4096.0, 1e6, 1e9];
/// The most unbounded variables that are followed together. The directions to try grow exponentially with them.
const MAX_JOINT: usize = 6;
/// The most boxes of directions for one variable and sign, and the narrowest.
const MAX_DIRECTIONS: usize = 150;
const LEAST_DIRECTION: f64 = 1.0 / 300.0;
/// The longest tape. A call expands it several times for each variable.
const MAX_OPERATIONS: usize = 500;

/// The contractor `limits`.
pub(crate) struct Limits {
    expander: Expander,
    definitions: Definitions,
    /// The slots at whose zero an operation has a pole.
    divisors: Vec<Slot>,
}

/// The slots at whose zero some operation that every solution needs is undefined, and without bound nearby.
fn divisors(problem: &Problem) -> Vec<Slot> {
    let required = problem.tape.ops().iter().zip(&problem.roles).filter(|(_, role)| role.required);
    let divisor = |op: &Op| match *op {
        Op::Div(_, slot) | Op::Curve(Curve::Powi(..0) | Curve::Unary(Unary::Ln), slot) => Some(slot),
        Op::Curve(Curve::Powf(exponent), slot) if exponent.hi() < 0.0 => Some(slot),
        _ => None,
    };
    // A power vanishes where its base does, which says more.
    let base = |slot: Slot| match problem.tape.ops()[slot] {
        Op::Curve(Curve::Powi(1..) | Curve::Unary(Unary::Sqr | Unary::Sqrt), base) => base,
        _ => slot,
    };
    let mut divisors: Vec<Slot> = required.filter_map(|(op, _)| divisor(op)).map(base).collect();
    divisors.sort_unstable();
    divisors.dedup();
    divisors
}

/// The least scale, from `start` on, that `refutes` accepts. It is asked for the largest first, as that is the easiest.
fn least_scale(start: f64, mut refutes: impl FnMut(f64) -> bool) -> Option<f64> {
    let scales: Vec<f64> = (start >= LEAST_SCALE)
        .then_some(start)
        .into_iter()
        .chain(SCALES.into_iter().filter(|&scale| scale > start))
        .collect();
    let (&largest, smaller) = scales.split_last()?;
    refutes(largest).then(|| smaller.iter().copied().find(|&scale| refutes(scale)).unwrap_or(largest))
}

impl Limits {
    pub fn new(problem: &Problem) -> Self {
        let (expander, definitions) = (Expander::new(problem), Definitions::new(problem));
        Self { expander, definitions, divisors: divisors(problem) }
    }

    /// Whether it has anything to do on a box with these ranges for the slots.
    pub fn suits(problem: &Problem, ranges: &[Interval]) -> bool {
        ranges.len() <= MAX_OPERATIONS
            && (ranges[..problem.size()].iter().any(|&range| is_vast(range))
                || divisors(problem).into_iter().any(|divisor| ranges[divisor].contains(0.0)))
    }

    /// Whether no solution has the given series with `t` in this range.
    fn refutes(&mut self, problem: &Problem, node: &Workspace, t: Interval) -> bool {
        self.expander.t = t;
        t.is_empty() || self.definitions.expand(problem, &mut self.expander, node.ranges.all()).is_err()
    }

    /// Narrows every slot to its series' range, for a `t` whose range covers the whole box.
    fn enclose(&mut self, problem: &Problem, node: &mut Workspace, t: Interval) -> Result<(), Empty> {
        self.expander.t = t;
        self.definitions.expand(problem, &mut self.expander, node.ranges.all())?;
        self.expander.ranges.iter().enumerate().try_for_each(|(slot, &range)| node.ranges.narrow(problem, slot, range))
    }

    /// Follows one variable to infinity in one direction, with the others in their ranges.
    fn cut_tail(&mut self, problem: &Problem, node: &mut Workspace, variable: usize, sign: f64) -> Result<(), Empty> {
        let range = node.ranges.bounds()[variable] * sign;
        if !is_vast(range) || range.hi() < LEAST_SCALE {
            return Ok(());
        }
        self.expander.given = vec![(variable, Series::term(Growth::LINEAR, Interval::point(sign)))];
        match least_scale(range.lo(), |scale| self.refutes(problem, node, Interval::new(scale, range.hi()))) {
            Some(scale) if scale <= range.lo() => Err(Empty),
            Some(scale) => node.ranges.narrow(problem, variable, Interval::new(f64::NEG_INFINITY, scale) * sign),
            None if range.lo() >= LEAST_SCALE => self.enclose(problem, node, range),
            None => Ok(()),
        }
    }

    /// Follows several variables to infinity together.
    fn cut_jointly(&mut self, problem: &Problem, node: &mut Workspace, variables: &[usize]) -> Result<(), Empty> {
        let start = variables.iter().map(|&variable| node.ranges.bounds()[variable].mig()).fold(0.0, f64::max);
        let beyond = |scale: f64| Interval::new(scale, f64::INFINITY);
        let scale =
            least_scale(start, |scale| self.refutes_faces(problem, node, variables, Growth::LINEAR, beyond(scale)));
        match scale {
            Some(scale) if scale <= start => Err(Empty),
            Some(scale) => {
                variables.iter().try_for_each(|&at| node.ranges.narrow(problem, at, Interval::new(-scale, scale)))
            }
            None => Ok(()),
        }
    }

    /// Follows the variables of a divisor to zero together, where the box lies around that corner.
    fn cut_corner(&mut self, problem: &Problem, node: &mut Workspace, divisor: Slot) -> Result<(), Empty> {
        let (ops, bounds) = (problem.tape.ops(), node.ranges.bounds());
        let mut is_under = vec![false; divisor + 1];
        is_under[divisor] = true;
        for slot in (0..=divisor).rev() {
            if is_under[slot] {
                ops[slot].for_each_operand(|operand| is_under[operand] = true);
            }
        }
        let variables: Vec<usize> =
            (0..problem.size().min(divisor)).filter(|&at| is_under[at] && bounds[at].contains(0.0)).collect();
        let reach = variables.iter().map(|&variable| bounds[variable].mag()).fold(0.0, f64::max);
        if !(2..=MAX_JOINT).contains(&variables.len()) || reach > 1.0 / LEAST_SCALE {
            return Ok(());
        }
        // The corner itself is in no face, so it must be the pole.
        let mut at_corner = node.ranges.all().to_vec();
        variables.iter().for_each(|&variable| at_corner[variable] = Interval::ZERO);
        (problem.size()..=divisor).for_each(|slot| at_corner[slot] = ops[slot].range(&at_corner));
        let is_refuted = at_corner[divisor].is_subset(Interval::ZERO)
            && self.refutes_faces(problem, node, &variables, Growth::RECIPROCAL, Interval::new(0.0, reach));
        if is_refuted { Err(Empty) } else { Ok(()) }
    }

    /// Whether no solution has the largest magnitude among the variables in this range. That magnitude is `t` if it grows
    /// like `t`, and else `1/t`.
    fn refutes_faces(
        &mut self,
        problem: &Problem,
        node: &Workspace,
        variables: &[usize],
        growth: Growth,
        sizes: Interval,
    ) -> bool {
        let mut faces = (0..variables.len()).flat_map(|largest| [(largest, 1.0), (largest, -1.0)]);
        faces.all(|(largest, sign)| {
            let size = (node.ranges.bounds()[variables[largest]] * sign).intersect(sizes);
            size.hi() <= 0.0 || self.refutes_face(problem, node, variables, (largest, sign), (growth, size))
        })
    }

    /// The same for the solutions at which one of the variables, with this sign, is the largest.
    fn refutes_face(
        &mut self,
        problem: &Problem,
        node: &Workspace,
        variables: &[usize],
        (largest, sign): (usize, f64),
        (growth, size): (Growth, Interval),
    ) -> bool {
        let bounds = node.ranges.bounds();
        let t = if growth == Growth::LINEAR {
            size
        } else {
            size.recip().intersect(Interval::new(LEAST_SCALE, f64::INFINITY))
        };
        let direction = |&variable: &usize| (bounds[variable] / size).intersect(Interval::new(-1.0, 1.0));
        let mut open = vec![variables.iter().map(direction).collect::<Vec<_>>()];
        open[0][largest] = Interval::point(sign);
        for _ in 0..MAX_DIRECTIONS {
            let Some(mut directions) = open.pop() else { return true };
            let series = directions.iter().map(|&direction| Series::term(growth, direction));
            self.expander.given = variables.iter().copied().zip(series).collect();
            if directions.iter().any(|direction| direction.is_empty()) || self.refutes(problem, node, t) {
                continue;
            }
            // A divisor whose direction may be zero can be taken by its range, or by its growth. Either may tell.
            self.expander.prefers_growth = true;
            let is_refuted = !self.divisors.is_empty() && self.refutes(problem, node, t);
            self.expander.prefers_growth = false;
            if is_refuted {
                continue;
            }
            let wider =
                |best: usize, at: usize| if directions[at].width() > directions[best].width() { at } else { best };
            let widest = (0..directions.len()).fold(0, wider);
            let whole = directions[widest];
            if whole.width() < LEAST_DIRECTION {
                return false;
            }
            directions[widest] = Interval::new(whole.lo(), whole.mid());
            open.push(directions.clone());
            directions[widest] = Interval::new(whole.mid(), whole.hi());
            open.push(directions);
        }
        open.is_empty()
    }

    /// Gives a divisor the series `sign/t`, and likewise its variable if it is a line in one.
    fn approach(&mut self, problem: &Problem, divisor: Slot, sign: f64) {
        let small = Series::term(Growth::RECIPROCAL, Interval::point(sign));
        self.expander.given.clear();
        if let Op::Sum(sum) = &problem.tape.ops()[divisor]
            && let ([term], &[factor]) = (sum.terms(), sum.coefficients())
        {
            // Two terms need no truncation, so any range will do for `t`.
            let (zero, slope) = ((-sum.constant()).div_tight(factor), Interval::ONE.div_tight(factor));
            self.expander.given.push((term.slot, Series::constant(zero).plus(slope, &small, Interval::ENTIRE)));
        }
        self.expander.given.push((divisor, small));
    }

    /// Follows a divisor to zero from each side. Zero itself is no solution.
    fn cut_pole(&mut self, problem: &Problem, node: &mut Workspace, divisor: Slot) -> Result<(), Empty> {
        let range = node.ranges.all()[divisor];
        // What is left of the divisor's range, and the hull of each slot's range on the sides that are left.
        let (mut left, mut hull) = (Interval::EMPTY, vec![Interval::EMPTY; node.ranges.all().len()]);
        for sign in [1.0, -1.0].into_iter().filter(|&sign| (range * sign).hi() > 0.0) {
            let reach = (range * sign).hi();
            let start = round::div_down(1.0, reach);
            let beyond = |scale: f64| Interval::new(scale, f64::INFINITY);
            self.approach(problem, divisor, sign);
            let nearest = match least_scale(start, |scale| self.refutes(problem, node, beyond(scale))) {
                Some(scale) if scale <= start => continue,
                Some(scale) => round::div_down(1.0, scale),
                None => 0.0,
            };
            left = left.hull(Interval::new(nearest, reach) * sign);
            if start >= LEAST_SCALE && self.refutes(problem, node, beyond(start)) {
                continue;
            }
            let ranges = if start >= LEAST_SCALE { &self.expander.ranges } else { node.ranges.all() };
            hull.iter_mut().zip(ranges).for_each(|(hull, range)| *hull = hull.hull(*range));
        }
        node.ranges.narrow(problem, divisor, left)?;
        hull.iter().enumerate().try_for_each(|(slot, &range)| node.ranges.narrow(problem, slot, range))
    }

    fn run(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        for variable in 0..problem.size() {
            [1.0, -1.0].into_iter().try_for_each(|sign| self.cut_tail(problem, node, variable, sign))?;
        }
        // A variable that only occurs linearly in equations is defined by the others, and may grow faster than they do.
        let vast: Vec<usize> = (0..problem.size()).filter(|&at| is_vast(node.ranges.bounds()[at])).collect();
        let nonlinear: Vec<usize> = vast.iter().copied().filter(|&at| problem.roles[at].nonlinear).collect();
        let groups = [Some(&vast), Some(&nonlinear).filter(|group| group.len() < vast.len())];
        for group in groups.into_iter().flatten().filter(|group| (2..=MAX_JOINT).contains(&group.len())) {
            if group.iter().all(|&at| is_vast(node.ranges.bounds()[at])) {
                self.cut_jointly(problem, node, group)?;
            }
        }
        for at in 0..self.divisors.len() {
            if node.ranges.all()[self.divisors[at]].contains(0.0) {
                self.cut_pole(problem, node, self.divisors[at])?;
                self.cut_corner(problem, node, self.divisors[at])?;
            }
        }
        Ok(())
    }
}

impl Occasional for Limits {
    const NEEDS: &str = "it needs a short model, and an unbounded range or a pole in the box";

    fn applies(&self, node: &Workspace) -> bool {
        let ranges = node.ranges.all();
        let has_pole = || self.divisors.iter().any(|&divisor| ranges[divisor].contains(0.0));
        ranges.len() <= MAX_OPERATIONS && (node.ranges.is_vast() || has_pole())
    }

    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let result = self.run(problem, node);
        node.ranges.work += std::mem::take(&mut self.expander.work);
        result
    }
}

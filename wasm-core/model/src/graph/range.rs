//! The set of values that a folded thick constant takes.
//!
//! Each end is enclosed between a bound from interval arithmetic and a value that is attained. Where no unknown enters
//! twice, the operands of each operation are independent, so its value at any corner of their ranges is attained. Where
//! that leaves an end wide, branch and bound over the unknowns narrows it. The numbers between the ends are attained too
//! if every operation is continuous, by the intermediate value theorem.

use boxwise_interval::Interval;

use super::constants::tight;
use super::set::{End, Members};
use super::thick::{Derivation, Source};
use super::{Binary, Graph, Id, Node, Set, Unary};

/// An end is narrowed until its width is this share of the constant's size, which is a few thousand floats.
const PRECISION: f64 = 1e-12;
/// The most operations spent on one end: about a millisecond. They narrow that of `c*(1-c)` to a millionth.
const MAX_EFFORT: usize = 100_000;

/// An enclosure of an end, which also holds a value that is attained.
#[derive(Clone, Copy)]
struct Extreme {
    value: Interval,
    is_infinite: bool,
}

impl Extreme {
    fn finite(value: Interval) -> Self {
        Self { value, is_infinite: false }
    }

    /// The low end and the high end.
    fn of(set: Set) -> [Self; 2] {
        let beyond = Interval::new(f64::MAX, f64::INFINITY);
        let end =
            |end: Option<End>, value| end.map_or(Self { value, is_infinite: true }, |end| Self::finite(end.value));
        [end(set.low, -beyond), end(set.high, beyond)]
    }
}

/// A derivation whose last constant is studied as a function of its unknowns.
struct Function<'a> {
    graph: &'a Graph,
    derivation: &'a Derivation,
}

impl Graph {
    /// The values of the last constant of a derivation. What narrowing its ends costs is taken from `effort`.
    pub(crate) fn range(&mut self, derivation: &Derivation, effort: &mut usize) -> Set {
        let function = Function { graph: self, derivation };
        let Some(&root) = derivation.ids.last() else { return Set::ENTIRE };
        if let Source::Unknown(set) = function.source(root) {
            return set;
        }
        let (members, whole) = (function.members(root), function.value(root));
        let [mut low, mut high] = if derivation.has_repeats { [Extreme::finite(whole); 2] } else { function.corners() };
        for (end, sign) in [(&mut low, 1.0), (&mut high, -1.0)] {
            let enough = if whole.is_bounded() { PRECISION * whole.mag() } else { PRECISION * end.value.mig() };
            if !end.is_infinite && end.value.width() > enough {
                end.value = function.least(sign, end.value * sign, enough, effort) * sign;
            }
        }
        let [low, high] = [low, high]
            .map(|Extreme { value, is_infinite }| (!is_infinite).then(|| End { id: self.constant(value), value }));
        Set { low, high, members }
    }
}

impl Function<'_> {
    fn source(&self, id: Id) -> Source {
        self.graph.thick[&id].source
    }

    fn value(&self, id: Id) -> Interval {
        self.graph.value(id).unwrap_or(Interval::ENTIRE)
    }

    /// The place of a thick constant in the derivation.
    fn place(&self, id: Id) -> Option<usize> {
        self.derivation.ids.binary_search(&id).ok()
    }

    fn members(&self, root: Id) -> Members {
        let mut jumps = self.derivation.ids.iter().copied().filter(|&id| self.may_jump(id));
        match (jumps.next(), self.source(root)) {
            (None, _) => Members::All,
            // The root is last, so its operand runs through an interval, and it steps through every whole number.
            (Some(first), Source::Folded(Node::Unary(..))) if first == root => Members::Whole,
            _ => Members::Uncertain,
        }
    }

    /// Whether a constant may skip values, or have none. Each operation is defined on its operands, or it would not have
    /// been folded, so poles need no test.
    fn may_jump(&self, id: Id) -> bool {
        match self.source(id) {
            Source::Unknown(set) => set.members != Members::All || self.graph.is_empty(set) != Some(false),
            Source::Folded(Node::Unary(Unary::Floor | Unary::Ceil | Unary::Sign, _) | Node::Chi(..)) => true,
            Source::Folded(Node::Binary(Binary::Atan2, y, x)) => {
                self.value(y).contains(0.0) && self.value(x).lo() < 0.0
            }
            Source::Folded(_) => false,
        }
    }

    /// The ends of a derivation without repeats, from the corners of each operation in turn.
    fn corners(&self) -> [Extreme; 2] {
        let mut ends: Vec<[Extreme; 2]> = Vec::with_capacity(self.derivation.ids.len());
        for &id in &self.derivation.ids {
            let of = |id: Id| self.place(id).map_or([Extreme::finite(self.value(id)); 2], |place| ends[place]);
            ends.push(match self.source(id) {
                Source::Unknown(set) => Extreme::of(set),
                Source::Folded(node) => corners_of(node, self.value(id), of),
            });
        }
        ends[ends.len() - 1]
    }

    /// Narrows an enclosure of the least value of `sign` times the constant. Each round halves, along one unknown, the
    /// boxes that may hold a value under the least so far.
    fn least(&self, sign: f64, known: Interval, enough: f64, effort: &mut usize) -> Interval {
        let sets: Vec<Set> = self.graph.unknowns(self.derivation).map(|(_, set)| set).collect();
        let samplers: Vec<_> = sets.iter().map(|&set| self.sampler(set)).collect();
        let (mut lower, mut upper, mut allowed) = (known.lo(), known.hi(), MAX_EFFORT);
        let mut boxes = vec![sets.iter().map(|set| set.hull()).collect::<Vec<_>>()];
        for axis in (0..sets.len()).cycle() {
            // Each box is evaluated whole and at three points.
            let cost = 4 * boxes.len() * self.derivation.ids.len();
            if upper - lower <= enough || cost > allowed.min(*effort) {
                break;
            }
            (allowed, *effort) = (allowed - cost, *effort - cost);
            for (part, at) in
                boxes.iter().flat_map(|part| [Interval::lo, Interval::mid, Interval::hi].map(|at| (part, at)))
            {
                let sample = self.enclose(samplers.iter().zip(part).map(|(near, &side)| near(at(side)))) * sign;
                upper = if sample.is_empty() { upper } else { upper.min(sample.hi()) };
            }
            let mut floor = upper.min(f64::MAX);
            boxes.retain(|part| {
                let bound = (self.enclose(part.iter().copied()) * sign).lo();
                floor = floor.min(bound);
                bound < upper
            });
            lower = lower.max(floor);
            if boxes.is_empty() {
                break;
            }
            boxes = boxes.into_iter().flat_map(|part| halves(part, axis)).collect();
        }
        Interval::new(lower, upper)
    }

    /// Gives an enclosure of some member of a set, near a float.
    fn sampler(&self, set: Set) -> impl Fn(f64) -> Interval + use<> {
        let inner = if set.members == Members::All { set.inner() } else { Interval::EMPTY };
        let [low, high] = Extreme::of(set).map(|end| end.value);
        move |at| match () {
            () if at.is_finite() && inner.contains(at) => Interval::point(at),
            () if at <= low.hi() => low,
            () => high,
        }
    }

    /// Encloses the constant, given enclosures of the unknowns in their order.
    fn enclose(&self, mut unknowns: impl Iterator<Item = Interval>) -> Interval {
        let mut values: Vec<Interval> = Vec::with_capacity(self.derivation.ids.len());
        for &id in &self.derivation.ids {
            values.push(match self.source(id) {
                Source::Unknown(_) => unknowns.next().unwrap_or(Interval::ENTIRE),
                Source::Folded(node) => tight(node, |id| self.place(id).map_or(self.value(id), |place| values[place])),
            });
        }
        values[values.len() - 1]
    }
}

/// The ends of an operation on independent operands. `value` encloses all its results.
fn corners_of(node: Node, value: Interval, ends: impl Fn(Id) -> [Extreme; 2]) -> [Extreme; 2] {
    use {Binary::*, Unary::*};
    // With one of these, an infinite operand and a result that is huge on one side mean that the result has no bound.
    let keeps_infinity = matches!(node, Node::Unary(Neg | Abs | Sqr, _) | Node::Binary(Add | Sub | Mul | Div, ..));
    let (mut least, mut greatest, mut is_infinite) = (value.hi(), value.lo(), [false; 2]);
    for corner in 0..1_usize << node.operands().count() {
        let end = |id: Id| ends(id)[corner >> node.operands().position(|other| other == id).unwrap_or(0) & 1];
        let result = tight(node, |id| end(id).value);
        if result.is_empty() {
            continue;
        }
        (least, greatest) = (least.min(result.hi()), greatest.max(result.lo()));
        if keeps_infinity && node.operands().any(|id| end(id).is_infinite) && !result.is_bounded() {
            is_infinite = [is_infinite[0] || result.hi() < 0.0, is_infinite[1] || result.lo() > 0.0];
        }
    }
    let values = [Interval::new(value.lo(), least), Interval::new(greatest, value.hi())];
    [0, 1].map(|side| Extreme { value: values[side], is_infinite: is_infinite[side] })
}

fn halves(whole: Vec<Interval>, axis: usize) -> [Vec<Interval>; 2] {
    let (side, mut halves) = (whole[axis], [whole.clone(), whole]);
    (halves[0][axis], halves[1][axis]) = (Interval::new(side.lo(), side.mid()), Interval::new(side.mid(), side.hi()));
    halves
}

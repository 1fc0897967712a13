//! A polytope as it is shown: its rows by what they stand for, and its projection on two slots. Nothing here is relied
//! on for a proof, or changes the polytope's own simplex.

use boxwise_interval::Interval;
use boxwise_model::tape::{Op, Slot};
use boxwise_simplex::{Simplex, Status};

use super::{Origin, Polytope};
use crate::inside::{Note, Plane, Probe, tame};
use crate::problem::Problem;

/// The points at which an operation's graph is sampled.
const SAMPLES: u32 = 48;
/// A corner that stands out by less than this share of the box is left out of a projection.
const FLAT: f64 = 1e-6;
const MAX_CORNERS: usize = 200;

impl Polytope {
    #[cold]
    pub(super) fn log_row(&mut self, terms: &mut dyn Iterator<Item = (Slot, f64)>, range: Interval, origin: Origin) {
        let terms = terms.filter(|(_, factor)| *factor != 0.0).map(|(slot, factor)| (slot, tame(factor))).collect();
        self.log.get_or_insert_default().push((origin, Plane(terms, range)));
    }

    /// Reports the rows of a new polytope, or else the tangents that have been added, and what it now looks like.
    #[cold]
    pub fn show(&mut self, problem: &Problem, ranges: &[Interval], probe: &mut Probe, is_new: bool) {
        let rows = self.log.replace(Vec::new()).unwrap_or_default();
        let tangents = if is_new { 0 } else { rows.len() };
        let mut groups: Vec<(Origin, Vec<Plane>)> = Vec::new();
        for (origin, plane) in rows.into_iter().filter(|_| is_new) {
            match groups.iter_mut().rfind(|(other, _)| *other == origin) {
                Some((_, planes)) => planes.push(plane),
                None => groups.push((origin, vec![plane])),
            }
        }
        for (origin, planes) in groups {
            let note = match origin {
                Origin::Operation(slot) => Note::Envelope(slot, planes, graph(&problem.tape.ops()[slot], ranges)),
                Origin::Root(root) => Note::Planes(Some(root), planes),
                Origin::Target(_) | Origin::Other => Note::Planes(None, planes),
            };
            probe.note(problem, ranges, note);
        }
        if is_new || tangents > 0 {
            let corners = self.project(probe.axes, &mut probe.allowance);
            let rows = self.origins.len() + usize::from(self.contradicted);
            probe.note(problem, ranges, Note::Polytope(rows, tangents, corners));
        }
    }

    /// Reports what a linear program has proved of `sign` times a slot.
    #[cold]
    pub fn show_bound(
        &self,
        problem: &Problem,
        ranges: &[Interval],
        probe: &mut Probe,
        (slot, sign): (Slot, f64),
        lower: Option<f64>,
    ) {
        let side = lower.map_or(Interval::EMPTY, |lower| Interval::new(lower, f64::INFINITY));
        let vertex = (lower.is_some() && self.has_vertex).then(|| probe.axes.map(|axis| tame(self.value(axis))));
        probe.note(problem, ranges, Note::Bounded(slot, if sign > 0.0 { side } else { -side }, vertex));
    }

    /// The corners of the projection, counterclockwise: none if it is empty. Each edge is pushed outward by a linear
    /// program until none gives way. It fails where a slot is unbounded, or the allowance runs out.
    fn project(&self, axes: [Slot; 2], allowance: &mut u64) -> Option<Vec<[f64; 2]>> {
        let forms = axes.map(|slot| &self.forms[slot]);
        if self.contradicted {
            return Some(Vec::new());
        }
        if forms.iter().any(|form| !form.error.is_finite()) {
            return None;
        }
        // Both coordinates are scaled to [-1, 1].
        let entries = |axis: usize| {
            let form = forms[axis];
            self.entries[form.entries.clone()].iter().map(move |&(at, value)| (at as usize, value / form.norm))
        };
        let mut simplex = Simplex::default();
        simplex.reset(self.columns.len());
        for (entries, lo, hi) in (0..self.origins.len()).map(|row| self.simplex.row(row)) {
            simplex.add_row(entries, lo, hi);
        }
        let mut farthest = |direction: [f64; 2]| {
            let mut cost = vec![0.0; self.columns.len()];
            (0..2).for_each(|axis| entries(axis).for_each(|(at, value)| cost[at] -= direction[axis] * value));
            let cost: Vec<_> = (0..).zip(cost).filter(|(_, value)| *value != 0.0).collect();
            let status = simplex.minimize(&cost, f64::NEG_INFINITY);
            *allowance = allowance.saturating_sub(simplex.take_work());
            let at = |axis| entries(axis).map(|(at, value)| value * simplex.point()[at]).sum::<f64>();
            if status == Status::Optimal && *allowance > 0 { Ok([0, 1].map(at)) } else { Err(status) }
        };
        let mut corners = Vec::new();
        for direction in [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]] {
            match farthest(direction) {
                Ok(corner) => corners.push(corner),
                Err(status) => return (status == Status::Infeasible).then(Vec::new),
            }
        }
        let mut edge = 0;
        while edge < corners.len() && corners.len() < MAX_CORNERS {
            let ([x, y], next) = (corners[edge], corners[(edge + 1) % corners.len()]);
            let (dx, dy) = (next[0] - x, next[1] - y);
            let length = dx.abs() + dy.abs();
            let corner = if length > FLAT { farthest([dy / length, -dx / length]).ok()? } else { next };
            match (corner[0] - x) * dy - (corner[1] - y) * dx > FLAT * length {
                true => corners.insert(edge + 1, corner),
                false => edge += 1,
            }
        }
        let unscaled = |corner: [f64; 2]| [0, 1].map(|axis| tame(forms[axis].center + forms[axis].norm * corner[axis]));
        Some(corners.into_iter().map(unscaled).collect())
    }
}

/// Points of an operation's graph over its operand's range, if it has just one.
fn graph(op: &Op, ranges: &[Interval]) -> Vec<[f64; 2]> {
    let &Op::Curve(curve, operand) = op else { return Vec::new() };
    let range = ranges[operand];
    let along = (0..=SAMPLES).map(|at| range.lo() + (range.hi() - range.lo()) * f64::from(at) / f64::from(SAMPLES));
    along.map(|x| [x, curve.value(x)]).filter(|[x, y]| x.is_finite() && y.is_finite()).collect()
}

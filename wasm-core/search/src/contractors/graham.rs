//! The cuts of Graham-TEC: edges of the convex hull of a subtree's leaves, projected on each pair of variables.
//!
//! The scan (Graham, 1972) runs in floats and only picks directions. A cut's bound is the extreme over every leaf in
//! interval arithmetic, so it holds whatever the direction.

use boxwise_interval::Interval;
use boxwise_model::tape::Slot;

use super::tec::Leaf;
use crate::problem::Problem;
use crate::trace::Plane;

/// The most variables whose pairs are examined.
const MAX_AXES: usize = 50;

/// One side of the hull: a slot, and 1 for its upper bound or -1 for its lower.
type Side = (Slot, f64);

/// Appends the cuts that take at least the share `gamma` off both sides of a corner of `hull`. Gives the work done.
pub(super) fn learn(problem: &Problem, leaves: &[Leaf], hull: &[Interval], gamma: f64, planes: &mut Vec<Plane>) -> u64 {
    // How far a leaf keeps from a side, as a share of the hull's width.
    let gap = |leaf: &Leaf, (slot, sign): Side| {
        let (range, whole) = (leaf.ranges[slot], hull[slot]);
        (if sign > 0.0 { whole.hi() - range.hi() } else { range.lo() - whole.lo() }) / whole.width()
    };
    let varies = |&slot: &Slot| {
        (1e-150..1e150).contains(&hull[slot].width())
            && leaves.iter().any(|leaf| leaf.ranges[slot].width() < (1.0 - gamma) * hull[slot].width())
    };
    let cost = problem.cost.filter(|&cost| cost >= problem.size());
    let axes: Vec<Slot> = cost.into_iter().chain(0..problem.size()).filter(varies).take(MAX_AXES).collect();
    let sides: Vec<Side> = axes.iter().flat_map(|&slot| [(slot, 1.0), (slot, -1.0)]).collect();
    let mut points = Vec::new();
    for (index, &a) in sides.iter().enumerate() {
        for &b in sides[index + 1..].iter().filter(|b| b.0 != a.0) {
            points.clear();
            points.extend(leaves.iter().map(|leaf| (gap(leaf, a), gap(leaf, b))));
            if points.iter().any(|&(u, v)| u < gamma && v < gamma) {
                continue;
            }
            keep_front(&mut points);
            for edge in points.windows(2) {
                let (along_u, along_v) = (edge[0].1 - edge[1].1, edge[1].0 - edge[0].0);
                if along_u * edge[0].0 + along_v * edge[0].1 < gamma * along_u.max(along_v) {
                    continue;
                }
                let terms =
                    [(a, along_u), (b, along_v)].map(|((slot, sign), by)| (slot, sign * by / hull[slot].width()));
                let reach = |leaf: &Leaf| leaf.ranges[a.0] * terms[0].1 + leaf.ranges[b.0] * terms[1].1;
                let bound = leaves.iter().fold(f64::NEG_INFINITY, |most, leaf| most.max(reach(leaf).hi()));
                planes.extend(bound.is_finite().then_some(Plane { terms, bound }));
            }
        }
    }
    (10 * sides.len() * sides.len() * leaves.len()) as u64
}

/// Keeps the vertices of the convex hull that face the origin, with the first coordinate rising.
fn keep_front(points: &mut Vec<(f64, f64)>) {
    points.sort_by(|p, q| p.0.total_cmp(&q.0).then(p.1.total_cmp(&q.1)));
    let turns_left =
        |o: (f64, f64), p: (f64, f64), q: (f64, f64)| (p.0 - o.0) * (q.1 - o.1) > (p.1 - o.1) * (q.0 - o.0);
    let mut kept = 0;
    for index in 0..points.len() {
        let point = points[index];
        if kept > 0 && point.1 >= points[kept - 1].1 {
            continue;
        }
        while kept > 1 && !turns_left(points[kept - 2], points[kept - 1], point) {
            kept -= 1;
        }
        points[kept] = point;
        kept += 1;
    }
    points.truncate(kept);
}

#[cfg(test)]
mod tests {
    use super::keep_front;

    #[test]
    fn the_front_drops_inner_and_dominated_points() {
        let mut points = vec![(0.5, 0.5), (1.0, 0.0), (0.25, 0.25), (0.0, 1.0), (0.0, 0.75), (0.75, 0.2), (1.0, 1.0)];
        keep_front(&mut points);
        assert_eq!(points, [(0.0, 0.75), (0.25, 0.25), (1.0, 0.0)]);
    }
}

//! Turns the open nodes and the archive into an answer, in the model's own sense.

use boxwise_interval::Interval;

use super::archive::{Archive, Store};
use super::explorer::Cell;
use super::index::Index;
use super::lower_set::{LowerSet, Pair, widen};
use super::pool::Pool;
use super::skyline::Skyline;
use super::{Focus, Front, Objective, Point, Reference, Segment, Vector};
use crate::Status;

/// A thinned answer keeps about this many vertices, points and segments, and as many again within the focus.
const FEW: usize = 400;
/// It also keeps no more than about this many coordinates of points.
const FEW_COORDINATES: usize = 20_000;

/// The answer so far. Thinned, its bounds are looser than its gap says, but they still hold.
pub(super) fn front(pool: &Pool, thinned: bool) -> Front {
    let (setting, aim, archive) = (&pool.setting, &pool.aim, pool.setting.archive());
    let waiting = pool.heap.iter().chain(&pool.in_hand);
    let cells: Vec<&Cell> = waiting.clone().map(|entry| &entry.cell).chain(&pool.stuck).collect();
    // A key that was measured earlier still holds, and is what the search has stopped on.
    let keys = waiting.map(|entry| entry.key).chain(pool.stuck.iter().map(|_| f64::INFINITY));
    let (mut gap, mut focused, mut target) = (0.0, 0.0, Vec::new());
    for (cell, key) in cells.iter().zip(keys) {
        let mut widen_by_own = |gap: &mut f64| {
            if key > *gap {
                *gap = gap.max(key.min(aim.focused(&archive, &cell.lower_set, &mut target)));
            }
        };
        widen_by_own(if aim.focus.is_some() { &mut focused } else { &mut gap });
        if aim.focus.is_some() {
            gap = archive.distance(&cell.lower_set, &aim.scale, &mut target).max(gap);
        }
    }
    let status = match () {
        () if cells.is_empty() && archive.len() == 0 => Status::Infeasible,
        () if gap <= aim.eps => Status::Optimal,
        () if pool.is_bottomless || !(pool.has_work() || aim.focus.is_some()) => Status::Imprecise,
        () => Status::Limit,
    };
    let most = if thinned { FEW.min(FEW_COORDINATES / (setting.points.size() + 1)).max(8) } else { usize::MAX };
    let sieve = Sieve { most, focus: aim.focus.as_deref() };
    let own = |vector: &[f64]| vector.iter().zip(&setting.signs).map(|(value, sign)| value * sign + 0.0).collect();
    let own_pair = |[x, y]: Pair| [x * setting.signs[0] + 0.0, y * setting.signs[1] + 0.0];
    let points = sieve.sample(archive.points(), |point| &point.vector).into_iter();
    let segments = sieve.sample(archive.segments(), |bridge| &bridge.line[0]).into_iter();
    let (lower, upper) = bounds(&archive, &cells, &sieve);
    let names = setting.objectives.names.iter().zip(&setting.signs);
    let mut front = Front {
        status,
        variables: setting.points.names.clone(),
        objectives: names.map(|(name, &sign)| Objective { name: name.clone(), maximize: sign < 0.0 }).collect(),
        points: points
            .map(|at| Point { objectives: own(&at.vector), point: at.point.clone(), node: at.node })
            .collect(),
        segments: segments
            .map(|bridge| {
                let points = [0, 1].map(|side| bridge.ends[side].point.clone());
                Segment { objectives: bridge.line.map(own_pair), points, node: bridge.node }
            })
            .collect(),
        lower: lower.iter().map(|vector| Vector(own(vector))).collect(),
        upper: upper.into_iter().map(own_pair).collect(),
        gap,
        eps: aim.eps,
        scale: aim.scale.clone(),
        steering: pool.steering[if thinned { pool.steering.len().saturating_sub(1) } else { 0 }..].to_vec(),
        focus: aim.focus.as_ref().map(|_| Focus { scale: aim.zoomed.clone(), gap: focused }),
        reference: None,
    };
    front.points.sort_by(|a, b| a.objectives[0].total_cmp(&b.objectives[0]));
    if setting.signs[0] < 0.0 {
        front.lower.reverse();
        front.upper.reverse();
    }
    let wish = pool.steering.last().and_then(|steering| steering.reference.as_ref());
    if let (Some(wish), Some(reference)) = (wish, &aim.reference) {
        let least = cells.iter().map(|cell| aim.least_miss(reference, &cell.lower_set)).fold(f64::INFINITY, f64::min);
        let most = widen(archive.gain(reference, &aim.scale));
        front.reference = Some(Reference { miss: Interval::new(least, most), best: front.nearest(wish, &aim.scale) });
    }
    front
}

/// The lower bound set, and for two objectives the upper polyline.
///
/// A feasible vector is in an open node, or was discarded because the archive dominates it. So the lower bound goes under
/// both. It then holds even if a point of the archive owes its feasibility to a tolerance that the nodes were not given.
fn bounds(archive: &Archive, cells: &[&Cell], sieve: &Sieve) -> (Vec<Vec<f64>>, Vec<Pair>) {
    let lower_sets = cells.iter().map(|cell| &cell.lower_set);
    match &archive.store {
        Store::Two(skyline) => {
            let upper = skyline.vertices();
            let lower = envelope(lower_sets.map(LowerSet::path).chain([&upper[..]]));
            (sieve.coarsen(lower, false).into_iter().map(Vec::from).collect(), sieve.coarsen(upper, true))
        }
        Store::Many(points) => {
            let mut index = Index::new(archive.ideal.len());
            lower_sets.for_each(|lower_set| index.insert(&lower_set.corner[..]));
            points.items().into_iter().for_each(|point| index.insert(&point.vector[..]));
            // Neighbours in the index lie near one another, so a run of them is well served by its ideal corner.
            let ideal = |run: &[&&[f64]]| {
                let least = |axis: usize| run.iter().map(|corner| corner[axis]).fold(f64::INFINITY, f64::min);
                (0..run[0].len()).map(least).collect()
            };
            (index.items().chunks(index.len().div_ceil(sieve.most).max(1)).map(ideal).collect(), Vec::new())
        }
    }
}

/// A polyline that lies on or under all of these.
fn envelope<'a>(paths: impl Iterator<Item = &'a [Pair]> + Clone) -> Vec<Pair> {
    let mut skyline = Skyline::new(false);
    paths.clone().flatten().for_each(|&vertex| skyline.add_point(vertex, ()));
    paths.flat_map(|path| path.windows(2)).for_each(|edge| skyline.add_line(edge[0], edge[1], ()));
    skyline.vertices()
}

/// Thins the parts of an answer, within the focus and outside it apart.
struct Sieve<'a> {
    most: usize,
    focus: Option<&'a [Interval]>,
}

impl Sieve<'_> {
    fn is_inside(&self, vector: &[f64]) -> bool {
        self.focus.is_some_and(|focus| focus.iter().zip(vector).all(|(range, &value)| range.contains(value)))
    }

    /// One in how many to keep, outside the focus and within it.
    fn strides<T>(&self, items: &[T], vector: impl Fn(&T) -> &[f64]) -> [usize; 2] {
        let inside = items.iter().filter(|item| self.is_inside(vector(item))).count();
        [items.len() - inside, inside].map(|count| count.div_ceil(self.most).max(1))
    }

    fn sample<T>(&self, mut items: Vec<T>, vector: impl Fn(&T) -> &[f64]) -> Vec<T> {
        let (strides, mut seen) = (self.strides(&items, &vector), [0, 0]);
        items.retain(|item| {
            let side = usize::from(self.is_inside(vector(item)));
            seen[side] += 1;
            (seen[side] - 1) % strides[side] == 0
        });
        items
    }

    /// Replaces runs of a polyline's vertices by one step each, over them or under them. A run is no wider or taller
    /// than its share of all, so long edges stay as they are.
    fn coarsen(&self, line: Vec<Pair>, over: bool) -> Vec<Pair> {
        let finite = || line.iter().filter(|vertex| vertex.iter().all(|value| value.is_finite()));
        let (Some(first), Some(last), true) = (finite().next(), finite().next_back(), line.len() / 4 > self.most)
        else {
            return line;
        };
        let whole = [last[0] - first[0], first[1] - last[1]];
        let is_short = |a: Pair, b: Pair| {
            let focus = self.focus.filter(|_| self.is_inside(&a) || self.is_inside(&b));
            let room = |axis: usize| focus.map_or(whole[axis], |focus| focus[axis].width().min(whole[axis]));
            (0..2).all(|axis| (a[axis] - b[axis]).abs() <= 2.0 * room(axis) / self.most as f64)
        };
        let (mut kept, mut start) = (vec![line[0]], 0);
        while start + 1 < line.len() {
            let a = line[start];
            let run = line[start + 1..].iter().take_while(|&&b| is_short(a, b)).count().max(1);
            let b = line[start + run];
            kept.extend((run > 1).then_some(if over { [b[0], a[1]] } else { [a[0], b[1]] }));
            kept.push(b);
            start += run;
        }
        kept
    }
}

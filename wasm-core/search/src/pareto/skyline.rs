//! The edge of what some points and segments dominate, for two objectives: a falling function made of spans.
//!
//! The same structure serves both bounds. Rounded up, each span lies on or over something that was added. Rounded
//! down, each lies on or under everything that was.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use boxwise_interval::Interval;

use super::lower_set::{LowerSet, Pair, dot_up};

/// A stretch of the edge. Each starts where the last one ends, or straight under that.
#[derive(Clone, Debug)]
pub(super) struct Span<S> {
    pub from: Pair,
    pub to: Pair,
    /// The point or segment that it comes from.
    pub source: S,
}

impl<S: Clone> Span<S> {
    pub fn is_flat(&self) -> bool {
        self.from[1] == self.to[1]
    }

    fn at(&self, x: f64) -> Interval {
        let ([x0, y0], [x1, y1]) = (self.from, self.to);
        match x {
            _ if y0 == -f64::INFINITY => Interval::new(y0, f64::MIN),
            _ if x <= x0 || y0 == y1 => Interval::point(y0),
            _ if x >= x1 => Interval::point(y1),
            _ => {
                let share = (Interval::point(x1) - x) / (Interval::point(x1) - x0);
                (share * (Interval::point(y0) - y1) + y1).intersect(Interval::new(y1, y0))
            }
        }
    }
}

/// A float that can order a map.
#[derive(Clone, Copy, Debug)]
struct Key(f64);

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 + 0.0).total_cmp(&(other.0 + 0.0))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Key {}

/// The edge of what two objectives attain, as spans from left to right.
pub(super) struct Skyline<S> {
    /// By their left ends. The last is flat, and has no right end.
    spans: BTreeMap<Key, Span<S>>,
    rounds_up: bool,
}

impl<S: Clone> Skyline<S> {
    pub fn new(rounds_up: bool) -> Self {
        Self { spans: BTreeMap::new(), rounds_up }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn spans(&self) -> impl Iterator<Item = &Span<S>> {
        self.spans.values()
    }

    /// The spans that start at or before `x`, the nearest first.
    pub fn before(&self, x: f64) -> impl Iterator<Item = &Span<S>> {
        self.spans.range(..=Key(x)).rev().map(|(_, span)| span)
    }

    /// The span over `x`, if there is one, and all after it.
    pub fn onward(&self, x: f64) -> impl Iterator<Item = &Span<S>> {
        let start = self.before(x).next().map_or(x, |span| span.from[0]);
        self.spans.range(Key(start)..).map(|(_, span)| span)
    }

    pub fn add_point(&mut self, point: Pair, source: S) {
        self.add(Span { from: point, to: [f64::INFINITY, point[1]], source });
    }

    /// Adds a falling line between finite points. Something that dominates its right end must be there already.
    pub fn add_line(&mut self, from: Pair, to: Pair, source: S) {
        if from[0] < to[0] && from[1] > to[1] {
            self.add(Span { from, to, source });
        }
    }

    fn add(&mut self, new: Span<S>) {
        let first = self.spans.first_key_value().map_or(f64::INFINITY, |(key, _)| key.0);
        let reached = |old: &&Span<S>| old.from[0] < new.to[0] && old.from[1] > new.to[1];
        // The stretch that the new span has won and that is not yet written.
        let mut run = (new.from[0] < first).then(|| (new.from[0], first.min(new.to[0])));
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for old in self.onward(new.from[0]).take_while(reached) {
            let (left, right) = (old.from[0].max(new.from[0]), old.to[0].min(new.to[0]));
            let Some((start, end)) = self.share(old, &new, left, right) else { continue };
            removed.push(Key(old.from[0]));
            let is_clear = [left, right].iter().all(|&x| new.at(x).hi() <= old.at(x).lo());
            if self.rounds_up || is_clear {
                added.extend([self.part(old, old.from[0], start), self.part(old, end, old.to[0])]);
                match &mut run {
                    Some((_, reach)) if *reach == start => *reach = end,
                    _ => added.push(run.replace((start, end)).and_then(|(from, to)| self.part(&new, from, to))),
                }
            } else {
                // Where the two cannot be told apart, every vertex goes under both.
                let under = |x: f64| [x, old.at(x).lo().min(new.at(x).lo())];
                added.extend([self.part(old, old.from[0], left), self.part(old, right, old.to[0])]);
                for (from, to) in [(left, start), (start, end), (end, right)] {
                    added.push(self.span(under(from), under(to), &new.source));
                }
            }
        }
        added.push(run.and_then(|(from, to)| self.part(&new, from, to)));
        for key in &removed {
            self.spans.remove(key);
        }
        self.spans.extend(added.into_iter().flatten().map(|span| (Key(span.from[0]), span)));
    }

    /// The part of a stretch under both spans that the new one takes.
    fn share(&self, old: &Span<S>, new: &Span<S>, left: f64, right: f64) -> Option<(f64, f64)> {
        // A lower bound must give way to whatever may be under it. An upper one need only to what surely is.
        let gain = |x: f64| match self.rounds_up {
            true => old.at(x).lo() - new.at(x).hi(),
            false => old.at(x).hi() - new.at(x).lo(),
        };
        let (at_left, at_right) = (gain(left), gain(right));
        if left >= right || (at_left <= 0.0 && at_right <= 0.0) {
            return None;
        }
        if at_left >= 0.0 && at_right >= 0.0 {
            return Some((left, right));
        }
        let crossing = (left + (right - left) * (at_left / (at_left - at_right))).max(left).min(right);
        match if at_left > 0.0 { (left, crossing) } else { (crossing, right) } {
            (start, end) if start >= end && self.rounds_up => None,
            (start, end) => Some((start, end)),
        }
    }

    fn part(&self, span: &Span<S>, from: f64, to: f64) -> Option<Span<S>> {
        let vertex = |x: f64| [x, if self.rounds_up { span.at(x).hi() } else { span.at(x).lo() }];
        self.span(vertex(from), vertex(to), &span.source)
    }

    /// A span, unless it has no width. Rounding never makes it rise.
    fn span(&self, mut from: Pair, mut to: Pair, source: &S) -> Option<Span<S>> {
        match self.rounds_up {
            true => from[1] = from[1].max(to[1]),
            false => to[1] = to[1].min(from[1]),
        }
        (from[0] < to[0]).then(|| Span { from, to, source: source.clone() })
    }

    /// The edge as a polyline that never rises. Steps have both corners.
    pub fn vertices(&self) -> Vec<Pair> {
        let mut vertices: Vec<Pair> = self.spans().flat_map(|span| [span.from, span.to]).collect();
        vertices.pop();
        for at in 1..vertices.len() {
            let back = vertices.len() - 1 - at;
            match self.rounds_up {
                true => vertices[back][1] = vertices[back][1].max(vertices[back + 1][1]),
                false => vertices[at][1] = vertices[at][1].min(vertices[at - 1][1]),
            }
        }
        // Of vertices on one level, only the first and the last say anything.
        let mut kept: Vec<Pair> = Vec::new();
        for vertex in vertices {
            if matches!(kept[..], [.., a, b] if a[1] == vertex[1] && b[1] == vertex[1]) {
                kept.pop();
            }
            if kept.last() != Some(&vertex) {
                kept.push(vertex);
            }
        }
        kept
    }

    /// At least how far a lower set must move along `scale` to lie on or over the edge, and a vector of the edge that is
    /// about so far from it. At an end of the edge, that vector is infinite in the objective that is free.
    pub fn distance(&self, lower_set: &LowerSet, scale: Pair) -> (f64, Pair) {
        let Some(first) = self.spans().next() else { return (f64::INFINITY, [f64::INFINITY; 2]) };
        let [x, y] = [lower_set.corner[0], lower_set.corner[1]];
        let notch = |at: Pair| (lower_set.heights(at, scale).fold(f64::INFINITY, f64::min), at);
        let mut best = notch([first.from[0], f64::INFINITY]);
        let measure = |span: &Span<S>, best: &mut (f64, Pair)| {
            let found = if span.is_flat() { notch(span.to) } else { over_line(lower_set, span, scale) };
            if found.0 > best.0 {
                *best = found;
            }
        };
        for span in self.onward(x) {
            if (span.from[1] - y) / scale[1] <= best.0 {
                break;
            }
            measure(span, &mut best);
        }
        for span in self.before(x).skip(1) {
            if (span.to[0] - x) / scale[0] <= best.0 {
                break;
            }
            measure(span, &mut best);
        }
        best
    }

    /// Upper bounds on the two objectives, for the vectors over this corner that are not strictly dominated.
    pub fn peel(&self, [x, y]: Pair, right: f64) -> Pair {
        let top = self.before(x).next().map_or(f64::INFINITY, |span| span.at(x).hi());
        let below = self.onward(x).take_while(|span| span.from[0] < right).find(|span| span.to[1] <= y);
        let end = below.map_or(f64::INFINITY, |Span { from, to, .. }| match from[1] <= y {
            true => from[0],
            false => {
                let share = (Interval::point(from[1]) - y) / (Interval::point(from[1]) - to[1]);
                (share * (Interval::point(to[0]) - from[0]) + from[0]).hi()
            }
        });
        [end, top]
    }

    /// An upper bound on `slope·f1 + f2`, for the vectors of a box that are not strictly dominated.
    pub fn ceiling(&self, slope: f64, [first, second]: [Interval; 2]) -> f64 {
        let sum = |[x, y]: Pair| dot_up(slope, x, 1.0, y, 0.0);
        let clipped = |x: f64, y: f64| sum([x.min(first.hi()), y.min(second.hi())]);
        let start = self.spans().next().map_or(f64::INFINITY, |span| span.from[0]);
        let open = if start > first.lo() { clipped(start, f64::INFINITY) } else { f64::NEG_INFINITY };
        let inside =
            self.onward(first.lo()).take_while(|span| span.from[0] <= first.hi() && span.from[1] >= second.lo());
        inside.fold(open, |most, span| {
            let ends = [span.from[0].max(first.lo()), span.to[0].min(first.hi())].map(|x| sum([x, span.at(x).hi()]));
            most.max(clipped(span.to[0], span.from[1]).min(ends[0].max(ends[1])))
        })
    }
}

/// At least the greatest height of a sloped span over a lower set, and about where it is. Along the span the height is
/// concave, so it peaks at an end or over a vertex of the lower set; each of those cases bounds it from above.
fn over_line<S>(lower_set: &LowerSet, span: &Span<S>, scale: Pair) -> (f64, Pair) {
    let (a, b) = (span.from, span.to);
    let mut best = (f64::INFINITY, a);
    for (at_a, at_b) in lower_set.heights(a, scale).zip(lower_set.heights(b, scale)) {
        if at_a.max(at_b) < best.0 {
            best = if at_a > at_b { (at_a, a) } else { (at_b, b) };
        }
    }
    let normal = [a[1] - b[1], b[0] - a[0]];
    let step = normal[0] * scale[0] + normal[1] * scale[1];
    let over = |end: Pair, vertex: Pair| dot_up(normal[0], end[0] - vertex[0], normal[1], end[1] - vertex[1], 0.0);
    let heights = lower_set.path().iter().map(|&vertex| (over(a, vertex).max(over(b, vertex)) / step, vertex));
    match heights.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((height, [x, y])) if height < best.0 && step.is_normal() => {
            (height, [x + height * scale[0], y + height * scale[1]])
        }
        _ => best,
    }
}

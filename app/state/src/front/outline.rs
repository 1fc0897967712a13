//! A polyline in a problem's coordinates as pixels, however far it reaches beyond the window.

use crate::figure::Point;
use crate::viewport::Frame;

/// Stands for infinity, so that shares of an edge can be computed.
const FAR: f64 = 1e200;
/// Pixels beyond the area at which a path is held.
const BEYOND: f64 = 6.0;

/// The path with each part that is out of view moved to just outside the area. What is in view stays where it is, and
/// so does the inside of a polygon. Vertices that would fall on one pixel are merged.
pub fn pixels(frame: &Frame, line: impl IntoIterator<Item = [f64; 2]>) -> Vec<Point> {
    let edge = frame.area.grown(BEYOND);
    let corners = [frame.value([edge.left, edge.top]), frame.value([edge.right, edge.bottom])];
    let mut path: Vec<Point> = Vec::new();
    let mut add = |[x, y]: [f64; 2]| {
        let at = [frame.x(x).max(edge.left).min(edge.right), frame.y(y).max(edge.top).min(edge.bottom)];
        if path.last().is_none_or(|last| (last[0] - at[0]).abs().max((last[1] - at[1]).abs()) > 0.25) {
            path.push(at);
        }
    };
    let mut last = None::<[f64; 2]>;
    for to in line.into_iter().map(|vertex| vertex.map(|value| value.clamp(-FAR, FAR))) {
        let from = last.replace(to).unwrap_or(to);
        let mut crossings = Vec::new();
        for (axis, level) in [0, 1].into_iter().flat_map(|axis| corners.map(|corner| (axis, corner[axis]))) {
            if from[axis].min(to[axis]) < level && level < from[axis].max(to[axis]) {
                let (share, other) = ((level - from[axis]) / (to[axis] - from[axis]), 1 - axis);
                let mut at = [level; 2];
                at[other] = from[other] + share * (to[other] - from[other]);
                crossings.push(at);
            }
        }
        // Both coordinates are monotone along a straight edge, so they order its points even if an end is infinite.
        let key = |at: &[f64; 2]| [0, 1].map(|axis| at[axis] * (to[axis] - from[axis]).signum());
        crossings.sort_by(|a, b| key(a)[0].total_cmp(&key(b)[0]).then(key(a)[1].total_cmp(&key(b)[1])));
        crossings.into_iter().chain([to]).for_each(&mut add);
    }
    path
}

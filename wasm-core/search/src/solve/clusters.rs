//! Merges unknown boxes that lie close together, as those around one multiple root do.

use crate::Solution;

/// How many of the latest clusters a new box is compared with. A depth-first search finds neighbours in a row.
const RECENT: usize = 8;

/// Widens a cluster to hold a box, if the two are within `reach` in every variable.
fn join(cluster: &mut Solution, other: &Solution, reach: &[f64]) -> bool {
    let mut pairs = cluster.bounds.iter().zip(&other.bounds).zip(reach);
    let near = pairs.all(|((a, b), &reach)| a.lo() - b.hi() <= reach && b.lo() - a.hi() <= reach);
    if near {
        cluster.bounds.iter_mut().zip(&other.bounds).for_each(|(a, b)| *a = a.hull(*b));
    }
    near
}

/// Adds a box to a recent cluster, or starts one.
pub(super) fn absorb(clusters: &mut Vec<Solution>, solution: Solution, reach: &[f64]) {
    if !clusters.iter_mut().rev().take(RECENT).any(|cluster| join(cluster, &solution, reach)) {
        clusters.push(solution);
    }
}

/// Merges until no two clusters are within reach, by sweeping along the variable in which they are most spread out.
pub(super) fn merge(mut clusters: Vec<Solution>, reach: &[f64]) -> Vec<Solution> {
    let extent = |variable: &usize| {
        let bounds = clusters.iter().map(|cluster| cluster.bounds[*variable]);
        bounds.reduce(|a, b| a.hull(b)).map_or(0.0, |hull| hull.width())
    };
    let variables = 0..clusters.first().map_or(0, |cluster| cluster.bounds.len());
    let Some(axis) = variables.max_by(|a, b| extent(a).total_cmp(&extent(b))) else { return clusters };
    loop {
        let before = clusters.len();
        clusters.sort_by(|a, b| a.bounds[axis].lo().total_cmp(&b.bounds[axis].lo()));
        let (mut passed, mut open) = (Vec::new(), Vec::<Solution>::new());
        for next in clusters {
            passed.extend(
                open.extract_if(.., |cluster| next.bounds[axis].lo() - cluster.bounds[axis].hi() > reach[axis]),
            );
            if !open.iter_mut().any(|cluster| join(cluster, &next, reach)) {
                open.push(next);
            }
        }
        passed.extend(open);
        clusters = passed;
        if clusters.len() == before {
            return clusters;
        }
    }
}

//! A spatial index of an answer's boxes in the plane of two variables.
//!
//! It is a k-d tree for each verdict, on the four edges of a box. A group out of view is passed over, and one whose
//! boxes all have the same edges to within a pixel is shown as one box. That covers the specks along a curve, and
//! also the boxes of a larger model that lie on one another in projection.

use boxwise_core::search::Verdict;

use super::Scene;
use super::plane::project;
use crate::figure::Rect;
use crate::viewport::{FARTHEST, Frame, range_around};

/// A group of at most this many boxes is not divided.
const BUCKET: usize = 8;
/// Edges within this many pixels of each other look the same.
const SAME_EDGE: f64 = 1.25;
/// From the bottom of the picture up.
const VERDICTS: [Verdict; 5] = [Verdict::Pending, Verdict::Inner, Verdict::Boundary, Verdict::Unknown, Verdict::Unique];

/// The least abscissa and ordinate, then the greatest.
type Edges = [f64; 4];

/// A box in the plane. For the hull of a group, `index` and `turn` are those of the group's box that was found first.
#[derive(Clone, Copy, Debug, Default)]
struct Tile {
    edges: Edges,
    /// Its position in the answer.
    index: u32,
    /// The turn that found it; [`u32::MAX`] if that is not in the trace.
    turn: u32,
}

/// A node of a k-d tree.
#[derive(Clone, Copy, Debug, Default)]
struct Group {
    hull: Tile,
    /// How far its boxes' edges differ, across and up.
    spread: [f64; 2],
}

/// The boxes of one verdict. Group 1 has them all, and group `g` is halved into `2g` and `2g + 1`.
#[derive(Debug)]
struct KdTree {
    verdict: Verdict,
    tiles: Vec<Tile>,
    groups: Vec<Group>,
}

/// A box of the answer on the canvas, or the hull of several that look the same.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    /// Its pixels, cut off just outside the area.
    pub rect: Rect,
    /// Its verdict.
    pub verdict: Verdict,
    /// Its position in the answer, or that of one of the several.
    pub index: u32,
}

/// The spatial index of an answer's boxes.
#[derive(Debug, Default)]
pub struct Paving(Vec<KdTree>);

impl Paving {
    /// Indexes a scene's answer, whatever its moment, with these variables across and up.
    pub fn of(scene: &Scene, axes: [usize; 2]) -> Self {
        let mut trees = VERDICTS.map(|verdict| KdTree { verdict, tiles: Vec::new(), groups: Vec::new() });
        for (index, found) in scene.answer().iter().enumerate() {
            let Some([x, y]) = project(&found.bounds, axes).filter(|[x, y]| !x.is_empty() && !y.is_empty()) else {
                continue;
            };
            let edges = [x.lo(), y.lo(), x.hi(), y.hi()].map(|edge| edge.clamp(-8.0 * FARTHEST, 8.0 * FARTHEST));
            let turn = scene.tree.place(found.node).and_then(|place| scene.tree.nodes[place].turn.try_into().ok());
            let tile = Tile { edges, index: index as u32, turn: turn.unwrap_or(u32::MAX) };
            trees.iter_mut().filter(|tree| tree.verdict == found.verdict).for_each(|tree| tree.tiles.push(tile));
        }
        let units = axes.map(|axis| range_around(scene.extent(axis), 0.0)).map(|[lo, hi]| hi - lo);
        let mut trees: Vec<_> = trees.into_iter().filter(|tree| !tree.tiles.is_empty()).collect();
        for KdTree { tiles, groups, .. } in &mut trees {
            groups.resize(2 * tiles.len().div_ceil(BUCKET).next_power_of_two(), Group::default());
            divide(tiles, groups, 1, units);
        }
        Self(trees)
    }

    /// What shows in a frame of the boxes that the scene had found by now, and the number of groups and boxes that
    /// were looked at.
    pub fn patches(&self, scene: &Scene, frame: Frame) -> (Vec<Patch>, usize) {
        let (view, origin) = (frame.area.grown(8.0), [frame.window.x[0], frame.window.y[0]]);
        let scale = [
            frame.area.width() / (frame.window.x[1] - origin[0]),
            frame.area.height() / (frame.window.y[1] - origin[1]),
        ];
        let is_found = |tile: &Tile| scene.moment.at_end || (tile.turn as usize) < scene.moment.done;
        let pixels = |Tile { edges: [x0, y0, x1, y1], .. }: &Tile| {
            let [left, right] = ordered([x0, x1].map(|x| frame.area.left + (x - origin[0]) * scale[0]));
            let [top, bottom] = ordered([y0, y1].map(|y| frame.area.top + (y - origin[1]) * scale[1]));
            Rect::new(left, top, right, bottom).within(view)
        };
        let (mut patches, mut visits) = (Vec::new(), 0);
        for KdTree { verdict, tiles, groups } in &self.0 {
            let patch = |tile: &Tile| {
                is_found(tile).then(|| Some(Patch { rect: pixels(tile)?, verdict: *verdict, index: tile.index }))?
            };
            let mut stack = vec![(1, &tiles[..])];
            while let Some((group, tiles)) = stack.pop() {
                visits += 1;
                let Group { hull, spread } = &groups[group];
                let Some(whole) = patch(hull) else { continue };
                if spread[0] * scale[0].abs() <= SAME_EDGE && spread[1] * scale[1].abs() <= SAME_EDGE {
                    patches.push(whole);
                } else if tiles.len() <= BUCKET {
                    visits += tiles.len();
                    patches.extend(tiles.iter().filter_map(patch));
                } else {
                    let (lower, upper) = tiles.split_at(tiles.len() / 2);
                    stack.extend([(2 * group, lower), (2 * group + 1, upper)]);
                }
            }
        }
        (patches, visits)
    }
}

fn ordered([a, b]: [f64; 2]) -> [f64; 2] {
    if a <= b { [a, b] } else { [b, a] }
}

/// Computes a group's hull, and halves the group by the edge whose values differ most. Differences are measured in
/// `units`, across and up.
fn divide(tiles: &mut [Tile], groups: &mut [Group], group: usize, units: [f64; 2]) {
    let (mut first, mut least, mut most) = (&tiles[0], tiles[0].edges, tiles[0].edges);
    for tile in &*tiles {
        for (edge, &value) in tile.edges.iter().enumerate() {
            // WebAssembly has no instruction for `f64::min`.
            least[edge] = if value < least[edge] { value } else { least[edge] };
            most[edge] = if value > most[edge] { value } else { most[edge] };
        }
        first = if tile.turn < first.turn { tile } else { first };
    }
    let spreads = [0, 1, 2, 3].map(|edge| most[edge] - least[edge]);
    groups[group] = Group {
        hull: Tile { edges: [least[0], least[1], most[2], most[3]], ..*first },
        spread: [spreads[0].max(spreads[2]), spreads[1].max(spreads[3])],
    };
    if tiles.len() > BUCKET {
        let share = |edge: usize| spreads[edge] / units[edge % 2];
        let (edge, middle) = ((0..4).max_by(|&a, &b| share(a).total_cmp(&share(b))).unwrap_or(0), tiles.len() / 2);
        tiles.select_nth_unstable_by(middle, |a, b| a.edges[edge].total_cmp(&b.edges[edge]));
        let (lower, upper) = tiles.split_at_mut(middle);
        divide(lower, groups, 2 * group, units);
        divide(upper, groups, 2 * group + 1, units);
    }
}

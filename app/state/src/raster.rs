//! Grids of pixels, for pictures that have more things in them than a canvas can draw one by one.

use crate::figure::{Point, Rect};

/// A bitmap of one colour, with a cell for each CSS pixel.
#[derive(Clone, Debug, PartialEq)]
pub struct Shade {
    /// Its top left corner.
    pub corner: Point,
    /// The cells in a row.
    pub columns: usize,
    /// Row by row, from 0 for clear to 255.
    pub opacities: Vec<u8>,
}

impl Shade {
    /// Each run of cells in a row whose opacities are in a range, as a rectangle.
    pub fn runs(&self, range: std::ops::RangeInclusive<u8>) -> Vec<Rect> {
        let mut runs = Vec::new();
        for (row, cells) in self.opacities.chunks(self.columns).enumerate() {
            let [mut left, top] = [self.corner[0], self.corner[1] + row as f64];
            for run in cells.chunk_by(|a, b| range.contains(a) == range.contains(b)) {
                let right = left + run.len() as f64;
                runs.extend(range.contains(&run[0]).then(|| Rect::new(left, top, right, top + 1.0)));
                left = right;
            }
        }
        runs
    }
}

/// A [`Shade`] in the making. A rectangle of any size costs the same, because only its corners are recorded: a
/// cell's opacity is the sum of all entries above it and to its left, as in a summed-area table.
pub(crate) struct ShadeBuilder {
    corner: Point,
    /// Columns and rows, each with one to spare for the far corners.
    size: [usize; 2],
    steps: Vec<i32>,
}

impl ShadeBuilder {
    /// A clear one over an area.
    pub fn new(area: Rect) -> Self {
        let corner = [area.left.floor(), area.top.floor()];
        let size = [area.right - corner[0], area.bottom - corner[1]].map(|side| side as usize + 2);
        Self { corner, size, steps: vec![0; size[0] * size[1]] }
    }

    /// The first column and row of a rectangle, and those just past it. It has at least the cell of its centre.
    fn cells(&self, rect: Rect) -> [[usize; 2]; 2] {
        [(0, rect.left, rect.right), (1, rect.top, rect.bottom)].map(|(axis, from, to)| {
            let (from, to) = (from - self.corner[axis], to - self.corner[axis]);
            let (from, to) =
                if to - from < 1.0 { ((from + to) / 2.0, (from + to) / 2.0 + 1.0) } else { (from + 0.5, to + 0.5) };
            [from, to].map(|at| (at as usize).min(self.size[axis] - 1))
        })
    }

    fn add(&mut self, [[left, right], [top, bottom]]: [[usize; 2]; 2], opacity: f64) {
        let (step, columns) = ((opacity * 255.0) as i32, self.size[0]);
        self.steps[top * columns + left] += step;
        self.steps[top * columns + right] -= step;
        self.steps[bottom * columns + left] -= step;
        self.steps[bottom * columns + right] += step;
    }

    /// Adds to the opacity within a rectangle.
    pub fn fill(&mut self, rect: Rect, opacity: f64) {
        self.add(self.cells(rect), opacity);
    }

    /// The same, and `rim` more along its left and top edges, which gives a line between neighbours.
    pub fn frame(&mut self, rect: Rect, opacity: f64, rim: f64) {
        let [[left, right], [top, bottom]] = self.cells(rect);
        self.add([[left, right], [top, bottom]], opacity);
        self.add([[left, right], [top, bottom]], rim);
        self.add([[right.min(left + 1), right], [bottom.min(top + 1), bottom]], -rim);
    }

    /// The bitmap.
    pub fn finish(self) -> Shade {
        let (mut above, mut opacities) = (vec![0; self.size[0]], vec![0; self.steps.len()]);
        for (steps, opacities) in self.steps.chunks(self.size[0]).zip(opacities.chunks_mut(self.size[0])) {
            let mut beside = 0;
            for ((step, above), opacity) in steps.iter().zip(&mut above).zip(opacities) {
                beside += step;
                *above += beside;
                *opacity = (*above).min(255) as u8;
            }
        }
        Shade { corner: self.corner, columns: self.size[0], opacities }
    }
}

/// An area in square spots, each of which can be taken once.
pub(crate) struct Spots {
    corner: Point,
    side: f64,
    size: [usize; 2],
    taken: Vec<bool>,
}

impl Spots {
    /// All free.
    pub fn new(area: Rect, side: f64) -> Self {
        let size = [area.width(), area.height()].map(|length| (length / side) as usize + 1);
        Self { corner: [area.left, area.top], side, size, taken: vec![false; size[0] * size[1]] }
    }

    /// Takes the spot nearest to a point, and tells whether it was free.
    pub fn take(&mut self, point: Point) -> bool {
        let along = |axis: usize| (((point[axis] - self.corner[axis]) / self.side) as usize).min(self.size[axis] - 1);
        let spot = along(1) * self.size[0] + along(0);
        !std::mem::replace(&mut self.taken[spot], true)
    }
}

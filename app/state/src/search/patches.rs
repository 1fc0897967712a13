//! Paints the boxes of an answer: as shapes while they are few, and beyond that as bitmaps.

use boxwise_core::search::Verdict;

use super::paving::Patch;
use super::plane::at_least;
use super::{Look, Selection};
use crate::figure::{Batches, Brush, Figure, Ink, Rect, Shape};
use crate::raster::{ShadeBuilder, Spots};

/// An answer with more boxes than this is a paving, whose undecided boxes need no markers.
pub(super) const FEW: usize = 60;
/// The most boxes, and the most markers, that are drawn as shapes.
const MAX_BOXES: usize = 2500;
const MAX_MARKERS: usize = 800;
/// A box smaller than this many pixels is drawn without an outline.
const MIN_OUTLINED: f64 = 4.0;

/// How the boxes are to look.
pub(super) struct PatchStyle {
    /// Where they are drawn.
    pub area: Rect,
    /// The opacity of their insides.
    pub tint: f64,
    /// The radius of a marker.
    pub radius: f64,
    /// Whether the answer has [`FEW`] boxes.
    pub are_few: bool,
}

fn size(patch: &Patch) -> f64 {
    let (width, height) = (patch.rect.width(), patch.rect.height());
    if width > height { width } else { height }
}

fn ink(patch: &Patch) -> Ink {
    Look::of_verdict(patch.verdict).ink
}

impl PatchStyle {
    /// Paints the boxes and makes them targets, and returns markers for those that are too small to see.
    pub fn paint(&self, mut patches: Vec<Patch>, figure: &mut Figure<Selection>) -> Batches {
        let marked = self.marked(&mut patches);
        let mut shapes = Vec::new();
        if patches.len() <= MAX_BOXES {
            std::mem::swap(&mut shapes, &mut patches);
        } else {
            let mut sizes: Vec<_> = patches.iter().map(size).filter(|&size| size >= MIN_OUTLINED).collect();
            let surplus = sizes.len().checked_sub(MAX_BOXES + 1);
            let least = surplus.map_or(MIN_OUTLINED, |last| *sizes.select_nth_unstable_by(last, f64::total_cmp).1);
            shapes.extend(patches.extract_if(.., |patch| size(patch) > least));
        }
        self.shapes(&shapes, figure);
        self.bitmaps(&patches, figure);
        let mut markers = Batches::default();
        for Patch { rect, verdict, index } in marked {
            let look = Look::of_verdict(verdict);
            markers.add(look.ink, look.symbol.at(rect.centre(), self.radius));
            figure.targets.push((Rect::around(rect.centre(), self.radius + 4.0), Selection::Box(index as usize)));
        }
        markers
    }

    /// Removes and gives the boxes that are to be drawn as markers; none, if there would be too many markers.
    fn marked(&self, patches: &mut Vec<Patch>) -> Vec<Patch> {
        let needs_marker = |patch: &Patch| {
            (patch.verdict == Verdict::Unique || self.are_few && patch.verdict != Verdict::Pending) && size(patch) < 8.0
        };
        let mut spots = Spots::new(self.area.grown(8.0), 2.0);
        let wanted = patches.iter().filter(|patch| needs_marker(patch));
        let distinct = wanted.filter(|patch| self.are_few || spots.take(patch.rect.centre()));
        let marked: Vec<_> = distinct.take(MAX_MARKERS + 1).copied().collect();
        if marked.is_empty() || marked.len() > MAX_MARKERS {
            return Vec::new();
        }
        patches.retain(|patch| !needs_marker(patch));
        marked
    }

    fn shapes(&self, patches: &[Patch], figure: &mut Figure<Selection>) {
        let (mut areas, mut specks, mut pending) = (Batches::default(), Batches::default(), Vec::new());
        for patch in patches {
            if size(patch) < MIN_OUTLINED {
                specks.add(ink(patch), Shape::Rect(at_least(patch.rect, 1.25)));
            } else if patch.verdict == Verdict::Pending {
                pending.push(Shape::Rect(patch.rect));
            } else {
                areas.add(ink(patch), Shape::Rect(patch.rect));
            }
            figure.targets.push((at_least(patch.rect, 3.0), Selection::Box(patch.index as usize)));
        }
        areas.paint(figure, &[(self.tint, Brush::Fill), (0.7, Brush::Stroke(0.6))]);
        figure.paint(Look::WAITING.ink, 0.6, Brush::Stroke(0.9), pending);
        specks.paint(figure, &[(0.9, Brush::Fill)]);
    }

    /// The patches come verdict by verdict, and each verdict is a bitmap. One box on each spot can be picked.
    fn bitmaps(&self, patches: &[Patch], figure: &mut Figure<Selection>) {
        for alike in patches.chunk_by(|a, b| a.verdict == b.verdict) {
            let (mut shade, mut spots) = (ShadeBuilder::new(self.area), Spots::new(self.area, 3.0));
            let tint = if alike[0].verdict == Verdict::Pending { 0.0 } else { self.tint };
            for patch @ Patch { rect, verdict, index } in alike {
                match size(patch) < MIN_OUTLINED {
                    true if *verdict == Verdict::Unique => shade.fill(at_least(*rect, 2.0), 1.0),
                    true => shade.fill(*rect, 1.0),
                    false => shade.frame(*rect, tint, 0.3),
                }
                if spots.take(rect.centre()) {
                    figure.targets.push((at_least(*rect, 4.0), Selection::Box(*index as usize)));
                }
            }
            figure.paint(ink(&alike[0]), 0.9, Brush::Fill, [Shape::Shade(Box::new(shade.finish()))]);
        }
    }
}

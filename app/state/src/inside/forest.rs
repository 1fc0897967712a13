//! Expression trees with an interval going up and one going down at each operation.
//!
//! A tree that does not fit is folded, but never on the way to the operation at work.

use std::collections::{BTreeMap, BTreeSet};

use boxwise_core::Interval;

use super::ruler;
use super::slide::CONTRADICTION;
use super::words::{digits, span};
use crate::figure::{Align, Brush, Figure, Ink, Key, Rect, Shape, Swatch};
use crate::words::shortened;

/// The least and the greatest width of a column.
const COLUMN: [f64; 2] = [92.0, 170.0];
/// The height of a card.
const CARD: f64 = 44.0;
/// The least and the greatest height of a row.
const ROW: [f64; 2] = [54.0, 88.0];
/// The room for a tree's heading.
const HEADING: f64 = 24.0;
const UP: Ink = Ink::ACCENT;
const DOWN: Ink = Ink::UNDECIDED;

/// A variable or an operation.
#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    /// Its whole expression, and its own operation alone for where that does not fit.
    pub texts: [String; 2],
    pub operands: Vec<usize>,
    /// The range that evaluation gives it, and the range that backward propagation requires.
    pub ranges: [Option<Interval>; 2],
}

/// What the step does to an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActiveStep {
    pub slot: usize,
    pub is_down: bool,
    pub fails: bool,
}

/// The expression trees of some functions, at one step of propagation.
#[derive(Clone, Debug, PartialEq)]
pub struct Forest {
    /// Each tree's heading and root. If there is room for one only, it is the one at `main`.
    pub trees: Vec<(String, usize)>,
    pub main: usize,
    /// By slot.
    pub cards: BTreeMap<usize, Card>,
    pub act: Option<ActiveStep>,
    /// The operands that a step down has narrowed.
    pub narrowed: Vec<usize>,
}

/// A card in its place. One without a slot stands for operands that are left out.
struct Place {
    slot: Option<usize>,
    parent: Option<usize>,
    depth: usize,
    /// The operands that it hides.
    hidden: usize,
}

impl Forest {
    pub fn keys(&self) -> Vec<Key> {
        let fails = self.act.filter(|act| act.fails).map(|_| Key::new(Swatch::Area, CONTRADICTION, "contradiction"));
        let ways = [(UP, "↑ values it can take"), (DOWN, "↓ values it must take")];
        ways.into_iter().map(|(ink, label)| Key::new(Swatch::Line, ink, label)).chain(fails).collect()
    }

    /// The slots from a root down to the operation at work, if that is under it.
    fn path(&self, root: usize) -> Vec<usize> {
        let Some(act) = self.act else { return vec![root] };
        let mut above = BTreeSet::from([act.slot]);
        for (&slot, card) in self.cards.range(act.slot..) {
            if card.operands.iter().any(|operand| above.contains(operand)) {
                above.insert(slot);
            }
        }
        let next = |slot: &usize| self.cards.get(slot)?.operands.iter().copied().find(|next| above.contains(next));
        std::iter::successors(Some(root), next).collect()
    }

    /// Unfolds a tree within so many columns and rows: along the path first, and then from the top.
    fn unfold(&self, root: usize, columns: usize, rows: usize) -> Vec<Place> {
        let path = self.path(root);
        let path = &path[(path.len() + 1).saturating_sub(rows.max(2))..];
        let operands = |slot: usize| self.cards.get(&slot).map_or(&[][..], |card| &card.operands);
        let place =
            |slot: usize, parent, depth| Place { slot: Some(slot), parent, depth, hidden: operands(slot).len() };
        let (mut places, mut used) = (vec![place(path[0], None, 0)], 1);
        let mut open = |places: &mut Vec<Place>, at: usize, keep: Option<usize>, room: usize| {
            let (all, depth) = (places[at].slot.map_or(&[][..], operands), places[at].depth + 1);
            let room = room.min(columns + 1 - used.min(columns)).max(1);
            if all.is_empty() || places[at].hidden == 0 || depth >= rows || (keep.is_none() && all.len() > room) {
                return None;
            }
            let shown = if all.len() > room { (room - 1).max(1) } else { all.len() };
            let kept = all.iter().position(|&operand| Some(operand) == keep).unwrap_or(0);
            let first = kept.saturating_sub(shown / 2).min(all.len() - shown);
            let start = places.len();
            places.extend(all[first..first + shown].iter().map(|&operand| place(operand, Some(at), depth)));
            let (rest, has_room) = (all.len() - shown, room > shown);
            places.extend((rest > 0 && has_room).then_some(Place {
                slot: None,
                parent: Some(at),
                depth,
                hidden: rest,
            }));
            places[at].hidden = if has_room { 0 } else { rest };
            used += places.len() - start - 1;
            Some(start + kept - first)
        };
        let mut at = Some(0);
        for (index, &slot) in path.iter().enumerate() {
            // Leave a column for the second operand of each operation further down the path.
            let below: usize = path[index + 1..].iter().map(|&slot| operands(slot).len().clamp(1, 2) - 1).sum();
            let keep = path.get(index + 1).or(operands(slot).first()).copied();
            at = at.and_then(|at| open(&mut places, at, keep, columns.saturating_sub(below)));
        }
        let mut next = 0;
        while next < places.len() {
            if places.iter().all(|place| place.parent != Some(next)) {
                open(&mut places, next, None, columns);
            }
            next += 1;
        }
        places
    }

    pub fn paint(&self, figure: &mut Figure, area: Rect) {
        let mut area = Rect::new(area.left + 8.0, area.top, area.right - 4.0, area.bottom - 4.0);
        if area.height() > ruler::HEIGHT + HEADING + CARD + 3.0 * ROW[0] {
            let strip = Rect::new(area.left + 6.0, area.bottom - ruler::HEIGHT + 8.0, area.right - 6.0, area.bottom);
            let root = self.trees.get(self.main).map(|(_, root)| *root);
            let subject = self.narrowed.first().copied().or(self.act.map(|act| act.slot)).or(root);
            if let Some(card) = subject.and_then(|slot| self.cards.get(&slot)) {
                ruler::paint(figure, strip, &card.texts[0], card.ranges, [UP, DOWN]);
            }
            area.bottom -= ruler::HEIGHT;
        }
        let columns = ((area.width() / COLUMN[0]) as usize).max(1);
        let rows = (((area.height() - HEADING - CARD) / ROW[0]) as usize + 1).max(2);
        let mut trees: Vec<_> =
            self.trees.iter().map(|(title, root)| (title, self.unfold(*root, columns, rows))).collect();
        let total = |trees: &[(&String, Vec<Place>)]| trees.iter().map(|(_, places)| widths(places)[0]).sum::<f64>();
        if total(&trees) > columns as f64 {
            trees = vec![trees.swap_remove(self.main)];
        }
        let deepest = trees.iter().flat_map(|(_, places)| places).map(|place| place.depth).max().unwrap_or(0);
        let row = ((area.height() - HEADING - CARD) / deepest.max(1) as f64).min(ROW[1]);
        let column = area.width() / total(&trees);
        let mut left = area.left;
        for (title, places) in &trees {
            let widths = widths(places);
            let letters = (widths[0] * column / 5.8) as usize;
            let is_crowded = trees.len() > 1 && trees.iter().any(|(title, _)| title.chars().count() > letters);
            let heading =
                shortened(title.split_once(':').filter(|_| is_crowded).map_or(title, |(name, _)| name), letters);
            let middle = left + widths[0] * column / 2.0;
            figure.paint(
                Ink::MUTED,
                1.0,
                Brush::Text(11.0),
                [Shape::Text([middle, area.top + 10.0], Align::Centre, heading)],
            );
            let (mut free, mut rects) = (vec![left; places.len()], Vec::new());
            for (index, place) in places.iter().enumerate() {
                if let Some(parent) = place.parent {
                    free[index] = free[parent];
                    free[parent] += widths[index] * column;
                }
                let (room, top) = (widths[index] * column, area.top + HEADING + place.depth as f64 * row);
                let (middle, half) =
                    (free[index] + room / 2.0, (room - 5.0).min(COLUMN[1] + 30.0 * (widths[index] - 1.0)) / 2.0);
                rects.push(Rect::new(middle - half, top, middle + half, top + CARD));
            }
            self.paint_tree(figure, places, &rects);
            left += widths[0] * column;
        }
    }

    fn paint_tree(&self, figure: &mut Figure, places: &[Place], rects: &[Rect]) {
        let act_on = |place: &Place| self.act.filter(|act| Some(act.slot) == place.slot);
        let ink_of = |act: ActiveStep| if act.fails { CONTRADICTION } else { [UP, DOWN][usize::from(act.is_down)] };
        for (place, rect) in places.iter().zip(rects) {
            let from_above = place.parent.and_then(|parent| act_on(&places[parent]));
            if let Some(parent) = place.parent.map(|parent| rects[parent]) {
                let ends = [[rect.centre()[0], rect.top], [parent.centre()[0], parent.bottom]];
                let (ink, width) = from_above.map_or((Ink::EDGE, 1.0), |act| (ink_of(act), 2.0));
                figure.paint(ink, 1.0, Brush::Stroke(width), [Shape::Segment(ends[0], ends[1])]);
                let arrow =
                    from_above.map(|act| arrow(ends[usize::from(act.is_down)], ends[usize::from(!act.is_down)]));
                figure.paint(ink, 1.0, Brush::Fill, arrow);
            }
            let [middle, _] = rect.centre();
            let text = |line: f64, text| [Shape::Text([middle, rect.top + line], Align::Centre, text)];
            let Some(card) = place.slot.and_then(|slot| self.cards.get(&slot)) else {
                figure.paint(Ink::MUTED, 1.0, Brush::Text(11.0), text(14.0, format!("{} more", place.hidden)));
                continue;
            };
            let frame = || [Shape::Rect(*rect)];
            if place.hidden > 0 {
                let under =
                    |by: f64| Shape::Segment([rect.left + by, rect.bottom + by], [rect.right - by, rect.bottom + by]);
                figure.paint(Ink::EDGE, 1.0, Brush::Stroke(1.0), [under(2.5), under(5.0)]);
            }
            let is_narrowed = place.slot.is_some_and(|slot| self.narrowed.contains(&slot));
            let lit = act_on(place).or(from_above.filter(|_| is_narrowed));
            let (ink, tint) = lit.map_or((Ink("page"), 1.0), |act| (ink_of(act), 0.1));
            figure.paint(ink, tint, Brush::Fill, frame());
            let (ink, width) = act_on(place).map_or((Ink::EDGE, 1.0), |act| (ink_of(act), 2.0));
            figure.paint(ink, 1.0, Brush::Stroke(width), frame());

            let letters = (rect.width() / 5.9) as usize;
            let is_whole = place.hidden > 0 || card.texts[0].chars().count() <= letters;
            figure.paint(
                Ink::TEXT,
                1.0,
                Brush::Text(12.0),
                text(10.0, shortened(&card.texts[usize::from(!is_whole)], letters)),
            );
            for (range, (sign, ink, line)) in card.ranges.iter().zip([('↑', UP, 24.0), ('↓', DOWN, 36.0)]) {
                let Some(range) = *range else { continue };
                let fits = |text: &String| text.chars().count() as f64 * 5.1 <= rect.width();
                let written = |digits| format!("{sign} {}", span(range, digits));
                let written = (2..=digits(range)).rev().map(written).find(fits).unwrap_or_else(|| written(1));
                figure.paint(ink, 1.0, Brush::Text(10.5), text(line, written));
            }
        }
    }
}

/// The columns under each place.
fn widths(places: &[Place]) -> Vec<f64> {
    let mut widths = vec![0.0_f64; places.len()];
    for (index, place) in places.iter().enumerate().rev() {
        widths[index] = widths[index].max(1.0);
        if let Some(parent) = place.parent {
            widths[parent] += widths[index];
        }
    }
    widths
}

/// An arrowhead halfway along a line.
fn arrow(from: [f64; 2], to: [f64; 2]) -> Shape {
    let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    let scale = 5.0 / dx.hypot(dy).max(1.0);
    let ([x, y], dx, dy) = ([from[0] + dx / 2.0, from[1] + dy / 2.0], dx * scale, dy * scale);
    Shape::Polygon(vec![[x + dx, y + dy], [x - dx - dy, y - dy + dx], [x - dx + dy, y - dy - dx]])
}

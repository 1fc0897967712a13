//! The picture of a box with many variables: a bar for each, against its domain.

use std::collections::BTreeSet;

use boxwise_core::Interval;
use boxwise_core::search::Verdict;
use boxwise_core::search::trace::Fate;

use super::plane::at_least;
use super::{Look, Scene, Selection};
use crate::figure::{Align, Batches, Brush, Figure, Ink, Point, Rect, Shape};
use crate::numbers::about;
use crate::viewport::{Frame, Window, range_around};

const HEADER: f64 = 26.0;
/// Beyond this many boxes of the answer, only the selected one is added.
const MAX_BOXES: usize = 2000;

fn row_height(dimension: usize, height: f64) -> f64 {
    ((height - HEADER - 6.0) / dimension.max(1) as f64).clamp(18.0, 56.0)
}

/// How far the bars can be scrolled on a canvas of this height.
pub fn bars_overflow(dimension: usize, height: f64) -> f64 {
    (row_height(dimension, height) * dimension as f64 + HEADER + 6.0 - height).max(0.0)
}

/// One variable's track.
struct Row {
    variable: usize,
    frame: Frame,
}

impl Row {
    fn rect(&self, bounds: &[Interval]) -> Option<Rect> {
        let side = bounds.get(self.variable)?;
        let area = self.frame.area;
        Rect { left: self.frame.x(side.lo()), right: self.frame.x(side.hi()), ..area }.within(area)
    }

    fn point(&self, value: f64) -> Option<Point> {
        let at = [self.frame.x(value), self.frame.area.centre()[1]];
        self.frame.area.grown(0.5).contains(at).then_some(at)
    }
}

/// The node in focus, or else the root, with the answer's boxes and the best point. With `follow`, each bar is scaled
/// to the node's own box.
pub fn bars(scene: &Scene, [width, height]: Point, follow: bool, scroll: f64) -> Figure<Selection> {
    let mut figure = Figure::default();
    let (dimension, overflow) = (scene.dimension(), bars_overflow(scene.dimension(), height));
    let (step, scroll) = (row_height(dimension, height), scroll.clamp(0.0, overflow));
    let followed = follow.then(|| scene.focus_box()).flatten().unwrap_or_default();
    let longest = (0..dimension).map(|variable| scene.name(variable).chars().count()).max().unwrap_or(0).min(14);
    let (left, right) = (70.0 + 6.6 * longest as f64, width - 58.0);
    if right - left < 20.0 {
        return figure;
    }
    let rows: Vec<_> = ((scroll / step) as usize..dimension.min(((scroll + height) / step) as usize + 1))
        .map(|variable| {
            let y = HEADER + (variable as f64 + 0.5) * step - scroll;
            let half = (step * 0.28).min(8.0);
            let x = range_around(followed.get(variable).copied().unwrap_or_else(|| scene.extent(variable)), 0.0);
            let area = Rect::new(left, y - half, right, y + half);
            Row { variable, frame: Frame { window: Window { x, y: [0.0, 1.0] }, area } }
        })
        .collect();

    let place = scene.focus().or((!scene.tree.nodes.is_empty()).then_some(0));
    let subject = match place {
        Some(0) => "The root".to_owned(),
        Some(place) => format!("Node {}", scene.tree.nodes[place].id),
        None => "The answer".to_owned(),
    };
    let heading = format!("{subject}, against {}", if followed.is_empty() { "the domain" } else { "its own box" });
    figure.paint(Ink::MUTED, 1.0, Brush::Text(11.0), [Shape::Text([12.0, 13.0], Align::Left, heading)]);
    figure.clip = Some(Rect::new(0.0, HEADER, width, height));
    tracks(scene, &rows, &mut figure);
    if let Some(place) = place {
        node(scene, place, &rows, &mut figure);
    }
    answer(scene, &rows, &mut figure);
    if overflow > 0.0 {
        let scale = (height - HEADER) / (height - HEADER + overflow);
        let thumb =
            Rect::new(width - 6.0, HEADER + scroll * scale, width - 3.0, HEADER + (scroll + height - HEADER) * scale);
        figure.paint(Ink::EDGE, 1.0, Brush::Fill, [Shape::Rect(thumb)]);
    }
    figure
}

fn tracks(scene: &Scene, rows: &[Row], figure: &mut Figure<Selection>) {
    let (mut names, mut ends) = (Vec::new(), Vec::new());
    for Row { variable, frame: Frame { window, area } } in rows {
        let y = area.centre()[1];
        names.push(Shape::Text([12.0, y], Align::Left, scene.name(*variable).chars().take(14).collect()));
        ends.push(Shape::Text([area.left - 9.0, y], Align::Right, about(window.x[0], 4)));
        ends.push(Shape::Text([area.right + 9.0, y], Align::Left, about(window.x[1], 4)));
    }
    figure.paint(Ink::GRID, 0.7, Brush::Fill, rows.iter().map(|row| Shape::Rect(row.frame.area)));
    figure.paint(Ink::TEXT, 1.0, Brush::Text(12.0), names);
    figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), ends);
}

fn node(scene: &Scene, place: usize, rows: &[Row], figure: &mut Figure<Selection>) {
    let received = scene.tree.received(place);
    let mut tints = Batches::default();
    let (mut kept, mut splits) = (Vec::new(), Vec::new());
    for row in rows {
        let mut left = row.rect(&received);
        for cut in scene.cuts(place) {
            let Some(before) = left else { break };
            left = cut.after.as_ref().and_then(|after| row.rect(after));
            let nothing = Rect { left: before.right, ..before };
            for sliver in before.without(left.unwrap_or(nothing)) {
                tints.add(Ink::series(cut.contractor), Shape::Rect(sliver));
            }
        }
        kept.extend(left.map(|rect| Shape::Rect(at_least(rect, 2.0))));
        if let Some(&Fate::Split { variable, at, .. }) = scene.fate(place)
            && let Some([x, _]) = row.point(at).filter(|_| variable == row.variable)
        {
            splits.push(Shape::Segment([x, row.frame.area.top - 4.0], [x, row.frame.area.bottom + 4.0]));
        }
    }
    tints.paint(figure, &[(0.55, Brush::Fill)]);
    figure.paint(Ink::MUTED, 0.55, Brush::Fill, kept);
    figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.5), splits);
}

fn answer(scene: &Scene, rows: &[Row], figure: &mut Figure<Selection>) {
    let mut markers = Batches::default();
    let mut taken = BTreeSet::new();
    let radius = if scene.answer().len() > 12 { 3.0 } else { 4.0 };
    for (index, found) in scene.found().filter(|(_, found)| found.verdict != Verdict::Pending).take(MAX_BOXES) {
        let look = Look::of_verdict(found.verdict);
        for row in rows {
            let Some(at) = row.rect(&found.bounds).map(Rect::centre) else { continue };
            if taken.insert((row.variable, at[0] as i32 / 2, look.ink)) {
                markers.add(look.ink, look.symbol.at(at, radius));
                figure.targets.push((Rect::around(at, radius + 3.0), Selection::Box(index)));
            }
        }
    }
    let selected = scene.selected_box().map(|index| &scene.answer()[index].bounds[..]).unwrap_or_default();
    let thread: Vec<_> = rows.iter().filter_map(|row| row.rect(selected).map(Rect::centre)).collect();
    figure.paint(Ink::TEXT, 0.5, Brush::Stroke(1.0), (!thread.is_empty()).then(|| Shape::Line(thread.clone())));
    markers.mark(figure);
    figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.25), thread.into_iter().map(|at| Shape::Circle(at, radius + 3.5)));

    let best = scene.best().unwrap_or_default();
    let stars: Vec<_> = rows.iter().filter_map(|row| row.point(*best.get(row.variable)?)).collect();
    figure.mark(Look::BEST.ink, stars.iter().map(|&at| Look::BEST.symbol.at(at, 4.5)).collect());
    figure.targets.extend(stars.into_iter().map(|at| (Rect::around(at, 8.0), Selection::Best)));
}

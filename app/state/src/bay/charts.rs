//! The small charts of a bay: the plan behind the timeline, plans against the bound, and a round of the exact search.

use boxwise_core::bay::trace::Round;

use super::{Replay, Trace};
use crate::figure::{Align, Batches, Brush, Figure, Ink, Key, Point, Rect, Shape, Swatch, Symbol};
use crate::numbers::count;

/// The colour of a move's phase.
pub fn phase_ink(fills: bool) -> Ink {
    if fills { Ink::PROVED } else { Ink::UNDECIDED }
}

/// A line that holds each value until the next, and the last until `end`.
fn stairs(points: impl IntoIterator<Item = Point>, end: f64) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for [x, y] in points {
        corners.extend(corners.last().map(|&[_, before]| [x, before]));
        corners.push([x, y]);
    }
    corners.extend(corners.last().map(|&[_, last]| [end, last]));
    corners
}

/// Each move's phase and type, under the count of badly placed containers. Reductions are the taller blocks.
pub fn track(replay: &Replay, [width, height]: Point) -> Figure {
    let (mut figure, pitch) = (Figure::default(), width / replay.steps.len().max(1) as f64);
    let (mut washes, mut blocks, mut labels) = (Batches::default(), Batches::default(), Vec::new());
    for (index, step) in replay.steps.iter().enumerate() {
        let (left, ink) = (pitch * index as f64, phase_ink(step.fills));
        let right = left + pitch - if pitch > 5.0 { 1.0 } else { 0.0 };
        washes.add(ink, Shape::Rect(Rect::new(left, 0.0, right, height)));
        blocks.add(ink, Shape::Rect(Rect::new(left, height - if step.fills { 3.0 } else { 7.0 }, right, height)));
        labels.extend(
            (pitch >= 16.0)
                .then(|| Shape::Text([left + pitch / 2.0, height - 14.0], Align::Centre, step.kind().into())),
        );
    }
    washes.paint(&mut figure, &[(0.11, Brush::Fill)]);
    blocks.paint(&mut figure, &[(1.0, Brush::Fill)]);
    let (counts, floor) = (replay.badly_placed(), height - if labels.is_empty() { 10.0 } else { 22.0 });
    figure.paint(Ink::MUTED, 1.0, Brush::Text(9.0), labels);
    let most = counts.iter().copied().max().unwrap_or(0).max(1) as f64;
    let point = |(index, &bad): (usize, &usize)| [pitch * index as f64, floor - (floor - 3.0) * bad as f64 / most];
    figure.paint(Ink::TEXT, 0.8, Brush::Stroke(1.5), [Shape::Line(counts.iter().enumerate().map(point).collect())]);
    figure
}

/// The legend of a [`track`], with the count at the cursor.
pub fn track_legend(badly_placed: usize) -> Vec<Key> {
    vec![
        Key::new(Swatch::Symbol(Symbol::Bar), phase_ink(true), "fill"),
        Key::new(Swatch::Symbol(Symbol::Square), phase_ink(false), "reduce"),
        Key::new(Swatch::Line, Ink::TEXT, format!("badly placed {badly_placed}")),
    ]
}

/// The best plan's length and the lower bound over `nodes` nodes, on a logarithmic axis. One plan may be `ringed`.
pub fn gap(trace: &Trace, nodes: u64, ringed: Option<usize>, [width, height]: Point) -> Figure {
    let mut figure = Figure::default();
    let (Some(first), Some(&(_, least))) = (trace.plans.first(), trace.bounds.first()) else { return figure };
    let area = Rect::new(40.0, 12.0, width - 22.0, height - 22.0);
    let (low, high) = (least as f64 - 0.5, first.moves.len() as f64 + 0.5);
    let decades = (nodes.max(10) as f64).log10();
    let place = |nodes: u64, moves: usize| {
        let x = area.left + area.width() * (nodes.max(1) as f64).log10() / decades;
        [x, area.bottom - area.height() * (moves as f64 - low) / (high - low)]
    };
    let stride = first.moves.len().saturating_sub(least) / 5 + 1;
    let levels = (least..=first.moves.len()).step_by(stride).map(|moves| (moves, place(1, moves)[1]));
    let rules = levels.clone().map(|(_, y)| Shape::Segment([area.left, y], [area.right, y]));
    figure.paint(Ink::GRID, 1.0, Brush::Stroke(1.0), rules);
    let powers = (0..=decades as u32).step_by(decades as usize / 4 + 1).map(|power| 10u64.pow(power));
    let across =
        powers.map(|nodes| Shape::Text([place(nodes, least)[0], area.bottom + 12.0], Align::Centre, count(nodes)));
    let up = levels.map(|(moves, y)| Shape::Text([area.left - 8.0, y], Align::Right, moves.to_string()));
    figure.paint(Ink::MUTED, 1.0, Brush::Text(10.0), across.chain(up));

    let plans: Vec<Point> = trace.plans.iter().map(|plan| place(plan.nodes, plan.moves.len())).collect();
    let upper = stairs(plans.iter().copied(), area.right);
    let lower = stairs(trace.bounds.iter().map(|&(nodes, moves)| place(nodes, moves)), area.right);
    figure.paint(
        Ink::ACCENT,
        0.1,
        Brush::Fill,
        [Shape::Polygon(upper.iter().chain(lower.iter().rev()).copied().collect())],
    );
    figure.paint(Ink::PROVED, 1.0, Brush::Dashes(1.8), [Shape::Line(lower)]);
    figure.paint(Ink::ACCENT, 1.0, Brush::Stroke(1.5), [Shape::Line(upper)]);
    figure.mark(Ink::ACCENT, plans.iter().map(|&point| Symbol::Dot.at(point, 3.2)).collect());
    let ring = ringed.and_then(|index| plans.get(index)).map(|&point| Shape::Circle(point, 6.5));
    figure.paint(Ink::TEXT, 1.0, Brush::Stroke(1.5), ring);
    figure
}

/// The legend of a [`gap`].
pub fn gap_legend() -> Vec<Key> {
    vec![
        Key::new(Swatch::Symbol(Symbol::Dot), Ink::ACCENT, "best plan, by nodes explored"),
        Key::new(Swatch::Dashes, Ink::PROVED, "lower bound"),
    ]
}

/// A round's tree in outline: from left to right, how many layouts lie at each depth, on a logarithmic scale on which
/// `most` fills the height.
pub fn outline(round: &Round, most: u64, [width, height]: Point) -> Figure {
    let (mut figure, pitch, middle) = (Figure::default(), width / (round.budget + 1) as f64, height / 2.0);
    figure.paint(Ink::EDGE, 1.0, Brush::Dashes(1.0), [Shape::Segment([0.0, middle], [width - 4.0, middle])]);
    let bar = |(depth, &layouts): (usize, &u64)| {
        let (left, half) = (pitch * depth as f64, middle * (layouts as f64).ln_1p() / (most.max(20) as f64).ln_1p());
        Shape::Rect(Rect::new(left, middle - half, left + 0.8 * pitch, middle + half))
    };
    let ink = if round.exhausted { Ink::PRUNED } else { Ink::ACCENT };
    figure.paint(ink, 1.0, Brush::Fill, std::iter::once(&1).chain(&round.expanded).enumerate().map(bar));
    figure.mark(Ink::PROVED, vec![Symbol::Diamond.at([width - 5.0, middle], 3.5)]);
    figure
}

/// The legend of an [`outline`].
pub fn outline_legend() -> Vec<Key> {
    vec![
        Key::new(Swatch::Symbol(Symbol::Square), Ink::PRUNED, "layouts after each move (log scale)"),
        Key::new(Swatch::Symbol(Symbol::Diamond), Ink::PROVED, "a bay in order"),
    ]
}

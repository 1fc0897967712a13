//! The linear relaxations: each function's planes over its curve, the polytope, and the bounds that it gives.

use boxwise_core::Interval;
use boxwise_core::search::inside::{Note, Plane};

use super::sketch::{Mark, Sketch, clip};
use super::slide::{Chart, Pen, Slide};
use super::story::{StepState, Story};
use super::table::{Cell, Table};
use super::words::{be, digits, digits_apart, list, range, span};
use crate::figure::{Ink, Point};
use crate::numbers::{about, counted, down, up};
use crate::words::shortened;

/// A plane is written with at most this many terms.
const MAX_TERMS: usize = 6;

/// A plane as an inequality. Its factors are rounded, so it is only about right.
fn written(story: &Story, Plane(terms, range): &Plane) -> String {
    let digits =
        terms.iter().filter_map(|(slot, _)| story.seen.start.get(*slot)).map(|&at| digits(at)).min().unwrap_or(4);
    let mut sum = String::new();
    for &(slot, factor) in terms.iter().take(MAX_TERMS) {
        sum += [["", "−"], [" + ", " − "]][usize::from(!sum.is_empty())][usize::from(factor < 0.0)];
        let is_cost = slot >= story.size() && story.cost() == Some(slot);
        let term = if is_cost { "cost" } else { story.term(slot) };
        let is_sum = !is_cost && story.seen.terms.get(slot).is_some_and(|term| term.shape.contains(['+', '−']));
        sum.extend((factor.abs() != 1.0).then(|| about(factor.abs(), digits) + "·"));
        sum += &if is_sum && (factor != 1.0 || terms.len() > 1) { format!("({term})") } else { term.to_owned() };
    }
    sum += if terms.len() > MAX_TERMS {
        " + …"
    } else if terms.is_empty() {
        "0"
    } else {
        ""
    };
    match (range.lo().is_finite(), range.hi().is_finite()) {
        (false, _) => format!("{sum} ≤ {}", up(range.hi(), digits)),
        (_, false) => format!("{sum} ≥ {}", down(range.lo(), digits)),
        _ if range.is_point() => format!("{sum} = {}", about(range.lo(), digits)),
        _ => format!("{} ≤ {sum} ≤ {}", down(range.lo(), digits), up(range.hi(), digits)),
    }
}

/// A plane's sides as `a·x + b·y ≤ c`, if it has no terms but those two and the cost. The cost is taken at its best.
fn sides(story: &Story, at: &StepState, Plane(terms, range): &Plane, slots: [usize; 2]) -> Vec<[f64; 3]> {
    let (mut factors, mut range) = ([0.0; 2], *range);
    for &(slot, factor) in terms {
        match slots.iter().position(|&own| own == slot) {
            Some(axis) => factors[axis] += factor,
            None if story.cost() == Some(slot) && slot >= story.size() => range -= at.old[slot] * factor,
            None => return Vec::new(),
        }
    }
    let [a, b] = factors;
    [[a, b, range.hi()], [-a, -b, -range.lo()]].into_iter().filter(|side| side[2].is_finite()).collect()
}

/// Shades what each side rules out, and draws its edge.
fn shade(story: &Story, sketch: &mut Sketch, sides: &[[f64; 3]]) {
    let view = sketch.corners();
    let pen = Pen::area(story.ink(), 0.2, "ruled out by a plane").outlined();
    sketch.marks.extend(sides.iter().map(|side| (pen.clone(), Mark::Polygon(clip(&view, side.map(|number| -number))))));
}

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    let notes = || at.past.iter().map(|step| &step.0).chain(at.note);
    let planes_of = |note: &'_ Note| -> Vec<Vec<Cell>> {
        let (source, planes) = match note {
            Note::Planes(root, planes) => (root.map_or("other", |root| story.function(root)), planes),
            Note::Envelope(slot, planes, _) => (story.term(*slot), planes),
            _ => return Vec::new(),
        };
        planes.iter().map(|plane| vec![source.into(), Cell::Text(written(story, plane))]).collect()
    };
    if matches!(at.note, Some(Note::Planes(..) | Note::Envelope(..) | Note::Polytope(..))) {
        slide.table =
            Table::new(&["For, latest first", "Plane, with rounded factors"], &mut notes().rev().flat_map(planes_of));
    }

    // With one variable the second axis is the cost, which is drawn as the objective.
    let slots = story.axes().map(|axis| if axis < story.size() { axis } else { story.cost().unwrap_or(usize::MAX) });
    let sign = if story.size() == 1 && story.scene.tree.maximizes() { -1.0 } else { 1.0 };
    let mut sketch = story.sketch(at);
    let corners = notes()
        .rev()
        .find_map(|note| if let Note::Polytope(.., corners) = note { Some(corners.as_deref()) } else { None });
    match (at.note, corners.flatten()) {
        (Some(Note::Planes(_, planes)), _) => {
            let sides = planes.iter().flat_map(|plane| sides(story, at, plane, slots));
            shade(story, &mut sketch, &sides.map(|[a, b, c]| [a, sign * b, c]).collect::<Vec<_>>());
        }
        (Some(Note::Envelope(slot, planes, graph)), _) => slide.main = envelope(story, at, *slot, planes, graph),
        (_, Some([])) => {
            let planes =
                notes().filter_map(|note| if let Note::Planes(_, planes) = note { Some(planes) } else { None });
            let sides = planes.flatten().flat_map(|plane| sides(story, at, plane, slots));
            shade(story, &mut sketch, &sides.map(|[a, b, c]| [a, sign * b, c]).collect::<Vec<_>>());
        }
        (_, Some(corners)) => polytope(story, &mut sketch, corners, sign),
        _ => {}
    }
    if let Some(&Note::Bounded(.., Some([x, y]))) = at.note {
        let y = if slots[1] == usize::MAX { 0.0 } else { sign * y };
        sketch.marks.push((Pen::area(Ink::TEXT, 1.0, "the program’s vertex"), Mark::Dot([x, y])));
    }
    match (story.size() > 2, slide.main.is_some()) {
        (false, _) => slide.side = Chart::Sketch(sketch),
        (true, false) => slide.main = Some(Chart::Sketch(sketch)),
        (true, true) => {}
    }
    slide.sentence = at.note.map(|note| sentence(story, at, note)).unwrap_or_default();
}

/// "from about 0 to 1 in x and from about 2 to 3 in y".
fn reach(story: &Story, corners: &[Point]) -> String {
    let variables = story.axes().into_iter().enumerate().filter(|(_, variable)| *variable < story.size());
    list(&mut variables.map(|(axis, variable)| {
        let all = extent(corners, axis);
        let [lo, hi] = [all.lo(), all.hi()].map(|end| about(end, digits(story.before[variable])));
        format!("from about `{lo}` to `{hi}` in `{}`", story.term(variable))
    }))
}

fn extent(corners: &[Point], axis: usize) -> Interval {
    corners.iter().fold(Interval::EMPTY, |all, at| all.hull(Interval::point(at[axis])))
}

fn polytope(story: &Story, sketch: &mut Sketch, corners: &[Point], sign: f64) {
    let pen = Pen::area(Ink::PROVED, 0.2, if story.size() > 2 { "the polytope, projected" } else { "the polytope" })
        .outlined();
    if story.size() == 1 && story.cost().is_none() {
        return sketch.marks.push((pen, Mark::Box([extent(corners, 0), Interval::ENTIRE])));
    }
    if story.size() == 1 {
        sketch.sides[1] = sketch.sides[1].hull(extent(corners, 1) * sign);
    }
    sketch.marks.push((pen, Mark::Polygon(corners.iter().map(|&[x, y]| [x, sign * y]).collect())));
}

/// An operation's graph between its chord and tangents.
fn envelope(story: &Story, at: &StepState, slot: usize, planes: &[Plane], graph: &[Point]) -> Option<Chart> {
    let (&operand, _) = (story.seen.terms.get(slot)?.operands.first()?, graph.first()?);
    let across = Interval::new(graph[0][0], graph[graph.len() - 1][0]);
    let names = [operand, slot].map(|slot| shortened(story.term(slot), 24));
    let mut sketch = Sketch { names, sides: [across, extent(graph, 1)], curves: None, marks: Vec::new() };
    let sides: Vec<_> = planes.iter().flat_map(|plane| sides(story, at, plane, [operand, slot])).collect();
    shade(story, &mut sketch, &sides);
    let ends = [[-1.0, 0.0, -across.lo()], [1.0, 0.0, across.hi()]];
    let between = sides.iter().chain(&ends).fold(sketch.corners(), |corners, &side| clip(&corners, side));
    sketch.marks.push((Pen::area(Ink::PROVED, 0.25, "between the planes"), Mark::Polygon(between)));
    sketch.marks.push((Pen::line(Ink::TEXT, "the operation’s graph"), Mark::Path(graph.to_vec())));
    Some(Chart::Sketch(sketch))
}

fn sentence(story: &Story, at: &StepState, note: &Note) -> String {
    let all = |planes: &[Plane]| list(&mut planes.iter().map(|plane| format!("`{}`", written(story, plane))));
    match *note {
        Note::Planes(Some(root), ref planes) => {
            let how = match story.name {
                "lifted" => "Once each curved term counts as an unknown of its own,",
                "xtaylor" => "From its values at two opposite corners and its steepest slopes on the box,",
                "art" => "By affine arithmetic, which keeps its linear part and bounds the rest,",
                "image" => "From its slope at the middle and an enclosure of what that leaves over,",
                _ => "By affine arithmetic, or from its slopes and two corners of the box,",
            };
            format!("{how} {} gives {}. No {} lies on the other side.", story.function(root), all(planes), story.sought())
        }
        Note::Planes(None, ref planes) => format!("What is known of the sums, and any cuts learned before, give {}.", all(planes)),
        Note::Envelope(slot, ref planes, ref graph) => {
            let operands = story.seen.terms.get(slot).map_or(&[][..], |term| &term.operands);
            let how = match list(&mut operands.iter().map(|&at| format!("`{}`", story.term(at)))) {
                operands if graph.is_empty() => format!("planes through the corners of the range of {operands}"),
                _ => "its chord and tangents".to_owned(),
            };
            format!("`{}` becomes an unknown of its own. It is held by {how}: {}.", story.term(slot), all(planes))
        }
        Note::Polytope(rows, tangents, ref corners) => {
            let planes = match tangents as u64 {
                0 if rows == 0 => return "No plane cuts into the box, so the polytope is the box itself.".to_owned(),
                0 => format!("Within the box, {} a polytope", counted(rows as u64, "inequality leaves", "inequalities leave")),
                new => format!("The vertex lies off the true curves, so {} added there. That gives a smaller polytope", counted(new, "tangent is", "tangents are")),
            };
            let [across, up] = story.axes().map(|axis| story.term(axis));
            let shown = match corners.as_deref() {
                Some([]) => "It appears to be empty, which a linear program will have to prove.".to_owned(),
                Some(corners) if story.size() > 2 => format!("Its shadow on the plane of `{across}` and `{up}` reaches {}.", reach(story, corners)),
                Some(corners) => format!("It reaches {}, and the box need reach no further.", reach(story, corners)),
                None => "It is too large to draw, or has no bounds.".to_owned(),
            };
            format!("{planes} that holds every {}. {shown}", story.sought())
        }
        Note::Bounded(_, side, _) if side.is_empty() => {
            "The planes leave no room between them: a weighted sum of their inequalities, checked with outward rounding, is false on the whole box.".to_owned()
        }
        Note::Bounded(slot, side, _) => {
            let is_cost = story.cost() == Some(slot);
            let name = if is_cost { story.cost_name().to_owned() } else { format!("`{}`", story.term(slot)) };
            let (way, old) = (if side.lo().is_finite() { "lowest" } else { "highest" }, at.old[slot]);
            let digits = digits_apart(old, side);
            let outcome = match at.fails {
                true if side.intersect(old).is_empty() => format!("But to be of use it must lie in `{}`.", span(old, digits)),
                true => "The program’s multipliers then leave some term no value.".to_owned(),
                false if at.new[slot] == old => story.outcome(at, &format!("That was known already: it lies in {}.", range(old))),
                false => story.outcome(at, &format!("Until now it was only known to lie in {}.", range(old))),
            };
            format!("A linear program finds the polytope’s {way} point in {name}, and proves it to {}. {outcome}", be(side, digits))
        }
        _ => String::new(),
    }
}

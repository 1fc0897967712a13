//! Why a node was kept or pruned: the proof of a root, the constraints on a whole box, or the cost against the best.

use boxwise_core::Interval;
use boxwise_core::search::Verdict;
use boxwise_core::search::inside::{Function, Note};
use boxwise_core::search::trace::Fate;

use super::lanes::{Lane, Lanes};
use super::newton::{image_pen, point};
use super::sketch::{Mark, Sketch};
use super::slide::{Chart, Pen, Slide};
use super::story::{StepState, Story};
use super::table::{Cell, MAX_ROWS, Table};
use super::words::{bare, be, capital, digits, digits_between, list, range};
use crate::figure::Ink;
use crate::numbers::{down, up};

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    let all = Vec::from_iter(0..story.size());
    let centre =
        story.steps.iter().find_map(|step| if let Note::Guessed(centre) = &step.0 { Some(&centre[..]) } else { None });
    if let (Chart::Sketch(sketch), Some(centre)) = (&mut slide.side, centre) {
        let dot = story.axes().map(|axis| centre.get(axis).copied().unwrap_or(0.0));
        for (side, value) in sketch.sides.iter_mut().zip(dot) {
            *side = side.hull(Interval::point(value));
        }
        sketch.marks.push((Pen::area(Ink::PROVED, 1.0, "the root"), Mark::Dot(dot)));
    }
    slide.sentence = match at.note {
        Some(&Note::Pruned(cost)) => pruned(story, cost, slide),
        Some(Note::Enclosed(ranges)) => enclosed(story, ranges, slide),
        Some(Note::Guessed(centre)) => format!(
            "From the middle of the box, Newton’s ordinary method runs to {}. That looks like a root, but rounded numbers prove nothing yet.",
            point(story, centre, &|_| 10)
        ),
        Some(Note::Mapped(unknowns, boxes)) => mapped(story, centre.unwrap_or_default(), unknowns, boxes, slide),
        Some(Note::Alone(region)) => {
            if let Chart::Sketch(sketch) = &mut slide.side {
                sketch.marks.push((Pen::area(Ink::PROVED, 0.12, "no other root here"), Mark::Box(story.flat(region))));
            }
            format!(
                "Between two roots the equations would have to level off in some direction. But with {}, which covers the node’s box, no choice of their slopes is singular. So there is no second root.",
                story.within(&all, region)
            )
        }
        Some(Note::Exact(exact)) => {
            let exact: Vec<_> = exact.iter().map(|side| side.lo()).collect();
            format!("At {} every constraint holds exactly, with no rounding error.", point(story, &exact, &|_| 17))
        }
        _ => match story.fate() {
            Some(Fate::Pruned) => "The search pruned this node, for a reason that only a replay could show.".to_owned(),
            Some(Fate::Kept(_)) => format!(
                "With {}, the box is too small to split, and nothing has ruled it out.",
                story.within(&all, story.before)
            ),
            _ => "This node was split or emptied, so it came to no verdict.".to_owned(),
        },
    };
    let is_last = at.past.len() + 1 == story.steps.len();
    if is_last && (centre.is_some() || matches!(at.note, Some(Note::Exact(_)))) {
        slide.sentence += match story.fate() {
            Some(Fate::Kept(Verdict::Unique)) => " The box holds exactly one solution.",
            Some(Fate::Kept(Verdict::Inner)) => " The box is kept as an inner one.",
            Some(Fate::Kept(Verdict::Boundary)) => {
                " But an inequality or the domain’s edge may exclude it, so the box is kept as a boundary."
            }
            Some(Fate::Kept(_)) => {
                " But the other equations could not be proved to hold there, so the box stays undecided."
            }
            Some(Fate::Duplicate) => " Another node has proved the same root, so it is not counted again.",
            Some(Fate::Empty { .. }) => {
                " The box can hold no other. But this root lies outside it or breaks a constraint, so the box is thrown away."
            }
            _ => "",
        };
    }
}

/// The box around a root and its image, both as distances from the float root, since they are only a few floats wide.
fn mapped(story: &Story, centre: &[f64], unknowns: &[usize], boxes: &[Vec<Interval>; 2], slide: &mut Slide) -> String {
    let shifted = |bounds: &Vec<Interval>| Vec::from_iter(bounds.iter().zip(centre).map(|(&side, &at)| side - at));
    let [outer, image] = [&boxes[0], &boxes[1]].map(shifted);
    let name = |variable: usize| format!("{} − root", story.term(variable));
    let trial = Pen::dashes(Ink::TEXT, "box around the root");
    slide.main = Some(if story.size() == 2 {
        let marks = vec![(trial, Mark::Box(story.flat(&outer))), (image_pen(), Mark::Box(story.flat(&image)))];
        Chart::Sketch(Sketch { names: story.axes().map(name), sides: story.flat(&outer), curves: None, marks })
    } else {
        let lane = |&at: &usize| {
            Lane::new(&name(at), bare(image[at]), outer[at], vec![(trial.clone(), outer[at]), (image_pen(), image[at])])
        };
        Chart::Lanes(Lanes::new("Magnified around the root", unknowns.iter().take(MAX_ROWS).map(lane).collect(), None))
    });
    let row =
        |&at: &usize| vec![story.term(at).into(), Cell::Number(centre[at], 17), outer[at].into(), image[at].into()];
    slide.table = Table::new(
        &["Variable", "Root, in floats", "Box, from there", "Image, from there"],
        &mut unknowns.iter().map(row),
    );
    let placed = |&at: &usize| format!("{} in {} for `{}`", range(image[at]), range(outer[at]), story.term(at));
    let free = (0..story.size()).filter(|at| !unknowns.contains(at) && !outer[*at].is_point());
    let each = match list(&mut free.map(|at| format!("`{}`", story.term(at)))) {
        none if none.is_empty() => none,
        free => format!(", for every value of {free}"),
    };
    format!(
        "Interval Newton maps a small box around that point strictly into itself. Measured from the point, the image is {}. Such a map leaves some point where it is, and that is a true root{each}.",
        list(&mut unknowns.iter().map(placed))
    )
}

fn pruned(story: &Story, cost: Interval, slide: &mut Slide) -> String {
    let Some(target) = story.seen.target else { return "The cost cannot be low enough in this box.".to_owned() };
    let (least, ceiling, best) = (cost.lo().max(target.lo()), target.lo(), target.hi());
    let digits = digits_between(least, ceiling).max(digits(target));
    let all = Interval::new(ceiling, if best.is_finite() { least.max(best) } else { least });
    let window = all.inflate(0.6 * all.width());
    let lane = |label, text, ink, name, range| Lane::new(label, text, window, vec![(Pen::area(ink, 0.5, name), range)]);
    let mut lanes = vec![
        lane(
            "Worth finding",
            format!("≤ {}", up(ceiling, digits)),
            Ink::PROVED,
            "costs worth finding",
            Interval::new(f64::NEG_INFINITY, ceiling),
        ),
        lane(
            "In this box",
            format!("≥ {}", down(least, digits)),
            Ink::PRUNED,
            "costs in this box",
            Interval::new(least, f64::INFINITY),
        ),
    ];
    lanes.extend(best.is_finite().then(|| lane("Best point", up(best, digits), Ink::TEXT, "", Interval::point(best))));
    let row = |lane: &Lane| vec![lane.label[..].into(), lane.marks[0].1.into()];
    slide.table = Table::new(&["What", "Cost"], &mut lanes.iter().map(row));
    slide.main = Some(Chart::Lanes(Lanes::new("The cost", lanes, None)));
    let bar = match best.is_finite() {
        true => {
            format!("The best point so far costs `{}`, so with the gap asked for, only costs under", up(best, digits))
        }
        false => "Only costs under".to_owned(),
    };
    let (ceiling, least) = (up(ceiling, digits), down(least, digits));
    format!(
        "{bar} `{ceiling}` are worth finding. At any feasible point of this box, {} is at least `{least}`. So the box is pruned.",
        story.cost_name()
    )
}

fn enclosed(story: &Story, ranges: &[Interval], slide: &mut Slide) -> String {
    let rows = || story.seen.functions.iter().zip(ranges.iter().copied());
    let lane = |(function, values): (&Function, Interval)| {
        let marks = vec![
            (Pen::area(Ink::PROVED, 0.2, "allowed"), function.allowed),
            (Pen::line(Ink::TEXT, "values on the box"), values),
        ];
        let window = values.hull(Interval::ZERO);
        Lane::new(&capital(&function.name), bare(values), window.inflate(0.2 * window.width()), marks)
    };
    let open = rows().position(|(function, values)| !values.is_subset(function.allowed));
    slide.main = Some(Chart::Lanes(Lanes::new("The constraints", rows().take(MAX_ROWS).map(lane).collect(), open)));
    let mut cells =
        rows().map(|(function, values)| vec![function.name[..].into(), values.into(), function.allowed.into()]);
    slide.table = Table::new(&["Constraint", "Values on the box", "Allowed"], &mut cells);
    let says = |(function, values): (&Function, Interval)| {
        format!("`{}` lies in {} and must {}", story.term(function.slot), range(values), be(function.allowed, 4))
    };
    match (story.fate(), open.and_then(|open| rows().nth(open))) {
        (Some(Fate::Kept(Verdict::Inner)), None) if ranges.is_empty() => "There is no constraint, so every point of the box is a solution.".to_owned(),
        (Some(Fate::Kept(Verdict::Inner)), _) => {
            format!("On the whole box, {}. No constraint can fail anywhere, so every point of the box is a solution.", list(&mut rows().map(says)))
        }
        (_, Some(row)) => format!(
            "On the box, {}. It may do so at some points and not at others, and no proof has settled it. The box is too small to split, so it is kept as it is.",
            says(row)
        ),
        (_, None) => "A constraint may be undefined, or not a whole number, in part of the box. That is too small to split, so it is kept as it is.".to_owned(),
    }
}

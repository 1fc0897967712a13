//! The shavers: each variable's slices, refuted or kept.

use boxwise_core::Interval;
use boxwise_core::search::inside::{Note, Slice};

use super::lanes::{Lane, Lanes};
use super::sketch::Mark;
use super::slide::{Chart, Pen, Slide};
use super::story::{StepState, Story};
use super::table::{MAX_ROWS, Table};
use super::words::{be, capital, digits_apart, range, span};
use crate::figure::Ink;
use crate::numbers::counted;

/// The slices by now, in runs that each belong to one shave of one variable.
fn shaves<'a>(at: &StepState<'a>) -> Vec<Vec<&'a Slice>> {
    let (mut shaves, mut is_open) = (Vec::<Vec<&Slice>>::new(), false);
    for note in at.past.iter().map(|step| &step.0).chain(at.note) {
        match (note, shaves.last_mut()) {
            (Note::Slice(slice), Some(shave)) if is_open && shave[0].variable == slice.variable => shave.push(slice),
            (Note::Slice(slice), _) => shaves.push(vec![slice]),
            _ => {}
        }
        is_open = matches!(note, Note::Slice(_));
    }
    shaves
}

fn refuted(shave: &[&Slice]) -> usize {
    shave.iter().filter(|slice| slice.left.is_empty()).count()
}

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    let shaves = shaves(at);
    let current = if let Some(Note::Slice(slice)) = at.note { Some(&**slice) } else { None };
    let (gone, kept) = (Pen::area(story.ink(), 0.5, "refuted slice"), Pen::area(Ink::PROVED, 0.35, "what survives"));
    let tried = Pen::line(Ink::TEXT, "slice being tried");
    let lane = |shave: &Vec<&Slice>| {
        let variable = shave[0].variable;
        let mark = |slice: &&Slice| {
            if slice.left.is_empty() { (gone.clone(), slice.range) } else { (kept.clone(), slice.left) }
        };
        let label = match shave[0].function {
            Some(root) => format!("{} by {}", story.term(variable), story.function(root)),
            None => story.term(variable).to_owned(),
        };
        let text = format!("{} of {} refuted", refuted(shave), shave.len());
        let tested = shave.iter().fold(at.old[variable], |all, slice| all.hull(slice.range));
        let mut lane = Lane::new(&label, text, tested, shave.iter().map(mark).collect());
        lane.crosses.extend(shave.iter().filter(|slice| slice.left.is_empty()).map(|slice| slice.range));
        lane
    };
    let mut lanes: Vec<_> = shaves[shaves.len().saturating_sub(MAX_ROWS)..].iter().map(lane).collect();
    if let (Some(lane), Some(slice)) = (lanes.last_mut(), current) {
        lane.marks.push((tried.clone(), slice.range));
    }
    if story.steps.iter().any(|step| matches!(step.0, Note::Slice(_))) {
        let active = lanes.len().checked_sub(1).filter(|_| at.note.is_some());
        slide.main = (!lanes.is_empty()).then(|| Chart::Lanes(Lanes::new("The slices tried", lanes, active)));
    }
    if !shaves.is_empty() {
        let row = |slice: &&Slice| vec![story.term(slice.variable).into(), slice.range.into(), slice.left.into()];
        slide.table = Table::new(
            &["Variable, latest first", "Slice", "What survives"],
            &mut shaves.iter().flatten().rev().map(row),
        );
    }

    let shave = shaves.last().filter(|_| matches!(at.note, Some(Note::Slice(_) | Note::Shaved(_))));
    let shave =
        shave.filter(|_| current.is_some() || at.past.last().is_some_and(|step| matches!(step.0, Note::Slice(_))));
    if let Chart::Sketch(sketch) = &mut slide.side {
        let strip = |slice: &Slice, range: Interval| {
            let mut bounds = at.old.clone();
            bounds[slice.variable] = range;
            Mark::Box(story.flat(&bounds))
        };
        sketch.marks.extend(shave.into_iter().flatten().map(|slice| match &slice.bounds[..] {
            _ if slice.left.is_empty() => (Pen::area(story.ink(), 0.3, "refuted slice"), strip(slice, slice.range)),
            [] => (kept.clone(), strip(slice, slice.left)),
            bounds => (kept.clone(), Mark::Box(story.flat(bounds))),
        }));
        sketch.marks.extend(current.map(|slice| (tried, strip(slice, slice.range))));
    } else if let Some(slice) = current {
        let (mut lanes, variables) = story.lanes(at);
        for (lane, &variable) in lanes.lanes.iter_mut().zip(&variables) {
            lane.marks.extend(slice.bounds.get(variable).map(|&left| (kept.clone(), left)));
            lane.marks.extend((variable == slice.variable).then(|| (tried.clone(), slice.range)));
        }
        lanes.active = variables.iter().position(|&variable| variable == slice.variable);
        slide.side = Chart::Lanes(lanes);
    }
    match (at.note, current) {
        (_, Some(slice)) => slide.sentence = trial(story, at, slice),
        (Some(&Note::Shaved(variable)), _) => {
            let (name, shave) = (story.term(variable), shave.map_or(&[][..], Vec::as_slice));
            let count = format!(
                "Of {} of `{name}`, HC4 refutes {}.",
                counted(shave.len() as u64, "slice", "slices"),
                refuted(shave)
            );
            let rule = match story.name {
                "3b" => "The ends go, up to the first slice that survives.",
                _ => "The box becomes the smallest one around all that is left of the others.",
            };
            slide.sentence = format!("{count} {rule} {}", story.outcome(at, "That is no smaller than it was."));
        }
        _ => {}
    }
}

fn trial(story: &Story, at: &StepState, slice: &Slice) -> String {
    let (name, variable) = (story.term(slice.variable), slice.variable);
    let suppose = format!("Suppose that `{name}` lies in {}.", range(slice.range));
    let judge = slice.function.map_or("HC4", |root| story.function(root));
    if !slice.left.is_empty() {
        let mut within = at.old.clone();
        within[variable] = slice.range;
        let mut left = within.clone();
        left[variable] = slice.left;
        let left = if slice.bounds.is_empty() { &left } else { &slice.bounds };
        let changed = Vec::from_iter((0..story.size()).filter(|&at| left[at] != within[at]));
        let narrows = match changed.is_empty() {
            true => String::new(),
            false => format!(", but all that survives of it has {}", story.within(&changed, left)),
        };
        return format!("{suppose} {} cannot refute this slice{narrows}.", capital(judge));
    }
    let reason = match slice.clash {
        Some((slot, [image, _])) if image.is_empty() => format!("Then `{}` is defined nowhere", story.term(slot)),
        Some((slot, [image, needed])) if image.intersect(needed).is_empty() => {
            let digits = digits_apart(image, needed);
            let (term, image, needed) = (story.term(slot), span(image, digits), be(needed, digits));
            format!("Then HC4 finds that `{term}` can only take values in `{image}`, but must {needed}")
        }
        Some((slot, [_, needed])) => format!("Then HC4 finds that `{}` cannot {}", story.term(slot), be(needed, 6)),
        None => format!("Then {judge} cannot be satisfied"),
    };
    format!("{suppose} {reason}. The slice is refuted{}.", if at.fails { ", like all the others" } else { "" })
}

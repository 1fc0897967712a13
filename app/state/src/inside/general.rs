//! What can be said of any call: the box that it receives, the box that it leaves, and the steps that have no picture
//! of their own.

use boxwise_core::Interval;
use boxwise_core::search::inside::Note;
use boxwise_core::search::trace::{Cut, Twig};

use super::Part;
use super::sketch::Mark;
use super::slide::{Chart, Pen, Slide};
use super::story::{Family, StepState, Story};
use super::words::{be, capital, digits, factor, shrinking};
use crate::figure::Ink;
use crate::numbers::{counted, percent};
use crate::search::report::removed;

/// Gives a slide its sentence if it has none yet, and says so if nothing is left.
pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    if slide.sentence.is_empty() {
        slide.sentence = match (at.note, story.cut) {
            (Some(note), _) => step(story, at, note),
            (None, Some(cut)) => conclusion(story, at, cut, slide),
            (None, None) if matches!(story.view.part, Part::Call(_)) => {
                format!("This node had {}.", counted(story.seen.detail.cuts.len() as u64, "call", "calls"))
            }
            (None, None) => "This node did not come to that.".to_owned(),
        };
    }
    if at.fails && story.name == "symmetry" {
        slide.sentence =
            format!("{} Each of its points has a twin elsewhere, so it is thrown away.", slide.sentence.trim_end());
    } else if at.fails {
        slide.sentence =
            format!("{} So the box holds no {}, and is thrown away.", slide.sentence.trim_end(), story.sought());
    }
    slide.sentence.truncate(slide.sentence.trim_end().len());
}

/// How the operator works, for one who has not met it.
fn method(story: &Story) -> String {
    match (story.name, story.family) {
        ("eval", _) => "It computes, from the variables up, an interval that holds every value of each formula on the box. If that misses what a constraint asks, the box can go.",
        ("hc4", _) => "Going up each formula, it finds what values each part can take. Going down, it finds what values each must take for the constraint to hold.",
        ("bc3", _) => "It tests thin slices at the ends of each variable against one constraint at a time, and drops those that fail.",
        ("mohc", _) => "It revises one constraint at a time. Where that only rises or only falls in a variable, its extremes lie at that variable’s ends, which is sharper than HC4.",
        (_, Family::Shaving) => "It cuts a variable into slices and runs HC4 on them: a thin slice is often refuted where the whole box is not.",
        (_, Family::Newton) => "It replaces each equation by its value at the middle and an interval that holds all its slopes, then solves that linear system for the only place where a root can be.",
        (_, Family::Relaxation) => "It encloses the curved constraints between flat planes. All that is sought lies in the polytope that they bound, and linear programs find how far that reaches.",
        ("limits", _) => "Far out along an unbounded variable, or next to a pole, a function behaves like its leading terms. Where those rule a constraint out, that part of the box can go.",
        ("rational", _) => "It multiplies the constraints out, takes each product of variables as one more unknown, and solves linear programs in exact fractions. Those need no bounds, and see terms cancel.",
        ("recession", _) => "It asks in which directions the box could hold solutions arbitrarily far out. If the constraints together allow none, the variables get finite bounds.",
        ("symmetry", _) => "Where the model repeats itself, with a period or at every scale, one copy is enough to find the optimum. It keeps that copy.",
        ("peeling", _) => "It removes the objective values that points already found are better than.",
        ("cy", _) => "It holds a weighted sum of the objectives between a relaxation’s minimum and the front found so far, and shrinks the box to fit.",
        _ => return story.operator().map_or(String::new(), |operator| format!("What it does: {}", operator.description)),
    }
    .to_owned()
}

fn step(story: &Story, at: &StepState, note: &Note) -> String {
    match *note {
        Note::Unfit(ref reason) => format!("{} can do nothing more here: {reason}.", story.title()),
        Note::Omitted(count) => {
            let count = counted(count as u64, "step is", "steps are");
            format!("{count} left out, as the model is large. {}", story.outcome(at, ""))
        }
        Note::Followed if at.fails => "Following up what has been cut so far, HC4 meets a contradiction.".to_owned(),
        Note::Followed => format!("HC4 follows up what has been cut so far. {}", story.outcome(at, "")),
        Note::Revised(root, values) => revised(story, at, root, values),
        Note::Moved(variable, is_lower, slope) => {
            let (name, way, end) = (story.term(variable), ["raising", "lowering"], ["upper", "lower"]);
            let [way, end] = [way, end].map(|words| words[usize::from(is_lower)]);
            let outcome = match at.fails {
                true => "The cost keeps falling past the box’s face, so better points lie next door.".to_owned(),
                false => story.outcome(at, ""),
            };
            format!(
                "On the whole box, the slope of {} in `{name}` lies in {}. So {way} `{name}` never costs more, and no constraint objects: only its {end} end matters. {outcome}",
                story.cost_name(),
                factor(slope)
            )
        }
        _ => {
            let received = story.within(&Vec::from_iter(0..story.size()), story.before);
            let first = story
                .changes(story.before, &at.new)
                .map(|changes| format!(" Bounds on single variables first narrow {changes}."));
            format!("{} receives {received}. {}{}", story.title(), method(story), first.unwrap_or_default())
        }
    }
}

fn revised(story: &Story, at: &StepState, root: usize, values: Interval) -> String {
    let Some(function) = story.seen.functions.get(root) else { return String::new() };
    let (name, text, old) = (capital(&function.name), story.term(function.slot), at.old[function.slot]);
    if values.is_empty() {
        return format!(
            "{name} is revised by itself: `{text}` must {}, and nowhere in the box can it.",
            be(old, digits(old))
        );
    }
    let sharper = if values == old {
        format!("must {}", be(old, digits(old)))
    } else {
        format!("narrows {}", shrinking(old, values))
    };
    format!("{name} is revised by itself: `{text}` {sharper}. {}", story.outcome(at, "No variable shrinks."))
}

fn conclusion(story: &Story, at: &StepState, cut: &Cut, slide: &mut Slide) -> String {
    let title = story.title();
    let mut text = cut.subtree.as_ref().map_or(String::new(), |subtree| leaves(story, &subtree.nodes, slide));
    let Some(after) = &cut.after else {
        return text
            + &format!("{title} leaves nothing of {}.", story.within(&Vec::from_iter(0..story.size()), story.before));
    };
    text += &match story.changes(story.before, after) {
        Some(changes) => {
            let share = percent(removed(story.before, cut));
            format!(
                "In all, {title} narrows {changes}. That is {share} of the volume, and no {} is lost with it.",
                story.sought()
            )
        }
        None => format!("{title} leaves the box as it was: {}.", story.within(&Vec::from_iter(0..story.size()), after)),
    };
    // These two remove optimal points too, as long as one stays.
    if matches!(story.name, "monotonicity" | "symmetry") {
        text =
            text.replace(&format!("no {} is lost with it", story.sought()), "what is left has a point as good as any");
    }
    let cost =
        story.cost().filter(|&cost| at.new.get(cost).is_some_and(|range| range.lo() > story.seen.start[cost].lo()));
    text.extend(cost.map(|cost| {
        format!(
            " It has also shown {} to {}.",
            story.cost_name(),
            be(Interval::new(at.new[cost].lo(), f64::INFINITY), digits(at.new[cost]))
        )
    }));
    text
}

/// Draws the leaves of the tree that TEC grew, and counts them.
fn leaves(story: &Story, twigs: &[Twig], slide: &mut Slide) -> String {
    let leaves: Vec<_> =
        twigs.iter().filter(|twig| twig.split.is_none()).filter_map(|twig| twig.bounds.as_deref()).collect();
    let pen = Pen::area(Ink::PROVED, 0.15, "leaf").outlined();
    match &mut slide.side {
        Chart::Sketch(sketch) => {
            sketch.marks.extend(leaves.iter().map(|leaf| (pen.clone(), Mark::Box(story.flat(leaf)))))
        }
        Chart::Lanes(lanes) if lanes.lanes.len() == story.size() => {
            for (index, lane) in lanes.lanes.iter_mut().enumerate() {
                lane.marks.extend(leaves.iter().map(|leaf| (Pen::area(Ink::PROVED, 0.15, "leaf"), leaf[index])));
            }
        }
        _ => {}
    }
    let emptied = twigs.iter().filter(|twig| twig.bounds.is_none()).count();
    let leaves = counted(leaves.len() as u64, "leaf stays", "leaves stay");
    format!("Of the {} boxes in its little tree, HC4 empties {emptied}, and {leaves}. ", twigs.len())
}

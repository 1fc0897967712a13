//! Interval Newton: the expansion at the middle, each variable's image, and what that proves.

use boxwise_core::Interval;
use boxwise_core::search::inside::{Note, Row};

use super::sketch::Mark;
use super::slide::{Chart, Pen, Slide};
use super::story::{StepState, Story};
use super::table::{Cell, Table};
use super::words::{digits, factor, list, range};
use crate::figure::Ink;
use crate::numbers::about;

/// The last sweep, as far as it has come.
struct Sweep<'a> {
    /// The box at its start.
    bounds: Vec<Interval>,
    centre: &'a [f64],
    slopes: &'a [Row],
    /// Each variable solved for, and its image.
    images: Vec<(usize, Interval)>,
}

impl<'a> Sweep<'a> {
    fn at(story: &Story, at: &StepState<'a>) -> Option<Self> {
        let (mut ranges, mut sweep) = (story.seen.start.clone(), None::<Self>);
        for (note, changes) in
            at.past.iter().map(|step| (&step.0, &step.1[..])).chain(at.note.map(|note| (note, &[][..])))
        {
            match (note, &mut sweep) {
                (Note::Expanded(centre, slopes), _) => {
                    sweep = Some(Self { bounds: ranges[..story.size()].to_vec(), centre, slopes, images: Vec::new() });
                }
                (&Note::Solved(variable, [.., image]), Some(sweep)) => sweep.images.push((variable, image)),
                _ => {}
            }
            changes.iter().for_each(|&(slot, to)| ranges[slot] = to);
        }
        sweep
    }

    /// The first variable whose image is not strictly inside its range.
    fn outlier(&self) -> Option<(usize, Interval)> {
        self.images.iter().copied().find(|&(variable, image)| !image.is_interior(self.bounds[variable]))
    }
}

pub fn image_pen() -> Pen {
    Pen::area(Ink::PROVED, 0.18, "Newton’s image").outlined()
}

/// "x = 1.5 and y = 2", with the digits that suit a box.
pub fn point(story: &Story, point: &[f64], digits: &dyn Fn(usize) -> usize) -> String {
    list(
        &mut point
            .iter()
            .enumerate()
            .map(|(at, &value)| format!("`{} = {}`", story.term(at), about(value, digits(at)))),
    )
}

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    let Some(sweep) = Sweep::at(story, at) else { return };
    draw(story, at, &sweep, slide);
    let row = |&(variable, image): &(usize, Interval)| {
        let (bound, name) = (sweep.bounds[variable], story.term(variable).into());
        let inside = if image.is_interior(bound) { "yes" } else { "no" };
        vec![name, bound.into(), Cell::Number(sweep.centre[variable], digits(bound)), image.into(), inside.into()]
    };
    slide.table =
        Table::new(&["Variable", "Range", "Middle", "Image", "Strictly inside"], &mut sweep.images.iter().map(row));
    slide.sentence = match at.note {
        Some(Note::Expanded(..)) => {
            let cells = || {
                sweep
                    .slopes
                    .iter()
                    .flat_map(|Row(root, _, cells)| cells.iter().map(move |cell| (*root, cell.0, cell.1)))
            };
            let row = |(root, variable, slope)| {
                vec![story.function(root).into(), story.term(variable).into(), Cell::from(slope)]
            };
            slide.table = Table::new(&["Equation", "Variable", "Slopes on the box"], &mut cells().map(row));
            let slope = |(root, variable, slope)| {
                format!("{} for {} in `{}`", factor(slope), story.function(root), story.term(variable))
            };
            format!(
                "Newton starts from the middle, {}. Anywhere in the box the slopes lie in {}. A root can only be where these slopes bring the equations from their values at the middle to zero.",
                point(story, sweep.centre, &|at| digits(sweep.bounds[at])),
                list(&mut cells().map(slope))
            )
        }
        Some(&Note::Solved(variable, numbers)) => solved(story, at, &sweep, variable, numbers),
        Some(&Note::Swept(is_exact, is_regular)) => swept(story, &sweep, is_exact, is_regular),
        _ => return,
    };
}

fn solved(
    story: &Story,
    at: &StepState,
    sweep: &Sweep,
    variable: usize,
    [diagonal, target, image]: [Interval; 3],
) -> String {
    let (name, centre, old) = (story.term(variable), sweep.centre[variable], at.old[variable]);
    let offset = format!("{name} {} {}", if centre < 0.0 { '+' } else { '−' }, about(centre.abs(), digits(old)));
    let how = if story.size() > 1 {
        format!("Combined so as to single out `{name}`, the equations say")
    } else {
        "Scaled, the equation says".to_owned()
    };
    let equation =
        format!("{how} that `{}·({offset})` lies in {}.", factor(diagonal).trim_matches('`'), factor(target));
    if diagonal.contains(0.0) {
        let outcome = match at.fails {
            true => format!("No value in {} can do that.", range(old)),
            false => story.outcome(at, "That says nothing: the box is still too wide for Newton."),
        };
        return format!("{equation} The factor may be zero, so the image has no bounds. {outcome}");
    }
    let outcome = match at.fails {
        true if image.intersect(old).is_empty() => format!("That misses its range, {}, altogether.", range(old)),
        true => format!("That leaves it no value that it may take in {}.", range(old)),
        false => story.outcome(at, &format!("That covers all of {}, so nothing is gained.", range(old))),
    };
    format!("{equation} Dividing puts `{name}` in its image, {}. {outcome}", range(image))
}

fn swept(story: &Story, sweep: &Sweep, is_exact: bool, is_regular: bool) -> String {
    let placed = |&(variable, image): &(usize, Interval), how: &str| {
        format!("{} {how} {} for `{}`", range(image), range(sweep.bounds[variable]), story.term(variable))
    };
    if sweep.images.is_empty() {
        return "No variable is free, so there is nothing to solve for.".to_owned();
    }
    let Some(outlier) = sweep.outlier() else {
        let all = list(&mut sweep.images.iter().map(|image| placed(image, "in")));
        let proof = match is_exact {
            true => {
                "A map that sends a box into its own inside leaves some point where it is, and that point is a root. Between two roots the equations would have to level off, which would have made the image too wide. So the equations have exactly one root in this box."
            }
            false => {
                "Exact equations would have exactly one root here. These may be missed by a tolerance, so the image only narrows the box."
            }
        };
        return format!("The image lies strictly inside the box: {all}. {proof}");
    };
    let rest = match is_regular {
        true => {
            "But no choice of slopes is singular, and two roots would need one that is. So the box holds at most one root, and the solver goes on to look for it."
        }
        false => "Every root in the box is in the image too, but there may be none, or several.",
    };
    format!(
        "The image is not strictly inside the box: {}. So it does not prove that there is a root. {rest}",
        placed(&outlier, "against")
    )
}

fn draw(story: &Story, at: &StepState, sweep: &Sweep, slide: &mut Slide) {
    let mut image = vec![Interval::ENTIRE; story.size()];
    sweep.images.iter().for_each(|&(variable, range)| image[variable] = range);
    let is_bounded = image.iter().any(|range| range.is_bounded());
    let start = Pen::dashes(Ink::MUTED, "box before this sweep");
    let Chart::Sketch(sketch) = &mut slide.side else {
        let (mut lanes, variables) = story.lanes(at);
        for (lane, &variable) in lanes.lanes.iter_mut().zip(&variables).filter(|(_, at)| image[**at].is_bounded()) {
            let bound = sweep.bounds[variable];
            lane.window = lane.window.hull(image[variable].intersect(bound.inflate(bound.width())));
            lane.marks.push((image_pen(), image[variable]));
        }
        lanes.active = sweep.images.last().and_then(|(last, _)| variables.iter().position(|at| at == last));
        slide.side = Chart::Lanes(lanes);
        return;
    };
    // The view follows the box as it shrinks, and reaches out to an image that is near.
    for (side, axis) in sketch.sides.iter_mut().zip(story.axes()).filter(|(_, axis)| *axis < story.size()) {
        let bound = sweep.bounds[axis];
        let near = Some(image[axis])
            .filter(|image| image.is_bounded())
            .map(|image| image.intersect(bound.inflate(1.5 * bound.width())));
        *side = bound.hull(near.unwrap_or(bound));
    }
    sketch.marks.push((start, Mark::Box(story.flat(&sweep.bounds))));
    sketch.marks.extend(is_bounded.then(|| (image_pen(), Mark::Box(story.flat(&image)))));
    let mut middle = story.axes().map(|axis| sweep.centre.get(axis).copied().unwrap_or(0.0));
    if let (&[x], [Row(root, _, cells), ..]) = (&sweep.bounds[..], sweep.slopes)
        && let (Some(equation), Some(&(_, slopes, _))) = (story.model.constraints.get(*root), cells.first())
    {
        // With one variable, the graph lies in a cone through the middle, and the image is where that meets zero.
        middle[1] = story.model.graph.evaluator(equation.expression).at(sweep.centre);
        let ray = |end: f64, slope: f64| [end, middle[1] + slope * (end - middle[0])];
        let reach = sketch.sides[0].hull(x);
        let cones = [reach.lo(), reach.hi()]
            .map(|end| Mark::Polygon(vec![middle, ray(end, slopes.lo()), ray(end, slopes.hi())]));
        sketch.marks.extend(cones.map(|cone| (Pen::area(Ink::ACCENT, 0.15, "where the slopes can lead"), cone)));
    }
    sketch.marks.push((Pen::area(Ink::TEXT, 1.0, "middle"), Mark::Dot(middle)));
}

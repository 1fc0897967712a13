//! A box's objectives against the front found so far: what peeling takes from it, or why all of it is pruned.

use boxwise_core::Interval;
use boxwise_core::search::inside::Note;

use super::lanes::{Lane, Lanes};
use super::sketch::{Mark, Sketch};
use super::slide::{Chart, Pen, Slide};
use super::story::{StepState, Story};
use super::table::{Cell, Table};
use super::words::{bare, digits, list};
use crate::figure::Ink;
use crate::numbers::about;

pub fn tell(story: &Story, at: &StepState, slide: &mut Slide) {
    let Some(Note::Beaten(rivals)) = at.note else { return };
    // The objectives are the last variables. Rivals are compared as costs, and shown with the model's signs.
    let signs = &rivals.signs;
    let slots = Vec::from_iter(story.size().saturating_sub(signs.len())..story.size());
    let own: Vec<Interval> = slots.iter().map(|&slot| at.old[slot]).collect();
    // The best corner of what is thrown away.
    let mut corner: Vec<f64> = own.iter().zip(signs).map(|(&side, &sign)| (side * sign).lo()).collect();
    if let Some(axis) = slots.iter().position(|&slot| at.old[slot] != at.new[slot]) {
        corner[axis] = (at.new[slots[axis]] * signs[axis]).hi();
    }
    let lead = |vector: &[f64]| {
        let leads = vector.iter().zip(&corner).zip(&own);
        let leads = leads.map(|((at, least), side)| (at - least) / side.width().clamp(1e-100, 1e100));
        leads.fold((f64::NEG_INFINITY, 0.0), |(most, sum), lead| (lead.max(most), sum + lead))
    };
    let order = |a: &&Vec<f64>, b: &&Vec<f64>| lead(a).partial_cmp(&lead(b)).unwrap_or(std::cmp::Ordering::Equal);
    let best = rivals.vectors.iter().min_by(order);
    let beats_all = best.is_some_and(|best| lead(best).0 <= 0.0);
    let best: Option<Vec<f64>> = best.map(|best| best.iter().zip(signs).map(|(at, sign)| at * sign).collect());

    let value = |axis: usize, best: &[f64]| about(best[axis], digits(own[axis]));
    let reaches = best.as_ref().map_or(String::new(), |best| {
        let mut values =
            slots.iter().enumerate().map(|(axis, &at)| format!("`{} = {}`", story.term(at), value(axis, best)));
        format!(" The front found so far reaches {}.", list(&mut values))
    });
    let reason = match story.cut {
        Some(_) => format!(
            "Whatever the front beats in every objective is of no use, and that covers the far end of the box. {}",
            story.outcome(at, "")
        ),
        None if beats_all => "That beats even the box’s best corner, so the box is pruned.".to_owned(),
        None if rivals.floor.is_empty() => {
            "Its edge passes on the better side of the box’s best corner, so the box is pruned.".to_owned()
        }
        None => "Linear programs have put a floor under the box’s objectives, and the front beats every point of that floor. So the box is pruned.".to_owned(),
    };
    slide.sentence = format!("The box has {}.{reaches} {reason}", story.within(&slots, &at.old));
    let row = |(axis, &slot): (usize, &usize)| {
        let rival = best.as_ref().map_or("".into(), |best| Cell::Number(best[axis], digits(own[axis])));
        vec![story.term(slot).into(), at.old[slot].into(), rival, at.new[slot].into()]
    };
    slide.table =
        Table::new(&["Objective", "In the box", "On the front", "Now"], &mut slots.iter().enumerate().map(row));

    let (outline, dot) = (Pen::line(Ink::MUTED, "the box"), Pen::area(Ink::TEXT, 1.0, "on the front"));
    let beaten = Pen::area(Ink::PROVED, 0.15, "beaten by the front");
    let near = |axis: usize| {
        let rival = best.as_ref().map_or(own[axis], |best| Interval::point(best[axis]));
        own[axis].hull(rival.intersect(own[axis].inflate(3.0 * own[axis].width())))
    };
    let [across, up] = slots[..] else {
        let lane = |(axis, &slot): (usize, &usize)| {
            let mut marks = vec![(outline.clone(), own[axis])];
            marks.extend(best.as_ref().map(|best| (dot.clone(), Interval::point(best[axis]))));
            let window = near(axis);
            Lane::new(story.term(slot), bare(own[axis]), window.inflate(0.1 * window.width()), marks)
        };
        let lanes = slots.iter().enumerate().map(lane).collect();
        slide.main = Some(Chart::Lanes(Lanes::new("The objectives", lanes, None)));
        return;
    };
    let names = [across, up].map(|slot| story.term(slot).to_owned());
    let mut sketch = Sketch { names, sides: [near(0), near(1)], curves: None, marks: Vec::new() };
    let corners = sketch.corners();
    let far = [0, 1].map(|axis| (signs[axis] * corners[0][axis]).max(signs[axis] * corners[2][axis]));
    // Extends a staircase to the edges of the view. A `closed` one also gets the far corner, and so outlines the region
    // that it dominates.
    let staircase = |steps: &[[f64; 2]], closed: bool| {
        let (first, last) = (steps.first()?, steps.last()?);
        let [right, top] = [far[0].max(last[0]), far[1].max(first[1])];
        let line = [[first[0], top]].into_iter().chain(steps.iter().copied()).chain([[right, last[1]]]);
        Some(line.chain(closed.then_some([right, top])).map(|[x, y]| [x * signs[0], y * signs[1]]).collect())
    };
    let edge: Vec<_> = rivals.vectors.iter().map(|at| [at[0], at[1]]).collect();
    let [old, new] = [&at.old, &at.new].map(|ranges| [ranges[across], ranges[up]]);
    sketch.marks.extend(staircase(&edge, true).map(|corners| (beaten.outlined(), Mark::Polygon(corners))));
    sketch.marks.extend((old != new).then(|| (Pen::area(story.ink(), 0.5, "cut away"), Mark::Rim(old, new))));
    sketch.marks.push((outline, Mark::Box(new)));
    let floor = Pen::dashes(Ink::ACCENT, "floor under the box");
    sketch.marks.extend(staircase(&rivals.floor, false).map(|path| (floor, Mark::Path(path))));
    sketch.marks.extend(best.map(|best| (dot, Mark::Dot([best[0], best[1]]))));
    slide.main = Some(Chart::Sketch(sketch));
}

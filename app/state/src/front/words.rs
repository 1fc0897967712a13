//! A front in words, as a table, and on the timeline. Each sentence claims what the answer proves, and no more.

use boxwise_core::search::Status;
use boxwise_core::search::pareto::Front;
use boxwise_core::{Progress, Settings};

use super::Scene;
use crate::csv::Csv;
use crate::figure::Ink;
use crate::numbers::{counted, up};
use crate::search::Tree;
use crate::{Moment, Series, Tone, Track, Words};

/// A gap in the job's own terms: a share of the front's extent, or a distance.
fn size(gap: f64, settings: &Settings) -> String {
    if settings.eps.is_some() || gap.is_infinite() { up(gap, 2) } else { format!("{}%", up(100.0 * gap, 2)) }
}

/// The answer.
pub fn answer(front: &Front, settings: &Settings) -> Words {
    let mut found = counted(front.points.len() as u64, "point", "points");
    if !front.segments.is_empty() {
        found += &format!(" and {}", counted(front.segments.len() as u64, "segment", "segments"));
    }
    let extent = if settings.eps.is_some() { "" } else { " of its extent" };
    let claim = match front.gap {
        _ if front.points.is_empty() => "no feasible point is known.".to_owned(),
        f64::INFINITY => "the front has no finite bound yet.".to_owned(),
        gap => format!("the front is enclosed to {}{extent}.", size(gap, settings)),
    };
    let feasible = format!("Proved feasible: {found}.");
    match (front.status, &front.focus) {
        (Status::Infeasible, _) => Words::new(
            Tone::Proved,
            "Proved",
            "no point satisfies the constraints.",
            "Every part of the domain was ruled out.",
        ),
        (Status::Optimal, _) => {
            let detail = format!("{feasible} Nothing feasible beats them all by more than that in every objective.");
            Words::new(Tone::Proved, "Proved", claim, detail)
        }
        (_, Some(focus)) if focus.gap <= front.eps => {
            let detail = format!("{feasible} The rest waits until it is in view again: in all, {claim}");
            Words::new(Tone::Proved, "Proved", "the front is as precise as asked in the part in view.", detail)
        }
        (Status::Limit, _) => {
            let detail = format!("{feasible} The search did not finish: let it run longer to narrow the gap.");
            Words::new(Tone::Partial, "So far", claim, detail)
        }
        _ => {
            let detail =
                format!("{feasible} The gap cannot be narrowed further: allow a wider one, or bound the variables.");
            Words::new(Tone::Partial, "Enclosed", claim, detail)
        }
    }
}

/// The totals of a search that has given no outcome yet.
pub fn progress(totals: &Progress, settings: &Settings) -> String {
    format!(
        "the gap is at most {}; {}.",
        size(totals.upper, settings),
        counted(totals.open, "node waits", "nodes wait")
    )
}

/// How far the bounds are apart in the part in view, in the units of the objective that runs upward.
pub fn gap_in_view(scene: &Scene) -> String {
    let (front, axis) = (scene.front, scene.view.axes_within(scene.objectives())[1]);
    let whole = front.gap * front.scale[axis];
    let wanted = scene.view.steering(scene.objectives()).focus;
    let is_current = front.steering.last().is_some_and(|last| last.focus == wanted);
    let focused = front.focus.as_ref().filter(|_| is_current).map_or(whole, |focus| focus.gap * focus.scale[axis]);
    format!("gap ≤ {} in {}", up(focused, 2), scene.name(axis))
}

/// The gap that is being worked on, on a logarithmic scale, with at most about `columns` steps.
pub fn track(tree: &Tree, moment: Moment, columns: usize, settings: &Settings) -> Track {
    let Some(now) = tree.totals(moment.done) else { return Track::default() };
    let points: Vec<_> = tree.samples(columns).into_iter().map(|(at, totals)| (at, totals.upper.log10())).collect();
    let settled = points[points.len() / 20..].iter().map(|&(_, level)| level).filter(|level| level.is_finite());
    let (lo, hi) = settled.fold((f64::INFINITY, f64::NEG_INFINITY), |(lo, hi), level| (lo.min(level), hi.max(level)));
    let series = Series { label: "gap, log scale", ink: Ink::UNDECIDED, value: size(now.upper, settings), points };
    Track { series: vec![series], range: if lo <= hi { [lo - 0.3, hi + 0.1] } else { [0.0, 1.0] }, is_band: false }
}

/// The points, with every digit.
pub fn csv(front: &Front) -> String {
    let names = front.objectives.iter().map(|objective| &objective.name).chain(&front.variables);
    let mut csv = Csv::default();
    names.fold(&mut csv, |row, name| row.text(name)).end_row();
    for point in &front.points {
        point.objectives.iter().chain(&point.point).fold(&mut csv, |row, &value| row.number(value)).end_row();
    }
    csv.finish()
}

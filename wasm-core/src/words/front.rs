//! A front in words.

use std::io::{self, Write};

use super::count;
use crate::Interval;
use crate::search::Status;
use crate::search::pareto::{Front, Point};

/// Points that are listed unless all are asked for.
const FEW_POINTS: usize = 11;

/// A gap, rounded up.
pub fn gap(gap: f64) -> String {
    let enclosure = format!("{:.3}", Interval::new(0.0, gap));
    enclosure.rsplit(' ').next().unwrap_or_default().trim_end_matches(']').to_owned()
}

/// What is proved, in one line.
pub fn headline(front: &Front) -> String {
    let mut found = count(front.points.len() as u64, "point", "points");
    if !front.segments.is_empty() {
        found += &format!(" and {}", count(front.segments.len() as u64, "segment", "segments"));
    }
    let unit = |scale: &[f64]| if scale.iter().all(|&step| step == 1.0) { "" } else { " scale steps" };
    let whole = match front.gap {
        _ if front.points.is_empty() => "no feasible point is known".into(),
        f64::INFINITY => format!("{found}, at no known distance from the front"),
        _ => format!("the front is within {}{} of {found}", gap(front.gap), unit(&front.scale)),
    };
    match (front.status, &front.focus) {
        (Status::Infeasible, _) => "Proved: no point is feasible.".into(),
        (_, Some(focus)) if focus.gap <= front.eps => {
            format!(
                "Proved: the gap in the focus is at most {}{}; in all, {whole}.",
                gap(focus.gap),
                unit(&focus.scale)
            )
        }
        (Status::Optimal, _) => format!("Proved: {whole}."),
        (Status::Limit, _) => format!("Stopped early. Proved so far: {whole}."),
        _ => format!("Less precise than asked. Proved: {whole}."),
    }
}

/// The scales, the solution nearest to a reference, and a table of points.
pub fn details(out: &mut dyn Write, front: &Front, all: bool) -> io::Result<()> {
    if front.points.is_empty() {
        return Ok(());
    }
    let focused = front.focus.as_ref().map(|focus| ("A scale step in the focus", &focus.scale));
    for (label, scale) in [("A scale step", &front.scale)].into_iter().chain(focused) {
        if scale.iter().any(|&step| step != 1.0) {
            let steps =
                front.objectives.iter().zip(scale).map(|(each, step)| format!("{} in {}", gap(*step), each.name));
            writeln!(out, "{label} is {}.", steps.collect::<Vec<_>>().join(", "))?;
        }
    }
    if let Some((reference, best)) = front.reference.as_ref().and_then(|found| Some((found, found.best.as_ref()?))) {
        writeln!(out, "\nThe least miss of the reference point lies in {:.6} steps:", reference.miss)?;
        table(out, front, &[best])?;
    }
    let (total, shown) =
        (front.points.len(), if all { front.points.len() } else { FEW_POINTS.min(front.points.len()) });
    let spread = (0..shown).map(|row| &front.points[row * (total - 1) / (shown - 1).max(1)]);
    writeln!(
        out,
        "\nFeasible points, rounded (an equation may be missed by --eps-h, which is at most 1e-8 by default):"
    )?;
    table(out, front, &spread.collect::<Vec<_>>())?;
    if shown < total {
        writeln!(out, "\n... and {} more between these. --sols lists them all.", total - shown)?;
    }
    Ok(())
}

fn table(out: &mut dyn Write, front: &Front, points: &[&Point]) -> io::Result<()> {
    let mut row = |cells: &mut dyn Iterator<Item = String>| {
        for (column, cell) in cells.enumerate() {
            write!(out, "{} {cell:>13}", if column == front.objectives.len() { "  |" } else { "" })?;
        }
        writeln!(out)
    };
    row(&mut front.objectives.iter().map(|each| &each.name).chain(&front.variables).cloned())?;
    let number = |&value: &f64| match value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        true => format!("{value:.6}"),
        false => format!("{value:.5e}"),
    };
    points.iter().try_for_each(|point| row(&mut point.objectives.iter().chain(&point.point).map(number)))
}

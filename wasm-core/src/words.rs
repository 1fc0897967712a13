//! An outcome in words. Every bound is rounded outward, so what is printed is proved too.

pub mod front;

use std::io::{self, Write};

use crate::search::{Optimum, Solution, Solutions, Status, Usage, Verdict};
use crate::{Answer, Interval, bay};

/// Significant digits of a printed bound. A `unique` box gets more if with these it might hold a second solution.
const DIGITS: usize = 12;
/// Boxes that are listed unless all are asked for.
const FEW_BOXES: usize = 10;
/// Each verdict, most telling first, with its name and what it says of a box.
const VERDICTS: [(Verdict, &str, &str); 5] = [
    (Verdict::Unique, "unique", "holds exactly one solution"),
    (Verdict::Inner, "inner", "is all solutions, or a manifold of them crosses it"),
    (Verdict::Boundary, "boundary", "lies across the edge of an inequality or of the domain"),
    (Verdict::Unknown, "unknown", "is undecided and too small to split; a smaller --eps-min may decide it"),
    (Verdict::Pending, "pending", "was not explored"),
];

/// What is proved, in one line.
pub fn headline(answer: &Answer) -> String {
    match answer {
        Answer::Solve(solutions) => system(solutions),
        Answer::Optimize(optimum) => extremum(optimum),
        Answer::Pareto(front) => front::headline(front),
        Answer::Bay(plan) => moves(plan),
    }
}

fn system(solutions: &Solutions) -> String {
    let (all, unique) = (solutions.boxes.len() as u64, tally(solutions, Verdict::Unique));
    let proved = match (unique, tally(solutions, Verdict::Inner)) {
        (0, 0) => "no solution is proved".into(),
        (0, _) => "solutions exist".into(),
        _ => format!("at least {}", count(unique, "solution", "solutions")),
    };
    let boxes = count(all, "box", "boxes");
    match solutions.status {
        Status::Complete if all == 0 => "Proved: there is no solution.".into(),
        Status::Complete if all == unique => format!("Proved: exactly {}.", count(all, "solution", "solutions")),
        Status::Complete => format!("Proved: every solution lies in {boxes}; {proved}."),
        _ => format!("Stopped early. Proved so far: every solution lies in {boxes}; {proved}."),
    }
}

fn extremum(optimum: &Optimum) -> String {
    let range = format!("{:.DIGITS$}", Interval::new(optimum.lower, optimum.upper));
    let subject = if optimum.point.is_some() { "the optimum" } else { "the optimum, if there is one," };
    match optimum.status {
        Status::Infeasible => "Proved: no point is feasible.".into(),
        Status::Unbounded => format!("The objective appears unbounded. Proved: {subject} lies in {range}."),
        Status::Imprecise => format!("Less precise than asked. Proved: {subject} lies in {range}."),
        Status::Limit => format!("Stopped early. Proved so far: {subject} lies in {range}."),
        Status::Optimal | Status::Complete => format!("Proved: {subject} lies in {range}."),
    }
}

fn moves(plan: &bay::Answer) -> String {
    let (length, bound) = (count(plan.moves.len() as u64, "move", "moves"), plan.lower_bound);
    match plan.status {
        bay::Status::Optimal if plan.moves.is_empty() => "The bay is in order already.".into(),
        bay::Status::Optimal => format!("Proved: the shortest plan has {length}."),
        bay::Status::Feasible => format!("Found a plan of {length}. Proved: none has fewer than {bound}."),
        bay::Status::Infeasible => "Proved: no plan puts this bay in order.".into(),
        bay::Status::Limit => format!("Stopped before the first plan. Proved: none has fewer than {bound} moves."),
    }
}

/// The boxes, the point or the plan.
pub fn details(out: &mut dyn Write, answer: &Answer, all_boxes: bool) -> io::Result<()> {
    match answer {
        Answer::Solve(solutions) => boxes(out, solutions, if all_boxes { usize::MAX } else { FEW_BOXES }),
        Answer::Optimize(optimum) => best_point(out, optimum),
        Answer::Pareto(front) => front::details(out, front, all_boxes),
        Answer::Bay(plan) => {
            writeln!(out, "{}", plan.height_reason)?;
            if let Some(obstacle) = &plan.obstacle {
                writeln!(out, "{obstacle}")?;
            }
            crane(out, plan)
        }
    }
}

fn best_point(out: &mut dyn Write, Optimum { variables, point, point_box, .. }: &Optimum) -> io::Result<()> {
    if let Some(point) = point {
        let slack =
            if point_box.is_some() { "" } else { " (if --eps-h is given, it may miss an equation by that much)" };
        writeln!(out, "\nThe best point{slack}:")?;
        column(out, variables, point.iter().map(|coordinate| format!("= {coordinate:?}")))?;
    }
    if let Some(bounds) = point_box {
        writeln!(out, "\nIt is rounded. An exactly feasible point that reaches the bound lies in this box:")?;
        column(out, variables, bounds.iter().map(|bound| format!("in {bound:.17}")))?;
    }
    Ok(())
}

fn boxes(out: &mut dyn Write, solutions: &Solutions, most: usize) -> io::Result<()> {
    for (verdict, name, meaning) in VERDICTS {
        let number = tally(solutions, verdict);
        if number > 0 {
            writeln!(out, "  {number} {name}: such a box {meaning}")?;
        }
    }
    let in_order = VERDICTS.iter().flat_map(|&(verdict, name, _)| {
        solutions.boxes.iter().filter(move |solution| solution.verdict == verdict).map(move |solution| (name, solution))
    });
    let neighbours = Neighbours::new(&solutions.boxes);
    for (index, (name, solution)) in in_order.take(most).enumerate() {
        writeln!(out, "\nBox {} ({name})", index + 1)?;
        let digits = match solution.verdict {
            Verdict::Unique => Some(Interval::digits_apart(&solution.bounds, neighbours.of(solution), DIGITS)),
            // Any rounding would add points that are no solutions, or drop some that are.
            Verdict::Inner => None,
            _ => Some(DIGITS),
        };
        let side = |bound| digits.map_or_else(|| format!("in {bound}"), |digits| format!("in {bound:.digits$}"));
        column(out, &solutions.variables, solution.bounds.iter().map(side))?;
    }
    if solutions.boxes.len() > most {
        writeln!(out, "\n... and {} more. --sols lists them all.", solutions.boxes.len() - most)?;
    }
    Ok(())
}

/// The boxes of an answer by the lower bound of their first side, so that listing many does not compare every pair.
struct Neighbours<'a> {
    /// Each with the greatest upper bound of a first side up to it.
    sorted: Vec<(&'a Solution, f64)>,
}

impl<'a> Neighbours<'a> {
    /// Rounding to [`DIGITS`] moves a bound by less than this share of it.
    const ROUNDING: f64 = 2e-11;

    fn first_side(solution: &Solution) -> Interval {
        solution.bounds.first().copied().unwrap_or(Interval::ENTIRE)
    }

    fn new(boxes: &'a [Solution]) -> Self {
        let mut sorted: Vec<_> = boxes.iter().map(|solution| (solution, Self::first_side(solution).hi())).collect();
        sorted.sort_unstable_by(|a, b| Self::first_side(a.0).lo().total_cmp(&Self::first_side(b.0).lo()));
        (1..sorted.len()).for_each(|at| sorted[at].1 = sorted[at].1.max(sorted[at - 1].1));
        Self { sorted }
    }

    /// At least all the other boxes that one may meet once it is rounded.
    fn of(&self, own: &Solution) -> impl Iterator<Item = &'a [Interval]> {
        let side = Self::first_side(own);
        let reach = side.inflate(Self::ROUNDING * side.mag() + f64::MIN_POSITIVE);
        let end = self.sorted.partition_point(|(other, _)| Self::first_side(other).lo() <= reach.hi());
        let near = self.sorted[..end].iter().rev().take_while(move |(_, highest)| *highest >= reach.lo());
        near.filter(move |(other, _)| !std::ptr::eq(*other, own)).map(|(other, _)| &other.bounds[..])
    }
}

fn crane(out: &mut dyn Write, plan: &bay::Answer) -> io::Result<()> {
    if !plan.moves.is_empty() {
        writeln!(out, "\nMove  Container  From  To   (stacks are counted from 1)")?;
    }
    let mut layout = plan.bay.clone();
    for (index, &step) in plan.moves.iter().enumerate() {
        let container = layout.apply(step).map_err(|_| io::Error::other("the plan has an illegal move"))?;
        let (from, to) = step.ends();
        writeln!(out, "{:>4}  {container:>9}  {:>4}  {:>2}", index + 1, from + 1, to + 1)?;
    }
    Ok(())
}

fn column(out: &mut dyn Write, names: &[String], values: impl Iterator<Item = String>) -> io::Result<()> {
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(40);
    names.iter().zip(values).try_for_each(|(name, value)| writeln!(out, "  {name:<width$} {value}"))
}

/// What each operator has cost and achieved.
pub fn operators(out: &mut dyn Write, totals: &[Usage]) -> io::Result<()> {
    writeln!(out, "\n{:<26} {:>10} {:>10} {:>10} {:>14}", "Operator", "Calls", "Paid off", "Emptied", "Work")?;
    totals.iter().try_for_each(|Usage { role, name, calls, paid, emptied, work, .. }| {
        writeln!(out, "{role:<10} {name:<15} {calls:>10} {paid:>10} {emptied:>10} {work:>14}")
    })
}

/// The nodes and the time that a run has had.
pub fn effort(nodes: u64, seconds: f64) -> String {
    let time = if seconds < 1.0 { format!("{:.2} ms", seconds * 1e3) } else { format!("{seconds:.2} s") };
    format!("{} in {time}", count(nodes, "node", "nodes"))
}

fn tally(solutions: &Solutions, verdict: Verdict) -> u64 {
    solutions.boxes.iter().filter(|solution| solution.verdict == verdict).count() as u64
}

/// A number with its noun.
pub fn count(number: u64, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

//! The rows and columns of a grid that name or number its stacks and tiers, and hold no containers.

use super::cells::Cell;
use super::grid::{Row, is_blank, is_free};

/// What the headings of one series have in common, as do `S1 S2 S3`, `Stack A, Stack B` or `1 2 3`.
fn stem<'a>(cell: &Cell<'a>) -> (&'a str, bool) {
    let stem = cell.text.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.len() < cell.text.len() { (stem, true) } else { (stem.strip_suffix(|_: char| true).unwrap_or(stem), false) }
}

/// Whether these numbers count up from 0 or 1, or down to it.
fn counts(numbers: &[i64]) -> bool {
    let from = |first: i64| numbers.iter().copied().eq((first..).take(numbers.len()));
    let down_to = |last: i64| numbers.iter().rev().copied().eq((last..).take(numbers.len()));
    numbers.len() > 1 && (from(0) || from(1) || down_to(0) || down_to(1))
}

fn cells_count<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> bool {
    cells.map(|cell| cell.integer().ok()).collect::<Option<Vec<_>>>().is_some_and(|numbers| counts(&numbers))
}

/// Takes a first row such as `,0,1,2`, which a data frame writes, if it cannot be a tier: it has free slots under it.
pub fn take_numbers<'a>(rows: &mut Vec<Row<'a>>) -> Option<Row<'a>> {
    let (corner, numbers) = rows.first()?.split_first()?;
    let below = || rows[1..].iter().filter(|row| !is_blank(row));
    let floats = below().any(|row| row[1..].iter().any(is_free));
    let is_indexed = cells_count(below().map(|row| &row[0]));
    (corner.text.is_empty() && cells_count(numbers.iter()) && is_indexed && floats).then(|| rows.remove(0))
}

/// Cuts the rows down to the columns that a series of headings names, which are then stacks even if they are blank.
/// It says whether it could: the other columns must be blank, but for labels or numbers just left of the first.
pub fn fit(headings: &Row, rows: &mut [Row], warnings: &mut Vec<String>) -> bool {
    let Some(last) = headings.iter().rposition(|cell| !cell.text.is_empty()) else { return false };
    let is_outside = |cell: &Cell| cell.text.is_empty() || stem(cell) != stem(&headings[last]);
    let first = headings[..last].iter().rposition(is_outside).map_or(0, |corner| corner + 1);
    let filled =
        |column: usize| rows.iter().filter_map(move |row| row.get(column)).filter(|cell| !cell.text.is_empty());
    let labels = first.checked_sub(1).filter(|&left| filled(left).all(Cell::is_label) || cells_count(filled(left)));
    let has_labels = labels.is_some_and(|left| filled(left).next().is_some());
    let start = labels.unwrap_or(first);
    let is_within =
        |row: &Row| row.iter().enumerate().all(|(at, cell)| cell.text.is_empty() || (start..=last).contains(&at));
    if first == last || !rows.iter().all(is_within) {
        return false;
    }
    if has_labels {
        warnings.push(LABELS.to_owned());
    }
    for row in rows {
        row.resize(last + 1, Cell { text: "", ..row[0] });
        row.drain(..first);
    }
    true
}

const LABELS: &str = "The first column was taken for labels, and skipped.";

/// Drops a first column of words.
pub fn drop_labels(rows: &mut [Row], warnings: &mut Vec<String>) {
    if rows.iter().all(|row| is_blank(row) || row[0].is_label()) {
        warnings.push(LABELS.to_owned());
        rows.iter_mut().for_each(|row| if row.len() > 1 { _ = row.remove(0) } else { row[0].text = "" });
    }
}

/// A warning if the first stack or the bottom tier counts by ones, with numbers that other containers have too.
pub fn doubt_numbers(stacks: &[&[i64]], height: usize) -> Option<String> {
    let is_suspect = |numbers: &[i64]| {
        let uses = || stacks.iter().copied().flatten().filter(|number| numbers.contains(number)).count();
        numbers.len() > 2 && counts(numbers) && uses() > numbers.len()
    };
    let bottom: Option<Vec<i64>> = stacks.iter().map(|stack| stack.first().copied()).collect();
    let (part, things) = match stacks.first() {
        Some(first) if first.len() == height && is_suspect(first) => ("first column", "rows"),
        _ if bottom.is_some_and(|bottom| is_suspect(&bottom)) => ("bottom row", "stacks"),
        _ => return None,
    };
    Some(format!("The {part} was read as containers. If it only numbers the {things}, remove it."))
}

/// A warning if the top tier holds just the counts of the stacks, tiers and containers under it.
pub fn doubt_counts(stacks: &[&[i64]], height: usize) -> Option<String> {
    let tiers = height.checked_sub(1)?;
    let mut top: Vec<i64> = stacks.iter().filter_map(|stack| stack.get(tiers).copied()).collect();
    let containers = stacks.iter().map(|stack| stack.len()).sum::<usize>() - top.len();
    let mut counts = [stacks.len(), tiers, containers].map(|count| count as i64);
    top.sort_unstable();
    counts.sort_unstable();
    let warning = "The top row was read as containers. If it only counts the stacks, tiers and containers, remove it.";
    (top == counts).then(|| warning.to_owned())
}

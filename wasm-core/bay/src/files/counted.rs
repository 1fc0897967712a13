//! The counted format: `stacks containers`, then for each stack its height and its priorities from the bottom up.

use super::cells::{self, Cell, Line};
use super::{Format, Listing};
use crate::Error;

fn rows<'a>(lines: &[Line<'a>]) -> Vec<Vec<Cell<'a>>> {
    lines.iter().map(Line::words).filter(|words| !words.is_empty()).collect()
}

/// Whether most lines after the first start with their own length, as no grid is likely to.
pub fn has_its_shape(lines: &[Line]) -> bool {
    let rows = rows(lines);
    let fitting = rows.iter().skip(1).filter(|row| row[0].count().is_ok_and(|count| count + 1 == row.len()));
    2 * fitting.count() >= rows.len()
}

/// `None` unless the first line is two counts, with nothing in front of them.
pub fn read(lines: &[Line]) -> Option<Result<Listing, Error>> {
    let rows = rows(lines);
    let ([stacks, containers], rest) = rows.split_first().map(|(first, rest)| (&first[..], rest))? else {
        return None;
    };
    let has_gap = |line: &Line| {
        let cells = line.cells(|c| c != '\t' && cells::SEPARATORS.contains(&c));
        let filled = cells.iter().skip_while(|cell| cell.text.is_empty());
        filled.skip_while(|cell| !cell.text.is_empty()).any(|cell| !cell.text.is_empty())
    };
    let has_counts =
        stacks.count().is_ok_and(|count| count > 0) && (containers.count().is_ok() || has_its_shape(lines));
    let plausible = has_counts && !lines.iter().any(has_gap);
    plausible.then(|| read_stacks(stacks, containers, rest))
}

fn read_stacks(stack_count: &Cell, container_count: &Cell, rows: &[Vec<Cell>]) -> Result<Listing, Error> {
    let mut stacks = Vec::new();
    for row in rows {
        let (stated, listed) = (row[0].count()?, row.len() - 1);
        stacks.push(cells::stack(&row[1..], row[0].span)?);
        if stated != listed {
            let message = format!("stack {} is said to hold {stated} containers, but lists {listed}", stacks.len());
            let remedy = "Start each stack's line with its height, then give its priorities from the bottom up.";
            return Err(Error::new(message, remedy).at(row[0].span));
        }
    }
    agree(stack_count, stacks.len(), "stacks", "Correct the count, or give each stack a line (0 for an empty one).")?;
    let containers = stacks.iter().map(|(stack, _)| stack.len()).sum();
    agree(container_count, containers, "containers", "Correct the count, or the stacks.")?;
    Ok(Listing { format: Format::Counted, stacks, height: None, warnings: Vec::new() })
}

/// Checks a count that the file states against what it lists.
pub fn agree(stated: &Cell, listed: usize, things: &str, remedy: &str) -> Result<(), Error> {
    let count = stated.count()?;
    if count == listed {
        return Ok(());
    }
    Err(Error::new(format!("the file announces {count} {things}, but lists {listed}"), remedy).at(stated.span))
}

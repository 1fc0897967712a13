//! The grid: a row for each tier, top row first, and a column for each stack.

use super::cells::{Cell, Line, SEPARATORS};
use super::number::is_grouped;
use super::{Format, Listing, headings};
use crate::{Error, MAX_HEIGHT, MAX_STACKS};

/// The cells of one line. There is always at least one.
pub type Row<'a> = Vec<Cell<'a>>;

/// Margins and labels may make a grid this many times as wide or as tall as a bay.
const MARGINS: usize = 4;

pub fn is_blank(row: &Row) -> bool {
    row.iter().all(|cell| cell.text.is_empty())
}

pub fn is_free(cell: &Cell) -> bool {
    content(cell) == Ok(None)
}

/// The container in a cell, if any.
fn content(cell: &Cell) -> Result<Option<i64>, Error> {
    match cell.text {
        "" | "." | "·" | "_" | "-" | "−" | "–" | "—" => Ok(None),
        _ => Ok(Some(cell.integer()?).filter(|&priority| priority != 0)),
    }
}

fn divide<'a>(line: &Line<'a>, separator: char) -> Row<'a> {
    let mut quoted = false;
    line.cells(|c| {
        quoted ^= c == '"';
        c == separator && !quoted
    })
}

/// The separator of a spreadsheet's cells, and its rows. Of several, it is the one that leaves single numbers.
fn divided<'a>(lines: &[Line<'a>]) -> Option<(char, Vec<Row<'a>>)> {
    let rows = |separator: char| {
        let lines = lines.iter().filter(|line| line.text.contains(separator) || !line.words().is_empty());
        (separator, lines.map(|line| divide(line, separator)).collect::<Vec<Row>>())
    };
    let mut present = SEPARATORS.into_iter().filter(|&c| lines.iter().any(|line| line.text.contains(c)));
    let spaced = |cell: &Cell| !cell.is_label() && cell.text.contains(char::is_whitespace) && !is_grouped(cell.text);
    let neat = present.clone().map(rows).find(|(_, rows)| !rows.iter().flatten().any(spaced));
    // A stray tab among spaces does not make a spreadsheet.
    neat.or_else(|| present.find(|&c| c != '\t').map(rows))
}

/// Rows that spaces alone divide. A free slot cannot be left out, so they must be equally long.
fn spaced<'a>(lines: &[Line<'a>]) -> Result<Vec<Row<'a>>, Error> {
    let rows: Vec<Row> = lines.iter().map(Line::words).filter(|row| !row.is_empty()).collect();
    let width = rows.last().map_or(0, Vec::len);
    match rows.iter().find(|row| row.len() != width) {
        Some(row) => {
            let message = format!("this row has {} cells, but the bottom row has {width}", row.len());
            Err(Error::new(message, "Give every row a cell for each stack, with 0 for a free slot.").at(row[0].span))
        }
        None => Ok(rows),
    }
}

/// The rows without frames, headings and labels, and whether headings have said which columns are stacks.
fn slots<'a>(
    lines: &[Line<'a>],
    title: Option<Line<'a>>,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Row<'a>>, bool), Error> {
    let (separator, mut rows) = match divided(lines) {
        Some((separator, rows)) => (Some(separator), rows),
        None => (None, spaced(lines)?),
    };
    let (width, height) = (rows.iter().map(Vec::len).max().unwrap_or(0), rows.len());
    let filled = rows.iter().filter(|row| !is_blank(row)).count();
    if width > MARGINS * MAX_STACKS {
        let message = format!("the grid has {width} columns, over the limit of {MAX_STACKS} stacks");
        return Err(Error::new(message, "Split it into smaller bays."));
    } else if filled > MARGINS * MAX_HEIGHT {
        let message = format!("the grid has {height} rows, over the limit of {MAX_HEIGHT} tiers");
        return Err(Error::new(message, "Keep one bay in a file."));
    }
    // Blank rows under the grid only tell its width, and a spreadsheet may have saved a million.
    rows.truncate(rows.iter().rposition(|row| !is_blank(row)).map_or(0, |last| last + 2));
    let heading = headings::take_numbers(&mut rows);
    warnings.extend(heading.iter().map(|_| "The first row was taken for headings, and skipped.".to_owned()));
    let heading = heading.or(title.zip(separator).map(|(title, separator)| divide(&title, separator)));
    let is_small = |heading: &Row| heading.len().max(rows.len()) <= MARGINS * MAX_STACKS;
    if heading.filter(is_small).is_some_and(|heading| headings::fit(&heading, &mut rows, warnings)) {
        return Ok((rows, true));
    }
    let is_framed = |row: &Row| row.len() > 2 && row[0].text.is_empty() && row[row.len() - 1].text.is_empty();
    if matches!(separator, Some('|' | '│')) && rows.iter().all(is_framed) {
        warnings.push("The bars at both ends of the rows were taken for a frame.".to_owned());
        rows.iter_mut().for_each(|row| *row = row[1..row.len() - 1].to_vec());
    }
    headings::drop_labels(&mut rows, warnings);
    Ok((rows, false))
}

/// Reads a grid. `title` is the last line of text that was skipped above it.
pub fn read<'a>(lines: &[Line<'a>], title: Option<Line<'a>>) -> Result<Listing, Error> {
    let mut warnings = Vec::new();
    let (mut rows, headed) = slots(lines, title, &mut warnings)?;
    // Where free slots are written out, blank rows and columns are only margins. Otherwise those on top are free tiers.
    let explicit = rows.iter().flatten().any(|cell| !cell.text.is_empty() && is_free(cell));
    let free_tiers = if explicit { 0 } else { rows.iter().take_while(|row| is_blank(row)).count() };
    if title.is_some() && free_tiers > 0 {
        warnings
            .push("The blank rows above the grid count as free tiers. StackSet the height if they are not.".to_owned());
    }
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    rows.retain(|row| !is_blank(row));
    let mut gap = None;
    let mut stacks = Vec::new();
    for column in 0..width {
        let cells = || rows.iter().rev().map(|row| row.get(column));
        if explicit && !headed && cells().flatten().all(|cell| cell.text.is_empty()) {
            gap = Some(stacks.len()).filter(|&before| before > 0);
            continue;
        }
        if let Some(before) = gap.take().filter(|_| warnings.len() < 10) {
            warnings
                .push(format!("The blank column after stack {before} was skipped. Fill it with 0 if it is a stack."));
        }
        let (mut stack, mut top) = (Vec::new(), lines[0].span());
        for (tier, cell) in cells().enumerate().filter_map(|(tier, cell)| Some((tier, cell?))) {
            let Some(priority) = content(cell)? else { continue };
            if tier > stack.len() {
                let message = format!("container {priority} of stack {} has a free slot under it", stacks.len() + 1);
                let remedy = "Put the top row first, and leave out rows that only number the stacks.";
                return Err(Error::new(message, remedy).at(cell.span));
            }
            stack.push(priority);
            top = cell.span;
        }
        stacks.push((stack, top));
    }
    if !explicit && !headed && stacks.last().is_some_and(|(stack, _)| stack.is_empty()) {
        warnings.push("The last column is blank, and was read as an empty stack.".to_owned());
    }
    let (height, priorities) = (rows.len() + free_tiers, stacks.iter().map(|(stack, _)| &stack[..]));
    let priorities: Vec<&[i64]> = priorities.collect();
    warnings.extend(headings::doubt_numbers(&priorities, height));
    warnings.extend(headings::doubt_counts(&priorities, height));
    Ok(Listing { format: Format::Grid, stacks, height: Some(height), warnings })
}

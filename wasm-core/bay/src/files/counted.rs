//! The counted format: a header of counts, then for each stack its height and its priorities from the bottom up.
//!
//! The header counts the stacks, usually the containers, and perhaps the tiers. Authors differ on the order, but the
//! lines below show how many stacks and containers there are, so a number that is left over is the height limit.

use super::cells::{self, Cell, Line};
use super::{Format, Listing};
use crate::Error;

/// The most counts in a header: stacks, tiers and containers.
const MAX_COUNTS: usize = 3;

/// A file that may be in the counted format, cut into words.
pub struct Counted<'a> {
    header: Vec<Cell<'a>>,
    /// One for each stack. None is empty.
    rows: Vec<Vec<Cell<'a>>>,
}

fn starts_with_its_length(row: &[Cell]) -> bool {
    row[0].count().is_ok_and(|count| count + 1 == row.len())
}

/// Whether a spreadsheet's row has a blank cell between two others, as only a grid's may.
fn has_gap(line: &Line) -> bool {
    let cells = line.cells(|c| c != '\t' && cells::SEPARATORS.contains(&c));
    let filled = cells.iter().skip_while(|cell| cell.text.is_empty());
    filled.skip_while(|cell| !cell.text.is_empty()).any(|cell| !cell.text.is_empty())
}

impl<'a> Counted<'a> {
    /// `None` for a file that neither starts nor goes on as a counted one does.
    pub fn recognise(lines: &[Line<'a>]) -> Option<Self> {
        let mut rows: Vec<_> = lines.iter().map(Line::words).filter(|words| !words.is_empty()).collect();
        // The counts may have a line each. A lone 0 is an empty stack.
        let is_lone_count = |row: &&Vec<Cell>| row.len() == 1 && !starts_with_its_length(row);
        let header_rows = rows.iter().take(MAX_COUNTS).take_while(is_lone_count).count().max(1);
        let header: Vec<Cell> = rows.drain(..header_rows.min(rows.len())).flatten().collect();
        let file = Self { header, rows };
        let has_counts = file.header.first()?.count().is_ok_and(|count| count > 0) && file.header.len() <= MAX_COUNTS;
        let is_pair = header_rows == 1 && matches!(file.header[..], [_, second] if second.count().is_ok());
        (has_counts && (is_pair || file.has_its_shape()) && !lines.iter().any(has_gap)).then_some(file)
    }

    /// Whether most lines start with their own length, as those of a grid are unlikely to.
    pub fn has_its_shape(&self) -> bool {
        2 * self.rows.iter().filter(|row| starts_with_its_length(row)).count() > self.rows.len()
    }

    /// Whether it is too like a counted file to be a grid by chance, even if one of its counts is wrong.
    pub fn is_unmistakable(&self) -> bool {
        let is_in_header = |number: usize| self.header.iter().any(|cell| cell.count() == Ok(number));
        self.rows.len() > 1
            && self.rows.iter().all(|row| starts_with_its_length(row))
            && (is_in_header(self.rows.len()) || is_in_header(self.containers()))
            && !is_in_header(0)
    }

    /// Whether every stack's line has this many words.
    pub fn is_as_wide_as(&self, columns: usize) -> bool {
        self.rows.iter().all(|row| row.len() == columns)
    }

    fn containers(&self) -> usize {
        self.rows.iter().map(|row| row.len() - 1).sum()
    }

    pub fn read(&self) -> Result<Listing, Error> {
        let mut stacks = Vec::new();
        for row in &self.rows {
            let (stated, listed) = (row[0].count()?, row.len() - 1);
            stacks.push(cells::stack(&row[1..], row[0].span)?);
            if stated != listed {
                let message = format!("stack {} is said to hold {stated} containers, but lists {listed}", stacks.len());
                let remedy = "Start each stack's line with its height, then give its priorities from the bottom up.";
                return Err(Error::new(message, remedy).at(row[0].span));
            }
        }
        Ok(Listing { format: Format::Counted, stacks, height: self.check_header()?, warnings: Vec::new() })
    }

    /// Finds the counts of stacks and containers in the header, and gives the height limit if it has one.
    fn check_header(&self) -> Result<Option<usize>, Error> {
        let mut unused = self.header.clone();
        let mut take = |listed: usize| {
            let place = unused.iter().position(|cell| cell.count() == Ok(listed));
            place.map(|place| unused.remove(place)).is_some()
        };
        let (has_stacks, has_containers) = (take(self.rows.len()), take(self.containers()));
        // A count that is missing is blamed on its place in `stacks tiers containers`.
        if !has_stacks {
            let remedy = "Correct the count, or give each stack a line (0 for an empty one).";
            agree(unused.first().unwrap_or(&self.header[0]), self.rows.len(), "stacks", remedy)?;
        }
        if let Some(last) = unused.last().filter(|_| !has_containers) {
            let remedy = "Correct the count, or the stacks. A header with the height is `stacks tiers containers`.";
            agree(last, self.containers(), "containers", remedy)?;
        }
        let Some(tiers) = unused.first() else { return Ok(None) };
        match tiers.count()? {
            0 => Err(Error::new("the file announces 0 tiers", "Correct the count.").at(tiers.span)),
            height => Ok(Some(height)),
        }
    }
}

/// Checks a count that the file states against what it lists.
pub fn agree(stated: &Cell, listed: usize, things: &str, remedy: &str) -> Result<(), Error> {
    let count = stated.count()?;
    if count == listed {
        return Ok(());
    }
    Err(Error::new(format!("the file announces {count} {things}, but lists {listed}"), remedy).at(stated.span))
}

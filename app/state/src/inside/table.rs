//! A picture's numbers: rounded for the page, and with every digit for a file.

use boxwise_core::Interval;

use super::words::bare;
use crate::csv::Csv;
use crate::numbers::about;

/// The rows of a table on the page, and a picture's lanes, are cut off here.
pub const MAX_ROWS: usize = 200;

/// One entry.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// An interval, if one is known yet.
    Range(Option<Interval>),
    /// A number that is no bound, and the digits to show of it.
    Number(f64, usize),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Interval> for Cell {
    fn from(range: Interval) -> Self {
        Self::Range(Some(range))
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Number(value, 4)
    }
}

/// Rows under headings. The cells of a column are of one kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    headings: &'static [&'static str],
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(super) fn new(headings: &'static [&'static str], rows: &mut dyn Iterator<Item = Vec<Cell>>) -> Self {
        Self { headings, rows: rows.collect() }
    }

    /// The headings, then the first rows.
    pub fn shown(&self) -> Vec<Vec<String>> {
        let text = |cell: &Cell| match *cell {
            Cell::Text(ref text) => text.clone(),
            Cell::Range(range) => range.map(bare).unwrap_or_default(),
            Cell::Number(value, digits) => about(value, digits),
        };
        let mut shown = vec![self.headings.iter().map(|&heading| heading.to_owned()).collect()];
        shown.extend(self.rows.iter().take(MAX_ROWS).map(|row| row.iter().map(text).collect()));
        shown.extend((self.rows.len() > MAX_ROWS).then(|| vec!["…".to_owned(); self.headings.len()]));
        shown
    }

    /// All rows as CSV. An interval takes two columns.
    pub fn csv(&self) -> String {
        let mut csv = Csv::default();
        for (column, heading) in self.headings.iter().enumerate() {
            match self.rows.first().map(|row| &row[column]) {
                Some(Cell::Range(_)) => csv.bounds_of(heading),
                _ => csv.text(heading),
            };
        }
        csv.end_row();
        for row in &self.rows {
            for cell in row {
                match *cell {
                    Cell::Text(ref text) => csv.text(text),
                    Cell::Range(range) => csv.interval(range.unwrap_or(Interval::EMPTY)),
                    Cell::Number(value, _) => csv.number(value),
                };
            }
            csv.end_row();
        }
        csv.finish()
    }
}

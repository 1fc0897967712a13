//! The page's one writer of CSV. Numbers read back to the bit, and text stays text in a spreadsheet.

use std::fmt::{Arguments, Write};

use boxwise_core::Interval;
use boxwise_core::bench::inert;

/// A table that is being written, a cell at a time.
#[derive(Debug, Default)]
pub struct Csv {
    out: String,
    is_in_row: bool,
}

impl Csv {
    /// A table under these headings, which have commas between them.
    pub fn headed(headings: &'static str) -> Self {
        Self { out: format!("{headings}\n"), is_in_row: false }
    }

    fn cell(&mut self, content: Arguments) -> &mut Self {
        let comma = if std::mem::replace(&mut self.is_in_row, true) { "," } else { "" };
        let _ = write!(self.out, "{comma}{content}");
        self
    }

    /// A text, in quotes. One that a spreadsheet would run as a formula gets an apostrophe before it.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.cell(format_args!("\"{}\"", inert(text).replace('"', "\"\"")))
    }

    /// A name such as `unique` or `gauss-max`, without quotes. Anything else is written as a [`text`](Self::text).
    pub fn word(&mut self, word: &str) -> &mut Self {
        let is_plain = !word.starts_with('-') && word.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b));
        if is_plain { self.cell(format_args!("{word}")) } else { self.text(word) }
    }

    /// A float with every digit, or a blank for none.
    pub fn number(&mut self, value: impl Into<Option<f64>>) -> &mut Self {
        match value.into() {
            Some(value) => self.cell(format_args!("{value:?}")),
            None => self.word(""),
        }
    }

    /// A whole number that may be negative.
    pub fn whole(&mut self, value: i64) -> &mut Self {
        self.cell(format_args!("{value}"))
    }

    /// A number of things.
    pub fn count(&mut self, value: u64) -> &mut Self {
        self.cell(format_args!("{value}"))
    }

    /// Two cells, with the lower and the upper bound. Both are blank if the interval is empty.
    pub fn interval(&mut self, interval: Interval) -> &mut Self {
        let bound = |bound| (!interval.is_empty()).then_some(bound);
        self.number(bound(interval.lo())).number(bound(interval.hi()))
    }

    /// The two headings over an [`interval`](Self::interval).
    pub fn bounds_of(&mut self, name: &str) -> &mut Self {
        self.text(&format!("{name} lower")).text(&format!("{name} upper"))
    }

    /// Ends a row.
    pub fn end_row(&mut self) {
        self.out.push('\n');
        self.is_in_row = false;
    }

    /// The file.
    pub fn finish(self) -> String {
        self.out
    }
}

//! Lines, words and spreadsheet cells, each with its place in the file.

use super::number::{self, Refusal};
use crate::{Error, Span};

/// What may stand between a spreadsheet's cells, the surest sign first.
pub const SEPARATORS: [char; 8] = [';', '；', ',', '，', '|', '│', '&', '\t'];

/// A line without its comment, or a part of one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    number: u32,
    /// Characters before `text` in the file's line.
    offset: u32,
}

/// A word or a cell, without the spaces and quotes around it.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub span: Span,
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\'' | '“' | '”' | '‘' | '’' | '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// The lines of a text, whichever way they end. A word processor's breaks end one too, but editors do not count them.
pub fn lines(text: &str) -> Vec<Line<'_>> {
    let whole = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
    let mut lines = Vec::new();
    for (line, number) in whole.zip(1..) {
        let mut offset = 0;
        for part in line.split(['\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}']) {
            lines.push(Line { text: without_comment(part), number, offset }.without_rules());
            offset += part.chars().count() as u32 + 1;
        }
    }
    lines
}

/// A spreadsheet's `#N/A` or `#REF!` is a faulty cell, and must not hide the rest of its row.
/// A Markdown fence counts as a comment.
fn without_comment(line: &str) -> &str {
    if line.trim_start().starts_with("```") {
        return "";
    }
    let faults = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];
    let start = line.match_indices('#').find(|&(at, _)| !faults.iter().any(|fault| line[at..].starts_with(fault)));
    start.map_or(line, |(at, _)| &line[..at])
}

impl<'a> Line<'a> {
    /// What is left of it without the rules and commands of a table in Markdown, LaTeX or plain text.
    fn without_rules(self) -> Self {
        let text = self.text.trim_start().strip_prefix("\\hline").unwrap_or(self.text);
        let offset = self.offset + (self.text.chars().count() - text.chars().count()) as u32;
        let text = text.split_once("\\\\").map_or(text, |(row, _)| row);
        let is_command = text.trim_start().starts_with('\\') && !text.contains('&');
        let is_drawn = |c: char| c.is_whitespace() || matches!(c, '-' | '=' | '+' | '|' | ':' | '─'..='╿');
        let is_rule =
            text.chars().all(is_drawn) && ["--", "==", ":-", "-:", "─", "═"].iter().any(|run| text.contains(run));
        Self { text: if is_command || is_rule { "" } else { text }, offset, ..self }
    }

    pub fn span(&self) -> Span {
        Span { line: self.number, column: self.offset + 1, length: self.text.chars().count().max(1) as u32 }
    }

    /// What stands before and after the first colon.
    pub fn key_and_value(&self) -> Option<(Self, Self)> {
        let (key, value) = self.text.split_once([':', '：'])?;
        let offset = self.offset + key.chars().count() as u32 + 1;
        Some((Self { text: key, ..*self }, Self { text: value, offset, ..*self }))
    }

    /// The pieces between separators, empty ones too.
    pub fn cells(&self, mut separates: impl FnMut(char) -> bool) -> Vec<Cell<'a>> {
        let mut column = self.offset + 1;
        let cell = |piece: &'a str| {
            let text = piece.trim_matches(is_padding);
            let indent = piece.chars().take_while(|&c| is_padding(c)).count() as u32;
            let start = if text.is_empty() { column } else { column + indent };
            column += piece.chars().count() as u32 + 1;
            Cell { text, span: Span { line: self.number, column: start, length: text.chars().count().max(1) as u32 } }
        };
        self.text.split(&mut separates).map(cell).collect()
    }

    /// The pieces between spaces and separators of any kind.
    pub fn words(&self) -> Vec<Cell<'a>> {
        let mut words = self.cells(|c| c.is_whitespace() || SEPARATORS.contains(&c));
        words.retain(|word| !word.text.is_empty());
        words
    }

    /// Its words, unless spaces divide some numbers and commas do not: then a comma is part of one, as in `3,00 1,00`.
    pub fn numbers(&self) -> Vec<Cell<'a>> {
        let mut spaced = self.cells(char::is_whitespace);
        spaced.retain(|word| !word.text.is_empty());
        let is_divided = |word: &Cell| word.text.split(',').any(|part| part.is_empty() || part.contains(SEPARATORS));
        if spaced.len() > 1 && !spaced.iter().any(is_divided) { spaced } else { self.words() }
    }

    /// Whether it is a title or a row of headings. A row of a grid is not, even with a label or a faulty cell in it.
    fn is_caption(&self) -> bool {
        let mut cells = self.cells(|c| SEPARATORS.contains(&c));
        let (is_divided, is_indented) = (cells.len() > 1, cells[0].text.is_empty());
        cells.retain(|cell| !cell.text.is_empty());
        let Some(first) = cells.first().filter(|first| first.is_prose() && !first.is_missing_value()) else {
            return false;
        };
        if !is_divided {
            let words = self.words();
            return 2 * words.iter().filter(|word| word.is_number()).count() <= words.len();
        }
        let has_no_number = cells.iter().all(|cell| !cell.is_number());
        let numbers_the_stacks = cells.len() > 2 && cells[1..].iter().zip(1..).all(|(cell, n)| cell.integer() == Ok(n));
        let is_a_lone_cell = is_indented && cells.len() == 1;
        (has_no_number || numbers_the_stacks) && !is_a_lone_cell && !first.names_a_tier()
    }
}

impl Cell<'_> {
    pub fn is_label(&self) -> bool {
        self.text.starts_with(char::is_alphabetic)
    }

    /// Whether it starts with a letter, or has words after an ornament or a year. `5 (reefer)` is a faulty container.
    fn is_prose(&self) -> bool {
        let has_word = self.text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 1);
        let digits = self.text.bytes().take_while(u8::is_ascii_digit).count();
        self.is_label() || (has_word && matches!(digits, 0 | 4) && !self.text.starts_with('#'))
    }

    /// Whether it is what programs write in place of a number.
    fn is_missing_value(&self) -> bool {
        ["nan", "na", "n/a", "null", "none", "inf", "infinity"].contains(&self.text.to_lowercase().as_str())
    }

    /// Whether it reads like "Tier 3" or "T3".
    fn names_a_tier(&self) -> bool {
        let word = self.text.trim_end_matches(|c: char| c.is_ascii_digit());
        word.len() < self.text.len() && ["tier", "level", "row", "t"].contains(&word.trim().to_lowercase().as_str())
    }

    /// The start of its text, for a message.
    pub fn excerpt(&self) -> String {
        self.text.chars().take(24).flat_map(char::escape_debug).collect()
    }

    pub fn integer(&self) -> Result<i64, Error> {
        let error = |(fault, remedy): Refusal| Error::new(format!("\"{}\" {fault}", self.excerpt()), remedy);
        number::parse(self.text).map_err(|refusal| error(refusal).at(self.span))
    }

    fn is_number(&self) -> bool {
        number::parse(self.text).is_ok()
    }

    /// A whole number that counts something.
    pub fn count(&self) -> Result<usize, Error> {
        let error = || Error::new(format!("{} is not a possible count", self.excerpt()), "Correct the number.");
        u32::try_from(self.integer()?).map(|count| count as usize).map_err(|_| error().at(self.span))
    }
}

/// The priorities of a stack, and the place of the last, or else `line`.
pub fn stack(cells: &[Cell], line: Span) -> Result<(Vec<i64>, Span), Error> {
    let priorities = cells.iter().map(Cell::integer).collect::<Result<_, _>>()?;
    Ok((priorities, cells.last().map_or(line, |cell| cell.span)))
}

/// The last title above the data, the lines of data, and a warning for each line above or below that is left out.
type Body<'a, 'b> = (Option<Line<'a>>, &'b [Line<'a>], Vec<String>);

pub fn without_captions<'a, 'b>(lines: &'b [Line<'a>]) -> Result<Body<'a, 'b>, Error> {
    let is_data = |line: &Line| !line.words().is_empty() && !line.is_caption();
    let (Some(first), Some(last)) = (lines.iter().position(is_data), lines.iter().rposition(is_data)) else {
        let remedy = "Write a row of priorities for each tier, top row first, with 0 for a free slot.";
        return Err(Error::new("the file holds no rows of numbers, so it is not a bay", remedy));
    };
    let start = lines[..first].iter().rposition(Line::is_caption).map_or(0, |title| title + 1);
    let skipped = lines[..first].iter().chain(&lines[last + 1..]).filter(|line| line.is_caption());
    let warn = |line: &Line| format!("Line {} was taken for a title or caption, and skipped.", line.number);
    Ok((lines[..start].last().copied(), &lines[start..=last], skipped.take(10).map(warn).collect()))
}

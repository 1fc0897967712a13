//! Cuts a `.nl` text into lines, and each line into words and a comment.

use boxwise_interval::Interval;

use crate::minibex::error::{Fault, Result};
use crate::minibex::source::{Span, shorten};
use crate::{Class, Highlight};

/// What to do about a file that contradicts itself.
pub const DAMAGED: &str = "the file is cut short or damaged: write it again";

/// Yields the lines that hold more than a comment.
#[derive(Clone)]
pub struct Lines<'a> {
    pub text: &'a str,
    offset: usize,
    /// The words of the last line.
    last: Span,
}

/// A line, whose words are taken from the left.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// All of its words.
    pub span: Span,
    /// Those not yet taken.
    rest: &'a str,
    /// What follows `#`, without the blanks around it.
    pub comment: &'a str,
    /// Where its line break is.
    pub end: usize,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// White space, a byte order mark, or DOS's end of file.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, last: Span::default() }
    }

    /// The next line, even if it has no words.
    fn even_blank(&mut self) -> Option<Line<'a>> {
        let rest = self.text.get(self.offset..)?;
        let whole = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
        let (code, comment) = whole.split_once('#').unwrap_or((whole, ""));
        let words = code.trim_start_matches(is_blank);
        let (start, end) = (self.offset + code.len() - words.len(), self.offset + whole.len());
        let rest = words.trim_end_matches(is_blank);
        self.offset = end + 1;
        Some(Line { span: Span { start, end: start + rest.len() }, rest, comment: comment.trim_matches(is_blank), end })
    }

    /// The next line, which must be there and hold `what`.
    pub fn expect(&mut self, what: &str) -> Result<Line<'a>> {
        self.next().ok_or_else(|| self.lacks(what))
    }

    /// The text has ended without `what`.
    pub fn lacks(&self, what: &str) -> Fault {
        Fault::new(self.last, format!("the file ends without {what}")).remedy(DAMAGED)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let line = std::iter::from_fn(|| self.even_blank()).find(|line| !line.rest.is_empty())?;
        self.last = line.span;
        Some(line)
    }
}

impl<'a> Line<'a> {
    /// Takes the letter that says what the line is.
    pub fn letter(&mut self) -> char {
        let mut characters = self.rest.chars();
        let letter = characters.next().unwrap_or(' ');
        self.rest = characters.as_str().trim_start_matches(is_blank);
        letter
    }

    /// Takes a word, which is empty at the line's end.
    pub fn word(&mut self) -> Word<'a> {
        let (text, rest) = self.rest.split_at(self.rest.find(is_blank).unwrap_or(self.rest.len()));
        let start = self.span.end - self.rest.len();
        self.rest = rest.trim_start_matches(is_blank);
        Word { text, span: Span { start, end: start + text.len() } }
    }

    /// The word that would be taken next.
    pub fn peek(mut self) -> Word<'a> {
        self.word()
    }

    pub fn is_spent(&self) -> bool {
        self.rest.is_empty()
    }

    /// Takes a whole number. One beyond 32 bits is past every limit, and counts as the largest within them.
    pub fn count(&mut self) -> Result<usize> {
        let word = self.word();
        if word.text.is_empty() || !word.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(word.is_not("a whole number"));
        }
        Ok(word.text.parse().unwrap_or(u32::MAX) as usize)
    }

    /// Takes the number of one of `count` things, which are numbered from 0.
    pub fn index(&mut self, count: usize, what: &str) -> Result<usize> {
        let (word, index) = (self.peek(), self.count()?);
        if index >= count {
            let message = format!("there is no {what} {}: the header has {count}, counted from 0", shorten(word.text));
            return Err(Fault::new(word.span, message).remedy(DAMAGED));
        }
        Ok(index)
    }

    /// Refuses any further word.
    pub fn finish(mut self) -> Result<()> {
        if self.is_spent() { Ok(()) } else { Err(self.word().is_not("the end of the line")) }
    }
}

impl Word<'_> {
    pub fn is_not(self, what: &str) -> Fault {
        let found = if self.text.is_empty() { "nothing".into() } else { format!("`{}`", shorten(self.text)) };
        Fault::new(self.span, format!("expected {what}, but found {found}")).remedy(DAMAGED)
    }
}

/// The tokens of any text, for an editor to colour.
pub fn highlight(text: &str) -> Vec<Highlight> {
    let (mut lines, mut tokens) = (Lines::new(text), Vec::new());
    let mut add = |class: Class, start: usize, end: usize| tokens.push(Highlight { class, span: start..end });
    while let Some(mut line) = lines.even_blank() {
        if line.rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let Word { text, span } = line.word();
            let class = match text.as_bytes()[0] {
                b'o' | b'f' => Class::Function,
                b'v' | b'h' => Class::Name,
                b'n' | b's' | b'l' => Class::Number,
                _ => Class::Keyword,
            };
            add(class, span.start, span.end);
        }
        while !line.is_spent() {
            let Word { text, span } = line.word();
            add(if Interval::from_decimal(text).is_some() { Class::Number } else { Class::Name }, span.start, span.end);
        }
        if let Some(gap) = text[line.span.end..line.end].find('#') {
            add(Class::Comment, line.span.end + gap, line.end);
        }
    }
    tokens
}

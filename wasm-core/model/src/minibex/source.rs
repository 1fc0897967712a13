//! A model's text, and places in it.

/// A stretch of the text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The shortest span that holds both.
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A text with the start of each line. LF, CR and CRLF all end a line.
pub struct Source<'a> {
    pub text: &'a str,
    line_starts: Vec<usize>,
    /// Of a translation: where each piece starts, and the line that it was typed on.
    typed_lines: Vec<(usize, u32)>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&i: &usize| bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'));
        let line_starts = std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|i| i + 1)).collect();
        Self { text, line_starts, typed_lines: Vec::new() }
    }

    /// A translation, whose lines are counted as those of the typed text.
    pub fn translated(text: &'a str, typed_lines: Vec<(usize, u32)>) -> Self {
        Self { text, line_starts: vec![0], typed_lines }
    }

    pub fn is_translated(&self) -> bool {
        !self.typed_lines.is_empty()
    }

    /// The line that holds this byte, counted from 1.
    pub fn line(&self, offset: usize) -> u32 {
        match self.typed_lines.partition_point(|&(start, _)| start <= offset) {
            0 => self.line_starts.partition_point(|&start| start <= offset) as u32,
            pieces => self.typed_lines[pieces - 1].1,
        }
    }

    /// The column of this byte, in characters counted from 1.
    pub fn column(&self, offset: usize) -> u32 {
        self.text[self.line_starts[self.line(offset) as usize - 1]..offset].chars().count() as u32 + 1
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    /// The span's text, short enough for a message.
    pub fn excerpt(&self, span: Span) -> String {
        shorten(self.slice(span))
    }
}

/// The start of a text's first line, with an ellipsis if there is more.
pub fn shorten(text: &str) -> String {
    let shown: String = text.chars().take_while(|c| !c.is_control() || *c == '\t').take(40).collect();
    if shown.len() < text.len() { shown + "…" } else { shown }
}

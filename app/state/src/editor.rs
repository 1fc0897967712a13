//! The editor's text as coloured lines, and what is said of it while the user types.

use std::ops::Range;

use boxwise_core::model::{Class, Highlight, highlight};
use boxwise_core::{InputError, Place};

/// The most tokens that are coloured at once. A browser takes seconds to lay out many more.
const MAX_COLOURED: usize = 20_000;

/// Text made safe to stand in HTML or SVG, also within quotes. Characters that XML forbids become U+FFFD.
pub fn escape(text: &str) -> String {
    let is_forbidden =
        |c| matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// What reading an input has shown, without solving it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Check {
    /// The problem's size, as in "2 variables, 2 constraints".
    pub summary: String,
    /// Why it cannot be read.
    pub error: Option<InputError>,
    /// Traps that do not stop it from being read.
    pub warnings: Vec<String>,
}

/// The line that a warning names first.
pub fn warned_line(warning: &str) -> Option<u32> {
    let rest = &warning[warning.to_ascii_lowercase().find("line ")? + 5..];
    rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())].parse().ok()
}

/// A text cut into lines and tokens, so that only the lines in view need be coloured.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Document {
    text: String,
    lines: Vec<Range<usize>>,
    tokens: Vec<Highlight>,
}

impl Document {
    /// A text as a text area holds it, with every line break a line feed; coloured if it is Minibex.
    pub fn new(text: &str, is_minibex: bool) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut start = 0;
        let line = |line: &str| {
            start += line.len() + 1;
            start - line.len() - 1..start - 1
        };
        let lines = text.split('\n').map(line).collect();
        Self { lines, tokens: if is_minibex { highlight(&text) } else { Vec::new() }, text }
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of lines.
    pub fn lines(&self) -> usize {
        self.lines.len()
    }

    /// The bytes of a place. One beyond the end of its line is empty, at that end.
    fn bytes(&self, place: Place) -> Option<Range<usize>> {
        let line = self.lines.get((place.line as usize).checked_sub(1)?)?.clone();
        let offset = |column: u32| {
            let found = self.text[line.clone()].char_indices().nth((column as usize).saturating_sub(1));
            found.map_or(line.end, |(offset, _)| line.start + offset)
        };
        Some(offset(place.column)..offset(place.column.saturating_add(place.length)))
    }

    /// A place in the UTF-16 units by which a text area selects.
    pub fn selection(&self, place: Place) -> Option<[u32; 2]> {
        let bytes = self.bytes(place)?;
        Some([bytes.start, bytes.end].map(|end| self.text[..end].encode_utf16().count() as u32))
    }

    /// Some lines as HTML, each ended by a line feed, with a faulty place marked. The end of a very long line is plain.
    pub fn html(&self, lines: Range<usize>, fault: Option<Place>) -> String {
        let fault = fault.and_then(|place| self.bytes(place));
        let mut html = String::new();
        let lines = self.lines.iter().take(lines.end).skip(lines.start);
        let share = (MAX_COLOURED / lines.len().max(1)).max(150);
        for line in lines {
            let mut at = line.start;
            let tokens = &self.tokens[self.tokens.partition_point(|token| token.span.end <= at)..];
            let tokens = &tokens[..tokens.len().min(share)];
            while at < line.end {
                let next = tokens.get(tokens.partition_point(|token| token.span.end <= at));
                let (class, mut end) = match next {
                    Some(token) if token.span.start <= at => (class_name(token.class), token.span.end),
                    Some(token) => ("", token.span.start),
                    None => ("", line.end),
                };
                let edges = fault.iter().flat_map(|fault| [fault.start, fault.end]).filter(|&edge| edge > at);
                end = edges.fold(end.min(line.end), usize::min);
                let text = escape(&self.text[at..end]);
                html += &match (class, fault.as_ref().is_some_and(|fault| fault.contains(&at))) {
                    ("", false) => text,
                    (_, false) => format!("<span class=\"{class}\">{text}</span>"),
                    (_, true) => format!("<mark class=\"{class}\">{text}</mark>"),
                };
                at = end;
            }
            if fault == Some(line.end..line.end) {
                html += "<mark> </mark>";
            }
            html.push('\n');
        }
        html
    }
}

fn class_name(class: Class) -> &'static str {
    match class {
        Class::Keyword => "keyword",
        Class::Function => "function",
        Class::Number => "number",
        Class::Operator | Class::Punctuation => "operator",
        Class::Comment => "comment",
        Class::Invalid => "invalid",
        Class::Name => "",
    }
}

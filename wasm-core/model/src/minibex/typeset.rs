//! Undoes what a typesetter, a word processor or a listing has done to a model's text.
//!
//! Only what has one reading is undone: letters in another shape, line numbers and code fences. Every line stays the
//! line that it was, and [`Plain::origin`] leads from a place in the plain text back to the one that the user sees.

use std::borrow::Cow;

use super::source::Span;
use super::typed::is_typed;

/// A text as it would have been typed.
pub struct Plain<'a> {
    pub text: Cow<'a, str>,
    /// Whether it is plain mathematics, and not Minibex.
    pub is_typed: bool,
    /// Whether its lines start with 1, 2, 3 and so on, which are not taken for their numbers.
    pub keeps_numbers: bool,
    /// Each replacement's place in the plain text and in the original, in order.
    replacements: Vec<(Span, Span)>,
}

/// A UTF-8 byte order mark that was read as Windows-1252.
const GARBLED_MARK: &str = "ï»¿";

impl<'a> Plain<'a> {
    pub fn new(original: &'a str) -> Self {
        let numbered = has_line_numbers(original);
        let plain = Self::with(original, numbered);
        if !numbered || !plain.is_typed {
            return plain;
        }
        // Mathematics may start with a number, as `2 x + y = 1` does. Only `2.` and `2:` are surely a line's.
        let mut margins = original.split(['\n', '\r']).filter_map(|line| Some(&line[..line_number(line)?.1]));
        let starts_at_one = margins.clone().next().is_some_and(|margin| margin.trim() == "1");
        if margins.all(|margin| margin.ends_with(['.', ':'])) {
            return plain;
        }
        Self { keeps_numbers: starts_at_one, ..Self::with(original, false) }
    }

    fn with(original: &'a str, numbered: bool) -> Self {
        let (mut text, mut replacements, mut copied) = (String::new(), Vec::new(), 0);
        let mut replace = |start: usize, end: usize, by: &str| {
            text += &original[copied..start];
            replacements.push((Span { start: text.len(), end: text.len() + by.len() }, Span { start, end }));
            text += by;
            copied = end;
        };
        let mut start = 0;
        for line in original.split(['\n', '\r']) {
            let margin = match line_number(line) {
                _ if start == 0 && line.starts_with(GARBLED_MARK) => GARBLED_MARK.len(),
                _ if is_fence(line) => line.len(),
                Some((_, length)) if numbered => length,
                _ => 0,
            };
            if margin > 0 {
                replace(start, start + margin, "");
            }
            let mut in_name = false;
            for (at, c) in line.char_indices().skip_while(|&(at, _)| at < margin) {
                let plain = plain_character(c, in_name);
                if let Some(by) = spelt_out(c) {
                    replace(start + at, start + at + c.len_utf8(), by);
                } else if plain != c {
                    replace(start + at, start + at + c.len_utf8(), plain.encode_utf8(&mut [0; 4]));
                }
                in_name = plain.is_alphabetic() || plain == '_' || (in_name && plain.is_ascii_digit());
            }
            start += line.len() + 1;
        }
        let text: Cow<str> =
            if replacements.is_empty() { original.into() } else { (text + &original[copied..]).into() };
        Self { is_typed: is_typed(&text), keeps_numbers: false, text, replacements }
    }

    /// The stretch of the original that a stretch of the plain text comes from.
    pub fn origin(&self, span: Span) -> Span {
        let last = |count: usize| count.checked_sub(1).map(|index| self.replacements[index]).unwrap_or_default();
        let (plain, original) = last(self.replacements.partition_point(|(plain, _)| plain.start <= span.start));
        let start = span.start.checked_sub(plain.end).map_or(original.start, |past| original.end + past);
        let (plain, original) = last(self.replacements.partition_point(|(plain, _)| plain.start < span.end));
        Span { start, end: start.max(original.end + span.end.saturating_sub(plain.end)) }
    }
}

/// The usual character for one of another width or type face, or for a subscript at the end of a name.
fn plain_character(c: char, in_name: bool) -> char {
    let place = |first: char, period: u32| (c as u32 - first as u32) % period;
    let (first, offset) = match c {
        '\0'..='\u{7f}' => return c,
        '₀'..='₉' if in_name => ('0', place('₀', 10)),
        '！'..='～' => ('!', place('！', 94)),
        'ℎ' => ('h', 0),
        // Equation editors set their letters in alphabets of their own: bold, italic and so on.
        '𝐀'..='𝚣' if place('𝐀', 52) < 26 => ('A', place('𝐀', 52)),
        '𝐀'..='𝚣' => ('a', place('𝐀', 52) - 26),
        '𝚨'..='𝟉' if matches!(place('𝚨', 58), 0..=16 | 18..=24) => ('Α', place('𝚨', 58)),
        '𝚨'..='𝟉' if matches!(place('𝚨', 58), 26..51) => ('α', place('𝚨', 58) - 26),
        '𝟎'..='𝟿' => ('0', place('𝟎', 10)),
        _ => return c,
    };
    char::from_u32(first as u32 + offset).unwrap_or(c)
}

/// The characters that a ligature or a fraction stands for. A soft hyphen and a word joiner stand for none.
fn spelt_out(c: char) -> Option<&'static str> {
    Some(match c {
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ﬅ' | 'ﬆ' => "st",
        '½' => "(1/2)",
        '⅓' => "(1/3)",
        '⅔' => "(2/3)",
        '¼' => "(1/4)",
        '¾' => "(3/4)",
        '\u{ad}' | '\u{2060}' => "",
        _ => return None,
    })
}

/// Whether a line opens or closes a block of code in Markdown.
fn is_fence(line: &str) -> bool {
    line.trim().strip_prefix("```").is_some_and(|rest| rest.chars().all(|c| c == '`' || c.is_ascii_alphanumeric()))
}

/// The number that starts a line as in `12 `, `12: `, `12. ` or `12 | `, and the bytes up to its end.
fn line_number(line: &str) -> Option<(u32, usize)> {
    let indented = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let rest = indented.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = indented[..indented.len() - rest.len()].parse().ok()?;
    let rest = rest.strip_prefix([':', '.']).or(rest.trim_start().strip_prefix('|')).unwrap_or(rest);
    rest.chars().next().is_none_or(char::is_whitespace).then_some((number, line.len() - rest.len()))
}

/// Whether every line starts with the next number. No Minibex starts with a number, so these are not part of it.
fn has_line_numbers(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty() && !is_fence(line)).map(line_number);
    let Some(Some((first, _))) = lines.next() else { return false };
    let follows = |count: u32, line: Option<(u32, usize)>| (line?.0.checked_sub(first)? == count).then(|| count + 1);
    lines.try_fold(1, follows).is_some_and(|count| count > 1)
}

/// The remedy for a fault at this byte, if the text around it was decoded wrongly before it came here.
pub fn garbling(text: &str, at: usize) -> Option<&'static str> {
    const SIGNS: [&str; 8] = ["â€", "âˆ", "â‰", "â\u{80}", "â\u{88}", "â\u{89}", "Â·", "Ã—"];
    let start = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let code = text[start..].split(['\n', '\r', '#']).next()?.split("//").next()?;
    if code.contains('\0') {
        Some("this looks like UTF-16 that was read as single bytes; open the file itself, or save it as UTF-8")
    } else if SIGNS.iter().any(|sign| code.contains(sign)) || code.contains("Â\u{a0}") {
        Some("this line looks like UTF-8 that was read as Windows-1252; open the file itself, or type the line again")
    } else {
        None
    }
}

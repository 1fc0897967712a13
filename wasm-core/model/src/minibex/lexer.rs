//! Cuts a text into tokens. It never fails: what it cannot read becomes a token that the parser refuses.

use super::source::Span;

/// A word that opens or closes a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Constants,
    Variables,
    Function,
    Return,
    Minimize,
    Maximize,
    Constraints,
    For,
    End,
    In,
}

pub const KEYWORDS: [(&str, Keyword); 10] = [
    ("constants", Keyword::Constants),
    ("variables", Keyword::Variables),
    ("function", Keyword::Function),
    ("return", Keyword::Return),
    ("minimize", Keyword::Minimize),
    ("maximize", Keyword::Maximize),
    ("constraints", Keyword::Constraints),
    ("for", Keyword::For),
    ("end", Keyword::End),
    ("in", Keyword::In),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A keyword that Ibex reserves.
    Keyword(Keyword),
    /// A keyword that Ibex leaves free, such as `In` or `maximize`. It is a name where the model uses it as one.
    SoftKeyword(Keyword),
    Number,
    /// A raised whole number, such as `²` or `⁻¹`.
    Superscript,
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
    Prime,
    Equal,
    EqualEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Comma,
    Semicolon,
    Colon,
    Comment,
    UnclosedComment,
    /// A character that has no meaning in the language.
    Stray,
    /// The end of the text.
    Eof,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Yields every token but [`Kind::Eof`].
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let rest = self.text[self.offset..].trim_start_matches(is_blank);
        let (kind, length) = first_token(rest, rest.chars().next()?);
        let start = self.text.len() - rest.len();
        self.offset = start + length;
        Some(Token { kind, span: Span { start, end: self.offset } })
    }
}

/// White space, and what editors and web pages leave unseen: byte order marks, zero-width spaces, marks for writing
/// from left to right, DOS's end of file.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}' | '\u{202c}' | '\u{2061}' | '\u{1a}')
}

/// Word processors have line breaks of their own. A comment must end at them too, or it would hide the next line.
pub fn ends_line(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The digit that a raised one stands for.
pub fn lowered(c: char) -> Option<char> {
    match c {
        '¹' => Some('1'),
        '²' | '³' | '⁰' | '⁴'..='⁹' => char::from_digit(c as u32 % 16, 10),
        _ => None,
    }
}

fn is_letter(c: char) -> bool {
    c == '_' || (c.is_alphabetic() && !matches!(c, 'π' | 'ˆ'))
}

/// An accent may be a character of its own, after its letter.
fn continues_name(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || matches!(c, '\u{300}'..='\u{36f}')
}

/// The kind and the length in bytes of the token at the start of `text`, whose first character is `first`.
fn first_token(text: &str, first: char) -> (Kind, usize) {
    let until = |stop: fn(char) -> bool| text.find(stop).unwrap_or(text.len());
    match text.as_bytes() {
        [b'#', ..] if is_bit_pattern(&text[1..]) => (Kind::Number, 17),
        [b'#', ..] | [b'/', b'/', ..] => (Kind::Comment, until(ends_line)),
        [b'/', b'*', ..] => {
            text[2..].find("*/").map_or((Kind::UnclosedComment, text.len()), |i| (Kind::Comment, i + 4))
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, decimal_length(text)),
        [b'*', b'*', ..] => (Kind::Caret, 2),
        [b'=', b'=', ..] => (Kind::EqualEqual, 2),
        [b'<', b'=', ..] => (Kind::LessEqual, 2),
        [b'>', b'=', ..] => (Kind::GreaterEqual, 2),
        _ if is_letter(first) => {
            let length = until(|c| !continues_name(c));
            (word(&text[..length]), length)
        }
        _ if first.is_ascii() => (punctuation(first), 1),
        _ => superscript(text).unwrap_or((punctuation(first), first.len_utf8())),
    }
}

fn superscript(text: &str) -> Option<(Kind, usize)> {
    let digits = text.strip_prefix('⁻').unwrap_or(text);
    let rest = digits.trim_start_matches(|c| lowered(c).is_some());
    (rest.len() < digits.len()).then_some((Kind::Superscript, text.len() - rest.len()))
}

fn is_bit_pattern(text: &str) -> bool {
    text.bytes().take(17).take_while(u8::is_ascii_hexdigit).count() == 16 && !text[16..].starts_with(continues_name)
}

fn decimal_length(text: &str) -> usize {
    fn digits(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_digit())
    }
    let rest = digits(text);
    let rest = rest.strip_prefix('.').map_or(rest, digits);
    let exponent = rest.strip_prefix(['e', 'E']).map(|e| e.strip_prefix(['+', '-', '−']).unwrap_or(e));
    let rest = exponent.filter(|e| e.starts_with(|c: char| c.is_ascii_digit())).map_or(rest, digits);
    text.len() - rest.len()
}

fn word(text: &str) -> Kind {
    let Some(&(lower, keyword)) = KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) else {
        return Kind::Name;
    };
    let reserved = match keyword {
        Keyword::Maximize => false,
        Keyword::In => text == lower,
        _ => text[1..] == lower[1..] || text.bytes().all(|b| b.is_ascii_uppercase()),
    };
    if reserved { Kind::Keyword(keyword) } else { Kind::SoftKeyword(keyword) }
}

/// A token of one character, as it is typed or as it is pasted from a paper.
fn punctuation(c: char) -> Kind {
    match c {
        '+' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' | '‒' | '﹣' => Kind::Minus,
        '*' | '·' | '⋅' | '∙' | '×' | '∗' | '⨯' | '✕' => Kind::Star,
        '/' | '÷' | '∕' | '⁄' => Kind::Slash,
        '^' | 'ˆ' => Kind::Caret,
        '\'' | '’' | '‘' | '′' | '´' => Kind::Prime,
        '=' => Kind::Equal,
        '<' => Kind::Less,
        '≤' | '⩽' | '≦' => Kind::LessEqual,
        '>' => Kind::Greater,
        '≥' | '⩾' | '≧' => Kind::GreaterEqual,
        '(' => Kind::OpenParen,
        ')' => Kind::CloseParen,
        '[' => Kind::OpenBracket,
        ']' => Kind::CloseBracket,
        ',' => Kind::Comma,
        ';' => Kind::Semicolon,
        ':' => Kind::Colon,
        '∈' => Kind::Keyword(Keyword::In),
        'π' | '∞' => Kind::Name,
        _ => Kind::Stray,
    }
}

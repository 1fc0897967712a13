//! Classes of tokens, for an editor to colour.

use std::ops::Range;

use super::builtins::Builtin;
use super::lexer::{Keyword, Kind, Lexer};
use super::typeset::Plain;

/// What a token is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A block word, or `in`.
    Keyword,
    /// A built-in function that is being called, or the name after `function`.
    Function,
    /// Any other name.
    Name,
    /// A literal, `pi` or `oo`.
    Number,
    /// An arithmetic operator or a comparison.
    Operator,
    /// A bracket or a separator.
    Punctuation,
    /// A comment, closed or not.
    Comment,
    /// A character that has no meaning in the language.
    Invalid,
}

/// A token and its class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    /// What it is.
    pub class: Class,
    /// Its bytes in the text. Only a comment can span lines.
    pub span: Range<usize>,
}

/// The tokens of any text, however broken, in order. What lies between them is blank.
pub fn highlight(text: &str) -> Vec<Highlight> {
    if crate::nl::is_nl(text) {
        return crate::nl::highlight(text);
    }
    let (plain, mut highlights) = (Plain::new(text), Vec::<Highlight>::new());
    let mut tokens = Lexer::new(&plain.text).peekable();
    let mut previous = Kind::Eof;
    while let Some(token) = tokens.next() {
        let called = tokens.peek().is_some_and(|next| next.kind == Kind::OpenParen);
        let class = match token.kind {
            Kind::Keyword(_) | Kind::SoftKeyword(_) => Class::Keyword,
            Kind::Name => match Builtin::named(&plain.text[token.span.start..token.span.end]) {
                Some(builtin) if builtin.is_constant() => Class::Number,
                Some(_) if called => Class::Function,
                _ if previous == Kind::Keyword(Keyword::Function) => Class::Function,
                _ => Class::Name,
            },
            Kind::Number | Kind::Superscript => Class::Number,
            Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Caret | Kind::Prime => Class::Operator,
            Kind::Equal | Kind::EqualEqual | Kind::Less | Kind::LessEqual | Kind::Greater | Kind::GreaterEqual => {
                Class::Operator
            }
            Kind::OpenParen | Kind::CloseParen | Kind::OpenBracket | Kind::CloseBracket => Class::Punctuation,
            Kind::Comma | Kind::Semicolon | Kind::Colon => Class::Punctuation,
            Kind::Comment | Kind::UnclosedComment => Class::Comment,
            Kind::Stray | Kind::Eof => Class::Invalid,
        };
        previous = token.kind;
        let span = plain.origin(token.span);
        // One character, such as ½, may stand for several tokens.
        match highlights.last_mut().filter(|last| last.span.end > span.start) {
            Some(last) => *last = Highlight { class: Class::Number, span: last.span.start..span.end },
            None => highlights.push(Highlight { class, span: span.start..span.end }),
        }
    }
    highlights
}

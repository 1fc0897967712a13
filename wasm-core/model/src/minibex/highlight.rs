//! Classes of tokens, for an editor to colour.

use std::ops::Range;

use super::builtins::Builtin;
use super::lexer::{Keyword, Kind, Lexer};
use super::limits;
use super::typed::tokens::{self, Sort};
use super::typeset::Plain;

/// What a token is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A block word, `in`, or a word of plain mathematics such as `subject to`.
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

/// The class of a word or sign that only plain mathematics has.
fn typed_class(sort: Sort) -> Option<Class> {
    Some(match sort {
        Sort::Name | Sort::Unreadable => return None,
        Sort::Function => Class::Function,
        Sort::Number | Sort::Known => Class::Number,
        Sort::Open | Sort::Close | Sort::Bar | Sort::Filler => Class::Punctuation,
        Sort::Times | Sort::Compare | Sort::Degrees => Class::Operator,
        _ => Class::Keyword,
    })
}

/// The tokens of any text, however broken, in order. What lies between them is blank.
pub fn highlight(text: &str) -> Vec<Highlight> {
    if crate::nl::is_nl(text) {
        return crate::nl::highlight(text);
    }
    let (plain, mut highlights) = (Plain::new(text), Vec::<Highlight>::new());
    let mut tokens = Lexer::new(&plain.text).peekable();
    let mut previous = Kind::Eof;
    // A word by itself is classed as in Minibex, which tells whether a model can declare it.
    let is_typed = plain.is_typed && plain.text.len() <= limits::TYPED_BYTES && tokens.clone().nth(1).is_some();
    let mut typed = if is_typed { tokens::read(&plain.text) } else { Vec::new() }.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let called = tokens.peek().is_some_and(|next| next.kind == Kind::OpenParen);
        while typed.next_if(|typed| typed.span.end <= token.span.start).is_some() {}
        let sort = typed.peek().filter(|typed| typed.span.start <= token.span.start).map(|typed| typed.sort);
        let own = sort.and_then(typed_class);
        let class = match token.kind {
            Kind::Name | Kind::Stray if own.is_some() => own.unwrap_or(Class::Name),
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

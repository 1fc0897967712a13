//! Reads Minibex, the language of docs/language.md.
//!
//! [`typeset`] makes a pasted text plain, the [`lexer`] cuts it into tokens, [`syntax`] arranges them as statements whose
//! expressions are postfix code, and [`expand`] runs that code, with its vectors, loops and functions, to build a
//! [`Model`] of scalars. Expressions are never read or run by recursion, so their depth costs no stack.

pub(crate) mod builtins;
pub(crate) mod error;
mod expand;
mod highlight;
mod lexer;
pub mod limits;
pub(crate) mod source;
mod syntax;
mod typeset;

pub use error::ParseError;
pub use highlight::{Class, Highlight, highlight};

use crate::{Graph, Model};
use error::{Fault, Warnings};
use source::{Source, Span};
use typeset::{Plain, garbling};

/// Every keyword and built-in name, so that a reference can be checked against them.
#[doc(hidden)]
pub fn known_words() -> impl Iterator<Item = &'static str> {
    lexer::KEYWORDS.iter().map(|(word, _)| *word).chain(builtins::BUILTINS.iter().map(|(name, _)| *name))
}

/// Reads a model, or says where and why it cannot be read. A text in AMPL's `.nl` format is told by its first line.
pub fn parse(text: &str) -> Result<Model, ParseError> {
    parse_into(Graph::default(), text)
}

/// As [`parse`], but `x - x` does not become 0, nor `x*x` a square: for evaluating an expression as one would by hand.
#[doc(hidden)]
pub fn parse_verbatim(text: &str) -> Result<Model, ParseError> {
    parse_into(Graph::keeping_repeats(), text)
}

fn parse_into(graph: Graph, text: &str) -> Result<Model, ParseError> {
    if crate::nl::is_nl(text) {
        return crate::nl::parse(text);
    }
    if text.len() > limits::FILE_BYTES {
        let message = format!("the model is larger than the limit of {} MB", limits::FILE_BYTES >> 20);
        let fault = Fault::new(Span::default(), message).remedy("write repeated constraints with `for` and `sum`");
        return Err(fault.locate(&Source::new("")));
    }
    let plain = Plain::new(text);
    let source = Source::new(&plain.text);
    let mut warnings = Warnings::default();
    let mut model = syntax::parse(&source, &mut warnings)
        .and_then(|program| expand::expand(&program, &source, graph, &mut warnings))
        .map_err(|fault| {
            let span = plain.origin(fault.span);
            let remedy = garbling(text, span.start).map(str::to_owned).or(fault.remedy);
            Fault { span, remedy, message: fault.message }.locate(&Source::new(text))
        })?;
    model.warnings = warnings.into_sentences(&source);
    Ok(model)
}

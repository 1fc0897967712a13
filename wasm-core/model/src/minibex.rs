//! Reads Minibex, the language of docs/language.md.
//!
//! [`typeset`] makes a pasted text plain, the [`lexer`] cuts it into tokens, [`syntax`] arranges them as statements whose
//! expressions are postfix code, and [`expand`] runs that code, with its vectors, loops and functions, to build a
//! [`Model`] of scalars. Expressions are never read or run by recursion, so their depth costs no stack.
//! A text without a `variables` block is plain mathematics, which [`typed`] first translates into Minibex.

pub(crate) mod builtins;
pub(crate) mod error;
mod expand;
mod highlight;
mod lexer;
pub mod limits;
pub(crate) mod odd_roots;
pub(crate) mod source;
mod syntax;
mod typed;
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
    read(graph, text).map(|(model, _)| model)
}

/// The Minibex that a text of plain mathematics stands for, which reads as the same model. Any other model is given
/// back as it is.
#[doc(hidden)]
pub fn to_minibex(text: &str) -> Result<String, ParseError> {
    let translation = if crate::nl::is_nl(text) { None } else { read(Graph::default(), text)?.1 };
    Ok(translation.unwrap_or_else(|| text.into()))
}

/// The model, and its translation if it needed one.
fn read(graph: Graph, text: &str) -> Result<(Model, Option<String>), ParseError> {
    if text.len() > limits::FILE_BYTES {
        let message = format!("the model is larger than the limit of {} MB", limits::FILE_BYTES >> 20);
        let fault = Fault::new(Span::default(), message).remedy("write repeated constraints with `for` and `sum`");
        return Err(fault.locate(&Source::new("")));
    }
    let plain = Plain::new(text);
    let source = Source::new(&plain.text);
    let locate = |fault: Fault| {
        let span = plain.origin(fault.span);
        let remedy = garbling(text, span.start).map(str::to_owned).or(fault.remedy);
        Fault { span, remedy, message: fault.message }.locate(&Source::new(text))
    };
    let build = |source: &Source, warnings: &mut Warnings| {
        syntax::parse(source, warnings).and_then(|program| expand::expand(&program, source, graph, warnings))
    };
    let mut warnings = Warnings::default();
    let (mut model, translation) = if plain.is_typed {
        if plain.keeps_numbers {
            warnings.add(Span::default(), || "the numbers that start the lines are read as factors or terms".into());
        }
        let translation = typed::translate(&source, &mut warnings).map_err(locate)?;
        let lines = translation.origins.iter().map(|&(start, origin)| (start, source.line(origin.start)));
        let mut later = Warnings::default();
        let model = build(&Source::translated(&translation.text, lines.collect()), &mut later)
            .map_err(|fault| locate(Fault { span: translation.origin(fault.span), ..fault }))?;
        warnings.absorb(later, |start| translation.origin(Span { start, end: start }).start);
        (model, Some(translation.text))
    } else {
        (build(&source, &mut warnings).map_err(locate)?, None)
    };
    model.warnings = warnings.into_sentences(&source);
    Ok((model, translation))
}

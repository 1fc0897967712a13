//! Reads AMPL's `.nl` text format (Gay, "Writing .nl Files", 2005), as docs/ampl.md describes it.
//!
//! A [`header`] of counts is followed by [`segments`], whose [`expression`]s are in prefix order and go straight into
//! the graph. Names are the file's comments, so that one text carries all of a model; [`rewrite`] puts those of a `.col`
//! or `.row` file there.

mod expression;
mod header;
mod lines;
mod rewrite;
mod segments;

pub use header::Header;
pub(crate) use lines::highlight;
pub use rewrite::{NameFile, with_objective};

use crate::minibex::error::{Fault, Result, Warnings};
use crate::minibex::limits;
use crate::minibex::source::{Source, Span};
use crate::{Model, ParseError};
use lines::Lines;

/// The cause and the remedy, for a file in the binary format.
pub const BINARY: [&str; 2] = [
    "this is AMPL's binary .nl format, and only the text format is read",
    "write it as text: in AMPL with `write gmodel;`, or with `option nl_comments 1;` before `solve;`",
];

/// The warning at a power that AMPL defines at more points than we do.
pub const POSITIVE_BASE: &str = "this power's exponent varies, so only points where its base is positive count";

/// Whether a text is meant as a `.nl` file. The rest of it may be broken.
pub fn is_nl(text: &str) -> bool {
    header::format(text).is_some()
}

/// Whether a file is in the binary format, which starts with lines of text too.
pub fn is_binary(bytes: &[u8]) -> bool {
    header::format(&String::from_utf8_lossy(&bytes[..bytes.len().min(200)])) == Some('b')
}

/// Reads a model, or says where and why it cannot be read.
pub fn parse(text: &str) -> std::result::Result<Model, ParseError> {
    if text.len() > limits::FILE_BYTES {
        let message = format!("the model is larger than the limit of {} MB", limits::FILE_BYTES >> 20);
        let fault = Fault::new(Span::default(), message).remedy("write it without comments and names");
        return Err(fault.locate(&Source::new("")));
    }
    let (source, mut warnings) = (Source::new(text), Warnings::default());
    let mut model = read(&source, &mut warnings).map_err(|fault| fault.locate(&source))?;
    model.warnings = warnings.into_sentences(&source);
    Ok(model)
}

fn read(source: &Source, warnings: &mut Warnings) -> Result<Model> {
    let mut lines = Lines::new(source.text);
    let header = Header::read(&mut lines)?;
    segments::read(&header, lines, source, warnings)
}

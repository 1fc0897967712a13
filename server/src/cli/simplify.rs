//! `boxwise simplify`: a model with its common subexpressions and linear subsystems drawn out.

use std::path::PathBuf;

use boxwise_core::model;
use clap::Args;

use super::input;
use crate::failure::{Failure, print, warn};

#[derive(Args)]
pub struct Simplify {
    /// A model, or - for standard input
    file: PathBuf,
}

impl Simplify {
    pub fn run(self) -> Result<(), Failure> {
        let text = input::read(&self.file)?;
        let model = model::parse(&text).map_err(|error| input::refusal(&self.file, &error.into(), &text))?;
        model.warnings.iter().for_each(|warning| warn(&format!("warning: {warning}")));
        let too_long = || Failure::Input("written out in scalars, the model would be too long to read back".into());
        let text = model.simplified().to_minibex().ok_or_else(too_long)?;
        print(|out| out.write_all(text.as_bytes()))
    }
}

//! Why a command failed, and the exit status that says so.

use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use boxwise_core::InputError;

/// A message for standard error.
#[derive(Debug)]
pub enum Failure {
    /// Bad input or usage: exit status 2.
    Input(String),
    /// Anything else: exit status 1.
    Other(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl std::error::Error for Failure {}

/// For a fault that is at no place in an input.
impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Input(error.render(""))
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl Failure {
    pub fn message(&self) -> &str {
        let (Self::Input(message) | Self::Other(message)) = self;
        message
    }

    pub fn report(self) -> ExitCode {
        warn(&format!("error: {self}"));
        ExitCode::from(if matches!(self, Self::Input(_)) { 2 } else { 1 })
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn warn(line: &str) {
    writeln!(io::stderr(), "{}", printable(line)).ok();
}

/// Writes to standard output. A reader that has seen enough, as `head` has, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Text from a file or its name, without the control characters that would command a terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

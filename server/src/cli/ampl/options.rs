//! The `key=value` options of the AMPL protocol. They are the flags of `optimize`, spelt with underscores.

use std::io::{self, Write};

use boxwise_core::kind::{Description, Values};
use clap::{Args, Command, FromArgMatches};

use crate::cli::drive::Watch;
use crate::cli::flags;
use crate::failure::Failure;

#[derive(Args)]
pub struct Options {
    /// Those of the flags, with nothing filled in for the rest.
    #[arg(skip)]
    pub settings: Values,
    /// The objective, counted from 1. With 0, any feasible point is sought [default: 1]
    #[arg(long)]
    pub objno: Option<usize>,
    /// With 1, a line is printed whenever a bound improves [default: 0]
    #[arg(long)]
    outlev: Option<u8>,
    /// Has no effect: the .sol file is always written
    #[arg(long)]
    wantsol: Option<u8>,
}

fn truth(word: &str) -> Option<bool> {
    match &*word.to_ascii_lowercase() {
        "1" | "true" | "yes" => Some(true),
        "0" | "false" | "no" => Some(false),
        _ => None,
    }
}

/// The words of a text, in which quotes hold blanks together.
fn words(text: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for c in text.chars() {
        match quote {
            None if c.is_whitespace() => words.push(String::new()),
            None if matches!(c, '"' | '\'') => quote = Some(c),
            Some(open) if c == open => quote = None,
            _ => words.last_mut().into_iter().for_each(|word| word.push(c)),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

impl Options {
    fn grammar(kind: &'static Description) -> Command {
        let command = Command::new("boxwise").no_binary_name(true).args_override_self(true).disable_help_flag(true);
        Self::augment_args(command.args(flags::of(&[kind])))
    }

    /// Reads those of the environment, then those of the command line. A blank may stand for the `=`, or beside it.
    pub fn read(
        kind: &'static Description,
        inherited: &str,
        given: impl Iterator<Item = String>,
    ) -> Result<Self, Failure> {
        let refused = |cause: String| Failure::Input(format!("{cause}\nhelp: `boxwise -=` lists the options."));
        let (known, mut flags) = (Self::grammar(kind), Vec::new());
        let mut words = words(inherited).into_iter().chain(given).peekable();
        while let Some(mut word) = words.next() {
            word.extend(words.next_if(|next| next.starts_with('=')));
            let (key, value) = word.split_once('=').unwrap_or((&word, ""));
            let name = key.to_ascii_lowercase().replace('_', "-");
            // Most solvers have this name for it.
            let name = if name == "timelimit" { "timeout" } else { &name };
            let flag = known.get_arguments().find(|flag| flag.get_long() == Some(name));
            let takes_value =
                flag.ok_or_else(|| refused(format!("there is no option `{key}`")))?.get_action().takes_values();
            let value = match value {
                "" => words.next_if(|next| if takes_value { !next.contains('=') } else { truth(next).is_some() }),
                _ => Some(value.to_owned()),
            };
            match (takes_value, value) {
                (true, Some(value)) => flags.push(format!("--{name}={value}")),
                (true, None) => return Err(refused(format!("the option `{key}` needs a value"))),
                (false, value) => {
                    let is_on = value.map_or(Some(true), |value| truth(&value));
                    let is_on = is_on.ok_or_else(|| refused(format!("the option `{key}` is 0 or 1")))?;
                    flags.retain(|flag| flag[2..] != *name);
                    flags.extend(is_on.then(|| format!("--{name}")));
                }
            }
        }
        let given = known.try_get_matches_from(flags).map_err(|error| refused(flags::cause(&error)))?;
        Ok(Self { settings: flags::over(Values::new(), &given, kind)?, ..Self::from_arg_matches(&given)? })
    }

    pub fn watch(&self) -> Watch {
        if self.outlev.is_some_and(|level| level > 0) { Watch::Trace } else { Watch::Progress }
    }

    pub fn list(kind: &'static Description, out: &mut dyn Write) -> io::Result<()> {
        Self::grammar(kind).get_arguments().try_for_each(|flag| {
            let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
            writeln!(out, "{:<14} {help}", flag.get_long().unwrap_or_default().replace('-', "_"))
        })
    }
}

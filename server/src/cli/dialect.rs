//! What three commands take so that Ibex's users can keep their habits. No other kind needs anything here.

use boxwise_core::Kind;
use boxwise_core::kind::Values;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::ibexmop::MopFlags;
use crate::failure::Failure;

const IBEXSOLVE: &str = Kind::Solve.name();
const IBEXOPT: &str = Kind::Optimize.name();
const IBEXMOP: &str = Kind::Pareto.name();

/// Ibex and AMPL ask for the version with `-v`.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Version {
    /// Print version
    #[arg(short = 'V', visible_short_alias = 'v', long, action = ArgAction::Version, help_heading = None)]
    version: (),
}

/// Adds the flags of the Ibex program that a command stands for.
pub fn extend(command: Command) -> Command {
    let with_version = |command: Command| {
        let command = command.version(boxwise_core::ENGINE).disable_version_flag(true).display_name("boxwise");
        Version::augment_args(command)
    };
    match command.get_name() {
        IBEXSOLVE => with_version(command),
        // Saved boxes hold the variables alone anyway.
        IBEXOPT => with_version(
            command.arg(Arg::new("output-no-obj").long("output-no-obj").action(ArgAction::SetTrue).hide(true)),
        ),
        IBEXMOP => MopFlags::augment_args(command.mut_arg("sols", |flag| flag.visible_short_alias('v'))),
        _ => command,
    }
}

/// Lays those flags over a job's settings.
pub fn over(settings: Values, given: &ArgMatches, kind: &str, input: &str) -> Result<Values, Failure> {
    if kind == IBEXMOP { MopFlags::from_arg_matches(given)?.over(settings, input) } else { Ok(settings) }
}

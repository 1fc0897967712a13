//! The command line's grammar, and which function each command calls. Each kind in the table is a command.

mod ampl;
mod bench;
mod completions;
mod dialect;
mod drive;
mod enclose;
mod flags;
mod ibex;
mod ibexmop;
mod input;
mod resume;
mod saved;
mod simplify;
mod task;

use std::env;
use std::ffi::OsString;

use boxwise_core::kind::Table;
use clap::{Args, FromArgMatches, Parser, Subcommand};

use crate::failure::Failure;
use crate::{export_site, service, solver};
use dialect::Version;

/// Solves equation systems, global optima, trade-offs and container bays rigorously, and shows how.
///
/// With no command, it serves the explorer. As `boxwise STUB -AMPL` it is a solver for Pyomo and AMPL.
#[derive(Parser)]
#[command(name = "boxwise", version, args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(disable_version_flag = true)]
struct Line {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: service::Serve,
    #[command(flatten)]
    version: Version,
}

/// The commands that are no kind of problem.
#[derive(Subcommand)]
enum Command {
    /// Serve the explorer and its API (the default)
    Serve(service::Serve),
    /// Take runs from a server's PostgreSQL database
    Worker(service::Worker),
    /// Enclose an expression's values on a box, by every method
    Enclose(enclose::Enclose),
    /// Print an equivalent model with its common subexpressions and linear subsystems drawn out
    Simplify(simplify::Simplify),
    /// Compare strategies over files and folders
    Bench(Box<bench::Bench>),
    /// Print a script that completes commands, flags and operators in a shell
    Completions(completions::Completions),
    /// Write the browser-only explorer, with its lessons, for any static host
    ExportSite(export_site::ExportSite),
    /// What a worker starts for each run
    #[command(name = solver::COMMAND, hide = true)]
    Solver,
}

/// The whole grammar.
fn grammar(table: Table) -> clap::Command {
    let solving = clap::Command::new("boxwise").subcommands(table.descriptions().map(task::command));
    Line::augment_args(solving).mut_subcommand("bench", |command| bench::with_settings(command, table))
}

/// Carries out the process's command line.
pub fn run(table: Table) -> Result<(), Failure> {
    let arguments: Vec<OsString> = env::args_os().collect();
    if ampl::is_called(&arguments) {
        return ampl::run(table, &arguments);
    }
    let matches = ibex::parse(grammar(table), arguments)?;
    let (name, given) = matches.subcommand().unwrap_or(("serve", &matches));
    if let Ok(entry) = table.find(name) {
        return task::run(entry, given);
    }
    let line = Line::from_arg_matches(&matches)?;
    match line.command.unwrap_or(Command::Serve(line.serve)) {
        Command::Serve(options) => service::serve(options, table),
        Command::Worker(options) => service::work(options),
        Command::Enclose(options) => options.run(),
        Command::Simplify(options) => options.run(),
        Command::Bench(options) => options.run(table, given),
        Command::Completions(options) => options.run(grammar(table), table),
        Command::ExportSite(options) => options.run(),
        Command::Solver => solver::main(table),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// clap checks this only in a debug build, and a kind cannot see the flags that the commands add to its own.
    #[test]
    fn no_setting_takes_the_name_of_another_flag() {
        let mut grammar = grammar(Table(boxwise_core::table::TABLE));
        grammar.build();
        for command in grammar.get_subcommands() {
            let mut names = BTreeSet::new();
            for flag in command.get_arguments() {
                let long = flag.get_long().map(|long| format!("--{long}"));
                let short = flag.get_short().map(|short| format!("-{short}"));
                for name in [Some(flag.get_id().to_string()), long, short].into_iter().flatten() {
                    assert!(names.insert(name.clone()), "`{}` has {name} twice", command.get_name());
                }
            }
        }
    }
}

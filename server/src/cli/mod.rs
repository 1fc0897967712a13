//! The command line's grammar, and which function each command calls.

mod ampl;
mod completions;
pub mod drive;
mod enclose;
pub mod flags;
mod ibex;
mod ibexmop;
pub mod input;
mod pareto;
mod resume;
mod saved;
mod simplify;
mod task;
mod words;

use std::env;
use std::ffi::OsString;

use boxwise_core::{Kind, Settings};
use clap::{ArgAction, Args, Parser, Subcommand};

use crate::failure::Failure;
use crate::{bench, export_site, service, solver};
use flags::{BayFlags, Operators, OptimizeFlags, SolveFlags};
use ibexmop::MopFlags;
use pareto::ParetoFlags;
use task::{Extras, Task};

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

/// Ibex and AMPL ask for the version with `-v`.
#[derive(Args)]
#[command(about = None, long_about = None)]
struct Version {
    /// Print version
    #[arg(short = 'V', visible_short_alias = 'v', long, action = ArgAction::Version, help_heading = None)]
    version: (),
}

#[derive(Subcommand)]
enum Command {
    /// Serve the explorer and its API (the default)
    Serve(service::Serve),
    /// Take runs from a server's PostgreSQL database
    Worker(service::Worker),
    /// Enclose every solution of a system
    #[command(version, disable_version_flag = true, display_name = "boxwise")]
    Solve {
        #[command(flatten)]
        task: Task,
        /// List every box, however many there are
        #[arg(short, long, help_heading = None)]
        sols: bool,
        /// List what each operator has cost and achieved
        #[arg(long, help_heading = None)]
        stats: bool,
        #[command(flatten)]
        own: SolveFlags,
        #[command(flatten)]
        operators: Operators,
        #[command(flatten)]
        version: Version,
    },
    /// Enclose the global optimum of a model
    #[command(version, disable_version_flag = true, display_name = "boxwise")]
    Optimize {
        #[command(flatten)]
        task: Task,
        /// List what each operator has cost and achieved
        #[arg(long, help_heading = None)]
        stats: bool,
        /// As in ibexopt, and always so: saved boxes hold the variables alone
        #[arg(long, hide = true)]
        output_no_obj: bool,
        #[command(flatten)]
        own: OptimizeFlags,
        #[command(flatten)]
        operators: Operators,
        #[command(flatten)]
        version: Version,
    },
    /// Enclose the best trade-offs between a model's objectives
    Pareto {
        #[command(flatten)]
        task: Task,
        /// List every point of the front, however many there are
        #[arg(short, long, visible_short_alias = 'v', help_heading = None)]
        sols: bool,
        #[command(flatten)]
        own: ParetoFlags,
        #[command(flatten)]
        operators: Operators,
        #[command(flatten)]
        mop: MopFlags,
    },
    /// Put a container bay in order with few moves
    Bay {
        #[command(flatten)]
        task: Task,
        #[command(flatten)]
        own: BayFlags,
    },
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

/// Carries out the process's command line.
pub fn run() -> Result<(), Failure> {
    let arguments: Vec<OsString> = env::args_os().collect();
    if ampl::is_called(&arguments) {
        return ampl::run(&arguments);
    }
    let line: Line = ibex::parse(arguments)?;
    let none = Settings::default();
    match line.command.unwrap_or(Command::Serve(line.serve)) {
        Command::Serve(options) => service::serve(options),
        Command::Worker(options) => service::work(options),
        Command::Solve { task, sols, stats, own, operators, .. } => {
            operators.warn_of_those_for_optima();
            task.run(Kind::Solve, Extras { sols, stats }, |_| Ok(own.over(operators.over(none))))
        }
        Command::Optimize { task, stats, own, operators, .. } => {
            task.run(Kind::Optimize, Extras { sols: false, stats }, |_| Ok(own.over(operators.over(none))))
        }
        Command::Pareto { task, sols, own, operators, mop } => {
            task.run(Kind::Pareto, Extras { sols, stats: false }, |job| mop.over(own.over(operators.over(none)), job))
        }
        Command::Bay { task, own } => task.run(Kind::Bay, Extras::default(), |_| Ok(own.over(none))),
        Command::Enclose(options) => options.run(),
        Command::Simplify(options) => options.run(),
        Command::Bench(options) => options.run(),
        Command::Completions(options) => options.run(),
        Command::ExportSite(options) => options.run(),
        Command::Solver => solver::main(),
    }
}

//! The flags that are a job's settings. Each group's `over` lays the flags that were given over other settings.

use std::fmt::Display;

use boxwise_core::Settings;
use boxwise_core::bay::Method;
use boxwise_core::search::registry::{
    BISECTORS, BOUNDERS, CONTRACTORS, FRONT_SELECTIONS, Operator, Parameter, SCHEDULES, SELECTIONS,
};
use clap::Args;

use crate::failure::warn;

/// Limits on any run.
#[derive(Args, Clone)]
#[command(next_help_heading = "Effort", allow_negative_numbers = true)]
pub struct Effort {
    /// Stop after this much solving, with the answer so far
    #[arg(short, long, value_name = "SECONDS")]
    timeout: Option<f64>,
    /// Stop after this many nodes
    #[arg(long, value_name = "N")]
    max_nodes: Option<u64>,
    /// Stop when open nodes and kept boxes take this much memory
    #[arg(long, value_name = "MB")]
    max_memory: Option<u64>,
    /// Search on this many threads; one gives the same bits every time [default: 1]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Seed every random choice [default: 1]
    #[arg(long, value_name = "N")]
    random_seed: Option<u64>,
}

impl Effort {
    pub fn over(self, base: Settings) -> Settings {
        Settings {
            // A bay has a time limit by default, so "none" must be said as a number.
            timeout: self.timeout.map(|time| if time == f64::INFINITY { f64::MAX } else { time }).or(base.timeout),
            max_nodes: self.max_nodes.or(base.max_nodes),
            max_memory: self.max_memory.or(base.max_memory),
            threads: self.threads.or(base.threads),
            random_seed: self.random_seed.or(base.random_seed),
            ..base
        }
    }
}

/// The operators of an interval search.
#[derive(Args, Clone)]
#[command(next_help_heading = "Strategy (chosen from the model's structure by default)")]
pub struct Operators {
    /// Ways to shrink a box, in order, with commas between
    #[arg(long, value_name = "LIST", long_help = operators("Ways to shrink a box, with commas between", CONTRACTORS))]
    contractors: Option<String>,
    /// Ways to find feasible points, with commas between
    #[arg(long, value_name = "LIST", long_help = operators("Ways to find feasible points, likewise", BOUNDERS))]
    bounders: Option<String>,
    /// The rule that picks the variable to split
    #[arg(long, value_name = "NAME", long_help = operators("The rule that picks the variable to split", BISECTORS))]
    bisector: Option<String>,
    /// The rule that picks the next node of an optimisation or a front
    #[arg(long, value_name = "NAME", long_help = selections())]
    select: Option<String>,
    /// The rule that decides which contractors run at a node
    #[arg(long, value_name = "NAME", long_help = operators("The rule that decides which contractors run", SCHEDULES))]
    schedule: Option<String>,
}

impl Operators {
    /// For a system, which has no cost to bound or to order its nodes by.
    pub fn warn_of_those_for_optima(&self) {
        if self.select.is_some() {
            warn(
                "warning: --select has no effect on a system, which is searched depth first, or with --bfs breadth first.",
            );
        }
        if self.bounders.is_some() {
            warn("warning: --bounders has no effect on a system.");
        }
    }

    pub fn over(self, base: Settings) -> Settings {
        let names = |list: String| list.split([',', ' ']).filter(|name| !name.is_empty()).map(String::from).collect();
        Settings {
            contractors: self.contractors.map(names).or(base.contractors),
            bounders: self.bounders.map(names).or(base.bounders),
            bisector: self.bisector.or(base.bisector),
            select: self.select.or(base.select),
            schedule: self.schedule.or(base.schedule),
            ..base
        }
    }
}

/// The settings of `solve`.
#[derive(Args, Clone)]
#[command(next_help_heading = "Systems")]
pub struct SolveFlags {
    /// The width at which an undecided box is no longer split [default: 1e-3]
    #[arg(short = 'e', long, value_name = "WIDTH", allow_hyphen_values = true)]
    eps_min: Option<f64>,
    /// The largest width of a box in the answer
    #[arg(short = 'E', long, value_name = "WIDTH", allow_hyphen_values = true)]
    eps_max: Option<f64>,
    /// Stop at the first box of the answer
    #[arg(long)]
    stop_at_first: bool,
    /// Search breadth first
    #[arg(long)]
    bfs: bool,
}

impl SolveFlags {
    pub fn over(self, base: Settings) -> Settings {
        Settings {
            eps_min: self.eps_min.or(base.eps_min),
            eps_max: self.eps_max.or(base.eps_max).filter(|&width| width != f64::INFINITY),
            stop_at_first: self.stop_at_first.then_some(true).or(base.stop_at_first),
            bfs: self.bfs.then_some(true).or(base.bfs),
            ..base
        }
    }
}

/// The settings of `optimize`.
#[derive(Args, Clone)]
#[command(next_help_heading = "Optimisation")]
pub struct OptimizeFlags {
    /// The relative gap that is enough [default: 1e-3]
    #[arg(short, long, value_name = "GAP", allow_hyphen_values = true)]
    rel_eps_f: Option<f64>,
    /// The absolute gap that is enough [default: 1e-7]
    #[arg(short, long, value_name = "GAP", allow_hyphen_values = true)]
    abs_eps_f: Option<f64>,
    /// How far an equation may be missed [default: 1e-8]
    #[arg(long, value_name = "SLACK", allow_hyphen_values = true)]
    eps_h: Option<f64>,
    /// A cost known to be attainable; only better points are sought
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    initial_loup: Option<f64>,
    /// Keep equations exact, and prove a feasible point within a small box
    #[arg(long)]
    rigor: bool,
}

impl OptimizeFlags {
    pub fn over(self, base: Settings) -> Settings {
        Settings {
            rel_eps_f: self.rel_eps_f.or(base.rel_eps_f),
            abs_eps_f: self.abs_eps_f.or(base.abs_eps_f),
            eps_h: self.eps_h.or(base.eps_h),
            initial_loup: self.initial_loup.or(base.initial_loup).filter(|cost| !cost.is_infinite()),
            rigor: self.rigor.then_some(true).or(base.rigor),
            ..base
        }
    }
}

/// The settings of `bay`.
#[derive(Args, Clone)]
#[command(next_help_heading = "Bays")]
pub struct BayFlags {
    /// The height limit, in place of the one that the file states or its name implies
    #[arg(long, value_name = "H")]
    height: Option<usize>,
    /// The way to solve [default: auto]
    #[arg(long, value_name = "NAME", long_help = methods())]
    method: Option<String>,
    /// The layouts that a beam keeps at each level
    #[arg(long, value_name = "N")]
    width: Option<usize>,
    /// The destinations that a beam tries for each container
    #[arg(long, value_name = "K")]
    destinations: Option<usize>,
}

impl BayFlags {
    pub fn over(self, base: Settings) -> Settings {
        Settings {
            height: self.height.or(base.height),
            method: self.method.or(base.method),
            width: self.width.or(base.width),
            destinations: self.destinations.or(base.destinations),
            ..base
        }
    }
}

/// Why flags that were not typed as a command line are wrong, without clap's advice on usage.
pub fn cause(error: &clap::Error) -> String {
    error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
}

fn operators(heading: &str, operators: &[Operator]) -> String {
    let describe = |operator: &Operator| {
        operator.parameters.iter().fold(operator.description.to_owned(), |text, parameter| {
            let Parameter { name, default, description, values, .. } = parameter;
            format!("{text}\n{:19}:{name}={default}  {description} It is {values}.", "")
        })
    };
    choices(heading, operators.iter().map(|operator| (operator.name, describe(operator))))
}

fn selections() -> String {
    let for_optima = operators("The rule that picks an optimisation's next node", SELECTIONS);
    operators(&format!("{for_optima}\nAnd a front's"), FRONT_SELECTIONS)
}

fn methods() -> String {
    choices("The way to solve [default: auto]", Method::ALL.iter().map(|method| (method.name(), method.description())))
}

fn choices<'a>(heading: &str, choices: impl Iterator<Item = (&'a str, impl Display)>) -> String {
    choices.fold(heading.into(), |text, (name, description)| format!("{text}\n  {name:<14} {description}"))
}

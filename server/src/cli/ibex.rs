//! The flags of ibexopt, ibexsolve and ibexmop that Boxwise lacks. Each is refused with what to use instead.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{ArgMatches, Command};

use super::ibexmop;
use crate::failure::Failure;

const LACKING: [(&[&str], &str); 14] = [
    (
        &["--kkt"],
        "The contractor `monotonicity`, which is on by default, does its first-order test where no constraint is \
         active. For the exact equations that --kkt turns on, use --rigor.",
    ),
    (&["--eps-x"], "Boxes are split as far as the gap needs. To stop sooner, raise --rel-eps-f or --abs-eps-f."),
    (
        &["--no-split"],
        "Any variable may be split. --bisector smear-sum-rel leaves alone those that matter little. A parameter \
         that must stay whole can be a thick constant, as in `constants c in [1,2];`.",
    ),
    (&["--simpl"], "Expressions are always simplified. For more, use `boxwise simplify` or the contractor `cse`."),
    (&["--format"], "No COV file is written. -o saves a run as JSON, and --json prints the answer; see docs/cli.md."),
    (
        &["--boundary"],
        "Boxes on an edge are always tested, and get the verdict `boundary`. Use --json to pick boxes by verdict.",
    ),
    (
        &["--forced-params"],
        "Each proof chooses its own parameters. To fix one, make it a thick constant, as in `constants c in [1,2];`.",
    ),
    (&["--rh"], "--ub ub2 refines a segment until it is within the precision, so set --eps or --eps-rel."),
    (
        &["--eps-contract"],
        "Only dominated points are discarded, so that a run can be refined later. Leave it out: --cy-contract-full \
         contracts against the front itself.",
    ),
    (&["--no-bisecty"], "An objective is split only while that narrows the gap. Leave it out, or choose a --bisector."),
    (&["--plot"], "Save the run with -o front.json, and open that file in the explorer (`boxwise serve`)."),
    (
        &["--server_mode", "--server_in", "--server_out"],
        "Steer a run in the explorer or through the API of `boxwise serve`, or resume it with -i and --focus.",
    ),
    (&["--port"], "Use `boxwise serve --port`, whose explorer and API steer runs."),
    (&["--eps_rpm"], "Use --reference, whose solution is sought a hundred times more precisely than --eps."),
];

/// Reads a command line as clap does, but knows what Ibex's users mean.
pub fn parse(grammar: Command, mut arguments: Vec<OsString>) -> Result<ArgMatches, Failure> {
    let command = arguments.get(1).and_then(|command| command.to_str()).unwrap_or_default().to_owned();
    if command == "pareto" {
        ibexmop::respell_order(&mut arguments);
    }
    grammar.try_get_matches_from(arguments).map_err(|error| {
        let is_ours =
            error.kind() == ErrorKind::UnknownArgument && ["solve", "optimize", "pareto"].contains(&&*command);
        let flag = error.get(ContextKind::InvalidArg).filter(|_| is_ours).map(ToString::to_string).unwrap_or_default();
        match LACKING.iter().find(|(flags, _)| flags.contains(&&*flag)) {
            Some((_, remedy)) => Failure::Input(format!("Boxwise does not have Ibex's {flag}\nhelp: {remedy}")),
            None => error.exit(),
        }
    })
}

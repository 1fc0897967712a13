//! `boxwise completions`: a script that completes commands, flags, and the names of operators.

use boxwise_core::bay::Method;
use boxwise_core::search::registry::{
    BISECTORS, BOUNDERS, CONTRACTORS, FRONT_SELECTIONS, Operator, SCHEDULES, SELECTIONS,
};
use clap::builder::PossibleValue;
use clap::{Arg, Args, Command, CommandFactory};
use clap_complete::Shell;

use super::Line;
use crate::failure::{Failure, print};

/// The generated function completes whole words. This one hands it the part of a list after the last comma.
const BASH_LISTS: &str = r#"
_boxwise_lists() {
    if [[ $2 == *,* && ( $3 == --contractors || $3 == --bounders ) ]]; then
        _boxwise "$1" "${2##*,}" "$3"
        COMPREPLY=("${COMPREPLY[@]/#/${2%,*},}")
    else
        _boxwise "$@"
    fi
}
complete -F _boxwise_lists -o bashdefault -o default boxwise
"#;

#[derive(Args)]
pub struct Completions {
    /// The shell. For bash, add `source <(boxwise completions bash)` to ~/.bashrc
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        let line = Line::command();
        let shown = line.get_subcommands().filter(|command| !command.is_hide_set());
        let mut offered = Command::new("boxwise")
            .version(boxwise_core::ENGINE)
            .disable_version_flag(true)
            .args(line.get_arguments().cloned())
            .subcommands(shown.map(|command| command.clone().mut_args(|flag| with_names(command.get_name(), flag))));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut offered, "boxwise", &mut script);
        if self.shell == Shell::Bash {
            script.extend(BASH_LISTS.bytes());
        }
        print(|out| out.write_all(&script))
    }
}

/// These flags take more than a name, such as parameters after it, so their names are attached for completion alone.
fn with_names(command: &str, flag: Arg) -> Arg {
    let of = |list: &[Operator]| list.iter().map(|own| PossibleValue::new(own.name).help(own.title)).collect();
    let names: Vec<PossibleValue> = match flag.get_long().unwrap_or_default() {
        "contractors" => of(CONTRACTORS),
        "bounders" => of(BOUNDERS),
        "bisector" => of(BISECTORS),
        "select" if command == "pareto" => of(FRONT_SELECTIONS),
        "select" => of(SELECTIONS),
        "schedule" => of(SCHEDULES),
        "method" => Method::ALL.iter().map(|method| method.name().into()).collect(),
        "cy" => ["off", "cut", "full"].map(Into::into).into(),
        "ub" => ["points", "ub1", "ub2"].map(Into::into).into(),
        _ => return flag,
    };
    flag.value_parser(names)
}

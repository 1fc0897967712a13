//! `boxwise completions`: a script that completes commands, flags, and the names of operators.

use std::collections::BTreeSet;

use boxwise_core::kind::{Description, Form, Table};
use clap::builder::PossibleValue;
use clap::{Arg, Args, Command};
use clap_complete::Shell;

use super::flags;
use crate::failure::{Failure, print};

/// The generated function completes whole words. This one hands it the part of a list after the last comma.
const BASH_LISTS: &str = r#"
_boxwise_lists() {
    if [[ $2 == *,* && " LIST_FLAGS " == *" $3 "* ]]; then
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
    pub fn run(self, line: Command, table: Table) -> Result<(), Failure> {
        let shown = line.get_subcommands().filter(|command| !command.is_hide_set());
        let mut offered = Command::new("boxwise")
            .version(boxwise_core::ENGINE)
            .disable_version_flag(true)
            .args(line.get_arguments().cloned())
            .subcommands(shown.map(|command| {
                // `bench` takes the settings of every kind.
                let own = table.find(command.get_name()).map(|entry| vec![entry.description]);
                let kinds = own.unwrap_or_else(|_| table.descriptions().collect());
                command.clone().mut_args(|flag| with_names(&kinds, flag))
            }));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut offered, "boxwise", &mut script);
        if self.shell == Shell::Bash {
            let lists = table.descriptions().flat_map(Description::each_setting);
            let lists = lists.filter(|setting| matches!(setting.form, Form::Names));
            let lists: BTreeSet<String> = lists.map(|setting| format!("--{}", setting.flag())).collect();
            script.extend(BASH_LISTS.replace("LIST_FLAGS", &Vec::from_iter(lists).join(" ")).bytes());
        }
        print(|out| out.write_all(&script))
    }
}

/// These flags take more than a name, such as parameters after it, so their names are attached for completion alone.
fn with_names(kinds: &[&'static Description], flag: Arg) -> Arg {
    let choices = flags::choices(flag.get_id().as_str(), kinds);
    let names: Vec<_> = choices.iter().map(|choice| PossibleValue::new(choice.name).help(choice.title)).collect();
    if names.is_empty() { flag } else { flag.value_parser(names) }
}

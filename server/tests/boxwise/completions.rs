//! `boxwise completions`.

use std::process::Command;

use crate::support::*;

/// What bash offers for the last of these words.
fn offers(line: &str) -> Vec<String> {
    let script = r#"eval "$("$0" completions bash)"; COMP_WORDS=(boxwise "$@"); COMP_CWORD=$#
        _boxwise_lists boxwise "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
    let ended: Ended = Command::new("bash").args(["-c", script, BINARY]).args(line.split(' ')).output().unwrap().into();
    ended.out.split_whitespace().map(String::from).collect()
}

#[test]
fn bash_completes_commands_flags_and_operators() {
    assert_eq!(offers("sol"), ["solve"]);
    assert_eq!(offers("optimize --rig"), ["--rigor"]);
    assert_eq!(offers("solve --contractors hc4,newt"), ["hc4,newton"]);
    assert_eq!(offers("pareto --select vol"), ["volume"]);
    // The shell then offers files.
    assert_eq!(offers("solve models/"), [""; 0]);
}

#[test]
fn each_shell_has_a_script() {
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        let ended = boxwise(&["completions", shell]);
        assert!(ended.status == Some(0) && ended.out.contains("rel-eps-f"), "{shell}: {}", ended.errors);
    }
    boxwise(&["completions", "csh"]).assert_failed(2, "bash");
}

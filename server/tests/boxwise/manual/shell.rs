//! Runs the commands of a page's `console` blocks, and compares what they print with what the page says.

use std::path::Path;
use std::process::Command;
use std::{env, iter};

use crate::support::{BINARY, Database, Folder};

/// Stands between the outputs of two commands.
const MARK: &str = "-- next command --";
/// Where the manual's examples expect a server.
const USUAL_ADDRESS: &str = "localhost:7878";

pub struct Example {
    command: String,
    /// `...` stands for any text.
    output: String,
}

/// A command starts with `$ `, and goes on after a backslash. The other lines are its output.
pub fn examples(block: &str) -> Vec<Example> {
    let mut examples = Vec::<Example>::new();
    for line in block.lines() {
        match (line.strip_prefix("$ "), examples.last_mut()) {
            (_, Some(last)) if last.command.ends_with('\\') => last.command += &format!("\n{line}"),
            (Some(command), _) => examples.push(Example { command: command.into(), output: String::new() }),
            (None, Some(last)) => last.output += &format!("{line}\n"),
            (None, None) => panic!("a console block starts with a command, not with {line}"),
        }
    }
    examples
}

/// Runs the examples in one shell, so that they share files and variables, and describes those that disagree.
pub fn disagreements(examples: &[Example], folder: &Folder) -> Vec<String> {
    let mut script: String = examples.iter().map(|it| format!("{}\necho '{MARK}'\n", it.command)).collect();
    let database = Database::sqlite();
    let server = script.contains(USUAL_ADDRESS).then(|| database.serve(&[]));
    if let Some(server) = &server {
        script = script.replace(USUAL_ADDRESS, &server.address);
    }
    let usual_path = env::var_os("PATH").unwrap();
    let path = iter::once(Path::new(BINARY).parent().unwrap().into()).chain(env::split_paths(&usual_path));
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1\n{script}")]).env("PATH", env::join_paths(path).unwrap());
    let printed = String::from_utf8(shell.current_dir(folder.root()).output().unwrap().stdout).unwrap();

    let outputs = printed.split(MARK).chain(iter::repeat("(the shell had ended)"));
    let wrong = examples.iter().zip(outputs).filter(|(example, output)| !fits(example.output.trim(), output.trim()));
    wrong
        .map(|(example, output)| format!("$ {}\nprints\n{output}\nand not\n{}", example.command, example.output))
        .collect()
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return pattern == text };
    let (middle, end) = rest.rsplit_once("...").unwrap_or(("", rest));
    let inner = text.strip_prefix(start.trim_end_matches('\n')).and_then(|text| text.strip_suffix(end));
    let after = |text: &str, part: &str| text.find(part).map(|at| at + part.trim_end_matches('\n').len());
    inner
        .and_then(|inner| middle.split("...").try_fold(inner, |text, part| Some(&text[after(text, part)?..])))
        .is_some()
}

#[test]
fn only_dots_stand_for_other_text() {
    assert!(fits("a 1.4... b\n...\nd", "a 1.41 b\nc\nd") && fits("a\n...", "a"));
    assert!(!fits("a", "ab") && !fits("a...c...b", "abc") && !fits("ab...bc", "abc") && !fits("", "error"));
}

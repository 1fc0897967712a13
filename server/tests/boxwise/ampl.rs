//! `.nl` files, and the AMPL protocol. `e2e/ampl` tests it with Pyomo.

use std::fs;
use std::process::Command;

use serde_json::json;

use crate::support::*;

const WORKSHOP: &str = include_str!("../../../wasm-core/model/tests/nl/fixtures/workshop.nl");

/// A file of one variable with these counts of constraints and objectives. A `|` stands for a line break.
fn nl(sizes: &str, segments: &str) -> String {
    format!("g3 1 1 0|1 {sizes} 0 0|0 0|0 0|0 0 0|0 0 0 1|0 0 0 0 0|0 0|0 0|0 0 0 0 0|{segments}|").replace('|', "\n")
}

struct Sol {
    message: String,
    values: Vec<f64>,
    code: u32,
    bound: Option<f64>,
}

fn call(model: &str, inherited: &str, options: &[&str]) -> (Ended, Sol) {
    let folder = Folder::new();
    folder.file("stub.nl", model);
    folder.file("stub.sol", "An earlier answer");
    let mut command = Command::new(BINARY);
    let ended = command.args([&folder.path("stub"), "-AMPL"]).args(options).env("boxwise_options", inherited).output();
    let text = fs::read_to_string(folder.path("stub.sol")).unwrap();
    let (message, rest) = text.split_once("\n\nOptions\n3\n1\n1\n0\n").unwrap();
    let lines: Vec<&str> = rest.lines().collect();
    let end = 4 + lines[3].parse::<usize>().unwrap();
    let last_word = |line: &str| line.rsplit(' ').next().unwrap().parse::<f64>().unwrap();
    let sol = Sol {
        message: message.into(),
        values: lines[4..end].iter().map(|line| last_word(line)).collect(),
        code: last_word(lines[end]) as u32,
        bound: lines.get(end + 3).map(|line| last_word(line)),
    };
    (ended.unwrap().into(), sol)
}

#[test]
fn the_sol_file_has_the_point_and_the_bound_of_optimize() {
    let folder = Folder::new();
    let outcome = boxwise(&["optimize", &folder.file("workshop.nl", WORKSHOP), "--json", "-r", "1e-6"]).json();
    let (ended, sol) = call(WORKSHOP, "rel_eps_f 1 rigor=0", &["rel_eps_f=1e-6"]);
    assert_eq!((ended.status, sol.code, ended.out.trim()), (Some(0), 0, &*sol.message));
    assert_eq!((json!(sol.values), json!(sol.bound)), (outcome["point"].clone(), outcome["upper"].clone()));
}

#[test]
fn names_come_from_the_files_beside_a_model() {
    let folder = Folder::new();
    let model = folder.file("workshop.nl", WORKSHOP);
    folder.file("workshop.col", "a\r\nb[1]\r\nb[2]\r\nc\r\nd\r\n");
    assert_eq!(boxwise(&["optimize", &model, "--json"]).json()["variables"], json!(["a", "b[1]", "b[2]", "c", "d"]));
    folder.file("workshop.col", "a\n");
    boxwise(&["optimize", &model]).assert_failed(2, "workshop.col is not of");
}

#[test]
fn only_a_proof_is_called_solved_or_infeasible() {
    let no_float = nl("1 1", "C0|o5|o1|o5|v0|n2|n2|n2|O0 0|v0|r|1 0|b|0 1 2");
    let waves = nl("0 1", "O0 0|o2|v0|o41|o2|v0|v0|b|0 0 20");
    for (model, options, code, has_values) in [
        (nl("1 1", "C0|o5|v0|n2|O0 0|v0|r|1 -1|b|3"), &[][..], 200, false),
        (nl("0 1", "O0 0|v0|b|3"), &[], 300, true),
        (waves, &["max_nodes=2"], 400, true),
        (no_float.clone(), &["timelimit=60", "max_nodes=1", "contractors=eval"], 470, false),
        (nl("0 1", "O0 0|o5|v0|n2|b|0 1 2"), &["initial_loup=0.5"], 500, false),
        (no_float, &[], 500, false),
        // AMPL would also take (-1)^-1.
        (nl("0 1", "O0 1|o5|v0|v0|b|0 -2 2"), &[], 410, true),
        (nl("0 1", "O0 0|o5|v0|v0|b|0 -2 -1"), &[], 500, false),
    ] {
        let (ended, sol) = call(&model, "", options);
        assert_eq!((ended.status, sol.code, !sol.values.is_empty()), (Some(0), code, has_values), "{}", sol.message);
        assert!(sol.bound.is_none() || !sol.message.contains("exponent"), "{}", sol.message);
    }
}

#[test]
fn objno_picks_the_objective() {
    let model = nl("0 2", "O0 0|v0|O1 1|v0|b|0 1 2");
    for (options, value) in [(&[][..], 1.0), (&["objno=2"], 2.0)] {
        let (_, sol) = call(&model, "", options);
        assert!((sol.values[0] - value).abs() < 0.01 && sol.message.contains("of 2"), "{}", sol.message);
    }
    call(&model, "", &["objno=3"]).0.assert_failed(2, "the number of objectives is 2");
}

#[test]
fn a_refusal_replaces_an_earlier_answer() {
    for (model, options, words) in [
        (nl("0 1", "O0 0|o57|v0|n0|b|3"), &[][..], "`round` (o57)"),
        (WORKSHOP.into(), &["tol=1"], "no option `tol`"),
        (WORKSHOP.into(), &["timeout"], "needs a value"),
        (WORKSHOP.into(), &["rigor=maybe"], "is 0 or 1"),
        (WORKSHOP.into(), &["bisector=none"], "none"),
    ] {
        let (ended, sol) = call(&model, "", options);
        ended.assert_failed(2, words);
        assert!(sol.code == 510 && sol.values.is_empty() && sol.message.contains(words), "{}", sol.message);
    }
    boxwise(&["-AMPL"]).assert_failed(2, "name the model");
    boxwise(&[&Folder::new().path("none"), "-AMPL"]).assert_failed(2, "cannot read");
}

//! `solve`, `optimize` and `bay`.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::json;

use crate::support::*;

const SLOWLY: [&str; 4] = ["--contractors", "eval", "-e", "1e-9"];

fn piped(words: &[&str], input: &str) -> Child {
    let mut command = Command::new(BINARY);
    command.args(words).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

pub fn answer(words: &[&str], input: &str) -> Ended {
    piped(words, input).wait_with_output().unwrap().into()
}

#[test]
fn json_has_the_bits_of_the_core() {
    let outcome = answer(&["solve", "-", "--json", "-e", "1", "-e", "1e-6"], ROOTS).json();
    assert_same_bits(&json!({"kind": "solve", "input": ROOTS, "settings": {"eps_min": 1e-6}}), &outcome, None);

    let flags = ["optimize", "-", "--json", "-r", "0", "-a", "1e-2", "--bounders", "midpoint", "--contractors", "hc4"];
    let settings = json!({"rel_eps_f": 0, "abs_eps_f": 1e-2, "bounders": ["midpoint"], "contractors": ["hc4"]});
    let job = json!({"kind": "optimize", "input": VALLEY, "settings": settings});
    assert_same_bits(&job, &answer(&flags, VALLEY).json(), None);
}

#[test]
fn words_round_outward() {
    let said = answer(&["solve", "-"], ROOTS).out;
    assert!(said.starts_with("Proved: exactly 2 solutions.\n"), "{said}");
    assert!(said.contains("x in [1.41421356237, 1.41421356238]"), "{said}");
    assert!(said.contains("x in [-1.41421356238, -1.41421356237]"), "{said}");
}

#[test]
fn a_printed_unique_box_holds_one_root() {
    let model = "variables x in [0,9]; constraints (x - 3 - 2e-13) * (x - 3 - 7e-13) = 0; end";
    let said = answer(&["solve", "-", "--eps-min", "1e-15"], model).out;
    assert!(said.starts_with("Proved: exactly 2 solutions.\n"), "{said}");
    let sides = said.lines().filter_map(|line| line.strip_prefix("  x in [")?.strip_suffix(']')?.split_once(", "));
    let roots_in = |(lo, hi): (&str, &str)| {
        let side = lo.parse::<f64>().unwrap()..=hi.parse().unwrap();
        [3.0 + 2e-13, 3.0 + 7e-13].iter().filter(|root| side.contains(root)).count()
    };
    assert_eq!(sides.map(roots_in).collect::<Vec<_>>(), [1, 1], "{said}");
}

#[test]
fn quiet_is_one_line_and_infeasible_is_an_answer() {
    let ended = answer(&["optimize", "-", "-q"], "variables x in [0,1]; minimize x; constraints x >= 2; end");
    assert_eq!((ended.status, &*ended.out, &*ended.errors), (Some(0), "Proved: no point is feasible.\n", ""));
}

#[test]
fn many_boxes_are_listed_only_when_asked_for() {
    let waves = "variables x in [0.5,47.5]; constraints sin(x) = 0; end";
    let (few, all) = (answer(&["solve", "-"], waves).out, answer(&["solve", "-", "-s"], waves).out);
    assert!(few.contains("and 5 more") && !few.contains("Box 11"), "{few}");
    assert!(all.contains("Box 15 (unique)"), "{all}");
}

#[test]
fn a_bay_takes_its_height_from_its_file_s_name() {
    let folder = Folder::new();
    let file = folder.file("data2-3-1.dat", "3 6\n2 1 2\n2 4 3\n2 6 5\n");
    assert_eq!(boxwise(&["bay", &file, "--json"]).json()["height"], 4);
    assert_eq!(boxwise(&["bay", &file, "--json", "--height", "6"]).json()["height"], 6);
    let said = boxwise(&["bay", &file]).out;
    assert!(said.starts_with("Proved: the shortest plan has 1 move.") && said.contains("height limit is 4"), "{said}");
}

#[test]
fn limits_give_the_answer_so_far() {
    let by_nodes = answer(&[&["solve", "-", "--json", "--max-nodes", "77"], &SLOWLY[..]].concat(), ENDLESS).json();
    let by_time = answer(&[&["solve", "-", "--json", "-t", "0.05"], &SLOWLY[..]].concat(), ENDLESS).json();
    assert_eq!(by_nodes["nodes"], 77);
    assert!(by_time["seconds"].as_f64() >= Some(0.05));
    for outcome in [by_nodes, by_time] {
        assert_eq!(outcome["status"], "limit");
        assert_keeps_the_endless_root(&outcome);
    }
}

#[test]
fn ctrl_c_gives_the_answer_so_far() {
    let child = piped(&[&["solve", "-", "--json", "-t", "80"], &SLOWLY[..]].concat(), ENDLESS);
    // SIGTERM's handler is the last to be set.
    let catches_sigterm = |mask: String| (u64::from_str_radix(&mask, 16).unwrap() & 1 << 14 != 0).then_some(());
    wait_for("its signal handlers", || process_status(child.id(), "SigCgt").and_then(catches_sigterm));
    signal("INT", child.id());
    let outcome = Ended::from(child.wait_with_output().unwrap()).json();
    assert!(outcome["status"] == "limit" && outcome["seconds"].as_f64() < Some(80.0));
    assert_keeps_the_endless_root(&outcome);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let flags = ["solve", "-", "--sols", "-e", "2e-3"];
    let mut child = piped(&flags, "variables x in [-2,2]; y in [-2,2]; constraints x^2 + y^2 <= 1; end");
    drop(child.stdout.take());
    let ended = Ended::from(child.wait_with_output().unwrap());
    assert_eq!((ended.status, &*ended.errors), (Some(0), ""));
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let folder = Folder::new();
    let (good, typo) = (folder.file("good.mbx", ROOTS), folder.file("typo.mbx", "variables x;\nconstraints x+yy=1;"));
    boxwise(&["solve", &typo]).assert_failed(2, "constraints x+yy=1;");
    boxwise(&["solve", &folder.path("absent.mbx")]).assert_failed(2, "absent.mbx");
    boxwise(&["solve", &folder.path("")]).assert_failed(2, "directory");
    boxwise(&["solve", &folder.file("empty.mbx", "")]).assert_failed(2, "empty");
    boxwise(&["solve", &good, "-e", "-1e-3"]).assert_failed(2, "eps-min");
    boxwise(&["solve", &good, "-t", "nan"]).assert_failed(2, "timeout");
    boxwise(&["solve", &good, "--contractors", "hc4,magic"]).assert_failed(2, "magic");
    boxwise(&["solve", &good, "--height", "3"]).assert_failed(2, "--height");
    boxwise(&["worker", "--database", &folder.path("a.db")]).assert_failed(2, "postgres://");
    boxwise(&["--database", "mysql://localhost/a"]).assert_failed(2, "postgres://");
}

#[test]
fn a_file_s_name_cannot_command_the_terminal() {
    let ended = boxwise(&["solve", "absent\x1b[2J.mbx"]);
    assert!(ended.errors.contains("absent") && !ended.errors.contains('\x1b'), "{:?}", ended.errors);
}

#[test]
fn a_server_that_cannot_start_exits_with_1() {
    let (database, folder) = (Database::sqlite(), Folder::new());
    let server = database.serve(&[]);
    let port = server.address.rsplit(':').next().unwrap();
    boxwise(&["serve", "--port", port, "--database", &folder.path("b.db")]).assert_failed(1, "--port");

    let notes = folder.file("notes.txt", "These are somebody's notes. ".repeat(50));
    boxwise(&["--port", "0", "--database", &notes]).assert_failed(1, "not a database");
    assert!(std::fs::read_to_string(notes).unwrap().starts_with("These are"));
}

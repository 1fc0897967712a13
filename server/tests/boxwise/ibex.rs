//! The flags of ibexopt, ibexsolve and ibexmop: each has its meaning, or is refused with a remedy.

use serde_json::{Value, json};

use crate::cli::answer;
use crate::support::*;

const TRADE: &str = "variables t in [0,2]; z1 in [-1e8,1e8]; z2 in [-1e8,1e8];
    constraints t^2 = z1; (t-2)^2 = z2; t <= 1.5; end";

fn run(command: &str, flags: &str) -> Ended {
    let folder = Folder::new();
    let model = [("solve", ROOTS), ("optimize", VALLEY), ("pareto", TRADE)].iter().find(|own| own.0 == command);
    let file = folder.file("model.bch", model.unwrap().1);
    boxwise(&[command, &file].into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

#[test]
fn those_that_are_lacking_come_with_a_remedy() {
    for (command, flags) in [
        ("optimize", "--kkt --eps-x=1e-3 --no-split=x+y --simpl=2 --format"),
        ("solve", "--boundary=true --forced-params=x --no-split=x --simpl --format"),
        ("pareto", "--rh=0.1 --eps-contract --no-bisecty --plot --server_mode --server_in --server_out --port=1"),
        ("pareto", "--eps_rpm=0.1"),
    ] {
        for flag in flags.split(' ') {
            run(command, flag).assert_failed(2, &format!("Ibex's {}\nhelp: ", flag.split('=').next().unwrap()));
        }
    }
    run("pareto", "-b smearmaxrel").assert_failed(2, "Use -b smearsumrel");
    run("solve", "--unheard-of").assert_failed(2, "unexpected argument");
}

#[test]
fn ibexmop_s_spellings_are_our_settings() {
    for (flags, settings) in [
        ("--eps=0.05 --ub=ub1 --cy-contract", json!({"eps": 0.05, "ub": "ub1", "cy": "cut"})),
        ("--eps_r 0.01 --cy-contract-full", json!({"eps": 0.04, "cy": "full"})),
        ("-f hc4 --linear-relax no -b roundrobin", json!({"contractors": ["hc4"], "bisector": "round-robin"})),
        ("-f 3bcidhc4", json!({"contractors": ["hc4", "3bcid", "hybrid"]})),
        ("--linear-relax=xn", json!({"contractors": ["hc4", "acid", "xtaylor"]})),
        ("-s NDSdist", json!({})),
        ("-s weighted_sum", json!({"select": "weighted-sum"})),
        ("-sOC3", json!({"select": "sum"})),
        ("-s OC4", json!({"select": "volume"})),
        ("--select diving -s", json!({"select": "diving"})),
    ] {
        let outcome = run("pareto", &format!("--json {flags}")).json();
        assert_eq!(outcome["status"], "optimal", "{flags}");
        assert_same_bits(&json!({"kind": "pareto", "input": TRADE, "settings": settings}), &outcome, None);
    }
    let first =
        |flags: &str| -> Value { run("pareto", &format!("--json --max-nodes 6 {flags}")).json()["lower"].take() };
    assert_ne!(first("--eps 1e-4 -s OC3"), first("--eps 1e-4 -s NDSdist"));
    run("pareto", "--eps_r 0").assert_failed(2, "gives no precision");
}

#[test]
fn v_is_the_version_but_lists_a_front() {
    let version = boxwise(&["--version"]).out;
    for words in [&["-v"][..], &["-V"], &["solve", "-v"], &["optimize", "-v"]] {
        assert_eq!(boxwise(words).out, version);
    }
    assert!(run("pareto", "--eps 1e-3").out.contains("more between"));
    assert!(!run("pareto", "--eps 1e-3 -v").out.contains("more between"));
}

#[test]
fn trace_and_stats_add_to_the_answer() {
    let ended = answer(&["optimize", "-", "--trace", "--stats", "--output-no-obj", "--contractors", "hc4"], VALLEY);
    assert!(ended.out.starts_with("Proved") && ended.out.contains("contractor hc4"), "{}", ended.out);
    assert!(ended.errors.contains("node"), "{}", ended.errors);
}

//! `-o` and `-i`: a resumed run loses nothing, and neither does a refused one.

use std::f64::consts::PI;
use std::fs;

use boxwise_state::stored::ResultFile;
use serde_json::{Value, json};

use crate::support::*;

const WAVES: &str = "variables x in [0.5,47.5]; constraints sin(x) = 0; end";
const CAMEL: &str = "variables x in [-3,3]; y in [-2,2]; minimize (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2;";
const PARABOLAS: &str = "variables t in [-5,5]; minimize t^2; minimize (t-2)^2;";
const YARD: &str = "4 9\n3 1 5 9\n3 2 6 8\n3 3 4 7\n0\n";
const KINDS: [(&str, &str, &[&str]); 4] = [
    ("solve", WAVES, &["--contractors", "eval,newton"]),
    ("optimize", CAMEL, &["-r", "1e-6"]),
    ("pareto", PARABOLAS, &["--eps", "0.01"]),
    ("bay", YARD, &["--height", "4", "--method", "exact"]),
];

#[track_caller]
fn assert_is_the_whole_answer(outcome: &Value) {
    let number = |value: &Value| value.as_f64().unwrap();
    assert!(outcome["status"] == "optimal" || outcome["status"] == "complete", "{outcome}");
    match outcome["kind"].as_str().unwrap() {
        "solve" => {
            let boxes = outcome["boxes"].as_array().unwrap();
            assert!(boxes.len() == 15 && boxes.iter().all(|found| found["verdict"] == "unique"), "{outcome}");
            let is_at = |found: &Value, turns: u8| (number(&found["box"][0][0]) - PI * f64::from(turns)).abs() < 1e-9;
            assert!((1..=15).all(|turns| boxes.iter().any(|found| is_at(found, turns))), "{outcome}");
        }
        "optimize" => {
            let (lower, upper) = (number(&outcome["lower"]), number(&outcome["upper"]));
            assert!(
                lower <= -1.031_628_453_489_8 && upper >= -1.031_628_453_489_9 && upper - lower < 2e-6,
                "{outcome}"
            );
        }
        "pareto" => {
            // The front is sqrt(f1) + sqrt(f2) = 2.
            let vertices = outcome["lower"].as_array().unwrap().iter();
            let finite: Vec<_> = vertices.filter_map(|vertex| vertex[0].as_f64().zip(vertex[1].as_f64())).collect();
            let is_under = |&(a, b): &(f64, f64)| a > 4.0 || b <= (2.0 - a.max(0.0).sqrt()).powi(2) + 1e-9 || a <= 0.0;
            assert!(finite.len() > 5 && finite.iter().all(is_under) && number(&outcome["gap"]) <= 0.01, "{outcome}");
        }
        _ => {
            let fresh = crate::cli::answer(&[&["bay", "-", "--json"], KINDS[3].2].concat(), YARD).json();
            assert_eq!(outcome["moves"].as_array().unwrap().len(), fresh["moves"].as_array().unwrap().len());
        }
    }
}

/// Saves the first nodes of a run, and gives the paths of the model and of the run.
fn stopped(folder: &Folder, (kind, model, flags): (&str, &str, &[&str])) -> (String, String) {
    let (model, run) = (folder.file("model.txt", model), folder.path("run.json"));
    let outcome = boxwise(&[&[kind, &model, "--json", "--max-nodes", "4", "-o", &run], flags].concat()).json();
    let opened = ResultFile::read(&fs::read_to_string(&run).unwrap()).unwrap();
    assert!(outcome["status"] != "optimal" && outcome["status"] != "complete", "{outcome}");
    assert_eq!(json!(opened.outcome), outcome);
    (model, run)
}

#[test]
fn each_kind_goes_on_where_it_stopped() {
    for case @ (kind, ..) in KINDS {
        let folder = Folder::new();
        let (model, run) = stopped(&folder, case);
        let further = boxwise(&[kind, &model, "-i", &run, "-o", &run, "--json", "--max-nodes", "3"]).json();
        assert_eq!(further["nodes"], 7, "{kind}");
        assert_is_the_whole_answer(&boxwise(&[kind, "-i", &run, "-o", &run, "--json"]).json());
        assert_is_the_whole_answer(&boxwise(&[kind, "-i", &run, "--json"]).json());
        assert_eq!(fs::read_dir(folder.root()).unwrap().count(), 2, "no draft is left");
    }
}

#[test]
fn the_files_of_version_1_resume() {
    for (kind, ..) in KINDS {
        let file = repository().join(format!("server/tests/fixtures/run-1-{kind}.json"));
        assert_is_the_whole_answer(&boxwise(&[kind, "-i", file.to_str().unwrap(), "--json"]).json());
    }
}

#[test]
fn a_front_can_be_refined_and_steered_later() {
    let folder = Folder::new();
    let (_, run) = stopped(&folder, KINDS[2]);
    assert!(boxwise(&["pareto", "--input_file", &run, "--json", "--eps", "1e-3"]).json()["gap"].as_f64() <= Some(1e-3));
    let steered = boxwise(&["pareto", "-i", &run, "--json", "--reference", "0,0"]).json();
    assert!((steered["reference"]["best"]["point"][0].as_f64().unwrap() - 1.0).abs() < 0.01, "{steered}");
}

#[test]
fn another_problem_is_refused_and_the_run_is_kept() {
    let folder = Folder::new();
    let (_, run) = stopped(&folder, KINDS[1]);
    let (before, other) = (fs::read(&run).unwrap(), folder.file("other.txt", CAMEL.replace("2.1", "2.2")));
    for (words, cause) in [
        (&["optimize", &other][..], "a run of another model, from model.txt"),
        (&["solve"], "Use `boxwise optimize -i`"),
        (&["optimize", "-r", "1e-9"], "--rel-eps-f 1e-6"),
        (&["optimize", "--eps-h", "1e-3"], "--eps-h"),
        (&["optimize", "--rigor"], "without --rigor"),
        (&["optimize", "--initial-loup", "0"], "--initial-loup"),
        (&["optimize", "--bisector", "none"], "none"),
    ] {
        boxwise(&[words, &["-i", &run, "-o", &run]].concat()).assert_failed(2, cause);
    }
    assert_eq!(fs::read(&run).unwrap(), before);
    let same = folder.file("same.txt", format!("// The camel\r\n{}", CAMEL.replace("; ", ";\r\n")));
    assert_is_the_whole_answer(&boxwise(&["optimize", &same, "-i", &run, "--json", "--select", "diving"]).json());

    let folder = Folder::new();
    let (_, run) = stopped(&folder, KINDS[3]);
    boxwise(&["bay", "-i", &run, "--height", "5"]).assert_failed(2, "another bay or height limit");
}

#[test]
fn a_width_can_be_set_later_unless_a_wider_box_was_left_undecided() {
    let folder = Folder::new();
    let (_, run) = stopped(&folder, KINDS[0]);
    assert_is_the_whole_answer(&boxwise(&["solve", "-i", &run, "--json", "-e", "1e-9"]).json());

    let disc = folder.file("disc.txt", "variables x in [-2,2]; y in [-2,2]; constraints x^2 + y^2 <= 1; end");
    let outcome = boxwise(&["solve", &disc, "--json", "--max-nodes", "200", "-o", &run]).json();
    assert!(outcome["boxes"].as_array().unwrap().iter().any(|found| found["verdict"] == "boundary"), "{outcome}");
    let resume = |width| boxwise(&["solve", "-i", &run, "--json", "--max-nodes", "1", "-e", width]);
    resume("1e-9").assert_failed(2, "for a smaller --eps-min");
    assert_eq!(resume("0.5").json()["nodes"], 201);
}

#[test]
fn a_damaged_or_foreign_file_is_refused() {
    let folder = Folder::new();
    let (model, run) = stopped(&folder, KINDS[0]);
    let text = fs::read_to_string(&run).unwrap();
    let (start, end) = text.rsplit_once("47.5").unwrap();
    for (content, cause) in [
        (format!("{start}40.5{end}"), "damaged or changed"),
        (text.replacen("sin(x)", "cos(x)", 1), "damaged or changed"),
        (text[..text.len() / 2].into(), "it is damaged"),
        (text.replace(r#""resume":{"version":1"#, r#""resume":{"version":2"#), "newer than this Boxwise"),
        (boxwise(&["solve", &model, "--json"]).out, "holds no checkpoint"),
        ("IBEX COVERING FILE \0\u{1}".into(), "a COV file of Ibex"),
        (WAVES.into(), "not a saved run"),
        (String::new(), "not a saved run"),
    ] {
        boxwise(&["solve", "-i", &folder.file("bad.json", content)]).assert_failed(2, cause);
    }
    boxwise(&["solve", &run]).assert_failed(2, "-i");
}

#[test]
fn only_a_saved_run_is_overwritten() {
    let folder = Folder::new();
    let model = folder.file("model.txt", ENDLESS);
    for (name, cause) in [("model.txt", "not a saved run"), ("", "not a saved run"), ("no/run.json", "cannot save")] {
        boxwise(&["solve", &model, "--contractors", "eval", "-o", &folder.path(name)]).assert_failed(2, cause);
    }
    assert_eq!(fs::read_to_string(&model).unwrap(), ENDLESS);
}

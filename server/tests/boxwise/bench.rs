//! `boxwise bench`.

use std::fs;
use std::process::Command;

use crate::support::*;

#[test]
fn strategies_are_compared_in_a_table_a_csv_file_and_a_profile() {
    let folder = Folder::new();
    fs::create_dir(folder.path("more")).unwrap();
    for (name, input) in [("a.mbx", ROOTS), ("more/b.bch", VALLEY), ("c.dat", BAY), ("notes.txt", "not a model")] {
        folder.file(name, input);
    }
    let (csv, svg) = (folder.path("runs.csv"), folder.path("profile.svg"));
    let outputs = ["--csv", &csv, "--profile", &svg, "--measure", "nodes", "--height", "4"];
    let strategies = ["--strategy", "", "--strategy", "--max-nodes 0"];
    let ended = boxwise(&[&["bench", &folder.path("")], &strategies[..], &outputs[..]].concat());
    assert_eq!(ended.status, Some(0), "{}", ended.errors);

    let summary = |name| ended.out.lines().find(|line| line.contains(name)).unwrap().to_owned();
    assert!(summary("default").contains("3/3") && summary("--max-nodes 0").contains("0/3"), "{}", ended.out);
    let rows: Vec<_> = csv::Reader::from_path(csv).unwrap().into_records().map(Result::unwrap).collect();
    let ends: Vec<_> = rows.iter().map(|row| format!("{} {}", &row[2], &row[3])).collect();
    assert_eq!(
        ends,
        ["solve complete", "solve limit", "bay optimal", "bay limit", "optimize optimal", "optimize limit"]
    );
    assert_eq!((&rows[0][8], &rows[2][6], &rows[2][7]), ("2", "2.0", "2.0"));
    let svg = fs::read_to_string(svg).unwrap();
    assert!(svg.starts_with("<svg") && svg.contains("--max-nodes 0") && svg.contains("share of the 3 files"));
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    // Where lists are written with `;`, a spreadsheet starts a cell after it.
    folder.file("=1+1,\"x\";@a.mbx", ROOTS);
    let words = ["bench", "=1+1,\"x\";@a.mbx", "--strategy", "--method <b>&", "--csv", "a.csv", "--profile", "a.svg"];
    assert!(Command::new(BINARY).args(words).current_dir(folder.root()).output().unwrap().status.success());
    let row = csv::Reader::from_path(folder.path("a.csv")).unwrap().into_records().next().unwrap().unwrap();
    assert_eq!((&row[0], &row[1]), ("'=1+1,\"x\";'@a.mbx", "'--method <b>&"));
    assert!(fs::read_to_string(folder.path("a.svg")).unwrap().contains("&lt;b&gt;&amp;"));
}

#[test]
fn a_bad_file_spoils_no_other() {
    let folder = Folder::new();
    let (bad, good) = (folder.file("a.mbx", "variables x in [0,"), folder.file("b.mbx", ROOTS));
    let ended = boxwise(&["bench", &bad, &good]);
    ended.assert_failed(2, "a.mbx");
    assert!(ended.out.contains("refused") && ended.out.contains("2 boxes"), "{}", ended.out);
}

#[test]
fn mistakes_are_reported_before_any_run() {
    let folder = Folder::new();
    boxwise(&["bench", &folder.path("")]).assert_failed(2, "has no .bch");
    let file = folder.file("a.mbx", ROOTS);
    boxwise(&["bench", &file, "--strategy", "--bisecter lsmear"]).assert_failed(2, "--bisecter");
    boxwise(&["bench", &file, "--csv", &folder.path("absent/a.csv")]).assert_failed(1, "absent/a.csv");
}

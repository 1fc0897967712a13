//! What is asked of each driver.

use std::env;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::*;

/// There are 25.
const HUNDRED: &str = "primes below 100";

/// Runs the checks that the arguments select, as a harness would: by a part of their name, or by `--skip` and a part.
pub fn run() {
    let (mut wanted, mut skipped, mut words) = (Vec::new(), Vec::new(), env::args().skip(1));
    while let Some(word) = words.next() {
        match word.as_str() {
            "--skip" => skipped.extend(words.next()),
            "--test-threads" | "--color" | "--format" => drop(words.next()),
            flag if flag.starts_with('-') => {}
            _ => wanted.push(word),
        }
    }
    let has_any = |name: &str, parts: &[String]| parts.iter().any(|part| name.contains(part));
    macro_rules! each {
        ($($check:ident),*) => {$(
            let name = concat!("toy::", stringify!($check));
            if (wanted.is_empty() || has_any(name, &wanted)) && !has_any(name, &skipped) {
                $check();
                println!("test {name} ... ok");
            }
        )*};
    }
    each!(
        it_is_a_command_with_flags_help_and_completions,
        its_runs_are_saved_and_resumed,
        bench_recognises_its_files,
        the_server_solves_stores_and_shares_it,
        the_server_resumes_it_from_a_checkpoint,
        the_api_describes_and_checks_its_settings,
        the_released_binary_lacks_it
    );
}

fn command() -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(crate::AS_BOXWISE, "1");
    command
}

fn toy(words: &[&str]) -> Ended {
    command().args(words).output().unwrap().into()
}

fn serve(database: &Database) -> Server {
    Server::start(command().args(["--port", "0", "--database", &database.location()]))
}

fn it_is_a_command_with_flags_help_and_completions() {
    let folder = Folder::new();
    let (file, note) = (folder.file("a.txt", HUNDRED), folder.file("note.txt", "For Eratosthenes"));
    let said = toy(&["primes", &file, "--start-at", "50", "--note", &note]).out;
    assert!(said.starts_with("There are 10 primes.\nFor Eratosthenes\n\n50 nodes in "), "{said}");
    let outcome = toy(&["primes", &file, "--json"]).json();
    assert!(outcome["kind"] == "primes" && outcome["count"] == 25 && outcome["nodes"] == 98, "{outcome}");
    assert!(toy(&["primes", &file, "--trace"]).errors.contains(", 25 found"));

    toy(&["primes", &file, "--start-at", "0"]).assert_failed(2, "start-at is 0");
    toy(&["primes", &file, "--eps-min", "1"]).assert_failed(2, "unexpected argument");
    toy(&["primes", &folder.file("b.txt", ROOTS)]).assert_failed(2, "b.txt: line 1, column 1: this names no range");
    assert!(toy(&["--help"]).out.contains("Count the primes below a number"));
    assert!(toy(&["primes", "--help"]).out.contains("The first number to try [default: 2]"));
    assert!(toy(&["completions", "bash"]).out.contains("--start-at"));
}

fn its_runs_are_saved_and_resumed() {
    let folder = Folder::new();
    let (file, run) = (folder.file("a.txt", HUNDRED), folder.path("run.json"));
    assert_eq!(toy(&["primes", &file, "-q", "--max-nodes", "9", "-o", &run]).out, "There are at least 4 primes.\n");
    assert_eq!(toy(&["primes", "-i", &run, "-o", &run, "--json", "--max-nodes", "10"]).json()["nodes"], 19);
    assert_eq!(toy(&["primes", &file, "-i", &run, "--json", "--start-at", "2"]).json()["count"], 25);
    toy(&["primes", "-i", &run, "--start-at", "3"]).assert_failed(2, "another value of --start-at");
    toy(&["primes", &folder.file("b.txt", "primes below 9"), "-i", &run]).assert_failed(2, "another range");
    toy(&["solve", "-i", &run]).assert_failed(2, "Use `boxwise primes -i`");
}

fn bench_recognises_its_files() {
    let folder = Folder::new();
    folder.file("a.primes", HUNDRED);
    folder.file("b.mbx", ROOTS);
    let csv = folder.path("runs.csv");
    let strategies = ["--strategy", "", "--strategy", "--start-at 90 --bisector round-robin"];
    let ended = toy(&[&["bench", &folder.path(""), "--csv", &csv], &strategies[..]].concat());
    assert_eq!(ended.status, Some(0), "{}", ended.errors);
    let rows: Vec<_> = csv::Reader::from_path(csv).unwrap().into_records().map(Result::unwrap).collect();
    let ends: Vec<_> = rows.iter().map(|row| format!("{} {}", &row[2], &row[3])).collect();
    assert_eq!(ends, ["primes counted", "primes counted", "solve complete", "solve complete"]);
    assert_eq!((&rows[0][4], &rows[1][4]), ("98", "10"));
}

/// The primes in a finished run's events.
fn reported_primes(server: &Server, run: &Ticket) -> Vec<u64> {
    let stream = String::from_utf8(server.get(&run.path("/events")).bytes()).unwrap();
    let updates = stream.lines().filter_map(|line| serde_json::from_str::<Value>(line.strip_prefix("data: ")?).ok());
    let events = updates.filter_map(|update| update["events"]["events"].as_array().cloned()).flatten();
    events.map(|event| event["prime"].as_u64().unwrap()).collect()
}

fn the_server_solves_stores_and_shares_it() {
    let database = Database::sqlite();
    let server = serve(&database);
    let job = json!({"kind": "primes", "input": HUNDRED, "settings": {"start_at": 80}});
    let run = server.submit(&job);
    let done = server.reach(&run, "done");
    assert!(done["kind"] == "primes" && done["status"] == "counted" && done["job"] == job, "{done}");
    assert_eq!((&done["outcome"]["count"], &done["outcome"]["megabytes"]), (&json!(3), &json!(7)));
    assert_eq!(reported_primes(&server, &run), [83, 89, 97]);

    let bytes = [("Content-Type", "application/octet-stream")];
    let id = server.send("POST", "/api/v1/runs?kind=primes", &bytes, HUNDRED.as_bytes()).json(202)["id"].take();
    let uploaded = Ticket { id: id.as_str().unwrap().into(), token: String::new() };
    assert_eq!(server.reach(&uploaded, "done")["outcome"]["count"], 25);

    let own = server.share(&json!({"run": run.id, "job": job}));
    let foreign = server.share(&json!({"job": job, "outcome": done["outcome"]}));
    server.post("/api/v1/links", &json!({"job": job, "outcome": {"kind": "primes"}})).problem(422, "not one");
    drop(server);
    let server = serve(&database);
    assert_eq!(server.get(&run.path("")).json(200), done);
    for link in [own, foreign] {
        assert_eq!(server.get(&link).json(200)["outcome"], done["outcome"]);
    }
}

fn the_server_resumes_it_from_a_checkpoint() {
    // Each prime takes a million divisions, and the range is endless.
    let settings = json!({"start_at": 1_000_000_000_000_u64, "timeout": 80});
    let database = Database::sqlite();
    let server = serve(&database);
    let run = server.submit(&json!({"kind": "primes", "input": "primes below 2000000000000", "settings": settings}));
    server.under_way(&run);
    server.control(&run, "pause").json(202);
    let paused = server.reach(&run, "paused")["outcome"]["nodes"].as_u64();
    assert_eq!(server.terminate(), Some(0));

    let server = serve(&database);
    server.control(&run, "resume").json(202);
    server.until(&run, |status| status["progress"]["nodes"].as_u64() > paused);
    server.control(&run, "cancel").json(202);
    let count = server.reach(&run, "cancelled")["outcome"]["count"].take();
    let primes = reported_primes(&server, &run);
    assert!(count == primes.len() && primes.is_sorted_by(|a, b| a < b), "{count} and {primes:?}");
}

fn the_api_describes_and_checks_its_settings() {
    let database = Database::sqlite();
    let server = serve(&database);
    let schemas = &server.get("/api/v1/openapi.json").json(200)["components"]["schemas"];
    assert_eq!(schemas["Kind"]["enum"], json!(["solve", "optimize", "pareto", "bay", "primes"]));
    let declared = json!({"type": "integer", "description": "primes: The first number to try (2)"});
    assert_eq!(schemas["Job"]["properties"]["settings"]["properties"]["start_at"], declared);
    let outcome = &schemas["Outcome"]["properties"];
    assert!(outcome["count"].is_object() && outcome["status"]["enum"].as_array().unwrap().contains(&json!("counted")));

    let post =
        |settings| server.post("/api/v1/runs", &json!({"kind": "primes", "input": HUNDRED, "settings": settings}));
    post(json!({"start_at": 0})).problem(422, "start-at is 0");
    post(json!({"start_at": "two"})).problem(422, "invalid type");
    post(json!({"eps_min": 1})).problem(422, "unknown field `eps_min`");
    post(json!({"timeout": 1e9})).problem(422, "--max-run-seconds");
}

fn the_released_binary_lacks_it() {
    boxwise(&["primes", "-"]).assert_failed(2, "primes");
    let database = Database::sqlite();
    let server = database.serve(&["--workers", "0"]);
    server.post("/api/v1/runs", &json!({"kind": "primes", "input": HUNDRED})).problem(422, "no kind `primes`");
}

//! Fronts on the command line, and their steering through the control route.

use serde_json::{Value, json};

use crate::cli::answer;
use crate::support::*;

crate::on_both_databases!(a_front_is_steered_when_done_and_while_it_runs);

const PARABOLAS: &str = "variables t in [-5,5]; minimize t^2; minimize (t-2)^2;";

fn steer(server: &Server, run: &Ticket, token: &str, steering: Value) -> Reply {
    let headers = [("Authorization", &format!("Bearer {token}")[..]), ("Content-Type", "application/json")];
    let body = json!({"action": "steer", "steering": steering}).to_string();
    server.send("POST", &run.path("/control"), &headers, body.as_bytes())
}

fn a_front_is_steered_when_done_and_while_it_runs(database: &Database) {
    let server = database.serve(&[]);
    let job = json!({"kind": "pareto", "input": PARABOLAS, "settings": {"cy": "off", "ub": "points"}});
    let run = server.submit(&job);
    let first = server.reach(&run, "done")["outcome"].clone();
    assert_same_bits(&job, &first, None);

    steer(&server, &run, &run.token, json!({"eps": 1e-12})).json(202);
    server.until(&run, |status| {
        status["state"] == "running" && status["progress"]["nodes"].as_u64() > first["nodes"].as_u64()
    });
    steer(&server, &run, &run.token, json!({"focus": [[0.99, 1.01], [0.99, 1.01]]})).json(202);
    let last = &server.reach(&run, "done")["outcome"];
    assert!(last["focus"]["gap"].as_f64().unwrap() <= 0.01 && last["focus"]["scale"][0].as_f64().unwrap() <= 0.021);
    assert_eq!(last["steering"][0], json!({"after": first["nodes"], "eps": 1e-12}));

    steer(&server, &run, "guess", json!({})).problem(403, "token");
    steer(&server, &run, &run.token, json!({"reference": [1]})).problem(422, "the model has 2");
    let other = server.submit(&roots());
    steer(&server, &other, &other.token, json!({})).problem(422, "pareto");
    assert_eq!(server.status(&run)["state"], "done");
}

#[test]
fn the_command_gives_the_bits_of_the_core() {
    let flags = ["pareto", "-", "--json", "--eps", "0.1", "--ub", "ub1", "--focus", "-1:2,:3", "--reference", "-1,0"];
    let steering = json!([{"focus": [[-1, 2], ["-inf", 3]], "reference": [-1, 0]}]);
    let job =
        json!({"kind": "pareto", "input": PARABOLAS, "settings": {"eps": 0.1, "ub": "ub1", "steering": steering}});
    assert_same_bits(&job, &answer(&flags, PARABOLAS).json(), None);
    let one_by_one = ["--focus", "-1:2", "--reference", "-1", "--focus", ":3", "--reference", "0"];
    assert_same_bits(&job, &answer(&[&flags[..7], &one_by_one].concat(), PARABOLAS).json(), None);
}

#[test]
fn the_command_says_what_is_proved_or_wrong() {
    let said = answer(&["pareto", "-", "--eps", "0.01"], PARABOLAS).out;
    assert!(said.starts_with("Proved: the front is within 0.00") && said.contains("--sols lists them all"), "{said}");
    answer(&["pareto", "-"], VALLEY).assert_failed(2, "one objective");
    boxwise(&["pareto", "-", "--focus", "2:1,0:1"]).assert_failed(2, "lower end first");
}

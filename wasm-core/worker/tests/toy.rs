//! The worker's driver runs a kind that it has never heard of.

#[path = "../../tests/toy/primes.rs"]
mod primes;

use std::cell::RefCell;

use boxwise_core::{Update, table};
use boxwise_worker::{Driver, Host, kind_to_start};
use serde_json::{Value, json};

/// Keeps what it is sent, as the page would read it.
struct Page<'a>(&'a RefCell<Vec<Value>>);

impl Host for Page<'_> {
    fn now(&self) -> f64 {
        0.0
    }

    fn post(&self, update: Update) {
        self.0.borrow_mut().push(json!(update));
    }

    fn post_json(&self, json: &str) {
        self.0.borrow_mut().push(serde_json::from_str(json).unwrap());
    }
}

fn start(settings: Value, paused: bool) -> Value {
    json!({"start": {"job": {"kind": "primes", "input": "primes below 12", "settings": settings}, "paused": paused}})
}

/// Gives a driver these commands and lets it work. Returns what it has posted.
fn updates(commands: &[Value]) -> Vec<Value> {
    let updates = RefCell::default();
    let mut driver = Driver::new(Page(&updates));
    for command in commands {
        driver.command_with(&command.to_string(), |kind| match kind == primes::LINE.name() {
            true => Some(primes::LINE.start_live),
            false => table::starter(kind),
        });
    }
    while driver.advance() {}
    updates.take()
}

#[test]
fn it_is_stepped_paused_and_resumed() {
    let updates = updates(&[start(json!({}), true), json!("step"), json!({"steer": {}}), json!("resume")]);
    let pauses: Vec<_> = updates.iter().filter_map(|update| update["paused"]["nodes"].as_u64()).collect();
    assert_eq!(pauses, [0, 1, 1]);
    let events = updates.iter().filter_map(|update| update["events"]["events"].as_array()).flatten();
    assert_eq!(events.map(|event| &event["prime"]).collect::<Vec<_>>(), [2, 3, 5, 7, 11]);
    let last = &updates.last().unwrap()["finished"];
    assert_eq!((&last["kind"], &last["status"], &last["count"]), (&json!("primes"), &json!("counted"), &json!(5)));
}

#[test]
fn its_settings_and_limits_are_kept() {
    let last = |settings| updates(&[start(settings, false)]).pop().unwrap();
    let stopped = &last(json!({"start_at": 5, "max_nodes": 3}))["finished"];
    assert_eq!((&stopped["status"], &stopped["nodes"], &stopped["count"]), (&json!("limit"), &json!(3), &json!(2)));
    for (settings, cause) in [(json!({"start_at": 0}), "start-at is 0"), (json!({"eps_min": 1}), "`eps_min`")] {
        let failed = last(settings);
        assert!(failed["failed"]["message"].as_str().unwrap().contains(cause), "{failed}");
    }
}

#[test]
fn the_released_table_lacks_it() {
    let (updates, command) = (RefCell::default(), start(json!({}), false).to_string());
    assert_eq!((kind_to_start(&command).as_deref(), kind_to_start(r#""stop""#)), (Some("primes"), None));
    Driver::new(Page(&updates)).command(&command);
    assert!(updates.take()[0]["failed"]["message"].as_str().unwrap().contains("no kind `primes`"));
}

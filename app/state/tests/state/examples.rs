//! The gallery's examples, its starters and the presets all run.

use std::collections::BTreeSet;

use boxwise_core::{Kind, Run};
use boxwise_state::examples::Group;
use boxwise_state::search::strategy::{argument, presets, toggle, with_argument};

use crate::{CAMEL, CIRCLES, job};

fn read(file: &str) -> String {
    std::fs::read_to_string(format!("{}/../../assets/examples/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn every_model_of_the_gallery_reads_cleanly_and_is_soon_solved() {
    let groups: Vec<Group> = serde_json::from_str(&read("index.json")).unwrap();
    let mut ids = BTreeSet::new();
    for (kind, example) in groups.iter().flat_map(|group| group.examples.iter().map(|example| (group.kind, example))) {
        let job = example.job(kind, read(&example.file));
        assert!(ids.insert(example.id()) && Kind::guess(&job.input) == kind, "{}", example.file);
        if kind != Kind::Bay {
            assert_eq!(crate::parsed(&job).check.warnings, [""; 0], "{}", example.file);
            let mut run = Run::new(&job).unwrap();
            run.step(4000, &mut Vec::new());
            assert!(run.is_finished() && run.nodes() > 1, "{} took {} nodes", example.file, run.nodes());
        }
    }
}

#[test]
fn the_solver_takes_every_preset_and_starter() {
    for input in [CIRCLES, CAMEL, &read("new-system.mbx"), &read("new-optimisation.mbx")] {
        let mut job = job(input, &[]);
        for preset in presets(job.kind) {
            preset.apply(&mut job.settings);
            assert!(preset.matches(&job.settings) && Run::new(&job).is_ok(), "{}", preset.title);
        }
    }
}

#[test]
fn toggling_operators_keeps_their_order_and_ends_as_automatic() {
    let mut list = None;
    ["b", "a", "c", "a"].iter().for_each(|name| toggle(&mut list, name));
    assert_eq!(list, Some(vec!["b".to_owned(), "c".to_owned()]));
    ["b", "c"].iter().for_each(|name| toggle(&mut list, name));
    assert_eq!(list, None);
}

#[test]
fn parameters_are_set_one_at_a_time_and_the_solver_reads_them() {
    let text = with_argument(&with_argument("lgt:nodes=9", "gamma", " 0.1 "), "nodes", "50");
    assert_eq!(
        (text.as_str(), argument(&text, "gamma"), argument(&text, "node")),
        ("lgt:gamma=0.1:nodes=50", Some("0.1"), None)
    );
    assert!(Run::new(&job(CAMEL, &["hc4", &text])).is_ok());
    assert_eq!(with_argument(&text, "gamma", ""), "lgt:nodes=50");
    let mut list = Some(vec![text]);
    toggle(&mut list, "lgt");
    assert_eq!(list, None);
}

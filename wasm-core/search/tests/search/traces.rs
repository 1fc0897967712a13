//! What a traced search reports.

use std::collections::BTreeSet;

use boxwise_search::Options;
use boxwise_search::trace::{Event, Fate};

use crate::{optimizing, run, solving, start};

const WAVES: &str =
    "variables x in [-6,6]; y in [-6,6]; maximize sin(x*y)+x/9; constraints cos(x)=y/7; sin(3*y)=x/9; end";

fn trace(mut options: Options, budget: u64) -> Vec<Event> {
    options.traced = true;
    let (mut search, mut events) = (start(WAVES, &options), Vec::new());
    while !search.is_finished() {
        search.step(budget, &mut events);
    }
    options.traced = false;
    assert_eq!(search.answer(), run(WAVES, &options, u64::MAX).answer(), "tracing changed the answer");
    events
}

#[test]
fn steps_do_not_change_the_events() {
    for options in [solving(|_| ()), optimizing(|_| ())] {
        assert_eq!(trace(options.clone(), 1), trace(options, 1000));
    }
}

#[test]
fn the_events_form_a_tree_of_shrinking_boxes() {
    for options in [solving(|_| ()), optimizing(|_| ())] {
        let events = trace(options, 7);
        assert!(matches!(events[0], Event::Started(_)));
        assert!(matches!(events.last(), Some(Event::Progress(progress)) if progress.open == 0));
        let mut open = BTreeSet::from([0]);
        for event in &events {
            let Event::Node(node) = event else { continue };
            assert!(open.remove(&node.id));
            if let Fate::Split { children, .. } = node.fate {
                open.extend(children);
            }
            let detail = node.detail.as_ref().unwrap();
            let boxes: Vec<_> =
                [&detail.before].into_iter().chain(detail.cuts.iter().flat_map(|cut| &cut.after)).collect();
            assert!(
                boxes
                    .windows(2)
                    .all(|pair| pair[1].iter().zip(pair[0]).all(|(after, before)| after.is_subset(*before)))
            );
        }
        assert!(open.is_empty());
    }
}

#[test]
fn a_long_trace_has_every_node_and_few_details() {
    let mut options = solving(|_| ());
    options.traced = true;
    let mut events = Vec::new();
    let mut search = start("variables x in [-2,2]; y in [-2,2]; constraints x^2+y^2<=1; end", &options);
    search.step(210_000, &mut events);
    assert_eq!(events.iter().filter(|event| matches!(event, Event::Node(_))).count(), 210_000);
    assert!(events.len() < 215_000);
    assert_eq!(events.iter().filter(|event| matches!(event, Event::Node(node) if node.detail.is_some())).count(), 5000);
}

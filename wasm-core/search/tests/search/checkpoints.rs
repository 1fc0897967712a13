//! A search goes on from a checkpoint, also from one that an earlier release stored.

use boxwise_search::{Checkpoint, Options, Search, Status, Verdict};

use crate::{names, optimizing, optimum, run, solutions, solving};

const ROOTS: &str = "variables t in [1,20]; constraints sin(t)=0; end";
const DIPS: &str = "variables t in [0,20]; minimize cos(t)+(t-9)^2/100;";

fn finish(text: &str, options: &Options, stored: &str) -> Search {
    let checkpoint: Checkpoint = serde_json::from_str(stored).unwrap();
    let mut search = Search::resume(&boxwise_model::parse(text).unwrap(), options, checkpoint).unwrap();
    search.step(100_000, &mut Vec::new());
    search
}

fn store(text: &str, options: &Options, nodes: u64) -> String {
    let search = run(text, options, nodes);
    assert!(!search.is_finished());
    serde_json::to_string(&search.checkpoint()).unwrap()
}

#[test]
fn a_system_goes_on() {
    let options = solving(|_| ());
    for stored in [&store(ROOTS, &options, 5)[..], include_str!("fixtures/solve-checkpoint-1.json")] {
        let found = solutions(&finish(ROOTS, &options, stored));
        assert_eq!((found.status, found.boxes.len()), (Status::Complete, 6));
        assert!(found.boxes.iter().all(|found| found.verdict == Verdict::Unique));
    }
}

#[test]
fn an_optimisation_goes_on() {
    let mut options = optimizing(|options| options.bounders = names(&["midpoint"]));
    options.contractors = names(&["eval"]);
    for stored in [&store(DIPS, &options, 4)[..], include_str!("fixtures/optimize-checkpoint-1.json")] {
        let found = optimum(&finish(DIPS, &options, stored));
        assert!(
            found.status == Status::Optimal && found.lower <= -0.998_231_01 && -0.998_231_02 <= found.upper,
            "{found:?}"
        );
    }
}

#[test]
fn a_checkpoint_of_another_problem_is_refused() {
    let checkpoint = run(ROOTS, &solving(|_| ()), 3).checkpoint();
    let model = boxwise_model::parse("variables x; y;").unwrap();
    assert!(
        Search::resume(&model, &solving(|_| ()), checkpoint)
            .is_err_and(|error| error.message.contains("another problem"))
    );
}

#[test]
fn what_was_given_up_far_out_stays_so() {
    let text = "variables t in [0,oo]; minimize (t-2)^2-t*asinh(t);";
    let options = optimizing(|_| ());
    let ended = serde_json::to_string(&run(text, &options, 100_000).checkpoint()).unwrap();
    for stored in [&ended[..], include_str!("fixtures/optimize-checkpoint-1-far.json")] {
        let search = finish(text, &options, stored);
        assert!(optimum(&search).status == Status::Imprecise && search.warnings()[0].contains("goes to infinity"));
    }
    let (text, options) = ("variables p; q; constraints p+q=1; end", solving(|_| ()));
    let ended = serde_json::to_string(&run(text, &options, 100_000).checkpoint()).unwrap();
    for stored in [&ended[..], include_str!("fixtures/solve-checkpoint-1-far.json")] {
        let search = finish(text, &options, stored);
        let far = solutions(&search).boxes.into_iter().filter(|own| own.verdict == Verdict::Unknown);
        assert!(far.count() == 2 && search.warnings()[0].contains("infinity"));
    }
}

#[test]
fn a_search_that_began_with_a_fixed_slack_keeps_it() {
    let text = "variables t in [0,20]; c in [0,1]; minimize cos(t) + (t-9)^2/100 + 1e9*c; constraints c = 1e-9; end";
    let mut options = optimizing(|options| options.bounders = names(&["midpoint", "local"]));
    options.contractors = names(&["hc4"]);
    let stored = store(text, &options, 1);
    assert!(optimum(&finish(text, &options, &stored)).lower > 0.0);
    let mut fresh: serde_json::Value = serde_json::from_str(&store(text, &options, 0)).unwrap();
    fresh.as_object_mut().unwrap().remove("keeps_exact_optima");
    assert!(optimum(&finish(text, &options, &fresh.to_string())).upper < -0.99);
}

//! No operator and no search ever loses a solution that was planted in a random model.

use boxwise_search::registry::{BISECTORS, BOUNDERS, CONTRACTORS, Operator, SELECTIONS};
use boxwise_search::{Goal, Options, SolveOptions, Status, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::random_model::planted_of_any_kind;
use crate::{names, optimizing, optimum, run, solutions, solving};

pub fn operator(list: &'static [Operator]) -> impl Strategy<Value = &'static str> {
    prop::sample::select(list).prop_map(|operator| operator.name)
}

pub fn relations() -> impl Strategy<Value = Vec<&'static str>> {
    prop_oneof![Just(vec!["="; 3]), prop::collection::vec(prop::sample::select(&["=", "<=", ">=", "<=>"][..]), 0..=3)]
}

/// Each contractor on its own and after HC4, then the default.
fn chains(with_hc4: bool) -> impl Iterator<Item = Option<Vec<String>>> {
    let first = if with_hc4 { "hc4" } else { "eval" };
    CONTRACTORS.iter().map(move |contractor| names(&[first, contractor.name])).chain([None])
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or another run.
pub fn config() -> ProptestConfig {
    let given = ProptestConfig::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { 150 };
    let rng_seed = if given.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { given.rng_seed };
    ProptestConfig { cases, rng_seed, failure_persistence: None, max_shrink_iters: 200, ..given }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_system_keeps_it(planted in planted_of_any_kind(), relations in relations(), bisector in operator(BISECTORS), with_hc4: bool, bfs: bool) {
        let text = planted.model(&relations, "");
        for contractors in chains(with_hc4) {
            let mut options = solving(|options| (options.eps_min, options.bfs) = (1e-2, bfs));
            if contractors.is_none() {
                options = Options::new(Goal::Solve(SolveOptions::default()));
            }
            (options.contractors, options.bisector) = (contractors, Some(bisector.into()));
            let boxes = solutions(&run(&text, &options, 30)).boxes;
            let holding = || boxes.iter().filter(|found| found.bounds.iter().zip(&planted.point).all(|(bound, at)| bound.contains(*at)));
            prop_assert!(holding().count() > 0, "{:?} lost {:?} in\n{text}", options.contractors, planted.point);
            prop_assert!(holding().filter(|found| found.verdict == Verdict::Unique).count() <= 1, "counted twice in\n{text}");
        }
    }

    #[test]
    fn an_optimum_is_no_worse(
        planted in planted_of_any_kind(),
        relations in relations(),
        (bisector, bounder, select) in (operator(BISECTORS), operator(BOUNDERS), operator(SELECTIONS)),
        (with_hc4, maximize, rigor) in any::<(bool, bool, bool)>(),
    ) {
        let text = planted.model(&relations, if maximize { "maximize" } else { "minimize" });
        let model = boxwise_model::parse(&text).unwrap();
        for contractors in chains(with_hc4) {
            let mut options = optimizing(|options| (options.bounders, options.select, options.rigor) = (names(&[bounder]), Some(select.into()), rigor));
            (options.contractors, options.bisector) = (contractors, Some(bisector.into()));
            let found = optimum(&run(&text, &options, 20));
            let kept = if maximize { found.upper >= planted.cost().lo() } else { found.lower <= planted.cost().hi() };
            prop_assert!(kept && found.status != Status::Infeasible, "{:?} gave {found:?} against {:?} in\n{text}", options.contractors, planted.point);
            // The graph is a second opinion on the point: it shares no code with the tapes.
            let Some(point) = &found.point else { continue };
            let point = found.point_box.clone().unwrap_or_else(|| point.iter().map(|&at| boxwise_interval::Interval::point(at)).collect());
            let cost = model.graph.enclose(model.objectives[0].expression, &point);
            let attained = if maximize { cost.hi() >= found.lower } else { cost.lo() <= found.upper };
            prop_assert!(attained, "{found:?} costs {cost} in\n{text}");
            for constraint in model.constraints.iter().filter(|constraint| constraint.relation != boxwise_model::Relation::Integer) {
                prop_assert!(model.graph.enclose(constraint.expression, &point).lo() <= 1e-8, "{found:?} is infeasible in\n{text}");
            }
        }
    }
}

//! The searches, through their public interface.

mod checkpoints;
mod enclosures;
mod exactness;
mod front_bounds;
mod fronts;
mod hand;
mod manual;
mod methods;
mod optima;
mod planted;
mod preconditioners;
mod random_model;
mod scale;
mod simplification;
mod systems;
mod traces;
mod unbounded;

use boxwise_search::{
    Answer, Goal, OptimizeOptions, Optimum, Options, Search, Solutions, SolveOptions, Status, Verdict,
};

fn solving(adjust: impl FnOnce(&mut SolveOptions)) -> Options {
    let mut options = SolveOptions::default();
    options.eps_min = 1e-6;
    adjust(&mut options);
    Options::new(Goal::Solve(options))
}

fn optimizing(adjust: impl FnOnce(&mut OptimizeOptions)) -> Options {
    let mut options = OptimizeOptions::default();
    (options.rel_eps_f, options.abs_eps_f) = (1e-6, 1e-6);
    adjust(&mut options);
    Options::new(Goal::Optimize(options))
}

fn names(names: &[&str]) -> Option<Vec<String>> {
    Some(names.iter().map(|name| name.to_string()).collect())
}

fn start(text: &str, options: &Options) -> Search {
    Search::new(&boxwise_model::parse(text).unwrap_or_else(|error| panic!("{error:?} in {text}")), options).unwrap()
}

fn run(text: &str, options: &Options, nodes: u64) -> Search {
    let mut search = start(text, options);
    search.step(nodes, &mut Vec::new());
    search
}

fn solutions(search: &Search) -> Solutions {
    let Answer::Solutions(solutions) = search.answer() else { panic!("not a system") };
    solutions
}

fn optimum(search: &Search) -> Optimum {
    let Answer::Optimum(optimum) = search.answer() else { panic!("not an optimisation") };
    optimum
}

/// A search to its end, as a user who sets nothing gets it.
#[track_caller]
fn by_default(text: &str) -> Search {
    let is_system = !text.contains("imize");
    let goal =
        if is_system { Goal::Solve(SolveOptions::default()) } else { Goal::Optimize(OptimizeOptions::default()) };
    let search = run(text, &Options::new(goal), 100_000);
    assert!(search.is_finished(), "{text}");
    search
}

/// The optimum is proved, by default and to 1e-6, without a warning. `value` may be off by a few floats.
#[track_caller]
fn assert_optimum_by_default(text: &str, value: f64) {
    for search in [by_default(text), run(text, &optimizing(|_| ()), 100_000)] {
        let (found, rounding) = (optimum(&search), 4.0 * f64::EPSILON * value.abs());
        assert!(
            found.status == Status::Optimal && search.warnings().is_empty(),
            "{text}: {found:?} {:?}",
            search.warnings()
        );
        assert!(
            found.lower <= value + rounding && value - rounding <= found.upper,
            "{text}: {value} against {found:?}"
        );
    }
}

/// The answer is exactly one `unique` box at each root, whose coordinates may be off by a few floats.
#[track_caller]
fn assert_roots_by_default(text: &str, roots: &[&[f64]]) {
    let boxes = solutions(&by_default(text)).boxes;
    assert!(boxes.len() == roots.len() && boxes.iter().all(|own| own.verdict == Verdict::Unique), "{text}: {boxes:?}");
    for root in roots {
        let is_near = |(bound, at): (&boxwise_interval::Interval, &f64)| {
            bound.inflate(4.0 * f64::EPSILON * at.abs()).contains(*at)
        };
        assert!(boxes.iter().any(|own| own.bounds.iter().zip(*root).all(is_near)), "{text}: {root:?} in {boxes:?}");
    }
}

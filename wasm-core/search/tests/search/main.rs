//! The searches, through their public interface.

mod checkpoints;
mod enclosures;
mod front_bounds;
mod fronts;
mod hand;
mod manual;
mod methods;
mod optima;
mod planted;
mod preconditioners;
mod random_model;
mod simplification;
mod systems;
mod traces;

use boxwise_search::{Answer, Goal, OptimizeOptions, Optimum, Options, Search, Solutions, SolveOptions};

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

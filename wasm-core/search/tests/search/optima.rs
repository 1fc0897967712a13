//! Optimisation problems whose optima are known.

use std::f64::consts::{LN_2, SQRT_2};

use boxwise_search::registry::{BISECTORS, BOUNDERS, CONTRACTORS, SELECTIONS};
use boxwise_search::{Optimum, Options, Search, Status};

use crate::{names, optimizing, optimum, run};

/// The least of x + y on a disc with a bite taken out.
const BITTEN_DISC: &str =
    "variables x in [-2,2]; y in [-2,2]; minimize x+y; constraints x^2+y^2<=1; (x+1)^2+(y+1)^2>=1; end";

fn optimize(text: &str) -> Optimum {
    optimum(&run(text, &optimizing(|_| ()), 20_000))
}

#[track_caller]
fn assert_optimum(found: &Optimum, value: f64) {
    assert_eq!(found.status, Status::Optimal, "{found:?}");
    // An infimum at a jump is given to 1e-8.
    assert!(found.lower <= value + 1e-7 && value - 1e-7 <= found.upper, "{value} against {found:?}");
    assert!(found.upper - found.lower <= 1e-6 * value.abs().max(1.0) && found.point.is_some());
}

#[track_caller]
fn assert_solves_the_bitten_disc(options: &Options) {
    assert_optimum(&optimum(&run(BITTEN_DISC, options, 100_000)), -1.0);
}

#[test]
fn every_operator_reaches_the_optimum() {
    for contractor in CONTRACTORS {
        let mut options = optimizing(|_| ());
        options.contractors = names(&[contractor.name]);
        assert_solves_the_bitten_disc(&options);
    }
    for bisector in BISECTORS {
        let mut options = optimizing(|_| ());
        (options.contractors, options.bisector) = (names(&["hc4", "xtaylor"]), Some(bisector.name.into()));
        assert_solves_the_bitten_disc(&options);
    }
    for bounder in BOUNDERS {
        assert_solves_the_bitten_disc(&optimizing(|options| options.bounders = names(&[bounder.name])));
    }
    for selection in SELECTIONS {
        assert_solves_the_bitten_disc(&optimizing(|options| options.select = Some(selection.name.into())));
    }
}

#[test]
fn known_optima_are_enclosed() {
    for (text, value) in [
        ("variables t in [-9,9]; minimize t^4-2*t^2;", -1.0),
        ("variables t in [-1e100,1e100]; maximize 2*t/(1+t^2);", 1.0),
        ("variables t in [0,4]; minimize t^0.1+1;", 1.0),
        ("variables t in [0.3,4]; minimize t;", 0.3),
        ("variables t in [0.1,0.1]; minimize 10*t;", 1.0),
        ("variables t in [-3,3]; minimize floor(t)+abs(t);", -1.0 + 1e-8),
        ("variables t in [0,1]; minimize 7;", 7.0),
        ("variables p in [0,1]; q in [0,1]; maximize -p*ln(p/(p+q))-q*ln(q/(p+q)); constraints p+q=1; end", LN_2),
        ("variables a in [0.1,9]; b in [0.1,9]; c in [0.1,9]; minimize a+b+c; constraints a*b*c>=8; end", 6.0),
        ("variables x; y; minimize x+y; constraints x^2+y^2=1; end", -SQRT_2),
        ("variables x in [-9,9]; y in [-9,9]; minimize x+y; constraints x=0; y>=x; end", 0.0),
        (
            "variables k in [0,9]; n in [0,9]; maximize 5*k+4*n; constraints 6*k+4*n<=24; k+2*n<=6; integer(k); integer(n); end",
            20.0,
        ),
        ("variables t in [0,1]; minimize (t-0.4)^2; constraints integer(3*t); end", 1.0 / 225.0),
    ] {
        println!("{text}");
        assert_optimum(&optimize(text), value);
    }
}

#[test]
fn an_integer_variable_is_whole_at_the_point() {
    assert_eq!(
        optimize("variables k in [-9,9]; minimize (k-3.4)^2; constraints integer(k); end").point,
        Some(vec![3.0])
    );
}

#[test]
fn infeasible_and_unbounded_models_say_so() {
    let found = optimize("variables x; y; minimize x; constraints x^2+y^2<=1; x+y>=2; end");
    assert_eq!((found.status, found.lower, found.upper), (Status::Infeasible, f64::INFINITY, f64::INFINITY));
    let found = optimize("variables t in [-2,-1]; maximize sqrt(t);");
    assert_eq!((found.status, found.lower, found.upper), (Status::Infeasible, f64::NEG_INFINITY, f64::NEG_INFINITY));
    for text in ["variables t; minimize t;", "variables t in [-1,1]; minimize 1/t;", "variables x; y; maximize x*y;"] {
        let found = optimize(text);
        assert!(found.status == Status::Unbounded && (found.upper - found.lower).is_infinite(), "{text}: {found:?}");
    }
}

#[test]
fn a_thick_constant_leaves_the_gap_open() {
    let found = optimize("constants c in [1,2]; variables t in [-3,3]; minimize t^2+c;");
    assert!(
        found.status == Status::Imprecise && found.lower <= 1.0 && found.lower > 0.99 && found.upper >= 2.0,
        "{found:?}"
    );
}

#[test]
fn rigor_proves_an_exact_solution_in_a_box() {
    let text = "variables x in [-2,2]; y in [-2,2]; minimize x+y; constraints x^2+y^2=1; end";
    let found = optimum(&run(text, &optimizing(|options| options.rigor = true), 1000));
    assert_optimum(&found, -SQRT_2);
    assert!(found.upper >= -SQRT_2);
    let bounds = found.point_box.unwrap();
    assert!((bounds[0].sqr() + bounds[1].sqr()).contains(1.0) && bounds.iter().all(|bound| bound.width() < 1e-12));
}

#[test]
fn an_initial_bound_is_never_taken_for_a_proof() {
    let search = run(BITTEN_DISC, &optimizing(|options| options.initial_loup = Some(-1.2)), 10_000);
    let found = optimum(&search);
    assert_eq!((found.status, found.lower, found.upper), (Status::Imprecise, -1.2, f64::INFINITY));
    assert!(search.warnings()[0].contains("initial-loup"));
    assert_solves_the_bitten_disc(&optimizing(|options| options.initial_loup = Some(-0.9)));
}

#[test]
fn threads_reach_the_optimum() {
    let mut options = optimizing(|options| options.bounders = names(&["midpoint"]));
    (options.threads, options.contractors) = (3, names(&["hc4"]));
    assert_solves_the_bitten_disc(&options);
}

#[test]
fn a_job_that_cannot_start_names_the_cause() {
    let refusal =
        |text: &str, options: &Options| Search::new(&boxwise_model::parse(text).unwrap(), options).err().unwrap();
    assert!(refusal("variables t;", &optimizing(|_| ())).message.contains("no objective"));
    assert!(refusal("variables t; minimize t; minimize -t;", &optimizing(|_| ())).message.contains("2 objectives"));
    let error = refusal(BITTEN_DISC, &optimizing(|options| options.select = Some("best".into())));
    assert!(error.message.contains("`best`") && error.remedy.contains("min-lb"));
}

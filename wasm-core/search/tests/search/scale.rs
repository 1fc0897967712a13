//! By default the precision follows the model's scale, and every search ends with a reason.

use boxwise_search::{Goal, Options, SolveOptions, Status, Verdict};

use crate::{
    assert_optimum_by_default, assert_roots_by_default, by_default, optimizing, optimum, run, solutions, solving,
};

const CLOSE_ROOTS: &str = "variables t in [0,5]; constraints t^3-5.00002*t^2+8.00006*t-4.00004=0; end";

#[test]
fn close_roots_and_small_domains_are_told_apart() {
    assert_roots_by_default(CLOSE_ROOTS, &[&[1.0], &[2.0], &[2.00002]]);
    assert_roots_by_default(
        "variables t in [0,1e-8]; constraints t^3-6e-9*t^2+11e-18*t=6e-27; end",
        &[&[1e-9], &[2e-9], &[3e-9]],
    );
    assert_roots_by_default("variables t in [0,1]; constraints t^2-3e-12*t+2e-24=0; end", &[&[1e-12], &[2e-12]]);
}

#[test]
fn a_tiny_root_gets_all_its_digits() {
    let found = solutions(&by_default("variables m; constraints (3e8)^4*m^2=(9e-14)^2; end"));
    assert_eq!(found.boxes.len(), 2);
    for own in found.boxes {
        assert!(
            own.verdict == Verdict::Unique && own.bounds[0].abs().contains(1e-30) && own.bounds[0].width() < 1e-44,
            "{own:?}"
        );
    }
}

#[test]
fn a_width_that_the_user_has_set_keeps_its_meaning() {
    let mut options = SolveOptions::default();
    options.fixed_eps_min = true;
    let search = run(CLOSE_ROOTS, &Options::new(Goal::Solve(options)), 10_000);
    assert!(solutions(&search).boxes.iter().any(|own| own.verdict == Verdict::Unknown && own.bounds[0].contains(2.0)));
    assert!(search.warnings()[0].contains("eps-min"));
}

#[test]
fn a_surface_or_a_solid_takes_some_thousands_of_boxes() {
    let space = "variables p in [-3,3]; q in [-3,3]; r in [-3,3]; constraints";
    for row in ["p+2*q-r=1", "p^2+q^2+r^2=4", "p^2+q^2+r^2<=4", "p^2+q^2+r^2<=1e-10"] {
        let search = by_default(&format!("{space} {row}; end"));
        let found = solutions(&search);
        assert!(found.status == Status::Complete && search.nodes() < 50_000, "{row}: {}", search.nodes());
        assert!(found.boxes.iter().any(|own| own.verdict == Verdict::Inner), "{row}");
    }
    let plane = solutions(&run(&format!("{space} p+2*q-r=1; end"), &solving(|_| ()), 50_000));
    assert_eq!(plane.status, Status::Complete);
}

#[test]
fn a_valley_of_minima_ends() {
    assert_optimum_by_default(
        "variables p in [-9,9]; q in [-9,9]; r in [-9,9]; minimize p^2+4*q^2+r^2+4*p*q-2*p*r-4*q*r+1;",
        1.0,
    );
    assert_optimum_by_default("variables p in [-9,9]; q in [-9,9]; maximize 2*p^2*q-p^4-q^2;", 0.0);
}

#[test]
fn a_thick_or_overflowing_limit_ends_with_its_cause() {
    for (text, least, most) in [
        ("constants c in [4,9]; variables t in [0,5]; maximize t; constraints t^2<=c; end", 2.0, 3.0),
        ("constants c in [2.5,4.5]; variables k in [0,9]; maximize k; constraints k<=c; integer(k); end", 2.0, 4.0),
        ("variables t in [0,900]; maximize t; constraints exp(t)<=exp(850); end", 600.0, 900.0),
    ] {
        let search = by_default(text);
        let found = optimum(&search);
        assert_eq!(found.status, Status::Imprecise, "{text}");
        assert!(found.lower > 0.99 * least && found.upper >= most && found.upper < 1.01 * most, "{found:?}");
        assert!(search.warnings()[0].contains("constants"), "{:?}", search.warnings());
    }
}

#[test]
fn every_answer_short_of_a_proof_names_its_cause() {
    for (text, cause) in [
        ("variables t in [0,3]; constraints (t-1)^3+sin(t)^2+cos(t)^2=1; end", "multiple root"),
        ("variables t in [0,3]; constraints floor(t^2)+t^2=3; end", "jump"),
        ("variables p in [0,1]; q in [0,1]; constraints sin(p)=q; asin(q)=p; p<=0.9; end", "curve of solutions"),
        ("variables t in [0,3]; constraints t^2=2; sin(t)=sin(sqrt(2)); end", "more equations"),
        ("variables t in [0,pi]; constraints sin(t)=0; t>=1; end", "edge"),
        ("variables t in [0,1]; minimize ln(t);", "pole"),
        ("variables t; minimize t^3;", "missing"),
    ] {
        let warnings = by_default(text).warnings();
        assert!(warnings.iter().any(|warning| warning.contains(cause)), "{text}: {warnings:?}");
    }
    assert!(run(CLOSE_ROOTS, &solving(|_| ()), 1).warnings()[0].contains("more time"));
}

#[test]
fn a_variable_that_only_the_slack_frees_keeps_its_exact_value() {
    // Only x = 3.75 and y = 2.1 are feasible. Within the slack x may be lowered, to a face without an exact solution.
    let text = "variables x in [-6.25,13.75]; y in [2.1,2.2]; u in [-2,5]; z in [-0.001,1];
        minimize asin(y-2.1-0.25) + tan((2.875-7/3*z)*(7/3*z-6)+17.25+1e-9)^(-0.5);
        constraints asin(y-2.35) + 4*x = asin(-0.25) + 15; x <= 3.75;
            atan2(asin(y-2.35), x) <= atan2(asin(-0.25), 3.75); end";
    let found = optimum(&run(text, &optimizing(|_| ()), 300));
    assert!(found.status != Status::Infeasible && found.lower <= (-0.25f64).asin(), "{found:?}");
}

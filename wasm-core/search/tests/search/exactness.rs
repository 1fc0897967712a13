//! Answers are about the model as it was written: with exact equations, exact decimals, and no need of an interior.

use boxwise_search::{Status, Verdict};

use crate::{assert_optimum_by_default, assert_roots_by_default, by_default, optimizing, optimum, run, solutions};

const OSCILLATOR: &str = "variables R in [1,1e6]; C in [1e-13,1e-4]; minimize R/100+1e10*C; constraints R*C=4e-10; end";

#[test]
fn a_small_equation_is_not_erased() {
    assert_optimum_by_default(OSCILLATOR, 0.4);
    assert_optimum_by_default("variables H in [0,1]; B in [0,1]; minimize 1e8*(H+B); constraints H*B=1e-16; end", 2.0);
    // Its scale on the domain is large, but not at the optimum.
    assert_optimum_by_default(
        "variables u in [0,1]; v in [1e-12,1]; minimize 1e9*v-1e6*u; constraints u^2=v; end",
        -250.0,
    );
}

#[test]
fn a_slack_that_would_move_the_cost_is_dropped() {
    assert_optimum_by_default("variables t in [-1,1]; minimize 100*t; constraints t^2=0; end", 0.0);
    assert_optimum_by_default("variables p in [0,1]; q in [0,1]; minimize 1e5*(p-q); constraints p=q; end", 0.0);
    let barely = "variables t in [0,1]; minimize t; constraints t^2=1.000000001; end";
    assert_eq!(optimum(&by_default(barely)).status, Status::Infeasible);
}

#[test]
fn a_slack_that_the_user_has_set_keeps_its_meaning_and_is_warned_of() {
    let search = run(OSCILLATOR, &optimizing(|options| options.fixed_eps_h = true), 1000);
    let found = optimum(&search);
    assert!(found.status == Status::Optimal && found.upper < 0.02, "{found:?}");
    assert!(search.warnings()[0].contains("relaxed by eps-h"), "{:?}", search.warnings());
}

#[test]
fn a_gap_finer_than_the_slack_gets_true_bounds_and_the_way_to_close_them() {
    let text = "variables p in [0,3]; q in [0,3]; minimize p+q; constraints p*q=1; end";
    let mut options = optimizing(|options| (options.rel_eps_f, options.abs_eps_f) = (1e-11, 1e-11));
    let search = run(text, &options, 10_000);
    let found = optimum(&search);
    assert!(found.status == Status::Imprecise && found.lower < 2.0 && 2.0 <= found.upper, "{found:?}");
    assert!(search.warnings()[0].contains("rigor"));
    options = optimizing(|options| (options.rel_eps_f, options.abs_eps_f, options.rigor) = (1e-11, 1e-11, true));
    assert_eq!(optimum(&run(text, &options, 10_000)).status, Status::Optimal);
}

#[test]
fn a_feasible_set_needs_no_interior() {
    let shipments = "variables s[2][2] in [0,oo]; minimize s(1,1)+3*s(1,2)+4*s(2,1)+2*s(2,2); constraints";
    let balance = |[a, b, c, d]: [&str; 4]| {
        format!("{shipments} s(1,1)+s(1,2)<={a}; s(2,1)+s(2,2)<={b}; s(1,1)+s(2,1)>={c}; s(1,2)+s(2,2)>={d}; end")
    };
    for (text, value) in [
        (balance(["12", "8", "9", "11"]), 34.0),
        (balance(["1.3", "0.7", "0.9", "1.1"]), 3.5),
        (
            "variables t in [0,50]; on in [0,1]; minimize 9*on+(t-2)^2; constraints t<=50*on; integer(on); end".into(),
            4.0,
        ),
        (
            "variables p in [0,9]; q in [1,2]; minimize p-q; constraints p<=pi*q; p>=pi*q; end".into(),
            std::f64::consts::PI - 1.0,
        ),
        ("variables p in [0,9]; q in [0,9]; maximize p*q; constraints p^2+q^2<=3; p^2+q^2>=3; end".into(), 1.5),
        ("variables p in [-3,3]; q in [-3,3]; minimize p+q; constraints p^2+q^2<=1; (p-3)^2+q^2<=4; end".into(), 1.0),
    ] {
        assert_optimum_by_default(&text, value);
    }
}

#[test]
fn a_point_that_is_no_float_comes_in_a_box() {
    for text in
        ["variables t in [0.7,0.7]; minimize t;", "variables t in [0,1]; minimize t; constraints 10*t<=7; 10*t>=7; end"]
    {
        let found = optimum(&by_default(text));
        assert_eq!((found.status, found.point), (Status::Optimal, Some(vec![0.7])), "{text}");
        assert_eq!(found.point_box, Some(vec![boxwise_interval::Interval::from_decimal("0.7").unwrap()]));
    }
}

#[test]
fn no_float_needs_to_meet_a_large_equation() {
    assert_optimum_by_default(
        "variables p in [1,1e9]; q in [1,1e9]; minimize p+3*q; constraints pi*p*q=pi*3e14; end",
        6e7,
    );
}

#[test]
fn whole_numbers_with_decimals_are_decided_exactly() {
    let coins = "variables m in [0,30]; n in [0,30];";
    let whole = "constraints integer(m); integer(n);";
    assert_roots_by_default(&format!("{coins} {whole} 0.35*m+0.6*n=5.3; end"), &[&[10.0, 3.0]]);
    assert_roots_by_default(&format!("{coins} {whole} 0.35*m+0.6*n=5.30000000000000000001; end"), &[]);
    assert_optimum_by_default(&format!("{coins} maximize 3*m+n; {whole} 0.1*m+0.7*n<=0.3; end"), 9.0);
    assert_optimum_by_default(
        &format!("{coins} maximize 3*m+n; {whole} 0.1*m+0.7*n<=0.29999999999999999999; end"),
        6.0,
    );
}

#[test]
fn equations_that_follow_from_others_are_set_aside() {
    assert_roots_by_default(
        "variables i; j; k; constraints i+j=k; 2*i+k=0.9; 3*j+k=1.1; 2*i-3*j=-0.2; end",
        &[&[12.5 / 55.0, 12.0 / 55.0, 24.5 / 55.0]],
    );
    assert_roots_by_default("variables p; q; constraints p<=0.3*q; 10*p>=3*q; p+q=2.6; end", &[&[0.6, 2.0]]);
    let line = solutions(&by_default("variables p in [0,4]; q in [0,4]; constraints p+q=3; 0.1*p+0.1*q=0.3; end"));
    assert!(line.boxes.len() < 100 && line.boxes.iter().any(|own| own.verdict == Verdict::Inner));
}

#[test]
fn a_curve_that_is_written_as_inequalities_has_no_inner_box() {
    let found = solutions(&by_default("variables p in [-2,2]; q in [-2,2]; constraints p^2+q^2<=2; p^2+q^2>=2; end"));
    assert!(!found.boxes.is_empty() && found.boxes.iter().all(|own| own.verdict == Verdict::Boundary));
}

#[test]
fn the_best_known_bound_is_reported() {
    let bounds = |text: &str| Some(optimum(&by_default(text))).map(|found| (found.lower, found.upper)).unwrap();
    assert_eq!(
        bounds("variables k in [0,9000]; minimize k; constraints integer(k); k^2>=4e6-5; end"),
        (2000.0, 2000.0)
    );
    assert_eq!(
        bounds("variables p in [0,9]; q in [0,9]; maximize 2*p+3*q; constraints p+q<=5; p+2*q<=8; end"),
        (13.0, 13.0)
    );
    let (lower, upper) = bounds("variables t in [0,4]; minimize t^3-3*t;");
    assert!(upper == -2.0 && lower > -2.0 - 1e-9, "{lower}");
}

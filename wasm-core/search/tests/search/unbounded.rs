//! Models without bounds on their variables, and with poles.

use boxwise_search::{Status, Verdict};

use crate::{assert_optimum_by_default, assert_roots_by_default, by_default, optimum, solutions};

#[test]
fn a_linear_program_needs_no_bounds() {
    for (text, value) in [
        ("variables p in [0,oo]; q in [0,oo]; maximize 7*p+4*q; constraints 2*p-q<=6; q-p<=1; end", 81.0),
        ("variables p; q; minimize p+2*q; constraints p+q>=3; q-p>=-1; end", 4.0),
        ("variables p; q; minimize 0.1*p-0.3*q; constraints p-3*q>=5; end", 0.5),
        ("variables p; q; maximize p; constraints sqrt(2)*p+q<=sqrt(8); q>=pi*(p-2); q<=9; p+q>=-9; end", 2.0),
    ] {
        assert_optimum_by_default(text, value);
    }
}

#[test]
fn an_infeasible_or_unbounded_linear_program_says_so() {
    let status = |text: &str| optimum(&by_default(text)).status;
    let domains = "variables p in [0,oo]; q in [0,oo]; maximize p+q; constraints";
    assert_eq!(status(&format!("{domains} 0.1*p-0.2*q>=1; 0.6*q-0.3*p>=1; end")), Status::Infeasible);
    assert_eq!(status(&format!("{domains} p-2*q<=3; end")), Status::Unbounded);
    assert_eq!(status(&format!("{domains} 3*p-7*q=1; end")), Status::Unbounded);
}

#[test]
fn the_leading_terms_bound_a_cost() {
    let e = std::f64::consts::E;
    for (text, value) in [
        ("variables t; minimize 3*t^4-16*t^3+18*t^2;", -27.0),
        ("variables t; maximize 2*t/(1+t^2);", 1.0),
        ("variables t in [0,oo]; maximize t^2*exp(-t);", 4.0 / (e * e)),
        ("variables t in [0,oo]; maximize ln(t)/t;", 1.0 / e),
        ("variables t; minimize cosh(t)-t^2/2;", 1.0),
        ("variables p; q; minimize p^4+q^4-4*p*q;", -2.0),
        ("variables p; q; minimize p^4-4*p^3+q^2+2*p*q+p^2;", -27.0),
        ("variables p; q; r; minimize 2*p^2+2*q^2+2*r^2-2*p*q-2*q*r-4*q;", -4.0),
    ] {
        assert_optimum_by_default(text, value);
    }
}

#[test]
fn a_product_keeps_its_factors_finite() {
    let sides = "variables a in [0,oo]; b in [0,oo]; c in [0,oo];";
    assert_optimum_by_default(&format!("{sides} minimize a*b+b*c+a*c; constraints a*b*c=27; end"), 27.0);
    assert_optimum_by_default(&format!("{sides} maximize a*b*c; constraints a*b+2*a*c+2*b*c=48; end"), 32.0);
}

#[test]
fn a_pole_is_followed_to_its_limit() {
    assert_optimum_by_default("variables d in [0,9]; minimize 4/d^2-4/d;", -1.0);
    assert_optimum_by_default("variables d in [2,9]; minimize 1/(d-2)^4-2/(d-2)^2;", -1.0);
    assert_optimum_by_default("variables d in [-1,2]; maximize sin(d)/d;", 1.0);
    assert_roots_by_default("variables d; constraints (d^2-4)/(d-2)=4; end", &[]);
}

#[test]
fn a_periodic_or_scale_free_cost_needs_no_bounds() {
    for (text, value) in [
        ("variables t; minimize 5*sin(t)-12*cos(t);", -13.0),
        ("variables t in [3,oo]; maximize sin(pi*t/180)*cos(pi*t/180);", 0.5),
        ("variables t in [-oo,0]; minimize cos(t/3)+cos(t/5);", -2.0),
        ("variables p in [0,oo]; q in [0,oo]; minimize p/q+9*q/p;", 6.0),
        ("variables p in [-5,5]; q in [0,0.1]; maximize (3*p+4*q)/sqrt(p^2+q^2);", 5.0),
        ("variables p in [0,oo]; q in [0,oo]; minimize max(p/q,2); constraints p>=q; end", 2.0),
    ] {
        assert_optimum_by_default(text, value);
    }
}

#[test]
fn variables_may_reach_a_pole_or_infinity_together() {
    let plane = "variables p in [0,oo]; q in [0,oo];";
    assert_optimum_by_default(&format!("{plane} minimize p+4*q; constraints p*q/(p+q)=1; end"), 9.0);
    assert_optimum_by_default(&format!("{plane} minimize 8/p+(p-q)^2/p+q^2/p;"), 4.0);
}

#[test]
fn an_optimum_that_is_only_approached_says_so() {
    let search = by_default("variables t in [1,oo]; maximize t/(t+3);");
    assert!(optimum(&search).status == Status::Optimal && search.warnings()[0].contains("no point attains"));
}

#[test]
fn all_roots_on_the_whole_line_are_proved() {
    assert_roots_by_default("variables t; constraints t^4-5*t^3+5*t^2+5*t=6; end", &[&[-1.0], &[1.0], &[2.0], &[3.0]]);
    assert_roots_by_default("variables t; constraints exp(2*t)-5*exp(t)+4=0; end", &[&[0.0], &[4f64.ln()]]);
    assert_roots_by_default("variables t; constraints sqrt(t^2+9)-t=1; end", &[&[4.0]]);
    assert_roots_by_default("variables t; constraints t^2-3e12*t+2e24=0; end", &[&[1e12], &[2e12]]);
}

#[test]
fn all_roots_in_the_whole_plane_are_proved() {
    assert_roots_by_default("variables p; q; constraints p^2+p*q=3; q^2+p*q=6; end", &[&[1.0, 2.0], &[-1.0, -2.0]]);
    assert_roots_by_default(
        "variables p; q; constraints q=p^3; q=4*p; end",
        &[&[0.0, 0.0], &[2.0, 8.0], &[-2.0, -8.0]],
    );
    assert_roots_by_default(
        "variables p; q; constraints (p-1)^2+q^2=25; (p-7)^2+q^2=25; end",
        &[&[4.0, 4.0], &[4.0, -4.0]],
    );
    assert_roots_by_default("variables p; q; constraints 0.1*p+0.7*q=1; 0.3*p+2.1*q=2; end", &[]);
    assert_roots_by_default("variables m; n; constraints integer(m); integer(n); 6*m-9*n=4; end", &[]);
}

#[test]
fn a_half_line_of_solutions_is_one_inner_box() {
    let found = solutions(&by_default("variables t; constraints t^3>=7*t^2+1; end"));
    assert!(found.boxes.iter().any(|own| own.verdict == Verdict::Inner && own.bounds[0].hi() == f64::INFINITY));
    assert!(found.status == Status::Complete && found.boxes.iter().all(|own| own.verdict != Verdict::Unknown));
}

#[test]
fn an_undecided_tail_is_named_once_after_the_near_roots() {
    let search = by_default("variables t; constraints cos(t)=0; end");
    let (found, warnings) = (solutions(&search), search.warnings());
    let unknown: Vec<_> = found.boxes.iter().filter(|own| own.verdict == Verdict::Unknown).collect();
    assert_eq!((found.status, unknown.len(), warnings.len()), (Status::Complete, 2, 1));
    assert!(warnings[0].contains("infinity") && warnings[0].contains("`t in [-"), "{warnings:?}");
    let reach = unknown.iter().map(|own| own.bounds[0].mig()).fold(f64::INFINITY, f64::min);
    let near = found.boxes.iter().filter(|own| own.verdict == Verdict::Unique && own.bounds[0].mag() < reach).count();
    assert!(
        reach > 100.0 && near.abs_diff((2.0 * reach / std::f64::consts::PI) as usize) <= 2,
        "{near} within {reach}"
    );
}

#[test]
fn an_undecided_tail_of_an_optimisation_says_what_holds_nearer() {
    let search = by_default("variables t in [0,oo]; minimize (t-2)^2-t*asinh(t);");
    let (found, warnings) = (optimum(&search), search.warnings());
    assert!(found.status == Status::Imprecise && found.upper < -4.0, "{found:?}");
    assert!(
        warnings.iter().any(|warning| ["goes to infinity", "no point is better", "bounds"]
            .iter()
            .all(|part| warning.contains(part))),
        "{warnings:?}"
    );
}

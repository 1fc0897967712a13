//! Domains, written intervals and thick constants.

use boxwise_interval::Interval;
use boxwise_model::Node;
use boxwise_model::Relation::{NonPositive, Zero};

use crate::{assert_warns, constant, constraints, model};

/// The outer and the inner domain.
fn domain(text: &str) -> (Interval, Interval) {
    let variable = &model(&format!("constants big = oo; c in [1,2]; variables x in {text};")).variables[0];
    (variable.domain, variable.inner)
}

/// How many nodes of the model are wide constants.
fn unknowns(text: &str) -> usize {
    model(text).graph.nodes().iter().filter(|node| matches!(node, Node::Const(value) if value.width() > 0.1)).count()
}

#[test]
fn domains_with_exact_bounds() {
    let inf = f64::INFINITY;
    for (text, lo, hi) in [
        ("3", 3.0, 3.0),
        ("[-1,2*3]", -1.0, 6.0),
        ("[-oo,+oo]", -inf, inf),
        ("[0,∞]", 0.0, inf),
        ("[-big,0]", -inf, 0.0),
        ("<1,0.5>", 0.5, 1.5),
        ("c", 1.0, 2.0),
        ("[-c,c]", -2.0, 2.0),
        ("1-2*c", -3.0, -1.0),
        ("c*[-3,4]", -6.0, 8.0),
        ("-[0,oo]", -inf, 0.0),
    ] {
        assert_eq!(domain(text), (Interval::new(lo, hi), Interval::new(lo, hi)), "{text}");
    }
}

#[test]
fn inexact_bounds_are_rounded_both_ways() {
    // The float 0.1 is above a tenth, and the float 0.3 below three tenths.
    assert_eq!(domain("[0.1,0.3]"), (Interval::new(0.1_f64.next_down(), 0.3_f64.next_up()), Interval::new(0.1, 0.3)));
    assert_eq!(domain("-[0.1,0.3]").1, Interval::new(-0.3, -0.1));
    assert_eq!(domain("[0,pi]"), (Interval::new(0.0, Interval::PI.hi()), Interval::new(0.0, Interval::PI.lo())));
    for tenth in ["0.1", "[0.1,0.1]", "[0.1,1/10]"] {
        assert_eq!(domain(tenth), (constant("0.1"), Interval::EMPTY), "{tenth}");
    }
    let (outer, inner) = domain("[-1,2]^2");
    assert!(outer == Interval::new(0.0, 4.0) && inner.is_subset(outer) && !inner.is_empty());
}

#[test]
fn an_empty_interval_is_read_with_a_warning() {
    let barely = ["[3+1e-25,3]", "[0.1,0.1-1e-30]", "<2,-1e-40>", "[1e500,1e400]", "[1e-400,0]", "[oo,1e400]"];
    for text in ["[2,1]", "[oo,oo]", "[0,-oo]", "<0,-1>"].into_iter().chain(barely) {
        assert_eq!(domain(text), (Interval::EMPTY, Interval::EMPTY), "{text}");
        assert_warns(&format!("variables x in {text};"), "is empty");
    }
}

#[test]
fn a_domain_that_may_be_empty_becomes_constraints() {
    for text in ["[exp(1e-30),1]", "[sqrt(2)^2,2]", "[0,sqrt(sin(pi))]", "[exp(900),exp(800)]"] {
        let model = model(&format!("variables x in {text}; y; constraints y = x; end"));
        let variable = &model.variables[0];
        assert!(variable.domain == variable.inner && !variable.inner.is_empty(), "{text}");
        assert_eq!(
            model.constraints.iter().map(|row| row.relation).collect::<Vec<_>>(),
            [Zero, NonPositive, NonPositive]
        );
    }
}

#[test]
fn an_end_beyond_the_floats_is_finite() {
    assert_eq!(domain("[0,1e400]"), (Interval::NON_NEGATIVE, Interval::new(0.0, f64::MAX)));
    assert_eq!(domain("-exp([0,800])").1.lo(), f64::MIN);
    assert_eq!(domain("1-[0,oo]/3").1.lo(), f64::NEG_INFINITY);
    for set in ["[0,exp(750)]", "[-1e999,1]", "exp([0,750])", "1e300*[0,1e300]"] {
        assert_eq!(constraints(&format!("variables x; constraints sinh(x) in {set}; end")).len(), 2, "{set}");
    }
    assert_eq!(constant("sup([0,1e400])"), constant("1e400"));
}

#[test]
fn a_folded_constant_is_the_set_of_its_values() {
    let shift = "function shift(t) w = [0,1]; return t + w - w^2; end";
    for (side, low, high) in [
        ("c*(2-c)", 0.0, 1.0),
        ("c - c/4", 0.0, 1.5),
        ("c - c", 0.0, 0.0),
        ("(c-1)^2 + d", 0.0, 2.0),
        ("c*d - c", -2.0, 0.0),
        ("Z(1) - Z(2)", -1.0, 1.0),
        ("sin(2*c)^2 + c/1e30", 0.0, 1.0),
        ("shift(3)", 3.0, 3.25),
        ("shift(0) - shift(0)", -0.25, 0.25),
    ] {
        let text = format!("constants c in [0,2]; d in [0,1]; Z[2] = c*(2-c); {shift} variables x in {side};");
        let model = model(&text);
        let (variable, truth) = (&model.variables[0], Interval::new(low, high));
        assert!(
            truth.is_subset(variable.domain) && variable.domain.is_subset(truth.inflate(0.05)),
            "{side}: {variable:?}"
        );
        if model.constraints.is_empty() {
            assert!(variable.inner.is_subset(truth) && variable.inner.width() > truth.width() - 0.05, "{side}");
        } else {
            assert!(truth.is_point(), "{side}");
        }
    }
}

#[test]
fn a_set_with_gaps_admits_nothing_in_them() {
    let text = |side: &str| format!("constants c in [-0.5,2]; variables x; constraints x = {side}; end");
    assert_eq!(constraints(&text("floor(c)")), ["-1 - x <= 0", "x - 2 <= 0", "integer(x)"]);
    assert_eq!(constraints(&text("sign(c)")), ["-1 - x <= 0", "x - 1 <= 0", "integer(x)"]);
    for side in ["2*ceil(c)", "floor(2*floor(c))", "chi(c,0,2)", "atan2(c,-1)", "c + floor(c)"] {
        assert_warns(&text(side), "may have gaps");
        let model = model(&text(side));
        let at_one = model.constraints.iter().map(|row| model.graph.enclose(row.expression, &[Interval::ONE]));
        assert!(
            at_one.clone().count() == 2 && at_one.clone().all(|range| range.lo() < 0.0 && range.hi() > 0.0),
            "{side}"
        );
    }
}

#[test]
fn a_constant_that_is_a_set_in_one_place_is_not_tied_to_its_other_uses() {
    let text = |block: &str| format!("constants c in [1,2]; variables x; y; constraints {block} end");
    assert_eq!(constraints(&text("x in [0,c];")), ["-x <= 0", "x - 2 <= 0"]);
    assert_warns(&text("x in [0,c];"), "its widest value is taken");
    assert_warns(&text("x = c; y = 3-c;"), "whichever that has elsewhere");
    assert_eq!(model(&text("x = c;\nc*y = 1;")).warnings.len(), 2);
    assert!(model(&text("x in c; y in c;")).warnings.is_empty());
}

#[test]
fn membership_and_thick_equations_are_two_inequalities() {
    for constraint in ["x in [1,2]", "x = [1,2]", "[1,2] = x", "x = c", "x in <1.5,0.5>", "x = 3-c", "x = [2,4]/2"] {
        let text = format!("constants c in [1,2]; variables x; constraints {constraint}; end");
        assert_eq!(constraints(&text), ["1 - x <= 0", "x - 2 <= 0"], "{constraint}");
        assert!(model(&text).warnings.is_empty(), "{constraint}");
    }
}

#[test]
fn the_bounds_of_a_membership_are_the_reals_written() {
    let model = model("variables x; constraints x in [0.1,0.3]; end");
    let at_zero = |i: usize| model.graph.enclose(model.constraints[i].expression, &[Interval::ZERO]);
    assert_eq!([at_zero(0), at_zero(1)], [constant("0.1"), constant("-0.3")]);
}

#[test]
fn infinite_sides_are_dropped_but_the_domain_is_kept() {
    let text = "variables x; constraints x in [1,oo]; x in [-oo,2]; x in [-oo,oo]; ln(x) in [-oo,oo]; end";
    assert_eq!(constraints(text), ["1 - x <= 0", "x - 2 <= 0", "0*ln(x) <= 0"]);
}

#[test]
fn an_interval_of_one_number_is_not_thick() {
    let text = "constants c in [0.1,0.1]; variables x; constraints x = c; c*x = 1; x in [3,3]; end";
    assert_eq!(constraints(text), ["x - 0.1 = 0", "0.1*x - 1 = 0", "x - 3 = 0"]);
    assert!(model(text).warnings.is_empty());
}

#[test]
fn a_thick_constant_elsewhere_keeps_its_range_and_warns() {
    let text = "constants\ng in [9,10];\nvariables x; constraints 2*g*x = 1; x <= g; end";
    assert_eq!(constraints(text), ["[18,20]*x - 1 = 0", "x - [9,10] <= 0"]);
    assert_warns(text, "Line 2: `[9,10]` stands for one unknown number, and the results hold for every value in it.");
    assert_warns("variables x; minimize diff([1,2]*x^2,x);", "every value");
}

#[test]
fn each_written_interval_is_an_unknown_of_its_own() {
    assert_eq!(unknowns("variables x; minimize [0,1]*x - [0,1]*x;"), 2);
    assert_eq!(unknowns("variables x; constraints for i=1:3; [0,1]*x = i; end end"), 3);
    assert_eq!(unknowns("constants Z[2][2] in [0,1]; variables v[2]; constraints Z*v = (1;2); end"), 4);
    assert_eq!(unknowns("function f(t) return t + [0,1]; end variables x; minimize f(x) - f(x);"), 2);
    assert_eq!(unknowns("constants c in [0,1]; function f(t) return t + c; end variables x; minimize f(x)*f(c*x);"), 1);
}

#[test]
fn inf_mid_and_sup_pick_a_number() {
    for (text, value) in
        [("inf([1,2])", 1.0), ("mid([1,2])", 1.5), ("sup([1,2])", 2.0), ("inf([0,oo])", 0.0), ("mid(3)", 3.0)]
    {
        assert_eq!(constant(text), Interval::point(value), "{text}");
    }
    assert_eq!(constant("sup([0,0.1])"), constant("0.1"));
}

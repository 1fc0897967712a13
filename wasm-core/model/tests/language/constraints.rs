//! Comparisons, macros and loops.

use boxwise_interval::Interval;

use crate::{assert_warns, constraints, model};

fn block(text: &str) -> Vec<String> {
    constraints(&format!("variables x; y; v[2]; constraints {text} end"))
}

#[test]
fn a_comparison_becomes_a_difference() {
    assert_eq!(block("x = y; x == 1; x <= y; x >= y;"), ["x - y = 0", "x - 1 = 0", "x - y <= 0", "y - x <= 0"]);
    assert_eq!(block("((x+1)*y <= 0); integer(x+y);"), ["y*(x + 1) <= 0", "integer(x + y)"]);
}

#[test]
fn a_strict_inequality_is_solved_as_its_closure() {
    assert_eq!(block("x < 1; x > y;"), ["x - 1 <= 0", "y - x <= 0"]);
    assert_warns("variables x; constraints x > 0; end", "the strict inequality `>` is solved as `>=`");
}

#[test]
fn a_strict_inequality_between_whole_numbers_is_exact() {
    assert_eq!(block("x < 4; integer(x); x > -2;"), ["x - 3 <= 0", "integer(x)", "-1 - x <= 0"]);
    let whole = "integer(x); integer(v); integer(4*y);";
    type Holds = fn(f64, f64) -> bool;
    let cases: [(&str, Holds); 9] = [
        ("x < 2.5", |x, _| x < 2.5),
        ("x < pi", |x, _| x < 3.5),
        ("y > 0.5", |_, y| y > 0.5),
        ("0.1*x + 0.3 < 0.7", |x, _| x < 4.0),
        ("x/3 > y", |x, y| x > 3.0 * y),
        ("x^3 - x*y < 2*y^2", |x, y| x * x * x - x * y < 2.0 * y * y),
        ("-1 < x - y <= 2", |x, y| -1.0 < x - y && x - y <= 2.0),
        ("max(abs(x), y) > floor(exp(y))", |x, y| x.abs().max(y) > y.exp().floor()),
        ("v < (x;2)", |x, _| 0.0 < x),
    ];
    for (constraint, holds) in cases {
        let model = model(&format!("variables x; y; v[2]; constraints {constraint}; {whole} end"));
        assert!(model.warnings.is_empty(), "{constraint}: {:?}", model.warnings);
        let rows = &model.constraints[..model.constraints.len() - 4];
        for (x, y) in (-6..=6).flat_map(|x| (-12..=12).map(move |y| (f64::from(x), f64::from(y) / 4.0))) {
            let point = [x, y, 0.0, 0.0].map(Interval::point);
            let ranges = || rows.iter().map(|row| model.graph.enclose(row.expression, &point));
            let is_right =
                if holds(x, y) { ranges().all(|at| at.hi() <= 0.0) } else { ranges().any(|at| at.lo() > 0.0) };
            assert!(is_right, "{constraint} at {x}, {y}");
        }
    }
    for open in ["x < y", "1/x < 1", "sqrt(2)*x < 3", "x < sqrt(2)^2", "2^x < 8"] {
        assert_warns(&format!("variables x; y; constraints integer(x); {open}; end"), "is solved as `<=`");
    }
}

#[test]
fn a_power_that_looks_like_an_odd_root_warns_of_a_negative_base() {
    for (power, remedy) in [
        ("x^(1/3)", "write cbrt(u)"),
        ("pow(x+1, 0.2)", "write sign(u)*abs(u)^(1/5)"),
        ("(x*y)^(-2/3)", "write cbrt(u)^(-2)"),
        ("x^0.333", "write cbrt(u)"),
        ("root(y-2, 7)", "write sign(u)*abs(u)^(1/7)"),
    ] {
        let text = "function root(u,n) return u^(1/n); end variables x in [-9,9]; y in [1,3];";
        assert_warns(&format!("{text} minimize {power};"), remedy);
    }
    for quiet in ["y^(1/3) = 1", "x^0.5 = 1", "x^1.5 = 1", "sign(x)*abs(x)^(1/3) = 1", "x^(1/3) = 1; x >= 0"] {
        let warnings = model(&format!("variables x in [-9,9]; y in [0,3]; constraints {quiet}; end")).warnings;
        assert!(warnings.is_empty(), "{quiet}: {warnings:?}");
    }
}

#[test]
fn inequalities_chain() {
    assert_eq!(block("0 <= x <= y <= 1;"), ["-x <= 0", "x - y <= 0", "y - 1 <= 0"]);
    assert_eq!(block("1 >= x >= 0;"), ["x - 1 <= 0", "-x <= 0"]);
    assert_warns("variables x; y; constraints x <= 1\n-y <= 2; end", "is a `;` missing?");
}

#[test]
fn vectors_compare_by_component() {
    assert_eq!(block("v <= (x;y);"), ["v(1) - x <= 0", "v(2) - y <= 0"]);
    assert_eq!(block("v >= 0;"), ["-v(1) <= 0", "-v(2) <= 0"]);
    assert_eq!(block("v in [-oo,1];"), ["v(1) - 1 <= 0", "v(2) - 1 <= 0"]);
    assert_eq!(block("v = (1;[2,oo]);"), ["v(1) - 1 = 0", "2 - v(2) <= 0"]);
    assert_eq!(block("integer(v);"), ["integer(v(1))", "integer(v(2))"]);
}

#[test]
fn an_undeclared_name_on_the_left_defines_a_macro() {
    assert_eq!(block("t = x+1; t^2 = y; t = 3;"), ["(x + 1)^2 - y = 0", "x + 1 - 3 = 0"]);
    assert_warns("variables x; constraints xt = 1; end", "`xt` is not a variable, so this defines a macro");
    assert_eq!(block("for i=1:2; t = i*x; t <= y; end"), ["x - y <= 0", "2*x - y <= 0"]);
}

#[test]
fn loops_are_inclusive_and_nest() {
    assert_eq!(block("for i=1:2; v(i) <= i; end"), ["v(1) - 1 <= 0", "v(2) - 2 <= 0"]);
    assert_eq!(block("for i=1:2; for j=i+1:2; v(i) = v(j) end end; y = 0"), ["v(1) - v(2) = 0", "y = 0"]);
    assert_eq!(block("for i=-1:-1; x = i; end for i=1:0; x = 5; end"), ["x - -1 = 0"]);
    let lines: Vec<u32> = model("variables x; constraints for i=1:2;\nx <= i;\nx >= -i; end")
        .constraints
        .iter()
        .map(|c| c.line)
        .collect();
    assert_eq!(lines, [2, 3, 2, 3]);
}

#[test]
fn a_counter_hides_a_variable_only_within_its_loop() {
    assert_eq!(block("for x=2:2; y = x; end y = x;"), ["y - 2 = 0", "y - x = 0"]);
    assert_warns("variables x; y; constraints for x=1:2; y <= x; end end", "`x` hides the variable");
}

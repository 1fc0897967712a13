use boxwise_interval::Interval;

use crate::*;

#[track_caller]
fn at(expression: &str, x: f64, y: f64) -> Interval {
    let model = model(&minimising(expression));
    model.graph.enclose(model.objectives[0].expression, &[x, y].map(Interval::point))
}

#[track_caller]
fn assert_is(expression: &str, x: f64, y: f64, expected: f64) {
    let value = at(expression, x, y);
    assert!(
        (value - expected).mag() < 1e-12 && !value.is_empty(),
        "{expression} at {x}, {y} is {value}, not {expected}"
    );
}

#[test]
fn each_function_has_its_code() {
    type Function = fn(f64) -> f64;
    let functions: [(u32, Function); 20] = [
        (13, f64::floor),
        (14, f64::ceil),
        (15, f64::abs),
        (16, |x| -x),
        (37, f64::tanh),
        (38, f64::tan),
        (39, f64::sqrt),
        (40, f64::sinh),
        (41, f64::sin),
        (42, f64::log10),
        (43, f64::ln),
        (44, f64::exp),
        (45, f64::cosh),
        (46, f64::cos),
        (47, f64::atanh),
        (49, f64::atan),
        (50, f64::asinh),
        (51, f64::asin),
        (53, f64::acos),
        (77, |x| x * x),
    ];
    for (code, function) in functions {
        assert_is(&format!("o{code} v0"), 0.625, 0.0, function(0.625));
    }
    assert_is("o52 v0", 1.5, 0.0, 1.5_f64.acosh());
}

#[test]
fn operators_take_their_operands_in_order() {
    for (x, y) in [(7.5, 2.0), (-7.5, 2.0), (7.5, -2.0), (1.0, 4.0_f64)] {
        let values = [x + y, x - y, x * y, x / y, x % y, (x - y).max(0.0), x.atan2(y), (x / y).trunc()];
        for (code, value) in [0, 1, 2, 3, 4, 6, 48, 55].into_iter().zip(values) {
            assert_is(&format!("o{code} v0 v1"), x, y, value);
        }
        assert_is("o11 3 v0 n3 v1", x, y, x.min(y).min(3.0));
        assert_is("o12 3 v0 n3 v1", x, y, x.max(y).max(3.0));
        assert_is("o54 4 v0 s3 l-1 v1", x, y, x + y + 2.0);
        assert_is("o5 v0 n3", x, y, x * x * x);
    }
    assert_is("o5 v0 v1", 2.0, 3.0, 8.0);
    assert_is("o0 o54 0 v0", 2.0, 3.0, 2.0);
}

#[test]
fn conditions_are_exact_at_their_edges() {
    for (x, y) in [(1.0, 2.0), (2.0, 2.0), (3.0, 2.0), (0.0, 2.0)] {
        for (condition, holds) in [
            ("o22 v0 v1", x < y),
            ("o23 v0 v1", x <= y),
            ("o24 v0 v1", x == y),
            ("o28 v0 v1", x >= y),
            ("o29 v0 v1", x > y),
            ("o30 v0 v1", x != y),
            ("o34 o22 v0 v1", x >= y),
            ("o21 o29 v0 n0 o23 v0 v1", x > 0.0 && x <= y),
            ("o20 o24 v0 n0 o29 v0 v1", x == 0.0 || x > y),
            ("v0", x != 0.0),
        ] {
            assert_is(&format!("o35 {condition} n5 n9"), x, y, if holds { 5.0 } else { 9.0 });
        }
    }
}

#[test]
fn a_branch_that_is_not_taken_need_not_be_defined() {
    assert_is("o35 o29 v0 n0 o43 v0 n4", -1.0, 0.0, 4.0);
    assert_is("o35 o21 o29 v0 n0 o22 o43 v0 n1 n5 n9", -1.0, 0.0, 9.0);
}

#[test]
fn a_piecewise_linear_term_is_zero_at_zero() {
    for (x, value) in [(-3.0, 3.0), (-1.0, -1.0), (0.0, 0.0), (2.0, 2.0), (4.0, 12.0)] {
        assert_is("o64 3 n-2 n-1 n1 n2 n5 v0", x, 0.0, value);
    }
}

#[test]
fn a_decimal_is_the_real_number_written() {
    for text in ["0.1", "-1.e8", ".5", "+3E-2", "-0.09210000000000002", "1e-400"] {
        assert_eq!(Some(at(&format!("n{text}"), 0.0, 0.0)), Interval::from_decimal(text));
    }
}

#[test]
fn a_varying_exponent_warns_unless_its_base_is_positive() {
    let warnings = |expression: &str| model(&minimising(expression)).warnings;
    assert!(warnings("o5 v0 v1")[0].starts_with("Line 12: this power's exponent varies"));
    assert!(warnings("o5 n2 v1").is_empty() && warnings("o5 v0 n2.5").is_empty());
}

#[test]
fn deep_and_long_expressions_need_no_stack() {
    let read = || {
        assert_is(&("o0 n1 ".repeat(10_000) + "v0"), 0.0, 0.0, 10_000.0);
        assert_is(&format!("o54 100000{}", " v0".repeat(100_000)), 1.0, 0.0, 100_000.0);
        let error = parse(&minimising(&("o41 ".repeat(200_000) + "v0"))).unwrap_err();
        assert!(error.message.contains("limit of 10000 operators"), "{error}");
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(read).unwrap().join().unwrap();
}

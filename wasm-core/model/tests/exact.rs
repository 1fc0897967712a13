//! Exact arithmetic on models.

use boxwise_interval::Interval;
use boxwise_model::exact::{Polynomial, Rational, Value, evaluate, expand};
use boxwise_model::{Model, Node, parse};

fn fraction(numerator: i32, denominator: i32) -> Rational {
    &Rational::from(numerator) / &Rational::from(denominator)
}

fn objective(expression: &str) -> Model {
    parse(&format!("variables a; b; minimize {expression};")).unwrap()
}

fn value(expression: &str, a: Rational, b: Rational) -> Value {
    let model = objective(expression);
    evaluate(&model.graph, &[a, b].map(Value::Exact)).swap_remove(model.objectives[0].expression.index())
}

fn polynomials(expressions: [&str; 2]) -> (Model, Vec<Polynomial>) {
    let model = parse(&format!("variables a; b; minimize {}; minimize {};", expressions[0], expressions[1])).unwrap();
    let roots: Vec<_> = model.objectives.iter().map(|objective| objective.expression).collect();
    let expanded = expand(&model.graph, &roots, u64::MAX).unwrap();
    (model, expanded)
}

#[test]
fn decimals_of_any_size_are_exact() {
    for expression in ["0.7*a+0.1*b-1.7", "7e-31*a+1e-31*b-17e-31", "0.12345678901234567891*a-0.24691357802469135782"] {
        assert_eq!(value(expression, 2.into(), 3.into()), Value::Exact(Rational::ZERO), "{expression}");
    }
}

#[test]
fn a_root_is_exact_only_where_it_is_rational() {
    assert_eq!(value("sqrt(a)+b^(2/3)", fraction(9, 25), 8.into()), Value::Exact(fraction(23, 5)));
    let Value::Within(range) = value("sqrt(a)", 2.into(), 0.into()) else { panic!("not enclosed") };
    assert!(range.contains(std::f64::consts::SQRT_2) && range.width() < 1e-15);
}

#[test]
fn a_pole_is_undefined_unless_its_branch_is_not_taken() {
    assert_eq!(value("b/(3*a-1)", fraction(1, 3), 1.into()), Value::Undefined);
    assert_eq!(value("chi(3*a-1,b,b/(3*a-1))", fraction(1, 3), 5.into()), Value::Exact(5.into()));
    assert_eq!(value("sqrt(sin(pi*a))", 1.into(), 0.into()), Value::Doubtful);
}

#[test]
fn enclosures_are_tight_at_any_size() {
    for (digits, exponent, text) in
        [("1", -1, "0.1"), ("7", -320, "7e-320"), ("3", 400, "3e400"), ("123", 40, "123e40")]
    {
        assert_eq!(
            Rational::from_decimal(digits, exponent).map(|number| number.enclosure()),
            Interval::from_decimal(text)
        );
    }
}

#[test]
fn equal_functions_multiply_out_alike() {
    let (_, expanded) = polynomials(["(a-0.1*b)^2/a+sin(b)*(a+1)", "a-b/5+0.01*b^2/a+a*sin(b)+sin(b)"]);
    assert_eq!(expanded[0], expanded[1]);
}

#[test]
fn a_polynomial_in_whole_numbers_moves_in_steps() {
    let (model, expanded) = polynomials(["0.6*a*b-1.5*b^2+0.07", "a/b"]);
    let is_whole = |atom| matches!(model.graph.node(atom), Node::Var(_));
    assert_eq!((expanded[0].step(is_whole), expanded[1].step(is_whole)), (Some(fraction(3, 10)), None));
}

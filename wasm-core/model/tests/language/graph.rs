//! Sharing, simplification and display.

use boxwise_interval::Interval;
use boxwise_model::{Binary, Graph, Node, Unary};

use crate::{model, objective};

/// Whether two expressions are one node.
fn shared(a: &str, b: &str) -> bool {
    let model = model(&format!("variables x; y; minimize {a}; minimize {b};"));
    model.objectives[0].expression == model.objectives[1].expression
}

fn shown(expression: &str) -> String {
    let (model, id) = objective(expression);
    model.graph.display(id, &["x", "y"])
}

#[test]
fn equal_expressions_are_one_node() {
    for (a, b) in [
        ("sin(x*y)+1", "1+sin(y*x)"),
        ("max(x,y)", "max(y,x)"),
        ("x*x", "sqr(-x)"),
        ("0+x*1-0", "--x/1"),
        ("0-x", "x*-1"),
        ("x^1", "min(x,x)"),
        ("0*sin(x)", "y-y"),
        ("x^0", "1"),
        ("chi(-1,x,ln(y))", "chi(y,x,x)"),
        ("-0", "0"),
    ] {
        assert!(shared(a, b), "{a} and {b}");
    }
    assert!(!shared("x-y", "y-x") && !shared("atan2(x,y)", "atan2(y,x)"));
}

#[test]
fn inexact_constants_are_shared_only_if_they_are_the_same_real() {
    for (a, b) in
        [("0.1", "1.00e-1"), ("0.1", "1/10"), ("1.5e-40", "0.0150E-38"), ("2*pi", "π*2"), ("sqrt(2)", "sqrt(1+1)")]
    {
        assert!(shared(a, b), "{a} and {b}");
    }
    for (a, b) in [
        ("0.1", "0.10000000000000000001"),
        ("1/3", "0.33333333333333333333"),
        ("pi", "3.14159265358979323846"),
        ("1e999", "2e999"),
        ("1e-99999999999999999999", "1e-99999999999999999998"),
        ("[1,2]", "[1,2]"),
    ] {
        assert!(!shared(a, b), "{a} and {b}");
    }
    let mut graph = Graph::default();
    assert_ne!(graph.constant(Interval::PI), graph.constant(Interval::PI));
    assert_eq!(graph.constant(Interval::ONE), graph.number(1.0));
}

#[test]
fn a_constant_that_may_be_undefined_is_not_folded() {
    for text in ["sqrt(sin(pi))", "1/sin(pi)", "tan(pi/2)", "0*ln(sin(pi))", "sqrt(pi-3.14159265358979323847)"] {
        let (model, id) = objective(text);
        assert_eq!(model.graph.value(id), None, "{text}");
    }
    // Between fractions there is no doubt.
    let (model, id) = objective("sqrt(0.1-0.10000000000000000001)");
    assert!(model.graph.value(id).is_some_and(|value| value.is_empty()));
}

#[test]
fn a_model_holds_only_the_nodes_that_it_uses() {
    let model = model("constants c = exp(2); function f(t) return t^3; end variables x; y; minimize f(y);");
    let [Node::Var(1), power @ Node::Powi(_, 3)] = model.graph.nodes() else { panic!("{:?}", model.graph.nodes()) };
    assert_eq!(power.operands().map(|id| id.index()).collect::<Vec<_>>(), [0]);
}

#[test]
fn builders_find_the_nodes_of_a_model() {
    let (mut model, id) = objective("sin(x)*2");
    let (x, two) = (model.graph.variable(0), model.graph.number(2.0));
    let sine = model.graph.unary(Unary::Sin, x);
    assert_eq!(model.graph.binary(Binary::Mul, two, sine), id);
    let range = model.graph.enclose(id, &[Interval::new(0.0, 3.0)]);
    assert!(Interval::new(0.0, 2.0).is_subset(range) && range.width() < 2.001);
}

#[test]
fn display_writes_only_the_parentheses_that_are_needed() {
    for text in [
        "x - (y - 1)",
        "x/(2*y)",
        "-x^2",
        "(-x)^3",
        "(x^3)^y",
        "(-2)^x",
        "x^(-2)",
        "-(x + y)",
        "0.1*x^0.3 + pi",
        "1e-30*x",
        "atan2(y, x + 1)",
        "chi(x, 1, ln(y))",
        "[1,oo]*x",
    ] {
        assert_eq!(shown(text), text);
    }
}

#[test]
fn display_is_bounded_however_much_is_shared() {
    let mut graph = Graph::default();
    let mut id = graph.variable(0);
    for _ in 0..200 {
        id = graph.binary(Binary::Atan2, id, id);
    }
    let text = graph.display(id, &["θ"]);
    assert!(text.chars().count() == 401 && text.ends_with('…'));
}

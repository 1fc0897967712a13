//! Models at and beyond the limits.

use boxwise_interval::Interval;

use crate::{error, model, objective};

#[track_caller]
fn assert_refused(text: &str, limit: &str) {
    let message = error(text).message;
    assert!(message.contains(&format!("limit of {limit}")), "{message}");
}

/// Does all that can be done with an expression on a quarter of a browser's stack, and returns its value and slope at 1.
fn on_a_small_stack(expression: String) -> [f64; 2] {
    let work = move || {
        let (mut model, id) = objective(&expression);
        let slope = model.graph.derivative(id, 0);
        assert!(model.graph.display(slope, &["x"]).len() < 500 && model.graph.display(id, &["x"]).ends_with('…'));
        assert!(!model.graph.enclose(id, &[Interval::ONE]).is_empty());
        [id, slope].map(|id| model.graph.evaluator(id).at(&[1.0]))
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

#[test]
fn long_and_deep_expressions_need_no_stack() {
    assert_eq!(on_a_small_stack(vec!["x^2"; 100_000].join("+")), [1e5, 2e5]);
    assert_eq!(on_a_small_stack(format!("{}x{}", "(".repeat(9999), "+x)".repeat(9999))), [1e4, 1e4]);
    assert_eq!(on_a_small_stack(format!("{}x{}", "sqrt(x*".repeat(4999), ")".repeat(4999))), [1.0, 1.0]);
}

#[test]
fn file_size() {
    let text = |padding: usize| format!("variables x;{}", " ".repeat(padding));
    assert_eq!(model(&text((4 << 20) - 12)).variables.len(), 1);
    assert_refused(&text(4 << 20), "4 MB");
}

#[test]
fn nesting() {
    for opening in ["(", "-", "sin(", "[", "x^-"] {
        assert_refused(&format!("variables x; minimize {}x", opening.repeat(10_001)), "10000 levels of nesting");
    }
    let loops = |depth: usize| {
        let heads: String = (0..depth).map(|i| format!("for i{i}=1:1;")).collect();
        format!("variables x; constraints {heads} x = 0; {}", "end ".repeat(depth))
    };
    assert_eq!(model(&loops(64)).constraints.len(), 1);
    assert_refused(&loops(65), "64 levels of nesting");
}

#[test]
fn variables_and_entries() {
    assert_eq!(model("variables v[100000];").variables.len(), 100_000);
    assert_refused("variables v[100000]; x;", "100000 variables");
    assert_refused("variables x[2000000000];", "1000000 entries");
    assert_refused("variables x[2000000000][2000000000];", "1000000 entries");
    assert_refused("variables x[1e30];", "2147483648 for a size");
    assert_refused("variables v[2000]; constraints v*v' = 0; end", "1000000 entries");
    assert_refused("constants c[600000] = 1; variables x; constraints (c;c) = 0; end", "1000000 entries");
}

#[test]
fn loops_and_constraints() {
    assert_refused("variables x; constraints for i=1:1e9; x = i; end end", "1000000 passes");
    assert_refused("variables x; constraints for i=1:2000; for j=1:2000; end end end", "1000000 passes");
    assert_refused("variables x; minimize sum(i=-2e9:2e9, x);", "1000000 passes");
    assert_refused("variables v[1000]; constraints for i=1:501; v = 0; end end", "500000 constraints");
}

#[test]
fn expansion() {
    assert_refused("variables A[300][300]; constraints A*A = 0; end", "10000000 operations");
    assert_refused("variables v[5000]; constraints diff(v'*v, v) = 0; end", "10000000 operations");
    assert_refused("variables v[9000]; constraints for i=1:9000; v in [-oo,oo]; end end", "10000000 operations");
    // A loop that is bound to go past the limit is refused before it has made a million nodes.
    assert_refused(
        "variables x; constraints for i=1:900000; t = x/i + 1/i + 2/i + 3/i; end end",
        "10000000 operations",
    );
    assert_refused("variables x; minimize sum(i=1:900000, x/i + 1/i + 2/i + 3/i);", "10000000 operations");
    let doublings: String = (0..60).map(|i| format!("function f{}(t) return f{i}(f{i}(t)); end ", i + 1)).collect();
    assert_refused(&format!("function f0(t) return sin(t); end {doublings} variables x;"), "1000000 distinct");
}

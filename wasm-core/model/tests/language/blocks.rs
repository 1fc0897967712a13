//! The layout of a file, and the forms in which people save it.

use boxwise_interval::Interval;
use boxwise_model::Sense;

use crate::{assert_warns, constraints, model, names};

#[test]
fn every_block_is_read_in_order() {
    let text = "constants n = 2; r = 1.5; *k in 3;
        function sq(t) return t^2; end
        variables p[n] in [-3,3]; q;
        function twice(t) return 2*t end
        minimize sq(p(1)) + q
        constraints p(1) + p(2) = r;
        twice(q) >= k end";
    let model = model(text);
    assert_eq!(names(&model), ["p(1)", "p(2)", "q"]);
    assert_eq!(model.variables[1].domain, Interval::new(-3.0, 3.0));
    assert_eq!(model.variables[2].domain, Interval::ENTIRE);
    assert_eq!(model.graph.evaluator(model.objectives[0].expression).at(&[3.0, 0.0, 1.0]), 10.0);
    assert_eq!(constraints(text), ["p(1) + p(2) - 1.5 = 0", "3 - 2*q <= 0"]);
    assert_eq!(model.constraints.iter().map(|constraint| constraint.line).collect::<Vec<_>>(), [6, 7]);
    assert!(model.warnings.is_empty());
}

#[test]
fn untidy_forms_mean_the_same() {
    for text in [
        "variables x in [-2,2]; constraints 2*x^2-1 <= 0; end",
        "Constants Variables x in [-2,2]; Constraints 2*x^2-1 <= 0; End",
        "VARIABLES x IN [-2,2] cOnStRaInTs 2*x**2-1 <= 0 eNd;",
        "variables x in [-2,2];; constraints 2*x^2-1 <= 0;",
        "variables x in [-2,2], constraints (2*x^2-1 <= 0); end; end",
        "\u{feff}variables\tx ∈ [−2,2];\u{a0}constraints 2·x^2 − 1 ≤ 0;\u{200b} end\u{1a}",
        "variables x in [–2,+2]; constraints 0 ≥ 2×x^2 − 1; end",
        "# a\rvariables // b\rx in [-2,2]; /* c\r\n **/ constraints 2*x^2-1 <= 0; end // d",
    ] {
        assert_eq!(constraints(text), ["2*x^2 - 1 <= 0"], "{text}");
        assert_eq!(model(text).variables[0].domain, Interval::new(-2.0, 2.0), "{text}");
    }
}

#[test]
fn every_line_ending_counts_once() {
    for ending in ["\n", "\r", "\r\n"] {
        let text = ["variables x;", "", "constraints", "x = 1;", "end"].join(ending);
        assert_eq!(model(&text).constraints[0].line, 4);
    }
}

#[test]
fn objectives_keep_their_order_and_sense() {
    let model = model("variables x; minimize x^2; maximize x; Maximize -x end");
    let senses: Vec<Sense> = model.objectives.iter().map(|objective| objective.sense).collect();
    assert_eq!(senses, [Sense::Minimize, Sense::Maximize, Sense::Maximize]);
    assert_eq!(model.graph.display(model.objectives[1].expression, &["x"]), "x");
}

#[test]
fn names_that_ibex_leaves_free_stay_free() {
    let text = "constants Pi = 3; e = 2; variables In in [0,1]; maximize; log; X; x; θ_1;
        constraints In*Pi = maximize; log = e*X; x in [-oo,0]; θ_1 = 0; end";
    assert_eq!(names(&model(text)), ["In", "maximize", "log", "X", "x", "θ_1"]);
    assert_eq!(constraints(text), ["3*In - maximize = 0", "log - 2*X = 0", "x <= 0", "θ_1 = 0"]);
}

#[test]
fn a_comma_gives_the_domain_to_the_last_name_only() {
    let text = "variables a,b in [0,1];";
    let domains: Vec<Interval> = model(text).variables.iter().map(|variable| variable.domain).collect();
    assert_eq!(domains, [Interval::ENTIRE, Interval::new(0.0, 1.0)]);
    assert_warns(text, "Line 1: only `b` gets this domain, and `a` is unbounded");
    assert!(model("variables a in [0,1], b in [0,1], c, d;").warnings.is_empty());
}

#[test]
fn warnings_are_few_and_in_order() {
    assert_warns("variables x; constraints for i=1:50; x < i; end end", "strict");
    let warnings = model(&format!("variables x; constraints\nt = x;\n{}", "x < 1;\n".repeat(2000))).warnings;
    assert_eq!(warnings.len(), 21);
    assert!(warnings[0].starts_with("Line 2: `t`") && warnings[1].starts_with("Line 3: the strict"));
    assert_eq!(warnings[20], "Further warnings are not shown.");
}

#[test]
fn the_manual_opens_with_a_model() {
    let manual = include_str!("../../../../docs/language.md");
    let model = model(manual.split("```").nth(1).unwrap().trim_start().strip_prefix("minibex").unwrap());
    assert_eq!((model.variables.len(), model.objectives.len(), model.constraints.len()), (2, 1, 2));
    assert!(model.warnings.is_empty());
}

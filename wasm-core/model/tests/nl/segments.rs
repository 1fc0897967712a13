use boxwise_interval::Interval;
use boxwise_model::nl::{is_nl, with_objective};
use boxwise_model::{Class, Sense, highlight};

use crate::*;

#[test]
fn pyomo_s_file_has_its_range_integers_and_defined_variable() {
    let model = model(WORKSHOP);
    assert_eq!(constraints(&model)[4..], ["integer(v1)", "integer(v2)", "integer(v3)", "integer(v4)"]);
    let value = |id| model.graph.evaluator(id).at(&[2.0, 4.0, 3.0, 1.0, 10.0]);
    let residuals: Vec<f64> = model.constraints[..4].iter().map(|constraint| value(constraint.expression)).collect();
    assert_eq!(residuals, [1.0 - 13.0, 13.0 - 12.25, 4.0 - 9.0, 7.0 - 20.0]);
    assert!((value(model.objectives[0].expression) - 17.0).abs() < 1e-12);
    assert_eq!(model.objectives[0].sense, Sense::Maximize);
    assert_eq!(WORKSHOP.lines().nth(model.constraints[2].line as usize - 1), Some("C1"));
}

#[test]
fn every_kind_of_bound() {
    let rows: String = (0..7).map(|row| format!("C{row}|v{row}|")).collect();
    let bounds = "0 1 2|1 2|2 1|3|4 5|0 5 5.0|0 -Infinity +inf";
    let model = model(&file("7 7 0", 0, &format!("{rows}r|{bounds}|b|{bounds}")));
    let expected = ["1 - v0 <= 0", "v0 - 2 <= 0", "v1 - 2 <= 0", "1 - v2 <= 0", "v4 - 5 = 0", "v5 - 5 = 0"];
    assert_eq!(constraints(&model), expected);
    let domains: Vec<String> = model.variables.iter().map(|variable| variable.domain.to_string()).collect();
    assert_eq!(domains, ["[1, 2]", "[-inf, 2]", "[1, inf]", "[-inf, inf]", "[5, 5]", "[5, 5]", "[-inf, inf]"]);
    assert!(model.variables.iter().all(|variable| variable.inner == variable.domain));
}

#[test]
fn a_domain_is_the_one_that_minibex_gives() {
    let (own, twin) =
        (model(&file("2 0 0", 0, "b|0 -0.1 0.3|4 0.1")), model("variables x in [-0.1,0.3]; y in [0.1,0.1];"));
    for (own, twin) in own.variables.iter().zip(&twin.variables) {
        assert_eq!((own.domain, own.inner), (twin.domain, twin.inner));
    }
    assert!(model(&file("1 0 0", 0, "b|0 2 1")).warnings[0].contains("nothing is feasible"));
}

#[test]
fn integers_end_each_group_of_variables() {
    let text = format!("g3 1 1 0|10 0 0 0 0|0 0|0 0|4 6 2|0 0 0 1|1 2 1 1 1|0 0|0 0|0 0 0 0 0|b{}", "|3".repeat(10));
    let model = model(&text.replace('|', "\n"));
    assert_eq!(constraints(&model), [1, 3, 5, 7, 8, 9].map(|index| format!("integer(v{index})")));
    let bounded: Vec<_> = (0..10).filter(|&index| model.variables[index].domain != Interval::ENTIRE).collect();
    assert_eq!((bounded, model.variables[7].domain), (vec![7], Interval::new(0.0, 1.0)));
}

#[test]
fn defined_variables_stay_shared() {
    let doublings: String = (0..500).map(|at| format!("V{} 1 0|{at} 1|o15|v{at}|", at + 1)).collect();
    let model = model(&file("1 0 1", 500, &format!("{doublings}O0 0|v500|b|3")));
    assert_eq!(model.graph.nodes().len(), 1001);
    assert_eq!(model.graph.evaluator(model.objectives[0].expression).at(&[1.0]), 2_f64.powi(500));
}

#[test]
fn hints_leave_the_model_as_it_is() {
    let hinted = WORKSHOP.replace("x0\n", "S4 1 scaling_factor\n0 2.5\nd1\n0 1\nx1\n0 4\n");
    assert_eq!(constraints(&model(&hinted)), constraints(&model(WORKSHOP)));
}

#[test]
fn one_objective_of_several_is_kept() {
    let text = file("2 0 2", 0, "O0 0|v0|O1 1|o41|v1|b|3|3|G0 1|1 3|G1 1|0 2");
    let objectives = |text: &str| {
        let model = model(text);
        let shown =
            model.objectives.iter().map(|own| (own.sense, model.graph.evaluator(own.expression).at(&[1.0, 0.0])));
        shown.collect::<Vec<_>>()
    };
    let (first, second) = ((Sense::Minimize, 1.0), (Sense::Maximize, 2.0));
    assert_eq!(objectives(&text), [first, second]);
    assert_eq!(objectives(&with_objective(&text, Some(0))), [first]);
    assert_eq!(objectives(&with_objective(&text, Some(1))), [second]);
    assert_eq!(objectives(&with_objective(&text, None)), [(Sense::Minimize, 0.0)]);
    let (free, whole) = (model(&with_objective(WORKSHOP, None)), model(WORKSHOP));
    assert_eq!(constraints(&free)[2..], constraints(&whole)[2..]);
}

#[test]
fn line_endings_and_blanks_do_not_matter() {
    let plain = constraints(&model(WORKSHOP));
    for ending in ["\r\n", "\r", " \t\n\n", "\n  "] {
        let text = format!("\u{feff}\n# a note\n{}", WORKSHOP.trim_end().replace('\n', ending));
        assert_eq!(constraints(&model(&text)), plain, "{ending:?}");
    }
}

#[test]
fn a_title_is_no_header() {
    assert!(!["g1\n3 6\n2 1 2", "b3\n1 2 3", "g\n1 2", "bay 4", "g3 bays of 4", ""].into_iter().any(is_nl));
    assert!(is_nl("g3 1 1 0") && is_nl(&WORKSHOP.replacen("g3 1 1 0", "g", 1)));
}

#[test]
fn an_editor_colours_each_kind_of_line() {
    let text = "g3 1 1 0 # é\nO0 0\no2\nn-1.5\nv0\t#x";
    let tokens: Vec<_> = highlight(text).into_iter().map(|token| (&text[token.span], token.class)).collect();
    let kinds = [("O0", Class::Keyword), ("0", Class::Number), ("o2", Class::Function), ("n-1.5", Class::Number)];
    assert_eq!(
        tokens[4..],
        [&[("# é", Class::Comment)], &kinds[..], &[("v0", Class::Name), ("#x", Class::Comment)]].concat()
    );
}

#[test]
fn bounds_that_cross_by_less_than_a_float_leave_nothing() {
    let bounded = |bounds: &str| model(&file("1 0 1", 0, &format!("O0 0|v0|b|0 {bounds}")));
    for bounds in ["2.00000000000000000001 2", "0.30000000000000000001 0.3", "1e-400 0"] {
        let model = bounded(bounds);
        assert!(model.variables[0].domain.is_empty() && model.warnings[0].contains("no value"), "{bounds}");
    }
    // Too small for exact arithmetic, so the search must decide.
    assert_eq!(constraints(&bounded("1e-99999 0")).len(), 2);
    let ends = bounded("0.3 0.3").graph.exact_ends(0);
    assert!(ends[0].is_some() && ends[0] == ends[1]);
    assert!(boxwise_model::parse(&file("1 0 1", 0, "O0 0|v0|b|0 0 1e400")).unwrap_err().message.contains("finite"));
}

#[test]
fn a_cube_root_of_what_may_be_negative_warns() {
    let warnings = model(&file("1 0 1", 0, "O0 0|o5|v0|n0.3333333333333333|b|3")).warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("cbrt(u)"), "{warnings:?}");
}

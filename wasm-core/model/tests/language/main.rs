//! Minibex and its expression graph, as docs/language.md describes them.

mod arrays;
mod blocks;
mod constraints;
mod derivatives;
mod errors;
mod functions;
mod graph;
mod highlight;
mod intervals;
mod limits;
mod numbers;
mod pasted;
mod properties;
mod typed;

use boxwise_interval::Interval;
use boxwise_model::{Id, Model, ParseError, Relation, parse};

#[track_caller]
fn model(text: &str) -> Model {
    parse(text).unwrap_or_else(|error| panic!("{error}\nin {text:.300}"))
}

#[track_caller]
fn error(text: &str) -> ParseError {
    parse(text).err().unwrap_or_else(|| panic!("no error in {text:.300}"))
}

/// A model over `x` and `y`, and its objective.
#[track_caller]
fn objective(expression: &str) -> (Model, Id) {
    let model = model(&format!("variables x; y; minimize {expression};"));
    let id = model.objectives[0].expression;
    (model, id)
}

#[track_caller]
fn at(expression: &str, x: f64, y: f64) -> f64 {
    let (model, id) = objective(expression);
    model.graph.evaluator(id).at(&[x, y])
}

/// The enclosure of an expression that folds to a constant.
#[track_caller]
fn constant(expression: &str) -> Interval {
    let (model, id) = objective(expression);
    model.graph.value(id).unwrap_or_else(|| panic!("{expression} is not folded"))
}

fn names(model: &Model) -> Vec<&str> {
    model.variables.iter().map(|variable| variable.name.as_str()).collect()
}

/// Each constraint as text.
#[track_caller]
fn constraints(text: &str) -> Vec<String> {
    let model = model(text);
    let shown = model.constraints.iter().map(|constraint| {
        let expression = model.graph.display(constraint.expression, &names(&model));
        match constraint.relation {
            Relation::Zero => format!("{expression} = 0"),
            Relation::NonPositive => format!("{expression} <= 0"),
            Relation::Integer => format!("integer({expression})"),
        }
    });
    shown.collect()
}

/// The value of each constraint's expression at a point.
#[track_caller]
fn residuals(text: &str, point: &[f64]) -> Vec<f64> {
    let model = model(text);
    model.constraints.iter().map(|constraint| model.graph.evaluator(constraint.expression).at(point)).collect()
}

#[track_caller]
fn assert_warns(text: &str, words: &str) {
    let warnings = model(text).warnings;
    assert!(warnings.len() == 1 && warnings[0].contains(words), "{text} gives {warnings:?}");
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64, what: &str) {
    assert!((actual - expected).abs() <= tolerance * (1.0 + expected.abs()), "{what} is {actual}, not {expected}");
}

//! AMPL's `.nl` format, as docs/ampl.md describes it. The fixtures are Pyomo's output for a model of our own.

mod expressions;
mod names;
mod refusals;
mod segments;

use boxwise_model::{Model, Relation, parse};

const WORKSHOP: &str = include_str!("fixtures/workshop.nl");

#[track_caller]
fn model(text: &str) -> Model {
    parse(text).unwrap_or_else(|error| panic!("{error}\nin {text:.600}"))
}

/// A file with these counts of variables, constraints and objectives, and of defined variables. In its segments, `|`
/// stands for a line break.
fn file(sizes: &str, defined: usize, segments: &str) -> String {
    format!("g3 1 1 0|{sizes} 0 0|0 0|0 0|0 0 0|0 0 0 1|0 0 0 0 0|0 0|0 0|{defined} 0 0 0 0|{segments}|")
        .replace('|', "\n")
}

/// A file that minimises an expression, whose lines are its words, over two free variables.
fn minimising(expression: &str) -> String {
    file("2 0 1", 0, &format!("O0 0|{}|b|3|3", expression.replace(' ', "|")))
}

fn names(model: &Model) -> Vec<&str> {
    model.variables.iter().map(|variable| variable.name.as_str()).collect()
}

/// Each constraint as text.
fn constraints(model: &Model) -> Vec<String> {
    let shown = model.constraints.iter().map(|constraint| {
        let expression = model.graph.display(constraint.expression, &names(model));
        match constraint.relation {
            Relation::Zero => format!("{expression} = 0"),
            Relation::NonPositive => format!("{expression} <= 0"),
            Relation::Integer => format!("integer({expression})"),
        }
    });
    shown.collect()
}

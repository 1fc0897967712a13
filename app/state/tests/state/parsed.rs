//! Models as they come from the worker that parses them.

use boxwise_core::model::{Model, parse};
use boxwise_core::search::pareto::Objectives;
use boxwise_core::{Job, Kind};

use crate::{job, parsed};

/// All that the views read of a model. The debug form of a float has every digit.
fn contents(model: &Model) -> String {
    format!("{:?}", (model.graph.nodes(), &model.variables, &model.objectives, &model.constraints, &model.warnings))
}

#[test]
fn every_sort_of_node_and_constraint_arrives_as_it_was_parsed() {
    let input = "variables x in [0.1, 0.1], y, z[2] in [-oo, 3];
        maximize atan2(x, y) / 0.3 + pi;
        constraints y^-3 + y^0.7 + x^y <= chi(x, z(1), 1e400); integer(min(x, atanh(z(2)))); -y = sqr(x); end";
    let model = parsed(&job(input, &[])).model.unwrap();
    assert_eq!(contents(&model), contents(&parse(input).unwrap()));
}

#[test]
fn a_trade_off_arrives_with_its_objectives_and_the_system_that_is_searched() {
    let input = "variables t in [0,2]; minimize t^2; maximize (t-2)^2;";
    let (arrived, objectives) = (parsed(&job(input, &[])), Objectives::of(&parse(input).unwrap()).unwrap());
    assert_eq!(arrived.check.summary, "1 variable, 2 objectives");
    assert_eq!(contents(&arrived.objectives.unwrap().model), contents(&objectives.model));
    assert_eq!(contents(&arrived.model.unwrap()), contents(&objectives.system()));
}

#[test]
fn a_model_that_is_no_trade_off_has_its_size_and_the_reason() {
    let arrived = parsed(&Job { kind: Kind::Pareto, ..job("variables t in [0,2]; minimize t^2;", &[]) });
    assert_eq!(arrived.check.summary, "1 variable, 0 constraints");
    assert!(arrived.check.error.unwrap().message.contains("one objective") && arrived.model.is_none());
}

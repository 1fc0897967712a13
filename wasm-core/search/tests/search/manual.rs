//! The manual's tables of operators say what the registry says.

use boxwise_search::registry::{
    BISECTORS, BOUNDERS, CONTRACTORS, ENCLOSURES, FRONT_SELECTIONS, PRECONDITIONERS, SCHEDULES, SELECTIONS,
};

#[test]
fn every_operator_has_its_row() {
    let manual = include_str!("../../../../docs/operators.md");
    for operator in [CONTRACTORS, BISECTORS, BOUNDERS, SELECTIONS, FRONT_SELECTIONS].concat() {
        let row = format!("| `{}` | {} |", operator.name, operator.description);
        assert!(manual.contains(&row), "docs/operators.md lacks the row\n{row}");
    }
}

#[test]
fn every_method_and_parameter_has_its_row() {
    let manual = include_str!("../../../../docs/methods.md");
    let methods = [ENCLOSURES, PRECONDITIONERS, SCHEDULES].concat();
    let parameters = [CONTRACTORS, BOUNDERS, SCHEDULES].concat().into_iter().flat_map(|operator| operator.parameters);
    let rows = methods.iter().map(|own| format!("| `{}` | {} |", own.name, own.description));
    for row in rows.chain(parameters.map(|own| format!("| `{}={}` | {} |", own.name, own.default, own.description))) {
        assert!(manual.contains(&row), "docs/methods.md lacks the row\n{row}");
    }
}

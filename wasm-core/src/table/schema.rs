//! The fields of an [`Answer`](crate::Answer), for the API's description.

use serde_json::{Value, json};

use crate::Kind;
use crate::kind::schema::{bound, choice, intervals, list, record, typed};
use crate::settings::STEERING;

pub fn answer() -> Value {
    let objects = |description| list(json!({"type": "object"}), description);
    let side = json!({"oneOf": [bound(), list(list(bound(), "A vector"), "pareto: a bound set")]});
    let solution = json!({"type": "object", "required": ["verdict", "box"], "properties": {
        "verdict": choice(&["unique", "inner", "boundary", "unknown", "pending"]),
        "box": intervals("[lo, hi] for each variable"),
    }});
    let point =
        json!({"type": ["array", "null"], "items": {"type": "number"}, "description": "optimize: the best point"});
    let integers = |description| list(json!({"type": "integer"}), description);
    Value::from_iter([
        ("status", choice(&["complete", "optimal", "feasible", "infeasible", "unbounded", "imprecise", "limit"])),
        ("variables", list(json!({"type": "string"}), "solve, optimize, pareto: the names, in declaration order")),
        ("boxes", list(solution, "solve: together they hold every solution")),
        ("lower", side.clone()),
        ("upper", side),
        ("point", point),
        ("point_box", intervals("optimize: [lo, hi] for each variable; it holds an exactly feasible point")),
        ("objectives", objects("pareto: each name, and whether to maximize it")),
        ("points", objects("pareto: feasible and mutually non-dominated, each with objectives, point and node")),
        ("segments", objects("pareto: feasible segments, each with the objectives and points at its ends")),
        ("gap", bound()),
        ("eps", typed("number", "pareto: the gap that was asked for")),
        ("scale", list(json!({"type": "number"}), "pareto: the gap's unit in each objective")),
        ("steering", list(record(STEERING, Kind::Pareto.name()), "pareto: how the search was steered")),
        ("focus", typed("object", "pareto: the gap and scale within the focus")),
        ("reference", typed("object", "pareto: the least miss of the reference point, and the best solution")),
        ("height", typed("integer", "bay: the height limit")),
        ("stacks", list(integers("A stack's containers, from the ground up"), "bay: the bay before any move")),
        ("moves", list(integers("[from, to], counted from 0"), "bay: the plan")),
        ("lower_bound", typed("integer", "bay: no plan has fewer moves")),
    ])
}

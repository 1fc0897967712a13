//! Plans as files.

use boxwise_core::bay::Method;
use serde_json::json;

use super::{Replay, Trace, words};
use crate::csv::Csv;

/// A row for each move. Stacks count from 1, as on the page.
pub fn csv(replay: &Replay) -> String {
    let mut csv = Csv::headed("move,container,from_stack,to_stack,type,phase,reason");
    for (number, step) in (1..).zip(&replay.steps) {
        let ((from, to), phase) = (step.stacks.ends(), if step.fills { "fill" } else { "reduce" });
        csv.count(number).whole(step.container).count(from as u64 + 1).count(to as u64 + 1);
        csv.word(step.kind()).word(phase).text(&step.reason()).end_row();
    }
    csv.finish()
}

/// A row for each plan that a search has found.
pub fn plans_csv(trace: &Trace, method: Method) -> String {
    let mut csv = Csv::headed("found_by,moves,at_node");
    for plan in &trace.plans {
        csv.text(&words::source(plan.source, method)).count(plan.moves.len() as u64).count(plan.nodes).end_row();
    }
    csv.finish()
}

/// The bay and its moves. Stacks count from 0, as in an outcome.
pub fn json(replay: &Replay) -> String {
    let each =
        |part: fn(&boxwise_core::bay::Step) -> serde_json::Value| replay.steps.iter().map(part).collect::<Vec<_>>();
    let plan = json!({
        "height": replay.bay.height(),
        "stacks": replay.bay.stacks(),
        "moves": each(|step| json!(step.stacks)),
        "containers": each(|step| json!(step.container)),
        "types": each(|step| json!(step.kind())),
    });
    format!("{plan}\n")
}

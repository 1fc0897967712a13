//! The facts of a run that a lesson can quote, such as `nodes`, `node 4 left x` or `move 2 container`.
//!
//! docs/lessons.md lists them. Each function here gives none for words that name no fact of this run.

use boxwise_core::bay::trace::Fate as Outlook;
use boxwise_core::question::Enclose;
use boxwise_core::search::Verdict;
use boxwise_core::search::pareto::{Front, Point};
use boxwise_core::search::trace::Fate;
use boxwise_core::{Answer, Interval};

use super::Value;
use super::value::parse_number;
use crate::Recording;
use crate::bay::{MoveList, Replay, words};
use crate::search::Tree;
use crate::search::report::removed;

/// The item that a word names, counted from 1.
fn nth<'a, T>(items: &'a [T], word: &str) -> Option<&'a T> {
    items.get(word.parse::<usize>().ok()?.checked_sub(1)?)
}

fn variable(tree: &Tree, name: &str) -> Option<usize> {
    tree.start.as_ref()?.variables.iter().position(|other| other == name)
}

/// The value of a fact of a finished run.
pub(super) fn look_up(recording: &Recording, words: &[&str]) -> Option<Value> {
    let (outcome, tree) = (recording.outcome.as_ref()?, &recording.search);
    let side = |bounds: &[Interval], name| bounds.get(variable(tree, name)?).copied().map(Value::Interval);
    match (&outcome.answer, words) {
        (_, ["nodes"]) => Some(Value::Whole(outcome.nodes as i64)),
        (Answer::Bay(answer), _) => of_bay(recording, answer, words),
        (_, ["node", id, rest @ ..]) => of_node(tree, tree.place(id.parse().ok()?)?, rest),
        (_, ["discarded"]) if tree.order.len() == tree.length() => Some(Value::count(
            tree.nodes.iter().filter_map(|node| node.fate.as_ref()).filter(|&own| fate(own) == "discarded").count(),
        )),
        (Answer::Solve(answer), ["solutions"]) => {
            Some(Value::count(answer.boxes.iter().filter(|found| found.verdict == Verdict::Unique).count()))
        }
        (Answer::Solve(answer), ["undecided"]) => {
            Some(Value::count(answer.boxes.iter().filter(|found| found.verdict == Verdict::Unknown).count()))
        }
        (Answer::Solve(answer), ["box", index, name]) => side(&nth(&answer.boxes, index)?.bounds, *name),
        (Answer::Optimize(answer), ["optimum"]) => Some(Value::Interval(Interval::new(answer.lower, answer.upper))),
        (Answer::Optimize(answer), ["best", name]) => {
            answer.point.as_ref()?.get(variable(tree, name)?).copied().map(Value::Number)
        }
        (Answer::Optimize(_), ["after", done, "best"]) => {
            let done: usize = done.parse().ok()?;
            let cost = tree.incumbents.iter().rev().find(|(turn, _)| *turn < done)?.1.cost;
            Some(if tree.maximizes() { Value::Lower(cost) } else { Value::Upper(cost) })
        }
        (Answer::Pareto(front), _) => of_front(front, words),
        _ => None,
    }
}

fn fate(fate: &Fate) -> &'static str {
    match fate {
        Fate::Split { .. } => "split",
        Fate::Empty { .. } | Fate::Pruned => "discarded",
        Fate::Duplicate => "duplicate",
        Fate::Kept(Verdict::Unique) => "unique",
        Fate::Kept(Verdict::Inner) => "inner",
        Fate::Kept(Verdict::Boundary) => "boundary",
        Fate::Kept(Verdict::Unknown | Verdict::Pending) => "undecided",
    }
}

fn of_node(tree: &Tree, place: usize, words: &[&str]) -> Option<Value> {
    let node = &tree.nodes[place];
    let side = |bounds: Option<&[Interval]>, name| {
        let variable = variable(tree, name)?;
        Some(Value::Interval(bounds.map_or(Some(Interval::EMPTY), |bounds| bounds.get(variable).copied())?))
    };
    let detail = node.detail.as_ref();
    match *words {
        ["fate"] => Some(Value::Words(fate(node.fate.as_ref()?).to_owned())),
        ["split"] => {
            let Some(Fate::Split { variable, .. }) = node.fate else { return None };
            tree.start.as_ref()?.variables.get(variable).cloned().map(Value::Words)
        }
        ["cost"] => detail?.cost.map(Value::Interval),
        ["score", name] => detail?.scores.get(variable(tree, name)?).copied().map(Value::Number),
        ["removed"] => {
            Some(Value::Share(detail?.cuts.last().map_or(Some(0.0), |cut| Some(removed(&detail?.before, cut)))?))
        }
        ["left", name] => side(detail?.cuts.last().map_or(Some(&detail?.before[..]), |cut| cut.after.as_deref()), name),
        ["call", call, name] => side(detail?.cuts.get(call.parse::<usize>().ok()?)?.after.as_deref(), name),
        [name] => side(Some(&detail?.before), name),
        _ => None,
    }
}

fn of_front(front: &Front, words: &[&str]) -> Option<Value> {
    let names = front.objectives.iter().map(|objective| &objective.name).chain(&front.variables);
    let column = |name: &str| names.clone().position(|other| other == name);
    let at = |point: &Point, column: usize| {
        point.objectives.iter().chain(&point.point).nth(column).copied().unwrap_or(f64::NAN)
    };
    match *words {
        ["points"] => Some(Value::count(front.points.len())),
        ["gap"] => Some(Value::Upper(front.gap)),
        ["extent", name] => {
            let column = column(name)?;
            let values = front.points.iter().map(|point| Interval::point(at(point, column)));
            Some(Value::Interval(values.fold(Interval::EMPTY, Interval::hull)))
        }
        ["best", goal, "with", name, relation @ ("<=" | ">="), limit] => {
            let (goal, column, limit) = (column(goal)?, column(name)?, parse_number(limit)?);
            let sign = *front.signs().get(goal)?;
            let is_allowed =
                |point: &&Point| if relation == "<=" { at(point, column) <= limit } else { at(point, column) >= limit };
            // Along a segment, the best that is allowed lies at an end or on the limit.
            let on_limit = front.segments.iter().filter_map(|segment| {
                let [from, to] = [0.0, 1.0].map(|share| at(&segment.at(share), column) - limit);
                (from * to < 0.0).then(|| at(&segment.at(from / (from - to)), goal))
            });
            let values = front.points.iter().filter(is_allowed).map(|point| at(point, goal)).chain(on_limit);
            values.min_by(|a, b| (sign * a).total_cmp(&(sign * b))).map(Value::Number)
        }
        _ => None,
    }
}

fn of_bay(recording: &Recording, answer: &boxwise_core::bay::Answer, words: &[&str]) -> Option<Value> {
    let replay = Replay::new(&MoveList { method: answer.method, ..MoveList::new(&answer.bay, &answer.moves, "") });
    let (trace, said) = (&recording.bay, |words: &str| Some(Value::Words(words.to_owned())));
    let level = |word| nth(&trace.passes.get(trace.default_pass())?.levels, word);
    let count = match *words {
        ["moves"] => answer.moves.len(),
        ["moves", kind @ ("BG" | "BB" | "GB" | "GG")] => replay.steps.iter().filter(|step| step.kind() == kind).count(),
        ["bound"] => answer.lower_bound,
        ["bad"] => answer.bay.badly_placed(),
        ["after", done, "bad"] => *replay.badly_placed().get(done.parse::<usize>().ok()?)?,
        ["move", index, what] => {
            let step = nth(&replay.steps, index)?;
            match what {
                "container" => return Some(Value::Whole(step.container)),
                "from" => usize::from(step.stacks.from) + 1,
                "to" => usize::from(step.stacks.to) + 1,
                "type" => return said(step.kind()),
                "phase" => return said(if step.fills { "fill" } else { "reduce" }),
                "reason" => return said(&step.reason()),
                _ => return None,
            }
        }
        ["level", index, "candidates"] => level(index)?.totals.iter().sum::<u64>() as usize,
        ["level", index, "layouts"] => {
            let totals = level(index)?.totals;
            (totals.iter().sum::<u64>() - totals[Outlook::Duplicate as usize]) as usize
        }
        ["level", index, "kept"] => level(index)?.totals[Outlook::Kept as usize] as usize,
        ["level", index, "duplicates"] => level(index)?.totals[Outlook::Duplicate as usize] as usize,
        ["level", index, "best"] => level(index)?.best,
        ["level", index, "candidate", place, what] => {
            let candidate = nth(&level(index)?.candidates, place)?;
            match what {
                "score" => candidate.score?,
                "rest" => candidate.score?.checked_sub(candidate.moves.len())?,
                "fate" => return said(words::fate(candidate.fate)),
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(Value::count(count))
}

/// The question behind `enclose EXPRESSION`, on the box that a node received or else on the whole domain.
pub(super) fn enclosure(tree: &Tree, expression: &str, node: Option<&str>) -> Option<Enclose> {
    let start = tree.start.as_ref()?;
    let bounds = match node {
        Some(id) => &tree.nodes[tree.place(id.trim().parse().ok()?)?].detail.as_ref()?.before,
        None => &start.domain,
    };
    let mut question = Enclose { expression: expression.to_owned(), variables: Vec::new() };
    for (index, (name, side)) in
        start.variables.iter().zip(bounds).enumerate().filter(|(_, (name, _))| expression.contains(*name))
    {
        // An entry of an array, such as x(2), cannot be declared by itself.
        let alias = if name.contains(['(', '[']) { format!("entry_{index}") } else { name.clone() };
        question.expression = renamed(&question.expression, name, &alias);
        question.variables.push(alias + "=" + &format!("[{:?},{:?}]", side.lo(), side.hi()).replace("inf", "oo"));
    }
    Some(question)
}

/// An expression with another name in place of one, except where that ends a longer name.
fn renamed(expression: &str, name: &str, alias: &str) -> String {
    let mut parts = expression.split(name);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let is_within = text.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        text + if is_within { name } else { alias } + part
    })
}

//! A search by hand in words: its answer, what the last move did, the solver's advice, and the score.

use boxwise_core::model::{Model, Relation};
use boxwise_core::question::Played;
use boxwise_core::search::hand::{Effect, Move, Waiting};
use boxwise_core::search::trace::{Cut, Fate};
use boxwise_core::search::{Status, Verdict};
use boxwise_core::{Answer, Interval, Outcome, Settings};

use crate::numbers::{about, compact, count, counted, digits_for, down, interval, percent, up};
use crate::search::report::removed;
use crate::search::strategy::{bare, title};
use crate::search::{Scene, contractor_title, words};
use crate::{Words, sentence, sentences};

/// The most variables whose new ranges a sentence gives.
const MAX_RANGES: usize = 3;

/// What the moves have proved.
pub fn answer(played: &Played, model: &Model, settings: &Settings) -> Option<Words> {
    let mut words = match &played.outcome.answer {
        Answer::Solve(solutions) => words::solutions(solutions, model, true),
        Answer::Optimize(optimum) => words::optimum(optimum, model, settings, true),
        _ => return None,
    };
    if !is_complete(&played.outcome) && !played.waiting.is_empty() {
        let waiting = counted(played.waiting.len() as u64, "node waits", "nodes wait");
        words.detail = format!("{waiting}. Whatever you do, no move can lose a solution or prove a false one.");
    }
    Some(words)
}

fn is_complete(outcome: &Outcome) -> bool {
    match &outcome.answer {
        Answer::Solve(solutions) => solutions.status != Status::Limit,
        Answer::Optimize(optimum) => optimum.status != Status::Limit,
        _ => false,
    }
}

/// A waiting node in the menu.
pub fn label(scene: &Scene, node: &Waiting) -> String {
    let branch = scene.tree.place(node.id).and_then(|place| scene.tree.branch(place));
    let place = branch.map_or("the root".to_owned(), |(variable, at, upper)| {
        format!("{} {} {}", scene.name(variable), if upper { '≥' } else { '≤' }, about(at, 4))
    });
    let bound = match scene.tree.maximizes() {
        _ if !node.bound.is_finite() => String::new(),
        true => format!(" · cost ≤ {}", up(node.bound, 4)),
        false => format!(" · cost ≥ {}", down(node.bound, 4)),
    };
    format!("Node {} · {place}{bound}", node.id)
}

/// A range with the digits that its width needs.
pub fn range(range: Interval) -> String {
    interval(range, digits_for(range, 4, 10))
}

fn listed(mut parts: Vec<String>) -> String {
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

/// The box that a move's contractors left, and the share of the volume that they removed, if they changed it.
fn shrunk(effect: &Effect) -> Option<(&[Interval], f64)> {
    let cut: &Cut = effect.cuts.last()?;
    let after = cut.after.as_deref().filter(|after| *after != effect.before)?;
    Some((after, removed(&effect.before, cut).max(f64::MIN_POSITIVE)))
}

/// What is done to a node, as a verb in the past and in the infinitive, and the rest of the clause.
fn ending(scene: &Scene, fate: &Fate, node: &str) -> ([&'static str; 2], String) {
    const PROVE: [&str; 2] = ["proved", "prove"];
    const KEEP: [&str; 2] = ["kept", "keep"];
    match *fate {
        Fate::Split { variable, at, .. } => {
            (["split"; 2], format!("{node} at {} = {}", scene.name(variable), about(at, 6)))
        }
        Fate::Empty { .. } if scene.optimizes() => (PROVE, format!("that {node} holds no better feasible point")),
        Fate::Empty { .. } => (PROVE, format!("that {node} holds no solution")),
        Fate::Pruned => (["pruned", "prune"], format!("{node}, as it cannot beat the best point by more than the gap")),
        Fate::Duplicate => (PROVE, format!("that {node} can hold only a solution that is already known")),
        // The root may lie a rounding error outside the node, so nothing is claimed of the node's own box.
        Fate::Kept(Verdict::Unique) => (PROVE, format!("one solution, and that {node} holds no other")),
        Fate::Kept(Verdict::Inner) => (KEEP, format!("{node}, proved to be filled or crossed by solutions")),
        Fate::Kept(Verdict::Boundary) => (KEEP, format!("{node} as lying on an edge")),
        Fate::Kept(_) => (KEEP, format!("{node} as undecided")),
    }
}

/// All that the solver does in one node. `tense` is 0 for the past, and 1 for the infinitive.
fn turn(scene: &Scene, effect: &Effect, tense: usize) -> String {
    let mut titles = Vec::new();
    for title in effect.cuts.iter().map(|cut| contractor_title(scene.tree, cut.contractor).to_owned()) {
        titles.extend((!titles.contains(&title)).then_some(title));
    }
    let clauses = [
        (!titles.is_empty()).then(|| (["called", "call"], listed(titles))),
        shrunk(effect).map(|(_, share)| (["cut"; 2], format!("{} away", percent(share)))),
        effect.point.map(|cost| (["found", "find"], format!("a point that costs about {}", about(cost.mid(), 6)))),
        effect.fate.as_ref().map(|fate| ending(scene, fate, "it")),
    ];
    let clauses: Vec<_> = clauses.into_iter().flatten().map(|(verb, rest)| format!("{} {rest}", verb[tense])).collect();
    match clauses.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{}, then {last}", others.join(", ")),
        _ => clauses.concat(),
    }
}

fn contraction(scene: &Scene, effect: &Effect, contractor: &str, node: u64) -> String {
    let name = title(contractor);
    let Some((after, share)) = shrunk(effect) else {
        let advice = match bare(contractor) {
            "eval" => "It only discards boxes whole: split, or try HC4.",
            "newton" => "It needs as many equations as variables, and a box on which they are nearly linear.",
            "monotonicity" => "It needs a cost that only rises, or only falls, along some variable.",
            _ => "Try another contractor, or split.",
        };
        return format!("{name} cut nothing from node {node}. {advice}");
    };
    let changed = (0..after.len()).filter(|&variable| after[variable] != effect.before[variable]);
    let side = |variable| format!("{} in {}", scene.name(variable), range(after[variable]));
    let mut sides: Vec<_> = changed.clone().take(MAX_RANGES).map(side).collect();
    let others = changed.count().saturating_sub(MAX_RANGES) as u64;
    sides.extend((others > 0).then(|| counted(others, "more range narrowed", "more ranges narrowed")));
    format!("{name} cut {} of node {node} away, leaving {}.", percent(share), listed(sides))
}

/// Why a proof has failed. What a proof must show depends on the model's number of equations.
fn unproved(model: &Model) -> &'static str {
    match model.constraints.iter().filter(|constraint| constraint.relation != Relation::NonPositive).count() {
        0 => "The inequalities are not seen to hold on all of it, or it is wider than the largest width allowed.",
        equations if equations < model.variables.len() => "No curve or surface of solutions is seen to cross it.",
        _ => "It may hold several solutions, or the equations bend too much across it.",
    }
}

/// What the last of the moves that were made did, or why the next was refused.
pub fn remark(scene: &Scene, moves: &[Move], played: &Played) -> String {
    if let Some(refusal) = &played.refusal {
        let number = count(played.made as u64 + 1);
        return format!("Move {number} cannot be made, so the tree is shown without it. {}", sentences(refusal));
    }
    let effect = &played.effect;
    let Some(step) = moves.last() else {
        return "The root is yours. Shrink it with a contractor, or split it.".to_owned();
    };
    let node = step.node().unwrap_or_default();
    let ended = |subject: &str, fate| {
        let (verb, rest) = ending(scene, fate, &format!("node {node}"));
        format!("{subject} {} {rest}.", verb[0])
    };
    let found = effect.point.map(|cost| format!("The best point now costs about {}. ", about(cost.mid(), 6)));
    let text = match (step, &effect.fate) {
        (Move::Delegate { .. }, _) => return format!("In node {node} the solver {}.", turn(scene, effect, 0)),
        (Move::Branch { .. } | Move::Run { .. }, _) => {
            let spent = played.is_spent && !played.waiting.is_empty();
            let limit = if spent { " It stops here: a search this long belongs on the workbench." } else { "" };
            format!("The solver dealt with {}.{limit}", counted(effect.nodes, "node", "nodes"))
        }
        (Move::Contract { .. }, Some(fate @ Fate::Empty { contractor })) => {
            ended(contractor_title(scene.tree, *contractor), fate)
        }
        (_, Some(fate)) => ended("You", fate),
        (Move::Contract { contractor, .. }, None) => contraction(scene, effect, contractor, node),
        (_, None) if found.is_some() => format!("Node {node} may still hold a better one."),
        (_, None) if scene.optimizes() => format!("No better feasible point was found in node {node}."),
        (_, None) => {
            format!("Node {node} cannot be proved yet. {} Shrink or split it.", scene.model.map_or("", unproved))
        }
    };
    found.unwrap_or_default() + &text
}

/// What the solver would do with a node, and which it would take if it could choose.
pub fn advice(scene: &Scene, node: u64, played: &Played) -> Option<String> {
    let first = played.next.filter(|&next| next != node).map(|next| format!(" But it would take node {next} first."));
    let turn = turn(scene, played.advice.as_ref()?, 1);
    Some(format!("In node {node} the solver would {turn}.{}", first.unwrap_or_default()))
}

fn work(outcome: &Outcome) -> u64 {
    outcome.operators.iter().fold(0, |sum, usage| sum.saturating_add(usage.work))
}

/// The user's nodes and work against those of the solver's own run, if that has an outcome.
pub fn score(played: &Played, solver: Option<&Outcome>) -> String {
    let effort = |outcome: &Outcome| {
        format!("{} and {} of work", counted(outcome.nodes, "node", "nodes"), compact(work(outcome)))
    };
    let (yours, is_done) = (&played.outcome, played.waiting.is_empty());
    let helped = match played.delegated {
        0 => String::new(),
        nodes => format!(" ({} left to the solver)", counted(nodes, "node", "nodes")),
    };
    let own =
        format!("{} {}{helped}", if is_done { "your tree took" } else { "so far your tree has taken" }, effort(yours));
    if let Some(theirs) = solver.filter(|theirs| is_complete(theirs) && played.made == 0) {
        return format!("The solver’s tree took {}. Can you do with less?", effort(theirs));
    }
    let Some(theirs) = solver else { return sentence(&own) };
    if !is_complete(theirs) {
        return sentence(&format!("{own}; the solver had not finished after {}", effort(theirs)));
    }
    let verdict = match (yours.nodes.cmp(&theirs.nodes), work(yours).cmp(&work(theirs))) {
        _ if !is_done => "",
        (nodes, work) if nodes.is_eq() && work.is_eq() => " A draw.",
        (nodes, work) if nodes.is_le() && work.is_le() => " You win.",
        (nodes, work) if nodes.is_ge() && work.is_ge() => " The solver wins.",
        (nodes, _) if nodes.is_lt() => " Yours is smaller, but cost more.",
        _ => " Yours is larger, but cost less.",
    };
    sentence(&format!("{own}; the solver’s took {}.{verdict}", effort(theirs)))
}

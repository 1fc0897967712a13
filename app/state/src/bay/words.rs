//! A bay's answer, search and game in words.

use boxwise_core::Job;
use boxwise_core::bay::trace::{Beam, Candidate, Fate, Level, Round, Source};
use boxwise_core::bay::{Answer, Bay, Greedy, Method, Status, Step};

use super::{Advice, Hand, Trace, edit};
use crate::editor::Check;
use crate::numbers::{count, counted};
use crate::{Tone, Words};

/// "1 move" or "2 moves".
pub fn moves(number: usize) -> String {
    counted(number as u64, "move", "moves")
}

/// A bay's size.
pub fn size(bay: &Bay) -> String {
    let stacks = counted(bay.stacks().len() as u64, "stack", "stacks");
    format!("{stacks} of {}, {}", bay.height(), counted(bay.containers() as u64, "container", "containers"))
}

/// Reads a job's input as a bay.
pub fn check(job: &Job) -> Check {
    match edit::file(job) {
        Ok(file) => Check { summary: size(&file.bay), error: None, warnings: file.warnings },
        Err(error) => Check { error: Some(error.into()), ..Check::default() },
    }
}

/// What an answer proves; none if it is not one for this bay, or its plan fails.
pub fn answer(answer: &Answer, bay: &Bay) -> Option<Words> {
    let (length, bound, height) = (answer.moves.len(), answer.lower_bound, &answer.height_reason);
    let has_plan = matches!(answer.status, Status::Optimal | Status::Feasible);
    if answer.bay != *bay || (has_plan && (bay.check(&answer.moves).is_err() || bound > length)) {
        return None;
    }
    Some(match answer.status {
        Status::Optimal if length == 0 => Words::new(Tone::Proved, "Proved", "the bay is already in order.", height),
        Status::Optimal => {
            let claim = format!("{}, and no plan is shorter.", moves(length));
            Words::new(Tone::Proved, "Proved", claim, height)
        }
        Status::Feasible => {
            let next = match answer.method {
                Method::Auto | Method::Exact => "More time may close the gap.",
                _ => "The method `auto` may find a shorter one.",
            };
            let claim = format!("{}; no plan has fewer than {}.", moves(length), count(bound as u64));
            Words::new(Tone::Partial, "Plan found", claim, format!("{next} {height}"))
        }
        Status::Infeasible => Words::new(Tone::Proved, "Proved", "no plan can put this bay in order.", height),
        Status::Limit => Words::new(Tone::Partial, "Stopped", "before the first plan.", "Allow it at least one node."),
    })
}

/// How a run stands.
pub fn progress(trace: &Trace) -> Option<String> {
    let (plan, &(_, bound)) = trace.plans.last().zip(trace.bounds.last())?;
    Some(format!("{} so far; no plan has fewer than {bound}.", moves(plan.moves.len())))
}

/// What found a plan, in a run of some method.
pub fn source(source: Source, method: Method) -> String {
    match source {
        Source::Frg if method == Method::FrgMinus => "FRG⁻".into(),
        Source::Frg => "FRG".into(),
        Source::Fallback => "Fallback rule".into(),
        Source::Beam(width) => format!("Beam of {}", count(width as u64)),
        Source::Shortening => "A container rerouted".into(),
        Source::Exact => "Exact search".into(),
    }
}

/// A move's type, spelt out.
pub fn kind(step: &Step) -> &'static str {
    match (step.was_good, step.is_good) {
        (false, true) => "from badly to well placed",
        (false, false) => "still badly placed",
        (true, false) => "from well to badly placed",
        (true, true) => "still well placed",
    }
}

/// The stacks, for those who cannot see them.
pub fn layout(bay: &Bay) -> String {
    let stack = |(s, stack): (usize, &Vec<i64>)| {
        let list = stack.iter().map(i64::to_string).collect::<Vec<_>>().join(", ");
        format!("Stack {}: {}.", s + 1, if stack.is_empty() { "empty" } else { &list })
    };
    format!("From the bottom up. {}", bay.stacks().iter().enumerate().map(stack).collect::<Vec<_>>().join(" "))
}

/// A fate in a word.
pub fn fate(fate: Fate) -> &'static str {
    match fate {
        Fate::Kept => "kept",
        Fate::Outranked => "outranked",
        Fate::Duplicate => "duplicate",
        Fate::Bounded => "bounded",
    }
}

/// What became of a level's candidates.
pub fn level(level: &Level) -> String {
    let [kept, outranked, duplicate, bounded] = level.totals.map(count);
    let all = counted(level.totals.iter().sum(), "candidate", "candidates");
    format!(
        "{all}: {kept} kept, {outranked} outranked, {duplicate} seen before, {bounded} unable to beat {}.",
        moves(level.best)
    )
}

/// How a candidate was made and scored, and why it met its fate.
pub fn candidate(candidate: &Candidate, level: &Level, beam: Beam) -> [String; 3] {
    let step = match candidate.moves.get(candidate.inherited..).unwrap_or_default() {
        [only] => format!("the move {} → {}", only.from + 1, only.to + 1),
        several @ [first, ..] => format!("{} from stack {}", moves(several.len()), first.from + 1),
        [] => "no move".to_owned(),
    };
    let origin = match candidate.inherited {
        0 => format!("Made from the bay by {step}."),
        _ => format!("Made from candidate {} of the level before by {step}.", candidate.parent + 1),
    };
    let greedy = match beam.greedy {
        Greedy::Frg => "FRG",
        Greedy::Keen => "the keen greedy rule",
        Greedy::Direct => "the largest-first rule",
    };
    let made = candidate.moves.len();
    let score = match candidate.score {
        Some(score) => {
            format!("Score {score}: {} so far, and {greedy} finishes in {}.", moves(made), score.saturating_sub(made))
        }
        None => format!("No score: {greedy} goes round in circles from here."),
    };
    let verdict = match candidate.fate {
        Fate::Kept => format!("Kept: it is among the best {} of its level.", count(beam.width as u64)),
        Fate::Outranked => format!("Dropped: {} others scored at least as well.", count(level.totals[0])),
        Fate::Duplicate => "Dropped: the same stacks had been reached before, in no more moves.".to_owned(),
        Fate::Bounded => {
            format!("Dropped: any plan through it has {} or more, so it cannot beat the best.", moves(candidate.bound))
        }
    };
    [verdict, score, origin]
}

/// What a round of the exact search showed, given the length of the best plan.
pub fn round(round: &Round, best: Option<usize>) -> &'static str {
    match best {
        _ if round.exhausted => "impossible",
        Some(best) if best == round.budget => "a plan exists",
        _ => "undecided",
    }
}

/// Where a round's moves went.
pub fn round_totals(round: &Round) -> String {
    let layouts = counted(round.expanded.iter().sum(), "layout", "layouts");
    let [bounded, dominated, duplicates] = [round.bounded, round.dominated, round.duplicates].map(count);
    format!("{layouts} searched. Moves cut: {bounded} by the bound, {dominated} dominated, {duplicates} seen before.")
}

/// How a game stands after its first `made` moves, against the best known plan.
pub fn game(hand: &Hand, made: usize, best: Option<&Advice>) -> String {
    let Some(best) = best else {
        return "No plan can put this bay in order. Edit it to give the crane more room.".into();
    };
    let left = hand.bay.after(&hand.moves[..made.min(hand.moves.len())]).map_or(0, |bay| bay.badly_placed());
    if left > 0 {
        return format!("{} badly placed.", counted(left as u64, "container is", "containers are"));
    }
    let verdict = match made.cmp(&best.moves.len()) {
        std::cmp::Ordering::Less => "That beats the best known plan!".to_owned(),
        std::cmp::Ordering::Equal if best.is_optimal => "Nobody can do better.".to_owned(),
        std::cmp::Ordering::Equal => "That equals the best known plan.".to_owned(),
        std::cmp::Ordering::Greater => format!("It can be done in {} fewer.", made - best.moves.len()),
    };
    let help = hand.handed_over.map(|own| format!(", {own} of them yours")).unwrap_or_default();
    format!("In order after {}{help}. {verdict}", moves(made))
}

//! A search's answer in words. Each sentence claims what the outcome proves, and no more.

use boxwise_core::model::{Model, Relation, Sense};
use boxwise_core::search::{Optimum, Solutions, Status, Verdict};
use boxwise_core::{Answer, Interval, Outcome, Progress, Settings};

use crate::numbers::{about, count, counted, digits_for, down, interval, up};
use crate::{Tone, Words};

/// Whether a model's objective is maximised.
pub fn maximizes(model: &Model) -> bool {
    model.objectives.first().is_some_and(|objective| objective.sense == Sense::Maximize)
}

fn has_equations(model: &Model) -> bool {
    model.constraints.iter().any(|constraint| constraint.relation != Relation::NonPositive)
}

/// The answer to a system or an optimisation. If the solver's warnings say what stood in its way, the words do not
/// guess at that.
pub fn answer(outcome: &Outcome, model: &Model, settings: &Settings) -> Option<Words> {
    let may_guess = outcome.warnings.iter().all(|warning| model.warnings.contains(warning));
    match &outcome.answer {
        Answer::Solve(answer) => Some(solutions(answer, model, may_guess)),
        Answer::Optimize(answer) => Some(optimum(answer, model, settings, may_guess)),
        _ => None,
    }
}

/// The answer to a system. With `may_guess`, it names the most common reason why boxes stay undecided.
pub(crate) fn solutions(answer: &Solutions, model: &Model, may_guess: bool) -> Words {
    let of = |verdict| answer.boxes.iter().filter(|found| found.verdict == verdict).count() as u64;
    let (unique, inner, pending) = (of(Verdict::Unique), of(Verdict::Inner), of(Verdict::Pending));
    let undecided = of(Verdict::Boundary) + of(Verdict::Unknown);
    let roots = counted(unique, "solution", "solutions");
    let boxes = |value| counted(value, "box", "boxes");
    let filled = if has_equations(model) { "crossed by solutions" } else { "filled with solutions" };

    if answer.status != Status::Complete {
        let claim = match (unique, inner) {
            (0, 0) => "no solution is proved yet.".to_owned(),
            (_, 0) => format!("at least {roots}."),
            _ => format!("{} {filled}.", boxes(inner)),
        };
        let detail = format!(
            "The search did not finish. Any other solution lies in {} not yet decided. Let it run longer for the rest.",
            boxes(pending + undecided)
        );
        return Words::new(Tone::Partial, "So far", claim, detail);
    }
    match (unique, inner, undecided) {
        (0, 0, 0) => Words::new(
            Tone::Proved,
            "Proved",
            "there is no solution.",
            "Every part of the domain was ruled out, with rounding errors accounted for.",
        ),
        (_, 0, 0) => Words::new(
            Tone::Proved,
            "Proved",
            format!("exactly {roots}."),
            format!(
                "{} alone in a tiny box, and the rest of the domain holds none.",
                if unique == 1 { "It is" } else { "Each is" }
            ),
        ),
        (_, 0, _) => {
            let advice = if !may_guess {
                ""
            } else if of(Verdict::Unknown) > 0 {
                " A multiple root looks like this; a smaller box width may tell close roots apart."
            } else {
                " A solution there touches an inequality or the domain's edge; widen those to decide it."
            };
            let rest = format!("{} left undecided", boxes(undecided));
            if unique == 0 {
                let detail = format!("The rest of the domain is proved to hold none.{advice}");
                Words::new(Tone::Partial, "Enclosed", format!("any solution lies in {rest}."), detail)
            } else {
                let detail = format!("Any other lies in {rest}.{advice}");
                Words::new(Tone::Partial, "Proved", format!("at least {roots}."), detail)
            }
        }
        _ => {
            let mut parts = vec![format!("{} {filled}", count(inner))];
            parts.extend((unique > 0).then(|| format!("{} with exactly one", count(unique))));
            parts.extend((undecided > 0).then(|| format!("{} undecided", count(undecided))));
            let advice = if undecided > 0 { " A smaller box width sharpens the edge." } else { "" };
            let claim = format!("all solutions lie in {}.", boxes(answer.boxes.len() as u64));
            Words::new(Tone::Proved, "Proved", claim, format!("{}.{advice}", parts.join(", ")))
        }
    }
}

/// What is known of an optimum between two bounds, as in "the minimum lies in [1, 2]".
fn bounds(lower: f64, upper: f64, model: &Model) -> String {
    let optimum = if maximizes(model) { "the maximum" } else { "the minimum" };
    let range = Interval::new(lower, upper);
    match (lower.is_finite(), upper.is_finite()) {
        (true, true) => format!("{optimum} lies in {}", interval(range, digits_for(range, 5, 12))),
        (true, false) => format!("{optimum} is at least {}", down(lower, 6)),
        (false, true) => format!("{optimum} is at most {}", up(upper, 6)),
        (false, false) => format!("{optimum} has no finite bound"),
    }
}

/// The answer to an optimisation. With `may_guess`, it names the most common remedy for a gap that stays open.
pub(crate) fn optimum(answer: &Optimum, model: &Model, settings: &Settings, may_guess: bool) -> Words {
    let claim = bounds(answer.lower, answer.upper, model) + ".";
    let point = match (&answer.point, settings.initial_loup) {
        (None, None) => "No feasible point is known.".to_owned(),
        (None, Some(cost)) => {
            format!("No point better than the known cost {cost} was found; that cost is taken on trust.")
        }
        (Some(_), _) if answer.point_box.is_some() => "A tiny box is proved to hold a feasible point.".to_owned(),
        (Some(_), _) if has_equations(model) => {
            let slack = settings.eps_h.map_or("the automatic slack".to_owned(), |slack| about(slack, 6));
            format!("The best point is feasible, with equations met to within {slack}.")
        }
        (Some(_), _) => "The best point is proved feasible.".to_owned(),
    };
    match answer.status {
        Status::Optimal | Status::Complete => {
            Words::new(Tone::Proved, "Proved", claim, format!("{point} Nothing feasible beats the range."))
        }
        Status::Infeasible => {
            let claim = match settings.initial_loup {
                Some(cost) => format!("no feasible point is better than {cost}."),
                None => "no point satisfies the constraints.".to_owned(),
            };
            Words::new(Tone::Proved, "Proved", claim, "Every part of the domain was ruled out.")
        }
        Status::Unbounded => Words::new(
            Tone::Partial,
            "Seems unbounded",
            claim,
            "A feasible point's cost is beyond what the search follows. Bound the variables, or add a constraint.",
        ),
        Status::Imprecise => {
            let advice = if may_guess { ": allow a wider one" } else { "" };
            let detail = format!("{point} Nothing is left to split, yet the gap is wider than asked{advice}.");
            Words::new(Tone::Partial, "Enclosed", claim, detail)
        }
        Status::Limit => {
            let detail = format!("{point} The search did not finish: let it run longer to narrow the gap.");
            Words::new(Tone::Partial, "So far", claim, detail)
        }
    }
}

/// The totals of a search that has given no outcome yet.
pub fn progress(totals: &Progress, model: &Model) -> String {
    let waiting = counted(totals.open, "node waits", "nodes wait");
    if model.objectives.is_empty() {
        format!("{} kept, {waiting}.", counted(totals.found, "box", "boxes"))
    } else {
        format!("{}; {waiting}.", bounds(totals.lower, totals.upper, model))
    }
}

//! Why an answer falls short of what was asked, and what the user can do about it.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::tape::{Enclosure, Regularity, Sample};

use crate::bounding::Verifier;
use crate::engine::frontier::Tally;
use crate::engine::search::Search;
use crate::engine::setup::memory_warning;
use crate::optimize::{FINER_THAN_SLACK, Incumbent};
use crate::problem::Problem;
use crate::queues::{Tail, Tails};
use crate::solve::{Cover, Resolution};
use crate::{Status, Verdict};

/// The undecided boxes whose causes are looked into.
const MAX_EXAMINED: usize = 20;
/// An undecided box that is this many times the coarse width is a stretch of solutions, not the blur around one.
const STRETCH: f64 = 30.0;
/// The largest bound that is suggested for a variable. One near the end of the floats would not help.
const SUGGESTED_BOUND: f64 = 1000.0;
/// How much farther out the best point is tried, to see whether the cost has stopped changing.
const MUCH_FARTHER: f64 = 1000.0;
/// A gap under this share of the cost is lost in the rounding of a few operations.
const FLOAT_PRECISION: f64 = 1e-13;

/// A magnitude with two digits, rounded towards zero, so that a range within it is within the true one.
fn rounded_down(magnitude: f64) -> String {
    let text = format!("{magnitude:.16e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let short: f64 = format!("{}e{exponent}", &digits[..3]).parse().unwrap_or(magnitude);
    if short < 1e6 { format!("{short}") } else { format!("{short:e}") }
}

/// What is undecided far out, the range within which the search is complete, and the remedy.
fn tail_words(problem: &Problem, tail: Tail) -> (String, String, String) {
    let (name, reach) = (&problem.names[tail.variable], rounded_down(tail.start.abs()));
    let unbounded = problem.domain.iter().filter(|domain| !domain.is_bounded()).count();
    let subject = if unbounded > 1 { "every unbounded variable" } else { name };
    let bound = if tail.start.abs() > SUGGESTED_BOUND { SUGGESTED_BOUND.to_string() } else { reach.clone() };
    let domain = problem.domain[tail.variable];
    let end = |own: f64, sign: &str| if own.is_finite() { own.to_string() } else { format!("{sign}{bound}") };
    let example = match domain.mig() >= tail.start.abs().min(SUGGESTED_BOUND) {
        true => String::new(),
        false => format!(", as in `{name} in [{}, {}]`", end(domain.lo(), "-"), end(domain.hi(), "")),
    };
    (
        format!(
            "The search could not decide what happens as {name} goes to {}infinity.",
            if tail.start < 0.0 { "minus " } else { "" }
        ),
        format!("Where {subject} is under {reach} in magnitude"),
        format!("Give {} bounds{example}.", if unbounded > 1 { "all unbounded variables" } else { "it" }),
    )
}

/// Whether some function may be undefined, jump or be infinitely steep in a box.
fn is_singular(problem: &Problem, bounds: &[Interval]) -> bool {
    let mut values = Enclosure::new(&problem.literal);
    values.differentiate(&problem.literal, bounds.iter().copied());
    problem.literal.roots().iter().any(|&slot| values.regularity(slot) < Regularity::Lipschitz)
}

fn undecided_cause(problem: &Problem, resolution: &Resolution, bounds: &[Interval]) -> &'static str {
    let is_long =
        bounds.iter().enumerate().any(|(at, &bound)| bound.width() > STRETCH * resolution.coarse_width(at, bound));
    if is_singular(problem, bounds) {
        "A box is undecided at a pole, a jump or the edge of a function's domain. Bounds that leave that place out, or \
         an equation multiplied through by its divisor, would settle it."
    } else if problem.is_thick {
        "A box is undecided because its solutions depend on the value of an interval constant. Narrow that interval, \
         or make it a variable."
    } else if is_long {
        "An undecided box seems to hold a whole stretch or curve of solutions, or very many. Leave out any equation that \
         follows from the others, or write one with a little room, as in `abs(a - b) <= 1e-6`. For many separate roots, \
         narrow the bounds or set eps-min."
    } else if problem.equations.iter().filter(|&&row| problem.rows[row].relation == Relation::Zero).count()
        > problem.size()
    {
        "A box is undecided because there are more equations than variables, and rounding cannot show that all hold at \
         once. Leave out those that follow from the others."
    } else if resolution.is_fixed {
        "A box is undecided: it may hold a multiple root, or roots closer than eps-min. A smaller eps-min, or none, tells \
         close roots apart. A multiple root can be proved as a root of the derivative."
    } else {
        "A box is undecided, most likely at a multiple root, which rounding hides. Such a root can be proved as a simple \
         one: take the root of a squared factor, or solve for the derivative to be zero."
    }
}

fn of_system(problem: &Problem, resolution: &Resolution, cover: &Cover, is_complete: bool) -> Vec<String> {
    let mut advice = Vec::new();
    if let Some(tail) = cover.nearest_tail().filter(|_| is_complete) {
        let (cause, within, remedy) = tail_words(problem, tail);
        advice.push(format!("{cause} {within}, the search is complete. {remedy}"));
    }
    for bounds in cover.undecided().take(MAX_EXAMINED) {
        let cause = undecided_cause(problem, resolution, &bounds).to_owned();
        advice.extend(Some(cause).filter(|cause| !advice.contains(cause)).into_iter().collect::<Vec<_>>());
    }
    if cover.has_root(Verdict::Boundary) {
        let sentence = "A root of the equations lies on the edge of an inequality or a domain, and rounding cannot tell on \
                        which side. Widen that bound a little to have the root proved.";
        advice.push(sentence.to_owned());
    }
    advice
}

/// Why the gap stayed open, besides any far nodes.
fn imprecision(problem: &Problem, incumbent: &Incumbent, has_initial_loup: bool) -> &'static str {
    let (lower, upper) = (incumbent.near_lower(), incumbent.target.upper);
    if incumbent.best.is_none() && has_initial_loup && incumbent.stuck == f64::INFINITY {
        "No point as good as initial-loup was found. Leave it out to search all points."
    } else if problem.is_thick {
        "The optimum depends on constants that are intervals or overflow, and the bounds hold for all their values. Narrow \
         such an interval, or make it a variable; take logarithms of both sides where a value overflows."
    } else if lower == f64::NEG_INFINITY {
        "The cost has no bound next to a pole, or where a function overflows. Add a constraint or a bound that keeps each \
         divisor, and each logarithm's argument, away from zero."
    } else if incumbent.best.is_none() {
        "No point could be proved feasible, nor the last tiny boxes ruled out: the constraints seem only to touch. Loosen an \
         inequality a little, or set eps-h to let the equations be missed."
    } else if upper - lower <= FLOAT_PRECISION * upper.abs().max(lower.abs()) {
        "The gap asked for is finer than floating point can prove. Raise rel-eps-f to 1e-12."
    } else if problem.wants_exact_points && problem.has_slack() && incumbent.target.is_finer_than(FINER_THAN_SLACK) {
        "The gap asked for is finer than the slack of 1e-8 that the bound allows each equation. Use rigor to keep them exact."
    } else {
        "The gap stays open in a box too small to split: at a jump, where a divisor is zero, where large terms cancel, or \
         where the constraints only touch. Keep each divisor away from zero by a bound, or ask for a wider gap."
    }
}

/// What the user should know of a best point that misses its equations.
fn inexactness(problem: &Problem, incumbent: &Incumbent) -> Option<String> {
    let best = incumbent.best.as_ref().filter(|best| !best.exact && !problem.is_rigorous())?;
    if problem.wants_exact_points {
        return Some(
            "The best point misses the equations by a rounding error, and no exact solution is proved near it, so its cost \
             is a bound only for the equations as it meets them. To have one proved, leave out redundant equations, and \
             write `a = 0` for `a^2 = 0`."
                .to_owned(),
        );
    }
    let mut verifier = Verifier::new(problem);
    verifier.accepts_relaxed = false;
    let exact = verifier.repair(problem, &best.point).then_some(verifier.found).flatten()?.cost.hi();
    (exact - best.cost.hi() > incumbent.target.gap(exact)).then(|| {
        let cost = incumbent.signed(exact);
        format!(
            "The bounds are for the equations relaxed by eps-h. Meeting them exactly moves the best point's cost to \
             {cost:.9e}, which is more than the gap. Leave eps-h out for the optimum of the model as written."
        )
    })
}

/// Says if the best point lies far out, and one much farther still is feasible and no worse.
fn escape(problem: &Problem, incumbent: &Incumbent) -> Option<String> {
    let (best, cost) = (incumbent.best.as_ref()?, problem.cost?);
    let tail = Tail::of(
        &Tails::new(problem).variables,
        &best.point.iter().map(|&at| Interval::point(at)).collect::<Vec<_>>(),
    )?;
    let (mut sample, mut point) = (Sample::new(&problem.tape), best.point.clone());
    point[tail.variable] = problem.admit(tail.variable, MUCH_FARTHER * tail.start);
    sample.evaluate(&problem.tape, &point);
    let (values, noise) = (sample.values(), incumbent.target.gap(best.cost.hi()));
    let is_as_good =
        values[cost] <= best.cost.hi() + noise && problem.rows.iter().all(|row| row.range.contains(values[row.slot]));
    let is_outward = point[tail.variable].abs() > 2.0 * tail.start.abs() || tail.start.abs() > f64::MAX / MUCH_FARTHER;
    let name = &problem.names[tail.variable];
    (is_as_good && is_outward && problem.roles[tail.variable].nonlinear).then(|| {
        format!("The cost is as good much farther out in {name}, so the optimum may be a limit that no point attains. Bound {name} if it has a largest value.")
    })
}

fn of_optimum(problem: &Problem, incumbent: &Incumbent, status: Status, has_initial_loup: bool) -> Vec<String> {
    let mut advice = Vec::from_iter((status != Status::Limit).then(|| inexactness(problem, incumbent)).flatten());
    let (near, upper) = (incumbent.near_lower(), incumbent.target.upper);
    if let Some((tail, _)) = incumbent.tail.filter(|_| status == Status::Imprecise) {
        let (cause, within, remedy) = tail_words(problem, tail);
        let proved = match Interval::point(incumbent.signed(near)) {
            _ if near == f64::INFINITY => format!(" {within}, no point is feasible."),
            bound if bound.is_empty() => String::new(),
            bound => {
                // An interval is printed outward, so its end on the better side is still a bound.
                let text = format!("{bound:.9}");
                let (low, high) = text.trim_matches(['[', ']']).split_once(", ").unwrap_or_default();
                format!(" {within}, no point is better than {}.", if incumbent.signed(1.0) > 0.0 { low } else { high })
            }
        };
        advice.push(format!("{cause}{proved} {remedy}"));
    }
    // Beside a far part that is undecided, a missing bound is overflow on the way there, and no second cause.
    let is_near_open = incumbent.tail.is_none() || (near.is_finite() && upper - near > incumbent.target.gap(upper));
    match status {
        Status::Imprecise if is_near_open => advice.push(imprecision(problem, incumbent, has_initial_loup).to_owned()),
        Status::Unbounded => advice.push(
            "The objective improves beyond 1e100. A bound or a constraint is probably missing, such as x >= 0, or one that \
             keeps a divisor away from zero."
                .to_owned(),
        ),
        Status::Optimal => advice.extend(escape(problem, incumbent)),
        _ => {}
    }
    advice
}

impl Search {
    /// What a user should know about the answer, each as a sentence.
    pub fn warnings(&self) -> Vec<String> {
        let (problem, queue) = (&self.problem, &self.frontier.queue);
        let (mut advice, stopped) = match &self.frontier.tally {
            Tally::Solve { cover, resolution, .. } => {
                let remedy =
                    if resolution.is_fixed { "narrow the bounds, or raise eps-min" } else { "or narrow the bounds" };
                (of_system(problem, resolution, cover, queue.len() == 0), (!self.is_finished()).then_some(remedy))
            }
            Tally::Optimize(incumbent) => {
                let status = incumbent.status((queue.len() > 0).then(|| queue.lower()));
                let remedy = match incumbent.best {
                    Some(_) => "narrow the bounds, or accept a wider gap with rel-eps-f",
                    None => "or narrow the bounds: no feasible point has been found yet",
                };
                (
                    of_optimum(problem, incumbent, status, self.has_initial_loup),
                    (status == Status::Limit).then_some(remedy),
                )
            }
        };
        if self.frontier.is_full() {
            advice.insert(0, memory_warning(self.max_memory));
        } else if let Some(remedy) = stopped {
            let unbounded =
                if queue.tails.variables.is_empty() { "" } else { " Bounds on all variables often help most." };
            advice.insert(
                0,
                format!("The search was stopped before its end. Give it more time or nodes, {remedy}.{unbounded}"),
            );
        }
        advice
    }
}

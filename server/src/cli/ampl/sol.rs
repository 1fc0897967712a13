//! The `.sol` file: a message, the variables' values, and a code for what is known of them.

use boxwise_core::kind::Values;
use boxwise_core::model::Sense;
use boxwise_core::model::nl::{Header, POSITIVE_BASE};
use boxwise_core::search::{Optimum, Status};
use boxwise_core::{Answer, ENGINE, Outcome, words};

use crate::failure::{Failure, printable};

/// How the search's warning begins that it has proved no feasible point near its best one.
const UNPROVED_POINT: &str = "The best point misses the equations";

/// The protocol's `solve_result_num`. Callers go by its hundreds.
#[derive(Clone, Copy)]
enum Code {
    Solved = 0,
    Infeasible = 200,
    Unbounded = 300,
    Stopped = 400,
    /// Not in the 100s, "solved?", which Pyomo reports as optimal.
    Imprecise = 410,
    StoppedWithoutPoint = 470,
    Undecided = 500,
    Refused = 510,
}

pub struct Solution {
    code: Code,
    sentences: Vec<String>,
    /// Empty unless a point is proved feasible.
    values: Vec<f64>,
    objective: Option<usize>,
    /// No feasible point is better than this.
    bound: Option<f64>,
}

impl Solution {
    pub fn refused(failure: &Failure) -> Self {
        let sentences = vec![format!("error: {failure}")];
        Self { code: Code::Refused, sentences, values: Vec::new(), objective: None, bound: None }
    }

    /// `objective` is the index and the sense of the model's own, if it had one. `equations` has the settings under
    /// which the model's equations were solved, if there are any.
    pub fn of(outcome: &Outcome, objective: Option<(usize, Sense)>, equations: Option<&Values>) -> Self {
        let Answer::Optimize(Optimum { status, lower, upper, point, point_box, .. }) = &outcome.answer else {
            unreachable!("the job was an optimisation");
        };
        // Only positive bases of a power are searched. If the caller's model allows others, it has points that were left
        // out, so no bound is proved for it.
        let is_narrowed = outcome.warnings.iter().any(|warning| warning.contains(POSITIVE_BASE));
        let is_unproved = outcome.warnings.iter().any(|warning| warning.starts_with(UNPROVED_POINT));
        let code = match (status, point) {
            (Status::Optimal, _) if is_narrowed && objective.is_some() => Code::Imprecise,
            (Status::Infeasible, _) if is_narrowed => Code::Undecided,
            (Status::Optimal | Status::Complete, _) => Code::Solved,
            (Status::Infeasible, _) => Code::Infeasible,
            (Status::Unbounded, _) => Code::Unbounded,
            (Status::Limit, Some(_)) => Code::Stopped,
            (Status::Limit, None) => Code::StoppedWithoutPoint,
            (Status::Imprecise, Some(_)) => Code::Imprecise,
            (Status::Imprecise, None) => Code::Undecided,
        };
        let mut sentences = vec![match (code, objective) {
            (Code::Solved, None) if is_unproved => "The values are feasible but for rounding.".into(),
            (Code::Solved, None) if point_box.is_some() => "Proved: the model is feasible.".into(),
            (Code::Solved, None) => "Proved: the values are feasible.".into(),
            (Code::StoppedWithoutPoint, None) => "Stopped early.".into(),
            (Code::Undecided, None) => "Nothing is left to split.".into(),
            _ if is_narrowed => {
                format!("Only positive bases of powers were searched. {}", words::headline(&outcome.answer))
            }
            _ => words::headline(&outcome.answer),
        }];
        let slack = equations.filter(|settings| !settings.contains_key("rigor"));
        // Without `eps_h` a point is exactly feasible, unless it has a box or a warning.
        let slack = slack.and_then(|settings| settings.get("eps_h")?.as_f64());
        sentences.extend(match (point, point_box, slack) {
            (None, ..) if matches!(code, Code::Infeasible) => None,
            (None, ..) => Some("No point is proved feasible, so no values are returned.".into()),
            (_, Some(_), _) => Some("The values lie in a tiny box that holds an exactly feasible point.".into()),
            (_, _, Some(slack)) => Some(format!("Equations may be missed by eps_h = {slack:?}, and by no more.")),
            _ => None,
        });
        sentences.extend(outcome.warnings.iter().map(|warning| format!("warning: {warning}")));
        sentences
            .extend(is_narrowed.then(|| "For a proof about all of the model, bound each such base above 0.".into()));
        sentences.push(words::effort(outcome.nodes, outcome.seconds));
        let bound = objective.map(|(_, sense)| if sense == Sense::Minimize { *lower } else { *upper });
        Self {
            code,
            sentences,
            values: point.clone().unwrap_or_default(),
            objective: objective.map(|(index, _)| index),
            bound: bound.filter(|bound| bound.is_finite() && !is_narrowed),
        }
    }

    /// Lines for the user. In the file a blank line would end them, and so would one that says `Options`.
    pub fn message(&self) -> String {
        let text = printable(&format!("Boxwise {ENGINE}: {}", self.sentences.join("\n")));
        text.lines().filter(|line| !["", "Options"].contains(&line.trim())).map(|line| format!("{line}\n")).collect()
    }

    pub fn file(&self, header: &Header) -> String {
        let (options, tolerance) = echo(header);
        let mut lines = vec![self.message(), "Options".into()];
        lines.extend(options);
        // The constraints and their multipliers, of which none are returned; the variables and their values.
        lines.extend([header.constraints, 0, header.variables, self.values.len()].map(|count| count.to_string()));
        lines.extend(tolerance);
        lines.extend(self.values.iter().map(|value| format!("{value:?}")));
        let objective = self.objective.unwrap_or(0);
        lines.push(format!("objno {objective} {}", self.code as u32));
        // A real suffix on objectives, with one value and a name of ten bytes with its terminator.
        lines.extend(self.bound.map(|bound| format!("suffix 6 1 10 0 0\nbestbound\n{objective} {bound:?}")));
        lines.join("\n") + "\n"
    }
}

/// The options of the `.nl` header, which a `.sol` file must repeat: their count, then each of them. If the second
/// option is 3, a tolerance follows the options in the header, and the repeated count is two higher.
fn echo(header: &Header) -> (Vec<String>, Option<String>) {
    let count = header.options.first().and_then(|count| count.parse().ok()).filter(|&count: &usize| count >= 3);
    let Some(mut options) = count.and_then(|count| header.options.get(..=count)).map(<[_]>::to_vec) else {
        return (["3", "1", "1", "0"].map(String::from).into(), None);
    };
    let tolerance = header.options.get(options.len()).filter(|_| options[2] == "3").cloned();
    if tolerance.is_some() {
        options[0] = (options.len() + 1).to_string();
    }
    (options, tolerance)
}

//! A run's answer: the object that `--json` prints.

use boxwise_search::pareto::Front;
use boxwise_search::{Optimum, Solutions, Status, Usage, Verdict};
use serde::{Deserialize, Serialize};

use crate::Kind;
use crate::kind::Summary;

/// The version of the solver.
pub const ENGINE: &str = env!("CARGO_PKG_VERSION");

/// A rigorous answer, whether or not the run has ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// `kind`, `status`, and the fields of that kind.
    #[serde(flatten)]
    pub answer: Answer,
    /// Nodes explored.
    pub nodes: u64,
    /// Time spent solving, by the driver's clock.
    pub seconds: f64,
    /// The version that gave this answer.
    pub engine: String,
    /// What the user should know about the input or the answer.
    pub warnings: Vec<String>,
    /// In an interval search, what each operator has cost and achieved.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub operators: Vec<Usage>,
}

/// The part of an [`Outcome`] that depends on the kind of job.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Answer {
    /// A system's boxes.
    Solve(Solutions),
    /// An optimum's enclosure.
    Optimize(Optimum),
    /// A front's enclosure.
    Pareto(Box<Front>),
    /// A bay's plan.
    Bay(boxwise_bay::Answer),
}

impl Answer {
    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Solve(_) => Kind::Solve,
            Self::Optimize(_) => Kind::Optimize,
            Self::Pareto(_) => Kind::Pareto,
            Self::Bay(_) => Kind::Bay,
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        let search = |status: Status| Summary {
            status: format!("{status:?}").to_lowercase(),
            is_complete: !matches!(status, Status::Limit | Status::Imprecise),
            ..Summary::default()
        };
        match self {
            Self::Solve(answer) => {
                let boxes = answer.boxes.iter();
                let undecided = boxes.filter(|found| matches!(found.verdict, Verdict::Unknown | Verdict::Boundary));
                let undecided_width =
                    undecided.flat_map(|found| &found.bounds).map(|side| side.width()).fold(0.0, f64::max);
                Summary { boxes: Some(answer.boxes.len()), undecided_width, ..search(answer.status) }
            }
            Self::Optimize(answer) => Summary { bounds: Some((answer.lower, answer.upper)), ..search(answer.status) },
            Self::Pareto(answer) => search(answer.status),
            Self::Bay(answer) => {
                use boxwise_bay::Status::{Feasible, Limit, Optimal};
                let moves = matches!(answer.status, Optimal | Feasible).then_some(answer.moves.len());
                Summary {
                    status: format!("{:?}", answer.status).to_lowercase(),
                    is_complete: answer.status != Limit,
                    is_heuristic: true,
                    bounds: Some((answer.lower_bound as f64, moves.map_or(f64::INFINITY, |moves| moves as f64))),
                    moves,
                    ..Summary::default()
                }
            }
        }
    }
}

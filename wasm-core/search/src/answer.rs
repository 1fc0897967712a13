//! What a search has proved so far.

use boxwise_interval::{Interval, json};
use serde::{Deserialize, Serialize};

/// How a search stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// A system's whole domain has been explored.
    Complete,
    /// The optimum is enclosed as tightly as was asked.
    Optimal,
    /// No point satisfies the constraints.
    Infeasible,
    /// A feasible point's cost is beyond the largest magnitude that the search follows.
    Unbounded,
    /// Nothing is left to split, but the bounds are further apart than was asked.
    Imprecise,
    /// The search has not ended. The answer so far is rigorous all the same.
    Limit,
}

/// What is known of one box of a system's answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It holds exactly one solution.
    Unique,
    /// All its points within the declared domain are solutions, or a manifold of solutions crosses it.
    Inner,
    /// The equations, if any, have a solution in it, but an inequality or the domain's edge may exclude that.
    Boundary,
    /// It is too small to split, and undecided.
    Unknown,
    /// The search stopped before it was explored.
    Pending,
}

/// One box of a system's answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// What is known of it.
    pub verdict: Verdict,
    /// An interval for each variable.
    #[serde(rename = "box")]
    pub bounds: Vec<Interval>,
    /// The node of the search tree that gave it.
    #[serde(default)]
    pub node: u64,
}

/// Boxes that together hold every solution of a system.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solutions {
    /// [`Status::Complete`] or [`Status::Limit`].
    pub status: Status,
    /// The variables' names.
    pub variables: Vec<String>,
    /// None, in a complete search, proves that there is no solution.
    pub boxes: Vec<Solution>,
}

/// An enclosure of a global optimum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Optimum {
    /// Any but [`Status::Complete`].
    pub status: Status,
    /// The variables' names.
    pub variables: Vec<String>,
    /// The optimum is at least this.
    #[serde(with = "json")]
    pub lower: f64,
    /// The optimum is at most this.
    #[serde(with = "json")]
    pub upper: f64,
    /// The best point proved feasible, unless there is a `point_box`. Its equations are relaxed if `eps_h` was set, or
    /// if a warning says so.
    pub point: Option<Vec<f64>>,
    /// Where no float is known to be feasible, a small box around `point` that is proved to hold a feasible point.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub point_box: Option<Vec<Interval>>,
}

/// What a search has proved.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// Of a system.
    Solutions(Solutions),
    /// Of an optimum.
    Optimum(Optimum),
}

//! What a person may do to a search, and what comes of it.

use boxwise_interval::{Interval, json};
use serde::{Deserialize, Serialize};

use crate::trace::{Cut, Detail, Fate};

/// One decision. Links store these, so a variant's JSON never changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Move {
    /// Calls one contractor once.
    Contract {
        /// A waiting node.
        node: u64,
        /// As settings name it.
        contractor: String,
    },
    /// In a system, tries to prove what the box holds. In an optimisation, looks in it for a feasible point.
    Examine {
        /// A waiting node.
        node: u64,
    },
    /// Cuts the box in two.
    Split {
        /// A waiting node.
        node: u64,
        /// The variable's position in the model.
        variable: usize,
        /// Strictly within its range. An integer variable is cut halfway to the next whole number.
        at: f64,
    },
    /// The solver deals with one node.
    Delegate {
        /// A waiting node.
        node: u64,
    },
    /// The solver deals with a node and all that grows from it.
    Branch {
        /// A waiting node.
        node: u64,
    },
    /// The solver goes on in its own order.
    Run {
        /// The most nodes that it deals with; none for all.
        nodes: Option<u64>,
    },
}

impl Move {
    /// The node that it names.
    pub fn node(&self) -> Option<u64> {
        match *self {
            Self::Contract { node, .. }
            | Self::Examine { node }
            | Self::Split { node, .. }
            | Self::Delegate { node }
            | Self::Branch { node } => Some(node),
            Self::Run { .. } => None,
        }
    }
}

/// What one move did. All but `nodes` and `point` are left empty by a move that may span several nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Effect {
    /// The node's box before the move.
    pub before: Vec<Interval>,
    /// The calls of contractors that the move made.
    pub cuts: Vec<Cut>,
    /// What became of the node; none if it still waits.
    pub fate: Option<Fate>,
    /// The cost of a better point that the move found, in the model's own sense.
    pub point: Option<Interval>,
    /// The nodes that it settled.
    pub nodes: u64,
}

/// A node that waits for its turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waiting {
    /// Its number in the trace.
    pub id: u64,
    /// What is left of its box.
    pub bounds: Vec<Interval>,
    /// In an optimisation, no point of it is better than this, in the model's own sense.
    #[serde(with = "json")]
    pub bound: f64,
    /// What has been done to it by hand, if anything.
    pub detail: Option<Detail>,
}

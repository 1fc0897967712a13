//! What a search reports as it goes, when it is traced.
//!
//! The first nodes are reported with their [`Detail`], later ones without, and past a second cap only
//! [`Event::Progress`] and [`Event::Incumbent`] go on. Costs and bounds are in the model's own sense.

use boxwise_interval::{Interval, json};
use serde::{Deserialize, Serialize};

use crate::Verdict;
use crate::front::Front;

/// One thing that happened in a search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    /// Always the first.
    Started(Start),
    /// A node has been dealt with.
    Node(Node),
    /// A better feasible point has been proved.
    Incumbent(Incumbent),
    /// The totals. They are reported at node counts that do not depend on the driver's steps, and at the end.
    Progress(Progress),
    /// With several objectives, the answer so far, thinned if it is large.
    Front(Box<Front>),
}

/// The problem as the search sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start {
    /// The variables' names.
    pub variables: Vec<String>,
    /// The declared domains.
    pub domain: Vec<Interval>,
    /// The contractors in use, by their registry names. [`Cut::contractor`] is an index into these.
    pub contractors: Vec<String>,
    /// The bisector in use.
    pub bisector: String,
    /// Whether the objective is maximised.
    pub maximize: bool,
}

/// A node of the search tree. The root has id 0; any other is first named in its parent's [`Fate::Split`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// Its number.
    pub id: u64,
    /// What became of it.
    pub fate: Fate,
    /// What happened inside it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detail: Option<Detail>,
}

/// What became of a node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fate {
    /// It was cut in two.
    Split {
        /// The variable that was cut.
        variable: usize,
        /// Where.
        at: f64,
        /// The lower half, then the upper.
        children: [u64; 2],
    },
    /// A contractor proved that it holds no solution or, in an optimisation, no better point than the incumbent.
    Empty {
        /// An index into [`Start::contractors`].
        contractor: usize,
    },
    /// Its bound on the cost cannot beat the incumbent by more than the precision asked.
    Pruned,
    /// It went into the answer. In an optimisation, [`Verdict::Unknown`] marks a box too small to split.
    Kept(Verdict),
    /// Its only possible solution had been proved in another node.
    Duplicate,
}

/// The inside of a node.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Detail {
    /// The box as the node received it.
    pub before: Vec<Interval>,
    /// Each call of a contractor, in order.
    pub cuts: Vec<Cut>,
    /// In an optimisation, the range left for the cost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<Interval>,
    /// If it was split, the bisector's score for each variable: the largest wins.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scores: Vec<f64>,
    /// The contractors that the schedule passed over, as indices into [`Start::contractors`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<usize>,
}

/// One call of a contractor.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cut {
    /// An index into [`Start::contractors`].
    pub contractor: usize,
    /// The box that it left, or none if it left nothing.
    pub after: Option<Vec<Interval>>,
    /// Whether it emptied the box, or took a tenth off the range of a variable or of the cost.
    #[serde(default)]
    pub paid: bool,
    /// Its arithmetic, in the units of [`Usage::work`](crate::Usage::work).
    #[serde(default)]
    pub work: u64,
    /// For TEC and its extensions, the tree whose leaves have `after` as their hull.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subtree: Option<Box<Subtree>>,
}

/// The small tree that a contractor grew inside a node.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Subtree {
    /// Breadth first, from its root. The leaves are those with a box and no split.
    pub nodes: Vec<Twig>,
    /// The leaf in which a feasible point was sought, as an index into `nodes`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub probed: Option<usize>,
    /// The cuts learned from the leaves.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub planes: Vec<Plane>,
}

/// A node of a [`Subtree`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Twig {
    /// An index into [`Subtree::nodes`]; none for the root. Of two children, the lower half comes first.
    pub parent: Option<usize>,
    /// What HC4 left of it, or none if it left nothing.
    #[serde(rename = "box")]
    pub bounds: Option<Vec<Interval>>,
    /// The variable that it was cut on, and where.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split: Option<(usize, f64)>,
}

impl Twig {
    pub(crate) fn new(parent: Option<usize>, bounds: Option<&[Interval]>) -> Self {
        Self { parent, bounds: bounds.map(<[Interval]>::to_vec), split: None }
    }
}

/// A half-plane that holds every solution in a node.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plane {
    /// Two variables, each with its factor. The index after the last variable's stands for the cost.
    pub terms: [(usize, f64); 2],
    /// The sum of the terms is at most this.
    pub bound: f64,
}

/// A point proved feasible.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Incumbent {
    /// The node in which it was found.
    pub node: u64,
    /// The bounder that found it.
    pub bounder: String,
    /// Its cost is at least this good.
    pub cost: f64,
    /// Its coordinates.
    pub point: Vec<f64>,
}

/// The totals of a search.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// Nodes dealt with.
    pub nodes: u64,
    /// Nodes waiting.
    pub open: u64,
    /// Boxes in a system's answer, or the pieces of a front.
    pub found: u64,
    /// The optimum is at least this; `-inf` for a system.
    #[serde(with = "json")]
    pub lower: f64,
    /// The optimum is at most this; `inf` for a system. For a front, the gap that is being worked on.
    #[serde(with = "json")]
    pub upper: f64,
}

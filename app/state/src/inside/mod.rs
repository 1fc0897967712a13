//! Looking inside a node: a call of a contractor, the choice of a split, or a verdict, told step by step.
//!
//! The worker replays the search and reports what the operator did. A [`Story`] turns each step of that into a
//! [`Slide`]: a sentence with the numbers, a picture, and the same as a table. Each family of operators has a file.

mod boxes;
mod dominance;
mod forest;
mod general;
mod lanes;
mod newton;
mod propagation;
mod relaxation;
mod ruler;
mod shaving;
mod sketch;
mod slide;
mod splitting;
mod story;
mod table;
mod tour;
mod verdict;
mod words;

use boxwise_core::question::LookInside;
pub use boxwise_core::search::inside::Part;
use boxwise_core::search::inside::Request;
use boxwise_core::search::trace::Fate;
use boxwise_core::{Job, Kind};
use serde::{Deserialize, Serialize};
pub use slide::Slide;
pub use story::Story;
pub use table::Table;
pub use tour::Stop;

use crate::search::{Scene, Tree};

/// A search is replayed up to a node if it took at most about this many seconds to get there.
const MAX_REPLAY_SECONDS: f64 = 6.0;

/// What is open in the node in focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct InsideView {
    /// The part of the work on it.
    pub part: Part,
    /// The step that is shown, from 0. One past the end stands for the last.
    pub step: usize,
    /// The only function whose steps HC4 shows: a constraint from 0, or after those the cost.
    pub constraint: Option<usize>,
    /// The variables across and up.
    pub axes: [usize; 2],
}

impl Default for InsideView {
    fn default() -> Self {
        Self::of(Part::Call(0))
    }
}

impl InsideView {
    /// A step that stands for the last.
    pub const LAST: usize = 999_999;

    /// The beginning of a part.
    pub fn of(part: Part) -> Self {
        Self { part, step: 0, constraint: None, axes: [0, 1] }
    }

    /// The grounds for a node's fate: its split, its verdict, or the step that emptied it.
    pub fn of_fate(tree: &Tree, place: usize) -> Option<Self> {
        let node = &tree.nodes[place];
        let cuts = node.detail.as_ref().map(|detail| &detail.cuts[..]);
        Some(match (node.fate.as_ref()?, cuts) {
            (Fate::Split { .. }, _) => Self::of(Part::Split),
            (Fate::Empty { .. }, None) => Self::default(),
            (_, Some([earlier @ .., last])) if last.after.is_none() => {
                Self { step: Self::LAST, ..Self::of(Part::Call(earlier.len())) }
            }
            _ => Self::of(Part::Verdict),
        })
    }

    /// The axes, if a model with so many variables has them.
    pub fn axes_within(&self, dimension: usize) -> [usize; 2] {
        let [across, up] = self.axes;
        if across != up && across.max(up) < dimension { self.axes } else { [0, 1] }
    }

    /// The question for the worker, if the node in focus has been explored. The job's run took `seconds` in all.
    pub fn question(&self, scene: &Scene, job: &Job, seconds: f64) -> Option<LookInside> {
        let (tree, place) = (scene.tree, scene.focus()?);
        let node = &tree.nodes[place];
        node.fate.as_ref()?;
        let mut job = job.clone();
        if job.kind == Kind::Pareto {
            // Steering may have come after the run began. Each report of the front names the latest.
            let mut steering: Vec<_> = tree.fronts.iter().flat_map(|(_, front)| &front.steering).cloned().collect();
            steering.retain(|steering| steering.after <= node.turn as u64);
            steering.dedup();
            job.settings.steering = Some(steering);
        }
        let is_near = seconds * node.turn as f64 <= MAX_REPLAY_SECONDS * tree.length() as f64;
        let best = tree.incumbents.iter().rfind(|(turn, _)| *turn < node.turn).map(|(_, best)| best.cost);
        let request = Request {
            node: node.id,
            turn: is_near.then_some(node.turn as u64),
            bounds: tree.received(place),
            last: tree.branch(place).map_or(scene.dimension().saturating_sub(1), |(variable, ..)| variable),
            best: best.filter(|cost| cost.is_finite()).map(|cost| if tree.maximizes() { -cost } else { cost }),
            part: self.part,
            axes: self.axes_within(scene.dimension()),
        };
        Some(LookInside(job, request))
    }
}

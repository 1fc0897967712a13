//! A search that the user has taken over. The worker replays the moves ([`Play`](boxwise_core::question::Play)); here
//! its reply becomes a [`Recording`] that the views of any search can draw, and [`words`].

mod point;
pub mod words;

use boxwise_core::question::Played;
use boxwise_core::search::Verdict;
use boxwise_core::search::hand::Move;
use boxwise_core::search::registry::CONTRACTORS;
use boxwise_core::{Answer, Job, Kind};
pub use point::{point_at, read_point, share_of, widest};
use serde::{Deserialize, Serialize};

use crate::search::strategy::bare;
use crate::{Phase, Recording};

/// What a link holds of a search by hand.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct HandView {
    /// In order.
    pub moves: Vec<Move>,
}

impl HandView {
    /// The start of a search that is taken over once the solver has dealt with some nodes.
    pub fn after(nodes: usize) -> Self {
        Self { moves: Vec::from_iter((nodes > 0).then_some(Move::Run { nodes: Some(nodes as u64) })) }
    }
}

/// The user's tree. Its waiting nodes are shown as nodes, and so are left out of the answer's boxes.
pub fn recording(played: &Played) -> Recording {
    let mut outcome = played.outcome.clone();
    if let Answer::Solve(solutions) = &mut outcome.answer {
        solutions.boxes.retain(|found| found.verdict != Verdict::Pending);
    }
    let mut recording = Recording { phase: Phase::Paused, outcome: Some(outcome), ..Recording::default() };
    played.events.iter().for_each(|event| recording.search.fold(event.clone()));
    for node in &played.waiting {
        node.detail.iter().for_each(|detail| recording.search.begin(node.id, detail.clone()));
    }
    recording
}

/// Every contractor as a move names it, with the job's parameters if it has any: those to offer first, and the rest.
pub fn contractors(job: &Job) -> [Vec<String>; 2] {
    let common = ["eval", "hc4", "3bcid", "xtaylor", if job.kind == Kind::Solve { "newton" } else { "monotonicity" }];
    let mut groups = [Vec::new(), Vec::new()];
    for name in CONTRACTORS.iter().map(|operator| operator.name) {
        let own = job.settings.contractors.iter().flatten().find(|text| bare(text) == name);
        let is_first = own.is_some() || common.contains(&name);
        groups[usize::from(!is_first)].push(own.map_or(name, String::as_str).to_owned());
    }
    groups
}

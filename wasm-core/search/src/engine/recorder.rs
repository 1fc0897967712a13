//! Keeps a trace bounded: it decides how much of each node is reported, and when the totals are.

use serde::{Deserialize, Serialize};

use crate::trace::{Event, Incumbent, Node, Progress, Start};

/// Nodes are reported in detail until this many have been, or until their details hold this many intervals.
const DETAILED_NODES: u64 = 5000;
const DETAILED_INTERVALS: u64 = 250_000;
/// Nodes are reported at all while the tree has at most this many, counting those that wait. At least half of them
/// have had their turn by then.
const REPORTED_NODES: u64 = 1 << 21;
/// Incumbents reported at once. Of later ones, only the last before each report of the totals is.
const PROMPT_INCUMBENTS: u64 = 500;

/// How much of a trace has been used up.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Recorder {
    started: bool,
    intervals: u64,
    incumbents: u64,
    held: Option<Incumbent>,
    next_progress: u64,
}

impl Recorder {
    /// Reports the problem, unless that has been done.
    pub fn announce(&mut self, start: &Start, events: &mut Vec<Event>) {
        if !std::mem::replace(&mut self.started, true) {
            events.push(Event::Started(start.clone()));
        }
    }

    /// Whether the node that follows this many others is to be detailed.
    pub fn wants_detail(&self, nodes: u64) -> bool {
        nodes < DETAILED_NODES && self.intervals < DETAILED_INTERVALS
    }

    /// Reports a node, with whose children the tree has `size` nodes.
    pub fn node(&mut self, node: Node, size: u64, events: &mut Vec<Event>) {
        if let Some(detail) = &node.detail {
            let subtrees = detail.cuts.iter().filter_map(|cut| cut.subtree.as_ref());
            let inside: usize =
                subtrees.map(|tree| detail.before.len() * tree.nodes.len() + 2 * tree.planes.len()).sum();
            self.intervals += (detail.before.len() * (detail.cuts.len() + 2) + inside) as u64;
        }
        if size <= REPORTED_NODES {
            events.push(Event::Node(node));
        }
    }

    pub fn incumbent(&mut self, incumbent: Incumbent, events: &mut Vec<Event>) {
        self.incumbents += 1;
        match self.incumbents <= PROMPT_INCUMBENTS {
            true => events.push(Event::Incumbent(incumbent)),
            false => self.held = Some(incumbent),
        }
    }

    /// Whether the totals are due: after each of the first nodes, then whenever the count has grown by 0.5%.
    pub fn is_due(&self, nodes: u64) -> bool {
        nodes >= self.next_progress
    }

    pub fn progress(&mut self, progress: Progress, events: &mut Vec<Event>) {
        self.next_progress = progress.nodes + 1 + progress.nodes / 200;
        events.extend(self.held.take().map(Event::Incumbent));
        events.push(Event::Progress(progress));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::Fate;

    #[test]
    fn nodes_are_reported_until_the_tree_is_full() {
        let (mut recorder, mut events) = (Recorder::default(), Vec::new());
        for (size, reported) in [(2_000_000, 1), (REPORTED_NODES, 2), (REPORTED_NODES + 1, 2)] {
            recorder.node(Node { id: 0, fate: Fate::Pruned, detail: None }, size, &mut events);
            assert_eq!(events.len(), reported);
        }
    }
}

//! A search saved between steps.

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

use crate::Usage;
use crate::engine::recorder::Recorder;
use crate::optimize::SavedIncumbent;
use crate::queues::Cell;
use crate::solve::SavedCover;

/// What a [`Search`](crate::Search) needs, besides its model and options, to go on elsewhere. It holds what is proved and
/// what is open, but not what the operators have learnt, so the rest of the tree may differ.
///
/// Its serialised form is stored by users: a new field needs a default.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Checkpoint {
    pub(crate) nodes: u64,
    pub(crate) next_id: u64,
    pub(crate) open: Vec<Cell>,
    pub(crate) cover: Option<SavedCover>,
    pub(crate) record: Option<SavedIncumbent>,
    pub(crate) recorder: Option<Recorder>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) usage: Vec<Usage>,
    /// Whether what was discarded is lost to the exact equations too, so that their slack may be narrowed or removed.
    /// Otherwise a point may have gone for the sake of one that only meets them within `eps_h`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) keeps_exact_optima: bool,
}

impl Checkpoint {
    /// A search that has not begun.
    pub(crate) fn start(domain: &[Interval]) -> Self {
        let last = domain.len().saturating_sub(1) as u32;
        let root = Cell { id: 0, depth: 0, last, lower: f64::NEG_INFINITY, bounds: domain.into() };
        Self {
            nodes: 0,
            next_id: 1,
            open: vec![root],
            cover: None,
            record: None,
            recorder: None,
            usage: Vec::new(),
            keeps_exact_optima: true,
        }
    }

    /// Whether every box and point has this many variables.
    pub(crate) fn fits(&self, size: usize) -> bool {
        let best = self.record.as_ref().and_then(|record| record.best.as_ref());
        self.open.iter().all(|cell| cell.bounds.len() == size)
            && self.cover.iter().flat_map(SavedCover::boxes).all(|bounds| bounds.len() == size)
            && best.is_none_or(|best| best.point.len() == size)
            && self
                .record
                .iter()
                .flat_map(SavedIncumbent::tail)
                .chain(self.cover.iter().flat_map(SavedCover::tails))
                .all(|tail| tail.variable < size)
    }
}

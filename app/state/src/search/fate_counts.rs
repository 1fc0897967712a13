//! How many nodes had met each fate at any moment, without counting them all again.

use boxwise_core::search::trace::Fate;

use super::Tree;

/// The turns between two saved counts.
const STRIDE: usize = 512;

/// Running counts of a tree's nodes by fate. All splits count as one fate, and emptied nodes are counted by contractor.
#[derive(Debug, Default)]
pub(super) struct FateCounts {
    /// The distinct fates, in the order in which they first occurred.
    kinds: Vec<Fate>,
    /// The count of each, after the latest turn.
    now: Vec<u64>,
    /// The counts before every [`STRIDE`]th turn.
    saved: Vec<Vec<u64>>,
}

impl FateCounts {
    fn kind(&self, fate: &Fate) -> Option<usize> {
        self.kinds
            .iter()
            .position(|kind| matches!((kind, fate), (Fate::Split { .. }, Fate::Split { .. })) || kind == fate)
    }

    /// Counts the fate of the next turn.
    pub fn count(&mut self, turn: usize, fate: &Fate) {
        if turn.is_multiple_of(STRIDE) {
            self.saved.push(self.now.clone());
        }
        match self.kind(fate) {
            Some(kind) => self.now[kind] += 1,
            None => {
                self.kinds.push(fate.clone());
                self.now.push(1);
            }
        }
    }
}

impl Tree {
    /// Each kind of fate that was met in the first `done` turns, with its number of nodes.
    pub fn fates(&self, done: usize) -> Vec<(&Fate, u64)> {
        let fate_counts = &self.fate_counts;
        let mut counts = fate_counts.now.clone();
        if done < self.order.len() {
            counts.clone_from(&fate_counts.saved[done / STRIDE]);
            counts.resize(fate_counts.kinds.len(), 0);
            let since = self.order[done - done % STRIDE..done].iter();
            since
                .filter_map(|&place| fate_counts.kind(self.nodes[place].fate.as_ref()?))
                .for_each(|kind| counts[kind] += 1);
        }
        fate_counts.kinds.iter().zip(counts).filter(|&(_, nodes)| nodes > 0).collect()
    }
}

//! How many nodes had met each fate at any moment, without counting them all again.

use boxwise_core::search::trace::Fate;

use super::Tree;

/// The turns between two saved counts.
const STRIDE: usize = 512;

/// Running totals of a tree's fates. All splits are of one kind, and each contractor's refutations are of another.
#[derive(Debug, Default)]
pub(super) struct Census {
    /// In the order in which they first came.
    kinds: Vec<Fate>,
    now: Vec<u64>,
    /// The counts before every [`STRIDE`]th turn.
    saved: Vec<Vec<u64>>,
}

impl Census {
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
        let census = &self.census;
        let mut counts = census.now.clone();
        if done < self.order.len() {
            counts.clone_from(&census.saved[done / STRIDE]);
            counts.resize(census.kinds.len(), 0);
            let since = self.order[done - done % STRIDE..done].iter();
            since.filter_map(|&place| census.kind(self.nodes[place].fate.as_ref()?)).for_each(|kind| counts[kind] += 1);
        }
        census.kinds.iter().zip(counts).filter(|&(_, nodes)| nodes > 0).collect()
    }
}

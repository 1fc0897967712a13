//! Counts what becomes of a level's candidates, and keeps a sample to show. It has no effect on the search.

use super::Node;
use super::child::Entry;
use crate::Greedy;
use crate::bound::Bounder;
use crate::trace::{Candidate, Fate, Level};

const FATES: [Fate; 4] = [Fate::Kept, Fate::Outranked, Fate::Duplicate, Fate::Bounded];
/// How many candidates of each fate a level shows.
const SHOWN: [usize; 4] = [16, 6, 2, 3];

pub struct Recorder {
    pub detailed: bool,
    totals: [u64; 4],
    samples: [Vec<Entry>; 4],
}

impl Recorder {
    pub fn new(detailed: bool) -> Self {
        Self { detailed, totals: [0; 4], samples: Default::default() }
    }

    #[inline]
    pub fn note(&mut self, entry: Entry, fate: Fate) {
        self.totals[fate as usize] += 1;
        if self.detailed {
            let sample = &mut self.samples[fate as usize];
            sample.insert(sample.partition_point(|other| *other < entry), entry);
            sample.truncate(SHOWN[fate as usize]);
        }
    }

    /// Ends a level. The scores that the search cut short are worked out in full.
    pub fn level(&mut self, kept: &[Entry], parents: &[Node], greedy: Greedy, best: usize) -> Level {
        kept.iter().for_each(|&entry| self.note(entry, Fate::Kept));
        let describe = |entry: Entry, fate| {
            let Node { mut layout, path: moves } = entry.node(parents, greedy);
            let bound = moves.len() + Bounder::new(&layout).bound(&layout);
            let (mut rest, limit) = (Vec::new(), greedy.patience(&layout));
            let score = greedy.finish(&mut layout, &mut rest, limit).then_some(moves.len() + rest.len());
            Candidate { parent: entry.parent, inherited: parents[entry.parent].path.len(), moves, score, bound, fate }
        };
        let samples = std::mem::take(&mut self.samples).into_iter().zip(FATES);
        let candidates = samples.flat_map(|(sample, fate)| sample.into_iter().map(move |entry| describe(entry, fate)));
        Level { totals: std::mem::take(&mut self.totals), best, candidates: candidates.collect() }
    }
}

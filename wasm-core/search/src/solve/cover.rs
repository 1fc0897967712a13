//! The boxes that a system's search has kept, with each isolated root listed once.

use std::collections::BTreeSet;

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

use super::certifier::overlap;
use super::clusters::{absorb, merge};
use crate::queues::Tail;
use crate::trace::Fate;
use crate::{Solution, Verdict};

/// An isolated root of the equations.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Root {
    pub verdict: Verdict,
    /// The box to report.
    pub bounds: Vec<Interval>,
    /// The tightest box known to hold the root.
    pub image: Vec<Interval>,
    /// A box around it with no other root.
    pub region: Vec<Interval>,
}

impl Root {
    pub fn at_point(verdict: Verdict, point: &[Interval]) -> Self {
        Self { verdict, bounds: point.to_vec(), image: point.to_vec(), region: point.to_vec() }
    }

    /// The image's shadow on a line that no structure of a model is likely to be square to.
    fn shadow(&self) -> Interval {
        let weighted = self.image.iter().enumerate().map(|(at, bound)| *bound * (1.0 / (at as f64 + 1.618).sqrt()));
        weighted.fold(Interval::ZERO, |sum, term| sum + term)
    }

    fn lies_in(&self, other: &Self) -> bool {
        self.image.iter().zip(&other.region).all(|(image, region)| image.is_subset(*region))
    }
}

/// An integer that orders as the float does.
fn rank(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// The boxes of an answer, as a checkpoint holds them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct SavedCover {
    /// Each with its node.
    roots: Vec<(Root, u64)>,
    /// Inner and boundary boxes.
    paving: Vec<Solution>,
    unknown: Vec<Solution>,
    /// The first unknown boxes hold all that was given up far out: one for each of these variables and sides.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tails: Vec<Tail>,
}

/// The answer of a system so far.
pub(crate) struct Cover {
    kept: SavedCover,
    /// The roots, by the start of their shadows.
    index: BTreeSet<(i64, usize)>,
    longest_shadow: f64,
    /// Unknown boxes this close in each variable are merged.
    reach: Vec<f64>,
    /// The boxes that were given up far out, each with where it begins.
    far: Vec<(Tail, Solution)>,
}

impl SavedCover {
    pub fn tails(&self) -> impl Iterator<Item = Tail> {
        self.tails.iter().copied()
    }

    pub fn boxes(&self) -> impl Iterator<Item = &[Interval]> {
        let roots = self.roots.iter().flat_map(|(root, _)| [&root.bounds[..], &root.image, &root.region]);
        roots.chain(self.paving.iter().chain(&self.unknown).map(|solution| &solution.bounds[..]))
    }
}

impl Cover {
    pub fn new(mut kept: SavedCover, reach: Vec<f64>) -> Self {
        let count = kept.tails.len().min(kept.unknown.len());
        let far = kept.tails.drain(..).zip(kept.unknown.drain(..count)).collect();
        let mut cover = Self { kept, index: BTreeSet::new(), longest_shadow: 0.0, reach, far };
        (0..cover.kept.roots.len()).for_each(|at| cover.enter(at));
        cover
    }

    fn enter(&mut self, at: usize) {
        let shadow = self.kept.roots[at].0.shadow();
        self.longest_shadow = self.longest_shadow.max(shadow.width());
        self.index.insert((rank(shadow.lo()), at));
    }

    pub fn save(&self) -> SavedCover {
        let (tails, mut unknown): (Vec<Tail>, Vec<Solution>) = self.far.iter().cloned().unzip();
        unknown.extend_from_slice(&self.kept.unknown);
        SavedCover { roots: self.kept.roots.clone(), paving: self.kept.paving.clone(), unknown, tails }
    }

    pub fn len(&self) -> usize {
        self.kept.roots.len() + self.kept.paving.len() + self.kept.unknown.len() + self.far.len()
    }

    /// The boxes held in memory.
    pub fn weight(&self) -> usize {
        self.len() + 2 * self.kept.roots.len()
    }

    pub fn keep(&mut self, verdict: Verdict, bounds: Vec<Interval>, node: u64) -> Fate {
        let solution = Solution { verdict, bounds, node };
        match verdict {
            Verdict::Unknown => absorb(&mut self.kept.unknown, solution, &self.reach),
            _ => self.kept.paving.push(solution),
        }
        Fate::Kept(verdict)
    }

    /// Keeps a box that is given up far out, as one with the others on the same side of the same variable.
    pub fn keep_far(&mut self, tail: Tail, bounds: Vec<Interval>, node: u64) -> Fate {
        let is_beside = |own: &Tail| own.variable == tail.variable && (own.start < 0.0) == (tail.start < 0.0);
        match self.far.iter_mut().find(|(own, _)| is_beside(own)) {
            Some((own, solution)) => {
                *own = own.nearer(tail);
                solution.bounds.iter_mut().zip(bounds).for_each(|(hull, bound)| *hull = hull.hull(bound));
            }
            None => self.far.push((tail, Solution { verdict: Verdict::Unknown, bounds, node })),
        }
        Fate::Kept(Verdict::Unknown)
    }

    /// Where the nearest box begins that was given up far out.
    pub fn nearest_tail(&self) -> Option<Tail> {
        self.far.iter().map(|far| far.0).reduce(Tail::nearer)
    }

    /// The other unknown boxes.
    pub fn undecided(&self) -> impl Iterator<Item = Vec<Interval>> {
        merge(self.kept.unknown.clone(), &self.reach).into_iter().map(|solution| solution.bounds)
    }

    pub fn has_root(&self, verdict: Verdict) -> bool {
        self.kept.roots.iter().any(|(root, _)| root.verdict == verdict)
    }

    /// Adds a root unless it is one already listed. One that can be told neither apart from nor equal to a listed one
    /// is kept as unknown, so that no root is ever counted twice.
    pub fn add_root(&mut self, root: Root, node: u64) -> Fate {
        let shadow = root.shadow();
        let near = (rank(shadow.inflate(self.longest_shadow).lo()), 0)..=(rank(shadow.hi()), usize::MAX);
        let mut doubtful = false;
        for &(_, at) in self.index.range(near) {
            let listed = &self.kept.roots[at].0;
            if overlap(&root.image, &listed.image) {
                if root.lies_in(listed) || listed.lies_in(&root) {
                    return Fate::Duplicate;
                }
                doubtful = true;
            }
        }
        if doubtful || root.verdict == Verdict::Unknown {
            return self.keep(Verdict::Unknown, root.bounds, node);
        }
        let verdict = root.verdict;
        self.kept.roots.push((root, node));
        self.enter(self.kept.roots.len() - 1);
        Fate::Kept(verdict)
    }

    /// The roots, then the paving, then the unknown boxes.
    pub fn solutions(&self) -> Vec<Solution> {
        let listed =
            |(root, node): &(Root, u64)| Solution { verdict: root.verdict, bounds: root.bounds.clone(), node: *node };
        let unknown = merge(self.kept.unknown.clone(), &self.reach);
        let far = self.far.iter().map(|(_, solution)| solution.clone());
        self.kept.roots.iter().map(listed).chain(self.kept.paving.iter().cloned()).chain(unknown).chain(far).collect()
    }
}

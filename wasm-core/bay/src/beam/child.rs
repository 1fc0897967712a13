//! A beam's candidate: how it is made from its parent, and how it is scored.

use super::Node;
use crate::greedy::frg::Frg;
use crate::greedy::keen::Keen;
use crate::{Greedy, Move};

/// One step of a beam.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Single(Move),
    /// The whole reduction of a stack.
    Reduce(u8),
    /// What the greedy algorithm would do next.
    Follow,
}

impl Action {
    fn apply(self, Node { layout, path }: &mut Node, greedy: Greedy) {
        match self {
            Self::Single(step) => layout.play(step.from.into(), step.to.into(), path),
            Self::Reduce(stack) if greedy == Greedy::Keen => Keen::new(layout, path).reduce(stack.into()),
            Self::Reduce(stack) => Frg::new(true).reduce(layout, stack.into(), path),
            Self::Follow if greedy == Greedy::Keen => _ = Keen::new(layout, path).advance(),
            Self::Follow => {
                if let Some((from, to, _)) = Frg::new(true).choose(layout) {
                    layout.play(from, to, path);
                }
            }
        }
    }
}

/// A candidate without its layout. The smaller entry is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// The moves in all once it is finished, or [`UNFINISHED`].
    pub score: usize,
    pub tie: u64,
    pub parent: usize,
    pub action: Action,
}

/// The score of a candidate whose greedy run was abandoned.
const UNFINISHED: usize = usize::MAX;

impl Entry {
    /// Builds its layout again.
    pub fn node(&self, parents: &[Node], greedy: Greedy) -> Node {
        let mut node = parents[self.parent].clone();
        self.action.apply(&mut node, greedy);
        node
    }
}

/// Room for one candidate at a time, so that scoring allocates nothing.
pub struct Child {
    pub node: Node,
    pub entry: Entry,
    /// The moves that scoring it took.
    pub played: usize,
}

impl Child {
    pub fn new(like: &Node) -> Self {
        Self { node: like.clone(), entry: Entry { score: 0, tie: 0, parent: 0, action: Action::Reduce(0) }, played: 0 }
    }

    #[inline]
    pub fn reset(&mut self, node: &Node, parent: usize, action: Action, greedy: Greedy) {
        self.node.layout.copy(&node.layout);
        self.node.path.clone_from(&node.path);
        self.entry = Entry { score: UNFINISHED, tie: 0, parent, action };
        action.apply(&mut self.node, greedy);
    }

    /// Finishes the layout in place, unless that takes over `limit` moves in all.
    pub fn score(&mut self, greedy: Greedy, limit: usize) {
        let Node { layout, path } = &mut self.node;
        let before = path.len();
        if greedy.finish(layout, path, limit) {
            self.entry.score = path.len();
        }
        self.played = path.len() - before;
    }
}

/// The threads that score candidates.
pub struct Workers {
    #[cfg(feature = "threads")]
    pool: Option<rayon::ThreadPool>,
}

#[cfg(feature = "threads")]
impl Workers {
    /// Falls back on the caller's thread if the system gives no others.
    pub fn new(threads: usize) -> Self {
        Self {
            pool: (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten(),
        }
    }

    pub fn count(&self) -> usize {
        self.pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads)
    }

    pub(super) fn each(&self, children: &mut [Child], work: impl Fn(&mut Child) + Send + Sync) {
        use rayon::prelude::*;
        match &self.pool {
            Some(pool) if children.len() > 16 => {
                pool.install(|| children.par_iter_mut().with_min_len(8).for_each(work))
            }
            _ => children.iter_mut().for_each(work),
        }
    }
}

#[cfg(not(feature = "threads"))]
impl Workers {
    pub fn new(_threads: usize) -> Self {
        Self {}
    }

    pub fn count(&self) -> usize {
        1
    }

    pub(super) fn each(&self, children: &mut [Child], work: impl Fn(&mut Child)) {
        children.iter_mut().for_each(work);
    }
}

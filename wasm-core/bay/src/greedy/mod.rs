//! The ways to finish a layout without searching.

pub(crate) mod direct;
pub(crate) mod frg;
pub(crate) mod keen;
pub(crate) mod unblock;
mod weights;

use serde::{Deserialize, Serialize};

use crate::greedy::frg::Frg;
use crate::greedy::keen::Keen;
use crate::layout::Layout;
use crate::{Bay, Move};

/// An algorithm that finishes a layout in one go. Its plan depends on the layout alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Greedy {
    /// FRG as published.
    Frg,
    /// Fills and reduces as FRG does, but weighs each choice by the room that it wastes or makes.
    Keen,
    /// Settles the largest container first. Its plans are long, but it finds one whenever one exists.
    Direct,
}

impl Greedy {
    /// Legal moves, followed by this algorithm's way to finish. `None` if it finds none.
    pub fn complete(self, bay: &Bay, moves: &[Move]) -> Option<Vec<Move>> {
        let (mut layout, mut plan) = (Layout::new(&bay.after(moves).ok()?), moves.to_vec());
        let limit = moves.len().saturating_add(self.patience(&layout));
        (self.finish(&mut layout, &mut plan, limit) && bay.check(&plan).is_ok()).then_some(plan)
    }

    /// The moves after which it is taken to be going round in circles.
    pub(crate) fn patience(self, layout: &Layout) -> usize {
        if self == Self::Direct { usize::MAX } else { 100 + layout.containers * (4 + layout.height / 2) }
    }

    /// Plays until the bay is in order, and says whether that took at most `limit` moves in all. Gives up as soon as
    /// it cannot.
    #[inline]
    pub(crate) fn finish(self, layout: &mut Layout, plan: &mut Vec<Move>, limit: usize) -> bool {
        match self {
            Self::Frg => Frg::new(true).finish(layout, plan, limit),
            Self::Keen => Keen::new(layout, plan).finish(limit),
            Self::Direct => direct::finish(layout, plan, limit),
        }
    }
}

//! Where in the tree one contractor ran, paid off or was skipped.

use super::{Look, Scene};
use crate::figure::{Ink, Key, Swatch, Symbol};

/// What a contractor did in a node. A folded subtree shows the greatest that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// The node waits, or came too late to be recorded in full.
    Unknown,
    /// The node was settled without it.
    Unneeded,
    /// The schedule passed it over.
    Skipped,
    /// It ran, and removed little or nothing.
    Useless,
    /// It emptied the box, or took a tenth off some range.
    Useful,
}

impl Effect {
    /// Its marker.
    pub fn look(self) -> Look {
        let (symbol, ink, label) = match self {
            Self::Unknown => (Symbol::Dot, Ink::EDGE, "not recorded"),
            Self::Unneeded => (Symbol::Bar, Ink::PRUNED, "not needed"),
            Self::Skipped => (Symbol::Dot, Ink::ACCENT, "skipped"),
            Self::Useless => (Symbol::Triangle, Ink::UNDECIDED, "ran in vain"),
            Self::Useful => (Symbol::Square, Ink::PROVED, "paid off"),
        };
        Look { symbol, hollow: self == Self::Skipped, ink, label }
    }
}

/// One contractor's effect on each node that had been explored by some moment.
#[derive(Clone, Debug)]
pub struct ContractorMarks {
    /// By place: the effect on the node itself, and the greatest in its subtree.
    effects: Vec<[Effect; 2]>,
}

impl ContractorMarks {
    /// Takes time in proportion to the nodes that are recorded in full.
    pub fn new(scene: &Scene, contractor: usize) -> Self {
        let tree = scene.tree;
        let dealt = &tree.order[..tree.detailed.min(scene.moment.done)];
        let mut effects = vec![[Effect::Unknown; 2]; dealt.iter().max().map_or(0, |last| last + 1)];
        for &place in dealt.iter().rev() {
            let node = &tree.nodes[place];
            let calls = scene.cuts(place).iter().filter(|cut| cut.contractor == contractor);
            let is_skipped = node.detail.as_ref().is_some_and(|detail| detail.skipped.contains(&contractor));
            let own = (calls.map(|cut| if cut.paid { Effect::Useful } else { Effect::Useless }).max())
                .unwrap_or(if is_skipped { Effect::Skipped } else { Effect::Unneeded });
            let below = node.children.iter().flatten().filter_map(|&child| Some(effects.get(child)?[1]));
            effects[place] = [own, below.fold(own, Effect::max)];
        }
        Self { effects }
    }

    /// The effect on one node.
    pub fn at(&self, place: usize) -> Effect {
        self.effects.get(place).map_or(Effect::Unknown, |effects| effects[0])
    }

    /// The greatest effect in a node's subtree.
    pub fn under(&self, place: usize) -> Effect {
        self.effects.get(place).map_or(Effect::Unknown, |effects| effects[1])
    }

    /// The keys of the tree's markers.
    pub fn legend() -> Vec<Key> {
        let effects = [Effect::Useful, Effect::Useless, Effect::Skipped, Effect::Unneeded, Effect::Unknown];
        let folded = Key::new(Swatch::Wedge, Ink::PRUNED, "best of a subtree");
        effects.into_iter().map(|effect| effect.look().key()).chain([folded]).collect()
    }
}

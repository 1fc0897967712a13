//! Thick constants: intervals that a model writes with two different bounds, and what is folded from them.
//!
//! As a node, a thick constant is one unknown number in its enclosure. As a domain or the side of an equation it is the
//! [`Set`] of all its values, which may be much smaller than that enclosure: `c*(1-c)` never reaches 1. So a folded
//! constant remembers its operation, and [`range`](super::range) works the set out from that when it is needed.

use std::collections::{BTreeMap, BTreeSet};

use boxwise_interval::Interval;

use super::{Graph, Id, Node, Set};

#[derive(Clone, Copy, Debug)]
pub struct Thick {
    pub(super) source: Source,
    /// The last of the written intervals that it comes from.
    origin: Id,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    /// An unknown of its own, which may be any number of the set.
    Unknown(Set),
    /// An operation on constants, one or more of them thick.
    Folded(Node),
}

/// Thick constants with all the thick constants that they were folded from, operands first.
pub struct Derivation {
    pub ids: Vec<Id>,
    /// Whether some constant enters it twice, so that operands may depend on one another.
    pub(super) has_repeats: bool,
}

impl Graph {
    /// A new unknown number in a set that is not known to be empty.
    pub(crate) fn thick(&mut self, set: Set) -> Id {
        let hull = set.hull();
        // A point would be taken for that very number, though the set may be empty.
        let value = if hull.is_point() { Interval::new(hull.lo().next_down(), hull.hi().next_up()) } else { hull };
        self.add_thick(value, Thick { source: Source::Unknown(set), origin: Id(self.nodes.len() as u32) })
    }

    /// `value` is no point, so the node is a new one.
    fn add_thick(&mut self, value: Interval, thick: Thick) -> Id {
        let id = self.constant(value);
        self.thick.insert(id, thick);
        id
    }

    pub(crate) fn is_thick(&self, id: Id) -> bool {
        self.thick.contains_key(&id)
    }

    /// The written interval that it comes from, if the node is a thick constant.
    pub(crate) fn origin(&self, id: Id) -> Option<Id> {
        self.thick.get(&id).map(|thick| thick.origin)
    }

    /// Another unknown number in `set`, which is that of the thick constant `id`. Any other node is itself.
    pub(crate) fn independent(&mut self, id: Id, set: Set) -> Id {
        match (self.value(id), self.origin(id)) {
            (Some(value), Some(origin)) => self.add_thick(value, Thick { source: Source::Unknown(set), origin }),
            _ => id,
        }
    }

    /// The thick constant that `node` gives, if it has a thick operand. `value` encloses it, and is no point.
    pub(super) fn fold_thick(&mut self, node: Node, value: Interval) -> Option<Id> {
        let origin = node.operands().filter_map(|id| self.origin(id)).max()?;
        Some(self.add_thick(value, Thick { source: Source::Folded(node), origin }))
    }

    /// How the thick constants among these nodes were folded.
    pub(crate) fn derivation(&self, roots: impl IntoIterator<Item = Id>) -> Derivation {
        let (mut waiting, mut seen, mut has_repeats) = (Vec::from_iter(roots), BTreeSet::new(), false);
        while let Some(id) = waiting.pop() {
            match self.thick.get(&id).map(|thick| thick.source) {
                Some(_) if !seen.insert(id) => has_repeats = true,
                Some(Source::Folded(node)) => waiting.extend(node.operands()),
                _ => {}
            }
        }
        Derivation { ids: seen.into_iter().collect(), has_repeats }
    }

    /// The unknowns of a derivation, each with its set.
    pub(crate) fn unknowns(&self, derivation: &Derivation) -> impl Iterator<Item = (Id, Set)> {
        derivation.ids.iter().filter_map(|&id| match self.thick[&id].source {
            Source::Unknown(set) => Some((id, set)),
            Source::Folded(_) => None,
        })
    }

    /// Folds a derivation again, with a new unknown for each interval that was written at node `first` or later. Gives
    /// the new constant for each that changes.
    pub(crate) fn renew(&mut self, derivation: &Derivation, first: usize) -> BTreeMap<Id, Id> {
        let mut renewed = BTreeMap::new();
        for &id in &derivation.ids {
            let Thick { source, origin } = self.thick[&id];
            let new = match source {
                _ if origin.index() < first => continue,
                Source::Unknown(set) => self.independent(id, set),
                Source::Folded(node) => self.build(node.map(|old| renewed.get(&old).copied().unwrap_or(old))),
            };
            renewed.insert(id, new);
        }
        renewed
    }
}

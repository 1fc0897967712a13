//! The part of a graph that some expressions use. Passes over it are loops, so no depth overflows the stack.

use std::collections::BinaryHeap;

use super::{Graph, Id};

/// Some nodes with all that they depend on, operands first.
#[derive(Clone, Debug)]
pub struct Subgraph {
    ids: Vec<Id>,
}

impl Subgraph {
    pub fn ids(&self) -> &[Id] {
        &self.ids
    }

    /// Where one of its nodes is among [`Subgraph::ids`].
    pub fn position(&self, id: Id) -> usize {
        self.ids.partition_point(|&other| other < id)
    }

    /// The id that one of its nodes has after [`Graph::extract`].
    pub fn renumber(&self, id: Id) -> Id {
        Id(self.position(id) as u32)
    }
}

impl Graph {
    /// The cost depends on the size of the result, not on that of the graph.
    pub(crate) fn subgraph(&self, roots: impl IntoIterator<Item = Id>) -> Subgraph {
        // Operands come before their users, so taking the last id first meets all copies of an id in a row.
        let mut waiting: BinaryHeap<Id> = roots.into_iter().collect();
        let mut ids = Vec::new();
        while let Some(id) = waiting.pop() {
            if ids.last() != Some(&id) {
                ids.push(id);
                waiting.extend(self.node(id).operands());
            }
        }
        ids.reverse();
        Subgraph { ids }
    }

    /// A graph of those nodes alone.
    pub(crate) fn extract(&self, subgraph: &Subgraph) -> Self {
        let mut graph = Self { exact_ends: self.exact_ends.clone(), ..Self::default() };
        for &id in subgraph.ids() {
            let copy = match (self.value(id), self.rationals.get(&id)) {
                (Some(value), Some(number)) => graph.intern_rational(number.clone(), value),
                _ => graph.intern(self.node(id).map(|operand| subgraph.renumber(operand))),
            };
            debug_assert_eq!(copy, subgraph.renumber(id), "distinct nodes stay distinct");
        }
        graph
    }
}

//! The way from one part of a node to the next, and on from node to node in the order of the search.

use super::story::Story;
use super::{InsideView, Part};
use crate::numbers::percent;
use crate::search::contractor_title;
use crate::search::report::removed;

/// Where a step beyond either end of a part leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The id and the turn of its node, if that is another.
    pub node: Option<(u64, usize)>,
    /// What is open there.
    pub view: InsideView,
}

impl Story<'_> {
    /// Every part of the node, with a name for a menu.
    pub fn parts(&self) -> Vec<(Part, String)> {
        let (detail, mut before) = (&self.seen.detail, &self.seen.detail.before[..]);
        let mut parts = Vec::new();
        for (call, cut) in detail.cuts.iter().enumerate() {
            let share = match removed(before, cut) {
                1.0 => "all".to_owned(),
                0.0 => "nothing".to_owned(),
                share => percent(share),
            };
            let title = contractor_title(self.scene.tree, cut.contractor);
            parts.push((Part::Call(call), format!("{}. {title} cuts {share}", call + 1)));
            before = cut.after.as_deref().unwrap_or(before);
        }
        match self.seen.split {
            Some((variable, _)) => parts.push((Part::Split, format!("Why split {}?", self.scene.name(variable)))),
            None if detail.cuts.last().is_some_and(|cut| cut.after.is_none()) => {}
            None => parts.push((Part::Verdict, "The verdict".to_owned())),
        }
        parts
    }

    /// What comes before the first step, and what comes after the last.
    pub fn neighbours(&self) -> [Option<Stop>; 2] {
        let (tree, parts) = (self.scene.tree, self.parts());
        let stop = |node, part, step| Stop { node, view: InsideView { part, step, constraint: None, ..self.view } };
        let own = parts.iter().position(|(part, _)| *part == self.view.part);
        let within = |index: Option<usize>, step| Some(stop(None, parts.get(index?)?.0, step));
        let beyond = |turn: Option<usize>, step| {
            let place = *tree.order.get(turn?)?;
            let node = &tree.nodes[place];
            let has_calls = node.detail.as_ref().is_none_or(|detail| !detail.cuts.is_empty());
            let part = if step == 0 && has_calls { Part::Call(0) } else { InsideView::of_fate(tree, place)?.part };
            Some(stop(Some((node.id, node.turn)), part, step))
        };
        let (turn, last) = (tree.nodes[self.place].turn, InsideView::LAST);
        [
            within(own.and_then(|own| own.checked_sub(1)), last).or_else(|| beyond(turn.checked_sub(1), last)),
            within(Some(own.map_or(0, |own| own + 1)), 0).or_else(|| beyond(turn.checked_add(1), 0)),
        ]
    }
}

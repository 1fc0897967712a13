//! What every view of a search draws from: one trace, one outcome, one moment and one selection.

use boxwise_core::model::Model;
use boxwise_core::search::trace::{Cut, Fate, Incumbent};
use boxwise_core::search::{Optimum, Solution};
use boxwise_core::{Answer, Interval, Outcome};
use serde::{Deserialize, Serialize};

use super::Tree;
use crate::Moment;

/// What the user has picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Selection {
    /// A node, by its id in the trace.
    Node(u64),
    /// A box of the answer, by its position there.
    Box(usize),
    /// The best point.
    Best,
}

/// A search as it is to be shown.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// The trace, which is empty for a stored result that has not been run again.
    pub tree: &'a Tree,
    /// The answer, if there is one yet.
    pub outcome: Option<&'a Outcome>,
    /// The model that was solved.
    pub model: Option<&'a Model>,
    /// The timeline's position.
    pub moment: Moment,
    /// What is picked.
    pub selection: Option<Selection>,
}

impl<'a> Scene<'a> {
    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.model.map_or(0, |model| model.variables.len())
    }

    /// A variable's name.
    pub fn name(&self, variable: usize) -> &'a str {
        self.model.and_then(|model| model.variables.get(variable)).map_or("?", |variable| &variable.name)
    }

    /// Whether the model has an objective.
    pub fn optimizes(&self) -> bool {
        self.model.is_some_and(|model| !model.objectives.is_empty())
    }

    /// The declared domain of a variable.
    pub fn domain(&self, variable: usize) -> Interval {
        self.model.and_then(|model| model.variables.get(variable)).map_or(Interval::ENTIRE, |v| v.domain)
    }

    /// The range against which a variable is drawn: its domain, unless that is so vast that nothing would show.
    pub fn extent(&self, variable: usize) -> Interval {
        let root = self.tree.nodes.first().and_then(|root| root.contracted()?.get(variable).copied());
        let modest = |range: &Interval| range.lo() < range.hi() && range.hi() - range.lo() < 1e6;
        if let Some(range) = [Some(self.domain(variable)), root].into_iter().flatten().find(modest) {
            return range;
        }
        let points = self.tree.incumbents.last().map(|(_, best)| &best.point).or(self.final_point());
        let (lo, hi) = (self.answer().iter().filter_map(|found| found.bounds.get(variable)))
            .flat_map(|side| [side.lo(), side.hi()])
            .chain(points.and_then(|point| point.get(variable).copied()))
            .filter(|value| value.abs() < 1e100)
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(lo, hi), value| (lo.min(value), hi.max(value)));
        let domain = self.domain(variable);
        let margin = (hi - lo).max(lo.abs()).max(1.0) / 2.0;
        if lo <= hi { Interval::new((lo - margin).max(domain.lo()), (hi + margin).min(domain.hi())) } else { domain }
    }

    /// All boxes of a system's answer.
    pub fn answer(&self) -> &'a [Solution] {
        match self.outcome.map(|outcome| &outcome.answer) {
            Some(Answer::Solve(solutions)) => &solutions.boxes,
            _ => &[],
        }
    }

    /// An optimisation's answer.
    pub fn optimum(&self) -> Option<&'a Optimum> {
        match &self.outcome?.answer {
            Answer::Optimize(optimum) => Some(optimum),
            _ => None,
        }
    }

    fn final_point(&self) -> Option<&'a Vec<f64>> {
        self.optimum()?.point.as_ref()
    }

    /// The boxes of the answer that had been found by now, with their positions in it.
    pub fn found(&self) -> impl Iterator<Item = (usize, &'a Solution)> {
        let Self { tree, moment, .. } = *self;
        self.answer().iter().enumerate().filter(move |(_, found)| {
            moment.at_end || tree.place(found.node).is_some_and(|place| tree.nodes[place].turn < moment.done)
        })
    }

    /// The better points that had been found by now.
    pub fn incumbents(&self) -> &'a [(usize, Incumbent)] {
        let all = &self.tree.incumbents[..];
        if self.moment.at_end { all } else { &all[..all.partition_point(|(turn, _)| *turn < self.moment.done)] }
    }

    /// The best point by now.
    pub fn best(&self) -> Option<&'a [f64]> {
        let point = self.final_point().filter(|_| self.moment.at_end);
        Some(point.or(self.incumbents().last().map(|(_, best)| &best.point))?)
    }

    /// A node's fate, if it had met it by now.
    pub fn fate(&self, place: usize) -> Option<&'a Fate> {
        let node = &self.tree.nodes[place];
        node.fate.as_ref().filter(|_| node.turn < self.moment.done)
    }

    /// The calls of contractors that a node had seen by now. Within its own turn they appear one by one.
    pub fn cuts(&self, place: usize) -> &'a [Cut] {
        let node = &self.tree.nodes[place];
        let cuts = node.detail.as_ref().map_or(&[][..], |detail| &detail.cuts);
        match node.turn.cmp(&self.moment.done) {
            std::cmp::Ordering::Less => cuts,
            std::cmp::Ordering::Equal => &cuts[..cuts.len().min((self.moment.part * (cuts.len() + 1) as f64) as usize)],
            // A waiting node has cuts only if the user has contracted it by hand.
            std::cmp::Ordering::Greater if node.fate.is_none() => cuts,
            std::cmp::Ordering::Greater => &[],
        }
    }

    /// The node that the selection stands for.
    pub fn selected_node(&self) -> Option<usize> {
        self.tree.place(match self.selection? {
            Selection::Node(id) => id,
            Selection::Box(index) => self.answer().get(index)?.node,
            Selection::Best => self.incumbents().last()?.1.node,
        })
    }

    /// The position of the answer's box that the selection stands for.
    pub fn selected_box(&self) -> Option<usize> {
        match self.selection? {
            Selection::Node(id) => {
                let fate = self.tree.place(id).and_then(|place| self.tree.nodes[place].fate.as_ref());
                let may_be_box = matches!(fate, None | Some(Fate::Kept(_)));
                may_be_box.then(|| self.answer().iter().position(|found| found.node == id))?
            }
            Selection::Box(index) => (index < self.answer().len()).then_some(index),
            Selection::Best => None,
        }
    }

    /// The node whose turn it is, when the timeline is not at its end.
    pub fn current_node(&self) -> Option<usize> {
        self.tree.order.get(self.moment.current().filter(|_| !self.moment.at_end)?).copied()
    }

    /// The node to show in full: the selected one, or else the one whose turn it is.
    pub fn focus(&self) -> Option<usize> {
        self.selected_node().or_else(|| self.current_node())
    }

    /// The box that a view shows when it follows the focus.
    pub fn focus_box(&self) -> Option<Vec<Interval>> {
        let boxed = || Some(self.answer()[self.selected_box()?].bounds.clone());
        self.focus().map(|place| self.tree.received(place)).or_else(boxed)
    }
}

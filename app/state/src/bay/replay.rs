//! The moves on the timeline.

use boxwise_core::bay::{Answer, Bay, Method, Move, Step, explain};

use super::{Crane, Pick, Trace, words};
use crate::Moment;

/// Moves that are yet to be checked and explained.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MoveList {
    /// The bay before them.
    pub bay: Bay,
    /// The moves.
    pub moves: Vec<Move>,
    /// The method whose reasons apply.
    pub method: Method,
    /// Whose moves they are.
    pub title: String,
}

impl MoveList {
    /// Moves of no particular method.
    pub fn new(bay: &Bay, moves: &[Move], title: &str) -> Self {
        Self { bay: bay.clone(), moves: moves.to_vec(), method: Method::Auto, title: title.to_owned() }
    }

    /// The picked plan, or else the best one, or else the bay as it stands. What belongs to another bay is ignored.
    pub fn watched(bay: &Bay, trace: &Trace, answer: Option<&Answer>, pick: Option<Pick>) -> Self {
        let traced = trace.start.as_ref().filter(|(start, _)| start == bay).map(|&(_, method)| method);
        let picked = traced.zip(pick).and_then(|(method, pick)| {
            let (moves, title) = match pick {
                Pick::Plan(index) => {
                    trace.plans.get(index).map(|plan| (plan.moves.clone(), words::source(plan.source, method)))?
                }
                Pick::Candidate(pass, level, index) => {
                    let (moves, greedy) = (&trace.candidate(pass, level, index)?.moves, trace.passes[pass].beam.greedy);
                    let title = format!("Candidate {} of level {}", index + 1, level + 1);
                    (greedy.complete(bay, moves).unwrap_or_else(|| moves.clone()), title)
                }
            };
            Some(Self { bay: bay.clone(), moves, method, title })
        });
        let answered = answer.filter(|answer| answer.bay == *bay).map(|answer| (&answer.moves, answer.method));
        let latest = || trace.plans.last().map(|plan| &plan.moves).zip(traced);
        picked.unwrap_or_else(|| match answered.or_else(latest) {
            Some((moves, method)) => Self { method, ..Self::new(bay, moves, "Best plan") },
            None => Self::new(bay, &[], ""),
        })
    }
}

/// A plan as the timeline plays it: its moves are checked, and each has its reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replay {
    /// The bay before them.
    pub bay: Bay,
    /// The moves.
    pub steps: Vec<Step>,
    /// Whose moves they are.
    pub title: String,
}

impl Replay {
    /// Checks moves that anyone may have written. If one of them is illegal, none is shown.
    pub fn new(list: &MoveList) -> Self {
        let steps = explain(&list.bay, &list.moves, list.method).unwrap_or_default();
        Self { bay: list.bay.clone(), steps, title: list.title.clone() }
    }

    /// The first moves.
    pub fn moves(&self, count: usize) -> Vec<Move> {
        self.steps.iter().take(count).map(|step| step.stacks).collect()
    }

    /// The bay after so many moves.
    pub fn after(&self, count: usize) -> Bay {
        self.bay.after(&self.moves(count)).unwrap_or_else(|_| self.bay.clone())
    }

    /// What the crane does at a moment.
    pub fn crane(&self, moment: Moment) -> Crane {
        let last = moment.done.checked_sub(1).and_then(|index| self.steps.get(index)).map(|step| step.stacks);
        match (self.steps.get(moment.done), last) {
            (Some(step), _) if moment.part > 0.0 => Crane::Moving { last, step: step.stacks, part: moment.part },
            (Some(_), Some(last)) => Crane::Landed(last),
            _ => Crane::Over(last.map_or(0, |last| last.to.into())),
        }
    }

    /// How many containers are badly placed at the start and after each move.
    pub fn badly_placed(&self) -> Vec<usize> {
        let mut counts = vec![self.bay.badly_placed()];
        for (index, step) in self.steps.iter().enumerate() {
            counts.push(counts[index] + usize::from(step.was_good) - usize::from(step.is_good));
        }
        counts
    }
}

//! The signals that the bay's views share.

use boxwise_core::Job;
use boxwise_core::bay::{Bay, Move};
use boxwise_state::bay::{BayView, Hand, Mode, MoveList, Replay, Slot, edit};
use boxwise_state::figure::Point;
use boxwise_state::stored::View;
use leptos::prelude::*;

use super::bay_answer;
use crate::workbench::{FeatureState, Workbench};

/// Where the user has put the crane, and what it holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CraneState {
    /// The slot pointed at.
    pub at: Slot,
    /// The slot of the container that has been lifted.
    pub held: Option<Slot>,
    /// Where it has been dragged to.
    pub pointer: Option<Point>,
}

/// A line under the bay.
#[derive(Clone, PartialEq)]
pub enum Remark {
    /// Why something could not be done.
    Refusal(String),
    /// A move that is worth making, and a sentence on it.
    Hint(Move, String),
}

/// The state of a bay's views on one workbench.
#[derive(Clone, Copy)]
pub struct BayState {
    /// The user's choices, which links keep.
    pub view: RwSignal<BayView>,
    /// The mode among them.
    pub mode: Memo<Mode>,
    /// The bay of the run, which is the one that is watched.
    pub solved: Memo<Option<Bay>>,
    /// The bay in the editor, which is the one that is played and edited.
    pub edited: Memo<Option<Bay>>,
    /// The game on that bay.
    pub hand: Memo<Option<Hand>>,
    /// The moves on the timeline.
    pub replay: Memo<Option<Replay>>,
    /// The crane, while the user drives it.
    pub crane: RwSignal<CraneState>,
    /// The line under the bay.
    pub remark: RwSignal<Option<Remark>>,
    /// The jobs before the edits, the latest last.
    pub undo: RwSignal<Vec<Job>>,
}

/// The state of a workbench's bay.
pub fn bay_state(workbench: Workbench) -> BayState {
    workbench.state()
}

impl FeatureState for BayState {
    fn new(workbench: Workbench) -> Self {
        let bay_of = |job: ReadSignal<Job>| {
            // The editor may hold a job of another kind while these views still show the last run.
            let is_own = move |job: &&Job| (workbench.features().kind)(job.kind).views.is(&super::VIEWS);
            Memo::new(move |_| job.with(|job| Some(edit::file(Some(job).filter(is_own)?).ok()?.bay)))
        };
        let (view, solved, edited) =
            (RwSignal::<BayView>::default(), bay_of(workbench.subject()), bay_of(workbench.job()));
        let (mode, pick) = (Memo::new(move |_| view.read().mode), Memo::new(move |_| view.read().pick));
        let hand = Memo::new(move |_| Some(Hand::of(edited.read().as_ref()?, view.read().hand.as_ref())));
        let list = Memo::new(move |_| match mode.get() {
            Mode::Watch => workbench.with_outcome(|outcome| {
                let (trace, answer) = (&workbench.recording().read().bay, outcome.and_then(bay_answer));
                Some(MoveList::watched(solved.read().as_ref()?, trace, answer, pick.get()))
            }),
            Mode::Play => hand.read().as_ref().map(|hand| MoveList::new(&hand.bay, &hand.moves, "Your moves")),
            Mode::Edit => edited.read().as_ref().map(|bay| MoveList::new(bay, &[], "")),
        });
        let replay = Memo::new(move |_| list.read().as_ref().map(Replay::new));
        let (crane, remark, undo) = Default::default();
        Self { view, mode, solved, edited, hand, replay, crane, remark, undo }
    }

    fn restore(&self, view: &View) {
        self.view.set(view.bay.clone());
        self.release();
    }

    fn store(&self, view: &mut View) {
        view.bay = self.view.get();
    }
}

impl BayState {
    /// Puts back what the crane holds, and clears the line under the bay.
    pub fn release(self) {
        self.crane.update(|crane| (crane.held, crane.pointer) = (None, None));
        self.remark.set(None);
    }

    /// Says why something could not be done.
    pub fn refuse(self, why: impl ToString) {
        self.remark.set(Some(Remark::Refusal(why.to_string())));
    }
}

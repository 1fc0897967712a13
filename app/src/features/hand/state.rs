//! The state of a search by hand: its moves, the worker's reply to them, and the lane that draws it.

use boxwise_core::question::{Play, Played};
use boxwise_core::search::hand::{Move, Waiting};
use boxwise_state::hand::{self, HandView};
use boxwise_state::route::Route;
use boxwise_state::stored::{Link, View};
use boxwise_state::{Recording, Selection};
use leptos::prelude::*;

use crate::features::search::search_state;
use crate::platform::browser;
use crate::platform::queries::{Asked, asked};
use crate::workbench::{FeatureState, Workbench};

/// What a workbench keeps of a search by hand.
#[derive(Clone, Copy)]
struct HandState {
    /// The user's moves, while they have taken the search over.
    view: RwSignal<Option<HandView>>,
    lane: Workbench,
}

impl FeatureState for HandState {
    fn new(workbench: Workbench) -> Self {
        Self { view: RwSignal::default(), lane: workbench.new_twin() }
    }

    fn restore(&self, view: &View) {
        self.view.set(view.hand.clone());
    }

    fn store(&self, view: &mut View) {
        view.hand = self.view.get();
    }
}

/// A search by hand, for as long as its page is shown.
#[derive(Clone, Copy)]
pub struct ManualSearch {
    /// The page's own workbench, which has the job and the solver's run.
    pub workbench: Workbench,
    /// The workbench of the user's tree.
    pub lane: Workbench,
    /// The moves.
    view: RwSignal<Option<HandView>>,
    /// The last question that the worker has answered.
    pub reply: Asked<Play>,
    /// The selected node, if it waits.
    pub node: Memo<Option<Waiting>>,
    /// The node about which advice has been asked since the last move.
    pub advised: RwSignal<Option<u64>>,
    /// The moves that have been taken back, the latest last.
    undone: RwSignal<Vec<Move>>,
}

impl ManualSearch {
    /// The search of a workbench that has been taken over.
    pub fn new(workbench: Workbench) -> Self {
        let HandState { view, lane } = workbench.state();
        // The lane still has the tree of the last search by hand.
        lane.show_recording(Recording::default());
        lane.selection().set(None);
        search_state(lane).tree.set(None);
        let advised = RwSignal::new(None);
        let reply = asked(move || {
            Some(Play { job: workbench.subject().get(), moves: view.get()?.moves, advise: advised.get() })
        });
        let node = Memo::new(move |_| {
            let (Selection::Node(id), reply) = (lane.selection().get()?, reply.read()) else { return None };
            reply.as_ref()?.1.as_ref().ok()?.waiting.iter().find(|node| node.id == id).cloned()
        });
        let manual = Self { workbench, lane, view, reply, node, advised, undone: RwSignal::default() };
        Effect::new(move |_| {
            let (recording, next) = manual.with(|played| (hand::recording(played), played.next)).unwrap_or_default();
            lane.show_recording(recording);
            if node.read_untracked().is_none() {
                lane.selection().set(next.map(Selection::Node));
            }
        });
        // Only one of the two trees has a selection.
        for (one, other) in [(lane, workbench), (workbench, lane)] {
            Effect::new(move |_| one.selection().get().map(|_| other.selection().set(None)));
        }
        manual
    }

    /// Reads the search as the worker has last reported it.
    pub fn with<T>(self, read: impl FnOnce(&Played) -> T) -> Option<T> {
        Some(read(self.reply.read().as_ref()?.1.as_ref().ok()?))
    }

    fn moves(self) -> Vec<Move> {
        self.view.get().unwrap_or_default().moves
    }

    /// Whether the worker has yet to answer the last move.
    pub fn is_busy(self) -> bool {
        self.reply.read().as_ref().is_none_or(|(asked, _)| asked.moves != self.moves())
    }

    /// Changes the moves, and the address with them, so that a reload finds them again.
    fn set(self, moves: Vec<Move>) {
        self.advised.set(None);
        self.view.set(Some(HandView { moves }));
        let link = Link { job: self.workbench.subject().get(), view: self.workbench.view() };
        browser::set_route(&Route::Job(link.encode()), false);
    }

    /// Makes a move, in place of any that were refused. One that was chosen before the last had been seen is dropped.
    pub fn play(self, step: Move) {
        let Some(made) = self.with(|played| played.made).filter(|_| !self.is_busy()) else { return };
        self.undone.set(Vec::new());
        self.set(self.moves().into_iter().take(made).chain([step]).collect());
    }

    /// Makes a move on the selected node.
    pub fn play_here(self, step: impl FnOnce(u64) -> Move) {
        if let Some(node) = self.node.get() {
            self.play(step(node.id));
        }
    }

    /// Whether there is a move to take back.
    pub fn can_undo(self) -> bool {
        !self.moves().is_empty()
    }

    /// Takes back the last move, or else all that were refused.
    pub fn undo(self) {
        let refused = self.with(|played| played.refusal.as_ref().map(|_| played.made)).flatten();
        self.keep(refused.filter(|_| !self.is_busy()).unwrap_or(self.moves().len().saturating_sub(1)));
    }

    /// Takes back all moves but the first few, and selects the node that the earliest of them was made on.
    pub fn keep(self, count: usize) {
        let mut moves = self.moves();
        let undone = moves.split_off(count.min(moves.len()));
        self.lane.selection().set(undone.first().and_then(Move::node).map(Selection::Node));
        self.undone.write().extend(undone.into_iter().rev());
        self.set(moves);
    }

    /// Whether there is a move to make again.
    pub fn can_redo(self) -> bool {
        !self.undone.read().is_empty()
    }

    /// Makes the last move that was taken back again.
    pub fn redo(self) {
        let step = self.undone.write().pop();
        self.set(self.moves().into_iter().chain(step).collect());
    }

    /// Selects the next waiting node by number, or the one before, going round at the ends.
    pub fn turn(self, forward: bool) {
        let ids: Vec<_> = self.with(|played| played.waiting.iter().map(|node| node.id).collect()).unwrap_or_default();
        let from = self.node.read().as_ref().map(|node| node.id);
        let next = match forward {
            true => ids.iter().find(|&&id| Some(id) > from).or(ids.first()),
            false => ids.iter().rfind(|&&id| Some(id) < from).or(ids.last()),
        };
        self.lane.selection().set(next.copied().map(Selection::Node));
    }

    /// Goes to the workbench, as a new entry of the history, so that Back returns to these moves.
    pub fn leave(self) {
        let view = View {
            title: self.workbench.title().get(),
            boxes: search_state(self.workbench).boxes.get(),
            ..View::default()
        };
        self.workbench.visit(Link { job: self.workbench.subject().get(), view });
    }
}

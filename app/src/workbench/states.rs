//! The signals that each feature keeps for a workbench, and the stored view that they make up together.

use std::any::Any;
use std::rc::Rc;

use boxwise_state::stored::View;
use leptos::prelude::*;

use super::{Mode, Workbench};

/// A feature's signals for one workbench. They are made when they are first used, and last as long as the page.
pub trait FeatureState: Any {
    /// Makes the signals. [`FeatureState::restore`] follows at once.
    fn new(workbench: Workbench) -> Self
    where
        Self: Sized;

    /// Takes up the feature's part of a stored view.
    fn restore(&self, _view: &View) {}

    /// Writes the feature's part of a view that is to be stored.
    fn store(&self, _view: &mut View) {}
}

/// The features' states on one workbench.
#[derive(Default)]
pub(super) struct States {
    started: Vec<Rc<dyn FeatureState>>,
    /// The view that was last restored. It holds the parts of the features that have not started.
    restored: View,
}

impl Workbench {
    /// A feature's signals for this workbench.
    pub fn state<S: FeatureState + Copy>(self) -> S {
        let find =
            |states: &States| states.started.iter().find_map(|state| (&**state as &dyn Any).downcast_ref().copied());
        self.0.states.with_value(find).unwrap_or_else(|| {
            // The signals must outlive the view that happens to ask first.
            let state = self.0.owner.with(|| untrack(|| S::new(self)));
            let restored = self.0.states.read_value().restored.clone();
            // A twin has no stored view, and may share signals with its original.
            if self.original().is_none() {
                untrack(|| state.restore(&restored));
            }
            self.0.states.write_value().started.push(Rc::new(state));
            state
        })
    }

    /// The way the run is being looked at, to be stored.
    pub fn view(self) -> View {
        let (started, restored) = self.0.states.with_value(|states| (states.started.clone(), states.restored.clone()));
        let (title, cursor, selection) = (self.title().get(), self.cursor().get(), self.selection().get());
        let mut view = View { title, cursor, selection, ..restored };
        started.iter().for_each(|state| state.store(&mut view));
        view.comparison.take_if(|_| self.mode() != Mode::Compare);
        view
    }

    /// Takes up a stored view of the subject.
    pub(super) fn restore(self, view: View) {
        self.title().set(view.title.clone());
        self.set_cursor(view.cursor);
        self.selection().set(view.selection);
        let started = self.0.states.read_value().started.clone();
        untrack(|| started.iter().for_each(|state| state.restore(&view)));
        self.0.states.write_value().restored = View { version: View::default().version, ..view };
    }
}

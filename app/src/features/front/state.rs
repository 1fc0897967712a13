//! The signals that the views of a front share.

use std::sync::Arc;

use boxwise_core::search::pareto::{Objectives, Steering};
use boxwise_state::front::FrontView;
use boxwise_state::stored::View;
use leptos::prelude::*;

use crate::features::search::{search_state, shared_memo};
use crate::workbench::{FeatureState, Workbench};

/// The state of a front's views.
#[derive(Clone, Copy)]
pub struct FrontState {
    /// The user's choices.
    pub view: RwSignal<FrontView>,
    /// The subject's decisions and objectives, once it is known to be a trade-off.
    pub model: Memo<Option<Arc<Objectives>>>,
    /// What this page last told the run.
    pub sent: RwSignal<Option<Steering>>,
}

/// The state of a workbench's front.
pub fn front_state(workbench: Workbench) -> FrontState {
    workbench.state()
}

impl FeatureState for FrontState {
    fn new(workbench: Workbench) -> Self {
        let input = search_state(workbench).input;
        let model = shared_memo(move || input.get()?.objectives.clone());
        Self { view: RwSignal::default(), model, sent: RwSignal::default() }
    }

    fn restore(&self, view: &View) {
        self.view.set(view.front.clone());
        self.sent.set(None);
    }

    fn store(&self, view: &mut View) {
        view.front = self.view.get();
    }
}

impl FrontState {
    /// The objectives' names, then the variables'.
    pub fn names(self) -> Vec<String> {
        let variables = |model: &Objectives| model.model.variables.iter().map(|each| each.name.clone()).collect();
        self.model.read().as_deref().map(|model| [model.names.clone(), variables(model)].concat()).unwrap_or_default()
    }

    /// The number of objectives.
    pub fn objectives(self) -> usize {
        self.model.read().as_deref().map_or(0, |model| model.names.len())
    }
}

//! The signals that the views of an interval search share.

use std::sync::Arc;

use boxwise_core::model::Model;
use boxwise_state::inside::InsideView;
use boxwise_state::search::{BoxesView, ParsedInput};
use boxwise_state::stored::View;
use boxwise_state::viewport::Window;
use leptos::prelude::*;

use super::parsing;
use crate::workbench::{FeatureState, Workbench};

/// The state of a search's views on one workbench.
#[derive(Clone, Copy)]
pub struct SearchState {
    /// The subject's input; none while the worker parses it.
    pub input: Memo<Option<Arc<ParsedInput>>>,
    /// The subject's model as its search sees it, once it is known to be one.
    pub model: Memo<Option<Arc<Model>>>,
    /// The part of the tree in view; none for all of it.
    pub tree: RwSignal<Option<Window>>,
    /// The boxes' view.
    pub boxes: RwSignal<BoxesView>,
    /// What is open in the node in focus.
    pub inside: RwSignal<Option<InsideView>>,
}

/// The state of a workbench's search.
pub fn search_state(workbench: Workbench) -> SearchState {
    workbench.state()
}

/// A memo of a shared value, which counts as changed only when it is another allocation.
pub fn shared_memo<T: Send + Sync + 'static>(
    read: impl Fn() -> Option<Arc<T>> + Send + Sync + 'static,
) -> Memo<Option<Arc<T>>> {
    Memo::new_with_compare(
        move |_| read(),
        |old, new| old.map(|old| old.as_ref().map(Arc::as_ptr)) != new.map(|new| new.as_ref().map(Arc::as_ptr)),
    )
}

impl FeatureState for SearchState {
    fn new(workbench: Workbench) -> Self {
        let parse =
            Memo::new(move |_| workbench.kind_entry().is_model.then(|| workbench.subject().with(parsing::started)));
        let input = shared_memo(move || parse.get()?.get());
        Self {
            input,
            model: shared_memo(move || input.get()?.model.clone()),
            tree: RwSignal::default(),
            // A twin shows the same domain, so the two pan and zoom as one.
            boxes: workbench.original().map_or_else(RwSignal::default, |original| search_state(original).boxes),
            inside: RwSignal::default(),
        }
    }

    fn restore(&self, view: &View) {
        self.tree.set(view.tree);
        self.boxes.set(view.boxes);
        self.inside.set(view.inside);
    }

    fn store(&self, view: &mut View) {
        (view.tree, view.boxes, view.inside) = (self.tree.get(), self.boxes.get(), self.inside.get());
    }
}

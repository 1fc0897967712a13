//! The views of systems and optimisations: the search tree, the boxes and the inspector.

mod boxes;
mod inspector;
mod parsing;
mod settings;
mod solutions;
mod state;
mod subtree;
mod tree;

pub use boxes::boxes;
use boxwise_core::{Answer, Job, Outcome};
use boxwise_state::editor::Check;
use boxwise_state::search::{Scene, report, track, words};
use boxwise_state::{Moment, Selection, Words};
pub use inspector::{inspector, report_panel};
use leptos::prelude::*;
pub use settings::{one, several};
pub use solutions::solutions;
pub use state::{search_state, shared_memo};
pub use subtree::subtree;
pub use tree::{titled_tree, tree};

use crate::workbench::Workbench;
use crate::workbench::feature::{KindViews, Pending};
use crate::workbench::views::track::track_chart;

/// What an interval search puts into the workbench.
pub static VIEWS: KindViews = KindViews {
    check,
    subject_check,
    settings: settings::settings,
    panels: |workbench| vec![tree::tree(workbench), boxes::boxes(workbench), inside(workbench)].into_any(),
    inspector: |workbench| vec![inspector::inspector(workbench), solutions::solutions(workbench)].into_any(),
    track: |workbench| {
        track_chart(workbench, |workbench, columns| with_scene(workbench, |scene| track(scene, columns)))
    },
    length,
    words: answer_in_words,
    progress,
    table: |outcome| if let Answer::Solve(solutions) = &outcome.answer { Some(report::csv(solutions)) } else { None },
};

/// Has a worker read a model.
pub fn check(job: Job) -> Pending<Check> {
    Box::pin(async move { parsing::finished(&job).await.check.clone() })
}

/// What the worker has said of the subject's model.
pub fn subject_check(workbench: Workbench) -> Option<Check> {
    Some(search_state(workbench).input.get()?.check.clone())
}

/// The nodes explored.
pub fn length(workbench: Workbench) -> usize {
    workbench.recording().read().search.length()
}

/// The inside of the node in focus, while something in it is open.
pub fn inside(workbench: Workbench) -> AnyView {
    let state = search_state(workbench);
    let is_open = Memo::new(move |_| state.inside.read().is_some() && state.model.read().is_some());
    (move || is_open.get().then(|| workbench.features().inside.view(move |panel| panel(workbench)))).into_any()
}

/// Reads the search as it is to be shown now.
pub fn with_scene<T>(workbench: Workbench, read: impl FnOnce(&Scene) -> T) -> T {
    with_scene_at(workbench, workbench.moment(), workbench.selection().get(), read)
}

/// Reads the whole run, for a view that need not follow the timeline or the selection.
fn with_run<T>(workbench: Workbench, read: impl FnOnce(&Scene) -> T) -> T {
    with_scene_at(workbench, Moment::new(None, workbench.length()), None, read)
}

fn with_scene_at<T>(
    workbench: Workbench,
    moment: Moment,
    selection: Option<Selection>,
    read: impl FnOnce(&Scene) -> T,
) -> T {
    let (model, recording) = (search_state(workbench).model.read(), workbench.recording().read());
    workbench.with_outcome(|outcome| {
        read(&Scene { tree: &recording.search, outcome, model: model.as_deref(), moment, selection })
    })
}

fn answer_in_words(workbench: Workbench, outcome: &Outcome) -> Option<Words> {
    words::answer(outcome, search_state(workbench).model.read().as_deref()?, &workbench.subject().read().settings)
}

fn progress(workbench: Workbench) -> Option<(u64, String)> {
    let totals = workbench.recording().read().search.history.last()?.totals;
    Some((totals.nodes, words::progress(&totals, search_state(workbench).model.read().as_deref()?)))
}

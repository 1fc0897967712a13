//! The views of trade-offs: the front, a second view beside it, the inspector and the pins.

mod chart;
mod inspector;
mod settings;
mod side;
mod state;
mod steering;
mod wishes;

use boxwise_core::{Answer, Outcome};
use boxwise_state::Words;
use boxwise_state::front::{Scene, words};
use leptos::prelude::*;
use state::front_state;

use crate::features::search;
use crate::workbench::Workbench;
use crate::workbench::feature::KindViews;
use crate::workbench::views::track::track_chart;

/// What a search for a front puts into the workbench.
pub static VIEWS: KindViews = KindViews {
    check: search::check,
    subject_check: search::subject_check,
    settings: settings::settings,
    panels: |workbench| {
        steering::follow_view(workbench);
        vec![chart::chart(workbench), side::side(workbench), search::inside(workbench)].into_any()
    },
    inspector: |workbench| {
        vec![inspector::inspector(workbench), inspector::pins(workbench), wishes::wishes(workbench)].into_any()
    },
    track: |workbench| {
        track_chart(workbench, |workbench, columns| {
            words::track(
                &workbench.recording().read().search,
                workbench.moment(),
                columns,
                &workbench.subject().read().settings,
            )
        })
    },
    length: search::length,
    words: answer_in_words,
    progress: |workbench| {
        let totals = workbench.recording().read().search.history.last()?.totals;
        Some((totals.nodes, words::progress(&totals, &workbench.subject().read().settings)))
    },
    table: |outcome| if let Answer::Pareto(front) = &outcome.answer { Some(words::csv(front)) } else { None },
};

/// Reads the front as it is to be shown now, if there is one.
fn with_scene<T>(workbench: Workbench, read: impl FnOnce(&Scene) -> T) -> Option<T> {
    let (moment, view) = (workbench.moment(), front_state(workbench).view.read());
    let (model, recording) = (front_state(workbench).model.read(), workbench.recording().read());
    workbench.with_outcome(|outcome| {
        Scene::new(model.as_deref()?, &recording.search, outcome, moment, &view).map(|scene| read(&scene))
    })
}

fn answer_in_words(workbench: Workbench, outcome: &Outcome) -> Option<Words> {
    let Answer::Pareto(front) = &outcome.answer else { return None };
    Some(words::answer(front, &workbench.subject().read().settings))
}

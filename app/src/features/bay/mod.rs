//! The views of container bays: the bay with its crane, the search behind the plan, editing, and playing by hand.

mod beam;
mod controls;
mod editing;
mod export;
mod inspector;
mod playing;
mod search;
mod settings;
mod state;
mod yard;

use boxwise_core::{Answer, Outcome};
use boxwise_state::Words;
use boxwise_state::bay::{self, Mode, MoveList, Replay, charts, words};
use leptos::prelude::*;
use state::bay_state;

use crate::widgets::panel::legend;
use crate::widgets::plot::Plot;
use crate::workbench::Workbench;
use crate::workbench::feature::KindViews;

/// What a bay puts into the workbench.
pub static VIEWS: KindViews = KindViews {
    check: |job| Box::pin(std::future::ready(words::check(&job))),
    subject_check: |workbench| Some(workbench.subject().with(words::check)),
    settings: settings::settings,
    panels: |workbench| vec![in_mode(workbench, Mode::Watch, search::search), yard::yard(workbench)].into_any(),
    inspector: |workbench| {
        vec![
            in_mode(workbench, Mode::Watch, inspector::inspector),
            in_mode(workbench, Mode::Play, playing::playing),
            in_mode(workbench, Mode::Edit, editing::editing),
            inspector::moves(workbench),
        ]
        .into_any()
    },
    track,
    length: |workbench| bay_state(workbench).replay.read().as_ref().map_or(0, |replay| replay.steps.len()),
    words: answer_in_words,
    progress: |workbench| {
        workbench.recording().with(|recording| Some((recording.bay.nodes, words::progress(&recording.bay)?)))
    },
    table,
};

/// A part of the page that is there in one mode only.
fn in_mode(workbench: Workbench, mode: Mode, part: fn(Workbench) -> AnyView) -> AnyView {
    (move || (bay_state(workbench).mode.get() == mode).then(|| untrack(|| part(workbench)))).into_any()
}

/// Reads the moves on the timeline, if there is a bay.
fn with_replay<T>(workbench: Workbench, read: impl FnOnce(&Replay) -> T) -> Option<T> {
    bay_state(workbench).replay.read().as_ref().map(read)
}

fn bay_answer(outcome: &Outcome) -> Option<&boxwise_core::bay::Answer> {
    if let Answer::Bay(answer) = &outcome.answer { Some(answer) } else { None }
}

fn answer_in_words(workbench: Workbench, outcome: &Outcome) -> Option<Words> {
    words::answer(bay_answer(outcome)?, bay_state(workbench).solved.read().as_ref()?)
}

fn track(workbench: Workbench) -> AnyView {
    let plot = Plot::new();
    let chart =
        plot.still(move |size| with_replay(workbench, |replay| charts::track(replay, size)).unwrap_or_default());
    let done = Memo::new(move |_| workbench.moment().done);
    let keys = move || with_replay(workbench, |replay| charts::track_legend(replay.after(done.get()).badly_placed()));
    vec![chart, legend(move || keys().unwrap_or_default()), plot.save_button(workbench.file("-timeline"))].into_any()
}

fn table(outcome: &Outcome) -> Option<String> {
    let answer = bay_answer(outcome)?;
    Some(bay::export::csv(&Replay::new(&MoveList {
        method: answer.method,
        ..MoveList::new(&answer.bay, &answer.moves, "")
    })))
}

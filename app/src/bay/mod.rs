//! The stage of container bays: the bay with its crane, the search behind the plan, editing, and playing by hand.

mod beam;
mod controls;
mod editing;
mod export;
mod inspector;
mod playing;
mod quay;
mod search;
mod settings;
mod yard;

use boxwise_core::{Answer, Job, Outcome};
use boxwise_state::bay::{self, Mode, Script, Show, charts, words};
use boxwise_state::examples::Example;
use boxwise_state::figure::{Figure, Point};
use boxwise_state::{Recording, Words};
use leptos::prelude::*;
pub use quay::Quay;

use crate::bench::Bench;
use crate::stage::Stage;
use crate::views::panel::legend;
use crate::views::plot::Plot;

/// What a bay puts into the workbench.
pub const STAGE: Stage = Stage {
    input: "Bay file",
    extension: ".txt",
    step: "move",
    check: words::check,
    settings: settings::settings,
    panels: |bench| vec![in_mode(bench, Mode::Watch, search::search), yard::yard(bench)].into_any(),
    inspector: |bench| {
        vec![
            in_mode(bench, Mode::Watch, inspector::inspector),
            in_mode(bench, Mode::Play, playing::playing),
            in_mode(bench, Mode::Edit, editing::editing),
            inspector::moves(bench),
        ]
        .into_any()
    },
    track,
    length: |bench| bench.quay.show.read().as_ref().map_or(0, |show| show.steps.len()),
    // The crane is easy to follow at this pace, and no plan takes over a minute.
    pace: |length| (length as f64 / 60.0).max(1.0),
    words: answer_in_words,
    progress: |bench| bench.recording.with(|recording| Some((recording.bay.nodes, words::progress(&recording.bay)?))),
    table,
    thumbnail,
};

/// A part of the page that is there in one mode only.
fn in_mode(bench: Bench, mode: Mode, part: fn(Bench) -> AnyView) -> AnyView {
    (move || (bench.quay.mode.get() == mode).then(|| untrack(|| part(bench)))).into_any()
}

/// Reads the moves on the timeline, if there is a bay.
fn with_show<T>(bench: Bench, read: impl FnOnce(&Show) -> T) -> Option<T> {
    bench.quay.show.read().as_ref().map(read)
}

fn bay_answer(outcome: &Outcome) -> Option<&boxwise_core::bay::Answer> {
    if let Answer::Bay(answer) = &outcome.answer { Some(answer) } else { None }
}

fn answer_in_words(bench: Bench, outcome: &Outcome) -> Option<Words> {
    words::answer(bay_answer(outcome)?, bench.quay.solved.read().as_ref()?)
}

fn track(bench: Bench) -> AnyView {
    let plot = Plot::new();
    let chart = plot.still(move |size| with_show(bench, |show| charts::track(show, size)).unwrap_or_default());
    let done = Memo::new(move |_| bench.moment().done);
    let keys = move || with_show(bench, |show| charts::track_legend(show.after(done.get()).badly_placed()));
    vec![chart, legend(move || keys().unwrap_or_default()), plot.save_button(bench, "-timeline")].into_any()
}

fn table(outcome: &Outcome) -> Option<String> {
    let answer = bay_answer(outcome)?;
    Some(bay::export::csv(&Show::new(&Script { method: answer.method, ..Script::new(&answer.bay, &answer.moves, "") })))
}

fn thumbnail(_: &Example, _: &Job, recording: &Recording, size: Point) -> Figure {
    let answer = recording.outcome.as_ref().and_then(bay_answer);
    answer.map(|answer| bay::thumbnail(&answer.bay, answer.moves.first().copied(), size)).unwrap_or_default()
}

//! The Compare page: two to four strategies, [`side`] by side on one problem or in a [`batch`] on the server.
//!
//! The [`Board`] keeps their runs in step with the comparison, which [`strategies`] edits.

mod batch;
mod board;
mod charts;
mod queue;
mod side;
mod strategies;

pub use board::Board;
use boxwise_core::Kind;
use boxwise_state::compare::{Tab, bars, key};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::bench::Bench;
use crate::browser::Listener;
use crate::pages::on_key;
use crate::stage::Stage;
use crate::views::controls::{Button, dialog, segmented};
use crate::views::icon::Icon;
use crate::views::panel::legend;
use crate::views::plot::Plot;
use crate::views::share::share;
use crate::views::toolbar::toolbar;
use crate::{bay, search};

/// The stage of the page's own bench, which has the timeline and nothing else: it is as long as the longest lane's.
pub fn stage(kind: Kind) -> &'static Stage {
    const SEARCHES: Stage = Stage { length, track, ..search::STAGE };
    const BAYS: Stage = Stage { length, track, ..bay::STAGE };
    if kind == Kind::Bay { &BAYS } else { &SEARCHES }
}

fn lengths(bench: Bench) -> Vec<usize> {
    bench.lanes.get().into_iter().map(Bench::length).collect()
}

fn length(bench: Bench) -> usize {
    lengths(bench).into_iter().max().unwrap_or(0)
}

fn track(bench: Bench) -> AnyView {
    let plot = Plot::new();
    let keys =
        move || bench.comparison.with(|all| (0..all.strategies.len()).map(|at| key(at, all.title(at))).collect());
    let chart = plot.still(move |size| bars(&lengths(bench), size));
    // On the page, the columns' headings are the legend.
    view! { {chart}<div hidden>{legend(keys)}</div>{plot.save_button(bench, "-timeline")} }.into_any()
}

/// The page.
pub fn page(board: Board) -> AnyView {
    let bench = board.bench;
    StoredValue::new_local(Listener::new(&window(), "keydown", move |key: KeyboardEvent| {
        untrack(|| match key.key().as_str() {
            "Enter" if key.ctrl_key() || key.meta_key() => board.run(),
            _ if board.tab.get() == Tab::Side => on_key(bench, &key),
            _ => {}
        });
    }));
    let content = move || {
        let half = if board.tab.get() == Tab::Side { side::side } else { batch::batch };
        untrack(|| half(board))
    };
    view! {
        <div class="workbench compare">
            {toolbar(controls(board))}
            <main>
                <h1 class="unseen">{move || format!("Strategies compared on {}", bench.title.get())}</h1>
                {strategies::bar(board)}
                {content}
            </main>
            {strategies::editor(board)}
        </div>
    }
    .into_any()
}

fn controls(board: Board) -> Vec<AnyView> {
    let (bench, sharing) = (board.bench, RwSignal::new(false));
    let tab = |label, hint, tab| {
        Button::new(label, move || board.show(tab)).hint(hint).pressed(move || board.tab.get() == tab)
    };
    let tabs = vec![
        tab("Side by side", "The strategies on this problem, in this browser", Tab::Side),
        tab("Batch", "The strategies on many problems, on the server", Tab::Batch),
    ];
    let run = Button::new("Run", move || board.run()).icon(Icon::PLAY).class("button primary");
    let stop = Button::new("Stop", move || board.stop()).icon(Icon::STOP);
    let mut actions = vec![run.view(), stop.enabled(move || board.can_stop()).view()];
    // A link may open a batch where there is no server, and there must be a way back from it.
    let has_choice = crate::host::has_server() || board.tab.get_untracked() == Tab::Batch;
    actions.extend(has_choice.then(|| segmented("What to compare on", tabs)));
    let rename = move |event| bench.title.set(event_target_value(&event));
    vec![
        view! {
            <input class="title" aria-label="Title" prop:value=move || bench.title.get() on:input=rename />
            <div class="run-controls">{actions}</div>
            <div class="file-controls">{Button::new("Share", move || sharing.set(true)).view()}</div>
        }
        .into_any(),
        crate::help::toolbar_button(),
        dialog("Share", sharing, move || share(bench)),
    ]
}

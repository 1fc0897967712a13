//! The Compare page: two to four strategies, [`side`] by side on one problem or in a [`batch`] on the server.
//!
//! The [`CompareState`] keeps their runs in step with the comparison, which [`strategies`] edits.

mod batch;
mod charts;
mod queue;
mod side;
mod state;
mod strategies;

use boxwise_state::compare::{Comparison, Tab, bars, key};
use boxwise_state::stored::{Link, View};
use leptos::prelude::*;
use state::CompareState;
use web_sys::KeyboardEvent;

use crate::platform::browser::Listener;
use crate::widgets::controls::{Button, dialog, segmented};
use crate::widgets::icon::Icon;
use crate::widgets::panel::legend;
use crate::widgets::plot::Plot;
use crate::widgets::toolbar::toolbar;
use crate::workbench::Workbench;
use crate::workbench::feature::JobPage;
use crate::workbench::views::share::share;
use crate::workbench::views::timeline::on_key;

/// The entry points.
pub static PAGE: JobPage = JobPage {
    enter,
    view: |workbench| page(workbench.state()),
    take_files: Some(|workbench, files| workbench.state::<CompareState>().add_files(files)),
};

/// Compares the strategy of the editor's job with another.
fn enter(workbench: Workbench) {
    let (job, title) = (workbench.job().get(), workbench.title().get());
    workbench.visit(Link { view: View { title, comparison: Some(Comparison::of(&job)), ..View::default() }, job });
}

/// The timeline's chart: a bar for each lane, as long as its run.
fn track(state: CompareState) -> AnyView {
    let workbench = state.workbench;
    let lengths = move || workbench.lanes().get().into_iter().map(Workbench::length).collect::<Vec<_>>();
    let plot = Plot::new();
    let keys =
        move || state.comparison.with(|all| (0..all.strategies.len()).map(|at| key(at, all.title(at))).collect());
    let chart = plot.still(move |size| bars(&lengths(), size));
    // On the page, the columns' headings are the legend.
    view! { {chart}<div hidden>{legend(keys)}</div>{plot.save_button(workbench.file("-timeline"))} }.into_any()
}

/// The page.
fn page(state: CompareState) -> AnyView {
    let workbench = state.workbench;
    StoredValue::new_local(Listener::new(&window(), "keydown", move |key: KeyboardEvent| {
        untrack(|| match key.key().as_str() {
            "Enter" if key.ctrl_key() || key.meta_key() => state.run(),
            _ if state.tab.get() == Tab::Side => on_key(workbench, &key),
            _ => {}
        });
    }));
    let content = move || {
        let half = if state.tab.get() == Tab::Side { side::side } else { batch::batch };
        untrack(|| half(state))
    };
    view! {
        <div class="workbench compare">
            {toolbar(controls(state))}
            <main>
                <h1 class="unseen">{move || format!("Strategies compared on {}", workbench.title().get())}</h1>
                {strategies::bar(state)}
                {content}
            </main>
            {strategies::editor(state)}
        </div>
    }
    .into_any()
}

fn controls(state: CompareState) -> Vec<AnyView> {
    let (workbench, sharing) = (state.workbench, RwSignal::new(false));
    let tab = |label, hint, tab| {
        Button::new(label, move || state.show(tab)).hint(hint).pressed(move || state.tab.get() == tab)
    };
    let tabs = vec![
        tab("Side by side", "The strategies on this problem, in this browser", Tab::Side),
        tab("Batch", "The strategies on many problems, on the server", Tab::Batch),
    ];
    let run = Button::new("Run", move || state.run()).icon(Icon::PLAY).class("button primary");
    let stop = Button::new("Stop", move || state.stop()).icon(Icon::STOP);
    let mut actions = vec![run.view(), stop.enabled(move || state.can_stop()).view()];
    // A link may open a batch where there is no server, and there must be a way back from it.
    let has_choice = crate::platform::host::has_server() || state.tab.get_untracked() == Tab::Batch;
    actions.extend(has_choice.then(|| segmented("What to compare on", tabs)));
    let rename = move |event| workbench.title().set(event_target_value(&event));
    vec![
        view! {
            <input class="title" aria-label="Title" prop:value=move || workbench.title().get() on:input=rename />
            <div class="run-controls">{actions}</div>
            <div class="file-controls">{Button::new("Share", move || sharing.set(true)).view()}</div>
        }
        .into_any(),
        crate::widgets::help::toolbar_button(),
        dialog("Share", sharing, move || share(workbench)),
    ]
}

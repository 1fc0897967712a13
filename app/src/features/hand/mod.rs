//! The page on which the user takes a search over, and sets their tree against the solver's.
//!
//! The page's workbench runs the job as usual. The [`ManualSearch`] has a worker replay the user's moves, and draws the
//! result on a lane, with the panels of any search. [`moves`] has the controls.

mod moves;
mod state;

use boxwise_state::hand::{HandView, words};
use boxwise_state::run::Control;
use boxwise_state::search::BoxesView;
use boxwise_state::search::report::report;
use boxwise_state::stored::{Link, View};
use boxwise_state::{Phase, Tone, Words};
use leptos::prelude::*;
use state::ManualSearch;
use web_sys::KeyboardEvent;

use crate::features::search::{self, search_state, with_scene};
use crate::platform::browser::Listener;
use crate::platform::keys;
use crate::widgets::answer::{headline, tone};
use crate::widgets::controls::{Button, dialog, prose};
use crate::widgets::toolbar::toolbar;
use crate::workbench::Workbench;
use crate::workbench::feature::JobPage;
use crate::workbench::views::share::share;

/// The entry points.
pub static PAGE: JobPage = JobPage { enter, view: page, take_files: None };

/// Takes the search over, from where the timeline stands or else from the root.
fn enter(workbench: Workbench) {
    let moment = workbench.moment();
    let is_underway = !workbench.is_stale() && (!moment.at_end || workbench.phase() == Phase::Paused);
    let hand = Some(HandView::after(if is_underway { moment.done } else { 0 }));
    let boxes = BoxesView { window: None, ..search_state(workbench).boxes.get() };
    let view = View { title: workbench.title().get(), boxes, hand, ..View::default() };
    workbench.visit(Link { job: workbench.job().get(), view });
}

/// The page.
fn page(workbench: Workbench) -> AnyView {
    let manual = ManualSearch::new(workbench);
    StoredValue::new_local(Listener::new(&window(), "keydown", move |key| untrack(|| on_key(manual, &key))));
    let figures = vec![
        search::boxes(manual.lane),
        search::titled_tree(manual.lane, "Your tree"),
        search::titled_tree(workbench, "The solver’s tree"),
        search::inside(workbench),
    ];
    let is_theirs = Memo::new(move |_| workbench.selection().get().is_some());
    // Only the solver's nodes can be opened, as that replays its run.
    Effect::new(move |_| (!is_theirs.get()).then(|| search_state(workbench).inside.set(None)));
    let details = move || {
        let is_theirs = is_theirs.get();
        untrack(|| if is_theirs { search::inspector(workbench) } else { inspector(manual.lane) })
    };
    view! {
        <div class="workbench hand">
            {toolbar(controls(manual))}
            <main>
                <h1 class="unseen">{move || format!("{}, by hand", workbench.title().get())}</h1>
                <div class="inputs">{moves::moves(manual)}</div>
                {standing(manual)}
                <div class="figures">{figures}</div>
                <div class="details">{details}{search::solutions(manual.lane)}</div>
            </main>
        </div>
    }
    .into_any()
}

fn inspector(lane: Workbench) -> AnyView {
    let report = Memo::new(move |_| with_scene(lane, report));
    search::report_panel(
        report,
        "Select a node to see its box and its cuts.",
        ().into_any(),
        Some(search::subtree(lane)),
    )
}

fn controls(manual: ManualSearch) -> Vec<AnyView> {
    let (workbench, sharing) = (manual.workbench, RwSignal::new(false));
    let history = vec![
        Button::new("Undo", move || manual.undo()).hint("Ctrl+Z").enabled(move || manual.can_undo()).view(),
        Button::new("Redo", move || manual.redo()).hint("Ctrl+Shift+Z").enabled(move || manual.can_redo()).view(),
        Button::new("Start again", move || manual.keep(0)).enabled(move || manual.can_undo()).view(),
    ];
    let leave = Button::new("Workbench", move || manual.leave()).hint("Edit the model or the solver’s strategy");
    let others = vec![leave.class("button quiet").view(), Button::new("Share", move || sharing.set(true)).view()];
    let rename = move |event| workbench.title().set(event_target_value(&event));
    let bar = view! {
        <input class="title" aria-label="Title" prop:value=move || workbench.title().get() on:input=rename />
        <div class="run-controls">{history}</div>
        <div class="file-controls">{others}</div>
    };
    vec![bar.into_any(), dialog("Share", sharing, move || share(workbench))]
}

/// The answer so far, what the last move did or what the solver advises, and the score.
fn standing(manual: ManualSearch) -> AnyView {
    let ManualSearch { workbench, lane, .. } = manual;
    let answer = Memo::new(move |_| {
        let words = match &*manual.reply.read() {
            Some((_, Err(error))) => Some(Words::failure(error)),
            Some((asked, Ok(played))) => search_state(workbench)
                .model
                .read()
                .as_deref()
                .and_then(|model| words::answer(played, model, &asked.job.settings)),
            None => None,
        };
        words.unwrap_or_else(|| Words::new(Tone::Neutral, "Taking over", "setting the search up…", ""))
    });
    let remark = Memo::new(move |_| {
        let reply = manual.reply.read();
        let (asked, Ok(played)) = reply.as_ref()? else { return None };
        Some(with_scene(lane, |scene| {
            let advice = asked.advise.and_then(|node| words::advice(scene, node, played));
            advice.unwrap_or_else(|| words::remark(scene, &asked.moves, played))
        }))
    });
    let score = move || manual.with(|played| workbench.with_outcome(|solver| words::score(played, solver)));
    let is_racing = Memo::new(move |_| workbench.phase().is_live() && workbench.is_in_control());
    let stop = move || {
        let stop = || Button::new("Stop it", move || workbench.control(Control::Stop)).class("link").view();
        is_racing.get().then(|| vec![" The solver is still at work on its own. ".into_any(), stop()])
    };
    let is_refused = move || manual.with(|played| played.refusal.is_some()) == Some(true);
    let is_busy = move || manual.is_busy().to_string();
    view! {
        <section class="answer" aria-label="Answer" data-tone=move || tone(answer) aria-busy=is_busy>
            {headline(answer)}
            <p class="last" class:warning=is_refused role="status">{move || prose(&remark.get().unwrap_or_default())}</p>
            <p class="versus">{score}{stop}</p>
        </section>
    }
    .into_any()
}

fn on_key(manual: ManualSearch, event: &KeyboardEvent) {
    let is_typing = keys::is_in(event, "input:not([type=range])");
    match (event.key().as_str(), event.ctrl_key() || event.meta_key()) {
        _ if event.default_prevented() || is_typing || keys::is_modal() || event.alt_key() => return,
        ("n" | "N", false) => manual.turn(!event.shift_key()),
        ("z" | "Z", true) if event.shift_key() => manual.redo(),
        ("z" | "Z", true) => manual.undo(),
        ("Escape", false) => {
            [manual.lane, manual.workbench].into_iter().for_each(|workbench| workbench.selection().set(None))
        }
        _ => return,
    }
    event.prevent_default();
}

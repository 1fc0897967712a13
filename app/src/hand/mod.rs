//! The page on which the user takes a search over, and sets their tree against the solver's.
//!
//! The page's bench runs the job as ever, and keeps the moves. The [`Game`] has the worker replay those, and draws the
//! result on a lane with the panels of any search. [`moves`] has the controls.

mod game;
mod moves;

use boxwise_core::Job;
use boxwise_state::hand::{self, HandView, words};
use boxwise_state::search::BoxesView;
use boxwise_state::search::report::report;
use boxwise_state::stored::{Link, View};
use boxwise_state::{Phase, Tone, Words};
use game::Game;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::api::Control;
use crate::bench::Bench;
use crate::browser::Listener;
use crate::keys;
use crate::search::{self, with_scene};
use crate::views::answer::{headline, tone};
use crate::views::controls::{Button, dialog, prose};
use crate::views::share::share;
use crate::views::toolbar::toolbar;

/// The job that has been taken over, if this page stands in for the workbench.
pub fn job(bench: Bench) -> Option<Job> {
    (bench.hand.read().is_some() && hand::suits(bench.kind.get())).then(|| bench.subject.get())
}

/// The workbench's button, which is there for the kinds of job that can be taken over.
pub fn button(bench: Bench) -> AnyView {
    let take_over = move || {
        let moment = bench.moment();
        let is_underway = !bench.is_stale() && (!moment.at_end || bench.phase.get() == Phase::Paused);
        let hand = Some(HandView::after(if is_underway { moment.done } else { 0 }));
        let boxes = BoxesView { window: None, ..bench.boxes.get() };
        bench.visit(Link {
            job: bench.job.get(),
            view: View { title: bench.title.get(), boxes, hand, ..View::default() },
        });
    };
    let suits = Memo::new(move |_| hand::suits(bench.job.read().kind));
    let hint = "Search by hand, from the root or from where the timeline stands";
    (move || suits.get().then(|| Button::new("Take over", take_over).class("button quiet").hint(hint).view()))
        .into_any()
}

/// The page.
pub fn page(bench: Bench) -> AnyView {
    let game = Game::new(bench);
    StoredValue::new_local(Listener::new(&window(), "keydown", move |key| untrack(|| on_key(game, &key))));
    let figures = vec![
        search::boxes(game.lane),
        search::titled_tree(game.lane, "Your tree"),
        search::titled_tree(bench, "The solver’s tree"),
        search::inside(bench),
    ];
    let is_theirs = Memo::new(move |_| bench.selection.get().is_some());
    // Only the solver's nodes can be opened, as that replays its run.
    Effect::new(move |_| (!is_theirs.get()).then(|| bench.inside.set(None)));
    let details = move || {
        let is_theirs = is_theirs.get();
        untrack(|| if is_theirs { search::inspector(bench) } else { inspector(game.lane) })
    };
    view! {
        <div class="workbench hand">
            {toolbar(controls(game))}
            <main>
                <h1 class="unseen">{move || format!("{}, by hand", bench.title.get())}</h1>
                <div class="inputs">{moves::moves(game)}</div>
                {standing(game)}
                <div class="figures">{figures}</div>
                <div class="details">{details}{search::solutions(game.lane)}</div>
            </main>
        </div>
    }
    .into_any()
}

fn inspector(lane: Bench) -> AnyView {
    let report = Memo::new(move |_| with_scene(lane, report));
    search::report_panel(
        report,
        "Select a node to see its box and its cuts.",
        ().into_any(),
        Some(search::sapling(lane)),
    )
}

fn controls(game: Game) -> Vec<AnyView> {
    let (bench, sharing) = (game.bench, RwSignal::new(false));
    let history = vec![
        Button::new("Undo", move || game.undo()).hint("Ctrl+Z").enabled(move || game.can_undo()).view(),
        Button::new("Redo", move || game.redo()).hint("Ctrl+Shift+Z").enabled(move || game.can_redo()).view(),
        Button::new("Start again", move || game.keep(0)).enabled(move || game.can_undo()).view(),
    ];
    let leave = Button::new("Workbench", move || game.leave()).hint("Edit the model or the solver’s strategy");
    let others = vec![leave.class("button quiet").view(), Button::new("Share", move || sharing.set(true)).view()];
    let rename = move |event| bench.title.set(event_target_value(&event));
    let bar = view! {
        <input class="title" aria-label="Title" prop:value=move || bench.title.get() on:input=rename />
        <div class="run-controls">{history}</div>
        <div class="file-controls">{others}</div>
    };
    vec![bar.into_any(), dialog("Share", sharing, move || share(bench))]
}

/// The answer so far, what the last move did or what the solver advises, and the score.
fn standing(game: Game) -> AnyView {
    let Game { bench, lane, .. } = game;
    let answer = Memo::new(move |_| {
        let words = match &*game.reply.read() {
            Some((_, Err(error))) => Some(Words::failure(error)),
            Some((asked, Ok(played))) => {
                bench.model.read().as_ref().and_then(|model| words::answer(played, model, &asked.job.settings))
            }
            None => None,
        };
        words.unwrap_or_else(|| Words::new(Tone::Neutral, "Taking over", "setting the search up…", ""))
    });
    let remark = Memo::new(move |_| {
        let reply = game.reply.read();
        let (asked, Ok(played)) = reply.as_ref()? else { return None };
        Some(with_scene(lane, |scene| {
            let advice = asked.advise.and_then(|node| words::advice(scene, node, played));
            advice.unwrap_or_else(|| words::remark(scene, &asked.moves, played))
        }))
    });
    let score = move || game.with(|played| bench.with_outcome(|solver| words::score(played, solver)));
    let is_racing = Memo::new(move |_| bench.phase.get().is_live() && bench.is_in_control());
    let stop = move || {
        let stop = || Button::new("Stop it", move || bench.control(Control::Stop)).class("link").view();
        is_racing.get().then(|| vec![" The solver is still at work on its own. ".into_any(), stop()])
    };
    let is_refused = move || game.with(|played| played.refusal.is_some()) == Some(true);
    let is_busy = move || game.is_busy().to_string();
    view! {
        <section class="answer" aria-label="Answer" data-tone=move || tone(answer) aria-busy=is_busy>
            {headline(answer)}
            <p class="last" class:warning=is_refused role="status">{move || prose(&remark.get().unwrap_or_default())}</p>
            <p class="versus">{score}{stop}</p>
        </section>
    }
    .into_any()
}

fn on_key(game: Game, event: &KeyboardEvent) {
    let is_typing = keys::is_in(event, "input:not([type=range])");
    match (event.key().as_str(), event.ctrl_key() || event.meta_key()) {
        _ if event.default_prevented() || is_typing || keys::is_modal() || event.alt_key() => return,
        ("n" | "N", false) => game.turn(!event.shift_key()),
        ("z" | "Z", true) if event.shift_key() => game.redo(),
        ("z" | "Z", true) => game.undo(),
        ("Escape", false) => [game.lane, game.bench].into_iter().for_each(|bench| bench.selection.set(None)),
        _ => return,
    }
    event.prevent_default();
}

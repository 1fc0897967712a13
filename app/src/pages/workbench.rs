//! The workbench: input on the left, answer and figures in the middle, inspector on the right.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::bench::Bench;
use crate::browser::Listener;
use crate::stage::{self, Stage};
use crate::views::answer::answer;
use crate::views::editor::editor;
use crate::views::timeline::timeline;
use crate::views::toolbar::{toolbar, workbench_controls};
use crate::{keys, lesson};

/// The page.
pub fn workbench(bench: Bench) -> AnyView {
    let (inputs, course) = (RwSignal::new(false), bench.course);
    let in_lesson = Memo::new(move |_| course.is_open());
    StoredValue::new_local(Listener::new(&window(), "keydown", move |key| on_key(bench, &key)));
    let edited = Memo::new(move |_| bench.job.read().kind);
    let part = move |kind: Memo<_>, part: fn(&Stage) -> fn(Bench) -> AnyView| {
        move || {
            let part = part(stage::of(kind.get()));
            untrack(|| part(bench))
        }
    };
    view! {
        <div
            class="workbench"
            class:in-lesson=in_lesson
            class:asking=move || course.is_guided() && course.is_asking()
            class:with-inputs=inputs
            data-show=move || course.panels().map(|panels| panels.join(" "))
        >
            {toolbar(workbench_controls(bench, inputs))}
            <main>
                <h1 class="unseen">{move || bench.title.get()}</h1>
                <div class="inputs">
                    {move || in_lesson.get().then(|| untrack(|| lesson::card(bench)))}
                    {editor(bench)}
                    {part(edited, |stage| stage.settings)}
                </div>
                {answer(bench)}
                <div class="figures">{part(bench.kind, |stage| stage.panels)}{lesson::lab(course)}{crate::search::inside(bench)}</div>
                {timeline(bench)}
                <div class="details">{part(bench.kind, |stage| stage.inspector)}</div>
            </main>
        </div>
    }
    .into_any()
}

/// Acts on one of the keys that the help lists.
pub fn on_key(bench: Bench, event: &KeyboardEvent) {
    let is_in = |selector| keys::is_in(event, selector);
    let has_command = event.ctrl_key() || event.meta_key();
    let stride = if event.shift_key() { 10 } else { 1 };
    // Where a lesson hides the timeline, its keys would give the answer away.
    let is_held = untrack(|| bench.course.panels()).is_some_and(|panels| !panels.contains(&"timeline"));
    match event.key().as_str() {
        _ if event.default_prevented() || keys::is_modal() => return,
        " " | "Enter" | "ArrowLeft" | "ArrowRight" | "Home" | "End" | "Escape" if is_held => return,
        "Enter" if has_command => bench.run(),
        _ if has_command || event.alt_key() || is_in("textarea, select, input:not([type=range])") => return,
        " " if !is_in("button, summary, a") => bench.toggle_play(),
        "ArrowLeft" => bench.nudge(-stride),
        "ArrowRight" => bench.nudge(stride),
        "Home" => bench.seek(Some(0.0)),
        "End" => bench.seek(None),
        "Escape" => bench.selection.set(None),
        _ => return,
    }
    event.prevent_default();
}

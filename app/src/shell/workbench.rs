//! The workbench's page: input on the left, answer and figures in the middle, inspector on the right.

use leptos::prelude::*;

use super::open;
use super::table::FEATURES;
use crate::platform::browser::Listener;
use crate::platform::host;
use crate::widgets::controls::{Button, dialog, file_button};
use crate::widgets::help;
use crate::widgets::toolbar::toolbar;
use crate::workbench::Workbench;
use crate::workbench::feature::{JobPage, Lazy, Lessons, Part};
use crate::workbench::views::answer::answer;
use crate::workbench::views::input::input;
use crate::workbench::views::run_controls::run_controls;
use crate::workbench::views::timeline::{on_key, timeline};
use crate::workbench::views::{export, kind_part, share};

/// The page.
pub fn page(workbench: Workbench) -> AnyView {
    let (shows_inputs, guide) = (RwSignal::new(false), Memo::new(move |_| workbench.guide()));
    let in_lesson = Memo::new(move |_| workbench.is_in_lesson());
    StoredValue::new_local(Listener::new(&window(), "keydown", move |key| untrack(|| on_key(workbench, &key))));
    let of_lesson = move |part: fn(&Lessons) -> Part| {
        move || in_lesson.get().then(|| FEATURES.lessons.view(move |lessons| part(lessons)(workbench)))
    };
    let settings = move || workbench.edited_entry().views.get().map(|views| untrack(|| (views.settings)(workbench)));
    view! {
        <div
            class="workbench standard"
            class:has-model=move || workbench.kind_entry().is_model
            class:in-lesson=in_lesson
            class:asking=move || guide.get().is_some_and(|guide| guide.panels.is_some() && guide.is_asking)
            class:with-inputs=shows_inputs
            data-show=move || guide.get()?.panels.map(|panels| panels.join(" "))
        >
            {toolbar(controls(workbench, shows_inputs))}
            <main>
                <h1 class="unseen">{move || workbench.title().get()}</h1>
                <div class="inputs">{of_lesson(|lessons| lessons.card)}{input(workbench)}{settings}</div>
                {answer(workbench)}
                <div class="figures">{kind_part(workbench, |views| views.panels)}{of_lesson(|lessons| lessons.figure)}</div>
                {timeline(workbench, kind_part(workbench, |views| views.track))}
                <div class="details">{kind_part(workbench, |views| views.inspector)}</div>
            </main>
        </div>
    }
    .into_any()
}

/// The toolbar's controls. `shows_inputs` is whether the input is shown where there is little room.
fn controls(workbench: Workbench, shows_inputs: RwSignal<bool>) -> Vec<AnyView> {
    let (exporting, sharing) = (RwSignal::new(false), RwSignal::new(false));
    let rename = move |event| {
        workbench.title().set(event_target_value(&event));
        workbench.save_draft();
    };
    let input = Button::new("Input", move || shows_inputs.set(!shows_inputs.get()));
    let input = input.hint("Show the input and the settings").class("chip show-inputs");
    let mut files = vec![input.pressed(move || shows_inputs.get()).view()];
    if host::is_embedded() {
        files.push(share::open_outside(workbench));
    } else {
        let opens = |label, dialog: RwSignal<bool>| {
            Button::new(label, move || workbench.once_recognised(move || _ = dialog.try_set(true)))
        };
        let can_take_over = Memo::new(move |_| workbench.edited_entry().can_take_over);
        let hint = "Search by hand, from the root or from where the timeline stands";
        files.extend([
            file_button("Open", |button| button.class("button quiet"), move |files| open::files(workbench, files)),
            (move || can_take_over.get().then(|| enters(workbench, &FEATURES.hand, "Take over", hint))).into_any(),
            enters(workbench, &FEATURES.compare, "Compare", "Race several strategies on this problem"),
            opens("Export", exporting).class("button quiet").view(),
            opens("Share", sharing).class("button share").view(),
        ]);
    }
    let is_fixed = move || host::is_embedded() || workbench.is_in_lesson();
    vec![
        view! { <input class="title" aria-label="Title" readonly=is_fixed prop:value=move || workbench.title().get() on:input=rename /> }
            .into_any(),
        run_controls(workbench),
        view! { <div class="file-controls">{files}</div> }.into_any(),
        help::toolbar_button(),
        dialog("Export", exporting, move || export::export(workbench)),
        dialog("Share", sharing, move || share::share(workbench)),
    ]
}

/// A button that takes the editor's job to another page.
fn enters(workbench: Workbench, page: &'static Lazy<JobPage>, label: &'static str, hint: &'static str) -> AnyView {
    let enter = move || {
        let epoch = workbench.epoch();
        // While the page is being fetched, the user may have gone elsewhere.
        page.then(move |page| {
            if workbench.epoch() == epoch {
                workbench.once_recognised(move || (page.enter)(workbench));
            }
        });
    };
    Button::new(label, enter).class("button quiet").hint(hint).view()
}

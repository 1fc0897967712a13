//! The job's input in the editor, and the check of it.

use boxwise_state::editor::{Check, Document};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::platform::browser;
use crate::widgets::editor::Editor;
use crate::workbench::Workbench;

/// Milliseconds without typing after which the input is checked.
const PAUSE: i32 = 350;

/// The input's panel.
pub fn input(workbench: Workbench) -> AnyView {
    let check = checked(workbench);
    // A run may refuse an input that reads well.
    let refusal = move || {
        workbench.recording().read().error.clone().filter(|error| error.place.is_some() && !workbench.is_stale())
    };
    let editor = Editor {
        title: Signal::derive(move || workbench.edited_entry().input),
        text: Memo::new(move |_| Document::new(&workbench.job().read().input, workbench.edited_entry().is_model)),
        check: Memo::new(move |_| {
            check.with(|check| Check { error: check.error.clone().or_else(refusal), ..check.clone() })
        }),
        on_input: Callback::new(move |input| workbench.type_input(input)),
    };
    editor.view()
}

/// The check of the editor's job, made once typing pauses. The views then preview that job, if they are free to.
fn checked(workbench: Workbench) -> RwSignal<Check> {
    let (check, edits) = (RwSignal::new(Check::default()), StoredValue::new(0_u64));
    Effect::new(move |before: Option<()>| {
        // A job that has just been opened or run is checked at once.
        let is_typed = *workbench.job().read() != *workbench.subject().read_untracked() && before.is_some();
        edits.update_value(|edits| *edits += 1);
        let edit = edits.get_value();
        let is_latest = move || edits.try_get_value() == Some(edit);
        let check_now = async move {
            let job = workbench.job().get_untracked();
            let Ok(views) = (workbench.features().kind)(job.kind).views.load().await else { return };
            let checked = (views.check)(job).await;
            if is_latest() {
                check.set(checked);
                workbench.preview();
            }
        };
        spawn_local(async move {
            browser::sleep(if is_typed { PAUSE } else { 0 }).await;
            workbench.once_recognised(move || {
                if is_latest() {
                    spawn_local(check_now);
                }
            });
        });
    });
    check
}

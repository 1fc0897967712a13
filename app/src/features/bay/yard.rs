//! The bay's panel: its picture, and the switch between watching, playing and editing.

use boxwise_state::bay::{Crane, Mode, Picture, Slot, bay_legend, words};
use boxwise_state::figure::{Figure, Point};
use leptos::prelude::*;

use super::state::{Remark, bay_state};
use super::{controls, export, with_replay};
use crate::widgets::canvas::canvas;
use crate::widgets::controls::{Button, dialog, segmented};
use crate::widgets::icon::Icon;
use crate::widgets::panel::{figure_panel, legend, placeholder};
use crate::workbench::Workbench;

/// The bay as it is to be shown now.
pub fn figure(workbench: Workbench, size: Point) -> Figure {
    let (state, moment) = (bay_state(workbench), workbench.moment());
    let (mode, crane) = (state.mode.get(), state.crane.get());
    let hint = if let Some(Remark::Hint(step, _)) = *state.remark.read() { Some(step) } else { None };
    let draw = |replay: &boxwise_state::bay::Replay| {
        let bay = replay.after(moment.done);
        let at = crane.at.settled(&bay);
        let pose = match (crane.held, crane.pointer) {
            _ if mode == Mode::Watch || moment.part > 0.0 || workbench.is_playing() => replay.crane(moment),
            (Some(held), Some(pointer)) => Crane::Dragging(held, pointer),
            (Some(held), None) => Crane::Holding(held, at.stack),
            (None, _) => Crane::Over(at.stack),
        };
        let landing = crane.held.map(|_| Slot::above(&bay, at.stack)).filter(|slot| slot.tier < bay.height());
        let cursor = match mode {
            Mode::Watch => None,
            Mode::Play => landing.filter(|slot| crane.held.is_some_and(|held| held.stack != slot.stack)),
            Mode::Edit => Some(at),
        };
        Picture { bay: &bay, crane: pose, cursor, hint: hint.filter(|_| moment.at_end) }.figure(size)
    };
    with_replay(workbench, draw).unwrap_or_default()
}

fn switch(workbench: Workbench, mode: Mode) {
    let was_editing = bay_state(workbench).mode.get() == Mode::Edit;
    bay_state(workbench).view.update(|view| view.mode = mode);
    bay_state(workbench).release();
    workbench.seek(None);
    // Whoever has changed the bay and asks to watch wants the plan for the new one.
    let is_unsolved = workbench.is_stale() || workbench.phase() == boxwise_state::Phase::Idle;
    if mode == Mode::Watch && was_editing && is_unsolved && bay_state(workbench).edited.read().is_some() {
        workbench.run();
    }
}

/// The line under the bay: a refusal, a hint, or else how to use the mode.
fn status(workbench: Workbench) -> (&'static str, String) {
    let state = bay_state(workbench);
    let text = match (state.remark.get(), state.mode.get()) {
        (Some(Remark::Refusal(why)), _) => return ("status refusal", why),
        (Some(Remark::Hint(_, sentence)), _) => return ("status hint", sentence),
        (None, Mode::Watch) => "",
        (None, _) if state.crane.read().held.is_some() => "Choose where it goes. Escape puts it back.",
        (None, Mode::Play) => {
            "Drag a top container, or click two stacks. Keys: ← → move the crane, Enter lifts and sets down."
        }
        (None, Mode::Edit) => {
            "Drag any container. Keys: arrows pick a slot, digits set it, Delete frees it, Enter lifts and sets down."
        }
    };
    ("status", text.to_owned())
}

/// The panel.
pub fn yard(workbench: Workbench) -> AnyView {
    let state = bay_state(workbench);
    let (size, exporting) = (StoredValue::new([0.0; 2]), RwSignal::new(false));
    let picture = canvas(move |surface| {
        size.set_value(surface.size);
        surface.paint(&figure(workbench, surface.size));
    });
    let modes = [("Watch", Mode::Watch), ("Play by hand", Mode::Play), ("Edit", Mode::Edit)].map(|(label, mode)| {
        Button::new(label, move || switch(workbench, mode)).pressed(move || state.mode.get() == mode)
    });
    let export = Button::tool(Icon::DOWNLOAD, "Save the bay or its plan", move || exporting.set(true));
    let tools = vec![segmented("Mode", modes.into()), export.enabled(move || state.replay.read().is_some()).view()];

    let (status, done) = (Memo::new(move |_| status(workbench)), Memo::new(move |_| workbench.moment().done));
    let layout = move || with_replay(workbench, |replay| words::layout(&replay.after(done.get())));
    let body = vec![
        controls::surface(workbench, size, picture),
        placeholder(move || state.replay.read().is_none().then_some("The bay appears here once its file can be read.")),
        view! {
            <p class="unseen layout">{layout}</p>
            <p class=move || status.read().0 role="status">{move || status.get().1}</p>
        }
        .into_any(),
        legend(bay_legend),
        dialog("Save the bay or its plan", exporting, move || export::export(workbench, size.get_value())),
    ];
    figure_panel("bay", "Bay", tools, body)
}

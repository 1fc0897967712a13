//! Editing the bay: its size and containers, a pasted grid, or a random bay.

use boxwise_core::bay::{Bay, Shape, generate, read};
use boxwise_state::bay::edit::{self, Edit, complaint};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element};

use super::state::bay_state;
use crate::platform::browser::Listener;
use crate::widgets::controls::Button;
use crate::widgets::fields::row;
use crate::widgets::icon::Icon;
use crate::widgets::panel::panel;
use crate::workbench::Workbench;

const MINUS: Icon = Icon("M3 8h10");

/// Puts a bay in place of the editor's, so that it can be undone; or says why there is none.
fn replace(workbench: Workbench, bay: Result<Bay, String>) {
    bay_state(workbench).release();
    match bay {
        Ok(bay) if bay_state(workbench).edited.read().as_ref() == Some(&bay) => {}
        Ok(bay) => {
            bay_state(workbench).undo.write().push(workbench.job().get());
            workbench.edit(|job| edit::store(job, &bay));
        }
        Err(why) => bay_state(workbench).refuse(why),
    }
}

/// Changes the editor's bay, or says why not.
pub fn change(workbench: Workbench, edit: Edit) {
    if let Some(bay) = bay_state(workbench).edited.get() {
        replace(workbench, edit.apply(&bay));
    }
}

/// Takes back the last change.
pub fn undo(workbench: Workbench) {
    bay_state(workbench).release();
    let before = bay_state(workbench).undo.write().pop();
    if let Some(before) = before {
        workbench.edit(|job| {
            (job.input, job.name, job.settings.height) = (before.input, before.name, before.settings.height)
        });
    }
}

fn paste(workbench: Workbench, text: &str) {
    let line =
        |error: &boxwise_core::bay::Error| error.span.map(|span| format!(", line {}", span.line)).unwrap_or_default();
    let file = read(text, None, None).map_err(|error| format!("Not pasted{}. {}", line(&error), complaint(error)));
    let warning = file.as_ref().ok().and_then(|file| file.warnings.first().cloned());
    replace(workbench, file.map(|file| file.bay));
    warning.into_iter().for_each(|warning| bay_state(workbench).refuse(warning));
}

fn on_paste(workbench: Workbench, event: &ClipboardEvent) -> Option<()> {
    let target = event.target()?.dyn_into::<Element>().ok()?;
    if target.closest("input, textarea:not(.paste)").ok()?.is_none() {
        event.prevent_default();
        paste(workbench, &event.clipboard_data()?.get_data("text/plain").ok()?);
    }
    Some(())
}

/// A count between a minus and a plus button. `edit` gives the change for a count that is one more or one less.
fn counter(
    workbench: Workbench,
    labels: [&'static str; 3],
    count: fn(&Bay) -> usize,
    edit: fn(usize, bool) -> Edit,
) -> AnyView {
    let count = move || bay_state(workbench).edited.read().as_ref().map_or(0, count);
    let button = |icon, label, up| Button::tool(icon, label, move || change(workbench, edit(count(), up)));
    view! {
        <div class="field">
            <span>{labels[0]}</span>
            <div class="counter">
                {button(MINUS, labels[1], false).enabled(move || count() > 1).view()}
                <output>{count}</output>
                {button(Icon::PLUS, labels[2], true).view()}
            </div>
        </div>
    }
    .into_any()
}

/// The priority in the slot that is pointed at. Emptying the field frees the slot.
fn priority(workbench: Workbench) -> AnyView {
    let slot = move || Some(bay_state(workbench).crane.read().at.settled(bay_state(workbench).edited.read().as_ref()?));
    let value = move || Some(slot()?.container(bay_state(workbench).edited.read().as_ref()?)?.to_string());
    let set = move |text: String| {
        match (text.trim(), text.trim().parse()) {
            ("", _) => change(workbench, Edit::Remove(slot()?)),
            (_, Ok(priority)) => change(workbench, Edit::Set(slot()?, priority)),
            _ => bay_state(workbench).refuse("A priority is a whole number, such as 12."),
        }
        Some(())
    };
    let place = move || slot().map(|slot| format!("Stack {}, tier {}", slot.stack + 1, slot.tier + 1));
    view! {
        <label class="field">
            <span>{place}</span>
            <input
                type="text"
                placeholder="free"
                aria-label="Priority"
                prop:value=move || value().unwrap_or_default()
                on:change=move |event| _ = untrack(|| set(event_target_value(&event)))
            />
        </label>
    }
    .into_any()
}

fn generator(workbench: Workbench) -> AnyView {
    let fields = [("Stacks", "6"), ("Height", "6"), ("Containers", "24"), ("Priorities", "24"), ("Seed", "1")]
        .map(|(label, text)| (label, RwSignal::new(text.to_owned())));
    let number = move |index: usize| {
        let (label, text) = fields[index];
        text.read().trim().parse::<u32>().map_err(|_| format!("{label} must be a whole number."))
    };
    let random = move || {
        let [stacks, height, containers, priorities] =
            [number(0)?, number(1)?, number(2)?, number(3)?].map(|n| n as usize);
        generate(Shape { stacks, height, containers, priorities }, number(4)?.into()).map_err(complaint)
    };
    let another = move || {
        fields[4].1.set(number(4).map_or(1, |seed| seed.wrapping_add(1)).to_string());
        replace(workbench, random());
    };
    let field = |(label, text): (&'static str, RwSignal<String>)| {
        let input = view! { <input type="text" inputmode="numeric" prop:value=text on:input=move |event| text.set(event_target_value(&event)) /> };
        row(label, label, input.into_any())
    };
    view! {
        <section>
            <h3>"A random bay"</h3>
            <div class="fields">{fields.map(field).into_iter().collect::<Vec<_>>()}</div>
            <div class="buttons">
                {Button::new("Generate", move || replace(workbench, random())).view()}
                {Button::new("Next seed", another).view()}
            </div>
        </section>
    }
    .into_any()
}

/// The panel.
pub fn editing(workbench: Workbench) -> AnyView {
    bay_state(workbench).undo.set(Vec::new());
    StoredValue::new_local(Listener::new(&window(), "paste", move |event| _ = untrack(|| on_paste(workbench, &event))));
    let stacks = |_, up| if up { Edit::AddStack } else { Edit::RemoveStack };
    let height = |height: usize, up| Edit::Height(if up { height + 1 } else { height - 1 });
    let body = view! {
        <div class="scroll report">
            <div class="fields">
                {priority(workbench)}
                {counter(workbench, ["Stacks", "Remove the last stack", "Add a stack"], |bay| bay.stacks().len(), stacks)}
                {counter(workbench, ["Height limit", "Lower the limit", "Raise the limit"], Bay::height, height)}
            </div>
            <section>
                <h3>"From a spreadsheet"</h3>
                <textarea
                    class="paste"
                    aria-label="Paste a grid"
                    placeholder="Paste cells here, top row first. A free slot is blank or 0."
                ></textarea>
            </section>
            {generator(workbench)}
        </div>
    };
    let undo = Button::new("Undo", move || undo(workbench))
        .class("chip")
        .enabled(move || !bay_state(workbench).undo.read().is_empty());
    panel("inspector editing", "Edit the bay", vec![undo.view()], vec![body.into_any()])
}

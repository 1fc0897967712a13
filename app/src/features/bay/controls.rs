//! Driving the crane by pointer and keyboard, both to play and to edit.

use boxwise_core::bay::{Bay, Illegal, Move};
use boxwise_state::bay::edit::Edit;
use boxwise_state::bay::{Geometry, Mode, Slot};
use boxwise_state::figure::Point;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

use super::state::bay_state;
use super::{editing, playing, with_replay};
use crate::workbench::Workbench;

/// A press that moves further than this many pixels is a drag.
const SLACK: f64 = 4.0;

/// The bay that the user can act on. Moves that are still being played back are completed first.
fn bay_at_hand(workbench: Workbench) -> Option<Bay> {
    if bay_state(workbench).mode.get() == Mode::Watch {
        return None;
    }
    let moment = workbench.moment();
    if workbench.is_playing() || moment.part > 0.0 {
        workbench.seek((!workbench.is_playing()).then_some(moment.done as f64));
    }
    let done = workbench.moment().done;
    with_replay(workbench, |replay| replay.after(done))
}

/// Lifts the container that the crane points at, or sets down the one that it holds.
fn lift_or_set_down(workbench: Workbench, bay: &Bay) {
    let (state, crane) = (bay_state(workbench), bay_state(workbench).crane.get());
    let (is_playing, at) = (state.mode.get() == Mode::Play, crane.at.settled(bay));
    let hint = state.remark.get().filter(|remark| matches!(remark, super::state::Remark::Hint(..)));
    state.release();
    match crane.held {
        Some(held) if held == at || (is_playing && held.stack == at.stack) => {}
        Some(held) if is_playing => playing::make(workbench, Move::new(held.stack, at.stack), crane.pointer.is_none()),
        Some(held) => editing::change(workbench, Edit::Shift(held, at)),
        None => {
            let slot = if is_playing { Slot::top(bay, at.stack) } else { at };
            match slot.container(bay) {
                Some(_) => {
                    state.crane.update(|crane| crane.held = Some(slot));
                    state.remark.set(hint);
                }
                None if is_playing => state.refuse(Illegal::Empty(at.stack)),
                None => {}
            }
        }
    }
}

/// Acts on a key, and says whether it meant anything. `typed` holds the digits typed into the present slot.
fn on_key(workbench: Workbench, event: &KeyboardEvent, typed: &mut String) -> Option<()> {
    let (state, key, is_editing) = (bay_state(workbench), event.key(), bay_state(workbench).mode.get() == Mode::Edit);
    let has_command = event.ctrl_key() || event.meta_key() || event.alt_key();
    if (has_command && key != "z") || matches!(key.as_str(), "Shift" | "Tab") {
        return None;
    }
    let bay = bay_at_hand(workbench)?;
    let (at, before) = (state.crane.get().at.settled(&bay), std::mem::take(typed));
    let point = |stack: usize, tier: usize| state.crane.update(|crane| crane.at = Slot { stack, tier }.settled(&bay));
    match key.as_str() {
        "z" if has_command && is_editing => editing::undo(workbench),
        "z" if has_command => playing::undo(workbench),
        "ArrowLeft" => point(at.stack.saturating_sub(1), at.tier),
        "ArrowRight" => point(at.stack + 1, at.tier),
        "ArrowUp" if is_editing => point(at.stack, at.tier + 1),
        "ArrowDown" if is_editing => point(at.stack, at.tier.saturating_sub(1)),
        "Enter" | " " | "ArrowUp" | "ArrowDown" => lift_or_set_down(workbench, &bay),
        "Escape" => state.release(),
        "Delete" | "Backspace" if is_editing => editing::change(workbench, Edit::Remove(at)),
        "+" | "-" if is_editing => {
            let priority = at.container(&bay)?.saturating_add(if key == "+" { 1 } else { -1 });
            editing::change(workbench, Edit::Set(at, priority));
        }
        digit if is_editing && digit.parse::<u8>().is_ok() => {
            *typed = before + digit;
            editing::change(workbench, Edit::Set(at, typed.parse().ok()?));
        }
        _ => return None,
    }
    Some(())
}

/// The element around the bay's picture, which was last painted at `size`.
pub fn surface(workbench: Workbench, size: StoredValue<Point>, picture: AnyView) -> AnyView {
    let (state, element) = (bay_state(workbench), NodeRef::<Div>::new());
    let (pressed, typed) = (StoredValue::new(None::<Point>), StoredValue::new(String::new()));
    let aim = move |event: &PointerEvent, bay: &Bay| {
        let point = crate::platform::presentation::pointer(event, &element.get()?.into());
        let at = Geometry::new(bay, size.get_value()).locate(point);
        if state.crane.read().at != at {
            state.crane.update(|crane| crane.at = at);
        }
        Some(point)
    };
    let press = move |event: PointerEvent| {
        let bay = bay_at_hand(workbench).filter(|_| event.button() == 0)?;
        let (point, was_empty) = (aim(&event, &bay)?, state.crane.read().held.is_none());
        typed.write_value().clear();
        lift_or_set_down(workbench, &bay);
        pressed.set_value(Some(point).filter(|_| was_empty));
        element.get()?.set_pointer_capture(event.pointer_id()).ok()
    };
    let hover = move |event: PointerEvent| {
        let follows = state.crane.read().held.is_some() || state.mode.get() == Mode::Play;
        let point = aim(&event, &state.edited.get().filter(|_| follows)?)?;
        let start = pressed.get_value()?;
        if state.crane.read().pointer.is_some() || (point[0] - start[0]).hypot(point[1] - start[1]) > SLACK {
            state.crane.update(|crane| crane.pointer = crane.held.map(|_| point));
        }
        Some(())
    };
    let release = move || {
        pressed.write_value().take()?;
        let crane = state.crane.get();
        if crane.pointer.is_some() {
            lift_or_set_down(workbench, &bay_at_hand(workbench)?);
        } else if state.mode.get() == Mode::Edit {
            // A click only picks a slot.
            state.release();
        }
        Some(())
    };
    let key = move |event: KeyboardEvent| {
        if untrack(|| on_key(workbench, &event, &mut typed.write_value())).is_some() {
            event.prevent_default();
        }
    };
    view! {
        <div
            class="plot yard"
            class:active=move || state.mode.get() != Mode::Watch
            node_ref=element
            tabindex="0"
            role="application"
            aria-label="The bay and its crane"
            on:pointerdown=move |event| _ = untrack(|| press(event))
            on:pointermove=move |event| _ = untrack(|| hover(event))
            on:pointerup=move |_| _ = untrack(release)
            on:pointercancel=move |_| state.release()
            on:keydown=key
        >
            {picture}
        </div>
    }
    .into_any()
}

//! Driving the crane by pointer and keyboard, both to play and to edit.

use boxwise_core::bay::{Bay, Illegal, Move};
use boxwise_state::bay::edit::Edit;
use boxwise_state::bay::{Geometry, Mode, Slot};
use boxwise_state::figure::Point;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

use super::{editing, playing, with_show};
use crate::bench::Bench;

/// A press that moves further than this many pixels is a drag.
const SLACK: f64 = 4.0;

/// The bay that the user can act on. Moves that are still being played back are completed first.
fn bay_at_hand(bench: Bench) -> Option<Bay> {
    if bench.quay.mode.get() == Mode::Watch {
        return None;
    }
    let moment = bench.moment();
    if bench.playing.get() || moment.part > 0.0 {
        bench.seek((!bench.playing.get()).then_some(moment.done as f64));
    }
    let done = bench.moment().done;
    with_show(bench, |show| show.after(done))
}

/// Lifts the container that the crane points at, or sets down the one that it holds.
fn lift_or_set_down(bench: Bench, bay: &Bay) {
    let (quay, grip) = (bench.quay, bench.quay.grip.get());
    let (is_playing, at) = (quay.mode.get() == Mode::Play, grip.at.settled(bay));
    let hint = quay.remark.get().filter(|remark| matches!(remark, super::quay::Remark::Hint(..)));
    quay.release();
    match grip.held {
        Some(held) if held == at || (is_playing && held.stack == at.stack) => {}
        Some(held) if is_playing => playing::make(bench, Move::new(held.stack, at.stack), grip.pointer.is_none()),
        Some(held) => editing::change(bench, Edit::Shift(held, at)),
        None => {
            let slot = if is_playing { Slot::top(bay, at.stack) } else { at };
            match slot.container(bay) {
                Some(_) => {
                    quay.grip.update(|grip| grip.held = Some(slot));
                    quay.remark.set(hint);
                }
                None if is_playing => quay.refuse(Illegal::Empty(at.stack)),
                None => {}
            }
        }
    }
}

/// Acts on a key, and says whether it meant anything. `typed` holds the digits typed into the present slot.
fn on_key(bench: Bench, event: &KeyboardEvent, typed: &mut String) -> Option<()> {
    let (quay, key, is_editing) = (bench.quay, event.key(), bench.quay.mode.get() == Mode::Edit);
    let has_command = event.ctrl_key() || event.meta_key() || event.alt_key();
    if (has_command && key != "z") || matches!(key.as_str(), "Shift" | "Tab") {
        return None;
    }
    let bay = bay_at_hand(bench)?;
    let (at, before) = (quay.grip.get().at.settled(&bay), std::mem::take(typed));
    let point = |stack: usize, tier: usize| quay.grip.update(|grip| grip.at = Slot { stack, tier }.settled(&bay));
    match key.as_str() {
        "z" if has_command && is_editing => editing::undo(bench),
        "z" if has_command => playing::undo(bench),
        "ArrowLeft" => point(at.stack.saturating_sub(1), at.tier),
        "ArrowRight" => point(at.stack + 1, at.tier),
        "ArrowUp" if is_editing => point(at.stack, at.tier + 1),
        "ArrowDown" if is_editing => point(at.stack, at.tier.saturating_sub(1)),
        "Enter" | " " | "ArrowUp" | "ArrowDown" => lift_or_set_down(bench, &bay),
        "Escape" => quay.release(),
        "Delete" | "Backspace" if is_editing => editing::change(bench, Edit::Remove(at)),
        "+" | "-" if is_editing => {
            let priority = at.container(&bay)?.saturating_add(if key == "+" { 1 } else { -1 });
            editing::change(bench, Edit::Set(at, priority));
        }
        digit if is_editing && digit.parse::<u8>().is_ok() => {
            *typed = before + digit;
            editing::change(bench, Edit::Set(at, typed.parse().ok()?));
        }
        _ => return None,
    }
    Some(())
}

/// The element around the bay's picture, which was last painted at `size`.
pub fn surface(bench: Bench, size: StoredValue<Point>, picture: AnyView) -> AnyView {
    let (quay, element) = (bench.quay, NodeRef::<Div>::new());
    let (pressed, typed) = (StoredValue::new(None::<Point>), StoredValue::new(String::new()));
    let aim = move |event: &PointerEvent, bay: &Bay| {
        let point = crate::present::pointer(event, &element.get()?.into());
        let at = Geometry::new(bay, size.get_value()).locate(point);
        if quay.grip.read().at != at {
            quay.grip.update(|grip| grip.at = at);
        }
        Some(point)
    };
    let press = move |event: PointerEvent| {
        let bay = bay_at_hand(bench).filter(|_| event.button() == 0)?;
        let (point, was_empty) = (aim(&event, &bay)?, quay.grip.read().held.is_none());
        typed.write_value().clear();
        lift_or_set_down(bench, &bay);
        pressed.set_value(Some(point).filter(|_| was_empty));
        element.get()?.set_pointer_capture(event.pointer_id()).ok()
    };
    let hover = move |event: PointerEvent| {
        let follows = quay.grip.read().held.is_some() || quay.mode.get() == Mode::Play;
        let point = aim(&event, &quay.edited.get().filter(|_| follows)?)?;
        let start = pressed.get_value()?;
        if quay.grip.read().pointer.is_some() || (point[0] - start[0]).hypot(point[1] - start[1]) > SLACK {
            quay.grip.update(|grip| grip.pointer = grip.held.map(|_| point));
        }
        Some(())
    };
    let release = move || {
        pressed.write_value().take()?;
        let grip = quay.grip.get();
        if grip.pointer.is_some() {
            lift_or_set_down(bench, &bay_at_hand(bench)?);
        } else if quay.mode.get() == Mode::Edit {
            // A click only picks a slot.
            quay.release();
        }
        Some(())
    };
    let key = move |event: KeyboardEvent| {
        if untrack(|| on_key(bench, &event, &mut typed.write_value())).is_some() {
            event.prevent_default();
        }
    };
    view! {
        <div
            class="plot yard"
            class:active=move || quay.mode.get() != Mode::Watch
            node_ref=element
            tabindex="0"
            role="application"
            aria-label="The bay and its crane"
            on:pointerdown=move |event| _ = untrack(|| press(event))
            on:pointermove=move |event| _ = untrack(|| hover(event))
            on:pointerup=move |_| _ = untrack(release)
            on:pointercancel=move |_| quay.release()
            on:keydown=key
        >
            {picture}
        </div>
    }
    .into_any()
}

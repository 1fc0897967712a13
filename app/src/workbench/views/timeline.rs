//! The timeline: transport buttons, the speed, a slider over a chart, and their keys.

use boxwise_state::numbers::count;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::platform::keys;
use crate::widgets::controls::{Button, menu};
use crate::widgets::icon::Icon;
use crate::workbench::Workbench;

/// Steps per second.
const SPEEDS: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 5.0, 20.0, 100.0, 1e3, 1e4];

fn transport(workbench: Workbench, length: Memo<usize>) -> Vec<AnyView> {
    let face = move || if workbench.is_playing() { (Icon::PAUSE, "Pause playback") } else { (Icon::PLAY, "Play") };
    let buttons = [
        Button::tool(Icon::FIRST, "To the start", move || workbench.seek(Some(0.0))),
        Button::tool(Icon::BACK, "One back", move || workbench.nudge(-1)),
        Button::new("Play", move || workbench.toggle_play())
            .face(face)
            .class("tool play")
            .hint("Play or pause (Space)"),
        Button::tool(Icon::FORWARD, "One forward", move || workbench.nudge(1)),
        Button::tool(Icon::LAST, "To the end", move || workbench.seek(None)),
    ];
    buttons.into_iter().map(|button| button.enabled(move || length.get() > 0).view()).collect()
}

/// The bar under the figures. `track` is drawn behind the slider.
pub fn timeline(workbench: Workbench, track: AnyView) -> AnyView {
    let length = Memo::new(move |_| workbench.length());
    let done = Memo::new(move |_| workbench.moment().done);
    let position = move || {
        format!("{} {} of {}", workbench.kind_entry().step, count(done.get() as u64), count(length.get() as u64))
    };
    let share = move || {
        let moment = workbench.moment();
        format!(
            "{}%",
            if moment.at_end { 100.0 } else { 100.0 * (moment.done as f64 + moment.part) / length.get() as f64 }
        )
    };
    let speeds =
        std::iter::once("Auto speed".to_owned()).chain(SPEEDS.map(|speed| format!("{speed} a second"))).collect();
    let chosen =
        move || SPEEDS.iter().position(|&speed| Some(speed) == workbench.speed().get()).map_or(0, |index| index + 1);
    let speed = menu("Playback speed", speeds, chosen, move |index| {
        workbench.speed().set(index.checked_sub(1).map(|i| SPEEDS[i]))
    });
    // A count of five digits leaves no room for the legend beside it.
    let is_long = move || length.get() >= 10_000;
    let slider = NodeRef::<leptos::html::Input>::new();
    // The value is clamped to the maximum, which must therefore be set first.
    Effect::new(move |_| {
        let (length, done) = (length.get(), done.get());
        if let Some(slider) = slider.get() {
            slider.set_max(&length.to_string());
            slider.set_value(&done.to_string());
        }
    });
    view! {
        <section class="timeline" class:long=is_long aria-label="Timeline">
            <div class="transport">{transport(workbench, length)}{speed}<output>{position}</output></div>
            <div class="track" class:empty=move || length.get() == 0>
                {track}
                <div class="ahead" style:left=share></div>
                <input
                    node_ref=slider
                    type="range"
                    min="0"
                    aria-label="Position on the timeline"
                    aria-valuetext=position
                    disabled=move || length.get() == 0
                    on:input=move |event| workbench.seek(event_target_value(&event).parse().ok())
                />
            </div>
        </section>
    }
    .into_any()
}

/// Acts on one of the keys that the help lists.
pub fn on_key(workbench: Workbench, event: &KeyboardEvent) {
    let is_in = |selector| keys::is_in(event, selector);
    let has_command = event.ctrl_key() || event.meta_key();
    let stride = if event.shift_key() { 10 } else { 1 };
    // Where a lesson hides the timeline, its keys would give the answer away.
    let is_held = workbench.guide().and_then(|guide| guide.panels).is_some_and(|panels| !panels.contains(&"timeline"));
    match event.key().as_str() {
        _ if event.default_prevented() || keys::is_modal() => return,
        " " | "Enter" | "ArrowLeft" | "ArrowRight" | "Home" | "End" | "Escape" if is_held => return,
        "Enter" if has_command => workbench.run(),
        _ if has_command || event.alt_key() || is_in("textarea, select, input:not([type=range])") => return,
        " " if !is_in("button, summary, a") => workbench.toggle_play(),
        "ArrowLeft" => workbench.nudge(-stride),
        "ArrowRight" => workbench.nudge(stride),
        "Home" => workbench.seek(Some(0.0)),
        "End" => workbench.seek(None),
        "Escape" => workbench.selection().set(None),
        _ => return,
    }
    event.prevent_default();
}

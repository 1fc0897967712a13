//! The timeline: transport buttons, the speed, and a slider over the stage's track.

use boxwise_state::numbers::count;
use leptos::prelude::*;

use super::controls::{Button, menu};
use super::icon::Icon;
use crate::bench::Bench;

/// Steps per second.
const SPEEDS: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 5.0, 20.0, 100.0, 1e3, 1e4];

fn transport(bench: Bench, length: Memo<usize>) -> Vec<AnyView> {
    let face = move || if bench.playing.get() { (Icon::PAUSE, "Pause playback") } else { (Icon::PLAY, "Play") };
    let buttons = [
        Button::tool(Icon::FIRST, "To the start", move || bench.seek(Some(0.0))),
        Button::tool(Icon::BACK, "One back", move || bench.nudge(-1)),
        Button::new("Play", move || bench.toggle_play()).face(face).class("tool play").hint("Play or pause (Space)"),
        Button::tool(Icon::FORWARD, "One forward", move || bench.nudge(1)),
        Button::tool(Icon::LAST, "To the end", move || bench.seek(None)),
    ];
    buttons.into_iter().map(|button| button.enabled(move || length.get() > 0).view()).collect()
}

/// The bar under the figures.
pub fn timeline(bench: Bench) -> AnyView {
    let length = Memo::new(move |_| bench.length());
    let done = Memo::new(move |_| bench.moment().done);
    let position =
        move || format!("{} {} of {}", bench.stage().step, count(done.get() as u64), count(length.get() as u64));
    let share = move || {
        let moment = bench.moment();
        format!(
            "{}%",
            if moment.at_end { 100.0 } else { 100.0 * (moment.done as f64 + moment.part) / length.get() as f64 }
        )
    };
    let speeds =
        std::iter::once("Auto speed".to_owned()).chain(SPEEDS.map(|speed| format!("{speed} a second"))).collect();
    let chosen = move || SPEEDS.iter().position(|&speed| Some(speed) == bench.speed.get()).map_or(0, |index| index + 1);
    let speed =
        menu("Playback speed", speeds, chosen, move |index| bench.speed.set(index.checked_sub(1).map(|i| SPEEDS[i])));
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
            <div class="transport">{transport(bench, length)}{speed}<output>{position}</output></div>
            <div class="track" class:empty=move || length.get() == 0>
                {move || {
                    let track = bench.stage().track;
                    untrack(|| track(bench))
                }}
                <div class="ahead" style:left=share></div>
                <input
                    node_ref=slider
                    type="range"
                    min="0"
                    aria-label="Position on the timeline"
                    aria-valuetext=position
                    disabled=move || length.get() == 0
                    on:input=move |event| bench.seek(event_target_value(&event).parse().ok())
                />
            </div>
        </section>
    }
    .into_any()
}

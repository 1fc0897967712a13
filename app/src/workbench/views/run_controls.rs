//! The toolbar's buttons that start, pause, step and stop a run.

use boxwise_state::Phase;
use boxwise_state::run::{Connection, Control};
use boxwise_state::stored::Venue;
use leptos::prelude::*;

use crate::platform::host;
use crate::widgets::controls::{Button, segmented};
use crate::widgets::icon::Icon;
use crate::workbench::Workbench;

/// The buttons, and the switch between the browser and the server.
pub fn run_controls(workbench: Workbench) -> AnyView {
    let is_live = move || workbench.phase().is_live();
    // A paused run whose input has been edited is not the one that the user means.
    let control = move || match workbench.phase() {
        _ if !workbench.is_in_control() => None,
        Phase::Starting | Phase::Running => Some(Control::Pause),
        Phase::Paused if !workbench.is_stale() => Some(Control::Resume),
        _ => None,
    };
    let face = move || match control() {
        Some(Control::Pause) => (Icon::PAUSE, "Pause"),
        Some(_) => (Icon::PLAY, "Resume"),
        None => (Icon::PLAY, "Run"),
    };
    let run =
        Button::new("Run", move || control().map_or_else(|| workbench.run(), |control| workbench.control(control)));
    let step = Button::new("Step", move || workbench.step()).hint("Explore one node, in the browser");
    let stop = Button::new("Stop", move || workbench.control(Control::Stop)).icon(Icon::STOP);
    let venue = move |label, hint, venue| {
        Button::new(label, move || workbench.venue().set(venue))
            .hint(hint)
            .pressed(move || workbench.venue().get() == venue)
    };
    let venues = move || {
        let venues = vec![
            venue("Browser", "Solve in this tab: nothing is sent anywhere", Venue::Browser),
            venue("Server", "Solve on the server: the run goes on when this page is closed", Venue::Server),
        ];
        (host::has_server() && !workbench.is_in_lesson()).then(|| segmented("Where to run", venues))
    };
    let controls = vec![
        run.face(face).class("button primary").hint("Ctrl+Enter runs afresh").view(),
        step.enabled(move || !is_live() || workbench.connection() == Connection::None).view(),
        stop.enabled(move || is_live() && workbench.is_in_control()).view(),
        venues.into_any(),
    ];
    view! { <div class="run-controls">{controls}</div> }.into_any()
}

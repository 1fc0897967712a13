//! The bar at the top of every page.

use boxwise_state::Phase;
use boxwise_state::stored::Venue;
use leptos::html::Input;
use leptos::prelude::*;

use super::controls::{Button, dialog, segmented};
use super::icon::Icon;
use super::{export, share};
use crate::api::Control;
use crate::bench::{Bench, Connection};
use crate::{host, present, theme};

const KEYS: [(&str, &str); 10] = [
    ("Ctrl Enter", "Run"),
    ("Space", "Play or pause the timeline"),
    ("← →", "Step along the timeline; with Shift, by ten"),
    ("Home End", "Go to its start or end"),
    ("← → ↑ ↓", "In the tree, walk from node to node; in the boxes, pan"),
    ("+ − 0", "In a figure, zoom in, zoom out, and show everything"),
    ("Esc", "Select nothing"),
    ("F1 ?", "Open or close the help on models, bays and keys"),
    ("P", "Start or end a presentation, with large type"),
    ("PgDn PgUp", "While presenting, go on or back in a lesson, or along the timeline"),
];

/// The bar, with a page's own controls between the name and the theme.
pub fn toolbar(controls: Vec<AnyView>) -> AnyView {
    view! {
        <header class="toolbar">
            <a class="brand" href=(!host::is_embedded()).then_some("#/")><img src="assets/icon.svg" alt="" />"Boxwise"</a>
            {controls}
            {present::button()}
            {Button::tool(Icon::THEME, "Switch between light and dark", theme::toggle).view()}
        </header>
    }
    .into_any()
}

/// A button that asks for a file and opens it.
pub fn open_button(bench: Bench, style: fn(Button) -> Button, label: &'static str) -> AnyView {
    let picker = NodeRef::<Input>::new();
    let open = move |_| {
        let Some(picker) = picker.get_untracked() else { return };
        picker.files().iter().for_each(|files| bench.open_files(files));
        picker.set_value("");
    };
    let button = style(Button::new(label, move || picker.get().iter().for_each(|picker| picker.click())));
    view! { {button.view()}<input node_ref=picker type="file" multiple hidden on:change=open /> }.into_any()
}

fn run_controls(bench: Bench) -> AnyView {
    let is_live = move || bench.phase.get().is_live();
    // A paused run whose input has been edited is not the one that the user means.
    let control = move || match bench.phase.get() {
        _ if !bench.is_in_control() => None,
        Phase::Starting | Phase::Running => Some(Control::Pause),
        Phase::Paused if !bench.is_stale() => Some(Control::Resume),
        _ => None,
    };
    let face = move || match control() {
        Some(Control::Pause) => (Icon::PAUSE, "Pause"),
        Some(_) => (Icon::PLAY, "Resume"),
        None => (Icon::PLAY, "Run"),
    };
    let run = Button::new("Run", move || control().map_or_else(|| bench.run(), |control| bench.control(control)));
    let step = Button::new("Step", move || bench.step()).hint("Explore one node, in the browser");
    let stop = Button::new("Stop", move || bench.control(Control::Stop)).icon(Icon::STOP);
    let venue = move |label, hint, venue| {
        Button::new(label, move || bench.venue.set(venue)).hint(hint).pressed(move || bench.venue.get() == venue)
    };
    let venues = move || {
        let venues = vec![
            venue("Browser", "Solve in this tab: nothing is sent anywhere", Venue::Browser),
            venue("Server", "Solve on the server: the run goes on when this page is closed", Venue::Server),
        ];
        (host::has_server() && !bench.course.is_open()).then(|| segmented("Where to run", venues))
    };
    let controls = vec![
        run.face(face).class("button primary").hint("Ctrl+Enter runs afresh").view(),
        step.enabled(move || !is_live() || bench.connection.get() == Connection::None).view(),
        stop.enabled(move || is_live() && bench.is_in_control()).view(),
        venues.into_any(),
    ];
    view! { <div class="run-controls">{controls}</div> }.into_any()
}

/// The list of keys.
pub fn keys() -> AnyView {
    let row = |(keys, effect): (&'static str, &'static str)| {
        view! { <dt>{keys.split(' ').map(|key| view! { <kbd>{key}</kbd> }).collect_view()}</dt><dd>{effect}</dd> }
    };
    view! { <dl class="keys">{KEYS.into_iter().map(row).collect_view()}</dl> }.into_any()
}

/// The workbench's controls. `inputs` is whether the input is shown where there is little room.
pub fn workbench_controls(bench: Bench, inputs: RwSignal<bool>) -> Vec<AnyView> {
    let (exporting, sharing) = (RwSignal::new(false), RwSignal::new(false));
    let rename = move |event| {
        bench.title.set(event_target_value(&event));
        bench.save_draft();
    };
    let quiet: fn(Button) -> Button = |button| button.class("button quiet");
    let input = Button::new("Input", move || inputs.set(!inputs.get())).hint("Show the input and the settings");
    let mut files = vec![input.class("chip show-inputs").pressed(move || inputs.get()).view()];
    if host::is_embedded() {
        files.push(share::open_outside(bench));
    } else {
        files.extend([
            open_button(bench, quiet, "Open"),
            crate::hand::button(bench),
            quiet(Button::new("Compare", move || bench.compare()))
                .hint("Race several strategies on this problem")
                .view(),
            quiet(Button::new("Export", move || exporting.set(true))).view(),
            Button::new("Share", move || sharing.set(true)).class("button share").view(),
        ]);
    }
    let is_fixed = move || host::is_embedded() || bench.course.is_open();
    vec![
        view! { <input class="title" aria-label="Title" readonly=is_fixed prop:value=move || bench.title.get() on:input=rename /> }
            .into_any(),
        run_controls(bench),
        view! { <div class="file-controls">{files}</div> }.into_any(),
        crate::help::toolbar_button(),
        dialog("Export", exporting, move || export::export(bench)),
        dialog("Share", sharing, move || share::share(bench)),
    ]
}

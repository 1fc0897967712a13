//! The dialog that saves the bay in each format, and the moves on the timeline.

use boxwise_core::bay::{Format, file_name, write};
use boxwise_state::bay::bay_legend;
use boxwise_state::bay::edit::complaint;
use boxwise_state::bay::export::{csv, json};
use boxwise_state::figure::Point;
use boxwise_state::sheet::Sheet;
use leptos::prelude::*;

use super::state::bay_state;
use super::yard;
use crate::platform::browser;
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::widgets::save;
use crate::workbench::Workbench;

const FORMATS: [(Format, &str, &str); 4] = [
    (Format::Grid, "Grid", "CSV for a spreadsheet, top row first."),
    (Format::Counted, "Counted", "As the CVS bays. The file's name holds the height limit."),
    (Format::BortfeldtForster, "BF", "The keyed format of Bortfeldt and Forster."),
    (Format::Exposito, "EMM", "The keyed format of Expósito-Izquierdo, Melián-Batista and Moreno-Vega."),
];

/// A file to save, or the reason why it cannot be written.
fn choice(label: &'static str, about: &str, name: String, text: Result<String, String>) -> AnyView {
    let (about, is_possible) = (text.as_ref().err().cloned().unwrap_or_else(|| about.to_owned()), text.is_ok());
    let media_type = match name.rsplit('.').next() {
        Some("csv") => "text/csv",
        Some("json") => "application/json",
        _ => "text/plain",
    };
    let save = move || text.iter().for_each(|text| browser::download(&name, media_type, text));
    row(Button::new(label, save).enabled(move || is_possible), about)
}

fn row(button: Button, about: String) -> AnyView {
    view! { <li>{button.icon(Icon::DOWNLOAD).view()}<p>{about}</p></li> }.into_any()
}

/// The dialog's content. The picture is saved at `size`.
pub fn export(workbench: Workbench, size: Point) -> AnyView {
    let Some(replay) = bay_state(workbench).replay.get() else { return ().into_any() };
    let format = |(format, label, about)| {
        choice(label, about, file_name(&replay.bay, format), write(&replay.bay, format).map_err(complaint))
    };
    let plan =
        |text: String| if replay.steps.is_empty() { Err("There are no moves yet.".to_owned()) } else { Ok(text) };
    let picture = |label, about: &str, write: fn(&str, &Sheet)| {
        let sheet = move || Sheet { size, figure: yard::figure(workbench, size) }.with_legend(&bay_legend());
        row(Button::new(label, move || write(&workbench.file("-bay").get(), &sheet())), about.to_owned())
    };
    let moves = vec![
        choice(
            "CSV",
            "Each move with its type and reason. Stacks count from 1.",
            workbench.file("-plan.csv").get(),
            plan(csv(&replay)),
        ),
        choice(
            "JSON",
            "The bay and its moves. Stacks count from 0.",
            workbench.file("-plan.json").get(),
            plan(json(&replay)),
        ),
        picture("SVG", "The picture at this moment, in vectors.", save::svg),
        picture("PNG", "The same picture, in pixels.", save::png),
    ];
    view! {
        <section><h3>"The bay before any move"</h3><ul class="choices">{Vec::from(FORMATS.map(format))}</ul></section>
        <section><h3>"The moves on the timeline"</h3><ul class="choices">{moves}</ul></section>
    }
    .into_any()
}

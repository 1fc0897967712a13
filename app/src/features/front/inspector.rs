//! The inspector of a solution, which gives way to that of a selected node, and the table of pins.

use boxwise_state::Selection;
use boxwise_state::front::report::{Row, comparison, pins_csv, report};
use boxwise_state::front::{FrontView, Side};
use leptos::prelude::*;

use super::state::front_state;
use super::steering::pick;
use super::with_scene;
use crate::features::search;
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::widgets::panel::panel;
use crate::widgets::save::csv_button;
use crate::workbench::Workbench;

/// The panel.
pub fn inspector(workbench: Workbench) -> AnyView {
    let shows_node = Memo::new(move |_| workbench.selection().get().is_some());
    (move || {
        let build = if shows_node.get() { search::inspector } else { solution };
        untrack(|| build(workbench))
    })
    .into_any()
}

fn solution(workbench: Workbench) -> AnyView {
    let view = front_state(workbench).view;
    let report = Memo::new(move |_| with_scene(workbench, report).unwrap_or_default());
    let picked = Memo::new(move |_| with_scene(workbench, |scene| scene.picked()).flatten());
    let has_pick = Memo::new(move |_| picked.read().is_some());
    let tools = move || {
        let pin = move || {
            pick(workbench, picked.get());
            view.update(FrontView::toggle_pin);
        };
        let node = move || {
            workbench.selection().set(picked.get().map(|picked| Selection::Node(picked.node)));
            view.update(|view| view.side = Some(Side::Tree));
        };
        let clear = move || {
            view.update(|view| {
                if view.picked.take().is_none() {
                    view.reference = None;
                }
            });
        };
        let is_traced =
            move || picked.get().is_some_and(|picked| workbench.recording().read().search.place(picked.node).is_some());
        vec![
            Button::new("Node", node)
                .hint("Show the node in which it was found")
                .class("chip")
                .enabled(is_traced)
                .view(),
            Button::new("Pin", pin)
                .hint("Keep it, to compare with others")
                .class("chip")
                .pressed(move || view.read().pinned().is_some())
                .view(),
            Button::tool(Icon::CLOSE, "Pick nothing", clear).view(),
        ]
    };
    let hint = "Run the search, then click the front to see a solution.";
    search::report_panel(report, hint, (move || has_pick.get().then(|| untrack(tools))).into_any(), None)
}

/// The pins side by side. The panel is left out while there are none.
pub fn pins(workbench: Workbench) -> AnyView {
    let view = front_state(workbench).view;
    let letters = Memo::new(move |_| {
        with_scene(workbench, |scene| scene.pins().map(|(index, letter, _)| (index, letter)).collect::<Vec<_>>())
            .unwrap_or_default()
    });
    let rows = Memo::new(move |_| with_scene(workbench, comparison).unwrap_or_default());
    let head = move |(index, letter): (usize, char)| {
        let show = move |_| pick(workbench, view.with_untracked(|view| view.pins.get(index).cloned()));
        let is_picked = move || (view.read().pinned() == Some(index)).to_string();
        view! { <th scope="col"><button type="button" aria-label=format!("Pin {letter}") aria-pressed=is_picked on:click=show>{letter}</button></th> }
    };
    let row = |Row { name, cells }: Row| {
        let cell = |(text, is_best): (String, bool)| view! { <td class:best-pin=is_best>{text}</td> };
        view! { <tr><th scope="row">{name}</th>{cells.into_iter().map(cell).collect_view()}</tr> }
    };
    let build = move || {
        let table = view! {
            <div class="scroll" tabindex="0">
                <table>
                    <thead><tr><th scope="col">"pin"</th>{move || letters.get().into_iter().map(head).collect_view()}</tr></thead>
                    <tbody>{move || rows.get().into_iter().map(row).collect_view()}</tbody>
                </table>
            </div>
        };
        let clear = Button::tool(Icon::CLOSE, "Remove all pins", move || view.update(FrontView::clear_pins));
        let save = csv_button(workbench.file("-pins.csv"), move || with_scene(workbench, pins_csv).unwrap_or_default());
        panel("pins", "Pins", vec![save, clear.view()], vec![table.into_any()])
    };
    let has_pins = Memo::new(move |_| !letters.read().is_empty());
    (move || has_pins.get().then(|| untrack(build))).into_any()
}

//! The table of a system's boxes, or of an optimisation's better points, a page at a time.

use boxwise_state::Selection;
use boxwise_state::numbers::count;
use boxwise_state::search::table::{PAGE, Row, Table};
use leptos::prelude::*;

use super::{search_state, with_run, with_scene};
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::widgets::panel::{panel, reveal, swatch};
use crate::widgets::save::csv_button;
use crate::workbench::Workbench;

/// The panel, which is left out while it has no rows.
pub fn solutions(workbench: Workbench) -> AnyView {
    let page = RwSignal::new(0);
    let axes = Memo::new(move |_| search_state(workbench).boxes.read().axes);
    let table = Memo::new(move |_| with_run(workbench, |scene| Table::of(scene, axes.get(), page.get())));
    let selected = Memo::new(move |_| with_scene(workbench, Table::selected));
    let body = NodeRef::<leptos::html::Div>::new();
    Effect::new(move |_| {
        if let Some(index) = selected.get() {
            page.set(index / PAGE);
            request_animation_frame(move || _ = body.try_get_untracked().flatten().and_then(|body| reveal(&body)));
        }
    });
    let has_rows = Memo::new(move |_| table.read().total > 0);
    let is_paged = Memo::new(move |_| table.read().total > PAGE);
    let build = move || {
        let range = move || {
            let (first, total) = table.with(|table| (table.first, table.total));
            let all = count(total as u64);
            if total > PAGE {
                format!("{}–{} of {all}", count(first as u64 + 1), count(total.min(first + PAGE) as u64))
            } else {
                all
            }
        };
        let turn = move |icon, label, by: isize| {
            let next = move || {
                table.with(|table| (table.first / PAGE).checked_add_signed(by).filter(|page| page * PAGE < table.total))
            };
            Button::tool(icon, label, move || page.set(next().unwrap_or(0))).enabled(move || next().is_some()).view()
        };
        let pager = move || {
            let turns = || [turn(Icon::BACK, "Previous rows", -1), turn(Icon::FORWARD, "Next rows", 1)];
            is_paged.get().then(|| {
                let [back, forward] = turns();
                view! { <div class="pager">{back}{slider(table, page)}{forward}</div> }
            })
        };
        let heads = move || {
            table.read().columns.iter().map(|name| view! { <th scope="col">{name.clone()}</th> }).collect_view()
        };
        let rows = move || table.get().rows.into_iter().map(|entry| row(workbench, entry, selected)).collect_view();
        let content = view! {
            <div class="scroll" node_ref=body><table><thead><tr>{heads}</tr></thead><tbody>{rows}</tbody></table></div>
        };
        let save = csv_button(workbench.file("-solutions.csv"), move || with_scene(workbench, Table::csv));
        let tools = vec![view! { <span class="aside">{range}</span> }.into_any(), save];
        let title = Signal::derive(move || table.read().title);
        panel("solutions", title, tools, vec![content.into_any(), pager.into_any()])
    };
    (move || has_rows.get().then(|| untrack(build))).into_any()
}

/// Reaches any of thousands of pages in one drag.
fn slider(table: Memo<Table>, page: RwSignal<usize>) -> AnyView {
    view! {
        <input
            type="range"
            aria-label="Page of the table"
            min="1"
            max=move || table.read().total.div_ceil(PAGE)
            prop:value=move || table.read().first / PAGE + 1
            on:input=move |event| page.set(event_target_value(&event).parse::<usize>().unwrap_or(1).saturating_sub(1))
            on:keydown=|event| event.stop_propagation()
        />
    }
    .into_any()
}

fn row(workbench: Workbench, Row { index, key, cells, selection }: Row, selected: Memo<Option<usize>>) -> AnyView {
    let is_selected = move || selected.get() == Some(index);
    let toggle = move |_| workbench.selection().set(Some::<Selection>(selection).filter(|_| !untrack(is_selected)));
    let label = format!("{} {}", key.label, index + 1);
    view! {
        <tr class:selected=is_selected on:click=toggle>
            <th scope="row">
                <button type="button" title=key.label.clone() aria-label=label aria-pressed=move || is_selected().to_string()>
                    {swatch(&key)}{index + 1}
                </button>
            </th>
            {cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}
        </tr>
    }
    .into_any()
}

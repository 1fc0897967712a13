//! The inspector: the node in focus, or else the search as a whole.

use boxwise_state::Selection;
use boxwise_state::inside::InsideView;
use boxwise_state::search::report::{Meter, Report, Section, report};
use leptos::prelude::*;

use super::{search_state, with_scene};
use crate::platform::{browser, theme};
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::widgets::panel::swatch;
use crate::workbench::Workbench;

/// The panel.
pub fn inspector(workbench: Workbench) -> AnyView {
    let report = Memo::new(move |_| with_scene(workbench, report));
    let deselect = move || {
        workbench.selection().set(None);
        search_state(workbench).inside.set(None);
    };
    let clear = move || Button::tool(Icon::CLOSE, "Select nothing", deselect).view();
    let is_selected = Memo::new(move |_| workbench.selection().get().is_some());
    let hint = "Run the search, then select a node or a box to look inside it.";
    let (tools, subtree) = ((move || is_selected.get().then(clear)).into_any(), super::subtree::subtree(workbench));
    // Only the workbench has room for the inside of a node.
    build(report, hint, tools, Some(subtree), (!workbench.is_lane()).then_some(workbench))
}

/// A report as the inspector, with a hint for when it is empty, and perhaps one more section.
pub fn report_panel(report: Memo<Report>, hint: &'static str, tools: AnyView, more: Option<AnyView>) -> AnyView {
    build(report, hint, tools, more, None)
}

/// Opens something in the node in focus.
fn open_inside(workbench: Workbench, view: InsideView) {
    if workbench.selection().get().is_none() {
        let node = with_scene(workbench, |scene| scene.focus().map(|place| scene.tree.nodes[place].id));
        workbench.selection().set(node.map(Selection::Node));
    }
    workbench.stop_playing();
    search_state(workbench).inside.set(Some(view));
    workbench.features().inside.then(|_| request_animation_frame(|| browser::focus(".inside")));
}

/// A label that opens the inside of a node, if there is something to open and a workbench to open it on.
fn opener(workbench: Option<Workbench>, opens: Option<InsideView>, label: String) -> AnyView {
    let (Some(workbench), Some(view)) = (workbench, opens) else { return view! { <span>{label}</span> }.into_any() };
    let is_open = move || (search_state(workbench).inside.get().map(|open| open.part) == Some(view.part)).to_string();
    let open = move |_| untrack(|| open_inside(workbench, view));
    view! { <button type="button" class="opens" title="Look inside" aria-pressed=is_open on:click=open>{label}</button> }
        .into_any()
}

fn build(
    report: Memo<Report>,
    hint: &'static str,
    tools: AnyView,
    more: Option<AnyView>,
    workbench: Option<Workbench>,
) -> AnyView {
    let body = move || {
        let report = report.get();
        let why = workbench.and(report.opens).map(|view| opener(workbench, Some(view), "Why?".to_owned()));
        let fate =
            report.fate.map(|key| view! { <p class="fate">{swatch(&key)}<span>{key.label}</span>{why}</p> }.into_any());
        // A section that has only a button to open a node is left out where nodes cannot be opened.
        let sections =
            report.sections.into_iter().filter(|it| workbench.is_some() || it.opens.is_none() || !it.meters.is_empty());
        let mut parts: Vec<_> = fate.into_iter().chain(sections.map(|it| section(workbench, it))).collect();
        if parts.is_empty() {
            parts.push(view! { <p class="note">{hint}</p> }.into_any());
        }
        parts
    };
    view! {
        <section class="panel inspector" aria-label="Inspector">
            <header>
                <h2>{move || report.read().title.clone()}</h2>
                <span class="aside">{move || report.read().subtitle.clone()}</span>
                <div class="tools">{tools}</div>
            </header>
            <div class="scroll report" tabindex="0">{body}{more}</div>
        </section>
    }
    .into_any()
}

fn section(workbench: Option<Workbench>, Section { title, note, rows, meters, opens }: Section) -> AnyView {
    let row = |(name, value): (String, String)| view! { <dt>{name}</dt><dd>{value}</dd> };
    view! {
        <section>
            <h3>{opener(workbench, opens, title)}</h3>
            <p class="note">{note}</p>
            <dl class="values">{rows.into_iter().map(row).collect_view()}</dl>
            <ul class="meters">{meters.into_iter().map(|it| meter(workbench, it)).collect_view()}</ul>
        </section>
    }
    .into_any()
}

fn meter(workbench: Option<Workbench>, Meter { label, ink, share, value, opens }: Meter) -> AnyView {
    let bar = view! { <i style:width=format!("{:.1}%", share * 100.0) style:background=theme::css(ink)></i> };
    view! { <li>{opener(workbench, opens, label)}<span class="meter">{bar}</span><span>{value}</span></li> }.into_any()
}

//! The inspector: the node in focus, or else the search as a whole.

use boxwise_state::inside::InsideView;
use boxwise_state::search::report::{Meter, Report, Section, report};
use leptos::prelude::*;

use super::{inside, with_scene};
use crate::bench::Bench;
use crate::theme;
use crate::views::controls::Button;
use crate::views::icon::Icon;
use crate::views::panel::swatch;

/// The panel.
pub fn inspector(bench: Bench) -> AnyView {
    let report = Memo::new(move |_| with_scene(bench, report));
    let deselect = move || {
        bench.selection.set(None);
        bench.inside.set(None);
    };
    let clear = move || Button::tool(Icon::CLOSE, "Select nothing", deselect).view();
    let is_selected = Memo::new(move |_| bench.selection.get().is_some());
    let hint = "Run the search, then select a node or a box to look inside it.";
    let (tools, sapling) = ((move || is_selected.get().then(clear)).into_any(), super::sapling::sapling(bench));
    // Only the workbench has room for the inside of a node.
    build(report, hint, tools, Some(sapling), (!bench.is_lane()).then_some(bench))
}

/// A report as the inspector, with a hint for when it is empty, and perhaps one more section.
pub fn report_panel(report: Memo<Report>, hint: &'static str, tools: AnyView, more: Option<AnyView>) -> AnyView {
    build(report, hint, tools, more, None)
}

/// A label that opens the inside of a node, if there is something to open and a bench to open it on.
fn opener(bench: Option<Bench>, opens: Option<InsideView>, label: String) -> AnyView {
    let (Some(bench), Some(view)) = (bench, opens) else { return view! { <span>{label}</span> }.into_any() };
    let is_open = move || (bench.inside.get().map(|open| open.part) == Some(view.part)).to_string();
    let open = move |_| untrack(|| inside::open(bench, view));
    view! { <button type="button" class="opens" title="Look inside" aria-pressed=is_open on:click=open>{label}</button> }
        .into_any()
}

fn build(
    report: Memo<Report>,
    hint: &'static str,
    tools: AnyView,
    more: Option<AnyView>,
    bench: Option<Bench>,
) -> AnyView {
    let body = move || {
        let report = report.get();
        let why = bench.and(report.opens).map(|view| opener(bench, Some(view), "Why?".to_owned()));
        let fate =
            report.fate.map(|key| view! { <p class="fate">{swatch(&key)}<span>{key.label}</span>{why}</p> }.into_any());
        // A section that is nothing but a button needs a bench.
        let sections =
            report.sections.into_iter().filter(|it| bench.is_some() || it.opens.is_none() || !it.meters.is_empty());
        let mut parts: Vec<_> = fate.into_iter().chain(sections.map(|it| section(bench, it))).collect();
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

fn section(bench: Option<Bench>, Section { title, note, rows, meters, opens }: Section) -> AnyView {
    let row = |(name, value): (String, String)| view! { <dt>{name}</dt><dd>{value}</dd> };
    view! {
        <section>
            <h3>{opener(bench, opens, title)}</h3>
            <p class="note">{note}</p>
            <dl class="values">{rows.into_iter().map(row).collect_view()}</dl>
            <ul class="meters">{meters.into_iter().map(|it| meter(bench, it)).collect_view()}</ul>
        </section>
    }
    .into_any()
}

fn meter(bench: Option<Bench>, Meter { label, ink, share, value, opens }: Meter) -> AnyView {
    let bar = view! { <i style:width=format!("{:.1}%", share * 100.0) style:background=theme::css(ink)></i> };
    view! { <li>{opener(bench, opens, label)}<span class="meter">{bar}</span><span>{value}</span></li> }.into_any()
}

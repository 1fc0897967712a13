//! The reference that stays open beside the editor: the model language, the bay formats and the keys.

use boxwise_state::editor::Document;
use boxwise_state::help::{Entry, Reference, Section, Topic};
use leptos::html::Input;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use crate::platform::api;
use crate::widgets::controls::{Button, prose, segmented};
use crate::widgets::help;
use crate::widgets::icon::Icon;

/// The entry point.
pub static DRAWER: fn(Signal<Topic>) -> AnyView = drawer;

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

/// The list of keys.
fn keys() -> AnyView {
    let row = |(keys, effect): (&'static str, &'static str)| {
        view! { <dt>{keys.split(' ').map(|key| view! { <kbd>{key}</kbd> }).collect_view()}</dt><dd>{effect}</dd> }
    };
    view! { <dl class="keys">{KEYS.into_iter().map(row).collect_view()}</dl> }.into_any()
}

/// The drawer. It turns to the `suited` topic whenever that changes.
fn drawer(suited: Signal<Topic>) -> AnyView {
    let (topic, query) = (RwSignal::new(suited.get()), RwSignal::new(String::new()));
    Effect::new(move |_| topic.set(suited.get()));
    let reference = api::fetched::<Reference>("help/reference.json");

    // The search takes the focus, and gives it back on closing, so that a look costs the typist nothing.
    let search = NodeRef::<Input>::new();
    let opener = StoredValue::new_local(document().active_element().and_then(|at| at.dyn_into::<HtmlElement>().ok()));
    Effect::new(move |_| search.get().map(|search| search.focus().is_ok()));
    let close = move || {
        let _ = opener.get_value().map(|opener| opener.focus());
        help::close();
    };
    // The workbench's keys would take Home, End and Space from the scrolling text.
    let on_key = move |key: KeyboardEvent| {
        if matches!(key.key().as_str(), "Escape" | "F1") {
            key.prevent_default();
            close();
        }
        if !key.ctrl_key() && !key.meta_key() {
            key.stop_propagation();
        }
    };

    let content = move || match (topic.get(), &*reference.read()) {
        (Topic::Keys, _) => keys(),
        (_, None) => view! { <p class="loading" role="status">"Loading the reference…"</p> }.into_any(),
        (_, Some(Err(cause))) => view! { <p class="note error" role="alert">{cause.clone()}</p> }.into_any(),
        (topic, Some(Ok(reference))) => {
            let found =
                Section::search(if topic == Topic::Bays { &reference.bays } else { &reference.models }, &query.read());
            if found.is_empty() {
                return view! { <p class="note" role="status">"Nothing matches. Try one word, such as “loop” or “sqrt”."</p> }.into_any();
            }
            found.into_iter().map(|own| section(own, topic == Topic::Models)).collect::<Vec<_>>().into_any()
        }
    };
    let tab = |(label, own)| Button::new(label, move || topic.set(own)).pressed(move || topic.get() == own);
    let tabs = [("Models", Topic::Models), ("Bays", Topic::Bays), ("Keys", Topic::Keys)].map(tab);
    view! {
        <aside class="panel reference" aria-label="Help" on:keydown=on_key>
            <header>
                <h2>"Help"</h2>
                <div class="tools">{segmented("Topic", tabs.into())}{Button::tool(Icon::CLOSE, "Close the help", close).view()}</div>
            </header>
            <input
                node_ref=search
                type="search"
                aria-label="Search the help"
                placeholder="Search: loop, sqrt, matrix…"
                autocomplete="off"
                spellcheck="false"
                hidden=move || topic.get() == Topic::Keys
                on:input=move |event| query.set(event_target_value(&event))
            />
            <div class="scroll" tabindex="0">{content}</div>
        </aside>
    }
    .into_any()
}

fn section(Section { title, entries }: Section, is_minibex: bool) -> AnyView {
    let entry = |Entry { title, text, example, .. }: Entry| {
        let example = Document::new(&example.join("\n"), is_minibex).html(0..example.len(), None);
        view! { <article><h4>{title}</h4><p>{prose(&text)}</p><pre class="sheet" inner_html=example></pre></article> }
            .into_any()
    };
    view! { <section><h3>{title}</h3>{entries.into_iter().map(entry).collect_view()}</section> }.into_any()
}

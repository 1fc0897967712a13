//! The reference that stays open beside the editor: the model language, the bay formats and the keys.

use boxwise_core::Kind;
use boxwise_state::editor::Document;
use boxwise_state::help::{Entry, Reference, Section};
use leptos::html::Input;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use crate::api;
use crate::bench::{Bench, Page};
use crate::browser::Listener;
use crate::keys::{is_in, is_modal};
use crate::views::controls::{Button, prose, segmented};
use crate::views::icon::Icon;
use crate::views::toolbar::keys;

thread_local! {
    static IS_OPEN: ArcRwSignal<bool> = ArcRwSignal::new(false);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Topic {
    Models,
    Bays,
    Keys,
}

fn is_open() -> bool {
    IS_OPEN.with(Get::get)
}

fn set_open(open: bool) {
    IS_OPEN.with(|is_open| is_open.set(open));
}

/// The button that opens and closes the reference.
pub fn button() -> AnyView {
    Button::tool(Icon::BOOK, "Help on what to write (F1)", || set_open(!is_open())).pressed(is_open).view()
}

/// The same, for a page's toolbar.
pub fn toolbar_button() -> AnyView {
    Button::tool(Icon::HELP, "Help and keys (F1)", || set_open(!is_open())).class("tool help").pressed(is_open).view()
}

/// The reference while it is open, and the keys that open it on any page.
pub fn help(bench: Bench) -> AnyView {
    let on_key = |key: KeyboardEvent| {
        let is_typing = is_in(&key, "textarea, input[type=text], input[type=search], input:not([type])");
        if (key.key() == "F1" || (key.key() == "?" && !is_typing)) && !is_modal() && !key.ctrl_key() && !key.meta_key()
        {
            key.prevent_default();
            set_open(!untrack(is_open));
        }
    };
    StoredValue::new_local(Listener::new(&window(), "keydown", on_key));
    let shown = Memo::new(|_| is_open());
    (move || shown.get().then(|| untrack(|| drawer(bench)))).into_any()
}

fn drawer(bench: Bench) -> AnyView {
    let suited = Memo::new(move |_| match *bench.page.read() {
        Page::Workbench if bench.job.read().kind == Kind::Bay => Topic::Bays,
        Page::Compare => Topic::Keys,
        _ => Topic::Models,
    });
    let (topic, query) = (RwSignal::new(suited.get()), RwSignal::new(String::new()));
    Effect::new(move |_| topic.set(suited.get()));
    let reference = api::fetched::<Reference>("help/reference.json");

    // The search takes the focus, and gives it back on closing, so that a look costs the typist nothing.
    let search = NodeRef::<Input>::new();
    let opener = StoredValue::new_local(document().active_element().and_then(|at| at.dyn_into::<HtmlElement>().ok()));
    Effect::new(move |_| search.get().map(|search| search.focus().is_ok()));
    let close = move || {
        let _ = opener.get_value().map(|opener| opener.focus());
        set_open(false);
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

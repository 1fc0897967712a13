//! The frame of a panel, and the legend under a figure.

use std::cell::RefCell;

use boxwise_state::figure::{Key, Swatch};
use leptos::html::Ul;
use leptos::prelude::*;

use super::controls::Button;
use super::icon::Icon;
use crate::platform::theme;

type Legend = (NodeRef<Ul>, Memo<Vec<Key>>);

thread_local! {
    /// The legends on the page, so that a figure can be saved with its own.
    static LEGENDS: RefCell<Vec<Legend>> = const { RefCell::new(Vec::new()) };
}

/// A titled section with tools at its top right.
pub fn panel(
    class: &'static str,
    title: impl Into<Signal<&'static str>>,
    tools: Vec<AnyView>,
    body: Vec<AnyView>,
) -> AnyView {
    frame(class, title.into(), Signal::stored(false), tools, body)
}

/// A panel in the middle of the workbench, which can be widened over its neighbours.
pub fn figure_panel(class: &'static str, title: &'static str, mut tools: Vec<AnyView>, body: Vec<AnyView>) -> AnyView {
    let wide = RwSignal::new(false);
    let widen = Button::tool(Icon::WIDEN, "Widen this panel", move || wide.set(!wide.get()));
    tools.push(widen.class("tool widen").pressed(move || wide.get()).view());
    frame(class, Signal::stored(title), wide.into(), tools, body)
}

fn frame(
    class: &'static str,
    title: Signal<&'static str>,
    wide: Signal<bool>,
    tools: Vec<AnyView>,
    body: Vec<AnyView>,
) -> AnyView {
    let class = move || format!("panel {class}{}", if wide.get() { " wide" } else { "" });
    view! {
        <section class=class aria-label=move || title.get()>
            <header><h2>{move || title.get()}</h2><div class="tools">{tools}</div></header>
            {body}
        </section>
    }
    .into_any()
}

/// A key's sample alone.
pub fn swatch(key: &Key) -> AnyView {
    let class = match key.swatch {
        Swatch::Symbol(_) => "swatch",
        Swatch::Hollow(_) | Swatch::Line => "swatch outline",
        Swatch::Area | Swatch::Wedge => "swatch area",
        Swatch::Dashes => "swatch outline dashes",
    };
    let shape = key.swatch.shape();
    view! { <svg class=class viewBox="0 0 12 12" aria-hidden="true" style:color=theme::css(key.ink)><path d=shape.path() /></svg> }
        .into_any()
}

/// A legend.
pub fn legend(keys: impl Fn() -> Vec<Key> + Send + Sync + 'static) -> AnyView {
    fn build(keys: Memo<Vec<Key>>) -> AnyView {
        let element = NodeRef::new();
        LEGENDS.with_borrow_mut(|legends| {
            legends.retain(|(list, _)| !list.is_disposed());
            legends.push((element, keys));
        });
        let entry = |key: Key| view! { <li>{swatch(&key)}{key.label}</li> };
        view! { <ul class="legend" node_ref=element aria-label="Legend">{move || keys.get().into_iter().map(entry).collect_view()}</ul> }
            .into_any()
    }
    build(Memo::new(move |_| keys()))
}

/// The keys of the legend that is nearest to an element, within its section.
pub fn legend_near(element: &web_sys::Element) -> Vec<Key> {
    let legends = LEGENDS.with_borrow(Vec::clone);
    let within = |ancestor: web_sys::Element| {
        let is_inside =
            |list: &NodeRef<Ul>| list.try_get().flatten().is_some_and(|list| ancestor.contains(Some(&list)));
        legends.iter().find(|(list, _)| is_inside(list)).and_then(|(_, keys)| keys.try_get())
    };
    let parent = |inner: &web_sys::Element| inner.parent_element().filter(|_| inner.tag_name() != "SECTION");
    std::iter::successors(Some(element.clone()), parent).find_map(within).unwrap_or_default()
}

/// A line that stands in an empty panel while `text` gives one.
pub fn placeholder(text: impl Fn() -> Option<&'static str> + Send + Sync + 'static) -> AnyView {
    let text = Memo::new(move |_| text());
    (move || text.get().map(|text| view! { <p class="placeholder">{text}</p> })).into_any()
}

/// Scrolls a table, and not the page, until the selected row is in view.
pub fn reveal(body: &web_sys::HtmlElement) -> Option<()> {
    let (row, frame) =
        (body.query_selector(".selected").ok()??.get_bounding_client_rect(), body.get_bounding_client_rect());
    let below_heading = frame.top() + row.height();
    body.scroll_by_with_x_and_y(0.0, (row.top() - below_heading).min(0.0) + (row.bottom() - frame.bottom()).max(0.0));
    Some(())
}

//! The light and dark themes, and their colours for canvases. `theme.js` picks the theme before the page loads.

use std::cell::RefCell;
use std::collections::BTreeMap;

use boxwise_state::figure::Ink;
use leptos::prelude::*;
use web_sys::Event;

thread_local! {
    static COLOURS: RefCell<BTreeMap<Ink, String>> = const { RefCell::new(BTreeMap::new()) };
    static CHANGED: ArcTrigger = ArcTrigger::new();
}

/// The value of a design token, such as a colour. An effect that reads one runs again when the theme changes.
pub fn token(ink: Ink) -> String {
    CHANGED.with(Track::track);
    let read = || {
        let style = window().get_computed_style(&document().document_element()?).ok()??;
        Some(style.get_property_value(&format!("--{}", ink.0)).ok()?.trim().to_owned())
    };
    COLOURS.with_borrow_mut(|colours| colours.entry(ink).or_insert_with(|| read().unwrap_or_default()).clone())
}

/// The red, green and blue of a colour, which is written `#rrggbb`.
pub fn rgb(ink: Ink) -> [u8; 3] {
    let [_, rgb @ ..] = u32::from_str_radix(token(ink).trim_start_matches('#'), 16).unwrap_or(0).to_be_bytes();
    rgb
}

/// A colour as CSS.
pub fn css(ink: Ink) -> String {
    format!("var(--{})", ink.0)
}

/// Repaints every canvas: the theme, or the screen's density, has changed.
pub fn refresh() {
    COLOURS.take();
    CHANGED.with(Notify::notify);
}

/// Has `theme.js` switch to the other theme, and remember it.
pub fn toggle() {
    let _ = Event::new("themetoggle").map(|event| window().dispatch_event(&event));
}

//! What every handler of the page's keys asks before it takes one.

use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

/// Whether the key was pressed within an element that a selector matches.
pub fn is_in(event: &KeyboardEvent, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
}

/// Whether a dialog is open. It may not have the focus, if it has just removed the control that had it.
pub fn is_modal() -> bool {
    matches!(document().query_selector("dialog[open]"), Ok(Some(_)))
}

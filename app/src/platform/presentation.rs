//! The presentation mode, for projectors.
//!
//! The page is laid out as for a small window and then magnified to fill the screen (`style/present.css`), so that all
//! type and every line grow alike. Canvases draw at that magnification, and so stay sharp.

use std::cell::Cell;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, MouseEvent};

use super::theme;

/// The width and height in which the page is laid out before it is magnified.
const SLIDE: [f64; 2] = [960.0, 540.0];
/// How much thicker the canvases' lines are, besides.
const LINE_WEIGHT: f64 = 1.4;

thread_local! {
    static IS_ON: ArcRwSignal<bool> = ArcRwSignal::new(false);
    static MAGNIFICATION: Cell<f64> = const { Cell::new(1.0) };
}

/// Whether the page is being presented.
pub fn is_on() -> bool {
    IS_ON.with(Get::get)
}

/// The screen's pixels to one of the page's.
pub fn magnification() -> f64 {
    MAGNIFICATION.get()
}

/// The factor on the width of a canvas's lines.
pub fn line_weight() -> f64 {
    if is_on() { LINE_WEIGHT } else { 1.0 }
}

/// Where a pointer is within an element, in the page's pixels.
pub fn pointer(event: &MouseEvent, element: &Element) -> [f64; 2] {
    let corner = element.get_bounding_client_rect();
    [f64::from(event.client_x()) - corner.left(), f64::from(event.client_y()) - corner.top()]
        .map(|at| at / magnification())
}

/// Fits the magnification to the window, and repaints the canvases.
pub fn fit() {
    let (window, is_on) = (window(), untrack(is_on));
    let [width, height] = [window.inner_width(), window.inner_height()]
        .map(|side| side.ok().and_then(|side| side.as_f64()).unwrap_or(0.0));
    MAGNIFICATION.set(if is_on { (width / SLIDE[0]).min(height / SLIDE[1]).max(1.0) } else { 1.0 });
    if let Some(root) = document().document_element() {
        let _ = root.toggle_attribute_with_force("data-presenting", is_on);
        let _ = HtmlElement::style(root.unchecked_ref()).set_property("--magnification", &magnification().to_string());
    }
    theme::refresh();
}

/// Starts or ends the presentation. It fills the screen if the browser allows that.
pub fn toggle() {
    let is_on = !untrack(is_on);
    IS_ON.with(|signal| signal.set(is_on));
    match (document().document_element(), document().fullscreen_element()) {
        (Some(root), None) if is_on && document().fullscreen_enabled() => drop(root.request_fullscreen()),
        (_, Some(_)) if !is_on => document().exit_fullscreen(),
        _ => {}
    }
    fit();
}

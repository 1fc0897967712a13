//! The buttons that open and close the help.

use leptos::prelude::*;

use super::controls::Button;
use super::icon::Icon;

thread_local! {
    static IS_OPEN: ArcRwSignal<bool> = ArcRwSignal::new(false);
}

/// Whether the help is open.
pub fn is_open() -> bool {
    IS_OPEN.with(Get::get)
}

/// Opens the help, or closes it.
pub fn toggle() {
    IS_OPEN.with(|is_open| is_open.update(|is_open| *is_open = !*is_open));
}

/// Closes the help.
pub fn close() {
    IS_OPEN.with(|is_open| is_open.set(false));
}

/// The button beside an input.
pub fn button() -> AnyView {
    Button::tool(Icon::BOOK, "Help on what to write (F1)", toggle).pressed(is_open).view()
}

/// The same, for a page's toolbar.
pub fn toolbar_button() -> AnyView {
    Button::tool(Icon::HELP, "Help and keys (F1)", toggle).class("tool help").pressed(is_open).view()
}

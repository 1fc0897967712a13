//! The explorer page. What it knows and draws is in `boxwise-state`; this crate is the DOM around that.
//!
//! It has five layers, and each imports only from those listed after it.
//!
//! - [`shell`]: the routes, the home page, and the one table of features.
//! - [`features`]: a kind of problem, a page or a panel. Each has its own signals, stored view and stylesheet.
//! - [`workbench`]: the open job, its run and the timeline, with the views of them that all kinds share.
//! - [`widgets`]: controls and figures that take values and callbacks.
//! - [`platform`]: the browser's services, the workers and the server's API.

mod features;
mod platform;
mod shell;
mod widgets;
mod workbench;

/// Puts the page in the document. `boot.js` calls this, and hands over the home page.
#[wasm_bindgen::prelude::wasm_bindgen(js_name = showPage)]
pub fn show_page(home: shell::Home) {
    std::panic::set_hook(Box::new(platform::browser::report_panic));
    leptos::mount::mount_to_body(|| shell::explorer(home));
}

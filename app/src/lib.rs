//! The explorer page. What it knows and draws is in `boxwise-state`; this crate is the DOM around that.
//!
//! The [`bench::Bench`] holds the open job and its run, whether the [`worker`] or the server's [`api`] drives it. The
//! [`pages`] are built from [`views`] that all kinds of job share, and from the [`stage::Stage`] of the job's kind.

mod api;
mod bay;
mod bench;
mod browser;
mod compare;
mod front;
mod hand;
mod help;
mod host;
mod keys;
mod labs;
mod lesson;
mod oracle;
mod pages;
mod present;
mod search;
mod stage;
mod theme;
mod views;
mod worker;

/// Puts the page in the document. `boot.js` calls this.
#[wasm_bindgen::prelude::wasm_bindgen(js_name = showPage)]
pub fn show_page() {
    std::panic::set_hook(Box::new(browser::report_panic));
    leptos::mount::mount_to_body(pages::explorer);
}

//! The home page. Its markup is plain HTML, which `home.js` shows before this module has been fetched. This adds what
//! needs the module: the buttons that start a job, the presentation, and the lists of the user's own work.

use boxwise_core::Kind;
use leptos::mount::mount_to;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use serde::de::value::StrDeserializer;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, Event, HtmlElement, HtmlInputElement};

use super::open;
use super::recent::{drafts, runs};
use super::table::FEATURES;
use crate::platform::browser::Listener;
use crate::platform::{files, host, presentation};
use crate::workbench::Workbench;

#[wasm_bindgen]
extern "C" {
    /// The functions of `home.js`.
    #[derive(Clone)]
    pub type Home;

    #[wasm_bindgen(method)]
    fn show(home: &Home) -> Parts;

    #[wasm_bindgen(method)]
    fn hide(home: &Home);

    #[wasm_bindgen(method, js_name = staleGallery)]
    fn stale_gallery(home: &Home) -> js_sys::Promise;

    /// The elements of the home page that the module has a hand in.
    type Parts;

    #[wasm_bindgen(method, getter)]
    fn present(parts: &Parts) -> HtmlElement;

    #[wasm_bindgen(method, getter)]
    fn aside(parts: &Parts) -> HtmlElement;

    #[wasm_bindgen(method, getter)]
    fn picker(parts: &Parts) -> HtmlInputElement;
}

/// Shows the page until the reactive owner ends.
pub fn show(workbench: Workbench, home: StoredValue<Home, LocalStorage>) {
    let parts = home.read_value().show();
    on_cleanup(move || _ = home.try_with_value(Home::hide));
    let (present, aside, picker) = (parts.present(), parts.aside(), parts.picker());
    StoredValue::new_local([
        Listener::new(&present, "click", |_: Event| presentation::toggle()),
        Listener::new(&aside, "click", move |click: Event| _ = start(workbench, &click)),
        Listener::new(&picker.clone(), "change", move |_: Event| {
            picker.files().iter().for_each(|list| open::files(workbench, files::listed(list)));
            picker.set_value("");
        }),
    ]);
    Effect::new(move |_| present.set_attribute("aria-pressed", &presentation::is_on().to_string()).is_ok());
    StoredValue::new_local(mount_to(aside, || (host::has_server().then(runs), drafts())));

    let stale = JsFuture::from(home.read_value().stale_gallery());
    spawn_local(async move {
        if let Some(gallery) = stale.await.ok().and_then(|gallery| gallery.dyn_into::<Element>().ok()) {
            FEATURES.gallery.then(move |redraw| {
                let _ = gallery.remove_attribute("data-stale");
                spawn_local(redraw(gallery));
            });
        }
    });
}

/// Starts a draft, if the click was on a button that names a kind and a file of `assets/examples`.
fn start(workbench: Workbench, click: &Event) -> Option<()> {
    let button = click.target()?.dyn_into::<Element>().ok()?.closest("[data-starter]").ok()??;
    let name = button.get_attribute("data-kind")?;
    let kind = Kind::deserialize(StrDeserializer::<serde_json::Error>::new(&name)).ok()?;
    open::starter(workbench, kind, button.get_attribute("data-starter")?);
    Some(())
}

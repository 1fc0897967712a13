//! The browser's services that the page uses: addresses, storage, files and events.

use std::panic::PanicHookInfo;

use boxwise_state::route::Route;
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, EventTarget, File, HtmlAnchorElement, HtmlElement, Storage, Url};

use crate::platform::host;

thread_local! {
    /// The explorer's root, and the page's own address without its fragment.
    static ADDRESSES: (String, String) = {
        let root = document().base_uri().ok().flatten().unwrap_or_default();
        let address = window().location().href().unwrap_or_default();
        let own = address.split('#').next().filter(|own| !own.starts_with(&format!("{root}s/"))).unwrap_or(&root).to_owned();
        // The base is relative, and must not move when the address changes from a short link to a draft. Links to
        // routes must stay in this page, which may be the embedded one.
        if let Ok(Some(base)) = document().query_selector("base") {
            let _ = base.set_attribute("href", &own);
        }
        (root, own)
    };
}

/// The full address of something under the explorer's root.
pub fn url(relative: &str) -> String {
    // Not every static host serves a folder's index under the folder's own name.
    let page = if host::is_exported() && relative.starts_with('#') { "index.html" } else { "" };
    ADDRESSES.with(|(root, _)| format!("{root}{page}{relative}"))
}

/// The route in the address bar.
pub fn route() -> Route {
    let location = window().location();
    let page = location.origin().unwrap_or_default() + &location.pathname().unwrap_or_default();
    Route::parse(page.strip_prefix(&url("")).unwrap_or_default(), &location.hash().unwrap_or_default())
}

/// Shows a route in the address bar without opening it, as a new entry of the history or in place of the present one.
pub fn set_route(route: &Route, push: bool) {
    let (Ok(history), address) = (window().history(), route.address()) else { return };
    let address =
        if address.starts_with('#') { ADDRESSES.with(|(_, own)| format!("{own}{address}")) } else { url(&address) };
    let _ = match push {
        true => history.push_state_with_url(&JsValue::NULL, "", Some(&address)),
        false => history.replace_state_with_url(&JsValue::NULL, "", Some(&address)),
    };
}

/// Seconds since 1970.
pub fn now() -> f64 {
    js_sys::Date::now() / 1e3
}

/// An id for a record in local storage.
pub fn fresh_id() -> String {
    format!("{:010x}", (js_sys::Math::random() * (1u64 << 40) as f64) as u64)
}

fn storage() -> Option<Storage> {
    if host::is_embedded() { None } else { window().local_storage().ok().flatten() }
}

/// The text under a key of local storage.
pub fn load(key: &str) -> Option<String> {
    storage()?.get_item(key).ok().flatten()
}

/// Stores a text, and says whether that worked: storage may be full or blocked.
pub fn store(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, value).is_ok())
}

/// Removes a key from local storage.
pub fn forget(key: &str) {
    let _ = storage().map(|storage| storage.remove_item(key));
}

/// The readable records whose keys have a prefix, each with the rest of its key.
pub fn records<T>(prefix: &str, read: fn(&str) -> Result<T, String>) -> Vec<(String, T)> {
    let Some(storage) = storage() else { return Vec::new() };
    let record = |index| {
        let key = storage.key(index).ok()??;
        Some((key.strip_prefix(prefix)?.to_owned(), read(&load(&key)?).ok()?))
    };
    (0..storage.length().unwrap_or(0)).filter_map(record).collect()
}

/// Hands the user a text as a file.
pub fn download(name: &str, media_type: &str, text: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    match Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &options) {
        Ok(blob) => hand_over(name, &blob),
        Err(error) => web_sys::console::error_1(&error),
    }
}

/// Hands the user a file.
pub fn hand_over(name: &str, blob: &Blob) {
    let save = || -> Result<(), JsValue> {
        let address = Url::create_object_url_with_blob(blob)?;
        let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
        anchor.set_href(&address);
        anchor.set_download(name);
        anchor.click();
        Url::revoke_object_url(&address)
    };
    if let Err(error) = save() {
        web_sys::console::error_1(&error);
    }
}

/// A file's content.
pub async fn bytes(file: &File) -> Option<Vec<u8>> {
    Some(js_sys::Uint8Array::new(&JsFuture::from(file.array_buffer()).await.ok()?).to_vec())
}

/// Puts a text on the clipboard, and says whether that worked: a page served without TLS has none.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Gives the keyboard's focus to the first element that a selector matches.
pub fn focus(selector: &str) {
    if let Ok(Some(element)) = document().query_selector(selector) {
        let _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

/// Waits.
pub async fn sleep(milliseconds: i32) {
    let timer = js_sys::Promise::new(&mut |wake, _| {
        let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&wake, milliseconds);
    });
    let _ = JsFuture::from(timer).await;
}

/// Waits for the next frame, and gives its time in seconds.
pub async fn frame() -> f64 {
    let frame = js_sys::Promise::new(&mut |wake, _| drop(window().request_animation_frame(&wake)));
    JsFuture::from(frame).await.ok().and_then(|time| time.as_f64()).unwrap_or(0.0) / 1e3
}

/// An event handler that lasts until it is dropped.
pub struct Listener {
    target: EventTarget,
    name: &'static str,
    closure: Closure<dyn Fn(JsValue)>,
}

impl Listener {
    /// Handles the events of one name, which are of type `E`.
    pub fn new<E: JsCast>(target: &EventTarget, name: &'static str, handler: impl Fn(E) + 'static) -> Self {
        let closure = Closure::<dyn Fn(JsValue)>::new(move |event: JsValue| handler(event.unchecked_into()));
        let _ = target.add_event_listener_with_callback(name, closure.as_ref().unchecked_ref());
        Self { target: target.clone(), name, closure }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let _ = self.target.remove_event_listener_with_callback(self.name, self.closure.as_ref().unchecked_ref());
    }
}

/// Says that the page has stopped and what to do, since nothing can run after a panic.
pub fn report_panic(panic: &PanicHookInfo) {
    web_sys::console::error_1(&panic.to_string().into());
    if let (Some(body), Ok(notice)) = (document().body(), document().create_element("p")) {
        notice.set_class_name("notice");
        notice.set_text_content(Some("The page has stopped on a bug in Boxwise. Reload it: your draft is kept."));
        let _ = notice.set_attribute("role", "alert");
        let _ = body.append_child(&notice);
    }
}

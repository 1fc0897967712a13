//! Entry points whose code may have to be fetched first.

use std::pin::Pin;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use futures_util::FutureExt;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::widgets::notice;

const NOT_LOADED: &str =
    "A part of Boxwise could not be loaded. Check the connection, then try again or reload the page.";

thread_local! {
    /// Fires whenever some feature has arrived.
    static ARRIVED: ArcTrigger = ArcTrigger::new();
}

/// A value that is still being worked out or fetched.
pub type Pending<T> = Pin<Box<dyn Future<Output = T>>>;

/// A feature's entry points, which are loaded when they are first asked for.
pub struct Lazy<T: 'static> {
    /// Gives none if the code cannot be fetched. The next use then tries again.
    fetch: fn() -> Pending<Option<&'static T>>,
    loaded: OnceLock<&'static T>,
    /// Whether [`Lazy::get`] has a fetch under way.
    is_fetching: AtomicBool,
}

impl<T: Sync> Lazy<T> {
    /// Entry points that `fetch` gives.
    pub const fn new(fetch: fn() -> Pending<Option<&'static T>>) -> Self {
        Self { fetch, loaded: OnceLock::new(), is_fetching: AtomicBool::new(false) }
    }

    /// Waits for the entry points, or says in a sentence why they cannot be had.
    pub async fn load(&self) -> Result<&'static T, String> {
        match self.loaded.get() {
            Some(entry) => Ok(entry),
            None => self.keep((self.fetch)().await).inspect(|_| ARRIVED.with(Notify::notify)),
        }
    }

    /// The entry points, if they are there. If not, this starts to load them, and a reactive caller runs again when they
    /// have come. A failure is shown as a notice.
    pub fn get(&'static self) -> Option<&'static T> {
        if self.loaded.get().is_none() && !self.is_fetching.swap(true, Ordering::Relaxed) {
            self.start_fetch();
        }
        let entry = self.loaded.get().copied();
        if entry.is_none() {
            ARRIVED.with(Track::track);
        }
        entry
    }

    /// Whether these are the given entry points. That takes no loading, since whoever has them has loaded them.
    pub fn is(&self, entry: &T) -> bool {
        self.loaded.get().is_some_and(|&loaded| std::ptr::eq(loaded, entry))
    }

    /// A view that is built once, as soon as the entry points are there.
    pub fn view(&'static self, build: impl Fn(&'static T) -> AnyView + Send + 'static) -> AnyView {
        (move || self.get().map(|entry| untrack(|| build(entry)))).into_any()
    }

    /// Does something with the entry points: at once if they are there, and otherwise when they have come.
    pub fn then(&'static self, act: impl FnOnce(&'static T) + 'static) {
        match self.loaded.get() {
            Some(entry) => untrack(|| act(entry)),
            None => spawn_local(async move {
                match self.load().await {
                    Ok(entry) => untrack(|| act(entry)),
                    Err(cause) => notice::show(cause),
                }
            }),
        }
    }

    fn start_fetch(&'static self) {
        let settle = move |fetched| {
            self.is_fetching.store(false, Ordering::Relaxed);
            self.keep(fetched).map_err(notice::show).is_ok()
        };
        // Code that was downloaded with the page is ready at the first poll, and so never shows an empty frame.
        let mut fetch = (self.fetch)();
        match (&mut fetch).now_or_never() {
            Some(fetched) => _ = settle(fetched),
            None => spawn_local(async move {
                if settle(fetch.await) {
                    ARRIVED.with(Notify::notify);
                }
            }),
        }
    }

    fn keep(&self, fetched: Option<&'static T>) -> Result<&'static T, String> {
        fetched.map(|entry| *self.loaded.get_or_init(|| entry)).ok_or_else(|| NOT_LOADED.to_owned())
    }
}

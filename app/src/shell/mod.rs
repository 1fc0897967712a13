//! The pages, and what goes on around all of them: the address bar, dropped files, the help and the page-wide [`keys`].
//!
//! Features are reached through the [`table`] alone.

mod home;
mod keys;
mod open;
mod recent;
mod table;
mod workbench;

use boxwise_core::Job;
use boxwise_state::help::Topic;
pub use home::Home;
use leptos::prelude::*;
use table::FEATURES;
use web_sys::{DragEvent, Event, File};

use crate::platform::browser::Listener;
use crate::platform::{files, presentation, theme};
use crate::widgets::toolbar::toolbar;
use crate::widgets::{help, notice};
use crate::workbench::feature::{JobPage, Lazy};
use crate::workbench::{Mode, Workbench};

/// What fills the window.
#[derive(Clone, PartialEq)]
enum Page {
    /// The gallery.
    Home,
    /// Nothing yet: a link, a run or an example is being fetched.
    Loading,
    /// A lab, by its name and perhaps its state.
    Lab(String),
    /// Why an address could not be opened.
    Missing(String),
    /// The workbench's own page.
    Workbench,
    /// Several strategies, compared.
    Compare,
    /// A search by hand. The page is built for one job, so another job is another page.
    ByHand(Box<Job>),
}

/// The whole explorer.
pub fn explorer(home: Home) -> AnyView {
    let (workbench, home) = (Workbench::new(&FEATURES), StoredValue::new_local(home));
    let (without_job, is_dragging) = (RwSignal::new(Page::Loading), RwSignal::new(false));
    let page = Memo::new(move |_| match workbench.mode() {
        Mode::Closed => without_job.get(),
        Mode::Solve => Page::Workbench,
        Mode::Compare => Page::Compare,
        Mode::ByHand => Page::ByHand(Box::new(workbench.subject().get())),
    });
    StoredValue::new_local(listeners(workbench, without_job, is_dragging));
    open::address(workbench, without_job);
    Effect::new(move |_| match *page.read() {
        Page::Home | Page::Loading | Page::Missing(_) => document().set_title("Boxwise"),
        Page::Lab(_) => document().set_title("Labs · Boxwise"),
        _ => document().set_title(&format!("{} · Boxwise", workbench.title().get())),
    });
    let content = move || {
        let page = page.get();
        untrack(|| match page {
            Page::Home => {
                home::show(workbench, home);
                ().into_any()
            }
            Page::Workbench => workbench::page(workbench),
            Page::Compare => job_page(workbench, &FEATURES.compare),
            Page::ByHand(_) => job_page(workbench, &FEATURES.hand),
            Page::Lab(path) => FEATURES.labs.view(move |labs| (labs.page)(&path).unwrap_or_else(missing)),
            Page::Loading => loading(),
            Page::Missing(cause) => missing(cause),
        })
    };
    let invitation = move || {
        if workbench.is_comparing() {
            "Drop files to add to the batch"
        } else {
            "Drop a model, a bay, a lesson or a saved result"
        }
    };
    view! {
        {content}
        {help_drawer(workbench)}
        {notice::view()}
        <div class="drop-zone" hidden=move || !is_dragging.get()><p>{invitation}</p></div>
    }
    .into_any()
}

fn job_page(workbench: Workbench, page: &'static Lazy<JobPage>) -> AnyView {
    (move || page.get().map_or_else(loading, |page| untrack(|| (page.view)(workbench)))).into_any()
}

fn blank(content: AnyView) -> AnyView {
    view! { {toolbar(Vec::new())}<main class="blank">{content}</main> }.into_any()
}

fn loading() -> AnyView {
    blank(view! { <p class="loading" role="status">"Opening…"</p> }.into_any())
}

fn missing(cause: String) -> AnyView {
    blank(
        view! { <h1>"This cannot be opened"</h1><p role="alert">{cause}</p><a class="button" href="#/">"Go to the gallery"</a> }
            .into_any(),
    )
}

/// The reference while it is open, on the topic that suits the page.
fn help_drawer(workbench: Workbench) -> AnyView {
    let topic = Memo::new(move |_| match workbench.mode() {
        Mode::Closed => Topic::Models,
        Mode::Compare => Topic::Keys,
        Mode::Solve | Mode::ByHand => workbench.edited_entry().help,
    });
    let is_open = Memo::new(|_| help::is_open());
    (move || is_open.get().then(|| FEATURES.help.view(move |drawer| drawer(topic.into())))).into_any()
}

/// Gives dropped files to the page, if it takes them, and opens them otherwise.
fn take_files(workbench: Workbench, files: Vec<File>) {
    let page = match untrack(|| workbench.mode()) {
        Mode::Compare => &FEATURES.compare,
        Mode::ByHand => &FEATURES.hand,
        Mode::Closed | Mode::Solve => return open::files(workbench, files),
    };
    page.then(move |page| page.take_files.unwrap_or(open::files)(workbench, files));
}

fn listeners(workbench: Workbench, without_job: RwSignal<Page>, is_dragging: RwSignal<bool>) -> Vec<Listener> {
    let has_files =
        |drag: &DragEvent| drag.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    let window = window();
    vec![
        Listener::new(&window, "popstate", move |_: Event| open::address(workbench, without_job)),
        Listener::new(&window, "themechange", |_: Event| theme::refresh()),
        Listener::new(&window, "resize", |_: Event| presentation::fit()),
        Listener::new(&window, "keydown", move |key| untrack(|| keys::on_key(workbench, &key))),
        Listener::new(&window, "dragover", move |drag: DragEvent| {
            if has_files(&drag) {
                drag.prevent_default();
                is_dragging.set(true);
            }
        }),
        Listener::new(&window, "dragleave", move |drag: DragEvent| {
            if drag.related_target().is_none() {
                is_dragging.set(false);
            }
        }),
        Listener::new(&window, "drop", move |drop: DragEvent| {
            is_dragging.set(false);
            if let Some(list) = drop.data_transfer().and_then(|data| data.files())
                && list.length() > 0
            {
                drop.prevent_default();
                take_files(workbench, files::listed(&list));
            }
        }),
    ]
}

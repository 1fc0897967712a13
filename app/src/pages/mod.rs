//! The pages, and what goes on around all of them: the address bar, dropped files and notices.

mod gallery;
mod home;
mod recent;
mod workbench;

use boxwise_state::stored::Lab;
use leptos::prelude::*;
use web_sys::{DragEvent, Event};

pub use self::workbench::on_key;
use crate::bench::{Bench, Page};
use crate::browser::Listener;
use crate::compare::{self, Board};
use crate::views::controls::Button;
use crate::views::icon::Icon;
use crate::views::toolbar::toolbar;
use crate::{help, labs, present, theme};

/// The whole explorer.
pub fn explorer() -> AnyView {
    let (bench, gallery) = (Bench::new(), gallery::Gallery::new());
    let page = Memo::new(move |_| bench.page.get());
    let (board, is_dragging) = (Board::new(bench), RwSignal::new(false));
    StoredValue::new_local(listeners(board, is_dragging));
    bench.open_address();
    Effect::new(move |_| match page.get() {
        Page::Workbench | Page::Compare => document().set_title(&format!("{} · Boxwise", bench.title.get())),
        Page::Lab(_) => document().set_title("Labs · Boxwise"),
        _ => document().set_title("Boxwise"),
    });
    let taken_over = Memo::new(move |_| crate::hand::job(bench));
    let content = move || {
        let (page, is_by_hand) = (page.get(), taken_over.read().is_some());
        untrack(|| match page {
            Page::Home => home::home(bench, gallery),
            Page::Workbench if is_by_hand => crate::hand::page(bench),
            Page::Workbench => workbench::workbench(bench),
            Page::Compare => compare::page(board),
            Page::Lab(path) => Lab::read(&path).map_or_else(|cause| blank(missing(cause)), labs::page),
            Page::Loading => blank(view! { <p class="loading" role="status">"Opening…"</p> }.into_any()),
            Page::Missing(cause) => blank(missing(cause)),
        })
    };
    let notice = move |text: String| {
        let dismiss = Button::tool(Icon::CLOSE, "Dismiss", move || bench.notice.set(None));
        view! { <p class="notice" role="alert">{text}{dismiss.view()}</p> }
    };
    let invitation = move || {
        if bench.is_comparing() {
            "Drop files to add to the batch"
        } else {
            "Drop a model, a bay, a lesson or a saved result"
        }
    };
    view! {
        {content}
        {help::help(bench)}
        {move || bench.notice.get().map(notice)}
        <div class="drop-zone" hidden=move || !is_dragging.get()><p>{invitation}</p></div>
    }
    .into_any()
}

fn blank(content: AnyView) -> AnyView {
    view! { {toolbar(Vec::new())}<main class="blank">{content}</main> }.into_any()
}

fn missing(cause: String) -> AnyView {
    view! { <h1>"This cannot be opened"</h1><p role="alert">{cause}</p><a class="button" href="#/">"Go to the gallery"</a> }
        .into_any()
}

fn listeners(board: Board, is_dragging: RwSignal<bool>) -> Vec<Listener> {
    let has_files =
        |drag: &DragEvent| drag.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    let (bench, window) = (board.bench, window());
    vec![
        Listener::new(&window, "popstate", move |_: Event| bench.open_address()),
        Listener::new(&window, "themechange", |_: Event| theme::refresh()),
        Listener::new(&window, "resize", |_: Event| present::fit()),
        Listener::new(&window, "keydown", move |key| untrack(|| present::on_key(bench, &key))),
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
            if let Some(files) = drop.data_transfer().and_then(|data| data.files())
                && files.length() > 0
            {
                drop.prevent_default();
                if untrack(|| bench.is_comparing()) { board.add_files(&files) } else { bench.open_files(&files) }
            }
        }),
    ]
}

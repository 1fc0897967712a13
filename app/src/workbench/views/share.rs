//! The Share dialog: a short link, which the server stores, a self-contained one, which nobody does, and a frame
//! for another page.

use boxwise_state::editor::escape;
use boxwise_state::numbers::count;
use boxwise_state::route::Route;
use boxwise_state::stored::{Link, SAFE_LINK_LENGTH};
use boxwise_state::{Phase, Source};
use leptos::html::A;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::platform::api::{self, NewLink};
use crate::platform::{browser, host};
use crate::widgets::controls::{Button, copyable};
use crate::workbench::Workbench;

/// What a short link stores. The server vouches only for its own runs, so one of those is named and not uploaded.
fn new_link(workbench: Workbench) -> NewLink {
    let is_uploaded =
        workbench.stored().read().as_ref().is_some_and(|stored| stored.shown && stored.source != Source::Server);
    match workbench.remote_run().filter(|_| workbench.phase() == Phase::Finished && !is_uploaded) {
        Some(run) => NewLink { job: None, outcome: None, run: Some(run.id), view: workbench.view() },
        None => {
            let outcome = workbench.with_outcome(|outcome| outcome.cloned());
            NewLink { job: Some(workbench.subject().get()), outcome, run: None, view: workbench.view() }
        }
    }
}

fn short_link(workbench: Workbench) -> AnyView {
    let (made, is_waiting) = (RwSignal::new(None::<Result<String, String>>), RwSignal::new(false));
    let make = move || {
        let link = new_link(workbench);
        is_waiting.set(true);
        spawn_local(async move {
            let id = api::share(&link).await.map_err(|problem| problem.detail);
            made.try_set(Some(id.map(|id| browser::url(&Route::Link(id).address()))));
            is_waiting.try_set(false);
        });
    };
    let button = move || {
        Button::new("Make a short link", make).class("button primary").enabled(move || !is_waiting.get()).view()
    };
    (move || match made.get() {
        None => button(),
        Some(Ok(link)) => copyable("Short link", link),
        Some(Err(cause)) => view! { {button()}<p class="note error" role="alert">{cause}</p> }.into_any(),
    })
    .into_any()
}

/// The lesson's step, or else a self-contained link to what the workbench shows.
fn own_route(workbench: Workbench) -> Route {
    let step = workbench.guide().filter(|guide| guide.panels.is_some()).map(|guide| guide.route);
    step.unwrap_or_else(|| Route::Job(Link { job: workbench.subject().get(), view: workbench.view() }.encode()))
}

/// The link from an embedded page to the whole explorer, in a tab of its own.
pub fn open_outside(workbench: Workbench) -> AnyView {
    let anchor = NodeRef::<A>::new();
    // The view changes with each frame of a playing timeline, so the address is written only when it may be used.
    let aim = move || {
        if let Some(anchor) = anchor.get_untracked() {
            workbench.preview();
            anchor.set_href(&browser::url(&untrack(|| own_route(workbench)).address()));
        }
    };
    view! {
        <a node_ref=anchor class="button" href=browser::url("#/") target="_blank" on:pointerdown=move |_| aim() on:focus=move |_| aim() on:click=move |_| aim()>
            "Open in Boxwise"
        </a>
    }
    .into_any()
}

fn section(title: &'static str, about: &'static str, content: AnyView) -> AnyView {
    view! { <section><h3>{title}</h3><p>{about}</p>{content}</section> }.into_any()
}

fn warning(text: impl Into<String>) -> AnyView {
    view! { <p class="note warning">{text.into()}</p> }.into_any()
}

fn snippet(workbench: Workbench, route: &Route) -> String {
    let address = escape(&browser::url(&format!("{}{}", host::EMBED_PAGE, route.address())));
    let title = escape(&format!("{} · Boxwise", workbench.title().get()));
    format!(
        r#"<iframe src="{address}" title="{title}" width="100%" height="600" style="border: 1px solid #ccc" loading="lazy" allowfullscreen></iframe>"#
    )
}

/// The links to what the workbench shows now.
pub fn share(workbench: Workbench) -> AnyView {
    workbench.preview();
    let (route, mut parts) = (own_route(workbench), Vec::new());
    let (link, is_lesson) = (browser::url(&route.address()), matches!(route, Route::Lesson(..)));
    if workbench.is_stale() && !is_lesson {
        parts.push(warning(
            "These links are to the run that is shown, without your later edits. Run again to share those.",
        ));
    }
    if host::has_server() && !is_lesson {
        let stores = match workbench.is_comparing() {
            true => {
                "Stores the input, strategies and batch on this server. Whoever opens it runs the strategies afresh."
            }
            false => "Stores the input, settings, result and view on this server.",
        };
        parts.push(section("Short link", stores, short_link(workbench)));
    }
    let too_long = (link.len() > SAFE_LINK_LENGTH).then(|| {
        let length = count(link.len() as u64);
        warning(format!("At {length} characters this is too long to paste safely: mail and chat programs may cut it."))
    });
    let (title, about) = match is_lesson {
        true => ("Link to this step", "Opens the lesson here, with nothing answered yet."),
        false => (
            "Self-contained link",
            "Carries the input, settings and view in itself. Nothing is stored: whoever opens it solves it afresh.",
        ),
    };
    parts.push(section(title, about, (copyable(title, link), too_long).into_any()));
    if let Some(run) = workbench.remote_run().filter(|_| workbench.phase().is_live()) {
        let link = copyable("Link to the live run", browser::url(&Route::Run(run.id).address()));
        parts.push(section("Live run", "Lets anyone watch this run as it goes, but not control it.", link));
    }
    if !workbench.is_comparing() {
        let about = "Paste this into a course page. It shows the same there, and solves in the reader’s browser.";
        parts.push(section("Embed", about, copyable("HTML to embed", snippet(workbench, &route))));
    }
    if host::is_local() {
        parts.push(warning(
            "This Boxwise runs on your machine, so its links open only there. \
             A self-contained link opens on any other Boxwise, once that one's address replaces the part before #.",
        ));
    }
    parts.into_any()
}

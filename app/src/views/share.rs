//! The Share dialog: a short link, which the server stores, and a self-contained one, which nobody does.

use boxwise_state::numbers::count;
use boxwise_state::route::Route;
use boxwise_state::stored::{Link, SAFE_LINK_LENGTH};
use boxwise_state::{Phase, Source};
use leptos::html::Input;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::controls::Button;
use crate::api::{self, NewLink};
use crate::bench::Bench;
use crate::browser;

/// A link in a field, with a button that copies it.
pub fn copyable(label: &'static str, link: String) -> AnyView {
    let (field, said) = (NodeRef::<Input>::new(), RwSignal::new(""));
    let select = move || field.get_untracked().iter().for_each(|field| field.select());
    let text = link.clone();
    let copy = move || {
        select();
        let text = text.clone();
        spawn_local(
            async move { _ = said.try_set(if browser::copy(&text).await { "Copied." } else { "Press Ctrl+C." }) },
        );
    };
    view! {
        <div class="copyable">
            <input node_ref=field readonly aria-label=label value=link on:focus=move |_| select() />
            {Button::new("Copy", copy).view()}
            <span role="status">{move || said.get()}</span>
        </div>
    }
    .into_any()
}

/// What a short link stores. The server vouches only for its own runs, so one of those is named and not uploaded.
fn new_link(bench: Bench) -> NewLink {
    let is_uploaded =
        bench.stored.read().as_ref().is_some_and(|stored| stored.shown && stored.source != Source::Server);
    match bench.remote.get().filter(|_| bench.phase.get() == Phase::Finished && !is_uploaded) {
        Some(run) => NewLink { job: None, outcome: None, run: Some(run.id), view: bench.view() },
        None => {
            let outcome = bench.with_outcome(|outcome| outcome.cloned());
            NewLink { job: Some(bench.subject.get()), outcome, run: None, view: bench.view() }
        }
    }
}

fn short_link(bench: Bench) -> AnyView {
    let (made, is_waiting) = (RwSignal::new(None::<Result<String, String>>), RwSignal::new(false));
    let make = move || {
        let link = new_link(bench);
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

/// The links to what the workbench shows now.
pub fn share(bench: Bench) -> AnyView {
    bench.preview();
    let payload = Link { job: bench.subject.get(), view: bench.view() }.encode();
    let link = browser::url(&Route::Job(payload).address());
    let warning = |text: String| view! { <p class="note warning">{text}</p> };
    let too_long = (link.len() > SAFE_LINK_LENGTH).then(|| {
        let length = count(link.len() as u64);
        warning(format!("At {length} characters this is too long to paste safely: mail and chat programs may cut it."))
    });
    let live = bench.remote.get().filter(|_| bench.phase.get().is_live()).map(|run| {
        let link = copyable("Link to the live run", browser::url(&Route::Run(run.id).address()));
        view! { <section><h3>"Live run"</h3><p>"Lets anyone watch this run as it goes, but not control it."</p>{link}</section> }
    });
    let stale = "These links are to the run that is shown, without your later edits. Run again to share those.";
    let stores = match bench.is_comparing() {
        true => "Stores the input, strategies and batch on this server. Whoever opens it runs the strategies afresh.",
        false => "Stores the input, settings, result and view on this server.",
    };
    let local = "This Boxwise runs on your machine, so its links open only there. \
                 A self-contained link opens on any other Boxwise, once that one's address replaces the part before #.";
    view! {
        {bench.is_stale().then(|| warning(stale.to_owned()))}
        <section>
            <h3>"Short link"</h3>
            <p>{stores}</p>
            {short_link(bench)}
        </section>
        <section>
            <h3>"Self-contained link"</h3>
            <p>"Carries the input, settings and view in itself. Nothing is stored: whoever opens it solves it afresh."</p>
            {copyable("Self-contained link", link)}
            {too_long}
        </section>
        {live}
        {browser::is_local().then(|| warning(local.to_owned()))}
    }
    .into_any()
}

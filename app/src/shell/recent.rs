//! The user's own work on the home page: runs on the server, with their progress, and drafts.

use std::collections::BTreeMap;

use boxwise_state::numbers::{ago, counted, duration};
use boxwise_state::order::Order;
use boxwise_state::route::Route;
use boxwise_state::run::Control;
use boxwise_state::stored::{Draft, RunRecord};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::platform::api::{self, RunStatus};
use crate::platform::browser;
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::widgets::notice;

/// The entries of a list that are shown before the rest is asked for.
const AT_FIRST: usize = 5;
/// Milliseconds between two looks at the runs that have not ended.
const POLL: i32 = 1000;

/// What the server last said of a run, or the HTTP status with which it did not.
type Known = Result<RunStatus, u16>;

fn has_ended(known: Option<&Known>) -> bool {
    match known {
        Some(Ok(status)) => !["queued", "running", "paused"].contains(&status.state.as_str()),
        Some(Err(status)) => *status == 404,
        None => false,
    }
}

fn describe(known: Option<&Known>) -> String {
    match known {
        None => "…".to_owned(),
        Some(Err(404)) => "no longer on the server".to_owned(),
        Some(Err(_)) => "no answer from the server; retrying…".to_owned(),
        Some(Ok(RunStatus { state, status, progress, seconds })) => {
            let state = status.as_ref().filter(|_| state == "done").unwrap_or(state);
            let effort = progress
                .map(|progress| format!(" · {} · {}", counted(progress.nodes, "node", "nodes"), duration(*seconds)));
            format!("{state}{}", effort.unwrap_or_default())
        }
    }
}

fn entry(route: &Route, title: String, detail: Signal<String>, tools: AnyView) -> AnyView {
    view! { <li><a href=route.address()><b>{title}</b><span>{move || detail.get()}</span></a>{tools}</li> }.into_any()
}

/// A titled list that shows its first entries, and nothing at all while it is empty.
fn list(
    title: &'static str,
    total: Signal<usize>,
    shown: RwSignal<usize>,
    entries: Box<dyn Fn() -> Vec<AnyView> + Send>,
) -> AnyView {
    let more = move || Button::new("Show more", move || shown.set(shown.get() * 3)).class("link").view();
    view! {
        <section class="recent" aria-label=title hidden=move || total.get() == 0>
            <h2>{title}</h2>
            <ul>{move || entries()}</ul>
            {move || total.get().gt(&shown.get()).then(more)}
        </section>
    }
    .into_any()
}

/// The runs that this browser has started on the server, newest first.
pub fn runs() -> AnyView {
    let mut records = browser::records(RunRecord::PREFIX, RunRecord::read);
    records.order_by(|a, b| b.1.started.total_cmp(&a.1.started));
    let (records, shown) = (RwSignal::new(records), RwSignal::new(AT_FIRST));
    let known = RwSignal::new(BTreeMap::<String, Known>::new());
    spawn_local(async move {
        while let Some((records, shown)) = records.try_get_untracked().zip(shown.try_get_untracked()) {
            for (id, _) in records.into_iter().take(shown) {
                if known.try_with_untracked(|known| has_ended(known.get(&id))) == Some(false) {
                    let status = api::status(&id).await.map_err(|problem| problem.status);
                    known.try_update(|known| known.insert(id, status));
                }
            }
            browser::sleep(POLL).await;
        }
    });
    let row = move |(id, record): (String, RunRecord)| {
        let route = Route::Run(id.clone());
        let run = StoredValue::new((id, record.token));
        let state = Memo::new(move |_| known.read().get(&run.read_value().0).cloned());
        let control = move |control| {
            let (id, token) = run.get_value();
            spawn_local(async move {
                if let Err(problem) = api::control(&id, &token, control).await {
                    notice::show(problem.detail);
                }
            });
        };
        let forget = move || {
            let (id, _) = run.get_value();
            browser::forget(&format!("{}{id}", RunRecord::PREFIX));
            records.update(|records| records.retain(|(other, _)| *other != id));
        };
        let is_paused = move || matches!(&*state.read(), Some(Ok(status)) if status.state == "paused");
        let is_over = Memo::new(move |_| has_ended(state.read().as_ref()));
        let tools = move || match is_over.get() {
            true => vec![Button::tool(Icon::CLOSE, "Remove from this list", forget).view()],
            false => vec![
                Button::tool(Icon::PAUSE, "Pause or resume", move || {
                    control(if is_paused() { Control::Resume } else { Control::Pause })
                })
                .face(move || if is_paused() { (Icon::PLAY, "Resume") } else { (Icon::PAUSE, "Pause") })
                .view(),
                Button::tool(Icon::STOP, "Cancel", move || control(Control::Stop)).view(),
            ],
        };
        entry(&route, record.title, Signal::derive(move || describe(state.read().as_ref())), tools.into_any())
    };
    let entries = move || records.get().into_iter().take(shown.get()).map(row).collect();
    list("Recent runs", Signal::derive(move || records.read().len()), shown, Box::new(entries))
}

/// The drafts in this browser, newest first.
pub fn drafts() -> AnyView {
    let mut drafts = browser::records(Draft::PREFIX, Draft::read);
    drafts.order_by(|a, b| b.1.saved.total_cmp(&a.1.saved));
    let (drafts, shown) = (StoredValue::new(drafts), RwSignal::new(AT_FIRST));
    let row = move |(id, draft): &(String, Draft)| {
        // A deleted draft stays in the list until the page is left, so that a slip can be undone.
        let (is_deleted, key, text) = (RwSignal::new(false), format!("{}{id}", Draft::PREFIX), draft.write());
        is_deleted.set(browser::load(&key).is_none());
        let toggle = move || {
            let is_restored = is_deleted.get() && browser::store(&key, &text);
            if !is_restored {
                browser::forget(&key);
            }
            is_deleted.set(!is_restored);
        };
        let face = move || {
            if is_deleted.get() { (Icon::PLUS, "Restore this draft") } else { (Icon::CLOSE, "Delete this draft") }
        };
        let edited = format!("edited {}", ago(browser::now() - draft.saved));
        let detail = Signal::derive(move || if is_deleted.get() { "deleted".to_owned() } else { edited.clone() });
        let tool = Button::tool(Icon::CLOSE, "Delete or restore", toggle).face(face).view();
        entry(&Route::Draft(id.clone()), draft.title.clone(), detail, tool)
    };
    let entries = move || drafts.read_value().iter().take(shown.get()).map(row).collect();
    list("Drafts", Signal::derive(move || drafts.read_value().len()), shown, Box::new(entries))
}

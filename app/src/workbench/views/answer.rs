//! The answer in words, with where it comes from and what may be done next.

use boxwise_core::Outcome;
use boxwise_state::editor::{Check, warned_line};
use boxwise_state::labels::relabelled;
use boxwise_state::numbers::{counted, duration};
use boxwise_state::run::Connection;
use boxwise_state::stored::Venue;
use boxwise_state::{Phase, Tone, Words, sentence};
use leptos::prelude::*;

use crate::widgets::answer::{headline, tone};
use crate::widgets::controls::{Button, prose};
use crate::workbench::Workbench;

/// A run in the browser that has taken this many seconds is offered the server.
const HEAVY: f64 = 6.0;
/// More warnings than this would push the figures down, so the rest are folded.
const WARNINGS_AT_FIRST: usize = 3;

/// The check of the subject; none while its views are being loaded or its input is being read.
type Checked = Memo<Option<Check>>;

fn neutral(lead: &'static str, claim: &str, detail: &str) -> Words {
    Words::new(Tone::Neutral, lead, claim, detail)
}

fn outcome_in_words(workbench: Workbench, checked: Checked, outcome: &Outcome) -> Words {
    let (Some(views), Some(check)) = (workbench.kind_views(), &*checked.read()) else {
        return neutral("Reading", "the answer follows in a moment…", "");
    };
    let words = match ((views.words)(workbench, outcome), &check.error) {
        (Some(words), _) => words,
        // A fault without a place is not the input's: the worker that reads it has failed.
        (None, Some(error)) if error.place.is_none() => return Words::failure(error),
        (None, _) => neutral("Stored result", "it does not fit this input.", "Run the job to get its answer."),
    };
    let recording = workbench.recording().read();
    match workbench.stored().read().as_ref().filter(|stored| stored.shown) {
        Some(stored) if !stored.is_trusted(&recording) => words.unverified(),
        None if recording.phase == Phase::Paused => Words { lead: "Paused", ..words },
        _ => words,
    }
}

fn progress(workbench: Workbench) -> Option<(u64, String)> {
    (workbench.kind_views()?.progress)(workbench)
}

fn words(workbench: Workbench, checked: Checked) -> Words {
    if let Some(words) = workbench.with_outcome(|outcome| Some(outcome_in_words(workbench, checked, outcome?))) {
        return words;
    }
    let recording = workbench.recording().read();
    if let Some(error) = &recording.error {
        return Words::failure(error);
    }
    let progress = progress(workbench).map(|(_, progress)| progress);
    match (recording.phase, workbench.connection()) {
        (Phase::Idle, _) => neutral("Ready", "press Run, or Ctrl+Enter.", "Step explores one node at a time."),
        (Phase::Abandoned, _) => neutral(
            "Stopped",
            &progress.unwrap_or_else(|| "nothing was proved.".to_owned()),
            "The solver was ended in the middle of a step, so it gave no answer. A time or node limit ends with one.",
        ),
        _ if workbench.is_stopping() => {
            neutral("Stopping", "collecting the answer so far…", "Press Stop again to end without it.")
        }
        (_, Connection::Queued) => {
            neutral("Queued", "waiting for a worker on the server.", "You may close this page meanwhile.")
        }
        (_, connection) => neutral(
            "Solving",
            &progress.unwrap_or_else(|| "starting…".to_owned()),
            match connection {
                Connection::None => "Pause or stop at any time for the rigorous answer so far.",
                _ => "You may close this page: the run goes on, and is listed on the home page.",
            },
        ),
    }
}

fn effort(workbench: Workbench) -> Option<String> {
    let so_far = || Some((progress(workbench)?.0, workbench.recording().read().seconds));
    let (nodes, seconds) = workbench.with_outcome(|outcome| outcome.map(|o| (o.nodes, o.seconds))).or_else(so_far)?;
    Some(format!("{} · {}", counted(nodes, "node", "nodes"), duration(seconds)))
}

/// What a remark's button does.
#[derive(Clone, Copy, PartialEq)]
enum Offer {
    Run,
    RunOnServer,
    ShowRerun,
}

/// The lines under the answer, each with its CSS class.
fn remarks(workbench: Workbench) -> Vec<(&'static str, String, Option<Offer>)> {
    let (recording, mut remarks) = (workbench.recording().read(), Vec::new());
    if let Some(stored) = &*workbench.stored().read() {
        let differs = stored.shown && stored.agrees(&recording) == Some(false);
        remarks.push(("provenance", stored.label(&recording), differs.then_some(Offer::ShowRerun)));
    }
    match workbench.connection() {
        _ if !recording.phase.is_live() => {}
        Connection::Lost => {
            remarks.push(("warning", "The server cannot be reached. It keeps the run; reconnecting…".to_owned(), None));
        }
        Connection::None
            if recording.seconds > HEAVY && crate::platform::host::has_server() && !workbench.is_in_lesson() =>
        {
            let text = "This is a heavy run. The server is faster, and goes on when this page is closed.";
            remarks.push(("offer", text.to_owned(), Some(Offer::RunOnServer)));
        }
        _ => {}
    }
    if workbench.is_stale() {
        remarks.push(("offer", "The input or settings have changed since this run.".to_owned(), Some(Offer::Run)));
    }
    remarks
}

/// The outcome's warnings, which say why it is not better and what to try. The first few show at once.
fn warnings(workbench: Workbench, checked: Checked) -> AnyView {
    // The editor shows the parser's warnings that name a line, and leads to that line. The solver's may name one too.
    let is_in_editor = move |warning: &String| {
        warned_line(warning).is_some() && checked.read().as_ref().is_none_or(|check| check.warnings.contains(warning))
    };
    let all = Memo::new(move |_| {
        workbench.with_outcome(|outcome| {
            let warnings = outcome.iter().flat_map(|outcome| &outcome.warnings);
            warnings
                .filter(|warning| !is_in_editor(warning))
                .map(|warning| sentence(&relabelled(warning)))
                .collect::<Vec<_>>()
        })
    });
    let list = |warnings: &[String]| {
        let items: Vec<_> = warnings.iter().map(|text| view! { <li class="warning">{prose(text)}</li> }).collect();
        view! { <ul class="remarks warnings">{items}</ul> }.into_any()
    };
    let content = move || {
        let all = all.read();
        let (first, rest) = all.split_at(all.len().min(WARNINGS_AT_FIRST));
        let summary = counted(rest.len() as u64, "more warning", "more warnings");
        let rest = (!rest.is_empty())
            .then(|| view! { <details class="fold"><summary>{summary}</summary>{list(rest)}</details> });
        (!first.is_empty()).then(|| (list(first), rest))
    };
    content.into_any()
}

fn offer(workbench: Workbench, offer: Offer) -> AnyView {
    let button = match offer {
        Offer::Run => Button::new("Run again", move || workbench.run()),
        Offer::RunOnServer => Button::new("Run on the server", move || {
            workbench.venue().set(Venue::Server);
            workbench.run();
        }),
        Offer::ShowRerun => Button::new("Show the re-run", move || workbench.show_rerun()),
    };
    button.class("link").view()
}

/// The bar above the figures.
pub fn answer(workbench: Workbench) -> AnyView {
    let checked = Memo::new(move |_| (workbench.kind_views()?.subject_check)(workbench));
    let words = Memo::new(move |_| words(workbench, checked));
    let remarks = Memo::new(move |_| remarks(workbench));
    let remark = move |(class, text, action): (&'static str, String, Option<Offer>)| {
        view! { <li class=class>{prose(&text)}" "{action.map(|action| offer(workbench, action))}</li> }
    };
    let venue = move || match workbench.connection() {
        _ if workbench.stored().read().as_ref().is_some_and(|stored| stored.shown) => "as stored",
        _ if matches!(workbench.phase(), Phase::Idle | Phase::Failed) => "",
        Connection::None => "in this browser",
        _ => "on the server",
    };
    let is_busy =
        move || (matches!(workbench.phase(), Phase::Starting | Phase::Running) || checked.read().is_none()).to_string();
    view! {
        <section class="answer" aria-label="Answer" data-tone=move || tone(words) aria-busy=is_busy>
            {headline(words)}
            <p class="effort"><span>{move || effort(workbench)}</span><span>{venue}</span></p>
            <ul class="remarks">{move || remarks.get().into_iter().map(remark).collect_view()}</ul>
            {warnings(workbench, checked)}
        </section>
    }
    .into_any()
}

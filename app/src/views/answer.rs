//! The answer in words, with where it comes from and what may be done next.

use boxwise_state::numbers::{counted, duration};
use boxwise_state::stored::Venue;
use boxwise_state::{Phase, Tone, Words, sentence};
use leptos::prelude::*;

use super::controls::{Button, prose};
use crate::bench::{Bench, Connection};

/// A run in the browser that has taken this many seconds is offered the server.
const HEAVY: f64 = 6.0;

fn words(bench: Bench) -> Words {
    let neutral = |lead, claim: &str, detail: &str| Words::new(Tone::Neutral, lead, claim, detail);
    let (stage, recording, stored) = (bench.stage(), bench.recording.read(), bench.stored.read());
    let stored = stored.as_ref().filter(|stored| stored.shown);
    if let Some(words) = bench.with_outcome(|outcome| outcome.map(|outcome| (stage.words)(bench, outcome))) {
        let unfit = || neutral("Stored result", "it does not fit this input.", "Run the job to get its answer.");
        let words = words.unwrap_or_else(unfit);
        return match stored {
            Some(stored) if !stored.is_trusted(&recording) => words.unverified(),
            None if recording.phase == Phase::Paused => Words { lead: "Paused", ..words },
            _ => words,
        };
    }
    if let Some(error) = &recording.error {
        return Words::failure(error);
    }
    let progress = (stage.progress)(bench).map(|(_, progress)| progress);
    match (recording.phase, bench.connection.get()) {
        (Phase::Idle, _) => neutral("Ready", "press Run, or Ctrl+Enter.", "Step explores one node at a time."),
        (Phase::Abandoned, _) => neutral(
            "Stopped",
            &progress.unwrap_or_else(|| "nothing was proved.".to_owned()),
            "The solver was ended in the middle of a step, so it gave no answer. A time or node limit ends with one.",
        ),
        _ if bench.stopping.get() => {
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

fn effort(bench: Bench) -> Option<String> {
    let so_far = || Some(((bench.stage().progress)(bench)?.0, bench.recording.read().seconds));
    let (nodes, seconds) = bench.with_outcome(|outcome| outcome.map(|o| (o.nodes, o.seconds))).or_else(so_far)?;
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
fn remarks(bench: Bench) -> Vec<(&'static str, String, Option<Offer>)> {
    let (recording, mut remarks) = (bench.recording.read(), Vec::new());
    if let Some(stored) = &*bench.stored.read() {
        let differs = stored.shown && stored.agrees(&recording) == Some(false);
        remarks.push(("provenance", stored.label(&recording), differs.then_some(Offer::ShowRerun)));
    }
    match bench.connection.get() {
        _ if !recording.phase.is_live() => {}
        Connection::Lost => {
            remarks.push(("warning", "The server cannot be reached. It keeps the run; reconnecting…".to_owned(), None));
        }
        Connection::None if recording.seconds > HEAVY && crate::host::has_server() && !bench.course.is_open() => {
            let text = "This is a heavy run. The server is faster, and goes on when this page is closed.";
            remarks.push(("offer", text.to_owned(), Some(Offer::RunOnServer)));
        }
        _ => {}
    }
    if bench.is_stale() {
        remarks.push(("offer", "The input or settings have changed since this run.".to_owned(), Some(Offer::Run)));
    }
    // The editor shows the warnings that name a line.
    bench.with_outcome(|outcome| {
        let warnings = outcome.iter().flat_map(|outcome| &outcome.warnings);
        let others = warnings.filter(|warning| boxwise_state::editor::warned_line(warning).is_none());
        remarks.extend(others.take(3).map(|warning| ("warning", sentence(warning), None)));
    });
    remarks
}

fn offer(bench: Bench, offer: Offer) -> AnyView {
    let button = match offer {
        Offer::Run => Button::new("Run again", move || bench.run()),
        Offer::RunOnServer => Button::new("Run on the server", move || {
            bench.venue.set(Venue::Server);
            bench.run();
        }),
        Offer::ShowRerun => Button::new("Show the re-run", move || {
            bench.stored.update(|stored| stored.iter_mut().for_each(|stored| stored.shown = false));
        }),
    };
    button.class("link").view()
}

/// An answer's tone, as the stylesheet names it.
pub fn tone(words: Memo<Words>) -> &'static str {
    match words.read().tone {
        Tone::Proved => "proved",
        Tone::Partial => "partial",
        Tone::Neutral => "neutral",
        Tone::Failed => "failed",
    }
}

/// An answer's two lines.
pub fn headline(words: Memo<Words>) -> AnyView {
    view! {
        <div role="status">
            <h2><b>{move || words.read().lead}":"</b>" "{move || prose(&words.read().claim)}</h2>
            <p>{move || prose(&words.read().detail)}</p>
        </div>
    }
    .into_any()
}

/// The bar above the figures.
pub fn answer(bench: Bench) -> AnyView {
    let words = Memo::new(move |_| words(bench));
    let remarks = Memo::new(move |_| remarks(bench));
    let remark = move |(class, text, action): (&'static str, String, Option<Offer>)| {
        view! { <li class=class>{prose(&text)}" "{action.map(|action| offer(bench, action))}</li> }
    };
    let venue = move || match bench.connection.get() {
        _ if bench.stored.read().as_ref().is_some_and(|stored| stored.shown) => "as stored",
        _ if matches!(bench.phase.get(), Phase::Idle | Phase::Failed) => "",
        Connection::None => "in this browser",
        _ => "on the server",
    };
    let is_busy = move || matches!(bench.phase.get(), Phase::Starting | Phase::Running).to_string();
    view! {
        <section class="answer" aria-label="Answer" data-tone=move || tone(words) aria-busy=is_busy>
            {headline(words)}
            <p class="effort"><span>{move || effort(bench)}</span><span>{venue}</span></p>
            <ul class="remarks">{move || remarks.get().into_iter().map(remark).collect_view()}</ul>
        </section>
    }
    .into_any()
}

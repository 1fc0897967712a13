//! Models, parsed by a worker. The editor, the views and the lanes of a comparison all share one parse of a text.

use std::cell::RefCell;
use std::sync::Arc;

use boxwise_core::Job;
use boxwise_core::question::ReadModel;
use boxwise_state::search::ParsedInput;
use futures_util::FutureExt;
use futures_util::future::Shared;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::platform::queries;
use crate::workbench::feature::Pending;

/// The parses that are kept: those of the editor's job and of the run's, and two to return to, as a lesson's steps do.
const KEPT: usize = 4;

/// The result of a parse, which is none while the worker is at it.
pub type Parsed = ArcRwSignal<Option<Arc<ParsedInput>>>;

/// One parse, both as a signal and as a future.
#[derive(Clone)]
struct Parse {
    signal: Parsed,
    future: Shared<Pending<Arc<ParsedInput>>>,
}

thread_local! {
    /// The most recently used last.
    static PARSES: RefCell<Vec<(ReadModel, Parse)>> = const { RefCell::new(Vec::new()) };
}

/// The parse of a job's input, which may still be under way.
pub fn started(job: &Job) -> Parsed {
    find_or_start(job).signal
}

/// Waits for the parse of a job's input.
pub async fn finished(job: &Job) -> Arc<ParsedInput> {
    find_or_start(job).future.await
}

fn find_or_start(job: &Job) -> Parse {
    let question = ParsedInput::question(job);
    PARSES.with_borrow_mut(|parses| {
        let known = parses.iter().position(|(other, _)| *other == question).map(|index| parses.remove(index).1);
        let parse = known.unwrap_or_else(|| start(question.clone()));
        parses.drain(..parses.len().saturating_sub(KEPT - 1));
        parses.push((question, parse.clone()));
        parse
    })
}

fn start(question: ReadModel) -> Parse {
    let signal = Parsed::default();
    let result = signal.clone();
    let future: Pending<_> = Box::pin(async move {
        let reply = queries::ask(&question).await;
        // A fault in the text has a place. Any other is the worker's, and worth another try.
        if reply.as_ref().is_err_and(|error| error.place.is_none()) {
            PARSES.with_borrow_mut(|parses| parses.retain(|(other, _)| *other != question));
        }
        let parsed = Arc::new(ParsedInput::new(reply));
        result.set(Some(parsed.clone()));
        parsed
    });
    let future = future.shared();
    spawn_local(future.clone().map(drop));
    Parse { signal, future }
}

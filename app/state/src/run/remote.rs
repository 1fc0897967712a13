//! Runs on the server: submitting one, following its events, and finding it again after a break.

use boxwise_core::{Job, Update};

use super::{Action, Change, Connection, Control, Controller, Problem, RemoteRun, Streamed, Timer, failure};
use crate::Recording;

/// Milliseconds before the first attempt to reconnect. Each further wait is twice as long.
const FIRST_RETRY_MS: i32 = 500;
/// The longest wait, so that a server that is back is soon noticed.
const MAX_RETRY_MS: i32 = 4000;

impl Controller {
    /// Sends a job to the server, in place of any other run.
    pub fn submit(&mut self, job: Job, recording: &Recording) -> Vec<Action> {
        let mut actions = self.detach(recording);
        self.status.connection = Connection::Sending;
        actions.extend([Action::Record(Change::Start), Action::Submit(Box::new(job))]);
        actions
    }

    /// Shows a run that the server already has, from its first event.
    pub fn attach(&mut self, run: RemoteRun, recording: &Recording) -> Vec<Action> {
        let mut actions = self.detach(recording);
        self.status.remote = Some(run);
        actions.push(Action::Record(Change::Start));
        actions.extend(self.follow());
        actions
    }

    /// Takes what the run's stream says.
    pub fn streamed(&mut self, streamed: Streamed) -> Vec<Action> {
        match streamed {
            Streamed::Update(update, id) => {
                self.last_event = Some(id).filter(|id| !id.is_empty()).or(self.last_event.take());
                let is_last = matches!(*update, Update::Finished(_) | Update::Failed(_));
                is_last.then_some(Action::StopListening).into_iter().chain(self.receive(*update)).collect()
            }
            Streamed::State(state) if state == "queued" => {
                self.status.connection = Connection::Queued;
                Vec::new()
            }
            Streamed::State(_) | Streamed::Opened => {
                self.status.connection = Connection::Open;
                Vec::new()
            }
            Streamed::Reset => {
                (self.pending, self.last_event) = (Vec::new(), None);
                vec![Action::Record(Change::Start)]
            }
            // The browser's own reconnection gives up at the first error status, so it is not relied on.
            Streamed::Lost => {
                self.status.connection = Connection::Lost;
                vec![Action::StopListening, retry_after(FIRST_RETRY_MS)]
            }
        }
    }

    pub(super) fn submitted(&mut self, result: Result<RemoteRun, Problem>) -> Vec<Action> {
        match result {
            Ok(run) => {
                let remember = Action::Remember(run.id.clone());
                self.status.remote = Some(run);
                self.follow().into_iter().chain([remember]).collect()
            }
            Err(Problem { detail, error, .. }) => {
                let error = error.unwrap_or_else(|| failure(detail, "Try again in a while, or run in the browser."));
                Vec::from_iter(self.receive(Update::Failed(error)))
            }
        }
    }

    pub(super) fn probe(&self, waited_ms: i32) -> Vec<Action> {
        Vec::from_iter(self.status.remote.as_ref().map(|run| Action::Probe { id: run.id.clone(), waited_ms }))
    }

    pub(super) fn probed(&mut self, result: Result<(), Problem>, waited_ms: i32) -> Vec<Action> {
        Vec::from_iter(match result {
            Ok(()) => self.listen(),
            Err(Problem { status: Problem::NOT_FOUND, .. }) => {
                self.receive(Update::Failed(failure("the server no longer has this run", "Run it again.")))
            }
            Err(_) => Some(retry_after((2 * waited_ms).min(MAX_RETRY_MS))),
        })
    }

    pub(super) fn steered(&mut self, result: Result<(), Problem>) -> Vec<Action> {
        match result {
            // The old stream closes when it reports the run finished, which it may have done or be about to do.
            Ok(()) => [Action::Record(Change::Reopen)].into_iter().chain(self.follow()).collect(),
            Err(Problem { status: Problem::CONFLICT, detail, .. }) => {
                vec![Action::Notify(format!("{detail} Run it again to refine it."))]
            }
            Err(problem) => vec![Action::Notify(problem.detail)],
        }
    }

    /// The request, if the run is on the server and this page controls it.
    pub(super) fn control_on_server(&self, control: Control) -> Option<Action> {
        self.status.credentials().map(|(id, token)| Action::Control { id, token, control })
    }

    fn follow(&mut self) -> Option<Action> {
        self.status.connection = Connection::Open;
        self.listen()
    }

    fn listen(&self) -> Option<Action> {
        Some(Action::Listen { id: self.status.remote.as_ref()?.id.clone(), after: self.last_event.clone() })
    }
}

/// A conflict needs no notice: it means that the run has ended meanwhile, as its stream will show.
pub(super) fn controlled(result: Result<(), Problem>) -> Vec<Action> {
    let problem = result.err().filter(|problem| problem.status != Problem::CONFLICT);
    Vec::from_iter(problem.map(|problem| Action::Notify(problem.detail)))
}

fn retry_after(ms: i32) -> Action {
    Action::Wait(ms, Timer::Retry { waited_ms: ms })
}

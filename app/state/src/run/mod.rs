//! Starting, stopping and steering a run, in the browser's worker or on the server, and finding it again after a break.
//!
//! The [`Controller`] makes every decision and does no I/O. Each of its methods gives the [`Action`]s that the page is
//! to carry out, in order, and the page reports back what comes of them. So the logic is tested without a browser.

mod local;
mod messages;
mod remote;

use boxwise_core::search::pareto::Steering;
use boxwise_core::{Command, InputError, Update};
pub use messages::{Action, Change, Control, Problem, Reply, Streamed, Timer};

use crate::{Phase, Recording};

/// Milliseconds between repaints of a live run.
const REPAINT_MS: i32 = 80;

/// A run on the server.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RemoteRun {
    /// Its id.
    pub id: String,
    /// The secret that controls the run. Only the browser that started the run has it.
    pub token: Option<String>,
}

/// The state of the page's connection to a run on the server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Connection {
    /// The run is not on the server.
    #[default]
    None,
    /// The job is on its way.
    Sending,
    /// It waits for a worker.
    Queued,
    /// Its events are coming.
    Open,
    /// The stream has broken, and the page keeps trying.
    Lost,
}

/// What the views show of a [`Controller`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// The connection to the server.
    pub connection: Connection,
    /// The run, if the server has accepted it.
    pub remote: Option<RemoteRun>,
    /// Whether the worker has been told to stop.
    pub is_stopping: bool,
}

impl Status {
    /// Whether this page can pause and stop the run.
    pub fn is_in_control(&self) -> bool {
        self.connection == Connection::None || self.credentials().is_some()
    }

    /// Whether a run in this phase takes steering from this page.
    pub fn can_steer(&self, phase: Phase) -> bool {
        (phase.is_live() || phase == Phase::Finished) && self.is_in_control() && !self.is_stopping
    }

    /// The id and token of a run on the server that this page controls.
    fn credentials(&self) -> Option<(String, String)> {
        let run = self.remote.as_ref()?;
        Some((run.id.clone(), run.token.clone()?))
    }
}

/// Controls one run at a time.
#[derive(Debug, Default)]
pub struct Controller {
    status: Status,
    epoch: u64,
    /// The worker is kept between runs, because loading the solver takes longer than most of them.
    has_worker: bool,
    /// Updates that wait for the next repaint.
    pending: Vec<Update>,
    /// The number of updates so far, by which a silent worker is told from a busy one.
    received: u64,
    /// The id of the last event that the server has sent. A new stream starts after it.
    last_event: Option<String>,
}

impl Controller {
    /// What the views show.
    pub fn status(&self) -> &Status {
        &self.status
    }

    /// A number that changes whenever a run is let go, by which a late reply about that run is recognised.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    /// Lets go of the run and its recording. A run in the browser ends; one on the server goes on.
    pub fn detach(&mut self, recording: &Recording) -> Vec<Action> {
        let mut actions = vec![Action::StopListening, Action::Record(Change::Clear)];
        if recording.phase.is_live() && self.status.connection == Connection::None {
            actions.extend(self.end_worker());
        }
        *self = Self { epoch: self.epoch + 1, has_worker: self.has_worker, ..Self::default() };
        actions
    }

    /// Lets go of the run to make way for another. If it is this page's own and on the server, it is cancelled.
    pub fn discard(&mut self, recording: &Recording) -> Vec<Action> {
        let cancel = self.control_on_server(Control::Stop).filter(|_| recording.phase.is_live());
        cancel.into_iter().chain(self.detach(recording)).collect()
    }

    /// Pauses, resumes or stops the run.
    pub fn control(&mut self, control: Control, recording: &Recording) -> Vec<Action> {
        match self.status.connection {
            Connection::None => self.control_worker(control, recording),
            _ => Vec::from_iter(self.control_on_server(control)),
        }
    }

    /// Steers a run that [can be steered](Status::can_steer).
    pub fn steer(&mut self, steering: Steering) -> Vec<Action> {
        match self.status.credentials() {
            Some((id, token)) => vec![Action::Steer { id, token, steering }],
            None => vec![Action::Record(Change::Reopen), Action::TellWorker(Command::Steer(steering))],
        }
    }

    /// Takes what has come of an action that was given in some [epoch](Self::epoch).
    pub fn reply(&mut self, epoch: u64, reply: Reply, recording: &Recording) -> Vec<Action> {
        match reply {
            // A run that could not be cancelled goes on, which the user should know even after leaving it.
            Reply::Controlled(result) => remote::controlled(result),
            _ if epoch != self.epoch => Vec::new(),
            Reply::Submitted(result) => self.submitted(result),
            Reply::Probed { result, waited_ms } => self.probed(result, waited_ms),
            Reply::Steered(result) => self.steered(result),
            Reply::Elapsed(Timer::Repaint) => Vec::from_iter(self.flush()),
            Reply::Elapsed(Timer::Retry { waited_ms }) => self.probe(waited_ms),
            Reply::Elapsed(Timer::Silence { received, ms }) => self.check_silence(received, ms, recording),
        }
    }

    /// Takes an update from either place. Events are gathered between repaints; anything else shows at once.
    fn receive(&mut self, update: Update) -> Option<Action> {
        let is_urgent = !matches!(update, Update::Events { .. });
        self.pending.push(update);
        self.received += 1;
        if is_urgent {
            self.flush()
        } else {
            (self.pending.len() == 1).then_some(Action::Wait(REPAINT_MS, Timer::Repaint))
        }
    }

    fn flush(&mut self) -> Option<Action> {
        (!self.pending.is_empty()).then(|| Action::Record(Change::Fold(std::mem::take(&mut self.pending))))
    }
}

/// A failure whose cause lies outside the input.
pub fn failure(message: impl Into<String>, remedy: &str) -> InputError {
    InputError { message: message.into(), remedy: Some(remedy.to_owned()), place: None }
}

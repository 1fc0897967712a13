//! What passes between the [`Controller`](super::Controller) and the page.

use boxwise_core::search::pareto::Steering;
use boxwise_core::{Command, InputError, Job, Update};
use serde::Deserialize;

use super::RemoteRun;
use crate::{Phase, Recording};

/// What the user can ask of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Wait, and give the answer so far.
    Pause,
    /// Go on.
    Resume,
    /// End, and give the answer so far.
    Stop,
}

/// Why a request to the server failed.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Problem {
    /// The HTTP status, or 0 if the server was not reached.
    pub status: u16,
    /// The cause, as a sentence.
    pub detail: String,
    /// The fault in the job, if that is the cause.
    pub error: Option<InputError>,
}

impl Problem {
    /// The status for a run or a link that the server does not have.
    pub const NOT_FOUND: u16 = 404;
    /// The status for a request that does not fit the run's state, as a pause after its end.
    pub const CONFLICT: u16 = 409;

    /// A problem that is no fault of the job.
    pub fn new(status: u16, detail: impl Into<String>) -> Self {
        Self { status, detail: detail.into(), error: None }
    }
}

/// Something for the page to do.
#[derive(Debug, PartialEq)]
pub enum Action {
    /// Change the recording.
    Record(Change),
    /// Start a worker, and give its updates to [`worker_reported`](super::Controller::worker_reported).
    StartWorker,
    /// Send the worker a command, if there is one.
    TellWorker(Command),
    /// Terminate the worker.
    EndWorker,
    /// Send a job to the server, and reply with [`Reply::Submitted`].
    Submit(Box<Job>),
    /// Put the id of the run that the server has accepted where a reload finds it.
    Remember(String),
    /// Open a run's stream in place of any other, and give what it says to [`streamed`](super::Controller::streamed).
    Listen {
        /// The run's id.
        id: String,
        /// The id of the last event that is already known.
        after: Option<String>,
    },
    /// Close the stream.
    StopListening,
    /// Ask the server whether it has a run, and reply with [`Reply::Probed`].
    Probe {
        /// The run's id.
        id: String,
        /// To be handed back in the reply.
        waited_ms: i32,
    },
    /// Pause, resume or cancel a run on the server, and reply with [`Reply::Controlled`].
    Control {
        /// The run's id.
        id: String,
        /// Its token.
        token: String,
        /// What is asked.
        control: Control,
    },
    /// Steer a run on the server, and reply with [`Reply::Steered`].
    Steer {
        /// The run's id.
        id: String,
        /// Its token.
        token: String,
        /// What is asked.
        steering: Steering,
    },
    /// Wait so many milliseconds, and reply with [`Reply::Elapsed`].
    Wait(i32, Timer),
    /// Show the user a notice.
    Notify(String),
}

/// A change to the recording.
#[derive(Debug, PartialEq)]
pub enum Change {
    /// There is no run.
    Clear,
    /// A run has been asked for.
    Start,
    /// The run has reported these updates.
    Fold(Vec<Update>),
    /// A finished run goes on, because it has been steered.
    Reopen,
    /// The run has been ended from outside. Its trace so far stays.
    Abandon,
}

impl Change {
    /// Makes the change.
    pub fn apply(self, recording: &mut Recording) {
        match self {
            Self::Clear => *recording = Recording::default(),
            Self::Start => *recording = Recording::starting(),
            Self::Fold(updates) => updates.into_iter().for_each(|update| recording.fold(update)),
            Self::Reopen if recording.phase == Phase::Finished => {
                recording.fold(Update::Events { seconds: recording.seconds, events: Vec::new() });
            }
            Self::Reopen => {}
            Self::Abandon => recording.phase = Phase::Abandoned,
        }
    }
}

/// Why the controller waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    /// To gather events for one repaint.
    Repaint,
    /// To try the server again.
    Retry {
        /// The length of this wait, which the next one doubles.
        waited_ms: i32,
    },
    /// To see whether a worker that was told to stop says anything.
    Silence {
        /// The number of updates when the wait began.
        received: u64,
        /// The length of the wait.
        ms: i32,
    },
}

/// What has come of an [`Action`].
#[derive(Debug)]
pub enum Reply {
    /// Of [`Action::Submit`].
    Submitted(Result<RemoteRun, Problem>),
    /// Of [`Action::Probe`].
    Probed {
        /// Whether the server has the run.
        result: Result<(), Problem>,
        /// As in the action.
        waited_ms: i32,
    },
    /// Of [`Action::Control`].
    Controlled(Result<(), Problem>),
    /// Of [`Action::Steer`].
    Steered(Result<(), Problem>),
    /// Of [`Action::Wait`].
    Elapsed(Timer),
}

/// What a run's stream of events says.
#[derive(Debug)]
pub enum Streamed {
    /// An update, and its id.
    Update(Box<Update>, String),
    /// The run's state in the server's queue.
    State(String),
    /// Forget everything: the events start again from the first.
    Reset,
    /// The stream is open.
    Opened,
    /// The stream has broken.
    Lost,
}

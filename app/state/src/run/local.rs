//! Runs in the browser's worker.

use boxwise_core::{Command, Job, Update};

use super::{Action, Change, Control, Controller, Timer};
use crate::Recording;

/// Milliseconds of silence after Stop at which the worker is terminated. It cannot answer in the middle of a node.
const PATIENCE_MS: f64 = 1000.0;
/// A long run has a large answer, which takes a while to write. So the patience grows by half the run's length, to at
/// most this many times itself.
const MAX_PATIENCE_FACTOR: f64 = 10.0;

impl Controller {
    /// Runs a job in the worker, in place of any other run. A `paused` one waits before its first node.
    pub fn start(&mut self, job: Job, paused: bool, recording: &Recording) -> Vec<Action> {
        let mut actions = self.detach(recording);
        actions.push(Action::Record(Change::Start));
        if !std::mem::replace(&mut self.has_worker, true) {
            actions.push(Action::StartWorker);
        }
        actions.push(Action::TellWorker(Command::Start { job: Box::new(job), paused }));
        actions
    }

    /// Explores one more node of the worker's run.
    pub fn step(&mut self) -> Vec<Action> {
        vec![Action::TellWorker(Command::Step)]
    }

    /// Takes an update from the worker.
    pub fn worker_reported(&mut self, update: Update) -> Vec<Action> {
        // A failure with a place is a fault in the input. Any other may have left the worker broken.
        let is_broken = matches!(&update, Update::Failed(error) if error.place.is_none());
        let ended = if is_broken { self.end_worker() } else { None };
        ended.into_iter().chain(self.receive(update)).collect()
    }

    /// Terminates the worker, if there is one, to free its memory.
    pub fn end_worker(&mut self) -> Option<Action> {
        std::mem::take(&mut self.has_worker).then_some(Action::EndWorker)
    }

    /// The first Stop asks for the answer so far. A second one does not wait for it.
    pub(super) fn control_worker(&mut self, control: Control, recording: &Recording) -> Vec<Action> {
        match control {
            Control::Pause => vec![Action::TellWorker(Command::Pause)],
            Control::Resume => vec![Action::TellWorker(Command::Resume)],
            Control::Stop if self.status.is_stopping => self.abandon(),
            Control::Stop => {
                self.status.is_stopping = true;
                let ms = PATIENCE_MS * (1.0 + recording.seconds / 2.0).min(MAX_PATIENCE_FACTOR);
                vec![Action::TellWorker(Command::Stop), self.wait_for_silence(ms as i32)]
            }
        }
    }

    fn wait_for_silence(&self, ms: i32) -> Action {
        Action::Wait(ms, Timer::Silence { received: self.received, ms })
    }

    /// Gives up on a stopped worker that has said nothing since it had sent `received` updates.
    pub(super) fn check_silence(&mut self, received: u64, ms: i32, recording: &Recording) -> Vec<Action> {
        match recording.phase.is_live() {
            false => Vec::new(),
            true if received == self.received => self.abandon(),
            true => vec![self.wait_for_silence(ms)],
        }
    }

    /// Terminates the worker, and keeps the trace so far.
    fn abandon(&mut self) -> Vec<Action> {
        [self.flush(), self.end_worker(), Some(Action::Record(Change::Abandon))].into_iter().flatten().collect()
    }
}

//! The workbench's run. A [`Controller`] decides what is to be done; this file does it, and reports back.

use boxwise_core::search::pareto::Steering;
use boxwise_core::{Job, Outcome};
use boxwise_state::route::Route;
use boxwise_state::run::{Action, Connection, Control, Controller, Problem, RemoteRun, Reply, Status};
use boxwise_state::stored::{RunRecord, Venue};
use boxwise_state::{Phase, Recording, Stored};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::feature::Pending;
use super::{Guarded, Mode, Workbench};
use crate::platform::api::{self, Stream};
use crate::platform::browser;
use crate::platform::worker::Worker;
use crate::widgets::notice;

/// The signals of a run, and what drives it.
pub(super) struct Run {
    recording: Guarded<Recording>,
    phase: Memo<Phase>,
    /// A copy of the controller's status, for the views.
    status: RwSignal<Status>,
    pub(super) stored: Guarded<Option<Stored>>,
    controller: StoredValue<Controller>,
    handles: StoredValue<RunHandles, LocalStorage>,
}

/// The sources of a run's updates. Dropping one ends it.
#[derive(Default)]
struct RunHandles {
    worker: Option<Worker>,
    stream: Option<Stream>,
}

impl Run {
    pub(super) fn new() -> Self {
        let recording = Guarded::new(Recording::default());
        Self {
            recording,
            phase: Memo::new(move |_| recording.read().phase),
            status: RwSignal::default(),
            stored: Guarded::new(None),
            controller: StoredValue::default(),
            handles: StoredValue::new_local(RunHandles::default()),
        }
    }
}

/// What this browser has kept of a run that it started on the server.
pub(super) fn record_of(id: &str) -> Option<RunRecord> {
    RunRecord::read(&browser::load(&format!("{}{id}", RunRecord::PREFIX))?).ok()
}

impl Workbench {
    /// What the run has reported.
    pub fn recording(self) -> ReadSignal<Recording> {
        self.0.run.recording.reader
    }

    /// The result that came with a link or a file.
    pub fn stored(self) -> ReadSignal<Option<Stored>> {
        self.0.run.stored.reader
    }

    /// Where the run stands.
    pub fn phase(self) -> Phase {
        self.0.run.phase.get()
    }

    /// The state of the connection to the run, if that is on the server.
    pub fn connection(self) -> Connection {
        self.0.run.status.read().connection
    }

    /// The run, if it is on the server.
    pub fn remote_run(self) -> Option<RemoteRun> {
        self.0.run.status.read().remote.clone()
    }

    /// Whether the worker has been told to stop.
    pub fn is_stopping(self) -> bool {
        self.0.run.status.read().is_stopping
    }

    /// Whether this page can pause and stop the run.
    pub fn is_in_control(self) -> bool {
        self.0.run.status.read().is_in_control()
    }

    /// Whether the run takes steering from this page. The run behind a stored result stays as it is.
    pub fn can_steer(self) -> bool {
        self.0.run.status.read().can_steer(self.phase()) && self.stored().read().is_none()
    }

    /// A number that changes with each run and each visit, by which a late reply is recognised.
    pub fn epoch(self) -> u64 {
        self.0.run.controller.read_value().epoch()
    }

    /// Reads the outcome to be shown: the stored one, or else the run's.
    pub fn with_outcome<T>(self, read: impl FnOnce(Option<&Outcome>) -> T) -> T {
        let (stored, recording) = (self.stored().read(), self.recording().read());
        read(stored.as_ref().filter(|stored| stored.shown).map(|stored| &stored.outcome).or(recording.outcome.as_ref()))
    }

    /// Runs the editor's job where the switch says, in place of any run under way.
    pub fn run(self) {
        self.begin_then(move |job| match self.venue().get() {
            Venue::Browser => self.run_here(job, false),
            Venue::Server => self.command(|controller, recording| controller.submit(job, recording)),
        });
    }

    /// Explores one node in the browser: the next, or the first of a new run.
    pub fn step(self) {
        let step = move || {
            self.seek(None);
            self.command(|controller, _| controller.step());
        };
        if untrack(|| self.phase().is_live() && !self.is_stale()) {
            return step();
        }
        self.begin_then(move |job| {
            self.run_here(job, true);
            step();
        });
    }

    /// Pauses, resumes or stops the run.
    pub fn control(self, control: Control) {
        self.command(|controller, recording| controller.control(control, recording));
    }

    /// Steers the run. If it cannot be steered, the job is solved again in the browser, and then steered.
    pub fn steer(self, steering: Steering) {
        self.seek(None);
        if untrack(|| self.can_steer()) {
            return self.command(|controller, _| controller.steer(steering));
        }
        let mut job = self.subject().get_untracked();
        job.settings.steering.get_or_insert_default().push(Steering { after: u64::MAX, ..steering });
        self.0.run.stored.set(None);
        self.run_here(job, false);
    }

    /// Shows the outcome of the re-run in place of the stored one.
    pub(super) fn show_rerun(self) {
        self.0.run.stored.update(|stored| stored.iter_mut().for_each(|stored| stored.shown = false));
    }

    /// Lets a lane show a recording that was made elsewhere.
    pub fn show_recording(self, recording: Recording) {
        self.0.run.recording.set(recording);
    }

    /// Clears the last run at once, and starts the next when the kind of the editor's job is known.
    fn begin_then(self, start: impl FnOnce(Job) + 'static) {
        if !self.is_recognised() {
            untrack(|| self.begin());
        }
        self.once_recognised(move || start(self.begin()));
    }

    /// Ends the last run, and makes the editor's job the subject.
    fn begin(self) -> Job {
        let (job, was_remote) = (self.job().get(), self.remote_run().is_some());
        let is_rerun = *self.subject().read() == job;
        self.0.run.stored.update(|stored| _ = stored.take_if(|_| !is_rerun));
        self.show_rerun();
        self.command(Controller::discard);
        self.stop_playing();
        self.restore(self.view().rewound());
        self.0.problem.subject.set(job.clone());
        // Rewinding has dropped any moves by hand.
        if self.mode() == Mode::ByHand {
            self.0.mode.set(Mode::Solve);
        }
        // The draft named the old run.
        if was_remote && self.has_draft() {
            self.save_draft();
        }
        job
    }

    pub(super) fn detach(self) {
        self.stop_playing();
        self.command(Controller::detach);
    }

    pub(super) fn run_here(self, job: Job, paused: bool) {
        self.command(|controller, recording| controller.start(job, paused, recording));
    }

    pub(super) fn attach(self, id: String) {
        let run = RemoteRun { token: record_of(&id).map(|record| record.token), id };
        self.command(|controller, recording| controller.attach(run, recording));
    }

    /// Puts something to the controller, and carries out what it decides.
    pub(super) fn command(self, decide: impl FnOnce(&mut Controller, &Recording) -> Vec<Action>) {
        let Run { recording, controller, .. } = self.0.run;
        let actions = decide(&mut controller.write_value(), &recording.read_untracked());
        self.carry_out(actions);
    }

    fn carry_out(self, actions: Vec<Action>) {
        let status = self.0.run.controller.read_value().status().clone();
        if *self.0.run.status.read_untracked() != status {
            self.0.run.status.set(status);
        }
        actions.into_iter().for_each(|action| self.perform(action));
    }

    fn perform(self, action: Action) {
        let Run { recording, handles, .. } = self.0.run;
        match action {
            Action::Record(change) => recording.update(|recording| change.apply(recording)),
            Action::StartWorker => {
                let worker = Worker::spawn(move |update| self.command(|it, _| it.worker_reported(update)));
                handles.write_value().worker = worker;
            }
            Action::TellWorker(command) => handles.read_value().worker.iter().for_each(|worker| worker.send(&command)),
            Action::EndWorker => handles.write_value().worker = None,
            Action::Listen { id, after } => {
                let stream = Stream::open(&id, after.as_deref(), move |said| self.command(|it, _| it.streamed(said)));
                handles.write_value().stream = stream;
            }
            Action::StopListening => handles.write_value().stream = None,
            Action::Submit(job) => {
                let title = self.title().get_untracked();
                self.await_reply(Box::pin(async move { Reply::Submitted(submit(&job, title).await) }));
            }
            Action::Remember(_) if self.has_draft() => self.save_draft(),
            Action::Remember(id) => browser::set_route(&Route::Run(id), false),
            Action::Probe { id, waited_ms } => self.await_reply(Box::pin(async move {
                Reply::Probed { result: api::status(&id).await.map(drop), waited_ms }
            })),
            Action::Control { id, token, control } => {
                self.await_reply(Box::pin(async move { Reply::Controlled(api::control(&id, &token, control).await) }));
            }
            Action::Steer { id, token, steering } => {
                self.await_reply(Box::pin(async move { Reply::Steered(api::steer(&id, &token, &steering).await) }));
            }
            Action::Wait(ms, timer) => self.await_reply(Box::pin(async move {
                browser::sleep(ms).await;
                Reply::Elapsed(timer)
            })),
            Action::Notify(text) => notice::show(text),
        }
    }

    fn await_reply(self, reply: Pending<Reply>) {
        let epoch = self.epoch();
        spawn_local(async move {
            let reply = reply.await;
            self.command(|controller, recording| controller.reply(epoch, reply, recording));
        });
    }
}

/// Queues a job on the server. Its token is stored even if the user has moved on, so that the home page lists the run.
async fn submit(job: &Job, title: String) -> Result<RemoteRun, Problem> {
    let api::Accepted { id, token } = api::submit(job).await?;
    let record = RunRecord { title, token: token.clone(), started: browser::now() };
    browser::store(&format!("{}{id}", RunRecord::PREFIX), &record.write());
    Ok(RemoteRun { id, token: Some(token) })
}

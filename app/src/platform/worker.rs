//! The solver in a Web Worker.

use std::cell::RefCell;
use std::rc::Rc;

use boxwise_core::{Command, InputError, Job, Update};
use boxwise_state::run::failure;
use boxwise_state::{Inbox, Recording};
use web_sys::{Event, MessageEvent, WorkerOptions, WorkerType};

use crate::platform::browser::{self, Listener};

/// A worker, which is terminated when this is dropped.
pub struct Worker {
    worker: web_sys::Worker,
    _listeners: [Listener; 2],
}

thread_local! {
    /// A worker that waits for the next job of [`record`], and the recording into which it reports.
    static SPARE: RefCell<Option<(Worker, Rc<RefCell<Recording>>)>> = const { RefCell::new(None) };
}

/// Runs a job to its end, away from the workbench. It gives none if that takes more than so many seconds.
pub async fn record(job: Job, seconds: f64) -> Option<Result<Recording, InputError>> {
    let fresh = || {
        let recording = Rc::new(RefCell::new(Recording::default()));
        let folded = recording.clone();
        Some((Worker::spawn(move |update| folded.borrow_mut().fold(update))?, recording))
    };
    let Some((worker, recording)) = SPARE.take().or_else(fresh) else { return Some(Err(not_loaded())) };
    recording.replace(Recording::starting());
    worker.send(&Command::Start { job: Box::new(job), paused: false });
    let start = browser::now();
    while recording.borrow().phase.is_live() {
        if browser::now() - start > seconds {
            return None;
        }
        browser::sleep(10).await;
    }
    let mut run = recording.take();
    if let Some(error) = run.error.take() {
        return Some(Err(error));
    }
    SPARE.set(Some((worker, recording)));
    Some(Ok(run))
}

/// The failure of a worker that did not start.
pub fn not_loaded() -> InputError {
    failure("the solver could not be loaded", "Check that the server is running, then try again.")
}

/// The failure of a message that makes no sense to the page.
pub fn unreadable(cause: serde_json::Error) -> InputError {
    failure(
        format!("the solver's report could not be read ({cause})"),
        "Boxwise may have been updated: reload the page.",
    )
}

fn text(message: &MessageEvent) -> String {
    message.data().as_string().unwrap_or_default()
}

fn or_failure(update: serde_json::Result<Update>) -> Update {
    update.unwrap_or_else(|cause| Update::Failed(unreadable(cause)))
}

/// Reads one message of the server.
pub fn read_update(message: &MessageEvent) -> Update {
    or_failure(boxwise_state::read_update(&text(message)))
}

/// Starts the solver's script in a Web Worker, and hands it the module to run.
pub fn start() -> Option<web_sys::Worker> {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let worker = web_sys::Worker::new_with_options(&browser::url("worker.js"), &options).ok()?;
    worker.post_message(&wasm_bindgen::module()).ok().map(|()| worker)
}

impl Worker {
    /// Starts a worker. If that fails, now or later, `on_update` is told so.
    pub fn spawn(on_update: impl Fn(Update) + 'static) -> Option<Self> {
        let on_update = Rc::new(on_update);
        let fail = {
            let on_update = on_update.clone();
            move || on_update(Update::Failed(not_loaded()))
        };
        let Some(worker) = start() else {
            fail();
            return None;
        };
        let inbox = RefCell::new(Inbox::default());
        let receive = move |message: MessageEvent| {
            let update = inbox.borrow_mut().read(&text(&message));
            update.into_iter().map(or_failure).for_each(&*on_update);
        };
        let _listeners =
            [Listener::new(&worker, "message", receive), Listener::new(&worker, "error", move |_: Event| fail())];
        Some(Self { worker, _listeners })
    }

    /// Sends a command.
    pub fn send(&self, command: &Command) {
        let _ = self.worker.post_message(&serde_json::to_string(command).unwrap_or_default().into());
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

//! The job in the editor, and the job that the views show.

use boxwise_core::question::Recognise;
use boxwise_core::{Job, Kind, Settings};
use boxwise_state::Phase;
use boxwise_state::stored::Venue;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Guarded, Workbench};
use crate::platform::queries;
use crate::widgets::save::FileName;

/// The signals of the open problem.
#[derive(Clone, Copy)]
pub(super) struct Problem {
    title: RwSignal<String>,
    venue: RwSignal<Venue>,
    pub(super) job: Guarded<Job>,
    pub(super) subject: Guarded<Job>,
    kind: Memo<Kind>,
    edited_kind: Memo<Kind>,
    recognition: StoredValue<Recognition, LocalStorage>,
}

/// A worker tells the kind of a typed input, since that may take a parse.
#[derive(Default)]
struct Recognition {
    /// While the job's kind may be that of an earlier input: what is to be done once it is known.
    waiting: Option<Vec<Box<dyn FnOnce()>>>,
    /// Whether the worker has been asked. There is one question at a time, so fast typing queues up no work.
    is_asking: bool,
}

impl Problem {
    pub(super) fn new() -> Self {
        let empty = Job { kind: Kind::Solve, input: String::new(), name: None, settings: Settings::default() };
        let (job, subject) = (Guarded::new(empty.clone()), Guarded::new(empty));
        Self {
            title: RwSignal::default(),
            venue: RwSignal::default(),
            job,
            subject,
            kind: Memo::new(move |_| subject.read().kind),
            edited_kind: Memo::new(move |_| job.read().kind),
            recognition: StoredValue::new_local(Recognition::default()),
        }
    }

    /// Puts a job, whose kind is known, in the editor and in the views.
    pub(super) fn replace(self, job: Job) {
        self.recognition.write_value().waiting = None;
        self.subject.set(job.clone());
        self.job.set(job);
    }
}

impl Workbench {
    /// The job's title.
    pub fn title(self) -> RwSignal<String> {
        self.0.problem.title
    }

    /// Where the next run takes place.
    pub fn venue(self) -> RwSignal<Venue> {
        self.0.problem.venue
    }

    /// The job in the editor. Change it with [`Workbench::edit`].
    pub fn job(self) -> ReadSignal<Job> {
        self.0.problem.job.reader
    }

    /// The job that the views show: that of the run, or the editor's while there is no run.
    pub fn subject(self) -> ReadSignal<Job> {
        self.0.problem.subject.reader
    }

    /// The subject's kind.
    pub fn kind(self) -> Kind {
        self.0.problem.kind.get()
    }

    /// The kind of the job in the editor.
    pub fn edited_kind(self) -> Kind {
        self.0.problem.edited_kind.get()
    }

    /// Whether the editor has moved on from the job that the views show.
    pub fn is_stale(self) -> bool {
        (self.phase() != Phase::Idle || self.stored().read().is_some()) && *self.job().read() != *self.subject().read()
    }

    /// The name for a saved file: the title, and then this ending.
    pub fn file(self, ending: &'static str) -> FileName {
        FileName::new(self.title(), ending)
    }

    /// Changes the job in the editor.
    pub fn edit(self, change: impl FnOnce(&mut Job)) {
        self.0.problem.job.update(change);
        self.save_draft();
    }

    /// Lets the views show the editor's job, unless they show a run or a stored result.
    pub fn preview(self) {
        let job = self.job().get_untracked();
        let is_free = untrack(|| self.phase() == Phase::Idle && self.stored().read().is_none());
        if is_free && *self.subject().read_untracked() != job {
            self.0.problem.subject.set(job);
        }
    }

    /// Takes an input that the user has typed. The job's kind follows a moment later: see [`Self::once_recognised`].
    pub fn type_input(self, input: String) {
        self.edit(|job| job.input = input);
        let mut recognition = self.0.problem.recognition.write_value();
        recognition.waiting.get_or_insert_default();
        if !std::mem::replace(&mut recognition.is_asking, true) {
            spawn_local(self.recognise());
        }
    }

    /// Whether the job's kind is that of its input.
    pub(super) fn is_recognised(self) -> bool {
        self.0.problem.recognition.read_value().waiting.is_none()
    }

    /// Does something that needs the kind of the editor's job: at once, or as soon as the last edit has been recognised.
    pub fn once_recognised(self, act: impl FnOnce() + 'static) {
        if self.is_recognised() {
            return untrack(act);
        }
        self.0.problem.recognition.write_value().waiting.get_or_insert_default().push(Box::new(act));
    }

    async fn recognise(self) {
        let (recognition, job) = (self.0.problem.recognition, self.job());
        while !self.is_recognised() {
            let question = Recognise { input: job.read_untracked().input.clone() };
            let reply = queries::ask(&question).await;
            if job.read_untracked().input != question.input {
                continue;
            }
            let Some(waiting) = recognition.write_value().waiting.take() else { break };
            // If the worker has failed, the kind stays. The editor's check, which needs the worker too, says why.
            if let Some(kind) = reply.ok().filter(|&kind| kind != job.read_untracked().kind) {
                self.edit(|job| job.kind = kind);
            }
            waiting.into_iter().for_each(untrack);
        }
        recognition.write_value().is_asking = false;
    }
}

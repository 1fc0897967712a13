//! Putting a job on the workbench: from a link, a draft, a run on the server, a stored result or a lesson.

use boxwise_core::{Job, Outcome};
use boxwise_state::route::Route;
use boxwise_state::stored::{Draft, Link, Venue, View};
use boxwise_state::{Phase, Source, Stored};
use leptos::prelude::*;

use super::draft::OwnDraft;
use super::{Mode, Workbench};
use crate::platform::{api, browser, host};
use crate::widgets::notice;

fn titled(title: String) -> View {
    View { title, ..View::default() }
}

impl Workbench {
    /// Lets go of the job, its run and any lesson, so that the window can show something else.
    pub fn close(self) {
        self.detach();
        self.0.guide.set(None);
        self.0.mode.set(Mode::Closed);
    }

    /// Opens a link, as a new entry of the history.
    pub fn visit(self, link: Link) {
        browser::set_route(&Route::Job(link.encode()), true);
        self.open_link(link);
    }

    /// Opens a link's comparison, or else runs its job.
    pub fn open_link(self, Link { job, view }: Link) {
        let is_comparison = view.comparison.is_some();
        self.load(job.clone(), view);
        if is_comparison { self.0.mode.set(Mode::Compare) } else { self.run_here(job, false) }
    }

    /// Opens a stored draft, with its run if the server still has that. `text` is the draft as it is stored.
    pub async fn open_draft(self, id: String, Draft { title, job, venue, run, .. }: Draft, text: String) {
        self.load(job, titled(title));
        self.venue().set(if host::has_server() { venue } else { Venue::Browser });
        self.0.draft.set_value(Some(OwnDraft { id, text }));
        let epoch = self.epoch();
        if let Some(run) = run
            && let Ok(job) = api::job_of(&run).await
            && self.epoch() == epoch
        {
            self.0.problem.subject.set(job);
            self.attach(run);
        }
    }

    /// Opens a run on the server.
    pub fn open_run(self, id: String, job: Job) {
        let title = super::run::record_of(&id).map(|record| record.title);
        self.load(job, titled(title.unwrap_or_default()));
        self.venue().set(Venue::Server);
        self.attach(id);
    }

    /// Opens a job as a new draft, with an entry of its own in the history.
    pub fn open_as_draft(self, job: Job, view: View) {
        browser::set_route(&Route::Home, true);
        self.load(job, view);
        self.adopt_equal_draft();
        self.save_draft();
    }

    /// Shows the result that came with the loaded job, and gets its trace from the server's `run` or from a re-run.
    pub fn show_stored(self, outcome: Option<Outcome>, source: Source, run: Option<String>) {
        let job = self.job().get_untracked();
        let Some(outcome) = outcome else { return self.run_here(job, false) };
        let stored = Stored { outcome, source, shown: true };
        match run {
            Some(run) => self.attach(run),
            None if stored.is_quick() => self.run_here(stored.retracing(&job), false),
            None => {}
        }
        self.0.run.stored.set(Some(stored));
    }

    /// Shows a lesson's job in a view. With `may_keep`, a finished run of that job stays, and this says whether it did.
    pub fn set_up(self, job: &Job, view: View, may_keep: bool) -> bool {
        let is_same = [self.job(), self.subject()].iter().all(|own| *own.read_untracked() == *job);
        // A run that can be steered may have been steered since, and so no longer be the job's own.
        let is_final = self.recording().with_untracked(|run| run.phase == Phase::Finished && !run.is_steerable());
        let is_kept = may_keep && is_same && is_final;
        if is_kept {
            self.stop_playing();
            self.restore(view);
        } else {
            self.place(job.clone(), view);
            self.venue().set(Venue::Browser);
            self.run_here(job.clone(), false);
        }
        is_kept
    }

    /// Shows a job in a view, without a run, and leaves any lesson.
    pub fn load(self, job: Job, view: View) {
        self.0.guide.set(None);
        self.place(job, view);
    }

    fn place(self, job: Job, mut view: View) {
        self.detach();
        if view.title.is_empty() {
            view.title = job.name.clone().unwrap_or_else(|| "Untitled".to_owned());
        }
        if !self.is_lane() {
            notice::set(None);
        }
        let is_by_hand = view.hand.is_some() && (self.features().kind)(job.kind).can_take_over;
        self.0.draft.set_value(None);
        self.0.run.stored.set(None);
        self.0.problem.replace(job);
        self.restore(view);
        self.0.mode.set(if is_by_hand { Mode::ByHand } else { Mode::Solve });
    }
}

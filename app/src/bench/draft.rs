//! Edits, each of which is stored at once.
//!
//! A tab's address names its draft, so a reload finds it again and other tabs keep their own.

use boxwise_core::Job;
use boxwise_state::Phase;
use boxwise_state::route::Route;
use boxwise_state::stored::Draft;
use leptos::prelude::*;

use super::Bench;
use crate::{browser, host};

const NOT_KEPT: &str = "This draft will not survive a reload: the browser's storage is full or blocked. \
                        Save it with Export, or delete old drafts on the home page.";

impl Bench {
    /// Changes the job in the editor.
    pub fn edit(self, change: impl FnOnce(&mut Job)) {
        self.job.update(change);
        self.save_draft();
    }

    /// Lets the views show the editor's job, unless they show a run or a stored result.
    pub fn preview(self) {
        let job = self.job.get_untracked();
        let is_free = self.phase.get_untracked() == Phase::Idle && self.stored.read_untracked().is_none();
        if is_free && *self.subject.read_untracked() != job {
            self.subject.set(job);
        }
    }

    /// Whether the job is a draft, and not an unchanged example, link or run.
    pub(super) fn has_draft(self) -> bool {
        self.backstage.read_value().draft.is_some()
    }

    /// Takes over a stored draft that equals this one, so that opening a file again and again does not fill the storage.
    pub(super) fn adopt_twin(self) {
        let is_twin =
            |draft: &Draft| draft.job == *self.job.read_untracked() && draft.title == *self.title.read_untracked();
        let twin = browser::records(Draft::PREFIX, Draft::read).into_iter().find(|(_, draft)| is_twin(draft));
        if let Some((id, _)) = twin
            && let Some(text) = browser::load(&format!("{}{id}", Draft::PREFIX))
        {
            browser::set_route(&Route::Draft(id.clone()), false);
            self.backstage.write_value().draft = Some((id, text));
        }
    }

    /// Stores the title and job as this tab's draft.
    pub fn save_draft(self) {
        if self.backstage.read_value().is_lane || host::is_embedded() {
            return;
        }
        let text = Draft {
            title: self.title.get_untracked(),
            job: self.job.get_untracked(),
            venue: self.venue.get_untracked(),
            run: self.remote.get_untracked().map(|run| run.id),
            saved: browser::now(),
        }
        .write();
        let key = |id: &str| format!("{}{id}", Draft::PREFIX);
        // If another tab has changed the same draft, each keeps its own from here on.
        let ours = self.backstage.read_value().draft.clone();
        let kept = ours.filter(|(id, last)| browser::load(&key(id)).is_none_or(|stored| stored == *last));
        let id = kept.as_ref().map_or_else(browser::fresh_id, |(id, _)| id.clone());
        if !browser::store(&key(&id), &text) {
            return self.notice.set(Some(NOT_KEPT.to_owned()));
        }
        // In a lesson the address stays the step's, and the draft is listed on the home page.
        if kept.is_none() && !untrack(|| self.course.is_open()) {
            browser::set_route(&Route::Draft(id.clone()), false);
        }
        self.backstage.write_value().draft = Some((id, text));
    }
}

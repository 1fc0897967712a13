//! Edits, each of which is stored at once.
//!
//! A tab's address names its draft, so a reload finds it again and other tabs keep their own.

use boxwise_state::route::Route;
use boxwise_state::stored::Draft;
use leptos::prelude::*;

use super::Workbench;
use crate::platform::{browser, host};
use crate::widgets::notice;

const NOT_KEPT: &str = "This draft will not survive a reload: the browser's storage is full or blocked. \
                        Save it with Export, or delete old drafts on the home page.";

/// The draft under which this tab stores its edits.
#[derive(Clone)]
pub(super) struct OwnDraft {
    pub(super) id: String,
    /// What this tab last stored there, by which a change from another tab is noticed.
    pub(super) text: String,
}

impl Workbench {
    /// Whether the job is a draft, and not an unchanged example, link or run.
    pub(super) fn has_draft(self) -> bool {
        self.0.draft.read_value().is_some()
    }

    /// Takes over a stored draft that equals this one, so that opening a file again and again does not fill the storage.
    pub(super) fn adopt_equal_draft(self) {
        let is_equal =
            |draft: &Draft| draft.job == *self.job().read_untracked() && draft.title == *self.title().read_untracked();
        let equal = browser::records(Draft::PREFIX, Draft::read).into_iter().find(|(_, draft)| is_equal(draft));
        if let Some((id, _)) = equal
            && let Some(text) = browser::load(&format!("{}{id}", Draft::PREFIX))
        {
            browser::set_route(&Route::Draft(id.clone()), false);
            self.0.draft.set_value(Some(OwnDraft { id, text }));
        }
    }

    /// Stores the title and job as this tab's draft.
    pub fn save_draft(self) {
        if self.is_lane() || host::is_embedded() {
            return;
        }
        let text = Draft {
            title: self.title().get_untracked(),
            job: self.job().get_untracked(),
            venue: self.venue().get_untracked(),
            run: untrack(|| self.remote_run()).map(|run| run.id),
            saved: browser::now(),
        }
        .write();
        let key = |id: &str| format!("{}{id}", Draft::PREFIX);
        // If another tab has changed the same draft, each keeps its own from here on.
        let ours = self.0.draft.read_value().clone();
        let kept = ours.filter(|ours| browser::load(&key(&ours.id)).is_none_or(|stored| stored == ours.text));
        let id = kept.as_ref().map_or_else(browser::fresh_id, |kept| kept.id.clone());
        if !browser::store(&key(&id), &text) {
            return notice::show(NOT_KEPT);
        }
        // In a lesson the address stays the step's, and the draft is listed on the home page.
        if kept.is_none() && !untrack(|| self.is_in_lesson()) {
            browser::set_route(&Route::Draft(id.clone()), false);
        }
        self.0.draft.set_value(Some(OwnDraft { id, text }));
    }
}

//! The bench's part in a comparison.
//!
//! Each strategy runs on a *lane*: a bench of its own, which every view can show. The page's bench keeps the problem,
//! the comparison, and the timeline that the lanes follow.

use boxwise_core::Job;
use boxwise_state::compare::Comparison;
use boxwise_state::route::Route;
use boxwise_state::stored::{Link, View};
use leptos::prelude::*;

use super::{Bench, Page};
use crate::browser;

impl Bench {
    /// An empty bench that keeps no draft, and so leaves the address alone.
    pub fn lane() -> Self {
        let lane = Self::new();
        lane.backstage.write_value().is_lane = true;
        lane
    }

    /// Whether it is a lane, and not the page's own bench.
    pub fn is_lane(self) -> bool {
        self.backstage.read_value().is_lane
    }

    /// Gives a lane a job, ready to run.
    pub fn seat(self, job: Job) {
        self.load(job, View::default());
    }

    /// Ends a lane's run, and frees its trace and its worker.
    pub fn vacate(self) {
        self.detach();
        self.backstage.write_value().worker = None;
    }

    /// Goes from the workbench to a comparison of its job.
    pub fn compare(self) {
        let (job, title) = (self.job.get_untracked(), self.title.get_untracked());
        self.visit(Link { view: View { title, comparison: Some(Comparison::of(&job)), ..View::default() }, job });
    }

    /// Opens a link, as a new entry of the history.
    pub fn visit(self, link: Link) {
        browser::set_route(&Route::Job(link.encode()), true);
        self.open_link(link);
    }

    /// Opens a link's comparison, or else runs its job.
    pub(super) fn open_link(self, Link { job, mut view }: Link) {
        let comparison = view.comparison.take().map(|comparison| comparison.checked(job.kind));
        self.load(job.clone(), view);
        match comparison {
            Some(comparison) => {
                self.comparison.set(comparison);
                self.page.set(Page::Compare);
            }
            None => self.run_here(job, false),
        }
    }
}

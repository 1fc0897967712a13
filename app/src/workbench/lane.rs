//! Further workbenches on the same page.
//!
//! A *lane* is a workbench that keeps no draft and leaves the address alone. Every view can show one. Each strategy of
//! a comparison runs on a lane, and the user's own tree in a search by hand is drawn on one.

use boxwise_core::Job;
use boxwise_state::stored::View;
use leptos::prelude::*;

use super::Workbench;
use super::problem::Problem;

/// What a workbench is for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// It is the page's own.
    Page,
    /// It is a lane with a job of its own.
    Lane,
    /// It is a lane that shows another run of this workbench's job.
    TwinOf(Workbench),
}

impl Workbench {
    /// A new lane, without a job. Like any workbench it is never freed, so make it once, in a feature's state.
    pub fn new_lane(self) -> Self {
        Self::with_parts(self.features(), Role::Lane, Problem::new())
    }

    /// A new lane that always has this workbench's job and title.
    pub fn new_twin(self) -> Self {
        Self::with_parts(self.features(), Role::TwinOf(self), self.0.problem)
    }

    /// Whether it is a lane, and not the page's own workbench.
    pub fn is_lane(self) -> bool {
        !matches!(self.0.role, Role::Page)
    }

    /// The workbench of which this is a twin.
    pub fn original(self) -> Option<Self> {
        if let Role::TwinOf(original) = self.0.role { Some(original) } else { None }
    }

    /// The lanes that the timeline spans on the Compare page.
    pub fn lanes(self) -> RwSignal<Vec<Self>> {
        self.0.lanes
    }

    /// Gives a lane a job, ready to run.
    pub fn assign(self, job: Job) {
        self.load(job, View::default());
    }

    /// Ends a lane's run, and frees its trace and its worker.
    pub fn release(self) {
        self.detach();
        self.command(|controller, _| Vec::from_iter(controller.end_worker()));
    }
}

//! The Compare page's state, and what keeps the lanes and the address in step with the comparison.

use boxwise_core::{Job, Settings};
use boxwise_state::Phase;
use boxwise_state::compare::{Comparison, MAX_STRATEGIES, Tab};
use boxwise_state::route::Route;
use boxwise_state::run::Control;
use boxwise_state::stored::{Link, View};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::queue::Queue;
use crate::platform::browser;
use crate::workbench::{FeatureState, Workbench};

/// Milliseconds for which the address waits for further changes. Writing it compresses every model of the batch.
const SETTLE: i32 = 150;

/// The state of the Compare page.
#[derive(Clone, Copy)]
pub struct CompareState {
    /// The page's own workbench, which has the problem, the timeline and the lanes in use.
    pub(super) workbench: Workbench,
    /// What is compared.
    pub(super) comparison: RwSignal<Comparison>,
    /// The half that is shown.
    pub(super) tab: Memo<Tab>,
    /// What each strategy is called.
    pub(super) titles: Memo<Vec<String>>,
    /// The strategy that is being edited.
    pub(super) edited: RwSignal<Option<usize>>,
    /// A lane that never runs, on which the settings panel edits that strategy.
    pub(super) form_lane: Workbench,
    /// The batch's runs.
    pub(super) queue: Queue,
    /// Whether the lanes that have not had their turn are held back.
    pub(super) is_halted: RwSignal<bool>,
    /// Every lane, in use or not.
    pool: [Workbench; MAX_STRATEGIES],
    /// Each strategy's job.
    jobs: Memo<Vec<Job>>,
}

impl FeatureState for CompareState {
    /// The effects that this starts are at work whenever the workbench shows the Compare page.
    fn new(workbench: Workbench) -> Self {
        let comparison = RwSignal::<Comparison>::default();
        let jobs = move |_: Option<&_>| match workbench.is_comparing() {
            true => comparison.read().jobs(&workbench.subject().read()),
            false => Vec::new(),
        };
        let titles = |comparison: &Comparison| (0..comparison.strategies.len()).map(|i| comparison.title(i)).collect();
        let state = Self {
            workbench,
            comparison,
            tab: Memo::new(move |_| comparison.read().tab),
            titles: Memo::new(move |_| comparison.with(titles)),
            edited: RwSignal::default(),
            form_lane: workbench.new_lane(),
            queue: Queue::new(workbench, comparison),
            is_halted: RwSignal::default(),
            pool: std::array::from_fn(|_| workbench.new_lane()),
            jobs: Memo::new(jobs),
        };
        Effect::new(move |_| {
            let jobs = state.jobs.get();
            untrack(|| state.assign_lanes(jobs));
        });
        Effect::new(move |_| state.run_next());
        state.pool.into_iter().for_each(|lane| state.tie_to_page(lane));
        state.keep_address();
        state
    }

    fn restore(&self, view: &View) {
        if let Some(comparison) = &view.comparison {
            self.comparison.set(comparison.clone().checked(self.workbench.kind()));
        }
    }

    fn store(&self, view: &mut View) {
        view.comparison = Some(self.comparison.get());
    }
}

impl CompareState {
    /// Gives each job a lane. One that has already run it keeps its result.
    fn assign_lanes(self, jobs: Vec<Job>) {
        let mut free = self.pool.to_vec();
        let mut claim = |job: &Job| {
            let at = free.iter().position(|lane| lane.phase() != Phase::Idle && *lane.subject().read() == *job)?;
            Some(free.remove(at))
        };
        let claimed: Vec<_> = jobs.iter().map(&mut claim).collect();
        free.iter().for_each(|lane| lane.release());
        let assign =
            |(job, lane): (Job, Option<Workbench>)| lane.or_else(|| free.pop().inspect(|lane| lane.assign(job)));
        self.workbench.lanes().set(jobs.into_iter().zip(claimed).filter_map(assign).collect());
        self.is_halted.set(false);
        self.edited.set(None);
    }

    /// Starts the first lane that waits. They run one at a time, so that none is slowed by another.
    fn run_next(self) {
        let lanes = self.workbench.lanes().get();
        let phases: Vec<_> = lanes.iter().map(|lane| lane.recording().read().phase).collect();
        let is_free = !self.is_halted.get() && self.tab.get() == Tab::Side && !phases.iter().any(|p| p.is_live());
        if let Some(next) = phases.iter().position(|&phase| phase == Phase::Idle).filter(|_| is_free) {
            untrack(|| lanes[next].run());
        }
    }

    /// Ties a lane to the page's timeline, and lets only one lane have a selection.
    fn tie_to_page(self, lane: Workbench) {
        Effect::new(move |_| {
            let cursor = self.workbench.cursor().get();
            if lane.cursor().get() != cursor {
                lane.set_cursor(cursor);
            }
        });
        Effect::new(move |_| {
            if lane.selection().get().is_some() {
                let others = self.pool.into_iter().filter(|other| other.selection() != lane.selection());
                others.for_each(|other| other.selection().set(None));
            }
        });
        // Escape clears the selection of the page's workbench.
        Effect::new(move |_| {
            self.workbench.selection().track();
            lane.selection().set(None);
        });
    }

    /// Keeps the comparison's link in the address bar, so that a reload finds it again.
    fn keep_address(self) {
        let (workbench, changes) = (self.workbench, StoredValue::new(0_u64));
        Effect::new(move |was_comparing: Option<bool>| {
            self.comparison.track();
            workbench.title().track();
            changes.update_value(|changes| *changes += 1);
            let (is_comparing, change) = (workbench.is_comparing(), changes.get_value());
            // The address by which the page was opened stays until something changes.
            if is_comparing && was_comparing == Some(true) {
                spawn_local(async move {
                    browser::sleep(SETTLE).await;
                    if changes.get_value() == change && untrack(|| workbench.is_comparing()) {
                        let link = untrack(|| Link { job: workbench.subject().get(), view: workbench.view() });
                        browser::set_route(&Route::Job(link.encode()), false);
                    }
                });
            }
            is_comparing
        });
    }

    /// Changes the comparison, and cancels the batch's runs for which it has no more use.
    pub(super) fn change(self, change: impl FnOnce(&mut Comparison)) {
        self.comparison.update(|comparison| comparison.change(change));
        self.queue.cancel_orphans();
    }

    /// Shows one half of the page. An empty batch starts with the comparison's own problem.
    pub(super) fn show(self, tab: Tab) {
        let (job, title) = (self.workbench.subject().get(), self.workbench.title().get());
        let Settings { height, initial_loup, .. } = job.settings;
        self.workbench.stop_playing();
        self.change(|comparison| {
            comparison.tab = tab;
            if tab == Tab::Batch && comparison.batch.is_empty() {
                let settings = Settings { height, initial_loup, ..Settings::default() };
                let _ = comparison.add(&title, Job { settings, ..job });
            }
        });
    }

    /// Runs the half that is shown.
    pub(super) fn run(self) {
        if self.tab.get() == Tab::Batch {
            return self.queue.submit();
        }
        self.workbench.seek(None);
        self.pool.into_iter().for_each(Workbench::release);
        self.assign_lanes(self.jobs.get());
    }

    /// Whether there is anything to stop in the half that is shown.
    pub(super) fn can_stop(self) -> bool {
        match self.tab.get() {
            Tab::Side => self.workbench.lanes().get().iter().any(|lane| lane.phase().is_live()),
            Tab::Batch => self.queue.can_stop(),
        }
    }

    /// Stops the half that is shown.
    pub(super) fn stop(self) {
        if self.tab.get() == Tab::Batch {
            return self.queue.stop();
        }
        self.is_halted.set(true);
        self.pool.into_iter().filter(|lane| lane.phase().is_live()).for_each(|lane| lane.control(Control::Stop));
    }
}

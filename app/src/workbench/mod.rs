//! The open job, its run and the timeline, as signals that every view shares.
//!
//! [`problem`] holds the job, [`draft`] stores its edits, and [`load`] puts another in its place. [`run`] carries out
//! what the run's controller decides, and [`playback`] moves the timeline. A [`lane`] is a further workbench on the
//! same page. Features are reached through the entry points of [`feature`], and keep their own signals in [`states`].

mod draft;
pub mod feature;
mod lane;
mod lazy;
mod load;
mod playback;
mod problem;
mod run;
mod states;
pub mod views;

use std::ops::Deref;

use boxwise_state::Selection;
use boxwise_state::route::Route;
use feature::{Features, KindEntry, KindViews};
use leptos::prelude::*;
pub use states::FeatureState;

/// The page on which the open job is shown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    /// None: the window shows something else.
    #[default]
    Closed,
    /// The workbench's own page.
    Solve,
    /// The page that compares strategies.
    Compare,
    /// The page of a search by hand.
    ByHand,
}

/// What the step of an open lesson asks of the workbench.
#[derive(Clone, PartialEq)]
pub struct Guide {
    /// The step's address.
    pub route: Route,
    /// The panels that it shows; none while the student explores the whole workbench.
    pub panels: Option<Vec<&'static str>>,
    /// Whether it waits for a prediction.
    pub is_asking: bool,
}

/// A handle to the state of one job and its run. That state lives as long as the page, so timers and requests may
/// always use it. Methods that read it are reactive.
#[derive(Clone, Copy)]
pub struct Workbench(&'static Parts);

struct Parts {
    features: &'static Features,
    role: lane::Role,
    /// Owns the signals of the features' states.
    owner: Owner,
    problem: problem::Problem,
    draft: StoredValue<Option<draft::OwnDraft>>,
    run: run::Run,
    playback: playback::Playback,
    mode: RwSignal<Mode>,
    selection: RwSignal<Option<Selection>>,
    lanes: RwSignal<Vec<Workbench>>,
    guide: RwSignal<Option<Signal<Option<Guide>>>>,
    states: StoredValue<states::States, LocalStorage>,
}

impl Workbench {
    /// The page's own workbench, without a job.
    pub fn new(features: &'static Features) -> Self {
        Self::with_parts(features, lane::Role::Page, problem::Problem::new())
    }

    fn with_parts(features: &'static Features, role: lane::Role, problem: problem::Problem) -> Self {
        let workbench = Self(Box::leak(Box::new(Parts {
            features,
            role,
            owner: Owner::current().unwrap_or_default(),
            problem,
            draft: StoredValue::default(),
            run: run::Run::new(),
            playback: playback::Playback::new(),
            mode: RwSignal::default(),
            selection: RwSignal::default(),
            lanes: RwSignal::default(),
            guide: RwSignal::default(),
            states: StoredValue::new_local(states::States::default()),
        })));
        workbench.start_playback();
        workbench
    }

    /// The table of features.
    pub fn features(self) -> &'static Features {
        self.0.features
    }

    /// The table's line for the subject's kind.
    pub fn kind_entry(self) -> &'static KindEntry {
        (self.features().kind)(self.kind())
    }

    /// The table's line for the kind of the job in the editor.
    pub fn edited_entry(self) -> &'static KindEntry {
        (self.features().kind)(self.edited_kind())
    }

    /// The views of the subject's kind, once they are loaded.
    pub fn kind_views(self) -> Option<&'static KindViews> {
        self.kind_entry().views.get()
    }

    /// The page on which the job is shown.
    pub fn mode(self) -> Mode {
        self.0.mode.get()
    }

    /// Whether the Compare page fills the window.
    pub fn is_comparing(self) -> bool {
        self.mode() == Mode::Compare
    }

    /// What is picked in the run's trace or its answer.
    pub fn selection(self) -> RwSignal<Option<Selection>> {
        self.0.selection
    }

    /// What the open lesson asks for, if there is one.
    pub fn guide(self) -> Option<Guide> {
        self.0.guide.get()?.get()
    }

    /// Whether a lesson is open.
    pub fn is_in_lesson(self) -> bool {
        self.0.guide.read().is_some()
    }

    /// Lets a lesson guide the workbench, until another job is loaded.
    pub fn follow_guide(self, guide: Signal<Option<Guide>>) {
        self.0.guide.set(Some(guide));
    }
}

/// A signal that only the workbench writes, with the handle through which others read it.
struct Guarded<T: 'static> {
    signal: RwSignal<T>,
    reader: ReadSignal<T>,
}

impl<T: Send + Sync> Guarded<T> {
    fn new(value: T) -> Self {
        let signal = RwSignal::new(value);
        Self { signal, reader: signal.read_only() }
    }
}

impl<T> Clone for Guarded<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Guarded<T> {}

impl<T> Deref for Guarded<T> {
    type Target = RwSignal<T>;

    fn deref(&self) -> &RwSignal<T> {
        &self.signal
    }
}

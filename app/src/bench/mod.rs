//! The open job, its run and the way it is being looked at, as signals that every view shares.
//!
//! [`open`] fills the bench from a route or a file, [`draft`] keeps edits, [`run`] drives runs in the browser,
//! [`remote`] those on the server, [`steer`] steers either, and [`playback`] moves the timeline.
//! In a comparison, each strategy has a [`lane`].

mod draft;
pub mod files;
mod lane;
mod open;
mod playback;
mod remote;
mod run;
mod steer;

use boxwise_core::model::{Model, parse};
use boxwise_core::search::pareto::Objectives;
use boxwise_core::{Job, Kind, Outcome, Settings, Update};
use boxwise_state::compare::Comparison;
use boxwise_state::hand::HandView;
use boxwise_state::inside::InsideView;
use boxwise_state::search::BoxesView;
use boxwise_state::stored::{Venue, View};
use boxwise_state::viewport::Window;
use boxwise_state::{Moment, Phase, Recording, Selection, Stored};
use leptos::prelude::*;
pub use open::gallery;
pub use remote::{Connection, RemoteRun};

use crate::api::Stream;
use crate::bay::Quay;
use crate::front::Helm;
use crate::lesson::Course;
use crate::stage::{self, Stage};
use crate::worker::Worker;

/// What fills the window.
#[derive(Clone, PartialEq, Eq)]
pub enum Page {
    /// The gallery.
    Home,
    /// Nothing yet: a link, a run or an example is being fetched.
    Loading,
    /// The workbench.
    Workbench,
    /// Several strategies, compared.
    Compare,
    /// A lab, by its name and perhaps its state.
    Lab(String),
    /// Why an address could not be opened.
    Missing(String),
}

/// What is not shown, and so is no signal.
#[derive(Default)]
struct Backstage {
    /// Kept between runs, because loading the solver takes longer than most of them.
    worker: Option<Worker>,
    stream: Option<Stream>,
    /// Updates that wait for the next repaint.
    pending: Vec<Update>,
    /// Counts updates.
    received: u64,
    /// Counts runs and visits, so that a late reply to an earlier one is recognised.
    epoch: u64,
    /// The id of the last event that the server has sent.
    last_event: Option<String>,
    /// This tab's draft: its id, and the text that was last stored under it.
    draft: Option<(String, String)>,
    /// Whether this bench is one strategy's in a comparison.
    is_lane: bool,
}

/// The workbench's state. It lives as long as the page, so timers and requests may always use it.
#[derive(Clone, Copy)]
pub struct Bench {
    /// What fills the window.
    pub page: RwSignal<Page>,
    /// A message about something that has just failed.
    pub notice: RwSignal<Option<String>>,
    /// The job's title.
    pub title: RwSignal<String>,
    /// The job in the editor. Change it with [`Bench::edit`].
    pub job: RwSignal<Job>,
    /// Where the next run takes place.
    pub venue: RwSignal<Venue>,
    /// The job that the views show: that of the run, or the editor's while there is none.
    pub subject: RwSignal<Job>,
    /// The subject's kind.
    pub kind: Memo<Kind>,
    /// The subject's model as its search sees it, if it is one.
    pub model: Memo<Option<Model>>,
    /// What the run has reported.
    pub recording: RwSignal<Recording>,
    /// Where the run stands.
    pub phase: Memo<Phase>,
    /// Whether the worker has been told to stop.
    pub stopping: RwSignal<bool>,
    /// The run, if it is on the server.
    pub remote: RwSignal<Option<RemoteRun>>,
    /// How the page stands with the server about that run.
    pub connection: RwSignal<Connection>,
    /// The result that came with a link or a file.
    pub stored: RwSignal<Option<Stored>>,
    /// The timeline's position in steps; none at its end, where it stays as the run goes on.
    pub cursor: RwSignal<Option<f64>>,
    /// Whether the timeline is playing.
    pub playing: RwSignal<bool>,
    /// Steps per second, if the user has chosen.
    pub speed: RwSignal<Option<f64>>,
    /// What the Compare page compares.
    pub comparison: RwSignal<Comparison>,
    /// The bench of each of its strategies.
    pub lanes: RwSignal<Vec<Bench>>,
    /// What is picked in a search.
    pub selection: RwSignal<Option<Selection>>,
    /// The part of the search tree in view.
    pub tree: RwSignal<Option<Window>>,
    /// The boxes' view.
    pub boxes: RwSignal<BoxesView>,
    /// The user's moves, while they have taken the search over.
    pub hand: RwSignal<Option<HandView>>,
    /// What is open in the node in focus.
    pub inside: RwSignal<Option<InsideView>>,
    /// What the views of a bay share.
    pub quay: Quay,
    /// What the views of a front share.
    pub helm: Helm,
    /// The lesson that is being taken, if any.
    pub course: Course,
    backstage: StoredValue<Backstage, LocalStorage>,
}

impl Bench {
    /// An empty bench.
    pub fn new() -> Self {
        let job = Job { kind: Kind::Solve, input: String::new(), name: None, settings: Settings::default() };
        let (subject, recording) = (RwSignal::new(job.clone()), RwSignal::<Recording>::default());
        let model = move |_: Option<&_>| {
            subject.with(|job| match job.kind {
                Kind::Bay => None,
                Kind::Pareto => Some(Objectives::of(&parse(&job.input).ok()?).ok()?.system()),
                Kind::Solve | Kind::Optimize => parse(&job.input).ok(),
            })
        };
        let (job, stored) = (RwSignal::new(job), RwSignal::default());
        let bench = Self {
            page: RwSignal::new(Page::Loading),
            notice: RwSignal::default(),
            title: RwSignal::default(),
            job,
            venue: RwSignal::default(),
            subject,
            kind: Memo::new(move |_| subject.read().kind),
            model: Memo::new_with_compare(model, |_, _| true),
            recording,
            phase: Memo::new(move |_| recording.read().phase),
            stopping: RwSignal::default(),
            remote: RwSignal::default(),
            connection: RwSignal::default(),
            stored,
            cursor: RwSignal::default(),
            playing: RwSignal::default(),
            speed: RwSignal::default(),
            comparison: RwSignal::default(),
            lanes: RwSignal::default(),
            selection: RwSignal::default(),
            tree: RwSignal::default(),
            boxes: RwSignal::default(),
            hand: RwSignal::default(),
            inside: RwSignal::default(),
            helm: Helm::new(subject),
            quay: Quay::new(job, subject, recording, stored),
            course: Course::default(),
            backstage: StoredValue::new_local(Backstage::default()),
        };
        bench.start_playback();
        bench
    }

    /// The stage of the job that the views show.
    pub fn stage(self) -> &'static Stage {
        if self.is_comparing() { crate::compare::stage(self.kind.get()) } else { stage::of(self.kind.get()) }
    }

    /// Whether the Compare page fills the window.
    pub fn is_comparing(self) -> bool {
        *self.page.read() == Page::Compare
    }

    /// The timeline's length.
    pub fn length(self) -> usize {
        (self.stage().length)(self)
    }

    /// The timeline's position.
    pub fn moment(self) -> Moment {
        Moment::new(self.cursor.get(), self.length())
    }

    /// Reads the outcome to be shown: the stored one, or else the run's.
    pub fn with_outcome<T>(self, read: impl FnOnce(Option<&Outcome>) -> T) -> T {
        let (stored, recording) = (self.stored.read(), self.recording.read());
        read(stored.as_ref().filter(|stored| stored.shown).map(|stored| &stored.outcome).or(recording.outcome.as_ref()))
    }

    /// Whether the editor has moved on from the job that the views show.
    pub fn is_stale(self) -> bool {
        (self.phase.get() != Phase::Idle || self.stored.read().is_some()) && *self.job.read() != *self.subject.read()
    }

    /// The way the run is being looked at, to be saved.
    pub fn view(self) -> View {
        View {
            title: self.title.get(),
            cursor: self.cursor.get(),
            selection: self.selection.get(),
            tree: self.tree.get(),
            comparison: self.is_comparing().then(|| self.comparison.get()),
            boxes: self.boxes.get(),
            hand: self.hand.get(),
            inside: self.inside.get(),
            bay: self.quay.view.get(),
            front: self.helm.view.get(),
            ..View::default()
        }
    }

    fn restore(self, view: View) {
        self.title.set(view.title);
        self.cursor.set(view.cursor);
        self.selection.set(view.selection);
        self.tree.set(view.tree);
        self.boxes.set(view.boxes);
        self.hand.set(view.hand);
        self.inside.set(view.inside);
        self.quay.restore(view.bay);
        self.helm.restore(view.front);
    }

    /// Forgets what belongs to the last run's trace, and keeps the user's other choices.
    fn rewind(self) {
        let view = untrack(|| self.view());
        let boxes = BoxesView { window: None, ..view.boxes };
        self.restore(View { title: view.title, boxes, ..View::default() });
    }

    /// A name for a saved file: the title as a slug, and an ending.
    pub fn file_name(self, ending: &str) -> String {
        let title = self.title.get_untracked().to_lowercase();
        let words: Vec<_> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        format!("{}{ending}", if words.is_empty() { "boxwise".to_owned() } else { words.join("-") })
    }

    /// A number that changes with each run and each visit, by which a late reply is recognised.
    pub fn epoch(self) -> u64 {
        self.backstage.read_value().epoch
    }
}

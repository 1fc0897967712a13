//! The entry points of features: all that the shell and the workbench know of them.
//!
//! A feature exports one static of function pointers, and the shell's table holds it behind a [`Lazy`]. Nothing else
//! reaches the feature's code, so the download can leave that code out until it is needed.

use boxwise_core::{Job, Kind, Outcome};
use boxwise_state::Words;
use boxwise_state::editor::Check;
use boxwise_state::help::Topic;
use boxwise_state::stored::Lab;
use leptos::prelude::{AnyView, Signal};
use web_sys::{Element, File};

use super::Workbench;
pub use super::lazy::{Lazy, Pending};

/// The table of features.
pub struct Features {
    /// The line of a kind of job.
    pub kind: fn(Kind) -> &'static KindEntry,
    /// The inside of a search's node.
    pub inside: Lazy<Part>,
    /// The page that compares strategies.
    pub compare: Lazy<JobPage>,
    /// The page of a search by hand.
    pub hand: Lazy<JobPage>,
    /// The lessons.
    pub lessons: Lazy<Lessons>,
    /// The labs.
    pub labs: Lazy<Labs>,
    /// The reference, which opens on the topic that the signal gives.
    pub help: Lazy<fn(Signal<Topic>) -> AnyView>,
    /// Makes the gallery again, in its element.
    pub gallery: Lazy<fn(Element) -> Pending<()>>,
}

/// What is known of a kind of job before its views are loaded.
pub struct KindEntry {
    /// The editor's heading.
    pub input: &'static str,
    /// Whether the input is a model, which the editor colours as Minibex.
    pub is_model: bool,
    /// The extension of a saved input.
    pub extension: &'static str,
    /// The part of the reference that describes the input.
    pub help: Topic,
    /// What the timeline counts, in the singular.
    pub step: &'static str,
    /// By default the timeline plays a step a second, or faster if it would otherwise take more seconds than this.
    pub max_play_seconds: f64,
    /// Whether the user can take the search over.
    pub can_take_over: bool,
    /// Its views.
    pub views: &'static Lazy<KindViews>,
}

/// Builds a part of the page.
pub type Part = fn(Workbench) -> AnyView;

/// The parts of the workbench that depend on the kind of job. Functions of a [`Workbench`] are reactive.
pub struct KindViews {
    /// Reads any input without solving it.
    pub check: fn(Job) -> Pending<Check>,
    /// The same for the workbench's subject; none until it has been read. The other views are ready when this is.
    pub subject_check: fn(Workbench) -> Option<Check>,
    /// The controls under the editor.
    pub settings: Part,
    /// The panels in the middle.
    pub panels: Part,
    /// The panels on the right.
    pub inspector: Part,
    /// What is drawn behind the timeline's slider, from step 0 at its left edge to the last at its right.
    pub track: Part,
    /// The timeline's length in steps.
    pub length: fn(Workbench) -> usize,
    /// An outcome in words; none if it does not fit the subject.
    pub words: fn(Workbench, &Outcome) -> Option<Words>,
    /// How a run without an outcome stands: the nodes so far, and a sentence in lower case.
    pub progress: fn(Workbench) -> Option<(u64, String)>,
    /// An outcome's table as CSV, if it has one.
    pub table: fn(&Outcome) -> Option<String>,
}

/// A page that shows the open job in place of the workbench's own page.
pub struct JobPage {
    /// Goes there from the workbench, as a new entry of the history.
    pub enter: fn(Workbench),
    /// The page.
    pub view: Part,
    /// Takes the files that are dropped on it. Without this they are opened, as on any other page.
    pub take_files: Option<fn(Workbench, Vec<File>)>,
}

/// Starts a lesson that has been fetched, at a step counted from 0.
pub type BeginLesson = Box<dyn FnOnce(Workbench, usize)>;

/// The entry points of lessons.
pub struct Lessons {
    /// Fetches the lesson that an address names or carries.
    pub fetch: fn(String) -> Pending<Result<BeginLesson, String>>,
    /// Opens the text of a lesson's file.
    pub open_text: fn(Workbench, String) -> Pending<Result<(), String>>,
    /// The card with the step's text and question.
    pub card: Part,
    /// What the step shows in place of the workbench's figures, if anything.
    pub figure: Part,
    /// Reveals the step's answer, or else goes to the next step.
    pub advance: fn(Workbench),
    /// Hides the answer again, or else goes to the step before.
    pub retreat: fn(Workbench),
}

/// The entry points of labs.
pub struct Labs {
    /// The page of the lab that an address names, or why there is no such lab.
    pub page: fn(&str) -> Result<AnyView, String>,
    /// One lab without a page around it, for a lesson.
    pub alone: fn(Lab) -> AnyView,
}

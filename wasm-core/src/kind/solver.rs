//! The one trait that a kind implements.

use std::io::{self, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Declared, Job};
use crate::search::Usage;
use crate::{InputError, Progress};

/// A job being solved, and the words for its answer.
///
/// A solver has no clock and no I/O. The drivers check its settings' rules, keep `timeout` and `max_nodes`, and turn
/// its types into JSON. Its events and its answer may not depend on how its work is cut into steps.
pub trait Solver: Sized + 'static {
    /// Declared with [`declare_settings!`](crate::declare_settings).
    type Settings: Declared;
    /// Something that happened in a traced run.
    type Event: Serialize;
    /// An object with `kind`, `status` and the kind's own fields. The drivers add the [`Totals`](super::Totals).
    type Answer: Serialize + DeserializeOwned;
    /// What it needs, besides its job, to go on in another process. Users store it, so it must carry a version.
    type Checkpoint: Serialize + DeserializeOwned;

    /// Reads the input, and takes up the `saved` state if there is one. It solves nothing yet.
    fn start(job: Job<Self::Settings>, traced: bool, saved: Option<Self::Checkpoint>) -> Result<Self, InputError>;

    /// Explores up to `budget` nodes, which is at least one. If it is traced, it appends what happened to `events`.
    fn step(&mut self, budget: u64, events: &mut Vec<Self::Event>);

    /// Whether it has nothing left to do, or no memory left to do it in.
    fn is_finished(&self) -> bool;

    /// Nodes explored so far.
    fn nodes(&self) -> u64;

    /// The totals so far, cheaply.
    fn progress(&self) -> Progress;

    /// The answer so far. It must hold at any moment, even before the first step.
    fn answer(&self) -> Self::Answer;

    /// Saves its state.
    fn checkpoint(&self) -> Self::Checkpoint;

    /// The seconds after which it is stopped if the job sets no `timeout`.
    fn default_seconds(&self) -> Option<f64> {
        None
    }

    /// What the user should know about the input or the answer.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What each of its operators has cost and achieved.
    fn operators(&self) -> Vec<Usage> {
        Vec::new()
    }

    /// Whether it can be steered, and so is worth keeping when it has finished.
    fn is_steerable(&self) -> bool {
        false
    }

    /// Changes where it works, as a JSON object asks. If it had finished, it may then have more to do.
    fn steer(&mut self, _steering: &str, _events: &mut Vec<Self::Event>) -> Result<(), InputError> {
        Err(InputError::new("a run of this kind cannot be steered", "Start a run with other settings instead."))
    }

    /// Takes the bulk out of a very large answer, and posts it to the page as JSON arrays of moderate size.
    fn post_bulk(_answer: &mut Self::Answer, _post: &dyn Fn(&str)) {}

    /// Whether a run that was saved for one job may go on with the other's input.
    fn is_same_problem(saved: &Job<Self::Settings>, given: &Job<Self::Settings>) -> bool {
        saved.input == given.input
    }

    /// What the server's list of runs and a benchmark keep of an answer.
    fn summary(answer: &Self::Answer) -> Summary;

    /// What is proved, in one line.
    fn headline(answer: &Self::Answer) -> String;

    /// The lines that follow the headline. A long list is cut short unless `list_all` is set.
    fn details(out: &mut dyn Write, answer: &Self::Answer, list_all: bool) -> io::Result<()>;

    /// The JSON schema of each field of an answer, by the field's name. `status` lists its values as `enum`.
    fn answer_schema() -> serde_json::Value;
}

/// The gist of an answer.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// As in its JSON.
    pub status: String,
    /// Whether it gives what was asked.
    pub is_complete: bool,
    /// Whether it is a heuristic's answer, which counts as complete only if the run has ended by itself.
    pub is_heuristic: bool,
    /// On what is optimised.
    pub bounds: Option<(f64, f64)>,
    /// The boxes in it, if it is a set of boxes.
    pub boxes: Option<usize>,
    /// The widest side of those boxes that were left undecided because they were small enough.
    pub undecided_width: f64,
    /// Its length, if it is a plan of moves.
    pub moves: Option<usize>,
}

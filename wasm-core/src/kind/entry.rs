//! A line of the table, and the table as a driver holds it.

use std::io::Read;

use super::live::Outcome;
use super::{Description, FullRun, Job, RawSettings, Solver, Start};
use crate::InputError;

type StartFull = fn(&Job, bool, Option<&mut dyn Read>) -> Result<Box<dyn FullRun>, InputError>;

/// All that a driver knows of a kind.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Its name, files, settings, limits and words.
    pub description: &'static Description,
    /// For the browser's worker.
    pub start_live: Start,
    start_full: StartFull,
    rewrite: fn(&RawSettings) -> Result<RawSettings, InputError>,
    is_same_problem: fn(&Job, &Job) -> bool,
    check_outcome: fn(&str) -> serde_json::Result<()>,
    answer_schema: fn() -> serde_json::Value,
}

/// Makes an [`Entry`](crate::kind::Entry) of a description and a solver's type.
///
/// Where one type serves several kinds, a third argument takes the place of its `start` for this kind alone.
#[doc(hidden)]
#[macro_export]
macro_rules! entry {
    ($description:expr, $solver:ty) => {
        $crate::entry!($description, $solver, <$solver as $crate::kind::Solver>::start)
    };
    ($description:expr, $solver:ty, $construct:expr) => {
        $crate::kind::Entry::new::<$solver>(
            &$description,
            |job| $crate::kind::start_live::<$solver>($construct, job),
            |job, traced, saved| $crate::kind::start_full::<$solver>($construct, job, traced, saved),
        )
    };
}

impl Entry {
    /// Use [`entry!`](crate::entry).
    pub const fn new<S: Solver>(description: &'static Description, start_live: Start, start_full: StartFull) -> Self {
        Self {
            description,
            start_live,
            start_full,
            rewrite: |settings| Ok(RawSettings::of(&settings.read::<S::Settings>()?)),
            is_same_problem: |saved, given| match (saved.typed(), given.typed()) {
                (Ok(saved), Ok(given)) => S::is_same_problem(&saved, &given),
                _ => false,
            },
            check_outcome: |json| serde_json::from_str::<Outcome<S>>(json).map(drop),
            answer_schema: S::answer_schema,
        }
    }

    /// The kind's name.
    pub fn name(&self) -> &'static str {
        self.description.name
    }

    /// Refuses settings that the kind lacks or that have the wrong type, and writes the rest as they are stored.
    /// Their values are checked when a run starts.
    pub fn admit(&self, job: Job) -> Result<Job, InputError> {
        Ok(Job { settings: (self.rewrite)(&job.settings)?, ..job })
    }

    /// Reads a job's input, and solves nothing yet.
    pub fn start(&self, job: &Job, traced: bool) -> Result<Box<dyn FullRun>, InputError> {
        (self.start_full)(job, traced, None)
    }

    /// Goes on from the JSON of a checkpoint. `traced` must be as it was for the run that wrote it.
    pub fn resume(&self, job: &Job, traced: bool, checkpoint: &mut dyn Read) -> Result<Box<dyn FullRun>, InputError> {
        (self.start_full)(job, traced, Some(checkpoint))
    }

    /// See [`Solver::is_same_problem`].
    pub fn is_same_problem(&self, saved: &Job, given: &Job) -> bool {
        (self.is_same_problem)(saved, given)
    }

    /// Whether a text has the form of this solver's outcomes. Nothing is checked of what it claims.
    pub fn check_outcome(&self, json: &str) -> serde_json::Result<()> {
        (self.check_outcome)(json)
    }

    /// See [`Solver::answer_schema`].
    pub fn answer_schema(&self) -> serde_json::Value {
        (self.answer_schema)()
    }
}

/// The kinds that a driver offers, from the most general to the most particular.
#[derive(Clone, Copy)]
pub struct Table(pub &'static [Entry]);

impl Table {
    /// Each kind's description.
    pub fn descriptions(self) -> impl Iterator<Item = &'static Description> {
        self.0.iter().map(|entry| entry.description)
    }

    /// The kind of this name.
    pub fn find(self, name: &str) -> Result<&'static Entry, InputError> {
        let unknown = || InputError::unknown_kind(name, self.0.iter().map(Entry::name));
        self.0.iter().find(|entry| entry.name() == name).ok_or_else(unknown)
    }

    /// The last kind that recognises a text, or else the first, whose reader will say what is wrong with it.
    pub fn recognise(self, text: &str) -> &'static Entry {
        self.0.iter().rfind(|entry| (entry.description.recognises)(text)).unwrap_or(&self.0[0])
    }
}

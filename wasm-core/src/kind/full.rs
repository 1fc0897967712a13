//! A run with its solver's types hidden, and with what native drivers need besides: checkpoints and words.

use std::io::{self, Read, Write};

use super::live::{Driven, Outcome};
use super::{Job, LiveRun, Solver, Summary, Totals};
use crate::{InputError, Progress};

/// A run of any kind that can be saved and spoken of.
pub trait FullRun: LiveRun {
    /// See [`Solver::progress`].
    fn progress(&self) -> Progress;
    /// The answer so far, stamped with the time that the driver has spent on steps.
    fn outcome(&self, seconds: f64) -> Box<dyn AnyOutcome>;
    /// Writes its checkpoint as JSON. That may take a gigabyte, so it is never held as one text.
    fn write_checkpoint(&self, out: &mut dyn Write) -> io::Result<()>;
}

/// An outcome of any kind.
pub trait AnyOutcome {
    /// What it has besides its answer.
    fn totals(&self) -> &Totals;
    /// For a driver's own warnings.
    fn totals_mut(&mut self) -> &mut Totals;
    /// Writes the object that `--json` prints.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()>;
    /// See [`Solver::summary`].
    fn summary(&self) -> Summary;
    /// See [`Solver::headline`].
    fn headline(&self) -> String;
    /// See [`Solver::details`].
    fn details(&self, out: &mut dyn Write, list_all: bool) -> io::Result<()>;
}

/// Starts a run with `construct`, and hides its types. `saved` gives a checkpoint's JSON. For [`entry!`](crate::entry).
pub fn start_full<S: Solver>(
    construct: impl FnOnce(Job<S::Settings>, bool, Option<S::Checkpoint>) -> Result<S, InputError>,
    job: &Job,
    traced: bool,
    saved: Option<&mut dyn Read>,
) -> Result<Box<dyn FullRun>, InputError> {
    let damaged = |error| InputError::new(format!("it is damaged: {error}"), "Run the job again from its start.");
    let saved = saved.map(|json| serde_json::from_reader(io::BufReader::new(json))).transpose().map_err(damaged)?;
    Ok(Box::new(Driven::start(construct, job, traced, saved)?))
}

/// Writes in large pieces, as each call of a `dyn Write` is an indirect one.
fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    serde_json::to_writer(&mut out, value)?;
    out.into_inner().map(drop).map_err(io::Error::from)
}

impl<S: Solver> FullRun for Driven<S> {
    fn progress(&self) -> Progress {
        self.solver.progress()
    }

    fn outcome(&self, seconds: f64) -> Box<dyn AnyOutcome> {
        Box::new(self.typed_outcome(seconds))
    }

    fn write_checkpoint(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(out, &self.solver.checkpoint())
    }
}

impl<S: Solver> AnyOutcome for Outcome<S> {
    fn totals(&self) -> &Totals {
        &self.totals
    }

    fn totals_mut(&mut self) -> &mut Totals {
        &mut self.totals
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(out, self)
    }

    fn summary(&self) -> Summary {
        S::summary(&self.answer)
    }

    fn headline(&self) -> String {
        S::headline(&self.answer)
    }

    fn details(&self, out: &mut dyn Write, list_all: bool) -> io::Result<()> {
        S::details(out, &self.answer, list_all)
    }
}

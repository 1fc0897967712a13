//! What every solving command does: it starts or resumes one run, saves it if asked, and prints its answer.

use std::path::{Path, PathBuf};

use boxwise_core::{Job, Kind, Outcome, Settings};
use boxwise_state::stored::ResultFile;
use clap::Args;

use super::drive::Watch;
use super::flags::Effort;
use super::saved::{Destination, SavedRun};
use super::{input, resume, words};
use crate::failure::{Failure, print, warn};

/// What every solving command takes.
#[derive(Args)]
pub struct Task {
    /// The input, or - for standard input
    #[arg(required_unless_present = "input")]
    file: Option<PathBuf>,
    /// Go on from this saved run. It holds its input, so FILE may be left out
    #[arg(short, long, alias = "input_file", value_name = "RUN")]
    input: Option<PathBuf>,
    /// Save the run here when it ends or is stopped. The explorer opens the file too
    #[arg(short, long, value_name = "RUN")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the answer in one line, with no progress
    #[arg(short, long)]
    quiet: bool,
    /// Print a line to standard error whenever a bound improves or boxes are kept
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    effort: Effort,
}

/// What to print besides the answer.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// Every box or point.
    pub sols: bool,
    /// The operators' totals.
    pub stats: bool,
}

impl Task {
    /// `flags` gives the settings of the command's own flags, for a job's input.
    pub fn run(
        self,
        kind: Kind,
        extras: Extras,
        flags: impl FnOnce(&Job) -> Result<Settings, Failure>,
    ) -> Result<(), Failure> {
        let saved = self.input.as_deref().map(SavedRun::read).transpose()?;
        let given = match (&self.file, &saved) {
            (Some(file), _) => input::read(file).and_then(|job| refuse_json(file, job))?,
            (None, Some(saved)) => saved.job.clone(),
            (None, None) => return Err(Failure::Input("name the file to solve".into())),
        };
        let mut job = Job { kind, settings: self.effort.clone().over(flags(&given)?), ..given };
        let (mut run, earlier) = match saved {
            Some(saved) => resume::resume(saved, &mut job).map(|(run, earlier)| (run, Some(earlier)))?,
            None => (input::start(&self.file.clone().unwrap_or_default(), &job)?, None),
        };
        // Better to learn now than after hours that the run cannot be saved.
        let destination = self.output.as_deref().map(Destination::claim).transpose()?;

        let mut outcome = self.watch().drive(&mut run, kind)?;
        earlier.iter().for_each(|earlier| earlier.add_to(&mut outcome));
        let saving = destination.map_or(Ok(()), |destination| destination.save(job, &outcome, &run));
        // Freeing millions of open nodes would only delay the exit.
        std::mem::forget(run);
        let printing = self.print(&outcome, extras);
        saving.and(printing)
    }

    fn watch(&self) -> Watch {
        match (self.trace, self.quiet) {
            (true, _) => Watch::Trace,
            (false, true) => Watch::Nothing,
            (false, false) => Watch::Progress,
        }
    }

    fn print(&self, outcome: &Outcome, Extras { sols, stats }: Extras) -> Result<(), Failure> {
        if self.json {
            return print(|out| {
                serde_json::to_writer(&mut *out, outcome)?;
                writeln!(out)
            });
        }
        for warning in &outcome.warnings {
            warn(&format!("warning: {warning}"));
        }
        print(|out| {
            writeln!(out, "{}", words::headline(outcome))?;
            if !self.quiet || sols {
                words::details(out, outcome, sols)?;
            }
            if stats {
                words::operators(out, &outcome.operators)?;
            }
            if !self.quiet {
                writeln!(out, "\n{}", words::effort(outcome.nodes, outcome.seconds))?;
            }
            Ok(())
        })
    }
}

/// A saved run without `-i` would be read as a model with a syntax error.
fn refuse_json(file: &Path, job: Job) -> Result<Job, Failure> {
    if ResultFile::is_json(&job.input) && ResultFile::read(&job.input).is_ok() {
        let remedy = "Put -i before it to resume a saved run, or open it in the explorer.";
        return Err(Failure::Input(format!("{} is Boxwise's JSON, not a model\nhelp: {remedy}", input::label(file))));
    }
    Ok(job)
}

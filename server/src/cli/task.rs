//! What every solving command does: it starts or resumes one run, saves it if asked, and prints its answer.

use std::path::{Path, PathBuf};

use boxwise_core::kind::{AnyOutcome, Description, Entry, Job, RawSettings, Values};
use boxwise_core::words;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::drive::Watch;
use super::saved::{self, Destination, SavedRun};
use super::{dialect, flags, input, resume};
use crate::failure::{Failure, print, warn};

/// What every solving command takes besides its settings.
#[derive(Args)]
struct Task {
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
}

/// A kind's command.
pub fn command(kind: &'static Description) -> Command {
    let switch = |name: &'static str, help| Arg::new(name).long(name).help(help).action(ArgAction::SetTrue);
    let stats = kind.words.has_operators.then(|| switch("stats", "List what each operator has cost and achieved"));
    let command = Task::augment_args(Command::new(kind.name))
        .args(kind.words.list_all.map(|help| switch("sols", help).short('s')))
        .args(stats)
        .args(flags::of(&[kind]));
    dialect::extend(command).about(kind.words.about)
}

/// Carries that command out.
pub fn run(entry: &Entry, given: &ArgMatches) -> Result<(), Failure> {
    let (task, kind) = (Task::from_arg_matches(given)?, entry.description);
    let settings = flags::over(Values::new(), given, kind)?;
    for (name, subject) in kind.words.unused.iter().filter(|(name, _)| settings.contains_key(*name)) {
        warn(&format!("warning: --{} has no effect on {subject}.", name.replace('_', "-")));
    }
    let saved = task.input.as_deref().map(SavedRun::read).transpose()?;
    let (input, name) = match (&task.file, &saved) {
        (Some(file), _) => (refuse_json(file, input::read(file)?)?, input::name(file)),
        (None, Some(saved)) => (saved.job.input.clone(), saved.job.name.clone()),
        (None, None) => return Err(Failure::Input("name the file to solve".into())),
    };
    let settings = RawSettings::of(&dialect::over(settings, given, kind.name, &input)?);
    let mut job = entry.admit(Job { kind: kind.name.into(), input, name, settings })?;
    let (mut run, earlier) = match saved {
        Some(saved) => resume::resume(entry, saved, &mut job).map(|(run, earlier)| (run, Some(earlier)))?,
        None => (input::start(entry, &task.file.clone().unwrap_or_default(), &job)?, None),
    };
    // Better to learn now than after hours that the run cannot be saved.
    let destination = task.output.as_deref().map(Destination::claim).transpose()?;

    let mut outcome = task.watch().drive(&mut *run, kind)?;
    earlier.iter().for_each(|earlier| earlier.add_to(outcome.totals_mut()));
    let saving = destination.map_or(Ok(()), |destination| destination.save(&job, &*outcome, &*run));
    // Freeing millions of open nodes would only delay the exit.
    std::mem::forget(run);
    let list_all = kind.words.list_all.is_some() && given.get_flag("sols");
    let printing = task.print(&*outcome, list_all, kind.words.has_operators && given.get_flag("stats"));
    saving.and(printing)
}

impl Task {
    fn watch(&self) -> Watch {
        match (self.trace, self.quiet) {
            (true, _) => Watch::Trace,
            (false, true) => Watch::Nothing,
            (false, false) => Watch::Progress,
        }
    }

    fn print(&self, outcome: &dyn AnyOutcome, list_all: bool, stats: bool) -> Result<(), Failure> {
        if self.json {
            return print(|out| {
                outcome.write_json(out)?;
                writeln!(out)
            });
        }
        let totals = outcome.totals();
        for warning in &totals.warnings {
            warn(&format!("warning: {warning}"));
        }
        print(|out| {
            writeln!(out, "{}", outcome.headline())?;
            if !self.quiet || list_all {
                outcome.details(out, list_all)?;
            }
            if stats {
                words::operators(out, &totals.operators)?;
            }
            if !self.quiet {
                writeln!(out, "\n{}", words::effort(totals.nodes, totals.seconds))?;
            }
            Ok(())
        })
    }
}

/// A saved run without `-i` would be read as a model with a syntax error.
fn refuse_json(file: &Path, text: String) -> Result<String, Failure> {
    if saved::holds_a_job(&text) {
        let remedy = "Put -i before it to resume a saved run, or open it in the explorer.";
        return Err(Failure::Input(format!("{} is Boxwise's JSON, not a model\nhelp: {remedy}", input::label(file))));
    }
    Ok(text)
}

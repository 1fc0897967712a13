//! Drives one run from a file to its printed answer.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use boxwise_core::model::nl::{NameFile, is_nl};
use boxwise_core::text::decode;
use boxwise_core::{InputError, Job, Kind, Outcome, Pacer, Run, Settings};
use indicatif::ProgressBar;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Task, words};
use crate::failure::{Failure, print, warn};

/// Keeps a wrong file, or an endless pipe, from filling the memory.
const MOST_MEGABYTES: u64 = 256;
/// Seconds between two showings of progress.
const PROGRESS_SECONDS: f64 = 0.2;

impl Task {
    pub(super) fn run(self, kind: Kind, settings: Settings, all_boxes: bool) -> Result<(), Failure> {
        let job = Job { kind, settings: self.effort.over(settings), ..read(&self.file)? };
        let mut run = start(&self.file, &job)?;
        let interrupt = Interrupt::listen()?;
        let spinner = (!self.quiet && io::stderr().is_terminal()).then(ProgressBar::new_spinner);
        let outcome = drive(&mut run, &interrupt, |run, seconds| {
            if let Some(spinner) = &spinner {
                spinner.set_message(words::progress(kind, run.progress(), seconds));
                spinner.tick();
            }
        });
        if let Some(spinner) = spinner {
            spinner.finish_and_clear();
        }
        // Freeing millions of open nodes would only delay the exit.
        std::mem::forget(run);

        if self.json {
            return print(|out| {
                serde_json::to_writer(&mut *out, &outcome)?;
                writeln!(out)
            });
        }
        for warning in &outcome.warnings {
            warn(&format!("warning: {warning}"));
        }
        print(|out| {
            writeln!(out, "{}", words::headline(&outcome))?;
            if !self.quiet || all_boxes {
                words::details(out, &outcome, all_boxes)?;
            }
            if !self.quiet {
                writeln!(out, "\n{}", words::effort(outcome.nodes, outcome.seconds))?;
            }
            Ok(())
        })
    }
}

/// A file, or standard input for `-`, as a job of the kind that it looks like. A `.nl` file takes its names from the
/// `.col` and `.row` files beside it.
pub fn read(path: &Path) -> Result<Job, Failure> {
    let (mut input, is_piped) = (text(path)?, path == Path::new("-"));
    for kind in NameFile::ALL.into_iter().filter(|_| !is_piped) {
        let names = path.with_extension(kind.extension());
        if is_nl(&input) && names.is_file() {
            input = kind.apply(&input, &text(&names)?).map_err(|cause| {
                let remedy = "Write it again with the model, or delete it.";
                Failure::Input(format!("{} is not of {}: {cause}\nhelp: {remedy}", label(&names), label(path)))
            })?;
        }
    }
    let name = path.file_name().filter(|_| !is_piped).map(|name| name.to_string_lossy().into_owned());
    Ok(Job { kind: Kind::guess(&input), input, name, settings: Settings::default() })
}

/// The text of a file, or of standard input for `-`.
pub fn text(path: &Path) -> Result<String, Failure> {
    let most = MOST_MEGABYTES << 20;
    let mut bytes = Vec::new();
    let is_piped = path == Path::new("-");
    let size = if is_piped {
        io::stdin().take(most + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
    };
    if size.map_err(|error| Failure::Input(format!("cannot read {}: {error}", label(path))))? as u64 > most {
        return Err(Failure::Input(format!("{} is over the limit of {MOST_MEGABYTES} MB", label(path))));
    }
    decode(&bytes).map_err(|error| refusal(path, &error, ""))
}

/// Starts the job that was read from `path`.
pub fn start(path: &Path, job: &Job) -> Result<Run, Failure> {
    Run::new(job).map_err(|error| refusal(path, &error, &job.input))
}

pub(super) fn refusal(path: &Path, error: &InputError, input: &str) -> Failure {
    Failure::Input(format!("{}: {}", label(path), error.render(input)))
}

fn label(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Steps a run until it is over or interrupted. `show` gets it, and the seconds spent, a few times a second.
pub fn drive(run: &mut Run, interrupt: &Interrupt, mut show: impl FnMut(&Run, f64)) -> Outcome {
    let (mut pacer, origin, mut shown) = (Pacer::new(run, 0.0), Instant::now(), 0.0);
    while !pacer.is_over(run) && !interrupt.has_come() {
        pacer.step(run, &mut Vec::new(), || origin.elapsed().as_secs_f64());
        if pacer.seconds() - shown >= PROGRESS_SECONDS {
            shown = pacer.seconds();
            show(run, shown);
        }
    }
    run.outcome(pacer.seconds())
}

/// Ctrl-C or SIGTERM, which ask for the answer so far. A second Ctrl-C ends the process at once.
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn listen() -> Result<Self, Failure> {
        let flag = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&flag))
            .and_then(|_| signal_hook::flag::register(SIGINT, Arc::clone(&flag)))
            .and_then(|_| signal_hook::flag::register(SIGTERM, Arc::clone(&flag)))
            .map_err(|error| Failure::Other(format!("cannot listen for Ctrl-C: {error}")))?;
        Ok(Self(flag))
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

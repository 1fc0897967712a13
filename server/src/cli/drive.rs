//! Steps a run to its end, or to Ctrl-C, and shows how it goes.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use boxwise_core::kind::{AnyOutcome, Description, FullRun};
use boxwise_core::{Pacer, Progress, words};
use indicatif::ProgressBar;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Failure, warn};

/// Seconds between two showings of progress.
const PROGRESS_SECONDS: f64 = 0.2;

/// What goes to standard error while a run is under way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch {
    Nothing,
    /// One line that is kept up to date, on a terminal only.
    Progress,
    /// A new line whenever a bound or the count of kept boxes has changed.
    Trace,
}

/// Steps a run until it is over or interrupted. `show` gets it, and the seconds spent, after each step.
pub fn drive(
    run: &mut dyn FullRun,
    interrupt: &Interrupt,
    mut show: impl FnMut(&dyn FullRun, f64),
) -> Box<dyn AnyOutcome> {
    let (mut pacer, origin) = (Pacer::of(run, 0.0), Instant::now());
    while !pacer.has_ended(run) && !interrupt.has_come() {
        pacer.advance(run, || origin.elapsed().as_secs_f64());
        show(run, pacer.seconds());
    }
    run.outcome(pacer.seconds())
}

impl Watch {
    /// Drives the process's only run.
    pub fn drive(self, run: &mut dyn FullRun, kind: &Description) -> Result<Box<dyn AnyOutcome>, Failure> {
        let line = |progress: Progress, seconds| {
            format!("{}, {}", words::effort(progress.nodes, seconds), (kind.words.progress)(progress))
        };
        let interrupt = Interrupt::listen()?;
        let spinner = (self == Self::Progress && io::stderr().is_terminal()).then(ProgressBar::new_spinner);
        let (mut shown, mut traced) = (0.0, None);
        let outcome = drive(run, &interrupt, |run, seconds| {
            if self == Self::Trace {
                let progress = run.progress();
                let news = Some((progress.found, progress.lower, progress.upper));
                if std::mem::replace(&mut traced, news) != news {
                    warn(&line(progress, seconds));
                }
            } else if let Some(spinner) = spinner.as_ref().filter(|_| seconds - shown >= PROGRESS_SECONDS) {
                shown = seconds;
                spinner.set_message(line(run.progress(), seconds));
                spinner.tick();
            }
        });
        spinner.iter().for_each(ProgressBar::finish_and_clear);
        Ok(outcome)
    }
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

//! A result that came from a link or a file: how far it is trusted, and how it is labelled.

use boxwise_core::search::Status;
use boxwise_core::{Answer, Job, Outcome, bay};

use crate::stored::ResultFile;
use crate::{Phase, Recording};

/// A stored result that took longer than this many seconds is run again only on request.
const QUICK: f64 = 10.0;

/// Who vouches for a stored result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The server computed it, and keeps its trace.
    Server,
    /// A client uploaded it with a link.
    Uploaded,
    /// It was read from a file.
    File,
}

/// A stored result. It has no trace, so the page runs its job again to draw it, and compares the two answers.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    /// What was stored.
    pub outcome: Outcome,
    /// Where it comes from.
    pub source: Source,
    /// Whether the page shows this outcome, and not that of a re-run which the user asked for.
    pub shown: bool,
}

impl Stored {
    /// Whether it is quick enough to be run again unasked.
    pub fn is_quick(&self) -> bool {
        self.outcome.seconds <= QUICK
    }

    /// The job that retraces it. A run that was cut short by a clock or by hand is cut at the same node.
    pub fn retracing(&self, job: &Job) -> Job {
        let cut_short = match &self.outcome.answer {
            Answer::Solve(answer) => answer.status == Status::Limit,
            Answer::Optimize(answer) => answer.status == Status::Limit,
            Answer::Pareto(answer) => !answer.is_settled(),
            Answer::Bay(answer) => matches!(answer.status, bay::Status::Feasible | bay::Status::Limit),
        };
        let mut job = job.clone();
        job.settings.timeout = None;
        if let Answer::Pareto(front) = &self.outcome.answer {
            job.settings.steering = Some(front.steering.clone());
        }
        if cut_short {
            job.settings.max_nodes = Some(self.outcome.nodes);
        }
        job
    }

    /// Whether a finished run gave the same answer; none until one has finished.
    pub fn agrees(&self, recording: &Recording) -> Option<bool> {
        let outcome = recording.outcome.as_ref().filter(|_| recording.phase == Phase::Finished)?;
        Some(outcome.answer == self.outcome.answer)
    }

    /// Whether the page may call it proved.
    pub fn is_trusted(&self, recording: &Recording) -> bool {
        self.source == Source::Server || self.agrees(recording) == Some(true)
    }

    /// The label that stands under the answer.
    pub fn label(&self, recording: &Recording) -> String {
        let engine = &self.outcome.engine;
        let is_resumed = self.outcome.warnings.iter().any(|warning| warning.starts_with(ResultFile::RESUMED));
        let comparison = recording.outcome.as_ref().zip(self.agrees(recording)).map(|(outcome, agrees)| {
            let verdict = match agrees {
                true => "the same answer, bit for bit",
                false if is_resumed => "a different answer, as is usual for a run that was saved and resumed",
                false => "a different answer",
            };
            format!("with engine {}: {verdict}.", outcome.engine)
        });
        if !self.shown {
            let rest = comparison.map_or(".".to_owned(), |comparison| format!(", {comparison}"));
            return format!("A re-run of the stored result of engine {engine}{rest}");
        }
        let origin = match self.source {
            Source::Server => return format!("Stored result, computed by this server with engine {engine}."),
            Source::Uploaded => {
                format!("Stored result of engine {engine}, uploaded with the link and not checked by the server.")
            }
            Source::File => format!("Stored result of engine {engine}, read from a file."),
        };
        match (comparison, recording.phase) {
            (Some(comparison), _) => format!("{origin} Re-run in this browser {comparison}"),
            (None, phase) if phase.is_live() => format!("{origin} Re-running it in this browser…"),
            (None, Phase::Failed) => format!("{origin} A re-run in this browser failed."),
            (None, _) => format!("{origin} Run it to check it, and to see its search."),
        }
    }
}

//! The solver behind a lesson's numbers. It runs a step's jobs apart from the workbench, which the student may have
//! changed meanwhile. Equal jobs give equal bits, so the two agree.

use std::cell::RefCell;
use std::rc::Rc;

use boxwise_core::question::Enclose;
use boxwise_core::{Enclosures, InputError, Job};
use boxwise_state::Recording;
use boxwise_state::lesson::Solver;
use boxwise_state::run::failure;

use crate::platform::{queries, worker};

/// A run that needs longer has no place in a lesson.
const MAX_SECONDS: f64 = 20.0;
/// The runs that are remembered.
const MAX_RUNS: usize = 12;

thread_local! {
    /// The latest last.
    static RUNS: RefCell<Vec<(Job, Rc<Recording>)>> = const { RefCell::new(Vec::new()) };
}

/// Solves in workers, and remembers the last runs.
pub struct WorkerSolver;

impl Solver for WorkerSolver {
    async fn record(&self, job: &Job) -> Result<Rc<Recording>, InputError> {
        let known = RUNS.with_borrow(|runs| runs.iter().find(|(other, _)| other == job).map(|(_, run)| run.clone()));
        if let Some(recording) = known {
            return Ok(recording);
        }
        let too_long =
            || failure(format!("it has not ended after {MAX_SECONDS} s"), "Set max_nodes, or take a smaller problem.");
        let recording = Rc::new(worker::record(job.clone(), MAX_SECONDS).await.ok_or_else(too_long)??);
        RUNS.with_borrow_mut(|runs| {
            runs.drain(..runs.len().saturating_sub(MAX_RUNS - 1));
            runs.push((job.clone(), recording.clone()));
        });
        Ok(recording)
    }

    async fn enclose(&self, question: Enclose) -> Result<Enclosures, InputError> {
        queries::ask(&question).await
    }
}

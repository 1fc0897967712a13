//! What a worker does to a run.
//!
//! The queue delivers at least once, and a worker that was taken for dead may only have been slow. So each attempt
//! takes a new [`Lease`], and a write under an older one is refused.

use boxwise_core::InputError;

use super::sql::Value;
use super::{Part, QUEUE, Record, Result, State, Store, Ticket, now};
use crate::limits::Allowance;
use crate::solver::{News, Report};

/// Attempts that may die in a row, with no checkpoint between, before the run fails.
const MAX_CRASHES: i64 = 3;

/// The right to solve a run.
pub struct Lease {
    pub run: String,
    pub allowance: Allowance,
    /// Time spent up to the checkpoint.
    pub seconds: f64,
    number: i64,
}

impl Lease {
    /// Whether no other attempt has taken this run over.
    pub fn holds(&self, run: &Record) -> bool {
        run.lease == self.number && run.state == State::Running
    }
}

impl Store {
    /// Starts an attempt, unless the ticket is void. A run that is marked as running has lost its last attempt, and
    /// `last_crash` says how.
    pub async fn claim(&self, ticket: &Ticket, last_crash: &str) -> Result<Option<Lease>> {
        let mut change = self.pool.begin().await?;
        let is_due = |run: &Record| run.ticket == ticket.number && matches!(run.state, State::Queued | State::Running);
        let Some(mut run) = change.lock(&ticket.run).await?.filter(is_due) else { return Ok(None) };
        run.crashes += i64::from(run.state == State::Running);
        run.lease += 1;
        // A wish to be queued asks for a new attempt, which this is.
        run.wish.take_if(|wish| *wish == State::Queued);
        run.state = run.wish.unwrap_or(State::Running);
        if run.state != State::Running {
            change.rewind(&mut run).await?;
        } else if run.crashes >= MAX_CRASHES {
            run.state = State::Failed;
            run.error = Some(InputError {
                message: format!("the run was given up after {} crashes in a row; last, {last_crash}", run.crashes),
                remedy: Some("It may need more memory than the worker has. Try a lower memory limit.".into()),
                place: None,
            });
        }
        change.update(&mut run).await?;
        self.publish(change, &[&run.id]).await?;
        let lease =
            Lease { run: run.id, allowance: run.label.allowance, seconds: run.saved_seconds, number: run.lease };
        Ok((run.state == State::Running).then_some(lease))
    }

    /// Stores a solver's report, and tells whether the attempt goes on.
    pub async fn record(&self, lease: &Lease, report: &Report) -> Result<bool> {
        let mut change = self.pool.begin().await?;
        let Some(mut run) = change.lock(&lease.run).await?.filter(|run| lease.holds(run)) else { return Ok(false) };
        if report.progress.is_some() {
            (run.seconds, run.progress) = (report.seconds, report.progress);
        }
        if !report.events.is_empty() {
            change.append(&mut run, &report.events).await?;
        }
        if !report.outcome.is_empty() {
            run.status.clone_from(&report.status);
            change.put(&run.id, Part::Outcome, &report.outcome).await?;
        }
        if !report.checkpoint.is_empty() {
            (run.saved_seconds, run.saved_event, run.crashes) = (run.seconds, run.last_event, 0);
            change.put(&run.id, Part::Checkpoint, &report.checkpoint).await?;
        }
        match (&report.news, run.wish) {
            (News::Started { is_resumed }, _) => {
                if !is_resumed {
                    (run.saved_seconds, run.saved_event) = (0.0, 0);
                    change.put(&run.id, Part::Checkpoint, &[]).await?;
                }
                change.rewind(&mut run).await?;
            }
            (News::Advanced, _) => {}
            (News::Suspended, None) | (News::Suspended | News::Finished, Some(State::Queued)) => {
                change.requeue(&mut run).await?
            }
            (News::Suspended, Some(wish)) => run.state = wish,
            (News::Cancelled, _) => run.state = State::Cancelled,
            (News::Finished, _) => {
                run.state = State::Done;
                // A run that steering may take further ends with a checkpoint. Any other needs none.
                if report.checkpoint.is_empty() {
                    change.put(&run.id, Part::Checkpoint, &[]).await?;
                }
            }
            (News::Failed(error), _) => (run.state, run.error) = (State::Failed, Some(error.clone())),
        }
        change.update(&mut run).await?;
        let changed = [&run.id, QUEUE];
        self.publish(change, &changed[..if run.state == State::Queued { 2 } else { 1 }]).await?;
        Ok(run.state == State::Running)
    }

    /// Whether a run has been queued for long enough that an idle worker would have taken it.
    pub async fn is_anyone_waiting(&self) -> Result<bool> {
        let sql = "SELECT id FROM runs WHERE state = 'queued' AND changed <= $1 LIMIT 1";
        Ok(!self.pool.read(sql, &[Value::Integer(now() - 2)]).await?.is_empty())
    }
}

//! Supervises one run: starts its solver process, stores what that reports, and passes on its owner's requests.

use std::time::Duration;

use boxwise_core::InputError;
use tokio::time::{Instant, MissedTickBehavior, interval, sleep};

use super::Worker;
use crate::solver::{News, Order, Process, Report, Signal};
use crate::store::{self, Lease, Part, State, Ticket};

/// Between reads of a run's record, which tell whether its owner wants it paused, cancelled or steered.
const POLL: Duration = Duration::from_millis(100);
/// The least time that a run keeps its slot while others wait. It may keep it for as long as it has run before, so a
/// long run is interrupted only a few times.
const TURN: Duration = Duration::from_secs(8);
/// How long a solver has to give its answer so far when its run is cancelled.
const CANCEL_PATIENCE: Duration = Duration::from_secs(20);
/// How long a solver may be silent beyond its run's time limit. A huge checkpoint takes minutes.
const SILENCE: Duration = Duration::from_secs(600);

/// How an attempt ended.
enum End {
    /// The record says what became of the run, or the run is another worker's now.
    Settled,
    /// The solver died like this.
    Crashed(String),
}

impl Worker {
    /// Returns once the ticket is void, or the worker is stopping.
    pub(super) async fn supervise(self, ticket: Ticket) {
        let mut last_crash = String::from("its worker stopped answering");
        while !self.shutdown.has_begun() {
            // An earlier attempt at this run may still be alive in this process, and hold the last free slot. Claiming
            // the run ends that attempt, so the claim must come before the wait for a slot.
            let Some(Some(lease)) = self.retry(|| self.store.claim(&ticket, &last_crash)).await else { return };
            let _slot = self.slots.acquire().await;
            match self.attempt(&lease).await {
                None | Some(End::Settled) => return,
                Some(End::Crashed(cause)) => last_crash = cause,
            }
            tracing::warn!(run = short(&ticket.run), "{last_crash}");
        }
    }

    /// None if the worker had to stop while the database was away.
    async fn attempt(&self, lease: &Lease) -> Option<End> {
        let order = Order {
            allowance: lease.allowance,
            is_check: false,
            seconds: lease.seconds,
            job: self.retry(|| self.store.part(&lease.run, Part::Job)).await?,
            checkpoint: self.retry(|| self.store.part(&lease.run, Part::Checkpoint)).await?,
            steering: self.retry(|| self.store.part(&lease.run, Part::Steering)).await?,
        };
        let mut process = match Process::start(order).await {
            Ok(process) => process,
            Err(error) => {
                sleep(Duration::from_secs(1)).await;
                return Some(End::Crashed(format!("its solver could not be started ({error})")));
            }
        };
        let turn_ends = Instant::now() + TURN.max(Duration::from_secs_f64(lease.seconds));
        let max_silence = Duration::from_secs(lease.allowance.seconds) + SILENCE;
        let (mut heard_at, mut sent) = (Instant::now(), None);
        let mut polls = interval(POLL);
        polls.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            let report = tokio::select! {
                report = process.next() => match report {
                    Ok(report) => report,
                    Err(exit) => return Some(End::Crashed(format!("its solver died ({exit})"))),
                },
                _ = polls.tick() => {
                    let Ok(signal) = self.signal_due(lease, Instant::now() >= turn_ends).await else {
                        return Some(End::Settled);
                    };
                    if let Some(signal) = signal.filter(|&signal| sent != Some(signal)) {
                        process.signal(signal);
                        (heard_at, sent) = (Instant::now(), Some(signal));
                    }
                    match heard_at.elapsed() {
                        silence if sent == Some(Signal::Cancel) && silence > CANCEL_PATIENCE => {
                            Report::bare(News::Cancelled)
                        }
                        silence if silence > max_silence => {
                            Report::bare(News::Failed(InputError::internal("one step overran the time limit")))
                        }
                        _ => continue,
                    }
                }
            };
            if report.news != News::Advanced {
                tracing::info!(run = short(&lease.run), news = ?report.news, seconds = report.seconds);
            }
            if !self.retry(|| self.store.record(lease, &report)).await? {
                return Some(End::Settled);
            }
            heard_at = Instant::now();
        }
    }

    /// What the solver should be told now.
    async fn signal_due(&self, lease: &Lease, has_had_turn: bool) -> Result<Option<Signal>, TakenOver> {
        // A failed read can be passed over: storing the next report will wait until the database is back.
        let wish = match self.store.run(&lease.run).await {
            Ok(Some(run)) if lease.holds(&run) => run.wish,
            Ok(_) => return Err(TakenOver),
            Err(_) => None,
        };
        if wish == Some(State::Cancelled) {
            return Ok(Some(Signal::Cancel));
        }
        let must_yield = has_had_turn && self.store.is_anyone_waiting().await.unwrap_or(false);
        Ok((wish.is_some() || must_yield || self.shutdown.has_begun()).then_some(Signal::Suspend))
    }

    /// Tries until the database is back or has room. Meanwhile the solver waits, so nothing is lost.
    async fn retry<T, F: Future<Output = store::Result<T>>>(&self, action: impl Fn() -> F) -> Option<T> {
        let mut delay = Duration::from_millis(250);
        loop {
            match action().await {
                Ok(value) => return Some(value),
                Err(error) => tracing::warn!(%error, "a run is waiting for the database"),
            }
            tokio::select! {
                () = self.shutdown.wait() => return None,
                () = sleep(delay) => delay = (2 * delay).min(Duration::from_secs(4)),
            }
        }
    }
}

/// Another attempt holds the run.
struct TakenOver;

/// Enough of an id to follow a run through the log, and too little to open it.
fn short(id: &str) -> &str {
    id.get(..6).unwrap_or(id)
}

//! Several threads on one frontier. Each explores nodes by itself, and holds the lock only to take and settle them.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::engine::driver::Nodes;
use crate::trace::Event;

/// What the threads take turns at.
struct Shared<'a, N> {
    frontier: &'a mut N,
    events: &'a mut Vec<Event>,
    /// Nodes that may still be taken.
    budget: u64,
    /// Threads that wait for a node.
    waiting: usize,
}

/// The lock on that, and the signal for those that wait for a node.
struct Team<'a, N> {
    shared: Mutex<Shared<'a, N>>,
    changed: Condvar,
}

/// Ends the step when a thread leaves, so that none waits for one that has panicked.
struct Leaving<'a, 'b, N>(&'a Team<'b, N>);

impl<N> Drop for Leaving<'_, '_, N> {
    fn drop(&mut self) {
        self.0.lock().budget = 0;
        self.0.changed.notify_all();
    }
}

impl<'a, N> Team<'a, N> {
    /// The lock is held for far less time than a thread takes to sleep and wake, so it is worth a short spin.
    fn lock(&self) -> MutexGuard<'_, Shared<'a, N>> {
        for _ in 0..200 {
            if let Ok(shared) = self.shared.try_lock() {
                return shared;
            }
            std::hint::spin_loop();
        }
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, problem: &N::Problem, explorer: &mut N::Explorer)
    where
        N: Nodes,
    {
        let _leaving = Leaving(self);
        let mut shared = self.lock();
        while shared.budget > 0 && !shared.frontier.is_finished() && !shared.frontier.is_paused() {
            let Some(mut task) = shared.frontier.take(problem, explorer) else {
                shared.waiting += 1;
                shared = self.changed.wait(shared).unwrap_or_else(PoisonError::into_inner);
                shared.waiting -= 1;
                continue;
            };
            shared.budget -= 1;
            drop(shared);
            let report = N::explore(problem, explorer, &mut task);
            shared = self.lock();
            let Shared { frontier, events, waiting, .. } = &mut *shared;
            frontier.settle(task, report, events);
            if *waiting > 0 {
                self.changed.notify_all();
            }
        }
    }
}

/// Explores up to `budget` nodes, and returns with none in hand.
pub(crate) fn step<N: Nodes>(
    problem: &N::Problem,
    frontier: &mut N,
    explorers: &mut [N::Explorer],
    budget: u64,
    events: &mut Vec<Event>,
) {
    let team = Team { shared: Mutex::new(Shared { frontier, events, budget, waiting: 0 }), changed: Condvar::new() };
    let Some((own, others)) = explorers.split_first_mut() else { return };
    std::thread::scope(|scope| {
        for explorer in others.iter_mut().take(budget.saturating_sub(1).try_into().unwrap_or(usize::MAX)) {
            // If the system has no thread to give, the others do its share.
            drop(std::thread::Builder::new().spawn_scoped(scope, || team.work(problem, explorer)));
        }
        team.work(problem, own);
    });
}

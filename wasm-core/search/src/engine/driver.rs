//! The loop of every search: take a node, explore it, settle it.

use crate::trace::Event;

/// The open nodes of a search with its answer so far, which its threads share.
pub(crate) trait Nodes: Send {
    /// What every thread reads.
    type Problem: Sync;
    /// What each thread has for itself.
    type Explorer: Send;
    /// A node in hand.
    type Task;
    /// What became of it.
    type Report;

    fn is_finished(&self) -> bool;

    /// Whether the step must end early, as the problem has to change.
    fn is_paused(&self) -> bool {
        false
    }

    /// Hands the next node to an explorer, if one is due.
    fn take(&mut self, problem: &Self::Problem, explorer: &mut Self::Explorer) -> Option<Self::Task>;

    /// The part that threads do side by side.
    fn explore(problem: &Self::Problem, explorer: &mut Self::Explorer, task: &mut Self::Task) -> Self::Report;

    /// Takes an explored node back.
    fn settle(&mut self, task: Self::Task, report: Self::Report, events: &mut Vec<Event>);
}

/// Explores up to `budget` nodes, with a thread for each explorer.
pub(crate) fn step<N: Nodes>(
    problem: &N::Problem,
    nodes: &mut N,
    explorers: &mut [N::Explorer],
    budget: u64,
    events: &mut Vec<Event>,
) {
    #[cfg(feature = "threads")]
    if explorers.len() > 1 {
        return crate::engine::parallel::step(problem, nodes, explorers, budget, events);
    }
    let explorer = &mut explorers[0];
    for _ in 0..budget {
        if nodes.is_finished() || nodes.is_paused() {
            break;
        }
        let Some(mut task) = nodes.take(problem, explorer) else { break };
        let report = N::explore(problem, explorer, &mut task);
        nodes.settle(task, report, events);
    }
}

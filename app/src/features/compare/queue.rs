//! A batch's runs on the server: submitting them, asking how they stand, and cancelling them.

use std::collections::BTreeMap;

use boxwise_core::Job;
use boxwise_state::compare::Comparison;
use boxwise_state::compare::batch::{Cell, Cells};
use boxwise_state::run::{Control, Problem};
use boxwise_state::sentences;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::platform::api::{self, Accepted};
use crate::platform::browser;
use crate::widgets::notice;
use crate::workbench::Workbench;

/// Milliseconds before the server is polled again, if no run had ended.
const POLL_PAUSE: i32 = 250;
/// The same, if the server did not answer.
const RETRY_PAUSE: i32 = 2000;
/// The runs asked about in one round. The server takes them in order, so the later ones are still queued.
const AT_ONCE: usize = 8;

/// The state of the batch's runs on the server.
#[derive(Clone, Copy)]
pub struct Queue {
    /// What is known of each.
    pub cells: RwSignal<Cells>,
    /// Whether the last question went unanswered.
    pub is_cut_off: RwSignal<bool>,
    workbench: Workbench,
    comparison: RwSignal<Comparison>,
    /// What lets this tab cancel the unfinished runs that it has submitted, by their ids.
    tokens: RwSignal<BTreeMap<String, String>>,
    /// The number of the submission under way. Changing or clearing it stops that submission.
    submission: RwSignal<Option<u64>>,
    /// Counts submissions.
    submissions: StoredValue<u64>,
}

impl Queue {
    /// A queue that follows the runs for as long as the workbench shows the Compare page.
    pub fn new(workbench: Workbench, comparison: RwSignal<Comparison>) -> Self {
        let (cells, is_cut_off, tokens, submission, submissions) = Default::default();
        let queue = Self { cells, is_cut_off, workbench, comparison, tokens, submission, submissions };
        let is_watching = StoredValue::new(false);
        Effect::new(move |_| {
            if !workbench.is_comparing() {
                queue.cells.set(Cells::new());
                queue.submission.set(None);
                // Those runs go on, and the comparison's link finds them again.
                queue.tokens.set(BTreeMap::new());
            } else if comparison.read().runs().any(|(.., run)| run.is_some()) && !is_watching.get_value() {
                is_watching.set_value(true);
                spawn_local(async move {
                    queue.watch().await;
                    is_watching.set_value(false);
                });
            }
        });
        queue
    }

    /// The first runs that have not ended, each with the job that it should be of.
    fn open(self) -> Vec<(String, Job)> {
        let (comparison, cells) = (self.comparison.read(), self.cells.read());
        let open = comparison.runs().filter_map(|(row, strategy, run)| {
            let id = run.filter(|&id| matches!(cells.get(id), None | Some(Cell::Open(_))))?;
            Some((id.clone(), comparison.batch_job(row, strategy)?))
        });
        open.take(if self.workbench.is_comparing() { AT_ONCE } else { 0 }).collect()
    }

    async fn watch(self) {
        loop {
            let open = untrack(|| self.open());
            if open.is_empty() {
                return self.is_cut_off.set(false);
            }
            let mut pause = POLL_PAUSE;
            for (id, job) in open {
                let (epoch, cell) = (self.workbench.epoch(), ask(&id, &job).await);
                self.is_cut_off.set(cell.is_none());
                let Some(cell) = cell.filter(|_| self.workbench.epoch() == epoch) else {
                    pause = RETRY_PAUSE;
                    break;
                };
                if !matches!(cell, Cell::Open(_)) {
                    self.tokens.write().remove(&id);
                    pause = 0;
                }
                if self.cells.read_untracked().get(&id) != Some(&cell) {
                    self.cells.write().insert(id, cell);
                }
            }
            browser::sleep(pause).await;
        }
    }

    /// Submits the runs that are missing or were stopped; or, if there is none, all of them afresh.
    pub fn submit(self) {
        let is_wanted =
            |run: Option<&String>| run.is_none_or(|id| self.cells.read().get(id).is_some_and(Cell::is_void));
        let places = |all: bool| {
            let comparison = self.comparison.read();
            let wanted = comparison.runs().filter(|&(.., run)| all || is_wanted(run));
            wanted.map(|(row, strategy, _)| (row, strategy)).collect::<Vec<_>>()
        };
        let places = Some(places(false)).filter(|places| !places.is_empty()).unwrap_or_else(|| places(true));
        self.comparison.update(|comparison| {
            places.iter().for_each(|&(row, strategy)| comparison.batch[row].runs[strategy] = None);
        });
        self.cancel_orphans();
        notice::set(None);
        self.submissions.update_value(|count| *count += 1);
        let own = Some(self.submissions.get_value());
        self.submission.set(own);
        spawn_local(async move {
            for (row, strategy) in places {
                if self.submission.get_untracked() != own || !self.send(row, strategy, own).await {
                    break;
                }
            }
            self.submission.update(|current| *current = current.filter(|_| *current != own));
        });
    }

    /// Submits one run, and says whether it is worth going on to the next.
    async fn send(self, row: usize, strategy: usize, submission: Option<u64>) -> bool {
        let comparison = self.comparison;
        let wanted = || {
            let comparison = comparison.read_untracked();
            comparison.batch_job(row, strategy).filter(|_| comparison.batch[row].runs[strategy].is_none())
        };
        let Some(job) = wanted() else { return true };
        match api::submit(&job).await {
            // The comparison may have been edited, stopped or left meanwhile.
            Ok(Accepted { id, token })
                if self.submission.get_untracked() != submission || wanted().as_ref() != Some(&job) =>
            {
                self.cancel(id, token);
            }
            Ok(Accepted { id, token }) => {
                self.tokens.write().insert(id.clone(), token);
                comparison.write().batch[row].runs[strategy] = Some(id);
            }
            Err(Problem { status, detail, error }) => {
                let title = comparison.read_untracked().batch.get(row).map(|entry| entry.title.clone());
                let cause = error.as_ref().map_or(detail, sentences);
                notice::show(format!("{} was not run. {cause}", title.unwrap_or_default()));
                return status == 422;
            }
        }
        true
    }

    fn cancel(self, id: String, token: String) {
        spawn_local(async move {
            // A conflict means that the run has ended meanwhile.
            if let Some(problem) = api::control(&id, &token, Control::Stop).await.err().filter(|p| p.status != 409) {
                notice::show(problem.detail);
            }
        });
    }

    /// Cancels this tab's runs that the comparison no longer names.
    pub fn cancel_orphans(self) {
        let comparison = self.comparison.read_untracked();
        let is_orphan = |id: &String, _: &mut String| !comparison.runs().any(|(.., run)| run == Some(id));
        self.tokens.write().extract_if(.., is_orphan).for_each(|(id, token)| self.cancel(id, token));
    }

    /// Whether this tab has runs under way.
    pub fn can_stop(self) -> bool {
        self.submission.get().is_some() || !self.tokens.read().is_empty()
    }

    /// Submits no more, and cancels this tab's runs. They end with their answers so far.
    pub fn stop(self) {
        self.submission.set(None);
        // The last first, or each cancelled run would make way for one that is about to be cancelled too.
        let mut tokens = std::mem::take(&mut *self.tokens.write());
        let ids: Vec<_> = self.comparison.read().runs().filter_map(|(.., run)| run.cloned()).collect();
        ids.into_iter().rev().filter_map(|id| tokens.remove_entry(&id)).for_each(|(id, token)| self.cancel(id, token));
    }
}

/// How a run stands; none if the server did not say.
async fn ask(id: &str, job: &Job) -> Option<Cell> {
    let answer = async {
        let state = api::status(id).await?.state;
        Ok::<_, Problem>(if Cell::is_final(&state) {
            Cell::of(&api::report(id).await?, job)
        } else {
            Cell::Open(state)
        })
    };
    match answer.await {
        Ok(cell) => Some(cell),
        Err(Problem { status: 404, .. }) => Some(Cell::Lost("gone", "This server does not have the run.".to_owned())),
        Err(Problem { status: 200, detail, .. }) => Some(Cell::Lost("unreadable", detail)),
        Err(_) => None,
    }
}

//! Everything that a run has reported, wherever it took place.

use boxwise_core::{Event, InputError, Outcome, Update};

use crate::search::Tree;

/// Where a run stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    /// There is no run.
    #[default]
    Idle,
    /// It has been asked for, and has reported nothing yet.
    Starting,
    /// It is advancing.
    Running,
    /// It waits to be resumed or stepped.
    Paused,
    /// It has ended with an outcome.
    Finished,
    /// It has ended with an error.
    Failed,
    /// It was ended from outside, before it could give an outcome.
    Abandoned,
}

impl Phase {
    /// Whether more updates may come.
    pub fn is_live(self) -> bool {
        matches!(self, Self::Starting | Self::Running | Self::Paused)
    }
}

/// All that a run's updates have said so far: its phase, its trace and its answer.
#[derive(Debug, Default)]
pub struct Recording {
    /// Where the run stands.
    pub phase: Phase,
    /// Time spent solving.
    pub seconds: f64,
    /// The nodes explored and the seconds spent, at each update.
    pub clock: Vec<(u64, f64)>,
    /// The answer, while the run is paused and once it has finished.
    pub outcome: Option<Outcome>,
    /// Why the run failed.
    pub error: Option<InputError>,
    /// The trace of an interval search.
    pub search: Tree,
    /// The trace of a bay's solver.
    pub bay: crate::bay::Trace,
}

impl Recording {
    /// The recording of a run that has just been asked for.
    pub fn starting() -> Self {
        Self { phase: Phase::Starting, ..Self::default() }
    }

    /// Whether it is of a search for a front, which steering can take further even after its end.
    pub fn is_steerable(&self) -> bool {
        !self.search.fronts.is_empty()
    }

    /// Takes in the next update. Whatever follows the run's end is ignored, unless steering can take it further.
    pub fn fold(&mut self, update: Update) {
        let may_go_on = self.phase == Phase::Finished && self.is_steerable();
        if !self.phase.is_live() && !may_go_on {
            return;
        }
        match update {
            Update::Events { seconds, events } => {
                (self.phase, self.seconds, self.outcome) = (Phase::Running, seconds, None);
                for event in events {
                    match event {
                        Event::Search(event) => self.search.fold(event),
                        Event::Bay(event) => self.bay.fold(event),
                    }
                }
                self.clock.push((self.bay.nodes.max(self.search.length() as u64), seconds));
            }
            Update::Paused(outcome) => self.settle(Phase::Paused, outcome),
            Update::Finished(outcome) => self.settle(Phase::Finished, outcome),
            Update::Failed(error) => (self.phase, self.error) = (Phase::Failed, Some(error)),
        }
    }

    fn settle(&mut self, phase: Phase, outcome: Outcome) {
        self.clock.push((outcome.nodes, outcome.seconds));
        (self.phase, self.seconds, self.outcome) = (phase, outcome.seconds, Some(outcome));
    }
}

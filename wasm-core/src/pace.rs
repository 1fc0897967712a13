//! Cuts a run into steps of a few milliseconds, so that its driver stays responsive and keeps the time limit closely.

use crate::kind::LiveRun;

/// Seconds that a step should take.
const STEP_SECONDS: f64 = 0.004;
/// The same with several threads, which meet at the end of each step.
const PARALLEL_STEP_SECONDS: f64 = 0.05;
/// Caps the budget where the clock is too coarse to see a step.
const MAX_BUDGET: f64 = 1e6;

/// Chooses each step's budget from the time that the last one took, and adds up the time spent solving.
#[derive(Clone, Debug)]
pub struct Pacer {
    budget: u64,
    target: f64,
    limit: f64,
    seconds: f64,
}

impl Pacer {
    pub(crate) fn with_limit(limit: Option<f64>, is_parallel: bool, seconds: f64) -> Self {
        let target = if is_parallel { PARALLEL_STEP_SECONDS } else { STEP_SECONDS };
        Self { budget: 1, target, limit: limit.unwrap_or(f64::INFINITY), seconds }
    }

    /// As [`Pacer::new`], for a run of any kind.
    #[doc(hidden)]
    pub fn of(run: &dyn LiveRun, seconds: f64) -> Self {
        Self::with_limit(run.time_limit(), run.is_parallel(), seconds)
    }

    /// As [`Pacer::step`], for a run of any kind.
    #[doc(hidden)]
    pub fn advance(&mut self, run: &mut dyn LiveRun, clock: impl Fn() -> f64) {
        self.time(|budget| run.step(budget), clock);
    }

    /// As [`Pacer::is_over`], for a run of any kind.
    #[doc(hidden)]
    pub fn has_ended(&self, run: &dyn LiveRun) -> bool {
        run.is_finished() || self.is_out_of_time()
    }

    /// Makes the next step a single node.
    #[doc(hidden)]
    pub fn slow_to_one_node(&mut self) {
        self.budget = 1;
    }

    /// Gives a step its budget, and learns from the time that it takes.
    pub(crate) fn time(&mut self, step: impl FnOnce(u64), clock: impl Fn() -> f64) {
        let start = clock();
        step(self.budget);
        self.record(clock() - start);
    }

    /// The budget at most doubles, as the next nodes may be far slower than the last.
    fn record(&mut self, took: f64) {
        let took = took.max(0.0);
        self.seconds += took;
        let wanted = self.target.min(self.limit - self.seconds);
        let growth = if 2.0 * took <= wanted { 2.0 } else { wanted / took };
        self.budget = ((self.budget as f64 * growth).min(MAX_BUDGET) as u64).max(1);
    }

    /// Time spent solving.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        self.seconds >= self.limit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pacer(limit: f64) -> Pacer {
        Pacer { budget: 1, target: STEP_SECONDS, limit, seconds: 0.0 }
    }

    #[test]
    fn steps_settle_at_the_target() {
        let mut pacer = pacer(f64::INFINITY);
        for _ in 0..20 {
            let before = pacer.budget;
            pacer.record(before as f64 * 1e-6);
            assert!(pacer.budget <= 2 * before);
        }
        assert!((3990..=4000).contains(&pacer.budget), "{}", pacer.budget);
    }

    #[test]
    fn slow_nodes_go_one_at_a_time() {
        let mut pacer = Pacer { budget: 100, ..pacer(f64::INFINITY) };
        pacer.record(3.0);
        assert_eq!(pacer.budget, 1);
    }

    #[test]
    fn the_last_steps_shrink_to_meet_the_limit() {
        let mut pacer = pacer(0.05);
        while pacer.seconds < 0.05 {
            pacer.record(pacer.budget as f64 * 1e-5);
        }
        assert!(pacer.seconds < 0.05 + 2e-5, "{}", pacer.seconds);
    }

    #[test]
    fn a_stopped_or_backward_clock_keeps_the_budget_bounded() {
        let mut pacer = pacer(1.0);
        for took in [0.0, -1.0].repeat(50) {
            pacer.record(took);
        }
        assert_eq!((pacer.budget, pacer.seconds), (MAX_BUDGET as u64, 0.0));
    }
}

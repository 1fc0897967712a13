//! Keeps an operator that is costly, and often of no use, to a share of the search's work.

/// The work, about a millisecond's, that an operator may do before the search has done any.
const ADVANCE: u64 = 2_000_000;
/// The share of an operator that keeps failing. It is small enough not to be noticed.
const LEAST_SHARE: f64 = 0.02;

/// One operator's account of work.
#[derive(Default)]
pub(crate) struct Ration {
    spent: u64,
    /// The calls since the last one that paid off.
    failures: u32,
}

impl Ration {
    /// Whether the operator may run, now that the search has done this much work, its own included.
    pub fn allows(&self, work: u64) -> bool {
        let share = (4.0 / f64::from(4 + self.failures)).max(LEAST_SHARE);
        self.spent <= ADVANCE + (share * work as f64) as u64
    }

    pub fn record(&mut self, work: u64, paid: bool) {
        self.spent += work;
        self.failures = if paid { self.failures / 2 } else { self.failures.saturating_add(1) };
    }
}

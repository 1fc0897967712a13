//! What each operator has cost and achieved.

use boxwise_interval::Interval;
use serde::{Deserialize, Serialize};

/// The share of a width that a call must remove to count as having paid off.
const WORTHWHILE: f64 = 0.1;

/// One operator's totals over a search.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Usage {
    /// `contractor`, `bisector` or `bounder`.
    pub role: String,
    /// As the settings name it.
    pub name: String,
    /// How often it ran.
    pub calls: u64,
    /// Its arithmetic, roughly in multiplications: a clock that is the same on every machine.
    pub work: u64,
    /// A contractor's calls that took a tenth off some range or emptied the box; a bounder's that found a better point.
    pub paid: u64,
    /// A contractor's calls that emptied the box.
    pub emptied: u64,
    /// The times that the schedule passed a contractor over.
    pub skipped: u64,
}

impl Usage {
    pub(crate) fn new(role: &str, name: &str) -> Self {
        Self { role: role.to_owned(), name: name.to_owned(), ..Self::default() }
    }

    #[inline]
    pub(crate) fn count(&mut self, work: u64, paid: bool) {
        self.calls += 1;
        self.work += work;
        self.paid += u64::from(paid);
    }

    /// Adds up the totals of several threads, or of the stretches before and after a checkpoint, that list the same
    /// operators.
    pub(crate) fn merge<'a>(totals: &mut Vec<Self>, more: impl Iterator<Item = &'a Self>) {
        for (index, own) in more.enumerate() {
            let Some(total) = totals.get_mut(index) else {
                totals.push(own.clone());
                continue;
            };
            total.calls = total.calls.saturating_add(own.calls);
            total.work = total.work.saturating_add(own.work);
            total.paid = total.paid.saturating_add(own.paid);
            total.emptied = total.emptied.saturating_add(own.emptied);
            total.skipped = total.skipped.saturating_add(own.skipped);
        }
    }
}

/// Whether a range lost a tenth of its width, or an infinite bound.
#[inline]
pub(crate) fn has_paid(old: Interval, new: Interval) -> bool {
    let least = (WORTHWHILE * (old.hi() - old.lo())).min(f64::MAX);
    let (below, above) = (new.lo() - old.lo(), old.hi() - new.hi());
    (below + above > least) | (below > least) | (above > least)
}

//! Why a front falls short of what was asked, and what the user can do about it.

use super::pool::Pool;
use super::report;
use crate::Status;

/// A scale step this large, in an objective without a bound, comes from a point next to a pole or far out in a tail.
const RUNAWAY_STEP: f64 = 1e12;

/// The one sentence that says most, if the answer needs any.
pub(super) fn of_front(pool: &Pool) -> Option<&'static str> {
    let has_point = pool.setting.archive().len() > 0;
    let mut steps = pool.ranges.iter().zip(&pool.aim.scale);
    let runs_away = steps.any(|(range, &step)| !range.is_bounded() && step >= RUNAWAY_STEP);
    Some(match () {
        () if pool.is_bottomless => {
            "An objective appears to have no bound, so the front has no end. Bound the variables."
        }
        () if pool.has_work() && !has_point && pool.nodes > 0 => {
            "The search was stopped before any point was proved feasible. Give it more time or nodes. If two \
             inequalities leave no room between them, write them as one equation."
        }
        () if pool.has_work() => {
            "The search was stopped before its end. Give it more time or nodes, narrow the bounds, or accept a wider gap."
        }
        () if !pool.stuck.is_empty() && report::front(pool, false).status == Status::Imprecise => {
            "The gap stays open in a box that cannot be split: at a pole, far out in an unbounded domain, or where the \
             constraints only touch. Give the variables bounds that leave that place out, or loosen an inequality."
        }
        () if runs_away => {
            "The front seems to run off to infinity, so a scale step is huge and the gap says little of the rest. Add a \
             constraint that limits each objective to the values of interest."
        }
        () => return None,
    })
}

//! ACID (Neveu, Trombettoni and Araya, 2015): 3BCID on as many variables as have lately been worth it.
//!
//! Variables are shaved in order of their smear. A few calls in each cycle shave more than usual and note the last
//! shave that gained anything; the rest of the cycle uses the mean of those counts. It is safe because shaving is.

use boxwise_interval::Interval;

use super::shaving::Shaver;
use super::{Contractor, Tier};
use crate::bisectors::{Smear, smear};
use crate::inside::Note;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::workspace::Workspace;

const CYCLE: u32 = 1000;
const LEARNING: u32 = 50;
/// The mean share of their widths that the variables must lose for a shave to count.
const USEFUL_GAIN: f64 = 0.005;

/// The contractor `acid`, with what it has learnt.
#[derive(Default)]
pub(crate) struct Acid {
    shaver: Shaver,
    calls: u32,
    /// The number of shaves outside the learning phase; none before the first phase has ended.
    learnt: Option<usize>,
    /// The sum of the useful counts in this learning phase.
    useful: usize,
    scores: Vec<f64>,
    order: Vec<usize>,
    before: Vec<Interval>,
}

impl Contractor for Acid {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        let size = problem.size();
        let phase = self.calls % CYCLE;
        self.calls = self.calls.wrapping_add(1);
        if phase == LEARNING {
            self.learnt = Some((std::mem::take(&mut self.useful) + LEARNING as usize / 2) / LEARNING as usize);
        }
        let count = match self.learnt {
            Some(learnt) if phase >= LEARNING => learnt,
            Some(learnt) => (2 * learnt).clamp(2, 2 * size.max(1)),
            None => size,
        };
        if count == 0 {
            node.note(problem, |_| Note::Unfit("shaving has lately gained too little to be worth its cost".into()));
            return Ok(());
        }
        smear(Smear::RelativeSum, problem, node, &mut self.scores);
        self.order.clear();
        self.order.extend(0..size);
        self.order.sort_by(|&a, &b| self.scores[b].total_cmp(&self.scores[a]));

        let mut useful = 0;
        let result = self.order.iter().cycle().take(count).zip(1..).try_for_each(|(&variable, shaves)| {
            if node.is_overdue() {
                return Ok(());
            }
            self.before.clear();
            self.before.extend_from_slice(node.ranges.bounds());
            let result = self.shaver.shave(problem, node, variable);
            if result.is_err() || mean_gain(&self.before, node.ranges.bounds()) > USEFUL_GAIN {
                useful = shaves;
            }
            result
        });
        if phase < LEARNING {
            self.useful += useful;
        }
        result
    }

    fn tier(&self) -> Tier {
        Tier::Shaving
    }
}

/// The mean share of its width that a variable lost.
fn mean_gain(before: &[Interval], after: &[Interval]) -> f64 {
    let gains = before.iter().zip(after).map(|(old, new)| 1.0 - (new.hi() - new.lo()) / (old.hi() - old.lo()));
    gains.filter(|gain| *gain > 0.0).sum::<f64>() / before.len() as f64
}

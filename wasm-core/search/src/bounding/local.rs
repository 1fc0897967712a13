//! A local search from points of the nodes. It often finds the optimum at the root, after which the search only has to
//! prove it. It is costly, so it gets a share of the search's work, and a smaller one once it has stopped finding things.

use boxwise_interval::{Interval, float};

use super::sqp::Sqp;
use super::{Bounder, Verifier};
use crate::OptimizeOptions;
use crate::problem::Problem;
use crate::workspace::Workspace;

/// A descent ends once a step would gain less than this share of the gap.
const CONVERGED: f64 = 1e-4;
/// Its end is proved only if it beats the incumbent by this share of the gap.
const WORTHWHILE: f64 = 1e-3;
/// The most variables. Each step factors a square matrix of this size.
pub(crate) const MAX_VARIABLES: usize = 300;

/// The bounder `local`, with its record of successes.
pub(crate) struct Local {
    sqp: Sqp,
    /// The absolute and relative gaps asked for.
    precision: (f64, f64),
    work: u64,
    starts: u32,
    /// The starts since the last one that gained more than the precision.
    fruitless: u32,
}

impl Local {
    pub fn new(problem: &Problem, options: &OptimizeOptions) -> Self {
        let precision = (options.abs_eps_f, options.rel_eps_f);
        Self { sqp: Sqp::new(problem), precision, work: 0, starts: 0, fruitless: 0 }
    }

    /// Takes the relaxation's minimiser or a random point in turn. A huge range is sampled by order of magnitude.
    fn place_start(&mut self, node: &mut Workspace) {
        // Without any gap, the incumbent itself is worth polishing first.
        if let Some(best) =
            node.incumbent.get(..self.sqp.point.len()).filter(|_| self.starts == 0 && self.precision == (0.0, 0.0))
        {
            return self.sqp.point.copy_from_slice(best);
        }
        let hinted = self.starts % 3 != 1 && !node.hints.point.is_empty();
        for (variable, (at, &bound)) in self.sqp.point.iter_mut().zip(node.ranges.bounds()).enumerate() {
            let near = 0f64.max(bound.lo()).min(bound.hi());
            let huge = bound.width() > 1e4 * (1.0 + near.abs());
            *at = match node.hints.point.get(variable) {
                // Slightly inside, since functions are often singular on a domain's edge.
                Some(&hint) if hinted && !huge => hint + 1e-3 * (node.random.within(bound) - hint),
                _ if huge => {
                    let reach = (1.0 + near.abs()) * float::exp(f64::from(self.starts.min(8)) * node.random.unit());
                    node.random.within(bound.intersect(Interval::point(near).inflate(reach)))
                }
                _ => node.random.within(bound),
            };
        }
    }

    fn descend(&mut self, problem: &Problem, verifier: &mut Verifier) {
        let (absolute, relative) = self.precision;
        let gap = |cost: f64| absolute.max(relative * cost.abs());
        let before = verifier.to_beat;
        // Thick constants blur the rows, by as much as the verifier has last seen.
        self.sqp.shifts.clone_from(&verifier.blurs);
        self.sqp.aims_exactly = self.precision == (0.0, 0.0) && !verifier.accepts_relaxed && self.starts == 1;
        if self.sqp.minimize(problem, |cost| CONVERGED * gap(cost), 60 + 4 * problem.size()) {
            let mut caution = 1.0;
            for _ in 0..8 {
                let hopeless = self.sqp.cost(problem)
                    >= verifier.to_beat - WORTHWHILE * gap(verifier.to_beat.min(f64::MAX)).min(1.0);
                if hopeless || verifier.offer(problem, self.sqp.point.iter().copied()) {
                    break;
                }
                self.sqp.shifts.clone_from(&verifier.blurs);
                if !self.sqp.project(problem, caution) {
                    break;
                }
                caution *= 4.0;
            }
        }
        let gained = verifier.to_beat + gap(verifier.to_beat) < before;
        self.fruitless = if gained { 0 } else { self.fruitless + 1 };
    }
}

impl Bounder for Local {
    fn search(&mut self, problem: &Problem, node: &mut Workspace, verifier: &mut Verifier) {
        let share = match verifier.to_beat {
            f64::INFINITY => 0.5,
            _ => (2.0 / f64::from(4 + self.fruitless)).max(0.03),
        };
        if problem.size() > MAX_VARIABLES || problem.size() == 0 || self.work as f64 > share * node.ranges.work as f64 {
            return;
        }
        self.place_start(node);
        self.starts += 1;
        self.descend(problem, verifier);
        self.work += self.sqp.take_work();
    }
}

//! Interval Newton, in the form of Hansen and Sengupta (1981), for systems with as many equations as unknowns.
//!
//! By the mean value theorem a root `x` meets `f(c) + J·(x - c) = 0` for some `J` in the interval Jacobian. Solving that
//! for one variable at a time removes only points that are not roots. The equations must be smooth on the whole box.

use boxwise_interval::{Interval, reverse};

use super::Contractor;
use crate::inside::{Note, Row};
use crate::problem::Problem;
use crate::proof::{Linearization, Subsystem};
use crate::ranges::Empty;
use crate::workspace::Workspace;

/// The equations whose derivatives are shown to one who looks inside.
const SHOWN: usize = 12;

/// The contractor `newton`.
pub(crate) struct Newton {
    /// None where the system is not square.
    square: Option<Subsystem>,
    linear: Linearization,
    center: Vec<f64>,
    steps: Vec<Interval>,
}

impl Newton {
    pub fn new(problem: &Problem) -> Self {
        let (square, linear) = (Subsystem::square(problem), Linearization::new(problem, true));
        Self { square, linear, center: Vec::new(), steps: Vec::new() }
    }

    /// One Gauss-Seidel sweep. Says whether it halved some variable.
    fn sweep(&mut self, problem: &Problem, node: &mut Workspace) -> Result<bool, Empty> {
        let unfit = |node: &mut Workspace, reason: &str| {
            node.note(problem, |_| Note::Unfit(reason.into()));
            Ok(false)
        };
        let Some(square) = &self.square else { return unfit(node, "it needs as many equations as unknowns") };
        if !node.ranges.bounds().iter().all(|bound| bound.is_bounded()) {
            return unfit(node, "it needs a bounded box");
        }
        self.center.clear();
        self.center.extend(node.ranges.bounds().iter().map(|bound| bound.mid()));
        let slopes = node.slopes.over(problem, &mut node.ranges);
        let prepared = self.linear.precondition(problem, slopes, square)
            && self.linear.expand_at(problem, slopes, square, &self.center);
        node.ranges.work += self.linear.take_work();
        if !prepared {
            return unfit(node, "an equation is not smooth on the box, or the middle of the derivatives is singular");
        }
        node.note(problem, |slopes| {
            let cells = |row| slopes.last().jacobian().row(&problem.tape, row).map(|(at, slope)| (at, slope, 0.0));
            let rows = square.equations.iter().take(SHOWN).map(|&row| Row(row, 1.0, cells(row).collect()));
            Note::Expanded(self.center.clone(), rows.collect())
        });
        self.steps.clear();
        self.steps.extend(node.ranges.bounds().iter().zip(&self.center).map(|(bound, &center)| *bound - center));
        let mut halved = false;
        self.linear.set_steps(&self.steps);
        for (row, &variable) in square.unknowns.iter().enumerate() {
            let (diagonal, target) = self.linear.isolate(row, variable);
            let step = reverse::mul(target, diagonal, self.steps[variable]);
            halved |= step.width() < 0.5 * self.steps[variable].width();
            node.note(problem, |_| {
                let image = if diagonal.contains(0.0) { Interval::ENTIRE } else { target / diagonal };
                Note::Solved(variable, [diagonal, target, image + self.center[variable]])
            });
            node.ranges.narrow(problem, variable, step + self.center[variable])?;
            self.linear.set_step(variable, step);
        }
        node.hints.regular = problem.cost.is_none() && self.linear.is_regular(square, &self.steps);
        let regular = node.hints.regular;
        node.note(problem, |_| Note::Swept(!problem.has_slack(), regular));
        Ok(halved)
    }
}

impl Contractor for Newton {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        for _ in 0..12 {
            if !self.sweep(problem, node)? || node.hints.regular {
                break;
            }
        }
        Ok(())
    }
}

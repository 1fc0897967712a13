//! The monotonicity and first-order tests, for optimisation.
//!
//! Suppose that lowering a variable never raises the cost and never harms a constraint, anywhere in the box. Then the
//! box's lower face holds a point as good as any, and the rest can go. If the cost falls strictly, and this goes on
//! past the face within the domain, then no point of the box is optimal, and all of it can go. Both need each function
//! that involves the variable to be smooth on the box, or to be a constraint that holds on all of it.

use boxwise_interval::{Interval, round};
use boxwise_model::Relation;
use boxwise_model::tape::Enclosure;

use super::{Contractor, Symmetry};
use crate::inside::Note;
use crate::problem::Problem;
use crate::ranges::Empty;
use crate::workspace::{Workspace, is_idle, is_smooth};

/// How one variable may be moved.
#[derive(Clone, Copy)]
struct Freedom {
    down: bool,
    up: bool,
    /// Whether the cost's derivative keeps clear of zero.
    strict: bool,
}

/// The contractor `monotonicity`.
pub(crate) struct Monotonicity {
    freedoms: Vec<Freedom>,
    /// The variables that have just been moved to a face, and whether it is the lower one.
    moved: Vec<(usize, bool)>,
    beyond: Enclosure,
    /// Whether some variable is in no equation. Otherwise none is ever free.
    applies: bool,
}

impl Monotonicity {
    pub fn new(problem: &Problem) -> Self {
        let mut tied = vec![false; problem.size()];
        problem.equations.iter().flat_map(|&row| problem.tape.columns(row)).for_each(|&variable| tied[variable] = true);
        // `symmetry` removes points for the sake of their twins, so no twin may be removed for the sake of such a point.
        let applies = problem.cost.is_some() && tied.contains(&false) && !Symmetry::new(problem).is_found();
        Self { freedoms: Vec::new(), moved: Vec::new(), beyond: Enclosure::new(&problem.tape), applies }
    }

    /// Whether the cost still falls strictly just past one of the faces that the box was moved to.
    fn falls_beyond(&mut self, problem: &Problem, bounds: &[Interval]) -> bool {
        let past = |&(variable, down): &(usize, bool)| {
            let face = bounds[variable];
            let wider = if down { round::down(face.lo()) } else { round::up(face.hi()) };
            problem.inner[variable].contains(wider).then(|| (variable, face.hull(Interval::point(wider))))
        };
        let Some((index, (variable, wider))) =
            self.moved.iter().enumerate().find_map(|(at, face)| Some((at, past(face)?)))
        else {
            return false;
        };
        let widened = bounds.iter().enumerate().map(|(at, &bound)| if at == variable { wider } else { bound });
        self.beyond.differentiate(&problem.tape, widened);
        find_freedoms(problem, &self.beyond, &mut self.freedoms);
        let freedom = self.freedoms[variable];
        freedom.strict && if self.moved[index].1 { freedom.down } else { freedom.up }
    }
}

impl Contractor for Monotonicity {
    fn contract(&mut self, problem: &Problem, node: &mut Workspace) -> Result<(), Empty> {
        if !self.applies {
            node.note(problem, |_| {
                Note::Unfit("it needs a cost without symmetry, and a variable that occurs in no equation".into())
            });
            return Ok(());
        }
        find_freedoms(problem, node.slopes.over(problem, &mut node.ranges), &mut self.freedoms);
        self.moved.clear();
        let mut strict = false;
        for (variable, freedom) in self.freedoms.iter().enumerate() {
            let bound = node.ranges.bounds()[variable];
            let down = freedom.down && bound.lo().is_finite();
            if bound.is_point() || !(down || (freedom.up && bound.hi().is_finite())) {
                continue;
            }
            // The face is thick where the declared bound is not a float.
            let inner = problem.inner[variable].intersect(bound);
            let face = match down {
                _ if inner.is_empty() => continue,
                true => Interval::new(bound.lo(), inner.lo()),
                false => Interval::new(inner.hi(), bound.hi()),
            };
            node.note(problem, |slopes| {
                let mut row = slopes.last().jacobian().row(&problem.tape, problem.rows.len());
                Note::Moved(variable, down, row.find(|(at, _)| *at == variable).map_or(Interval::ZERO, |(_, by)| by))
            });
            node.ranges.narrow(problem, variable, face)?;
            strict |= freedom.strict;
            if freedom.strict {
                self.moved.push((variable, down));
            }
        }
        let bounded = node.ranges.bounds().iter().all(|bound| bound.is_bounded());
        if strict && bounded && self.falls_beyond(problem, node.ranges.bounds()) { Err(Empty) } else { Ok(()) }
    }
}

fn find_freedoms(problem: &Problem, enclosure: &Enclosure, freedoms: &mut Vec<Freedom>) {
    freedoms.clear();
    freedoms.resize(problem.size(), Freedom { down: true, up: true, strict: false });
    for root in 0..=problem.rows.len() {
        let row = problem.rows.get(root);
        // A slack that may yet be removed frees no variable: the face might then hold no exact solution.
        let stays_met =
            |slot: usize| !problem.wants_exact_points || problem.meets_exactly(root, enclosure.ranges()[slot]);
        if row.is_some_and(|row| is_idle(problem, enclosure, root) && stays_met(row.slot)) {
            continue;
        }
        let usable = row.is_none_or(|row| row.relation == Relation::NonPositive) && is_smooth(problem, enclosure, root);
        for (variable, slope) in enclosure.jacobian().row(&problem.tape, root) {
            let freedom = &mut freedoms[variable];
            freedom.down &= usable && slope.lo() >= 0.0;
            freedom.up &= usable && slope.hi() <= 0.0;
            freedom.strict |= row.is_none() && !slope.contains(0.0);
        }
    }
}

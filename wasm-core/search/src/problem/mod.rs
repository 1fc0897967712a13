//! A model compiled for searching: its tapes, and what is asked of each slot. Every thread reads it, and it
//! changes only between their steps.

mod exact;
mod implied;
mod slots;
mod squares;
mod tolerance;

use std::sync::OnceLock;

use boxwise_interval::Interval;
use boxwise_model::exact::Polynomial;
use boxwise_model::tape::{Enclosure, Regularity, Slot, Tape, TooLarge};
use boxwise_model::{Constraint, Graph, Model, Node, Relation};
pub(crate) use exact::Decision;
use slots::{Role, allowed, roles, users};
pub(crate) use tolerance::Tolerance;

use crate::bits::Bits;
use crate::{Goal, SetupError};

/// The magnitude from which a range is as good as unbounded: bisection and linear programs lose its small values.
const VAST: f64 = 1e10;
/// A constant that is wider than this share of its size is an interval, rather than a number with rounding errors.
const THICK: f64 = 1e-12;

#[inline]
pub(crate) fn is_vast(range: Interval) -> bool {
    range.mag() >= VAST
}

/// The natural enclosure of each node of a graph on a box. A graph may have nodes of variables that its model has dropped.
pub(crate) fn node_ranges(graph: &Graph, bounds: &[Interval]) -> Vec<Interval> {
    let mut ranges: Vec<Interval> = Vec::with_capacity(graph.nodes().len());
    for &node in graph.nodes() {
        ranges.push(match node {
            Node::Var(variable) => bounds.get(variable as usize).copied().unwrap_or(Interval::ENTIRE),
            _ => node.interval(bounds, |operand| ranges[operand.index()]),
        });
    }
    ranges
}

/// A constraint. Its index is that of its root on both tapes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub slot: Slot,
    pub relation: Relation,
    /// The values allowed, with an equation's tolerance.
    pub range: Interval,
    /// Whether it is met wherever it is defined and the equations are.
    pub is_implied: bool,
}

/// A model, ready to be searched.
pub(crate) struct Problem {
    /// What the tapes were compiled from.
    pub model: Model,
    /// The rewritten functions, for everything about boxes.
    pub tape: Tape,
    /// The functions as written, for proofs about points.
    pub literal: Tape,
    pub names: Vec<String>,
    /// Contains the declared domain.
    pub domain: Vec<Interval>,
    /// Lies within the declared domain.
    pub inner: Vec<Interval>,
    pub rows: Vec<Row>,
    /// The rows that are neither inequalities nor implied.
    pub equations: Vec<usize>,
    /// The slot to minimise. Its root comes after the rows'.
    pub cost: Option<Slot>,
    /// How far each row may be missed by a point that is called feasible but not exact.
    pub slacks: Vec<f64>,
    /// The size of each row's terms where they balance.
    pub scales: Vec<f64>,
    /// Whether a point within the slacks is only a step towards an exact one.
    pub wants_exact_points: bool,
    /// How far an expression that is to be a whole number may miss one, in a box.
    pub integer_slack: f64,
    /// Whether a system was written without equations. It may have some all the same, from opposite inequalities.
    pub is_written_as_region: bool,
    /// Whether some constant is an interval, or beyond the floats.
    pub is_thick: bool,
    pub roles: Vec<Role>,
    /// The range that the constraints allow each slot.
    pub allowed: Vec<Interval>,
    /// Every slot but the variables.
    pub operations: Bits,
    /// For each slot, the operations that use it, as words of a [`Bits`].
    users: Vec<Vec<(u32, u64)>>,
    polynomials: OnceLock<Option<Vec<Polynomial>>>,
}

impl Problem {
    /// The problem that a search works on.
    pub fn new(model: &Model, goal: &Goal) -> Result<Self, SetupError> {
        match goal {
            Goal::Solve(_) => {
                let mut model = Model { objectives: Vec::new(), ..model.clone() };
                let is_region = model.constraints.iter().all(|row| row.relation == Relation::NonPositive);
                let implied = implied::find(&mut model);
                let mut problem = Self::assemble(squares::completed(&model), model, &[])?;
                implied.into_iter().for_each(|row| problem.rows[row].is_implied = true);
                problem.equations.retain(|&row| !problem.rows[row].is_implied);
                Ok(Self { is_written_as_region: is_region, ..problem })
            }
            Goal::Optimize(options) => {
                let model = Model { objectives: one_objective(model)?, ..model.clone() };
                let tolerance = if options.rigor {
                    Tolerance::Fixed(0.0)
                } else {
                    Tolerance::new(options.eps_h, options.fixed_eps_h)
                };
                let slacks = tolerance.slacks(&model);
                let problem = Self::assemble(squares::completed(&model), model, &slacks)?;
                Ok(Self { wants_exact_points: tolerance == Tolerance::Scaled, ..problem })
            }
        }
    }

    /// A model as it stands. Rows beyond the `slacks` have none. Of several objectives, the first is the cost.
    pub fn compile(model: Model, slacks: &[f64]) -> Result<Self, SetupError> {
        Self::assemble(None, model, slacks)
    }

    /// `rewritten` has the same functions as the model, in forms that enclose more tightly.
    fn assemble(rewritten: Option<Model>, model: Model, slacks: &[f64]) -> Result<Self, SetupError> {
        let (tape, literal) = (Tape::compile(rewritten.as_ref().unwrap_or(&model))?, Tape::literal(&model)?);
        let slacks: Vec<f64> =
            (0..model.constraints.len()).map(|row| slacks.get(row).copied().unwrap_or(0.0)).collect();
        let row = |((constraint, &slot), &slack): ((&Constraint, &Slot), &f64)| {
            let range = match constraint.relation {
                Relation::Zero => Interval::ZERO.inflate(slack),
                Relation::NonPositive => Interval::NON_POSITIVE,
                Relation::Integer => Interval::ENTIRE,
            };
            Row { slot, relation: constraint.relation, range, is_implied: false }
        };
        let rows: Vec<Row> = model.constraints.iter().zip(tape.roots()).zip(&slacks).map(row).collect();
        let slots = tape.ops().len();
        let mut operations = Bits::new(slots);
        (tape.variables()..slots).for_each(|slot| operations.insert(slot));
        let integer_slacks = rows.iter().zip(&slacks).filter(|(row, _)| row.relation == Relation::Integer);
        let is_thick = |node: &Node| matches!(node, Node::Const(value) if value.width() > (THICK * value.mig()).max(f64::MIN_POSITIVE));
        Ok(Self {
            names: model.variables.iter().map(|variable| variable.name.clone()).collect(),
            domain: model.variables.iter().map(|variable| variable.domain).collect(),
            inner: model.variables.iter().map(|variable| variable.inner).collect(),
            equations: (0..rows.len()).filter(|&row| rows[row].relation != Relation::NonPositive).collect(),
            cost: tape.roots().get(rows.len()).copied(),
            scales: tolerance::scales(&model),
            wants_exact_points: false,
            is_written_as_region: false,
            integer_slack: integer_slacks.fold(0.0, |most, (_, slack)| slack.max(most)),
            is_thick: model.graph.nodes().iter().any(is_thick),
            roles: roles(&tape, &rows),
            allowed: allowed(slots, &rows),
            users: users(&tape),
            polynomials: OnceLock::new(),
            model,
            tape,
            literal,
            rows,
            slacks,
            operations,
        })
    }

    /// From now on, boxes keep only the points that meet the equations exactly.
    pub fn remove_slack(&mut self) {
        self.rows.iter_mut().filter(|row| row.relation == Relation::Zero).for_each(|row| row.range = Interval::ZERO);
        (self.allowed, self.integer_slack) = (allowed(self.allowed.len(), &self.rows), 0.0);
    }

    /// How far boxes let a row be missed.
    pub fn slack_in_boxes(&self, row: usize) -> f64 {
        match self.rows[row] {
            Row { relation: Relation::Integer, slot, .. } if slot >= self.size() => self.integer_slack,
            Row { relation: Relation::Zero, range, .. } => range.hi(),
            _ => 0.0,
        }
    }

    /// Whether boxes let any row be missed.
    pub fn has_slack(&self) -> bool {
        self.equations.iter().any(|&row| self.slack_in_boxes(row) > 0.0)
    }

    /// Whether no point may miss any row.
    pub fn is_rigorous(&self) -> bool {
        self.equations.iter().all(|&row| self.slacks[row] == 0.0)
    }

    /// The number of variables.
    #[inline]
    pub fn size(&self) -> usize {
        self.domain.len()
    }

    /// The cost's root, in an optimisation.
    pub fn cost_root(&self) -> Option<usize> {
        self.cost.map(|_| self.rows.len())
    }

    #[inline]
    pub fn users(&self, slot: Slot) -> &[(u32, u64)] {
        &self.users[slot]
    }

    /// The part of an integer slot's range that is allowed.
    pub fn whole_part(&self, slot: Slot, range: Interval) -> Interval {
        let tolerance = if slot < self.size() { 0.0 } else { self.integer_slack };
        range.inflate(tolerance).integers().inflate(tolerance).intersect(range)
    }

    /// The float nearest to `at` that a variable may take, if there is one.
    pub fn admit(&self, variable: usize, at: f64) -> f64 {
        let (range, at) = match self.roles[variable].integer {
            true => (self.inner[variable].integers(), at.round()),
            false => (self.inner[variable], at),
        };
        match range.is_empty() {
            true => self.domain[variable].mid(),
            false => at.max(range.lo()).min(range.hi()).clamp(f64::MIN, f64::MAX),
        }
    }

    /// Whether every row is defined on the box where `values` took the literal tape, and met unless it is `proved`.
    pub fn holds(&self, values: &Enclosure, proved: impl Fn(usize) -> bool) -> bool {
        self.literal.roots()[..self.rows.len()].iter().enumerate().all(|(row, &slot)| {
            values.regularity(slot) >= Regularity::Defined
                && (self.rows[row].is_implied || proved(row) || self.satisfies(row, values.ranges()[slot]))
        })
    }

    /// Whether every value of this enclosure meets a row, as boxes take it.
    #[inline]
    pub fn satisfies(&self, row: usize, range: Interval) -> bool {
        match self.rows[row].relation {
            Relation::Integer => self.meets_within(row, range, self.slack_in_boxes(row)),
            _ => range.is_subset(self.rows[row].range),
        }
    }

    pub fn meets_exactly(&self, row: usize, range: Interval) -> bool {
        self.meets_within(row, range, 0.0)
    }

    /// Whether every value of this enclosure meets a row, if an equation may be missed by `slack`.
    pub fn meets_within(&self, row: usize, range: Interval, slack: f64) -> bool {
        match self.rows[row].relation {
            Relation::Integer => (range - range.mid().round()).mag() <= slack && !range.is_empty(),
            Relation::Zero => range.mag() <= slack,
            Relation::NonPositive => range.hi() <= 0.0,
        }
    }
}

impl From<TooLarge> for SetupError {
    fn from(error: TooLarge) -> Self {
        Self::new(error.to_string(), "Give a large expression that many constraints share a variable of its own.")
    }
}

fn one_objective(model: &Model) -> Result<Vec<boxwise_model::Objective>, SetupError> {
    match model.objectives.len() {
        1 => Ok(model.objectives.clone()),
        0 => Err(SetupError::new(
            "the model has no objective to optimise",
            "Add a `minimize` or `maximize` line, or use solve to find the points that meet its constraints.",
        )),
        count => Err(SetupError::new(
            format!("the model has {count} objectives, and optimize takes one"),
            "Use pareto for their trade-offs, or keep one `minimize` or `maximize` line.",
        )),
    }
}

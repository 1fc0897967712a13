//! A model compiled for searching: its tapes, and what is asked of each slot. Every thread reads it, none changes it.

use boxwise_interval::Interval;
use boxwise_model::tape::{Enclosure, Op, Regularity, Slot, Tape, TooLarge};
use boxwise_model::{Model, Relation};

use crate::bits::Bits;
use crate::{Goal, SetupError};

/// A constraint. Its index is that of its root on both tapes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub slot: Slot,
    pub relation: Relation,
    /// The values allowed, with an equation's tolerance.
    pub range: Interval,
}

/// What propagation needs to know of a slot.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Role {
    /// Whether it is defined at every solution. One that only a branch of `chi` uses may not be.
    pub required: bool,
    /// Whether its own operation has points outside its domain.
    pub partial: bool,
    /// Whether it must be within the tolerance of a whole number. A variable must be one exactly.
    pub integer: bool,
    /// Whether a nonlinear operation depends on it.
    pub nonlinear: bool,
}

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
    /// The rows that are not inequalities.
    pub equations: Vec<usize>,
    /// The slot to minimise. Its root comes after the rows'.
    pub cost: Option<Slot>,
    /// How far an equation may be missed.
    pub tolerance: f64,
    pub roles: Vec<Role>,
    /// The range that the constraints allow each slot.
    pub allowed: Vec<Interval>,
    /// Every slot but the variables.
    pub operations: Bits,
    /// For each slot, the operations that use it, as words of a [`Bits`].
    users: Vec<Vec<(u32, u64)>>,
}

impl Problem {
    pub fn new(model: &Model, goal: &Goal) -> Result<Self, SetupError> {
        let (objectives, tolerance) = match goal {
            Goal::Solve(_) => (Vec::new(), 0.0),
            Goal::Optimize(options) => (one_objective(model)?, if options.rigor { 0.0 } else { options.eps_h }),
        };
        Self::compile(Model { objectives, ..model.clone() }, tolerance, 0)
    }

    /// The first `exact` constraints get no tolerance. Of several objectives, the first is the cost.
    pub fn compile(model: Model, tolerance: f64, exact: usize) -> Result<Self, SetupError> {
        let (tape, literal) = (Tape::compile(&model)?, Tape::literal(&model)?);
        let rows = model.constraints.iter().zip(tape.roots()).enumerate().map(|(row, (constraint, &slot))| {
            let range = match constraint.relation {
                Relation::Zero if row < exact => Interval::ZERO,
                Relation::Zero => Interval::ZERO.inflate(tolerance),
                Relation::NonPositive => Interval::NON_POSITIVE,
                Relation::Integer => Interval::ENTIRE,
            };
            Row { slot, relation: constraint.relation, range }
        });
        let rows: Vec<Row> = rows.collect();
        let slots = tape.ops().len();
        let mut allowed = vec![Interval::ENTIRE; slots];
        rows.iter().for_each(|row| allowed[row.slot] = allowed[row.slot].intersect(row.range));
        let mut operations = Bits::new(slots);
        (tape.variables()..slots).for_each(|slot| operations.insert(slot));
        Ok(Self {
            names: model.variables.iter().map(|variable| variable.name.clone()).collect(),
            domain: model.variables.iter().map(|variable| variable.domain).collect(),
            inner: model.variables.iter().map(|variable| variable.inner).collect(),
            equations: (0..rows.len()).filter(|&row| rows[row].relation != Relation::NonPositive).collect(),
            cost: tape.roots().get(rows.len()).copied(),
            roles: roles(&tape, &rows),
            users: users(&tape),
            model,
            tape,
            literal,
            rows,
            tolerance,
            allowed,
            operations,
        })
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
        let tolerance = if slot < self.size() { 0.0 } else { self.tolerance };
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
                && (proved(row) || self.satisfies(row, values.ranges()[slot]))
        })
    }

    /// Whether every value of this enclosure meets a row.
    pub fn satisfies(&self, row: usize, range: Interval) -> bool {
        let row = self.rows[row];
        match row.relation {
            Relation::Integer if row.slot < self.size() => range.is_point() && !range.integers().is_empty(),
            Relation::Integer => (range - range.mid().round()).mag() <= self.tolerance,
            _ => range.is_subset(row.range),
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

fn roles(tape: &Tape, rows: &[Row]) -> Vec<Role> {
    let mut roles = vec![Role::default(); tape.ops().len()];
    roles[..tape.variables()].iter_mut().for_each(|role| role.required = true);
    tape.roots().iter().for_each(|&root| roles[root].required = true);
    rows.iter().filter(|row| row.relation == Relation::Integer).for_each(|row| roles[row.slot].integer = true);
    for (slot, op) in tape.ops().iter().enumerate().rev() {
        let Role { required, nonlinear, integer, .. } = roles[slot];
        match *op {
            Op::Chi(condition, ..) => roles[condition].required |= required,
            _ => op.for_each_operand(|operand| roles[operand].required |= required),
        }
        op.for_each_operand(|operand| roles[operand].nonlinear |= nonlinear || integer || !matches!(op, Op::Sum(_)));
        roles[slot].nonlinear |= integer;
        roles[slot].partial = matches!(op, Op::Curve(curve, _) if curve.is_partial());
    }
    roles
}

fn users(tape: &Tape) -> Vec<Vec<(u32, u64)>> {
    let mut users: Vec<Vec<(u32, u64)>> = vec![Vec::new(); tape.ops().len()];
    for (slot, op) in tape.ops().iter().enumerate() {
        let (word, bit) = ((slot / 64) as u32, 1 << (slot % 64));
        op.for_each_operand(|operand| match users[operand].last_mut() {
            Some((last, mask)) if *last == word => *mask |= bit,
            _ => users[operand].push((word, bit)),
        });
    }
    users
}

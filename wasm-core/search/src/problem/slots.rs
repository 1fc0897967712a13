//! What follows for each slot of a tape from the rows: its role, its allowed range, and its users.

use boxwise_interval::Interval;
use boxwise_model::Relation;
use boxwise_model::tape::{Op, Tape};

use super::Row;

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

pub(super) fn allowed(slots: usize, rows: &[Row]) -> Vec<Interval> {
    let mut allowed = vec![Interval::ENTIRE; slots];
    rows.iter().for_each(|row| allowed[row.slot] = allowed[row.slot].intersect(row.range));
    allowed
}

pub(super) fn roles(tape: &Tape, rows: &[Row]) -> Vec<Role> {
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

pub(super) fn users(tape: &Tape) -> Vec<Vec<(u32, u64)>> {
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

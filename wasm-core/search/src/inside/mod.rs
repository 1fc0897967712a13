//! What happens inside one call of a contractor, one choice of a split, or one verdict on a node.
//!
//! Nothing of this is traced. A search is replayed up to the node, and the operators then report what they do to a
//! [`Watch`], which is off in every other search. So the numbers here are the operators' own.

mod terms;
mod watch;

use boxwise_interval::Interval;
use boxwise_model::tape::Slot;
use serde::{Deserialize, Serialize};
pub(crate) use terms::describe;
pub(crate) use watch::{Probe, Watch};

use crate::trace::Detail;

/// A part of the work on a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    /// A call of a contractor, by its place in [`Detail::cuts`].
    Call(usize),
    /// The choice of the variable to split.
    Split,
    /// Why the node was kept or pruned.
    Verdict,
}

/// What to look at.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// The node's id.
    pub node: u64,
    /// The nodes that were explored before it; none if a replay is not worth trying.
    pub turn: Option<u64>,
    /// A box around the one that it received. It is explored afresh if a replay does not lead to the node.
    pub bounds: Vec<Interval>,
    /// For that case, the variable that its parent was split on.
    pub last: usize,
    /// For that case, the best cost until then, as one to minimise.
    pub best: Option<f64>,
    /// The part to watch.
    pub part: Part,
    /// The variables on which polytopes are projected. With one variable, the second is the cost.
    pub axes: [usize; 2],
}

impl Request {
    /// Puts the box asked for in place of the root's or, after a replay, checks that it has led to the node.
    pub(crate) fn admits(&self, id: u64, bounds: &mut [Interval], last: &mut u32) -> bool {
        if self.bounds.len() != bounds.len() || self.last >= bounds.len() {
            return false;
        }
        if self.turn.is_none() {
            bounds.copy_from_slice(&self.bounds);
            *last = self.last as u32;
            return true;
        }
        id == self.node && bounds.iter().zip(&self.bounds).all(|(own, given)| own.is_subset(*given))
    }
}

/// What was seen. Costs are to be minimised, so a maximised objective is negated.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inside {
    /// Whether the search was replayed up to the node. Otherwise its box was explored afresh.
    pub replayed: bool,
    /// The whole node, as a trace would have it.
    pub detail: Detail,
    /// The variable that it was split on, and where.
    pub split: Option<(usize, f64)>,
    /// Each slot of the tape. The variables come first, and of a vast tape there is no more.
    pub terms: Vec<Term>,
    /// The constraints, then the cost.
    pub functions: Vec<Function>,
    /// From the ceiling, above which costs are of no interest, to the best cost.
    pub target: Option<Interval>,
    /// The range of each term when the part began.
    pub start: Vec<Interval>,
    /// What was done, from [`Note::Begun`] on. If a call left nothing, its last step is the reason.
    pub steps: Vec<Step>,
}

/// A variable or an operation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    /// All that it computes, cut off if that is long.
    pub text: String,
    /// Its own operation, with a blank for each operand.
    pub shape: String,
    /// What it is computed from.
    pub operands: Vec<Slot>,
}

/// A constraint, or the cost.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Function {
    /// The term that computes it.
    pub slot: Slot,
    /// The values allowed: any, for the cost and for a constraint to be a whole number.
    pub allowed: Interval,
    /// What to call it, such as "line 7".
    pub name: String,
    /// As the model has it.
    pub text: String,
}

/// Something that an operator did, and the terms whose ranges it changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step(pub Note, pub Vec<(Slot, Interval)>);

/// One act of an operator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Note {
    /// The part begins.
    Begun,
    /// The operator does not apply, for this reason.
    Unfit(String),
    /// So many steps are left out.
    Omitted(usize),

    /// A term is computed from its operands, which gives this range.
    Forward(Slot, Interval),
    /// A term's range is passed down to its operands.
    Backward(Slot),

    /// HC4 follows up what has been cut so far.
    Followed,
    /// A slice of a variable is tried.
    Slice(Box<Slice>),
    /// The box shrinks to what is left of this variable's slices.
    Shaved(usize),
    /// A function has been revised by itself, and may only take these values. Without any, nothing is left.
    Revised(usize, Interval),
    /// A variable is moved to a face of the box, the lower one if so marked. The cost has this derivative in it.
    Moved(usize, bool, Interval),

    /// Newton's method expands the equations at this point. The first few have these derivatives on the box.
    Expanded(Vec<f64>, Vec<Row>),
    /// It solves `diagonal·(x - c) ∈ target` for a variable: the variable, then diagonal, target and image.
    Solved(usize, [Interval; 3]),
    /// Its sweep has ended. Whether the equations are exact, and whether they have at most one root in the box.
    Swept(bool, bool),

    /// The planes that enclose a function, if they come from one.
    Planes(Option<usize>, Vec<Plane>),
    /// The planes that enclose an operation and, if it has one operand, samples of its graph.
    Envelope(Slot, Vec<Plane>, Vec<[f64; 2]>),
    /// The polytope has these many rows, of which so many are new tangents. Then its projection, if it is known.
    Polytope(usize, usize, Option<Vec<[f64; 2]>>),
    /// A linear program proves that a term lies in this half-line, or in nothing. Then its vertex, projected.
    Bounded(Slot, Interval, Option<[f64; 2]>),

    /// The variables get these scores by a rule, from what these functions contribute.
    Scored(Rule, Vec<f64>, Vec<Row>),

    /// The cost lies in this range, none of which is under the ceiling.
    Pruned(Interval),
    /// The box's objectives are compared with the front.
    Beaten(Box<Rivals>),
    /// Each constraint lies in its range on the whole box.
    Enclosed(Vec<Interval>),
    /// Newton's method in floats ends at this point.
    Guessed(Vec<f64>),
    /// A box around that point has a Newton image strictly inside it, in these unknowns.
    Mapped(Vec<usize>, [Vec<Interval>; 2]),
    /// The equations have no other root in this box.
    Alone(Vec<Interval>),
    /// The model holds exactly at this point.
    Exact(Vec<Interval>),
}

/// A slice of a variable's range, and what became of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slice {
    /// The variable.
    pub variable: usize,
    /// The slice.
    pub range: Interval,
    /// What is left of it.
    pub left: Interval,
    /// What is left of the whole box in it, if the operator keeps that.
    pub bounds: Vec<Interval>,
    /// The function that it was tested with, if not by HC4 on all.
    pub function: Option<usize>,
    /// The term that refutes it, with the values that this takes and those that it must take.
    pub clash: Option<(Slot, [Interval; 2])>,
}

/// What a box's objectives are up against. Each is taken as one to minimise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rivals {
    /// For each objective, -1 if the model maximises it, and else 1.
    pub signs: Vec<f64>,
    /// With two objectives, the front's edge near the box. With more, the points that may beat some of the box.
    pub vectors: Vec<Vec<f64>>,
    /// A line under which the box has no objectives, if one is known besides its corner.
    pub floor: Vec<[f64; 2]>,
}

/// A sum of multiples of terms, and the range in which it lies at every solution in the box.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane(pub Vec<(Slot, f64)>, pub Interval);

/// A function and its weight, then each of its variables with the derivative in it and its part of a score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row(pub usize, pub f64, pub Vec<(usize, Interval, f64)>);

/// A way to score variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rule {
    /// The largest smear.
    Max,
    /// The sum of smears.
    Sum,
    /// The sum of shares in each function's smear.
    Shares,
    /// Those shares, each weighted by its function's bend.
    Bend,
    /// Smear in the Lagrangian.
    Lagrangian,
    /// The magnitudes of a linear program's terms, times its multipliers.
    Linear,
    /// The lifted relaxation's errors.
    Violation,
    /// The widths of a front's objectives.
    Objectives,
    /// How far a front's objectives can fall.
    Probing,
}

/// A float that JSON can hold.
pub(crate) fn tame(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(f64::MIN, f64::MAX) }
}

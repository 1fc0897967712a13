//! The incumbent, and the bounds on the optimum. All costs here are to be minimised.
//!
//! A node only keeps points that cost at most the *ceiling*, which is the incumbent's cost less the gap asked for. So the
//! optimum is at least the least of these: the ceilings that nodes were cut with, and the bounds of the nodes that are
//! open, were pruned, or were given up.

use boxwise_interval::json;
use serde::{Deserialize, Serialize};

use super::Target;
use crate::bounding::Feasible;
use crate::queues::Tail;
use crate::{Optimum, Status};

/// A feasible cost below this, with no bound under it, ends the search as unbounded.
const BOTTOMLESS: f64 = -1e100;

/// A float that JSON can hold even if it is infinite.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Bound(#[serde(with = "json")] f64);

/// An [`Incumbent`] as a checkpoint holds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedIncumbent {
    pub best: Option<Feasible>,
    /// The least bound of the nodes that were given up.
    #[serde(with = "json")]
    floor: f64,
    #[serde(with = "json")]
    ceiling: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    discarded: Option<Bound>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sharpened: Option<Bound>,
    /// With it, the two parts of `floor`: that of the far nodes, and that of the others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tail: Option<(Tail, Bound, Bound)>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    needs_exact_equations: bool,
}

impl SavedIncumbent {
    pub fn tail(&self) -> Option<Tail> {
        self.tail.map(|tail| tail.0)
    }
}

/// The best point, and what bounds the optimum from the other side.
pub(crate) struct Incumbent {
    pub target: Target,
    pub best: Option<Feasible>,
    /// No point that was cut off or pruned for its cost costs less.
    discarded: f64,
    /// The least bound of the nodes that were too small to split.
    pub stuck: f64,
    /// The nearest of the far nodes that were given up, and the least bound of them all.
    pub tail: Option<(Tail, f64)>,
    /// The bound of a second search, once the first has ended.
    pub sharpened: Option<f64>,
    /// Whether the equations' slack has been found to keep the gap open.
    pub needs_exact_equations: bool,
    maximize: bool,
}

impl Incumbent {
    pub fn new(target: Target, maximize: bool) -> Self {
        let (discarded, stuck) = (f64::INFINITY, f64::INFINITY);
        Self {
            target,
            best: None,
            discarded,
            stuck,
            tail: None,
            sharpened: None,
            needs_exact_equations: false,
            maximize,
        }
    }

    pub fn restore(&mut self, saved: SavedIncumbent) {
        self.target.upper = saved.best.as_ref().map_or(f64::INFINITY, |best| best.cost.hi());
        self.target.ceiling = saved.ceiling;
        (self.best, self.needs_exact_equations) = (saved.best, saved.needs_exact_equations);
        self.discarded = saved.discarded.map_or(saved.ceiling, |bound| bound.0);
        self.sharpened = saved.sharpened.map(|bound| bound.0);
        self.tail = saved.tail.map(|(tail, far, _)| (tail, far.0));
        self.stuck = saved.tail.map_or(saved.floor, |(.., near)| near.0);
    }

    pub fn save(&self) -> SavedIncumbent {
        SavedIncumbent {
            best: self.best.clone(),
            floor: self.stuck.min(self.tail.map_or(f64::INFINITY, |tail| tail.1)),
            ceiling: self.target.ceiling,
            discarded: Some(Bound(self.discarded)),
            sharpened: self.sharpened.map(Bound),
            tail: self.tail.map(|(tail, lower)| (tail, Bound(lower), Bound(self.stuck))),
            needs_exact_equations: self.needs_exact_equations,
        }
    }

    /// Takes a better point as the incumbent.
    pub fn improve(&mut self, point: Feasible) {
        self.target.improve(point.cost);
        self.best = Some(point);
    }

    /// Notes that points have been discarded which cost this much or more.
    pub fn discard(&mut self, lower: f64) {
        self.discarded = self.discarded.min(lower);
    }

    /// Notes a node that is dropped although it may hold the optimum, and where it lies if that is far out.
    pub fn give_up(&mut self, lower: f64, tail: Option<Tail>) {
        match (tail, self.tail) {
            (None, _) => self.stuck = self.stuck.min(lower),
            (Some(new), None) => self.tail = Some((new, lower)),
            (Some(new), Some((old, least))) => self.tail = Some((new.nearer(old), least.min(lower))),
        }
    }

    /// Whether the incumbent is so good that the search ends if nothing bounds the cost.
    pub fn is_vast(&self) -> bool {
        self.target.upper <= BOTTOMLESS
    }

    pub fn is_bottomless(&self, open: f64) -> bool {
        self.is_vast() && self.lower(open) == f64::NEG_INFINITY
    }

    /// A cost in the model's own sense.
    pub fn signed(&self, cost: f64) -> f64 {
        if self.maximize { 0.0 - cost } else { cost + 0.0 }
    }

    /// The bounds on the optimum in the model's own sense, given the least bound of the open nodes.
    pub fn bounds(&self, open: f64) -> (f64, f64) {
        let (lower, upper) = (self.signed(self.lower(open)), self.signed(self.target.upper));
        if self.maximize { (upper, lower) } else { (lower, upper) }
    }

    /// The bound on the points that are nearer than every far node which was given up.
    pub fn near_lower(&self) -> f64 {
        self.target.round_up(self.stuck.min(self.discarded)).min(self.target.upper)
    }

    pub fn lower(&self, open: f64) -> f64 {
        let far = self.tail.map_or(f64::INFINITY, |tail| tail.1);
        let lower = self.target.round_up(open.min(far)).min(self.near_lower());
        self.sharpened.map_or(lower, |sharpened| sharpened.max(lower).min(self.target.upper))
    }

    /// `open` is the least bound of the open nodes, if there are any.
    pub fn status(&self, open: Option<f64>) -> Status {
        let least = open.unwrap_or(f64::INFINITY);
        let (lower, upper) = (self.lower(least), self.target.upper);
        match open {
            _ if self.is_bottomless(least) => Status::Unbounded,
            _ if self.best.is_some() && upper - lower <= self.target.gap(upper) => Status::Optimal,
            Some(_) => Status::Limit,
            None if lower == f64::INFINITY => Status::Infeasible,
            None => Status::Imprecise,
        }
    }

    pub fn optimum(&self, open: Option<f64>, variables: Vec<String>) -> Optimum {
        let (lower, upper) = self.bounds(open.unwrap_or(f64::INFINITY));
        let point = self.best.as_ref().map(|best| best.point.clone());
        let point_box = self.best.as_ref().and_then(|best| best.bounds.clone());
        Optimum { status: self.status(open), variables, lower, upper, point, point_box }
    }
}

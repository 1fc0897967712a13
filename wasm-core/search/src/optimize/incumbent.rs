//! The incumbent, and what follows from it. All costs here are to be minimised.
//!
//! Nodes only keep points that cost at most the *ceiling*, which is the incumbent's cost less the gap asked for. So the
//! optimum is at least the least of the ceiling, the open nodes' bounds, and those of nodes too small to split.

use boxwise_interval::{json, round};
use serde::{Deserialize, Serialize};

use crate::bounding::Feasible;
use crate::{OptimizeOptions, Optimum, Status};

/// A feasible cost below this, with no bound under it, ends the search as unbounded.
const BOTTOMLESS: f64 = -1e100;

/// The precision asked for, and the cost to beat.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    absolute: f64,
    relative: f64,
    /// The incumbent's cost.
    pub upper: f64,
    /// Points that cost more than this are of no interest.
    pub ceiling: f64,
}

impl Target {
    pub fn new(options: &OptimizeOptions) -> Self {
        Self { absolute: options.abs_eps_f, relative: options.rel_eps_f, upper: f64::INFINITY, ceiling: f64::INFINITY }
    }

    /// The gap that is enough at this cost, relative to whichever bound is nearer zero.
    fn gap(&self, upper: f64) -> f64 {
        self.absolute.max(self.relative * upper.abs() / (1.0 + self.relative))
    }

    /// Takes a better point into account.
    pub fn improve(&mut self, point: &Feasible) {
        self.upper = point.cost.hi();
        let gap = 0.999 * self.gap(self.upper);
        // Where the cost of one point is itself too vague, as with a thick constant, no split can close the gap.
        let from = if point.cost.width() > 0.5 * gap { point.cost.lo() } else { self.upper };
        self.ceiling = self.ceiling.min(round::sub_up(from.max(f64::MIN), gap));
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedIncumbent {
    pub best: Option<Feasible>,
    /// The least bound of the nodes that were too small to split.
    #[serde(with = "json")]
    floor: f64,
    #[serde(with = "json")]
    ceiling: f64,
}

pub(crate) struct Incumbent {
    pub target: Target,
    pub best: Option<Feasible>,
    floor: f64,
    maximize: bool,
}

impl Incumbent {
    pub fn new(options: &OptimizeOptions, maximize: bool, saved: Option<SavedIncumbent>) -> Self {
        let ceiling = options.initial_loup.map_or(f64::INFINITY, |loup| if maximize { -loup } else { loup });
        let SavedIncumbent { best, floor, ceiling } =
            saved.unwrap_or(SavedIncumbent { best: None, floor: f64::INFINITY, ceiling });
        let upper = best.as_ref().map_or(f64::INFINITY, |best| best.cost.hi());
        let target = Target { upper, ceiling, ..Target::new(options) };
        Self { target, best, floor, maximize }
    }

    pub fn save(&self) -> SavedIncumbent {
        SavedIncumbent { best: self.best.clone(), floor: self.floor, ceiling: self.target.ceiling }
    }

    /// Takes a better point as the incumbent.
    pub fn improve(&mut self, point: Feasible) {
        self.target.improve(&point);
        self.best = Some(point);
    }

    /// Notes a ceiling that a node was cut with.
    pub fn lower_ceiling(&mut self, ceiling: f64) {
        self.target.ceiling = self.target.ceiling.min(ceiling);
    }

    /// Notes a node that is dropped although it may hold the optimum.
    pub fn give_up(&mut self, lower: f64) {
        self.floor = self.floor.min(lower);
    }

    pub fn is_bottomless(&self, open: f64) -> bool {
        self.target.upper <= BOTTOMLESS && open.min(self.floor) == f64::NEG_INFINITY
    }

    /// A cost in the model's own sense.
    pub fn signed(&self, cost: f64) -> f64 {
        if self.maximize { 0.0 - cost } else { cost }
    }

    /// The bounds on the optimum in the model's own sense, given the least bound of the open nodes.
    pub fn bounds(&self, open: f64) -> (f64, f64) {
        let (lower, upper) = (self.lower(open), self.target.upper);
        if self.maximize { (self.signed(upper), self.signed(lower)) } else { (lower, upper) }
    }

    fn lower(&self, open: f64) -> f64 {
        open.min(self.floor).min(self.target.ceiling)
    }

    /// `open` is the least bound of the open nodes, if there are any.
    pub fn optimum(&self, open: Option<f64>, variables: Vec<String>) -> Optimum {
        let least = open.unwrap_or(f64::INFINITY);
        let (lower, upper) = (self.lower(least), self.target.upper);
        let status = match open {
            _ if self.is_bottomless(least) => Status::Unbounded,
            _ if self.best.is_some() && upper - lower <= self.target.gap(upper) => Status::Optimal,
            Some(_) => Status::Limit,
            None if lower == f64::INFINITY => Status::Infeasible,
            None => Status::Imprecise,
        };
        let (lower, upper) = self.bounds(least);
        let point = self.best.as_ref().map(|best| best.point.clone());
        Optimum {
            status,
            variables,
            lower,
            upper,
            point,
            point_box: self.best.as_ref().and_then(|best| best.bounds.clone()),
        }
    }
}

//! How finely the undecided boxes of a system are split.
//!
//! Where the user has set `eps_min`, it is that. Otherwise there are two widths for each variable, both from the model's
//! scale. Every box is split down to the *coarse* one. Those still undecided are split on towards the *finest*, breadth
//! first, for as long as they stay few: so close roots are told apart, and a curve of roots does not fill the memory.

use boxwise_interval::{Interval, float};

use crate::SolveOptions;
use crate::options::DEFAULT_EPS_MIN;
use crate::problem::{Problem, is_vast};
use crate::ranges::Ranges;

/// About the boxes that cover the edge of a region, or a manifold, at the coarse width. A curve can afford more than
/// a surface, whose boxes are harder to look at.
const CURVE_BOXES: f64 = 4096.0;
const SURFACE_BOXES: f64 = 1024.0;
/// The same for the edge of a manifold, whose boxes are proved to hold solutions of the equations.
const EDGE_BOXES: f64 = 512.0;
/// The width that an unbounded range is taken to have: that of the part which is searched first.
const UNBOUNDED_WIDTH: f64 = 32.0;
/// The coarse width of a range of isolated roots is at least this share of its magnitude.
const ROOT_SHARE: f64 = 1e-5;
/// The finest width for isolated roots, as a share of the coarse one. Solubility products and masses in SI units come near it.
const FINEST_SHARE: f64 = 1e-67;
/// The most boxes of one variable that are split beyond the coarse width. With more variables each costs more.
const FINE_BOXES: usize = 16_384;
const LEAST_FINE_BOXES: usize = 64;

/// The widths at which splitting stops.
#[derive(Clone, Debug)]
pub(crate) struct Resolution {
    /// Each variable's extent.
    pub scales: Vec<f64>,
    /// The coarse width near zero, and the most that it grows to farther out, by a share of the magnitude.
    pub coarse: Vec<f64>,
    coarsest: Vec<f64>,
    share: f64,
    finest: Vec<f64>,
    /// The most boxes that wait to be split beyond the coarse width.
    pub max_fine: usize,
    /// The share of each extent at which a box on the edge of a surface is narrow enough; zero for a curve.
    pub edge_share: f64,
    pub is_fixed: bool,
    /// The variables less the equations: the dimension of the solutions, as a rule.
    pub freedom: usize,
}

/// The share of each extent at which a set of this dimension is covered by about so many boxes.
fn slice(boxes: f64, dimension: usize) -> f64 {
    float::pow(boxes, -1.0 / dimension.max(1) as f64)
}

impl Resolution {
    pub fn new(problem: &Problem, options: &SolveOptions) -> Self {
        let unknowns = problem.domain.iter().filter(|domain| !domain.is_point()).count();
        let freedom = unknowns.saturating_sub(problem.equations.len());
        let is_region = problem.equations.is_empty();
        // Contraction brings the box of a multiple root down to rounding noise, which is no scale.
        let ranges = if freedom > 0 { Ranges::at_root(problem) } else { problem.domain.clone() };
        let scale =
            |range: &Interval| if is_vast(*range) && !range.is_bounded() { UNBOUNDED_WIDTH } else { range.width() };
        let scales: Vec<f64> = ranges[..problem.size()].iter().map(scale).collect();
        let each = |width: &dyn Fn(f64) -> f64| {
            scales.iter().map(|&scale| width(scale).min(options.eps_max)).collect::<Vec<_>>()
        };
        let usual = |scale: f64| DEFAULT_EPS_MIN * scale.min(1.0);
        let is_fixed = options.fixed_eps_min || options.eps_min != DEFAULT_EPS_MIN;
        let edge_share = if is_fixed && freedom > 1 && !is_region { slice(EDGE_BOXES, freedom - 1) } else { 0.0 };
        let (coarse, coarsest, share, finest, max_fine) = if is_fixed {
            (each(&|_| options.eps_min), each(&|_| options.eps_min), 0.0, each(&|_| options.eps_min), 0)
        } else if freedom > 0 {
            let dimension = freedom - usize::from(is_region);
            let share = slice(if dimension > 1 { SURFACE_BOXES } else { CURVE_BOXES }, dimension);
            let coarse = each(&|scale| usual(scale).max(share * scale));
            let coarsest =
                coarse.iter().zip(&ranges).map(|(&own, range)| if range.is_bounded() { own } else { options.eps_max });
            (coarse.clone(), coarsest.collect(), share, each(&usual), CURVE_BOXES as usize)
        } else {
            let coarsest = ranges.iter().map(|range| (DEFAULT_EPS_MIN * range.width()).min(options.eps_max)).collect();
            let max_fine = (FINE_BOXES / unknowns.max(1).saturating_pow(2)).max(LEAST_FINE_BOXES);
            (each(&usual), coarsest, ROOT_SHARE, each(&|scale| FINEST_SHARE * usual(scale)), max_fine)
        };
        Self { scales, coarse, coarsest, share, finest, max_fine, edge_share, is_fixed, freedom }
    }

    /// The width down to which a variable's range is always split.
    pub fn coarse_width(&self, variable: usize, bound: Interval) -> f64 {
        self.coarse[variable].max(self.share * bound.mig()).min(self.coarsest[variable])
    }

    pub fn finest_width(&self, variable: usize) -> f64 {
        self.finest[variable]
    }

    /// Whether each range of a box is at most this share of its variable's extent.
    pub fn is_within(&self, bounds: &[Interval], share: f64) -> bool {
        bounds.iter().zip(&self.scales).all(|(bound, scale)| bound.width() <= share * scale)
    }
}

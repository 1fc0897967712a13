//! Every operator, named once. The command line, the settings panel and the manual's tables come from these lists.
//!
//! To add an operator, write its file and give it an entry here. Parameters follow a name after colons, as in
//! `lgt:nodes=50:gamma=0.1`.

pub(crate) mod defaults;
pub(crate) mod parameters;

use crate::bisectors::{Bisector, Curvature, Impact, LargestFirst, Lsmear, Multipliers, RoundRobin, Smear, Violation};
use crate::bounding::{AbsTaylor, Bounder, Expansion, InHc4, InnerPolytope, Local, Midpoint};
use crate::contractors::{
    Acid, Bc3, Both, Chain, Contractor, Cse, Evaluation, Extra, Hc4, Hull, Limits, Mohc, Monotonicity, Newton,
    Precondition, RationalHull, Rationed, Recession, Revising, Schedule, Symmetry, Tec, ThreeB, ThreeBcid,
};
use crate::enclosures::{Affine, Extension, Extrema, Grouping, Hansen, Monotonic, Natural, Sieve, Taylor};
use crate::function::Function;
use crate::preconditioners::{self, Preconditioner};
use crate::problem::Problem;
use crate::queues::{FrontOrder, Order};
use crate::registry::parameters::Arguments;
pub use crate::registry::parameters::{Parameter, Values};
use crate::relaxation::{Art, Image, Lifted, Reduced, XTaylor};
use crate::{OptimizeOptions, SetupError};

/// An operator that a job can name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Operator {
    /// Its name in settings.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// What it does, in one line.
    pub description: &'static str,
    /// What may follow its name.
    pub parameters: &'static [Parameter],
}

/// Declares a public list of operators, and a private function that makes one by name. The two are apart so that a
/// program that only shows the names does not carry the code.
macro_rules! operators {
    (
        $(#[$doc:meta])* $visibility:vis $list:ident, $kind:literal,
        fn $make:ident($($argument:ident: $type:ty),*) -> $made:ty $(, with $given:ident)?;
        $($name:literal $([$($parameter:ident),*])?, $title:literal, $description:literal => $value:expr;)*
    ) => {
        $(#[$doc])*
        $visibility const $list: &[Operator] =
            &[$(Operator { name: $name, title: $title, description: $description, parameters: &[$($($parameter),*)?] }),*];

        pub(crate) fn $make(text: &str, $($argument: $type),*) -> Result<(&'static str, $made), SetupError> {
            let arguments = Arguments::read($kind, text, $list)?;
            $(let $given = &arguments;)?
            match arguments.name {
                $($name => Ok(($name, $value)),)*
                name => unreachable!("`{name}` is in the list that these arms are made from"),
            }
        }
    };
}

/// Declares parameters: each one's name, default, values and meaning.
macro_rules! parameters {
    ($($constant:ident: $name:literal = $default:literal, $values:expr, $description:literal;)*) => {
        $(const $constant: Parameter = Parameter { name: $name, description: $description, values: $values, default: $default };)*
    };
}

parameters! {
    SLICES: "slices" = "10", Values::Whole(2, 10_000), "Slices are this many times narrower than the variable.";
    PRECISION: "precision" = "0.03", Values::Real(0.0001, 0.5), "The share of a width to which its bounds are sought.";
    TAU: "tau" = "0.9", Values::Real(0.0, 1.0), "Goes past HC4 where grouping leaves less than this of the enclosure.";
    NODES: "nodes" = "25", Values::Whole(1, 1000), "The subtree grows until it has more nodes than this.";
    GAMMA: "gamma" = "0.05", Values::Real(0.0, 1.0), "A cut must take this share off both sides of a corner.";
    PATIENCE: "p" = "1000", Values::Whole(0, 1_000_000_000), "Nodes without a better point before cuts are learned.";
    FORM: "form" = "fg", Values::Among(ENCLOSURES), "The enclosure to use.";
    METHOD: "method" = "lp-min-size", Values::Among(PRECONDITIONERS), "The preconditioner.";
    REFRESH: "refresh" = "100", Values::Whole(0, 1_000_000_000), "Nodes until it is computed anew; 0 is never.";
    POINT: "point" = "middle", Values::Among(EXPANSIONS), "Where the Taylor form is expanded.";
    SHAVING: "shaving" = "1", Values::Whole(1, 1_000_000), "The period, in nodes, of 3BCID and its like.";
    RELAXATION: "relaxation" = "4", Values::Whole(1, 1_000_000), "The period, in nodes, of the linear relaxations.";
    CLUSTER: "cluster" = "8", Values::Whole(0, 1_000_000), "Nodes that a cluster lasts after its last success.";
}

operators! {
    /// The ways to shrink a box.
    pub CONTRACTORS, "contractor", fn contractor(problem: &Problem) -> Box<dyn Contractor>, with given;
    "eval", "Evaluation", "Discards a box on which a constraint's enclosure misses its range; never shrinks one."
        => Box::new(Evaluation);
    "hc4", "HC4", "Propagates each constraint up and down its expression, to a fixed point."
        => Box::new(Hc4);
    "3bcid", "3BCID", "Slices each variable, runs HC4 on the slices, and keeps the hull of what is left."
        => Box::new(ThreeBcid::default());
    "acid", "ACID", "3BCID on as many variables as have lately been worth it."
        => Box::new(Acid::default());
    "newton", "Newton", "Interval Newton for square systems; also finds that a box has at most one root."
        => Box::new(Newton::new(problem));
    "monotonicity", "Monotonicity", "Moves a variable to the face where the cost is least, if no constraint objects."
        => Box::new(Monotonicity::new(problem));
    "limits", "Limits", "Cuts off far tails and the neighbourhoods of poles, by each function's leading terms."
        => Box::new(Rationed::new(Limits::new(problem)));
    "rational", "Exact LP", "Linear programs in exact fractions, over monomials and their logarithms, for unbounded boxes."
        => Box::new(Rationed::new(RationalHull::new(problem)));
    "recession", "Recession", "Bounds the unbounded variables that the model's sums together keep finite."
        => Box::new(Rationed::new(Recession::default()));
    "symmetry", "Symmetry", "Keeps one period of an unbounded angle, and one scale of a cost that is the same at all."
        => Box::new(Symmetry::new(problem));
    "xtaylor", "X-Taylor", "Bounds the variables over a polytope of Taylor planes at two corners."
        => Box::new(Hull::new(Reduced::new(problem, XTaylor::new(problem))));
    "art", "ART", "Bounds the variables over a polytope of affine forms."
        => Box::new(Hull::new(Reduced::new(problem, Art::default())));
    "hybrid", "Hybrid", "X-Taylor's and ART's planes in one polytope."
        => Box::new(Hull::new(Reduced::new(problem, (Art::default(), XTaylor::new(problem)))));
    "art-xt", "ART, X-Taylor", "ART's polytope, then X-Taylor's."
        => Box::new(Both(
            Hull::new(Reduced::new(problem, Art::default())),
            Hull::new(Reduced::new(problem, XTaylor::new(problem))),
        ));
    "lifted", "Lifted LP", "A polytope with a column for each nonlinear term, enclosed by chords and tangents."
        => Box::new(Hull::new(Lifted::new(problem)));
    "image" [FORM], "Image", "A polytope of planes with the middle's gradient, placed by enclosing what they leave over."
        => Box::new(Hull::new(Reduced::new(problem, Image::new(problem, |function| Ok(enclosure(given.text(&FORM), function)?.1))?)));
    "3b" [SLICES], "3B", "Removes the slices at each variable's ends that HC4 refutes."
        => Box::new(ThreeB::new(given.number(&SLICES)));
    "bc3" [PRECISION], "BC3", "Removes the slices at a variable's ends that one constraint refutes, with Newton's help."
        => Box::new(Revising::new(problem, |_| Ok(Bc3 { precision: given.number(&PRECISION) }))?);
    "mohc" [TAU, PRECISION], "Mohc", "HC4 on each constraint, sharpened by monotonicity and occurrence grouping."
        => Box::new(Revising::new(problem, |function| Mohc::new(function, given.number(&TAU), given.number(&PRECISION)))?);
    "enclosure" [FORM], "Enclosure", "Bounds the cost and tests each constraint with a sharper enclosure."
        => Box::new(Revising::new(problem, |function| Ok(enclosure(given.text(&FORM), function)?.1))?);
    "cse", "CSE", "HC4 with a variable for each part that sums have in common, up to a factor."
        => Box::new(Cse::new(problem)?);
    "precondition" [METHOD, REFRESH], "Precondition", "Gauss-Seidel on combinations of the model's sums."
        => Box::new(Precondition::new(problem, preconditioner(given.text(&METHOD))?.1, given.number(&REFRESH)));
    "tec" [NODES], "TEC", "Grows a small tree with HC4, and keeps the hull of its leaves."
        => Box::new(Tec::new(problem, given.number(&NODES), Extra::Nothing));
    "tec-ub" [NODES], "TEC-UB", "TEC, and a search for a feasible point in its smallest leaf."
        => Box::new(Tec::new(problem, given.number(&NODES), Extra::Probe));
    "graham-tec" [NODES, GAMMA], "Graham-TEC", "TEC, and cuts around its leaves for the polytope that follows it."
        => Box::new(Tec::new(problem, given.number(&NODES), Extra::Learn(given.number(&GAMMA))));
    "lgt" [NODES, GAMMA, PATIENCE], "LGT", "TEC-UB while better points keep coming, Graham-TEC otherwise."
        => Box::new(Tec::new(
            problem,
            given.number(&NODES),
            Extra::Lazy { gamma: given.number(&GAMMA), patience: given.number(&PATIENCE) },
        ));
}

operators! {
    /// The ways to pick the variable to split.
    pub BISECTORS, "bisector", fn bisector(problem: &Problem) -> Box<dyn Bisector>;
    "round-robin", "Round robin", "Each variable in turn."
        => Box::new(RoundRobin);
    "largest-first", "Largest first", "The widest variable."
        => Box::new(LargestFirst);
    "smear-max", "SmearMax", "The largest smear (width times derivative) in any one function."
        => Box::new(Smear::Max);
    "smear-sum", "SmearSum", "The largest sum of smears over all functions."
        => Box::new(Smear::Sum);
    "smear-sum-rel", "SmearSumRel", "The largest sum of shares in each function's total smear."
        => Box::new(Smear::RelativeSum);
    "lsmear", "lsmear", "Smear in the Lagrangian, with multipliers from the interval Jacobian's midpoint."
        => Box::new(Lsmear::new(problem, Multipliers::MidJacobian, Impact::Nonlinear));
    "lsmear-mg", "lsmear-MG", "lsmear with multipliers from the gradients at the box's midpoint."
        => Box::new(Lsmear::new(problem, Multipliers::MidGradient, Impact::Nonlinear));
    "lsmear-li", "lsmear-LI", "lsmear with the smear taken in the linearised Lagrangian."
        => Box::new(Lsmear::new(problem, Multipliers::MidJacobian, Impact::Linear));
    "lsmear-lr", "lsmear-LR", "lsmear with the multipliers of the contractors' relaxation."
        => Box::new(Lsmear::new(problem, Multipliers::Relaxation, Impact::Nonlinear));
    "lsmear-lri", "lsmear-LRI", "Smear in the Lagrangian of the contractors' relaxation."
        => Box::new(Lsmear::new(problem, Multipliers::Relaxation, Impact::Linear));
    "violation", "Violation", "The variable behind most of the lifted relaxation's error."
        => Box::new(Violation::new(problem));
    "curvature", "Curvature", "The variable that most keeps the constraints from being linear on the box."
        => Box::new(Curvature::default());
}

operators! {
    /// The ways to find feasible points.
    pub BOUNDERS, "bounder", fn bounder(problem: &Problem, options: &OptimizeOptions) -> Box<dyn Bounder>, with given;
    "midpoint", "Midpoint", "Tries the box's middle, and the relaxation's minimiser."
        => Box::new(Midpoint);
    "inhc4", "InHC4", "Tries a point of an inner box, found by projecting each constraint inwards."
        => Box::new(InHc4::default());
    "xtaylor", "Inner X-Taylor", "Minimises over a polytope of Taylor planes that holds only feasible points."
        => Box::new(InnerPolytope::new(problem));
    "local", "Local search", "Descends by sequential quadratic programming, then proves the point feasible."
        => Box::new(Local::new(problem, options));
    "abs-taylor" [POINT], "AbsTaylor", "Minimises over a polytope of feasible points around any expansion point."
        => Box::new(AbsTaylor::new(problem, expansion(given.text(&POINT))?.1));
}

/// A way to find a front's points. Each is the search's own form of the bounder with that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrontBounder {
    Midpoint,
    Local,
    InnerPolytope,
}

operators! {
    /// The bounders that suit several objectives.
    FRONT_BOUNDERS, "bounder for a front", fn front_bounder() -> FrontBounder;
    "midpoint", "Midpoint", "Tries the box's middle, and the relaxation's minimiser."
        => FrontBounder::Midpoint;
    "local", "Local search", "Descends towards the widest gap."
        => FrontBounder::Local;
    "xtaylor", "Inner X-Taylor", "Tries vertices of a polytope that holds only feasible points."
        => FrontBounder::InnerPolytope;
}

operators! {
    /// The ways to pick an optimisation's next node.
    pub SELECTIONS, "node selection", fn selection() -> Order;
    "min-lb", "Best first", "The node with the lowest bound."
        => Order::BestFirst;
    "diving", "Diving", "From the node with the lowest bound, down the more promising children to a leaf."
        => Order::Diving;
    "kbfs", "K best first", "The eight nodes with the lowest bounds, before any of their children."
        => Order::KBestFirst;
}

operators! {
    /// The ways to pick a front's next node, among those that are not yet within the precision.
    pub FRONT_SELECTIONS, "node selection for a front", fn front_selection() -> FrontOrder;
    "min-lb", "Widest gap", "The node whose lower bound is farthest from the front, so the gap narrows evenly. The default."
        => FrontOrder::Widest;
    "diving", "Diving", "From the node with the widest gap, down the wider children until one is within the precision."
        => FrontOrder::Diving;
    "kbfs", "K widest", "The eight nodes with the widest gaps, before any of their children."
        => FrontOrder::KWidest;
    "weighted-sum", "Least weighted sum", "The node with the least sum of lower bounds, each in units of the front's extent."
        => FrontOrder::WeightedSum;
    "sum", "Least sum", "The node with the least plain sum of lower bounds."
        => FrontOrder::Sum;
    "volume", "Largest volume", "The node whose lower bounds dominate most of the objectives' ranges."
        => FrontOrder::Volume;
}

operators! {
    /// The ways to decide which contractors run at a node.
    pub SCHEDULES, "schedule", fn schedule() -> Option<Schedule>, with given;
    "repeat", "Repeat", "All of them, and again while that shrinks the box more than a split would. The default."
        => None;
    "every", "Every node", "All of them, once."
        => Some(Schedule::Every);
    "adaptive" [SHAVING, RELAXATION, CLUSTER], "Adaptive", "Each costly one now and then, and for as long as it pays off."
        => Some(Schedule::Adaptive {
            shaving: given.number(&SHAVING),
            relaxation: given.number(&RELAXATION),
            cluster: given.number(&CLUSTER),
        });
    "h1" [CLUSTER], "H1", "The costly ones only just after a box has been emptied."
        => Some(Schedule::H1 { cluster: given.number(&CLUSTER) });
    "h2" [CLUSTER], "H2", "The costly ones only where HC4 pays off, and just after any has."
        => Some(Schedule::H2 { cluster: given.number(&CLUSTER) });
}

operators! {
    /// The ways to enclose a function's values on a box.
    pub ENCLOSURES, "enclosure", fn enclosure(function: &Function) -> Box<dyn Extension>;
    "natural", "Natural", "Each operation in interval arithmetic."
        => Box::new(Natural);
    "taylor", "Taylor", "The value at the middle, plus the interval gradient times the steps from it."
        => Box::new(Taylor::default());
    "hansen", "Hansen", "Taylor's, with each derivative taken on a smaller box."
        => Box::new(Hansen::default());
    "monotonic", "Monotonic", "Fixes the variables in which the function is monotonic at their ends."
        => Box::new(Monotonic::default());
    "grouping", "Occurrence grouping", "Regroups a variable's occurrences so that most of them are monotonic."
        => Box::new(Grouping::new(function)?);
    "affine", "Affine", "Affine arithmetic, which tracks each variable's linear part."
        => Box::new(Affine::default());
    "fg", "f_G", "Evaluates only where a derivative may vanish, and at the ends where an extremum may be."
        => Box::new(Extrema::new(function, Sieve::Pieces)?);
    "fg-hull", "f_G, hulled", "f_G with one box for each bound."
        => Box::new(Extrema::new(function, Sieve::Hulled)?);
    "min-max", "Minimum and maximum", "One box for each bound, from one contraction on each sign of each derivative."
        => Box::new(Extrema::new(function, Sieve::OnePass)?);
}

operators! {
    /// The ways to combine the equations of a linear system.
    pub PRECONDITIONERS, "preconditioner", fn preconditioner() -> Preconditioner;
    "none", "None", "The equations as they are."
        => preconditioners::identity;
    "gauss-max", "Gauss max", "Gauss-Jordan elimination, pivoting on the largest coefficient."
        => preconditioners::gauss_max;
    "gauss-max-diam", "Gauss max-diam", "Pivoting on the largest coefficient times its variable's width."
        => preconditioners::gauss_max_diam;
    "lp-min-size", "LP min-size", "For each variable, the combination whose projection on it is narrowest."
        => preconditioners::lp_min_size;
    "lp-opt", "LP opt", "For each bound, the combination that improves it most: together, the exact hull."
        => preconditioners::lp_opt;
    "inverse", "Inverse", "The inverse of a square system, made by merging rows and keeping the weightiest variables."
        => preconditioners::inverse;
    "kernel", "Kernel", "Writes the solutions in an orthonormal basis of the kernel."
        => preconditioners::kernel;
    "cycle-free", "Cycle-free", "Row operations that leave as few rows as they can sharing two variables."
        => preconditioners::cycle_free;
}

operators! {
    /// The points at which AbsTaylor may expand.
    pub EXPANSIONS, "expansion point", fn expansion() -> Expansion;
    "middle", "Middle", "The middle of the box."
        => Expansion::Middle;
    "random", "Random", "A random point of the box."
        => Expansion::Random;
    "relaxation", "Relaxation", "The minimiser of the last linear relaxation."
        => Expansion::Relaxation;
    "incumbent", "Incumbent", "The point of the box nearest to the incumbent."
        => Expansion::Incumbent;
}

/// The contractors with these names, under the schedule with that one.
pub(crate) fn chain(problem: &Problem, names: &[String], schedule_name: Option<&str>) -> Result<Chain, SetupError> {
    let links = names.iter().map(|name| contractor(name, problem).map(|(_, made)| made));
    let schedule = schedule_name.map(schedule).transpose()?.and_then(|(_, made)| made);
    Ok(Chain::new(links.collect::<Result<_, _>>()?, names, schedule))
}

//! Bounders look for feasible points, whose cost bounds the optimum from above.
//!
//! A bounder only proposes, in plain floats. The [`Verifier`] alone decides.

mod abs_taylor;
mod inhc4;
mod inner_polytope;
mod local;
mod midpoint;
mod qp;
mod repair;
mod sqp;
mod verifier;

pub(crate) use abs_taylor::{AbsTaylor, Expansion};
pub(crate) use inhc4::InHc4;
pub(crate) use inner_polytope::InnerPolytope;
pub(crate) use local::{Local, MAX_VARIABLES};
pub(crate) use midpoint::{Midpoint, middle};
pub(crate) use sqp::Sqp;
pub(crate) use verifier::{Feasible, Verifier};

use crate::problem::Problem;
use crate::workspace::Workspace;

/// Offers points to the verifier, for a node that contraction has left alive.
pub(crate) trait Bounder: Send {
    fn search(&mut self, problem: &Problem, node: &mut Workspace, verifier: &mut Verifier);
}

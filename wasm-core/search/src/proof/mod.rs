//! Proofs that equations have a root in a box, and no other.

mod active_set;
mod existence;
mod inverse;
mod linearization;
mod subsystem;

pub(crate) use active_set::ActiveSet;
pub(crate) use existence::Prover;
pub(crate) use linearization::Linearization;
pub(crate) use subsystem::Subsystem;

/// The most equations in a proof or a Newton step, which keep square matrices of this size.
pub(crate) const MAX_EQUATIONS: usize = 2500;

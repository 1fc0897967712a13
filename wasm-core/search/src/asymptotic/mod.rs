//! Limits: what a tape's values do as one quantity `t` grows without bound.
//!
//! Interval arithmetic says nothing of `x⁴ - 3x³` on `[16, ∞)`, as it takes `∞ - ∞` for anything. Here each value is a
//! short [`Series`] of terms such as `c·t³` or `c·e⁻ᵗ`, so that the leading term can be seen to outweigh the others. The
//! [`Expander`] gives a series to each slot, from those of the variables. At a pole, `t` is one over the divisor.

mod definitions;
mod expander;
mod growth;
mod series;

pub(crate) use definitions::Definitions;
pub(crate) use expander::Expander;
pub(crate) use growth::{Growth, LEAST_SCALE};
pub(crate) use series::Series;

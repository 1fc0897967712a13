//! Optimising: [`UpperBounding`] looks for feasible points in one box, and the [`Incumbent`] keeps the best and the bounds.

mod incumbent;
mod upper_bounding;

pub(crate) use incumbent::{Incumbent, SavedIncumbent, Target};
pub(crate) use upper_bounding::UpperBounding;

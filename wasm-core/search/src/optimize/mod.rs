//! Optimising: [`UpperBounding`] looks for feasible points in one box, the [`Incumbent`] keeps the best and the bounds, and
//! the [`Target`] says which costs are still of interest.

mod incumbent;
mod target;
mod upper_bounding;

pub(crate) use incumbent::{Incumbent, SavedIncumbent};
pub(crate) use target::Target;
pub(crate) use upper_bounding::{FINER_THAN_SLACK, Harvest, UpperBounding};

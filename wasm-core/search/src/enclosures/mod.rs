//! Interval extensions: ways to enclose the values that a function takes on a box.

mod classic;
mod extrema;
mod grouping;

use boxwise_interval::Interval;
pub(crate) use classic::{Affine, Hansen, Monotonic, Natural, Taylor, extreme_face};
pub(crate) use extrema::{Extrema, Sieve};
pub(crate) use grouping::Grouping;

use crate::function::Function;

/// A way to enclose the one function that it was made for.
pub(crate) trait Extension: Send {
    /// None where the method's conditions are not met on the box.
    fn enclose(&mut self, function: &mut Function, bounds: &[Interval]) -> Option<Interval>;
}

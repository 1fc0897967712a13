//! Exact arithmetic on a model, for what rounding cannot decide: whether `0.3*2 + 0.5*7` is `4.1`, or whether one row is
//! the sum of two others.
//!
//! A [`Rational`] is a fraction of any size. [`evaluate`] gives a graph's values at a rational point, and [`expand`]
//! multiplies expressions out to [`Polynomial`]s. All of it is far slower than intervals, so callers try those first.

mod polynomial;
mod ratio;
mod rational;
mod value;

pub use polynomial::{Monomial, Polynomial, expand};
pub(crate) use ratio::Ratio;
pub use rational::Rational;
pub(crate) use value::rational_result;
pub use value::{Value, evaluate};

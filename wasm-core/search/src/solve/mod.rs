//! Solving a system: the [`Certifier`] decides what one box holds, and the [`Cover`] gathers the answer.

mod certifier;
mod clusters;
mod cover;
mod resolution;

pub(crate) use certifier::{Certificate, Certifier};
pub(crate) use cover::{Cover, Root, SavedCover};
pub(crate) use resolution::Resolution;

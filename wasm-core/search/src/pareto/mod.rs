//! Several objectives at once: the front of their best trade-offs, enclosed from both sides.
//!
//! The method follows ibexMop (Araya, Campusano and Aliquintui, 2019; Araya, Aliquintui, Ardiles and Lobo, 2021). A node
//! is a box over the variables and the objectives' values, with a *lower set* under those values. The *archive* holds what
//! is proved attainable: points and, for two objectives, segments. By default the [`Search`] takes the node whose lower set is
//! farthest from the archive, so that distance is the precision of the whole answer.
//!
//! Only points that a feasible vector strictly dominates are ever discarded. So the open nodes hold the whole front at
//! all times, and [`Steering`] can change what is asked without losing any of it.
//!
//! Inside this module every objective is minimised: a maximised one is negated on the way in and on the way out.

mod advice;
mod aim;
mod archive;
mod cy;
mod ends;
mod explorer;
mod index;
mod inner;
mod join;
mod local;
mod lower_set;
mod objectives;
mod options;
mod point_finder;
mod pool;
mod report;
mod search;
mod showing;
mod skyline;
mod split;
mod verifier;

pub use crate::front::{Focus, Front, Objective, Point, Reference, Segment, Steering, Vector};
pub use objectives::Objectives;
pub use options::{Cy, Options, Precision, Ub};
pub use search::{Checkpoint, Search};

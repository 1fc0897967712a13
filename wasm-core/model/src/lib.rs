//! Models, in plain mathematics, Minibex or AMPL's `.nl` format, as expression graphs and tapes.

// Shared by Boxwise's own crates, and no part of the library's interface.
#[doc(hidden)]
pub mod exact;
mod graph;
mod minibex;
mod model;
// Shared by Boxwise's own crates, and no part of the library's interface. `parse` reads both formats.
#[doc(hidden)]
pub mod nl;
mod simplify;
pub mod tape;

// Shared by Boxwise's own crates, and no part of the library's interface.
#[doc(hidden)]
pub use graph::PortableModel;
pub use graph::{Binary, Evaluator, Graph, Id, Node, Unary};
pub use minibex::{Class, Highlight, ParseError, highlight, parse};
// Shared by Boxwise's own crates, and no part of the library's interface.
#[doc(hidden)]
pub use minibex::{known_words, limits, parse_verbatim, to_minibex};
pub use model::{Constraint, Model, Objective, Relation, Sense, Variable};

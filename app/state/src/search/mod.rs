//! The views of an interval search.
//!
//! The trace folds into a [`Tree`]. A [`Scene`] is that tree with the outcome, at one moment and with one selection;
//! the figures ([`TreeChart`], [`Plane`], [`bars`]), the inspector's [`report`]s and the [`words`] are read from it.

mod bars;
mod contractor_marks;
mod culling;
mod curves;
mod fate_counts;
mod graph;
mod history;
mod input;
mod layout;
mod look;
mod patches;
mod paving;
mod plane;
pub mod report;
mod scene;
pub mod strategy;
mod subtree;
pub mod table;
mod tree;
mod tree_chart;
mod tree_view;
pub mod words;

pub use bars::{bars, bars_overflow};
pub use contractor_marks::{ContractorMarks, Effect};
pub use curves::Curves;
pub(crate) use graph::value_range;
pub use history::track;
pub use input::ParsedInput;
pub use layout::Layout;
pub(crate) use look::curves_legend;
pub use look::{Look, boxes_legend, contractor_title, tree_legend};
pub use paving::{Patch, Paving};
pub use plane::{BoxesView, Plane};
pub use scene::{Scene, Selection};
pub use subtree::TecSubtree;
pub use tree::{Sample, Tree, TreeNode, Walk};
pub use tree_chart::TreeChart;

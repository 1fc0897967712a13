//! How a run is being looked at.

use serde::{Deserialize, Serialize};

use crate::Selection;
use crate::bay::BayView;
use crate::compare::Comparison;
use crate::front::FrontView;
use crate::hand::HandView;
use crate::inside::InsideView;
use crate::search::BoxesView;
use crate::viewport::Window;

/// The part of a link or a result file that is neither job nor outcome.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// The format's version.
    pub version: u64,
    /// The workbench's title.
    pub title: String,
    /// The timeline's position; none at its end.
    pub cursor: Option<f64>,
    /// What is picked.
    pub selection: Option<Selection>,
    /// The part of the search tree in view; none for all of it.
    pub tree: Option<Window>,
    /// The strategies that are compared on the job, if this is a view of the Compare page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<Comparison>,
    /// The user's moves, if they have taken the search over.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hand: Option<HandView>,
    /// The boxes' view.
    pub boxes: BoxesView,
    /// What is open in the node in focus.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inside: Option<InsideView>,
    /// A bay's view.
    #[serde(skip_serializing_if = "BayView::is_default")]
    pub bay: BayView,
    /// A front's view.
    #[serde(skip_serializing_if = "FrontView::is_default")]
    pub front: FrontView,
}

impl Default for View {
    fn default() -> Self {
        let (title, boxes, bay, front) = Default::default();
        Self {
            version: super::VERSION,
            title,
            cursor: None,
            selection: None,
            tree: None,
            comparison: None,
            hand: None,
            boxes,
            inside: None,
            bay,
            front,
        }
    }
}

impl View {
    /// The view for a new run of the same job. It keeps the user's choices that do not refer to the old run's trace.
    pub fn rewound(self) -> Self {
        Self { title: self.title, boxes: BoxesView { window: None, ..self.boxes }, ..Self::default() }
    }

    /// Reads a view that anyone may have written. One that cannot be read must not keep its job from opening, so it
    /// gives the default.
    pub fn leniently<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let view = super::from_value::<Self>(&serde_json::Value::deserialize(deserializer)?);
        Ok(view.ok().filter(|view| view.version <= super::VERSION).unwrap_or_default())
    }
}

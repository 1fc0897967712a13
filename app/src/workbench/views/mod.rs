//! The views of a workbench that every kind of job shares.

pub mod answer;
pub mod export;
pub mod input;
pub mod run_controls;
pub mod settings;
pub mod share;
pub mod timeline;
pub mod track;

use leptos::prelude::*;

use super::Workbench;
use super::feature::{KindViews, Part};

/// One part of the views of the subject's kind. It is built afresh when the kind changes.
pub fn kind_part(workbench: Workbench, part: fn(&KindViews) -> Part) -> AnyView {
    (move || workbench.kind_views().map(|views| untrack(|| part(views)(workbench)))).into_any()
}

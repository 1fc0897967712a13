//! The parts of the workbench that every kind of job shares, and the pieces from which stages build theirs.

pub mod answer;
pub mod canvas;
pub mod controls;
pub mod editor;
pub mod export;
pub mod fields;
pub mod icon;
pub mod panel;
pub mod plot;
pub mod save;
pub mod share;
pub mod timeline;
pub mod toolbar;
pub mod track;

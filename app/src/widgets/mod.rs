//! Controls, panels and figures. They take values and callbacks, and know no workbench.

pub mod answer;
pub mod canvas;
pub mod controls;
pub mod editor;
pub mod fields;
pub mod help;
pub mod icon;
pub mod notice;
pub mod panel;
pub mod plot;
pub mod save;
pub mod toolbar;

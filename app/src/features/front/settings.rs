//! The precision and methods of a search for a front.

use boxwise_core::Settings;
use boxwise_core::search::pareto::{Cy, Ub};
use boxwise_core::search::registry::{BISECTORS, CONTRACTORS, FRONT_SELECTIONS};
use boxwise_state::labels;
use leptos::prelude::*;

use crate::features::search::{one, several};
use crate::widgets::controls::menu;
use crate::widgets::fields::{fold, row};
use crate::widgets::panel::panel;
use crate::workbench::Workbench;
use crate::workbench::views::settings::{limits, number, setting};

const CUTS: &[(&str, Cy)] = &[("Both sides", Cy::Full), ("From below", Cy::Cut), ("None", Cy::Off)];
const FILLS: &[(&str, Ub)] = &[("Halved lines (ub2)", Ub::Ub2), ("One line (ub1)", Ub::Ub1), ("Points", Ub::Points)];

/// A menu whose first choice is the default.
fn choice<T: Copy + PartialEq + Send + Sync>(
    workbench: Workbench,
    label: &'static str,
    hint: &'static str,
    choices: &'static [(&str, T)],
    field: fn(&mut Settings) -> &mut Option<T>,
) -> AnyView {
    let chosen = move || choices.iter().position(|choice| Some(choice.1) == setting(workbench, field)).unwrap_or(0);
    let choose =
        move |index: usize| workbench.edit(|job| *field(&mut job.settings) = (index > 0).then_some(choices[index].1));
    row(label, hint, menu(label, choices.iter().map(|choice| choice.0.to_owned()).collect(), chosen, choose))
}

/// The panel.
pub fn settings(workbench: Workbench) -> AnyView {
    let operators = vec![
        choice(workbench, "Slanted cuts", "The cy contractor, for two objectives", CUTS, |s| &mut s.cy),
        choice(workbench, "Between points", "What fills a front of two objectives", FILLS, |s| &mut s.ub),
        several(workbench, "Contractors, in order", CONTRACTORS, |s| &mut s.contractors),
        one(workbench, "Split by", "The rule that picks the variable to split", BISECTORS, |s| &mut s.bisector),
        one(workbench, "Next node", "The rule that picks the next node", FRONT_SELECTIONS, |s| &mut s.select),
    ];
    let mut precision = vec![
        number(workbench, "Relative gap", "As a share of the front's extent in each objective", "0.01", |s| {
            &mut s.eps_rel
        }),
        number(workbench, "Absolute gap", "In the objectives' units; it overrides the relative one", "none", |s| {
            &mut s.eps
        }),
        number(workbench, labels::EPS_H, "How far a point may miss an equation", "auto", |s| &mut s.eps_h),
    ];
    precision.extend(limits(workbench));
    let body = view! {
        <div class="scroll">
            <p class="note">"By default the node farthest from the front goes next, so the gap narrows evenly."</p>
            {fold("Operators", operators)}
            {fold("Precision and limits", precision)}
        </div>
    };
    panel("settings", "Strategy", Vec::new(), vec![body.into_any()])
}

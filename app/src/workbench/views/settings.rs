//! Controls that are bound to one field of the job's settings.

use boxwise_core::Settings;
use leptos::prelude::*;

use crate::widgets::fields::{Number, number_input, row};
use crate::workbench::Workbench;

/// Reads one setting, reactively.
pub fn setting<T>(workbench: Workbench, field: fn(&mut Settings) -> &mut Option<T>) -> Option<T> {
    field(&mut workbench.job().read().settings.clone()).take()
}

/// A number. While it is blank, the default that `default` names applies.
pub fn number<T: Number>(
    workbench: Workbench,
    label: &'static str,
    hint: &'static str,
    default: &'static str,
    field: fn(&mut Settings) -> &mut Option<T>,
) -> AnyView {
    let set = move |value| workbench.edit(|job| *field(&mut job.settings) = value);
    row(label, hint, number_input(default, Memo::new(move |_| setting(workbench, field)), set))
}

/// A switch, which is off by default.
pub fn flag(
    workbench: Workbench,
    label: &'static str,
    hint: &'static str,
    field: fn(&mut Settings) -> &mut Option<bool>,
) -> AnyView {
    let checked = move || setting(workbench, field).unwrap_or(false);
    let change =
        move |event| workbench.edit(|job| *field(&mut job.settings) = event_target_checked(&event).then_some(true));
    row(label, hint, view! { <input type="checkbox" prop:checked=checked on:change=change /> }.into_any())
}

/// The limits that every kind of job has.
pub fn limits(workbench: Workbench) -> Vec<AnyView> {
    vec![
        number(workbench, "Time limit (s)", "Seconds after which the answer so far is given", "none", |s| {
            &mut s.timeout
        }),
        number(workbench, "Node limit", "Nodes after which the answer so far is given", "none", |s| &mut s.max_nodes),
        number(workbench, "Random seed", "Seeds every random choice", "1", |s| &mut s.random_seed),
    ]
}

//! The method and settings of a bay's run.

use boxwise_core::bay::Method;
use boxwise_state::bay::edit;
use leptos::prelude::*;

use crate::widgets::controls::menu;
use crate::widgets::fields::fold;
use crate::widgets::panel::panel;
use crate::workbench::Workbench;
use crate::workbench::views::settings::{number, setting};

/// The panel.
pub fn settings(workbench: Workbench) -> AnyView {
    let chosen = Memo::new(move |_| {
        let name = setting(workbench, |s| &mut s.method);
        Method::ALL.iter().position(|method| Some(method.name()) == name.as_deref()).unwrap_or(0)
    });
    let choose =
        move |index: usize| workbench.edit(|job| job.settings.method = Some(Method::ALL[index].name().to_owned()));
    let method =
        menu("Method", Method::ALL.map(|method| method.name().to_owned()).into(), move || chosen.get(), choose);
    let height = move || edit::file(&workbench.job().read()).ok().map(|file| file.height_reason);
    let beam = vec![
        number(workbench, "Width", "Layouts kept at each level; for auto, the widest beam", "100; auto: any", |s| {
            &mut s.width
        }),
        number(workbench, "Destinations", "Stacks tried for each top container", "1 to 3", |s| &mut s.destinations),
        number(workbench, "Random seed", "Breaks the beam's ties", "1", |s| &mut s.random_seed),
    ];
    let limits = vec![
        number(workbench, "Time limit (s)", "Seconds after which the best plan is given", "none; auto: 5", |s| {
            &mut s.timeout
        }),
        number(workbench, "Node limit", "Nodes after which the best plan is given", "none", |s| &mut s.max_nodes),
    ];
    let body = view! {
        <div class="scroll">
            <p class="note">{move || Method::ALL[chosen.get()].description()}</p>
            <div class="fields">
                {number(workbench, "Height limit", "The most containers in a stack", "from the file", |s| &mut s.height)}
            </div>
            <p class="note">{height}</p>
            {fold("Beam", beam)}
            {fold("Limits", limits)}
        </div>
    };
    panel("settings", "Method", vec![method], vec![body.into_any()])
}

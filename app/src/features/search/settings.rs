//! The strategy and settings of a search. The operators come from the solver's registry.

use boxwise_core::search::registry::{
    BISECTORS, BOUNDERS, CONTRACTORS, Operator, Parameter, SCHEDULES, SELECTIONS, Values,
};
use boxwise_core::{Kind, Settings};
use boxwise_state::labels;
use boxwise_state::search::strategy::{Preset, argument, bare, position, presets, toggle, with_argument};
use leptos::prelude::*;

use crate::widgets::controls::menu;
use crate::widgets::fields::{fold, row};
use crate::widgets::panel::panel;
use crate::workbench::Workbench;
use crate::workbench::views::settings::{flag, limits, number, setting};

/// The panel.
pub fn settings(workbench: Workbench) -> AnyView {
    let kind = workbench.job().read_untracked().kind;
    let presets = presets(kind);
    let chosen = Memo::new(move |_| presets.iter().position(|preset| preset.matches(&workbench.job().read().settings)));
    let is_custom = Memo::new(move |_| chosen.get().is_none());
    let choice = move || {
        let titles = presets.iter().map(|preset| preset.title).chain(is_custom.get().then_some("Custom"));
        let choose = move |index| {
            presets
                .get(index)
                .into_iter()
                .for_each(|preset: &Preset| workbench.edit(|job| preset.apply(&mut job.settings)))
        };
        menu("Preset", titles.map(str::to_owned).collect(), move || chosen.get().unwrap_or(presets.len()), choose)
    };
    let about = move || match chosen.get() {
        Some(index) => presets[index].about.to_owned(),
        None => {
            let names = setting(workbench, |s| &mut s.contractors).unwrap_or_default();
            let titles: Vec<_> = names
                .iter()
                .map(|name| position(CONTRACTORS, name).map_or(name.as_str(), |i| CONTRACTORS[i].title))
                .collect();
            format!("{}. Change them under Operators.", titles.join(", then "))
        }
    };

    let mut operators = vec![
        several(workbench, "Contractors, in order", CONTRACTORS, |s| &mut s.contractors),
        one(workbench, "Schedule", "When each contractor runs", SCHEDULES, |s| &mut s.schedule),
        one(workbench, "Split by", "The rule that picks the variable to split", BISECTORS, |s| &mut s.bisector),
    ];
    let mut precision = if kind == Kind::Optimize {
        operators.push(one(workbench, "Next node", "The rule that picks the next node", SELECTIONS, |s| &mut s.select));
        operators.push(several(workbench, "Ways to find feasible points", BOUNDERS, |s| &mut s.bounders));
        vec![
            number(workbench, labels::REL_EPS_F, "The search ends when either gap is met", "0.001", |s| {
                &mut s.rel_eps_f
            }),
            number(workbench, labels::ABS_EPS_F, "The search ends when either gap is met", "1e-7", |s| {
                &mut s.abs_eps_f
            }),
            number(workbench, labels::EPS_H, "How far a point may miss an equation", "auto", |s| &mut s.eps_h),
            number(workbench, labels::INITIAL_LOUP, "Only points better than this are sought", "none", |s| {
                &mut s.initial_loup
            }),
            flag(workbench, labels::RIGOR, "Prove a feasible point within a small box", |s| &mut s.rigor),
        ]
    } else {
        operators.push(flag(workbench, "Breadth first", "Explore the tree level by level", |s| &mut s.bfs));
        vec![
            number(workbench, labels::EPS_MIN, "An undecided box is not split below this", "auto", |s| &mut s.eps_min),
            number(workbench, "Largest box width", "A box of the answer is split down to this", "none", |s| {
                &mut s.eps_max
            }),
            flag(workbench, "Stop at the first", "Stop at the first box of the answer", |s| &mut s.stop_at_first),
        ]
    };
    precision.extend(limits(workbench));
    let body = view! {
        <div class="scroll">
            <p class="note">{about}</p>
            {fold("Operators", operators)}
            {fold("Precision and limits", precision)}
        </div>
    };
    panel("settings", "Strategy", vec![choice.into_any()], vec![body.into_any()])
}

/// A menu of one operator, with the description of the chosen one.
pub fn one(
    workbench: Workbench,
    label: &'static str,
    hint: &'static str,
    operators: &'static [Operator],
    field: fn(&mut Settings) -> &mut Option<String>,
) -> AnyView {
    let chosen = move || setting(workbench, field).and_then(|name| position(operators, &name));
    let titles = std::iter::once("Automatic").chain(operators.iter().map(|operator| operator.title)).map(str::to_owned);
    let choose = move |index: usize| {
        workbench
            .edit(|job| *field(&mut job.settings) = index.checked_sub(1).map(|index| operators[index].name.to_owned()));
    };
    let control = menu(label, titles.collect(), move || chosen().map_or(0, |index| index + 1), choose);
    let chosen = Memo::new(move |_| chosen());
    let details = move || {
        let operator = &operators[chosen.get()?];
        let rows = parameters(
            operator,
            Signal::derive(move || setting(workbench, field).unwrap_or_default()),
            Callback::new(move |text| workbench.edit(|job| *field(&mut job.settings) = Some(text))),
        );
        Some(view! { <p class="note">{operator.description}</p>{rows} })
    };
    view! { {row(label, hint, control)}{details} }.into_any()
}

/// A row for each parameter of an operator that `text` names. The solver checks the values.
fn parameters(operator: &'static Operator, text: Signal<String>, write: Callback<String>) -> Vec<AnyView> {
    let row = |parameter: &'static Parameter| {
        let value = move || argument(&text.read(), parameter.name).unwrap_or_default().to_owned();
        let set = move |value: &str| write.run(with_argument(&text.get_untracked(), parameter.name, value));
        let control = if let Values::Among(choices) = parameter.values {
            let chosen = move || position(choices, &value()).or(position(choices, parameter.default)).unwrap_or(0);
            let titles = choices.iter().map(|choice| choice.title.to_owned()).collect();
            menu(parameter.name, titles, chosen, move |index| set(choices[index].name))
        } else {
            let change = move |event| set(&event_target_value(&event));
            view! { <input type="text" placeholder=parameter.default prop:value=value on:input=change /> }.into_any()
        };
        let label = format!("{}: {}", operator.title, parameter.name);
        view! { <label class="field" title=parameter.description><span>{label}</span>{control}</label> }.into_any()
    };
    operator.parameters.iter().map(row).collect()
}

/// Toggles that build an ordered list of operators. Each shows its place in the list.
pub fn several(
    workbench: Workbench,
    label: &'static str,
    operators: &'static [Operator],
    field: fn(&mut Settings) -> &mut Option<Vec<String>>,
) -> AnyView {
    let chip = |operator: &'static Operator| {
        let place = Memo::new(move |_| setting(workbench, field)?.iter().position(|name| bare(name) == operator.name));
        view! {
            <button
                type="button"
                class="chip"
                title=operator.description
                aria-pressed=move || place.get().is_some().to_string()
                on:click=move |_| workbench.edit(|job| toggle(field(&mut job.settings), operator.name))
            >
                <b>{move || place.get().map(|place| place + 1)}</b>
                {operator.title}
            </button>
        }
    };
    let picked = Memo::new(move |_| {
        setting(workbench, field).iter().flatten().map(|text| position(operators, text)).collect::<Vec<_>>()
    });
    let rows = move |(place, index): (usize, Option<usize>)| {
        let text = move || setting(workbench, field).and_then(|list| list.get(place).cloned()).unwrap_or_default();
        let write = move |text| {
            workbench.edit(|job| {
                if let Some(entry) = field(&mut job.settings).as_mut().and_then(|list| list.get_mut(place)) {
                    *entry = text;
                }
            });
        };
        Some(parameters(&operators[index?], Signal::derive(text), Callback::new(write)))
    };
    let automatic = move || setting(workbench, field).is_none().then_some(" (automatic while none is picked)");
    view! {
        <fieldset class="chips">
            <legend>{label}<span class="note">{automatic}</span></legend>
            {operators.iter().map(chip).collect_view()}
        </fieldset>
        {move || picked.get().into_iter().enumerate().filter_map(rows).flatten().collect::<Vec<_>>()}
    }
    .into_any()
}

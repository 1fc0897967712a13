//! The panel from which moves are made: which node, which contractor, where to split, or the solver's turn.

use boxwise_core::Kind;
use boxwise_core::search::hand::Move;
use boxwise_core::search::registry::CONTRACTORS;
use boxwise_core::search::trace::Fate;
use boxwise_state::Selection;
use boxwise_state::hand::{self, point_at, read_point, share_of, widest, words};
use boxwise_state::search::strategy::position;
use leptos::prelude::*;

use super::ManualSearch;
use crate::features::search::{search_state, with_scene};
use crate::widgets::controls::{Button, menu};
use crate::widgets::icon::Icon;
use crate::widgets::panel::panel;

/// The menu lists this many waiting nodes at a time.
const PAGE: usize = 100;

/// The panel.
pub fn moves(manual: ManualSearch) -> AnyView {
    let examine = match manual.workbench.kind() {
        Kind::Optimize => ("Look for a point", "Try the strategy’s ways to find a feasible point in this box"),
        _ => ("Try to prove", "Try to prove that this box holds just one solution, or is filled or crossed by them"),
    };
    let advise = move || manual.advised.set(manual.node.get().map(|node| node.id));
    let rest = Button::new("All the rest", move || manual.play(Move::Run { nodes: None }));
    let solver = vec![
        on_node(manual, "This node", "Contract, examine and split this node", |node| Move::Delegate { node }),
        on_node(manual, "This branch", "Finish this node and all that grows from it", |node| Move::Branch { node }),
        rest.hint("Finish the search").enabled(move || waits(manual)).view(),
        Button::new("What would it do?", advise).enabled(move || manual.node.read().is_some()).view(),
    ];
    let groups = vec![
        group("Choose a node", chooser(manual)),
        group("Shrink it", contractors(manual)),
        group("Look into it", vec![on_node(manual, examine.0, examine.1, |node| Move::Examine { node })]),
        group("Split it", splitter(manual)),
        group("Leave to the solver", vec![view! { <div class="pairs">{solver}</div> }.into_any()]),
    ];
    panel("steps", "Your move", Vec::new(), vec![view! { <div class="scroll">{groups}</div> }.into_any()])
}

fn waits(manual: ManualSearch) -> bool {
    manual.with(|played| played.next.is_some()) == Some(true)
}

fn group(title: &'static str, controls: Vec<AnyView>) -> AnyView {
    view! { <fieldset><legend>{title}</legend>{controls}</fieldset> }.into_any()
}

fn line(controls: Vec<AnyView>) -> AnyView {
    view! { <div class="line">{controls}</div> }.into_any()
}

fn on_node(manual: ManualSearch, label: &'static str, hint: &'static str, step: fn(u64) -> Move) -> AnyView {
    Button::new(label, move || manual.play_here(step)).hint(hint).enabled(move || manual.node.read().is_some()).view()
}

fn chooser(manual: ManualSearch) -> Vec<AnyView> {
    let chosen = Memo::new(move |_| {
        let id = manual.node.read().as_ref()?.id;
        manual.with(|played| played.waiting.iter().position(|node| node.id == id))?
    });
    let first = Memo::new(move |_| chosen.get().unwrap_or(0) / PAGE * PAGE);
    let listed = Memo::new(move |_| {
        let nodes =
            manual.with(|played| played.waiting.iter().skip(first.get()).take(PAGE).cloned().collect::<Vec<_>>());
        with_scene(manual.lane, |scene| {
            nodes.iter().flatten().map(|node| (node.id, words::label(scene, node))).collect::<Vec<_>>()
        })
    });
    let choice = move || {
        let (ids, mut labels): (Vec<_>, Vec<_>) = listed.get().into_iter().unzip();
        labels.insert(0, if ids.is_empty() { "No node waits" } else { "Choose a waiting node" }.to_owned());
        let choose =
            move |index: usize| manual.lane.selection().set(index.checked_sub(1).map(|i| Selection::Node(ids[i])));
        menu("Waiting node", labels, move || chosen.get().map_or(0, |index| index % PAGE + 1), choose)
    };
    let turn = |icon, label, forward| {
        Button::tool(icon, label, move || manual.turn(forward)).enabled(move || waits(manual)).view()
    };
    let buttons = [turn(Icon::BACK, "Previous waiting node", false), turn(Icon::FORWARD, "Next waiting node", true)];
    vec![
        line(std::iter::once(choice.into_any()).chain(buttons).collect()),
        view! { <p class="note">"Or pick one in the boxes or your tree, or press N."</p> }.into_any(),
    ]
}

fn contractors(manual: ManualSearch) -> Vec<AnyView> {
    let chip = move |name: String| {
        let operator = &CONTRACTORS[position(CONTRACTORS, &name)?];
        let call = move || manual.play_here(|node| Move::Contract { node, contractor: name.clone() });
        let button = Button::new(operator.title, call).class("chip").hint(operator.description);
        Some(button.enabled(move || manual.node.read().is_some()).view())
    };
    let [first, rest] = hand::contractors(&manual.workbench.subject().read()).map(|names| {
        view! { <div class="chips">{names.into_iter().filter_map(chip).collect::<Vec<_>>()}</div> }.into_any()
    });
    vec![first, view! { <details class="fold"><summary>"More contractors"</summary>{rest}</details> }.into_any()]
}

fn splitter(manual: ManualSearch) -> Vec<AnyView> {
    let (variable, text) = (RwSignal::new(0), RwSignal::new(String::new()));
    let range = Memo::new(move |_| manual.node.read().as_ref()?.bounds.get(variable.get()).copied());
    let slide = move |share| text.set(range.get_untracked().map(|range| point_at(range, share)).unwrap_or_default());
    let choose = move |index| {
        variable.set(index);
        slide(0.5);
    };
    // A new box starts from the middle of its widest side, and advice from the solver's own split.
    Effect::new(move |_| {
        let widest = manual.node.read().as_ref().map_or(0, |node| widest(&node.bounds));
        let is_asked =
            manual.advised.get().is_some_and(|id| manual.node.read().as_ref().is_some_and(|node| node.id == id));
        match manual.with(|played| played.advice.as_ref()?.fate.clone()).flatten().filter(|_| is_asked) {
            Some(Fate::Split { variable: advised, at, .. }) => {
                variable.set(advised);
                slide(range.get_untracked().map_or(0.5, |range| share_of(range, at)));
            }
            _ => choose(widest),
        }
    });
    let point = Memo::new(move |_| Some(read_point(&text.read(), range.get()?)));
    let split = move || {
        if let Some(Ok(at)) = point.get() {
            manual.play_here(|node| Move::Split { node, variable: variable.get(), at });
        }
    };
    let share =
        move || range.get().zip(point.get().and_then(Result::ok)).map_or(0.5, |(range, at)| share_of(range, at));
    let fault = move || point.get().and_then(Result::err);
    let field = view! {
        <span>"at"</span>
        <input
            type="text"
            aria-label="Split point"
            aria-invalid=move || fault().is_some().to_string()
            disabled=move || range.get().is_none()
            prop:value=move || text.get()
            on:input=move |event| text.set(event_target_value(&event))
            on:keydown=move |key| if key.key() == "Enter" { untrack(split) }
        />
    };
    let slider = view! {
        <input
            type="range"
            min="1"
            max="99"
            aria-label="Where to split, across the range"
            aria-valuetext=move || text.get()
            disabled=move || range.get().is_none()
            prop:value=move || format!("{:.0}", 100.0 * share())
            on:input=move |event| slide(event_target_value(&event).parse().unwrap_or(50.0) / 100.0)
        />
        <p class="note span" class:error=move || fault().is_some()>
            {move || fault().or(range.get().map(words::range))}
        </p>
    };
    let button = Button::new("Split", split).enabled(move || matches!(point.get(), Some(Ok(_))));
    let menu = move || {
        let model = search_state(manual.workbench).model.get();
        let names = model.iter().flat_map(|model| &model.variables).map(|variable| variable.name.clone()).collect();
        menu("Variable to split", names, move || variable.get(), choose)
    };
    vec![line(vec![menu.into_any(), field.into_any(), button.view()]), slider.into_any()]
}

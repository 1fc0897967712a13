//! The inspector's picture of the subtrees that TEC grew in the node in focus.

use boxwise_state::search::TecSubtree;
use leptos::prelude::*;

use super::with_scene;
use crate::widgets::controls::menu;
use crate::widgets::panel::legend;
use crate::widgets::plot::Plot;
use crate::workbench::Workbench;

/// Reads one of the calls in the node in focus.
fn with_call<T>(workbench: Workbench, call: Memo<usize>, read: impl FnOnce(&TecSubtree) -> T) -> Option<T> {
    let call = call.get();
    with_scene(workbench, |scene| TecSubtree::all(scene).get(call).map(read))
}

/// A menu that is there only while it offers a choice.
fn choice(label: &'static str, choices: Memo<Vec<String>>, chosen: RwSignal<usize>) -> AnyView {
    let shown = move || chosen.get().min(choices.read().len().saturating_sub(1));
    (move || (choices.read().len() > 1).then(|| menu(label, choices.get(), shown, move |index| chosen.set(index))))
        .into_any()
}

/// The section, which is there only for a node in which TEC ran.
pub fn subtree(workbench: Workbench) -> AnyView {
    let calls = Memo::new(move |_| {
        let count = with_scene(workbench, |scene| TecSubtree::all(scene).len());
        (1..=count).map(|number| format!("Call {number}")).collect::<Vec<_>>()
    });
    let is_there = Memo::new(move |_| !calls.read().is_empty());
    (move || is_there.get().then(|| untrack(|| section(workbench, calls)))).into_any()
}

fn section(workbench: Workbench, calls: Memo<Vec<String>>) -> AnyView {
    let (wanted, pair) = (RwSignal::new(0), RwSignal::new(0));
    let call = Memo::new(move |_| wanted.get().min(calls.read().len().saturating_sub(1)));
    let pairs = Memo::new(move |_| with_call(workbench, call, |call| call.pairs()).unwrap_or_default());
    let names = Memo::new(move |_| {
        let pairs = pairs.get();
        with_scene(workbench, |scene| pairs.iter().map(|pair| pair.map(|axis| scene.name(axis)).join(", ")).collect())
    });
    let plot = Plot::new();
    let picture = plot.still(move |size| {
        let axes = pairs.with(|pairs| pairs.get(pair.get()).or(pairs.last()).copied());
        with_call(workbench, call, |call| axes.map(|axes| call.figure(axes, size))).flatten().unwrap_or_default()
    });
    let cuts = Memo::new(move |_| with_call(workbench, call, |call| call.cuts()).unwrap_or_default());
    view! {
        <section class="subtree">
            <header>
                <h3>{move || with_call(workbench, call, |call| call.title())}</h3>
                {choice("Call", calls, wanted)}
                {choice("Variables drawn", names, pair)}
                {plot.save_button(workbench.file("-subtree"))}
            </header>
            <p class="note">{move || with_call(workbench, call, |call| call.note())}</p>
            <div class="subtree-picture">{picture}</div>
            {legend(move || with_call(workbench, call, |call| call.legend()).unwrap_or_default())}
            <details class="fold" hidden=move || cuts.read().is_empty()>
                <summary>{move || format!("Cuts learned, rounded ({})", cuts.read().len())}</summary>
                <ul>{move || cuts.get().into_iter().map(|cut| view! { <li>{cut}</li> }).collect_view()}</ul>
            </details>
        </section>
    }
    .into_any()
}

//! The search's panel: the plans against the bound, the beams, and the exact search's rounds.

use boxwise_core::bay::Method;
use boxwise_core::bay::trace::Round;
use boxwise_state::bay::{Pick, Tab, charts, export, words};
use boxwise_state::numbers::count;
use boxwise_state::sheet::Sheet;
use leptos::prelude::*;

use super::beam;
use super::state::bay_state;
use crate::widgets::canvas::canvas;
use crate::widgets::controls::{Button, segmented};
use crate::widgets::panel::{figure_panel, legend, placeholder};
use crate::widgets::plot::Plot;
use crate::widgets::save::{csv_button, figure_button};
use crate::workbench::Workbench;

/// The table lists no more plans than these: the first, and the latest.
const LISTED: usize = 100;

/// Puts a plan on the timeline, or the best one, and goes to one of its moves, or to its end.
pub fn pick(workbench: Workbench, pick: Option<Pick>, cursor: Option<f64>) {
    bay_state(workbench).view.update(|view| view.pick = pick);
    workbench.seek(cursor);
}

fn method(workbench: Workbench) -> Method {
    workbench.recording().read().bay.start.as_ref().map_or(Method::Auto, |&(_, method)| method)
}

/// The panel.
pub fn search(workbench: Workbench) -> AnyView {
    let tab = Memo::new(move |_| {
        bay_state(workbench).view.read().tab.unwrap_or_else(|| match method(workbench) {
            Method::Beam | Method::BeamSingle => Tab::Beam,
            Method::Exact => Tab::Exact,
            _ => Tab::Plans,
        })
    });
    let tabs = [("Plans", Tab::Plans), ("Beam", Tab::Beam), ("Exact", Tab::Exact)].map(|(label, own)| {
        Button::new(label, move || bay_state(workbench).view.update(|view| view.tab = Some(own)))
            .pressed(move || tab.get() == own)
    });
    let body = move || {
        let part = match tab.get() {
            Tab::Plans => plans,
            Tab::Beam => beam::beam,
            Tab::Exact => rounds,
        };
        untrack(|| part(workbench))
    };
    figure_panel("bay-search", "Search", vec![segmented("Part of the search", tabs.into())], vec![body.into_any()])
}

fn plans(workbench: Workbench) -> AnyView {
    let total = Memo::new(move |_| workbench.recording().read().bay.plans.len());
    let picked = Memo::new(move |_| match bay_state(workbench).view.read().pick {
        Some(Pick::Plan(index)) => Some(index),
        Some(Pick::Candidate(..)) => None,
        None => total.get().checked_sub(1),
    });
    let plot = Plot::new();
    let chart = plot.still(move |size| {
        let recording = workbench.recording().read();
        let nodes = recording.outcome.as_ref().map_or(recording.bay.nodes, |outcome| outcome.nodes);
        charts::gap(&recording.bay, nodes, picked.get(), size)
    });
    let save = csv_button(workbench.file("-plans.csv"), move || {
        export::plans_csv(&workbench.recording().read().bay, method(workbench))
    });
    let row = move |index: usize| {
        let plan = workbench.recording().read_untracked().bay.plans.get(index).cloned()?;
        let source = words::source(plan.source, untrack(|| method(workbench)));
        Some(view! {
            <tr class:selected=move || picked.get() == Some(index) on:click=move |_| pick(workbench, Some(Pick::Plan(index)), Some(0.0))>
                <th scope="row"><button type="button">{source}</button></th>
                <td>{plan.moves.len()}</td>
                <td>{count(plan.nodes)}</td>
            </tr>
        })
    };
    let rows =
        move || (0..total.get()).filter(|&index| index == 0 || index + LISTED > total.get()).map(row).collect_view();
    let is_greedy = move || matches!(method(workbench), Method::Frg | Method::FrgMinus);
    let content = view! {
        <div class="part" hidden=move || total.get() == 0>
            <div class="gap-chart" hidden=is_greedy>
                <div class="gap-plot">{chart}{plot.save_button(workbench.file("-plans"))}</div>
                {legend(charts::gap_legend)}
            </div>
            <div class="rules" hidden=move || !is_greedy()>
                <p>"FRG does not search. It repeats two phases:"</p>
                <p data-phase="fill">
                    <b>"Fill. "</b>"While some badly placed container can land well on an ordered stack, take the tightest fit."
                </p>
                <p data-phase="reduce">
                    <b>"Reduce. "</b>"When none can, unload the lowest stack until it is worth filling."
                </p>
            </div>
            <div class="scroll plans">
                <table>
                    <thead><tr><th><div>"Found by"{save}</div></th><th>"Moves"</th><th>"At node"</th></tr></thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
        </div>
    };
    let empty = placeholder(move || (total.get() == 0).then_some("Each plan appears here as it is found."));
    vec![content.into_any(), empty].into_any()
}

fn rounds(workbench: Workbench) -> AnyView {
    let rounds = Memo::new(move |_| workbench.recording().read().bay.rounds.clone());
    let best = Memo::new(move |_| workbench.recording().read().bay.plans.last().map(|plan| plan.moves.len()));
    let root = Memo::new(move |_| workbench.recording().read().bay.bounds.first().map(|&(_, bound)| bound));
    let round_at = move |index: usize, describe: fn(&Round, Option<usize>) -> String| {
        move || rounds.read().get(index).map(|round| describe(round, best.get()))
    };
    let most = move || rounds.read().iter().flat_map(|round| &round.expanded).copied().max().unwrap_or(1);
    let save = figure_button(workbench.file("-rounds"), move || {
        let (size, most) = ([480.0, 56.0], most());
        let tile = |round: &Round| {
            let (length, verdict) = (words::moves(round.budget), words::round(round, best.get()));
            (charts::outline(round, most, size), format!("In {length}? {verdict}"))
        };
        Sheet::tiles(rounds.read().iter().map(tile).collect(), size, 1)
    });
    let entry = move |index: usize| {
        let outline = canvas(move |surface| {
            if let Some(round) = rounds.read().get(index) {
                surface.paint(&charts::outline(round, most(), surface.size));
            }
        });
        view! {
            <li>
                <p>
                    {round_at(index, |round, _| format!("In {}? ", words::moves(round.budget)))}
                    <b>{round_at(index, |round, best| words::round(round, best).to_owned())}</b>
                </p>
                <div class="round-outline">{outline}</div>
                <p class="note">{round_at(index, |round, _| words::round_totals(round))}</p>
            </li>
        }
    };
    let total = Memo::new(move |_| rounds.read().len());
    let opening = move || {
        root.get().map(|root| {
            format!("Counting alone shows that a plan needs {}. Each round tries one length.", words::moves(root))
        })
    };
    let content = view! {
        <div class="part" hidden=move || total.get() == 0>
            <div class="scroll rounds" tabindex="0">
                <header><p class="note">{opening}</p>{save}</header>
                <ul>{move || (0..total.get()).map(entry).collect_view()}</ul>
            </div>
            {legend(charts::outline_legend)}
        </div>
    };
    let empty = move || match method(workbench) {
        _ if total.get() > 0 => None,
        Method::Auto | Method::Exact if root.get().is_some() && root.get() == best.get() => {
            Some("A plan met the first lower bound, so no exact search was needed.")
        }
        _ => Some("The methods auto and exact rule out one plan length after another here."),
    };
    vec![content.into_any(), placeholder(empty)].into_any()
}

//! The strategies side by side: a column for each, one timeline under them, and the charts or the inspector beside.

use boxwise_core::Job;
use boxwise_state::compare::compared;
use boxwise_state::compare::usage::{self, COLUMNS, Row};
use boxwise_state::search::Scene;
use boxwise_state::stored::{Link, View};
use boxwise_state::{Moment, Phase};
use leptos::prelude::*;

use super::strategies::heading;
use super::{CompareState, charts};
use crate::platform::theme;
use crate::widgets::controls::{Button, segmented};
use crate::widgets::icon::Icon;
use crate::widgets::save::csv_button;
use crate::workbench::Workbench;
use crate::workbench::views::answer::answer;
use crate::workbench::views::kind_part;
use crate::workbench::views::timeline::timeline;

/// This half of the page.
pub fn side(state: CompareState) -> AnyView {
    let workbench = state.workbench;
    let figure = Memo::new(move |_| state.comparison.read().figure);
    let names = compared(workbench.kind()).figures;
    let switch = |(index, name): (usize, &'static str)| {
        let choose = move || state.change(|comparison| comparison.figure = index);
        Button::new(name, choose).pressed(move || figure.get() == index)
    };
    let columns = move || {
        let lanes = workbench.lanes().get().into_iter().enumerate();
        untrack(|| lanes.map(|(index, lane)| column(state, index, lane)).collect::<Vec<_>>())
    };
    let inspected =
        Memo::new(move |_| workbench.lanes().get().iter().position(|lane| lane.selection().get().is_some()));
    let details = move || {
        let lane = inspected.get().and_then(|index| workbench.lanes().read().get(index).copied());
        untrack(|| lane.map_or_else(|| charts::charts(state), |lane| kind_part(lane, |views| views.inspector)))
    };
    view! {
        <div class="lanes" data-figure=move || figure.get()>{columns}</div>
        <div class="under">
            {timeline(workbench, super::track(state))}
            {segmented("Figure", names.into_iter().enumerate().map(switch).collect())}
        </div>
        <div class="details">{details}</div>
    }
    .into_any()
}

fn column(state: CompareState, index: usize, lane: Workbench) -> AnyView {
    let title = move || state.titles.read().get(index).cloned().unwrap_or_default();
    let open = Button::tool(Icon::WIDEN, "Open in the workbench", move || {
        let settings = state.comparison.read().strategies[index].settings.clone();
        let view = View { title: state.workbench.title().get(), ..View::default() };
        state.workbench.visit(Link { job: Job { settings, ..lane.subject().get() }, view });
    });
    let waiting = move || if state.is_halted.get() { "Stopped before its turn." } else { "Waiting for its turn…" };
    let is_idle = Memo::new(move |_| lane.phase() == Phase::Idle);
    let headline = move || match is_idle.get() {
        true => view! { <section class="answer"><p>{waiting}</p></section> }.into_any(),
        false => untrack(|| answer(lane)),
    };
    view! {
        <section class="lane" aria-label=title class:inspected=move || lane.selection().get().is_some()>
            {heading(state, index, Some(open.view()))}
            {headline}
            <div class="figures">{kind_part(lane, |views| views.panels)}</div>
            {operators(lane)}
        </section>
    }
    .into_any()
}

/// Reads a run's totals, which are empty until it has an outcome.
fn totals<T>(lane: Workbench, read: fn(&Scene) -> T) -> T {
    let recording = lane.recording().read();
    let (tree, outcome) = (&recording.search, recording.outcome.as_ref());
    read(&Scene { tree, outcome, model: None, moment: Moment::new(None, tree.length()), selection: None })
}

/// The whole run's totals for each operator. The solvers of bays and fronts report none.
fn operators(lane: Workbench) -> AnyView {
    let rows =
        Memo::new(
            move |_| if lane.recording().read().outcome.is_some() { totals(lane, usage::rows) } else { Vec::new() },
        );
    let save = csv_button(lane.file("-operators.csv"), move || totals(lane, usage::csv));
    let row = |Row { title, tooltip, ink, share, cells }: Row| {
        let style = format!("--ink: {}; --share: {:.1}%", theme::css(ink), 100.0 * share);
        let cells = cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view();
        view! { <tr title=tooltip style=style><th scope="row">{title}</th>{cells}</tr> }
    };
    let columns = COLUMNS.into_iter().map(|(name, meaning)| view! { <th title=meaning>{name}</th> }).collect_view();
    view! {
        <div class="scroll operators" tabindex="0" hidden=!compared(lane.kind()).reports_operators>
            <table>
                <thead><tr><th><div>"Operator"{save}</div></th>{columns}</tr></thead>
                <tbody>{move || rows.get().into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

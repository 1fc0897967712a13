//! The panels of every strategy's bounds, against nodes and against time.

use boxwise_state::compare::history::{Clock, History, Reading, readings};
use boxwise_state::compare::{Quantity, compared};
use leptos::prelude::*;

use super::CompareState;
use crate::widgets::controls::Button;
use crate::widgets::panel::{legend, panel};
use crate::widgets::plot::Plot;

const LABEL: &str = "Each strategy's progress. Its column says how it ended.";

const WORK: &str = "Operators are not timed: their work counts arithmetic.";

type Runs = Memo<Vec<(String, Vec<Reading>)>>;

fn with_history<T>(state: CompareState, runs: Runs, read: impl FnOnce(&History) -> T) -> T {
    let (kind, gap, moment) = (state.workbench.kind(), state.comparison.read().gap, state.workbench.moment());
    let cursor = (!moment.at_end && compared(kind).timeline_counts_nodes).then_some(moment.done as u64);
    read(&History { kind, runs: &runs.read(), gap, cursor })
}

/// Both panels.
pub fn charts(state: CompareState) -> AnyView {
    let (workbench, kind) = (state.workbench, state.workbench.kind());
    let runs = Memo::new(move |_| {
        let lanes = workbench.lanes().get().into_iter().map(|lane| readings(&lane.recording().read(), kind));
        state.titles.get().into_iter().zip(lanes).collect()
    });
    let chart = |title: &'static str, clock, ending, mut tools: Vec<AnyView>| {
        let plot = Plot::new();
        let figure = move |size| with_history(state, runs, |history| history.figure(clock, size));
        let keys = legend(move || with_history(state, runs, |history| history.legend()));
        tools.push(plot.save_button(workbench.file(ending)));
        panel("chart", title, tools, vec![plot.view(LABEL, figure, String::clone, |_, _| {}), keys])
    };
    let gap = Button::new("Gap", move || state.change(|comparison| comparison.gap = !comparison.gap));
    let gap = gap.class("chip").hint("Draw the gap between the bounds, on a logarithmic scale");
    let (titles, tools) = match compared(kind).quantity {
        Quantity::Boxes => (["Boxes against nodes", "Boxes against time"], Vec::new()),
        Quantity::Gap => (["Gap against nodes", "Gap against time"], Vec::new()),
        Quantity::Bounds | Quantity::Moves => (
            ["Bounds against nodes", "Bounds against time"],
            vec![gap.pressed(move || state.comparison.read().gap).view()],
        ),
    };
    let note = if compared(kind).reports_operators { WORK } else { "" };
    view! {
        {chart(titles[0], Clock::Nodes, "-by-nodes", tools)}
        {chart(titles[1], Clock::Seconds, "-by-time", Vec::new())}
        <p class="note caveat">"Times are this browser’s, interpolated between the solver’s reports. "{note}</p>
    }
    .into_any()
}

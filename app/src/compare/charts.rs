//! The panels of every strategy's bounds, against nodes and against time.

use boxwise_core::Kind;
use boxwise_state::compare::history::{Clock, History, Reading, readings};
use leptos::prelude::*;

use super::Board;
use crate::bench::Bench;
use crate::views::controls::Button;
use crate::views::panel::{legend, panel};
use crate::views::plot::Plot;

const LABEL: &str = "Each strategy's progress. Its column says how it ended.";

const WORK: &str = "Operators are not timed: their work counts arithmetic.";

type Runs = Memo<Vec<(String, Vec<Reading>)>>;

fn with_history<T>(bench: Bench, runs: Runs, read: impl FnOnce(&History) -> T) -> T {
    let (kind, gap, moment) = (bench.kind.get(), bench.comparison.read().gap, bench.moment());
    // A bay's timeline counts moves, and not nodes.
    let cursor = (!moment.at_end && kind != Kind::Bay).then_some(moment.done as u64);
    read(&History { kind, runs: &runs.read(), gap, cursor })
}

/// Both panels.
pub fn charts(board: Board) -> AnyView {
    let (bench, kind) = (board.bench, board.bench.kind.get());
    let runs = Memo::new(move |_| {
        let lanes = bench.lanes.get().into_iter().map(|lane| readings(&lane.recording.read(), kind));
        board.titles.get().into_iter().zip(lanes).collect()
    });
    let chart = |title: &'static str, clock, ending, mut tools: Vec<AnyView>| {
        let plot = Plot::new();
        let figure = move |size| with_history(bench, runs, |history| history.figure(clock, size));
        let keys = legend(move || with_history(bench, runs, |history| history.legend()));
        tools.push(plot.save_button(bench, ending));
        panel("chart", title, tools, vec![plot.view(LABEL, figure, String::clone, |_, _| {}), keys])
    };
    let gap = Button::new("Gap", move || board.change(|comparison| comparison.gap = !comparison.gap));
    let gap = gap.class("chip").hint("Draw the gap between the bounds, on a logarithmic scale");
    let (titles, tools, note) = match kind {
        Kind::Solve => (["Boxes against nodes", "Boxes against time"], Vec::new(), WORK),
        Kind::Pareto => (["Gap against nodes", "Gap against time"], Vec::new(), ""),
        _ => (
            ["Bounds against nodes", "Bounds against time"],
            vec![gap.pressed(move || bench.comparison.read().gap).view()],
            if kind == Kind::Bay { "" } else { WORK },
        ),
    };
    view! {
        {chart(titles[0], Clock::Nodes, "-by-nodes", tools)}
        {chart(titles[1], Clock::Seconds, "-by-time", Vec::new())}
        <p class="note caveat">"Times are this browser’s, interpolated between the solver’s reports. "{note}</p>
    }
    .into_any()
}

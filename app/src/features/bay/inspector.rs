//! The move at the cursor with its reason, the picked candidate, and the table of moves.

use boxwise_core::bay::Step;
use boxwise_state::bay::{Mode, Pick, export, miniature, words};
use leptos::html::Div;
use leptos::prelude::*;

use super::state::bay_state;
use super::{search, with_replay};
use crate::widgets::canvas::canvas;
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::widgets::panel::{panel, reveal};
use crate::widgets::save::csv_button;
use crate::workbench::Workbench;

/// The table holds one page of this many moves at a time: the one with the cursor.
const PAGE: usize = 200;

fn phase(step: &Step) -> &'static str {
    if step.fills { "fill" } else { "reduce" }
}

fn route(step: &Step) -> String {
    format!("{} → {}", step.stacks.from + 1, step.stacks.to + 1)
}

/// The move under way or just made, `with_reason` or without.
pub fn current_move(workbench: Workbench, with_reason: bool) -> AnyView {
    let current = Memo::new(move |_| {
        let index = workbench.moment().current()?;
        Some((index, with_replay(workbench, |replay| replay.steps.get(index).copied())??))
    });
    let card = move |(index, step): (usize, Step)| {
        view! {
            <section class="move" data-phase=phase(&step)>
                <h3>{format!("Move {} · {}", index + 1, phase(&step))}</h3>
                <p class="route">{format!("Container {}, stack {}", step.container, route(&step))}</p>
                <p><b class="kind">{step.kind()}</b>{words::kind(&step)}</p>
                <p class="reason">{with_reason.then(|| step.reason())}</p>
            </section>
        }
    };
    (move || current.get().map(card)).into_any()
}

/// The bay before any move, and the button that plays them.
fn overview(workbench: Workbench) -> AnyView {
    let picture = canvas(move |surface| {
        _ = with_replay(workbench, |replay| surface.paint(&miniature(&replay.bay, &[], surface.size)))
    });
    let summary = move || {
        with_replay(workbench, |replay| {
            let (bad, all) = (replay.bay.badly_placed(), replay.bay.containers());
            format!("{bad} of {all} containers are badly placed at the start. Each must move at least once.")
        })
    };
    let play = Button::new("Play the plan", move || workbench.toggle_play()).icon(Icon::PLAY);
    view! {
        <section class="overview">
            <h3>"Before"</h3>
            <div class="miniature">{picture}</div>
            <p class="note">{summary}</p>
            {play.enabled(move || workbench.length() > 0).view()}
        </section>
    }
    .into_any()
}

/// The panel of the watched plan.
pub fn inspector(workbench: Workbench) -> AnyView {
    let pick = Memo::new(move |_| bay_state(workbench).view.read().pick);
    let verdict = Memo::new(move |_| {
        let (Some(Pick::Candidate(pass, level, index)), trace) = (pick.get(), &workbench.recording().read().bay) else {
            return None;
        };
        Some(words::candidate(trace.candidate(pass, level, index)?, trace.level(pass, level)?, trace.passes[pass].beam))
    });
    let candidate = move || {
        verdict.get().map(|[verdict, score, origin]| {
            view! { <section class="verdict"><p><b>{verdict}</b></p><p>{score}</p><p class="note">{origin}</p></section> }
        })
    };
    let is_resting = Memo::new(move |_| {
        let moment = workbench.moment();
        (moment.at_end || moment.current().is_none()) && verdict.read().is_none()
    });
    let content = move || {
        if is_resting.get() { untrack(|| overview(workbench)) } else { untrack(|| current_move(workbench, true)) }
    };
    let back = move || {
        pick.get().map(|_| {
            Button::new("Show the best plan", move || search::pick(workbench, None, None)).class("chip").view()
        })
    };
    let body = view! { <div class="scroll report">{candidate}{content}</div> };
    panel("inspector plan", "Inspector", vec![back.into_any()], vec![body.into_any()])
}

/// The table of the moves on the timeline.
pub fn moves(workbench: Workbench) -> AnyView {
    let has_moves = Memo::new(move |_| workbench.length() > 0 && bay_state(workbench).mode.get() != Mode::Edit);
    (move || has_moves.get().then(|| untrack(|| table(workbench)))).into_any()
}

fn table(workbench: Workbench) -> AnyView {
    let (body, current) = (NodeRef::<Div>::new(), Memo::new(move |_| workbench.moment().current()));
    let first = Memo::new(move |_| current.get().unwrap_or(0) / PAGE * PAGE);
    Effect::new(move |_| {
        current.track();
        request_animation_frame(move || _ = body.try_get_untracked().flatten().and_then(|body| reveal(&body)));
    });
    let row = move |(index, step): (usize, &Step)| {
        view! {
            <tr class:selected=move || current.get() == Some(index) data-phase=phase(step) on:click=move |_| workbench.seek(Some(index as f64 + 1.0))>
                <th scope="row"><button type="button" aria-label=format!("Move {}", index + 1)>{index + 1}</button></th>
                <td>{step.container}</td>
                <td>{route(step)}</td>
                <td><b class="kind">{step.kind()}</b>{phase(step)}</td>
            </tr>
        }
    };
    let rows = move || {
        with_replay(workbench, |replay| {
            replay.steps.iter().enumerate().skip(first.get()).take(PAGE).map(row).collect_view()
        })
    };
    let title =
        move || with_replay(workbench, |replay| format!("{} · {}", replay.title, words::moves(replay.steps.len())));
    let content = view! {
        <div class="scroll" node_ref=body>
            <table>
                <thead><tr><th>"#"</th><th>"Container"</th><th>"Stacks"</th><th>"Type"</th></tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    };
    let save = csv_button(workbench.file("-plan.csv"), move || with_replay(workbench, export::csv).unwrap_or_default());
    panel(
        "moves",
        "Moves",
        vec![view! { <span class="aside">{title}</span> }.into_any(), save],
        vec![content.into_any()],
    )
}

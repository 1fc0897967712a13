//! A beam, level by level: each candidate as a small bay with its score and its fate.

use boxwise_core::bay::Bay;
use boxwise_core::bay::trace::Candidate;
use boxwise_state::bay::{Pick, miniature, words};
use boxwise_state::figure::{Ink, Key, Swatch, Symbol};
use boxwise_state::numbers::count;
use boxwise_state::sheet::Sheet;
use leptos::prelude::*;

use super::search;
use super::state::bay_state;
use crate::widgets::canvas::canvas;
use crate::widgets::controls::{Button, menu};
use crate::widgets::icon::Icon;
use crate::widgets::panel::{legend, placeholder};
use crate::widgets::save::figure_button;
use crate::workbench::Workbench;

/// A candidate's layout, the stacks on which its own moves land, and its score.
fn portrait(bay: &Bay, candidate: &Candidate) -> Option<(Bay, Vec<usize>, String)> {
    let landings = candidate.moves.iter().skip(candidate.inherited).map(|step| step.to.into()).collect();
    let score = candidate.score.map_or("–".to_owned(), |score| score.to_string());
    Some((bay.after(&candidate.moves).ok()?, landings, score))
}

/// A level's candidates, to be saved.
fn sheet(bay: &Bay, candidates: &[Candidate]) -> Sheet {
    let size = [160.0, 120.0];
    let tile = |candidate: &Candidate| {
        let (layout, landings, score) = portrait(bay, candidate)?;
        Some((miniature(&layout, &landings, size), format!("{score} · {}", words::fate(candidate.fate))))
    };
    Sheet::tiles(candidates.iter().filter_map(tile).collect(), size, candidates.len().isqrt().max(4))
}

/// A candidate's card. `place` is its beam, its level and its index there.
fn card(workbench: Workbench, bay: &Bay, candidate: &Candidate, place: (usize, usize, usize)) -> Option<AnyView> {
    let (own, (layout, landings, score)) = (Pick::Candidate(place.0, place.1, place.2), portrait(bay, candidate)?);
    let (fate, made) = (words::fate(candidate.fate), candidate.moves.len() as f64);
    let name = format!("Candidate {}, score ", place.2 + 1);
    let is_picked = move || bay_state(workbench).view.read().pick == Some(own);
    let toggle = move |_| match untrack(is_picked) {
        true => search::pick(workbench, None, None),
        false => search::pick(workbench, Some(own), Some(made)),
    };
    let picture = canvas(move |surface| surface.paint(&miniature(&layout, &landings, surface.size)));
    let card = view! {
        <button type="button" class="candidate" data-fate=fate aria-pressed=move || is_picked().to_string() on:click=toggle>
            <span class="miniature">{picture}</span>
            <span class="caption"><span class="unseen">{name}</span><b>{score}</b><span>{fate}</span></span>
        </button>
    };
    Some(card.into_any())
}

/// The beam's part of the search panel.
pub fn beam(workbench: Workbench) -> AnyView {
    let view = bay_state(workbench).view;
    let widths = Memo::new(move |_| {
        let passes = &workbench.recording().read().bay.passes;
        passes.iter().map(|pass| format!("Width {}", count(pass.beam.width as u64))).collect::<Vec<_>>()
    });
    let pass = Memo::new(move |_| {
        let chosen = view.read().pass.filter(|&pass| pass < widths.read().len());
        chosen.unwrap_or_else(|| workbench.recording().read().bay.default_pass())
    });
    let depth =
        Memo::new(move |_| workbench.recording().read().bay.passes.get(pass.get()).map_or(0, |pass| pass.levels.len()));
    let index = Memo::new(move |_| view.read().level.min(depth.get().saturating_sub(1)));
    let level = Memo::new(move |_| workbench.recording().read().bay.level(pass.get(), index.get()).cloned());
    let go = move |to: usize| view.update(|view| view.level = to);

    let passes = move || {
        menu(
            "Beam",
            widths.get(),
            move || pass.get(),
            move |pass| view.update(|view| (view.pass, view.level) = (Some(pass), 0)),
        )
    };
    let back = Button::tool(Icon::BACK, "Previous level", move || go(index.get() - 1)).enabled(move || index.get() > 0);
    let forward = Button::tool(Icon::FORWARD, "Next level", move || go(index.get() + 1));
    let position = move || format!("level {} of {}", depth.get().min(index.get() + 1), depth.get());
    let summary = move || match &*level.read() {
        Some(level) if level.candidates.is_empty() && level.totals != [0; 4] => {
            format!("{} The trace is too long to hold this beam's layouts.", words::level(level))
        }
        Some(level) => words::level(level),
        None => "This beam ended before its first level did.".to_owned(),
    };
    let cards = move || {
        let (level, bay, (pass, index)) = (level.get()?, bay_state(workbench).solved.get()?, (pass.get(), index.get()));
        let candidates = level.candidates.iter().enumerate();
        Some(untrack(|| {
            candidates.filter_map(|(at, c)| card(workbench, &bay, c, (pass, index, at))).collect::<Vec<_>>()
        }))
    };
    let save = figure_button(workbench.file("-beam"), move || {
        let shown = bay_state(workbench).solved.get().zip(level.get());
        shown.map(|(bay, level)| sheet(&bay, &level.candidates)).unwrap_or_default()
    });
    let keys = || {
        vec![
            Key::new(Swatch::Hollow(Symbol::Square), Ink::PROVED, "kept; the score is its greedy plan’s length"),
            Key::new(Swatch::Symbol(Symbol::Triangle), Ink::TEXT, "just moved"),
        ]
    };
    let content = view! {
        <div class="part" hidden=move || widths.read().is_empty()>
            <div class="options levels">
                {passes}
                <output>{position}</output>
                {back.view()}
                {forward.enabled(move || index.get() + 1 < depth.get()).view()}
                {save}
            </div>
            <input
                class="level-slider"
                type="range"
                min="0"
                aria-label="Level of the beam"
                max=move || depth.get().saturating_sub(1)
                prop:value=move || index.get().min(depth.get())
                on:input=move |event| go(event_target_value(&event).parse().unwrap_or(0))
                on:keydown=|event| event.stop_propagation()
            />
            <p class="note level-summary" role="status">{summary}</p>
            <div class="scroll candidates">{cards}</div>
            {legend(keys)}
        </div>
    };
    let empty = move || widths.read().is_empty().then_some("When a beam search runs, step through its levels here.");
    vec![content.into_any(), placeholder(empty)].into_any()
}

//! The card beside the workbench: the step's text and question, and the way through the lesson.

use boxwise_state::lesson::{Block, Layout, Script, Span, Style};
use boxwise_state::route::Route;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::prediction::{form, verdict};
use super::{LessonState, advance, go, lesson_state, set_up};
use crate::platform::host;
use crate::widgets::controls::Button;
use crate::widgets::icon::Icon;
use crate::workbench::Workbench;

fn span(Span { text, style, fact, .. }: Span) -> AnyView {
    let text = match fact {
        // An interval reads badly when it is broken over two lines.
        Some(fact) if text.starts_with('[') => quoted(fact, text.replace(' ', "\u{a0}")),
        Some(fact) => quoted(fact, text),
        None => unbroken(text).into_any(),
    };
    match style {
        Style::Plain => text,
        Style::Strong => view! { <b>{text}</b> }.into_any(),
        Style::Code => view! { <code>{text}</code> }.into_any(),
        Style::Link(address) => {
            let target = (!address.starts_with('#')).then_some("_blank");
            view! { <a class="link" href=address target=target rel="noreferrer">{text}</a> }.into_any()
        }
    }
}

/// A text in which no line may end next to an operator.
fn unbroken(text: String) -> String {
    "+−=≤≥×".chars().fold(text, |text, sign| text.replace(&format!(" {sign} "), &format!("\u{a0}{sign}\u{a0}")))
}

fn quoted(fact: String, text: String) -> AnyView {
    view! { <span class="fact" data-fact=fact title="From the solver’s run">{text}</span> }.into_any()
}

/// A line of a lesson's text.
pub fn spans(spans: &[Span]) -> Vec<AnyView> {
    spans.iter().cloned().map(span).collect()
}

/// Some of a lesson's text.
pub fn blocks(blocks: &[Block]) -> Vec<AnyView> {
    let block = |block: &Block| {
        let class = match block.layout {
            Layout::Paragraph => "",
            Layout::Item => "item",
            Layout::Formula => "formula",
        };
        view! { <p class=class>{spans(&block.spans)}</p> }.into_any()
    };
    blocks.iter().map(block).collect()
}

/// A button for each step, which shows how its prediction went.
fn progress(workbench: Workbench) -> AnyView {
    let state = lesson_state(workbench);
    let stop = move |step: usize| {
        let result = move || match state.replies.read().get(step) {
            Some(Some(Some((_, true)))) => "right",
            Some(Some(Some((_, false)))) => "missed",
            Some(Some(None)) => "seen",
            _ => "open",
        };
        view! {
            <button
                type="button"
                data-state=result
                aria-label=move || format!("Step {}, {}", step + 1, result())
                aria-current=move || (state.step.get() == step).then_some("step")
                on:click=move |_| untrack(|| go(workbench, step))
            >
                {step + 1}
            </button>
        }
        .into_any()
    };
    let length = Memo::new(move |_| state.length());
    view! { <nav aria-label="Steps">{move || (0..length.get()).map(stop).collect::<Vec<_>>()}</nav> }.into_any()
}

/// What follows the last step: how the predictions went, and where to go next.
fn ending(state: LessonState) -> AnyView {
    let guesses: Vec<_> = state.replies.get().into_iter().flatten().flatten().collect();
    let right = guesses.iter().filter(|(_, is_right)| *is_right).count();
    let tally = (!guesses.is_empty()).then(|| format!(" You predicted {right} of {} right.", guesses.len()));
    // A course page has chosen the lesson that it shows.
    let onward = state.open.get().filter(|_| !host::is_embedded()).map(|open| {
        let (route, label) =
            open.next.clone().map_or((Route::Home, "All lessons"), |id| (Route::Lesson(id, 1), "Next lesson"));
        view! { <a class="button primary" href=route.address()>{label}</a> }
    });
    view! { <div class="ending"><p><b>"That is the end of this lesson."</b>{tally}</p>{onward}</div> }.into_any()
}

fn content(workbench: Workbench, script: Script) -> Vec<AnyView> {
    let (state, mut parts) = (lesson_state(workbench), blocks(&script.opening));
    match (script.prediction, state.reply()) {
        (Some(prediction), None) => parts.push(form(workbench, prediction)),
        (Some(prediction), Some(reply)) => {
            parts.push(verdict(&prediction, reply.map(|(guess, _)| guess)));
            parts.extend(blocks(&script.explanation));
        }
        (None, _) => {}
    }
    parts.extend((state.step.get() + 1 == state.length() && !state.is_asking()).then(|| ending(state)));
    parts
}

/// Brings what is new into view: the verdict, or else the top. The focus follows, if what had it is gone.
fn attend(body: &HtmlElement, is_first: bool) {
    let verdict = body.query_selector(".prediction.judged").ok().flatten();
    body.set_scroll_top(verdict.map_or(0, |verdict| verdict.unchecked_ref::<HtmlElement>().offset_top() - 8));
    let is_lost = document()
        .active_element()
        .is_none_or(|active| active.tag_name() == "BODY" || active.has_attribute("disabled"));
    if is_lost && !is_first && document().has_focus().unwrap_or(false) {
        let _ = body.focus();
    }
}

fn footer(workbench: Workbench) -> AnyView {
    let state = lesson_state(workbench);
    let explore = move || if state.exploring.get() { _ = set_up(workbench) } else { state.exploring.set(true) };
    let face = move || if state.exploring.get() { (Icon::BACK, "Back to the step") } else { (Icon::EDIT, "Explore") };
    let back =
        Button::new("Back", move || go(workbench, state.step.get().saturating_sub(1))).class("button quiet previous");
    let onward = Button::new("Next", move || advance(workbench))
        .face(move || (Icon::FORWARD, if state.is_asking() { "Just show me" } else { "Next" }))
        .enabled(move || state.script.read().is_some() && (state.is_asking() || state.step.get() + 1 < state.length()));
    let buttons = vec![
        Button::new("Explore", explore)
            .face(face)
            .class("button quiet explore")
            .hint("Play with the whole workbench, and come back to this step")
            .view(),
        back.enabled(move || state.step.get() > 0).view(),
        onward.class("button onward").view(),
    ];
    view! { <footer>{buttons}</footer> }.into_any()
}

/// The card.
pub fn card(workbench: Workbench) -> AnyView {
    let (state, body) = (lesson_state(workbench), NodeRef::<Div>::new());
    let title = move || Some(state.open.get()?.lesson.steps.get(state.step.get())?.title.clone());
    let text = move || {
        state.replies.track();
        match state.script.get() {
            None => view! { <p class="loading">"Solving…"</p> }.into_any(),
            Some(Err(cause)) => view! { <p class="note error" role="alert">{cause}</p> }.into_any(),
            Some(Ok(script)) => untrack(|| content(workbench, script)).into_any(),
        }
    };
    Effect::new(move |has_shown: Option<bool>| {
        state.replies.track();
        let (is_ready, is_first) = (state.script.read().is_some(), has_shown != Some(true));
        if is_ready {
            request_animation_frame(move || {
                body.try_get_untracked().flatten().iter().for_each(|body| attend(body, is_first))
            });
        }
        is_ready || !is_first
    });
    let is_busy = move || (state.script.read().is_none() || state.gliding.get()).to_string();
    view! {
        <section class="panel lesson" aria-label="Lesson" aria-busy=is_busy>
            {progress(workbench)}
            <div class="scroll" node_ref=body tabindex="0" aria-live="polite"><h2>{title}</h2>{text}</div>
            {footer(workbench)}
        </section>
    }
    .into_any()
}

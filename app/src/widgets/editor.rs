//! The editor: a plain text area, whose own text is invisible, over a coloured copy of the lines in view.
//!
//! A short text has its long lines wrapped. Its copy is then whole, sets the area's height, and scrolls with it. A long
//! text is not wrapped, so that the lines in view follow from the area's own scrolling.

use boxwise_core::{InputError, Place};
use boxwise_state::editor::{Check, Document, warned_line};
use boxwise_state::sentence;
use leptos::html::{Div, Textarea};
use leptos::prelude::*;

use super::controls::prose;
use super::panel::panel;

/// The height of a line in pixels, as in `style/editor.css`.
const LINE: f64 = 19.0;
/// More lines than fit on any screen.
const LINES_IN_VIEW: usize = 130;
/// The most lines and bytes of a text that is wrapped.
const WRAPPED: (usize, usize) = (400, 20_000);

/// An editor, to be turned into a view.
pub struct Editor {
    /// The panel's heading.
    pub title: Signal<&'static str>,
    /// The text.
    pub text: Memo<Document>,
    /// What is said about the text, beside the heading and below.
    pub check: Memo<Check>,
    /// Is given the whole text after each change by the user.
    pub on_input: Callback<String>,
}

impl Editor {
    /// The panel.
    pub fn view(self) -> AnyView {
        editor(self)
    }
}

fn editor(Editor { title, text, check, on_input }: Editor) -> AnyView {
    let (frame, area) = (NodeRef::<Div>::new(), NodeRef::<Textarea>::new());
    let error = Memo::new(move |_| check.read().error.clone());
    let place = Memo::new(move |_| error.read().as_ref().and_then(|error| error.place));
    let scroll = RwSignal::new([0.0; 2]);
    let wraps = Memo::new(move |_| text.with(|text| text.lines() <= WRAPPED.0 && text.text().len() <= WRAPPED.1));
    let offset = Memo::new(move |_| if wraps.get() { [0.0; 2] } else { scroll.get() });
    let first = Memo::new(move |_| (offset.get()[1] / LINE) as usize);

    Effect::new(move |_| {
        let text = text.read();
        if let Some(area) = area.get().filter(|area| area.value() != text.text()) {
            area.set_value(text.text());
            let _ = area.set_selection_range(0, 0);
            area.scroll_to_with_x_and_y(0.0, 0.0);
            frame.get_untracked().inspect(|frame| frame.set_scroll_top(0));
        }
    });
    let lines = move || {
        let warned: Vec<_> = check.read().warnings.iter().filter_map(|warning| warned_line(warning)).collect();
        let row = |(html, line): (&str, u32)| {
            let class = match line {
                _ if place.get().is_some_and(|place| place.line == line) => "error",
                _ if warned.contains(&line) => "warning",
                _ => "",
            };
            format!("<div data-line=\"{line}\" class=\"{class}\">{html}</div>")
        };
        let in_view = first.get()..first.get() + if wraps.get() { WRAPPED.0 } else { LINES_IN_VIEW };
        text.read().html(in_view, place.get()).lines().zip(first.get() as u32 + 1..).map(row).collect::<String>()
    };
    let geometry = move || {
        let ([across, down], digits) = (offset.get(), text.read().lines().max(10).ilog10() + 1);
        format!("--gutter: {}ch; --across: {across}px; --rise: {}px", digits + 2, first.get() as f64 * LINE - down)
    };
    let on_scroll = move |_| {
        if let Some(area) = area.try_get_untracked().flatten() {
            scroll.set([area.scroll_left(), area.scroll_top()].map(f64::from));
        }
    };
    let go_to = move |place: Place| {
        if let (Some(area), Some([start, end])) = (area.get_untracked(), text.read_untracked().selection(place)) {
            let _ = (area.focus(), area.set_selection_range(start, end));
            if wraps.get_untracked() {
                frame.get_untracked().and_then(|frame| scroll_to_line(&frame, place.line));
            } else {
                let left = f64::from(place.column) * 7.3 - f64::from(area.client_width()) / 2.0;
                area.scroll_to_with_x_and_y(left, (f64::from(place.line) - 4.0) * LINE);
            }
        }
    };
    let code = view! {
        <div class="code" class:wrapped=wraps node_ref=frame>
            <div class="sheet" style=geometry>
                <pre aria-hidden="true" inner_html=lines></pre>
                <textarea
                    node_ref=area
                    aria-label=move || title.get()
                    aria-describedby="diagnostics"
                    wrap=move || if wraps.get() { "soft" } else { "off" }
                    spellcheck="false"
                    autocapitalize="off"
                    autocomplete="off"
                    on:input=move |event| on_input.run(event_target_value(&event))
                    on:scroll=on_scroll
                ></textarea>
            </div>
        </div>
    };
    let messages = move || {
        let warning = |warning: &String| {
            let place = warned_line(warning).map(|line| Place { line, column: 1, length: 0 });
            diagnostic("warning", sentence(warning), String::new(), move || place.into_iter().for_each(go_to))
        };
        let fault = |InputError { message, remedy, place }| {
            let line = place.map(|place: Place| format!("Line {}: ", place.line)).unwrap_or_default();
            let remedy = sentence(&remedy.unwrap_or_default());
            diagnostic("error", line + &message, remedy, move || place.into_iter().for_each(go_to))
        };
        error.get().map(fault).into_iter().chain(check.read().warnings.iter().map(warning)).collect::<Vec<_>>()
    };
    let summary = view! { <span class="aside">{move || check.read().summary.clone()}</span> };
    let messages = view! { <div id="diagnostics" class="diagnostics" aria-live="polite">{messages}</div> };
    panel("editor", title, vec![summary.into_any(), super::help::button()], vec![code.into_any(), messages.into_any()])
}

/// Puts a line of a wrapped text a little below the top of its frame.
fn scroll_to_line(frame: &web_sys::Element, line: u32) -> Option<()> {
    let line = frame.query_selector(&format!("[data-line='{line}']")).ok()??;
    let below = line.get_bounding_client_rect().top() - frame.get_bounding_client_rect().top();
    frame.scroll_by_with_x_and_y(0.0, below - 3.0 * LINE);
    Some(())
}

fn diagnostic(class: &'static str, message: String, remedy: String, go_to: impl Fn() + 'static) -> AnyView {
    let go_to: Box<dyn Fn()> = Box::new(go_to);
    view! { <button type="button" class=class on:click=move |_| go_to()><b>{prose(&message)}</b>" "<span>{prose(&remedy)}</span></button> }
        .into_any()
}

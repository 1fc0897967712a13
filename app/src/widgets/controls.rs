//! Buttons, menus and dialogs.

use leptos::html::{Dialog, Input};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;
use web_sys::File;

use super::icon::{Icon, icon};
use crate::platform::{browser, files};

/// A button, to be described and then turned into a view.
pub struct Button {
    label: Signal<&'static str>,
    action: Box<dyn Fn()>,
    icon: Option<Signal<Icon>>,
    class: &'static str,
    hint: Option<&'static str>,
    enabled: Signal<bool>,
    pressed: Option<Signal<bool>>,
}

impl Button {
    /// A button that shows its label.
    pub fn new(label: &'static str, action: impl Fn() + 'static) -> Self {
        let (label, enabled) = (Signal::stored(label), Signal::stored(true));
        Self { label, action: Box::new(action), icon: None, class: "button", hint: None, enabled, pressed: None }
    }

    /// A small button that shows only an icon. Its label is its tooltip.
    pub fn tool(icon: Icon, label: &'static str, action: impl Fn() + 'static) -> Self {
        Self::new(label, action).icon(icon).class("tool").hint(label)
    }

    /// Puts an icon before the label.
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(Signal::stored(icon)), ..self }
    }

    /// Lets the icon and label change.
    pub fn face(self, face: impl Fn() -> (Icon, &'static str) + Copy + Send + Sync + 'static) -> Self {
        Self { icon: Some(Signal::derive(move || face().0)), label: Signal::derive(move || face().1), ..self }
    }

    /// Replaces the CSS class.
    pub fn class(self, class: &'static str) -> Self {
        Self { class, ..self }
    }

    /// Adds a tooltip.
    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// Lets it be pressed only while a condition holds.
    pub fn enabled(self, enabled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { enabled: Signal::derive(enabled), ..self }
    }

    /// Makes it a toggle, which is down while a condition holds.
    pub fn pressed(self, pressed: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { pressed: Some(Signal::derive(pressed)), ..self }
    }

    /// The element.
    pub fn view(self) -> AnyView {
        let Self { label, action, icon: picture, class, hint, enabled, pressed } = self;
        view! {
            <button
                type="button"
                class=class
                title=hint
                disabled=move || !enabled.get()
                aria-pressed=move || pressed.map(|pressed| if pressed.get() { "true" } else { "false" })
                on:click=move |_| untrack(&action)
            >
                {picture.map(icon)}
                <span>{move || label.get()}</span>
            </button>
        }
        .into_any()
    }
}

/// A button that asks for files, and gives them to `take`.
pub fn file_button(label: &'static str, style: fn(Button) -> Button, take: impl Fn(Vec<File>) + 'static) -> AnyView {
    let (picker, take): (_, Box<dyn Fn(_)>) = (NodeRef::<Input>::new(), Box::new(take));
    let picked = move |_| {
        let Some(picker) = picker.get_untracked() else { return };
        picker.files().iter().for_each(|list| take(files::listed(list)));
        picker.set_value("");
    };
    let button = style(Button::new(label, move || picker.get().iter().for_each(|picker| picker.click())));
    view! { {button.view()}<input node_ref=picker type="file" multiple hidden on:change=picked /> }.into_any()
}

/// A link in a field, with a button that copies it.
pub fn copyable(label: &'static str, link: String) -> AnyView {
    let (field, said) = (NodeRef::<Input>::new(), RwSignal::new(""));
    let select = move || field.get_untracked().iter().for_each(|field| field.select());
    let text = link.clone();
    let copy = move || {
        select();
        let text = text.clone();
        spawn_local(
            async move { _ = said.try_set(if browser::copy(&text).await { "Copied." } else { "Press Ctrl+C." }) },
        );
    };
    view! {
        <div class="copyable">
            <input node_ref=field readonly aria-label=label value=link on:focus=move |_| select() />
            {Button::new("Copy", copy).view()}
            <span role="status">{move || said.get()}</span>
        </div>
    }
    .into_any()
}

/// Toggles of which one is down.
pub fn segmented(label: &'static str, buttons: Vec<Button>) -> AnyView {
    let buttons: Vec<_> = buttons.into_iter().map(|button| button.class("segment").view()).collect();
    view! { <div class="segmented" role="group" aria-label=label>{buttons}</div> }.into_any()
}

/// A menu whose choices are known by their positions.
pub fn menu(
    label: &'static str,
    choices: Vec<String>,
    chosen: impl Fn() -> usize + Send + Sync + 'static,
    choose: impl Fn(usize) + 'static,
) -> AnyView {
    fn build(label: &'static str, choices: Vec<String>, chosen: Signal<usize>, choose: Box<dyn Fn(usize)>) -> AnyView {
        let options: Vec<_> = choices.into_iter().map(|choice| view! { <option>{choice}</option> }).collect();
        let element = NodeRef::<leptos::html::Select>::new();
        Effect::new(move |_| element.get().map(|select| select.set_selected_index(chosen.get() as i32)));
        let change = move |_| {
            let position = element.get_untracked().and_then(|select| usize::try_from(select.selected_index()).ok());
            position.into_iter().for_each(|position| untrack(|| choose(position)));
        };
        view! { <select node_ref=element aria-label=label title=label on:change=change>{options}</select> }.into_any()
    }
    build(label, choices, Signal::derive(chosen), Box::new(choose))
}

/// A modal dialog, which is open while `open` is true. Its content is made afresh each time.
pub fn dialog(
    title: &'static str,
    open: RwSignal<bool>,
    content: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let content: Box<dyn Fn() -> AnyView + Send + Sync> = Box::new(content);
    let element = NodeRef::<Dialog>::new();
    Effect::new(move |_| match element.get() {
        Some(dialog) if open.get() => drop(dialog.show_modal()),
        Some(dialog) => dialog.close(),
        None => {}
    });
    let close = move || _ = open.try_set(false);
    let on_backdrop = move |click: web_sys::MouseEvent| {
        if click.target().is_some_and(|target| target.has_type::<web_sys::HtmlDialogElement>()) {
            close();
        }
    };
    view! {
        <dialog node_ref=element aria-label=title on:close=move |_: web_sys::Event| close() on:click=on_backdrop>
            <header><h2>{title}</h2>{Button::tool(Icon::CLOSE, "Close", close).view()}</header>
            <div class="dialog-body">{move || open.get().then(|| untrack(&content))}</div>
        </dialog>
    }
    .into_any()
}

/// A message of the solver, with what it puts in backticks set as code.
pub fn prose(text: &str) -> AnyView {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned().into_any(),
        _ => view! { <code>{part.to_owned()}</code> }.into_any(),
    };
    text.split('`').enumerate().map(part).collect::<Vec<_>>().into_any()
}

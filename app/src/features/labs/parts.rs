//! What both labs are built from: the solver's latest reply, the sentence, fields, figures, tables and presets.

use std::rc::Rc;

use boxwise_core::InputError;
use boxwise_core::question::Question;
use boxwise_state::figure::{Figure, Key, Point};
use boxwise_state::labs::{Line, Listing, Preset};
use boxwise_state::stored::Lab;
use boxwise_state::{Tone, Words, sentence};
use leptos::html::Textarea;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::platform::api;
use crate::platform::queries::asked;
use crate::widgets::answer::{headline, tone};
use crate::widgets::panel::{legend, panel, swatch};
use crate::widgets::plot::{Gesture, Plot};
use crate::widgets::save::{csv_tool, figure_menu};

/// Where the presets are.
pub const PRESETS: &str = "labs/presets.json";

/// The status of the latest question to the solver.
#[derive(Clone, Copy)]
pub struct QueryStatus {
    /// Why the latest question has no reply.
    pub error: Memo<Option<InputError>>,
    /// Whether a reply is awaited.
    pub is_busy: Memo<bool>,
}

/// The last reply that was no error, so that the figures stay while the user types.
pub fn replies<Q>(question: Memo<Q>) -> (RwSignal<Option<Q::Reply>>, QueryStatus)
where
    Q: Question + Clone + PartialEq + Send + Sync + 'static,
    Q::Reply: Clone + Send + Sync,
{
    let (latest, found) = (asked(move || Some(question.get())), RwSignal::new(None));
    let (answered, error) = (RwSignal::new(None), RwSignal::new(None));
    Effect::new(move |_| {
        if let Some((question, reply)) = latest.get() {
            error.set(reply.map(|reply| found.set(Some(reply))).err());
            answered.set(Some(question));
        }
    });
    let is_busy = Memo::new(move |_| answered.read().as_ref() != Some(&*question.read()));
    (found, QueryStatus { error: Memo::new(move |_| error.get()), is_busy })
}

/// A whole lab. `words` are none until there is a reply, and each of the four panels has a class for its place.
pub fn lab(
    class: &'static str,
    QueryStatus { error, is_busy }: QueryStatus,
    words: Box<dyn Fn() -> Option<Words> + Send + Sync>,
    inputs: Vec<AnyView>,
    panels: Vec<AnyView>,
) -> AnyView {
    let words = Memo::new(move |_| match error.get() {
        Some(InputError { message, remedy, .. }) => {
            Words::new(Tone::Failed, "Not computed", message + ".", sentence(&remedy.unwrap_or_default()))
        }
        None => words().unwrap_or_else(|| Words::new(Tone::Neutral, "Loading", "the solver is on its way…", "")),
    });
    view! {
        <div class="lab" data-lab=class>
            <div class="lab-grid" class:stale=move || error.read().is_some()>
                <div class="inputs">{inputs}</div>
                <section class="answer" aria-label="Answer" data-tone=move || tone(words) aria-busy=move || is_busy.get().to_string()>
                    {headline(words)}
                </section>
                {panels}
            </div>
        </div>
    }
    .into_any()
}

/// A line of text that stands for a value, and wraps if it is long.
///
/// `change` says whether it could read what was typed, and `is_refused` whether
/// the solver could not. The text is only replaced when the value changes from elsewhere.
pub fn field(
    label: String,
    value: Memo<String>,
    is_refused: Signal<bool>,
    change: Box<dyn Fn(String) -> bool>,
) -> AnyView {
    let (element, is_wrong, typed) = (NodeRef::<Textarea>::new(), RwSignal::new(false), StoredValue::new(None));
    Effect::new(move |_| {
        let value = value.get();
        if let Some(input) = element.get().filter(|_| typed.get_value().as_ref() != Some(&value)) {
            input.set_value(&value);
            is_wrong.set(false);
            typed.set_value(None);
        }
    });
    let on_input = move |event| {
        is_wrong.set(!untrack(|| change(event_target_value(&event).replace('\n', " "))));
        typed.set_value(Some(value.get_untracked()));
    };
    let on_key = |key: KeyboardEvent| {
        if key.key() == "Enter" {
            key.prevent_default();
        }
    };
    view! {
        <textarea
            node_ref=element
            rows="1"
            aria-label=label
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
            class:unread=move || is_wrong.get()
            aria-invalid=move || (is_wrong.get() || is_refused.get()).to_string()
            on:input=on_input
            on:keydown=on_key
        ></textarea>
    }
    .into_any()
}

/// A figure whose targets are methods, by their positions in a registry.
pub struct Picture {
    /// The panel's class, which is also the end of a saved file's name.
    pub class: &'static str,
    /// The panel's title.
    pub title: &'static str,
    /// What a screen reader says of it.
    pub label: &'static str,
    /// Draws it at a size.
    pub figure: Box<dyn Fn(Point) -> Option<Figure<usize>>>,
    /// Its legend.
    pub keys: Box<dyn Fn() -> Option<Vec<Key>> + Send + Sync>,
    /// Is given each gesture, the size, and where a drag began and now is.
    pub act: Box<Act>,
}

type Act = dyn Fn(Gesture<usize>, Point, [Point; 2]);

impl Picture {
    /// The panel. `stem` begins a saved file's name, and `caption` names a method.
    pub fn view(
        self,
        stem: &'static str,
        caption: Rc<dyn Fn(usize) -> Option<String>>,
        mut tools: Vec<AnyView>,
    ) -> AnyView {
        let (Self { class, title, label, figure, keys, act }, plot) = (self, Plot::new());
        let picture = plot.view(
            label,
            move |size| figure(size).unwrap_or_default(),
            move |&method| caption(method).unwrap_or_default(),
            move |gesture, size| act(gesture, size, plot.grip()),
        );
        tools
            .push(figure_menu(Rc::new(move || (format!("{stem}-{}", class.trim_start_matches("lab-")), plot.sheet()))));
        panel(class, title, tools, vec![picture, legend(move || keys().unwrap_or_default())])
    }
}

/// The method that a click or an arrow key picks among those shown.
pub fn picked(gesture: &Gesture<usize>, shown: &[usize], focus: usize) -> Option<usize> {
    match *gesture {
        Gesture::Click(_, method) => method,
        Gesture::Arrow([right, down]) => {
            let place = shown.iter().position(|&method| method == focus)?;
            shown.get(place.checked_add_signed(isize::from(right + down))?).copied()
        }
        _ => None,
    }
}

/// The method in focus, by its name.
#[derive(Clone, Copy)]
pub struct Focus {
    /// Which it is.
    pub name: Memo<&'static str>,
    /// Picks another.
    pub pick: Callback<&'static str>,
}

/// A table's panel, with the button that saves `csv` under a name.
pub fn table(
    [class, title, file]: [&'static str; 3],
    listing: Memo<Listing>,
    focus: Focus,
    csv: Box<dyn Fn() -> Option<String>>,
) -> AnyView {
    let row = move |Line { method, key, cells }: Line| {
        let is_selected = move || method.is_some_and(|[name, _]| name == focus.name.get());
        let name = view! { {swatch(&key)}{key.label} };
        let name = match method {
            Some([_, about]) => {
                view! { <button type="button" title=about aria-pressed=move || is_selected().to_string()>{name}</button> }.into_any()
            }
            None => view! { <span>{name}</span> }.into_any(),
        };
        view! {
            <tr class:selected=is_selected on:click=move |_| method.into_iter().for_each(|[name, _]| focus.pick.run(name))>
                <th scope="row">{name}</th>
                {cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}
            </tr>
        }
        .into_any()
    };
    let heading = |(name, span): (String, usize)| view! { <th scope="col" colspan=span>{name}</th> };
    let content = view! {
        <div class="scroll" tabindex="0">
            <table>
                <thead><tr>{move || listing.get().columns.into_iter().map(heading).collect_view()}</tr></thead>
                <tbody>{move || listing.get().lines.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    };
    let save = csv_tool(Box::new(move || (file.to_owned(), csv().unwrap_or_default())));
    panel(class, title, vec![save.enabled(move || !listing.read().lines.is_empty()).view()], vec![content.into_any()])
}

/// The presets of one lab. `is_open` says whether the lab is on one, and is none for those of the other lab.
pub fn presets(is_open: Callback<Lab, Option<bool>>, open: Callback<Lab>) -> AnyView {
    let entry = move |Preset { title, about, lab, .. }: Preset| {
        untrack(|| is_open.run(lab.clone()))?;
        let own = lab.clone();
        let is_open = Memo::new(move |_| is_open.run(own.clone()) == Some(true));
        let entry = view! {
            <li>
                <button type="button" aria-pressed=move || is_open.get().to_string() on:click=move |_| open.run(lab.clone())>{title}</button>
                <p hidden=move || !is_open.get()>{about}</p>
            </li>
        };
        Some(entry.into_any())
    };
    let all = api::fetched::<Vec<Preset>>(PRESETS);
    let list = move || match all.get()? {
        Ok(all) => Some(view! { <ul>{all.into_iter().filter_map(entry).collect_view()}</ul> }.into_any()),
        Err(cause) => Some(view! { <p class="note error" role="alert">{cause}</p> }.into_any()),
    };
    panel("presets", "Things to try", Vec::new(), vec![view! { <div class="scroll">{list}</div> }.into_any()])
}

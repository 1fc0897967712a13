//! The inside of a node, which takes the place of the figures and the timeline while it is open.

use boxwise_state::figure::{Figure, Key};
use boxwise_state::inside::{InsideView, Part, Slide, Stop, Story};
use boxwise_state::{Selection, sentences};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use super::with_scene;
use crate::bench::Bench;
use crate::browser::Listener;
use crate::keys;
use crate::oracle::asked;
use crate::views::controls::{Button, menu, prose};
use crate::views::icon::Icon;
use crate::views::panel::legend;
use crate::views::plot::Plot;
use crate::views::save::csv_button;

const NOTATION: &str = "[1, 4] is every number from 1 to 4. Ends are rounded outward: a hair over 4 shows as 4.001. ";

/// All that the panel shows at one step.
#[derive(Clone, Default, PartialEq)]
struct Told {
    slide: Option<Slide>,
    keys: Vec<Key>,
    /// From 0, and how many there are.
    step: usize,
    length: usize,
    parts: Vec<(Part, String)>,
    /// What comes before the first step, and after the last.
    neighbours: [Option<Stop>; 2],
    /// Whether this is still what was last asked for.
    is_current: bool,
    /// The choices of a constraint, and of an axis.
    functions: Vec<String>,
    axes: Vec<String>,
    provenance: (&'static str, bool),
}

fn focus(selector: &str) {
    if let Ok(Some(element)) = document().query_selector(selector) {
        let _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

/// Opens something in the node in focus.
pub fn open(bench: Bench, view: InsideView) {
    if bench.selection.get().is_none() {
        let node = with_scene(bench, |scene| scene.focus().map(|place| scene.tree.nodes[place].id));
        bench.selection.set(node.map(Selection::Node));
    }
    bench.playing.set(false);
    bench.inside.set(Some(view));
    request_animation_frame(|| focus(".inside"));
}

fn close(bench: Bench) {
    focus(".inspector .opens[aria-pressed=true]");
    bench.inside.set(None);
}

fn change(bench: Bench, change: &dyn Fn(&mut InsideView)) {
    bench.inside.update(|view| view.iter_mut().for_each(change));
}

/// The panel, while something is open.
pub fn inside(bench: Bench) -> AnyView {
    let is_open = Memo::new(move |_| bench.inside.read().is_some() && bench.model.read().is_some());
    (move || is_open.get().then(|| untrack(|| panel(bench)))).into_any()
}

/// What there is to show, and else why not: none of that while the worker is busy.
fn follow(bench: Bench) -> (Memo<Told>, Signal<Option<String>>, Signal<bool>) {
    let wanted = Memo::new(move |_| bench.inside.get().map(|view| InsideView { step: 0, constraint: None, ..view }));
    let question = Memo::new(move |_| {
        let (view, seconds) = (wanted.get()?, bench.recording.read().seconds);
        with_scene(bench, |scene| view.question(scene, &bench.subject.read(), seconds))
    });
    let reply = asked(move || question.get());
    let is_busy = Signal::derive(move || reply.read().as_ref().map(|(asked, _)| asked) != question.read().as_ref());
    let told = Memo::new(move |last: Option<&Told>| {
        if is_busy.get() {
            return Told { is_current: false, ..last.cloned().unwrap_or_default() };
        }
        let (reply, view) = (reply.read(), bench.inside.get());
        let (Some((asked, Ok(seen))), Some(view)) = (&*reply, view) else { return Told::default() };
        let tell = |story: Story| {
            let (slide, length) = (story.slide(view.step), story.length());
            let mut functions = story.functions();
            functions.insert(0, "All constraints".to_owned());
            // Another node may have been selected, which lacks the part that is open.
            let mut parts = story.parts();
            if parts.iter().all(|(part, _)| *part != view.part) {
                parts.push((view.part, "Choose a part".to_owned()));
            }
            Told {
                keys: story.legend(&slide),
                slide: Some(slide),
                step: view.step.min(length - 1),
                length,
                parts,
                neighbours: story.neighbours(),
                is_current: true,
                functions: if functions.len() > 2 { functions } else { Vec::new() },
                axes: story.axis_names(),
                provenance: story.provenance(),
            }
        };
        untrack(|| with_scene(bench, |scene| Story::new(scene, asked.1.node, seen, view).map(tell))).unwrap_or_default()
    });
    let excuse = Signal::derive(move || match &*reply.read() {
        _ if told.read().slide.is_some() => None,
        _ if is_busy.get() => Some("Replaying the search up to this node…".to_owned()),
        Some((_, Err(error))) => Some(sentences(error)),
        _ => Some("There is nothing to look into until a node that has been explored is selected.".to_owned()),
    });
    (told, excuse, is_busy)
}

fn panel(bench: Bench) -> AnyView {
    let (told, excuse, is_busy) = follow(bench);
    StoredValue::new_local(Listener::new(&document(), "keydown", move |key| untrack(|| on_key(bench, told, &key))));
    let title = move || {
        let node = with_scene(bench, |scene| scene.focus().map(|place| scene.tree.nodes[place].id));
        node.map_or("Inside a node".to_owned(), |id| format!("Inside node {id}"))
    };
    let sentence = move || {
        let text = excuse.get().or_else(|| told.read().slide.as_ref().map(|slide| slide.sentence.clone()));
        prose(&text.unwrap_or_default())
    };
    let (plot, shows_table) = (Plot::<()>::new(), RwSignal::new(false));
    let picture = plot.still(move |size| match (&told.read().slide, &*bench.model.read()) {
        (Some(slide), Some(model)) => slide.figure(model, size),
        _ => Figure::default(),
    });
    let csv = move || told.read().slide.as_ref().map(|slide| slide.table.csv()).unwrap_or_default();
    let numbers = Button::new("Table", move || shows_table.set(!shows_table.get())).hint("The picture’s numbers");
    let tools = vec![
        numbers.class("chip").pressed(move || shows_table.get()).view(),
        (move || {
            if shows_table.get() { csv_button(bench, "-inside.csv", csv) } else { plot.save_button(bench, "-inside") }
        })
        .into_any(),
    ];
    let back = Button::new("Back", move || close(bench)).icon(Icon::BACK).hint("Back to the tree and the boxes (Esc)");
    let body = vec![
        stepper(bench, told),
        view! { <p class="sentence" aria-live="polite">{sentence}</p> }.into_any(),
        view! { <div class="picture" hidden=move || shows_table.get()>{picture}</div> }.into_any(),
        (move || shows_table.get().then(|| table(told))).into_any(),
        legend(move || if shows_table.get() { Vec::new() } else { told.read().keys.clone() }),
        view! { <p class="note" class:warning=move || told.read().provenance.1>{NOTATION}{move || told.read().provenance.0}</p> }
            .into_any(),
    ];
    view! {
        <section class="panel inside" aria-label="Inside a node" tabindex="-1" aria-busy=move || is_busy.get().to_string()>
            <header>{back.class("button back").view()}<h2>{title}</h2>{parts(bench, told)}<div class="tools">{tools}</div></header>
            {body}
        </section>
    }
    .into_any()
}

/// A menu that is there only while it has choices.
fn choice(
    label: &'static str,
    choices: Memo<Vec<String>>,
    chosen: Signal<usize>,
    choose: impl Fn(usize) + Copy + Send + Sync + 'static,
) -> AnyView {
    (move || (!choices.read().is_empty()).then(|| menu(label, choices.get(), move || chosen.get(), choose))).into_any()
}

fn parts(bench: Bench, told: Memo<Told>) -> AnyView {
    let names = Memo::new(move |_| told.read().parts.iter().map(|(_, name)| name.clone()).collect());
    let chosen = Signal::derive(move || {
        let open = bench.inside.get().map(|view| view.part);
        told.read().parts.iter().position(|(part, _)| Some(*part) == open).unwrap_or(0)
    });
    choice("Part of the node", names, chosen, move |index| {
        let part = told.read().parts.get(index).map(|(part, _)| *part);
        change(bench, &|view| *view = InsideView { axes: view.axes, ..InsideView::of(part.unwrap_or(view.part)) });
    })
}

/// Moves by so many steps. A single one leads on from either end, to the next part or the next node.
fn walk(bench: Bench, told: Memo<Told>, by: isize) {
    let (step, stop) = told.with(|told| {
        let step = told.step.saturating_add_signed(by).min(told.length.saturating_sub(1));
        let stop = told.neighbours[usize::from(by > 0)].filter(|_| step == told.step && by.unsigned_abs() == 1);
        (told.is_current.then_some(step), stop)
    });
    let Some(step) = step else { return };
    let Some(Stop { node, view }) = stop else { return change(bench, &|view| view.step = step) };
    if let Some((id, turn)) = node {
        bench.selection.set(Some(Selection::Node(id)));
        if bench.moment().done <= turn {
            bench.seek(Some(turn as f64 + 1.0));
        }
    }
    bench.inside.set(Some(view));
}

fn stepper(bench: Bench, told: Memo<Told>) -> AnyView {
    let slider = NodeRef::<leptos::html::Input>::new();
    Effect::new(move |_| {
        let (step, length) = told.with(|told| (told.step, told.length));
        if let Some(slider) = slider.get() {
            slider.set_max(&length.saturating_sub(1).to_string());
            slider.set_value(&step.to_string());
        }
    });
    let position = move || told.with(|told| format!("step {} of {}", (told.step + 1).min(told.length), told.length));
    let slide = move |event| change(bench, &|view| view.step = event_target_value(&event).parse().unwrap_or(0));
    let onward = move || told.with(|told| (told.step + 1 >= told.length).then_some(told.neighbours[1]));
    let face = move || match onward().flatten() {
        Some(Stop { node: Some(_), .. }) => (Icon::FORWARD, "Next node"),
        Some(_) => (Icon::FORWARD, "Next part"),
        None => (Icon::FORWARD, "Next step"),
    };
    // The buttons are never disabled, which would take the keyboard's focus from them.
    let buttons = vec![
        Button::tool(Icon::BACK, "Previous step", move || walk(bench, told, -1)).view(),
        Button::new("Next step", move || walk(bench, told, 1))
            .face(face)
            .hint("Step on (→)")
            .class("button primary")
            .view(),
        Button::tool(Icon::LAST, "Last step", move || walk(bench, told, isize::MAX)).view(),
    ];
    let view = move || bench.inside.get().unwrap_or_default();
    let (functions, names) =
        (Memo::new(move |_| told.read().functions.clone()), Memo::new(move |_| told.read().axes.clone()));
    let constraint = Signal::derive(move || {
        view().constraint.filter(|&root| root + 1 < functions.read().len()).map_or(0, |root| root + 1)
    });
    let axis = |label, index: usize| {
        choice(label, names, Signal::derive(move || view().axes_within(names.read().len())[index]), move |variable| {
            change(bench, &|view| {
                view.axes = view.axes_within(names.read().len());
                if view.axes[1 - index] == variable {
                    view.axes.reverse();
                }
                view.axes[index] = variable;
            });
        })
    };
    let menus = vec![
        choice("Constraint", functions, constraint, move |index| {
            change(bench, &|view| (view.constraint, view.step) = (index.checked_sub(1), 0));
        }),
        axis("Variable across", 0),
        axis("Variable up", 1),
    ];
    view! {
        <div class="stepper" class:ended=move || onward() == Some(None)>
            {buttons}
            <input node_ref=slider type="range" min="0" aria-label="Step" aria-valuetext=position on:input=slide />
            <output aria-live="off">{position}</output>
            {menus}
        </div>
    }
    .into_any()
}

fn table(told: Memo<Told>) -> AnyView {
    let rows = move || {
        let row = |(index, cells): (usize, Vec<String>)| {
            let cell = |text: String| match index {
                0 => view! { <th scope="col">{text}</th> }.into_any(),
                _ => view! { <td>{text}</td> }.into_any(),
            };
            view! { <tr>{cells.into_iter().map(cell).collect::<Vec<_>>()}</tr> }.into_any()
        };
        told.read().slide.iter().flat_map(|slide| slide.table.shown()).enumerate().map(row).collect::<Vec<_>>()
    };
    view! { <div class="scroll" tabindex="0" role="group" aria-label="The picture’s numbers"><table><tbody>{rows}</tbody></table></div> }.into_any()
}

/// Takes the timeline's keys, and Esc.
fn on_key(bench: Bench, told: Memo<Told>, event: &KeyboardEvent) {
    let is_in = |selector| keys::is_in(event, selector);
    let is_modal = keys::is_modal() || matches!(document().query_selector(":popover-open"), Ok(Some(_)));
    let stride = if event.shift_key() { 10 } else { 1 };
    match event.key().as_str() {
        _ if event.default_prevented() || is_modal || event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        "Escape" if !is_in("textarea") => close(bench),
        _ if is_in("textarea, select, input:not([type=range])") => return,
        "ArrowLeft" => walk(bench, told, -stride),
        "ArrowRight" => walk(bench, told, stride),
        " " if !is_in("button, summary, a") => walk(bench, told, 1),
        "Home" => walk(bench, told, isize::MIN),
        "End" => walk(bench, told, isize::MAX),
        _ => return,
    }
    event.prevent_default();
}

//! The inside of a node, which takes the place of the figures and the timeline while it is open.

use boxwise_state::figure::{Figure, Key};
use boxwise_state::inside::{InsideView, Part, Slide, Stop, Story};
use boxwise_state::{Selection, sentences};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::features::search::{search_state, with_scene};
use crate::platform::browser::{self, Listener};
use crate::platform::keys;
use crate::platform::queries::asked;
use crate::widgets::controls::{Button, menu, prose};
use crate::widgets::icon::Icon;
use crate::widgets::panel::legend;
use crate::widgets::plot::Plot;
use crate::widgets::save::csv_button;
use crate::workbench::Workbench;
use crate::workbench::feature::Part as PagePart;

/// The entry point.
pub static PANEL: PagePart = panel;

const NOTATION: &str = "[1, 4] is every number from 1 to 4. Ends are rounded outward: a hair over 4 shows as 4.001. ";

/// All that the panel shows at one step.
#[derive(Clone, Default, PartialEq)]
struct StepContent {
    slide: Option<Slide>,
    keys: Vec<Key>,
    /// Counted from 0.
    step: usize,
    /// The number of steps.
    length: usize,
    parts: Vec<(Part, String)>,
    /// What comes before the first step, and after the last.
    neighbours: [Option<Stop>; 2],
    /// False while the worker is busy with a newer question, during which this stays on show.
    is_current: bool,
    /// The choices of a constraint, and of an axis.
    functions: Vec<String>,
    axes: Vec<String>,
    provenance: (&'static str, bool),
}

fn close(workbench: Workbench) {
    browser::focus(".inspector .opens[aria-pressed=true]");
    search_state(workbench).inside.set(None);
}

fn change(workbench: Workbench, change: &dyn Fn(&mut InsideView)) {
    search_state(workbench).inside.update(|view| view.iter_mut().for_each(change));
}

/// Asks a worker to replay the node. Gives what the panel shows, why it shows nothing if so, and whether a reply is due.
fn follow(workbench: Workbench) -> (Memo<StepContent>, Signal<Option<String>>, Signal<bool>) {
    let wanted = Memo::new(move |_| {
        search_state(workbench).inside.get().map(|view| InsideView { step: 0, constraint: None, ..view })
    });
    let question = Memo::new(move |_| {
        let (view, seconds) = (wanted.get()?, workbench.recording().read().seconds);
        with_scene(workbench, |scene| view.question(scene, &workbench.subject().read(), seconds))
    });
    let reply = asked(move || question.get());
    let is_busy = Signal::derive(move || reply.read().as_ref().map(|(asked, _)| asked) != question.read().as_ref());
    let content = Memo::new(move |last: Option<&StepContent>| {
        if is_busy.get() {
            return StepContent { is_current: false, ..last.cloned().unwrap_or_default() };
        }
        let (reply, view) = (reply.read(), search_state(workbench).inside.get());
        let (Some((asked, Ok(seen))), Some(view)) = (&*reply, view) else { return StepContent::default() };
        let tell = |story: Story| {
            let (slide, length) = (story.slide(view.step), story.length());
            let mut functions = story.functions();
            functions.insert(0, "All constraints".to_owned());
            // Another node may have been selected, which lacks the part that is open.
            let mut parts = story.parts();
            if parts.iter().all(|(part, _)| *part != view.part) {
                parts.push((view.part, "Choose a part".to_owned()));
            }
            StepContent {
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
        untrack(|| with_scene(workbench, |scene| Story::new(scene, asked.1.node, seen, view).map(tell)))
            .unwrap_or_default()
    });
    let excuse = Signal::derive(move || match &*reply.read() {
        _ if content.read().slide.is_some() => None,
        _ if is_busy.get() => Some("Replaying the search up to this node…".to_owned()),
        Some((_, Err(error))) => Some(sentences(error)),
        _ => Some("There is nothing to look into until a node that has been explored is selected.".to_owned()),
    });
    (content, excuse, is_busy)
}

fn panel(workbench: Workbench) -> AnyView {
    let (content, excuse, is_busy) = follow(workbench);
    StoredValue::new_local(Listener::new(&document(), "keydown", move |key| {
        untrack(|| on_key(workbench, content, &key))
    }));
    let title = move || {
        let node = with_scene(workbench, |scene| scene.focus().map(|place| scene.tree.nodes[place].id));
        node.map_or("Inside a node".to_owned(), |id| format!("Inside node {id}"))
    };
    let sentence = move || {
        let text = excuse.get().or_else(|| content.read().slide.as_ref().map(|slide| slide.sentence.clone()));
        prose(&text.unwrap_or_default())
    };
    let (plot, shows_table) = (Plot::<()>::new(), RwSignal::new(false));
    let picture = plot.still(move |size| match (&content.read().slide, &*search_state(workbench).model.read()) {
        (Some(slide), Some(model)) => slide.figure(model, size),
        _ => Figure::default(),
    });
    let csv = move || content.read().slide.as_ref().map(|slide| slide.table.csv()).unwrap_or_default();
    let numbers = Button::new("Table", move || shows_table.set(!shows_table.get())).hint("The picture’s numbers");
    let tools = vec![
        numbers.class("chip").pressed(move || shows_table.get()).view(),
        (move || {
            if shows_table.get() {
                csv_button(workbench.file("-inside.csv"), csv)
            } else {
                plot.save_button(workbench.file("-inside"))
            }
        })
        .into_any(),
    ];
    let back =
        Button::new("Back", move || close(workbench)).icon(Icon::BACK).hint("Back to the tree and the boxes (Esc)");
    let body = vec![
        stepper(workbench, content),
        view! { <p class="sentence" aria-live="polite">{sentence}</p> }.into_any(),
        view! { <div class="picture" hidden=move || shows_table.get()>{picture}</div> }.into_any(),
        (move || shows_table.get().then(|| table(content))).into_any(),
        legend(move || if shows_table.get() { Vec::new() } else { content.read().keys.clone() }),
        view! { <p class="note" class:warning=move || content.read().provenance.1>{NOTATION}{move || content.read().provenance.0}</p> }
            .into_any(),
    ];
    view! {
        <section class="panel inside" aria-label="Inside a node" tabindex="-1" aria-busy=move || is_busy.get().to_string()>
            <header>{back.class("button back").view()}<h2>{title}</h2>{parts(workbench, content)}<div class="tools">{tools}</div></header>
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

fn parts(workbench: Workbench, content: Memo<StepContent>) -> AnyView {
    let names = Memo::new(move |_| content.read().parts.iter().map(|(_, name)| name.clone()).collect());
    let chosen = Signal::derive(move || {
        let open = search_state(workbench).inside.get().map(|view| view.part);
        content.read().parts.iter().position(|(part, _)| Some(*part) == open).unwrap_or(0)
    });
    choice("Part of the node", names, chosen, move |index| {
        let part = content.read().parts.get(index).map(|(part, _)| *part);
        change(workbench, &|view| *view = InsideView { axes: view.axes, ..InsideView::of(part.unwrap_or(view.part)) });
    })
}

/// Moves by so many steps. A single one leads on from either end, to the next part or the next node.
fn walk(workbench: Workbench, content: Memo<StepContent>, by: isize) {
    let (step, stop) = content.with(|content| {
        let step = content.step.saturating_add_signed(by).min(content.length.saturating_sub(1));
        let stop = content.neighbours[usize::from(by > 0)].filter(|_| step == content.step && by.unsigned_abs() == 1);
        (content.is_current.then_some(step), stop)
    });
    let Some(step) = step else { return };
    let Some(Stop { node, view }) = stop else { return change(workbench, &|view| view.step = step) };
    if let Some((id, turn)) = node {
        workbench.selection().set(Some(Selection::Node(id)));
        if workbench.moment().done <= turn {
            workbench.seek(Some(turn as f64 + 1.0));
        }
    }
    search_state(workbench).inside.set(Some(view));
}

fn stepper(workbench: Workbench, content: Memo<StepContent>) -> AnyView {
    let slider = NodeRef::<leptos::html::Input>::new();
    Effect::new(move |_| {
        let (step, length) = content.with(|content| (content.step, content.length));
        if let Some(slider) = slider.get() {
            slider.set_max(&length.saturating_sub(1).to_string());
            slider.set_value(&step.to_string());
        }
    });
    let position = move || {
        content.with(|content| format!("step {} of {}", (content.step + 1).min(content.length), content.length))
    };
    let slide = move |event| change(workbench, &|view| view.step = event_target_value(&event).parse().unwrap_or(0));
    let onward = move || content.with(|content| (content.step + 1 >= content.length).then_some(content.neighbours[1]));
    let face = move || match onward().flatten() {
        Some(Stop { node: Some(_), .. }) => (Icon::FORWARD, "Next node"),
        Some(_) => (Icon::FORWARD, "Next part"),
        None => (Icon::FORWARD, "Next step"),
    };
    // The buttons are never disabled, which would take the keyboard's focus from them.
    let buttons = vec![
        Button::tool(Icon::BACK, "Previous step", move || walk(workbench, content, -1)).view(),
        Button::new("Next step", move || walk(workbench, content, 1))
            .face(face)
            .hint("Step on (→)")
            .class("button primary")
            .view(),
        Button::tool(Icon::LAST, "Last step", move || walk(workbench, content, isize::MAX)).view(),
    ];
    let view = move || search_state(workbench).inside.get().unwrap_or_default();
    let (functions, names) =
        (Memo::new(move |_| content.read().functions.clone()), Memo::new(move |_| content.read().axes.clone()));
    let constraint = Signal::derive(move || {
        view().constraint.filter(|&root| root + 1 < functions.read().len()).map_or(0, |root| root + 1)
    });
    let axis = |label, index: usize| {
        choice(label, names, Signal::derive(move || view().axes_within(names.read().len())[index]), move |variable| {
            change(workbench, &|view| {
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
            change(workbench, &|view| (view.constraint, view.step) = (index.checked_sub(1), 0));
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

fn table(content: Memo<StepContent>) -> AnyView {
    let rows = move || {
        let row = |(index, cells): (usize, Vec<String>)| {
            let cell = |text: String| match index {
                0 => view! { <th scope="col">{text}</th> }.into_any(),
                _ => view! { <td>{text}</td> }.into_any(),
            };
            view! { <tr>{cells.into_iter().map(cell).collect::<Vec<_>>()}</tr> }.into_any()
        };
        content.read().slide.iter().flat_map(|slide| slide.table.shown()).enumerate().map(row).collect::<Vec<_>>()
    };
    view! { <div class="scroll" tabindex="0" role="group" aria-label="The picture’s numbers"><table><tbody>{rows}</tbody></table></div> }.into_any()
}

/// Takes the timeline's keys, and Esc.
fn on_key(workbench: Workbench, content: Memo<StepContent>, event: &KeyboardEvent) {
    let is_in = |selector| keys::is_in(event, selector);
    let is_modal = keys::is_modal() || matches!(document().query_selector(":popover-open"), Ok(Some(_)));
    let stride = if event.shift_key() { 10 } else { 1 };
    match event.key().as_str() {
        _ if event.default_prevented() || is_modal || event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        "Escape" if !is_in("textarea") => close(workbench),
        _ if is_in("textarea, select, input:not([type=range])") => return,
        "ArrowLeft" => walk(workbench, content, -stride),
        "ArrowRight" => walk(workbench, content, stride),
        " " if !is_in("button, summary, a") => walk(workbench, content, 1),
        "Home" => walk(workbench, content, isize::MIN),
        "End" => walk(workbench, content, isize::MAX),
        _ => return,
    }
    event.prevent_default();
}

//! The front's panel.

use std::cell::Cell;

use boxwise_state::figure::Point;
use boxwise_state::front::{Chart, FrontView, Target, words};
use boxwise_state::viewport::Window;
use leptos::prelude::*;

use super::state::front_state;
use super::steering::{is_automatic, pick, steer, unsent_steering};
use super::with_scene;
use crate::widgets::controls::{Button, menu, segmented};
use crate::widgets::icon::Icon;
use crate::widgets::panel::{figure_panel, legend, placeholder};
use crate::widgets::plot::{Gesture, Plot};
use crate::workbench::Workbench;

const LABEL: &str = "The front. The arrow keys walk from solution to solution, and the inspector describes each. \
                     Plus and minus zoom, and the solver refines what is in view.";
/// Each press of Finer asks for this share of the gap.
const FINER: f64 = 0.25;

/// What a drag moves. It is settled where the press began.
#[derive(Clone, Copy, PartialEq)]
enum Hold {
    Solution,
    Reference,
    Window,
}

/// The panel.
pub fn chart(workbench: Workbench) -> AnyView {
    let (plot, view, wishes) = (Plot::new(), front_state(workbench).view, RwSignal::new(false));
    let held = Cell::new(None::<(Point, Hold)>);
    let picture = plot.view(
        LABEL,
        move |size| with_scene(workbench, |scene| Chart::new(scene, size, true).figure()).unwrap_or_default(),
        move |target| with_scene(workbench, |scene| scene.caption(target)).unwrap_or_default(),
        move |gesture, size| {
            let [origin, pointer] = plot.grip();
            let by_origin = || match plot.target_at(origin) {
                Some(Target::Reference) => Hold::Reference,
                _ if wishes.get() => Hold::Reference,
                Some(_) => Hold::Solution,
                None => Hold::Window,
            };
            let hold = held.get().filter(|(at, _)| *at == origin).map_or_else(by_origin, |(_, hold)| hold);
            held.set(matches!(gesture, Gesture::Drag(_)).then_some((origin, hold)));
            act(workbench, gesture, size, hold, pointer);
        },
    );
    let fit = Button::tool(Icon::FIT, "Show the whole front", move || view.update(|view| view.window = None));
    let gap = Memo::new(move |_| with_scene(workbench, words::gap_in_view));
    let tools = vec![
        view! { <span class="aside gap">{move || gap.get()}</span> }.into_any(),
        fit.enabled(move || view.read().window.is_some()).view(),
        plot.save_button(workbench.file("-front")),
    ];
    let is_empty = Memo::new(move |_| with_scene(workbench, |scene| scene.latest.points.is_empty()));
    let empty = placeholder(move || match is_empty.get() {
        None => Some("The front is drawn here as the search runs."),
        Some(is_empty) => is_empty.then_some("No feasible point is known."),
    });
    let keys = legend(move || with_scene(workbench, Chart::legend).unwrap_or_default());
    figure_panel("front", "Front", tools, vec![options(workbench, wishes), picture, empty, keys])
}

fn act(workbench: Workbench, gesture: Gesture<Target>, size: Point, hold: Hold, pointer: Point) {
    let mut view = front_state(workbench).view.get();
    let solution = with_scene(workbench, |scene| {
        let chart = Chart::new(scene, size, true);
        let mut show = |window: Window| view.window = Some(window);
        match (gesture, hold) {
            (Gesture::Click(_, Some(Target::Pin(index))), _) => return scene.view.pins.get(index).cloned(),
            (Gesture::Click(..) | Gesture::Drag(_), Hold::Reference) => {
                (view.reference, view.picked) = (Some(chart.reference_at(pointer)), None);
            }
            (Gesture::Click(..), _) | (Gesture::Drag(_), Hold::Solution) => return chart.pick(pointer),
            (Gesture::Drag(by), _) => show(chart.frame.panned(by)),
            (Gesture::Zoom(about, factor), _) => {
                // The keys zoom about the middle, where there may be nothing to see.
                let picked = scene.picked().filter(|_| about == size.map(|side| side / 2.0));
                let about = picked.map_or(about, |picked| chart.at(&picked.objectives));
                show(chart.frame.zoomed(about, [factor; 2]));
            }
            (Gesture::Arrow([0, down]), _) => return scene.beside(chart.axes[1], down < 0),
            (Gesture::Arrow([right, _]), _) => return scene.beside(chart.axes[0], right > 0),
            (Gesture::Reset, _) => view.window = None,
        }
        None
    });
    if view != *front_state(workbench).view.read() {
        front_state(workbench).view.set(view);
    }
    pick(workbench, solution.flatten());
}

/// What a click does, the axes of a scatter, and the ways to ask for more.
fn options(workbench: Workbench, wishes: RwSignal<bool>) -> AnyView {
    let state = front_state(workbench);
    let mode = |label, hint, wish| {
        Button::new(label, move || wishes.set(wish)).hint(hint).pressed(move || wishes.get() == wish)
    };
    let modes = vec![
        mode("Pick", "A click picks the nearest solution", false),
        mode("Wish", "A click drops a reference point, and the solver seeks the solution nearest to it", true),
    ];
    let axes = move || {
        let mut names = state.names();
        names.truncate(state.objectives());
        let count = names.len();
        let axis = |label, index: usize| {
            let choose = move |objective| state.view.update(|view| set_axis(view, count, index, objective));
            menu(label, names.clone(), move || state.view.read().axes_within(count)[index], choose)
        };
        (count > 2).then(|| untrack(|| vec![axis("Objective across", 0), axis("Objective up", 1)]))
    };
    let finer = move || {
        let eps = with_scene(workbench, |scene| scene.view.eps.unwrap_or(scene.latest.eps));
        state.view.update(|view| view.eps = eps.map(|eps| eps * FINER));
    };
    let has_front = Memo::new(move |_| with_scene(workbench, |_| ()).is_some());
    let finer =
        Button::new("Finer", finer).hint("Narrow the gap in view to a quarter").enabled(move || has_front.get());
    let waits = Memo::new(move |_| !is_automatic(workbench) && unsent_steering(workbench).is_some());
    let refine = move || {
        let button = Button::new("Refine", move || steer(workbench)).hint("Solve again in this browser, for this view");
        waits.get().then(|| button.class("chip").view())
    };
    view! { <div class="options">{segmented("What a click does", modes)}{axes}{refine}{finer.class("chip").view()}</div> }.into_any()
}

fn set_axis(view: &mut FrontView, objectives: usize, index: usize, objective: usize) {
    let mut axes = view.axes_within(objectives);
    if axes[1 - index] == objective {
        axes.reverse();
    }
    axes[index] = objective;
    (view.axes, view.window) = (Some(axes), None);
}

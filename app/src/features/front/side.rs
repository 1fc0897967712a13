//! The panel beside the front: decision space, parallel coordinates, or the search tree.

use std::cell::RefCell;

use boxwise_core::Interval;
use boxwise_state::front::{Parallel, Side, Space, Target};
use boxwise_state::search::Curves;
use boxwise_state::viewport::Frame;
use leptos::prelude::*;

use super::state::front_state;
use super::steering::pick;
use super::with_scene;
use crate::features::search;
use crate::widgets::controls::{Button, menu, segmented};
use crate::widgets::panel::{figure_panel, legend};
use crate::widgets::plot::{Gesture, Plot};
use crate::workbench::Workbench;

/// The panel, under the switch between its three views.
pub fn side(workbench: Workbench) -> AnyView {
    let state = front_state(workbench);
    let side = Memo::new(move |_| state.view.read().side_for(state.objectives()));
    let tab = |label, own| {
        Button::new(label, move || state.view.update(|view| view.side = Some(own))).pressed(move || side.get() == own)
    };
    let tabs = vec![tab("Decisions", Side::Decisions), tab("Parallel", Side::Parallel), tab("Tree", Side::Tree)];
    let panel = move || {
        let build = match side.get() {
            Side::Decisions => decisions,
            Side::Parallel => parallel,
            Side::Tree => search::tree,
        };
        untrack(|| build(workbench))
    };
    view! { <div class="beside">{panel}<div class="options">{segmented("Beside the front", tabs)}</div></div> }
        .into_any()
}

fn caption(workbench: Workbench) -> impl Fn(&Target) -> String {
    move |target| with_scene(workbench, |scene| scene.caption(target)).unwrap_or_default()
}

fn decisions(workbench: Workbench) -> AnyView {
    let (plot, state) = (Plot::new(), front_state(workbench));
    let edition = Memo::new(move |before: Option<&u64>| state.model.with(|_| before.map_or(0, |before| before + 1)));
    let traced = RefCell::new(None::<((u64, [usize; 2], Frame), Curves)>);
    let figure = move |size| {
        with_scene(workbench, |scene| {
            let (space, mut traced) = (Space::new(scene, size), traced.borrow_mut());
            let key = (edition.get(), space.columns, space.frame);
            traced.take_if(|(other, _)| *other != key);
            space.figure(&traced.get_or_insert_with(|| (key, space.curves())).1)
        })
    };
    let picture = plot.view(
        "The front's solutions in decision space. The arrow keys walk from one to the next.",
        move |size| figure(size).unwrap_or_default(),
        caption(workbench),
        move |gesture, size| {
            let solution = with_scene(workbench, |scene| match gesture {
                Gesture::Click(_, Some(Target::Pin(index))) => scene.view.pins.get(index).cloned(),
                Gesture::Click(..) | Gesture::Drag(_) => Space::new(scene, size).pick(plot.grip()[1]),
                Gesture::Arrow([0, down]) => scene.beside(Space::columns(scene)[1], down < 0),
                Gesture::Arrow([right, _]) => scene.beside(Space::columns(scene)[0], right > 0),
                Gesture::Zoom(..) | Gesture::Reset => None,
            });
            pick(workbench, solution.flatten());
        },
    );
    let columns = Memo::new(move |_| with_scene(workbench, Space::columns).unwrap_or([0, 1]));
    let axis = move |label, index: usize| {
        let choose = move |column| {
            let mut plane = columns.get();
            plane[index] = column;
            state.view.update(|view| view.plane = Some(plane));
        };
        menu(label, state.names(), move || columns.get()[index], choose)
    };
    let options = view! { <div class="options axes">{move || vec![axis("Across", 0), axis("Up", 1)]}</div> };
    let keys = legend(move || with_scene(workbench, Space::legend).unwrap_or_default());
    let tools = vec![plot.save_button(workbench.file("-decisions"))];
    figure_panel("decisions", "Decision space", tools, vec![options.into_any(), picture, keys])
}

fn parallel(workbench: Workbench) -> AnyView {
    let plot = Plot::new();
    let picture = plot.view(
        "Parallel coordinates. Drag along an axis to filter by it, and click the axis to undo that. \
         The fields under Filter by ranges do the same.",
        move |size| with_scene(workbench, |scene| Parallel::new(scene, size).figure()).unwrap_or_default(),
        caption(workbench),
        move |gesture, size| {
            let ([origin, pointer], mut view) = (plot.grip(), front_state(workbench).view.get());
            let solution = with_scene(workbench, |scene| {
                let parallel = Parallel::new(scene, size);
                match (gesture, parallel.axis_at(origin)) {
                    (Gesture::Click(_, Some(Target::Pin(index))), _) => return scene.view.pins.get(index).cloned(),
                    (Gesture::Drag(_), Some(column)) => {
                        view.filter(column, parallel.brushed(column, origin[1], pointer[1]))
                    }
                    (Gesture::Click(..), Some(column)) if view.ranges.contains_key(&column) => {
                        view.filter(column, Interval::ENTIRE)
                    }
                    (Gesture::Click(..) | Gesture::Drag(_), _) => return parallel.pick(pointer),
                    (Gesture::Arrow([right, down]), _) => return scene.beside(0, right > down),
                    (Gesture::Reset, _) => view.ranges.clear(),
                    (Gesture::Zoom(..), _) => {}
                }
                None
            });
            front_state(workbench).view.set(view);
            pick(workbench, solution.flatten());
        },
    );
    let keys = legend(move || with_scene(workbench, Parallel::legend).unwrap_or_default());
    figure_panel(
        "parallel",
        "Parallel coordinates",
        vec![plot.save_button(workbench.file("-parallel"))],
        vec![picture, keys],
    )
}

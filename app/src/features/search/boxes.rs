//! The boxes' panel: a plane of two variables, or a bar for each.

use std::cell::RefCell;

use boxwise_state::Selection;
use boxwise_state::figure::{Figure, Point};
use boxwise_state::numbers::count;
use boxwise_state::search::report::caption;
use boxwise_state::search::{BoxesView, Curves, Paving, Plane, Scene, bars, bars_overflow, boxes_legend};
use boxwise_state::viewport::Frame;
use leptos::prelude::*;

use super::{search_state, with_run, with_scene};
use crate::widgets::controls::{Button, menu, segmented};
use crate::widgets::icon::Icon;
use crate::widgets::panel::{figure_panel, legend, placeholder};
use crate::widgets::plot::{Gesture, Plot};
use crate::workbench::Workbench;

const LABEL: &str = "Boxes. The arrow keys pan, and plus and minus zoom. The inspector lists the same intervals.";
/// Pixels by which an arrow key pans.
const NUDGE: f64 = 40.0;

/// What a cached value was made from: the edition of the model or of the answer, and the axes.
type Origin = (u64, [usize; 2]);

/// What is kept from one picture to the next.
#[derive(Default)]
struct Cache {
    curves: Option<((Origin, Frame), Curves)>,
    paving: Option<(Origin, Paving)>,
}

/// The panel.
pub fn boxes(workbench: Workbench) -> AnyView {
    let names = Memo::new(move |_| {
        search_state(workbench)
            .model
            .read()
            .iter()
            .flat_map(|model| &model.variables)
            .map(|variable| variable.name.clone())
            .collect::<Vec<_>>()
    });
    let edition = Memo::new(move |before: Option<&u64>| {
        search_state(workbench).model.with(|_| before.map_or(0, |before| before + 1))
    });
    let shows_bars = Memo::new(move |_| search_state(workbench).boxes.read().shows_bars(names.read().len()));
    let scroll = RwSignal::new(0.0);
    let answered = answer_edition(workbench);
    let cache = RefCell::<Cache>::default();
    let figure = move |size| {
        with_scene(workbench, |scene| match shows_bars.get() {
            true => bars(scene, size, search_state(workbench).boxes.read().follow, scroll.get()),
            false => plane(
                scene,
                &search_state(workbench).boxes.get(),
                size,
                [edition.get(), answered.get()],
                &mut cache.borrow_mut(),
            ),
        })
    };
    let plot = Plot::new();
    let picture = plot.view(
        LABEL,
        figure,
        move |&target| with_scene(workbench, |scene| caption(scene, target)),
        move |gesture, size| match gesture {
            Gesture::Click(_, target) => workbench.selection().set(target),
            _ if shows_bars.get() => {
                let most = bars_overflow(names.read().len(), size[1]);
                scroll.set((scroll.get() + scrolled(&gesture)).clamp(0.0, most));
            }
            _ => pan_or_zoom(workbench, &gesture, size),
        },
    );

    let change = move |change: fn(&mut BoxesView)| move || search_state(workbench).boxes.update(change);
    let fit =
        Button::tool(Icon::FIT, "Show the whole domain", change(|view| (view.window, view.follow) = (None, false)));
    let follow = Button::tool(
        Icon::FOLLOW,
        "Zoom to the selected node",
        change(|view| (view.window, view.follow) = (None, !view.follow)),
    );
    let recorded = move || {
        let (detailed, all) =
            workbench.recording().with(|recording| (recording.search.detailed, recording.search.length()));
        (detailed < all).then(|| format!("cuts of the first {} nodes", count(detailed as u64)))
    };
    let tools = vec![
        view! { <span class="aside">{recorded}</span> }.into_any(),
        follow.pressed(move || search_state(workbench).boxes.read().follow).view(),
        fit.enabled(move || search_state(workbench).boxes.with(|view| view.window.is_some() || view.follow)).view(),
        plot.save_button(workbench.file("-boxes")),
    ];
    let options = move || {
        let (names, shows_bars) = (names.get(), shows_bars.get());
        (!names.is_empty()).then(|| untrack(|| options(workbench, names, shows_bars)))
    };
    let empty = placeholder(move || {
        let is_unreadable = names.read().is_empty() && search_state(workbench).input.read().is_some();
        is_unreadable.then_some("The domain is drawn here once the model can be read.")
    });
    let keys = legend(move || {
        with_run(
            workbench,
            |scene| if scene.model.is_some() { boxes_legend(scene, !shows_bars.get()) } else { Vec::new() },
        )
    });
    figure_panel("boxes", "Boxes", tools, vec![options.into_any(), picture, empty, keys])
}

/// A number that changes when the index of the answer's boxes must be rebuilt. The index also holds the turn at which
/// each box was found, so for a stored answer it changes again when the re-run halts.
fn answer_edition(workbench: Workbench) -> Memo<u64> {
    let halted = Memo::new(move |_| {
        workbench
            .recording()
            .with(|run| (run.search.edition, run.phase, run.outcome.as_ref().map(|outcome| outcome.nodes)))
    });
    Memo::new(move |before: Option<&u64>| {
        halted.with(|_| ());
        workbench.stored().track();
        before.map_or(0, |before| before + 1)
    })
}

/// The plane's picture. `editions` are the model's and the answer's, and tell when the cache is out of date.
fn plane(scene: &Scene, view: &BoxesView, size: Point, editions: [u64; 2], cache: &mut Cache) -> Figure<Selection> {
    let Some(model) = scene.model else { return Figure::default() };
    let plane = Plane::new(scene, view, size, true);
    let (traced, indexed) = (((editions[0], plane.axes), plane.frame), (editions[1], plane.axes));
    cache.curves.take_if(|(other, _)| *other != traced);
    cache.paving.take_if(|(other, _)| *other != indexed);
    let (_, curves) = cache.curves.get_or_insert_with(|| (traced, Curves::trace(model, plane.axes, plane.frame)));
    let (_, paving) = cache.paving.get_or_insert_with(|| (indexed, Paving::of(scene, plane.axes)));
    plane.indexed(paving).figure(curves)
}

/// The pixels by which a gesture scrolls the bars.
fn scrolled(gesture: &Gesture<Selection>) -> f64 {
    match *gesture {
        Gesture::Drag([_, down]) => -down,
        Gesture::Zoom(_, factor) => -300.0 * factor.ln(),
        Gesture::Arrow([_, down]) => NUDGE * f64::from(down),
        Gesture::Reset | Gesture::Click(..) => f64::NEG_INFINITY,
    }
}

fn pan_or_zoom(workbench: Workbench, gesture: &Gesture<Selection>, size: Point) {
    let view = search_state(workbench).boxes.get();
    let frame = with_scene(workbench, |scene| Plane::new(scene, &view, size, true).frame);
    let window = match *gesture {
        Gesture::Drag(by) => Some(frame.panned(by)),
        Gesture::Zoom(about, factor) => Some(frame.zoomed(about, [factor; 2])),
        Gesture::Arrow(direction) => Some(frame.panned(direction.map(|step| -NUDGE * f64::from(step)))),
        Gesture::Reset | Gesture::Click(..) => None,
    };
    search_state(workbench).boxes.set(BoxesView { window, follow: false, ..view });
}

/// The choice of plane or bars and, for a plane, of its axes and scales.
fn options(workbench: Workbench, names: Vec<String>, shows_bars: bool) -> AnyView {
    let dimension = names.len();
    let mode = |label, bars| {
        let choose = move || search_state(workbench).boxes.update(|view| view.bars = Some(bars));
        Button::new(label, choose).pressed(move || search_state(workbench).boxes.read().shows_bars(dimension) == bars)
    };
    let axis = |label, index: usize| {
        let choose = move |variable| {
            search_state(workbench).boxes.update(|view| {
                let mut axes = view.axes_within(dimension);
                if axes[1 - index] == variable {
                    axes.reverse();
                }
                axes[index] = variable;
                (view.axes, view.window) = (axes, None);
            });
        };
        menu(label, names.clone(), move || search_state(workbench).boxes.read().axes_within(dimension)[index], choose)
    };
    let mut controls = vec![segmented("How to draw the boxes", vec![mode("Plane", false), mode("Bars", true)])];
    if !shows_bars && dimension > 1 {
        let equal =
            Button::new("Equal scales", move || search_state(workbench).boxes.update(|view| view.equal_scales ^= true));
        let equal = equal.class("chip").pressed(move || search_state(workbench).boxes.read().equal_scales).view();
        controls.extend([axis("Variable across", 0), axis("Variable up", 1), equal]);
    }
    view! { <div class="options">{controls}</div> }.into_any()
}

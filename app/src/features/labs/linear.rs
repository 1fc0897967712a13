//! The lab of linear systems: `A` and `b` to edit, and each preconditioner's box against the optimal one.

use std::rc::Rc;

use boxwise_core::question::{Contest, Precondition};
use boxwise_core::search::registry::PRECONDITIONERS;
use boxwise_state::labs::{LinearLab, Trial, unknown};
use boxwise_state::stored::Lab;
use boxwise_state::viewport::{Frame, Window};
use leptos::prelude::*;

use super::parts::{self, Focus, Picture, QueryStatus, field, picked};
use crate::widgets::controls::{Button, menu};
use crate::widgets::icon::Icon;
use crate::widgets::panel::panel;
use crate::widgets::plot::Gesture;

const STEM: &str = "linear";

/// The signals of the lab of linear systems.
#[derive(Clone, Copy)]
struct LabState {
    lab: RwSignal<LinearLab>,
    found: RwSignal<Option<Contest>>,
    /// The part of the plane in view, if the user has moved it.
    window: RwSignal<Option<Window>>,
    /// The numbers of equations and of unknowns.
    size: Memo<[usize; 2]>,
}

impl LabState {
    fn read<T>(self, read: impl FnOnce(Trial) -> T) -> Option<T> {
        self.found.read().as_ref().map(|found| read(Trial { lab: &self.lab.read(), found }))
    }

    fn pick(self, gesture: &Gesture<usize>) {
        let all: Vec<usize> = (0..PRECONDITIONERS.len()).collect();
        if let Some(method) = self.lab.with(|lab| picked(gesture, &all, lab.focus())) {
            self.lab.update(|lab| lab.method = PRECONDITIONERS[method].name.to_owned());
        }
    }

    /// The menu of the unknown on one axis.
    fn axis(self, label: &'static str, axis: usize) -> AnyView {
        let plane = move || self.lab.with(|lab| lab.plane(lab.bounds.len()));
        let choose = move |unknown| {
            let mut axes = plane();
            if axes[1 - axis] == unknown {
                axes.reverse();
            }
            axes[axis] = unknown;
            self.lab.update(|lab| lab.axes = axes);
            self.window.set(None);
        };
        (move || menu(label, (0..self.size.get()[1]).map(unknown).collect(), move || plane()[axis], choose)).into_any()
    }
}

/// The lab, which fills its parent. It follows `lab`, and puts the user's changes there.
pub fn linear_lab(lab: RwSignal<LinearLab>) -> AnyView {
    let (found, status) = parts::replies(Memo::new(move |_| lab.read().question()));
    let state = LabState { lab, found, window: RwSignal::new(None), size: Memo::new(move |_| lab.read().size()) };
    let bars = Picture {
        class: "lab-bars",
        title: "Every preconditioner",
        label: "A bar for each preconditioner; the table has their numbers. Arrow keys pick one.",
        figure: Box::new(move |size| state.read(|trial| trial.bars(size))),
        keys: Box::new(move || state.read(|trial| trial.bars_legend())),
        act: Box::new(move |gesture, _, _| state.pick(&gesture)),
    };
    let focus = Focus {
        name: Memo::new(move |_| PRECONDITIONERS[lab.read().focus()].name),
        pick: Callback::new(move |name: &str| lab.update(|lab| lab.method = name.to_owned())),
    };
    let boxes = Memo::new(move |_| state.read(|trial| trial.listing()).unwrap_or_default());
    let matrices = Memo::new(move |_| state.read(|trial| trial.matrices()).unwrap_or_default());
    let caption = Rc::new(move |method| state.read(|trial| trial.caption(method)));
    let panels = vec![
        plane(state, caption.clone()),
        bars.view(STEM, caption, vec![state.axis("Unknown in the bars", 0)]),
        parts::table(
            ["lab-matrices", "Its matrices, rounded", "linear-matrices.csv"],
            matrices,
            focus,
            Box::new(move || state.read(|trial| trial.matrices_csv())),
        ),
        parts::table(
            ["lab-table", "Boxes", "linear-boxes.csv"],
            boxes,
            focus,
            Box::new(move || state.read(|trial| trial.csv())),
        ),
    ];
    let is_open = move |preset| match preset {
        Lab::Linear(preset) => Some(lab.with(|lab| (&lab.a, &lab.b) == (&preset.a, &preset.b))),
        Lab::Enclosures(_) => None,
    };
    let open = move |preset| {
        if let Lab::Linear(preset) = preset {
            lab.set(preset);
            state.window.set(None);
        }
    };
    let inputs = vec![inputs(state, status), parts::presets(Callback::new(is_open), Callback::new(open))];
    parts::lab(STEM, status, Box::new(move || state.read(|trial| trial.words())), inputs, panels)
}

fn plane(state: LabState, caption: Rc<dyn Fn(usize) -> Option<String>>) -> AnyView {
    let frame =
        move |size| state.read(|trial| Frame::new(state.window.get().unwrap_or_else(|| trial.window()), size, true));
    let act = move |gesture: Gesture<usize>, size, _| {
        let Some(frame) = frame(size) else { return };
        match gesture {
            Gesture::Click(..) => state.pick(&gesture),
            Gesture::Drag(by) => state.window.set(Some(frame.panned(by))),
            Gesture::Arrow(way) => state.window.set(Some(frame.panned(way.map(|step| -40.0 * f64::from(step))))),
            Gesture::Zoom(about, factor) => state.window.set(Some(frame.zoomed(about, [factor; 2]))),
            Gesture::Reset => state.window.set(None),
        }
    };
    let picture = Picture {
        class: "lab-plane",
        title: "Solutions and boxes",
        label: "Each preconditioner's box around the solutions; the table has their numbers. Arrow keys pan.",
        figure: Box::new(move |size| frame(size).and_then(|frame| state.read(|trial| trial.plane(&frame, true)))),
        keys: Box::new(move || state.read(|trial| trial.plane_legend())),
        act: Box::new(act),
    };
    let fit = Button::tool(Icon::FIT, "Fit the box in focus", move || state.window.set(None));
    let tools = vec![
        state.axis("Unknown across", 0),
        state.axis("Unknown up", 1),
        fit.enabled(move || state.window.get().is_some()).view(),
    ];
    picture.view(STEM, caption, tools)
}

fn inputs(LabState { lab, size, .. }: LabState, QueryStatus { error, .. }: QueryStatus) -> AnyView {
    let entry = move |label: String, place: [usize; 2]| {
        let text = Memo::new(move |_| lab.get().entry(place).cloned().unwrap_or_default());
        let is_refused = move || {
            let fault = error.read().as_ref().and_then(|error| error.place);
            fault.is_some_and(|fault| [fault.line, fault.column] == place.map(|at| at as u32 + 1))
        };
        let change = move |text| {
            lab.update(|lab| lab.entry(place).into_iter().zip([text]).for_each(|(entry, text)| *entry = text));
            true
        };
        field(label, text, Signal::derive(is_refused), Box::new(change))
    };
    let label = |text: String| view! { <span aria-hidden="true">{text}</span> }.into_any();
    let grid = move || {
        let [rows, columns] = size.get();
        let mut cells: Vec<_> = (0..columns).map(unknown).chain([String::new(), "b".to_owned()]).map(label).collect();
        for row in 0..rows {
            cells.extend((0..columns).map(|at| entry(format!("A, row {}, column {}", row + 1, at + 1), [row, at])));
            cells.extend([label("=".to_owned()), entry(format!("b, row {}", row + 1), [row, columns])]);
        }
        cells.push(view! { <p class="note">"Each unknown is sought in"</p> }.into_any());
        cells.extend((0..columns).map(|at| entry(format!("Range of {}", unknown(at)), [rows, at])));
        view! { <div class="matrix" style=format!("--columns: {columns}")>{cells}</div> }
    };
    let count = move |label, [one, many]: [&'static str; 2], side: usize| {
        let least = side + 1;
        let choices =
            (least..=Precondition::MOST).map(|count| format!("{count} {}", if count == 1 { one } else { many }));
        menu(
            label,
            choices.collect(),
            move || size.get()[side].saturating_sub(least),
            move |choice| {
                let mut size = size.get();
                size[side] = least + choice;
                lab.update(|lab| lab.resize(size));
            },
        )
    };
    let tools = vec![count("Equations", ["equation", "equations"], 0), count("Unknowns", ["unknown", "unknowns"], 1)];
    let body = view! {
        <div class="lab-form">{grid}<p class="note">"An entry is a number, such as 1/3, or an interval: [1, 2] or 2\u{a0}+/-\u{a0}0.1."</p></div>
    };
    panel("lab-input", "A·x = b", tools, vec![body.into_any()])
}

//! The lab of enclosures: a function, a box to drag, and every method against the sampled range.

use std::rc::Rc;

use boxwise_core::Interval;
use boxwise_core::question::{Survey, Surveyed};
use boxwise_core::search::registry::ENCLOSURES;
use boxwise_state::editor::Document;
use boxwise_state::labs::{EnclosureLab, Grab, Study, read_range};
use boxwise_state::stored::Lab;
use leptos::prelude::*;

use super::parts::{self, Focus, Picture, QueryStatus, field, picked};
use crate::widgets::controls::Button;
use crate::widgets::help;
use crate::widgets::icon::Icon;
use crate::widgets::panel::panel;
use crate::widgets::plot::Gesture;

const STEM: &str = "enclosures";
/// The graph is fitted anew to an interval that is this many times narrower than it.
const NARROWEST: f64 = 40.0;

/// The signals of the lab of enclosures.
#[derive(Clone, Copy)]
struct LabState {
    lab: RwSignal<EnclosureLab>,
    found: RwSignal<Option<Surveyed>>,
    /// The stretch of the graph that is in view.
    window: RwSignal<[f64; 2]>,
    /// The hold on the interval, during a drag.
    grab: StoredValue<Option<Grab>>,
}

impl LabState {
    fn read<T>(self, read: impl FnOnce(Study) -> T) -> Option<T> {
        self.found.read().as_ref().map(|found| read(Study { lab: &self.lab.read(), found }))
    }

    fn pick(self, gesture: &Gesture<usize>) {
        if let Some(method) = self.lab.with(|lab| picked(gesture, &lab.shown(), lab.focus())) {
            self.lab.update(|lab| lab.method = ENCLOSURES[method].name.to_owned());
        }
    }

    fn fit(self) {
        self.window.set(self.lab.read_untracked().window());
    }

    /// Keeps the interval in view, but never moves the graph under a drag.
    fn follow(self) {
        let subject = Memo::new(move |_| self.lab.with(|lab| ((lab.function.clone(), lab.abscissa()), lab.interval())));
        Effect::new(move |before: Option<(String, String)>| {
            let ((subject, [lo, hi]), [from, to]) = (subject.get(), self.window.get_untracked());
            let is_lost = lo < from || hi > to || NARROWEST * (hi - lo) < to - from;
            if before.is_some_and(|before| before != subject || is_lost) && self.grab.get_value().is_none() {
                self.fit();
            }
            subject
        });
    }
}

/// The lab, which fills its parent. It follows `lab`, and puts the user's changes there.
pub fn enclosure_lab(lab: RwSignal<EnclosureLab>) -> AnyView {
    let window = RwSignal::new(lab.read_untracked().window());
    let (found, status) = parts::replies(Memo::new(move |_| Survey { window: window.get(), ..lab.read().question() }));
    let state = LabState { lab, found, window, grab: StoredValue::new(None) };
    state.follow();

    let caption = Rc::new(move |method| state.read(|study| study.caption(method)));
    let bars = Picture {
        class: "lab-bars",
        title: "Every enclosure",
        label: "A bar for each method; the table has their numbers. Arrow keys pick a method.",
        figure: Box::new(move |size| state.read(|study| study.bars(size))),
        keys: Box::new(|| Some(Study::bars_legend())),
        act: Box::new(move |gesture, _, _| state.pick(&gesture)),
    };
    let chart = Picture {
        class: "lab-excess",
        title: "Excess as the box shrinks",
        label: "Each method's excess against the box's width; the table has the slopes. Arrow keys pick a method.",
        figure: Box::new(move |size| state.read(|study| study.convergence(size))),
        keys: Box::new(move || state.read(|study| study.convergence_legend())),
        act: Box::new(move |gesture, _, _| state.pick(&gesture)),
    };
    let aside = move || match state.read(|study| study.converges()) {
        Some(false) => "needs a box with width and values",
        _ => "the slope is the order",
    };
    let all = Button::new("All methods", move || lab.update(|lab| lab.only.clear())).class("chip");
    let all = view! { <span hidden=move || lab.read().only.is_empty()>{all.view()}</span> };
    let focus = Focus {
        name: Memo::new(move |_| ENCLOSURES[lab.read().focus()].name),
        pick: Callback::new(move |name: &str| lab.update(|lab| lab.method = name.to_owned())),
    };
    let listing = Memo::new(move |_| state.read(|study| study.listing()).unwrap_or_default());
    let panels = vec![
        graph(state),
        bars.view(STEM, caption.clone(), vec![all.into_any()]),
        chart.view(STEM, caption, vec![view! { <span class="aside">{aside}</span> }.into_any()]),
        parts::table(
            ["lab-table", "Numbers", "enclosures.csv"],
            listing,
            focus,
            Box::new(move || state.read(|study| study.csv())),
        ),
    ];
    let is_open = move |preset| match preset {
        Lab::Enclosures(preset) => Some(preset.function == lab.read().function),
        Lab::Linear(_) => None,
    };
    let open = move |preset| {
        if let Lab::Enclosures(preset) = preset {
            lab.set(preset);
            state.fit();
        }
    };
    let inputs = vec![inputs(lab, status), parts::presets(Callback::new(is_open), Callback::new(open))];
    parts::lab(STEM, status, Box::new(move || state.read(|study| study.words())), inputs, panels)
}

fn graph(state: LabState) -> AnyView {
    let LabState { lab, window, grab, .. } = state;
    // During a drag the view may grow, but does not shrink, so that it does not pump.
    let heights = Memo::new(move |before: Option<&Interval>| {
        let kept = before.filter(|_| grab.get_value().is_some()).copied().unwrap_or(Interval::EMPTY);
        state.read(|study| study.heights().hull(kept)).unwrap_or(kept)
    });
    let frame = move |size| Study::frame(window.get(), heights.get(), size, true);
    let act = move |gesture, size, [[start, _], [column, _]]: [[f64; 2]; 2]| match gesture {
        Gesture::Drag(_) => {
            let frame = frame(size);
            let held = grab.get_value().unwrap_or_else(|| Grab::at(start, lab.read().interval(), &frame));
            grab.set_value(Some(held));
            lab.update(|lab| lab.set_interval(held.dragged(column, &frame)));
        }
        Gesture::Arrow(way) => lab.update(|lab| lab.nudge(way, window.get())),
        Gesture::Zoom(about, factor) => window.set(frame(size).zoomed(about, [factor, 1.0]).x),
        Gesture::Reset => state.fit(),
        Gesture::Click(..) => {}
    };
    let picture = Picture {
        class: "lab-graph",
        title: "Graph",
        label: "The function's graph. Left and right move the interval; up and down widen and narrow it.",
        figure: Box::new(move |size| state.read(|study| study.graph(&frame(size), true))),
        keys: Box::new(move || state.read(|study| study.graph_legend())),
        act: Box::new(act),
    };
    let tools = vec![
        view! { <span class="aside">"drag the interval, or use the arrows"</span> }.into_any(),
        Button::tool(Icon::FIT, "Centre the interval", move || state.fit()).view(),
    ];
    let release = move |_| _ = grab.try_set_value(None);
    view! { <div class="lab-hold" on:pointerup=release on:pointercancel=release>{picture.view(STEM, Rc::new(|_| None), tools)}</div> }
        .into_any()
}

fn inputs(lab: RwSignal<EnclosureLab>, QueryStatus { error, .. }: QueryStatus) -> AnyView {
    let text = Memo::new(move |_| lab.read().function.clone());
    let retype = move |text| {
        lab.update(|lab| lab.function = text);
        true
    };
    let function = field("Function".to_owned(), text, Signal::derive(move || error.read().is_some()), Box::new(retype));
    let fault = move || {
        let place = error.get()?.place?;
        Some(
            view! { <pre class="sheet fault" aria-hidden="true" inner_html=Document::new(&text.read(), true).html(0..1, Some(place))></pre> },
        )
    };
    let names = Memo::new(move |_| lab.read().variables());
    let variable = move |name: String| {
        let (label, name) = (format!("Range of {name}"), StoredValue::new(name));
        let range = Memo::new(move |_| lab.read().range_text(&name.read_value()));
        let change = move |text: String| {
            read_range(&text).map(|range| lab.update(|lab| _ = lab.ranges.insert(name.get_value(), range))).is_some()
        };
        let draw = Button::new("Graph", move || lab.update(|lab| lab.along = name.get_value())).class("chip");
        let draw =
            draw.hint("Draw the graph along this variable").pressed(move || lab.read().abscissa() == name.get_value());
        view! {
            <li>
                <span>{name.get_value()}" in"</span>
                {field(label, range, Signal::stored(false), Box::new(change))}
                {(names.read_untracked().len() > 1).then(|| draw.view())}
                <small role="alert">"Write two numbers, the lower first, as in [0, 2]."</small>
            </li>
        }
        .into_any()
    };
    let scale = |label, hint, factor| {
        Button::new(label, move || lab.update(|lab| lab.scale(factor))).class("chip").hint(hint).view()
    };
    let body = view! {
        <div class="lab-form">
            <div class="lab-function"><span aria-hidden="true">"f ="</span>{function}</div>
            {fault}
            <ul class="ranges">{move || names.get().into_iter().map(variable).collect_view()}</ul>
            <div class="chips">
                {scale("Halve the box", "Halve every range, about its middle", 0.5)}
                {scale("Double it", "Double every range, about its middle", 2.0)}
            </div>
        </div>
    };
    panel("lab-input", "Function", vec![help::button()], vec![body.into_any()])
}

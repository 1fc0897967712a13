//! A figure that answers to the pointer and the keyboard, shows tooltips, and can be saved as SVG or PNG.

use std::rc::Rc;

use boxwise_state::figure::{Figure, Point};
use boxwise_state::sheet::Sheet;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::canvas::canvas;
use super::save::{FileName, figure_button};

/// A press that moves further than this many pixels is a drag.
const SLACK: f64 = 4.0;

/// Something that the user does to a figure.
pub enum Gesture<T> {
    /// A click or a tap, and the target under it.
    Click(Point, Option<T>),
    /// A drag by so many pixels.
    Drag(Point),
    /// The wheel, a pinch, or the keys + and -: magnify about a point by a factor.
    Zoom(Point, f64),
    /// An arrow key, as a direction: right and down are positive.
    Arrow([i8; 2]),
    /// A double click or the key 0: show everything.
    Reset,
}

/// The pointers that are down.
#[derive(Default)]
struct Touches {
    down: Vec<(i32, Point)>,
    travelled: f64,
}

impl Touches {
    fn moved<T>(&mut self, pointer: i32, to: Point) -> Option<Gesture<T>> {
        let distance = |a: Point, b: Point| (a[0] - b[0]).hypot(a[1] - b[1]);
        let index = self.down.iter().position(|&(id, _)| id == pointer)?;
        let from = std::mem::replace(&mut self.down[index].1, to);
        self.travelled += distance(from, to);
        match self.down.iter().find(|&&(id, _)| id != pointer) {
            Some(&(_, other)) => {
                Some(Gesture::Zoom(other, distance(to, other).max(1.0) / distance(from, other).max(1.0)))
            }
            None => (self.travelled > SLACK).then(|| Gesture::Drag([to[0] - from[0], to[1] - from[1]])),
        }
    }
}

/// A figure on a canvas, whose targets are of type `T`.
pub struct Plot<T: 'static> {
    /// The size and figure of the last repaint.
    painted: StoredValue<(Point, Figure<T>)>,
    grip: StoredValue<[Point; 2]>,
}

impl<T> Clone for Plot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Plot<T> {}

impl<T: Clone + Send + Sync> Plot<T> {
    /// A plot that has not been painted.
    pub fn new() -> Self {
        Self { painted: StoredValue::new(Default::default()), grip: StoredValue::default() }
    }

    /// Where the last press began, and where its pointer is now.
    pub fn grip(self) -> [Point; 2] {
        self.grip.get_value()
    }

    /// The target at a point of the figure as it stands.
    pub fn target_at(self, point: Point) -> Option<T> {
        self.painted.read_value().1.pick(point).cloned()
    }

    /// The figure as it stands.
    pub fn sheet(self) -> Sheet {
        self.painted.with_value(|(size, figure)| Sheet::of(figure, *size))
    }

    /// The menu that saves the figure as it stands.
    pub fn save_button(self, name: FileName) -> AnyView {
        figure_button(name, move || self.sheet())
    }

    /// The figure on a bare canvas, which answers to nothing. Its parent must be positioned.
    pub fn still(self, figure: impl Fn(Point) -> Figure<T> + 'static) -> AnyView {
        canvas(move |surface| {
            let figure = figure(surface.size);
            surface.paint(&figure);
            self.painted.set_value((surface.size, figure));
        })
    }

    /// The element. `figure` draws at a size, `caption` names a target, and `act` is given each gesture and the size.
    pub fn view(
        self,
        label: &'static str,
        figure: impl Fn(Point) -> Figure<T> + 'static,
        caption: impl Fn(&T) -> String + 'static,
        act: impl Fn(Gesture<T>, Point) + 'static,
    ) -> AnyView {
        self.build(label, Box::new(figure), Box::new(caption), Rc::new(act))
    }

    fn build(
        self,
        label: &'static str,
        figure: Box<dyn Fn(Point) -> Figure<T>>,
        caption: Box<dyn Fn(&T) -> String>,
        act: Rc<dyn Fn(Gesture<T>, Point)>,
    ) -> AnyView {
        let element = NodeRef::<Div>::new();
        let (touches, act) = (StoredValue::new(Touches::default()), StoredValue::new_local(act));
        let tip = RwSignal::new(None::<(Point, String)>);
        let size = move || self.painted.read_value().0;
        let act = move |gesture| untrack(|| act.get_value()(gesture, size()));
        let pick = move |point| self.target_at(point);
        let at = move |event: &MouseEvent| {
            element.get_untracked().map_or([0.0; 2], |own| crate::platform::presentation::pointer(event, &own))
        };

        let press = move |event: PointerEvent| {
            if let Some(element) = element.get_untracked().filter(|_| event.button() == 0) {
                let _ = element.set_pointer_capture(event.pointer_id());
                self.grip.set_value([at(&event); 2]);
                touches.update_value(|touches| {
                    touches.travelled = if touches.down.is_empty() { 0.0 } else { f64::INFINITY };
                    touches.down.push((event.pointer_id(), at(&event)));
                });
            }
        };
        let release = move |event: PointerEvent| {
            let was_down = touches.read_value().down.iter().any(|&(id, _)| id == event.pointer_id());
            touches.write_value().down.retain(|&(id, _)| id != event.pointer_id());
            if was_down && event.type_() == "pointerup" && touches.read_value().travelled <= SLACK {
                act(Gesture::Click(at(&event), pick(at(&event))));
            }
        };
        let hover = move |event: PointerEvent| {
            let point = at(&event);
            self.grip.write_value()[1] = point;
            let gesture = touches.write_value().moved(event.pointer_id(), point);
            let target = pick(point).filter(|_| gesture.is_none());
            tip.set(target.map(|target| (point, untrack(|| caption(&target)))));
            gesture.into_iter().for_each(act);
        };
        let wheel = move |event: WheelEvent| {
            event.prevent_default();
            let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 32.0 };
            tip.set(None);
            act(Gesture::Zoom(
                at(&event),
                (-pixels.clamp(-240.0, 240.0) / if event.ctrl_key() { 100.0 } else { 300.0 }).exp(),
            ));
        };
        let key = move |event: KeyboardEvent| {
            let centre = size().map(|side| side / 2.0);
            let gesture = match event.key().as_str() {
                _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
                "ArrowLeft" => Gesture::Arrow([-1, 0]),
                "ArrowRight" => Gesture::Arrow([1, 0]),
                "ArrowUp" => Gesture::Arrow([0, -1]),
                "ArrowDown" => Gesture::Arrow([0, 1]),
                "+" | "=" => Gesture::Zoom(centre, 1.5),
                "-" => Gesture::Zoom(centre, 1.0 / 1.5),
                "0" => Gesture::Reset,
                _ => return,
            };
            event.prevent_default();
            act(gesture);
        };
        let picture = self.still(figure);
        view! {
            <div
                class="plot"
                node_ref=element
                tabindex="0"
                role="application"
                aria-label=label
                on:pointerdown=press
                on:pointermove=hover
                on:pointerup=release
                on:pointercancel=release
                on:pointerleave=move |_| _ = tip.try_set(None)
                on:dblclick=move |_| act(Gesture::Reset)
                on:wheel=wheel
                on:keydown=key
            >
                {picture}
                {move || tip.get().map(|(point, text)| tooltip(point, size(), text))}
            </div>
        }
        .into_any()
    }
}

fn tooltip([x, y]: Point, [width, _]: Point, text: String) -> AnyView {
    // Shifted by the share of the width at which it stands, it never leaves the plot.
    let shift = format!("translate(-{:.0}%, {})", 100.0 * x / width, if y < 40.0 { "24px" } else { "-32px" });
    view! { <span class="tooltip" style:left=format!("{x}px") style:top=format!("{y}px") style:transform=shift>{text}</span> }
        .into_any()
}

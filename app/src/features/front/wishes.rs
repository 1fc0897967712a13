//! The filters and the reference point as fields, which do by keyboard what the figures do by pointer.

use boxwise_core::Interval;
use boxwise_state::numbers::about;
use leptos::prelude::*;

use super::state::front_state;
use super::with_scene;
use crate::widgets::controls::Button;
use crate::widgets::fields::fold;
use crate::workbench::Workbench;

/// The most columns that get a filter.
const MAX_COLUMNS: usize = 100;

/// A number that may be left blank. It is taken when the field is left, and a text that is no number is put back.
fn field(label: String, hint: &'static str, value: Signal<Option<f64>>, change: Box<dyn Fn(Option<f64>)>) -> AnyView {
    let text = move || value.get().filter(|value| value.is_finite()).map(|value| about(value, 6)).unwrap_or_default();
    let take = move |event: web_sys::Event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        match input.value().trim().replace('−', "-").as_str() {
            "" => untrack(|| change(None)),
            typed => typed
                .parse()
                .ok()
                .filter(|value: &f64| value.abs() < 1e150)
                .into_iter()
                .for_each(|value| untrack(|| change(Some(value)))),
        }
        input.set_value(&untrack(text));
    };
    view! { <input type="text" autocomplete="off" aria-label=label placeholder=hint prop:value=text on:change=take /> }
        .into_any()
}

fn line(name: String, fields: Vec<AnyView>) -> AnyView {
    view! { <div class="wish"><span>{name}</span>{fields}</div> }.into_any()
}

fn filter(workbench: Workbench, column: usize, name: String) -> AnyView {
    let view = front_state(workbench).view;
    let range = move || view.read().ranges.get(&column).copied().unwrap_or(Interval::ENTIRE);
    // An end that passes the other one replaces it.
    let set = move |lo: f64, hi: f64, alone: Interval| {
        view.update(|view| view.filter(column, if lo <= hi { Interval::new(lo, hi) } else { alone }));
    };
    let from = move |lo: Option<f64>| {
        let lo = lo.unwrap_or(f64::NEG_INFINITY);
        set(lo, range().hi(), Interval::new(lo, f64::INFINITY));
    };
    let to = move |hi: Option<f64>| {
        let hi = hi.unwrap_or(f64::INFINITY);
        set(range().lo(), hi, Interval::new(f64::NEG_INFINITY, hi));
    };
    let fields = vec![
        field(format!("Least {name}"), "from", Signal::derive(move || Some(range().lo())), Box::new(from)),
        field(format!("Greatest {name}"), "to", Signal::derive(move || Some(range().hi())), Box::new(to)),
    ];
    line(name, fields)
}

fn wish(workbench: Workbench, axis: usize, name: String) -> AnyView {
    let view = front_state(workbench).view;
    let change = move |value: Option<f64>| {
        let wish = value.zip(with_scene(workbench, |scene| scene.wish())).map(|(value, mut wish)| {
            wish[axis] = value;
            wish
        });
        view.update(|view| (view.reference, view.picked) = (wish, None));
    };
    let value = Signal::derive(move || view.read().reference.as_ref()?.get(axis).copied());
    let field = field(format!("Wished {name}"), "none", value, Box::new(change));
    line(name, vec![field])
}

/// The panel.
pub fn wishes(workbench: Workbench) -> AnyView {
    let state = front_state(workbench);
    let folds = move || {
        let (names, objectives) = (state.names().into_iter().enumerate(), state.objectives());
        let mut filters: Vec<_> =
            names.clone().take(MAX_COLUMNS).map(|(column, name)| filter(workbench, column, name)).collect();
        let clear = Button::new("Clear the filters", move || state.view.update(|view| view.ranges.clear()));
        filters.push(clear.class("link").enabled(move || !state.view.read().ranges.is_empty()).view());
        let mut wishes: Vec<_> = names.take(objectives).map(|(axis, name)| wish(workbench, axis, name)).collect();
        let remove = Button::new("Remove the reference point", move || state.view.update(|view| view.reference = None));
        wishes.push(remove.class("link").enabled(move || state.view.read().reference.is_some()).view());
        vec![fold("Filter by ranges", filters), fold("Reference point", wishes)]
    };
    view! { <section class="panel wishes" aria-label="Filters and reference point"><div class="scroll">{folds}</div></section> }.into_any()
}

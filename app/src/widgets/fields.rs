//! The rows of a form: labels, numbers and folds.

use leptos::html::Input;
use leptos::prelude::*;

/// A type of number that a setting may have.
pub trait Number: Copy + PartialEq + Send + Sync + 'static {
    /// What is expected, for the message when a text is not that.
    const EXPECTED: &'static str;
    /// Converts a finite float, if it is one of these.
    fn from_float(value: f64) -> Option<Self>;
    /// The number as a user would type it.
    fn text(self) -> String;
}

impl Number for f64 {
    const EXPECTED: &'static str = "Write a number, such as 0.01 or 1e-6.";
    fn from_float(value: f64) -> Option<Self> {
        Some(value)
    }
    fn text(self) -> String {
        if self != 0.0 && self.abs() < 1e-3 { format!("{self:e}") } else { self.to_string() }
    }
}

impl Number for u64 {
    const EXPECTED: &'static str = "Write a whole number, such as 500 or 1e6.";
    fn from_float(value: f64) -> Option<Self> {
        ((0.0..9e15).contains(&value) && value.fract() == 0.0).then_some(value as Self)
    }
    fn text(self) -> String {
        self.to_string()
    }
}

impl Number for usize {
    const EXPECTED: &'static str = u64::EXPECTED;
    fn from_float(value: f64) -> Option<Self> {
        u64::from_float(value)?.try_into().ok()
    }
    fn text(self) -> String {
        self.to_string()
    }
}

/// A labelled row of the settings.
pub fn row(label: &'static str, hint: &'static str, control: AnyView) -> AnyView {
    view! { <label class="field" title=hint><span>{label}</span>{control}</label> }.into_any()
}

/// A field for a number that may be left blank. `default` says what then applies.
pub fn number_input<T: Number>(
    default: &'static str,
    value: Memo<Option<T>>,
    set: impl Fn(Option<T>) + 'static,
) -> AnyView {
    let read = |text: &str| match text.trim().replace('−', "-").as_str() {
        "" => Some(None),
        text => text.parse().ok().filter(|value: &f64| value.is_finite()).and_then(T::from_float).map(Some),
    };
    let (element, is_wrong) = (NodeRef::<Input>::new(), RwSignal::new(false));
    Effect::new(move |_| {
        let value = value.get();
        if let Some(input) = element.get().filter(|input| read(&input.value()) != Some(value)) {
            input.set_value(&value.map(T::text).unwrap_or_default());
            is_wrong.set(false);
        }
    });
    let change = move |text: String| {
        is_wrong.set(read(&text).is_none());
        if let Some(value) = read(&text) {
            set(value);
        }
    };
    text_input(element, default, is_wrong, T::EXPECTED, Box::new(change))
}

fn text_input(
    element: NodeRef<Input>,
    default: &'static str,
    is_wrong: RwSignal<bool>,
    expected: &'static str,
    change: Box<dyn Fn(String)>,
) -> AnyView {
    view! {
        <input
            node_ref=element
            type="text"
            autocomplete="off"
            spellcheck="false"
            placeholder=default
            aria-invalid=move || is_wrong.get().to_string()
            on:input=move |event| change(event_target_value(&event))
        />
        {move || is_wrong.get().then(|| view! { <small role="alert">{expected}</small> })}
    }
    .into_any()
}

/// Rows that are folded away until they are asked for.
pub fn fold(summary: &'static str, rows: Vec<AnyView>) -> AnyView {
    view! { <details class="fold"><summary>{summary}</summary><div class="fields">{rows}</div></details> }.into_any()
}

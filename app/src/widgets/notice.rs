//! The page's one notice: a message about something that has just failed.

use leptos::prelude::*;

use super::controls::Button;
use super::icon::Icon;

thread_local! {
    static NOTICE: ArcRwSignal<Option<String>> = ArcRwSignal::default();
}

/// Shows a message in place of any other, or removes the notice.
pub fn set(text: Option<String>) {
    NOTICE.with(|notice| notice.set(text));
}

/// Shows a message in place of any other.
pub fn show(text: impl Into<String>) {
    set(Some(text.into()));
}

/// The element, while there is a message.
pub fn view() -> AnyView {
    let notice = |text: String| {
        let dismiss = Button::tool(Icon::CLOSE, "Dismiss", || set(None));
        view! { <p class="notice" role="alert">{text}{dismiss.view()}</p> }
    };
    (move || NOTICE.with(Get::get).map(notice)).into_any()
}

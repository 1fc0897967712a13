//! Line icons on a grid of 16 by 16.

use leptos::prelude::*;

/// An icon's SVG path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Icon(pub &'static str);

#[allow(missing_docs)]
impl Icon {
    pub const PLAY: Self = Self("M4.5 2.8v10.4L13 8z");
    pub const PAUSE: Self = Self("M5 3v10M11 3v10");
    pub const STOP: Self = Self("M4 4h8v8H4z");
    pub const FIRST: Self = Self("M4 3.5v9M12 3.5 7.5 8l4.5 4.5");
    pub const BACK: Self = Self("M10 3.5 5.5 8l4.5 4.5");
    pub const FORWARD: Self = Self("M6 3.5 10.5 8 6 12.5");
    pub const LAST: Self = Self("M12 3.5v9M4 3.5 8.5 8 4 12.5");
    pub const FIT: Self = Self("M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10");
    pub const WIDEN: Self = Self("M9.5 2.5h4v4M13.5 2.5l-4 4M6.5 13.5h-4v-4M2.5 13.5l4-4");
    pub const FOLLOW: Self = Self("M8 1.5v3M8 11.5v3M1.5 8h3M11.5 8h3M3.5 8a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0");
    pub const DOWNLOAD: Self = Self("M8 2.5v8M4.5 7.5 8 11l3.5-3.5M3 13.5h10");
    pub const THEME: Self =
        Self("M2.5 8a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0M8 2.5v11M9.4 3v10M10.8 3.6v8.8M12.2 5v6");
    pub const SCREEN: Self = Self("M1.5 2.5h13v8.5h-13zM8 11v2.5M5 14h6");
    pub const HELP: Self = Self("M5.5 5.8a2.5 2.5 0 1 1 3.6 2.2C8.4 8.4 8 8.9 8 9.8M8 12.6v.1");
    pub const BOOK: Self =
        Self("M8 4.2C6.6 3 4.4 2.8 2 3.2v9.3c2.4-.4 4.6-.2 6 1 1.4-1.2 3.6-1.4 6-1V3.2c-2.4-.4-4.6-.2-6 1v9.3");
    pub const CLOSE: Self = Self("M4 4l8 8M12 4l-8 8");
    pub const EDIT: Self = Self("M3 13l.6-2.9 7.2-7.2 2.3 2.3-7.2 7.2zM9.2 4.5l2.3 2.3");
    pub const PLUS: Self = Self("M8 3v10M3 8h10");
    pub const FOLDER: Self = Self("M2 3.5h4l1.5 2H14v7H2z");
}

/// An icon in the text's colour, hidden from screen readers.
pub fn icon(icon: impl Into<Signal<Icon>>) -> AnyView {
    let icon = icon.into();
    view! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=move || icon.get().0 /></svg> }.into_any()
}

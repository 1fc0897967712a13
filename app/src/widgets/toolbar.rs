//! The bar at the top of every page.

use leptos::prelude::*;

use super::controls::Button;
use super::icon::Icon;
use crate::platform::{host, presentation, theme};

/// The bar, with a page's own controls between the name and the theme.
pub fn toolbar(controls: Vec<AnyView>) -> AnyView {
    let present = Button::tool(Icon::SCREEN, "Present", presentation::toggle);
    let present = present.hint("Large type and thick lines, for a projector (P)");
    view! {
        <header class="toolbar">
            <a class="brand" href=(!host::is_embedded()).then_some("#/")><img src="assets/icon.svg" alt="" />"Boxwise"</a>
            {controls}
            {present.class("tool present").pressed(presentation::is_on).view()}
            {Button::tool(Icon::THEME, "Switch between light and dark", theme::toggle).view()}
        </header>
    }
    .into_any()
}

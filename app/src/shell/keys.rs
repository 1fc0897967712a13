//! The keys that act on every page: those of the help and of a presentation.

use web_sys::KeyboardEvent;

use super::table::FEATURES;
use crate::platform::keys::{is_in, is_modal};
use crate::platform::presentation;
use crate::widgets::help;
use crate::workbench::Workbench;

/// Acts on a key.
pub fn on_key(workbench: Workbench, event: &KeyboardEvent) {
    if is_modal() || event.ctrl_key() || event.meta_key() {
        return;
    }
    let is_in_text = is_in(event, "textarea, input[type=text], input[type=search], input:not([type])");
    if event.key() == "F1" || (event.key() == "?" && !is_in_text) {
        event.prevent_default();
        help::toggle();
    } else if !event.default_prevented() && !event.alt_key() {
        present(workbench, event);
    }
}

/// Acts on the key P and, during a presentation, on the keys that clickers send.
fn present(workbench: Workbench, event: &KeyboardEvent) {
    let is_typing = is_in(event, "textarea, select, input:not([type=range], [type=checkbox], [type=radio])");
    let is_guided = workbench.guide().is_some_and(|guide| guide.panels.is_some());
    let is_slide = is_guided && !is_typing && !is_in(event, "input, .plot");
    let forward = match event.key().as_str() {
        "p" | "P" if !is_typing => return presentation::toggle(),
        _ if !presentation::is_on() => return,
        "PageDown" => true,
        "PageUp" => false,
        "ArrowRight" if is_slide => true,
        "ArrowLeft" if is_slide => false,
        _ => return,
    };
    event.prevent_default();
    if is_guided {
        FEATURES.lessons.then(move |lessons| (if forward { lessons.advance } else { lessons.retreat })(workbench));
    } else {
        workbench.nudge(if forward { 1 } else { -1 });
    }
}

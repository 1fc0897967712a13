//! The buttons that save a figure as SVG or PNG, and a table as CSV.

use std::cell::Cell;
use std::rc::Rc;

use boxwise_state::figure::Ink;
use boxwise_state::sheet::Sheet;
use leptos::html::Span;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, KeyboardEvent};

use super::canvas::Surface;
use super::controls::Button;
use super::icon::{Icon, icon};
use super::panel::legend_near;
use crate::platform::{browser, theme};

/// A PNG's pixels to a CSS pixel: about 300 to the inch at the size that the figure has on the screen.
const DENSITY: f64 = 3.0;
/// Some browsers leave a larger canvas blank.
const MAX_PIXELS: f64 = 16e6;

thread_local! {
    static MENUS: Cell<u32> = const { Cell::new(0) };
}

/// The name of a file to be saved: a title that may change, as a slug, and a fixed ending.
#[derive(Clone, Copy)]
pub struct FileName {
    title: RwSignal<String>,
    ending: &'static str,
}

impl FileName {
    /// The ending of a figure's name has no extension, since the user chooses the format.
    pub fn new(title: RwSignal<String>, ending: &'static str) -> Self {
        Self { title, ending }
    }

    /// The name for the title as it is now.
    pub fn get(self) -> String {
        let title = self.title.get_untracked().to_lowercase();
        let words: Vec<_> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        format!("{}{}", if words.is_empty() { "boxwise".to_owned() } else { words.join("-") }, self.ending)
    }
}

/// Saves a sheet as `stem.svg`.
pub fn svg(stem: &str, sheet: &Sheet) {
    browser::download(&format!("{stem}.svg"), "image/svg+xml", &sheet.figure.svg(sheet.size, theme::token));
}

/// Saves a sheet as `stem.png`.
pub fn png(stem: &str, sheet: &Sheet) {
    let (name, [width, height]) = (format!("{stem}.png"), sheet.size);
    let density = DENSITY.min((MAX_PIXELS / (width * height)).sqrt());
    let canvas = document().create_element("canvas").ok();
    let Some(surface) = canvas.and_then(|canvas| Surface::new(canvas.unchecked_into(), sheet.size, density)) else {
        return;
    };
    surface.context.set_fill_style_str(&theme::token(Ink::PAPER));
    surface.context.fill_rect(0.0, 0.0, width + 1.0, height + 1.0);
    surface.paint(&sheet.figure);
    let save =
        Closure::once_into_js(move |blob: Option<Blob>| blob.map(|blob| browser::hand_over(&name, &blob)).is_some());
    let _ = surface.canvas.to_blob(save.unchecked_ref());
}

/// The menu that saves a sheet with the legend that is nearest in its section.
pub fn figure_button(name: FileName, sheet: impl Fn() -> Sheet + 'static) -> AnyView {
    figure_menu(Rc::new(move || (name.get(), sheet())))
}

/// The same menu, given a file's name without its extension and the sheet.
pub fn figure_menu(content: Rc<dyn Fn() -> (String, Sheet)>) -> AnyView {
    let (element, corner) = (NodeRef::<Span>::new(), RwSignal::new(String::new()));
    let id = format!("save-{}", MENUS.replace(MENUS.get() + 1));
    let choice = |label: &'static str, about: &'static str, write: fn(&str, &Sheet)| {
        let content = content.clone();
        let save = move |_| {
            untrack(|| {
                let ((stem, sheet), keys) = (content(), element.get().map(|menu| legend_near(&menu)));
                write(&stem, &sheet.with_legend(&keys.unwrap_or_default()));
            });
        };
        view! {
            <button type="button" popovertarget=id.clone() popovertargetaction="hide" title=about on:click=save>{label}</button>
        }
        .into_any()
    };
    let choices = vec![
        choice("Save as SVG", "Vectors, for papers and for editing", svg),
        choice("Save as PNG", "Pixels, at three times this size, for slides", png),
    ];
    let place = move |_| {
        let Some(button) = element.get_untracked().map(|menu| menu.get_bounding_client_rect()) else { return };
        let is_low =
            window().inner_height().ok().and_then(|all| all.as_f64()).is_some_and(|all| button.bottom() + 80.0 > all);
        let (top, rise) = if is_low { (button.top() - 2.0, 100) } else { (button.bottom() + 2.0, 0) };
        corner.set(format!("left: {}px; top: {top}px; translate: -100% -{rise}%", button.right().max(120.0)));
    };
    // While the menu is open, Escape is the browser's to close it, and not the page's.
    let keep_keys = move |key: KeyboardEvent| {
        if element.get_untracked().is_some_and(|menu| matches!(menu.query_selector(":popover-open"), Ok(Some(_)))) {
            key.stop_propagation();
        }
    };
    view! {
        <span class="save" node_ref=element on:keydown=keep_keys>
            <button type="button" class="tool" title="Save this figure" popovertarget=id.clone() on:click=place>
                {icon(Icon::DOWNLOAD)}<span>"Save this figure"</span>
            </button>
            <span id=id.clone() popover="auto" style=move || corner.get()>{choices}</span>
        </span>
    }
    .into_any()
}

/// The button that saves a table. Write `csv` with [`boxwise_state::csv::Csv`].
pub fn csv_button(name: FileName, csv: impl Fn() -> String + 'static) -> AnyView {
    csv_tool(Box::new(move || (name.get(), csv()))).view()
}

/// The same button, given a file's name and its content.
pub fn csv_tool(content: Box<dyn Fn() -> (String, String)>) -> Button {
    Button::tool(Icon::DOWNLOAD, "Save as CSV", move || {
        let (name, csv) = content();
        browser::download(&name, "text/csv", &csv);
    })
}

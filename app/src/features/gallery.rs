//! Makes the home page's gallery again, on an exported site whose owner has added or edited lessons or examples.

use boxwise_core::Job;
use boxwise_core::question::Question;
use boxwise_state::Recording;
use boxwise_state::gallery::{self, Host, Pictures};
use wasm_bindgen::JsCast;
use web_sys::Element;

use crate::platform::{api, queries, worker};
use crate::workbench::feature::Pending;

/// Seconds that the solver may spend on one picture.
const MAX_SECONDS: f64 = 1.0;
/// Seconds after which a worker that has not stopped by itself is ended.
const PATIENCE: f64 = 60.0;

/// The entry point, which takes the gallery's element.
pub static REDRAW: fn(Element) -> Pending<()> = |element| Box::pin(redraw(element));

async fn redraw(element: Element) {
    element.set_inner_html(&gallery::html(&Browser, &mut pictures_in(&element)).await);
}

/// The pictures that were made with the page.
fn pictures_in(gallery: &Element) -> Pictures {
    let Ok(list) = gallery.query_selector_all("[data-subject]:not(:empty)") else { return Pictures::new() };
    let picture = |index| {
        let holder: Element = list.get(index)?.dyn_into().ok()?;
        Some((holder.get_attribute("data-subject")?, holder.inner_html()))
    };
    (0..list.length()).filter_map(picture).collect()
}

struct Browser;

impl Host for Browser {
    async fn asset(&self, path: &str) -> Result<String, String> {
        api::asset(path).await.map_err(|problem| format!("assets/{path} cannot be read. {}", problem.detail))
    }

    async fn record(&self, mut job: Job) -> Option<Recording> {
        job.settings.timeout = Some(MAX_SECONDS);
        worker::record(job, PATIENCE).await?.ok()
    }

    async fn ask<Q: Question>(&self, question: Q) -> Option<Q::Reply> {
        queries::ask(&question).await.ok()
    }
}

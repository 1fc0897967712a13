//! The entry that `worker.js` calls.

use boxwise_core::kind::Start;
use boxwise_core::{InputError, Update};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::{Driver, Host, kind_to_start, parts};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;

    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(json: &str);

    #[wasm_bindgen(js_name = close)]
    fn close_worker();
}

struct Browser;

impl Host for Browser {
    fn now(&self) -> f64 {
        milliseconds() / 1000.0
    }

    fn post(&self, update: Update) {
        post_message(&serde_json::to_string(&update).expect("an update is plain data"));
    }

    fn post_json(&self, json: &str) {
        post_message(json);
    }

    fn takes_bulk_ahead(&self) -> bool {
        true
    }
}

/// The code that a command needs.
///
/// Only fetching is asynchronous. The work itself is not, so that `worker.js` can catch what it throws.
#[wasm_bindgen]
pub struct Starter(Option<Start>);

#[wasm_bindgen]
impl Starter {
    /// Fetches the solver that a command starts, if it starts one.
    pub async fn fetch(json: String) -> Result<Starter, JsError> {
        let Some(kind) = kind_to_start(&json) else { return Ok(Self(None)) };
        Ok(Self(parts::starter(&kind).await?))
    }
}

/// The code that answers one sort of question.
#[wasm_bindgen]
pub struct Answerer(parts::Reply);

#[wasm_bindgen]
impl Answerer {
    /// Fetches it by the question's name.
    pub async fn fetch(name: String) -> Result<Answerer, JsError> {
        parts::reply(&name).await?.map(Self).ok_or_else(|| JsError::new(&format!("no question is named {name}")))
    }

    /// Answers a question given as JSON.
    pub fn answer(self, json: &str) -> String {
        self.0(json)
    }
}

/// The worker's one solver.
#[wasm_bindgen]
pub struct Solver(Driver<Browser>);

#[wasm_bindgen]
impl Solver {
    /// A panic from here on is reported as a failed run, and closes the worker.
    #[wasm_bindgen(constructor)]
    pub fn start() -> Self {
        std::panic::set_hook(Box::new(|panic| {
            Browser.post(Update::Failed(InputError::internal(panic)));
            close_worker();
            wasm_bindgen::throw_str("reported");
        }));
        Self(Driver::new(Browser))
    }

    /// Carries out a command given as JSON.
    pub fn command(&mut self, json: &str, starter: Starter) {
        self.0.command_with(json, |_| starter.0);
    }

    /// Solves for a few milliseconds, and tells whether it wants another turn.
    pub fn advance(&mut self) -> bool {
        self.0.advance()
    }
}

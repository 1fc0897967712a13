//! The entry that `worker.js` calls.

use boxwise_core::{InputError, Update};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Driver, Host};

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
    pub fn command(&mut self, json: &str) {
        self.0.command(json);
    }

    /// Answers a question given as JSON.
    pub fn answer(&self, name: &str, json: &str) -> String {
        boxwise_core::question::answer(name, json)
    }

    /// Solves for a few milliseconds, and tells whether it wants another turn.
    pub fn advance(&mut self) -> bool {
        self.0.advance()
    }
}

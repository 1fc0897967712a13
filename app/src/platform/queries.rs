//! Puts [`Question`]s to a worker of their own, so that they wait for no run and cannot freeze the page.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use boxwise_core::InputError;
use boxwise_core::question::Question;
use boxwise_state::run::failure;
use js_sys::{Array, Promise};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, MessageEvent};

use crate::platform::browser::Listener;
use crate::platform::worker;

/// A worker that needs longer for one question is ended.
const MAX_SECONDS: i32 = 30;

thread_local! {
    /// The worker, while it has nothing to do. A question that finds none starts another.
    static IDLE: RefCell<Option<web_sys::Worker>> = const { RefCell::new(None) };
}

/// The reply to a question.
pub async fn ask<Q: Question>(question: &Q) -> Result<Q::Reply, InputError> {
    let reply = exchange(Q::NAME, serde_json::to_string(question).unwrap_or_default()).await?;
    serde_json::from_str(&reply).map_err(worker::unreadable)?
}

/// The reply to a question that changes, or none while there is no question or no reply yet.
///
/// The last reply stays until the next has come, and questions that are overtaken meanwhile are never put. So a drag
/// neither flickers nor queues up work. Each reply comes with the question that it answers.
pub fn asked<Q>(question: impl Fn() -> Option<Q> + 'static) -> Asked<Q>
where
    Q: Question + Send + Sync + 'static,
    Q::Reply: Send + Sync,
{
    let (reply, set_reply) = signal(None);
    // `next` is set whenever the question changes, even to none, and is cleared when the loop takes it.
    let (next, is_busy) = (Rc::new(Cell::new(None::<Option<Q>>)), Rc::new(Cell::new(false)));
    Effect::new(move |_| {
        next.set(Some(question()));
        if is_busy.replace(true) {
            return;
        }
        let (next, is_busy) = (next.clone(), is_busy.clone());
        spawn_local(async move {
            while let Some(question) = next.take() {
                let answered = match question {
                    Some(question) => Some(ask(&question).await).map(|reply| (question, reply)),
                    None => None,
                };
                set_reply.try_set(answered);
            }
            is_busy.set(false);
        });
    });
    reply
}

/// A question with its reply.
pub type Asked<Q> = ReadSignal<Option<(Q, Result<<Q as Question>::Reply, InputError>)>>;

async fn exchange(name: &str, question: String) -> Result<String, InputError> {
    let worker = IDLE.take().or_else(worker::start).ok_or_else(worker::not_loaded)?;
    let (mut listeners, mut timer) = (Vec::new(), None);
    let settled = Promise::new(&mut |resolve, reject| {
        timer = window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, MAX_SECONDS * 1000).ok();
        let on_message = move |message: MessageEvent| drop(resolve.call1(&JsValue::NULL, &message.data()));
        listeners.push(Listener::new(&worker, "message", on_message));
        listeners.push(Listener::new(&worker, "error", move |_: Event| drop(reject.call0(&JsValue::NULL))));
    });
    let _ = worker.post_message(&Array::of2(&name.into(), &question.into()));
    let message = JsFuture::from(settled).await;
    window().clear_timeout_with_handle(timer.unwrap_or_default());
    let reply = read(message);
    // A worker that has failed is ended, and so is a spare one.
    if let Some(spare) = if reply.is_ok() { IDLE.replace(Some(worker)) } else { Some(worker) } {
        spare.terminate();
    }
    reply
}

/// Reads what ended the wait: an array holds the reply, a text is the worker's failure, and no value means a timeout.
fn read(message: Result<JsValue, JsValue>) -> Result<String, InputError> {
    let message = message.map_err(|_| worker::not_loaded())?;
    if Array::is_array(&message) {
        return Ok(Array::from(&message).get(0).as_string().unwrap_or_default());
    }
    Err(match message.as_string().map(|json| serde_json::from_str(&json)) {
        Some(Ok(boxwise_core::Update::Failed(error))) => error,
        _ => failure(format!("the solver gave no answer in {MAX_SECONDS} s"), "Try something smaller."),
    })
}

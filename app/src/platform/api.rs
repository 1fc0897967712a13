//! The server's HTTP API (docs/api.md), as far as the page uses it.

use std::rc::Rc;

use boxwise_core::search::pareto::Steering;
use boxwise_core::{Job, Outcome, Progress};
use boxwise_state::compare::batch::Report;
use boxwise_state::examples::Group;
use boxwise_state::run::{Control, Problem, Streamed};
use boxwise_state::stored::View;
use leptos::prelude::{RwSignal, Set, window};
use leptos::task::spawn_local;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, EventSource, Headers, MessageEvent, RequestInit, Response};

use crate::platform::browser::{self, Listener};
use crate::platform::host;
use crate::platform::worker::read_update;

/// The status of a request that the page may not make.
const NO_SERVER: u16 = 501;

/// The answer to a submitted job.
#[derive(Deserialize)]
pub struct Accepted {
    /// The run's id.
    pub id: String,
    /// What lets its holder control the run.
    pub token: String,
}

/// A run's summary.
#[derive(Clone, PartialEq, Deserialize)]
pub struct RunStatus {
    /// Queued, running, paused, done, failed or cancelled.
    pub state: String,
    /// The status of its outcome.
    pub status: Option<String>,
    /// Its totals.
    pub progress: Option<Progress>,
    /// Time spent solving.
    pub seconds: f64,
}

/// A short link, as the server stores it.
#[derive(Deserialize)]
pub struct StoredLink {
    /// What was solved.
    pub job: Job,
    /// Its answer.
    pub outcome: Option<Outcome>,
    /// `server` if the server computed that answer itself.
    pub provenance: Option<String>,
    /// The run whose events can be replayed.
    pub run: Option<String>,
    /// How it was being looked at.
    #[serde(default, deserialize_with = "View::leniently")]
    pub view: View,
}

/// A short link to be made.
#[derive(Serialize)]
pub struct NewLink {
    /// What was solved; left out with `run`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<Job>,
    /// The answer that this page has; left out with `run`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outcome: Option<Outcome>,
    /// A finished run, whose job and answer the server takes from its own records.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<String>,
    /// How it is being looked at.
    pub view: View,
}

async fn send(method: &str, path: &str, token: Option<&str>, body: Option<String>) -> Result<String, Problem> {
    if path.starts_with("api/") && !host::has_server() {
        return Err(Problem::new(NO_SERVER, "This page has no server behind it, and solves in the browser only."));
    }
    let exchange = async {
        let (request, headers) = (RequestInit::new(), Headers::new()?);
        request.set_method(method);
        if let Some(token) = token {
            headers.set("Authorization", &format!("Bearer {token}"))?;
        }
        if let Some(body) = body {
            headers.set("Content-Type", "application/json")?;
            request.set_body(&body.into());
        }
        request.set_headers(&headers);
        let response = JsFuture::from(window().fetch_with_str_and_init(&browser::url(path), &request)).await?;
        let response: Response = response.unchecked_into();
        Ok::<_, JsValue>((response.status(), JsFuture::from(response.text()?).await?.as_string().unwrap_or_default()))
    };
    match exchange.await {
        Ok((200..300, text)) => Ok(text),
        Ok((status, text)) => {
            Err((serde_json::from_str::<Problem>(&text).ok()).filter(|problem| !problem.detail.is_empty()).map_or(
                Problem::new(status, format!("The server answered with status {status}.")),
                |p| Problem { status, ..p },
            ))
        }
        Err(_) => Err(Problem::new(0, "The server cannot be reached.")),
    }
}

fn read<T: DeserializeOwned>(text: &str) -> Result<T, Problem> {
    serde_json::from_str(text)
        .map_err(|error| Problem::new(200, format!("The server's answer cannot be read: {error}.")))
}

/// A file of `assets`.
pub async fn asset(path: &str) -> Result<String, Problem> {
    send("GET", &format!("assets/{path}"), None, None).await
}

/// A file of `assets/examples`.
pub async fn example_file(name: &str) -> Result<String, Problem> {
    asset(&format!("examples/{name}")).await
}

/// Says why something, such as an "example", could not be fetched, and what to do.
pub fn explain(what: &str, problem: Problem) -> String {
    match problem.status {
        Problem::NOT_FOUND => {
            format!("This server has no such {what}. Check the address, and that it is the server that made it.")
        }
        NO_SERVER => format!("{} A {what} opens only on the Boxwise that made it.", problem.detail),
        _ => format!("{} Reload the page to try again.", problem.detail),
    }
}

/// The gallery's index.
pub async fn gallery() -> Result<Vec<Group>, String> {
    let index = example_file("index.json").await.map_err(|problem| explain("gallery", problem))?;
    serde_json::from_str(&index).map_err(|error| format!("The gallery's index is damaged: {error}."))
}

/// A JSON file of `assets`, or why it cannot be had, once that is known.
pub fn fetched<T: DeserializeOwned + Send + Sync + 'static>(name: &'static str) -> RwSignal<Option<Result<T, String>>> {
    let content = RwSignal::new(None);
    spawn_local(async move {
        let file = asset(name).await.and_then(|text| read(&text));
        content.try_set(Some(file.map_err(|problem| format!("{} Reload the page to try again.", problem.detail))));
    });
    content
}

/// Queues a job.
pub async fn submit(job: &Job) -> Result<Accepted, Problem> {
    read(&send("POST", "api/v1/runs", None, serde_json::to_string(job).ok()).await?)
}

/// A run's job.
pub async fn job_of(id: &str) -> Result<Job, Problem> {
    #[derive(Deserialize)]
    struct Run {
        job: Job,
    }
    Ok(read::<Run>(&send("GET", &format!("api/v1/runs/{id}"), None, None).await?)?.job)
}

/// A run's job, and how it has ended.
pub async fn report(id: &str) -> Result<Report, Problem> {
    read(&send("GET", &format!("api/v1/runs/{id}"), None, None).await?)
}

/// A run's summary.
pub async fn status(id: &str) -> Result<RunStatus, Problem> {
    read(&send("GET", &format!("api/v1/runs/{id}/status"), None, None).await?)
}

/// Pauses, resumes or cancels a run.
pub async fn control(id: &str, token: &str, control: Control) -> Result<(), Problem> {
    let (method, route, action) = match control {
        Control::Pause => ("POST", "/control", Some(r#"{"action":"pause"}"#)),
        Control::Resume => ("POST", "/control", Some(r#"{"action":"resume"}"#)),
        Control::Stop => ("DELETE", "", None),
    };
    send(method, &format!("api/v1/runs/{id}{route}"), Some(token), action.map(str::to_owned)).await.map(drop)
}

/// Steers a front's run.
pub async fn steer(id: &str, token: &str, steering: &Steering) -> Result<(), Problem> {
    let body = serde_json::to_string(steering).map(|steering| format!(r#"{{"action":"steer","steering":{steering}}}"#));
    send("POST", &format!("api/v1/runs/{id}/control"), Some(token), body.ok()).await.map(drop)
}

/// Stores a short link, and gives its id.
pub async fn share(link: &NewLink) -> Result<String, Problem> {
    #[derive(Deserialize)]
    struct Created {
        id: String,
    }
    Ok(read::<Created>(&send("POST", "api/v1/links", None, serde_json::to_string(link).ok()).await?)?.id)
}

/// A short link's content.
pub async fn link(id: &str) -> Result<StoredLink, Problem> {
    read(&send("GET", &format!("api/v1/links/{id}"), None, None).await?)
}

/// An open stream of a run's events, which is closed when this is dropped.
pub struct Stream {
    source: EventSource,
    _listeners: [Listener; 5],
}

impl Stream {
    /// Opens a run's stream, from its start or after the event with some id.
    pub fn open(id: &str, after: Option<&str>, handler: impl Fn(Streamed) + 'static) -> Option<Self> {
        if !host::has_server() {
            return None;
        }
        let query = after.map(|after| format!("?after={}", js_sys::encode_uri_component(after))).unwrap_or_default();
        let source = EventSource::new(&browser::url(&format!("api/v1/runs/{id}/events{query}"))).ok()?;
        let handler = Rc::new(handler);
        let on = |name, read: fn(&MessageEvent) -> Streamed| {
            let handler = handler.clone();
            Listener::new(&source, name, move |event: Event| handler(read(event.unchecked_ref())))
        };
        let _listeners = [
            on("message", |message| Streamed::Update(Box::new(read_update(message)), message.last_event_id())),
            on("state", |message| Streamed::State(message.data().as_string().unwrap_or_default())),
            on("reset", |_| Streamed::Reset),
            on("open", |_| Streamed::Opened),
            on("error", |_| Streamed::Lost),
        ];
        Some(Self { source, _listeners })
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.source.close();
    }
}

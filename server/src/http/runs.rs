//! Submitting a run, looking at it, and controlling it.

use std::sync::Arc;

use axum::Json;
use axum::extract::State as Extract;
use axum::http::header::{AUTHORIZATION, CONTENT_TYPE, LOCATION};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use boxwise_core::{InputError, Progress};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::body::{Body, Id};
use super::guard::header;
use super::upload::{FileQuery, Upload};
use super::{App, Problem, Shared, openapi};
use crate::store::{Granted, Label, Part, Record, Refusal, State};
use crate::{gzip, solver};

/// Characters of a job's name that its status shows.
const NAME_LENGTH: usize = 255;

/// A run that is stored and queued.
#[derive(Serialize, ToSchema)]
struct Accepted {
    /// Whoever has it can see the run.
    id: String,
    /// Whoever has it too can pause, resume, steer and cancel the run. It is not shown again.
    token: String,
}

/// How a run stands.
#[derive(Serialize, ToSchema)]
pub struct Status {
    id: String,
    state: State,
    #[schema(value_type = openapi::Kind)]
    kind: String,
    /// The job's name.
    name: Option<String>,
    /// The status of its outcome.
    status: Option<String>,
    #[schema(value_type = Option<openapi::Progress>)]
    progress: Option<Progress>,
    /// Time spent solving.
    seconds: f64,
    /// Why it failed.
    #[schema(value_type = Option<openapi::InputError>)]
    error: Option<InputError>,
    /// Seconds since 1970.
    created: i64,
}

/// A run with its job and its answer.
#[derive(Serialize, ToSchema)]
struct Run {
    #[serde(flatten)]
    status: Status,
    #[schema(value_type = openapi::Job)]
    job: Box<RawValue>,
    /// Until the run is done, the answer at its last checkpoint.
    #[schema(value_type = Option<openapi::Outcome>)]
    outcome: Option<Box<RawValue>>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Control {
    action: Action,
    /// With `steer`: where a front is to be worked on from now. Without it, earlier steering is undone.
    #[schema(value_type = Option<openapi::Steering>)]
    steering: Option<Box<RawValue>>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Action {
    Pause,
    Resume,
    Steer,
}

/// A request that has been stored.
#[derive(Serialize, ToSchema)]
struct Noted {
    /// A running run changes a moment later, when its worker has stopped it.
    state: State,
}

/// Submit a run
#[utoipa::path(post, path = "/api/v1/runs", params(FileQuery),
    request_body(content((openapi::Job = "application/json"), ("application/octet-stream"))),
    responses((status = 202, description = "The job is valid, and on disk", body = Accepted), Problem)
)]
pub async fn submit(Extract(app): Shared, Upload(job): Upload) -> Result<Response, Problem> {
    let shared = Arc::clone(&app);
    let (_, job) = app.compute(move || shared.admit(job)).await?;
    let allowance = app.limits.allow(&job.settings.values());
    let allowance = allowance.map_err(|(limit, what)| Problem::over(StatusCode::UNPROCESSABLE_ENTITY, limit, what))?;
    let (packed, job) = app.compute(move || Ok((gzip::pack(&job), job))).await?;
    let turn = app.heavy.acquire().await;
    let check = solver::check(packed.clone(), Vec::new(), allowance, app.limits.max_request_seconds);
    if let Some(error) = check.await.map_err(Problem::internal)? {
        return Err(Problem::bad_job(error, &job.input));
    }
    drop(turn);
    let label = Label { kind: job.kind, name: job.name.map(|name| format!("{name:.NAME_LENGTH$}")), allowance };
    let stored = app.store.submit(&label, &packed, app.limits.max_queue).await?;
    let (id, token) = stored.map_err(|refusal| explain(&refusal, &app))?;
    Ok((StatusCode::ACCEPTED, [(LOCATION, format!("/api/v1/runs/{id}"))], Json(Accepted { id, token })).into_response())
}

/// A run, with its job and its outcome
#[utoipa::path(get, path = "/api/v1/runs/{id}", operation_id = "run", params(("id" = String, Path)), responses(
    (status = 200, description = "The run", body = Run), Problem
))]
pub async fn show(Extract(app): Shared, Id(id): Id) -> Result<Response, Problem> {
    // In this order, a run that is done always comes with its last outcome.
    let status = find(&app, &id).await?.into();
    let (job, outcome) = (app.store.part(&id, Part::Job).await?, app.store.part(&id, Part::Outcome).await?);
    let json = app.compute(move || {
        let job = raw(&job)?.ok_or_else(|| Problem::no_such("run"))?;
        serde_json::to_vec(&Run { status, job, outcome: raw(&outcome)? }).map_err(Problem::internal)
    });
    Ok(([(CONTENT_TYPE, "application/json")], json.await?).into_response())
}

/// How a run stands: small, and cheap to poll
#[utoipa::path(get, path = "/api/v1/runs/{id}/status", params(("id" = String, Path)), responses(
    (status = 200, description = "The run's status", body = Status), Problem
))]
pub async fn status(Extract(app): Shared, Id(id): Id) -> Result<Json<Status>, Problem> {
    Ok(Json(find(&app, &id).await?.into()))
}

/// Pause, resume or steer a run
#[utoipa::path(post, path = "/api/v1/runs/{id}/control", params(("id" = String, Path)), request_body = Control,
    security(("token" = [])), responses((status = 202, description = "It is on disk", body = Noted), Problem)
)]
pub async fn control(
    Extract(app): Shared,
    Id(id): Id,
    headers: HeaderMap,
    Body(control): Body<Control>,
) -> Result<Response, Problem> {
    match (control.action, control.steering) {
        (Action::Steer, steering) => {
            steer(&app, &id, token(&headers)?, steering.as_ref().map_or("{}", |json| json.get())).await
        }
        (_, Some(_)) => Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, "Only the action steer takes steering.")),
        (Action::Pause, None) => ask(&app, &id, &headers, State::Paused).await,
        (Action::Resume, None) => ask(&app, &id, &headers, State::Running).await,
    }
}

async fn steer(app: &App, id: &str, token: &str, steering: &str) -> Result<Response, Problem> {
    let run = find(app, id).await?;
    if !run.is_owned_by(token) {
        return Err(explain(&Refusal::WrongToken, app));
    }
    let (job, packed) = (app.store.part(id, Part::Job).await?, gzip::pack_text(steering));
    let turn = app.heavy.acquire().await;
    let check = solver::check(job, packed.clone(), run.label.allowance, app.limits.max_request_seconds);
    if let Some(error) = check.await.map_err(Problem::internal)? {
        return Err(Problem::bad_job(error, ""));
    }
    drop(turn);
    noted(app.store.steer(id, token, &packed, app.limits.max_queue).await?, app)
}

/// Cancel a run, keeping its answer so far
#[utoipa::path(delete, path = "/api/v1/runs/{id}", params(("id" = String, Path)), security(("token" = [])),
    responses((status = 202, description = "It is on disk", body = Noted), Problem)
)]
pub async fn cancel(Extract(app): Shared, Id(id): Id, headers: HeaderMap) -> Result<Response, Problem> {
    ask(&app, &id, &headers, State::Cancelled).await
}

async fn ask(app: &App, id: &str, headers: &HeaderMap, wish: State) -> Result<Response, Problem> {
    noted(app.store.ask(id, token(headers)?, wish, app.limits.max_queue).await?, app)
}

fn token(headers: &HeaderMap) -> Result<&str, Problem> {
    let credentials = header(headers, AUTHORIZATION).and_then(|text| text.split_once(' '));
    let token = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token.trim());
    token.ok_or_else(|| {
        Problem::new(StatusCode::UNAUTHORIZED, "This needs the run's token: Authorization: Bearer TOKEN.")
    })
}

fn noted(state: Granted<State>, app: &App) -> Result<Response, Problem> {
    Ok((StatusCode::ACCEPTED, Json(Noted { state: state.map_err(|refusal| explain(&refusal, app))? })).into_response())
}

fn explain(refusal: &Refusal, app: &App) -> Problem {
    match refusal {
        Refusal::NoSuchRun => Problem::no_such("run"),
        Refusal::WrongToken => Problem::new(StatusCode::FORBIDDEN, "That is not this run's token."),
        Refusal::Ended(state) => Problem::new(StatusCode::CONFLICT, format!("The run has ended: {}.", state.name())),
        Refusal::QueueFull => {
            let what = format!("The queue is at its limit of {} waiting runs", app.limits.max_queue);
            Problem::over(StatusCode::SERVICE_UNAVAILABLE, "max_queue", what)
        }
    }
}

pub async fn find(app: &App, id: &str) -> Result<Record, Problem> {
    app.store.run(id).await?.ok_or_else(|| Problem::no_such("run"))
}

/// A stored part as it was written, whichever release wrote it.
pub fn raw(part: &[u8]) -> Result<Option<Box<RawValue>>, Problem> {
    if part.is_empty() {
        return Ok(None);
    }
    RawValue::from_string(gzip::text(part).map_err(Problem::internal)?).map(Some).map_err(Problem::internal)
}

impl From<Record> for Status {
    fn from(run: Record) -> Self {
        let Record { id, state, label: Label { kind, name, .. }, status, progress, seconds, error, created, .. } = run;
        Self { id, state, kind, name, status, progress, seconds, error, created }
    }
}

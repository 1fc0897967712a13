//! Short links: a job, its result and a view of it, stored for good.

use std::sync::Arc;

use axum::Json;
use axum::extract::State as Extract;
use axum::http::header::{CONTENT_TYPE, HOST, LOCATION, ORIGIN};
use axum::http::{HeaderMap, HeaderName, StatusCode};
use axum::response::{IntoResponse, Response};
use boxwise_core::kind::Job;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::body::{Body, Id};
use super::guard::header;
use super::runs::{find, raw};
use super::{App, Problem, Shared, openapi};
use crate::gzip;
use crate::store::{self, Part};

/// What to share: a `job`, or a `run` of this server.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Share {
    /// With `run`, it may be left out, and must otherwise be that run's.
    #[schema(value_type = Option<openapi::Job>)]
    job: Option<Job>,
    /// A result from elsewhere. With `run` it is ignored.
    #[schema(value_type = Option<openapi::Outcome>)]
    outcome: Option<Box<RawValue>>,
    /// The id of a run that has ended with an answer.
    run: Option<String>,
    /// Whatever the page needs to restore its selection, timeline and view.
    #[schema(value_type = Option<Object>)]
    view: Option<Box<RawValue>>,
}

/// A stored link. It is served as it was written.
#[derive(Serialize, ToSchema)]
struct Link {
    /// This format's version: 1.
    version: u32,
    #[schema(value_type = openapi::Job)]
    job: Job,
    #[schema(value_type = Option<openapi::Outcome>)]
    outcome: Option<Box<RawValue>>,
    provenance: Option<Provenance>,
    /// The run that gave the outcome. Its events are kept as long as the link.
    run: Option<String>,
    #[schema(value_type = Option<Object>)]
    view: Option<Box<RawValue>>,
    /// Seconds since 1970.
    created: i64,
}

/// Who vouches for a link's outcome.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Provenance {
    /// This server computed it from the link's job.
    Server,
    /// A client sent it, and this server has checked nothing but its form.
    Uploaded,
}

#[derive(Serialize, ToSchema)]
struct Created {
    id: String,
    /// The page that shows it.
    url: String,
}

/// Store a link
#[utoipa::path(post, path = "/api/v1/links", request_body = Share, responses(
    (status = 201, description = "The link is on disk", body = Created), Problem
))]
pub async fn share(Extract(app): Shared, headers: HeaderMap, Body(share): Body<Share>) -> Result<Response, Problem> {
    let run = share.run.clone();
    let own = match &run {
        Some(run) => Some(own_parts(&app, run).await?),
        None => None,
    };
    let shared = Arc::clone(&app);
    let packed = app.compute(move || Ok(gzip::pack(&share.into_link(&shared, own)?))).await?;
    let id = app.store.share(run.as_deref(), &packed).await?;
    let (location, url) = (format!("/api/v1/links/{id}"), format!("{}/s/{id}", origin(&headers)));
    Ok((StatusCode::CREATED, [(LOCATION, location)], Json(Created { id, url })).into_response())
}

/// A stored link
#[utoipa::path(get, path = "/api/v1/links/{id}", operation_id = "link", params(("id" = String, Path)), responses(
    (status = 200, description = "The link", body = Link), Problem
))]
pub async fn show(Extract(app): Shared, Id(id): Id) -> Result<Response, Problem> {
    let packed = app.store.link(&id).await?.ok_or_else(|| Problem::no_such("link"))?;
    let json = app.compute(move || gzip::text(&packed).map_err(Problem::internal)).await?;
    Ok(([(CONTENT_TYPE, "application/json")], json).into_response())
}

/// The packed job and outcome of a run that has ended.
async fn own_parts(app: &App, id: &str) -> Result<[Vec<u8>; 2], Problem> {
    if !store::is_secret(id) {
        return Err(Problem::no_such("run"));
    }
    let run = find(app, id).await?;
    if !run.state.is_final() || run.status.is_none() {
        let detail = format!("The run is {}, and has no final answer. Share its job instead.", run.state.name());
        return Err(Problem::new(StatusCode::CONFLICT, detail));
    }
    Ok([app.store.part(id, Part::Job).await?, app.store.part(id, Part::Outcome).await?])
}

impl Share {
    fn into_link(self, app: &App, own: Option<[Vec<u8>; 2]>) -> Result<Link, Problem> {
        let refusal = |detail: String| Problem::new(StatusCode::UNPROCESSABLE_ENTITY, detail);
        let given = self.job.map(|job| app.admit(job)).transpose()?;
        let (job, outcome, provenance) = match (own, given, self.outcome) {
            (Some([job, outcome]), given, _) => {
                // An earlier release may have stored its settings in another order.
                let (_, job) = app.admit(gzip::unpack(&job).map_err(Problem::internal)?)?;
                if given.is_some_and(|(_, given)| given != job) {
                    return Err(refusal(
                        "The job is not the one that the run solved. Leave out one of the two.".into(),
                    ));
                }
                (job, raw(&outcome)?, Some(Provenance::Server))
            }
            (None, Some((entry, job)), Some(outcome)) => {
                if serde_json::from_str::<Tagged>(outcome.get()).is_ok_and(|outcome| outcome.kind != job.kind) {
                    return Err(refusal("The outcome is of another kind than the job.".into()));
                }
                let form = entry.check_outcome(outcome.get());
                form.map_err(|error| refusal(format!("The outcome is not one: {:.1000}.", error.to_string())))?;
                (job, Some(outcome), Some(Provenance::Uploaded))
            }
            (None, Some((_, job)), None) => (job, None, None),
            (None, None, _) => return Err(refusal("A link needs a job, or the id of a run.".into())),
        };
        Ok(Link { version: 1, job, outcome, provenance, run: self.run, view: self.view, created: store::now() })
    }
}

/// As much of an outcome as tells its kind.
#[derive(Deserialize)]
struct Tagged {
    kind: String,
}

/// Where the client reached this server. The guard has checked both Origin and Host.
fn origin(headers: &HeaderMap) -> String {
    let is_secure = header(headers, HeaderName::from_static("x-forwarded-proto")) == Some("https");
    let from_host =
        || format!("http{}://{}", if is_secure { "s" } else { "" }, header(headers, HOST).unwrap_or_default());
    header(headers, ORIGIN).map_or_else(from_host, String::from)
}

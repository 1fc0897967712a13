//! A submitted job: JSON, or a file's bytes with the job's other fields in the query.

use std::sync::Arc;

use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use boxwise_core::kind::{Job, RawSettings, Values};
use boxwise_core::text::decode;
use serde::Deserialize;
use serde::de::value::{Error, MapDeserializer};
use utoipa::IntoParams;

use super::body::{Body, has_type, receive};
use super::{App, Problem, openapi};

pub struct Upload(pub Job);

/// What goes with a file.
#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct FileQuery {
    /// With a file, which needs it: the question asked.
    #[param(value_type = Option<openapi::Kind>)]
    kind: String,
    /// With a file: its name, which some kinds read too.
    #[serde(default)]
    #[param(required = false)]
    name: String,
    /// With a file: the job's settings, as JSON.
    #[serde(default)]
    #[param(required = false)]
    settings: String,
}

impl FromRequest<Arc<App>> for Upload {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, Problem> {
        // As with JSON, a page of another site cannot send this type without a CORS preflight.
        if !has_type(&request, "application/octet-stream") {
            return Body::from_request(request, app).await.map(|Body(job)| Self(job));
        }
        let job = job_of(request.uri().query().unwrap_or_default()).map_err(|cause| {
            let detail = format!("A file needs a query such as ?kind=solve, and this one is faulty: {cause:.1000}.");
            Problem::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
        })?;
        let input = receive(request, app, |bytes| decode(bytes).map_err(|error| Problem::bad_job(error, ""))).await?;
        Ok(Self(Job { input, ..job }))
    }
}

/// The job that a query describes, without its input.
fn job_of(query: &str) -> Result<Job, String> {
    let pairs = MapDeserializer::<_, Error>::new(form_urlencoded::parse(query.as_bytes()));
    let FileQuery { kind, name, settings } = FileQuery::deserialize(pairs).map_err(|error| error.to_string())?;
    let settings = serde_json::from_str::<Values>(if settings.is_empty() { "{}" } else { &settings });
    let settings = RawSettings::of(&settings.map_err(|error| format!("in its settings, {error}"))?);
    Ok(Job { kind, input: String::new(), name: Some(name).filter(|name| !name.is_empty()), settings })
}

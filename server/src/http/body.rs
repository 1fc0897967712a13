//! Reads a request's body within the limits, and the id in its path.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{FromRequest, FromRequestParts, Path, Request};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use axum::http::request::Parts;
use boxwise_core::text::decode;
use futures_util::StreamExt;
use serde::de::DeserializeOwned;
use serde_json::error::Category;
use tokio::time::timeout;

use super::guard::header;
use super::{App, Problem};
use crate::{gzip, store};

/// A JSON body, plain or gzipped.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned + Send + 'static> FromRequest<Arc<App>> for Body<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, Problem> {
        // A page of another site cannot send this type without a CORS preflight, which this server does not grant.
        if !has_type(&request, "application/json") {
            return Err(unsupported());
        }
        receive(request, app, |bytes| parse(bytes).map(Self)).await
    }
}

pub(super) fn has_type(request: &Request, wanted: &str) -> bool {
    let media_type = header(request.headers(), CONTENT_TYPE).and_then(|text| text.split(';').next());
    media_type.is_some_and(|media_type| media_type.trim().eq_ignore_ascii_case(wanted))
}

fn unsupported() -> Problem {
    let detail = "Send the body with Content-Type: application/json, or a run's file as application/octet-stream, \
        plain or with Content-Encoding: gzip.";
    Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, detail)
}

/// Waits for a body, inflates it if it is gzipped, and has `interpret` read it.
pub(super) async fn receive<T: Send + 'static>(
    request: Request,
    app: &App,
    interpret: impl FnOnce(&[u8]) -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    let encoding = header(request.headers(), CONTENT_ENCODING).unwrap_or("identity").to_ascii_lowercase();
    if !["identity", "gzip"].contains(&encoding.as_str()) {
        return Err(unsupported());
    }
    let limits = app.limits;
    let Ok(bytes) = timeout(Duration::from_secs(limits.max_request_seconds), read(request, limits.max_body)).await
    else {
        let what = format!("The body did not arrive within the limit of {} s", limits.max_request_seconds);
        return Err(Problem::over(StatusCode::REQUEST_TIMEOUT, "max_request_seconds", what));
    };
    let bytes = bytes?;
    app.compute(move || interpret(&if encoding == "gzip" { inflate(&bytes, limits.max_decompressed)? } else { bytes }))
        .await
}

async fn read(request: Request, megabytes: u64) -> Result<Vec<u8>, Problem> {
    let admit = |size: u64| {
        let what = || format!("The body is over the limit of {megabytes} MB");
        (size <= megabytes << 20).then_some(()).ok_or_else(|| too_large("max_body", what()))
    };
    admit(header(request.headers(), CONTENT_LENGTH).and_then(|length| length.parse().ok()).unwrap_or(0))?;
    let (mut bytes, mut chunks) = (Vec::new(), request.into_body().into_data_stream());
    while let Some(chunk) = chunks.next().await {
        let chunk = chunk.map_err(|_| Problem::new(StatusCode::BAD_REQUEST, "The body was cut short."))?;
        admit((bytes.len() + chunk.len()) as u64)?;
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn inflate(packed: &[u8], megabytes: u64) -> Result<Vec<u8>, Problem> {
    match gzip::inflate(packed, (megabytes << 20) + 1) {
        Ok(bytes) if bytes.len() as u64 <= megabytes << 20 => Ok(bytes),
        Ok(_) => {
            Err(too_large("max_decompressed", format!("Decompressed, the body is over the limit of {megabytes} MB")))
        }
        Err(error) => Err(Problem::new(StatusCode::BAD_REQUEST, format!("The body is not gzip: {error}."))),
    }
}

fn too_large(limit: &'static str, what: String) -> Problem {
    Problem::over(StatusCode::PAYLOAD_TOO_LARGE, limit, what)
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Problem> {
    // Windows tools write JSON with a byte order mark, in UTF-16 or in their code page.
    let is_plain = bytes.starts_with(b"{") && bytes.get(1) != Some(&0) && str::from_utf8(bytes).is_ok();
    let decoded = if is_plain { None } else { decode(bytes).ok() };
    serde_json::from_slice(decoded.as_ref().map_or(bytes, String::as_bytes)).map_err(|error| {
        let (status, what) = match error.classify() {
            Category::Data => (StatusCode::UNPROCESSABLE_ENTITY, "does not have the expected fields"),
            _ => (StatusCode::BAD_REQUEST, "is not JSON"),
        };
        // serde quotes a misplaced string whole.
        Problem::new(status, format!("The body {what}: {:.1000}.", error.to_string()))
    })
}

/// The id in a path. Text that cannot be an id never reaches the database.
pub struct Id(pub String);

impl FromRequestParts<Arc<App>> for Id {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, app: &Arc<App>) -> Result<Self, Problem> {
        match Path::<String>::from_request_parts(parts, app).await {
            Ok(Path(id)) if store::is_secret(&id) => Ok(Self(id)),
            _ => Err(Problem::no_such("id")),
        }
    }
}

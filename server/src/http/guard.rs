//! What every request must pass, and the headers that every response gets.
//!
//! A server on loopback is still within reach of any page that its user visits. Such a page either sends its own
//! `Origin`, or has pointed its own name at this address and sends that as `Host`. Both are refused.

use std::net::{IpAddr, SocketAddr};
use std::sync::LazyLock;
use std::time::Instant;

use axum::extract::{ConnectInfo, MatchedPath, Request, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, HOST, ORIGIN};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::{App, Problem, Shared, site};

/// What the page may load and run.
pub const POLICY: &str = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; \
    img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; form-action 'self'";

/// The policy of every address but the embedded page's.
static UNFRAMED: LazyLock<String> = LazyLock::new(|| format!("{POLICY}; frame-ancestors 'none'"));

const SAFETY_HEADERS: [(&str, &str); 4] = [
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    // The address of a page holds a link's id, which must not leak to other sites.
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

pub async fn admit(State(app): Shared, request: Request, next: Next) -> Response {
    let (start, method) = (Instant::now(), request.method().clone());
    // The route and not the path, as ids are secrets.
    let route = request.extensions().get::<MatchedPath>().cloned();
    let policy = if request.uri().path() == site::EMBED { POLICY } else { UNFRAMED.as_str() };
    let mut response = match check(&app, &request) {
        Ok(()) => next.run(request).await,
        Err(problem) => problem.into_response(),
    };
    let headers = response.headers_mut();
    headers.insert(CONTENT_SECURITY_POLICY, HeaderValue::from_static(policy));
    for (name, value) in SAFETY_HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
    headers.entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    let (route, status) = (route.as_ref().map_or("file", MatchedPath::as_str), response.status().as_u16());
    tracing::debug!(%method, route, status, took = ?start.elapsed());
    response
}

fn check(app: &App, request: &Request) -> Result<(), Problem> {
    let host = header(request.headers(), HOST).unwrap_or_default();
    if !is_own(&name(host), app) {
        let detail = "This server does not answer to that Host. Its host can add the name with --allow-host.";
        return Err(Problem::new(StatusCode::FORBIDDEN, detail));
    }
    if let Some(origin) = header(request.headers(), ORIGIN) {
        let authority = origin.strip_prefix("http://").or(origin.strip_prefix("https://"));
        if !authority.is_some_and(|authority| authority.eq_ignore_ascii_case(host)) {
            let detail = "A page of another Origin may not use this server. A proxy must pass the Host header on.";
            return Err(Problem::new(StatusCode::FORBIDDEN, detail));
        }
    }
    let peer =
        request.extensions().get::<ConnectInfo<SocketAddr>>().filter(|_| request.uri().path().starts_with("/api/"));
    if peer.is_some_and(|peer| !app.rate.admits(peer.ip(), Instant::now())) {
        let what = format!("This address has passed the limit of {} requests a second", app.limits.max_rate);
        return Err(Problem::over(StatusCode::TOO_MANY_REQUESTS, "max_rate", what));
    }
    Ok(())
}

/// `localhost` and IP addresses are always allowed: a foreign site cannot have them as its name.
fn is_own(name: &str, app: &App) -> bool {
    name == "localhost"
        || name.parse::<IpAddr>().is_ok()
        || (!name.is_empty() && app.hosts.iter().any(|host| host == name))
}

/// The name or address in `host:port`, in lower case; empty if the text has another form.
pub fn name(authority: &str) -> String {
    let end = if authority.starts_with('[') { authority.find(']').map(|end| end + 1) } else { authority.find(':') };
    let (name, port) = authority.split_at(end.unwrap_or(authority.len()));
    let is_whole = port.is_empty() || port.strip_prefix(':').is_some_and(|port| port.parse::<u16>().is_ok());
    if is_whole { name.trim_matches(['[', ']']).to_ascii_lowercase() } else { String::new() }
}

/// A header that is not plain text reads as empty, so that it is never taken for a missing one.
pub fn header(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

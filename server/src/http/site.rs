//! The page's files, which the build script has compressed into the binary.

use axum::http::header::{ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE, ETAG, IF_NONE_MATCH, VARY};
use axum::http::{HeaderMap, Method, StatusCode, Uri};
use axum::response::{Html, IntoResponse, Response};

use super::guard::header;
use super::{Problem, Shared};
use crate::gzip;

struct File {
    address: &'static str,
    /// Of its content.
    hash: &'static str,
    gzip: &'static [u8],
    /// A quarter smaller. Browsers ask for it only over HTTPS and on loopback.
    brotli: &'static [u8],
}

static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/site.rs"));

const INDEX: &str = "/index.html";
/// The same page, at the one address that other sites may frame. There it uses neither the API nor the browser's storage.
pub const EMBED: &str = "/embed.html";

/// Every file's address and uncompressed content; none in a build without the page.
pub fn plain_files() -> std::io::Result<Vec<(&'static str, Vec<u8>)>> {
    let embed = FILES.iter().filter(|file| file.address == INDEX).map(|file| (EMBED, file));
    let files = FILES.iter().map(|file| (file.address, file)).chain(embed);
    files.map(|(address, file)| Ok((address, gzip::inflate(file.gzip, u64::MAX)?))).collect()
}

fn find(address: &str) -> Result<&'static File, Problem> {
    match FILES.iter().find(|file| file.address == address) {
        None if address == INDEX => {
            Err(Problem::new(StatusCode::NOT_FOUND, "This Boxwise was built without its page. The API is at /api/v1."))
        }
        file => file.ok_or_else(|| Problem::no_such("page or route")),
    }
}

/// Any address that no route has taken.
pub async fn file(app: Shared, method: Method, uri: Uri, headers: HeaderMap) -> Result<Response, Problem> {
    let file = find(if ["/", EMBED].contains(&uri.path()) { INDEX } else { uri.path() })?;
    if method != Method::GET && method != Method::HEAD {
        return Err(Problem::wrong_method());
    }
    // Addresses stay the same from release to release, so a browser asks each time whether its copy is still good.
    let tag = format!("W/\"{}\"", file.hash);
    let caching = [(ETAG, tag.as_str()), (CACHE_CONTROL, "no-cache"), (VARY, "accept-encoding")];
    if header(&headers, IF_NONE_MATCH).is_some_and(|tags| tags.contains(file.hash)) {
        return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
    }
    let media_type = [(CONTENT_TYPE, media_type(file.address))];
    for (encoding, packed) in [("br", file.brotli), ("gzip", file.gzip)] {
        if header(&headers, ACCEPT_ENCODING).is_some_and(|accepted| accepts(accepted, encoding)) {
            return Ok((caching, media_type, [(CONTENT_ENCODING, encoding)], packed).into_response());
        }
    }
    let plain = app.compute(|| gzip::inflate(file.gzip, u64::MAX).map_err(Problem::internal)).await?;
    Ok((caching, media_type, plain).into_response())
}

/// The page again, one folder down. It fetches the link itself, and says so if there is none.
pub async fn link_page() -> Result<Html<String>, Problem> {
    let page = gzip::text(find(INDEX)?.gzip).map_err(Problem::internal)?;
    Ok(Html(page.replacen(r#"<base href="./""#, r#"<base href="../""#, 1)))
}

fn accepts(encodings: &str, wanted: &str) -> bool {
    encodings.split(',').any(|encoding| {
        let (name, weight) = encoding.split_once(';').unwrap_or((encoding, ""));
        let weight = weight.trim().strip_prefix("q=").and_then(|weight| weight.parse::<f32>().ok());
        name.trim().eq_ignore_ascii_case(wanted) && weight != Some(0.0)
    })
}

fn media_type(address: &str) -> &'static str {
    match address.rsplit('.').next().unwrap_or_default() {
        "css" => "text/css; charset=utf-8",
        "html" => "text/html; charset=utf-8",
        "ico" => "image/x-icon",
        "js" => "text/javascript; charset=utf-8",
        "json" => "application/json",
        "png" => "image/png",
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        "webp" => "image/webp",
        "woff2" => "font/woff2",
        _ => "text/plain; charset=utf-8",
    }
}

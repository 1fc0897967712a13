//! The page's files, which the build script has compressed into the binary.
//!
//! If `BOXWISE_SITE` names a folder, as it does under `./x dev`, the files there are served in their place.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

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
    /// A quarter smaller, and only in a release. Browsers ask for it only over HTTPS and on loopback.
    brotli: Option<&'static [u8]>,
}

static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/site.rs"));

const INDEX: &str = "/index.html";
/// The same page, at the one address that other sites may frame. There it uses neither the API nor the browser's storage.
pub const EMBED: &str = "/embed.html";

/// Where a file's content is.
enum Source {
    Binary(&'static File),
    Disk(PathBuf),
}

impl Source {
    fn plain(&self) -> io::Result<Vec<u8>> {
        match self {
            Self::Binary(file) => gzip::inflate(file.gzip, u64::MAX),
            Self::Disk(path) => fs::read(path),
        }
    }
}

/// Every file with its address. A request is only compared with these, and never becomes part of a path.
fn sources() -> Vec<(String, Source)> {
    match env::var_os("BOXWISE_SITE") {
        Some(folder) => on_disk("", Path::new(&folder)),
        None => FILES.iter().map(|file| (file.address.to_owned(), Source::Binary(file))).collect(),
    }
}

/// The visible files under a folder that is served at an address. It follows no link.
fn on_disk(address: &str, folder: &Path) -> Vec<(String, Source)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        match entry.file_type() {
            _ if name.starts_with('.') => {}
            Ok(kind) if kind.is_dir() => found.extend(on_disk(&format!("{address}/{name}"), &entry.path())),
            Ok(kind) if kind.is_file() => found.push((format!("{address}/{name}"), Source::Disk(entry.path()))),
            _ => {}
        }
    }
    found
}

/// Every file's address and uncompressed content; none in a build without the page.
pub fn plain_files() -> io::Result<Vec<(String, Vec<u8>)>> {
    let embed = find(INDEX).ok().map(|source| (EMBED.to_owned(), source));
    sources().into_iter().chain(embed).map(|(address, source)| Ok((address, source.plain()?))).collect()
}

fn find(address: &str) -> Result<Source, Problem> {
    match sources().into_iter().find(|(own, _)| own == address) {
        Some((_, source)) => Ok(source),
        None if address == INDEX => {
            Err(Problem::new(StatusCode::NOT_FOUND, "This Boxwise was built without its page. The API is at /api/v1."))
        }
        None => Err(Problem::no_such("page or route")),
    }
}

/// Any address that no route has taken.
pub async fn file(app: Shared, method: Method, uri: Uri, headers: HeaderMap) -> Result<Response, Problem> {
    let address = if ["/", EMBED].contains(&uri.path()) { INDEX } else { uri.path() };
    let source = find(address)?;
    if method != Method::GET && method != Method::HEAD {
        return Err(Problem::wrong_method());
    }
    let media_type = [(CONTENT_TYPE, media_type(address))];
    let Source::Binary(file) = source else {
        return Ok((media_type, source.plain().map_err(Problem::internal)?).into_response());
    };

    // Addresses stay the same from release to release, so a browser asks each time whether its copy is still good.
    let tag = format!("W/\"{}\"", file.hash);
    let caching = [(ETAG, tag.as_str()), (CACHE_CONTROL, "no-cache"), (VARY, "accept-encoding")];
    if header(&headers, IF_NONE_MATCH).is_some_and(|tags| tags.contains(file.hash)) {
        return Ok((StatusCode::NOT_MODIFIED, caching).into_response());
    }
    for (encoding, packed) in [("br", file.brotli), ("gzip", Some(file.gzip))] {
        let is_accepted = header(&headers, ACCEPT_ENCODING).is_some_and(|accepted| accepts(accepted, encoding));
        if let Some(packed) = packed.filter(|_| is_accepted) {
            return Ok((caching, media_type, [(CONTENT_ENCODING, encoding)], packed).into_response());
        }
    }
    let plain = app.compute(move || source.plain().map_err(Problem::internal)).await?;
    Ok((caching, media_type, plain).into_response())
}

/// The page again, one folder down. It fetches the link itself, and says so if there is none.
pub async fn link_page() -> Result<Html<String>, Problem> {
    let page = find(INDEX)?.plain().map_err(Problem::internal)?;
    Ok(Html(String::from_utf8_lossy(&page).replacen(r#"<base href="./""#, r#"<base href="../""#, 1)))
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

//! The page's files, and the API's description.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use serde_json::Value;

use crate::support::*;

#[cfg(feature = "page")]
#[test]
fn files_are_typed_compressed_and_revalidated() {
    let database = Database::sqlite();
    let server = database.serve(&[]);
    for (path, media_type) in
        [("/", "text/html"), ("/worker.js", "text/javascript"), ("/pkg/app_bg.wasm", "application/wasm")]
    {
        let plain = server.get(path);
        assert!(plain.header("content-type").unwrap().starts_with(media_type), "{path}");
        assert_eq!(plain.header("content-encoding"), None);
        assert_eq!(server.send("GET", path, &[("If-None-Match", plain.header("etag").unwrap())], b"").status, 304);
        let size = plain.bytes().len();
        // Only a release spends the time on brotli.
        let best = if cfg!(debug_assertions) { "gzip" } else { "br" };
        for (accepted, encoding) in [("gzip, deflate", "gzip"), ("gzip, br", best), ("br;q=0, gzip", "gzip")] {
            let packed = server.send("GET", path, &[("Accept-Encoding", accepted)], b"");
            assert_eq!(packed.header("content-encoding"), Some(encoding));
            assert!(packed.bytes().len() < size);
        }
    }
    assert!(String::from_utf8(server.get("/s/anything").bytes()).unwrap().contains(r#"<base href="../""#));
    server.get("/../Cargo.toml").problem(404, "no such");
}

#[cfg(not(feature = "page"))]
#[test]
fn a_build_without_the_page_says_so() {
    Database::sqlite().serve(&[]).get("/").problem(404, "without its page");
}

#[test]
fn a_named_folder_is_served_as_it_is_at_each_request_and_nothing_beside_it() {
    let (database, folder) = (Database::sqlite(), Folder::new());
    fs::create_dir(folder.path("site")).unwrap();
    folder.file("site/.hidden", "hidden");
    symlink(folder.file("secret.txt", "secret"), folder.path("site/link.txt")).unwrap();
    let mut command = Command::new(BINARY);
    command.args(["--port", "0", "--database", &database.location()]).env("BOXWISE_SITE", folder.path("site"));
    let server = Server::start(&mut command);
    for text in ["first", "edited"] {
        folder.file("site/index.html", text);
        let page = server.get("/");
        assert_eq!(page.header("cache-control"), Some("no-store"));
        assert_eq!(page.bytes(), text.as_bytes());
    }
    for path in ["/../secret.txt", "/%2e%2e/secret.txt", "/link.txt", "/.hidden", "/worker.js"] {
        server.get(path).problem(404, "no such");
    }
}

fn references(value: &Value) -> Vec<&str> {
    match value {
        Value::Object(fields) => fields.values().flat_map(references).chain(value["$ref"].as_str()).collect(),
        Value::Array(items) => items.iter().flat_map(references).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn openapi_describes_the_routes_and_every_setting() {
    let database = Database::sqlite();
    let server = database.serve(&[]);
    let api = server.get("/api/v1/openapi.json").json(200);
    for reference in references(&api) {
        assert!(api.pointer(&reference[1..]).is_some(), "{reference}");
    }
    let paths = api["paths"].as_object().unwrap();
    assert_eq!(paths.len(), 9);
    for path in paths.keys() {
        server.send("PUT", &path.replace("{id}", "x"), &[], b"").problem(405, "method");
    }

    // The refusal of an unknown setting lists the known ones.
    let job = serde_json::json!({"kind": "solve", "input": ROOTS, "settings": {"?": 0}});
    let refusal = server.post("/api/v1/runs", &job).problem(422, "expected one of");
    let mut known: Vec<_> = refusal["detail"].as_str().unwrap().split('`').skip(3).step_by(2).collect();
    known.sort_unstable();
    let described = api["components"]["schemas"]["Job"]["properties"]["settings"]["properties"].as_object().unwrap();
    assert_eq!(described.keys().collect::<Vec<_>>(), known);
}

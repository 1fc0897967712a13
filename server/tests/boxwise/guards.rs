//! What keeps a foreign page, or a stranger, from driving the server.

use std::collections::HashSet;
use std::process::Command;

use serde_json::json;

use crate::support::*;

#[test]
fn by_default_it_listens_on_loopback_and_stores_in_the_data_folder() {
    let folder = Folder::new();
    let server = Server::start(Command::new(BINARY).args(["--port", "0"]).env("XDG_DATA_HOME", folder.root()));
    let port: u16 = server.address.rsplit(':').next().unwrap().parse().unwrap();
    let sockets = std::fs::read_to_string(format!("/proc/{}/net/tcp", server.process())).unwrap();
    assert!(sockets.contains(&format!("0100007F:{port:04X} 00000000:0000")));
    assert!(folder.root().join("boxwise/boxwise.db").exists());
}

#[test]
fn only_its_own_names_are_answered() {
    let database = Database::sqlite();
    let server = database.serve(&["--allow-host", "Class.example:8080"]);
    let ask = |host| server.send("GET", "/healthz", &[("Host", host)], b"");
    for host in ["localhost", "LOCALHOST:7878", "127.0.0.1:1", "[::1]:7878", "class.example", "class.example:443"] {
        assert_eq!(ask(host).status, 200, "{host}");
    }
    for host in ["", "evil.example", "localhost.evil.example", "127.0.0.1.evil.example", "localhost:1@evil.example"] {
        ask(host).problem(403, "--allow-host");
    }
    server.send("GET", "/", &[("Host", "evil.example")], b"").problem(403, "Host");
}

#[test]
fn a_foreign_page_is_refused() {
    let database = Database::sqlite();
    let server = database.serve(&[]);
    let post = |header| server.send("POST", "/api/v1/runs", &[header], roots().to_string().as_bytes());
    let (own, longer) = (format!("http://{}", server.address), format!("http://{}.evil.example", server.address));
    assert_eq!(post(("Origin", &own)).header("access-control-allow-origin"), None);
    post(("Origin", &own)).json(202);
    for origin in ["https://evil.example", "null", "http://127.0.0.1:1", &longer, "http://\u{e9}"] {
        post(("Origin", origin)).problem(403, "Origin");
    }
    for media_type in ["", "text/plain", "application/x-www-form-urlencoded", "text/plain; application/json"] {
        post(("Content-Type", media_type)).problem(415, "application/json");
    }
}

#[test]
fn control_needs_the_run_s_own_token() {
    let database = Database::sqlite();
    let server = database.serve(&["--workers", "0"]);
    let (run, other) = (server.submit(&roots()), server.submit(&roots()));
    server.send("DELETE", &run.path(""), &[], b"").problem(401, "token");
    server.post(&run.path("/control"), &json!({"action": "pause"})).problem(401, "token");
    for token in [other.token, run.id.clone()] {
        let forged = Ticket { id: run.id.clone(), token };
        server.control(&forged, "pause").problem(403, "token");
        server.control(&forged, "cancel").problem(403, "token");
    }
    assert_eq!(server.status(&run)["state"], "queued");

    assert_eq!(server.terminate(), Some(0));
    let stored = std::fs::read(database.location()).unwrap();
    let has = |text: &str| stored.windows(text.len()).any(|bytes| bytes == text.as_bytes());
    assert!(has(&run.id) && !has(&run.token));
}

#[test]
fn ids_cannot_be_guessed_or_listed() {
    let database = Database::sqlite();
    let server = database.serve(&["--workers", "0"]);
    let secrets: Vec<_> = (0..8).map(|_| server.submit(&roots())).flat_map(|run| [run.id, run.token]).collect();
    for place in 0..21 {
        assert!(secrets.iter().map(|secret| secret.as_bytes()[place]).collect::<HashSet<_>>().len() > 3);
    }
    server.get("/api/v1/runs").problem(405, "method");
    server.get("/api/v1/links").problem(405, "method");
    for id in ["1", "AAAAAAAAAAAAAAAAAAAAAA", "%00", "%ff", "'%20OR%201=1--"] {
        server.get(&format!("/api/v1/runs/{id}")).problem(404, "no such");
    }
}

#[test]
fn every_response_carries_the_security_policy() {
    let database = Database::sqlite();
    let server = database.serve(&[]);
    for path in ["/", "/s/x", "/healthz", "/api/v1/limits", "/absent"] {
        let reply = server.get(path);
        let policy = reply.header("content-security-policy").unwrap();
        for rule in ["default-src 'self';", "script-src 'self' 'wasm-unsafe-eval';", "frame-ancestors 'none'"] {
            assert!(policy.contains(rule), "{policy}");
        }
        assert_eq!(reply.header("x-content-type-options"), Some("nosniff"));
        assert_eq!(reply.header("referrer-policy"), Some("same-origin"));
    }
}

#[test]
fn only_the_embedded_page_may_be_framed() {
    let database = Database::sqlite();
    let server = database.serve(&[]);
    let policy = |path| server.get(path).header("content-security-policy").unwrap().to_owned();
    for path in ["/embed.html", "/embed.html?theme=dark"] {
        assert_eq!(format!("{}; frame-ancestors 'none'", policy(path)), policy("/"));
    }
    for path in ["/index.html", "/embed", "/embed.html/", "/s/embed.html", "/?/embed.html", "/api/v1/links/embed.html"]
    {
        assert!(policy(path).ends_with("frame-ancestors 'none'"), "{path}");
    }
}

//! Files as people save them, on the command line and over the API. The core's tests try many more forms.

use serde_json::{Value, json};

use crate::support::*;

const BYTES: [(&str, &str); 1] = [("Content-Type", "application/octet-stream")];

/// The text as Notepad, PowerShell and an old Excel save it.
fn saved(text: &str) -> [Vec<u8>; 3] {
    let (text, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [marked.into(), utf16, text.chars().map(|c| u8::try_from(c).unwrap()).collect()]
}

fn answer(mut outcome: Value) -> Value {
    outcome.as_object_mut().unwrap().retain(|field, _| !["seconds", "warnings"].contains(&field.as_str()));
    outcome
}

#[test]
fn the_command_line_and_the_api_read_a_saved_file_as_the_clean_one() {
    let (folder, database) = (Folder::new(), Database::sqlite());
    let server = database.serve(&[]);
    let outcome = |reply: Reply| {
        let run = Ticket { id: reply.json(202)["id"].as_str().unwrap().into(), token: String::new() };
        answer(server.events(&run).finish())
    };
    for (kind, clean, text) in [
        ("solve", ROOTS, "// racine carrée\nvariables\tx in [-2,2];\n\nconstraints x²\u{a0}= 2; end\n"),
        ("bay", "0 0 0\n0 5 0\n1 4 0\n3 2 0", "Bahía 7;;\n0;0;0\n0;5,00;0\n;;\n1;4;0\n3;2;0\n;;\n"),
    ] {
        let solve = |bytes: &[u8]| answer(boxwise(&[kind, &folder.file("input", bytes), "--json"]).json());
        let expected = solve(clean.as_bytes());
        for bytes in saved(text) {
            assert_eq!(solve(&bytes), expected);
            assert_eq!(outcome(server.send("POST", &format!("/api/v1/runs?kind={kind}"), &BYTES, &bytes)), expected);
        }
        for bytes in saved(&json!({"kind": kind, "input": text}).to_string()) {
            assert_eq!(outcome(server.send("POST", "/api/v1/runs", &[], &bytes)), expected);
        }
    }
}

#[test]
fn a_posted_file_takes_its_name_and_settings_from_the_query() {
    let database = Database::sqlite();
    let server = database.serve(&["--workers", "0"]);
    let post = |query: &str, bytes: &[u8]| server.send("POST", &format!("/api/v1/runs?{query}"), &BYTES, bytes);
    let reply = post("kind=bay&name=a%0D%0AX-Name:+%3Cb%3E&settings=%7B%22height%22:4%7D", BAY.as_bytes());
    assert_eq!(reply.header("x-name"), None);
    let run = server.get(reply.header("location").unwrap());
    assert_eq!((run.header("x-name"), run.header("content-type")), (None, Some("application/json")));
    let job = json!({"kind": "bay", "input": BAY, "name": "a\r\nX-Name: <b>", "settings": {"height": 4}});
    assert_eq!(run.json(200)["job"], job);

    post("", BAY.as_bytes()).problem(422, "missing field `kind`");
    post("kind=bay&height=4", BAY.as_bytes()).problem(422, "unknown field `height`");
    post("kind=bay&settings=4", BAY.as_bytes()).problem(422, "in its settings");
    post("kind=bay", b"PK\x03\x04").problem(422, "save it as CSV");
    post("kind=bay", b"0;1.000\n1;2\n").problem(422, "separator of thousands");
    post("kind=solve", b"variables x[2000000];").problem(422, "limit");
}

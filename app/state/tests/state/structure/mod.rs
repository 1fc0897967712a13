//! The rules by which the page's sources and stylesheets keep its features apart.

mod imports;
mod styles;

use std::fs;
use std::path::{Path, PathBuf};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The text of each file under a folder, with its path within that folder.
fn files(folder: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        match entry.path().is_dir() {
            true => found.extend(files(&entry.path()).into_iter().map(|(rest, text)| (format!("{name}/{rest}"), text))),
            false => found.push((name, fs::read_to_string(entry.path()).unwrap())),
        }
    }
    found
}

fn sources() -> Vec<(String, String)> {
    files(&repository().join("app/src"))
}

/// The feature to which a source file belongs.
fn feature_of(path: &str) -> Option<&str> {
    Some(word(path.strip_prefix("features/")?)).filter(|&name| name != "mod")
}

/// The name with which a text starts.
fn word(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c)).unwrap_or(text.len())]
}

/// The rest of a text after each occurrence of a prefix.
fn after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    text.match_indices(prefix).map(move |(at, _)| &text[at + prefix.len()..])
}

//! The manual: its examples run, and its links lead somewhere. docs/contributing.md lists the kinds of code block.

mod pages;
mod settings;
mod shell;

use std::fs;
use std::process::Command;

use boxwise_core::{Job, Kind, Run};
use serde_json::{Value, json};

use crate::support::{Folder, repository};
use pages::{Block, Page};

fn fault(page: &Page, block: &Block) -> Option<String> {
    match block.kind.as_str() {
        "minibex" | "bay" => {
            let job = json!({"kind": Kind::guess(&block.text), "input": block.text});
            let refusal = Run::new(&serde_json::from_value::<Job>(job).unwrap()).err()?;
            Some(format!("{}, in\n{}", refusal.message, block.text))
        }
        "rust" if block.file.is_some() => {
            let source = fs::read_to_string(repository().join(block.file.as_ref()?)).unwrap_or_default();
            let lines: Vec<_> = source.lines().map(str::trim).collect();
            let is_quoted = block.text.lines().map(str::trim).all(|line| line == "// ..." || lines.contains(&line));
            (!is_quoted).then(|| format!("this is not in its file:\n{}", block.text))
        }
        "json" => serde_json::from_str::<Value>(&block.text).err().map(|error| format!("{error}, in\n{}", block.text)),
        // Those of docs/library.md are doctests of the core, and no other page may have any.
        "rust" if page.name == "docs/library.md" => None,
        "console" | "html" | "nginx" | "python" | "sh" | "text" | "toml" => None,
        kind => Some(format!("a block of the unknown kind '{kind}':\n{}", block.text)),
    }
}

fn faults(page: &Page) -> Vec<String> {
    let folder = Folder::new();
    assert!(
        Command::new("cp").arg("-R").arg(repository().join("assets")).arg(folder.root()).status().unwrap().success()
    );
    for block in page.blocks.iter().filter(|block| block.kind != "rust") {
        if let Some(name) = &block.file {
            folder.file(name, &block.text);
        }
    }
    let consoles = page.blocks.iter().filter(|block| block.kind == "console");
    let examples: Vec<_> = consoles.flat_map(|block| shell::examples(&block.text)).collect();
    let mut faults = shell::disagreements(&examples, &folder);
    faults.extend(page.blocks.iter().filter_map(|block| fault(page, block)));
    if page.prose.contains("\n\n    ") {
        faults.push("an indented code block, which no test reads".into());
    }
    faults.into_iter().map(|fault| format!("{}: {fault}\n", page.name)).collect()
}

#[test]
fn the_examples_do_what_the_manual_says() {
    let faults: String = pages::all().iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn links_lead_somewhere_and_the_readme_has_one_to_each_page() {
    let pages = pages::all();
    let mut broken = Vec::new();
    for page in &pages {
        for link in page.links() {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let path = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_anchor =
                |other: &Page| other.path.canonicalize().ok() == path.canonicalize().ok() && other.has_anchor(anchor);
            if !path.exists() || !(anchor.is_empty() || pages.iter().any(has_anchor)) {
                broken.push(format!("{} to {link}", page.name));
            }
        }
    }
    let listed = pages[0].links();
    broken.extend(
        pages[1..].iter().filter(|page| !listed.contains(&&*page.name)).map(|page| format!("none to {}", page.name)),
    );
    assert!(broken.is_empty(), "{broken:#?}");
}

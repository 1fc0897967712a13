//! The manual's pages, with their code blocks, links and headings.

use std::fs;
use std::path::PathBuf;

use crate::support::repository;

pub struct Page {
    /// From the repository's root.
    pub name: String,
    pub path: PathBuf,
    /// All but the code blocks.
    pub prose: String,
    pub blocks: Vec<Block>,
}

/// What stands between two fences. The first fence gives the kind, and perhaps a file's name.
pub struct Block {
    pub kind: String,
    pub file: Option<String>,
    pub text: String,
}

/// The README, then the pages of `docs`.
pub fn all() -> Vec<Page> {
    let files = fs::read_dir(repository().join("docs")).unwrap();
    let mut names: Vec<_> = files.map(|file| format!("docs/{}", file.unwrap().file_name().display())).collect();
    names.retain(|name| name.ends_with(".md"));
    names.push("README.md".into());
    names.sort();
    names.into_iter().map(Page::read).collect()
}

impl Page {
    fn read(name: String) -> Self {
        let path = repository().join(&name);
        let (mut prose, mut blocks, mut open) = (String::new(), Vec::new(), None::<Block>);
        for line in fs::read_to_string(&path).unwrap().lines() {
            match (line.strip_prefix("```"), &mut open) {
                (Some(_), Some(_)) => blocks.extend(open.take()),
                (Some(fence), None) => {
                    let mut words = fence.split_whitespace().map(String::from);
                    let kind = words.next().unwrap_or_default();
                    open = Some(Block { kind, file: words.next(), text: String::new() });
                }
                (None, Some(block)) => block.text += &format!("{line}\n"),
                (None, None) => prose += &format!("{line}\n"),
            }
        }
        assert!(open.is_none(), "{name}: a code block is not closed");
        Self { name, path, prose, blocks }
    }

    /// Where its links and pictures lead, other sites apart.
    pub fn links(&self) -> Vec<&str> {
        let outside_code = self.prose.split('`').step_by(2);
        let targets = outside_code.flat_map(|text| text.split("](").skip(1)).filter_map(|rest| rest.split(')').next());
        targets.filter(|target| !target.contains("://")).collect()
    }

    pub fn has_anchor(&self, anchor: &str) -> bool {
        let headings = self.prose.lines().filter(|line| line.starts_with('#'));
        headings.map(|heading| heading.trim_start_matches(['#', ' ']).to_lowercase()).any(|heading| {
            heading.replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "") == anchor
        })
    }
}

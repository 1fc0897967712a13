//! The manual's tables of settings and of JSON follow from the table of kinds.

use boxwise_core::kind::{Description, Setting};
use boxwise_core::table::KINDS;

use crate::support::repository;

fn page() -> String {
    std::fs::read_to_string(repository().join("docs/cli.md")).unwrap()
}

fn commands(kinds: &[&Description]) -> String {
    let names: Vec<_> = kinds.iter().map(|kind| format!("`{}`", kind.name)).collect();
    if kinds.len() == KINDS.len() { "all".into() } else { names.join(", ") }
}

/// The first kind's default, then those of the kinds that differ from it.
fn defaults(setting: &Setting, kinds: &[&Description]) -> String {
    let usual = kinds[0].default_of(setting);
    let others = kinds.iter().filter(|kind| kind.default_of(setting) != usual);
    let others = others.map(|kind| format!("`{}`: {}", kind.name, kind.default_of(setting).unwrap_or("none")));
    usual.map(String::from).into_iter().chain(others).collect::<Vec<_>>().join("; ")
}

fn table_of_settings() -> String {
    let mut rows = vec!["| Command | Flag | Default | Meaning |".to_owned(), "|---|---|---|---|".to_owned()];
    for setting in KINDS.iter().flat_map(|kind| kind.each_setting()).flat_map(Setting::flags) {
        let is_same = |other: &Setting| (other.name, other.help) == (setting.name, setting.help);
        let kinds = KINDS.into_iter().filter(|kind| kind.each_setting().flat_map(Setting::flags).any(is_same));
        let kinds: Vec<_> = kinds.collect();
        let short = setting.short.map(|letter| format!("`-{letter}`, ")).unwrap_or_default();
        let flag = format!("--{} {}", setting.flag(), setting.placeholder);
        let (commands, defaults) = (commands(&kinds), defaults(setting, &kinds));
        let row = format!("| {commands} | {short}`{}` | {defaults} | {} |", flag.trim_end(), setting.help);
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    rows.join("\n").replace("|  |", "| |") + "\n\n"
}

#[test]
fn the_table_of_settings_is_as_they_are_declared() {
    let expected = table_of_settings();
    assert!(page().contains(&expected), "the table in docs/cli.md should be:\n\n{expected}");
}

#[test]
fn each_kind_has_its_row_of_json_and_its_line_of_usage() {
    let page = page();
    let json = &page[page.find("\n## JSON").unwrap()..];
    for name in KINDS.map(|kind| kind.name) {
        assert!(json.contains(&format!("\n| `{name}` |")) && page.contains(&format!("\nboxwise {name} ")), "{name}");
    }
}

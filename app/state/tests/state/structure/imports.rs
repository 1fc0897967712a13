//! Imports point down, and only the shell's table names a feature.

use super::{after, feature_of, sources, word};

/// From the bottom up.
const LAYERS: [&str; 5] = ["platform", "widgets", "workbench", "features", "shell"];
/// The features that show an interval search too, and so may import `search`.
const BUILT_ON_SEARCH: [&str; 3] = ["front", "hand", "inside"];

/// The paths from the crate's root that a file names and may not.
fn forbidden<'a>(path: &str, source: &'a str) -> Vec<&'a str> {
    let level = |name: &str| LAYERS.iter().position(|&layer| layer == name);
    let own = level(word(path)).unwrap_or(LAYERS.len());
    let is_allowed = |target: &str| match (target.strip_prefix("features::"), feature_of(path)) {
        (Some(other), Some(feature)) => {
            word(other) == feature || (word(other) == "search" && BUILT_ON_SEARCH.contains(&feature))
        }
        (Some(_), None) => path == "shell/table.rs",
        (None, _) => word(target) != "features" && level(word(target)).is_some_and(|level| level <= own),
    };
    // Enough `super`s lead out of the file's own feature or layer, past the check on `crate`.
    let depth = path.matches('/').count() - usize::from(path.ends_with("/mod.rs"));
    let way_out = "super::".repeat(depth + usize::from(feature_of(path).is_none()));
    let escapes = source.match_indices(&way_out).map(|(at, _)| &source[at..]);
    let all = after(source, "crate::").filter(|target| !is_allowed(target)).chain(escapes);
    all.map(|target| target.split([';', '(', '\n']).next().unwrap_or(target)).collect()
}

#[test]
fn every_import_of_the_page_points_down() {
    let sources = sources();
    assert!(LAYERS.iter().all(|layer| sources.iter().any(|(path, _)| word(path) == *layer)));
    for (path, source) in sources.iter().filter(|(path, _)| path != "lib.rs") {
        assert!(LAYERS.contains(&word(path)), "{path} is in no layer");
        assert_eq!(forbidden(path, source), [""; 0], "in {path}");
    }
}

#[test]
fn an_import_upwards_or_sideways_is_found() {
    let is_found = |path, source| !forbidden(path, source).is_empty();
    assert!(is_found("widgets/plot.rs", "use crate::workbench::Workbench;"));
    assert!(is_found("widgets/plot.rs", "use super::super::workbench::Workbench;"));
    assert!(is_found("features/bay/yard.rs", "use crate::features::search::tree;"));
    assert!(is_found("features/bay/mod.rs", "use super::search::tree;"));
    assert!(is_found("shell/home.rs", "crate::features::labs::shelf()"));
    assert!(!is_found("features/front/side.rs", "use super::state; use crate::features::search::tree;"));
}

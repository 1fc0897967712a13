//! No rule of one feature can reach another feature's elements by accident.
//!
//! A stylesheet that is named after a feature belongs to it, and the others are shared. A *hook* is a class or a
//! `data-` attribute. A feature *owns* the hooks in its sheet that are neither shared nor owned by one of its guests.
//! Each of its selectors must require a hook that it owns, and no other feature may own or set that hook.

use std::collections::{BTreeMap, BTreeSet};

use super::{after, feature_of, files, repository, sources, word};

/// The presentation and embed modes, which have a sheet of their own but no folder among the features.
const MODES: &str = "present";
/// The features that lay out or hide the parts of others, with those guests. Each guest is listed before its hosts.
const GUESTS: [(&str, &[&str]); 6] = [
    ("front", &["search"]),
    ("hand", &["search", "inside"]),
    ("compare", &["search", "front", "bay"]),
    ("help", &["compare", "labs"]),
    ("lesson", &["search", "inside", "front", "bay"]),
    (MODES, &["search", "inside", "front", "bay", "hand", "labs", "lesson"]),
];

type Hooks = BTreeSet<String>;

/// Splits a text at the commas that are outside parentheses.
fn alternatives(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    list.split(is_separator).map(str::trim).collect()
}

/// Every selector of a sheet. A nested one has those around it put in front.
fn selectors(sheet: &str) -> Vec<String> {
    let code: String = sheet.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect();
    // For each open block, the selectors in force; none among the steps of an animation.
    let (mut open, mut all) = (vec![Some(vec![String::new()])], Vec::new());
    for piece in code.split_inclusive(['{', '}', ';']) {
        if let Some(head) = piece.strip_suffix('{').map(str::trim) {
            let outer = open.last().unwrap().clone().filter(|_| !head.starts_with("@keyframes"));
            if head.starts_with('@') {
                open.push(outer);
                continue;
            }
            let nest = |outer: &String| Vec::from_iter(alternatives(head).iter().map(|own| format!("{outer} {own}")));
            let own = outer.map(|outer| outer.iter().flat_map(nest).collect::<Vec<_>>());
            all.extend(own.iter().flatten().map(|selector| selector.trim().to_owned()));
            open.push(own);
        } else if piece.ends_with('}') {
            open.pop();
        }
    }
    all
}

fn hooks(selector: &str) -> Hooks {
    let attributes = after(selector, "[data-").map(|rest| format!("data-{}", word(rest)));
    after(selector, ".").map(|rest| word(rest).to_owned()).chain(attributes).collect()
}

/// Whether a selector matches only where one of some hooks is set.
fn requires(selector: &str, wanted: &Hooks) -> bool {
    let Some((before, rest)) = selector.split_once('(') else { return !hooks(selector).is_disjoint(wanted) };
    let mut depth = 1;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    let (inner, rest) = rest.split_once(closes).unwrap();
    let is_within = !before.ends_with(":not") && alternatives(inner).iter().all(|each| requires(each, wanted));
    requires(before, wanted) || is_within || requires(rest, wanted)
}

/// The hooks that a source file sets, in the ways that the page writes them.
fn hooks_set(source: &str) -> Hooks {
    let calls = after(source, "panel(").filter_map(|rest| rest.trim_start().strip_prefix('"'));
    let lists = ["class=\"", ".class(\"", "class: \""].into_iter().flat_map(|way| after(source, way)).chain(calls);
    let classes =
        lists.flat_map(|rest| rest.split('"').next().unwrap().split(' ')).chain(after(source, " class:").map(word));
    classes.map(str::to_owned).chain(after(source, " data-").map(|rest| format!("data-{}", word(rest)))).collect()
}

/// What breaks the rules, given each sheet by its name, and the hooks that each feature's markup sets. The markup that
/// belongs to no feature is under the empty name.
fn faults(sheets: &BTreeMap<String, String>, markup: &BTreeMap<String, Hooks>) -> Vec<String> {
    let named = |sheet: &str| selectors(sheet).iter().flat_map(|selector| hooks(selector)).collect::<Hooks>();
    let (mut features, shared): (Vec<_>, Vec<_>) =
        sheets.iter().partition(|(name, _)| markup.contains_key(*name) || *name == MODES);
    let shared: Hooks = shared.iter().flat_map(|(_, sheet)| named(sheet)).collect();
    let (mut owners, mut faults) = (BTreeMap::<String, &str>::new(), Vec::new());

    features.sort_by_key(|(name, _)| GUESTS.iter().position(|(host, _)| host == name));
    for (feature, sheet) in features {
        let guests = GUESTS.iter().find(|(host, _)| host == feature).map_or(&[][..], |(_, guests)| guests);
        let mut own = &named(sheet) - &shared;
        own.retain(|hook| !owners.get(hook).is_some_and(|owner| guests.contains(owner)));
        // The colours of figures are custom properties of the root, whose names are hooks of a sort too.
        let (roots, rules): (Vec<_>, Vec<_>) =
            selectors(sheet).into_iter().partition(|it| it == ":root" || it == ":root[data-theme=\"dark\"]");
        if !roots.is_empty() {
            let declared = after(sheet, ":root {").flat_map(|block| block.split('}').next().unwrap().split(';'));
            own.extend(declared.map(|declaration| word(declaration.trim()).to_owned()).filter(|name| !name.is_empty()));
        }
        let loose = rules.into_iter().filter(|selector| !requires(selector, &own));
        faults.extend(loose.map(|selector| format!("{feature}.css: `{selector}` requires no class of its own")));
        for hook in own {
            let taken = owners.insert(hook.clone(), feature);
            faults.extend(taken.map(|other| format!("`{hook}` is styled by both {other} and {feature}")));
        }
    }
    for (feature, set) in markup.iter().filter(|(feature, _)| !feature.is_empty()) {
        for hook in set {
            match owners.get(hook) {
                Some(owner) if owner != feature => faults.push(format!("{feature} sets `{hook}`, which is {owner}'s")),
                None if shared.contains(hook) && markup.values().filter(|set| set.contains(hook)).count() == 1 => {
                    faults.push(format!("only {feature} sets `{hook}`, but a shared sheet styles it"));
                }
                _ => {}
            }
        }
    }
    faults
}

#[test]
fn the_styles_of_two_features_cannot_collide() {
    let sheets = files(&repository().join("style")).into_iter().map(|(name, sheet)| (word(&name).to_owned(), sheet));
    let mut markup = BTreeMap::<String, Hooks>::new();
    for (path, source) in sources() {
        markup.entry(feature_of(&path).unwrap_or_default().to_owned()).or_default().extend(hooks_set(&source));
    }
    assert!(markup["bay"].contains("yard") && markup["search"].contains("tree") && markup[""].contains("in-lesson"));
    assert_eq!(faults(&sheets.collect(), &markup), [""; 0]);
}

#[test]
fn each_way_to_collide_is_found() {
    let faults = |bay_sheet: &str, bay_source: &str| {
        let sheets = [
            ("controls", ".panel { a: b; }"),
            ("labs", ":root { --ink: red; } .lab .grid { a: b; }"),
            ("bay", bay_sheet),
        ];
        let markup = [("", "class=\"panel\""), ("labs", "class=\"lab grid\""), ("bay", bay_source)];
        let sheets = sheets.map(|(name, sheet)| (name.to_owned(), sheet.to_owned()));
        faults(&sheets.into(), &markup.map(|(name, source)| (name.to_owned(), hooks_set(source))).into()).concat()
    };
    let sound = "/* .lab */ @media (x) { .yard { .panel, td { a: b; } } } @keyframes k { to { a: b; } }";
    assert_eq!(faults(sound, "panel(\"yard\", title)"), "");
    for loose in [".yard, td {}", ".panel:not(.yard) {}", ":is(.yard, .panel) td {}", "@media (x) { .panel {} }"] {
        assert!(faults(loose, "").contains("requires no class of its own"), "{loose}");
    }
    assert!(faults(".yard .grid {}", "").contains("`grid` is styled by both"));
    assert!(faults(":root { --ink: blue; }", "").contains("`--ink` is styled by both"));
    assert!(faults("", "<p class:grid=is_grid>").contains("bay sets `grid`"));
}

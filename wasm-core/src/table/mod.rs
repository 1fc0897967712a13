//! The kinds of problem that Boxwise has. Drivers know them through this table alone.
//!
//! Whatever a program names is linked into it, and the page must stay small. So the page names [`KINDS`] and its
//! worker [`starter`], which are drawn from [`TABLE`] at compile time and leave the rest behind.

mod bays;
mod models;
mod schema;
mod typed;

use crate::kind::{Description, Entry, Start};
use crate::{Kind, Run, entry};

/// A line for each kind, from the most general to the most particular: of the kinds that recognise a text, the last
/// one gets it.
pub const TABLE: &[Entry] = &[
    entry!(models::SOLVE, Run, typed::start_search),
    entry!(models::OPTIMIZE, Run, typed::start_search),
    entry!(models::PARETO, Run, typed::start_front),
    entry!(bays::BAY, Run, typed::start_bay),
];

/// Each kind's description, without its solver.
pub const KINDS: [&Description; TABLE.len()] = {
    let (mut kinds, mut line) = ([TABLE[0].description; TABLE.len()], 0);
    while line < TABLE.len() {
        kinds[line] = TABLE[line].description;
        line += 1;
    }
    kinds
};

/// Each kind's name and its way to start in the browser, without its description, words and checkpoints.
const STARTERS: [(&str, Start); TABLE.len()] = {
    let (mut starters, mut line) = ([("", TABLE[0].start_live); TABLE.len()], 0);
    while line < TABLE.len() {
        starters[line] = (TABLE[line].description.name, TABLE[line].start_live);
        line += 1;
    }
    starters
};

/// How the browser starts the kind of this name. In a `const` block, it links that kind's solver alone.
pub const fn starter(kind: &str) -> Option<Start> {
    let mut line = 0;
    while line < STARTERS.len() {
        if is_equal(STARTERS[line].0.as_bytes(), kind.as_bytes()) {
            return Some(STARTERS[line].1);
        }
        line += 1;
    }
    None
}

/// `==` is not yet allowed on texts at compile time.
const fn is_equal(a: &[u8], b: &[u8]) -> bool {
    match (a, b) {
        ([], []) => true,
        ([first, a @ ..], [second, b @ ..]) => *first == *second && is_equal(a, b),
        _ => false,
    }
}

/// The kind that a text most likely is. It may be broken or half typed.
pub fn recognise(text: &str) -> &'static Description {
    KINDS.into_iter().rfind(|kind| (kind.recognises)(text)).unwrap_or(KINDS[0])
}

impl Kind {
    /// Its line of the table, without the solver.
    #[doc(hidden)]
    pub fn description(self) -> &'static Description {
        KINDS.into_iter().find(|kind| kind.name == self.name()).expect("every typed kind is in the table")
    }
}

#[cfg(test)]
mod tests {
    use std::mem::discriminant;

    use super::*;
    use crate::kind::{Setting, Table};

    /// `bench` takes the flags of all kinds at once, and reads each once.
    #[test]
    fn kinds_agree_on_the_flags_that_they_share() {
        let flags: Vec<&Setting> = KINDS.iter().flat_map(|kind| kind.each_setting()).flat_map(Setting::flags).collect();
        for (a, b) in flags.iter().flat_map(|a| flags.iter().map(move |b| (a, b))) {
            if a.name == b.name {
                assert!(discriminant(&a.form) == discriminant(&b.form) && a.short == b.short, "{}", a.name);
            } else {
                assert!(a.short.is_none() || a.short != b.short, "{} and {}", a.name, b.name);
            }
        }
    }

    #[test]
    fn a_description_speaks_only_of_its_own_settings() {
        for kind in KINDS {
            let named = kind.words.defaults.iter().chain(kind.words.unused).map(|&(name, _)| name);
            for name in named.chain(kind.each_setting().filter_map(|setting| setting.overrides)) {
                assert!(kind.each_setting().any(|setting| setting.name == name), "{name} of {}", kind.name);
            }
        }
    }

    #[test]
    fn each_typed_kind_is_found_by_its_name_and_by_its_input() {
        let inputs = ["variables x;", "variables x; minimize x;", "variables x; minimize x; maximize x;", "0 0\n2 1"];
        for (kind, input) in Kind::ALL.into_iter().zip(inputs) {
            assert_eq!(serde_json::json!(kind), kind.description().name);
            assert_eq!((recognise(input).name, Table(TABLE).recognise(input).name()), (kind.name(), kind.name()));
            assert!(starter(kind.name()).is_some() && starter(&kind.name()[1..]).is_none());
        }
    }

    #[test]
    fn a_bay_s_default_memory_is_its_solver_s() {
        assert_eq!(bays::BAY.default_megabytes, Some(crate::bay::Options::default().megabytes));
    }
}

//! The three questions that are asked of a model.

use crate::kind::{Declared, Description, Words};
use crate::{Interval, Kind, Progress, Settings, words};

const EXTENSIONS: &[&str] = &["bch", "mbx", "nl"];

/// What the three have in common.
const WORDS: Words = Words {
    about: "",
    input: "a model, in Minibex or AMPL's .nl format",
    problem: "model",
    list_all: None,
    has_operators: true,
    defaults: &[("max_memory", "2048")],
    unused: &[],
    progress: |_| String::new(),
};

pub const SOLVE: Description = Description {
    name: Kind::Solve.name(),
    extensions: EXTENSIONS,
    recognises: |text| Kind::guess(text) == Kind::Solve,
    settings: Settings::GROUPS,
    default_megabytes: None,
    words: Words {
        about: "Enclose every solution of a system",
        list_all: Some("List every box, however many there are"),
        // A system has no cost to bound, or to order its nodes by.
        unused: &[
            ("select", "a system, which is searched depth first, or with --bfs breadth first"),
            ("bounders", "a system"),
        ],
        progress: |Progress { open, found, .. }| format!("{open} open, {} kept", words::count(found, "box", "boxes")),
        ..WORDS
    },
};

pub const OPTIMIZE: Description = Description {
    name: Kind::Optimize.name(),
    recognises: |text| Kind::guess(text) == Kind::Optimize,
    words: Words {
        about: "Enclose the global optimum of a model",
        progress: |Progress { open, lower, upper, .. }| {
            format!("{open} open, optimum in {:.8}", Interval::new(lower, upper))
        },
        ..WORDS
    },
    ..SOLVE
};

pub const PARETO: Description = Description {
    name: Kind::Pareto.name(),
    recognises: |text| Kind::guess(text) == Kind::Pareto,
    words: Words {
        about: "Enclose the best trade-offs between a model's objectives",
        list_all: Some("List every point of the front, however many there are"),
        has_operators: false,
        progress: |Progress { open, upper, .. }| format!("{open} open, gap at most {}", words::front::gap(upper)),
        ..WORDS
    },
    ..SOLVE
};

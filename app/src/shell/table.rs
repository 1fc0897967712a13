//! The table of features. No other file of the shell or the workbench names a feature's code.

use boxwise_core::Kind;
use boxwise_state::help::Topic;

use crate::features::{bay, compare, front, hand, help, inside, labs, lesson, search};
use crate::workbench::feature::{Features, KindEntry, KindViews, Lazy};

/// The table.
pub static FEATURES: Features = Features {
    kind,
    inside: Lazy::new(|| Box::pin(async { Some(&inside::PANEL) })),
    compare: Lazy::new(|| Box::pin(async { Some(&compare::PAGE) })),
    hand: Lazy::new(|| Box::pin(async { Some(&hand::PAGE) })),
    lessons: Lazy::new(|| Box::pin(async { Some(&lesson::LESSONS) })),
    labs: Lazy::new(|| Box::pin(async { Some(&labs::LABS) })),
    help: Lazy::new(|| Box::pin(async { Some(&help::DRAWER) })),
};

static SEARCH: Lazy<KindViews> = Lazy::new(|| Box::pin(async { Some(&search::VIEWS) }));
static FRONT: Lazy<KindViews> = Lazy::new(|| Box::pin(async { Some(&front::VIEWS) }));
static BAY: Lazy<KindViews> = Lazy::new(|| Box::pin(async { Some(&bay::VIEWS) }));

fn kind(kind: Kind) -> &'static KindEntry {
    match kind {
        Kind::Solve | Kind::Optimize => &MODELS,
        Kind::Pareto => &TRADE_OFFS,
        Kind::Bay => &BAYS,
    }
}

static MODELS: KindEntry = KindEntry {
    input: "Model",
    is_model: true,
    extension: ".mbx",
    help: Topic::Models,
    step: "node",
    max_play_seconds: 30.0,
    can_take_over: true,
    views: &SEARCH,
};

static TRADE_OFFS: KindEntry = KindEntry { can_take_over: false, views: &FRONT, ..MODELS };

static BAYS: KindEntry = KindEntry {
    input: "Bay file",
    is_model: false,
    extension: ".txt",
    help: Topic::Bays,
    step: "move",
    // The crane takes longer to follow than a cut.
    max_play_seconds: 60.0,
    can_take_over: false,
    views: &BAY,
};

/// The home page's ways to start afresh: a button's label, the job's kind, and a file of `assets/examples`.
pub const STARTERS: &[(&str, Kind, &str)] = &[
    ("New system", Kind::Solve, "new-system.mbx"),
    ("New optimisation", Kind::Optimize, "new-optimisation.mbx"),
    ("New trade-off", Kind::Pareto, "new-trade-off.mbx"),
    ("New bay", Kind::Bay, "new-bay.txt"),
];

//! The table of features. No other file of the shell or the workbench names a feature's code.

use boxwise_core::Kind;
use boxwise_state::help::Topic;
use leptos::prelude::{AnyView, Signal};
use web_sys::Element;

use crate::features::{bay, compare, front, gallery, hand, help, inside, labs, lesson, search};
use crate::workbench::feature::{Features, JobPage, KindEntry, KindViews, Labs, Lazy, Lessons, Part, Pending};

/// A feature's entry points, whose code a release keeps in a part of the download with this name.
macro_rules! apart {
    ($part:ident: $type:ty = $entry:path) => {
        Lazy::new(|| Box::pin(boxwise_lazy::lazy!($part, &'static $type, &$entry)))
    };
}

/// The table.
pub static FEATURES: Features = Features {
    kind,
    inside: apart!(inside: Part = inside::PANEL),
    compare: apart!(compare: JobPage = compare::PAGE),
    hand: apart!(hand: JobPage = hand::PAGE),
    lessons: apart!(lesson: Lessons = lesson::LESSONS),
    labs: apart!(labs: Labs = labs::LABS),
    help: apart!(help: fn(Signal<Topic>) -> AnyView = help::DRAWER),
    gallery: apart!(gallery: fn(Element) -> Pending<()> = gallery::REDRAW),
};

/// In the main module: most visits need it, and so do most other features.
static SEARCH: Lazy<KindViews> = Lazy::new(|| Box::pin(async { Some(&search::VIEWS) }));
static FRONT: Lazy<KindViews> = apart!(front: KindViews = front::VIEWS);
static BAY: Lazy<KindViews> = apart!(bay: KindViews = bay::VIEWS);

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

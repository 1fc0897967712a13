//! The stage of systems and optimisations: the search tree, the boxes and the inspector.

mod boxes;
mod inside;
mod inspector;
mod sapling;
mod settings;
mod solutions;
mod tree;

pub use boxes::boxes;
use boxwise_core::model::parse;
use boxwise_core::{Answer, Job, Outcome};
use boxwise_state::editor::Check;
use boxwise_state::examples::Example;
use boxwise_state::figure::{Figure, Point};
use boxwise_state::search::{Curves, Layout, Plane, Scene, TreeChart, report, track, words};
use boxwise_state::{Moment, Recording, Selection, Words};
pub use inside::inside;
pub use inspector::{inspector, report_panel};
use leptos::prelude::*;
pub use sapling::sapling;
pub use settings::{one, several};
pub use solutions::solutions;
pub use tree::{titled_tree, tree};

use crate::bench::Bench;
use crate::stage::Stage;
use crate::views::track::track_chart;

/// What an interval search puts into the workbench.
pub const STAGE: Stage = Stage {
    input: "Model",
    extension: ".mbx",
    step: "node",
    check: Check::of_model,
    settings: settings::settings,
    panels: |bench| vec![tree::tree(bench), boxes::boxes(bench)].into_any(),
    inspector: |bench| vec![inspector::inspector(bench), solutions::solutions(bench)].into_any(),
    track: |bench| track_chart(bench, |bench, columns| with_scene(bench, |scene| track(scene, columns))),
    length: |bench| bench.recording.read().search.length(),
    // A small search plays slowly enough to follow each cut, and a large one in half a minute.
    pace: |length| (length as f64 / 30.0).max(1.0),
    words: answer_in_words,
    progress,
    table: |outcome| if let Answer::Solve(solutions) = &outcome.answer { Some(report::csv(solutions)) } else { None },
    thumbnail,
};

/// Reads the search as it is to be shown now.
pub fn with_scene<T>(bench: Bench, read: impl FnOnce(&Scene) -> T) -> T {
    with_scene_at(bench, bench.moment(), bench.selection.get(), read)
}

/// Reads the whole run, for a view that need not follow the timeline or the selection.
fn with_run<T>(bench: Bench, read: impl FnOnce(&Scene) -> T) -> T {
    with_scene_at(bench, Moment::new(None, bench.length()), None, read)
}

fn with_scene_at<T>(bench: Bench, moment: Moment, selection: Option<Selection>, read: impl FnOnce(&Scene) -> T) -> T {
    let (model, recording) = (bench.model.read(), bench.recording.read());
    bench.with_outcome(|outcome| {
        read(&Scene { tree: &recording.search, outcome, model: model.as_ref(), moment, selection })
    })
}

fn answer_in_words(bench: Bench, outcome: &Outcome) -> Option<Words> {
    let model = bench.model.read();
    if let Answer::Solve(solutions) = &outcome.answer {
        return Some(words::solutions(solutions, model.as_ref()?));
    }
    let Answer::Optimize(optimum) = &outcome.answer else { return None };
    Some(words::optimum(optimum, model.as_ref()?, &bench.subject.read().settings))
}

fn progress(bench: Bench) -> Option<(u64, String)> {
    let totals = bench.recording.read().search.history.last()?.totals;
    Some((totals.nodes, words::progress(&totals, bench.model.read().as_ref()?)))
}

/// The boxes of a model with one or two variables, or else its tree.
fn thumbnail(example: &Example, job: &Job, recording: &Recording, size: Point) -> Figure {
    let Ok(model) = parse(&job.input) else { return Figure::default() };
    let (tree, outcome) = (&recording.search, recording.outcome.as_ref());
    let scene = Scene { tree, outcome, model: Some(&model), moment: Moment::new(None, tree.length()), selection: None };
    if scene.dimension() <= 2 {
        let plane = Plane::new(&scene, &example.view().boxes, size, false);
        plane.figure(&Curves::trace(&model, plane.axes, plane.frame)).inert()
    } else {
        TreeChart::new(&scene, &Layout::of(tree), size, None).figure().inert()
    }
}

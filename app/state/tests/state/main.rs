//! The page's state, tested on the traces of real runs.

mod bay;
mod compare;
mod editor;
mod examples;
mod exports;
mod figures;
mod folding;
mod front;
mod hand;
mod help;
mod inside;
mod labs;
mod lessons;
mod operators;
mod parsed;
mod run;
mod scale;
mod stored;
mod structure;
mod viewport;
mod words;

use boxwise_core::model::{Model, parse};
use boxwise_core::question::{self, ReadModel};
use boxwise_core::{Job, Kind, Run, Settings, Update};
use boxwise_state::search::{ParsedInput, Scene};
use boxwise_state::{Moment, Recording, Selection};

const CIRCLES: &str = include_str!("../../../../assets/examples/two-circles.mbx");
const WAVE: &str = include_str!("../../../../assets/examples/wave-and-ellipse.mbx");
const CAMEL: &str = include_str!("../../../../assets/examples/camel.mbx");

fn job(input: &str, contractors: &[&str]) -> Job {
    let contractors = (!contractors.is_empty()).then(|| contractors.iter().map(|&name| name.to_owned()).collect());
    Job {
        kind: Kind::guess(input),
        input: input.into(),
        name: None,
        settings: Settings { contractors, ..Settings::default() },
    }
}

/// Has a job's input parsed as the page does, through the worker's JSON.
fn parsed(job: &Job) -> ParsedInput {
    let reply = question::reply::<ReadModel>(&serde_json::to_string(&ParsedInput::question(job)).unwrap());
    ParsedInput::new(serde_json::from_str(&reply).unwrap())
}

/// Runs a job as a driver would, and folds its updates.
fn record(job: &Job) -> Recording {
    let (mut run, mut recording) = (Run::traced(job).unwrap(), Recording::starting());
    while !run.is_finished() {
        let mut events = Vec::new();
        run.step(7, &mut events);
        recording.fold(Update::Events { seconds: 0.0, events });
    }
    recording.fold(Update::Finished(run.outcome(0.0)));
    recording
}

struct Solved {
    model: Model,
    recording: Recording,
}

impl Solved {
    fn new(job: &Job) -> Self {
        Self { model: parse(&job.input).unwrap(), recording: record(job) }
    }

    fn scene(&self, cursor: Option<f64>, selection: Option<Selection>) -> Scene<'_> {
        let (tree, outcome) = (&self.recording.search, self.recording.outcome.as_ref());
        Scene { tree, outcome, model: Some(&self.model), moment: Moment::new(cursor, tree.length()), selection }
    }
}

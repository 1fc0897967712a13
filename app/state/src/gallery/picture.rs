//! A card's picture: the main figure of the page that the card opens, without its axes.

use boxwise_core::model::parse;
use boxwise_core::search::pareto::Objectives;
use boxwise_core::{Answer, Job};

use super::{Host, svg};
use crate::figure::{Figure, Point};
use crate::labs::{Study, Trial};
use crate::search::{BoxesView, Curves, Layout, Plane, TreeChart};
use crate::stored::Lab;
use crate::viewport::Frame;
use crate::{Moment, Recording, bay, front, search};

/// The picture over an example's or a lab's title, at about the size that `style/home.css` gives it.
pub const WIDE: Point = [224.0, 140.0];
/// The picture beside a lesson's title.
pub const SMALL: Point = [96.0, 84.0];
/// A longer run is pictured as it stands after this many nodes, which is more than such a picture can tell apart.
const MAX_NODES: u64 = 4000;

/// What a picture shows.
pub enum Subject {
    Run { job: Box<Job>, equal_scales: bool, size: Point },
    Lab(Lab),
}

impl Subject {
    /// A text that differs between any two subjects.
    pub fn describe(&self) -> String {
        match self {
            Self::Run { job, equal_scales, size } => {
                serde_json::to_string(&(job, equal_scales, size)).unwrap_or_default()
            }
            Self::Lab(lab) => lab.route().address(),
        }
    }

    /// Solves it, and gives the picture as SVG.
    pub async fn draw(self, host: &impl Host) -> Option<String> {
        Some(match self {
            Self::Run { mut job, equal_scales, size } => {
                job.settings.max_nodes = Some(job.settings.max_nodes.unwrap_or(u64::MAX).min(MAX_NODES));
                let recording = host.record((*job).clone()).await?;
                svg::compact(&of_run(&job, &recording, equal_scales, size)?, size)
            }
            Self::Lab(Lab::Enclosures(lab)) => {
                let study = Study { lab: &lab, found: &host.ask(lab.question()).await? };
                svg::compact(
                    &study.graph(&Study::frame(lab.window(), study.heights(), WIDE, false), false).inert(),
                    WIDE,
                )
            }
            Self::Lab(Lab::Linear(lab)) => {
                let trial = Trial { lab: &lab, found: &host.ask(lab.question()).await? };
                svg::compact(&trial.plane(&Frame::new(trial.window(), WIDE, false), false).inert(), WIDE)
            }
        })
    }
}

fn of_run(job: &Job, recording: &Recording, equal_scales: bool, size: Point) -> Option<Figure> {
    let (tree, outcome) = (&recording.search, recording.outcome.as_ref());
    let moment = Moment::new(None, tree.length());
    Some(match &outcome?.answer {
        Answer::Bay(answer) => bay::thumbnail(&answer.bay, answer.moves.first().copied(), size),
        Answer::Pareto(_) => {
            let objectives = Objectives::of(&parse(&job.input).ok()?).ok()?;
            let view = front::FrontView::default();
            front::Chart::new(&front::Scene::new(&objectives, tree, outcome, moment, &view)?, size, false)
                .figure()
                .inert()
        }
        Answer::Solve(_) | Answer::Optimize(_) => {
            let model = parse(&job.input).ok()?;
            let scene = search::Scene { tree, outcome, model: Some(&model), moment, selection: None };
            if scene.dimension() <= 2 {
                let plane = Plane::new(&scene, &BoxesView { equal_scales, ..BoxesView::default() }, size, false);
                plane.figure(&Curves::trace(&model, plane.axes, plane.frame)).inert()
            } else {
                TreeChart::new(&scene, &Layout::of(tree), size, None).figure().inert()
            }
        }
    })
}

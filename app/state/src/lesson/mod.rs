//! Lessons: steps that set up the workbench, ask for a prediction, and then show what the solver does.
//!
//! A lesson is a text file, whose format docs/lessons.md describes. [`Lesson::read`] turns it into [`Step`]s. Their
//! texts quote *facts* of their runs in place of numbers, and [`Lesson::script`] has a [`Solver`] fill those in.

mod fact;
mod prediction;
mod read;
mod script;
mod text;
mod value;

use boxwise_core::Job;
pub use prediction::{Ask, Form, Guess, Prediction, Verdict};
pub use script::{Script, Solver};
pub use text::{Block, Layout, Span, Style};
pub use value::Value;

use crate::stored::{self, Lab, View};

/// The parts of the workbench that a step can show. `style/lesson.css` has a rule for each.
pub const PANELS: [&str; 11] =
    ["model", "answer", "timeline", "table", "inspector", "tree", "boxes", "front", "side", "bay", "search"];

/// A lesson, as its file has it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    /// Its heading.
    pub title: String,
    /// What it teaches, for its card.
    pub about: String,
    /// At least one.
    pub steps: Vec<Step>,
    /// The distinct jobs that its steps run.
    pub jobs: Vec<Job>,
    /// The names by which facts refer to other runs than their own, each with a position among the jobs.
    names: Vec<(String, usize)>,
    cover: Option<Setup>,
}

/// A step of a lesson.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// Its heading.
    pub title: String,
    /// What it opens with.
    pub opening: Setup,
    /// The prediction that it asks for, and what is shown once that is made.
    pub ask: Option<(Ask, Setup)>,
}

/// The workbench as a step sets it up, and the text beside it.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// A position in [`Lesson::jobs`].
    pub job: usize,
    /// How its run is looked at.
    pub view: View,
    /// Those of the [`PANELS`] that are shown.
    pub panels: Vec<&'static str>,
    /// The lab that takes the place of its figures.
    pub lab: Option<Lab>,
    text: Vec<Block>,
    /// The line of the file at which it begins.
    line: usize,
}

impl Step {
    /// The setup before the prediction, or after it.
    pub fn setup(&self, is_revealed: bool) -> &Setup {
        self.ask.as_ref().filter(|_| is_revealed).map_or(&self.opening, |(_, revealed)| revealed)
    }
}

impl Lesson {
    /// The setup that the lesson's card pictures: the one marked `@cover`, or else the last.
    pub fn cover(&self) -> &Setup {
        self.cover.as_ref().unwrap_or_else(|| self.steps[self.steps.len() - 1].setup(true))
    }

    /// What stands in an address, in place of an id, to carry a lesson's whole text.
    pub fn payload(text: &str) -> String {
        stored::pack(text.as_bytes())
    }

    /// The text that an address carries; none if `key` is the id of a file.
    pub fn carried(key: &str) -> Option<Result<String, String>> {
        key.contains('.').then(|| stored::unpack(key))
    }

    /// The ids in `assets/lessons/index.json`. Each is the name of a file beside it, without its `.txt`.
    pub fn index(json: &str) -> Result<Vec<String>, String> {
        let damaged = |cause: String| format!("The list of lessons, assets/lessons/index.json, is damaged: {cause}.");
        let files: Vec<String> = serde_json::from_str(json).map_err(|error| damaged(error.to_string()))?;
        let id = |file: &String| match file.strip_suffix(".txt") {
            Some(id) if crate::route::is_id(id) => Ok(id.to_owned()),
            _ => Err(damaged(format!("\"{file}\" must end in .txt, after only ASCII letters, digits, - and _"))),
        };
        files.iter().map(id).collect()
    }
}

/// What is wrong on a line of a lesson's file.
struct Fault {
    line: usize,
    cause: String,
}

impl Fault {
    fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }

    /// As a sentence, with the position and title of the step in which it lies.
    fn describe(&self, step: Option<(usize, &str)>) -> String {
        let place = step.map_or("Line".to_owned(), |(index, title)| format!("Step {} ({title}), line", index + 1));
        crate::sentence(&format!("{place} {}: {}", self.line, self.cause))
    }
}

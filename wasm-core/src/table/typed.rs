//! The library's [`Run`] as the solver of its four kinds.

use std::io::{self, Write};

use crate::kind::{self, Solver, Summary};
use crate::model::{Class, highlight, to_minibex};
use crate::search::Usage;
use crate::solver::{self, Construct};
use crate::{Answer, Checkpoint, Event, InputError, Job, Kind, Progress, Run, Settings, bay, words};

/// The most boxes in a message to the page. As one text, a large paving would be copied five times over on its way.
const BOXES_PER_MESSAGE: usize = 5000;

type Started = Result<Run, InputError>;

pub fn start_search(job: kind::Job<Settings>, traced: bool, saved: Option<Checkpoint>) -> Started {
    start(solver::search, job, traced, saved)
}

pub fn start_front(job: kind::Job<Settings>, traced: bool, saved: Option<Checkpoint>) -> Started {
    start(solver::front, job, traced, saved)
}

pub fn start_bay(job: kind::Job<Settings>, traced: bool, saved: Option<Checkpoint>) -> Started {
    start(solver::bay, job, traced, saved)
}

fn start(construct: Construct, job: kind::Job<Settings>, traced: bool, saved: Option<Checkpoint>) -> Started {
    let kind::Job { kind: name, input, name: file, settings } = job;
    let unknown = || InputError::unknown_kind(&name, Kind::ALL.into_iter().map(Kind::name));
    let kind = Kind::ALL.into_iter().find(|kind| kind.name() == name).ok_or_else(unknown)?;
    Run::start_with(construct, &Job { kind, input, name: file, settings }, traced, saved)
}

impl Solver for Run {
    type Settings = Settings;
    type Event = Event;
    type Answer = Answer;
    type Checkpoint = Checkpoint;

    fn start(job: kind::Job<Settings>, traced: bool, saved: Option<Checkpoint>) -> Started {
        start(solver::any, job, traced, saved)
    }

    fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        Run::step(self, budget, events);
    }

    fn is_finished(&self) -> bool {
        Run::is_finished(self)
    }

    fn nodes(&self) -> u64 {
        Run::nodes(self)
    }

    fn progress(&self) -> Progress {
        Run::progress(self)
    }

    fn answer(&self) -> Answer {
        self.family().answer()
    }

    fn checkpoint(&self) -> Checkpoint {
        Run::checkpoint(self)
    }

    fn default_seconds(&self) -> Option<f64> {
        self.time_limit()
    }

    fn warnings(&self) -> Vec<String> {
        self.family().warnings()
    }

    fn operators(&self) -> Vec<Usage> {
        self.family().operators()
    }

    fn is_steerable(&self) -> bool {
        Run::is_steerable(self)
    }

    fn steer(&mut self, steering: &str, events: &mut Vec<Event>) -> Result<(), InputError> {
        let remedy = "Give an object with any of `focus`, `reference` and `eps`.";
        let unreadable = |error| InputError::new(format!("the steering cannot be read: {error}"), remedy);
        Run::steer(self, serde_json::from_str(steering).map_err(unreadable)?, events)
    }

    fn post_bulk(answer: &mut Answer, post: &dyn Fn(&str)) {
        if let Answer::Solve(solutions) = answer
            && solutions.boxes.len() > BOXES_PER_MESSAGE
        {
            for boxes in std::mem::take(&mut solutions.boxes).chunks(BOXES_PER_MESSAGE) {
                post(&serde_json::to_string(boxes).expect("boxes are plain data"));
            }
        }
    }

    /// Layout and comments may differ.
    fn is_same_problem(saved: &kind::Job<Settings>, given: &kind::Job<Settings>) -> bool {
        fn tokens(text: &str) -> impl Iterator<Item = &str> {
            highlight(text).into_iter().filter(|token| token.class != Class::Comment).map(|token| &text[token.span])
        }
        fn stacks(job: &kind::Job<Settings>) -> Option<bay::Bay> {
            bay::read(&job.input, job.name.as_deref(), job.settings.height).ok().map(|file| file.bay)
        }
        if saved.kind == Kind::Bay.name() {
            stacks(saved) == stacks(given)
        } else {
            // In plain mathematics a line break ends a relation, which only the translation shows.
            let minibex = |text: &str| to_minibex(text).unwrap_or_else(|_| text.into());
            tokens(&minibex(&saved.input)).eq(tokens(&minibex(&given.input)))
        }
    }

    fn summary(answer: &Answer) -> Summary {
        answer.summary()
    }

    fn headline(answer: &Answer) -> String {
        words::headline(answer)
    }

    fn details(out: &mut dyn Write, answer: &Answer, list_all: bool) -> io::Result<()> {
        words::details(out, answer, list_all)
    }

    fn answer_schema() -> serde_json::Value {
        super::schema::answer()
    }
}

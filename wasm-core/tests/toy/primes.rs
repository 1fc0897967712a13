//! A toy kind, which counts primes. The tests of the worker and of the server add it to the table, to show that a
//! driver needs nothing else. It is also the example in docs/contributing.md.

use std::io::{self, Write};

use boxwise_core::kind::schema::{choice, typed};
use boxwise_core::kind::{Change, Declared, Description, Entry, Form, Job, Rule, Solver, Summary, Words};
use boxwise_core::{InputError, Place, Progress, declare_settings, entry};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The line that the table gains.
pub const LINE: Entry = entry!(PRIMES, Counter);

/// An input is these words and a number.
const OPENING: &str = "primes below ";

const PRIMES: Description = Description {
    name: "primes",
    extensions: &["primes"],
    recognises: |text| text.starts_with(OPENING),
    settings: Settings::GROUPS,
    default_megabytes: Some(7),
    words: Words {
        about: "Count the primes below a number",
        input: "a text such as `primes below 100`",
        problem: "range",
        list_all: None,
        has_operators: false,
        defaults: &[("max_memory", "7")],
        unused: &[],
        progress: |progress| format!("{} found", progress.found),
    },
};

declare_settings! {
    /// How to count.
    pub struct Settings;

    "Primes" for ["primes"] {
        /// The first number to try.
        start_at: u64 { value("N"), default("2"), rule(Rule::Positive) }
        /// A text to repeat in the answer.
        note: String { value("FILE"), form(Form::File), on_resume(Change::Free) }
    }
}

/// Tries one number at each node.
pub struct Counter {
    end: u64,
    traced: bool,
    settings: Settings,
    state: State,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    version: u32,
    tried: u64,
    count: u64,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    Prime(u64),
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename = "primes")]
pub struct Answer {
    status: String,
    count: u64,
    note: Option<String>,
    /// What the driver has allowed it.
    megabytes: Option<u64>,
}

impl Counter {
    fn next(&self) -> u64 {
        self.settings.start_at.unwrap_or(2) + self.state.tried
    }
}

impl Solver for Counter {
    type Settings = Settings;
    type Event = Event;
    type Answer = Answer;
    type Checkpoint = State;

    fn start(job: Job<Settings>, traced: bool, saved: Option<State>) -> Result<Self, InputError> {
        let end = job.input.strip_prefix(OPENING).and_then(|number| number.trim().parse().ok());
        let end = end.ok_or_else(|| InputError {
            place: Some(Place { line: 1, column: 1, length: 1 }),
            ..InputError::new("this names no range of primes", "Write `primes below 100`.")
        })?;
        Ok(Self {
            end,
            traced,
            settings: job.settings,
            state: saved.unwrap_or(State { version: 1, tried: 0, count: 0 }),
        })
    }

    fn step(&mut self, budget: u64, events: &mut Vec<Event>) {
        for number in (self.next()..self.end).take(budget as usize) {
            self.state.tried += 1;
            if number >= 2 && (2..=number.isqrt()).all(|divisor| number % divisor != 0) {
                self.state.count += 1;
                events.extend(self.traced.then_some(Event::Prime(number)));
            }
        }
    }

    fn is_finished(&self) -> bool {
        self.next() >= self.end
    }

    fn nodes(&self) -> u64 {
        self.state.tried
    }

    fn progress(&self) -> Progress {
        let (found, open) = (self.state.count, self.end.saturating_sub(self.next()));
        Progress { nodes: self.nodes(), open, found, lower: found as f64, upper: (found + open) as f64 }
    }

    fn answer(&self) -> Answer {
        let status = if self.is_finished() { "counted" } else { "limit" }.into();
        let Settings { note, max_memory: megabytes, .. } = self.settings.clone();
        Answer { status, count: self.state.count, note, megabytes }
    }

    fn checkpoint(&self) -> State {
        self.state.clone()
    }

    fn summary(answer: &Answer) -> Summary {
        Summary { status: answer.status.clone(), is_complete: answer.status == "counted", ..Summary::default() }
    }

    fn headline(answer: &Answer) -> String {
        format!("There are {}{} primes.", if answer.status == "limit" { "at least " } else { "" }, answer.count)
    }

    fn details(out: &mut dyn Write, answer: &Answer, _list_all: bool) -> io::Result<()> {
        answer.note.iter().try_for_each(|note| writeln!(out, "{note}"))
    }

    fn answer_schema() -> Value {
        json!({"status": choice(&["counted", "limit"]), "count": typed("integer", "primes: how many were found")})
    }
}

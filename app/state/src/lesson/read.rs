//! Reading a lesson's file, line by line: headings, fenced inputs, `@` directives, and prose.

use boxwise_core::{Job, Kind, Settings};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json, json};

use super::text::Prose;
use super::{Ask, Fault, Form, Lesson, PANELS, Setup, Step};
use crate::route::is_id;
use crate::stored::{self, Lab, View};

/// The version of the format that this release reads.
const FORMAT: u64 = 1;
const MAX_BYTES: usize = 1 << 20;
const MAX_STEPS: usize = 100;
/// A step shows at most two runs, so no lesson needs more inputs, or more names for them.
const MAX_RUNS: usize = 2 * MAX_STEPS;
/// No longer line is prose, and reading one takes time in the square of its length.
const LONGEST_LINE: usize = 4000;
/// The panels that tell how a run ends, wherever its timeline stands.
const TELLING: [&str; 3] = ["answer", "timeline", "table"];
const FENCES: [&str; 2] = ["```", "~~~"];

impl Lesson {
    /// Whether a file's text is meant as a lesson. No model, bay or result begins so.
    pub fn is_lesson(text: &str) -> bool {
        text.trim_start_matches('\u{feff}').trim_start().starts_with("@lesson")
    }

    /// Reads a lesson. An error names the step, the line and the cause.
    pub fn read(text: &str) -> Result<Self, String> {
        if text.len() > MAX_BYTES {
            return Err(format!("A lesson may not be larger than {} MB.", MAX_BYTES >> 20));
        }
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let mut reader = Reader::default();
        match reader.file(&mut text.lines().map(str::trim_end).zip(1..)) {
            Ok(()) => Ok(reader.lesson),
            Err(fault) => Err(fault.describe(reader.title.as_deref().map(|title| (reader.lesson.steps.len(), title)))),
        }
    }
}

/// What has been said of the setup under way.
#[derive(Default)]
struct Draft {
    line: usize,
    view: Json,
    lab: Json,
    panels: Option<Vec<&'static str>>,
    names: Vec<String>,
    is_cover: bool,
}

/// The state of reading a lesson's file, line by line.
#[derive(Default)]
struct Reader {
    lesson: Lesson,
    /// The last input, with the settings since.
    job: Option<Job>,
    settings: Json,
    inputs: usize,
    /// The title of the step under way.
    title: Option<String>,
    draft: Draft,
    prose: Prose,
    /// The step's opening and its question, from `@ask` on.
    asked: Option<(Setup, Ask)>,
    is_revealed: bool,
}

impl Reader {
    fn file<'a>(&mut self, lines: &mut impl Iterator<Item = (&'a str, usize)>) -> Result<(), Fault> {
        let (head, mut last) = lines.find(|(text, _)| !text.is_empty()).unwrap_or(("", 1));
        match head.trim().strip_prefix("@lesson").and_then(|version| version.trim().parse::<u64>().ok()) {
            Some(1..=FORMAT) => {}
            Some(newer @ 1..) => {
                let cause = format!("this lesson has format {newer}, and this Boxwise reads formats up to {FORMAT}");
                return Err(Fault::new(last, cause + ". Open it in a newer one"));
            }
            _ => return Err(Fault::new(last, format!("a lesson begins with the line @lesson {FORMAT}"))),
        }
        while let Some((text, line)) = lines.next() {
            last = line;
            if let Some(fence) = FENCES.into_iter().find(|fence| text.starts_with(fence)) {
                self.input(&mut *lines, fence, line)?;
            } else {
                self.line(text, line)?;
            }
        }
        if self.title.is_none() {
            return Err(Fault::new(last, "the lesson has no step. Begin one with ## and its title"));
        }
        self.close_step()
    }

    fn line(&mut self, text: &str, line: usize) -> Result<(), Fault> {
        if text.len() > LONGEST_LINE {
            return Err(Fault::new(line, format!("the line is longer than {LONGEST_LINE} bytes")));
        }
        if let Some(title) = text.strip_prefix("## ") {
            self.open_step(title.trim(), line)
        } else if let Some(title) = text.strip_prefix("# ") {
            if !self.lesson.title.is_empty() {
                return Err(Fault::new(line, "the lesson has a title already. A step's begins with ##"));
            }
            self.lesson.title = title.trim().to_owned();
            Ok(())
        } else if let Some(directive) = text.strip_prefix('@') {
            self.prose.pause();
            let (name, rest) = directive.split_once([' ', '\t']).unwrap_or((directive, ""));
            self.directive(name, rest.trim(), line)
        } else if text.starts_with("//") {
            Ok(())
        } else if text.is_empty() {
            self.prose.pause();
            Ok(())
        } else if self.title.is_none() {
            self.lesson.about += &format!("{}{}", if self.lesson.about.is_empty() { "" } else { " " }, text.trim());
            Ok(())
        } else if let Some((_, ask)) =
            self.asked.as_mut().filter(|(_, ask)| ask.form == Form::Choice && !self.is_revealed)
            && let Some(option) = text.strip_prefix("- ")
        {
            ask.offer(option.trim(), line)
        } else {
            self.prose.push(text, line)
        }
    }

    fn input<'a>(
        &mut self,
        lines: impl Iterator<Item = (&'a str, usize)>,
        fence: &str,
        line: usize,
    ) -> Result<(), Fault> {
        self.refuse_within_question("an input", line)?;
        self.inputs += 1;
        if self.inputs > MAX_RUNS {
            return Err(Fault::new(line, format!("a lesson may not have more than {MAX_RUNS} inputs")));
        }
        self.prose.pause();
        let mut input = String::new();
        for (text, _) in lines {
            if text.starts_with(fence) {
                self.job = Some(Job { kind: Kind::guess(&input), input, name: None, settings: Settings::default() });
                self.settings = Json::Null;
                return Ok(());
            }
            input = input + text + "\n";
        }
        Err(Fault::new(line, format!("the input that begins here has no closing {fence}")))
    }

    fn refuse_within_question(&self, what: &str, line: usize) -> Result<(), Fault> {
        match self.asked.is_some() && !self.is_revealed {
            true => Err(Fault::new(line, format!("{what} belongs before @ask, or after @reveal"))),
            false => Ok(()),
        }
    }

    fn directive(&mut self, name: &str, rest: &str, line: usize) -> Result<(), Fault> {
        let fault = |cause: String| Fault::new(line, cause);
        if !["ask", "reveal"].contains(&name) {
            self.refuse_within_question(&format!("@{name}"), line)?;
        }
        match name {
            "set" => {
                let job =
                    self.job.as_mut().ok_or_else(|| fault("@set belongs after the input that it is for".into()))?;
                job.settings = assign(&mut self.settings, rest).map_err(fault)?;
                if job.settings.timeout.is_some() {
                    return Err(fault("a time limit gives other numbers at each run. Set max_nodes instead".into()));
                }
            }
            _ if self.title.is_none() => return Err(fault(format!("@{name} belongs in a step. Begin one with ##"))),
            "view" => {
                let view = assign::<View>(&mut self.draft.view, rest).map_err(fault)?;
                if view.comparison.is_some() || view.hand.is_some() {
                    return Err(fault("a step cannot show a comparison or a search by hand. Link to one".into()));
                }
            }
            "lab" if rest == "none" => self.draft.lab = Json::Null,
            "lab" => drop(assign::<Lab>(&mut self.draft.lab, rest).map_err(fault)?),
            "show" => {
                let unknown = |name| fault(format!("there is no panel {name}. Use some of: {}", PANELS.join(", ")));
                let names = rest.split([',', ' ']).filter(|name| !name.is_empty());
                let panels =
                    names.map(|name| PANELS.into_iter().find(|panel| *panel == name).ok_or_else(|| unknown(name)));
                self.draft.panels = Some(panels.collect::<Result<_, _>>()?);
            }
            "name" if !is_id(rest) => {
                return Err(fault("@name takes one word, of ASCII letters, digits, - and _".into()));
            }
            "name"
                if self.lesson.names.iter().map(|(name, _)| name).chain(&self.draft.names).any(|name| name == rest) =>
            {
                return Err(fault(format!("another run is called {rest} already")));
            }
            "name" if self.lesson.names.len() + self.draft.names.len() == MAX_RUNS => {
                return Err(fault(format!("a lesson may not have more than {MAX_RUNS} names")));
            }
            "name" => self.draft.names.push(rest.to_owned()),
            "cover" => self.draft.is_cover = true,
            "ask" if self.asked.is_some() => {
                return Err(fault("a step has only one @ask. Begin another with ##".into()));
            }
            "ask" => self.asked = Some((self.close_setup(true)?, Ask::read(rest, line)?)),
            "reveal" => {
                let asked = self.asked.as_mut().filter(|_| !self.is_revealed);
                let (_, ask) = asked.ok_or_else(|| fault("@reveal belongs once after an @ask".into()))?;
                ask.text = self.prose.take();
                if ask.text.is_empty() {
                    return Err(Fault::new(ask.line, "write the question on the line after @ask"));
                }
                if ask.form == Form::Choice && ask.choices.len() < 2 {
                    return Err(Fault::new(
                        ask.line,
                        "a choice needs two options or more, such as: - [split] It is split",
                    ));
                }
                (self.is_revealed, self.draft.line) = (true, line);
            }
            _ => {
                return Err(fault(format!(
                    "there is no @{name}. Use @set, @view, @show, @lab, @name, @cover, @ask or @reveal"
                )));
            }
        }
        Ok(())
    }

    fn open_step(&mut self, title: &str, line: usize) -> Result<(), Fault> {
        self.close_step()?;
        if self.lesson.title.is_empty() {
            return Err(Fault::new(line, "the lesson needs a title before its first step: # and the title"));
        }
        if self.lesson.steps.len() == MAX_STEPS {
            return Err(Fault::new(line, format!("a lesson may not have more than {MAX_STEPS} steps")));
        }
        (self.title, self.draft) = (Some(title.to_owned()), Draft { line, ..Draft::default() });
        Ok(())
    }

    fn close_step(&mut self) -> Result<(), Fault> {
        let Some(title) = self.title.clone() else { return Ok(()) };
        if let Some((_, ask)) = self.asked.as_ref().filter(|_| !self.is_revealed) {
            return Err(Fault::new(ask.line, "this @ask has no @reveal"));
        }
        let last = self.close_setup(false)?;
        self.lesson.steps.push(match self.asked.take() {
            Some((opening, ask)) => Step { title, opening, ask: Some((ask, last)) },
            None => Step { title, opening: last, ask: None },
        });
        (self.title, self.is_revealed) = (None, false);
        Ok(())
    }

    /// Ends a setup. Unless told otherwise, one that leads to a question gives nothing away: its timeline is at the
    /// start, and it leaves out the telling panels. The next one keeps its view, but for the timeline.
    fn close_setup(&mut self, asks: bool) -> Result<Setup, Fault> {
        let (lesson, draft) = (&mut self.lesson, &mut self.draft);
        let missing = || Fault::new(draft.line, "the step has no input. Put a model or a bay between two lines of ```");
        let job = self.job.as_ref().ok_or_else(missing)?;
        let job = lesson.jobs.iter().position(|other| other == job).unwrap_or_else(|| {
            lesson.jobs.push(job.clone());
            lesson.jobs.len() - 1
        });
        lesson.names.extend(draft.names.drain(..).map(|name| (name, job)));
        let mut view = stored::from_value::<View>(&draft.view).unwrap_or_default();
        if draft.view.as_object_mut().and_then(|view| view.remove("cursor")).is_none() && asks {
            view.cursor = Some(0.0);
        }
        view.title.clone_from(&lesson.title);
        let usual = PANELS.into_iter().filter(|panel| *panel != "model" && !(asks && TELLING.contains(panel)));
        let panels = draft.panels.clone().unwrap_or_else(|| usual.collect());
        let lab = stored::from_value(&draft.lab).ok();
        if matches!(&lab, Some(Lab::Linear(lab)) if !lab.question().is_well_formed()) {
            return Err(Fault::new(draft.line, "the lab's a, b and box do not fit each other, or are too large"));
        }
        let setup = Setup { job, view, panels, lab, text: self.prose.take(), line: draft.line };
        if std::mem::take(&mut draft.is_cover) {
            lesson.cover = Some(setup.clone());
        }
        Ok(setup)
    }
}

/// A copy of an object with a value at a dotted path, or without the field there.
fn with(object: &Json, path: &str, value: Option<Json>) -> Json {
    let mut fields = object.as_object().cloned().unwrap_or_else(Map::new);
    let (name, value) = match path.split_once('.') {
        Some((name, path)) => (name, Some(with(&object[name], path, value))),
        None => (path, value),
    };
    match value {
        Some(value) => fields.insert(name.to_owned(), value),
        None => fields.remove(name),
    };
    Json::Object(fields)
}

/// Carries out `FIELD VALUE` on the JSON of a `T`, and gives that `T`. The value is JSON, a word, words with commas
/// between them, `end` for a cursor, or `default`: the first of these that the field takes.
fn assign<T: DeserializeOwned + PartialEq>(object: &mut Json, text: &str) -> Result<T, String> {
    let (path, value) = text.split_once([' ', '\t']).ok_or("name a field and then its value")?;
    let value = value.trim().trim_start_matches('=').trim_start();
    if path.split('.').count() > 8 {
        return Err(format!("there is no field {path}"));
    }
    let read = |value| {
        let changed = with(object, path, value);
        stored::from_value::<T>(&changed).map(|read| (changed, read))
    };
    let words = Json::Array(value.split(',').map(|word| word.trim().into()).collect());
    let mut readings = serde_json::from_str(value)
        .into_iter()
        .chain([value.into(), words])
        .chain((value == "end").then_some(Json::Null));
    let first = read(readings.next().filter(|_| value != "default"));
    let (changed, new) = first
        .or_else(|error| readings.find_map(|value| read(Some(value)).ok()).ok_or(error))
        .map_err(|error| format!("{path} cannot be {value}: {error}"))?;
    // A view ignores fields that it does not know. Those it knows refuse nonsense.
    if read(Some(json!([[["?"]]]))).is_ok_and(|(_, other)| other == new) {
        return Err(format!("there is no field {path}"));
    }
    *object = changed;
    Ok(new)
}

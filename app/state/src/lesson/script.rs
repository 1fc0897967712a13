//! Filling in a step's facts from its runs.

use std::rc::Rc;

use boxwise_core::question::Enclose;
use boxwise_core::{Enclosures, InputError, Interval, Job};

use super::fact::{enclosure, look_up};
use super::{Ask, Block, Fault, Lesson, Prediction, Setup, Span, Step, Value};
use crate::{Moment, Recording, Selection, sentences};

/// What works out a lesson's numbers: a worker for the page, and the solver itself in tests.
pub trait Solver {
    /// Runs a job to its end.
    fn record(&self, job: &Job) -> impl Future<Output = Result<Rc<Recording>, InputError>>;

    /// Encloses an expression.
    fn enclose(&self, question: Enclose) -> impl Future<Output = Result<Enclosures, InputError>>;
}

/// A step's texts, with every fact filled in.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// What it opens with.
    pub opening: Vec<Block>,
    /// What it asks.
    pub prediction: Option<Prediction>,
    /// What it says afterwards.
    pub explanation: Vec<Block>,
}

impl Lesson {
    /// The texts of a step, by its position. An error names the step, the line and the cause.
    pub async fn script(&self, index: usize, solver: &impl Solver) -> Result<Script, String> {
        let step = &self.steps[index];
        FactFiller { lesson: self, solver }.step(step).await.map_err(|fault| fault.describe(Some((index, &step.title))))
    }
}

/// Replaces the facts that a lesson's texts name by their values.
struct FactFiller<'a, S> {
    lesson: &'a Lesson,
    solver: &'a S,
}

/// A text without the suffix that begins with a marker, and that suffix without the marker.
fn suffix<'a>(text: &'a str, marker: &str) -> (&'a str, Option<&'a str>) {
    text.rsplit_once(marker).map_or((text, None), |(text, suffix)| (text, Some(suffix.trim())))
}

impl<S: Solver> FactFiller<'_, S> {
    async fn step(&self, step: &Step) -> Result<Script, Fault> {
        let opening = self.setup(&step.opening).await?;
        let Some((ask, revealed)) = &step.ask else {
            return Ok(Script { opening, prediction: None, explanation: Vec::new() });
        };
        let explanation = self.setup(revealed).await?;
        let prediction = self.ask(ask.clone(), step.opening.job, revealed.job).await?;
        Ok(Script { opening, prediction: Some(prediction), explanation })
    }

    /// A setup's text. Its job must run, and have the node that it selects.
    async fn setup(&self, setup: &Setup) -> Result<Vec<Block>, Fault> {
        let recording = self.record(setup.job).await.map_err(|cause| Fault::new(setup.line, cause))?;
        if let Some(Selection::Node(id)) = setup.view.selection
            && recording.search.place(id).is_none()
        {
            return Err(Fault::new(setup.line, format!("the run has no node {id} to select")));
        }
        let (tree, view) = (&recording.search, &setup.view);
        if view.inside.is_some() {
            let node = if let Some(Selection::Node(id)) = view.selection { tree.place(id) } else { None };
            if node.is_none_or(|place| tree.nodes[place].turn >= Moment::new(view.cursor, tree.length()).done) {
                let cause = "to look inside, set selection.node to a node, and cursor to a moment after it";
                return Err(Fault::new(setup.line, cause));
            }
        }
        let mut text = setup.text.clone();
        for block in &mut text {
            self.fill(&mut block.spans, setup.job).await?;
        }
        Ok(text)
    }

    /// The question speaks of the run that is shown with it, and its answer of the one that is revealed.
    async fn ask(&self, mut ask: Ask, shown: usize, revealed: usize) -> Result<Prediction, Fault> {
        let mut conditions = Vec::new();
        for block in &mut ask.text {
            self.fill(&mut block.spans, shown).await?;
        }
        for choice in &mut ask.choices {
            self.fill(&mut choice.label, shown).await?;
            let mut condition = String::new();
            for span in &choice.condition {
                condition += &match &span.fact {
                    // With every digit, so that a number equals itself.
                    Some(fact) => {
                        let (value, written) = self.fact(fact, revealed, span.line).await?;
                        value.number().map_or(written, |number| format!("{number:?}"))
                    }
                    None => span.text.clone(),
                };
            }
            conditions.push(condition);
        }
        let (truth, written) = self.fact(&ask.fact, revealed, ask.line).await?;
        ask.settled(truth, written, &conditions)
    }

    async fn fill(&self, spans: &mut [Span], job: usize) -> Result<(), Fault> {
        for span in spans {
            if let Some(fact) = &span.fact {
                span.text = self.fact(fact, job, span.line).await?.1;
            }
        }
        Ok(())
    }

    async fn record(&self, job: usize) -> Result<Rc<Recording>, String> {
        self.solver.record(&self.lesson.jobs[job]).await.map_err(|error| {
            let place = error.place.map(|place| format!(" at line {} of its input", place.line)).unwrap_or_default();
            format!("the run fails{place}. {}", sentences(&error))
        })
    }

    /// A fact's value, and that as it is written.
    async fn fact(&self, fact: &str, job: usize, line: usize) -> Result<(Value, String), Fault> {
        self.evaluate(fact, job).await.map_err(|cause| Fault::new(line, format!("in {{{fact}}}, {cause}")))
    }

    /// Reads `[RUN:] [about] [low|high|width] FACT [to N digits]`.
    async fn evaluate(&self, fact: &str, job: usize) -> Result<(Value, String), String> {
        let (job, fact) = match fact.split_once(':').filter(|(name, _)| crate::route::is_id(name)) {
            Some((name, fact)) => {
                let named = self.lesson.names.iter().find(|(other, _)| other == name);
                (named.ok_or_else(|| format!("no run is called {name}. Give it that name with @name"))?.1, fact.trim())
            }
            None => (job, fact),
        };
        let (fact, digits) = fact.strip_suffix(" digits").map_or((fact, None), |fact| suffix(fact, " to "));
        let digits = digits.map(|digits| {
            digits.parse().ok().filter(|digits| (1..=17).contains(digits)).ok_or("the digits must be from 1 to 17")
        });
        let (is_about, fact) = fact.strip_prefix("about ").map_or((false, fact), |fact| (true, fact));
        let (part, fact) =
            fact.split_once(' ').filter(|(part, _)| ["low", "high", "width"].contains(part)).unwrap_or(("", fact));

        let recording = self.record(job).await?;
        let value = match fact.strip_prefix("enclose ") {
            Some(expression) => Value::Interval(self.enclose(&recording, expression).await?),
            None => look_up(&recording, &fact.split_whitespace().collect::<Vec<_>>())
                .ok_or("this run has no such fact. Check its words against the manual's list, and its numbers and names against the run")?,
        };
        let value = match (part, value) {
            ("", value) => value,
            ("low", Value::Interval(range)) if !range.is_empty() => Value::Lower(range.lo()),
            ("high", Value::Interval(range)) if !range.is_empty() => Value::Upper(range.hi()),
            (_, Value::Interval(range)) if !range.is_empty() => Value::Number(range.width()),
            _ => return Err(format!("{part} needs an interval with two ends")),
        };
        let digits = digits.transpose()?;
        let written = if is_about { value.rounded(digits) } else { value.written(digits) };
        Ok((value, written))
    }

    /// Reads `EXPRESSION [on node N] [by METHOD]`.
    async fn enclose(&self, recording: &Recording, text: &str) -> Result<Interval, String> {
        let (text, method) = suffix(text, " by ");
        let (expression, node) = suffix(text, " on node ");
        let question = enclosure(&recording.search, expression, node).ok_or("the run has not recorded that box")?;
        let reply = self.solver.enclose(question).await.map_err(|error| error.message)?;
        let method = method.unwrap_or("natural");
        let enclosed = reply.enclosures.iter().find(|enclosed| enclosed.name == method).ok_or_else(|| {
            let names: Vec<_> = reply.enclosures.iter().map(|enclosed| enclosed.name.as_str()).collect();
            format!("there is no method {method}. Use one of: {}", names.join(", "))
        })?;
        Ok(enclosed.range.unwrap_or(Interval::EMPTY))
    }
}

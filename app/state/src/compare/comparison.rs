//! What is compared, and how it is being looked at. It travels in a link's view, beside the job that is its problem.

use std::collections::BTreeSet;

use boxwise_core::bench::Measure;
use boxwise_core::{Job, Kind, Settings};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::kinds::compared;
use super::setups::{Setup, automatic, portable};
use crate::order::Order;

/// The fewest strategies in a comparison.
pub const MIN_STRATEGIES: usize = 2;
/// The most strategies in a comparison.
pub const MAX_STRATEGIES: usize = 4;
/// The most models in a batch.
pub const MAX_MODELS: usize = 200;

/// One way to solve.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Strategy {
    /// While this is blank, the strategy is known by the settings that set it apart.
    pub name: String,
    /// All its settings.
    pub settings: Settings,
}

impl Strategy {
    fn fields(&self) -> Map<String, Value> {
        if let Ok(Value::Object(fields)) = serde_json::to_value(&self.settings) { fields } else { Map::new() }
    }

    /// Its settings as the command line's flags.
    pub fn flags(&self) -> String {
        let flag = |(name, value): (&String, &Value)| match value {
            Value::Bool(is_on) => is_on.then(|| format!("--{}", name.replace('_', "-"))),
            _ => Some(format!("--{} {}", name.replace('_', "-"), text(value, ","))),
        };
        self.fields().iter().filter_map(flag).collect::<Vec<_>>().join(" ")
    }
}

fn text(value: &Value, comma: &str) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(|item| text(item, comma)).collect::<Vec<_>>().join(comma),
        _ => value.to_string(),
    }
}

/// A model or a bay of the batch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// Its name in the table.
    pub title: String,
    /// Its input. Of the settings, only those that belong to the problem count: see [`Comparison::batch_job`].
    pub job: Job,
    /// For each strategy, the id of its run on the server.
    #[serde(default)]
    pub runs: Vec<Option<String>>,
}

/// A half of the Compare page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tab {
    /// The strategies on one problem.
    #[default]
    Side,
    /// The strategies on many.
    Batch,
}

/// Strategies, and the models that they are tried on besides the link's own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Comparison {
    /// From left to right.
    pub strategies: Vec<Strategy>,
    /// The time limit of a strategy that sets none.
    pub seconds: f64,
    /// The batch's rows.
    pub batch: Vec<Entry>,
    /// The half that is shown.
    pub tab: Tab,
    /// Which of the workbench's two figures is shown for each strategy.
    pub figure: usize,
    /// Whether the charts show the gap between the bounds, and not the bounds.
    pub gap: bool,
    /// What the batch's table and profile compare.
    pub measure: Measure,
}

impl Default for Comparison {
    fn default() -> Self {
        let (strategies, batch, tab) = Default::default();
        Self { strategies, seconds: 5.0, batch, tab, figure: 0, gap: false, measure: Measure::Seconds }
    }
}

impl Comparison {
    /// A job's own strategy against the automatic one or, if it is that, against the plainest.
    pub fn of(job: &Job) -> Self {
        let own = portable(&job.settings);
        let (mut other, kind) = (automatic(&own), compared(job.kind));
        if other == own || own.method.as_deref() == Some("auto") {
            (kind.make_plain)(&mut other);
        }
        let base = Self::default();
        Self {
            strategies: [own, other].map(|settings| Strategy { name: String::new(), settings }).into(),
            seconds: job.settings.timeout.unwrap_or(base.seconds),
            figure: kind.first_figure,
            measure: kind.measures.first().map_or(base.measure, |&(measure, _)| measure),
            ..base
        }
    }

    /// A comparison that anyone may have written, brought within the limits on which the page relies.
    pub fn checked(mut self, kind: Kind) -> Self {
        let count = self.strategies.len().clamp(MIN_STRATEGIES, MAX_STRATEGIES);
        self.strategies.resize_with(count, Strategy::default);
        self.figure = self.figure.min(1);
        self.batch.retain(|entry| entry.job.kind == kind);
        self.batch.truncate(MAX_MODELS);
        let mut seen = BTreeSet::new();
        for entry in &mut self.batch {
            entry.runs.resize(count, None);
            for run in &mut entry.runs {
                run.take_if(|id| !crate::route::is_id(id) || !seen.insert(id.clone()));
            }
        }
        self
    }

    /// What a strategy is called.
    pub fn title(&self, index: usize) -> String {
        let Some(own) = self.strategies.get(index) else { return String::new() };
        if !own.name.trim().is_empty() {
            return own.name.clone();
        }
        let all: Vec<_> = self.strategies.iter().map(Strategy::fields).collect();
        let is_alike = all.iter().all(|other| *other == all[index]);
        let mut apart: Vec<_> = (all[index].iter())
            .filter(|&(name, value)| is_alike || all.iter().any(|other| other.get(name) != Some(value)))
            .collect();
        apart.order_by_key(|(name, _)| !matches!(name.as_str(), "contractors" | "method"));
        let part = |(name, value): (&String, &Value)| match value {
            Value::String(_) | Value::Array(_) if name != "cy" => text(value, ", "),
            _ => format!("{} {}", name.replace('_', "-"), text(value, ", ")),
        };
        match (apart.is_empty(), automatic(&own.settings) == own.settings) {
            (true, true) => "Automatic".to_owned(),
            (true, false) => format!("Strategy {}", index + 1),
            (false, _) => apart.into_iter().map(part).collect::<Vec<_>>().join(" · "),
        }
    }

    fn settings(&self) -> Vec<Settings> {
        let limited = |own: &Settings| Settings { timeout: own.timeout.or(Some(self.seconds)), ..own.clone() };
        self.strategies.iter().map(|strategy| limited(&strategy.settings)).collect()
    }

    /// Each strategy's job on the comparison's own problem.
    pub fn jobs(&self, problem: &Job) -> Vec<Job> {
        self.settings().into_iter().map(|settings| Job { settings, ..problem.clone() }).collect()
    }

    /// A strategy's job on a row of the batch. The row keeps its height limit, its known cost and any box widths.
    pub fn batch_job(&self, row: usize, strategy: usize) -> Option<Job> {
        let (job, settings) = (&self.batch.get(row)?.job, self.settings().into_iter().nth(strategy)?);
        let settings = Settings {
            height: job.settings.height,
            initial_loup: job.settings.initial_loup,
            eps_min: job.settings.eps_min.or(settings.eps_min),
            eps_max: job.settings.eps_max.or(settings.eps_max),
            ..settings
        };
        Some(Job { settings, ..job.clone() })
    }

    /// Makes a change. The batch keeps the runs of the strategies that still solve alike, wherever they now stand.
    pub fn change(&mut self, change: impl FnOnce(&mut Self)) {
        let mut before: Vec<_> = self.settings().into_iter().map(Some).collect();
        change(self);
        let mut origin = |settings: Settings| {
            let index = before.iter().position(|old| old.as_ref() == Some(&settings))?;
            before[index].take().map(|_| index)
        };
        let origins: Vec<_> = self.settings().into_iter().map(&mut origin).collect();
        for entry in &mut self.batch {
            entry.runs = origins.iter().map(|&origin| entry.runs.get(origin?)?.clone()).collect();
        }
    }

    /// Adds a row to the batch, unless it has that problem already.
    pub fn add(&mut self, title: &str, job: Job) -> Result<(), String> {
        let is_known = |entry: &Entry| entry.title == title && entry.job.input == job.input;
        if self.batch.iter().any(is_known) {
            return Ok(());
        }
        if self.batch.len() >= MAX_MODELS {
            return Err(format!("A batch holds at most {MAX_MODELS} files: use boxwise bench for more."));
        }
        self.batch.push(Entry { title: title.to_owned(), job, runs: vec![None; self.strategies.len()] });
        Ok(())
    }

    /// Each row and strategy of the batch, with its run.
    pub fn runs(&self) -> impl Iterator<Item = (usize, usize, Option<&String>)> {
        self.batch.iter().enumerate().flat_map(|(row, entry)| {
            entry.runs.iter().enumerate().map(move |(strategy, run)| (row, strategy, run.as_ref()))
        })
    }

    /// Whether the strategies are those of a paper's set-up.
    pub fn follows(&self, setup: &Setup, problem: &Job) -> bool {
        let theirs = setup.strategies(problem);
        self.strategies.iter().map(|own| &own.settings).eq(theirs.iter().map(|theirs| &theirs.settings))
    }
}

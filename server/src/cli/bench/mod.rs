//! `boxwise bench`: runs each strategy on each file, and compares them.

mod profile;
mod report;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use boxwise_core::bench::{Measure, Results, Trial};
use boxwise_core::kind::{Description, Job, RawSettings, Table, Totals, Values};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, Command};
use indicatif::{ProgressBar, ProgressStyle};

use super::drive::{Interrupt, drive};
use super::{flags, input};
use crate::failure::{Failure, print, printable, warn};

/// Seconds for each run, unless a flag says otherwise.
const TIMEOUT: f64 = 10.0;

fn measures() -> impl TypedValueParser<Value = Measure> {
    let values = Measure::ALL.map(|measure| PossibleValue::new(measure.name()).help(measure.description()));
    let named = |name: String| Measure::ALL.into_iter().find(|measure| measure.name() == name).ok_or("no such measure");
    PossibleValuesParser::new(values).try_map(named)
}

#[derive(Args)]
pub struct Bench {
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Solving flags to compare, as one string: '--bisector lsmear'. Repeat it; '' is the default strategy
    #[arg(long = "strategy", value_name = "FLAGS", allow_hyphen_values = true)]
    strategies: Vec<String>,
    /// What the summary and the profile compare. Work is given in thousands
    #[arg(long, value_parser = measures(), default_value = "seconds")]
    measure: Measure,
    /// Write a row for each run to this file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the performance profile into this SVG file
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// Print the summary alone, with no progress
    #[arg(short, long)]
    quiet: bool,
}

/// Adds every kind's settings. Given to `bench` itself, one holds for each strategy that does not override it.
pub fn with_settings(command: Command, table: Table) -> Command {
    let help = format!("Inputs, or folders to search for files that end in .{}", extensions(table).join(", ."));
    command.mut_arg("paths", |paths| paths.help(help)).args(flags::of(&Vec::from_iter(table.descriptions())))
}

/// Those of the files that are taken from a folder.
fn extensions(table: Table) -> Vec<&'static str> {
    let all: Vec<&str> = table.descriptions().flat_map(|kind| kind.extensions).copied().collect();
    (0..all.len()).filter(|&index| !all[..index].contains(&all[index])).map(|index| all[index]).collect()
}

/// A strategy's settings for each kind, by the kind's name.
type Strategy = BTreeMap<&'static str, RawSettings>;

fn strategy(table: Table, shared: &ArgMatches, text: &str) -> Result<Strategy, Failure> {
    let kinds = Vec::from_iter(table.descriptions());
    let grammar = Command::new("--strategy").no_binary_name(true).args_override_self(true).args(flags::of(&kinds));
    let own = grammar.try_get_matches_from(text.split_whitespace());
    let own = own.map_err(|error| Failure::Input(format!("in the strategy '{text}': {}", flags::cause(&error))))?;
    let settings = |kind: &Description| {
        let base = flags::over(Values::from_iter([("timeout".into(), TIMEOUT.into())]), shared, kind)?;
        Ok((kind.name, RawSettings::of(&flags::over(base, &own, kind)?)))
    };
    kinds.into_iter().map(settings).collect()
}

impl Bench {
    pub fn run(mut self, table: Table, given: &ArgMatches) -> Result<(), Failure> {
        if self.strategies.is_empty() {
            self.strategies.push(String::new());
        }
        let strategies = self.strategies.iter().map(|text| strategy(table, given, text));
        let strategies = strategies.collect::<Result<Vec<_>, Failure>>()?;
        let files = self.files(&extensions(table))?;
        for path in self.csv.iter().chain(&self.profile) {
            // Better to learn now than after hours that the results cannot be written.
            File::options().append(true).create(true).open(path).map_err(|error| unwritable(path, &error))?;
        }

        let results = self.run_all(table, &files, &strategies)?;
        if let Some(path) = &self.csv {
            File::create(path)
                .and_then(|file| report::csv(file, &results))
                .map_err(|error| unwritable(path, &error))?;
        }
        if let Some(path) = &self.profile {
            let svg = profile::draw(&results, self.measure);
            svg.and_then(|svg| fs::write(path, svg)).map_err(|error| unwritable(path, &error))?;
        }
        print(|out| {
            if !self.quiet {
                report::runs(out, &results)?;
            }
            report::summary(out, &results, self.measure)
        })?;
        match results.rows.iter().flat_map(|(_, trials)| trials).filter(|trial| trial.is_refused()).count() {
            0 => Ok(()),
            refused => Err(Failure::Input(format!("{refused} of the runs could not start"))),
        }
    }

    fn files(&self, extensions: &[&str]) -> Result<Vec<PathBuf>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            let before = files.len();
            let found = if path.is_dir() { search(path, extensions, &mut files) } else { fs::metadata(path).map(drop) };
            found.map_err(|error| Failure::Input(format!("cannot read {}: {error}", path.display())))?;
            if !path.is_dir() {
                files.push(path.clone());
            } else if files.len() == before {
                return Err(Failure::Input(format!("{} has no .{} file", path.display(), extensions.join(" or ."))));
            }
        }
        Ok(files)
    }

    /// After Ctrl-C, the results hold the files that every strategy had finished with.
    fn run_all(&self, table: Table, files: &[PathBuf], strategies: &[Strategy]) -> Result<Results, Failure> {
        let interrupt = Interrupt::listen()?;
        let style =
            ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}").expect("a valid template");
        let runs = (files.len() * strategies.len()) as u64;
        let bar = if self.quiet { ProgressBar::hidden() } else { ProgressBar::new(runs).with_style(style) };
        let name = |flags: &String| if flags.trim().is_empty() { "default".into() } else { flags.trim().into() };
        let mut results = Results { strategies: self.strategies.iter().map(name).collect(), rows: Vec::new() };
        for path in files {
            bar.set_message(printable(&path.display().to_string()));
            let read = input::read(path).map(|input| (table.recognise(&input), input));
            let mut trials = Vec::new();
            for strategy in strategies {
                let started = read.as_ref().map_err(Failure::to_string).and_then(|(entry, input)| {
                    let (kind, settings) = (entry.name(), strategy[entry.name()].clone());
                    let job = Job { kind: kind.into(), input: input.clone(), name: input::name(path), settings };
                    Ok((kind, input::start(entry, path, &job).map_err(|failure| failure.to_string())?))
                });
                trials.push(match started {
                    Ok((kind, mut run)) => {
                        let outcome = drive(&mut *run, &interrupt, |_, _| bar.tick());
                        let Totals { nodes, seconds, operators, .. } = outcome.totals();
                        Trial::new(kind, outcome.summary(), *nodes, *seconds, operators, run.is_finished())
                    }
                    Err(message) => {
                        bar.suspend(|| warn(&format!("error: {message}")));
                        Trial::refused()
                    }
                });
                bar.inc(1);
            }
            if interrupt.has_come() {
                break;
            }
            results.rows.push((path.display().to_string(), trials));
        }
        bar.finish_and_clear();
        Ok(results)
    }
}

/// Adds the inputs under a folder, in order of name. Links to folders are not followed, as they may form a loop.
fn search(folder: &Path, extensions: &[&str], files: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            search(&path, extensions, files)?;
        } else if path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known))) {
            files.push(path);
        }
    }
    Ok(())
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Other(format!("cannot write {}: {error}", path.display()))
}

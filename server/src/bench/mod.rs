//! `boxwise bench`: runs each strategy on each file, and compares them.

mod profile;
mod report;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use boxwise_core::bench::{Measure, Results, Trial};
use boxwise_core::{Job, Settings};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::drive::{Interrupt, drive};
use crate::cli::flags::{BayFlags, Effort, Operators, OptimizeFlags, SolveFlags, cause};
use crate::cli::input;
use crate::failure::{Failure, print, printable, warn};

/// The files that are taken from a folder.
const EXTENSIONS: [&str; 5] = ["bch", "mbx", "nl", "bay", "dat"];
/// Seconds for each run, unless a flag says otherwise.
const TIMEOUT: f64 = 10.0;

fn measures() -> impl TypedValueParser<Value = Measure> {
    let values = Measure::ALL.map(|measure| PossibleValue::new(measure.name()).help(measure.description()));
    let named = |name: String| Measure::ALL.into_iter().find(|measure| measure.name() == name).ok_or("no such measure");
    PossibleValuesParser::new(values).try_map(named)
}

#[derive(Args)]
pub struct Bench {
    /// Models and bays, or folders to search for .bch, .mbx, .nl, .bay and .dat files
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
    #[command(flatten)]
    shared: Strategy,
}

/// Every flag that is a setting. Given to `bench` itself, one holds for each strategy that does not override it.
#[derive(Parser, Clone)]
#[command(name = "--strategy", about = None, no_binary_name = true, args_override_self = true)]
struct Strategy {
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    operators: Operators,
    #[command(flatten)]
    solve: SolveFlags,
    #[command(flatten)]
    optimize: OptimizeFlags,
    #[command(flatten)]
    bay: BayFlags,
}

impl Strategy {
    fn over(self, base: Settings) -> Settings {
        self.effort.over(self.operators.over(self.solve.over(self.optimize.over(self.bay.over(base)))))
    }

    fn read(flags: &str) -> Result<Self, Failure> {
        Self::try_parse_from(flags.split_whitespace())
            .map_err(|error| Failure::Input(format!("in the strategy '{flags}': {}", cause(&error))))
    }
}

impl Bench {
    pub fn run(mut self) -> Result<(), Failure> {
        if self.strategies.is_empty() {
            self.strategies.push(String::new());
        }
        let base = self.shared.clone().over(Settings { timeout: Some(TIMEOUT), ..Settings::default() });
        let settings = self.strategies.iter().map(|flags| Ok(Strategy::read(flags)?.over(base.clone())));
        let settings = settings.collect::<Result<Vec<_>, Failure>>()?;
        let files = self.files()?;
        for path in self.csv.iter().chain(&self.profile) {
            // Better to learn now than after hours that the results cannot be written.
            File::options().append(true).create(true).open(path).map_err(|error| unwritable(path, &error))?;
        }

        let results = self.race(&files, &settings)?;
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

    fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            let before = files.len();
            let found = if path.is_dir() { search(path, &mut files) } else { fs::metadata(path).map(drop) };
            found.map_err(|error| Failure::Input(format!("cannot read {}: {error}", path.display())))?;
            if !path.is_dir() {
                files.push(path.clone());
            } else if files.len() == before {
                return Err(Failure::Input(format!("{} has no .{} file", path.display(), EXTENSIONS.join(" or ."))));
            }
        }
        Ok(files)
    }

    /// After Ctrl-C, the results hold the files that every strategy had finished with.
    fn race(&self, files: &[PathBuf], settings: &[Settings]) -> Result<Results, Failure> {
        let interrupt = Interrupt::listen()?;
        let style =
            ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}").expect("a valid template");
        let runs = (files.len() * settings.len()) as u64;
        let bar = if self.quiet { ProgressBar::hidden() } else { ProgressBar::new(runs).with_style(style) };
        let name = |flags: &String| if flags.trim().is_empty() { "default".into() } else { flags.trim().into() };
        let mut results = Results { strategies: self.strategies.iter().map(name).collect(), rows: Vec::new() };
        for path in files {
            bar.set_message(printable(&path.display().to_string()));
            let job = input::read(path);
            let mut trials = Vec::new();
            for settings in settings {
                let started = job.as_ref().map_err(|failure| failure.message().to_owned()).and_then(|job| {
                    let job = Job { settings: settings.clone(), ..job.clone() };
                    input::start(path, &job).map_err(|failure| failure.message().to_owned())
                });
                trials.push(match started {
                    Ok(mut run) => Trial::of(&drive(&mut run, &interrupt, |_, _| bar.tick()), run.is_finished()),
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
fn search(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            search(&path, files)?;
        } else if path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known))) {
            files.push(path);
        }
    }
    Ok(())
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Other(format!("cannot write {}: {error}", path.display()))
}

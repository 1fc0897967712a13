//! `boxwise STUB -AMPL`: Boxwise as a solver that Pyomo or AMPL calls (Gay, "Hooking Your Solver to AMPL", 1997).
//!
//! It reads `STUB.nl` with its [`options`], optimises it, and writes a [`sol`] file beside it.

mod options;
mod sol;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use boxwise_core::Kind;
use boxwise_core::kind::{Entry, Job, RawSettings, Table};
use boxwise_core::model::{Relation, nl};

use super::input;
use crate::failure::{Failure, print};
use options::Options;
use sol::Solution;

const CALL: &str = "-AMPL";
/// Lists the options, in every solver of this protocol.
const LIST: &str = "-=";

pub fn is_called(arguments: &[OsString]) -> bool {
    arguments.iter().any(|word| word == CALL) || arguments.get(1).is_some_and(|word| word == LIST)
}

pub fn run(table: Table, arguments: &[OsString]) -> Result<(), Failure> {
    let entry = table.find(Kind::Optimize.name())?;
    let mut words = arguments[1..].iter().filter(|word| *word != CALL);
    let stub = words.next().ok_or_else(|| Failure::Input("name the model, as in `boxwise model.nl -AMPL`".into()))?;
    if stub == LIST {
        return print(|out| Options::list(entry.description, out));
    }
    let (path, destination) = files(Path::new(stub));
    let inherited = env::var_os("boxwise_options").unwrap_or_default();
    let given = words.map(|word| word.to_string_lossy().into_owned());
    let options = Options::read(entry.description, &inherited.to_string_lossy(), given);
    let text = input::text(&path);
    let header = text.as_deref().ok().and_then(nl::Header::of).unwrap_or_default();
    let write = |solution: &Solution| {
        let failed = |error| Failure::Other(format!("cannot write {}: {error}", destination.display()));
        fs::write(&destination, solution.file(&header)).map_err(failed)
    };
    match text.and_then(|text| solve(entry, &path, &text, options?)) {
        Ok(solution) => write(&solution).and_then(|()| print(|out| write!(out, "{}", solution.message()))),
        // A refusal is written too, or an earlier run's file would pass for this one's.
        Err(failure) if path.is_file() => write(&Solution::refused(&failure)).and(Err(failure)),
        Err(failure) => Err(failure),
    }
}

/// The `.nl` file and the `.sol` file. A stub may be given with its `.nl`.
fn files(stub: &Path) -> (PathBuf, PathBuf) {
    let model = stub.with_added_extension("nl");
    match stub.extension() {
        Some(extension) if extension == "nl" && !model.exists() => (stub.into(), stub.with_extension("sol")),
        _ => (model, stub.with_added_extension("sol")),
    }
}

fn solve(entry: &Entry, path: &Path, text: &str, options: Options) -> Result<Solution, Failure> {
    let model = nl::parse(text).map_err(|error| input::refusal(path, &error.into(), text))?;
    let count = model.objectives.len();
    let objective = match options.objno {
        Some(number) if number > count => {
            return Err(Failure::Input(format!("objno is {number}, but the number of objectives is {count}")));
        }
        number => number.unwrap_or(count.min(1)).checked_sub(1),
    };
    let (input, settings) = (nl::with_objective(text, objective), RawSettings::of(&options.settings));
    let mut run = input::start(entry, path, &Job { kind: entry.name().into(), input, name: None, settings })?;
    let mut outcome = options.watch().drive(&mut *run, entry.description)?;
    std::mem::forget(run);
    if let Some(index) = objective.filter(|_| count > 1) {
        let number = index + 1;
        let warning = format!("This is objective {number} of {count}. `boxwise pareto` finds their trade-offs.");
        outcome.totals_mut().warnings.push(warning);
    }
    let has_equations = model.constraints.iter().any(|constraint| constraint.relation == Relation::Zero);
    let objective = objective.map(|index| (index, model.objectives[index].sense));
    // The protocol is about an optimum's own fields, which the table hands over as JSON.
    let mut json = Vec::new();
    let typed = outcome.write_json(&mut json).and_then(|()| Ok(serde_json::from_slice(&json)?));
    let typed = typed.map_err(|error| Failure::Other(format!("cannot read the solver's answer: {error}")))?;
    Ok(Solution::of(&typed, objective, has_equations.then_some(&options.settings)))
}

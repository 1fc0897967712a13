//! From a file to a job, and from a job to a run, with the file named in every refusal.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use boxwise_core::InputError;
use boxwise_core::kind::{Entry, FullRun, Job};
use boxwise_core::model::nl::{NameFile, is_nl};
use boxwise_core::text::decode;

use crate::failure::Failure;

/// Keeps a wrong file, or an endless pipe, from filling the memory.
const MAX_MEGABYTES: u64 = 256;

/// A job's input from a file, or from standard input for `-`. A `.nl` file takes its names from the `.col` and `.row`
/// files beside it.
pub fn read(path: &Path) -> Result<String, Failure> {
    let (mut input, is_piped) = (text(path)?, path == Path::new("-"));
    for kind in NameFile::ALL.into_iter().filter(|_| !is_piped) {
        let names = path.with_extension(kind.extension());
        if is_nl(&input) && names.is_file() {
            input = kind.apply(&input, &text(&names)?).map_err(|cause| {
                let remedy = "Write it again with the model, or delete it.";
                Failure::Input(format!("{} is not of {}: {cause}\nhelp: {remedy}", label(&names), label(path)))
            })?;
        }
    }
    Ok(input)
}

/// The name of a job that is read from this path.
pub fn name(path: &Path) -> Option<String> {
    path.file_name().filter(|_| path != Path::new("-")).map(|name| name.to_string_lossy().into_owned())
}

/// The text of a file, or of standard input for `-`.
pub fn text(path: &Path) -> Result<String, Failure> {
    let most = MAX_MEGABYTES << 20;
    let mut bytes = Vec::new();
    let is_piped = path == Path::new("-");
    let size = if is_piped {
        io::stdin().take(most + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
    };
    if size.map_err(|error| Failure::Input(format!("cannot read {}: {error}", label(path))))? as u64 > most {
        return Err(Failure::Input(format!("{} is over the limit of {MAX_MEGABYTES} MB", label(path))));
    }
    decode(&bytes).map_err(|error| refusal(path, &error, ""))
}

/// Starts the job that was read from `path`.
pub fn start(entry: &Entry, path: &Path, job: &Job) -> Result<Box<dyn FullRun>, Failure> {
    entry.start(job, false).map_err(|error| refusal(path, &error, &job.input))
}

pub(super) fn refusal(path: &Path, error: &InputError, input: &str) -> Failure {
    Failure::Input(format!("{}: {}", label(path), error.render(input)))
}

pub(super) fn label(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

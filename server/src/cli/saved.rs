//! The file of `-o` and `-i`: the explorer's result file, with one more field that holds the run's checkpoint.
//!
//! It is a stored format, so every version must resume in every later release. `tests/fixtures` has a sample of each.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use boxwise_core::kind::{AnyOutcome, FullRun, Job};
use boxwise_core::text::decode;
use boxwise_state::stored::{ResultFile, View};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::value::RawValue;

use crate::failure::{Failure, warn};

/// Of the field `resume`.
const VERSION: u64 = 1;
/// Of the result file around it.
const RESULT_VERSION: u64 = 1;
const START_AGAIN: &str = "Leave -i out to solve the model from its start.";

/// What is needed here of the result file, whatever its kind.
#[derive(Deserialize)]
struct Head {
    version: u64,
    job: Job,
    outcome: Option<Effort>,
}

#[derive(Default, Deserialize)]
struct Effort {
    nodes: u64,
    seconds: f64,
}

/// What the file has besides a result.
#[derive(Deserialize)]
struct More<C> {
    resume: Option<Resume<C>>,
}

#[derive(Deserialize)]
struct Resume<C> {
    version: u64,
    checkpoint: C,
    /// Of all the text before it. One changed digit in a box could lose a solution, and nothing else would show it.
    sha256: String,
}

fn checksum(text: &str) -> String {
    crate::checksum::sha256(text.trim_start().as_bytes())
}

/// A run as it was read from its file.
pub struct SavedRun {
    pub path: PathBuf,
    pub job: Job,
    /// The effort that it has had.
    pub nodes: u64,
    pub seconds: f64,
    pub checkpoint: Box<RawValue>,
}

/// Whether a text is a saved run, a result file or a job as the API takes it.
pub fn holds_a_job(text: &str) -> bool {
    ResultFile::is_json(text)
        && (serde_json::from_str::<Head>(text).is_ok() || serde_json::from_str::<Job>(text).is_ok())
}

/// Refuses to resume from a file.
pub fn refusal(path: &Path, cause: &str, remedy: &str) -> Failure {
    Failure::Input(format!("cannot resume from {}: {cause}\nhelp: {remedy}", path.display()))
}

impl SavedRun {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let text = text(path)?;
        let too_new =
            |version| refusal(path, &format!("it has format {version}, newer than this Boxwise"), "Update Boxwise.");
        let Resume::<IgnoredAny> { version, sha256, .. } = resume(path, &text)?;
        if version > VERSION {
            return Err(too_new(version));
        }
        if text.rsplit_once(&sha256).is_none_or(|(sealed, _)| checksum(sealed) != sha256) {
            return Err(refusal(path, "it has been damaged or changed since it was saved", START_AGAIN));
        }
        let Head { version, job, outcome } = parse(path, &text)?;
        if version > RESULT_VERSION {
            return Err(too_new(version));
        }
        let Effort { nodes, seconds } = outcome.unwrap_or_default();
        Ok(Self { path: path.into(), job, nodes, seconds, checkpoint: resume(path, &text)?.checkpoint })
    }
}

/// A saved run may be far larger than any input, so its size has no limit. Instead its first bytes are checked before
/// the rest is read.
fn text(path: &Path) -> Result<String, Failure> {
    let unreadable = |error| Failure::Input(format!("cannot read {}: {error}", path.display()));
    let (mut file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    (&mut file).take(64).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.starts_with(b"IBEX COVERING") {
        let remedy = "Solve the model again with -o, which saves a run that -i resumes.";
        return Err(refusal(path, "it is a COV file of Ibex, which only Ibex resumes", remedy));
    }
    if !decode(&bytes).is_ok_and(|start| ResultFile::is_json(&start)) {
        return Err(refusal(path, "it is not a saved run", "-i takes a file that -o wrote. A model needs no flag."));
    }
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    decode(&bytes).map_err(|_| refusal(path, "it is damaged", START_AGAIN))
}

fn parse<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, Failure> {
    serde_json::from_str(text).map_err(|error| refusal(path, &format!("it is damaged: {error}"), START_AGAIN))
}

fn resume<C: DeserializeOwned>(path: &Path, text: &str) -> Result<Resume<C>, Failure> {
    let more: More<C> = parse(path, text)?;
    let remedy = "-i takes a file that -o wrote. What --json prints, or the explorer exports, is an answer alone.";
    more.resume.ok_or_else(|| refusal(path, "it holds no checkpoint", remedy))
}

/// Where a run will be saved.
pub struct Destination {
    path: PathBuf,
    /// Written first, and then renamed, so that an earlier run is never lost to half a file.
    draft: PathBuf,
}

impl Destination {
    /// Checks that the file can be written, and that nothing would be lost but a saved run.
    pub fn claim(given: &Path) -> Result<Self, Failure> {
        // A symbolic link stays one.
        let path = fs::canonicalize(given).unwrap_or_else(|_| given.into());
        let refused = |cause: &str| Failure::Input(format!("cannot save the run as {}: {cause}", given.display()));
        if given == Path::new("-") {
            return Err(refused("-o takes a file. For the answer on standard output, use --json"));
        }
        if !is_free(&path) || given.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(refused("it is not a saved run, so it stays as it is. Choose another name"));
        }
        if fs::metadata(&path).is_ok_and(|found| found.permissions().readonly()) {
            return Err(refused("it is read-only"));
        }
        let draft = path.with_file_name(format!("boxwise-{}.part", std::process::id()));
        File::create_new(&draft).and_then(|_| fs::remove_file(&draft)).map_err(|error| refused(&error.to_string()))?;
        if given.extension().is_some_and(|extension| extension == "cov") {
            warn(&format!("warning: {} will be Boxwise's JSON, which Ibex does not read.", given.display()));
        }
        Ok(Self { path, draft })
    }

    pub fn save(self, job: &Job, outcome: &dyn AnyOutcome, run: &dyn FullRun) -> Result<(), Failure> {
        let failed = |cause| Failure::Other(format!("cannot save the run as {}: {cause}", self.path.display()));
        let file = File::create_new(&self.draft).map_err(|error| failed(error.to_string()))?;
        if let Err(error) = contents(job, outcome, run).and_then(|contents| self.fill(file, &contents)) {
            fs::remove_file(&self.draft).ok();
            return Err(failed(error.to_string()));
        }
        let moved = match is_free(&self.path) {
            true => fs::rename(&self.draft, &self.path).map_err(|error| error.to_string()),
            false => Err("another file has taken that name".into()),
        };
        moved.map_err(|cause| failed(format!("{cause}. It is in {}", self.draft.display())))
    }

    fn fill(&self, mut file: File, contents: &[u8]) -> io::Result<()> {
        if let Ok(earlier) = fs::metadata(&self.path) {
            file.set_permissions(earlier.permissions())?;
        }
        file.write_all(contents)?;
        file.sync_all()
    }
}

/// The whole file. It is put together by hand, as its checksum covers the text up to the middle of the last field.
fn contents(job: &Job, outcome: &dyn AnyOutcome, run: &dyn FullRun) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    write!(text, r#"{{"version":{RESULT_VERSION},"job":{},"outcome":"#, serde_json::to_string(job)?)?;
    outcome.write_json(&mut text)?;
    let view = serde_json::to_string(&View::default())?;
    write!(text, r#","view":{view},"resume":{{"version":{VERSION},"checkpoint":"#)?;
    run.write_checkpoint(&mut text)?;
    write!(text, r#","sha256":""#)?;
    let sha256 = crate::checksum::sha256(&text);
    writeln!(text, r#"{sha256}"}}}}"#)?;
    Ok(text)
}

/// Whether nothing is there, or an empty file, or a saved run.
fn is_free(path: &Path) -> bool {
    let Ok(found) = fs::symlink_metadata(path) else { return true };
    let is_run = |file: File| {
        serde_json::from_reader::<_, More<IgnoredAny>>(BufReader::new(file)).is_ok_and(|more| more.resume.is_some())
    };
    found.is_file() && (found.len() == 0 || File::open(path).is_ok_and(is_run))
}

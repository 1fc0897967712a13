//! What the tests share: inputs, scratch folders, processes and waiting.

mod client;
mod postgres;
mod server;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use boxwise_core::{Event, Job, Run};
use serde_json::{Value, json};

pub use client::{Reply, Stream};
pub use server::{Database, Server, Ticket};

pub const BINARY: &str = env!("CARGO_BIN_EXE_boxwise");
pub const ROOTS: &str = "variables x in [-2,2]; constraints x^2 = 2; end";
pub const VALLEY: &str = "variables x in [-3,3]; y in [-3,3]; minimize (x-1)^2 + (y+2)^2 + 0.5;";
pub const BAY: &str = "3 5\n2 3 1\n3 2 4 5\n0\n";
/// Plain evaluation would take years to rule out all but its one root, 5e8, and keeps next to nothing meanwhile.
pub const ENDLESS: &str = "variables x in [0,1e9]; constraints (x-5e8)*(sin(x)^2 + cos(x)^2 - 1.000001) = 0; end";
/// Generous, since nothing here tests speed.
pub const PATIENCE: Duration = Duration::from_secs(90);

/// Declares a test on each database for each of these functions.
#[macro_export]
macro_rules! on_both_databases {
    ($($name:ident),* $(,)?) => {
        mod sqlite {
            $(#[test] fn $name() { super::$name(&$crate::support::Database::sqlite()) })*
        }
        mod postgres {
            $(#[test] fn $name() { super::$name(&$crate::support::Database::postgres()) })*
        }
    };
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn roots() -> Value {
    json!({"kind": "solve", "input": ROOTS})
}

/// A job that goes on until this time limit.
pub fn endless(timeout: impl Into<Value>) -> Value {
    let settings = json!({"contractors": ["eval"], "eps_min": 1e-9, "timeout": timeout.into()});
    json!({"kind": "solve", "input": ENDLESS, "settings": settings})
}

/// Checks an outcome, and the events if given, against an undisturbed run of as many nodes in this process.
pub fn assert_same_bits(job: &Value, outcome: &Value, events: Option<&[Event]>) {
    let job: Job = serde_json::from_value(job.clone()).unwrap();
    let (mut run, mut expected) = (Run::traced(&job).unwrap(), Vec::new());
    let nodes = outcome["nodes"].as_u64().unwrap();
    while !run.is_finished() && (run.nodes() < nodes || outcome["status"] != "limit") {
        run.step(nodes.saturating_sub(run.nodes()).max(1), &mut expected);
    }
    assert_eq!(*outcome, json!(run.outcome(outcome["seconds"].as_f64().unwrap())));
    assert!(events.is_none_or(|events| events == expected), "the events differ");
}

pub fn assert_keeps_the_endless_root(outcome: &Value) {
    let holds = |entry: &Value| entry["box"][0][0].as_f64() <= Some(5e8) && entry["box"][0][1].as_f64() >= Some(5e8);
    assert!(outcome["boxes"].as_array().unwrap().iter().any(holds), "{outcome}");
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(25));
    }
}

/// Signals a process that a test has started, or its child.
pub fn signal(name: &str, process: u32) {
    assert!(Command::new("sh").arg("-c").arg(format!("kill -{name} {process}")).status().unwrap().success());
}

/// A line of a process's status, such as `PPid` or `VmRSS`.
pub fn process_status(process: u32, field: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(':'))?;
    Some(value.split_whitespace().next()?.into())
}

pub fn is_alive(process: u32) -> bool {
    process_status(process, "State").is_some_and(|state| state != "Z")
}

/// A folder that is deleted when dropped.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("boxwise-test-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = env::temp_dir().join(name);
        fs::create_dir(&path).unwrap();
        Self(path)
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    pub fn path(&self, name: &str) -> String {
        self.0.join(name).to_str().unwrap().into()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.0.join(name), content).unwrap();
        self.path(name)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

/// How a command ended.
pub struct Ended {
    pub status: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl From<process::Output> for Ended {
    fn from(output: process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), errors: text(output.stderr) }
    }
}

impl Ended {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, Some(0), "{}", self.errors);
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    pub fn assert_failed(&self, status: i32, words: &str) {
        assert_eq!(self.status, Some(status), "{}", self.errors);
        assert!(self.errors.contains(words) && !self.errors.contains("panicked"), "{}", self.errors);
    }
}

pub fn boxwise(words: &[&str]) -> Ended {
    Command::new(BINARY).args(words).output().unwrap().into()
}

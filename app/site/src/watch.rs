//! `./x dev`: runs a server on a folder, makes the folder's files again when their sources change, and has open pages
//! reload.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use crate::module::{self, Purpose};
use crate::{Result, files, sources};

/// The time between two looks at the sources. One look at a few hundred files takes milliseconds.
const PERIOD: Duration = Duration::from_millis(200);
/// Where the module's sources lie.
const CRATES: [&str; 4] = ["Cargo.lock", "Cargo.toml", "app", "wasm-core"];
/// The address of a text that changes with every build. `reload.js` asks for it.
const VERSION: &str = "/version.txt";

/// Files with the times of their last changes.
type Stamps = Vec<(PathBuf, Option<SystemTime>)>;

/// A part of the site that is made apart from the other, so that a style never waits for the compiler.
struct Part<'a> {
    name: &'static str,
    stamps: fn() -> Stamps,
    write: Box<dyn FnMut() -> Result<()> + Send + 'a>,
    /// The stamps from just before it was last made.
    made_from: Stamps,
}

impl Part<'_> {
    /// A failure is told and then waited out, since the next edit may mend it.
    fn refresh(&mut self, folder: &Path) {
        let (stamps, start) = ((self.stamps)(), Instant::now());
        if stamps == self.made_from {
            return;
        }
        self.made_from = stamps;
        let version = || format!("{:?}", SystemTime::now());
        match (self.write)().and_then(|()| Ok(files::write(&folder.join(&VERSION[1..]), version().as_bytes())?)) {
            Ok(()) => eprintln!("x: made {} in {:.1} s", self.name, start.elapsed().as_secs_f64()),
            Err(error) => eprintln!("x: could not make {}: {error}", self.name),
        }
    }
}

/// Keeps the folder fresh for as long as the server runs, and ends as that does.
pub fn serve(target: &Path, folder: &Path, server: &OsStr, arguments: &[OsString]) -> Result<ExitCode> {
    let is_compiled = |address: &str| address.starts_with(module::ADDRESS);
    let write_module = || Ok(files::mirror(&module::build(target, Purpose::Editing)?, folder, is_compiled)?);
    let mut pictures = Default::default();
    let write_sources = || {
        let site = with_reload(sources::read(&mut pictures)?);
        Ok(files::mirror(&site, folder, |address| !is_compiled(address) && address != VERSION)?)
    };
    let mut parts = [
        Part { name: "the module", stamps: crate_stamps, write: Box::new(write_module), made_from: Vec::new() },
        Part { name: "the other files", stamps: source_stamps, write: Box::new(write_sources), made_from: Vec::new() },
    ];
    parts.iter_mut().for_each(|part| part.refresh(folder));

    let has_ended = AtomicBool::new(false);
    let status = thread::scope(|scope| {
        for part in &mut parts {
            scope.spawn(|| {
                while !has_ended.load(Ordering::Relaxed) {
                    part.refresh(folder);
                    thread::sleep(PERIOD);
                }
            });
        }
        let status = Command::new(server).args(arguments).env("BOXWISE_SITE", folder).status();
        has_ended.store(true, Ordering::Relaxed);
        status
    });
    let status = status.map_err(|error| format!("cannot run {}: {error}", server.display()))?;
    Ok(status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8)))
}

fn with_reload(mut site: files::Files) -> files::Files {
    if let Some(page) = site.get_mut("/index.html") {
        let script = r#"<script type="module" src="reload.js"></script></head>"#;
        *page = String::from_utf8_lossy(page).replacen("</head>", script, 1).into_bytes();
    }
    site.insert("/reload.js".into(), include_bytes!("../reload.js").into());
    site
}

fn crate_stamps() -> Stamps {
    let is_compiled = |path: &Path| ["lock", "rs", "toml"].iter().any(|own| path.extension() == Some(own.as_ref()));
    stamps(&CRATES).into_iter().filter(|(path, _)| is_compiled(path)).collect()
}

fn source_stamps() -> Stamps {
    stamps(&sources::SERVED.map(|(_, source)| source))
}

fn stamps(sources: &[&str]) -> Stamps {
    let paths = sources.iter().flat_map(|source| files::list("", Path::new(source)).unwrap_or_default());
    paths.map(|(_, path)| (path.clone(), fs::metadata(path).and_then(|file| file.modified()).ok())).collect()
}

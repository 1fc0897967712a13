//! Makes the explorer's files: the [`module`] that the page and its workers run, the [`sources`] around it, and
//! the home page's [`gallery`].
//!
//! The server's build script has them [`embed`]ded. `./x` has them written to a folder that a server reads, and
//! [`watch`]ed there.

mod embed;
mod files;
mod gallery;
mod module;
mod sources;
#[cfg(feature = "release")]
mod split;
mod watch;

use std::env;
use std::error::Error;
use std::ffi::OsString;
use std::path::{self, Path};
use std::process::ExitCode;

use module::Purpose;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const USAGE: &str = "run one of these in the workspace's root, where TARGET is a folder for cargo:
    boxwise-site embed TARGET OUT                  write OUT/site.rs, which holds the files
    boxwise-site write TARGET SITE                 write the files into the folder SITE
    boxwise-site watch TARGET SITE SERVER [ARGS]   the same, and keep them fresh while SERVER runs";

fn main() -> ExitCode {
    run(&env::args_os().skip(1).collect::<Vec<_>>()).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn run(arguments: &[OsString]) -> Result<ExitCode> {
    let [command, target, out, rest @ ..] = arguments else { return Err(USAGE.into()) };
    let (target, out) = (Path::new(target), path::absolute(out)?);
    match (command.to_str(), rest) {
        (Some("embed"), []) => embed::write(&whole_site(target, Purpose::Embedding)?, &out)?,
        (Some("write"), []) => files::mirror(&whole_site(target, Purpose::Editing)?, &out, |_| true)?,
        (Some("watch"), [server, arguments @ ..]) => return watch::serve(target, &out, server, arguments),
        _ => return Err(USAGE.into()),
    }
    Ok(ExitCode::SUCCESS)
}

fn whole_site(target: &Path, purpose: Purpose) -> Result<files::Files> {
    let mut site = module::build(target, purpose)?;
    site.extend(sources::read(&mut Default::default())?);
    Ok(site)
}

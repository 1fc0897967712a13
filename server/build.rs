//! Has `app/site` make the page's files, and list them for `src/http/site.rs`.
//!
//! That program is built by a cargo of its own and is no build dependency. So the page starts to compile at once,
//! beside the server's dependencies, and a build without the page compiles nothing for it.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

/// The files and folders of the workspace that the page is made from.
const INPUTS: [&str; 6] = ["Cargo.lock", "Cargo.toml", "app", "assets", "style", "wasm-core"];
/// The beginnings of variables in which the outer cargo says things of this script that are false of the page.
const OUTER_VARIABLES: [&str; 5] =
    ["CARGO_CFG_", "CARGO_ENCODED_", "CARGO_FEATURE_", "CLIPPY_", "RUSTC_WORKSPACE_WRAPPER"];

fn main() -> ExitCode {
    match write_site() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("The page could not be built: {error}");
            ExitCode::FAILURE
        }
    }
}

fn write_site() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=migrations");
    if !cfg!(feature = "page") {
        return Ok(fs::write(out.join("site.rs"), "&[]")?);
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().ok_or("the server is outside its workspace")?;
    for input in INPUTS {
        println!("cargo::rerun-if-changed={}", root.join(input).display());
    }
    println!("cargo::rerun-if-env-changed=BOXWISE_PAGE_RUSTFLAGS");

    let mut cargo = Command::new(env::var("CARGO")?);
    for (name, _) in env::vars_os() {
        if OUTER_VARIABLES.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    // `out` is TARGET/PROFILE/build/PACKAGE/out. The outer cargo has locked its own folder, and every profile can
    // share this one.
    let target = out.ancestors().nth(4).unwrap_or(&out).join("page");
    cargo.args(["run", "--profile", "site", "-p", "boxwise-site", "--target-dir"]).arg(&target);
    // The profile `quick` inherits from `release`, and so goes by its name.
    if env::var("PROFILE")? == "release" && env::var("OPT_LEVEL")? != "0" {
        cargo.args(["--features", "release"]);
    }
    let status = cargo.args(["--", "embed"]).args([&target, &out]).current_dir(root).status()?;
    if status.success() { Ok(()) } else { Err("it says why above".into()) }
}

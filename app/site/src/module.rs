//! Compiles the app and the worker with whichever wasm32 standard library is installed, and binds them to JavaScript.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

use crate::Result;
use crate::files::{self, Files};

const TARGET: &str = "wasm32-unknown-unknown";
/// Replaces the compiler's flags for the page. Set it to nothing for browsers without SIMD128.
const FLAGS: &str = "BOXWISE_PAGE_RUSTFLAGS";
const NO_LIBRARY: &str = "Rust's standard library for wasm32 is missing. Do one of these:
    ./x build                                      (installs it)
    rustup target add wasm32-unknown-unknown
    apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-22
    cargo build --release --no-default-features    (the solver and the API, without the page)";

/// Where the module and its scripts are served.
pub const ADDRESS: &str = "/pkg";
/// The crates that are edited most, and whose speed matters least.
const VIEWS: [&str; 2] = ["boxwise-app", "boxwise-state"];

/// What a module is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be part of a binary.
    Embedding,
    /// To be built again after the next edit, which repays the larger first build of incremental compilation.
    Editing,
}

/// Builds the module in a target folder, and gives it with its scripts.
pub fn build(target: &Path, purpose: Purpose) -> Result<Files> {
    let profile = if cfg!(feature = "release") { "web" } else { "web-quick" };
    let mut cargo = with_installed_target().or_else(with_debian_sources).ok_or(NO_LIBRARY)?;
    let mut flags = env::var(FLAGS).unwrap_or_else(|_| "-Ctarget-feature=+simd128".into());
    // With this, leptos does not give each view a type of its own, which makes for less code and a quicker build.
    flags += " --cfg=erase_components";
    if cfg!(feature = "release") {
        // The splitter follows the relocations, to see what each function and datum refers to.
        flags += " -Clink-arg=--emit-relocs";
        cargo.arg("--features=split");
    }
    cargo.env("RUSTFLAGS", flags);
    cargo.args(["--profile", profile, "--target", TARGET, "-p", "boxwise-module"]);
    if purpose == Purpose::Editing {
        cargo.args(VIEWS.map(|name| format!("--config=profile.{profile}.package.{name}.incremental=true")));
    }
    if !cargo.arg("--target-dir").arg(target).status()?.success() {
        return Err("cargo failed, as it says above".into());
    }

    let built = target.join(TARGET).join(profile);
    let (module, bound, stamp) = (built.join("boxwise_module.wasm"), built.join("bound"), built.join("bound.stamp"));
    let made_from = format!("{:?}", fs::metadata(&module)?.modified()?);
    if fs::read_to_string(&stamp).ok().as_ref() != Some(&made_from) {
        if bound.exists() {
            fs::remove_dir_all(&bound)?;
        }
        #[cfg(feature = "release")]
        let module = crate::split::split(&module, &bound)?;
        bind(&module, &bound)?;
        fs::write(stamp, made_from)?;
    }
    Ok(files::read(ADDRESS, &bound)?)
}

fn bind(module: &Path, folder: &Path) -> Result<()> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("app").typescript(false).omit_default_module_path(false);
    bindgen.demangle(false).remove_name_section(true).remove_producers_section(true);
    // The parts of a split module import its table of functions.
    bindgen.keep_lld_exports(true);
    Ok(bindgen.web(true)?.generate(folder)?)
}

/// A path that a compiler prints.
fn printed(rustc: impl AsRef<OsStr>, what: &str) -> Option<PathBuf> {
    let output = Command::new(rustc).args(["--target", TARGET, "--print", what]).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

/// `cargo build`, if the active toolchain has the target.
fn with_installed_target() -> Option<Command> {
    printed(env::var_os("RUSTC").unwrap_or("rustc".into()), "target-libdir").filter(|folder| folder.is_dir())?;
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.arg("build");
    Some(cargo)
}

/// `cargo build` with Debian's toolchain, which compiles the standard library from its sources.
fn with_debian_sources() -> Option<Command> {
    let (rustc, cargo, linker) = ("/usr/bin/rustc", "/usr/bin/cargo", "wasm-ld-22");
    let sources = printed(rustc, "sysroot")?.join("lib/rustlib/src/rust/library");
    let is_whole = sources.is_dir() && Path::new(cargo).exists() && Path::new("/usr/bin").join(linker).exists();
    let mut cargo = Command::new(cargo);
    // Without its features, which are for backtraces that WebAssembly cannot give.
    cargo.args(["build", "-Zbuild-std=std,panic_abort", "-Zbuild-std-features="]).env_remove("LD_LIBRARY_PATH");
    cargo.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1").env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    is_whole.then_some(cargo)
}

//! Compiles the app and the worker with whichever wasm32 standard library is installed, and binds them to JavaScript.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

use crate::Result;

const TARGET: &str = "wasm32-unknown-unknown";
/// Replaces the compiler's flags for the page. Set it to nothing for browsers without SIMD128.
const FLAGS: &str = "BOXWISE_PAGE_RUSTFLAGS";
const NO_LIBRARY: &str = "Rust's standard library for wasm32 is missing. Do one of these:
    ./x build                                      (installs it)
    rustup target add wasm32-unknown-unknown
    apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-22
    cargo build --release --no-default-features    (the solver and the API, without the page)";

/// Builds the module, and returns the folder that holds it with its script.
pub fn build(root: &Path, out: &Path) -> Result<PathBuf> {
    // `out` is TARGET/PROFILE/build/PACKAGE/out. The outer cargo has locked its own folder, and every profile can
    // share this one.
    let target = out.ancestors().nth(4).unwrap_or(out).join("page");
    let mut cargo = with_installed_target().or_else(with_debian_sources).ok_or(NO_LIBRARY)?;
    for (name, _) in env::vars_os() {
        // What the outer cargo says about this build script is false of the page.
        let prefixes = ["CARGO_CFG_", "CARGO_ENCODED_", "CARGO_FEATURE_", "CLIPPY_", "RUSTC_WORKSPACE_WRAPPER"];
        if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            cargo.env_remove(name);
        }
    }
    println!("cargo::rerun-if-env-changed={FLAGS}");
    let flags = env::var(FLAGS).unwrap_or_else(|_| "-Ctarget-feature=+simd128".into());
    // With this, leptos does not give each view a type of its own, which makes for less code and a quicker build.
    cargo.env("RUSTFLAGS", flags + " --cfg=erase_components");
    cargo.args(["--profile", "web", "--target", TARGET, "-p", "boxwise-module"]);
    if !cargo.arg("--target-dir").arg(&target).current_dir(root).status()?.success() {
        return Err("cargo failed, as it says above".into());
    }

    let (module, bound) = (target.join(TARGET).join("web/boxwise_module.wasm"), out.join("module"));
    let changed = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    if changed(&bound.join("app_bg.wasm")) <= changed(&module) {
        let mut bindgen = Bindgen::new();
        bindgen.input_path(module).out_name("app").typescript(false).omit_default_module_path(false);
        bindgen.remove_name_section(true).remove_producers_section(true).web(true)?.generate(&bound)?;
    }
    Ok(bound)
}

/// A path that a compiler prints.
fn printed(rustc: impl AsRef<OsStr>, what: &str) -> Option<PathBuf> {
    let output = Command::new(rustc).args(["--target", TARGET, "--print", what]).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

/// `cargo build`, if the active toolchain has the target.
fn with_installed_target() -> Option<Command> {
    printed(env::var_os("RUSTC")?, "target-libdir").filter(|folder| folder.is_dir())?;
    let mut cargo = Command::new(env::var_os("CARGO")?);
    cargo.arg("build");
    Some(cargo)
}

/// `cargo build` with Debian's toolchain, which compiles the standard library from its sources.
fn with_debian_sources() -> Option<Command> {
    let (rustc, cargo, linker) = ("/usr/bin/rustc", "/usr/bin/cargo", "wasm-ld-22");
    let sources = printed(rustc, "sysroot")?.join("lib/rustlib/src/rust/library");
    let is_whole = sources.is_dir() && Path::new(cargo).exists() && Path::new("/usr/bin").join(linker).exists();
    let mut cargo = Command::new(cargo);
    cargo.args(["build", "-Zbuild-std=std,panic_abort"]).env_remove("LD_LIBRARY_PATH");
    cargo.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1").env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    is_whole.then_some(cargo)
}

//! What `./x` tells a user who may not install anything. Its whole `PATH` is a folder of stand-ins.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::*;

fn x(command: &str, present: &[&str]) -> Ended {
    let tools = Folder::new();
    let always = [("id", "echo 1000"), ("dirname", "echo \"${1%/*}\""), ("ls", "exit 1"), ("rustc", "echo /")];
    let present = present.iter().map(|&name| (name, "echo \"${0##*/} $*\""));
    for (name, script) in always.into_iter().chain(present) {
        let path = tools.file(name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut x = Command::new("/bin/sh");
    x.arg(repository().join("x")).arg(command).env_clear().env("PATH", tools.root()).output().unwrap().into()
}

#[test]
fn all_that_is_missing_is_named_at_once() {
    let ended = x("test", &["cargo", "apt-get", "curl", "make", "node", "npm"]);
    ended.assert_failed(
        1,
        "sudo apt-get install --no-install-recommends gcc libc6-dev m4 python3-venv chromium postgresql",
    );
    assert_eq!(ended.out, "", "nothing may have been run");
}

#[test]
fn without_rust_both_ways_to_get_it_are_given() {
    let ended = x("run", &["cc"]);
    ended.assert_failed(1, "sudo apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-22\n");
    ended.assert_failed(1, "https://rustup.rs");
}

#[test]
fn a_build_needs_none_of_the_tools_of_the_tests() {
    let ended = x("build", &["cargo", "cc"]);
    assert_eq!((ended.status, ended.out.trim()), (Some(0), "cargo build --locked --release"));
}

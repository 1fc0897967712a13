//! The boxwise command and its server. This is a library only so that a test can give it another table of kinds, and
//! it offers no interface to other programs.
//!
//! `cli` drives runs in this process. `service` starts `http`, which takes runs and links into the `store`, and
//! `queue`, which takes runs out of it and gives each to a `solver` process.

mod checksum;
mod cli;
mod export_site;
mod failure;
mod gzip;
mod http;
mod limits;
mod queue;
mod service;
mod shutdown;
mod solver;
mod store;

use std::process::ExitCode;

use boxwise_core::kind::{Entry, Table};

/// Carries out the process's command line, offering these kinds.
pub fn main(kinds: &'static [Entry]) -> ExitCode {
    cli::run(Table(kinds)).map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

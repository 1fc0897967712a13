//! The boxwise command and its server.
//!
//! `cli` and `bench` drive runs in this process. `service` starts `http`, which takes runs and links into the `store`,
//! and `queue`, which takes runs out of it and gives each to a `solver` process.

mod bench;
mod checksum;
mod cli;
mod export_site;
mod failure;
mod gzip;
mod http;
mod limits;
mod queue;
mod service;
mod solver;
mod store;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run().map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

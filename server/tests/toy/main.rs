//! A kind that the product lacks goes through the command line and the server, with one more line in the table.
//!
//! This program plays two parts, and so has no test harness. Under [`AS_BOXWISE`] it is `boxwise` with that table, and
//! so are the solver processes that it starts. Otherwise it runs the checks, which start it in the first part.

#[cfg(target_os = "linux")]
mod checks;
#[path = "../../../wasm-core/tests/toy/primes.rs"]
mod primes;
#[cfg(target_os = "linux")]
#[allow(dead_code, unused_imports, reason = "the other tests use more of it")]
#[path = "../boxwise/support/mod.rs"]
mod support;

use std::process::ExitCode;

use boxwise_core::table::TABLE;

/// A variable of the environment.
const AS_BOXWISE: &str = "BOXWISE_TOY_TABLE";

fn main() -> ExitCode {
    if std::env::var_os(AS_BOXWISE).is_some() {
        return boxwise::main([TABLE, &[primes::LINE]].concat().leak());
    }
    #[cfg(target_os = "linux")]
    checks::run();
    ExitCode::SUCCESS
}

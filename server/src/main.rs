//! The boxwise command, with the kinds that are released.

use std::process::ExitCode;

fn main() -> ExitCode {
    boxwise::main(boxwise_core::table::TABLE)
}

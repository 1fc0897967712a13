//! What a server allows. docs/hosting.md gives the reasons for the defaults.

use std::num::NonZero;
use std::thread;

use boxwise_core::kind::Values;
use clap::{Args, value_parser};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The most that a request or a run may ask for. Each is named as the flag that sets it.
#[derive(Args, Clone, Copy, Serialize, ToSchema)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Megabytes of a request's body
    #[arg(long, value_name = "MB", default_value_t = 16, value_parser = value_parser!(u64).range(1..=512))]
    pub max_body: u64,
    /// Megabytes of a gzip body, once decompressed
    #[arg(long, value_name = "MB", default_value_t = 64, value_parser = value_parser!(u64).range(1..=512))]
    pub max_decompressed: u64,
    /// Seconds for each of: sending a request's head, sending its body, and reading a job's input
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = value_parser!(u64).range(1..=86_400))]
    pub max_request_seconds: u64,
    /// Seconds of solving for one run
    #[arg(long, value_name = "SECONDS", default_value_t = 3600, value_parser = value_parser!(u64).range(1..1 << 32))]
    pub max_run_seconds: u64,
    /// Megabytes of open nodes and kept boxes for one run
    #[arg(long, value_name = "MB", default_value_t = 1024, value_parser = value_parser!(u64).range(1..1 << 32))]
    pub max_run_memory: u64,
    /// Threads for one run
    #[arg(long, value_name = "N", default_value_t = cores() as u64, value_parser = value_parser!(u64).range(1..))]
    pub max_run_threads: u64,
    /// Runs waiting for a worker
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    pub max_queue: u32,
    /// API requests a second from one address, which may save up ten seconds' worth
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = value_parser!(u32).range(1..))]
    pub max_rate: u32,
    /// Open connections
    #[arg(long, value_name = "N", default_value_t = 2000, value_parser = value_parser!(u32).range(1..1 << 24))]
    pub max_connections: u32,
}

/// The limits under which a run was accepted. They are stored with it, so that any worker keeps to them.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Allowance {
    pub seconds: u64,
    pub megabytes: u64,
}

impl Limits {
    /// What a run with these settings may use. If they ask for too much, the error has the limit's name and a sentence.
    pub fn allow(&self, settings: &Values) -> Result<Allowance, (&'static str, String)> {
        let asked = [
            ("timeout", self.max_run_seconds, "max_run_seconds"),
            ("max_memory", self.max_run_memory, "max_run_memory"),
            ("threads", self.max_run_threads, "max_run_threads"),
        ];
        for (setting, most, limit) in asked {
            if settings.get(setting).and_then(|value| value.as_f64()).is_some_and(|value| value > most as f64) {
                return Err((limit, format!("The setting {setting} is over this server's limit of {most}")));
            }
        }
        Ok(Allowance { seconds: self.max_run_seconds, megabytes: self.max_run_memory })
    }
}

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

//! `boxwise serve` and `boxwise worker`: their flags, their start and their clean stop.

use std::convert::Infallible;
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use boxwise_core::kind::Table;
use clap::{Args, value_parser};
use etcetera::BaseStrategy;
use tokio::net::TcpListener;
use tokio::sync::watch;
use tokio::time::{sleep, timeout};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::failure::{Failure, print};
use crate::limits::{Limits, cores};
use crate::shutdown::Shutdown;
use crate::store::{self, Location, Store};
use crate::{http, queue};

/// How long runs have to save their checkpoints at a stop. One that takes longer goes on from its last.
const STOP_PATIENCE: Duration = Duration::from_secs(60);
const TIDY_PERIOD: Duration = Duration::from_secs(600);

#[derive(Args)]
pub struct Serve {
    /// The address to listen on; 0.0.0.0 lets other machines in
    #[arg(long, default_value = "127.0.0.1")]
    host: String,
    /// The port to listen on; 0 takes a free one
    #[arg(long, default_value_t = 7878)]
    port: u16,
    /// A name under which the server is reached, besides localhost and its addresses. Repeat it for several
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// A SQLite file or a PostgreSQL URL [default: boxwise/boxwise.db in your data folder]
    #[arg(long, value_name = "PATH|postgres://...", value_parser = location)]
    database: Option<Location>,
    /// Runs to solve at once; 0 leaves them all to `boxwise worker`
    #[arg(long, value_name = "N", default_value_t = cores() as u16)]
    workers: u16,
    /// Delete ended runs after this many days, unless a link names them [default: keep them]
    #[arg(long, value_name = "DAYS")]
    keep_days: Option<u16>,
    /// The least important messages to log: error, warn, info, or debug for every request
    #[arg(long, value_name = "LEVEL", default_value = "info")]
    log: Level,
    #[command(flatten)]
    limits: Limits,
    /// Megabytes of a SQLite database [default: its disk]
    #[arg(long, value_name = "MB", value_parser = value_parser!(u64).range(1..1 << 24))]
    max_database: Option<u64>,
}

#[derive(Args)]
pub struct Worker {
    /// The server's database
    #[arg(long, value_name = "postgres://...", value_parser = location)]
    database: Location,
    /// Runs to solve at once
    #[arg(long, value_name = "N", default_value_t = cores() as u16, value_parser = value_parser!(u16).range(1..))]
    workers: u16,
    /// The least important messages to log: error, warn, info or debug
    #[arg(long, value_name = "LEVEL", default_value = "info")]
    log: Level,
}

fn location(text: &str) -> Result<Location, Infallible> {
    let is_postgres = text.starts_with("postgres://") || text.starts_with("postgresql://");
    Ok(if is_postgres { Location::Postgres(text.into()) } else { Location::Sqlite(text.into()) })
}

pub fn serve(options: Serve, table: Table) -> Result<(), Failure> {
    let Serve { host, port, mut allow_host, database, workers, keep_days, log, limits, max_database } = options;
    let location = database.map_or_else(default_location, Ok)?;
    match &location {
        Location::Postgres(_) if max_database.is_some() => {
            return Err(Failure::Input("--max-database limits a SQLite file; give PostgreSQL a quota instead".into()));
        }
        Location::Sqlite(path) if !is_file_name(&path.to_string_lossy()) => {
            return Err(Failure::Input("--database takes the path of a SQLite file, or a postgres:// URL".into()));
        }
        _ => {}
    }
    run(log, async move |shutdown| {
        let (listener, address) = listen(&host, port).await?;
        let store = open(&location, max_database).await?;
        print(|out| writeln!(out, "Boxwise is at http://{address}"))?;
        allow_host.push(host);
        let api = http::serve(listener, http::App::new(table, store.clone(), limits, &allow_host, shutdown.clone()));
        let solving = async {
            if workers > 0 {
                queue::work(store.clone(), workers, shutdown.clone()).await;
            }
        };
        tokio::select! {
            _ = async { tokio::join!(api, solving) } => {}
            () = tidy(&store, keep_days) => {}
        }
        store.close().await;
        Ok(())
    })
}

pub fn work(options: Worker) -> Result<(), Failure> {
    if matches!(options.database, Location::Sqlite(_)) {
        let message = "a worker needs --database postgres://...; on SQLite, `boxwise serve --workers N` solves its own";
        return Err(Failure::Input(message.into()));
    }
    run(options.log, async move |shutdown| {
        let store = open(&options.database, None).await?;
        print(|out| writeln!(out, "Boxwise is taking runs, {} at a time", options.workers))?;
        queue::work(store.clone(), options.workers, shutdown).await;
        store.close().await;
        Ok(())
    })
}

/// Refuses the names that SQLite would take for a temporary database or a URI, as stored runs could then vanish.
fn is_file_name(text: &str) -> bool {
    !(text.is_empty() || text == ":memory:" || text.starts_with("file:") || text.contains("://"))
}

fn default_location() -> Result<Location, Failure> {
    let folders = etcetera::choose_base_strategy();
    let folders = folders.map_err(|_| Failure::Other("you have no home folder; give --database a path".into()))?;
    Ok(Location::Sqlite(folders.data_dir().join("boxwise").join("boxwise.db")))
}

async fn listen(host: &str, port: u16) -> Result<(TcpListener, SocketAddr), Failure> {
    let refusal = |error: io::Error| {
        let remedy = if error.kind() == ErrorKind::AddrInUse { "; choose another with --port" } else { "" };
        Failure::Other(format!("cannot listen on {host}, port {port}: {error}{remedy}"))
    };
    let listener = TcpListener::bind((host.trim_matches(['[', ']']), port)).await.map_err(refusal)?;
    let mut address = listener.local_addr().map_err(refusal)?;
    if !address.ip().is_loopback() {
        tracing::info!("anyone who can reach {address} can submit runs; see docs/hosting.md");
    }
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    Ok((listener, address))
}

async fn open(location: &Location, megabytes: Option<u64>) -> Result<Store, Failure> {
    let name = match location {
        Location::Sqlite(path) => path.display().to_string(),
        Location::Postgres(_) => "PostgreSQL".into(),
    };
    let store = Store::open(location, megabytes).await.map_err(|error| Failure::Other(format!("{name}: {error}")))?;
    tracing::info!("runs and links are kept in {name}");
    Ok(store)
}

/// Deletes finished tasks and expired runs at every period. It never returns.
async fn tidy(store: &Store, keep_days: Option<u16>) {
    loop {
        let mut tidied = store.forget_tasks().await;
        if let Some(days) = keep_days {
            tidied = tidied.and(store.forget_runs(store::now() - i64::from(days) * 86_400).await);
        }
        if let Err(error) = tidied {
            tracing::warn!(%error, "old runs could not be deleted");
        }
        sleep(TIDY_PERIOD).await;
    }
}

/// Runs a service on a new runtime. The first Ctrl-C or SIGTERM asks it to stop, and a second stops it.
fn run(level: Level, service: impl AsyncFnOnce(Shutdown) -> Result<(), Failure>) -> Result<(), Failure> {
    let targets = Targets::new().with_target("boxwise", level).with_default(level.min(Level::ERROR));
    let lines = tracing_subscriber::fmt::layer().with_writer(io::stderr).with_target(false).log_internal_errors(false);
    tracing_subscriber::registry().with(lines).with(targets).init();

    let unable = |error: io::Error| Failure::Other(format!("cannot start: {error}"));
    let runtime = tokio::runtime::Runtime::new().map_err(unable)?;
    let ended = runtime.block_on(async {
        let mut signals = Signals::new().map_err(unable)?;
        let (begin, shutdown) = watch::channel(false);
        let impatience = async {
            signals.next().await;
            tracing::info!("stopping; runs are saving their checkpoints");
            begin.send_replace(true);
            timeout(STOP_PATIENCE, signals.next()).await.ok();
        };
        tokio::select! {
            ended = service(Shutdown(shutdown)) => ended,
            () = impatience => Err(Failure::Other("stopped early; runs will go on from their last checkpoints".into())),
        }
    });
    runtime.shutdown_background();
    ended
}

#[cfg(unix)]
struct Signals([tokio::signal::unix::Signal; 2]);

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self([signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?]))
    }

    async fn next(&mut self) {
        let [interrupt, terminate] = &mut self.0;
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    }
}

#[cfg(windows)]
struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    fn new() -> io::Result<Self> {
        tokio::signal::windows::ctrl_c().map(Self)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}

//! Runs, their events and links, in SQLite or PostgreSQL.
//!
//! The database is the only channel between the API and the workers, so they behave the same in one process and on
//! many machines. `runs` has what a run's owner does, `attempts` what a worker does, and `tasks` their place in
//! apalis's queue. Each change is one transaction.

mod attempts;
mod error;
mod events;
mod links;
mod runs;
mod sql;
mod tasks;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use apalis_postgres::PostgresStorage;
use apalis_sqlite::SqliteStorage;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use sqlx::Connection;
use sqlx::migrate::Migrator;
use sqlx::postgres::{PgConnectOptions, PgConnection, PgListener, PgPoolOptions};
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use tokio::sync::broadcast;

pub use attempts::Lease;
pub use error::Error;
pub use events::Batches;
pub use runs::{Granted, Label, Part, Record, Refusal, State};
pub use sql::Pool;
use sql::{Change, Value};
pub use tasks::{QUEUE, Ticket};

pub type Result<T> = std::result::Result<T, Error>;

/// PostgreSQL's channel for the ids of runs that have changed.
const CHANNEL: &str = "boxwise_runs";
/// How long a request waits for a PostgreSQL connection before it says that the database is lost.
const POSTGRES_PATIENCE: Duration = Duration::from_secs(5);
const SQLITE_PAGE: u64 = 4096;

/// Where the data lives.
#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    /// A URL, which may hold a password.
    Postgres(String),
}

#[derive(Clone)]
pub struct Store {
    pool: Pool,
    changes: broadcast::Sender<Arc<str>>,
}

impl Store {
    /// Opens a database, creating it or bringing its tables up to date. `megabytes` limits a SQLite file.
    pub async fn open(location: &Location, megabytes: Option<u64>) -> Result<Self> {
        let changes = broadcast::Sender::new(1024);
        let pool = match location {
            Location::Sqlite(path) => open_sqlite(path, megabytes).await?,
            Location::Postgres(url) => open_postgres(url, changes.clone()).await?,
        };
        Ok(Self { pool, changes })
    }

    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    pub async fn ping(&self) -> Result<()> {
        self.pool.read("SELECT id FROM runs LIMIT 1", &[]).await.map(drop)
    }

    /// Closes the connections, which folds SQLite's log into its one file.
    pub async fn close(&self) {
        match &self.pool {
            Pool::Sqlite { writer, readers } => {
                readers.close().await;
                writer.close().await;
            }
            Pool::Postgres(pool) => pool.close().await,
        }
    }

    /// Hints that a run has changed, or that one has been queued if `id` is [`QUEUE`].
    pub fn watch(&self, id: &str) -> Watch {
        Watch { id: id.into(), changes: self.changes.subscribe() }
    }

    /// Commits a change, and wakes whoever watches these ids.
    async fn publish(&self, mut change: Change, ids: &[&str]) -> Result<()> {
        let is_shared = matches!(self.pool, Pool::Postgres(_));
        for id in ids.iter().filter(|_| is_shared) {
            change.run("SELECT pg_notify($1, $2)", &[Value::text(CHANNEL), Value::text(id)]).await?;
        }
        change.commit().await?;
        for &id in ids.iter().filter(|_| !is_shared) {
            self.changes.send(id.into()).ok();
        }
        Ok(())
    }
}

/// Waits for changes to one run.
pub struct Watch {
    id: String,
    changes: broadcast::Receiver<Arc<str>>,
}

impl Watch {
    /// Returns at a change since the last call, and at the latest after `patience`, since a hint can get lost.
    pub async fn changed(&mut self, patience: Duration) {
        let hint = async { while self.changes.recv().await.is_ok_and(|id| *id != self.id) {} };
        tokio::time::timeout(patience, hint).await.ok();
        // The caller is about to read the database, and will see every change so far. So the other hints can go.
        self.changes = self.changes.resubscribe();
    }
}

async fn open_sqlite(path: &Path, megabytes: Option<u64>) -> Result<Pool> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|error| Error::Unavailable(error.to_string()))?;
    }
    // Not apalis's `setup`, which turns `synchronous` off: an acknowledged run must survive a power cut.
    let mut options = SqliteConnectOptions::new()
        .filename(path)
        .create_if_missing(true)
        .page_size(SQLITE_PAGE as u32)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .pragma("journal_size_limit", (64 << 20).to_string());
    if let Some(megabytes) = megabytes {
        options = options.pragma("max_page_count", ((megabytes << 20) / SQLITE_PAGE).to_string());
    }
    let writer = SqlitePoolOptions::new().max_connections(1).connect_with(options.clone()).await?;
    // Ours go first, so that a newer database is refused before anything touches it.
    named(sqlx::migrate!("migrations/sqlite")).run(&writer).await?;
    SqliteStorage::migrations().run(&writer).await?;
    let readers = SqlitePoolOptions::new().max_connections(4).connect_with(options).await?;
    Ok(Pool::Sqlite { writer, readers })
}

async fn open_postgres(url: &str, changes: broadcast::Sender<Arc<str>>) -> Result<Pool> {
    // A worker that is cut off in mid-transaction would otherwise keep its run locked until TCP gives up.
    let options = url.parse::<PgConnectOptions>()?.options([("idle_in_transaction_session_timeout", "5s")]);
    // A pool would retry until its time is up, and then hide the cause.
    PgConnection::connect_with(&options).await?.close().await?;
    let pool = PgPoolOptions::new().max_connections(10).acquire_timeout(POSTGRES_PATIENCE).connect_lazy_with(options);
    named(sqlx::migrate!("migrations/postgres")).run(&pool).await?;
    PostgresStorage::migrations().run(&pool).await?;

    let mut listener = PgListener::connect_with(&pool).await?;
    listener.listen(CHANNEL).await?;
    tokio::spawn(async move {
        loop {
            match listener.recv().await {
                Ok(notice) => drop(changes.send(notice.payload().into())),
                Err(sqlx::Error::PoolClosed) => break,
                Err(_) => tokio::time::sleep(Duration::from_secs(1)).await,
            }
        }
    });
    Ok(Pool::Postgres(pool))
}

/// apalis has taken sqlx's default table for its own migrations.
fn named(mut migrator: Migrator) -> Migrator {
    migrator.dangerous_set_table_name("boxwise_migrations");
    migrator
}

/// An id or a token: 128 random bits in 22 characters that are safe in a URL.
pub fn secret() -> String {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).expect("the system has a random source");
    BASE64_URL_SAFE_NO_PAD.encode(bytes)
}

/// Whether a text could have come from [`secret`].
pub fn is_secret(text: &str) -> bool {
    text.len() == 22 && BASE64_URL_SAFE_NO_PAD.decode(text).is_ok()
}

/// Seconds since 1970.
pub fn now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64)
}

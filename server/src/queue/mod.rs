//! A worker: takes tickets from apalis's queue, a few at a time, and supervises an `attempt` at each run.

mod attempt;

use std::sync::Arc;
use std::time::Duration;

use apalis::prelude::{BackendExt, BoxDynError, WorkerBuilder, WorkerBuilderExt, WorkerError};
use apalis_postgres::PostgresStorage;
use apalis_sqlite::SqliteStorage;
use futures_util::stream;
use tokio::sync::Semaphore;
use tokio::time::sleep;

use crate::shutdown::Shutdown;
use crate::store::{Pool, QUEUE, Store, Ticket, secret};

/// A worker is taken for dead after three missed heartbeats, so its runs go to another within 8 s. With apalis's
/// own defaults that takes minutes.
const HEARTBEAT: Duration = Duration::from_secs(2);
const MISSED_HEARTBEATS: usize = 3;
/// Between reads of an empty queue, in case the notification of a new run was lost.
const POLL: Duration = Duration::from_secs(1);

#[derive(Clone)]
struct Worker {
    store: Store,
    shutdown: Shutdown,
    /// A permit for each run that may be solved at once.
    slots: Arc<Semaphore>,
}

/// Solves up to `slots` runs at a time until the shutdown, and then until each has saved its checkpoint.
pub async fn work(store: Store, slots: u16, shutdown: Shutdown) {
    let worker = Worker { store, shutdown, slots: Arc::new(Semaphore::new(slots.into())) };
    let name = loop {
        // An apalis worker ends at its first database error, so a new one is started under a new name. The old name then
        // misses its heartbeats, and its tasks are handed out again.
        let name = format!("boxwise-{}", secret());
        tokio::select! {
            () = worker.shutdown.wait() => break name,
            ended = worker.consume(&name, slots.into()) => {
                let cause = ended.err().map(|error| error.to_string());
                tracing::warn!(cause, "the worker has lost the queue, and will try again");
            }
        }
        tokio::select! {
            () = worker.shutdown.wait() => break name,
            () = sleep(HEARTBEAT) => {}
        }
    };
    drop(worker.slots.acquire_many(slots.into()).await);
    if let Err(error) = worker.store.release_tasks(&name).await {
        tracing::warn!(%error, "other workers will take a few seconds to miss this one");
    }
}

impl Worker {
    async fn consume(&self, name: &str, slots: usize) -> Result<(), WorkerError> {
        let hints = Box::pin(stream::unfold(self.store.watch(QUEUE), |mut watch| async {
            watch.changed(POLL).await;
            Some(((), watch))
        }));
        let worker = self.clone();
        let handle = move |ticket: Ticket| {
            // A task of its own, so that it can save its run after the apalis worker has been dropped.
            let task = tokio::spawn(worker.clone().supervise(ticket));
            async move { task.await.map_err(BoxDynError::from) }
        };
        // The two backends' types are alike, but share no trait.
        macro_rules! consume {
            ($storage:expr, $config:expr) => {{
                // One task at a time: a batch would hoard heavy runs that other workers are free for.
                let config = $config.queue(QUEUE).batch_size(1);
                let config = config.heartbeat_interval(HEARTBEAT).missed_heartbeats(MISSED_HEARTBEATS);
                let backend = $storage.with_config(config).poll_with_stream(hints);
                WorkerBuilder::new(name).backend(backend).concurrency(slots).build(handle).run().await
            }};
        }
        match self.store.pool() {
            Pool::Sqlite { writer, .. } => {
                consume!(SqliteStorage::<Ticket>::new(writer), apalis_sqlite::Config::default())
            }
            Pool::Postgres(pool) => consume!(PostgresStorage::<Ticket>::new(pool), apalis_postgres::Config::default()),
        }
    }
}

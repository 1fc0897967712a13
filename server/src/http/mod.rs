//! The HTTP interface: the page, and the API under `/api/v1`. Every request passes the `guard` first.

mod body;
mod events;
mod guard;
mod links;
mod listen;
mod openapi;
mod problem;
mod rate;
mod runs;
mod site;
mod upload;

use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use boxwise_core::kind::{Entry, Job, Table};
use tokio::sync::Semaphore;

use crate::limits::{Limits, cores};
use crate::shutdown::Shutdown;
use crate::store::Store;
pub use guard::POLICY;
pub use listen::serve;
use problem::Problem;
pub use site::plain_files;

/// What every handler shares.
pub struct App {
    table: Table,
    store: Store,
    limits: Limits,
    /// Names that the server answers to, in lower case and without ports.
    hosts: Vec<String>,
    rate: rate::Rate,
    /// Turns at work that takes time or memory in proportion to a job or an outcome.
    heavy: Arc<Semaphore>,
    shutdown: Shutdown,
}

type Shared = State<Arc<App>>;

impl App {
    pub fn new(table: Table, store: Store, limits: Limits, hosts: &[String], shutdown: Shutdown) -> Arc<Self> {
        let hosts = hosts.iter().map(|host| guard::name(host)).collect();
        let (rate, heavy) = (rate::Rate::new(limits.max_rate), Arc::new(Semaphore::new(2 * cores() + 2)));
        Arc::new(Self { table, store, limits, hosts, rate, heavy, shutdown })
    }

    /// A client's job as it is stored, with its kind. A kind or a setting that the table lacks is refused.
    fn admit(&self, job: Job) -> Result<(&'static Entry, Job), Problem> {
        let admitted = self.table.find(&job.kind).and_then(|entry| Ok((entry, entry.admit(job)?)));
        admitted.map_err(|mut error| {
            // serde quotes a misplaced text whole.
            error.message = format!("{:.1000}", error.message);
            Problem::bad_job(error, "")
        })
    }

    /// Parses or compresses off the async runtime, and only a few things at a time.
    async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let turn = Arc::clone(&self.heavy).acquire_owned().await;
        let task = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            work()
        });
        task.await.map_err(Problem::internal)?
    }
}

fn router(app: Arc<App>) -> Router {
    Router::new()
        .route("/api/v1/runs", post(runs::submit))
        .route("/api/v1/runs/{id}", get(runs::show).delete(runs::cancel))
        .route("/api/v1/runs/{id}/status", get(runs::status))
        .route("/api/v1/runs/{id}/events", get(events::stream))
        .route("/api/v1/runs/{id}/control", post(runs::control))
        .route("/api/v1/links", post(links::share))
        .route("/api/v1/links/{id}", get(links::show))
        .route("/api/v1/limits", get(limits))
        .route("/api/v1/openapi.json", get(openapi::document))
        .route("/healthz", get(health))
        .route("/s/{id}", get(site::link_page))
        .fallback(site::file)
        .method_not_allowed_fallback(async || Problem::wrong_method())
        .layer(middleware::from_fn_with_state(Arc::clone(&app), guard::admit))
        .with_state(app)
}

/// This server's limits
#[utoipa::path(get, path = "/api/v1/limits", tag = "server", responses((status = 200, description = "The limits", body = Limits)))]
async fn limits(State(app): Shared) -> Json<Limits> {
    Json(app.limits)
}

/// Whether the server can reach its database
#[utoipa::path(get, path = "/healthz", tag = "server", responses((status = 200, description = "It can", body = str), Problem))]
async fn health(State(app): Shared) -> Result<(StatusCode, &'static str), Problem> {
    app.store.ping().await?;
    Ok((StatusCode::OK, "ok\n"))
}

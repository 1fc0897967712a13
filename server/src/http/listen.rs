//! Accepts connections. axum's own loop has no limit on their number, nor on the time that a request's head may take.

use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::ConnectInfo;
use axum::http::header::CONNECTION;
use axum::http::{Request, StatusCode};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::{App, Problem, router};

/// How long requests have to finish at a stop.
const STOP_PATIENCE: Duration = Duration::from_secs(5);
/// How long a connection over the limit is kept open, so that it can send its request and get a 503.
const REFUSAL_PATIENCE: Duration = Duration::from_secs(2);

/// Serves until the shutdown, and then until the requests under way are answered.
pub async fn serve(listener: TcpListener, app: Arc<App>) {
    let max_connections = app.limits.max_connections;
    let places = Arc::new(Semaphore::new(max_connections as usize));
    let routes = router(Arc::clone(&app));
    let refusal = Router::new().fallback(async move || {
        let what = format!("The server is at its limit of {max_connections} connections");
        ([(CONNECTION, "close")], Problem::over(StatusCode::SERVICE_UNAVAILABLE, "max_connections", what))
    });
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = app.shutdown.wait() => break,
        };
        match (accepted, Arc::clone(&places).try_acquire_owned()) {
            (Ok((stream, peer)), Ok(place)) => {
                let serving = serve_connection(stream, peer, routes.clone(), Arc::clone(&app));
                tokio::spawn(async move {
                    serving.await;
                    drop(place);
                });
            }
            (Ok((stream, peer)), Err(_)) => {
                tokio::spawn(timeout(
                    REFUSAL_PATIENCE,
                    serve_connection(stream, peer, refusal.clone(), Arc::clone(&app)),
                ));
            }
            (Err(error), _) => {
                tracing::warn!(%error, "a connection could not be accepted; see `ulimit -n`");
                sleep(Duration::from_millis(250)).await;
            }
        }
    }
    drop(listener);
    drop(timeout(STOP_PATIENCE, places.acquire_many(max_connections)).await);
}

async fn serve_connection(stream: TcpStream, peer: SocketAddr, routes: Router, app: Arc<App>) {
    // Events are small, and should not wait for one another.
    stream.set_nodelay(true).ok();
    let routes = TowerToHyperService::new(routes);
    let service = service_fn(move |mut request: Request<_>| {
        request.extensions_mut().insert(ConnectInfo(peer));
        routes.call(request)
    });
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(Duration::from_secs(app.limits.max_request_seconds));
    let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), service));
    // An error here is a client that has left.
    tokio::select! {
        _ = connection.as_mut() => return,
        () = app.shutdown.wait() => connection.as_mut().graceful_shutdown(),
    }
    connection.await.ok();
}

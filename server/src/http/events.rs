//! A run as server-sent events. Each reader has its own place in the store, and holds a few batches at most.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{RawQuery, State as Extract};
use axum::http::{HeaderMap, HeaderName, StatusCode};
use axum::response::sse::{Event, KeepAlive};
use axum::response::{IntoResponse, Response, Sse};
use boxwise_core::{InputError, Update};
use futures_util::{StreamExt, stream};

use super::body::Id;
use super::guard::header;
use super::runs::find;
use super::{App, Problem, Shared};
use crate::gzip;
use crate::store::{Batches, Part, Record, State, Watch};

/// Between reads of a quiet run, in case the notification of a change was lost.
const POLL: Duration = Duration::from_secs(2);
/// How soon a browser should come back.
const RETRY: Duration = Duration::from_secs(1);

/// Follow a run
///
/// An unnamed event's data is an update: `{"events"}`, `{"paused"}`, or last `{"finished"}` or `{"failed"}`. A `state`
/// event's is the run's new state. A `reset` event withdraws all before it: the stream starts again.
#[utoipa::path(get, path = "/api/v1/runs/{id}/events", operation_id = "events", params(
    ("id" = String, Path),
    ("Last-Event-ID" = Option<u64>, Header, description = "Go on after this event"),
    ("after" = Option<u64>, Query, description = "The same, where there is no such header"),
), responses((status = 200, description = "The events", content_type = "text/event-stream", body = str), Problem))]
pub async fn stream(
    Extract(app): Shared,
    Id(id): Id,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let asked = query.as_deref().and_then(|query| query.split('&').find_map(|pair| pair.strip_prefix("after=")));
    let after = header(&headers, HeaderName::from_static("last-event-id")).filter(|id| !id.is_empty()).or(asked);
    let Some(after) = after.unwrap_or("0").parse::<i64>().ok().filter(|&after| after >= 0) else {
        return Err(Problem::new(StatusCode::BAD_REQUEST, "Last-Event-ID, or after, must be the id of an event."));
    };
    find(&app, &id).await?;

    let shutdown = app.shutdown.clone();
    let watch = app.store.watch(&id);
    let reader = Reader { app, id, after, watch, ready: VecDeque::new(), told: None, settled: None, has_ended: false };
    // On an error the stream just ends. The client comes back for the rest, and is then told what is wrong.
    let events = stream::unfold(reader, |mut reader| async {
        let event = reader.next().await.ok()??;
        Some((Ok::<_, Infallible>(event), reader))
    });
    let events = events.take_until(async move { shutdown.wait().await });
    // The header keeps nginx from holding events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::new())).into_response())
}

struct Reader {
    app: Arc<App>,
    id: String,
    /// The last batch taken from the store.
    after: i64,
    watch: Watch,
    ready: VecDeque<Event>,
    /// The state last announced.
    told: Option<State>,
    /// The ticket under which the run was last reported as paused.
    settled: Option<i64>,
    has_ended: bool,
}

impl Reader {
    async fn next(&mut self) -> Result<Option<Event>, Problem> {
        while self.ready.is_empty() && !self.has_ended {
            self.look().await?;
            if self.ready.is_empty() {
                self.watch.changed(POLL).await;
            }
        }
        Ok(self.ready.pop_front())
    }

    async fn look(&mut self) -> Result<(), Problem> {
        // The state is read first: if it is final, no batch can come after those read next.
        let run = find(&self.app, &self.id).await?;
        match self.app.store.batches(&self.id, self.after).await? {
            Batches::Withdrawn => {
                (self.after, self.told, self.settled) = (0, None, None);
                self.ready.push_back(Event::default().event("reset").id("0").data("the run went back to a checkpoint"));
            }
            Batches::Next(batches) if batches.is_empty() => self.catch_up(&run).await?,
            Batches::Next(batches) => {
                if run.state == State::Running {
                    self.tell(run.state);
                }
                self.after = batches.last().map_or(self.after, |&(number, _)| number);
                let event = |(number, packed): (i64, Vec<u8>)| {
                    Ok(Event::default().id(number.to_string()).data(gzip::text(&packed).map_err(Problem::internal)?))
                };
                let events: Vec<_> = self.app.compute(move || batches.into_iter().map(event).collect()).await?;
                self.ready.extend(events);
            }
        }
        Ok(())
    }

    fn tell(&mut self, state: State) {
        if self.told.replace(state) != Some(state) {
            self.ready.push_back(Event::default().event("state").retry(RETRY).data(state.name()));
        }
    }

    /// Says how the run stands, once the reader has had all of its events.
    async fn catch_up(&mut self, run: &Record) -> Result<(), Problem> {
        self.tell(run.state);
        self.has_ended = run.state.is_final();
        let update = match (run.state, &run.error) {
            (State::Paused, _) if self.settled != Some(run.ticket) => {
                self.settled = Some(run.ticket);
                self.with_outcome("paused").await?
            }
            (State::Failed, Some(error)) => Some(failed(error.clone())?),
            (State::Done | State::Cancelled, _) => {
                let message = "the run was cancelled before it had an answer".into();
                let none = || failed(InputError { message, remedy: None, place: None });
                Some(self.with_outcome("finished").await?.map_or_else(none, Ok)?)
            }
            _ => None,
        };
        self.ready.extend(update);
        Ok(())
    }

    /// The [`Update`] of this name, around the stored outcome if there is one.
    async fn with_outcome(&self, name: &'static str) -> Result<Option<Event>, Problem> {
        let outcome = self.app.store.part(&self.id, Part::Outcome).await?;
        if outcome.is_empty() {
            return Ok(None);
        }
        self.app
            .compute(move || {
                let outcome = gzip::text(&outcome).map_err(Problem::internal)?;
                Ok(Some(Event::default().data(format!(r#"{{"{name}":{outcome}}}"#))))
            })
            .await
    }
}

fn failed(error: InputError) -> Result<Event, Problem> {
    Event::default().json_data(Update::Failed(error)).map_err(Problem::internal)
}

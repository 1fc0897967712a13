//! A run's record, and what its owner can do to it.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use boxwise_core::{InputError, Progress};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use super::sql::Value::{Bytes, Integer, Real, Text};
use super::sql::{Change, Row, Value};
use super::{Error, QUEUE, Result, Store, now, secret};
use crate::limits::Allowance;

/// Both databases refuse a value of a gigabyte, which a checkpoint can reach.
const CHUNK: usize = 4 << 20;

/// Where a run is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum State {
    Queued,
    Running,
    Paused,
    Done,
    Failed,
    Cancelled,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Paused => "paused",
            Self::Done => "done",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }

    fn named(name: String) -> Result<Self> {
        serde_json::from_value(name.into()).map_err(Error::damaged)
    }

    pub fn is_final(self) -> bool {
        matches!(self, Self::Done | Self::Failed | Self::Cancelled)
    }
}

/// What never changes about a run, besides its job.
#[derive(Serialize, Deserialize)]
pub struct Label {
    pub kind: String,
    pub name: Option<String>,
    pub allowance: Allowance,
}

/// A row of `runs`. The migration explains the columns.
pub struct Record {
    pub id: String,
    token_hash: String,
    pub label: Label,
    pub state: State,
    pub wish: Option<State>,
    pub ticket: i64,
    pub(super) lease: i64,
    pub(super) crashes: i64,
    pub seconds: f64,
    pub(super) last_event: i64,
    pub(super) saved_seconds: f64,
    pub(super) saved_event: i64,
    pub progress: Option<Progress>,
    pub status: Option<String>,
    pub error: Option<InputError>,
    pub created: i64,
}

/// A run's bulk data, each gzipped JSON.
#[derive(Clone, Copy)]
pub enum Part {
    Job,
    Outcome,
    Checkpoint,
    /// The last that its owner gave. Each attempt starts by applying it.
    Steering,
}

impl Part {
    fn name(self) -> Value<'static> {
        Value::text(match self {
            Self::Job => "job",
            Self::Outcome => "outcome",
            Self::Checkpoint => "checkpoint",
            Self::Steering => "steering",
        })
    }
}

/// Why an owner's request was not carried out.
pub enum Refusal {
    NoSuchRun,
    WrongToken,
    /// The run has ended in this state, or is about to.
    Ended(State),
    QueueFull,
}

impl Store {
    /// Stores and queues a packed job, unless `max_queue` are waiting. Gives its id and its token.
    pub async fn submit(&self, label: &Label, job: &[u8], max_queue: u32) -> Result<Granted<(String, String)>> {
        let mut change = self.pool.begin().await?;
        if change.is_queue_full(max_queue).await? {
            return Ok(Err(Refusal::QueueFull));
        }
        let (id, token) = (secret(), secret());
        change
            .run(
                "INSERT INTO runs (id, token_hash, label, state, created, changed) VALUES ($1, $2, $3, 'queued', $4, $4)",
                &[Value::text(&id), Value::text(&hash(&token)), Value::text(&json(label)), Integer(now())],
            )
            .await?;
        change.put(&id, Part::Job, job).await?;
        change.push_task(&id, 0).await?;
        self.publish(change, &[QUEUE]).await?;
        Ok(Ok((id, token)))
    }

    pub async fn run(&self, id: &str) -> Result<Option<Record>> {
        let rows = self.pool.read("SELECT * FROM runs WHERE id = $1", &[Value::text(id)]).await?;
        rows.first().map(Record::read).transpose()
    }

    /// Empty if the run has no such part.
    pub async fn part(&self, id: &str, part: Part) -> Result<Vec<u8>> {
        let sql = "SELECT body FROM run_parts WHERE run = $1 AND part = $2 ORDER BY chunk";
        let mut whole = Vec::new();
        for row in self.pool.read(sql, &[Value::text(id), part.name()]).await? {
            whole.append(&mut row.get("body")?);
        }
        Ok(whole)
    }

    /// Asks for a run to be paused, running or cancelled, and gives its state. A run that is being solved changes once
    /// its worker has seen the wish. `max_queue` applies as for a new run.
    pub async fn ask(&self, id: &str, token: &str, wish: State, max_queue: u32) -> Result<Granted<State>> {
        let mut change = self.pool.begin().await?;
        let mut run = match change.lock_as_owner(id, token).await? {
            Ok(run) => run,
            Err(refusal) => return Ok(Err(refusal)),
        };
        let end = Some(run.state).filter(|state| state.is_final()).or(run.wish.filter(|wish| wish.is_final()));
        match (end, run.state, wish) {
            (Some(end), ..) if end != wish => return Ok(Err(Refusal::Ended(end))),
            (Some(_), ..) | (_, State::Queued, State::Running) => return Ok(Ok(run.state)),
            // This withdraws a wish to pause. Steering may have come meanwhile, and it needs a new attempt.
            (_, State::Running, State::Running) => {
                run.wish = run.wish.and(change.has(id, Part::Steering).await?.then_some(State::Queued));
            }
            (_, State::Running, _) => run.wish = Some(wish),
            (_, _, State::Running) if change.is_queue_full(max_queue).await? => return Ok(Err(Refusal::QueueFull)),
            (_, _, State::Running) => change.requeue(&mut run).await?,
            _ => run.state = wish,
        }
        change.update(&mut run).await?;
        self.publish(change, &[id, QUEUE]).await?;
        Ok(Ok(run.state))
    }

    /// Stores packed steering for a run's next attempt, and gives its state. A run that is being solved, or is done, goes
    /// back to the queue for that attempt; a paused one stays so.
    pub async fn steer(&self, id: &str, token: &str, steering: &[u8], max_queue: u32) -> Result<Granted<State>> {
        let mut change = self.pool.begin().await?;
        let mut run = match change.lock_as_owner(id, token).await? {
            Ok(run) => run,
            Err(refusal) => return Ok(Err(refusal)),
        };
        match run.wish.filter(|wish| wish.is_final()).unwrap_or(run.state) {
            end @ (State::Failed | State::Cancelled) => return Ok(Err(Refusal::Ended(end))),
            State::Done if change.is_queue_full(max_queue).await? => return Ok(Err(Refusal::QueueFull)),
            State::Done => change.requeue(&mut run).await?,
            State::Running => run.wish = run.wish.or(Some(State::Queued)),
            State::Queued | State::Paused => {}
        }
        change.put(id, Part::Steering, steering).await?;
        change.update(&mut run).await?;
        self.publish(change, &[id, QUEUE]).await?;
        Ok(Ok(run.state))
    }

    /// Deletes the runs that ended before this time and that no link names, a few in each transaction.
    pub async fn forget_runs(&self, before: i64) -> Result<()> {
        let sql = "DELETE FROM runs WHERE id IN (
            SELECT id FROM runs WHERE state IN ('done', 'failed', 'cancelled') AND changed < $1
            AND NOT EXISTS (SELECT 1 FROM links WHERE links.run = runs.id) LIMIT 20
        ) RETURNING id";
        loop {
            let mut change = self.pool.begin().await?;
            let is_done = change.run(sql, &[Integer(before)]).await?.is_empty();
            change.commit().await?;
            if is_done {
                return Ok(());
            }
        }
    }
}

/// What an owner's request gives, if the database itself has worked.
pub type Granted<T> = std::result::Result<T, Refusal>;

impl Change {
    /// Reads a run, which nobody else can change until this transaction ends.
    pub(super) async fn lock(&mut self, id: &str) -> Result<Option<Record>> {
        let sql = match self {
            Self::Sqlite(_) => "SELECT * FROM runs WHERE id = $1",
            Self::Postgres(_) => "SELECT * FROM runs WHERE id = $1 FOR NO KEY UPDATE",
        };
        self.run(sql, &[Value::text(id)]).await?.first().map(Record::read).transpose()
    }

    async fn lock_as_owner(&mut self, id: &str, token: &str) -> Result<Granted<Record>> {
        let run = self.lock(id).await?.ok_or(Refusal::NoSuchRun);
        Ok(run.and_then(|run| if run.is_owned_by(token) { Ok(run) } else { Err(Refusal::WrongToken) }))
    }

    /// Writes a locked run back. Only a running run has a wish, and a failed or cancelled one needs no checkpoint.
    pub(super) async fn update(&mut self, run: &mut Record) -> Result<()> {
        run.wish = run.wish.filter(|_| run.state == State::Running);
        if matches!(run.state, State::Failed | State::Cancelled) {
            self.put(&run.id, Part::Checkpoint, &[]).await?;
        }
        let sql = "UPDATE runs SET state = $2, wish = $3, ticket = $4, lease = $5, crashes = $6, seconds = $7,
            last_event = $8, saved_seconds = $9, saved_event = $10, progress = $11, status = $12, error = $13,
            changed = $14 WHERE id = $1";
        let (progress, error) = (run.progress.as_ref().map(json), run.error.as_ref().map(json));
        let values = [
            Value::text(&run.id),
            Value::text(run.state.name()),
            Text(run.wish.map(State::name)),
            Integer(run.ticket),
            Integer(run.lease),
            Integer(run.crashes),
            Real(run.seconds),
            Integer(run.last_event),
            Real(run.saved_seconds),
            Integer(run.saved_event),
            Text(progress.as_deref()),
            Text(run.status.as_deref()),
            Text(error.as_deref()),
            Integer(now()),
        ];
        self.run(sql, &values).await.map(drop)
    }

    /// Sends a locked run to the back of the queue.
    pub(super) async fn requeue(&mut self, run: &mut Record) -> Result<()> {
        (run.state, run.ticket) = (State::Queued, run.ticket + 1);
        self.push_task(&run.id, run.ticket).await
    }

    async fn has(&mut self, id: &str, part: Part) -> Result<bool> {
        let sql = "SELECT chunk FROM run_parts WHERE run = $1 AND part = $2 LIMIT 1";
        Ok(!self.run(sql, &[Value::text(id), part.name()]).await?.is_empty())
    }

    /// Replaces a part.
    pub(super) async fn put(&mut self, id: &str, part: Part, body: &[u8]) -> Result<()> {
        self.run("DELETE FROM run_parts WHERE run = $1 AND part = $2", &[Value::text(id), part.name()]).await?;
        for (number, chunk) in (0..).zip(body.chunks(CHUNK)) {
            let sql = "INSERT INTO run_parts (run, part, chunk, body) VALUES ($1, $2, $3, $4)";
            self.run(sql, &[Value::text(id), part.name(), Integer(number), Bytes(chunk)]).await?;
        }
        Ok(())
    }

    async fn is_queue_full(&mut self, max_queue: u32) -> Result<bool> {
        let sql = "SELECT id FROM runs WHERE state = 'queued' LIMIT 1 OFFSET $1";
        Ok(!self.run(sql, &[Integer(i64::from(max_queue) - 1)]).await?.is_empty())
    }
}

impl Record {
    /// Comparing hashes leaks nothing of the token through its timing.
    pub fn is_owned_by(&self, token: &str) -> bool {
        self.token_hash == hash(token)
    }

    fn read(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            token_hash: row.get("token_hash")?,
            label: parse(row.get("label")?)?,
            state: State::named(row.get("state")?)?,
            wish: row.get::<Option<String>>("wish")?.map(State::named).transpose()?,
            ticket: row.get("ticket")?,
            lease: row.get("lease")?,
            crashes: row.get("crashes")?,
            seconds: row.get("seconds")?,
            last_event: row.get("last_event")?,
            saved_seconds: row.get("saved_seconds")?,
            saved_event: row.get("saved_event")?,
            progress: row.get::<Option<String>>("progress")?.map(parse).transpose()?,
            status: row.get("status")?,
            error: row.get::<Option<String>>("error")?.map(parse).transpose()?,
            created: row.get("created")?,
        })
    }
}

/// Tokens are stored hashed, so a backup gives control of no run.
fn hash(token: &str) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(token))
}

pub(super) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain data")
}

fn parse<T: DeserializeOwned>(json: String) -> Result<T> {
    serde_json::from_str(&json).map_err(Error::damaged)
}

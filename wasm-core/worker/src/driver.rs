//! Turns commands into updates. The clock and the messages are the host's, so this is tested natively.

use boxwise_core::kind::{Job, LiveRun, Start};
use boxwise_core::{InputError, Pacer, Update, table};
use serde::Deserialize;
use serde_json::value::RawValue;

/// Seconds between batches of events: about two frames.
const BATCH_SECONDS: f64 = 0.03;
/// Events that are posted without waiting for that, so that the page can draw between two batches.
const BATCH_EVENTS: usize = 2000;

/// What a [`Driver`] needs of its surroundings.
pub trait Host {
    /// Seconds since any fixed moment.
    fn now(&self) -> f64;
    /// Sends a message to the page.
    fn post(&self, update: Update);

    /// Sends an update that is JSON already. A host must replace this to carry a kind that [`Update`] lacks.
    fn post_json(&self, json: &str) {
        self.post(serde_json::from_str(json).unwrap_or_else(|error| Update::Failed(InputError::internal(error))));
    }

    /// Whether the bulk of a very large answer may be sent ahead of it, as JSON arrays.
    #[doc(hidden)]
    fn takes_bulk_ahead(&self) -> bool {
        false
    }
}

/// A [`boxwise_core::Command`] for a job of any kind.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Command {
    Start {
        job: Job,
        #[serde(default)]
        paused: bool,
    },
    Pause,
    Resume,
    Step,
    Stop,
    Steer(Box<RawValue>),
}

/// The kind of run that a command starts, if it starts one.
pub fn kind_to_start(json: &str) -> Option<String> {
    if let Ok(Command::Start { job, .. }) = serde_json::from_str(json) { Some(job.kind) } else { None }
}

/// Drives at most one run at a time.
pub struct Driver<H> {
    host: H,
    active: Option<Active>,
    /// The last run, if it has finished and steering may take it further.
    finished: Option<Active>,
}

struct Active {
    run: Box<dyn LiveRun>,
    pacer: Pacer,
    paused: bool,
    posted_at: f64,
}

impl Active {
    fn flush(&mut self, host: &impl Host) {
        host.post_json(&self.run.take_events(self.pacer.seconds()));
        self.posted_at = host.now();
    }

    /// Posts the events that are left, then the answer so far as the update of this name.
    fn report(&mut self, host: &impl Host, update: &str) {
        if self.run.event_count() > 0 {
            self.flush(host);
        }
        let post: &dyn Fn(&str) = &|json| host.post_json(json);
        let outcome = self.run.outcome_json(self.pacer.seconds(), host.takes_bulk_ahead().then_some(post));
        post(&["{\"", update, "\":", &outcome, "}"].concat());
    }

    fn has_ended(&self) -> bool {
        self.pacer.has_ended(&*self.run)
    }
}

impl<H: Host> Driver<H> {
    /// A driver with nothing to do.
    pub fn new(host: H) -> Self {
        Self { host, active: None, finished: None }
    }

    /// Carries out a [`Command`](boxwise_core::Command) given as JSON.
    pub fn command(&mut self, json: &str) {
        self.command_with(json, table::starter);
    }

    /// The same, where `starter` tells how to start the kind of a name.
    #[doc(hidden)]
    pub fn command_with(&mut self, json: &str, starter: impl FnOnce(&str) -> Option<Start>) {
        match (serde_json::from_str(json), &mut self.active) {
            (Err(error), _) => self.fail(InputError::unreadable(error)),
            (Ok(Command::Start { job, paused }), _) => self.start(starter(&job.kind), &job, paused),
            (Ok(Command::Steer(steering)), _) => self.steer(steering.get()),
            (Ok(_), None) => {}
            (Ok(Command::Pause), Some(_)) => self.pause(),
            (Ok(Command::Stop), Some(_)) => {
                self.finish();
                self.finished = None;
            }
            (Ok(Command::Resume), Some(active)) => {
                active.paused = false;
                active.flush(&self.host);
            }
            (Ok(Command::Step), Some(active)) => {
                active.pacer.slow_to_one_node();
                active.pacer.advance(&mut *active.run, || self.host.now());
                if active.has_ended() { self.finish() } else { self.pause() }
            }
        }
    }

    /// Takes one step of a run that is not paused, and tells whether there is more to do.
    pub fn advance(&mut self) -> bool {
        let Some(active) = self.active.as_mut().filter(|active| !active.paused) else { return false };
        if !active.has_ended() {
            active.pacer.advance(&mut *active.run, || self.host.now());
        }
        if active.has_ended() {
            self.finish();
            return false;
        }
        if self.host.now() - active.posted_at >= BATCH_SECONDS || active.run.event_count() >= BATCH_EVENTS {
            active.flush(&self.host);
        }
        true
    }

    fn start(&mut self, start: Option<Start>, job: &Job, paused: bool) {
        (self.active, self.finished) = (None, None);
        let unknown = || InputError::unreadable(format_args!("there is no kind `{}`", job.kind));
        match start.ok_or_else(unknown).and_then(|start| start(job)) {
            Ok(run) => {
                let pacer = Pacer::of(&*run, 0.0);
                self.active = Some(Active { run, pacer, paused, posted_at: f64::NEG_INFINITY });
                if paused {
                    self.pause();
                }
            }
            Err(error) => self.fail(error),
        }
    }

    /// A paused run stays so, and a finished one goes on. Steering that does not fit the run changes nothing.
    fn steer(&mut self, steering: &str) {
        self.active = self.active.take().or(self.finished.take());
        let Some(active) = &mut self.active else { return };
        active.run.steer(steering).ok();
        if active.paused {
            self.pause();
        }
    }

    fn pause(&mut self) {
        if let Some(active) = &mut self.active {
            active.paused = true;
            active.report(&self.host, "paused");
        }
    }

    fn finish(&mut self) {
        let Some(mut active) = self.active.take() else { return };
        active.report(&self.host, "finished");
        self.finished = active.run.is_steerable().then_some(Active { paused: false, ..active });
    }

    fn fail(&mut self, error: InputError) {
        self.active = None;
        self.host.post(Update::Failed(error));
    }
}

#[cfg(test)]
mod tests {
    use std::cell::{Cell, RefCell};

    use boxwise_core::Event;
    use serde_json::{Value, json};

    use super::*;

    /// Its clock gains a millisecond each time it is read.
    #[derive(Default)]
    struct Page {
        clock: Cell<f64>,
        updates: RefCell<Vec<Update>>,
    }

    impl Host for Page {
        fn now(&self) -> f64 {
            self.clock.replace(self.clock.get() + 0.001)
        }

        fn post(&self, update: Update) {
            self.updates.borrow_mut().push(update);
        }
    }

    fn started(settings: Value, paused: bool) -> Driver<Page> {
        let input = "variables x in [0.5,100]; constraints sin(x) = 0; end";
        let mut driver = Driver::new(Page::default());
        let job = json!({"kind": "solve", "input": input, "settings": settings});
        driver.command(&json!({"start": {"job": job, "paused": paused}}).to_string());
        driver
    }

    fn slowly() -> Value {
        json!({"contractors": ["eval"]})
    }

    /// The name of the last update, and its outcome's nodes.
    fn last(driver: &Driver<Page>) -> (&'static str, u64) {
        match driver.host.updates.borrow().last().unwrap() {
            Update::Events { .. } => ("events", 0),
            Update::Paused(outcome) => ("paused", outcome.nodes),
            Update::Finished(outcome) => ("finished", outcome.nodes),
            Update::Failed(_) => ("failed", 0),
        }
    }

    fn events(driver: &Driver<Page>) -> Vec<Event> {
        let batch = |update| if let Update::Events { events, .. } = update { events } else { Vec::new() };
        driver.host.updates.take().into_iter().flat_map(batch).collect()
    }

    #[test]
    fn stepping_and_pausing_change_nothing() {
        let mut plain = started(slowly(), false);
        while plain.advance() {}

        let mut stepped = started(slowly(), true);
        assert!(!stepped.advance());
        for nodes in 0..3 {
            assert_eq!(last(&stepped), ("paused", nodes));
            stepped.command(r#""step""#);
        }
        stepped.command(r#""resume""#);
        assert_eq!(last(&stepped).0, "events");
        assert!(stepped.advance());
        stepped.command(r#""pause""#);
        assert!(!stepped.advance());
        stepped.command(r#""resume""#);
        while stepped.advance() {}

        assert_eq!((last(&plain).0, last(&stepped)), ("finished", last(&plain)));
        assert_eq!(events(&stepped), events(&plain));
    }

    #[test]
    fn nothing_follows_a_stop() {
        let mut driver = started(slowly(), false);
        assert!(driver.advance());
        driver.command(r#""stop""#);
        assert_eq!(last(&driver), ("finished", 1));
        driver.host.updates.take();
        for command in [r#""resume""#, r#""step""#, r#""stop""#] {
            driver.command(command);
        }
        assert!(!driver.advance() && driver.host.updates.borrow().is_empty());
    }

    #[test]
    fn steering_takes_a_finished_front_further_but_not_a_stopped_one() {
        let job = json!({"kind": "pareto", "input": "variables t in [0,2]; minimize t^2; minimize (t-2)^2;"});
        let mut driver = Driver::new(Page::default());
        driver.command(&json!({"start": {"job": job}}).to_string());
        while driver.advance() {}
        let (_, coarse) = last(&driver);
        driver.command(r#"{"steer": {"eps": 1e-3}}"#);
        while driver.advance() {}
        assert!(matches!(last(&driver), ("finished", fine) if fine > coarse));

        for command in [r#"{"steer": {"eps": 1e-4}}"#, r#""pause""#, r#"{"steer": {"eps": 1e-5}}"#] {
            driver.command(command);
        }
        assert_eq!((driver.advance(), last(&driver).0), (false, "paused"));
        driver.command(r#""stop""#);
        driver.command(r#"{"steer": {"eps": 1e-6}}"#);
        assert_eq!((driver.advance(), last(&driver).0), (false, "finished"));
    }

    #[test]
    fn the_time_limit_ends_the_run() {
        let mut driver = started(json!({"contractors": ["eval"], "timeout": 0.0005}), false);
        assert!(!driver.advance());
        assert_eq!(last(&driver), ("finished", 1));
    }

    #[test]
    fn a_bad_job_or_command_fails() {
        for settings in [json!({"eps_min": -1}), json!({"unheard_of": 1})] {
            let mut driver = started(settings, false);
            assert_eq!((last(&driver).0, driver.advance()), ("failed", false));
        }
    }
}

//! Turns commands into updates. The clock and the messages are the host's, so this is tested natively.

use std::mem;

use boxwise_core::search::pareto::Steering;
use boxwise_core::{Command, Event, InputError, Job, Pacer, Run, Update};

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
}

/// Drives at most one run at a time.
pub struct Driver<H> {
    host: H,
    active: Option<Active>,
    /// The last run, if it has finished and steering may take it further.
    finished: Option<Active>,
}

struct Active {
    run: Run,
    pacer: Pacer,
    paused: bool,
    /// Not yet posted.
    events: Vec<Event>,
    posted_at: f64,
}

impl Active {
    fn flush(&mut self, host: &impl Host) {
        host.post(Update::Events { seconds: self.pacer.seconds(), events: mem::take(&mut self.events) });
        self.posted_at = host.now();
    }
}

impl<H: Host> Driver<H> {
    /// A driver with nothing to do.
    pub fn new(host: H) -> Self {
        Self { host, active: None, finished: None }
    }

    /// Carries out a [`Command`] given as JSON.
    pub fn command(&mut self, json: &str) {
        match (serde_json::from_str(json), &mut self.active) {
            (Err(error), _) => self.fail(InputError::unreadable(error)),
            (Ok(Command::Start { job, paused }), _) => self.start(&job, paused),
            (Ok(Command::Steer(steering)), _) => self.steer(steering),
            (Ok(_), None) => {}
            (Ok(Command::Pause), Some(_)) => self.halt(false),
            (Ok(Command::Stop), Some(_)) => {
                self.halt(true);
                self.finished = None;
            }
            (Ok(Command::Resume), Some(active)) => {
                active.paused = false;
                active.flush(&self.host);
            }
            (Ok(Command::Step), Some(active)) => {
                active.pacer.step_one(&mut active.run, &mut active.events, || self.host.now());
                let is_over = active.pacer.is_over(&active.run);
                self.halt(is_over);
            }
        }
    }

    /// Takes one step of a run that is not paused, and tells whether there is more to do.
    pub fn advance(&mut self) -> bool {
        let Some(active) = self.active.as_mut().filter(|active| !active.paused) else { return false };
        if !active.pacer.is_over(&active.run) {
            active.pacer.step(&mut active.run, &mut active.events, || self.host.now());
        }
        if active.pacer.is_over(&active.run) {
            self.halt(true);
            return false;
        }
        if self.host.now() - active.posted_at >= BATCH_SECONDS || active.events.len() >= BATCH_EVENTS {
            active.flush(&self.host);
        }
        true
    }

    fn start(&mut self, job: &Job, paused: bool) {
        (self.active, self.finished) = (None, None);
        match Run::traced(job) {
            Ok(run) => {
                let pacer = Pacer::new(&run, 0.0);
                self.active = Some(Active { run, pacer, paused, events: Vec::new(), posted_at: f64::NEG_INFINITY });
                if paused {
                    self.halt(false);
                }
            }
            Err(error) => self.fail(error),
        }
    }

    /// A paused run stays so, and a finished one goes on. Steering that does not fit the run changes nothing.
    fn steer(&mut self, steering: Steering) {
        self.active = self.active.take().or(self.finished.take());
        let Some(active) = &mut self.active else { return };
        active.run.steer(steering, &mut active.events).ok();
        if active.paused {
            self.halt(false);
        }
    }

    /// Posts the events that are left and the answer so far, then pauses or ends the run.
    fn halt(&mut self, for_good: bool) {
        let Some(mut active) = self.active.take() else { return };
        if !active.events.is_empty() {
            active.flush(&self.host);
        }
        let outcome = active.run.outcome(active.pacer.seconds());
        if for_good {
            self.host.post(Update::Finished(outcome));
            self.finished = active.run.is_steerable().then_some(Active { paused: false, ..active });
        } else {
            self.host.post(Update::Paused(outcome));
            self.active = Some(Active { paused: true, ..active });
        }
    }

    fn fail(&mut self, error: InputError) {
        self.active = None;
        self.host.post(Update::Failed(error));
    }
}

#[cfg(test)]
mod tests {
    use std::cell::{Cell, RefCell};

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

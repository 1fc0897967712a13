//! Running, stopping and reconnecting, with the test in the place of the worker, the server and the clock.

use boxwise_core::search::pareto::Steering;
use boxwise_core::{Command, Job, Place, Run, Update};
use boxwise_state::run::{
    Action, Connection, Control, Controller, Problem, RemoteRun, Reply, Streamed, Timer, failure,
};
use boxwise_state::{Phase, Recording};

use crate::{CIRCLES, job};

const TRADE_OFF: &str = "variables t in [0,2]; minimize t^2; minimize (t-2)^2;";

/// A controller with its recording.
#[derive(Default)]
struct Page {
    controller: Controller,
    recording: Recording,
}

impl Page {
    /// Applies the changes to the recording, and gives the other actions.
    fn act(&mut self, decide: impl FnOnce(&mut Controller, &Recording) -> Vec<Action>) -> Vec<Action> {
        let mut others = Vec::new();
        for action in decide(&mut self.controller, &self.recording) {
            match action {
                Action::Record(change) => change.apply(&mut self.recording),
                other => others.push(other),
            }
        }
        others
    }

    fn start(&mut self) -> Vec<Action> {
        self.act(|controller, recording| controller.start(circles(), false, recording))
    }

    fn report(&mut self, update: Update) -> Vec<Action> {
        self.act(|controller, _| controller.worker_reported(update))
    }

    fn control(&mut self, control: Control) -> Vec<Action> {
        self.act(|controller, recording| controller.control(control, recording))
    }

    fn stream(&mut self, streamed: Streamed) -> Vec<Action> {
        self.act(|controller, _| controller.streamed(streamed))
    }

    fn reply(&mut self, reply: Reply) -> Vec<Action> {
        self.act(|controller, recording| controller.reply(controller.epoch(), reply, recording))
    }

    /// Lets the wait pass that is the last of these actions.
    fn elapse(&mut self, actions: &[Action]) -> Vec<Action> {
        let Some(&Action::Wait(_, timer)) = actions.last() else { panic!("no wait in {actions:?}") };
        self.reply(Reply::Elapsed(timer))
    }

    /// A page whose job the server has accepted.
    fn on_server() -> Self {
        let mut page = Self::default();
        page.act(|controller, recording| controller.submit(circles(), recording));
        assert_eq!(page.connection(), Connection::Sending);
        assert_eq!(page.reply(Reply::Submitted(Ok(own_run()))), [listen(None), Action::Remember("run".into())]);
        page
    }

    fn connection(&self) -> Connection {
        self.controller.status().connection
    }
}

fn circles() -> Job {
    job(CIRCLES, &["hc4"])
}

fn own_run() -> RemoteRun {
    RemoteRun { id: "run".into(), token: Some("secret".into()) }
}

fn listen(after: Option<&str>) -> Action {
    Action::Listen { id: "run".into(), after: after.map(str::to_owned) }
}

fn cancel() -> Action {
    Action::Control { id: "run".into(), token: "secret".into(), control: Control::Stop }
}

/// A run's updates, a node at a time, and then its answer.
fn updates(job: &Job) -> Vec<Update> {
    let (mut run, mut updates) = (Run::traced(job).unwrap(), Vec::new());
    while !run.is_finished() {
        let mut events = Vec::new();
        run.step(1, &mut events);
        updates.push(Update::Events { seconds: 0.0, events });
    }
    updates.push(Update::Finished(run.outcome(0.0)));
    updates
}

fn nth_update(index: usize) -> Update {
    updates(&circles()).swap_remove(index)
}

fn answer() -> Update {
    updates(&circles()).pop().unwrap()
}

fn streamed(update: Update, id: &str) -> Streamed {
    Streamed::Update(Box::new(update), id.to_owned())
}

#[test]
fn events_wait_for_one_repaint_and_an_answer_does_not() {
    let mut page = Page::default();
    page.start();
    let wait = page.report(nth_update(0));
    assert!(page.report(nth_update(1)).is_empty());
    assert_eq!((page.recording.phase, page.recording.search.length()), (Phase::Starting, 0));
    page.elapse(&wait);
    assert_eq!((page.recording.phase, page.recording.search.length()), (Phase::Running, 2));

    page.report(nth_update(2));
    page.report(answer());
    assert_eq!((page.recording.phase, page.recording.search.length()), (Phase::Finished, 3));
}

#[test]
fn an_idle_worker_is_reused_and_a_busy_or_broken_one_is_not() {
    let replaces_worker = |last: Update| {
        let mut page = Page::default();
        assert!(page.start().contains(&Action::StartWorker));
        let actions: Vec<_> = page.report(last).into_iter().chain(page.start()).collect();
        assert_eq!(actions.contains(&Action::EndWorker), actions.contains(&Action::StartWorker));
        actions.contains(&Action::StartWorker)
    };
    let mut fault = failure("unknown name", "Declare it.");
    assert!(replaces_worker(Update::Failed(fault.clone())));
    fault.place = Some(Place { line: 1, column: 1, length: 1 });
    assert!(!replaces_worker(Update::Failed(fault)));
    assert!(!replaces_worker(answer()));
    assert!(replaces_worker(nth_update(0)));
}

#[test]
fn a_stopped_worker_is_terminated_only_after_a_whole_wait_of_silence() {
    let mut page = Page::default();
    page.start();
    let stop = page.control(Control::Stop);
    assert_eq!(stop[0], Action::TellWorker(Command::Stop));
    assert!(page.controller.status().is_stopping && !page.controller.status().can_steer(Phase::Running));

    page.report(nth_update(0));
    let again = page.elapse(&stop);
    assert!(page.recording.phase.is_live());
    assert_eq!(page.elapse(&again), [Action::EndWorker]);
    assert_eq!((page.recording.phase, page.recording.search.length()), (Phase::Abandoned, 1));
}

#[test]
fn a_worker_that_answers_a_stop_is_kept_and_a_second_stop_does_not_wait() {
    let mut page = Page::default();
    page.start();
    let stop = page.control(Control::Stop);
    page.report(answer());
    assert!(page.elapse(&stop).is_empty());
    assert_eq!(page.recording.phase, Phase::Finished);

    page.start();
    assert!(!page.control(Control::Stop).contains(&Action::EndWorker));
    assert_eq!(page.control(Control::Stop), [Action::EndWorker]);
    assert_eq!(page.recording.phase, Phase::Abandoned);
}

#[test]
fn late_replies_leave_the_next_run_alone() {
    let mut page = Page::default();
    page.start();
    page.report(nth_update(0));
    let epoch = page.controller.epoch();
    page.start();
    let silence = Timer::Silence { received: 0, ms: 1 };
    for late in [Reply::Elapsed(silence), Reply::Submitted(Ok(own_run())), Reply::Steered(Ok(()))] {
        assert!(page.act(|controller, recording| controller.reply(epoch, late, recording)).is_empty());
    }
    page.reply(Reply::Elapsed(Timer::Repaint));
    assert_eq!((page.recording.phase, page.connection()), (Phase::Starting, Connection::None));
}

#[test]
fn a_broken_stream_is_retried_ever_more_slowly_and_resumes_after_its_last_event() {
    let mut page = Page::on_server();
    page.stream(streamed(nth_update(0), "7"));
    page.stream(streamed(nth_update(1), ""));
    let (mut actions, mut waits) = (page.stream(Streamed::Lost), Vec::new());
    assert_eq!((&actions[0], page.connection()), (&Action::StopListening, Connection::Lost));
    for _ in 0..5 {
        let [Action::Probe { waited_ms, .. }] = page.elapse(&actions)[..] else { panic!("the server is not asked") };
        waits.push(waited_ms);
        actions = page.reply(Reply::Probed { result: Err(Problem::new(503, "Busy.")), waited_ms });
    }
    assert_eq!(waits, [500, 1000, 2000, 4000, 4000]);
    assert_eq!(page.reply(Reply::Probed { result: Ok(()), waited_ms: 4000 }), [listen(Some("7"))]);

    page.stream(Streamed::Opened);
    assert_eq!(page.stream(streamed(answer(), "9")), [Action::StopListening]);
    assert_eq!((page.connection(), page.recording.phase), (Connection::Open, Phase::Finished));
    assert_eq!(page.recording.search.length(), 2);
}

#[test]
fn a_stream_that_starts_again_forgets_what_it_had_said() {
    let mut page = Page::on_server();
    let wait = page.stream(streamed(nth_update(0), "1"));
    page.elapse(&wait);
    let wait = page.stream(streamed(nth_update(1), "2"));
    page.stream(Streamed::Reset);
    page.elapse(&wait);
    assert_eq!((page.recording.phase, page.recording.search.length()), (Phase::Starting, 0));
    assert_eq!(page.reply(Reply::Probed { result: Ok(()), waited_ms: 500 }), [listen(None)]);
}

#[test]
fn a_refused_or_vanished_run_fails_with_its_cause() {
    let mut page = Page::default();
    page.act(|controller, recording| controller.submit(circles(), recording));
    page.reply(Reply::Submitted(Err(Problem::new(429, "The queue is full."))));
    assert_eq!(page.recording.error.unwrap().message, "The queue is full.");

    let mut page = Page::on_server();
    assert!(page.reply(Reply::Probed { result: Err(Problem::new(404, "")), waited_ms: 500 }).is_empty());
    assert_eq!(page.recording.error.unwrap().message, "the server no longer has this run");
}

#[test]
fn a_run_on_the_server_is_cancelled_for_the_next_run_but_not_by_leaving_or_by_a_spectator() {
    assert!(Page::on_server().act(Controller::discard).contains(&cancel()));
    assert!(!Page::on_server().act(Controller::detach).contains(&cancel()));
    assert_eq!(Page::on_server().control(Control::Stop), [cancel()]);

    let mut page = Page::default();
    page.act(|controller, recording| controller.attach(RemoteRun { token: None, ..own_run() }, recording));
    assert!(!page.controller.status().is_in_control() && page.control(Control::Stop).is_empty());
    assert_eq!(page.act(Controller::discard), [Action::StopListening]);
}

#[test]
fn a_failed_cancel_is_told_even_after_leaving_unless_the_run_had_ended() {
    let mut page = Page::on_server();
    let epoch = page.controller.epoch();
    page.act(Controller::discard);
    let mut fail = |status| {
        let reply = Reply::Controlled(Err(Problem::new(status, "No.")));
        page.act(|controller, recording| controller.reply(epoch, reply, recording))
    };
    assert_eq!((fail(0), fail(Problem::CONFLICT)), (vec![Action::Notify("No.".into())], Vec::new()));
}

#[test]
fn steering_reopens_a_finished_front_in_either_place() {
    let (job, steering) = (job(TRADE_OFF, &[]), Steering::default());
    let mut page = Page::default();
    page.start();
    updates(&job).into_iter().for_each(|update| drop(page.report(update)));
    assert!(page.recording.phase == Phase::Finished && page.controller.status().can_steer(Phase::Finished));
    let actions = page.act(|controller, _| controller.steer(steering.clone()));
    assert_eq!(actions, [Action::TellWorker(Command::Steer(steering.clone()))]);
    assert_eq!(page.recording.phase, Phase::Running);

    let mut page = Page::on_server();
    updates(&job).into_iter().for_each(|update| drop(page.stream(streamed(update, "5"))));
    assert!(matches!(page.act(|controller, _| controller.steer(steering))[..], [Action::Steer { .. }]));
    assert_eq!(page.recording.phase, Phase::Finished);
    assert_eq!(page.reply(Reply::Steered(Ok(()))), [listen(Some("5"))]);
    assert_eq!(page.recording.phase, Phase::Running);
}

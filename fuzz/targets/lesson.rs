//! Lessons, with their facts filled in and their conditions decided.

#![no_main]

use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use boxwise_core::question::{Enclose, Question};
use boxwise_core::{Enclosures, InputError, Job, Kind, Run, Settings, Update};
use boxwise_state::Recording;
use boxwise_state::lesson::{Lesson, Solver, Style};

/// Answers every job with a small run of the same kind, so that the time goes into reading.
struct Canned([(Kind, Rc<Recording>); 4]);

fn record(kind: Kind, input: &str) -> (Kind, Rc<Recording>) {
    let job = Job { kind, input: input.into(), name: None, settings: Settings::default() };
    let (mut run, mut recording, mut events) = (Run::traced(&job).expect("it is sound"), Recording::starting(), vec![]);
    run.step(20, &mut events);
    recording.fold(Update::Events { seconds: 0.0, events });
    recording.fold(Update::Finished(run.outcome(0.0)));
    (kind, Rc::new(recording))
}

thread_local! {
    static SOLVER: Canned = Canned([
        record(Kind::Solve, include_str!("../../assets/examples/two-circles.mbx")),
        record(Kind::Optimize, include_str!("../../assets/examples/camel.mbx")),
        record(Kind::Pareto, include_str!("../../assets/examples/new-trade-off.mbx")),
        record(Kind::Bay, include_str!("../../assets/examples/first-bay.txt")),
    ]);
}

impl Solver for Canned {
    async fn record(&self, job: &Job) -> Result<Rc<Recording>, InputError> {
        Ok(Rc::clone(&self.0.iter().find(|(kind, _)| *kind == job.kind).expect("each kind has a run").1))
    }

    async fn enclose(&self, question: Enclose) -> Result<Enclosures, InputError> {
        question.answer()
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = Lesson::carried(text);
    let Ok(lesson) = Lesson::read(text) else { return };
    assert!(lesson.cover().job < lesson.jobs.len());
    for step in 0..lesson.steps.len() {
        let polled =
            SOLVER.with(|solver| pin!(lesson.script(step, solver)).poll(&mut Context::from_waker(Waker::noop())));
        let Poll::Ready(Ok(script)) = polled else { continue };
        for span in script.opening.iter().chain(&script.explanation).flat_map(|block| &block.spans) {
            if let Style::Link(address) = &span.style {
                assert!(address.starts_with("https://") || address.starts_with("#/"), "{address}");
            }
        }
    }
});

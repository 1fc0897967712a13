//! Taking a lesson: its steps drive the workbench, beside a [`card`] that holds their text and the student's
//! [`prediction`]. The [`solver`] here works out the numbers that the text quotes.

mod card;
mod prediction;
mod solver;

use std::sync::Arc;

use boxwise_state::lesson::{Guess, Lesson, Script, Setup};
use boxwise_state::route::Route;
use boxwise_state::stored::Lab;
pub use card::card;
use leptos::prelude::*;
use leptos::task::spawn_local;
use solver::Rehearsal;

use crate::bench::Bench;
use crate::{api, browser, labs};

/// Seconds for which the timeline plays a step of a run when an answer is revealed, and at most for all of them.
const GLIDE: [f64; 2] = [0.9, 2.0];

/// A lesson that has been fetched.
pub struct Open {
    /// What names it in the address.
    key: String,
    lesson: Lesson,
    /// The id of the lesson that follows it in the index.
    next: Option<String>,
}

/// Where the student stands in a lesson.
#[derive(Clone, Copy, Default)]
pub struct Course {
    open: RwSignal<Option<Arc<Open>>>,
    /// The step's position.
    step: RwSignal<usize>,
    /// Its texts, once the solver has filled them in.
    script: RwSignal<Option<Result<Script, String>>>,
    /// For each step whose answer has been revealed, the guess and whether it was right, if one was made.
    replies: RwSignal<Vec<Option<Reply>>>,
    /// Whether the student has the whole workbench to play with.
    exploring: RwSignal<bool>,
    /// Whether the timeline is on its way to the answer.
    gliding: RwSignal<bool>,
    /// Counts the setups shown, so that late work for an earlier one is recognised.
    turn: StoredValue<u64>,
    /// The bench's epoch, while it holds the run that a step gave it.
    staged: StoredValue<Option<u64>>,
}

type Reply = Option<(Guess, bool)>;

impl Course {
    /// Whether a lesson is open.
    pub fn is_open(self) -> bool {
        self.open.read().is_some()
    }

    /// Whether a step decides what the workbench shows.
    pub fn is_guided(self) -> bool {
        self.is_open() && !self.exploring.get()
    }

    /// Leaves the lesson.
    pub fn close(self) {
        self.open.set(None);
        self.turn.update_value(|turn| *turn += 1);
    }

    /// The route of the step.
    pub fn route(self) -> Option<Route> {
        self.open.read().as_ref().map(|open| Route::Lesson(open.key.clone(), self.step.get() + 1))
    }

    /// Reads the step's setup; none if it is not for a step to say what is shown.
    fn with_setup<T>(self, read: impl FnOnce(&Setup) -> T) -> Option<T> {
        let open = self.open.get().filter(|_| !self.exploring.get())?;
        Some(read(open.lesson.steps.get(self.step.get())?.setup(self.is_revealed())))
    }

    /// The panels that the step shows, while it decides.
    pub fn panels(self) -> Option<Vec<&'static str>> {
        self.with_setup(|setup| setup.panels.clone())
    }

    /// Whether the step waits for a prediction.
    pub fn is_asking(self) -> bool {
        let asks = |open: &Arc<Open>| open.lesson.steps.get(self.step.get()).is_some_and(|step| step.ask.is_some());
        self.open.read().as_ref().is_some_and(asks) && !self.is_revealed()
    }

    fn is_revealed(self) -> bool {
        self.reply().is_some()
    }

    fn reply(self) -> Option<Reply> {
        self.replies.read().get(self.step.get()).copied().flatten()
    }

    fn length(self) -> usize {
        self.replies.read().len()
    }
}

/// The lab that a step shows in place of the figures.
pub fn lab(course: Course) -> AnyView {
    let shown = Memo::new(move |_| course.with_setup(|setup| setup.lab.clone()).flatten());
    let open = |lab| match lab {
        Lab::Enclosures(lab) => labs::enclosure_lab(RwSignal::new(lab)),
        Lab::Linear(lab) => labs::linear_lab(RwSignal::new(lab)),
    };
    (move || shown.get().map(|lab| untrack(|| open(lab)))).into_any()
}

/// The ids of the site's lessons, in order.
async fn index() -> Result<Vec<String>, String> {
    let json = api::asset("lessons/index.json")
        .await
        .map_err(|problem| format!("The lessons cannot be listed. {}", problem.detail))?;
    Lesson::index(&json)
}

/// The site's lessons with their ids, or why each cannot be read.
pub async fn all() -> Result<Vec<(String, Result<Lesson, String>)>, String> {
    let ids = index().await?;
    let lessons = futures_util::future::join_all(ids.iter().map(|id| file(id))).await;
    Ok(ids.into_iter().zip(lessons).collect())
}

async fn file(id: &str) -> Result<Lesson, String> {
    let text = api::asset(&format!("lessons/{}.txt", js_sys::encode_uri_component(id))).await;
    Lesson::read(&text.map_err(|problem| match problem.status {
        404 => format!("There is no lesson called {id} here."),
        _ => format!("{} Reload the page to try again.", problem.detail),
    })?)
}

/// The lesson that an address names or carries.
pub async fn fetch(key: String) -> Result<Open, String> {
    if let Some(text) = Lesson::carried(&key) {
        return Ok(Open { lesson: Lesson::read(&text?)?, key, next: None });
    }
    let lesson = file(&key).await?;
    let next = index().await.unwrap_or_default().into_iter().skip_while(|id| *id != key).nth(1);
    Ok(Open { key, lesson, next })
}

/// Opens a lesson's file, once all its steps are known to work. From then on the address carries it.
pub async fn open_text(bench: Bench, text: &str) -> Result<(), String> {
    let lesson = Lesson::read(text)?;
    for step in 0..lesson.steps.len() {
        lesson.script(step, &Rehearsal).await?;
    }
    let open = Open { key: Lesson::payload(text), lesson, next: None };
    // A lecturer who drops the next version of a file is still working on the same step.
    let course = bench.course;
    let is_revision = course.open.read_untracked().as_ref().is_some_and(|old| old.lesson.title == open.lesson.title);
    let step = if is_revision { course.step.get_untracked() } else { 0 };
    browser::set_route(&Route::Lesson(open.key.clone(), step + 1), true);
    begin(bench, open, step);
    Ok(())
}

/// Opens a lesson at a step, or at its last if it has not so many.
pub fn begin(bench: Bench, open: Open, step: usize) {
    let (course, length) = (bench.course, open.lesson.steps.len());
    course.replies.set(vec![None; length]);
    course.open.set(Some(Arc::new(open)));
    course.staged.set_value(None);
    untrack(|| go(bench, step.min(length - 1)));
}

/// Goes to a step, by its position.
fn go(bench: Bench, step: usize) {
    let course = bench.course;
    let Some(open) = course.open.get().filter(|_| step < course.length()) else { return };
    course.step.set(step);
    course.script.set(None);
    course.route().iter().for_each(|route| browser::set_route(route, false));
    set_up(bench);
    spawn_local(async move {
        let script = open.lesson.script(step, &Rehearsal).await;
        let is_open = course.open.read_untracked().as_ref().is_some_and(|now| Arc::ptr_eq(now, &open));
        if is_open && course.step.get_untracked() == step {
            course.script.set(Some(script));
        }
    });
}

/// Gives the workbench what the step has for it now, whatever the student has done to it. Says whether the run is
/// still the same.
fn set_up(bench: Bench) -> bool {
    let course = bench.course;
    let Some(open) = course.open.get() else { return false };
    let setup = open.lesson.steps[course.step.get()].setup(course.is_revealed());
    let is_untouched = !course.exploring.get() && course.staged.get_value() == Some(bench.epoch());
    let is_kept = bench.set_up(&open.lesson.jobs[setup.job], setup.view.clone(), is_untouched);
    course.staged.set_value(Some(bench.epoch()));
    course.exploring.set(false);
    course.gliding.set(false);
    course.turn.update_value(|turn| *turn += 1);
    is_kept
}

/// Shows the answer, and judges a guess if one was made.
fn reveal(bench: Bench, guess: Option<Guess>) {
    let course = bench.course;
    let Some(Ok(Script { prediction: Some(prediction), .. })) = course.script.get() else { return };
    let from = bench.cursor.get();
    course.replies.write()[course.step.get()] = Some(guess.zip(prediction.judge(guess).is_right));
    let is_calm =
        window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|query| query.matches());
    if set_up(bench)
        && !is_calm
        && let Some(from) = from
    {
        glide(bench, from);
    }
}

/// Plays the timeline from an earlier position to where it stands, so that the student sees the answer happen.
fn glide(bench: Bench, from: f64) {
    let (course, target) = (bench.course, bench.cursor.get());
    let (turn, distance) = (course.turn.get_value(), target.unwrap_or(bench.length() as f64) - from);
    if distance <= 0.0 {
        return;
    }
    bench.cursor.set(Some(from));
    course.gliding.set(true);
    spawn_local(async move {
        let (start, mut cursor) = (browser::frame().await, Some(from));
        while cursor != target {
            let share = (browser::frame().await - start) / (GLIDE[0] * distance).min(GLIDE[1]);
            if course.turn.get_value() != turn {
                return;
            }
            // The student has taken the timeline over.
            if bench.cursor.get_untracked() != cursor {
                break;
            }
            cursor = if share < 1.0 { Some(from + share * distance) } else { target };
            bench.cursor.set(cursor);
        }
        course.gliding.set(false);
    });
}

/// Reveals the answer, or else goes to the next step.
pub fn advance(bench: Bench) {
    let course = bench.course;
    let is_broken = matches!(*course.script.read(), Some(Err(_)));
    if course.is_asking() && !is_broken { reveal(bench, None) } else { go(bench, course.step.get() + 1) }
}

/// Hides the answer again, or else goes to the step before.
pub fn retreat(bench: Bench) {
    let (course, step) = (bench.course, bench.course.step.get());
    if course.is_revealed() {
        course.replies.write()[step] = None;
        set_up(bench);
    } else if step > 0 {
        go(bench, step - 1);
    }
}

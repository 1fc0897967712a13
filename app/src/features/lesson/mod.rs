//! Taking a lesson: its steps drive the workbench, beside a [`card`] that holds their text and the student's
//! [`prediction`]. The [`solver`] here works out the numbers that the text quotes.

mod card;
mod prediction;
mod solver;

use std::sync::Arc;

use boxwise_state::lesson::{Guess, Lesson, Script, Setup};
use boxwise_state::route::Route;
use boxwise_state::stored::Lab;
use leptos::prelude::*;
use leptos::task::spawn_local;
use solver::WorkerSolver;

use crate::platform::{api, browser};
use crate::workbench::feature::{BeginLesson, Lessons};
use crate::workbench::{FeatureState, Guide, Workbench};

/// The entry points.
pub static LESSONS: Lessons = Lessons {
    fetch: |key| {
        Box::pin(async {
            let open = fetch(key).await?;
            Ok(Box::new(|workbench, step| begin(workbench, open, step)) as BeginLesson)
        })
    },
    open_text: |workbench, text| Box::pin(async move { open_text(workbench, &text).await }),
    card: card::card,
    figure: lab,
    advance,
    retreat,
};

/// When an answer is revealed, the timeline plays up to it at this many seconds a step.
const GLIDE_STEP_SECONDS: f64 = 0.9;
/// It plays faster if it would otherwise take longer than this.
const MAX_GLIDE_SECONDS: f64 = 2.0;

/// A lesson that has been fetched.
struct Open {
    /// What names it in the address.
    key: String,
    lesson: Lesson,
    /// The id of the lesson that follows it in the index.
    next: Option<String>,
}

/// Where the student stands in a lesson.
#[derive(Clone, Copy, Default)]
struct LessonState {
    /// The lesson that was opened last. It is still open as long as the workbench follows its guide.
    open: RwSignal<Option<Arc<Open>>>,
    /// What its step asks of the workbench.
    guide: Signal<Option<Guide>>,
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
    /// The workbench's epoch, while it holds the run that a step gave it.
    staged: StoredValue<Option<u64>>,
}

/// A guess and whether it was right; none if the student asked for the answer without one.
type Reply = Option<(Guess, bool)>;

fn lesson_state(workbench: Workbench) -> LessonState {
    workbench.state()
}

impl FeatureState for LessonState {
    fn new(_: Workbench) -> Self {
        let state = Self::default();
        Self { guide: Signal::derive(move || state.guide()), ..state }
    }
}

impl LessonState {
    /// What the step asks of the workbench.
    fn guide(self) -> Option<Guide> {
        let panels = self.with_setup(|setup| setup.panels.clone());
        Some(Guide { route: self.route()?, panels, is_asking: self.is_asking() })
    }

    /// The route of the step.
    fn route(self) -> Option<Route> {
        self.open.read().as_ref().map(|open| Route::Lesson(open.key.clone(), self.step.get() + 1))
    }

    /// Reads the step's setup; none while the student explores.
    fn with_setup<T>(self, read: impl FnOnce(&Setup) -> T) -> Option<T> {
        let open = self.open.get().filter(|_| !self.exploring.get())?;
        Some(read(open.lesson.steps.get(self.step.get())?.setup(self.is_revealed())))
    }

    /// Whether the step waits for a prediction.
    fn is_asking(self) -> bool {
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
fn lab(workbench: Workbench) -> AnyView {
    let state = lesson_state(workbench);
    let shown = Memo::new(move |_| state.with_setup(|setup| setup.lab.clone()).flatten());
    let open = move |lab: Lab| workbench.features().labs.view(move |labs| (labs.alone)(lab.clone()));
    (move || shown.get().map(open)).into_any()
}

/// The ids of the site's lessons, in order.
async fn index() -> Result<Vec<String>, String> {
    let json = api::asset("lessons/index.json")
        .await
        .map_err(|problem| format!("The lessons cannot be listed. {}", problem.detail))?;
    Lesson::index(&json)
}

async fn file(id: &str) -> Result<Lesson, String> {
    let text = api::asset(&format!("lessons/{}.txt", js_sys::encode_uri_component(id))).await;
    Lesson::read(&text.map_err(|problem| match problem.status {
        404 => format!("There is no lesson called {id} here."),
        _ => format!("{} Reload the page to try again.", problem.detail),
    })?)
}

/// The lesson that an address names or carries.
async fn fetch(key: String) -> Result<Open, String> {
    if let Some(text) = Lesson::carried(&key) {
        return Ok(Open { lesson: Lesson::read(&text?)?, key, next: None });
    }
    let lesson = file(&key).await?;
    let next = index().await.unwrap_or_default().into_iter().skip_while(|id| *id != key).nth(1);
    Ok(Open { key, lesson, next })
}

/// Opens a lesson's file, once all its steps are known to work. From then on the address carries it.
async fn open_text(workbench: Workbench, text: &str) -> Result<(), String> {
    let lesson = Lesson::read(text)?;
    for step in 0..lesson.steps.len() {
        lesson.script(step, &WorkerSolver).await?;
    }
    let open = Open { key: Lesson::payload(text), lesson, next: None };
    // A lecturer who drops the next version of a file is still working on the same step.
    let state = lesson_state(workbench);
    let is_revision = untrack(|| workbench.is_in_lesson())
        && state.open.read_untracked().as_ref().is_some_and(|old| old.lesson.title == open.lesson.title);
    let step = if is_revision { state.step.get_untracked() } else { 0 };
    browser::set_route(&Route::Lesson(open.key.clone(), step + 1), true);
    begin(workbench, open, step);
    Ok(())
}

/// Opens a lesson at a step, or at its last if it has not so many.
fn begin(workbench: Workbench, open: Open, step: usize) {
    let (state, length) = (lesson_state(workbench), open.lesson.steps.len());
    state.replies.set(vec![None; length]);
    state.open.set(Some(Arc::new(open)));
    state.staged.set_value(None);
    workbench.follow_guide(state.guide);
    untrack(|| go(workbench, step.min(length - 1)));
}

/// Goes to a step, by its position.
fn go(workbench: Workbench, step: usize) {
    let state = lesson_state(workbench);
    let Some(open) = state.open.get().filter(|_| step < state.length()) else { return };
    state.step.set(step);
    state.script.set(None);
    state.route().iter().for_each(|route| browser::set_route(route, false));
    set_up(workbench);
    spawn_local(async move {
        let script = open.lesson.script(step, &WorkerSolver).await;
        let is_open = state.open.read_untracked().as_ref().is_some_and(|now| Arc::ptr_eq(now, &open));
        if is_open && state.step.get_untracked() == step {
            state.script.set(Some(script));
        }
    });
}

/// Resets the workbench to the step's setup, whatever the student has done to it. Says whether the run was kept.
fn set_up(workbench: Workbench) -> bool {
    let state = lesson_state(workbench);
    let Some(open) = state.open.get() else { return false };
    let setup = open.lesson.steps[state.step.get()].setup(state.is_revealed());
    let is_untouched = !state.exploring.get() && state.staged.get_value() == Some(workbench.epoch());
    let is_kept = workbench.set_up(&open.lesson.jobs[setup.job], setup.view.clone(), is_untouched);
    state.staged.set_value(Some(workbench.epoch()));
    state.exploring.set(false);
    state.gliding.set(false);
    state.turn.update_value(|turn| *turn += 1);
    is_kept
}

/// Shows the answer, and judges a guess if one was made.
fn reveal(workbench: Workbench, guess: Option<Guess>) {
    let state = lesson_state(workbench);
    let Some(Ok(Script { prediction: Some(prediction), .. })) = state.script.get() else { return };
    let from = workbench.cursor().get();
    state.replies.write()[state.step.get()] = Some(guess.zip(prediction.judge(guess).is_right));
    let is_calm =
        window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|query| query.matches());
    if set_up(workbench)
        && !is_calm
        && let Some(from) = from
    {
        glide(workbench, from);
    }
}

/// Plays the timeline from an earlier position to where it stands, so that the student sees the answer happen.
fn glide(workbench: Workbench, from: f64) {
    let (state, target) = (lesson_state(workbench), workbench.cursor().get());
    let (turn, distance) = (state.turn.get_value(), target.unwrap_or(workbench.length() as f64) - from);
    if distance <= 0.0 {
        return;
    }
    workbench.set_cursor(Some(from));
    state.gliding.set(true);
    spawn_local(async move {
        let (start, mut cursor) = (browser::frame().await, Some(from));
        while cursor != target {
            let share = (browser::frame().await - start) / (GLIDE_STEP_SECONDS * distance).min(MAX_GLIDE_SECONDS);
            if state.turn.get_value() != turn || !untrack(|| workbench.is_in_lesson()) {
                return;
            }
            // The student has taken the timeline over.
            if workbench.cursor().get_untracked() != cursor {
                break;
            }
            cursor = if share < 1.0 { Some(from + share * distance) } else { target };
            workbench.set_cursor(cursor);
        }
        state.gliding.set(false);
    });
}

/// Reveals the answer, or else goes to the next step.
fn advance(workbench: Workbench) {
    let state = lesson_state(workbench);
    let is_broken = matches!(*state.script.read(), Some(Err(_)));
    if state.is_asking() && !is_broken { reveal(workbench, None) } else { go(workbench, state.step.get() + 1) }
}

/// Hides the answer again, or else goes to the step before.
fn retreat(workbench: Workbench) {
    let (state, step) = (lesson_state(workbench), lesson_state(workbench).step.get());
    if state.is_revealed() {
        state.replies.write()[step] = None;
        set_up(workbench);
    } else if step > 0 {
        go(workbench, step - 1);
    }
}

//! The gallery of lessons and examples. Its thumbnails are real: a worker solves each job, and the stage draws it.

use boxwise_core::Job;
use boxwise_state::Recording;
use boxwise_state::examples::Example;
use boxwise_state::route::Route;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::table::FEATURES;
use crate::platform::{api, worker};
use crate::widgets::canvas::canvas;

/// Seconds that the solver may spend on one thumbnail.
const MAX_SECONDS: f64 = 1.0;
/// Seconds after which a worker that has not stopped by itself is ended.
const PATIENCE: f64 = 60.0;

#[derive(Clone)]
struct Card {
    route: Route,
    /// Its texts, and how its thumbnail is drawn.
    example: Example,
    /// Its job and run, once that has been solved.
    preview: ArcRwSignal<Option<(Job, Recording)>>,
}

impl Card {
    fn new(route: Route, example: Example) -> Self {
        Self { route, example, preview: ArcRwSignal::default() }
    }

    async fn solve(&self, mut job: Job) {
        job.settings.timeout = Some(MAX_SECONDS);
        if let Some(Ok(recording)) = worker::record(job.clone(), PATIENCE).await {
            self.preview.set(Some((job, recording)));
        }
    }
}

/// A heading, a line about it, and its cards or the reason why there are none.
#[derive(Clone)]
struct Shelf(String, String, Result<Vec<Card>, String>);

/// The shelves and their thumbnails, which are kept while the page lives.
#[derive(Clone, Copy)]
pub struct Gallery(RwSignal<Vec<Shelf>>);

impl Gallery {
    /// A gallery that loads when it is first shown.
    pub fn new() -> Self {
        Self(RwSignal::default())
    }

    /// The shelves, the lessons' first.
    pub fn view(self) -> AnyView {
        if self.0.with_untracked(|shelves| shelves.is_empty() || shelves.iter().any(|shelf| shelf.2.is_err())) {
            spawn_local(self.load());
        }
        (move || match self.0.get() {
            shelves if shelves.is_empty() => {
                view! { <p class="loading" role="status">"Loading the examples…"</p> }.into_any()
            }
            shelves => shelves.into_iter().map(shelf).collect::<Vec<_>>().into_any(),
        })
        .into_any()
    }

    async fn load(self) {
        let (lessons, groups) = (lessons().await, api::gallery().await);
        let cards = lessons.clone().map(|lessons| lessons.into_iter().map(|(card, _)| card).collect::<Vec<_>>());
        let about = "New here? Start with the first: predict each step, then watch the solver take it.";
        let mut shelves = Vec::from_iter(
            (!cards.as_ref().is_ok_and(Vec::is_empty)).then(|| Shelf("Lessons".into(), about.into(), cards)),
        );
        shelves.extend(groups.clone().err().map(|cause| Shelf("Examples".into(), String::new(), Err(cause))));
        let mut examples = Vec::new();
        for group in groups.unwrap_or_default() {
            let card = |example: Example| Card::new(Route::Example(example.id().to_owned()), example);
            let cards: Vec<_> = group.examples.into_iter().map(card).collect();
            examples.extend(cards.iter().map(|card| (card.clone(), group.kind)));
            shelves.push(Shelf(group.title, group.about, Ok(cards)));
        }
        self.0.set(shelves);

        for (card, job) in lessons.unwrap_or_default() {
            if let Some(job) = job {
                card.solve(job).await;
            }
        }
        for (card, kind) in examples {
            if let Ok(input) = api::example_file(&card.example.file).await {
                card.solve(card.example.job(kind, input)).await;
            }
        }
    }
}

/// A card for each lesson, with the job that it pictures. One that cannot be read says why, in place of what it is about.
async fn lessons() -> Result<Vec<(Card, Option<Job>)>, String> {
    let mut cards = Vec::new();
    for (id, lesson) in (FEATURES.lessons.load().await?.all)().await? {
        let (title, about, job, equal_scales) = match lesson {
            Ok(lesson) => {
                let (job, equal_scales) =
                    (lesson.jobs[lesson.cover().job].clone(), lesson.cover().view.boxes.equal_scales);
                (lesson.title, lesson.about, Some(job), equal_scales)
            }
            Err(cause) => (id.clone(), cause, None, false),
        };
        let example = Example { file: String::new(), title, about, settings: Default::default(), equal_scales };
        cards.push((Card::new(Route::Lesson(id, 1), example), job));
    }
    Ok(cards)
}

fn shelf(Shelf(title, about, cards): Shelf) -> AnyView {
    let class = cards.iter().flatten().any(|card| matches!(card.route, Route::Lesson(..))).then_some("lessons");
    let cards = match cards {
        Ok(cards) => view! { <div class="cards">{cards.into_iter().map(card).collect::<Vec<_>>()}</div> }.into_any(),
        Err(cause) => view! { <p class="note error" role="alert">{cause}</p> }.into_any(),
    };
    view! { <section class=class><header><h2>{title}</h2><p>{about}</p></header>{cards}</section> }.into_any()
}

fn card(Card { route, example, preview }: Card) -> AnyView {
    let (title, about) = (example.title.clone(), example.about.clone());
    let picture = canvas(move |surface| {
        if let Some((job, recording)) = &*preview.read()
            && let Some(views) = (FEATURES.kind)(job.kind).views.get()
        {
            surface.paint(&(views.thumbnail)(&example, job, recording, surface.size));
        }
    });
    view! { <a class="card" href=route.address()><div class="thumbnail">{picture}</div><h3>{title}</h3><p>{about}</p></a> }
        .into_any()
}
